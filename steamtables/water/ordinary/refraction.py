"""The refractive index of ordinary water: IAPWS R9-97."""

from typing import Any

import numpy as np

from steamtables.water.refraction import Refraction

# a0 to a7
_A = (
    0.244257733,
    0.00974634476,
    -0.00373234996,
    0.000268678472,
    0.0015892057,
    0.00245934259,
    0.90070492,
    -0.0166626219,
)
_ULTRAVIOLET, _INFRARED = 0.229202, 5.432937
"""The reduced wavelengths of the two resonances."""


def refractive_index(temperature: Any, density: Any, wavelength: float) -> Any:
    a0, a1, a2, a3, a4, a5, a6, a7 = _A
    rho, t, square = density / 1000, temperature / 273.15, (wavelength / 0.589e-6) ** 2
    resonances = a5 / (square - _ULTRAVIOLET**2) + a6 / (square - _INFRARED**2)
    # (n² - 1)/(n² + 2)
    lorentz_lorenz = rho * (
        a0 + a1 * rho + a2 * t + a3 * square * t + a4 / square + resonances + a7 * rho**2
    )
    return np.sqrt((1 + 2 * lorentz_lorenz) / (1 - lorentz_lorenz))


REFRACTION = Refraction(
    "Refractive index: IAPWS R9-97", refractive_index, (261.15, 773.15), 1060.0, (0.2e-6, 1.1e-6)
)
