"""Properties from a Helmholtz energy f(T, ρ), as in Table 31 of IF97, and its density at T and p.

With φ = f/(RT), δ = ρ/ρc and τ = Tc/T, each derivative carries its variables: `phi_d` stands for
δ φ_δ, `phi_tt` for τ² φ_ττ, and `phi_dt` for δ τ φ_δτ.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, nan
from typing import Any

import numpy as np

from steamtables.numerics.formula import Formula, Stage
from steamtables.numerics.jet import Jet, Order, orders_up_to
from steamtables.numerics.lazy import lazy
from steamtables.numerics.scalar import find_root
from steamtables.water.state import SECOND_ORDER, THIRD_ORDER, Gradient, State

_RAREST = 1e-10
DENSITY_STEP = 2e-6
"""A relative step of Halley's method that is the last one. It leaves an error of its cube."""


@dataclass(eq=False)
class HelmholtzEquation:
    phi: Callable[[Jet, Jet], Jet]
    """φ(δ, τ)."""
    critical_density: float
    critical_temperature: float
    gas_constant: float
    ideal_gibbs_energy: Callable[[Any, Any], Any]

    def __post_init__(self) -> None:
        self.point = Formula(lambda t, density: self.state(t, density).point())
        self.isotherm, self.on_isotherm = (Stage(self.pressure, k) for k in (0, 1))

    @staticmethod
    def of_parts(
        ideal: Callable[[Any, Any], Any],
        residual: Callable[[Any, Any], Any],
        critical_density: float,
        critical_temperature: float,
        gas_constant: float,
    ) -> HelmholtzEquation:
        """The equation φ = φ° + φr."""

        def phi(delta: Any, tau: Any) -> Any:
            return ideal(delta, tau) + residual(delta, tau)

        def ideal_gibbs_energy(temperature: Any, pressure: Any) -> Any:
            delta = pressure / (gas_constant * critical_density * temperature)
            return 1 + ideal(delta, critical_temperature / temperature)

        return HelmholtzEquation(
            phi, critical_density, critical_temperature, gas_constant, ideal_gibbs_energy
        )

    def derivatives(self, temperature: Any, density: Any, orders: frozenset[Order]) -> Jet:
        delta, tau = density / self.critical_density, self.critical_temperature / temperature
        return self.phi(*Jet.reduced(delta, tau, orders))

    def state(self, temperature: Any, density: Any, pressure: Any = None) -> HelmholtzState:
        return HelmholtzState(self, temperature, density, pressure)

    def pressure(self, temperature: Any, density: Any) -> tuple[Any, Any, Any]:
        """p, ∂p/∂ρ and ρ ∂²p/∂ρ² at constant temperature."""
        d = self.derivatives(temperature, density, orders_up_to((3, 0))).derivative
        phi_d, phi_dd, phi_ddd, rt = d(1), d(2), d(3), self.gas_constant * temperature
        return (
            density * rt * phi_d,
            rt * (2 * phi_d + phi_dd),
            rt * (2 * phi_d + 4 * phi_dd + phi_ddd),
        )

    def closer(self, temperature: Any, target: Any, density: Any) -> tuple[Any, Any]:
        """A step of Halley's method towards a pressure, and the size of Newton's. NaN if unstable.

        That size is relative. Halley's own is also small where the isotherm is flat.
        """
        pressure, slope, curvature = self.pressure(temperature, density)
        newton = (target - pressure) / np.where(slope > 0, slope * density, nan)
        step = newton / np.maximum(1 + 0.5 * newton * curvature / slope, 0.5)
        return density * (1 + np.maximum(step, -0.5)), abs(newton)

    def density(
        self,
        temperature: float,
        pressure: float,
        liquid: bool,
        low: float,
        high: float,
        guess: float,
    ) -> float:
        """The root on the liquid or the vapour side. If that ends short of it, NaN or its end."""
        data = self.isotherm(temperature), pressure, liquid
        return find_root(
            HelmholtzEquation._excess_pressure, self, data, low, high, guess, rtol=DENSITY_STEP
        )

    def _excess_pressure(
        self, data: tuple[Any, float, bool], density: float
    ) -> tuple[float, float]:
        isotherm, target, liquid = data
        pressure, slope, curvature = self.on_isotherm(isotherm, density)
        if not slope > 0:
            return -inf if liquid else inf, slope
        # Halley's method is Newton's with this slope.
        bent = slope - 0.5 * (pressure - target) * curvature / (slope * density)
        return pressure - target, bent if 0.3 * slope < bent < 10 * slope else slope


class HelmholtzState(State):
    equation: HelmholtzEquation

    def __init__(
        self, equation: HelmholtzEquation, temperature: Any, density: Any, pressure: Any
    ) -> None:
        self.equation, self.temperature, self.density = equation, temperature, density
        d = equation.derivatives(temperature, density, SECOND_ORDER).derivative
        phi, phi_d, phi_t = d(0, 0), d(1, 0), d(0, 1)
        phi_dd, phi_dt, phi_tt = d(2, 0), d(1, 1), d(0, 2)
        r, rt, t, rho = equation.gas_constant, self.rt, temperature, density
        stiffness = 2 * phi_d + phi_dd

        # In cold liquid φ_δ is a small difference of large terms, so a known pressure is better.
        self.pressure = rho * rt * phi_d if pressure is None else pressure
        self.compressibility_factor = z = phi_d if pressure is None else pressure / (rho * rt)
        self.specific_volume = 1 / rho
        self.internal_energy = rt * phi_t
        self.entropy = r * (phi_t - phi)
        self.enthalpy = rt * (phi_t + z)
        self.gibbs_energy = rt * (phi + z)
        self.helmholtz_energy = rt * phi
        self.isochoric_heat_capacity = r * -phi_tt
        self.isobaric_heat_capacity = r * (-phi_tt + (phi_d - phi_dt) ** 2 / stiffness)
        self.speed_of_sound = np.sqrt(rt * (stiffness - (phi_d - phi_dt) ** 2 / phi_tt))
        self.expansion_coefficient = (phi_d - phi_dt) / (stiffness * t)
        self.isothermal_compressibility = 1 / (rho * rt * stiffness)
        self.pressure_slopes = rho * r * (phi_d - phi_dt), rt * stiffness

    def natural_gradients(self) -> dict[str, Gradient]:
        p_t, _ = self.pressure_slopes
        return {
            "temperature": (1.0, 0.0),
            "pressure": self.pressure_slopes,
            "density": (0.0, 1.0),
            "specific_volume": (0.0, -(self.specific_volume**2)),
            "entropy": (self.isochoric_heat_capacity / self.temperature, -p_t / self.density**2),
        }

    @lazy
    def isothermal_throttling_coefficient(self) -> Any:
        # The ideal gas cancels in the sum, and in a rarer one would leave no digits of the limit.
        rho = np.maximum(self.density, _RAREST * self.equation.critical_density)
        d = self.equation.derivatives(self.temperature, rho, SECOND_ORDER).derivative
        return (d(1, 0) + d(2, 0) + d(1, 1)) / (rho * (2 * d(1, 0) + d(2, 0)))

    @lazy
    def density_curvature(self) -> Any:
        d = self.equation.derivatives(self.temperature, self.density, THIRD_ORDER).derivative
        stiffness = 2 * d(1, 0) + d(2, 0)
        expansion = (d(1, 0) - d(1, 1)) / stiffness
        by_both = stiffness - 2 * d(1, 1) - d(2, 1)
        by_density = 2 * d(1, 0) + 4 * d(2, 0) + d(3, 0)
        total = d(1, 2) - 2 * by_both * expansion + by_density * expansion**2
        return -self.density * total / (stiffness * self.temperature**2)
