"""The equation that a look-up table stands in for, over the table's rectangle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from steamtables.datasets.water.chunk import StatesKernel
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.water import flags
from steamtables.water.model import Phase
from steamtables.water.request import Request

FOREIGN, WET = -1, -2
"""The zones of states where the table's phase is not stable, and of wet steam.

Any other zone is one smooth equation: a region of IF97, or the whole of another model.
"""

Axes = tuple[Array, Array]


class Sample(NamedTuple):
    values: Array
    """In SI, with the properties on the first axis."""
    zones: Array


@dataclass(frozen=True)
class Equation:
    request: Request
    inputs: tuple[str, str]
    ranges: Axes
    phase: Phase | None = None
    """Set if the rectangle reaches beyond this phase."""

    @property
    def properties(self) -> tuple[str, ...]:
        return self.request.properties

    def states(self, inputs: dict[str, Array], *names: str) -> dict[str, Array]:
        """The inputs, these properties and the masks."""
        wanted = tuple(name for name in dict.fromkeys(names) if name not in inputs)
        return inputs | StatesKernel(replace(self.request, properties=wanted))(inputs)

    def __call__(self, x: Array, y: Array) -> Sample:
        model = self.request.model
        liquid = self.phase == "liquid"
        telling = ("density", "pressure" if liquid else "temperature") if self.phase else ()
        found = self.states(dict(zip(self.inputs, (x, y), strict=True)), *self.properties, *telling)
        wet = found["flags"] & flags.TWO_PHASE != 0
        zones = found["region"] if model.industrial else np.zeros(wet.shape, np.int8)
        if self.phase:
            dense = found["density"] > model.equation.critical_density
            if liquid:
                other = ~dense & (found["pressure"] < model.critical_pressure)
            else:
                other = dense & (found["temperature"] < model.critical_temperature)
            zones[(wet | other) & np.isfinite(found["density"])] = FOREIGN
        elif "quality" not in self.inputs:
            zones[wet] = WET
        return Sample(np.stack([found[name] for name in self.properties]), zones)

    def place(self, x: float, y: float) -> str:
        """A state in words."""
        return " and ".join(
            f"{name} {value:.6g} {lookup(name).unit}".removesuffix(" 1")
            for name, value in zip(self.inputs, (x, y), strict=True)
        )

    def is_near_critical(self, x: float, y: float) -> bool:
        inputs = dict(zip(self.inputs, np.array([[x], [y]]), strict=True))
        found, model = self.states(inputs, "temperature", "pressure"), self.request.model
        return bool(
            abs(found["temperature"][0] / model.critical_temperature - 1) < 0.002
            and abs(found["pressure"][0] / model.critical_pressure - 1) < 0.015
        )


class Borders(NamedTuple):
    """Pairs of states that lie close together, one on each side of a border between zones."""

    beside: tuple[Array, ...]
    """For each pair, the index of a sample next to it."""
    along_x: Array
    """Whether the pair was found by moving along the first input."""
    x: Array
    y: Array
    sample: Sample


def find_borders(
    equation: Equation, x: Array, y: Array, zones: Array, halvings: int
) -> Borders | None:
    """Bisect between neighbouring samples of different zones. The last two axes are the inputs'."""
    if zones.min() == zones.max():
        return None
    by_x, by_y = (
        np.unravel_index(np.flatnonzero(changes), changes.shape)
        for changes in (zones[..., 1:, :] != zones[..., :-1, :], zones[..., 1:] != zones[..., :-1])
    )
    first = tuple(np.concatenate(pair) for pair in zip(by_x, by_y, strict=True))
    along_x = np.arange(first[0].size) < by_x[0].size
    if not along_x.size:
        return None
    second = (*first[:-2], first[-2] + along_x, first[-1] + ~along_x)
    x, y = np.broadcast_arrays(x, y)
    near, far = (np.stack([x[index], y[index]]) for index in (first, second))
    own = zones[first]
    for _ in range(halvings):
        middle = (near + far) / 2
        same = equation(*middle).zones == own
        near, far = np.where(same, middle, near), np.where(same, far, middle)
    x, y = np.stack([near, far], axis=1)
    return Borders(first, along_x, x, y, equation(x, y))
