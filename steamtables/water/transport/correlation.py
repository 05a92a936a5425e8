"""What the releases on viscosity and thermal conductivity share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from steamtables.numerics import DOWN, UP
from steamtables.numerics.polynomial import evaluate
from steamtables.water.helmholtz import HelmholtzState
from steamtables.water.melting import LINE_WIDTH
from steamtables.water.state import State

if TYPE_CHECKING:
    from steamtables.water.request import Request

REFERENCE_TEMPERATURE = 1.5
"""Over Tc: far enough from the critical point for the compressibility to be all background."""

_NU, _GAMMA, _XI_0, _GAMMA_0 = 0.63, 1.239, 0.13e-9, 0.06


@dataclass(frozen=True, eq=False)
class Correlation:
    """A dilute gas times a factor for the density, to which a critical enhancement is added."""

    source: str
    reducing_temperature: float
    reducing_density: float
    reducing_pressure: float
    dilute_gas: Callable[[Any], Any]
    """In SI, from the reduced temperature."""
    density_terms: Sequence[Sequence[float]]
    """A row for each j, from i = 0."""
    limits: Sequence[tuple[float, float]]
    """From the melting line, up to each pressure, the highest temperature."""
    industrial_zeta: Callable[[Any], Any] | None
    """ζ at the reference temperature from the reduced density, where the model does not give it."""

    def background(self, temperature: Any, density: Any) -> Any:
        t, rho = temperature / self.reducing_temperature, density / self.reducing_density
        by_j = [evaluate(row, 1 / t - 1) for row in self.density_terms]
        return self.dilute_gas(t) * np.exp(rho * evaluate(by_j, rho - 1))

    def correlation_length(self, state: State, industrial: bool) -> Any:
        """ξ, from ζ = (∂ρ/∂p)_T at the state, and at the reference temperature and that density."""
        rho, unit = (
            state.density / self.reducing_density,
            self.reducing_pressure / self.reducing_density,
        )
        warm = REFERENCE_TEMPERATURE * self.reducing_temperature
        if industrial and self.industrial_zeta:
            background = self.industrial_zeta(rho)
        else:
            assert isinstance(state, HelmholtzState)
            background = unit / state.equation.pressure(warm, state.density)[1]
        zeta = unit * state.density * state.isothermal_compressibility
        chi = np.maximum(rho * (zeta - background * warm / state.temperature), 0)
        return _XI_0 * (chi / _GAMMA_0) ** (_NU / _GAMMA)

    def covers(self, state: State, request: Request) -> Any:
        t, p = state.temperature, state.pressure
        if request.model.industrial:
            # IF97 ends on the first step.
            return t <= self.limits[0][1] * UP
        hottest: Any = 0.0
        for highest, limit in reversed(self.limits):
            hottest = np.where(p <= highest * UP, limit * UP, hottest)
        ice = request.model.fluid.ice
        low, high = ice.liquid_pressures(t + LINE_WIDTH)
        return (t <= hottest) & ((t >= ice.freezing_point * DOWN) | ((p >= low) & (p <= high)))
