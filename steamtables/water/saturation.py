"""The saturation line of a Helmholtz equation, as expansions made from its phase equilibrium.

They are made on first use, from a thousand solved states, and are as exact as those: to about
1e-13 in density, and less towards the critical point, where rounding is magnified.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import isnan, nan
from typing import Any

import numpy as np

from steamtables.numerics import DOWN, Array
from steamtables.numerics.formula import Formula
from steamtables.numerics.jet import orders_up_to
from steamtables.numerics.piecewise import Piecewise, nodes
from steamtables.numerics.scalar import exp, log
from steamtables.water.helmholtz import HelmholtzEquation

_MOST_STEPS = 50
_WIDEST_INTERVAL = 8.0
"""In kelvin."""
_ILL_CONDITIONED = 1.0
"""In kelvin. So close to the critical point, extended precision is used where NumPy has it."""
_GROWTH = 1.45
"""Each interval is so much further from the critical point, where the line is singular."""


class SaturationLine:
    """From `coldest` to `top`, which is within rounding of the critical temperature."""

    def __init__(
        self,
        equation: HelmholtzEquation,
        rough_densities: Callable[[Any], tuple[Any, Any]],
        coldest: float,
    ) -> None:
        self.coldest, self.top = coldest, equation.critical_temperature * DOWN
        edges = [self.top]
        while edges[-1] > coldest:
            distance = equation.critical_temperature - edges[-1]
            edges.append(edges[-1] - min(distance * (_GROWTH - 1), _WIDEST_INTERVAL))
        temperature = nodes(np.array([coldest, *edges[-2::-1]]))
        guesses = rough_densities(temperature.ravel() / equation.critical_temperature)
        solved = _equilibrium(
            equation, temperature.ravel(), equation.critical_density * np.array(guesses)
        )
        near = temperature.ravel() > equation.critical_temperature - _ILL_CONDITIONED
        precise = (x.astype(np.longdouble) for x in (temperature.ravel()[near], solved[:2, near]))
        solved[:, near] = _equilibrium(equation, *precise)
        liquid, vapour, pressure = solved.reshape(3, *temperature.shape)
        self.top_pressure = float(pressure[-1, -1])
        self._liquid = Piecewise(temperature, liquid)
        self._log_vapour = Piecewise(temperature, np.log(vapour / equation.critical_density))
        self._log_pressure = Piecewise(temperature, np.log(pressure / self.top_pressure))
        self._temperature = Piecewise(np.log(pressure / self.top_pressure), temperature)
        self._critical_density = equation.critical_density

    def pressure(self, temperature: float) -> float:
        return self.top_pressure * exp(self._log_pressure(temperature))

    def temperature(self, pressure: float) -> float:
        if isnan(pressure) or pressure >= self.top_pressure:
            return nan if isnan(pressure) else self.top
        return min(self._temperature(log(pressure / self.top_pressure)), self.top)

    def density(self, temperature: float, liquid: bool) -> float:
        if liquid:
            return self._liquid(temperature)
        return self._critical_density * exp(self._log_vapour(temperature))


@cache
def _formula(equation: HelmholtzEquation) -> Formula:
    def terms(t: Any, rho: Any) -> tuple[Any, Any, Any]:
        """p, g and ∂p/∂ρ, each over RT."""
        d = equation.derivatives(t, rho, orders_up_to((2, 0))).derivative
        return rho * d(1), d(0) + d(1), 2 * d(1) + d(2)

    return Formula(terms)


def _equilibrium(equation: HelmholtzEquation, temperature: Array, density: Array) -> Array:
    """ρ', ρ'' and p by Newton's method for equal pressure and Gibbs energy."""
    formula, result = _formula(equation), np.full((3, temperature.size), np.nan)
    rows, noise = np.arange(temperature.size), 140 * np.finfo(temperature.dtype).eps
    for _ in range(_MOST_STEPS):
        pressure, gibbs, stiffness = formula.on_arrays(temperature[rows], density)
        volume, excess = 1 / density, pressure[1] - pressure[0]
        rise = (gibbs[1] - gibbs[0] - excess * volume[0]) / (volume[0] - volume[1])
        step = np.stack([rise + excess, rise]) / stiffness
        # Towards the critical point rounding is magnified, and so must the tolerance be.
        width = 1 - density[1] / density[0]
        done = (np.abs(step) <= density * (1e-9 + noise / (width * stiffness))).all(axis=0)
        density = density + step.clip(-0.2 * width * density, 0.2 * width * density)
        saturated = (pressure[1] + rise) * equation.gas_constant * temperature[rows]
        result[:, rows[done]] = np.stack([*density, saturated])[:, done]
        rows, density = rows[~done], density[:, ~done]
        if not rows.size:
            return result
    raise ArithmeticError(f"no phase equilibrium was found at {temperature[rows[0]]} K")
