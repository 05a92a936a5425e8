"""Thermal conductivity, in the form and with the equation numbers of IAPWS R15-11."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.numerics import UP
from steamtables.water.declaration import Critical, Property
from steamtables.water.state import State
from steamtables.water.transport.correlation import Correlation
from steamtables.water.transport.viscosity import viscosity

if TYPE_CHECKING:
    from steamtables.water.request import Request

_LEAST_Y = 1.2e-07


@dataclass(frozen=True, eq=False)
class Conductivity(Correlation):
    """Its background is λ0 λ1 (Eqs. 16 and 17)."""

    amplitude: float
    """Λ."""
    gas_constant: float
    cutoff: float
    """1/q_D."""
    industrial_enhancement_ends: float = float("inf")
    industrial_steps: tuple[float, ...] = ()
    """The reduced densities at which `industrial_zeta` jumps a little."""

    def crossover(self, state: State, length: Any) -> Any:
        """Z (Eq. 19) from the correlation length."""
        y, rho = np.maximum(length / self.cutoff, _LEAST_Y), state.density / self.reducing_density
        ratio = state.isochoric_heat_capacity / state.isobaric_heat_capacity
        damping = -np.expm1(-1 / (1 / y + y**2 / (3 * rho**2)))
        z = 2 / (np.pi * y) * ((1 - ratio) * np.arctan(y) + ratio * y - damping)
        return np.where(length / self.cutoff < _LEAST_Y, 0, z)

    def enhancement(self, state: State, request: Request) -> Any:
        """λ2 (Eq. 18), whose reducing conductivity and viscosity are 1e-3 and 1e-6 in SI."""
        t, rho = (
            state.temperature / self.reducing_temperature,
            state.density / self.reducing_density,
        )
        cp, mu = state.isobaric_heat_capacity / self.gas_constant, viscosity(state, request) / 1e-6
        z = self.crossover(state, self.correlation_length(state, request.model.industrial))
        enhancement = 1e-3 * self.amplitude * rho * cp * t / mu * z
        if not request.model.industrial:
            return enhancement
        return np.where(state.temperature > self.industrial_enhancement_ends * UP, 0, enhancement)


def _covers(state: State, request: Request) -> Any:
    return request.model.fluid.conductivity.covers(state, request)


@Property(critical=Critical.DIVERGES, covers=_covers, needs=("conductivity",))
def thermal_conductivity(state: State, request: Request) -> Any:
    correlation = request.model.fluid.conductivity
    background = correlation.background(state.temperature, state.density)
    return background + correlation.enhancement(state, request)


@Property(critical=Critical.DIVERGES, covers=_covers, needs=("conductivity",))
def thermal_diffusivity(state: State, request: Request) -> Any:
    return (
        thermal_conductivity(state, request) * state.specific_volume / state.isobaric_heat_capacity
    )


@Property(critical=Critical.DIVERGES, covers=_covers, needs=("viscosity", "conductivity"))
def prandtl_number(state: State, request: Request) -> Any:
    return (
        viscosity(state, request)
        * state.isobaric_heat_capacity
        / thermal_conductivity(state, request)
    )
