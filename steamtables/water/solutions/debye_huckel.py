"""The Debye-Hückel limiting slopes in Pitzer's convention, after Shibue's Eqs. 3 to 8.

Also A and B of log10 γ = -A z² √I/(1 + a B √I), where a is the size of the ion.
Molalities are in mol/kg, so every slope carries a factor (kg/mol)^0.5.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.numerics.jet import VALUE, Jet, Order
from steamtables.water.declaration import Critical, Property
from steamtables.water.solutions.dielectric import AVOGADRO, BOLTZMANN, covers, solvent
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request


def _screening(state: State, request: Request, order: Order) -> tuple[Jet, Jet]:
    """The Bjerrum length, and the inverse Debye length at unit ionic strength."""
    dielectric = request.correlation("dielectric")
    t, density, epsilon = solvent(state, request, order)
    coulomb = dielectric.elementary_charge**2 / (4 * np.pi * dielectric.vacuum_permittivity)
    bjerrum = coulomb / BOLTZMANN / (epsilon * t)
    return bjerrum, (8 * np.pi * AVOGADRO * density * bjerrum) ** 0.5


def _osmotic_slope(state: State, request: Request, order: Order) -> Jet:
    bjerrum, inverse_debye = _screening(state, request, order)
    return bjerrum * inverse_debye / 6


@Property(covers=covers, needs=("dielectric",))
def debye_huckel_osmotic(state: State, request: Request) -> Any:
    """A_φ."""
    return _osmotic_slope(state, request, VALUE).value


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def debye_huckel_enthalpy(state: State, request: Request) -> Any:
    """A_H/(RT), where A_H = 4RT² ∂A_φ/∂T."""
    return 4 * state.temperature * _osmotic_slope(state, request, (1, 0)).derivative(1, 0)


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def debye_huckel_volume(state: State, request: Request) -> Any:
    """A_V = -4RT ∂A_φ/∂p."""
    slope = _osmotic_slope(state, request, (0, 1)).derivative(0, 1)
    return -4 * AVOGADRO * BOLTZMANN * state.temperature * slope


@Property(critical=Critical.DIVERGES, covers=covers, needs=("dielectric",))
def debye_huckel_heat_capacity(state: State, request: Request) -> Any:
    """A_J/R, where A_J = ∂A_H/∂T."""
    t, slope = state.temperature, _osmotic_slope(state, request, (2, 0))
    return 8 * t * slope.derivative(1, 0) + 4 * t**2 * slope.derivative(2, 0)


@Property(covers=covers, needs=("dielectric",))
def debye_huckel_a(state: State, request: Request) -> Any:
    return 3 / np.log(10) * _osmotic_slope(state, request, VALUE).value


@Property(covers=covers, needs=("dielectric",))
def debye_huckel_b(state: State, request: Request) -> Any:
    return _screening(state, request, VALUE)[1].value
