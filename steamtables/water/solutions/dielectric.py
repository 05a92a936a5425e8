"""The static dielectric constant, and its derivatives by temperature and pressure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from steamtables.numerics import UP, within
from steamtables.numerics.jet import VALUE, Jet, Order, orders_up_to
from steamtables.water.declaration import Property
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request

# CODATA 1986, with which the formulations were fitted
AVOGADRO = 6.0221367e23
BOLTZMANN = 1.380658e-23


@dataclass(frozen=True)
class Dielectric:
    source: str
    equation: Callable[[Any, Any, Any], Any]
    """ε(T, p, ρ)."""
    temperature_range: tuple[float, float]
    highest_pressure: float
    vacuum_permittivity: float
    elementary_charge: float
    lowest_density: float = 0.0
    """Above zero for an equation of the liquid alone."""


class Solvent(NamedTuple):
    """Functions of temperature and pressure, in that order."""

    temperature: Jet
    density: Jet
    epsilon: Jet


def solvent(state: State, request: Request, order: Order = VALUE) -> Solvent:
    """With derivatives up to `order`, which is at most (2, 0) or (0, 1)."""
    orders, terms = orders_up_to(order), {VALUE: state.density}
    if (1, 0) in orders:
        terms[1, 0] = -state.density * state.expansion_coefficient
    if (2, 0) in orders:
        terms[2, 0] = state.density_curvature / 2
    if (0, 1) in orders:
        terms[0, 1] = state.density * state.isothermal_compressibility
    t, p = Jet.variable(state.temperature, 0, orders), Jet.variable(state.pressure, 1, orders)
    density = Jet(terms, orders)
    return Solvent(t, density, request.correlation("dielectric").equation(t, p, density))


def covers(state: State, request: Request) -> Any:
    dielectric = request.correlation("dielectric")
    inside = within(state.temperature, *dielectric.temperature_range)
    if dielectric.lowest_density:
        inside = inside & (state.density > dielectric.lowest_density)
    return inside & (state.pressure <= dielectric.highest_pressure * UP)


@Property(covers=covers, needs=("dielectric",))
def dielectric_constant(state: State, request: Request) -> Any:
    return solvent(state, request).epsilon.value
