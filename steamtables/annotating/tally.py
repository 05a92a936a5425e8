"""The count of how a file went, and the line that tells it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, cast

import numpy as np

from steamtables.arguments import FluidName
from steamtables.datasets.water.choices import read_model
from steamtables.datasets.water.functions import saturation
from steamtables.numerics import Array, Mask
from steamtables.quantities.units import Unit
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT
from steamtables.water import flags
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID

NEAR_LINE = "near_saturation_line"
BAROMETER = (30e3, 150e3)
"""In Pa: the air's pressure from the highest summit to the deepest mine."""
_MARGIN = 2.0
"""In K: what a plant's thermometer and pressure gauge may together be off by."""


@dataclass
class Tally:
    columns: Mapping[str, Column]
    constants: Mapping[str, tuple[float, Unit]]
    noun: str
    fluid: Fluid
    total: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)
    could_be_ice: bool = False

    def add(self, values: Mapping[Any, Any]) -> None:
        """`values` are the arrays of one piece, by name."""
        codes = np.asarray(values["flags"])
        self.total += codes.size
        for bit, meaning in flags.MEANINGS.items():
            self.counts[meaning] += int(np.count_nonzero(codes & bit))
        if NEAR_LINE in values:
            self.counts[NEAR_LINE] += int(np.count_nonzero(values[NEAR_LINE]))

    def summary(self) -> str:
        sources = [
            f"{_heading(column)} ({self._described(name, column.unit)})"
            for name, column in self.columns.items()
            if name != AMBIENT
        ]
        sources += [
            f"the constant {value:.10g} ({self._described(name, unit)})"
            for name, (value, unit) in self.constants.items()
        ]
        flagged = ", ".join(f"{n:,} {m}" for m, n in self.counts.items() if n and m != NEAR_LINE)
        of = "" if self.fluid is DEFAULT_FLUID else f" of {self.fluid.title}"
        parts = [f"{self._so_many(self.total)}{of} from {' and '.join(sources)}"]
        parts += [f"flagged: {flagged}" if flagged else "none flagged", *self.notes]
        if AMBIENT in self.columns and self.counts["missing_input"]:
            low, high = (bound / 1e3 for bound in BAROMETER)
            parts.append(f"a barometer outside {low:g} to {high:g} kPa counts as missing")
        outside = self.counts["out_of_range"]
        if outside and outside + self.counts["missing_input"] >= self.total:
            ice = ", or for ice give --phase ice" * self.could_be_ice
            parts.append(f"no state is in range, so check the units{ice}")
        if near := self.counts[NEAR_LINE]:
            parts.append(
                f"{self._so_many(near)} within {_MARGIN:g} K of the saturation line, where "
                "measured T and p cannot tell the phase: for dry saturated steam give x=1, for "
                "boiling water x=0, for wet steam its quality, or choose the side with --phase"
            )
        return "; ".join(parts)

    def _so_many(self, count: int) -> str:
        return f"{count:,} {self.noun}{'s' * (count != 1)}"

    def _described(self, name: str, unit: Unit) -> str:
        if unit.ambient is None:
            return name if unit.text == "1" else f"{name}, {unit.text}"
        zero = f"{unit.ambient:.10g} Pa"
        if barometer := self.columns.get(AMBIENT):
            zero = f"{_heading(barometer)} in {barometer.unit.text}"
        return f"{name}, {unit.text} {'vacuum below' if unit.vacuum else 'gauge over'} {zero}"


def _heading(column: Column) -> str:
    return repr(column.heading) if column.heading else f"column {column.index + 1}"


def near_line(temperature: Array, pressure: Array, fluid: str) -> Mask:
    with np.errstate(all="ignore"):
        boiling = np.interp(np.log(pressure), *_line(fluid), left=np.nan, right=np.nan)
        return np.abs(temperature - boiling) <= _MARGIN


@cache
def _line(fluid: str) -> tuple[Array, Array]:
    """ln p and T, closely enough that straight lines between them are within 0.01 K."""
    model = read_model(None, fluid)
    temperature = np.linspace(model.fluid.triple_temperature, model.critical_temperature, 400)
    line = saturation(
        temperature=temperature, properties=["pressure"], fluid=cast("FluidName", fluid)
    )
    return np.log(line["pressure"].values), temperature
