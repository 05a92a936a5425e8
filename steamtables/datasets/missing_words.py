"""The words that stand among numbers for a missing value."""

import re

EMPTY = frozenset(
    ["", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "nan", "-nan", "null", "none"]
)
SPREADSHEET_ERROR = re.compile(
    r"#(n/a|div/0!|value!|ref!|name\?|num!|null!|spill!|calc!|nv|wert!|zahl!|bezug!|valeur!|#+)"
)
# What historians, control systems and loggers write in place of a reading.
BAD_VALUE = re.compile(
    r"(\[-?\d+\] *)?\W*(bad\w*( .*)?|no (good )?(data|value|sample|result|reading|signal).*|nodata|"
    r"(i/o )?time ?out|timed out|(comm?s?|calc|sensor|device|equip|unit) (fail\w*|error|fault)|"
    r"shut ?down|intf shut|scan off|off ?line|pt created|configure|not connect(ed)?|arc off-line|"
    r"out of (serv(ice)?|range)|(over|under) ?(range|flow|load)|over|under|burn ?out|open|ovr|"
    r"tag not found|invalid( data)?|error|err|fail(ed|ure)?|fault|missing|unknown|undefined|"
    r"uncertain|questionable|unavailable|not available|nil|null|n\.?d\.?|1\.#(qnan|ind)0*|欠測)\W*|"
    r"[?*]+|-{4,}"
)


def is_missing(text: str) -> bool:
    """Whether a text is empty, a spreadsheet's error or a logger's word for a bad reading."""
    text = text.strip().lower()
    return bool(
        text in EMPTY
        or SPREADSHEET_ERROR.fullmatch(text)
        or BAD_VALUE.fullmatch(text.replace("_", " "))
    )
