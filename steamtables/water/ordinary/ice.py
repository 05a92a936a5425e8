"""The Gibbs energy of ice Ih: IAPWS R10-06(2009); Feistel and Wagner (2006).

From 0 to 273.16 K and up to 210 MPa. The release's t is T/Tt, which is 1/τ.
"""

from typing import Any

import numpy as np

from steamtables.water.gibbs import GibbsEquation
from steamtables.water.iapws95.equation import IAPWS95
from steamtables.water.melting import Solid

TRIPLE_TEMPERATURE, TRIPLE_PRESSURE, NORMAL_PRESSURE = 273.16, 611.657, 101325.0

# Table 2, in J/kg and J/(kg K). This s0 is the one that shares the zero of IAPWS-95.
G0 = (
    -632020.233335886,
    0.655022213658955,
    -1.89369929326131e-08,
    3.39746123271053e-15,
    -5.56464869058991e-22,
)
S0 = -3327.33756492168
T1 = complex(0.0368017112855051, 0.0510878114959572)
R1 = complex(44.7050716285388, 65.6876847463481)
T2 = complex(0.337315741065416, 0.335449415919309)
R2 = (
    complex(-72.597457432922, -78.100842711287),
    complex(-5.57107698030123e-05, 4.64578634580806e-05),
    complex(2.34801409215913e-11, -2.85651142904972e-11),
)


def _z_log_z(x: Any, y: float) -> tuple[Any, Any]:
    """The real and imaginary part of z ln z, for z = x + iy with y > 0."""
    modulus, angle = 0.5 * np.log(x**2 + y**2), np.pi / 2 - np.arctan(x / y)
    return x * modulus - y * angle, y * modulus + x * angle


def _bracket(z: complex, t: Any) -> tuple[Any, Any]:
    """Both parts of (z - t) ln(z - t) + (z + t) ln(z + t) - 2 z ln z - t²/z."""
    below, above, middle = (_z_log_z(z.real + shift, z.imag) for shift in (-t, t, 0.0))
    inverse = (1 / z).real, (1 / z).imag
    real, imaginary = (below[k] + above[k] - 2 * middle[k] - t**2 * inverse[k] for k in (0, 1))
    return real, imaginary


def _real_product(r: complex, parts: tuple[Any, Any]) -> Any:
    return r.real * parts[0] - r.imag * parts[1]


def _gamma(pi: Any, tau: Any) -> Any:
    """Eq. 1, over RT."""
    x, t = pi - NORMAL_PRESSURE / TRIPLE_PRESSURE, 1 / tau
    first, second = _bracket(T1, t), _bracket(T2, t)
    g0, oscillators = G0[0], _real_product(R1, first) + _real_product(R2[0], second)
    g0 += sum(g * x**k for k, g in enumerate(G0[1:], 1))
    oscillators += sum(_real_product(r, second) * x**k for k, r in enumerate(R2[1:], 1))
    return ((g0 / TRIPLE_TEMPERATURE + oscillators) * tau - S0) / IAPWS95.gas_constant


ICE_IH = Solid(
    "ice-ih",
    "ice Ih",
    "IAPWS R10-06(2009); Feistel and Wagner (2006)",
    GibbsEquation(
        _gamma,
        TRIPLE_PRESSURE,
        TRIPLE_TEMPERATURE,
        IAPWS95.gas_constant,
        IAPWS95.ideal_gibbs_energy,
    ),
    highest_pressure=210e6,
    fluid_model="iapws95",
)
