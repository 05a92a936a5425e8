"""The curves of the property diagrams, in SI units, and the values to draw them at."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

import numpy as np
from matplotlib.ticker import MaxNLocator

from steamtables.arguments import ModelName
from steamtables.charts.diagram_kinds import COORDINATES
from steamtables.charts.saturation_line import STATE, line_temperatures
from steamtables.datasets.water.functions import states
from steamtables.errors import RangeWarning
from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array, within
from steamtables.quantities.units import Unit
from steamtables.water.model import Model

LOWEST_PRESSURE, HIGHEST_PRESSURE = 10.0, 100e6

Points: TypeAlias = dict[str, Array]
"""Each of `COORDINATES`, and perhaps the quality."""


@dataclass(frozen=True)
class Water:
    model: Model

    def at(self, **inputs: Any) -> Points:
        """States from two arrays that broadcast. Those out of range are NaN."""
        arrays = dict(zip(inputs, np.broadcast_arrays(*inputs.values()), strict=True))
        flat: Any = {name: values.ravel() for name, values in arrays.items()}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RangeWarning)
            names = COORDINATES if set(inputs) == set(STATE) else (*COORDINATES, "quality")
            wanted = [name for name in names if name not in inputs]
            found = states(**flat, properties=wanted, model=cast(ModelName, self.model.name))
        valid, shape = np.isfinite(found[wanted[0]].values), next(iter(arrays.values())).shape
        points = {n: np.where(valid, found[n].values, np.nan).reshape(shape) for n in names}
        return {"quality": np.full(shape, np.nan)} | points

    def dome(self) -> Points:
        """Rows of saturated liquid and of saturated vapour."""
        return self.family("quality", np.array([0.0, 1.0]))

    def survey(self, view: Points) -> Points:
        """States with their quality, from which to see what a view holds.

        A mesh over the whole range finds its edges, and one over the `view` its details.
        """
        shares = np.linspace(0, 1, 41)[:, None]
        parts = [
            self.at(temperature=self._temperatures(120)[:, None], pressure=self._pressures(60)),
            self.at(quality=shares, temperature=line_temperatures(self.model, 60)),
            self.at(**view),
        ]
        found = {name: np.concatenate([part[name].ravel() for part in parts]) for name in parts[0]}
        kept = within(found["pressure"], self.model.fluid.triple_pressure, HIGHEST_PRESSURE)
        return {name: values[kept] for name, values in found.items()}

    def family(self, name: str, values: Array) -> Points:
        """A row for each value."""
        held = {name: values[:, None]}
        if name == "quality":
            return self.at(**held, temperature=line_temperatures(self.model))
        if name == "pressure":
            return self._across_dome(held, "temperature", self._temperatures(1400))
        if name == "temperature":
            return self._across_dome(held, "pressure", self._pressures(900))
        if name != "specific_volume":
            return self.at(**held, pressure=self._pressures(400))
        points = self.at(**held, temperature=self._temperatures(1000))
        kept = points["pressure"] <= HIGHEST_PRESSURE
        return {key: np.where(kept, array, np.nan) for key, array in points.items()}

    def _temperatures(self, count: int) -> Array:
        return np.geomspace(
            self.model.fluid.triple_temperature, self.model.highest_temperature, count
        )

    def _pressures(self, count: int) -> Array:
        return np.geomspace(LOWEST_PRESSURE, HIGHEST_PRESSURE, count)

    def _across_dome(self, held: Points, varied: str, samples: Array) -> Points:
        """Isobars or isotherms, with their wet states put in where they boil."""
        ((name, values),) = held.items()
        line = boiling(self.model, name, values.ravel())
        quality = np.linspace(0, 1, 21)[:: 1 if varied == "temperature" else -1]
        dry, wet = self.at(**held, **{varied: samples}), self.at(**held, quality=quality)
        places = np.hstack([np.tile(samples, (line.size, 1)), np.tile(line[:, None], quality.size)])
        order = np.argsort(places, axis=1, kind="stable")
        return {n: np.take_along_axis(np.hstack([dry[n], wet[n]]), order, 1) for n in COORDINATES}


def round_values(name: str, unit: Unit, seen: Array, count: int) -> Sequence[float]:
    """Up to about `count` values that are round in `unit`, among those that a view holds."""
    seen = unit.from_si(seen[np.isfinite(seen)])
    if not seen.size:
        return []
    low, high = seen.min(), seen.max()
    if name in ("pressure", "specific_volume") and high > 12 * low:
        powers = range(int(np.log10(low)) - 1, int(np.log10(high)) + 2)
        for digits in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
            values = [float(f"{digit}e{power}") for power in powers for digit in digits]
            if len(values := [v for v in values if low <= v <= high * (1 + 1e-9)]) <= count:
                break
        return values
    ticks = MaxNLocator(min(count, 18), steps=[1, 2, 5, 10]).tick_values(low, high)
    return [float(f"{tick:.10g}") for tick in ticks if low < tick < high]
