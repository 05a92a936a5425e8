"""The kinds of term that Helmholtz equations share. δ and τ are Jets, which bring derivatives."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from steamtables.numerics.polynomial import power_sum

Rows: TypeAlias = Sequence[Any]


def ideal_gas(leading: Sequence[float], einstein: Rows, delta: Any, tau: Any) -> Any:
    """ln δ + n1 + n2 τ + n3 ln τ + Σ n ln(1 - exp(-γ τ)), from rows of (n, γ)."""
    n1, n2, n3 = leading
    vibrations = sum(n * np.log(1 - np.exp(-gamma * tau)) for n, gamma in einstein)
    return np.log(delta) + (n1 + n2 * tau + n3 * np.log(tau) + vibrations)


def analytic_terms(
    polynomial: Rows, exponential: Rows, gaussian: Rows, delta: Any, tau: Any
) -> Any:
    """Σ n δ^d τ^t, with the factors 1, exp(-δ^c) and exp(-α (δ - ε)² - β (τ - γ)²) in turn."""
    phi = power_sum(polynomial, delta, tau)
    for c in sorted({row[0] for row in exponential}):
        rows = [row[1:] for row in exponential if row[0] == c]
        phi += np.exp(-(delta**c)) * power_sum(rows, delta, tau)
    for d, t, alpha, beta, gamma, epsilon, n in gaussian:
        in_tau = n * tau**t * np.exp(-beta * (tau - gamma) ** 2)
        phi += delta**d * np.exp(-alpha * (delta - epsilon) ** 2) * in_tau
    return phi
