"""The ionisation constant of ordinary water, on the molal scale: IAPWS R11-24."""

from typing import Any

import numpy as np

from steamtables.numerics.polynomial import evaluate
from steamtables.water.ordinary_constants import MOLAR_MASS
from steamtables.water.solutions.ionisation import Ionisation

_COORDINATION = 6
_ALPHA = (-0.702132, 8681.05, -24145.1)
_BETA = (0.813876, -51.4471, -0.46992)
_GAMMA = (0.61415, 48251.33, -67707.93, 10102100.0)


def pkw(temperature: Any, density: Any) -> Any:
    d, cold = density / 1000, 1 / temperature
    z = d * np.exp(_ALPHA[0] + _ALPHA[1] * cold + _ALPHA[2] * cold * cold * d ** (2 / 3))
    solvation = np.log10(1 + z) - z / (z + 1) * d * (_BETA[0] + _BETA[1] * cold + _BETA[2] * d)
    return -2 * _COORDINATION * solvation + (evaluate(_GAMMA, cold) + 2 * np.log10(MOLAR_MASS))


IONISATION = Ionisation("Ionisation constant: IAPWS R11-24", pkw, (273.15, 1273.15))
