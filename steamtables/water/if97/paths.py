"""The isobars and isotherms of IF97, region by region.

The regions are separate fits, so at a border they overlap or leave a gap, by some millikelvin. The
region that owns the border comes first and has the overlap. The other one is continued across the
border, and so fills the gap.
"""

from typing import Any

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.water.if97 import backward, borders
from steamtables.water.if97.branches import DENSE_3, HOT, LIGHT_3, LIQUID, VAPOUR
from steamtables.water.model import LEAST_PRESSURE, WET, Stretch

_UP, _DOWN = 1 + ROUNDING, 1 - ROUNDING
_COLDEST = borders.LOWEST_TEMPERATURE * _DOWN
_END_1, _END_2 = borders.REGION_1_END * _UP, borders.REGION_2_END * _UP
_HOTTEST = borders.HIGHEST_TEMPERATURE * _UP
_HIGHEST, _HIGHEST_5 = borders.HIGHEST_PRESSURE * _UP, borders.REGION_5_PRESSURE * _UP
_CORNER = float(borders.saturation_pressure(np.array(_END_1)))
"""Above this pressure an isobar crosses region 3."""

_KELVIN_BEYOND, _SHARE_BEYOND = 1.0, 0.01
"""How far a region is continued: well beyond the widest gap."""

_REGION_2_STARTS = {"enthalpy": 2.5e6, "entropy": 5.0e3}
_REGION_1_ENDS = {"enthalpy": 1.68e6, "entropy": 3.79e3}
_REGION_3_DOME = {"enthalpy": (1.671e6, 2.563e6), "entropy": (3.779e3, 5.21e3)}


def _if(present: Any, values: Any) -> Array:
    return np.where(present, values, np.nan)


def _isobar_2(pressure: Array, line: Array) -> tuple[Array, Array]:
    low = np.fmax(line, _COLDEST)
    beyond = np.flatnonzero(pressure > _CORNER)
    low[beyond] = borders.boundary_23_temperature(pressure[beyond] / _UP)
    return low, _if(pressure <= _HIGHEST, _END_2)


def _isobar_1(pressure: Array, line: Array) -> tuple[float, Array]:
    return _COLDEST, np.where(pressure > _CORNER, _if(pressure <= _HIGHEST, _END_1), line)


def _isobar_5(pressure: Array, line: Array) -> tuple[float, Array]:
    return _END_2 - _KELVIN_BEYOND, _if(pressure <= _HIGHEST_5, _HOTTEST)


def _end_of_3(pressure: Array) -> Array:
    crosses = (pressure > _CORNER) & (pressure <= _HIGHEST)
    return _if(crosses, borders.boundary_23_temperature(pressure) + _KELVIN_BEYOND)


def _isobar_dense_3(pressure: Array, line: Array) -> tuple[float, Array]:
    end = _end_of_3(pressure)
    return _END_1 - _KELVIN_BEYOND, np.where(line < end, line, end)


def _isobar_light_3(pressure: Array, line: Array) -> tuple[Array, Array]:
    return line, _end_of_3(pressure)


def _guess_2(name: str, pressure: Array, x: Array) -> tuple[Array, None] | None:
    if name not in _REGION_2_STARTS:
        return None
    guess = np.full(x.shape, np.nan)
    index = np.flatnonzero(x >= _REGION_2_STARTS[name])
    guess[index] = np.fmin(backward.region_2_temperature(name, pressure[index], x[index]), _END_2)
    return guess, None


def _guess_1(name: str, pressure: Array, x: Array) -> tuple[Array, None] | None:
    if name not in _REGION_1_ENDS:
        return None
    return _if(x <= _REGION_1_ENDS[name], backward.region_1_temperature(name, pressure, x)), None


def _guess_3(name: str, pressure: Array, x: Array) -> tuple[Array, Array] | None:
    if name not in _REGION_3_DOME:
        return None
    temperature, volume = backward.region_3_state(name, pressure, x)
    return np.fmin(temperature, _END_2), 1 / volume


def _guess_wet(name: str, pressure: Array, x: Array) -> tuple[Array, None] | None:
    """Spare the states well above the dome the search for the saturated densities."""
    if name not in _REGION_3_DOME:
        return None
    low, high = _REGION_3_DOME[name]
    above = np.flatnonzero((pressure > _CORNER) & (x > low) & (x < high))
    guess = pressure.copy()
    line = backward.region_3_saturation_pressure(name, x[above])
    guess[above[pressure[above] > line * (1 + _SHARE_BEYOND)]] = np.nan
    return guess, None


def _in(temperature: Array, low: float, high: float) -> Array:
    return _if((temperature > low) & (temperature <= high), 1.0)


def _isotherm_2(temperature: Array, line: Array) -> tuple[float, Array]:
    boundary = np.minimum(borders.boundary_23_pressure(temperature) * _UP, _HIGHEST)
    high = np.where(temperature <= _END_1, line, boundary)
    return LEAST_PRESSURE, high * _in(temperature, _COLDEST, _END_2)


def _start_of_3(temperature: Array) -> Array:
    start = borders.boundary_23_pressure(temperature) * (1 - _SHARE_BEYOND)
    return start * _in(
        temperature, _END_1, float(borders.boundary_23_temperature(np.array(_HIGHEST)))
    )


def _isotherm_dense_3(temperature: Array, line: Array) -> tuple[Array, float]:
    start = _start_of_3(temperature)
    return np.where(line > start, line, start), _HIGHEST


ISOBAR = (
    Stretch(VAPOUR, _isobar_2, _guess_2, "vapour"),
    Stretch(LIQUID, _isobar_1, _guess_1, "liquid"),
    Stretch(WET, guess=_guess_wet),
    Stretch(DENSE_3, _isobar_dense_3, _guess_3),
    Stretch(LIGHT_3, _isobar_light_3, _guess_3),
    Stretch(HOT, _isobar_5),
)
ISOTHERM = (
    Stretch(WET),
    Stretch(VAPOUR, _isotherm_2, side="vapour"),
    Stretch(LIQUID, lambda t, line: (line, _HIGHEST * _in(t, _COLDEST, _END_1)), side="liquid"),
    Stretch(
        HOT, lambda t, line: (LEAST_PRESSURE, _HIGHEST_5 * _in(t, _END_2, _HOTTEST)), side="vapour"
    ),
    Stretch(DENSE_3, _isotherm_dense_3),
    Stretch(LIGHT_3, lambda t, line: (_start_of_3(t), line)),
)
