"""The two saturated phases as functions of temperature, for the searches that run along the line.

In a plane of two quantities that follow the lever rule, wet steam lies on the straight line that
ties the two phases. A coarse table of those lines says where to look.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from steamtables.numerics import DOWN, ROUNDING
from steamtables.numerics.scalar import ratio
from steamtables.water.state import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    Point,
    gradient,
    value_of,
)

if TYPE_CHECKING:
    from steamtables.water.model import Model

NODES = 96
_NEAR_CRITICAL_NODES = 48
_NAMES = (DENSITY, ENTHALPY, ENTROPY, INTERNAL_ENERGY)


class Tie(NamedTuple):
    """A quantity in both phases, with its slopes along the line. For DENSITY it is the volume."""

    liquid: float
    vapour: float
    liquid_slope: float
    vapour_slope: float


def mean(tie: Tie, quality: float) -> tuple[float, float]:
    """The quantity and its slope at constant quality."""
    value = tie.liquid + quality * (tie.vapour - tie.liquid)
    return value, tie.liquid_slope + quality * (tie.vapour_slope - tie.liquid_slope)


class TieLines:
    def __init__(self, model: Model) -> None:
        self.model = model
        critical = model.critical_temperature
        near = critical - np.geomspace(20, 1.01 * ROUNDING * critical, _NEAR_CRITICAL_NODES)
        jumps = [t * side for t in model.saturation_jumps for side in (1, 1 + 1e-13)]
        coldest = model.lowest_saturation_temperature * DOWN
        far = np.linspace(coldest, critical - 27, NODES - near.size - len(jumps))
        self.temperatures: list[float] = sorted([*far.tolist(), *near.tolist(), *jumps])
        pairs = [self.phases(t) for t in self.temperatures]
        self.table = [x for name in _NAMES for pair in pairs for x in self.tie(name, *pair)]

    def phases(self, temperature: float) -> tuple[Point, Point]:
        model = self.model
        pressure = model.saturation_pressure(temperature)
        liquid = model.point(model.saturated(temperature, pressure, True))
        return liquid, model.point(model.saturated(temperature, pressure, False))

    def node(self, name: int, number: int) -> Tie:
        at = 4 * ((name - DENSITY) * NODES + number)
        return Tie(self.table[at], self.table[at + 1], self.table[at + 2], self.table[at + 3])

    def tie(self, name: int, liquid: Point, vapour: Point) -> Tie:
        slope = self.model.saturation_slope(liquid, vapour)
        (a, a_t), (b, b_t) = _along(name, liquid, slope), _along(name, vapour, slope)
        return Tie(a, b, a_t, b_t)


def _along(name: int, side: Point, line_slope: float) -> tuple[float, float]:
    compression = ratio(line_slope - side.p_t, side.density * side.p_rho)
    if name == DENSITY:
        return 1 / side.density, -compression / side.density
    by_t, by_log_density = gradient(name, side)
    return value_of(name, side), by_t + by_log_density * compression
