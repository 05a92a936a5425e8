"""Every quantity that a Dataset can hold, by name."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from steamtables.errors import InputError, nearest, unknown
from steamtables.quantities.derived import made_from
from steamtables.quantities.gas import GAS
from steamtables.quantities.measured import MEASURED
from steamtables.quantities.record import UNIT_SYSTEMS as UNIT_SYSTEMS
from steamtables.quantities.record import Quantity
from steamtables.quantities.synonyms import meanings, words_for
from steamtables.quantities.water import WATER

QUANTITIES = {quantity.name: quantity for quantity in (*WATER, *GAS, *MEASURED)}
INPUTS = tuple(q.name for q in sorted(WATER, key=lambda q: q.input_rank) if q.input_rank)
"""Two of these fix a state of water."""
OF_WATER = tuple(q.name for q in WATER)

_SUFFIX = re.compile(r"((_relative)?_model)?_uncertainty$")
_WHERE = {
    "saturation only": "belongs to the saturation line: ask for saturation, or give a quality.",
    "sublimation only": "belongs to the sublimation line: ask for sublimation.",
    "melting only": "belongs to the melting line: ask for melting.",
}


def full_name(word: str) -> str:
    """The name that a short one such as T or rho stands for. Any other word, in lower case."""
    word = word.strip().lower()
    return next((q.name for q in WATER if word and word in q.short_names.lower().split("|")), word)


def input_name(word: str) -> str:
    """As `full_name`, for an input, which may also go by a synonym such as dryness."""
    name = full_name(word)
    return name if name in INPUTS else property_name(name, INPUTS)


def by_input(values: Mapping[Any, Any], keyword: str) -> dict[str, Any]:
    """The same values under the inputs' full names. `keyword` is what a message calls them."""
    named = {key if key in INPUTS else input_name(str(key)): v for key, v in values.items()}
    if len(named) < len(values):
        raise InputError(f"{keyword} has one quantity twice, among {', '.join(values)}. Drop one.")
    return named


def property_name(word: str, among: Iterable[str] = OF_WATER) -> str:
    """The one of these names that a symbol or synonym surely stands for. Any other word stays."""
    among = tuple(among)
    if word in among or not isinstance(word, str):
        return word
    stem = _SUFFIX.sub("", word)
    names, sure = _meanings(stem, among)
    return names[0] + word.removeprefix(stem) if sure else word


@lru_cache(maxsize=1024)
def _meanings(word: str, among: tuple[str, ...]) -> tuple[list[str], bool]:
    return meanings(word, (QUANTITIES[name] for name in among if name in QUANTITIES))


def find(name: str) -> Quantity | None:
    """The record of a quantity, or of one whose name is made from another's."""
    return QUANTITIES.get(name) or made_from(name, find)


def lookup(name: str) -> Quantity:
    if quantity := find(name):
        return quantity
    raise unknown_quantity("property", name, QUANTITIES)


def in_groups(*groups: str) -> tuple[str, ...]:
    return tuple(name for name, quantity in QUANTITIES.items() if quantity.group in groups)


def choose(
    properties: str | Iterable[str] | None, default: Iterable[str], available: Iterable[str]
) -> tuple[str, ...]:
    """Check the `properties` of a request: None, "all", a name or a list of names."""
    if properties is None:
        return tuple(default)
    offered = tuple(available)
    if isinstance(properties, str):
        properties = offered if properties == "all" else [properties]
    if not isinstance(properties, Iterable):
        raise InputError(f'properties must be a list of names or "all", not {properties!r}.')
    names = tuple(dict.fromkeys(property_name(word, offered) for word in properties))
    for name in names:
        if name not in offered and name in QUANTITIES:
            group = QUANTITIES[name].group
            cure = f" It {_WHERE[group]}" if group in _WHERE else ""
            raise InputError(f"this kind of table has no {name!r}, whose group is {group!r}.{cure}")
        if name not in offered:
            raise unknown_quantity("property", name, offered)
    return names


def unknown_quantity(kind: str, word: object, offered: Iterable[str]) -> InputError:
    """As `errors.unknown`, with the name or names that a symbol or a synonym stands for."""
    offered = tuple(offered)
    hint = _hint(str(word), offered)
    return InputError(f"unknown {kind} {word!r}. {hint}") if hint else unknown(kind, word, offered)


@lru_cache(maxsize=1024)
def _hint(word: str, offered: tuple[str, ...]) -> str:
    """What the records' words add to a search among the names themselves, if anything."""
    names, sure = _meanings(word, offered)
    if sure:
        return f"Names are spelled out: {names[0]!r}."
    if names:
        listed = " or ".join(map(repr, names))
        return f"It has several meanings. If you mean {listed}, give that name."
    spellings = {w: q.name for q in QUANTITIES.values() for w in words_for(q) if len(w) > 4}
    if not (meant := spellings.get(nearest(word, spellings) or "")):
        return ""
    if meant in offered:
        return "" if nearest(word, offered) else f"Did you mean {meant!r}?"
    where = _WHERE.get(QUANTITIES[meant].group)
    return f"{meant} {where}" if where else ""
