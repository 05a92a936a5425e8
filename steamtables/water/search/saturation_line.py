"""States from the quality and a quantity other than T and p, which may turn along the line."""

from __future__ import annotations

from math import inf, isnan, nan

from steamtables.numerics import ROUNDING
from steamtables.numerics.scalar import clip, exp, log, roots_between
from steamtables.water import flags
from steamtables.water.model import HELMHOLTZ, LIQUID, Location, Model, flagged, nowhere
from steamtables.water.search.mixtures import from_quality
from steamtables.water.state import DENSITY, value_of
from steamtables.water.tie_lines import NODES, mean

_SECANT = 1e-6
"""The step for a slope that only steers the search."""
_JUMP = 1e-9
"""In kelvin. Two tie lines so close together lie on the two sides of a border."""


def at_quality(model: Model, quality: float, name: int, value: float, phase: int) -> Location:
    """Of several states the coldest, which is the lightest; or for LIQUID the hottest.

    Where IF97's regions leave a gap and no other state fits, it is the one on their border.
    """
    if (
        not abs(quality - 0.5) <= 0.5 + ROUNDING
        or not (0.0 if name == DENSITY else -inf) < value < inf
    ):
        return nowhere()
    lines = model.tie_lines
    critical = model.critical_temperature
    quality, target = clip(quality, 0.0, 1.0), 1 / value if name == DENSITY else value
    coldest, hottest, border, count = nan, nan, nan, 0
    before = _excess(mean(lines.node(name, 0), quality), target, critical - lines.temperatures[0])
    for k in range(1, NODES):
        near, far = critical - lines.temperatures[k], critical - lines.temperatures[k - 1]
        after = _excess(mean(lines.node(name, k), quality), target, near)
        crosses = (before[0] < 0) != (after[0] < 0)
        if far - near < _JUMP:
            border = lines.temperatures[k - 1] if crosses else border
        elif crosses or (before[1] < 0) != (after[1] < 0):
            low, high, touching = -log(far), -log(near), 1e-12 * abs(target)
            data = quality, name, target, lines.temperatures[k - 1], lines.temperatures[k]
            for root in roots_between(
                _residual, model, data, low, high, before, after, 1e-7, touching
            ):
                if not isnan(root):
                    hottest, count = clip(critical - exp(-root), data[3], data[4]), count + 1
                    coldest = hottest if count == 1 else coldest
        before = after

    # Beyond the last node the two phases count as one.
    point = model.points(
        HELMHOLTZ, critical, model.critical_pressure, model.equation.critical_density
    )
    end = (1 / point.density if name == DENSITY else value_of(name, point)) - target
    if (before[0] < 0) != (end < 0) or abs(end) <= 1e-12 * abs(target):
        hottest, count = critical, count + 1
        coldest = hottest if count == 1 else coldest
    t = (hottest if phase == LIQUID else coldest) if count else border
    found = from_quality(model, t, model.saturation_pressure(t), quality)
    return flagged(found, flags.AMBIGUOUS if count > 1 else 0)


def _excess(mixed: tuple[float, float], target: float, distance: float) -> tuple[float, float]:
    """With its slope by -ln(Tc - T), in which the line is smooth up to its end."""
    return mixed[0] - target, mixed[1] * distance


def _residual(
    model: Model, data: tuple[float, int, float, float, float], x: float
) -> tuple[float, float]:
    quality, name, target, coldest, hottest = data
    distance = exp(-x)
    t = clip(model.critical_temperature - distance, coldest, hottest)
    if name == DENSITY and not model.industrial:
        # The line's expansions have the volume, for a fraction of the cost of the equation.
        volume, step = _volume(model, t, quality), _SECANT * distance
        return volume - target, (volume - _volume(model, t - step, quality)) / _SECANT
    liquid, vapour = model.tie_lines.phases(t)
    return _excess(mean(model.tie_lines.tie(name, liquid, vapour), quality), target, distance)


def _volume(model: Model, t: float, quality: float) -> float:
    liquid, vapour = model.saturated_phase(t, nan, True), model.saturated_phase(t, nan, False)
    return (1 - quality) / liquid[1] + quality / vapour[1]
