"""The Helmholtz energy of IAPWS-95. Its variables are Jets, which bring the derivatives."""

from typing import Any

import numpy as np

from steamtables.numerics import UP
from steamtables.numerics.jet import Jet
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.helmholtz_terms import analytic_terms, ideal_gas
from steamtables.water.iapws95 import GAS_CONSTANT, coefficients
from steamtables.water.ordinary_constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE


def ideal_part(delta: Any, tau: Any) -> Any:
    """φ° (Eq. 5)."""
    return ideal_gas(coefficients.IDEAL, coefficients.EINSTEIN, delta, tau)


def cold_part(tau: Any) -> Any:
    """What IAPWS G9-12 adds to φ° from 50 to 130 K. It is zero above, and NaN below."""
    e, value = CRITICAL_TEMPERATURE / 130, tau.value if isinstance(tau, Jet) else tau
    terms = -1 / (2 * tau) - 3 / e**2 * (tau + e) * (np.log(tau) - np.log(e)) - 9 / (2 * e)
    terms += 9 * tau / (2 * e**2) + tau**2 / (2 * e**3)
    factor = np.where(value > CRITICAL_TEMPERATURE / 50 * UP, np.nan, coefficients.COLD)
    return terms * np.where(value > e, factor, 0.0)


def residual_part(delta: Any, tau: Any) -> Any:
    """φr (Eq. 6)."""
    phi = analytic_terms(
        coefficients.POLYNOMIAL, coefficients.EXPONENTIAL, coefficients.GAUSSIAN, delta, tau
    )
    for a, b, A, B, C, D, beta, n in coefficients.NONANALYTIC:
        theta = (1 - tau) + A * (delta - 1).abs_power(1 / beta)
        # Δ vanishes at the critical point alone, where its derivatives would be 0/0.
        distance = theta**2 + B * (delta - 1).abs_power(2 * a) + 1e-100
        log_psi = -C * (delta - 1) ** 2 - D * (tau - 1) ** 2
        phi += n * delta * np.exp(b * np.log(distance) + log_psi)
    return phi


def _ideal_down_to_50_k(delta: Any, tau: Any) -> Any:
    return ideal_part(delta, tau) + cold_part(tau)


IAPWS95 = HelmholtzEquation.of_parts(
    _ideal_down_to_50_k, residual_part, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, GAS_CONSTANT
)
