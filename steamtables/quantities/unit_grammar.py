"""The grammar of unit text: words with powers, as typed, as files store and as tables print."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TypeAlias

Factors: TypeAlias = Sequence[tuple[str, float]]
"""Words or symbols with their powers."""

LONGEST = 200
HIGHEST_POWER = 24

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-")
_TO_SUPERSCRIPT = str.maketrans("0123456789-", _SUPERSCRIPTS)
_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("º˚ᵒ∘゜", "°")
    | dict.fromkeys("−–‑", "-")
    | dict.fromkeys("⋅∙•・･×", "·")
    | dict.fromkeys("µμ", "u")
    | dict.fromkeys("″”", '"')
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("\u200b\ufeff", "")
)
_PRINTED = {
    "degC": "°C",
    "degF": "°F",
    "degR": "°R",
    "percent": "%",
    "uPa": "µPa",
    "um": "µm",
    "meter_H2O": "mH2O",
    "dyne": "dyn",
    "micropoise": "µP",
    "gallon": "gal",
    "oil_barrel": "bbl",
}

_NUMBER = r"\d+(?:\.\d+)?"
_POWER = rf"\s*\^\s*(?P<open>[({{])?(?P<power>[-+]?{_NUMBER})(?(open)[)}}])"
_TOKEN = re.compile(
    r"(?:(?P<word>[^\W\d]+(?:2[Oo](?:_\d+[CF])?)?|[%‰])|(?P<close>\)))"
    rf"(?:{_POWER}|(?P<suffix>-?{_NUMBER}))?"
    r"|(?P<mark>[/(])|(?<![\w.-])1(?=\s*(?:[/)]|$))|\s|(?<!^)[*·.-]"
)


def plain(text: str) -> str:
    """Text without typography: m³ becomes m^3, ℃ becomes °C, and full-width letters plain ones."""
    text = re.sub("Â(?=[°º²³µ·])", "", text)  # UTF-8 that was read as Latin-1
    text = re.sub(r"(?<!\w)⁰(?=[CFKС])", "°", text.translate(_LOOK_ALIKES)).replace("**", "^")
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda m: "^" + m[0].translate(_FROM_SUPERSCRIPT), text)
    return " ".join(unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).split())


def parse(text: str) -> Factors | None:
    """The words of a unit with their powers, or None if it has not the form of one.

    As engineers write it, all that follows a slash is in the denominator: kJ/kg K is kJ/(kg K).
    """
    factors: list[tuple[str, float]] = []
    groups: list[tuple[int, int]] = []  # For each open bracket, its sign and its first factor.
    sign, position = 1, 0
    while position < len(text):
        if not (token := _TOKEN.match(text, position)):
            return None
        position = token.end()
        power = float(token["power"] or token["suffix"] or 1)
        if token["mark"] == "/":
            sign = -groups[-1][0] if groups else -1
        elif token["mark"] == "(":
            groups.append((sign, len(factors)))
        elif token["close"]:
            if not groups:
                return None
            sign, first = groups.pop()
            factors[first:] = [(word, inner * power) for word, inner in factors[first:]]
        elif token["word"]:
            factors.append((token["word"], sign * power))
    if groups or not all(0 < abs(power) <= HIGHEST_POWER for _, power in factors):
        return None
    return collected(factors)


def collected(factors: Iterable[tuple[str, float]]) -> Factors:
    """Each symbol once, and none that cancels."""
    powers: dict[str, float] = {}
    for symbol, power in factors:
        powers[symbol] = powers.get(symbol, 0) + power
    return [(symbol, power) for symbol, power in powers.items() if power]


def spell(factors: Factors) -> str:
    """The spelling for files, which UDUNITS and pint both read."""
    above, below = (
        [
            s if abs(power) == 1 else f"{s}^{abs(power):g}"
            for s, power in factors
            if power * side > 0
        ]
        for side in (1, -1)
    )
    text = " ".join(above) or "1"
    if below:
        text += f"/{below[0]}" if len(below) == 1 else f"/({' '.join(below)})"
    return text


def pretty(text: str) -> str:
    """A file's spelling as tables print it."""
    if text == "1":
        return ""
    text = re.sub(r"\^(-?\d+)(?![.\d])", lambda m: m[1].translate(_TO_SUPERSCRIPT), text)
    return re.sub(r"[A-Za-z_]+(?:2O)?", lambda m: _PRINTED.get(m[0], m[0]), text)
