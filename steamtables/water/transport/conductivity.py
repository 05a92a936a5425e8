"""Thermal conductivity: IAPWS R15-11."""

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.polynomial import evaluate
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.iapws95 import GAS_CONSTANT
from steamtables.water.transport.common import density_factor, dilute_gas

LIMITS = ((100e6, 1173.15), (250e6, 874.0), (687e6, 573.0), (785e6, 403.0), (1000e6, 348.0))
"""From the melting line, up to each pressure, the highest temperature."""

# Table 1
_L0 = (0.002443221, 0.01323095, 0.006770357, -0.003454586, 0.0004096266)
# Table 2: a row for each j, from i = 0
_L1 = (
    (1.60397357, 2.33771842, 2.19650529, -1.21051378, -2.720337),
    (-0.646013523, -2.78843778, -4.54580785, 1.60812989, 4.57586331),
    (0.111443906, 1.53616167, 3.55777244, -0.621178141, -3.18369245),
    (0.102997357, -0.463045512, -1.40944978, 0.0716373224, 1.1168348),
    (-0.0504123634, 0.0832827019, 0.275418278, 0.0, -0.19268305),
    (0.00609859258, -0.00719201245, -0.0205938816, 0.0, 0.012913842),
)

_AMPLITUDE, _CUTOFF, _LEAST_Y = 177.8514, 0.4e-9, 1.2e-07

# Table 6: a row for each power of the reduced density, a column for each interval of it
_A = np.array(
    [
        [6.53786807199516, 6.52717759281799, 5.35500529896124, 1.55225959906681, 1.11999926419994],
        [
            -5.61149954923348,
            -6.30816983387575,
            -3.96415689925446,
            0.464621290821181,
            0.595748562571649,
        ],
        [3.39624167361325, 8.08379285492595, 8.91990208918795, 8.93237374861479, 9.8895256507892],
        [
            -2.27492629730878,
            -9.82240510197603,
            -12.033872950579,
            -11.0321960061126,
            -10.325505114704,
        ],
        [10.2631854662709, 12.1358413791395, 9.19494865194302, 6.1678099993336, 4.66861294457414],
        [
            1.97815050331519,
            -5.54349664571295,
            -2.16866274479712,
            -0.965458722086812,
            -0.503243546373828,
        ],
    ]
)
_INTERVAL_ENDS = (0.310559006, 0.776397516, 1.242236025, 1.863354037)


def background(temperature: Array, density: Array) -> Array:
    """λ0 λ1 (Eqs. 16 and 17)."""
    return 1e-3 * dilute_gas(_L0, temperature) * density_factor(_L1, temperature, density)


def crossover(density: Array, cp: Array, cv: Array, length: Array) -> Array:
    """Z (Eq. 19) from the correlation length."""
    y, ratio = length / _CUTOFF, cv / cp
    damping = np.expm1(-1 / (1 / y + np.square(y / density) * (CRITICAL_DENSITY**2 / 3)))
    z = ((1 - ratio) * np.arctan(y) + ratio * y + damping) / (np.pi / 2 * y)
    z[y < _LEAST_Y] = 0
    return z


def enhancement(
    temperature: Array, density: Array, cp: Array, cv: Array, viscosity: Array, length: Array
) -> Array:
    """λ2 (Eq. 18)."""
    # 1e-9 is the product of the reducing conductivity and viscosity.
    factor = 1e-9 * _AMPLITUDE / (GAS_CONSTANT * CRITICAL_TEMPERATURE * CRITICAL_DENSITY)
    return (factor * temperature) * density * cp * crossover(density, cp, cv, length) / viscosity


def industrial_background(density: Array) -> Array:
    """ζ at the reference temperature (Eq. 25), where IF97 does not reach the higher densities."""
    reduced = density / CRITICAL_DENSITY
    interval = sum((reduced > end).view(np.int8) for end in _INTERVAL_ENDS)
    least, most = np.min(interval), np.max(interval)
    return 1 / evaluate(list(_A[:, least] if least == most else _A.take(interval, axis=1)), reduced)
