"""States from the temperature with enthalpy or internal energy.

Along an isotherm these fall through the vapour and the wet steam, but may rise again in the
liquid. So every segment is searched for all its roots.
"""

from __future__ import annotations

from math import isnan, nan

from steamtables.numerics.scalar import clip, ratio, roots_between
from steamtables.water import flags
from steamtables.water.model import (
    HELMHOLTZ,
    LIQUID,
    VAPOUR,
    WET,
    Location,
    Model,
    Path,
    Segment,
    flagged,
    nowhere,
)
from steamtables.water.search.mixtures import crossing
from steamtables.water.search.paths import is_sound
from steamtables.water.state import Point, gradient, value_of

_PIECES = 8
"""None of so many pieces of a segment has more than one turning point."""
_SAME_DENSITY = 1e-7
_OVERLAP = 0.012
"""In relative pressure: how far a segment is continued into its neighbour, and a little more."""


def from_energy(model: Model, path: Path, phase: int) -> Location:
    """Of several states the lightest, or for LIQUID the densest."""
    if not is_sound(path):
        return nowhere()
    wet, quality = crossing(model, path)
    saturated = model.point(wet).density if quality in (0.0, 1.0) else nan
    lightest, densest, count = wet, wet, 1 if wet.branch else 0
    for number in range(model.segment_count):
        segment = model.segment(path, number)
        if segment.branch == WET or not segment.low <= segment.high:
            continue
        low, high = (
            _end(model, path, segment, segment.low),
            _end(model, path, segment, segment.high),
        )
        data = path, segment.branch
        pieces = 1 if segment.side == VAPOUR and not isnan(path.line) else _PIECES
        start, before = low, _residual(model, data, low)
        for k in range(1, pieces + 1):
            stop = low + (high - low) * k / pieces
            after = _residual(model, data, stop)
            step = 1e-11 * stop if segment.branch == HELMHOLTZ else 1e-5 + 1e-10 * stop
            for root in roots_between(
                _residual, model, data, start, stop, before, after, step, 1e-7
            ):
                if isnan(root):
                    continue
                point = _point(model, path, segment.branch, max(root, low))
                pressure = clip(point.pressure, segment.low, segment.high)
                found = Location(segment.branch, 0, path.fixed, pressure, point.density)
                if abs(point.density / saturated - 1) < _SAME_DENSITY:
                    continue
                if _overlaps(found, lightest) or _overlaps(found, densest):
                    continue
                count += 1
                if count == 1 or (
                    pressure < lightest.pressure
                    or (segment.side == VAPOUR and lightest.branch >= WET)
                ):
                    lightest = found
                if count == 1 or pressure >= densest.pressure:
                    densest = found
            start, before = stop, after
    return flagged(densest if phase == LIQUID else lightest, flags.AMBIGUOUS if count > 1 else 0)


def _overlaps(found: Location, earlier: Location) -> bool:
    """Whether IF97's region 3 has found again what region 2 has."""
    other = earlier.branch not in (0, HELMHOLTZ) and earlier.branch < WET
    return (
        found.branch == HELMHOLTZ
        and other
        and abs(found.pressure / earlier.pressure - 1) < _OVERLAP
    )


def _end(model: Model, path: Path, segment: Segment, pressure: float) -> float:
    """The search runs in the potential's own variable, which is the density or the pressure."""
    if segment.branch != HELMHOLTZ:
        return pressure
    if pressure == path.line:
        return model.saturated(path.fixed, pressure, segment.side == LIQUID).density
    return model.density(path.fixed, pressure, segment.side == LIQUID)


def _point(model: Model, path: Path, branch: int, x: float) -> Point:
    if branch == HELMHOLTZ:
        return model.equation.point(path.fixed, x)
    return model.points(branch, path.fixed, x, nan)


def _residual(model: Model, data: tuple[Path, int], x: float) -> tuple[float, float]:
    path, branch = data
    # The slope of a rarer gas is lost in rounding, and hardly differs.
    rare = 1e-8 if branch == HELMHOLTZ else 1e-3
    point = _point(model, path, branch, max(x, rare))
    slope = gradient(path.name, point)[1] / point.density
    slope = slope if branch == HELMHOLTZ else ratio(slope, point.p_rho)
    return value_of(path.name, point) - path.target + slope * min(x - rare, 0.0), slope
