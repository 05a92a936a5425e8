"""Locating states along isobars and isotherms: stretch by stretch, until each has its place."""

from __future__ import annotations

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water import flags
from steamtables.water.constants import ICE_POINT, TRIPLE_PRESSURE
from steamtables.water.inverse.mixtures import mixture, quality_of
from steamtables.water.inverse.path import Path
from steamtables.water.inverse.stretch import candidates, one_side_of_turn, search
from steamtables.water.model import (
    LEAST_PRESSURE,
    NOWHERE,
    SATURATION_BAND,
    WET,
    Location,
    Model,
    Phase,
    Stretch,
)
from steamtables.water.state import State

_ANOMALY_TEMPERATURE, _ANOMALY_DENSITY, _ANOMALY_PRESSURE = 277.5, 999.0, 40e6
"""Water contracts on warming only below this temperature and pressure, and above this density."""

_SUPERCOOLED_DENSITY = 960.0
"""Supercooled water that contracts on warming is denser than this."""

_SAME_ROOT = 1e-6
_STEPS_ACROSS = 4


class _Found:
    """The states located so far."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.unknown, self.density, self.quality = np.full((3, path.fixed.size), np.nan)
        self.branch = np.zeros(path.fixed.size, np.int8)
        self.flags = np.full(path.fixed.size, flags.OUT_OF_RANGE, flags.DTYPE)
        self.sound = np.isfinite(path.fixed + path.target) & (path.fixed > 0)
        if path.name == "density":
            self.sound &= path.target > 0

    def missing(self) -> Array:
        return np.flatnonzero(self.sound & (self.branch == NOWHERE))

    def put(
        self, rows: Array, branch: int | Array, unknown: Array, density: Array | float
    ) -> Array:
        """Keep the states that were found, and return their rows."""
        hit = np.flatnonzero(~np.isnan(unknown))
        rows = rows[hit]
        self.unknown[rows], self.flags[rows] = unknown[hit], 0
        self.branch[rows] = branch if isinstance(branch, int) else branch[hit]
        self.density[rows] = density if isinstance(density, float) else density[hit]
        return rows

    def location(self) -> Location:
        return Location(
            *self.path.point(self.unknown), self.branch, self.flags, self.density, self.quality
        )


def along(model: Model, path: Path, phase: Phase | None = None) -> Location:
    temperature, pressure = model.line(path.fixed_name, path.fixed)
    line = np.where(
        model.is_critical(temperature), np.nan, temperature if path.isobaric else pressure
    )
    stretches = model.isobar if path.isobaric else model.isotherm
    found = _Found(path)
    if path.can_turn:
        _cold_water(model, next(s for s in stretches if s.side == "liquid"), found, line)
    for stretch in stretches:
        if not (rows := found.missing()).size:
            break
        if stretch.branch == WET:
            _wet(model, stretch, found, rows, line)
            continue
        rows = found.put(rows, stretch.branch, *search(model, stretch, path[rows], line[rows]))
        if stretch.side:
            band = SATURATION_BAND / (10 if path.isobaric else 1)
            touching = np.abs(found.unknown[rows] / line[rows] - 1) <= band
            # A Helmholtz branch has its density, which near the critical point says more.
            rows = rows[touching & np.isnan(found.density[rows])]
            found.flags[rows], found.quality[rows] = flags.ON_SATURATION, stretch.side == "vapour"
    if phase:
        _metastable(model, found, line, phase)
    return found.location()


def _wet(model: Model, stretch: Stretch, found: _Found, rows: Array, line: Array) -> None:
    rows = rows[~np.isnan(line[rows] + candidates(stretch, found.path[rows], line[rows])[2])]
    quality = quality_of(model, found.path[rows], line[rows])
    inside = (quality >= 0) & (quality <= 1)
    _put_mixtures(model, found, rows[inside], line, quality[inside])


def _put_mixtures(model: Model, found: _Found, rows: Array, line: Array, quality: Array) -> None:
    location = mixture(model, *found.path[rows].point(line[rows]), quality)
    found.put(rows, location.branch, line[rows], np.nan)
    found.flags[rows], found.quality[rows] = location.flags, quality


def _cold_water(model: Model, liquid: Stretch, found: _Found, line: Array) -> None:
    """Where liquid that contracts on warming fits the inputs, another state often does too.

    Saturated liquid goes first, then liquid that expands on warming, then liquid that contracts,
    and last wet steam.
    """
    path = found.path
    if path.isobaric:
        cold = (path.target > _ANOMALY_DENSITY) & (path.fixed < _ANOMALY_PRESSURE)
    else:
        cold = path.fixed < _ANOMALY_TEMPERATURE
    if not (rows := np.flatnonzero(cold & found.sound)).size:
        return
    quality = np.full(line.size, np.nan)
    quality[rows] = quality_of(model, path[rows], line[rows])
    count = np.zeros(line.size) + ((quality >= 0) & (quality <= 1))
    for anomalous in (True, False):
        unknown, density = search(model, liquid, path[rows], line[rows], anomalous)
        saturated = quality[rows] == 0
        # The saturated liquid is a root too, and has been counted.
        unknown[saturated & (np.abs(unknown / line[rows] - 1) < _SAME_ROOT)] = np.nan
        count[found.put(rows, liquid.branch, unknown, density)] += 1
        rows = rows[saturated | ~np.isnan(unknown)]
    _put_mixtures(model, found, np.flatnonzero(quality == 0), line, quality[quality == 0])
    found.flags[count > 1] |= flags.AMBIGUOUS


def _metastable(model: Model, found: _Found, line: Array, phase: Phase) -> None:
    """Search the metastable side of `phase` for the states that are not of that phase."""
    path, liquid = found.path, phase == "liquid"
    elsewhere = model.locate(*path.point(found.unknown), phase).flags
    stray = (elsewhere & (flags.METASTABLE | flags.OUT_OF_RANGE)) != 0
    stray |= np.abs(found.quality - (not liquid)) > 0
    two_way = np.zeros_like(stray)
    if liquid and path.can_turn:
        two_way = (
            path.target > _SUPERCOOLED_DENSITY
            if path.isobaric
            else path.fixed < _ANOMALY_TEMPERATURE
        )
    if not (rows := np.flatnonzero((stray | two_way) & found.sound)).size:
        return
    lost = rows[stray[rows]]
    found.branch[lost], found.flags[lost] = NOWHERE, flags.OUT_OF_RANGE
    found.unknown[lost] = found.quality[lost] = np.nan

    count = np.zeros(line.size)
    # The liquid that expands on warming comes last, and so replaces the one that contracts.
    for anomalous, some in ((True, rows[two_way[rows]]), (False, rows)):
        if not some.size:
            continue
        location, unknown, density = _in_phase(model, path[some], line[some], phase, anomalous)
        count[some] += ~np.isnan(unknown)
        unknown[~stray[some]] = np.nan
        kept = found.put(some, location.branch, unknown, density)
        found.flags[kept] = location.flags[~np.isnan(unknown)]
    found.flags[count > 1] |= flags.AMBIGUOUS


def _in_phase(
    model: Model, path: Path, line: Array, phase: Phase, anomalous: bool
) -> tuple[Location, Array, Array]:
    """States of one phase, stable or not, with the unknown (NaN if there is none) and density."""
    liquid = phase == "liquid"
    if path.isobaric:
        low, high = model.temperature_range[0], model.critical_temperature * (1 - 2 * ROUNDING)
        start = np.fmax(line, ICE_POINT)
        middle = np.where(path.fixed < TRIPLE_PRESSURE, ICE_POINT, line)
    else:
        low, high, start = LEAST_PRESSURE, model.highest_pressure, np.fmax(line, 1e3)
        middle = np.full(line.shape, model.critical_pressure)

    def residual(x: Array, rows: Rows) -> tuple[Array, Array]:
        unknown, here = np.exp(x), path[rows]
        location = model.locate(*here.point(unknown), phase)
        value, slope = model.sample(location, lambda state, index: here[index].error(state))
        absent = np.isnan(value)
        if liquid and path.can_turn:
            value, slope = one_side_of_turn(value, slope, anomalous)
        # Past the end of the branch, the way leads back to the stable states.
        too_high = unknown > middle[rows] if liquid else not path.isobaric
        return np.where(absent, np.where(too_high, np.inf, -np.inf), value), slope * unknown

    unknown = np.exp(
        find_roots(residual, np.log(low), np.log(high), np.log(start), rtol=0, atol=1e-10)
    )
    location = model.locate(*path.point(unknown), phase)

    def check(state: State, index: Array) -> tuple[Array, Array]:
        return path[index].is_met(state), state.density

    met, density = model.sample(location, check)
    gap = np.flatnonzero((met != 1) & (np.abs(unknown / line - 1) < _SAME_ROOT))
    if gap.size and not liquid:
        beyond, unknown[gap] = _across_the_line(model, path[gap], line[gap])
        location.temperature, location.pressure = path.point(unknown)
        location.move(gap, beyond.branch, beyond.flags)
        met, density = model.sample(location, check)
    return location, np.where(met == 1, unknown, np.nan), density


def _across_the_line(model: Model, path: Path, line: Array) -> tuple[Location, Array]:
    """Continue IF97's metastable vapour into the gap that it leaves to the saturated vapour."""
    unknown = line * (1 - _SAME_ROOT if path.isobaric else 1 + _SAME_ROOT)
    location = model.locate(*path.point(unknown), "vapour")
    for _ in range(_STEPS_ACROSS):
        value, slope = model.sample(location, lambda state, index: path[index].error(state))
        unknown = unknown - value / slope
        location.temperature, location.pressure = path.point(unknown)
    return location, unknown
