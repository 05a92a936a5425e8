"""The Helmholtz energy of IAPWS-95 and its derivatives."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Jet, Order, orders_up_to
from steamtables.numerics.polynomial import log_derivative
from steamtables.numerics.roots import Rows
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.helmholtz import HelmholtzEquation, Isotherms
from steamtables.water.iapws95 import GAS_CONSTANT, coefficients
from steamtables.water.iapws95.analytic import AnalyticTerms

_NEGLIGIBLE = 50.0
"""Where δψ is below exp(-50), the non-analytic terms are lost in rounding."""


def _add_nonanalytic(phi: dict[Order, Array], delta: Array, tau: Array) -> None:
    _, _, _, _, least_c, least_d, _, _ = coefficients.NONANALYTIC[0]
    decay = least_c * (delta - 1) ** 2 + least_d * (tau - 1) ** 2
    near = np.flatnonzero(decay - np.log(delta) < _NEGLIGIBLE)
    if not near.size:
        return
    orders = orders_up_to(*phi)
    d, t = Jet.variable(delta[near], 0, orders), Jet.variable(tau[near], 1, orders)
    a, _, big_a, big_b, _, _, beta, _ = coefficients.NONANALYTIC[0]  # alike in both terms
    theta = 1 - t + big_a * (d - 1).abs_power(1 / beta)
    # The distance vanishes at the critical point alone, where its derivatives would be 0/0.
    log_distance = (theta**2 + big_b * (d - 1).abs_power(2 * a) + 1e-100).log()
    d_square, t_square = (d - 1) ** 2, (t - 1) ** 2
    total = d * sum(
        n * (b * log_distance - c * d_square - big_d * t_square).exp()
        for _, b, _, _, c, big_d, _, n in coefficients.NONANALYTIC
    )
    for (i, j), values in phi.items():
        values[near] += total.derivative(i, j) * d.value**i * t.value**j


def residual_part(delta: Array, tau: Array, orders: Sequence[Order]) -> dict[Order, Array]:
    """The reduced derivatives of φr (Eq. 6)."""
    phi = dict(zip(orders, AnalyticTerms(tau, orders)(delta), strict=True))
    _add_nonanalytic(phi, delta, tau)
    return phi


def _thermal_part(tau: Array) -> Array:
    """φ° without ln δ, and its first two reduced derivatives."""
    n1, n2, n3 = coefficients.IDEAL
    n, gamma = np.array(coefficients.EINSTEIN).T
    x = gamma[:, None] * tau
    decay = np.exp(-x)
    rest = 1 - decay
    share = x * decay / rest
    value = n1 + n2 * tau + n3 * np.log(tau) + n @ np.log(rest)
    return np.stack([value, n2 * tau + n3 + n @ share, -n3 - n @ (share * x / rest)])


def ideal_part(delta: Array, tau: Array, orders: Sequence[Order]) -> dict[Order, Array | float]:
    """The reduced derivatives of φ° (Eq. 5)."""
    phi: dict[Order, Array | float] = {
        (i, j): 0.0 if j else log_derivative(delta, i) for i, j in orders
    }
    if all(i for i, _ in orders):
        return phi
    thermal = dict(zip([(0, 0), (0, 1), (0, 2)], _thermal_part(tau), strict=True))
    return {order: value + thermal.get(order, 0.0) for order, value in phi.items()}


class Iapws95(HelmholtzEquation):
    gas_constant = GAS_CONSTANT
    critical_temperature = CRITICAL_TEMPERATURE
    critical_density = CRITICAL_DENSITY

    def derivatives(
        self, temperature: Array, density: Array, orders: Sequence[Order]
    ) -> Sequence[Array]:
        reduced = density / CRITICAL_DENSITY, CRITICAL_TEMPERATURE / temperature
        ideal, residual = ideal_part(*reduced, orders), residual_part(*reduced, orders)
        return [residual[order] + ideal[order] for order in orders]

    def isotherms(self, temperature: Array) -> Isotherms:
        tau = CRITICAL_TEMPERATURE / temperature
        analytic = AnalyticTerms(tau, [(1, 0), (2, 0)])

        def isotherm(density: Array, rows: Rows) -> tuple[Array, Array]:
            delta = density / CRITICAL_DENSITY
            first, second = analytic(delta, rows)
            _add_nonanalytic({(1, 0): first, (2, 0): second}, delta, tau[rows])
            return density * (1 + first), 1 + 2 * first + second

        return isotherm

    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        delta = pressure / (GAS_CONSTANT * CRITICAL_DENSITY * temperature)
        return np.asarray(1 + ideal_part(delta, CRITICAL_TEMPERATURE / temperature, [(0, 0)])[0, 0])


IAPWS95 = Iapws95()
