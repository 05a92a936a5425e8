"""The basic equations of IF97. `power_sum(table, x, y)` is Σ n x^I y^J over a table's rows."""

from typing import Any

import numpy as np

from steamtables.numerics.polynomial import power_sum
from steamtables.water.gibbs import GibbsEquation
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.if97 import GAS_CONSTANT, coefficients
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE


def _ideal_gas(table: Any, pi: Any, tau: Any) -> Any:
    """Eqs. 16 and 33."""
    return np.log(pi) + power_sum([(0, j, n) for j, n in table], pi, tau)


def _region_1(pi: Any, tau: Any) -> Any:
    """Eq. 7."""
    return power_sum(coefficients.REGION_1, 7.1 - pi, tau - 1.222)


def _region_2(pi: Any, tau: Any) -> Any:
    """Eqs. 15 to 17."""
    residual = power_sum(coefficients.REGION_2_RESIDUAL, pi, tau - 0.5)
    return _ideal_gas(coefficients.REGION_2_IDEAL, pi, tau) + residual


def _metastable_vapour(pi: Any, tau: Any) -> Any:
    """Eqs. 18 and 19."""
    residual = power_sum(coefficients.METASTABLE_RESIDUAL, pi, tau - 0.5)
    return _ideal_gas(coefficients.METASTABLE_IDEAL, pi, tau) + residual


def _region_3(delta: Any, tau: Any) -> Any:
    """Eq. 28."""
    logarithm = coefficients.REGION_3_LOGARITHM * np.log(delta)
    return logarithm + power_sum(coefficients.REGION_3, delta, tau)


def _region_5(pi: Any, tau: Any) -> Any:
    """Eqs. 32 to 34."""
    residual = power_sum(coefficients.REGION_5_RESIDUAL, pi, tau)
    return _ideal_gas(coefficients.REGION_5_IDEAL, pi, tau) + residual


def _ideal_gas_2(temperature: Any, pressure: Any) -> Any:
    return _ideal_gas(coefficients.REGION_2_IDEAL, pressure / 1e6, 540 / temperature)


def _ideal_gas_5(temperature: Any, pressure: Any) -> Any:
    return _ideal_gas(coefficients.REGION_5_IDEAL, pressure / 1e6, 1000 / temperature)


# After p* and T*, or ρ* and T*, comes the ideal gas to which the fugacity refers.
REGION_1 = GibbsEquation(_region_1, 16.53e6, 1386.0, GAS_CONSTANT, _ideal_gas_2)
REGION_2 = GibbsEquation(_region_2, 1e6, 540.0, GAS_CONSTANT, _ideal_gas_2)
METASTABLE_VAPOUR = GibbsEquation(_metastable_vapour, 1e6, 540.0, GAS_CONSTANT, _ideal_gas_2)
REGION_3 = HelmholtzEquation(
    _region_3, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, GAS_CONSTANT, _ideal_gas_2
)
REGION_5 = GibbsEquation(_region_5, 1e6, 1000.0, GAS_CONSTANT, _ideal_gas_5)
