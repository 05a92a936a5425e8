"""Short equations for the saturation line: IAPWS SR1-86(1992), 273.16 to 647.096 K.

They are close to IAPWS-95 but not the same, and their densities give the phase equilibrium its
first guess. The rest is what it takes to verify the release.
"""

from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.water.ordinary_constants import CRITICAL_PRESSURE, CRITICAL_TEMPERATURE

# fmt: off
_LIQUID = (
    # 3 × exponent, b
    (  1,       1.99274064),
    (  2,       1.09965342),
    (  5,      -0.510839303),
    ( 16,      -1.75493479),
    ( 43,     -45.5170352),
    (110, -674694.45),
)
_VAPOUR = (
    # 6 × exponent, c
    ( 2,  -2.0315024),
    ( 4,  -2.6830294),
    ( 8,  -5.38626492),
    (18, -17.2991605),
    (37, -44.7586581),
    (71, -63.9201063),
)
_PRESSURE = (
    # exponent, a
    (1,    -7.85951783),
    (1.5,   1.84408259),
    (3,   -11.7866497),
    (3.5,  22.6807411),
    (4,   -15.9618719),
    (7.5,   1.80122502),
)
_D = (-5.65134998e-08, 2690.66631, 127.287297, -135.003439, 0.981825814)
_D_ALPHA, _D_PHI = -1135.905627715, 2319.5246
# fmt: on


def saturated_densities(reduced_temperature: Any) -> tuple[Any, Any]:
    """ρ'/ρc and ρ''/ρc at T/Tc (Eqs. 2 and 3)."""
    y = 1 - reduced_temperature
    liquid = 1 + sum(b * (y ** (1 / 3)) ** k for k, b in _LIQUID)
    return liquid, np.exp(sum(c * (y ** (1 / 6)) ** k for k, c in _VAPOUR))


def saturation_pressure(temperature: Array) -> tuple[Array, Array]:
    """p (Eq. 1) and dp/dT."""
    theta = temperature / CRITICAL_TEMPERATURE
    logarithm = sum(a * (1 - theta) ** k for k, a in _PRESSURE) / theta
    rate = sum(a * k * (1 - theta) ** (k - 1) for k, a in _PRESSURE)
    pressure = CRITICAL_PRESSURE * np.exp(logarithm)
    return pressure, -pressure / temperature * (logarithm + rate)


def caloric_functions(temperature: Array) -> tuple[Array, Array]:
    """α and φ (Eqs. 4 and 5): h = α + T v dp/dT and s = φ + v dp/dT in either phase."""
    theta = temperature / CRITICAL_TEMPERATURE
    terms = list(zip(_D, (-19, 1, 4.5, 5, 54.5), strict=True))
    alpha = _D_ALPHA + sum(d * theta**k for d, k in terms)
    phi = _D_PHI + sum(
        d * (np.log(theta) if k == 1 else k / (k - 1) * theta ** (k - 1)) for d, k in terms
    )
    return 1e3 * np.asarray(alpha), 1e3 * np.asarray(phi) / CRITICAL_TEMPERATURE
