"""Unit strings as people type them, as files store them and as tables print them."""

import re
from collections.abc import Sequence
from typing import TypeAlias

Factors: TypeAlias = Sequence[tuple[str, float]]
"""Symbols with their powers."""

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FROM_SUPERSCRIPT = str.maketrans(_SUPERSCRIPTS, "0123456789-")
_TO_SUPERSCRIPT = str.maketrans("0123456789-", _SUPERSCRIPTS)
_LOOK_ALIKES = str.maketrans(
    {"℃": "°C", "℉": "°F", "º": "°", "˚": "°", "µ": "u", "μ": "u", "−": "-", "\u212a": "K"}
)

# Spellings that pint lacks, or reads as something else. A value may be several symbols.
_SYNONYMS = {
    **dict.fromkeys(["°C", "C", "celsius", "degree_Celsius", "degrees_Celsius"], "degC"),
    **dict.fromkeys(["°F", "F", "fahrenheit", "degree_Fahrenheit", "degrees_Fahrenheit"], "degF"),
    **dict.fromkeys(["°R", "R", "rankine", "degree_Rankine"], "degR"),
    **dict.fromkeys(["°K", "degK", "Kelvin"], "K"),
    **dict.fromkeys(["BTU", "btu", "Btu_it", "IT_Btu"], "Btu"),
    **dict.fromkeys(["-", "dimensionless", "none"], "1"),
    "Celsius": "degC",
    "Fahrenheit": "degF",
    "lbm": "lb",
    "Torr": "torr",
    "l": "L",
    "ml": "mL",
    "cc": "mL",
    "hr": "h",
    "%": "percent",
    "kgK": "kg K",
    "gK": "g K",
    "molK": "mol K",
    "kmolK": "kmol K",
    "mK": "m K",
    "Pas": "Pa s",
    "mPas": "mPa s",
    "uPas": "uPa s",
}
_USUAL = "K degC degF degR Pa hPa kPa MPa GPa bar mbar atm psi kgf mmHg inHg torr J kJ MJ Btu cal "
_USUAL += "kcal g kg lb mol kmol m cm dm mm nm ft in L mL s W kW N"
_BY_LOWER_CASE = {s.lower(): s for s in (*_SYNONYMS, *_USUAL.split()) if s != "mPas"}
_PRINTED = {"degC": "°C", "degF": "°F", "degR": "°R", "percent": "%", "uPa": "µPa", "um": "µm"}

_TOKEN = re.compile(
    r"(?P<symbol>°?[^\W\d]+(?:2O)?|%|(?<![\w.])1(?![\d.])|^-$)"
    r"(?:\s*\^\s*(?P<open>\()?(?P<power>[-+]?\d+(?:\.\d+)?)(?(open)\))|(?P<suffix>-?\d+(?:\.\d+)?))?"
    r"|(?P<mark>[/()])|[\s*·⋅.×-]"
)


def parse(text: str, any_case: bool = False) -> Factors | None:
    """The factors of a unit, or None if it is not one.

    As engineers write it, all that follows a slash is in the denominator: kJ/kg K is kJ/(kg K).
    """
    text = text.strip().translate(_LOOK_ALIKES).replace("**", "^")
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda m: "^" + m[0].translate(_FROM_SUPERSCRIPT), text)
    text = re.sub(
        r"(?i)(?:°\s*|\bdeg(?:rees?)?[ _]?)([CFRK])\b", lambda m: "°" + m[1].upper(), text
    )
    powers: dict[str, float] = {}
    outer, sign, position = [1], 1, 0
    while position < len(text):
        if not (token := _TOKEN.match(text, position)):
            return None
        position = token.end()
        if token["mark"] == "/":
            sign = -outer[-1]
        elif token["mark"] == "(":
            outer.append(sign)
        elif token["mark"] == ")":
            if len(outer) == 1:
                return None
            sign = outer.pop()
        elif symbol := token["symbol"]:
            if any_case and symbol not in ("mPa", "mW", "mN"):
                symbol = _BY_LOWER_CASE.get(symbol.lower(), symbol)
            for part in _SYNONYMS.get(symbol, symbol).split():
                power = sign * float(token["power"] or token["suffix"] or 1)
                powers[part] = powers.get(part, 0) + power
    if len(outer) > 1:
        return None
    return [(symbol, power) for symbol, power in powers.items() if symbol != "1" and power]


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
    return re.sub(r"[A-Za-z]+", lambda m: _PRINTED.get(m[0], m[0]), text)
