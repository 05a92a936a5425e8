"""States of a phase that was asked for, beyond the line at which it ceases to be stable."""

from __future__ import annotations

from math import inf, isnan

from steamtables.numerics import ROUNDING
from steamtables.numerics.scalar import exp, find_root, log, ratio
from steamtables.water import flags
from steamtables.water.model import (
    HELMHOLTZ,
    LEAST_PRESSURE,
    LIQUID,
    VAPOUR,
    Location,
    Model,
    Path,
    Segment,
    flagged,
    nowhere,
)
from steamtables.water.search.paths import SAME_ROOT, is_sound
from steamtables.water.search.residuals import can_turn, conditions, is_met, miss, one_side_of_turn
from steamtables.water.search.segments import newton

_STEPS_ACROSS = 4


def in_phase(model: Model, path: Path, stable: Location, phase: int) -> Location:
    """The stable state if it is of this phase, and otherwise the metastable one."""
    if not is_sound(path):
        return stable
    t, p = stable.temperature, stable.pressure
    there = model.locate(t, p, model.saturation_pressure(t), phase).flags
    stray = there & (flags.METASTABLE | flags.OUT_OF_RANGE) != 0
    quality = stable.quality
    if there == flags.ON_SATURATION and isnan(quality):  # T and p are too close to tell the side.
        quality = 0.0 if model.point(stable).density > model.equation.critical_density else 1.0
    stray = stray or abs(quality - (0.0 if phase == LIQUID else 1.0)) > 0
    anomaly = model.fluid.anomaly
    if path.isobaric:
        two_way = path.target > anomaly.lowest_supercooled_density
    else:
        two_way = path.fixed < anomaly.highest_temperature
    two_way = two_way and phase == LIQUID and can_turn(path)
    if not (stray or two_way):
        return stable

    # The liquid that expands on warming goes before the one that contracts.
    first = _search(model, path, phase, False)
    second = _search(model, path, phase, True) if two_way else nowhere()
    found = (first if first.branch else second) if stray else stable
    return flagged(found, flags.AMBIGUOUS if first.branch and second.branch else 0)


def _search(model: Model, path: Path, phase: int, anomalous: bool) -> Location:
    """A state of one phase, stable or not."""
    if path.isobaric:
        low, high = model.lowest_temperature, model.critical_temperature * (1 - 2 * ROUNDING)
        start = model.lowest_saturation_temperature
    else:
        low, high, start = LEAST_PRESSURE, model.highest_pressure, 1e3
    start = path.line if path.line > start else start
    data = path, phase, anomalous
    unknown = exp(find_root(_residual, model, data, log(low), log(high), log(start), atol=1e-10))
    found = _at(model, path, unknown, phase)
    met = found.branch != 0 and is_met(model, path, model.point(found))
    if not met and abs(unknown / path.line - 1) < SAME_ROOT:
        found = _across_the_line(model, path, phase)
        met = found.branch != 0 and is_met(model, path, model.point(found))
    branch, flag, t, p, density, _, _ = found
    return Location(branch, flag, t, p, density) if met else nowhere()


def _at(model: Model, path: Path, unknown: float, phase: int) -> Location:
    t, p = conditions(path, unknown)
    return model.locate(t, p, model.saturation_pressure(t), phase)


def _residual(model: Model, data: tuple[Path, int, bool], x: float) -> tuple[float, float]:
    path, phase, anomalous = data
    unknown = exp(x)
    found = _at(model, path, unknown, phase)
    if found.branch:
        value, slope = miss(path, model.point(found))
        if not isnan(value):
            if phase == LIQUID and can_turn(path):
                value, slope = one_side_of_turn(value, slope, anomalous)
            return value, slope * unknown
    # Past the end of the branch, the way leads back to the stable states.
    if phase == VAPOUR:
        too_high = not path.isobaric
    elif not path.isobaric:
        too_high = unknown > model.critical_pressure
    elif path.fixed < model.fluid.triple_pressure:
        too_high = unknown > model.lowest_saturation_temperature
    else:
        too_high = unknown > path.line
    return inf if too_high else -inf, 1.0


def _across_the_line(model: Model, path: Path, phase: int) -> Location:
    """A state so close to the line that its temperature and pressure would count as saturated."""
    if not model.industrial:
        t, p = conditions(path, path.line)
        start = model.saturated(t, p, phase == LIQUID).density
        found = newton(model, path, Segment(HELMHOLTZ, phase, 0.0, inf), t, start, False)
        return flagged(found, flags.METASTABLE if found.branch else 0)
    if phase == LIQUID:
        return nowhere()
    # IF97's metastable vapour is continued into the gap that it leaves to the saturated vapour.
    unknown = path.line * (1 - SAME_ROOT if path.isobaric else 1 + SAME_ROOT)
    found = _at(model, path, unknown, VAPOUR)
    if not found.branch:
        return nowhere()
    for _ in range(_STEPS_ACROSS):
        value, slope = miss(path, model.point(found))
        unknown -= ratio(value, slope)
        t, p = conditions(path, unknown)
        found = Location(found.branch, found.flags, t, p)
    return found
