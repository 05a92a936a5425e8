"""How far a state misses the one that is sought, and in which direction that lies."""

from __future__ import annotations

from math import inf

from steamtables.numerics.scalar import log, ratio
from steamtables.water.model import Model, Path
from steamtables.water.state import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    PRESSURE,
    TEMPERATURE,
    Point,
    gradient,
    value_of,
)


def conditions(path: Path, unknown: float) -> tuple[float, float]:
    """Temperature and pressure."""
    return (unknown, path.fixed) if path.isobaric else (path.fixed, unknown)


def can_turn(path: Path) -> bool:
    """Whether the sought quantity turns back where cold water is densest."""
    return path.name == (DENSITY if path.isobaric else ENTROPY)


def miss(path: Path, point: Point) -> tuple[float, float]:
    """How far a state misses, signed to rise with the unknown, and its slope by the unknown."""
    if path.name == DENSITY:
        excess = log(point.density / path.target)
        if path.isobaric:
            return -excess, point.expansion
        return excess, ratio(1.0, point.density * point.p_rho)
    excess = value_of(path.name, point) - path.target
    if path.name == ENTROPY:
        if path.isobaric:
            return excess, point.cp / point.temperature
        return -excess, point.expansion / point.density
    if path.isobaric:
        work = 0.0 if path.name == ENTHALPY else point.pressure * point.expansion / point.density
        return excess, point.cp - work
    slope = ratio(gradient(path.name, point)[1], point.density * point.p_rho)
    return (excess, slope) if slope > 0 else (-excess, -slope)


def one_side_of_turn(value: float, slope: float, anomalous: bool) -> tuple[float, float]:
    """A rising residual for the root on one side of where cold water is densest."""
    sign = -1.0 if anomalous else 1.0
    # Beyond the turning point the sign of the slope says where the root is.
    return sign * value if sign * slope > 0 else -sign * inf, sign * slope


def is_met(model: Model, path: Path, point: Point) -> bool:
    return abs(value_of(path.name, point) - path.target) <= 1e-10 * scale(model, path.name, point)


def scale(model: Model, name: int, point: Point) -> float:
    """The size of the terms that a quantity is summed from, which sets its rounding error."""
    r = model.equation.gas_constant
    if name in (TEMPERATURE, DENSITY):
        return value_of(name, point)
    if name == PRESSURE:
        return point.density * r * point.temperature
    return abs(value_of(name, point)) + (r if name == ENTROPY else r * point.temperature)
