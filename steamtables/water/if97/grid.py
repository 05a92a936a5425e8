"""The Gibbs regions on a grid, where each derivative is one small matrix product.

A sum Σ n π^I τ^J separates: its temperature powers fold into one row of coefficients per
temperature, and its pressure powers are taken once per pressure.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Order
from steamtables.numerics.polynomial import log_derivative
from steamtables.water.gibbs import GibbsDerivatives, GibbsState
from steamtables.water.if97.gibbs_regions import GibbsRegion


class RegionGrid:
    def __init__(self, region: GibbsRegion, temperature: Array, pressure: Array) -> None:
        self.region = region
        self.temperature = temperature
        self.pressure = pressure
        self._coefficients: dict[int, Array] = {}
        self._powers: dict[int, Array] = {}

    def coefficients(self, j: int) -> Array:
        """One row per temperature, differentiated `j` times."""
        if j not in self._coefficients:
            tau, base, per_tau = self.region.reduce_temperature(self.temperature)
            parts = [self.region.terms.fold(base, (0, j)) * per_tau**j]
            if ideal := self.region.ideal_terms:
                parts += [ideal.fold(tau, (0, j)), np.full((1, tau.size), float(j == 0))]
            self._coefficients[j] = np.ascontiguousarray(np.concatenate(parts).T)
        return self._coefficients[j]

    def powers(self, i: int) -> Array:
        """One column per pressure, differentiated `i` times. An ideal gas adds 1 and ln π."""
        if i not in self._powers:
            pi, base, per_pi = self.region.reduce_pressure(self.pressure)
            parts = [self.region.terms.basis(base, i) * (1.0 if per_pi is None else per_pi**i)]
            if self.region.ideal_terms:
                parts += [np.broadcast_to(a, (1, pi.size)) for a in (i == 0, log_derivative(pi, i))]
            self._powers[i] = np.concatenate(parts)
        return self._powers[i]

    def block(self, rows: slice, columns: slice, into: Mapping[str, Array] | None) -> GibbsState:
        gamma = _BlockDerivatives(self, rows, columns)
        temperature, pressure = self.temperature[rows, None], self.pressure[None, columns]
        return GibbsState(self.region, temperature, pressure, gamma, into)


class _BlockDerivatives(GibbsDerivatives):
    def __init__(self, grid: RegionGrid, rows: slice, columns: slice) -> None:
        def compute(orders: Sequence[Order]) -> list[Array]:
            return [grid.coefficients(j)[rows] @ grid.powers(i)[:, columns] for i, j in orders]

        super().__init__(compute)
        self.grid, self.rows, self.columns = grid, rows, columns

    def product(
        self,
        factor: Array | float,
        order: Order,
        less: Order | None = None,
        per: Array | None = None,
        out: Array | None = None,
    ) -> Array:
        coefficients = self.grid.coefficients(order[1])[self.rows]
        if less:
            assert less[0] == order[0], "the two derivatives must share their pressure powers"
            coefficients = coefficients - self.grid.coefficients(less[1])[self.rows]
        powers = self.grid.powers(order[0])[:, self.columns]
        return np.matmul(coefficients * factor, powers if per is None else powers / per, out=out)
