"""The Helmholtz energy of IAPWS-95 and its derivatives.

The 54 analytic terms of the residual part fall into seven groups, each a polynomial in δ times one
exponential of δ. At a given temperature their τ factors fold into the polynomials' coefficients,
so that the search for a density works on a function of δ alone.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from steamtables.numerics import Array, once_per_run
from steamtables.numerics.jet import Jet, Order, falling, orders_up_to
from steamtables.numerics.polynomial import Monomials, log_derivative
from steamtables.numerics.roots import Rows
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.helmholtz import HelmholtzEquation, Isotherms
from steamtables.water.iapws95 import GAS_CONSTANT, coefficients

_TERMS = [(0, *row) for row in coefficients.POLYNOMIAL] + list(coefficients.EXPONENTIAL)
_BELL = -1
"""In place of c, for the group of the three Gaussian terms, which share d, α and ε."""
_BELL_D, _BELL_ALPHA, _BELL_EPSILON = (int(coefficients.GAUSSIAN[0][k]) for k in (0, 2, 5))

_FOLDED = [*sorted({(c, d) for c, d, _, _ in _TERMS}), (_BELL, _BELL_D)]
_GROUPS = {c: [k for k, (other, _) in enumerate(_FOLDED) if other == c] for c in dict(_FOLDED)}
_D = np.array([d for _, d in _FOLDED])
_MOMENTS = _D.astype(float) ** np.arange(4)[:, None]
_T = sorted({t for _, _, t, _ in _TERMS})

_NEGLIGIBLE = 50.0
"""Where δψ is below exp(-50), the non-analytic terms are lost in rounding."""


@cache
def _tau_powers() -> Monomials:
    """Every exponent t is whole, or a number of eighths."""
    return Monomials((0, int(t)) if t == int(t) else (int(8 * t), 0) for t in _T)


@cache
def _fold_weights(j: int) -> Array:
    weights = np.zeros((len(_FOLDED), len(_T)))
    for c, d, t, n in _TERMS:
        weights[_FOLDED.index((c, d)), _T.index(t)] += n * falling(t, j)
    return weights


@once_per_run
def _fold(tau: Array, j: int) -> Array:
    """The coefficient of each (c, d) of `_FOLDED`, differentiated `j` times by τ."""
    folded = _tau_powers().combine(_fold_weights(j), np.sqrt(np.sqrt(np.sqrt(tau))), tau)
    for _, t, _, beta, gamma, _, n in coefficients.GAUSSIAN:
        term = n * tau**t * np.exp(-beta * (tau - gamma) ** 2)
        if j:
            rate = t - 2 * beta * tau * (tau - gamma)
            term *= rate if j == 1 else rate * rate - t - 2 * beta * tau * tau
        folded[-1] += term
    return folded


class _DensityFactors:
    """The powers and exponentials of δ, which serve every derivative by τ."""

    def __init__(self, delta: Array, degree: int) -> None:
        self.powers = np.empty((_D.max() + 1, delta.size))
        self.powers[0] = 1
        for k in range(1, len(self.powers)):
            np.multiply(self.powers[k - 1], delta, out=self.powers[k])
        # For each exponential E: E itself, then (δ d/dδ)^m E over E for m = 1 to `degree`.
        self.exponentials = {}
        for c in list(_GROUPS)[1:]:
            if c == _BELL:
                value = np.exp(-_BELL_ALPHA * (delta - _BELL_EPSILON) ** 2)
                logs = [
                    2 * _BELL_ALPHA * delta * (_BELL_EPSILON - 2**m * delta) for m in range(degree)
                ]
            else:
                value = np.exp(-self.powers[c])
                logs = [-(c ** (m + 1)) * self.powers[c] for m in range(degree)]
            rates = logs[:1]
            if degree > 1:
                rates.append(logs[0] * logs[0] + logs[1])
            if degree > 2:
                rates.append(logs[0] * (rates[1] + 2 * logs[1]) + logs[2])
            self.exponentials[c] = value, rates

    def sums(self, folded: Array, degree: int) -> list[Array]:
        """The reduced derivatives by δ of the analytic terms, from order 0 to `degree`."""
        terms = np.empty_like(folded)
        for k, d in enumerate(_D):
            np.multiply(folded[k], self.powers[d], out=terms[k])
        total = np.zeros((degree + 1, folded.shape[1]))
        for c, rows in _GROUPS.items():
            part = slice(rows[0], rows[-1] + 1)
            group = _MOMENTS[: degree + 1, part] @ terms[part]
            if c:
                value, rates = self.exponentials[c]
                # Leibniz's rule for (δ d/dδ)^m of the product, from the highest order down.
                for m in range(degree, 0, -1):
                    for k in range(1, m + 1):
                        product = rates[k - 1] * group[m - k]
                        group[m] += product if k == m else m * product
                group *= value
            total += group
        if degree > 2:
            total[3] += 2 * total[1] - 3 * total[2]
        if degree > 1:
            total[2] -= total[1]
        return list(total)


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
    factors = _DensityFactors(delta, max(i for i, _ in orders))
    phi: dict[Order, Array] = {}
    for j in {j for _, j in orders}:
        sums = factors.sums(_fold(tau, j), max(i for i, k in orders if k == j))
        phi |= {(i, j): sums[i] for i, k in orders if k == j}
    _add_nonanalytic(phi, delta, tau)
    return phi


@once_per_run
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
        folded = _fold(tau, 0)

        def isotherm(density: Array, rows: Rows) -> tuple[Array, Array]:
            delta = density / CRITICAL_DENSITY
            chosen = folded if isinstance(rows, slice) else folded.take(rows, axis=1)
            _, first, second = _DensityFactors(delta, 2).sums(chosen, 2)
            _add_nonanalytic({(1, 0): first, (2, 0): second}, delta, tau[rows])
            return density * (1 + first), 1 + 2 * first + second

        return isotherm

    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        delta = pressure / (GAS_CONSTANT * CRITICAL_DENSITY * temperature)
        return np.asarray(1 + ideal_part(delta, CRITICAL_TEMPERATURE / temperature, [(0, 0)])[0, 0])


IAPWS95 = Iapws95()
