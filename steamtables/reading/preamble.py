"""The preamble of a logger's file: the keys, values and channel lists above the true header."""

from __future__ import annotations

import re
from collections.abc import Sequence

from steamtables.reading.cells import Row
from steamtables.reading.headings import is_unit, unbracketed
from steamtables.reading.numbers import NumberReader, is_number, is_time, tidy

SETTING = re.compile(
    r"(?i)(span|zero|scale|offset|gain|channel( no\.?)?|ch|(point|tag) ?id|decimals|digits|"
    r"(scan|sampl\w+) ?(rate|interval|class)|interval|eu ?(min|max|hi|lo)):?"
)
"""The labels of the rows of a historian's header that hold numbers."""
_UNITS = re.compile(r"(?i)(y_|eng(ineering|\.)? ?)?units?(_label)?:?|einheit(en)?:?|単位")

_is_empty = NumberReader(None, None, ()).is_empty


def preamble_of(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows above the headings that stand directly over the first readings.

    A row of the preamble begins with a key, and one of readings with a time, a number or nothing.
    So a table whose rows have names has no preamble, and nor has one without headings.
    """
    body = next((k for k, row in enumerate(rows) if _holds_readings(row)), 0)
    top = body
    for k in reversed(range(body)):
        if _heads(rows[k], rows[body]):
            top = k
        elif not SETTING.fullmatch(tidy(rows[k].cells[0])):
            break
    # Units stand below their headings, which then lie further up than any that were found.
    return () if top == body or _holds_units(rows[top]) else rows[:top]


def unit_row_in(preamble: Sequence[Row], headings: Sequence[str]) -> Row | None:
    """The row that lists the units of these columns, as LabVIEW's Y_Unit_Label does.

    It may end a column early, since a last column of comments has no unit.
    """
    named = [k for k, heading in enumerate(headings) if heading]
    for row in reversed(preamble):
        filled = [k for k, cell in enumerate(row.cells) if tidy(cell)]
        if _UNITS.fullmatch(tidy(row.cells[0])) and len(filled) > 2 and filled[-1] in named[-2:]:
            return row
    return None


def _holds_readings(row: Row) -> bool:
    """A list of channels begins with numbers too, but is mostly words."""
    label = row.cells[0]
    numbers = sum(map(is_number, row.cells))
    if not numbers or not (is_number(label) or is_time(label) or not tidy(label)):
        return False
    words = sum(not _is_empty(cell) for cell in row.cells) - numbers
    return any(map(is_time, row.cells[:2])) or numbers > max(words, 1)


def _holds_units(row: Row) -> bool:
    texts = [unbracketed(tidy(cell)) for cell in row.cells]
    return any(is_unit(text, "pressure") for text in texts if len(text) > 1)


def _heads(row: Row, readings: Row) -> bool:
    """Whether a row holds words alone, and reaches across the numbers as headings and units do."""
    texts = [tidy(cell) for cell in row.cells]
    if any(is_time(text) or (is_number(text) and text != "1") for text in texts):
        return False
    words = [k for k, text in enumerate(texts) if not _is_empty(text)]
    numbers = [k for k, cell in enumerate(readings.cells) if is_number(cell)]
    if len(words) < 2 or any(text.endswith((":", "=")) for text in texts[:1]):
        return False
    return len(texts) > numbers[-1] and 2 * len(set(words) & set(numbers)) >= len(numbers)
