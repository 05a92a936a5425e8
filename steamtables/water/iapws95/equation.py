"""The Helmholtz energy of IAPWS-95. Its variables are Jets, which bring the derivatives."""

from typing import Any

import numpy as np

from steamtables.numerics import UP
from steamtables.numerics.jet import Jet
from steamtables.numerics.polynomial import power_sum
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.iapws95 import GAS_CONSTANT, coefficients


def ideal_part(delta: Any, tau: Any) -> Any:
    """φ° (Eq. 5)."""
    n1, n2, n3 = coefficients.IDEAL
    einstein = sum(n * np.log(1 - np.exp(-gamma * tau)) for n, gamma in coefficients.EINSTEIN)
    return np.log(delta) + (n1 + n2 * tau + n3 * np.log(tau) + einstein)


def cold_part(tau: Any) -> Any:
    """What IAPWS G9-12 adds to φ° from 50 to 130 K. It is zero above, and NaN below."""
    e, value = CRITICAL_TEMPERATURE / 130, tau.value if isinstance(tau, Jet) else tau
    terms = -1 / (2 * tau) - 3 / e**2 * (tau + e) * (np.log(tau) - np.log(e)) - 9 / (2 * e)
    terms += 9 * tau / (2 * e**2) + tau**2 / (2 * e**3)
    factor = np.where(value > CRITICAL_TEMPERATURE / 50 * UP, np.nan, coefficients.COLD)
    return terms * np.where(value > e, factor, 0.0)


def residual_part(delta: Any, tau: Any) -> Any:
    """φr (Eq. 6). `power_sum(rows, δ, τ)` is Σ n δ^d τ^t."""
    phi = power_sum(coefficients.POLYNOMIAL, delta, tau)
    for c in sorted({row[0] for row in coefficients.EXPONENTIAL}):
        rows = [row[1:] for row in coefficients.EXPONENTIAL if row[0] == c]
        phi += np.exp(-(delta**c)) * power_sum(rows, delta, tau)
    beta: float
    for d, t, alpha, beta, gamma, epsilon, n in coefficients.GAUSSIAN:
        in_tau = n * tau**t * np.exp(-beta * (tau - gamma) ** 2)
        phi += delta**d * np.exp(-alpha * (delta - epsilon) ** 2) * in_tau
    for a, b, A, B, C, D, beta, n in coefficients.NONANALYTIC:
        theta = (1 - tau) + A * (delta - 1).abs_power(1 / beta)
        # Δ vanishes at the critical point alone, where its derivatives would be 0/0.
        distance = theta**2 + B * (delta - 1).abs_power(2 * a) + 1e-100
        log_psi = -C * (delta - 1) ** 2 - D * (tau - 1) ** 2
        phi += n * delta * np.exp(b * np.log(distance) + log_psi)
    return phi


def _phi(delta: Any, tau: Any) -> Any:
    """Eq. 4."""
    return ideal_part(delta, tau) + cold_part(tau) + residual_part(delta, tau)


def _ideal_gibbs_energy(temperature: Any, pressure: Any) -> Any:
    delta = pressure / (GAS_CONSTANT * CRITICAL_DENSITY * temperature)
    tau = CRITICAL_TEMPERATURE / temperature
    return 1 + ideal_part(delta, tau) + cold_part(tau)


IAPWS95 = HelmholtzEquation(
    _phi, CRITICAL_DENSITY, CRITICAL_TEMPERATURE, GAS_CONSTANT, _ideal_gibbs_energy
)
