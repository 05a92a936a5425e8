"""Every property by name, and the formulas of those that follow alike from either potential.

The others are declared by their own modules, which are imported for that.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.water import exergy, line, refraction  # noqa: F401
from steamtables.water.declaration import DECLARED, Critical, Property, lever_rule
from steamtables.water.solutions import born, debye_huckel, ionisation  # noqa: F401
from steamtables.water.state import STATE_FUNCTIONS, State
from steamtables.water.transport import conductivity, surface, viscosity  # noqa: F401

if TYPE_CHECKING:
    from steamtables.water.request import Request

_DERIVATIVE = re.compile("d_({0})_d_({0})_at_({0})".format("|".join(STATE_FUNCTIONS)))


def derivative_parts(name: str) -> tuple[str, ...] | None:
    """For a name such as d_enthalpy_d_pressure_at_temperature, its three state functions."""
    match = _DERIVATIVE.fullmatch(name)
    return match.groups() if match else None


def declaration(name: str) -> Property | None:
    """None for a name that is no property of a state, or one that locating it already gives."""
    if parts := derivative_parts(name):
        return Property(
            wet=lambda mixture, _: mixture.partial(*parts),
            critical=Critical.DIVERGES,
            formula=lambda state, _: state.partial(*parts),
        )
    return DECLARED.get(name)


@Property(critical=Critical.WEAKLY_SINGULAR)
def joule_thomson_coefficient(state: State, request: Request) -> Any:
    return -state.isothermal_throttling_coefficient / state.isobaric_heat_capacity


@Property(critical=Critical.WEAKLY_SINGULAR)
def isentropic_exponent(state: State, request: Request) -> Any:
    return state.speed_of_sound**2 * state.density / state.pressure


@Property(
    wet=lambda mixture, _: np.sqrt(mixture.partial("pressure", "density", "entropy")),
    critical=Critical.WEAKLY_SINGULAR,
    fluid_only=True,
)
def equilibrium_speed_of_sound(state: State, request: Request) -> Any:
    return state.speed_of_sound


@Property(wet=lever_rule)
def fugacity_coefficient(state: State, request: Request) -> Any:
    ideal = state.equation.ideal_gibbs_energy(state.temperature, state.pressure)
    return np.exp(state.gibbs_energy / state.rt - ideal)
