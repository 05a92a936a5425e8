"""Sublimation and melting: where ice and the fluid have one Gibbs energy at one T and p.

Newton's method starts from the published curves, which are within a millikelvin of the result.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from steamtables.numerics import Array, within
from steamtables.numerics.formula import Formula
from steamtables.numerics.roots import find_roots
from steamtables.water.gibbs import GibbsEquation
from steamtables.water.helmholtz import HelmholtzEquation
from steamtables.water.melting import Curve
from steamtables.water.model import Model, Phase

_STEPS = 6
"""Five bring the liquid at 208 MPa to rounding, from the density that it has at one atmosphere."""


@dataclass(frozen=True)
class IceLine:
    name: str
    phase: Phase
    """What the ice is in equilibrium with."""

    @property
    def differences(self) -> dict[str, str]:
        """The names of the fluid's value less that of the ice, and of what they are differences."""
        return {f"{name}_of_{self.name}": name for name in ("enthalpy", "entropy")}

    def curve(self, model: Model) -> Curve:
        lines = model.fluid.ice
        return lines.ordinary if self.phase == "liquid" else lines.sublimation

    @cache  # noqa: B019 (there are two lines, which live as long as the module)
    def limits(self, model: Model) -> dict[str, tuple[float, float]]:
        """Both take in the triple point as measured and as the equations have it, 2 mPa lower."""
        temperatures = self.curve(model).temperatures
        ends = [*self._solve(model, "temperature", np.array(temperatures, float))[1]]
        ends.append(model.fluid.triple_pressure)
        if self.phase == "liquid":
            ends.append(model.fluid.ice.ordinary_ice_ends)
        return {"temperature": temperatures, "pressure": (min(ends), max(ends))}

    def states(self, model: Model, name: str, values: Array) -> tuple[Array, Array, Array]:
        """T, p and the fluid's density at temperatures or pressures. NaN beyond the ends."""
        low, high = self.limits(model)[name]
        inside = within(values, low, high)
        found = np.full((3, *values.shape), np.nan)
        found[:, inside] = self._solve(model, name, values[inside].clip(low, high))
        return found[0], found[1], found[2]

    def _solve(self, model: Model, name: str, values: Array) -> tuple[Array, Array, Array]:
        curve, equation = self.curve(model), model.equation
        if name == "temperature":
            t, p = values, curve.pressure(values)
        else:
            t, p = _temperature_on(curve, values, rising=self.phase == "vapour"), values
        if self.phase == "liquid":
            reduced = model.fluid.triple_temperature / equation.critical_temperature
            rough = equation.critical_density * model.fluid.saturated_densities(reduced)[0]
            density = np.full(t.shape, rough)
        else:
            density = p / (equation.gas_constant * t)
        assert model.fluid.solid
        step = _newton(equation, model.fluid.solid.equation, name)
        for _ in range(_STEPS):
            t, p, density = step.on_arrays(t, p, density)
        return t, p, density


SUBLIMATION, MELTING = IceLine("sublimation", "vapour"), IceLine("melting", "liquid")
LINES = {line.name: line for line in (SUBLIMATION, MELTING)}


def _temperature_on(curve: Curve, pressure: Array, rising: bool) -> Array:
    def excess(temperature: Array, rows: Any) -> tuple[Array, Array]:
        value, slope = curve.with_slope(temperature)
        if rising:
            return np.log(value / pressure[rows]), slope / value
        return pressure[rows] - value, -slope

    low, high = curve.temperatures
    return find_roots(excess, low - 0.1, high + 0.1, np.full(pressure.shape, 260.0))


@cache
def _newton(equation: HelmholtzEquation, solid: GibbsEquation, given: str) -> Formula:
    """One step towards equal pressure and Gibbs energy, in which `given` is held."""

    def step(t: Any, p: Any, density: Any) -> tuple[Any, Any, Any]:
        fluid, ice = equation.state(t, density), solid.state(t, p)
        p_t, p_rho = fluid.pressure_slopes
        short = p - fluid.pressure
        excess = fluid.gibbs_energy + short * fluid.specific_volume - ice.gibbs_energy
        if given == "temperature":
            dt, dp = 0.0, -excess / (fluid.specific_volume - ice.specific_volume)
        else:
            dt, dp = excess / (fluid.entropy - ice.entropy), 0.0
        return t + dt, p + dp, density + (short + dp - p_t * dt) / p_rho

    return Formula(step)
