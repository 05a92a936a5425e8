"""The one reader of unit text, for calls, attributes, recipes, headings and output units.

Throughout the package a molar mass is in kg/mol. None says that there is none, and then a unit that
needs one is refused. The caller knows its fluid and passes its molar mass.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias

from steamtables.arguments import UnitSystem
from steamtables.errors import InputError, unknown
from steamtables.quantities import (
    QUANTITIES,
    UNIT_SYSTEMS,
    Quantity,
    lookup,
    property_name,
    unit_grammar,
)
from steamtables.quantities.derived import bounded_by, derivative_name
from steamtables.quantities.units import pressure_zero
from steamtables.quantities.units.size import sized
from steamtables.quantities.units.spellings import MISCASED, AmbiguousUnit
from steamtables.quantities.units.unit import Unit, as_gauge, as_vacuum, is_vacuum

Units: TypeAlias = UnitSystem | Mapping[str, str] | None
"""A unit system's name, or units by quantity, among which "system" may name one for the rest."""

UNIT_MOLAR_MASS = 1.0
"""For a caller that applies the true molar mass later, since it varies or is not yet known."""

RELATIVE = {"%": Unit("%", 1e-2), "percent": Unit("percent", 1e-2), "ppm": Unit("ppm", 1e-6)}
"""The units of an uncertainty that is a fraction of its value."""

_MEASURE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)")
_BY_MASS = re.compile(r"(?i)wt|mass|w/w|g/k?g")
_AMBIENT = re.compile(r"(?i) (?:over|below) (?=[-+.\d])")


def resolve(text: str, quantity: Quantity, molar_mass: float | None = None) -> Unit:
    """Read a unit of `quantity`. With `molar_mass`, it may be on a mass or a molar basis.

    A pressure unit may state its zero: bara, psig, kPa(g), "mmHg vacuum", "dbar gauge". That of a
    gauge or a vacuum is the standard atmosphere, unless the text goes on to say otherwise:
    "barg over 98 kPa", "mmHg vacuum below 98 kPa".
    """
    if not isinstance(text, str):
        raise InputError(f"the unit of {quantity.name} must be text, not {text!r}.")
    if text == quantity.unit:
        return Unit(text)
    if len(text) > unit_grammar.LONGEST:
        raise InputError(f"cannot read the unit {text[:40]!r}...: it is too long to be one.")
    if quantity.name == "mole_fraction" and _BY_MASS.search(text):
        raise InputError(f"{text!r} is a fraction by mass. Give the fractions by moles.")
    unit = _resolve(unit_grammar.plain(text), quantity, molar_mass)
    return _as_difference(unit) if quantity.difference else unit


def resolve_heading(text: str, quantity: Quantity, molar_mass: float | None) -> Unit:
    """As `resolve`, where letter case cannot be trusted: Mbar is the millibar, with a remark."""
    try:
        return resolve(text, quantity, molar_mass)
    except AmbiguousUnit as doubt:
        if not (meant := MISCASED.get(doubt.word)):
            raise
        unit = resolve(unit_grammar.plain(text).replace(doubt.word, meant), quantity, molar_mass)
        return replace(unit, remark=f"{doubt.word!r} read as {meant!r}, not as {doubt.literal}")


def resolve_literally(
    text: str, quantity: Quantity, molar_mass: float | None, ours: bool = False
) -> Unit:
    """As `resolve`, where letter case can be trusted.

    A word with two meanings that is a well-formed symbol, such as Mbar, is taken as that, with a
    warning. So is any ton in a variable that looks like one of `ours`.
    """
    try:
        return resolve(text, quantity, molar_mass)
    except AmbiguousUnit as doubt:
        if not (doubt.credible or (ours and doubt.word == "ton")):
            raise
        settled = unit_grammar.plain(text).replace(doubt.word, doubt.literal)
        unit = resolve_literally(settled, quantity, molar_mass, ours)
        warnings.warn(f"{doubt} It is taken as {doubt.literal!r}.", stacklevel=2)
        return unit


def unit_of(
    attributes: Mapping[Any, Any], quantity: Quantity, molar_mass: float | None = None
) -> Unit:
    """The unit that a variable's attributes state, or SI.

    The zero of a pressure is that of `units` or `ambient_pressure`, or else what `long_name` and
    `standard_name` say.
    """
    words = [str(attributes[key]) for key in ("long_name", "standard_name") if key in attributes]
    ours = words == [quantity.long_name]
    text = _text_of(attributes.get("units", quantity.unit))
    unit = resolve_literally(text, quantity, molar_mass, ours)
    for key in () if "units" in attributes else ("unit", "Unit", "Units", "UNITS"):
        with suppress(InputError):  # It may as well name a unit of a plant.
            unit = resolve(_text_of(attributes.get(key)), quantity, molar_mass)
    if quantity.unit != "Pa" or quantity.difference:
        return unit
    if "ambient_pressure" in attributes:
        counted = as_vacuum if is_vacuum(attributes) else as_gauge
        return counted(unit, _ambient_of(attributes["ambient_pressure"]))
    if ours:
        return unit
    return pressure_zero.apply(unit, *words, cure="the attribute units={!r}".format)


def _text_of(attribute: Any) -> Any:
    """HDF5 gives text as bytes, and some files give the unit "1" as a number."""
    if isinstance(attribute, bytes):
        return attribute.decode(errors="replace")
    return "1" if str(attribute) in ("1", "1.0") else attribute


def _ambient_of(attribute: Any) -> float:
    try:
        return float(attribute)
    except (TypeError, ValueError):
        return ambient_pressure(str(attribute))


def is_measure(text: str) -> bool:
    """Whether a text begins with a number, as "3 MPa" and "300" do."""
    return bool(_MEASURE.match(text.replace("−", "-").strip()))


def split_measure(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as "3 MPa"."""
    if not (match := _MEASURE.fullmatch(text.replace("−", "-").strip())):
        raise InputError(f"{text!r} is not a number with a unit, such as '3 MPa'.")
    if re.match(r"[,' ]?\d{3}\b|,\d", match[2]):
        raise InputError(f"write the number in {text!r} with a decimal point and no separators.")
    return float(match[1]), match[2]


def ambient_pressure(text: str) -> float:
    """The absolute pressure in Pa of a text such as "98 kPa"."""
    value, unit_name = split_measure(text)
    if not unit_name:
        raise InputError(f"the ambient pressure {text!r} needs a unit, as in '101.325 kPa'.")
    unit = resolve(unit_name, lookup("pressure"))
    if unit.ambient is not None or value <= 0:
        raise InputError(f"the ambient pressure {text!r} must be absolute and above zero.")
    return unit.to_si(value)


_KIN = {
    "saturation_temperature": "temperature",
    "superheat": "temperature",
    "saturation_pressure": "pressure",
    "exergy": "enthalpy",
    "equilibrium_speed_of_sound": "speed_of_sound",
}
"""A quantity for which no unit is named takes the one that is named for its kin."""


class UnitChoice:
    """The units that a request asks for. All of them are checked at once."""

    def __init__(self, units: Units | str, molar_mass: float | None) -> None:
        if not isinstance(units, str | Mapping | None):
            raise InputError(f'units must look like {{"enthalpy": "kJ/kg"}}, not {units!r}.')
        named = {"system": units} if isinstance(units, str) else dict(units or {})
        self.system = str(named.pop("system", "si")).lower()
        if self.system not in UNIT_SYSTEMS:
            raise unknown("unit system", self.system, UNIT_SYSTEMS)
        self.molar_mass = molar_mass
        self.named: dict[str, Unit] = {}
        for word, text in named.items():
            name = derivative_name(str(word)) or property_name(word, QUANTITIES)
            unit = resolve_literally(text, lookup(name), molar_mass)
            if (earlier := self.named.setdefault(name, unit)) != unit:
                raise InputError(
                    f"the {name} is given two units, {earlier.text!r} and {text!r}. Drop one."
                )

    def __getitem__(self, name: str) -> Unit:
        if name in self.named:
            return self.named[name]
        if name.endswith("_uncertainty") and "_relative_model_" not in name:
            return _as_difference(self[bounded_by(name) or name.removesuffix("_uncertainty")])
        for suffix in ("_of_vaporisation", "_reference"):
            if name.endswith(suffix):
                return self[name.removesuffix(suffix)]
        if name in _KIN and _KIN[name] in self.named:
            unit = self.named[_KIN[name]]
            return resolve(unit.text, lookup(name)) if lookup(name).difference else unit
        quantity = lookup(name)
        return resolve(quantity.unit_in(self.system), quantity, self.molar_mass)


def _as_difference(unit: Unit) -> Unit:
    return replace(unit, scale=abs(unit.scale), offset=0.0, ambient=None)


@lru_cache(maxsize=4096)
def _resolve(text: str, quantity: Quantity, molar_mass: float | None) -> Unit:
    if quantity.unit == "Pa":
        head, *tail = _AMBIENT.split(text, maxsplit=1)
        for rest, zero in pressure_zero.in_unit_text(head):
            try:
                unit = sized(rest, quantity, None)
            except AmbiguousUnit as error:
                error.args = (f"in {text!r}, {error} Keep it {zero}.",)
                raise
            except InputError:
                continue
            if zero == "difference" and not quantity.difference:
                with suppress(InputError):
                    return sized(text, quantity, molar_mass)  # A name that ends in d, as barad.
                raise InputError(
                    f"{text!r} is a difference of two pressures, which fixes no state. If it is "
                    f"taken against the atmosphere, write '{unit.text} gauge'."
                )
            if zero == "absolute" and tail:
                raise InputError(f"{text!r} is absolute, so it has no ambient pressure.")
            ambient = ambient_pressure(tail[0]) if tail else None
            return pressure_zero.with_zero(unit, zero, ambient)
    return sized(text, quantity, molar_mass)
