"""Humid gases: the cross coefficients of water, and the enhancement factor, after IAPWS G11-15.

The coefficients were read in other programs, not in the papers, and confirmed by calculation.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from steamtables.gas.constants import CUBIC_CENTIMETRE
from steamtables.gas.gases import GASES, known_name
from steamtables.gas.mixture import Fractions, Groups, weight, weighted
from steamtables.gas.series import Terms, VirialSeries
from steamtables.gas.source import GAS_CONSTANT
from steamtables.gas.substance import Substance
from steamtables.numerics import Array, within
from steamtables.numerics.curves import inside
from steamtables.numerics.series import Curve, PowerSeries

TEMPERATURE_RANGE = (193.0, 473.15)
HIGHEST_PRESSURE = 5e6
_TRIPLE_TEMPERATURE = 273.16
AIR = {"N2": 0.7812, "O2": 0.2096, "Ar": 0.0092}
"""The mole fractions of dry air, as Lemmon et al. (2000) define it."""

# fmt: off
# By power of T/100 K: B in cm³/mol and C in its square. a is dry air and w is water.
_B_AW = {-0.237: 66.5687, -1.048: -238.834, -3.183: -176.755}
_C_AAW: Terms = {0: 482.737, -1: 1056.78, -2: -6563.94, -3: 29444.2, -4: -31931.7}
_LOG_C_AWW: Terms = {0: -10.728876, -1: 34.7802, -2: -38.3383, -3: 33.406}
_B_ARGON = {-0.31: 96.1591, -0.82: -211.074, -2.24: -96.4425, -4.6: -12.6006}
_B_HELIUM = {-0.347: 55.57, -0.85: -59.25, -1.45: 13.32, -2.1: -4.767}

# IAPWS G7-04: A, B and C of Henry's constant in water
_HENRY = {
    "He":   ( -3.52839, 7.12983,  4.47770),
    "Ne":   ( -3.18301, 5.31448,  5.43774),
    "Ar":   ( -8.40954, 4.29587, 10.52779),
    "Kr":   ( -8.97358, 3.61508, 11.29963),
    "Xe":   (-14.21635, 4.00041, 15.60999),
    "H2":   ( -4.73284, 6.08954,  6.06066),
    "N2":   ( -9.67578, 4.72162, 11.70585),
    "O2":   ( -9.44833, 4.43822, 11.42005),
    "CO":   (-10.52862, 5.13259, 12.01421),
    "CO2":  ( -8.55445, 4.01195,  9.52345),
    "H2S":  ( -4.51499, 5.23538,  4.42126),
    "CH4":  (-10.44708, 4.66491, 12.12986),
    "C2H6": (-19.67563, 4.51222, 20.62567),
    "SF6":  (-16.56118, 2.15289, 20.35440),
}
# fmt: on


def _published(b: Terms, lowest: float, reference: str) -> Substance:
    terms = {n: CUBIC_CENTIMETRE * value for n, value in b.items()}
    series = VirialSeries(terms, scale=100.0, temperature_range=(lowest, 2000.0))
    return Substance.of(series, reference=reference)


WATER_WITH = {
    "air": _published(_B_AW, 130.0, "IAPWS G11-15"),
    "N2": _published(_B_AW, 130.0, "as water with air, IAPWS G11-15"),
    "O2": _published(_B_AW, 130.0, "as water with air, IAPWS G11-15"),
    "Ar": _published(
        _B_ARGON, 130.0, "ascribed to Hodges, Wheatley and Harvey (2002), unconfirmed"
    ),
    "He": _published(_B_HELIUM, 100.0, "Hodges, Wheatley and Harvey (2002)"),
}
"""B of water with another gas."""


@dataclass(frozen=True)
class AirAndWater:
    """C_aaw or C_aww, by the number of water molecules. Both level off above their range."""

    waters: int

    def __call__(self, temperature: Array) -> Curve:
        if self.waters == 1:
            terms = {n: CUBIC_CENTIMETRE**2 * c for n, c in _C_AAW.items()}
            return PowerSeries(terms, 100.0)(temperature)
        exponent, slope, curvature = PowerSeries(_LOG_C_AWW, 100.0)(temperature)
        c = -1e6 * CUBIC_CENTIMETRE**2 * np.exp(exponent)
        return Curve(c, c * slope, c * (curvature + slope**2))

    def value(self, temperature: Array) -> Array:
        return self(temperature).value


def log_fugacity_coefficient(
    ideal_density: Array, second: tuple[Array, Array], third: tuple[Array, Array]
) -> Array:
    """ln φ by the pressure series, from the mixture's B and C, each with the component's own sum.

    Those sums are Σ y_j B_ij and Σ y_j y_k C_ijk.
    """
    (b, b_i), (c, c_i) = second, third
    squared = 3 * c_i - 2 * c + b * (3 * b - 4 * b_i)
    return (2 * b_i - b) * ideal_density + squared * ideal_density**2 / 2


def dry_fractions(fractions: Fractions, water: int) -> list[Any]:
    """The composition without its water. A single dry gas is known even where it is absent."""
    dry = [0.0 * y if i == water else y for i, y in enumerate(fractions)]
    if len(dry) == 2:
        return [0.0 * y + (i != water) for i, y in enumerate(dry)]
    return [np.divide(y, sum(dry)) for y in dry]


def enhancement_factor(
    components: Sequence[Substance],
    water: int,
    dry: Fractions,
    coefficients: tuple[Groups, Groups],
    temperature: Array,
    pressure: Array,
) -> Array:
    """f = x p/p_s, where x is the mole fraction of water in the gas over liquid water or ice.

        x φ(x, p) p = (1 - x_dissolved) p_s φ(1, p_s) exp(v (p - p_s)/(R T))

    It is NaN outside the guideline's range, and below p_s, where no gas is saturated.
    """
    temperature = inside(temperature, *TEMPERATURE_RANGE)
    saturation, volume = components[water].condensate(temperature)  # type: ignore[misc]
    pressure = np.where(within(pressure, saturation, HIGHEST_PRESSURE), pressure, np.nan)
    rt = GAS_CONSTANT * temperature
    b_aa, b_aw, b_ww = _by_waters(coefficients[0], water, dry, 2)
    c_aaa, c_aaw, c_aww, c_www = _by_waters(coefficients[1], water, dry, 3)

    pure = log_fugacity_coefficient(saturation / rt, (b_ww, b_ww), (c_www, c_www))
    condensed = pure + volume * (pressure - saturation) / rt
    solubilities = (_solubility(known_name(c.constants), temperature) for c in components)
    solubility = weighted(zip(dry, solubilities, strict=True)) / saturation
    # Only the liquid dissolves gas.
    solubility = np.where(temperature < _TRIPLE_TEMPERATURE, 0.0, solubility)

    factor = np.ones(())
    # Each step gains a digit or so.
    for _ in range(20):
        x = factor * saturation / pressure
        y = 1 - x
        b_w, b_a = x * b_ww + y * b_aw, x * b_aw + y * b_aa
        c_w = x * x * c_www + 2 * x * y * c_aww + y * y * c_aaw
        c_a = x * x * c_aww + 2 * x * y * c_aaw + y * y * c_aaa
        b, c = x * b_w + y * b_a, x * c_w + y * c_a
        of_water = log_fugacity_coefficient(pressure / rt, (b, b_w), (c, c_w))
        of_gas = log_fugacity_coefficient(pressure / rt, (b, b_a), (c, c_a))
        factor = (1 - solubility * y * pressure * np.exp(of_gas)) * np.exp(condensed - of_water)
    return factor


def _by_waters(groups: Groups, water: int, dry: Fractions, order: int) -> list[Array]:
    """The coefficients of water with the dry gas as one component, by the number of waters."""
    return [
        weighted(
            (weight([i for i in indices if i != water], dry), curve.value)
            for indices, curve in groups.items()
            if indices.count(water) == count
        )
        for count in range(order + 1)
    ]


def _solubility(gas: str | None, temperature: Array) -> Array:
    """Water's vapour pressure over Henry's constant. Zero for a gas that G7-04 does not have."""
    if gas == "air":
        return weighted((y, _solubility(part, temperature)) for part, y in AIR.items())
    if gas is None or gas not in _HENRY:
        return 0.0 * temperature
    (a, b, c), tr = _HENRY[gas], temperature / GASES["H2O"].critical_temperature
    return np.exp(-(a / tr + b * (1 - tr) ** 0.355 / tr + c * tr**-0.41 * np.exp(1 - tr)))
