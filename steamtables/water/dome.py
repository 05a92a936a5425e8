"""The two-phase region of a Helmholtz equation, from the equilibrium of its phases."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.lazy import lazy
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water import auxiliary
from steamtables.water.helmholtz import HelmholtzEquation

_NODES = 200
_MOST_STEPS = 50
_MARCHING_STEPS = 48
_GREATEST_DENSITY = 1400.0


class Coexistence(NamedTuple):
    liquid: Array
    vapour: Array
    pressure: Array
    log_slope: Array
    """d ln p/dT, by Clapeyron's equation."""


class Dome:
    """Exact saturation, and a coarse table of it that supplies first guesses and brackets."""

    def __init__(self, equation: HelmholtzEquation, lowest_temperature: float) -> None:
        self.equation = equation
        self.top = equation.critical_temperature * (1 - ROUNDING)
        """From here on, the two phases are one."""
        ends = self._distance(np.array([self.top, lowest_temperature]))
        self._nodes = ends[0] + (ends[1] - ends[0]) * np.linspace(0, 1, _NODES) ** 1.5
        self._temperatures = equation.critical_temperature * (1 - self._nodes**3)

    def _distance(self, temperature: Array) -> Array:
        """From the critical point, on a scale on which the densities are nearly straight."""
        return np.cbrt(1 - temperature / self.equation.critical_temperature)

    def _interpolate(self, temperature: Array, densities: Array) -> Array:
        return np.exp(np.interp(self._distance(temperature), self._nodes, np.log(densities)))

    @lazy
    def _table(self) -> Coexistence:
        reduced = auxiliary.saturated_densities(
            self._temperatures / self.equation.critical_temperature
        )
        return self._solve(
            self._temperatures, *(self.equation.critical_density * d for d in reduced)
        )

    def _solve(self, temperature: Array, liquid: Array, vapour: Array) -> Coexistence:
        """Newton's method for equal pressure and Gibbs energy. NaN unless it converges."""
        result = np.full((4, temperature.size), np.nan)
        rows = np.flatnonzero(~np.isnan(temperature))
        density = np.stack([liquid, vapour])[:, rows]
        for _ in range(_MOST_STEPS):
            if not rows.size:
                break
            t, orders = temperature[rows], [(0, 0), (1, 0), (2, 0), (0, 1)]
            phi, z, curvature, energy = (
                d.reshape(2, -1)
                for d in self.equation.derivatives(np.tile(t, 2), density.ravel(), orders)
            )
            stiffness, volume, pressure, gibbs = (
                2 * z + curvature,
                1 / density,
                density * z,
                phi + z,
            )
            excess = pressure[1] - pressure[0]
            rise = (gibbs[1] - gibbs[0] - excess * volume[0]) / (volume[0] - volume[1])
            step = np.stack([rise + excess, rise]) / stiffness
            # Towards the critical point rounding is magnified, and so must the tolerance be.
            width = 1 - density[1] / density[0]
            done = (np.abs(step) <= density * (1e-9 + 3e-14 / (width * stiffness))).all(axis=0)
            density = density + step.clip(-0.2 * width * density, 0.2 * width * density)

            entropy = energy - phi
            saturated = (pressure[1] + rise) * t
            slope = (entropy[1] - entropy[0]) / ((volume[1] - volume[0]) * saturated)
            found = np.stack([*density, saturated * self.equation.gas_constant, slope])
            result[:, rows[done]] = found[:, done]
            rows, density = rows[~done], density[:, ~done]
        return Coexistence(*result)

    def at(self, temperature: Array) -> Coexistence:
        """The saturated states at temperatures below `top`."""
        table = self._table
        guesses = (self._interpolate(temperature, d) for d in (table.liquid, table.vapour))
        return self._solve(temperature, *guesses)

    def rough_pressure(self, temperature: Array) -> Array:
        """Within 0.01 %."""
        return np.exp(
            np.interp(1 / temperature, 1 / self._temperatures, np.log(self._table.pressure))
        )

    def temperature(self, pressure: Array) -> Array:
        """The saturation temperature, or `top` for a pressure beyond it."""

        def residual(temperature: Array, rows: Rows) -> tuple[Array, Array]:
            line = self.at(temperature)
            return np.log(line.pressure / below[rows]), line.log_slope

        below = np.minimum(pressure, self._table.pressure[0])
        guess = 1 / np.interp(-np.log(below), -np.log(self._table.pressure), 1 / self._temperatures)
        found = find_roots(residual, self._temperatures[-1], self.top, guess).clip(max=self.top)
        # The search may end a rounding error short of the top, where there are still two phases.
        return np.where(pressure >= self._table.pressure[0], self.top, found)

    @lazy
    def _spinodals(self) -> tuple[Array, Array]:
        """Where each branch first turns unstable. Further in, an equation may have false loops."""
        isotherm = self.equation.isotherms(np.tile(self._temperatures, 2))
        stable = np.concatenate([self._table.liquid, self._table.vapour])
        factor = (self.equation.critical_density / stable) ** (1 / _MARCHING_STEPS)
        marching = np.ones(stable.size, dtype=bool)
        for _ in range(_MARCHING_STEPS):
            marching &= isotherm(stable * factor, slice(None))[1] > 0
            stable = np.where(marching, stable * factor, stable)
        # One step past the last stable density, so that the whole branch is inside.
        return (stable * factor)[:_NODES], (stable * factor)[_NODES:]

    def bracket(
        self, temperature: Array, pressure: Array, liquid: bool
    ) -> tuple[Array, Array, Array]:
        ideal = pressure / (self.equation.gas_constant * temperature)
        low, high = np.minimum(ideal, 100.0) / 4, np.full(ideal.shape, _GREATEST_DENSITY)
        # Van der Waals's covolume keeps the guess for a dense gas in bounds.
        guess = ideal / (1 + ideal / 1100)
        if (cold := np.flatnonzero(temperature < self.top)).size:
            end = self._interpolate(temperature[cold], self._spinodals[not liquid])
            (low if liquid else high)[cold] = end
            if liquid:
                guess[cold] = self._interpolate(temperature[cold], self._table.liquid)
        return low, high, guess
