"""Conversion between users' units and SI. pint is imported only when a unit is not SI."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, TypeAlias

import numpy as np

from steamtables.errors import InputError, unknown
from steamtables.numerics import Array
from steamtables.quantities import UNIT_SYSTEMS, Quantity, lookup, unit_text
from steamtables.quantities.derived import derivative_name
from steamtables.water.constants import MOLAR_MASS

Units: TypeAlias = str | Mapping[str, str] | None
"""A unit system's name, or units by quantity, among which "system" may name one for the rest."""

STANDARD_ATMOSPHERE = 101325.0

# Steam tables use the International Table calorie and Btu, which pint's plain ones are not.
_STEAM_TABLE_UNITS = {"cal": "cal_it", "kcal": "kcal_it", "Btu": "Btu_it"}
_PINT_NAMES = {"calorie": "cal", "kilocalorie": "kcal", "british_thermal_unit": "Btu"}
_NOT_IN_UDUNITS = {"at": "technical_atmosphere", "P": "poise", "cP": "centipoise"}

_DATUM = re.compile(
    r"(?i)(?P<unit>.*(?:pa|bar|psi|atm|cm\^?2|cm²|hg|h2o|torr))"
    r"[ _-]?\(?(?:(?P<gauge>g|gauge|gage)|a|abs|absolute)\)?(?:\s+over\s+(?P<ambient>.+))?"
)
_MEASURE = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


@dataclass(frozen=True)
class Unit:
    """A unit of one quantity: SI value = value × scale + offset."""

    text: str
    scale: float = 1.0
    offset: float = 0.0
    ambient: float | None = None
    """For a gauge pressure, the absolute pressure in Pa at which it reads zero."""
    molar: bool = False
    """Whether it counts moles where the SI unit counts mass."""

    def to_si(self, values: Any) -> Any:
        if self.scale != 1:
            values = values * self.scale
        return values + self.offset if self.offset else values

    def from_si(self, values: Any) -> Any:
        if self.offset:
            values = values - self.offset
        return values if self.scale == 1 else values / self.scale

    def relabel(self, values: Array, given: Unit) -> Array:
        """Labels given in another unit, as the decimals that a person would type in this one."""
        if (given.scale, given.offset) == (self.scale, self.offset):
            return values
        converted = self.from_si(given.to_si(values.astype(float)))
        return significant(converted, 14, np.abs(converted) + abs(self.offset / self.scale))

    def attributes(self, quantity: Quantity) -> dict[str, Any]:
        """What a variable of this quantity and unit carries."""
        name = quantity.long_name
        if self.molar:
            name = name.replace("specific ", "molar ") if "specific " in name else f"molar {name}"
        attributes: dict[str, Any] = {"long_name": name, "units": self.text}
        if self.ambient is not None:
            attributes |= {"long_name": f"gauge {name}", "ambient_pressure": self.ambient}
            attributes["comment"] = f"gauge pressure over an ambient {self.ambient:.10g} Pa"
        elif quantity.implied_unit:
            attributes["comment"] = f"the unit has the further factor {quantity.implied_unit}"
        elif re.search(r"\b(Btu|k?cal)\b", self.text):
            attributes["comment"] = (
                "International Table units: 1 Btu/lb = 2326 J/kg, 1 cal = 4.1868 J"
            )
        return attributes


def significant(values: Array, digits: int, magnitude: Array | None = None) -> Array:
    """Round to the nearest float of a decimal with so many digits of `magnitude`."""
    with np.errstate(all="ignore"):
        decimals = (
            digits - 1 - np.floor(np.log10(np.abs(values) if magnitude is None else magnitude))
        )
        up, down = 10.0 ** np.maximum(decimals, 0), 10.0 ** np.maximum(-decimals, 0)
        rounded = np.round(values * up / down) * down / up
    return np.where(np.isfinite(rounded), rounded, values)


def resolve(
    text: str, quantity: Quantity, molar_mass: float | None = MOLAR_MASS, any_case: bool = False
) -> Unit:
    """Read a unit of `quantity`. With `molar_mass`, it may be on a mass or a molar basis.

    A pressure unit may end in "a" or "g" (bara, psig, kPa(g)). A gauge unit reads zero at the
    standard atmosphere, unless it goes on to say otherwise: "barg over 98 kPa".
    """
    if not isinstance(text, str):
        raise InputError(f"the unit of {quantity.name} must be text, not {text!r}.")
    if text == quantity.unit:
        return Unit(text)
    if quantity.unit == "Pa" and (datum := _DATUM.fullmatch(text.strip())):
        unit = _resolve(datum["unit"], quantity, None, any_case)
        if not datum["gauge"]:
            return unit
        return as_gauge(unit, ambient_pressure(datum["ambient"]) if datum["ambient"] else None)
    return _resolve(text, quantity, molar_mass, any_case)


def as_gauge(unit: Unit, ambient: float | None) -> Unit:
    ambient = STANDARD_ATMOSPHERE if ambient is None else ambient
    return replace(unit, offset=ambient, ambient=ambient)


def unit_of(
    attributes: Mapping[Any, Any], quantity: Quantity, molar_mass: float | None = MOLAR_MASS
) -> Unit:
    """The unit that a variable's attributes state, or SI."""
    unit = resolve(attributes.get("units", quantity.unit), quantity, molar_mass)
    if quantity.unit == "Pa" and "ambient_pressure" in attributes:
        return as_gauge(unit, float(attributes["ambient_pressure"]))
    return unit


def split_measure(text: str) -> tuple[float, str]:
    """The number and the unit of a text such as "3 MPa"."""
    if not (match := _MEASURE.fullmatch(text)):
        raise InputError(f"{text!r} is not a number with a unit, such as '3 MPa'.")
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


class UnitChoice:
    """The units that a request asks for. All of them are checked at once."""

    def __init__(self, units: Units, molar_mass: float | None = MOLAR_MASS) -> None:
        if not isinstance(units, str | Mapping | None):
            raise InputError(f'units must look like {{"enthalpy": "kJ/kg"}}, not {units!r}.')
        named = {"system": units} if isinstance(units, str) else dict(units or {})
        self.system = str(named.pop("system", "si")).lower()
        if self.system not in UNIT_SYSTEMS:
            raise unknown("unit system", self.system, UNIT_SYSTEMS)
        self.molar_mass = molar_mass
        named = {derivative_name(str(name)) or name: text for name, text in named.items()}
        self.named = {n: resolve(text, lookup(n), molar_mass) for n, text in named.items()}

    def __getitem__(self, name: str) -> Unit:
        if name in self.named:
            return self.named[name]
        if name.endswith("_uncertainty"):
            return replace(self[name.removesuffix("_uncertainty")], offset=0.0, ambient=None)
        for suffix in ("_of_vaporisation", "_reference"):
            if name.endswith(suffix):
                return self[name.removesuffix(suffix)]
        quantity = lookup(name)
        return resolve(quantity.unit_in(self.system), quantity, self.molar_mass)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _in_base_units(factors: unit_text.Factors) -> Any:
    """One of the unit as a pint quantity, with a temperature taken as an interval."""
    registry = _registry()
    one = registry.Quantity(1.0)
    for symbol, power in factors:
        name = f"delta_{symbol}" if symbol in ("degC", "degF") else symbol
        one = one * registry.Quantity(1.0, _STEAM_TABLE_UNITS.get(name, name)) ** power
    return one.to_base_units()


@cache
def _resolve(text: str, quantity: Quantity, molar_mass: float | None, any_case: bool) -> Unit:
    from pint import PintError

    factors = unit_text.parse(text, any_case)
    if factors is None:
        raise _refusal(f"cannot read the unit {text!r}.", text, quantity, any_case)
    factors = [(_PINT_NAMES.get(symbol, symbol), power) for symbol, power in factors]
    if quantity.implied_unit and any(power % 1 for _, power in factors):
        factors = unit_text.parse(f"({text})/({quantity.implied_unit})") or []
    if quantity.unit == "Pa" and factors == [("mPa", 1)]:
        raise InputError(
            "'mPa' is the millipascal. Did you mean 'MPa'? For small pressures use 'Pa'."
        )
    try:
        ratio = _in_base_units(factors) / _in_base_units(unit_text.parse(quantity.unit) or [])
    except (PintError, ValueError):
        raise _refusal(f"unknown unit {text!r}.", text, quantity, any_case) from None

    moles = ratio.dimensionality.get("[substance]", 0)
    if moles and (ratio * _registry().Quantity(1.0, "kg/mol") ** moles).dimensionless:
        if molar_mass is None:
            raise InputError(
                f"the unit {text!r} of {quantity.name} needs a molar mass, and there is none."
            )
        ratio = ratio * _registry().Quantity(molar_mass, "kg/mol") ** moles
    if not ratio.dimensionless:
        raise _refusal(f"{text!r} is not a unit of {quantity.name}.", text, quantity, any_case)
    scale = float(ratio.magnitude)
    # pint's products leave a factor such as 1000 off by a bit or two.
    if abs((decimal := float(f"{scale:.11e}")) / scale - 1) < 1e-15:
        scale = decimal
    offset = 0.0
    if quantity.unit == "K" and factors in ([("degC", 1)], [("degF", 1)]):
        offset = _registry().Quantity(0.0, factors[0][0]).m_as("K")
    spelled = unit_text.spell([(_NOT_IN_UDUNITS.get(s, s), power) for s, power in factors])
    return Unit(spelled, scale, offset, molar=bool(moles) and "mol" not in quantity.unit)


def _refusal(problem: str, text: str, quantity: Quantity, any_case: bool) -> InputError:
    """The error for a unit, with the right letter case if that is all that is wrong."""
    if not any_case:
        with suppress(InputError):
            meant = _resolve(text.lower(), quantity, 1.0, True).text
            return InputError(f"{problem} Did you mean {meant!r}? Letter case matters.")
    usual = ", ".join(dict.fromkeys(quantity.unit_in(system) for system in UNIT_SYSTEMS))
    return InputError(f"{problem} Units of {quantity.name} include {usual}.")
