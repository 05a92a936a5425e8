"""Locating a state along an isobar or isotherm: segment by segment, until one has it."""

from __future__ import annotations

from math import inf, isnan, nan

from steamtables.water import flags
from steamtables.water.model import (
    HELMHOLTZ,
    LEAST_PRESSURE,
    LIQUID,
    SATURATION_BAND,
    VAPOUR,
    WET,
    Location,
    Model,
    Path,
    flagged,
    nowhere,
)
from steamtables.water.search.mixtures import crossing
from steamtables.water.search.residuals import can_turn
from steamtables.water.search.segments import search
from steamtables.water.state import DENSITY

SAME_ROOT = 1e-6


def path_of(
    model: Model, isobaric: bool, fixed: float, name: int, target: float, line: float
) -> Path:
    """`line` is the saturation pressure of an isotherm."""
    if isobaric:
        line = model.saturation_temperature(fixed)
    return Path(
        isobaric,
        fixed,
        name,
        target,
        nan if model.is_critical(line if isobaric else fixed) else line,
    )


def is_sound(path: Path) -> bool:
    least = 1e-7 * LEAST_PRESSURE if path.name == DENSITY else -inf
    return LEAST_PRESSURE <= path.fixed < inf and least < path.target < inf


def unknown_of(path: Path, location: Location) -> float:
    return location.temperature if path.isobaric else location.pressure


def along(model: Model, path: Path) -> Location:
    """The stable state on a path."""
    if not is_sound(path):
        return nowhere()
    anomaly = model.fluid.anomaly
    if path.isobaric:
        cold = path.target > anomaly.lowest_density and path.fixed < anomaly.highest_pressure
    else:
        cold = path.fixed < anomaly.highest_temperature
    if cold and can_turn(path):
        found = _cold_water(model, path)
        if found.branch:
            return found

    quality = nan
    for number in range(model.segment_count):
        segment = model.segment(path, number)
        if segment.branch == WET:
            if isnan(model.guess(path, segment)[0]):
                continue
            found, quality = crossing(model, path)
        elif quality < 0 if segment.side == VAPOUR else quality > 1:
            continue
        else:
            found = search(model, path, segment)
        if not found.branch:
            continue
        # A Helmholtz branch has its density, which near the critical point says more.
        band = SATURATION_BAND / (10 if path.isobaric else 1)
        if (
            segment.branch not in (WET, HELMHOLTZ)
            and abs(unknown_of(path, found) - path.line) <= band * path.line
        ):
            quality = 0.0 if segment.side == LIQUID else 1.0
            return Location(
                found.branch, flags.ON_SATURATION, found.temperature, found.pressure, nan, quality
            )
        return found
    return nowhere()


def _cold_water(model: Model, path: Path) -> Location:
    """Where liquid that contracts on warming fits the inputs, another state often does too.

    Saturated liquid goes first, then liquid that expands on warming, then liquid that contracts,
    and last wet steam.
    """
    wet, quality = crossing(model, path)
    segment = model.liquid_segment(path)
    best, count = nowhere(), 1 if wet.branch else 0
    for anomalous in (True, False):
        found = search(model, path, segment, anomalous)
        # The saturated liquid is a root too, and has been counted.
        if found.branch and not (
            quality == 0 and abs(unknown_of(path, found) / path.line - 1) < SAME_ROOT
        ):
            best, count = found, count + 1
        elif quality != 0:
            break
    return flagged(wet if quality == 0 else best, flags.AMBIGUOUS if count > 1 else 0)
