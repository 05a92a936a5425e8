"""The isobars and isotherms of IF97, region by region, with first guesses.

The regions are separate fits, so at a border they overlap or leave a gap, by some millikelvin. The
region that owns the border comes first and has the overlap. The other one is continued across the
border, and so fills the gap.
"""

from math import isnan, nan

from steamtables.numerics import DOWN, UP
from steamtables.numerics.scalar import clip
from steamtables.water.if97 import backward, borders
from steamtables.water.model import (
    EITHER,
    HELMHOLTZ,
    LEAST_PRESSURE,
    LIQUID,
    NOWHERE,
    VAPOUR,
    WET,
    Path,
    Segment,
)
from steamtables.water.state import ENTHALPY, ENTROPY

_COLDEST, _HOTTEST = borders.LOWEST_TEMPERATURE * DOWN, borders.HIGHEST_TEMPERATURE * UP
_END_1, _END_2 = borders.REGION_1_END * UP, borders.REGION_2_END * UP
_HIGHEST, _HIGHEST_5 = borders.HIGHEST_PRESSURE * UP, borders.REGION_5_PRESSURE * UP
_END_3 = float(borders.boundary_23_temperature.function(_HIGHEST))
_CORNER = float(borders.saturation_pressure.function(_END_1))
"""Above this pressure an isobar crosses region 3."""

_KELVIN_BEYOND, _SHARE_BEYOND = 1.0, 0.01
"""How far a region is continued: well beyond the widest gap."""

COUNT, LIQUID_ON_ISOBAR, LIQUID_ON_ISOTHERM = 6, 1, 2


def isobar(p: float, line: float, number: int) -> Segment:
    if p > _HIGHEST:
        return Segment(NOWHERE)
    if number == 0:
        low = borders.boundary_23_temperature(p / UP) if p > _CORNER else clip(_COLDEST, line, nan)
        return Segment(2, VAPOUR, low, _END_2)
    if number == LIQUID_ON_ISOBAR:
        return Segment(1, LIQUID, _COLDEST, _END_1 if p > _CORNER else line)
    if number == 2:
        return Segment(WET)
    if number < 5 and p > _CORNER:
        end = borders.boundary_23_temperature(p) + _KELVIN_BEYOND
        if number == 3:
            return Segment(HELMHOLTZ, LIQUID, _END_1 - _KELVIN_BEYOND, clip(end, nan, line))
        return Segment(HELMHOLTZ, VAPOUR, line, end)
    if number == 5 and p <= _HIGHEST_5:
        return Segment(5, VAPOUR, _END_2 - _KELVIN_BEYOND, _HOTTEST)
    return Segment(NOWHERE)


def isotherm(t: float, line: float, number: int) -> Segment:
    if number == 0:
        return Segment(WET)
    if number == 1 and _COLDEST < t <= _END_2:
        high = line if t <= _END_1 else min(borders.boundary_23_pressure(t) * UP, _HIGHEST)
        return Segment(2, VAPOUR, LEAST_PRESSURE, high)
    if number == LIQUID_ON_ISOTHERM and _COLDEST < t <= _END_1:
        return Segment(1, LIQUID, line, _HIGHEST)
    if number == 3 and _END_2 < t <= _HOTTEST:
        return Segment(5, VAPOUR, LEAST_PRESSURE, _HIGHEST_5)
    if number > 3 and _END_1 < t <= _END_3:
        start = borders.boundary_23_pressure(t) * (1 - _SHARE_BEYOND)
        if number == 4:
            side = EITHER if isnan(line) else LIQUID
            return Segment(HELMHOLTZ, side, clip(start, line, nan), _HIGHEST)
        return Segment(HELMHOLTZ, VAPOUR, start, line)
    return Segment(NOWHERE)


def guess(path: Path, segment: Segment) -> tuple[float, float]:
    """The limits on h and s lie a little beyond those of each region."""
    p, name, x, branch = path.fixed, path.name, path.target, segment.branch
    if not (path.isobaric and name in (ENTHALPY, ENTROPY)) or branch == 5:
        return path.line if branch == WET else (segment.low + segment.high) / 2, nan
    if branch == 2:
        if x < (2.5e6 if name == ENTHALPY else 5.0e3):
            return nan, nan
        return _at_most(backward.region_2_temperature(name, p, x), _END_2), nan
    if branch == 1:
        if x > (1.68e6 if name == ENTHALPY else 3.79e3):
            return nan, nan
        return backward.region_1_temperature(name, p, x), nan
    if branch == HELMHOLTZ:
        temperature, volume = backward.region_3_state(name, p, x)
        return _at_most(temperature, _END_2), 1 / volume if volume > 0 else nan
    # Spare the states well above the dome the search for the saturated densities.
    low, high = (1.671e6, 2.563e6) if name == ENTHALPY else (3.779e3, 5.21e3)
    if (
        p > _CORNER
        and low < x < high
        and p > backward.region_3_saturation_pressure(name, x) * (1 + _SHARE_BEYOND)
    ):
        return nan, nan
    return path.line, nan


def _at_most(temperature: float, limit: float) -> float:
    return temperature if temperature < limit else limit
