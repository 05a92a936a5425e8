"""Region 3 of IF97, around the critical point: φ = n1 ln δ + Σ n δ^I τ^J (Eq. 28)."""

from collections.abc import Sequence

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.jet import Order
from steamtables.numerics.lazy import lazy
from steamtables.numerics.polynomial import Polynomial, horner, log_derivative
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_TEMPERATURE
from steamtables.water.helmholtz import HelmholtzEquation, Isotherms
from steamtables.water.if97 import GAS_CONSTANT, borders, coefficients
from steamtables.water.if97.gibbs_regions import REGION_2

_TERMS = Polynomial(coefficients.REGION_3)

# The region spans 113 to 763 kg/m³. Its isotherms turn over not far beyond.
_LEAST_DENSITY, _GREATEST_DENSITY = 90.0, 780.0
_GUESS_NODES = 96


class Region3(HelmholtzEquation):
    gas_constant = GAS_CONSTANT
    critical_temperature = CRITICAL_TEMPERATURE
    critical_density = CRITICAL_DENSITY

    def derivatives(
        self, temperature: Array, density: Array, orders: Sequence[Order]
    ) -> Sequence[Array]:
        delta = density / CRITICAL_DENSITY
        phi = list(_TERMS.derivatives(delta, CRITICAL_TEMPERATURE / temperature, orders))
        for (i, j), row in zip(orders, phi, strict=True):
            if j == 0:
                row += coefficients.REGION_3_LOGARITHM * log_derivative(delta, i)
        return phi

    def isotherms(self, temperature: Array) -> Isotherms:
        folded = _TERMS.fold(CRITICAL_TEMPERATURE / temperature, (1, 0))
        folded[0] = coefficients.REGION_3_LOGARITHM

        def isotherm(density: Array, rows: Rows) -> tuple[Array, Array]:
            delta = density / CRITICAL_DENSITY
            chosen = folded if isinstance(rows, slice) else folded.take(rows, axis=1)
            z, slope = horner(chosen, delta)
            return density * z, z + delta * slope

        return isotherm

    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        return REGION_2.ideal_gibbs_energy(temperature, pressure)

    def bracket(
        self, temperature: Array, pressure: Array, liquid: bool
    ) -> tuple[Array, Array, Array]:
        # Below the critical temperature the critical density is always unstable.
        two_sided = temperature < CRITICAL_TEMPERATURE * (1 - ROUNDING)
        low = np.where(two_sided & liquid, CRITICAL_DENSITY, _LEAST_DENSITY)
        high = np.where(two_sided & (not liquid), CRITICAL_DENSITY, _GREATEST_DENSITY)
        return low, high, self._guess(temperature, pressure)

    def _guess(self, temperature: Array, pressure: Array) -> Array:
        """Bilinear interpolation in a table, which halves the Newton steps."""
        temperatures, pressures, table = self._table
        corner, weights = 0, []
        for nodes, values in ((temperatures, temperature), (pressures, pressure)):
            position = np.clip((values - nodes[0]) / (nodes[1] - nodes[0]), 0, _GUESS_NODES - 1.001)
            cell = position.astype(np.intp)
            corner = corner * _GUESS_NODES + cell
            weights.append(position - cell)
        near, right, below, far = (
            table.take(corner + offset, mode="clip")
            for offset in (0, 1, _GUESS_NODES, _GUESS_NODES + 1)
        )
        near += (right - near) * weights[1]
        below += (far - below) * weights[1]
        return near + (below - near) * weights[0]

    @lazy
    def _table(self) -> tuple[Array, Array, Array]:
        temperatures = np.linspace(borders.REGION_1_END, 863.15, _GUESS_NODES)
        pressures = np.linspace(16.5e6, borders.HIGHEST_PRESSURE, _GUESS_NODES)
        t, p = (a.ravel() for a in np.meshgrid(temperatures, pressures, indexing="ij"))
        isotherm, target = self.isotherms(t), p / (GAS_CONSTANT * t)

        def residual(density: Array, rows: Rows) -> tuple[Array, Array]:
            value, slope = isotherm(density, rows)
            return value - target[rows], slope

        start = np.where(
            p > borders.saturation_pressure(t.clip(max=CRITICAL_TEMPERATURE)), 600, 150
        )
        start = np.where(t > 700, 300.0, start)
        table = find_roots(residual, _LEAST_DENSITY, _GREATEST_DENSITY, start, rtol=1e-2)
        return temperatures, pressures, np.nan_to_num(table, nan=_LEAST_DENSITY)


REGION_3 = Region3()
