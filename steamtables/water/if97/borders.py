"""The lines between the regions of IF97: saturation (region 4) and the 2-3 boundary.

The equations take a float or an array.
"""

from math import nan
from typing import Any

import numpy as np

from steamtables.numerics import UP, within
from steamtables.numerics.formula import Formula
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.water.if97.coefficients import BOUNDARY_23, REGION_4
from steamtables.water.model import LEAST_PRESSURE, is_saturated
from steamtables.water.ordinary_constants import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE

LOWEST_TEMPERATURE = 273.15
REGION_1_END = 623.15
REGION_2_END = 1073.15
HIGHEST_TEMPERATURE = 2273.15
HIGHEST_PRESSURE = 100e6
REGION_5_PRESSURE = 50e6

_MPA = 1e6


@Formula
def saturation_pressure(temperature: Any) -> Any:
    """Eqs. 29b and 30, from 273.15 K to the critical point."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = REGION_4
    theta = temperature + n9 / (temperature - n10)
    a = theta**2 + n1 * theta + n2
    b = n3 * theta**2 + n4 * theta + n5
    c = n6 * theta**2 + n7 * theta + n8
    return _MPA * (2 * c / (-b + np.sqrt(b**2 - 4 * a * c))) ** 4


@Formula
def saturation_slope(temperature: Any) -> Any:
    return saturation_pressure(Jet.variable(temperature, 0, orders_up_to((1, 0)))).derivative(1)


@Formula
def saturation_temperature(pressure: Any) -> Any:
    """Eqs. 29a and 31, the exact inverse of `saturation_pressure`."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = REGION_4
    beta = (pressure / _MPA) ** 0.25
    e = beta**2 + n3 * beta + n6
    f = n1 * beta**2 + n4 * beta + n7
    g = n2 * beta**2 + n5 * beta + n8
    d = 2 * g / (-f - np.sqrt(f**2 - 4 * e * g))
    # The release has (n10 + D)² - 4 (n9 + n10 D) under the root, which loses more digits.
    return (n10 + d - np.sqrt((n10 - d) ** 2 - 4 * n9)) / 2


@Formula
def boundary_23_pressure(temperature: Any) -> Any:
    """Eq. 5, from 623.15 to 863.15 K."""
    n1, n2, n3, _, _ = BOUNDARY_23
    return _MPA * (n1 + n2 * temperature + n3 * temperature**2)


@Formula
def boundary_23_temperature(pressure: Any) -> Any:
    """Eq. 6, from 16.5292 to 100 MPa."""
    _, _, n3, n4, n5 = BOUNDARY_23
    return n4 + np.sqrt((pressure / _MPA - n5) / n3)


@Formula
def line_pressure(temperature: Any) -> Any:
    """The saturation pressure, and NaN beyond the ends of the line."""
    inside = within(temperature, LOWEST_TEMPERATURE, CRITICAL_TEMPERATURE)
    return np.where(inside, saturation_pressure(np.minimum(temperature, CRITICAL_TEMPERATURE)), nan)


@Formula
def region(t: Any, p: Any, line: Any) -> Any:
    """The region of Fig. 1, or 0. `line` is the `line_pressure`."""
    cold = np.where(p > line, 1, 2)
    warm = np.where(p > boundary_23_pressure(t) * UP, 3, 2)
    hot = np.where(p <= REGION_5_PRESSURE * UP, 5, 0)
    beside = np.where(t <= REGION_1_END * UP, cold, np.where(t <= REGION_2_END * UP, warm, hot))
    inside = within(t, LOWEST_TEMPERATURE, HIGHEST_TEMPERATURE)
    inside &= (p >= LEAST_PRESSURE) & (p <= HIGHEST_PRESSURE * UP)
    saturated = is_saturated(t, p, line, CRITICAL_TEMPERATURE, CRITICAL_PRESSURE)
    return np.where(saturated, 4, np.where(inside, beside, 0))


def region_at(t: float, p: float) -> int:
    return int(region(t, p, line_pressure(t)))
