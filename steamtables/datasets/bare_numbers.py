"""`UnitWarning`: bare numbers are SI, and this finds those that seem to be in another unit.

It changes no value and computes no lazy array. It imports xarray only in order to warn.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from steamtables.errors import UnitWarning
from steamtables.numerics import Array, Mask
from steamtables.option_names import constant, interface, option
from steamtables.quantities import lookup
from steamtables.quantities.units import Unit, UnitChoice
from steamtables.quantities.units.names import unit_in_name

if TYPE_CHECKING:
    from steamtables.datasets.inputs import Input

Limits: TypeAlias = Mapping[str, tuple[float, float]]

_SAMPLE = 1024
"""Of a larger array, about so many values are compared with a unit that was named."""
_UNCERTAINTY = "_uncertainty"


class Odd(NamedTuple):
    """Numbers between `low` and `high` are odd in SI, and ordinary in `unit`."""

    low: float
    high: float
    unit: str

    def holds(self, numbers: Array) -> Mask:
        return (numbers > self.low) & (numbers < self.high)

    def holds_all(self, numbers: Array) -> bool:
        """Missing values do not count, nor do zeros."""
        # The first value nearly always settles it, and saves a pass over all of them.
        first = float(numbers.flat[0]) if numbers.size else 0.0
        if first and (first <= self.low or first >= self.high):
            return False
        if not first and numbers.size <= 1:
            return False
        odd = self.holds(numbers) & (numbers != 0)
        return bool(odd.any() and (odd | (numbers == 0) | np.isnan(numbers)).all())


LOW_PRESSURE = Odd(-15.0, 500.0, "bar")


@dataclass(frozen=True)
class Expected:
    """What a calculation takes its inputs to be, by name and in SI."""

    limits: Limits
    odd: Mapping[str, Odd] = field(default_factory=dict)


def unit_advice(inputs: Iterable[Input], expected: Expected, units: UnitChoice) -> str:
    """The text of the warning about a request's inputs, or nothing."""
    return " ".join(filter(None, (_advice(i, expected, units) for i in inputs if i.bare)))


def odd_number_advice(numbers: Mapping[str, Array], expected: Expected) -> str:
    """As `unit_advice`, for numbers that have no name of their own in a request without units."""
    return " ".join(filter(None, (_if_odd(name, v, expected) for name, v in numbers.items())))


def likelier_unit(name: str, numbers: Array, expected: Expected, units: UnitChoice) -> str:
    """The unit that bare numbers without a name seem to be in, or nothing if that is SI."""
    unit, odd = units.named.get(name), expected.odd.get(name)
    if unit and unit.to_si(1.0) != 1 and _could_be_in(unit, name, numbers, expected):
        return unit.wording
    return odd.unit if odd and odd.holds_all(numbers) else ""


def warn_of_units(advice: str) -> None:
    if advice:
        from steamtables.datasets.assembly import warn

        warn(advice, UnitWarning)


def _advice(given: Input, expected: Expected, units: UnitChoice) -> str:
    name, si = given.name, Unit(lookup(given.name).unit)
    numbers = given.array.data if given.array.chunks is None else None
    in_name = unit_in_name(given.heading, lookup(name), units.molar_mass) if given.heading else None
    if in_name == si:
        return ""
    keyword = option("units")
    causes = {
        f"its name is {given.heading!r}": in_name,
        f"{keyword} names another unit, which is only for the results": units.named.get(name),
    }
    for cause, unit in causes.items():
        if unit is None or (unit.scale, unit.offset) == (si.scale, si.offset):
            continue
        if numbers is None or _could_be_in(unit, name, numbers, expected):
            is_vacuum = "vacuum" in given.heading.lower() and unit.ambient is None
            zero = " vacuum" if is_vacuum and unit is in_name else ""
            return _message(name, numbers, cause, unit.wording + zero)
    if numbers is None:
        return ""
    return _if_odd(name, numbers, expected)


def _if_odd(name: str, numbers: Array, expected: Expected) -> str:
    odd = expected.odd.get(name)
    if odd is None or not odd.holds_all(numbers):
        return ""
    size = "large" if odd.unit == "%" else "small"
    return _message(name, numbers, f"it is oddly {size} for that", odd.unit)


def _could_be_in(unit: Unit, name: str, numbers: Array, expected: Expected) -> bool:
    """Whether the numbers make about as much sense in `unit` as in SI, or more."""
    sample = _sample(numbers)
    if not (unit.offset or sample.any()) or _has_offset_added(unit, sample):
        return False
    low, high = expected.limits.get(name.removesuffix(_UNCERTAINTY), (-inf, inf))
    if name.endswith(_UNCERTAINTY):
        low, high = 0.0, (high - low) / 10
    converted = unit.to_si(sample)
    in_unit = (converted >= low) & (converted <= high)
    in_si = (sample >= low) & (sample <= high)
    if odd := expected.odd.get(name):
        in_si &= ~odd.holds(sample)
    # A few wild readings do not outweigh the others, and one that fits neither does not count.
    return bool(in_unit.any() and np.sum(in_si & ~in_unit) <= np.sum(in_unit))


def _sample(numbers: Array) -> Array:
    """Finite values from all over the array."""
    sample = numbers.flat[:: numbers.size // _SAMPLE + 1]
    if not np.isfinite(sample).any():
        sample = numbers
    return sample[np.isfinite(sample)].astype(float)


def _has_offset_added(unit: Unit, sample: Array) -> bool:
    """Whether the last digits show that 273.15 has been added to readings in degrees Celsius.

    Whole readings then all end in .15. Others keep the rounding error of just that sum.
    """
    if unit.text != "degC" or not unit.offset:
        return False
    distinct = np.unique(sample)
    readings = np.round(distinct - unit.offset, 4)
    if not np.array_equal(readings + unit.offset, distinct):
        return False
    if np.array_equal(readings, np.round(readings)):
        return distinct.size >= 2
    return distinct.size >= 20 and not np.array_equal(distinct, np.round(distinct, 4))


def _message(name: str, numbers: Array | None, cause: str, unit: str) -> str:
    si = lookup(name).unit
    taken = "a fraction" if si == "1" else si
    return (
        f"The {name} has no unit and is taken as {taken}, but {cause}. "
        f"If it is in {unit}, give {_spelled(name, numbers, unit)}. "
        f"To confirm SI, give {_spelled(name, numbers, si)}."
    )


def _spelled(name: str, numbers: Array | None, unit: str) -> str:
    """The input with a unit, as the user would type it."""
    one = f"{numbers.item():.10g}" if numbers is not None and numbers.size == 1 else None
    if name.endswith(_UNCERTAINTY):
        stem = name.removesuffix(_UNCERTAINTY)
        return f'uncertainties={{"{stem}": ({one or "values"}, "{unit}")}}'
    if one and interface() == "command":
        symbol = lookup(name).short_names.split("|")[0] or name
        return constant(name, symbol, one + (" 1" if unit == "1" else unit))
    return f'{name}=({one or "values"}, "{unit}")'
