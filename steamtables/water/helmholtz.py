"""Properties from a Helmholtz energy f(T, ρ), and the density at a given pressure.

With φ = f/(RT), δ = ρ/ρc and τ = Tc/T, `phi[i, j]` is δ^i τ^j ∂^(i+j)φ/∂δ^i ∂τ^j.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import Order
from steamtables.numerics.lazy import lazy
from steamtables.numerics.roots import Rows, find_roots
from steamtables.water.state import SECOND_ORDER, Derivatives, Gradient, State

THIRD_ORDER = ((3, 0), (2, 1), (1, 2))

Isotherms: TypeAlias = Callable[[Array, Rows], tuple[Array, Array]]
"""(ρ, rows) -> p/(RT) and its derivative by ρ, at the temperatures numbered `rows`."""

Bracket: TypeAlias = Callable[[Array, Array, bool], tuple[Array, Array, Array]]
"""(T, p, liquid) -> the least, greatest and likely density on one side of the two-phase region.

It may reach into unstable states, but not into stable ones of the other side.
"""


class HelmholtzEquation(ABC):
    gas_constant: float
    critical_temperature: float
    critical_density: float

    @abstractmethod
    def derivatives(
        self, temperature: Array, density: Array, orders: Sequence[Order]
    ) -> Sequence[Array]:
        """The reduced derivatives of φ."""

    @abstractmethod
    def ideal_gibbs_energy(self, temperature: Array, pressure: Array) -> Array:
        """g/(RT) of the ideal gas."""

    def isotherms(self, temperature: Array) -> Isotherms:
        def isotherm(density: Array, rows: Rows) -> tuple[Array, Array]:
            first, second = self.derivatives(temperature[rows], density, [(1, 0), (2, 0)])
            return density * first, 2 * first + second

        return isotherm

    def state(
        self, temperature: Array, density: Array, pressure: Array | None = None
    ) -> HelmholtzState:
        return HelmholtzState(self, temperature, density, pressure)


@dataclass(frozen=True)
class HelmholtzBranch:
    """The liquid or the vapour side of an equation. Above the critical point they are one."""

    equation: HelmholtzEquation
    bracket: Bracket
    liquid: bool

    def density(self, temperature: Array, pressure: Array) -> Array:
        """Where the branch ends short of the pressure, NaN or the density of its spinodal."""
        isotherm = self.equation.isotherms(temperature)
        target = pressure / (self.equation.gas_constant * temperature)
        outwards = -np.inf if self.liquid else np.inf

        def residual(density: Array, rows: Rows) -> tuple[Array, Array]:
            value, slope = isotherm(density, rows)
            value -= target[rows]
            stable = slope > 0
            return value if stable.all() else np.where(stable, value, outwards), slope

        # The last step is taken, and leaves an error of its square.
        return find_roots(residual, *self.bracket(temperature, pressure, self.liquid), rtol=1e-8)

    def state(self, temperature: Array, pressure: Array, density: Array | None = None) -> State:
        if density is None:
            density = self.density(temperature, pressure)
        return self.equation.state(temperature, density, pressure)


@dataclass(frozen=True)
class SaturatedBranch:
    """One side of the saturation line, where the temperature alone fixes the density.

    Close to the critical point a pressure within rounding of the line may have no root there.
    """

    equation: HelmholtzEquation
    density: Callable[[Array], Array]

    def state(self, temperature: Array, pressure: Array, density: Array | None = None) -> State:
        return self.equation.state(temperature, self.density(temperature), pressure)


@dataclass(frozen=True)
class CriticalPoint:
    """The one state at which the pressure says nothing of the density."""

    equation: HelmholtzEquation

    def state(self, temperature: Array, pressure: Array, density: Array | None = None) -> State:
        return self.equation.state(
            np.full_like(temperature, self.equation.critical_temperature),
            np.full_like(temperature, self.equation.critical_density),
            pressure,
        )


class HelmholtzState(State):
    equation: HelmholtzEquation

    def __init__(
        self,
        equation: HelmholtzEquation,
        temperature: Array,
        density: Array,
        pressure: Array | None,
    ) -> None:
        self.equation = equation
        self.temperature = temperature
        self._density = density
        self._pressure = pressure
        self.phi = Derivatives(
            partial(equation.derivatives, temperature, density), SECOND_ORDER, THIRD_ORDER
        )

    def natural_gradients(self) -> dict[str, Gradient]:
        heating = self.equation.gas_constant * self.thermal_pressure
        return {
            "temperature": (1.0, 0.0),
            "pressure": (self.density * heating, self.rt * self.stiffness),
            "density": (0.0, 1.0),
            "specific_volume": (0.0, -(self.specific_volume**2)),
            "entropy": (self.isochoric_heat_capacity / self.temperature, -heating / self.density),
        }

    @lazy
    def density(self) -> Array:
        return self._density

    @lazy
    def specific_volume(self) -> Array:
        return 1 / self.density

    @lazy
    def compressibility_factor(self) -> Array:
        # In cold liquid φ_δ is a small difference of large terms, so a known pressure is better.
        if self._pressure is None:
            return self.phi[1, 0]
        return self._pressure / (self.density * self.rt)

    @lazy
    def pressure(self) -> Array:
        if self._pressure is None:
            return self.density * self.rt * self.phi[1, 0]
        return self._pressure

    @lazy
    def internal_energy(self) -> Array:
        return self.rt * self.phi[0, 1]

    @lazy
    def enthalpy(self) -> Array:
        return self.rt * (self.phi[0, 1] + self.compressibility_factor)

    @lazy
    def entropy(self) -> Array:
        return self.equation.gas_constant * (self.phi[0, 1] - self.phi[0, 0])

    @lazy
    def gibbs_energy(self) -> Array:
        return self.rt * (self.phi[0, 0] + self.compressibility_factor)

    @lazy
    def helmholtz_energy(self) -> Array:
        return self.rt * self.phi[0, 0]

    @lazy
    def thermal_pressure(self) -> Array:
        """(∂p/∂T) at constant density, over ρR."""
        return self.phi[1, 0] - self.phi[1, 1]

    @lazy
    def stiffness(self) -> Array:
        """(∂p/∂ρ) at constant temperature, over RT."""
        return 2 * self.phi[1, 0] + self.phi[2, 0]

    @lazy
    def isochoric_heat_capacity(self) -> Array:
        return -self.equation.gas_constant * self.phi[0, 2]

    @lazy
    def isobaric_heat_capacity(self) -> Array:
        excess = self.thermal_pressure**2 / self.stiffness
        return self.equation.gas_constant * (excess - self.phi[0, 2])

    @lazy
    def speed_of_sound(self) -> Array:
        return np.sqrt(self.rt * (self.stiffness - self.thermal_pressure**2 / self.phi[0, 2]))

    @lazy
    def expansion_coefficient(self) -> Array:
        return self.thermal_pressure / (self.stiffness * self.temperature)

    @lazy
    def isothermal_compressibility(self) -> Array:
        return 1 / (self.density * self.rt * self.stiffness)

    @lazy
    def density_curvature(self) -> Array:
        phi, expansion = self.phi, self.thermal_pressure / self.stiffness
        by_both = self.stiffness - 2 * phi[1, 1] - phi[2, 1]
        by_density = 2 * phi[1, 0] + 4 * phi[2, 0] + phi[3, 0]
        total = phi[1, 2] - 2 * by_both * expansion + by_density * expansion**2
        return -self.density * total / (self.stiffness * self.temperature**2)
