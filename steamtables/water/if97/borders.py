"""The lines between the regions of IF97: saturation (region 4) and the 2-3 boundary."""

import numpy as np

from steamtables.numerics import Array
from steamtables.water.if97.coefficients import BOUNDARY_23, REGION_4

LOWEST_TEMPERATURE = 273.15
REGION_1_END = 623.15
REGION_2_END = 1073.15
HIGHEST_TEMPERATURE = 2273.15
HIGHEST_PRESSURE = 100e6
REGION_5_PRESSURE = 50e6

_MPA = 1e6


def saturation_pressure(temperature: Array) -> Array:
    """Eq. 30, from 273.15 K to the critical point."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = REGION_4
    theta = temperature + n9 / (temperature - n10)
    a = (theta + n1) * theta + n2
    b = (n3 * theta + n4) * theta + n5
    c = (n6 * theta + n7) * theta + n8
    beta = 2 * c / (np.sqrt(b * b - 4 * a * c) - b)
    return _MPA * np.square(beta * beta)


def saturation_temperature(pressure: Array) -> Array:
    """Eq. 31, the exact inverse of `saturation_pressure`."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = REGION_4
    beta = np.sqrt(np.sqrt(pressure / _MPA))
    e = (beta + n3) * beta + n6
    f = (n1 * beta + n4) * beta + n7
    g = (n2 * beta + n5) * beta + n8
    d = 2 * g / (-f - np.sqrt(f * f - 4 * e * g))
    return (n10 + d - np.sqrt((n10 - d) ** 2 - 4 * n9)) / 2


def boundary_23_pressure(temperature: Array) -> Array:
    """Eq. 5, from 623.15 to 863.15 K."""
    n1, n2, n3, _, _ = BOUNDARY_23
    return _MPA * (n1 + (n2 + n3 * temperature) * temperature)


def boundary_23_temperature(pressure: Array) -> Array:
    """Eq. 6, from 16.5292 to 100 MPa."""
    _, _, n3, n4, n5 = BOUNDARY_23
    return n4 + np.sqrt((pressure / _MPA - n5) / n3)
