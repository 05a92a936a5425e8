"""What the releases on viscosity and thermal conductivity share."""

from collections.abc import Sequence

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.polynomial import evaluate
from steamtables.water.constants import CRITICAL_DENSITY, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE

REFERENCE_TEMPERATURE = 1.5 * CRITICAL_TEMPERATURE
"""Far enough from the critical point for the compressibility to be all background."""

_NU, _GAMMA, _XI_0, _GAMMA_0 = 0.63, 1.239, 0.13e-9, 0.06


def dilute_gas(coefficients: Sequence[float], temperature: Array) -> Array:
    """√T / Σ c T^-k, in reduced temperature."""
    reduced = temperature / CRITICAL_TEMPERATURE
    return np.sqrt(reduced) / evaluate(coefficients, 1 / reduced)


def density_factor(table: Sequence[Sequence[float]], temperature: Array, density: Array) -> Array:
    """exp(ρ Σ c[j][i] (1/T - 1)^i (ρ - 1)^j), in reduced temperature and density."""
    reduced = density / CRITICAL_DENSITY
    cold = CRITICAL_TEMPERATURE / temperature - 1
    return np.exp(reduced * evaluate([evaluate(row, cold) for row in table], reduced - 1))


def reduced_compressibility(density: Array, isothermal_compressibility: Array) -> Array:
    """ζ = (∂ρ/∂p) at constant temperature, in units of the critical constants."""
    return density * isothermal_compressibility * (CRITICAL_PRESSURE / CRITICAL_DENSITY)


def correlation_length(temperature: Array, density: Array, zeta: Array, background: Array) -> Array:
    """ξ, from ζ at the state and at the reference temperature and the same density."""
    excess = np.maximum(zeta - background * (REFERENCE_TEMPERATURE / temperature), 0)
    return _XI_0 * (excess * density / (CRITICAL_DENSITY * _GAMMA_0)) ** (_NU / _GAMMA)
