"""Viscosity: IAPWS R12-08."""

import numpy as np

from steamtables.numerics import Array
from steamtables.water.transport.common import density_factor, dilute_gas

LIMITS = ((300e6, 1173.15), (350e6, 873.15), (500e6, 433.15), (1000e6, 373.15))
"""From the melting line, up to each pressure, the highest temperature."""

# Table 1
_H0 = (1.67752, 2.20462, 0.6366564, -0.241605)
# Table 2: a row for each j, from i = 0
_H1 = (
    (0.520094, 0.0850895, -1.08374, -0.289555),
    (0.222531, 0.999115, 1.88797, 1.26613, 0.0, 0.120573),
    (-0.281378, -0.906851, -0.772479, -0.489837, -0.25704),
    (0.161913, 0.257399),
    (-0.0325372, 0.0, 0.0, 0.0698452),
    (0.0, 0.0, 0.0, 0.0, 0.00872102),
    (0.0, 0.0, 0.0, -0.00435673, 0.0, -0.000593264),
)

_EXPONENT, _CUTOFF_C, _CUTOFF_D = 0.068, 1.9e-9, 1.1e-9
_SERIES_ENDS = 0.3817016416e-9


def background(temperature: Array, density: Array) -> Array:
    """μ0 μ1 (Eqs. 11 and 12), which is the whole viscosity for industrial use."""
    return 100e-6 * dilute_gas(_H0, temperature) * density_factor(_H1, temperature, density)


def critical_factor(length: Array) -> Array:
    """μ2 (Eqs. 14 to 19) from the correlation length."""
    a, b = length / _CUTOFF_C, length / _CUTOFF_D
    series = a * b**5 * (1 - a + a * a - 765 / 504 * b * b) / 5
    psi = np.arctan(b)
    w = np.sqrt(np.abs((a - 1) / (a + 1))) * np.tan(psi / 2)
    el = 2 * np.where(a > 1, np.arctanh(w), np.arctan(w))
    closed = (
        np.sin(3 * psi) / 12
        - np.sin(2 * psi) / (4 * a)
        + (1 - 1.25 * a * a) * np.sin(psi) / a**2
        - ((1 - 1.5 * a * a) * psi - np.abs(a * a - 1) ** 1.5 * el) / a**3
    )
    return np.exp(_EXPONENT * np.where(length <= _SERIES_ENDS, series, closed))
