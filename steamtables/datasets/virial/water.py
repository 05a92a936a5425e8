"""Water's own formulas, which count kilograms, as a gas that counts moles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from steamtables.gas.gases import Gas
from steamtables.gas.methods import Method
from steamtables.gas.substance import STANDARD_PRESSURE, Substance
from steamtables.numerics import Array
from steamtables.numerics.curves import inside, scaled
from steamtables.numerics.series import Curve
from steamtables.water.constants import CRITICAL_TEMPERATURE, ICE_POINT, MOLAR_MASS
from steamtables.water.if97.borders import saturation_pressure
from steamtables.water.virial.ideal import IDEAL_GASES, IdealSteam
from steamtables.water.virial.second import FORMULAS, Formula

DEFAULT_METHOD = "iapws95"
_BOYLE_REACH = 1.3
"""Water's Boyle temperature lies beyond most formulas' ranges, and Yamada et al. go there too."""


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

    @property
    def reference(self) -> str:
        return self.steam.source

    def heat_capacity(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.heat_capacity(temperature)

    def enthalpy(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.enthalpy(temperature)

    def entropy(self, temperature: Array) -> Array:
        return MOLAR_MASS * self.steam.entropy(temperature, STANDARD_PRESSURE)


def _vapour_pressure(temperature: Array) -> Array:
    return saturation_pressure(inside(temperature, ICE_POINT, CRITICAL_TEMPERATURE))


def as_water(substance: Substance) -> Substance:
    """Add what is known of water, whichever method gives its B."""
    return replace(
        substance,
        molar_mass=MOLAR_MASS,
        ideal=_MolarIdealGas(IDEAL_GASES.get(substance.method, IDEAL_GASES["woolley"])),
        vapour_pressure=_vapour_pressure,
    )


def _by_formula(formula: Formula, gas: Gas) -> Substance:
    return Substance.of(
        _MolarFormula(formula),
        reference=formula.source,
        temperature_range=formula.temperature_range,
        boyle_reach=_BOYLE_REACH,
    )


METHODS = {
    **{name: Method(f.source, partial(_by_formula, f), ["H2O"]) for name, f in FORMULAS.items()},
    "woolley": Method(
        "the ideal gas of Woolley (1980), with no virial coefficients",
        lambda gas: Substance(None, "woolley", ""),
        ["H2O"],
    ),
}
