"""Water's own formulas, which count kilograms, as a gas that counts moles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from steamtables.gas.gases import Gas
from steamtables.gas.methods import Method
from steamtables.gas.series import VirialSeries
from steamtables.gas.source import VirialSource
from steamtables.gas.substance import STANDARD_PRESSURE, Substance
from steamtables.gas.uncertainty import of_equation
from steamtables.numerics import Array
from steamtables.numerics.curves import inside, scaled
from steamtables.numerics.series import Curve, PowerSeries
from steamtables.water.if97.borders import saturation_pressure
from steamtables.water.ordinary.auxiliary import saturated_densities
from steamtables.water.ordinary.ice_lines import SUBLIMATION
from steamtables.water.ordinary_constants import (
    CRITICAL_DENSITY,
    CRITICAL_TEMPERATURE,
    ICE_POINT,
    MOLAR_MASS,
    TRIPLE_TEMPERATURE,
)
from steamtables.water.virial.ideal import IDEAL_GASES, IdealSteam
from steamtables.water.virial.second import FORMULAS, Formula

DEFAULT_METHOD = "iapws95"
_BOYLE_REACH = 1.3
"""Water's Boyle temperature lies beyond most formulas' ranges, and Yamada et al. go there too."""
_COLDEST = 130.0
_ICE_VOLUME, _ICE_EXPANSION = 1.09085812737e-3, 1.59863102566e-4
"""In m³/kg and 1/K, at the triple point: IAPWS R10-06(2009), Table 6."""


@dataclass(frozen=True)
class _MolarFormula:
    formula: Formula

    def second(self, temperature: Array) -> Curve:
        return scaled(self.formula.second(temperature), MOLAR_MASS)

    def third(self, temperature: Array) -> Curve | None:
        third = self.formula.third
        return scaled(third(temperature), MOLAR_MASS**2) if third else None


@dataclass(frozen=True)
class _MolarIdealGas:
    steam: IdealSteam

    def heat_capacity(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.heat_capacity(temperature)

    def enthalpy(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.enthalpy(temperature)

    def entropy(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.entropy(temperature, STANDARD_PRESSURE)


def _vapour_pressure(temperature: Array) -> Array:
    """Over ice below 0 °C."""
    ice = SUBLIMATION.pressure(inside(temperature, *SUBLIMATION.temperatures))
    liquid = saturation_pressure(inside(temperature, ICE_POINT, CRITICAL_TEMPERATURE))
    return np.where(temperature < ICE_POINT, ice, liquid)


def _condensate(temperature: Array) -> tuple[Array, Array]:
    """The vapour pressure and molar volume of the liquid, or of ice below the triple point."""
    frozen = temperature < TRIPLE_TEMPERATURE
    pressure = np.where(frozen, SUBLIMATION.pressure(temperature), _vapour_pressure(temperature))
    liquid = 1 / (CRITICAL_DENSITY * saturated_densities(temperature / CRITICAL_TEMPERATURE)[0])
    # Ice expands in proportion to T, closely enough for a Poynting factor.
    shrinkage = _ICE_EXPANSION * (TRIPLE_TEMPERATURE - temperature**2 / TRIPLE_TEMPERATURE) / 2
    return pressure, MOLAR_MASS * np.where(frozen, _ICE_VOLUME * (1 - shrinkage), liquid)


def _with_ideal_gas(substance: Substance, steam: IdealSteam) -> Substance:
    ideal = _MolarIdealGas(steam)
    return replace(
        substance, ideal=ideal, heat_capacity=ideal.heat_capacity, ideal_reference=steam.source
    )


def as_water(substance: Substance) -> Substance:
    """Add what is known of water, whichever method gives its B."""
    substance = replace(
        substance, molar_mass=MOLAR_MASS, vapour_pressure=_vapour_pressure, condensate=_condensate
    )
    return _with_ideal_gas(substance, IDEAL_GASES.get(substance.method, IDEAL_GASES["woolley"]))


def in_mixture(water: Substance) -> Substance:
    """A humid gas can be far colder than pure steam, and IAPWS G11-15 follows IAPWS-95 there."""
    if water.method != DEFAULT_METHOD:
        return water
    steam = IDEAL_GASES["woolley"]
    steam = replace(steam, temperature_range=(_COLDEST, steam.temperature_range[1]))
    limits = _COLDEST, water.temperature_range[1]
    return _with_ideal_gas(replace(water, temperature_range=limits), steam)


def best_known(gas: Gas) -> Substance:
    """What water's other methods are compared with."""
    return _by_formula(DEFAULT_METHOD, gas)


def _by_formula(name: str, gas: Gas) -> Substance:
    formula = FORMULAS[name]
    return Substance.of(
        _molar(formula),
        reference=formula.source,
        temperature_range=formula.temperature_range,
        boyle_reach=_BOYLE_REACH,
        uncertainty=of_equation(gas) if name in (DEFAULT_METHOD, "harvey-lemmon") else None,
    )


def _molar(formula: Formula) -> VirialSource:
    b, c = formula.second, formula.third
    if not (isinstance(b, PowerSeries) and isinstance(c, PowerSeries)):
        return _MolarFormula(formula)
    # As a series, it can give B and C without their derivatives.
    second = {n: MOLAR_MASS * x for n, x in b.terms.items()}
    return VirialSeries(second, {n: MOLAR_MASS**2 * x for n, x in c.terms.items()}, scale=b.scale)


METHODS = {
    **{n: Method(f.source, partial(_by_formula, n), ["H2O"]) for n, f in FORMULAS.items()},
    "woolley": Method(
        "the ideal gas of Woolley (1980), with no virial coefficients",
        lambda gas: Substance(None, "woolley", ""),
        ["H2O"],
    ),
}
