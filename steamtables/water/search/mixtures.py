"""States on the saturation line and between its two sides."""

from __future__ import annotations

from math import isnan, nan

from steamtables.numerics import ROUNDING
from steamtables.numerics.scalar import clip, ratio
from steamtables.water import flags
from steamtables.water.model import (
    CRITICAL,
    HELMHOLTZ,
    NOWHERE,
    WET,
    Location,
    Model,
    Path,
    nowhere,
)
from steamtables.water.search.residuals import conditions, scale
from steamtables.water.state import DENSITY, value_of

_ON_A_SIDE = 1e-12
"""A value this close, relative to its scale, to that of a saturated phase is that phase."""


def mixture(liquid: Location, vapour: Location, quality: float) -> Location:
    """A saturated or wet state, and nowhere for a quality that is not within 0 and 1."""
    branch, flag, t, p, density, _, _ = liquid
    if branch == NOWHERE or not 0 <= quality <= 1:
        return nowhere()
    if branch == CRITICAL or quality == 0:
        return Location(branch, flag, t, p, density, quality)
    if quality == 1:
        return vapour
    return Location(WET + branch, flags.TWO_PHASE, t, p, density, quality, vapour.density)


def from_quality(model: Model, temperature: float, pressure: float, quality: float) -> Location:
    if not abs(quality - 0.5) <= 0.5 + ROUNDING:
        return nowhere()
    if quality <= 0 or quality >= 1:
        side = model.saturated(temperature, pressure, quality <= 0)
        return mixture(side, side, clip(quality, 0.0, 1.0))
    liquid = model.saturated(temperature, pressure, True)
    return mixture(liquid, model.saturated(temperature, pressure, False), quality)


def crossing(model: Model, path: Path) -> tuple[Location, float]:
    """The wet state on a path, and its quality, which is outside 0 to 1 if there is none."""
    if isnan(path.line):
        return nowhere(), nan
    t, p = conditions(path, path.line)
    liquid, vapour = model.saturated(t, p, True), model.saturated(t, p, False)
    (low, low_scale), (high, high_scale) = _value(model, liquid, path), _value(model, vapour, path)
    target = 1 / path.target if path.name == DENSITY else path.target
    if abs(target - low) <= _ON_A_SIDE * low_scale:
        quality = 0.0
    elif abs(target - high) <= _ON_A_SIDE * high_scale:
        quality = 1.0
    else:
        quality = ratio(target - low, high - low)
    return mixture(liquid, vapour, quality), quality


def _value(model: Model, side: Location, path: Path) -> tuple[float, float]:
    """The path's quantity as the lever rule takes it, and its scale."""
    if path.name == DENSITY and side.branch == HELMHOLTZ:
        return 1 / side.density, 1 / side.density
    point = model.point(side)
    if path.name == DENSITY:
        return 1 / point.density, 1 / point.density
    return value_of(path.name, point), scale(model, path.name, point)
