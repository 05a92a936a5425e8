"""The Debye-Hückel limiting slopes in Pitzer's convention, after Shibue's Eqs. 3 to 8.

Molalities are in mol/kg, so every slope carries a factor (kg/mol)^0.5.
"""

from collections.abc import Iterable

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import VALUE, Jet, orders_up_to
from steamtables.numerics.lazy import lazy
from steamtables.water.solutions.dielectric import AVOGADRO, BOLTZMANN, Dielectric
from steamtables.water.state import State

ORDERS = {
    "dielectric_constant": VALUE,
    "debye_huckel_osmotic": VALUE,
    "debye_huckel_enthalpy": (1, 0),
    "debye_huckel_volume": (0, 1),
    "debye_huckel_heat_capacity": (2, 0),
}
"""The highest derivative by temperature and pressure that each property needs."""


class Solvent:
    """The properties of `ORDERS`. Only the derivatives needed for `wanted` are carried along."""

    def __init__(self, state: State, dielectric: Dielectric, wanted: Iterable[str]) -> None:
        self.dielectric = dielectric
        orders = orders_up_to(VALUE, *(ORDERS[name] for name in wanted if name in ORDERS))
        terms = {VALUE: state.density}
        if (1, 0) in orders:
            terms[1, 0] = -state.density * state.expansion_coefficient
        if (2, 0) in orders:
            terms[2, 0] = state.density_curvature / 2
        if (0, 1) in orders:
            terms[0, 1] = state.density * state.isothermal_compressibility
        self.density = Jet(terms, orders)
        self.temperature = Jet.variable(state.temperature, 0, orders)
        pressure = Jet.variable(state.pressure, 1, orders)
        self.epsilon = dielectric.equation(self.temperature, pressure, self.density)

    @lazy
    def _osmotic(self) -> Jet:
        charge, permittivity = (
            self.dielectric.elementary_charge,
            self.dielectric.vacuum_permittivity,
        )
        bjerrum = charge**2 / (4 * np.pi * permittivity * BOLTZMANN) / self.temperature
        return (2 * np.pi * AVOGADRO / 9 * bjerrum**3 * self.density * self.epsilon**-3) ** 0.5

    @property
    def dielectric_constant(self) -> Array:
        return self.epsilon.value

    @property
    def debye_huckel_osmotic(self) -> Array:
        """A_φ."""
        return self._osmotic.value

    @property
    def debye_huckel_enthalpy(self) -> Array:
        """A_H/(RT), where A_H = 4RT² ∂A_φ/∂T."""
        return 4 * self.temperature.value * self._osmotic.derivative(1, 0)

    @property
    def debye_huckel_volume(self) -> Array:
        """A_V = -4RT ∂A_φ/∂p."""
        return -4 * AVOGADRO * BOLTZMANN * self.temperature.value * self._osmotic.derivative(0, 1)

    @property
    def debye_huckel_heat_capacity(self) -> Array:
        """A_J/R, where A_J = ∂A_H/∂T."""
        t = self.temperature.value
        return 8 * t * self._osmotic.derivative(1, 0) + 4 * t * t * self._osmotic.derivative(2, 0)
