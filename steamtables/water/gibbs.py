"""Properties from a Gibbs energy g(T, p).

With γ = g/(RT), π = p/p* and τ = T*/T, `gamma[i, j]` is π^i τ^j ∂^(i+j)γ/∂π^i ∂τ^j.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Order
from steamtables.numerics.lazy import lazy
from steamtables.water.state import Derivatives, Equation, Gradient, State


class GibbsDerivatives(Derivatives):
    def product(
        self,
        factor: Array | float,
        order: Order,
        less: Order | None = None,
        per: Array | None = None,
        out: Array | None = None,
    ) -> Array:
        """factor · (γ[order] - γ[less]) / per, where `factor` depends on T alone and `per` on p.

        Most properties have this form, and on a grid it costs no more than one derivative.
        """
        result = np.multiply(self[order] - self[less] if less else self[order], factor, out=out)
        return result if per is None else np.divide(result, per, out=result)


class GibbsState(State):
    def __init__(
        self,
        equation: Equation,
        temperature: Array,
        pressure: Array,
        gamma: GibbsDerivatives,
        into: Mapping[str, Array] | None = None,
    ) -> None:
        """A property may be computed straight into the array of its name in `into`."""
        self.equation = equation
        self.temperature = temperature
        self._pressure = pressure
        self.gamma = gamma
        self._into = (into or {}).get

    def natural_gradients(self) -> dict[str, Gradient]:
        expansion = self.specific_volume * self.expansion_coefficient
        return {
            "temperature": (1.0, 0.0),
            "pressure": (0.0, 1.0),
            "specific_volume": (expansion, -self.specific_volume * self.isothermal_compressibility),
            "entropy": (self.isobaric_heat_capacity / self.temperature, -expansion),
            "enthalpy": (self.isobaric_heat_capacity, self.isothermal_throttling_coefficient),
        }

    @lazy
    def pressure(self) -> Array:
        return self._pressure

    @lazy
    def compressibility_factor(self) -> Array:
        return self.gamma[1, 0]

    @lazy
    def specific_volume(self) -> Array:
        out = self._into("specific_volume")
        return self.gamma.product(self.rt, (1, 0), per=self.pressure, out=out)

    @lazy
    def density(self) -> Array:
        return np.divide(1.0, self.specific_volume, out=self._into("density"))

    @lazy
    def _flow_work(self) -> Array:
        return self.specific_volume * self.pressure

    @lazy
    def enthalpy(self) -> Array:
        return self.gamma.product(self.rt, (0, 1), out=self._into("enthalpy"))

    @lazy
    def internal_energy(self) -> Array:
        return np.subtract(self.enthalpy, self._flow_work, out=self._into("internal_energy"))

    @lazy
    def entropy(self) -> Array:
        out = self._into("entropy")
        return self.gamma.product(self.equation.gas_constant, (0, 1), less=(0, 0), out=out)

    @lazy
    def gibbs_energy(self) -> Array:
        return self.gamma.product(self.rt, (0, 0))

    @lazy
    def helmholtz_energy(self) -> Array:
        return self.gibbs_energy - self._flow_work

    @lazy
    def isobaric_heat_capacity(self) -> Array:
        out = self._into("isobaric_heat_capacity")
        return self.gamma.product(-self.equation.gas_constant, (0, 2), out=out)

    @lazy
    def _expansion(self) -> Array:
        """p √T (∂v/∂T) at constant pressure."""
        factor = self.equation.gas_constant * np.sqrt(self.temperature)
        return self.gamma.product(factor, (1, 0), less=(1, 1))

    @lazy
    def _compression(self) -> Array:
        """-p² (∂v/∂p) at constant temperature."""
        return self.gamma.product(-self.rt, (2, 0))

    @lazy
    def isochoric_heat_capacity(self) -> Array:
        excess = np.square(self._expansion)
        excess /= self._compression
        out = self._into("isochoric_heat_capacity", excess)
        return np.subtract(self.isobaric_heat_capacity, excess, out=out)

    @lazy
    def speed_of_sound(self) -> Array:
        ratio = self.isochoric_heat_capacity * self._compression
        np.sqrt(np.divide(self.isobaric_heat_capacity, ratio, out=ratio), out=ratio)
        return np.multiply(ratio, self._flow_work, out=self._into("speed_of_sound", ratio))

    @lazy
    def expansion_coefficient(self) -> Array:
        return self._expansion / (self._flow_work * np.sqrt(self.temperature))

    @lazy
    def isothermal_compressibility(self) -> Array:
        return self._compression / (self._flow_work * self.pressure)

    @lazy
    def isothermal_throttling_coefficient(self) -> Array:
        # The general form v (1 - T α) loses its digits as the pressure goes to zero.
        return self.gamma.product(self.rt, (1, 1), per=self.pressure)

    @lazy
    def density_curvature(self) -> Array:
        factor = self.equation.gas_constant / self.temperature
        volume_curvature = self.gamma.product(factor, (1, 2), per=self.pressure)
        return self.density * (2 * self.expansion_coefficient**2 - self.density * volume_curvature)
