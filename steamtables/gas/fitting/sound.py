"""Acoustic virial coefficients from one measured isotherm of the speed of sound.

    w² = (γ0 R T / M) (1 + β_a p / (R T) + γ_a p² / (R T) + ...)

The third coefficient is given as R T γ_a, which has the unit of C.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from steamtables.gas.fitting.leading_terms import Limit, Samples, fit_limit
from steamtables.gas.source import GAS_CONSTANT
from steamtables.numerics import Array, Mask


@dataclass(frozen=True)
class SoundFit:
    temperature: float
    limit: Limit
    """Of w²/(R T), which takes up most of a scatter in temperature."""
    acoustic: Array
    """β_a and R T γ_a."""
    covariance: Array

    def heat_capacity_ratio(self, molar_mass: float) -> tuple[float, float]:
        """γ0 and its uncertainty."""
        limit = self.limit
        return molar_mass * limit.coefficients[0], molar_mass * np.sqrt(limit.covariance[0, 0])


def fit_sound_isotherm(
    measured: Mapping[str, Array], relative: Mapping[str, Array], allowed: Mask, order: int | None
) -> SoundFit:
    temperatures, pressure = measured["temperature"], measured["pressure"]
    temperature = float(temperatures.mean())
    y = measured["speed_of_sound"] ** 2 / (GAS_CONSTANT * temperatures)
    sigma = y
    if relative:
        slope = np.polyfit(pressure, y, 1)[0] if np.ptp(pressure) else 0.0
        response = {"speed_of_sound": 2 * y, "temperature": y, "pressure": slope * pressure}
        sigma = np.sqrt(sum((u * response[name]) ** 2 for name, u in relative.items()))
    samples = Samples(pressure, y, sigma, bool(relative), 0, temperatures - temperature)
    limit = fit_limit(samples, allowed, order)

    a0, a1, a2 = limit.coefficients[:3]
    rt = GAS_CONSTANT * temperature
    acoustic = np.array([rt * a1 / a0, rt**2 * a2 / a0])
    jacobian = np.array([[-acoustic[0], rt, 0], [-acoustic[1], 0, rt**2]]) / a0
    return SoundFit(temperature, limit, acoustic, jacobian @ limit.covariance[:3, :3] @ jacobian.T)
