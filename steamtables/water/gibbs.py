"""Properties from a Gibbs energy g(T, p).

With γ = g/(RT), π = p/p* and τ = T*/T, `gamma[i, j]` is π^i τ^j ∂^(i+j)γ/∂π^i ∂τ^j.
"""

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.lazy import lazy
from steamtables.water.state import Derivatives, Equation, State


class GibbsState(State):
    def __init__(
        self, equation: Equation, temperature: Array, pressure: Array, gamma: Derivatives
    ) -> None:
        self.equation = equation
        self.temperature = temperature
        self._pressure = pressure
        self.gamma = gamma

    @lazy
    def pressure(self) -> Array:
        return self._pressure

    @lazy
    def compressibility_factor(self) -> Array:
        return self.gamma[1, 0]

    @lazy
    def _flow_work(self) -> Array:
        return self.rt * self.gamma[1, 0]

    @lazy
    def specific_volume(self) -> Array:
        return self._flow_work / self.pressure

    @lazy
    def density(self) -> Array:
        return self.pressure / self._flow_work

    @lazy
    def enthalpy(self) -> Array:
        return self.rt * self.gamma[0, 1]

    @lazy
    def internal_energy(self) -> Array:
        return self.enthalpy - self._flow_work

    @lazy
    def entropy(self) -> Array:
        entropy = self.gamma[0, 1] - self.gamma[0, 0]
        entropy *= self.equation.gas_constant
        return entropy

    @lazy
    def gibbs_energy(self) -> Array:
        return self.rt * self.gamma[0, 0]

    @lazy
    def helmholtz_energy(self) -> Array:
        return self.gibbs_energy - self._flow_work

    @lazy
    def isobaric_heat_capacity(self) -> Array:
        return -self.equation.gas_constant * self.gamma[0, 2]

    @lazy
    def _expansion(self) -> Array:
        return self.gamma[1, 0] - self.gamma[1, 1]

    @lazy
    def isochoric_heat_capacity(self) -> Array:
        heat_capacity = self._expansion * self._expansion
        heat_capacity /= self.gamma[2, 0]
        heat_capacity -= self.gamma[0, 2]
        heat_capacity *= self.equation.gas_constant
        return heat_capacity

    @lazy
    def speed_of_sound(self) -> Array:
        square = self._expansion * self._expansion
        square /= self.gamma[0, 2]
        square -= self.gamma[2, 0]
        np.divide(self._flow_work, square, out=square)
        square *= self.gamma[1, 0]
        return np.sqrt(square, out=square)

    @lazy
    def expansion_coefficient(self) -> Array:
        return self._expansion / (self.gamma[1, 0] * self.temperature)

    @lazy
    def isothermal_compressibility(self) -> Array:
        return self.gamma[2, 0] / (self.gamma[1, 0] * -self.pressure)

    @lazy
    def isothermal_throttling_coefficient(self) -> Array:
        # The general form v (1 - T α) loses its digits as the pressure goes to zero.
        return self.rt * self.gamma[1, 1] / self.pressure

    @lazy
    def density_curvature(self) -> Array:
        volume_curvature = self.gamma[1, 2] / (self.gamma[1, 0] * self.temperature**2)
        return self.density * (2 * self.expansion_coefficient**2 - volume_curvature)
