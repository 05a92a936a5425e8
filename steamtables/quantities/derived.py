"""Quantities that are made from others: uncertainties, comparisons and partial derivatives."""

import re
from collections.abc import Callable
from dataclasses import replace

from steamtables.errors import InputError, unknown
from steamtables.quantities import unit_grammar
from steamtables.quantities.record import UNIT_SYSTEMS, Quantity
from steamtables.quantities.water import WATER
from steamtables.water.properties import derivative_parts
from steamtables.water.state import STATE_FUNCTIONS

_FUNCTIONS = {q.name: q for q in WATER if q.name in STATE_FUNCTIONS}
_SPELLINGS = {w: n for n, q in _FUNCTIONS.items() for w in (q.short_names or q.symbol).split("|")}
_NOTATION = re.compile(r"\(?[d∂]\(?(\w+?)\)?/[d∂]\(?(\w+?)\)?(?:\)_?|\|)(\w+)")

BOUNDED = (
    *("density", "specific_volume", "enthalpy", "isobaric_heat_capacity", "speed_of_sound"),
    *("viscosity", "thermal_conductivity", "surface_tension", "enthalpy_of_vaporisation"),
    *("pressure", "saturation_pressure"),
)
"""The properties that have an `x_model_uncertainty`."""
_BOUNDS = {f"{name}_model_uncertainty": name for name in BOUNDED} | {
    f"{q.name}_relative_model_uncertainty": q.name
    for q in WATER
    if q.name in BOUNDED and not q.arbitrary_zero
}


def bounded_by(name: str) -> str | None:
    """For a name such as density_model_uncertainty, the property that it is about."""
    return _BOUNDS.get(name)


def made_from(name: str, find: Callable[[str], Quantity | None]) -> Quantity | None:
    """The record for a name such as enthalpy_uncertainty, if it is one."""
    if parts := derivative_parts(name):
        return _derivative(name, *(_FUNCTIONS[part] for part in parts))
    if (subject := bounded_by(name)) and (base := find(subject)):
        return _bound(name, base)
    stem, _, suffix = name.rpartition("_")
    if suffix not in ("uncertainty", "reference", "deviation") or not (base := find(stem)):
        return None
    if suffix == "reference":
        meaning = f"{base.long_name}, by the reference model"
        return replace(base, name=name, symbol=f"{base.symbol} (ref.)", long_name=meaning)
    if suffix == "deviation":
        meaning = f"{base.long_name}: relative deviation (reference - model)/reference"
        return Quantity(name, f"RD({base.symbol})", meaning, "percent", digits=3)
    meaning = f"standard uncertainty of the {base.long_name}"
    return replace(
        base,
        name=name,
        symbol=f"u({base.symbol})",
        long_name=meaning,
        digits=2,
        arbitrary_zero=False,
        difference=True,
    )


def _bound(name: str, base: Quantity) -> Quantity:
    meaning = f"uncertainty of the formulation in the {base.long_name}"
    if "_relative_" in name:
        symbol = f"U({base.symbol})/{base.symbol}"
        return Quantity(name, symbol, f"relative {meaning}", "percent", digits=2)
    plain = replace(base, digits=2, arbitrary_zero=False, difference=True)
    return replace(plain, name=name, symbol=f"U({base.symbol})", long_name=meaning)


def derivative_name(text: str) -> str | None:
    """The variable's name for a derivative, written as that name or as "(dh/dp)_T"."""
    notation = _NOTATION.fullmatch(text.replace(" ", ""))
    words = notation.groups() if notation else derivative_parts(text)
    if words is None:
        return None
    of, by, constant = parts = [_SPELLINGS.get(word, word) for word in words]
    for part in parts:
        if part not in _FUNCTIONS:
            raise unknown(f"state function in {text!r}:", part, [*_SPELLINGS, *_FUNCTIONS])
    if by == constant or {by, constant} == {"density", "specific_volume"}:
        raise InputError(f"in {text!r}, {by} cannot vary while {constant} is constant.")
    return f"d_{of}_d_{by}_at_{constant}"


def _derivative(name: str, of: Quantity, by: Quantity, constant: Quantity) -> Quantity:
    def unit(system: str) -> str:
        # A temperature difference has no offset, so it is in kelvin or degrees Rankine.
        above, below = (
            q.unit_in(system).replace("degC", "K").replace("degF", "degR") for q in (of, by)
        )
        return unit_grammar.spell(unit_grammar.parse(f"({above})/({below})") or [])

    si, engineering, us, molar = map(unit, UNIT_SYSTEMS)
    symbol = f"(∂{of.symbol}/∂{by.symbol})_{constant.symbol}"
    meaning = f"derivative of {of.long_name} by {by.long_name} at constant {constant.long_name}"
    return Quantity(name, symbol, meaning, si, engineering, us, molar, "derived")
