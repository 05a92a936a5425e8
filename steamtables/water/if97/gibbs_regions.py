"""Regions 1, 2 and 5 of IF97 and its metastable vapour: Gibbs energies of one form.

    γ = [ln π + Σ n τ^J] + Σ n (π0 ± π)^I (τ - τ0)^J

Region 1 lacks the part in brackets, which is the ideal gas.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Order
from steamtables.numerics.polynomial import Polynomial, log_derivative
from steamtables.water.gibbs import GibbsDerivatives, GibbsState
from steamtables.water.if97 import GAS_CONSTANT, coefficients
from steamtables.water.state import SECOND_ORDER, State


@dataclass(frozen=True)
class GibbsRegion:
    reducing_pressure: float
    reducing_temperature: float
    terms: Polynomial
    ideal_terms: Polynomial | None = None
    tau_shift: float = 0.0
    pi_shift: float | None = None
    """Where given, the terms are in powers of (pi_shift - π)."""
    ideal_gas: GibbsRegion | None = None
    """The region whose ideal gas the fugacity refers to, if not this one's."""
    gas_constant: float = GAS_CONSTANT

    def reduce_pressure(self, pressure: Array) -> tuple[Array, Array, Array | None]:
        """π, the base of its powers, and the factor that each derivative by π brings."""
        pi = pressure / self.reducing_pressure
        if self.pi_shift is None:
            return pi, pi, None
        base = self.pi_shift - pi
        return pi, base, -pi / base

    def reduce_temperature(self, temperature: Array) -> tuple[Array, Array, Array]:
        tau = self.reducing_temperature / temperature
        base = tau - self.tau_shift
        return tau, base, tau / base

    def derivatives(
        self, temperature: Array, pressure: Array, orders: Sequence[Order]
    ) -> Sequence[Array]:
        """The reduced derivatives of γ at scattered states."""
        pi, x, per_pi = self.reduce_pressure(pressure)
        tau, y, per_tau = self.reduce_temperature(temperature)
        gamma = list(self.terms.derivatives(x, y, orders))
        for (i, j), row in zip(orders, gamma, strict=True):
            for factor in [per_pi] * i + [per_tau] * j:
                if factor is not None:
                    row *= factor
        if self.ideal_terms:
            thermal = [order for order in orders if order[0] == 0]
            ideal = iter(self.ideal_terms.derivatives(tau, tau, thermal) if thermal else ())
            for (i, j), row in zip(orders, gamma, strict=True):
                if i == 0:
                    row += next(ideal)
                if j == 0:
                    row += log_derivative(pi, i)
        return gamma

    def state(self, temperature: Array, pressure: Array, density: Array | None = None) -> State:
        gamma = GibbsDerivatives(partial(self.derivatives, temperature, pressure), SECOND_ORDER)
        return GibbsState(self, temperature, pressure, gamma)

    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        gas = self.ideal_gas or self
        assert gas.ideal_terms is not None
        tau = gas.reducing_temperature / temperature.ravel()
        thermal = gas.ideal_terms(tau, tau).reshape(temperature.shape)
        return thermal + np.log(pressure / gas.reducing_pressure)


def _in_tau(rows: Iterable[tuple[int, float]]) -> Polynomial:
    return Polynomial((0, j, n) for j, n in rows)


REGION_2 = GibbsRegion(  # Eqs. 15 to 17
    1e6,
    540.0,
    Polynomial(coefficients.REGION_2_RESIDUAL),
    _in_tau(coefficients.REGION_2_IDEAL),
    tau_shift=0.5,
)
REGION_1 = GibbsRegion(  # Eq. 7
    16.53e6,
    1386.0,
    Polynomial(coefficients.REGION_1),
    tau_shift=1.222,
    pi_shift=7.1,
    ideal_gas=REGION_2,
)
METASTABLE_VAPOUR = GibbsRegion(  # Eqs. 18 and 19
    1e6,
    540.0,
    Polynomial(coefficients.METASTABLE_RESIDUAL),
    _in_tau(coefficients.METASTABLE_IDEAL),
    tau_shift=0.5,
    ideal_gas=REGION_2,
)
REGION_5 = GibbsRegion(  # Eqs. 32 to 34
    1e6,
    1000.0,
    Polynomial(coefficients.REGION_5_RESIDUAL),
    _in_tau(coefficients.REGION_5_IDEAL),
)
