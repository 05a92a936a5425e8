"""The Helmholtz energy of heavy water, per kilogram, and its rough saturated densities."""

from typing import Any

import numpy as np

from steamtables.water.heavy import coefficients
from steamtables.water.heavy.coefficients import (
    CRITICAL_DENSITY,
    CRITICAL_TEMPERATURE,
    GAS_CONSTANT,
)
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.helmholtz_terms import analytic_terms, ideal_gas


def ideal_part(delta: Any, tau: Any) -> Any:
    einstein = [(n, theta / CRITICAL_TEMPERATURE) for n, theta in coefficients.EINSTEIN]
    return ideal_gas(coefficients.IDEAL, einstein, delta, tau)


def residual_part(delta: Any, tau: Any) -> Any:
    return analytic_terms(
        coefficients.POLYNOMIAL, coefficients.EXPONENTIAL, coefficients.GAUSSIAN, delta, tau
    )


def saturated_densities(reduced_temperature: Any) -> tuple[Any, Any]:
    """ρ'/ρc and ρ''/ρc at T/Tc, within 0.05 % of the phase equilibrium up to 643 K."""
    y = 1 - reduced_temperature
    liquid = 1 + sum(b * y**k for k, b in coefficients.LIQUID)
    vapour = np.exp(sum(c * y**k for k, c in coefficients.VAPOUR))
    # In the last millikelvins these two lie so far off centre that the phase equilibrium is lost.
    return liquid, np.where(y < 1e-5, 2 - liquid, vapour)


IAPWS17 = HelmholtzEquation.of_parts(
    ideal_part, residual_part, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, GAS_CONSTANT
)
