"""Any property of single-phase states by name, each masked to the range of its formulation."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from steamtables.numerics import ROUNDING, Array, Mask, within
from steamtables.numerics.lazy import lazy
from steamtables.water import ice
from steamtables.water.constants import ICE_POINT
from steamtables.water.helmholtz import HelmholtzState
from steamtables.water.if97.borders import REGION_2_END
from steamtables.water.solutions import debye_huckel, ionisation
from steamtables.water.solutions.dielectric import Dielectric
from steamtables.water.state import STATE_FUNCTIONS, State
from steamtables.water.transport import common, conductivity, viscosity

VISCOUS = ("viscosity", "kinematic_viscosity")
CONDUCTIVE = ("thermal_conductivity", "thermal_diffusivity", "prandtl_number")
LIMITED = frozenset({*VISCOUS, *CONDUCTIVE, *debye_huckel.ORDERS, "pkw"})
"""The properties whose range is narrower than a model's."""

_DERIVATIVE = re.compile("d_({0})_d_({0})_at_({0})".format("|".join(STATE_FUNCTIONS)))


def derivative_parts(name: str) -> tuple[str, ...] | None:
    """For a name such as d_enthalpy_d_pressure_at_temperature, its three state functions."""
    match = _DERIVATIVE.fullmatch(name)
    return match.groups() if match else None


class Fluid:
    def __init__(
        self, state: State, wanted: Sequence[str], dielectric: Dielectric, industrial: bool
    ) -> None:
        self.state = state
        self.wanted = wanted
        self.dielectric = dielectric
        self.industrial = industrial

    def __getitem__(self, name: str) -> Array:
        state = self.state
        if name not in LIMITED:
            parts = derivative_parts(name)
            return state.partial(*parts) if parts else getattr(state, name)

        if name in debye_huckel.ORDERS:
            inside = self._in_dielectric_range
        elif name == "pkw":
            inside = within(state.temperature, *ionisation.TEMPERATURE_RANGE)
        else:
            limits = viscosity.LIMITS if name in VISCOUS else conductivity.LIMITS
            inside = self._within_steps(limits)
        if not inside.any():
            return np.array(np.nan)
        values = getattr(self._solvent if name in debye_huckel.ORDERS else self, name)
        return values if inside.all() else np.where(inside, values, np.nan)

    @lazy
    def _in_dielectric_range(self) -> Mask:
        inside = within(self.state.temperature, *self.dielectric.temperature_range)
        highest = self.dielectric.highest_pressure * (1 + ROUNDING)
        return inside if self.industrial else inside & (self.state.pressure <= highest)

    def _within_steps(self, limits: Sequence[tuple[float, float]]) -> Mask:
        temperature, pressure = self.state.temperature, self.state.pressure
        if self.industrial:
            # IF97 ends on the first step.
            return temperature <= limits[0][1] * (1 + ROUNDING)
        inside = np.zeros(temperature.shape, dtype=bool)
        for highest, hottest in limits:
            inside |= within(pressure, 0, highest) & within(temperature, 0, hottest)
        cold = temperature < ICE_POINT
        inside[cold] &= temperature[cold] >= ice.melting_temperature(pressure[cold]) * (
            1 - ROUNDING
        )
        return inside

    @lazy
    def _solvent(self) -> debye_huckel.Solvent:
        return debye_huckel.Solvent(self.state, self.dielectric, self.wanted)

    @lazy
    def pkw(self) -> Array:
        return ionisation.pkw(self.state.temperature, self.state.density)

    @lazy
    def correlation_length(self) -> Array:
        state = self.state
        if isinstance(state, HelmholtzState) and not self.industrial:
            warm = np.full(state.density.shape, common.REFERENCE_TEMPERATURE)
            _, stiffness = state.equation.isotherms(warm)(state.density, slice(None))
            compressibility = 1 / (state.density * state.equation.gas_constant * warm * stiffness)
            background = common.reduced_compressibility(state.density, compressibility)
        else:
            background = conductivity.industrial_background(state.density)
        zeta = common.reduced_compressibility(state.density, state.isothermal_compressibility)
        return common.correlation_length(state.temperature, state.density, zeta, background)

    @lazy
    def viscosity(self) -> Array:
        background = viscosity.background(self.state.temperature, self.state.density)
        if self.industrial:
            return background
        return background * viscosity.critical_factor(self.correlation_length)

    @lazy
    def conductivity_enhancement(self) -> Array:
        state = self.state
        heat_capacities = state.isobaric_heat_capacity, state.isochoric_heat_capacity
        enhancement = conductivity.enhancement(
            state.temperature,
            state.density,
            *heat_capacities,
            self.viscosity,
            self.correlation_length,
        )
        if self.industrial and (hot := state.temperature > REGION_2_END * (1 + ROUNDING)).any():
            np.copyto(enhancement, 0.0, where=hot)
        return enhancement

    @lazy
    def thermal_conductivity(self) -> Array:
        background = conductivity.background(self.state.temperature, self.state.density)
        return background + self.conductivity_enhancement

    @lazy
    def kinematic_viscosity(self) -> Array:
        return self.viscosity * self.state.specific_volume

    @lazy
    def thermal_diffusivity(self) -> Array:
        return (
            self.thermal_conductivity
            * self.state.specific_volume
            / self.state.isobaric_heat_capacity
        )

    @lazy
    def prandtl_number(self) -> Array:
        return self.viscosity * self.state.isobaric_heat_capacity / self.thermal_conductivity
