"""Which quantity a heading names, and in which unit."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from steamtables.errors import InputError
from steamtables.quantities import lookup
from steamtables.quantities.units import RELATIVE, UNIT_MOLAR_MASS, Unit, resolve_heading
from steamtables.reading.needs import AMBIENT, unit_cure

_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)|\{(.*)\}|<(.*)>", re.DOTALL)
_SIGNS = "-−–"
_FACTOR = re.compile(rf"^[{_SIGNS}]|(?<!\d)10(?:\^|\*\*)")
_UNCERTAINTY = "_uncertainty"


@dataclass(frozen=True)
class Column:
    name: str
    """The quantity."""
    index: int
    heading: str
    unit: Unit
    problem: str = ""
    """Why the unit cannot be used, if it cannot."""
    relative: bool = False
    """An uncertainty as a fraction of its value."""
    bare: bool = False
    """No unit was given at all."""
    informal: bool = False
    """Its unit is rare, or written neither by symbol nor by name, as oC and kg/cm2 are."""


def remarks(columns: Iterable[Column]) -> list[str]:
    return list(dict.fromkeys(column.unit.remark for column in columns if column.unit.remark))


def unit_after_name(heading: str, name: str) -> list[str] | None:
    """If the heading names the quantity, the ways to read the rest of it as a unit."""
    for pattern in () if heading[:1].isdigit() else _patterns(name):
        if match := pattern.match(heading):
            return _unit_texts(heading[match.end() :])
    return None


def unit_at_end(heading: str) -> list[str]:
    """The ways to find a unit in a heading whose name is the user's own."""
    starts = [match.start() for match in re.finditer(r"[\[({/,_ ]", heading)]
    return [text for start in starts for text in _unit_texts(heading[start:])]


def unbracketed(text: str) -> str:
    match = _BRACKETED.fullmatch(text)
    return match[match.lastindex or 0].strip() if match else text


def quantity_of(key: str) -> str:
    """The quantity in the column that the user's hints call `key`."""
    return "pressure" if key == AMBIENT else key


def column_for(
    key: str, index: int, heading: str, unit_texts: list[str], molar_mass: float
) -> Column:
    """The column with the first of the units that suits the quantity, or the barometer, `key`."""
    name = quantity_of(key)
    quantity = lookup(name)
    column = Column(name, index, heading, Unit(quantity.unit), bare=not unit_texts)
    if not unit_texts and quantity.unit == "1":
        return replace(column, unit=Unit("percent", 0.01)) if "%" in heading else column
    usual = quantity.unit_in("engineering")
    problem = "it has no unit."
    for text in reversed(unit_texts):
        try:
            unit, relative = read_unit(text, name, molar_mass)
        except InputError as error:
            problem = problem and str(error)
            continue
        informal = name in ("temperature", "pressure") and _is_informal(text, unit)
        column, problem = replace(column, unit=unit, relative=relative, informal=informal), ""
    if problem:
        problem += f" Put one in the heading, as in '{name} [{usual}]', or give it with "
        problem += f"{unit_cure(key, usual)}."
    return replace(column, problem=problem)


def _is_informal(text: str, unit: Unit) -> bool:
    typed, symbol = (re.sub(r"deg(rees?)?|[\W_]", "", t.lower()) for t in (text, unit.text))
    if re.search("[a-z]{6}", typed):
        return False
    # Two letters make a unit too easily: P_ata and T_mk are as often the names of places.
    is_rare = (symbol == "at" and typed != symbol) or bool(re.fullmatch(".k", symbol))
    return is_rare or not typed.startswith(symbol)


def read_unit(text: str, name: str, molar_mass: float) -> tuple[Unit, bool]:
    """A unit of the quantity, and whether it is that of a relative uncertainty."""
    if name.endswith(_UNCERTAINTY) and text in RELATIVE:
        return RELATIVE[text], True
    return resolve_heading(text, lookup(name), molar_mass), False


def has_unit_of(heading: str, name: str) -> bool:
    return lookup(name).unit != "1" and any(is_unit(text, name) for text in unit_at_end(heading))


@lru_cache(maxsize=4096)
def is_unit(text: str, name: str, molar_mass: float = UNIT_MOLAR_MASS) -> bool:
    with suppress(InputError):
        return bool(read_unit(text, name, molar_mass))
    return False


def is_heading_of(text: str, name: str) -> bool:
    """Whether a word among the numbers is the quantity's name or unit."""
    if lookup(name).unit == "1" or name.endswith(_UNCERTAINTY) or text[:1].isdigit():
        return False
    named = unit_after_name(text, name) is not None or text.endswith(("]", ")"))
    return is_unit(unbracketed(text), name) or (named and has_unit_of(text, name))


def has_factor(heading: str) -> bool:
    """Whether it heads a multiple of its quantity, as "-B" and "B × 10⁶" do in printed tables."""
    return bool(_FACTOR.search(heading))


def is_multiple(heading: str, name: str, unit_given: bool) -> bool:
    """`has_factor`, for a column that the user chose. A plant's tag may begin with a dash, and a
    unit that the user gives may hold the power of ten, but not the sign."""
    if heading.startswith(tuple(_SIGNS)):
        unsigned = heading[1:].strip()
        return has_factor(unsigned) or unit_after_name(unsigned, name) is not None
    return has_factor(heading) and not unit_given


def _unit_texts(rest: str) -> list[str]:
    rest = rest.strip()
    text = re.sub(r"^(?:[/,:._-]\s*)*(?:in\s+)?", "", rest, flags=re.IGNORECASE)
    if text != (inner := unbracketed(text)):
        return [inner] if inner else []
    if rest.startswith("_"):
        if text.lower() == "r":
            return ["reduced"]  # T_r is far more often that than degrees Rankine.
        text = re.sub("(?i)_per_", "/", text)
        return [text.replace("_", " "), text.replace("_", "/", 1).replace("_", " ")]
    return [text] if text else []


def _spellings(name: str) -> list[str]:
    if name.endswith(_UNCERTAINTY):
        forms = ("u({})", "u {}", "σ({})", "σ {}", "sigma {}", "{} uncertainty", "{} unc")
        words = [f.format(w) for w in _spellings(name.removesuffix(_UNCERTAINTY)) for f in forms]
        return [*words, "uncertainty"] if name == "second_virial_uncertainty" else words
    words = [name, lookup(name).symbol, *lookup(name).headings.split("|")]
    return [word.replace("_", " ") for word in words if word]


@cache
def _patterns(name: str) -> list[re.Pattern[str]]:
    """The longest spelling comes first, and each must end where a word ends."""
    words = sorted(_spellings(name), key=len, reverse=True)
    spaced = (r"[\s_-]*".join(map(re.escape, word.split())) for word in words)
    return [re.compile(rf"(?i)(?:#\s*)?{word}(?![^\W_])") for word in spaced]
