"""The axes of a recipe: lists and ranges of values, with their unit."""

from __future__ import annotations

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

import numpy as np
import xarray as xr
from pydantic import Field, field_validator, model_validator

from steamtables.datasets.inputs import Input
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.quantities import UNIT_SYSTEMS, lookup
from steamtables.quantities.units import Unit, ambient_pressure, as_gauge, resolve_literally
from steamtables.quantities.units.pressure_zero import check_sign
from steamtables.quantities.units.unit import significant
from steamtables.recipe.schema import Number, Section, at, either

MOST_POINTS = 10_000_000


def _decimal(value: float) -> Decimal:
    return Decimal(repr(value))


class Range(Section):
    start: Number
    stop: Number
    step: Number | None = None
    count: Annotated[int, Field(ge=2)] | None = None
    spacing: Literal["linear", "log"] = "linear"

    @field_validator("count", mode="before")
    @classmethod
    def _whole(cls, count: Any) -> Any:
        """To TOML, 1e3 is a float."""
        return int(count) if isinstance(count, float) and count.is_integer() else count

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.step is None) == (self.count is None):
            raise InputError("a range needs either a step or a count.")
        if self.step is not None and self.step <= 0:
            raise InputError(
                f"step is {self.step:g}. Give a step above zero, and a start below the stop."
            )
        if self.stop < self.start:
            raise InputError(
                f"the range steps backward, from {self.start:g} to {self.stop:g}. "
                "Swap start and stop."
            )
        if self.spacing == "log" and (self.count is None or self.start <= 0):
            raise InputError('spacing = "log" needs a count, and a start above zero.')
        return self

    @property
    def size(self) -> int:
        if self.step is None:
            return self.count or 0
        steps = (_decimal(self.stop) - _decimal(self.start)) / _decimal(self.step)
        # A step such as 0.3333333333333333 is meant to reach its stop.
        return int(steps * Decimal("1.00000000000001")) + 1

    def points(self) -> Array:
        """The floats nearest to the decimals meant, so that labels can be selected by value."""
        if self.step is None:
            space = np.geomspace if self.spacing == "log" else np.linspace
            values = space(self.start, self.stop, self.size)
            scale = None if self.spacing == "log" else np.array(max(-self.start, self.stop))
            values = significant(values, 13, scale)
            values[0], values[-1] = self.start, self.stop
            return values
        start, step = _decimal(self.start), _decimal(self.step)
        places = max(0, *(-int(number.normalize().as_tuple().exponent) for number in (start, step)))
        counts = np.arange(self.size, dtype=float)
        if places <= 22 and max(-self.start, self.stop) * 10**places < 2**53:
            return (
                float(start.scaleb(places)) + counts * float(step.scaleb(places))
            ) / 10.0**places
        return significant(self.start + counts * self.step, 15)


Item = Annotated[Number | Range, either("a number or a range")]


class Axis(Section):
    unit: str | None = None
    ambient: str | None = None
    values: list[Item]

    @field_validator("values", mode="before")
    @classmethod
    def _listed(cls, values: Any) -> Any:
        return values if isinstance(values, list) else [values]

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if not self.size:
            raise InputError("values is empty. Give at least one.")
        if self.size > MOST_POINTS:
            count = f"{self.size:,}" if self.size < 10**18 else "far too many"
            raise InputError(
                f"values has {count} points; the limit is {MOST_POINTS:,}. "
                "Use a larger step or a smaller count."
            )
        return self

    @property
    def size(self) -> int:
        return sum(item.size if isinstance(item, Range) else 1 for item in self.values)

    def points(self) -> Array:
        parts = [item.points() if isinstance(item, Range) else [item] for item in self.values]
        return np.concatenate(parts, dtype=float)

    def read_unit(self, name: str, molar_mass: float) -> Unit:
        quantity = lookup(name)
        with at(f"axes.{name}.unit"):
            if self.unit is None and quantity.unit != "1":
                usual = dict.fromkeys(f'"{quantity.unit_in(system)}"' for system in UNIT_SYSTEMS)
                raise InputError(f"the unit is missing. Add one, such as {' or '.join(usual)}.")
            unit = resolve_literally(self.unit or quantity.unit, quantity, molar_mass)
        if self.ambient is None:
            return unit
        with at(f"axes.{name}.ambient"):
            if unit.ambient is None:
                raise InputError('only a gauge pressure has one. Use a unit such as "barg".')
            return as_gauge(unit, ambient_pressure(self.ambient))

    def read(self, name: str, molar_mass: float, repeats: bool = False) -> Input:
        unit, values = self.read_unit(name, molar_mass), self.points()
        with at(f"axes.{name}"):
            check_sign(unit, values)
        ordered = np.sort(values)
        if not repeats and (twice := ordered[1:][ordered[1:] == ordered[:-1]]).size:
            raise InputError(
                f"axes.{name}.values: {twice[0]:.15g} is repeated. Remove one; "
                "a range includes its stop."
            )
        return Input(name, xr.DataArray(values), unit, labelled=False)
