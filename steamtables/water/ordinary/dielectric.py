"""The static dielectric constant of ordinary water. The equations take arrays or Jets alike."""

from typing import Any

import numpy as np

from steamtables.numerics.polynomial import evaluate
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE, MOLAR_MASS
from steamtables.water.solutions.dielectric import AVOGADRO, BOLTZMANN, Dielectric

# Both formulations were fitted with the constants of CODATA 1986, rounded each in its own way.
_ARCHER_WANG_PERMITTIVITY, _ARCHER_WANG_CHARGE = 8.8541878e-12, 1.6021773e-19
_IAPWS_PERMITTIVITY, _IAPWS_CHARGE = 8.854187817e-12, 1.60217733e-19

# Archer and Wang (1990): b1 to b9
_B = (
    -0.04044525,
    103.618,
    75.32165,
    -23.23778,
    -3.548184,
    -1246.311,
    263307.7,
    -0.6928953,
    -204.4473,
)

# fmt: off
# IAPWS R8-97, Table 2
_N = (
    # i, j, N
    ( 1,  0.25,  0.978224486826),
    ( 1,  1,    -0.957771379375),
    ( 1,  2.5,   0.237511794148),
    ( 2,  1.5,   0.714692244396),
    ( 3,  1.5,  -0.298217036956),
    ( 3,  2.5,  -0.108863472196),
    ( 4,  2,     0.0949327488264),
    ( 5,  2,    -0.00980469816509),
    ( 6,  5,     1.6516763497e-05),
    ( 7,  0.5,   9.37359795772e-05),
    (10, 10,    -1.2317921872e-10),
)

# Johnson and Norton (1991), as coded in SUPCRT92
_JOHNSON_NORTON = (
    # i, j, a
    (1, -1,   14.70333593),
    (2, -1,  212.8462733),
    (2,  0, -115.4445173),
    (2,  1,   19.55210915),
    (3, -1,  -83.3034798),
    (3,  1,   32.13240048),
    (3,  2,   -6.694098645),
    (4, -2,  -37.86202045),
    (4, -1,   68.87359646),
    (4,  0,  -27.29401652),
)
# fmt: on

# Bradley and Pitzer (1979), as coded in PHREEQC: U1 to U9
_U = (342.79, -0.0050866, 9.469e-07, -2.0525, 3115.9, -182.89, -8032.5, 4214200.0, 2.1417)


def archer_wang(temperature: Any, pressure: Any, density: Any) -> Any:
    """Kirkwood's equation with the correlation factor g of Archer and Wang (1990)."""
    polarisability, dipole, molar_mass = 1.81458392e-29, 6.1375776e-30, 0.0180153
    b1, b2, b3, b4, b5, b6, b7, b8, b9 = _B
    p, x, cold = pressure / 1e6, temperature - 215, 1 / temperature
    thermal = b2 * cold**0.5 + b3 / x + b4 * x**-0.5 + b5 * x**-0.25
    exponent = (b6 + b7 * cold) * cold + (b8 + b9 * cold) * cold * p
    correlation = density * (b1 * cold * p + thermal + np.exp(exponent))  # 1000 (g - 1)
    # (ε - 1)(2ε + 1)/(9ε) = P has the root h + √(h² + 1/2), where h = (9P + 1)/4.
    per_density = 9 / 4 * AVOGADRO / (3 * molar_mass)
    orientation = per_density * dipole**2 / (3 * _ARCHER_WANG_PERMITTIVITY * BOLTZMANN) * cold
    uncorrelated = per_density * polarisability + orientation
    half = density * (uncorrelated + orientation / 1000 * correlation) + 0.25
    return half + (half**2 + 0.5) ** 0.5


def iapws(temperature: Any, pressure: Any, density: Any) -> Any:
    """IAPWS R8-97; Fernández et al. (1997)."""
    polarisability, dipole = 1.636e-40, 6.138e-30
    tau = CRITICAL_TEMPERATURE / temperature
    by_power: list[Any] = [1.0, 0.00196096504426 * (temperature / 228 - 1) ** -1.2]
    for i, j, n in _N:
        by_power += [0.0] * (i + 1 - len(by_power))
        by_power[i] = by_power[i] + n * tau**j
    g = evaluate(by_power, density / CRITICAL_DENSITY)
    molecules = density * (AVOGADRO / (MOLAR_MASS * _IAPWS_PERMITTIVITY))
    a = molecules * g * (dipole**2 / BOLTZMANN / temperature)
    b = molecules * (polarisability / 3)
    root = (9 + 2 * a + 18 * b + a * a + 10 * a * b + 9 * b * b) ** 0.5
    return (1 + a + 5 * b + root) / (4 - 4 * b)


def johnson_norton(temperature: Any, pressure: Any, density: Any) -> Any:
    rho, t = density / 1000, temperature / 298.15
    return 1 + sum(a * rho**i * t**j for i, j, a in _JOHNSON_NORTON)


def bradley_pitzer(temperature: Any, pressure: Any, density: Any) -> Any:
    u1, u2, u3, u4, u5, u6, u7, u8, u9 = _U
    t, bar = temperature, pressure / 1e5
    at_1000_bar = u1 * np.exp(u2 * t + u3 * t**2)
    b, c = u7 + u8 / t + u9 * t, u4 + u5 / (u6 + t)
    return at_1000_bar + c * np.log((b + bar) / (b + 1000))


DIELECTRICS = {
    "archer-wang": Dielectric(
        "Dielectric constant: Archer and Wang (1990)",
        archer_wang,
        (238.15, 823.15),
        500e6,
        _ARCHER_WANG_PERMITTIVITY,
        _ARCHER_WANG_CHARGE,
    ),
    # The release ends at 873 K, which is taken as 600 °C.
    "iapws": Dielectric(
        "Dielectric constant: IAPWS R8-97; Fernández et al. (1997)",
        iapws,
        (238.0, 873.15),
        1000e6,
        _IAPWS_PERMITTIVITY,
        _IAPWS_CHARGE,
    ),
    # The range is the one in which SUPCRT92 uses it.
    "johnson-norton": Dielectric(
        "Dielectric constant: Johnson and Norton (1991)",
        johnson_norton,
        (273.15, 1273.15),
        500e6,
        _IAPWS_PERMITTIVITY,
        _IAPWS_CHARGE,
    ),
    "bradley-pitzer": Dielectric(
        "Dielectric constant: Bradley and Pitzer (1979)",
        bradley_pitzer,
        (273.15, 623.15),
        100e6,
        _IAPWS_PERMITTIVITY,
        _IAPWS_CHARGE,
        lowest_density=CRITICAL_DENSITY,
    ),
}
