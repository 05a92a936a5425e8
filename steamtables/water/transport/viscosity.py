"""Viscosity, in the form and with the equation numbers of IAPWS R12-08."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.water.declaration import Critical, Property
from steamtables.water.state import State
from steamtables.water.transport.correlation import Correlation

if TYPE_CHECKING:
    from steamtables.water.request import Request

_EXPONENT = 0.068


@dataclass(frozen=True, eq=False)
class Viscosity(Correlation):
    """Its background is μ0 μ1 (Eqs. 11 and 12), which is the whole viscosity for industrial use."""

    cutoffs: tuple[float, float]
    """1/q_C and 1/q_D."""
    series_ends: float

    def critical_factor(self, length: Any) -> Any:
        """μ2 (Eqs. 14 to 19) from the correlation length."""
        a, b = (length / cutoff for cutoff in self.cutoffs)
        series = a * b**5 * (1 - a + a**2 - 765 / 504 * b**2) / 5
        a, b = (np.maximum(length, self.series_ends) / cutoff for cutoff in self.cutoffs)
        psi = np.arctan(b)
        w = np.sqrt(np.abs((a - 1) / (a + 1))) * np.tan(psi / 2)
        el = 2 * np.where(a > 1, np.arctanh(w), np.arctan(w))
        closed = (
            np.sin(3 * psi) / 12
            - np.sin(2 * psi) / (4 * a)
            + (1 - 5 / 4 * a**2) * np.sin(psi) / a**2
            - ((1 - 3 / 2 * a**2) * psi - np.abs(a**2 - 1) ** 1.5 * el) / a**3
        )
        return np.exp(_EXPONENT * np.where(length <= self.series_ends, series, closed))


def _covers(state: State, request: Request) -> Any:
    return request.model.fluid.viscosity.covers(state, request)


@Property(critical=Critical.WEAKLY_SINGULAR, covers=_covers, needs=("viscosity",))
def viscosity(state: State, request: Request) -> Any:
    correlation = request.model.fluid.viscosity
    background = correlation.background(state.temperature, state.density)
    if request.model.industrial:
        return background
    return background * correlation.critical_factor(correlation.correlation_length(state, False))


@Property(critical=Critical.WEAKLY_SINGULAR, covers=_covers, needs=("viscosity",))
def kinematic_viscosity(state: State, request: Request) -> Any:
    return viscosity(state, request) * state.specific_volume
