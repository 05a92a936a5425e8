"""The unit that the name of an array states, as "p [barg]", "T_degC" and "TempF" do."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from steamtables.errors import InputError
from steamtables.quantities import Quantity, unit_grammar
from steamtables.quantities.units import RELATIVE, Unit, pressure_zero, resolve_heading, spellings

_BRACKETED = re.compile(r"\[([^]]+)\]|\(((?:[^()]|\([^()]*\))+)\)|\{([^}]+)\}|<([^>]+)>")
_PARTING = re.compile(r"[\s_,:./-]+|(?=[°%])|(?<=[a-z])(?=[A-Z])|(?=(?i:deg))|$")
_ORDINARY_WORDS = ("at", "in", "to", "per")
_MOST_PARTS = 5


@lru_cache(maxsize=1024)
def unit_in_name(name: str, quantity: Quantity, molar_mass: float | None) -> Unit | None:
    """With the zero that the other words give a pressure, if they leave no doubt of it."""
    name = unit_grammar.plain(name[: unit_grammar.LONGEST])
    for text in _candidates(name):
        if text in RELATIVE and quantity.name.endswith("_uncertainty"):
            return RELATIVE[text]
        try:
            unit = resolve_heading(text, quantity, molar_mass)
        except InputError:
            continue
        if quantity.unit == "Pa" and not quantity.difference:
            with suppress(InputError):
                return pressure_zero.apply(unit, name)
        return unit
    return None


def _candidates(name: str) -> Iterator[str]:
    """What stands in brackets, and then the runs of words that may be a unit, longest first."""
    for match in _BRACKETED.finditer(name):
        yield match[match.lastindex or 0].strip()
    partings = list(_PARTING.finditer(name))
    spans = [
        (start, parting.start())
        for k, start in enumerate([0, *(parting.end() for parting in partings)])
        for parting in partings[k : k + _MOST_PARTS]
    ]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        if _may_be_unit(name[:start], text := name[start:end], name[end:]):
            text = re.sub("(?i)_per_", "/", text)
            readings = (text.replace("_", " "), text.replace("_", "/", 1).replace("_", " "))
            yield from filter(_has_known_words, dict.fromkeys(readings))


def _may_be_unit(before: str, text: str, after: str) -> bool:
    """A single letter is a unit only at the end, and not as a subscript such as that of T_c."""
    if len(text) != 1 or text == "%":
        return bool(text) and text.lower() not in _ORDINARY_WORDS
    if after or not before:
        return False
    return text in "KCF" or (text in "kcf" and not re.fullmatch("T_?", before))


def _has_known_words(text: str) -> bool:
    """Asked first, since any other word would be looked up in pint, which is slow to import."""
    for unit in (text, *(rest for rest, _ in pressure_zero.in_unit_text(text))):
        factors = unit_grammar.parse(spellings.in_single_words(unit))
        if factors and all(spellings.symbol_of(word) for word, _ in factors):
            return True
    return False
