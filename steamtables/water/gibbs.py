"""Properties from a Gibbs energy g(T, p), as in Table 3 of IF97.

With γ = g/(RT), π = p/p* and τ = T*/T, each derivative carries its variables: `gamma_p` stands
for π γ_π, `gamma_tt` for τ² γ_ττ, and `gamma_pt` for π τ γ_πτ.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from steamtables.numerics.jet import Jet, Order, orders_up_to
from steamtables.numerics.lazy import lazy
from steamtables.water.state import SECOND_ORDER, THIRD_ORDER, Gradient, State


@dataclass(frozen=True, eq=False)
class GibbsEquation:
    gamma: Callable[[Jet, Jet], Jet]
    """γ(π, τ)."""
    reducing_pressure: float
    reducing_temperature: float
    gas_constant: float
    ideal_gibbs_energy: Callable[[Any, Any], Any]

    def derivatives(self, temperature: Any, pressure: Any, orders: frozenset[Order]) -> Jet:
        pi, tau = pressure * (1 / self.reducing_pressure), self.reducing_temperature / temperature
        return self.gamma(*Jet.reduced(pi, tau, orders))

    def warming(self, temperature: Any, pressure: Any) -> tuple[Any, Any, Any, Any]:
        """h, s, cp and T (∂cp/∂T): all that a search along an isobar needs."""
        state = self.state(temperature, pressure)
        d = self.derivatives(temperature, pressure, orders_up_to((0, 3))).derivative
        rate = self.gas_constant * (2 * d(0, 2) + d(0, 3))
        return state.enthalpy, state.entropy, state.isobaric_heat_capacity, rate

    def state(self, temperature: Any, pressure: Any) -> GibbsState:
        return GibbsState(self, temperature, pressure)


class GibbsState(State):
    equation: GibbsEquation

    def __init__(self, equation: GibbsEquation, temperature: Any, pressure: Any) -> None:
        self.equation, self.temperature, self.pressure = equation, temperature, pressure
        d = equation.derivatives(temperature, pressure, SECOND_ORDER).derivative
        gamma, gamma_p, gamma_t = d(0, 0), d(1, 0), d(0, 1)
        gamma_pp, gamma_pt, gamma_tt = d(2, 0), d(1, 1), d(0, 2)
        r, rt, t, p = equation.gas_constant, self.rt, temperature, pressure

        self.compressibility_factor = gamma_p
        self.specific_volume = rt * gamma_p / p
        self.density = p / (rt * gamma_p)
        self.internal_energy = rt * (gamma_t - gamma_p)
        self.entropy = r * (gamma_t - gamma)
        self.enthalpy = rt * gamma_t
        self.gibbs_energy = rt * gamma
        self.helmholtz_energy = rt * (gamma - gamma_p)
        self.isobaric_heat_capacity = r * -gamma_tt
        self.isochoric_heat_capacity = r * (-gamma_tt + (gamma_p - gamma_pt) ** 2 / gamma_pp)
        self.speed_of_sound = np.sqrt(
            rt * gamma_p**2 / ((gamma_p - gamma_pt) ** 2 / gamma_tt - gamma_pp)
        )
        self.expansion_coefficient = (gamma_p - gamma_pt) / (gamma_p * t)
        self.isothermal_compressibility = -gamma_pp / (gamma_p * p)
        self.isothermal_throttling_coefficient = rt * gamma_pt / p

    def natural_gradients(self) -> dict[str, Gradient]:
        expansion = self.specific_volume * self.expansion_coefficient
        return {
            "temperature": (1.0, 0.0),
            "pressure": (0.0, 1.0),
            "specific_volume": (expansion, -self.specific_volume * self.isothermal_compressibility),
            "entropy": (self.isobaric_heat_capacity / self.temperature, -expansion),
            # From ds and dp, (∂h/∂p) would lose its digits as the pressure goes to zero.
            "enthalpy": (self.isobaric_heat_capacity, self.isothermal_throttling_coefficient),
        }

    @lazy
    def pressure_slopes(self) -> Gradient:
        modulus = 1 / self.isothermal_compressibility
        return self.expansion_coefficient * modulus, self.specific_volume * modulus

    @lazy
    def density_curvature(self) -> Any:
        t, p = self.temperature, self.pressure
        gamma_ptt = self.equation.derivatives(t, p, THIRD_ORDER).derivative(1, 2)
        volume_curvature = self.equation.gas_constant * gamma_ptt / (t * p)
        return self.density * (2 * self.expansion_coefficient**2 - self.density * volume_curvature)
