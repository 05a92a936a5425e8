"""Every quantity that a Dataset can hold, by name."""

from collections.abc import Iterable

from steamtables.errors import InputError, unknown
from steamtables.quantities.derived import made_from
from steamtables.quantities.gas import GAS
from steamtables.quantities.measured import MEASURED
from steamtables.quantities.record import UNIT_SYSTEMS as UNIT_SYSTEMS
from steamtables.quantities.record import Quantity
from steamtables.quantities.water import WATER

QUANTITIES = {quantity.name: quantity for quantity in (*WATER, *GAS, *MEASURED)}
INPUTS = tuple(q.name for q in sorted(WATER, key=lambda q: q.input_rank) if q.input_rank)
"""Two of these fix a state of water."""


def full_name(word: str) -> str:
    """The name that a short one such as T or rho stands for. Any other word, in lower case."""
    word = word.strip().lower()
    return next((q.name for q in WATER if word and word in q.short_names.lower().split("|")), word)


def find(name: str) -> Quantity | None:
    """The record of a quantity, or of one whose name is made from another's."""
    return QUANTITIES.get(name) or made_from(name, find)


def lookup(name: str) -> Quantity:
    if quantity := find(name):
        return quantity
    raise _unknown(name, QUANTITIES)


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
    names = tuple(dict.fromkeys(properties))
    for name in names:
        if name not in offered and name in QUANTITIES:
            group = QUANTITIES[name].group
            raise InputError(f"this kind of table has no {name!r}, whose group is {group!r}.")
        if name not in offered:
            raise _unknown(name, offered)
    return names


def _unknown(name: str, offered: Iterable[str]) -> InputError:
    offered = list(offered)
    for candidate in offered:
        if name == lookup(candidate).symbol.replace("_", ""):
            return InputError(f"unknown property {name!r}. Names are spelled out: {candidate!r}.")
    return unknown("property", name, offered)
