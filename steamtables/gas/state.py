"""A gas at a pressure, by Z = 1 + B ρ + C ρ², or by two terms if its method has no C. Per mole.

"Residual" is the real gas less the ideal gas at the same temperature and pressure.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from steamtables.gas import flags, humid
from steamtables.gas.characteristic_temperatures import Characteristic
from steamtables.gas.density import compressibility
from steamtables.gas.dilute import DiluteGas, Need, offer
from steamtables.gas.mixture import Mixture, around, weighted
from steamtables.gas.source import GAS_CONSTANT
from steamtables.gas.substance import STANDARD_PRESSURE
from steamtables.gas.uncertainty import likely_fourth, likely_third
from steamtables.numerics import ROUNDING, Array
from steamtables.numerics.curves import scaled
from steamtables.numerics.lazy import lazy
from steamtables.numerics.series import Curve

_STATE = Need.B | Need.PRESSURE
_CALORIC = _STATE | Need.HEAT_CAPACITY


@dataclass(frozen=True)
class GasState(DiluteGas):
    pressure: Array = field(default_factory=lambda: np.array(np.nan))
    measured_z: Array | None = None
    liquids: Mapping[int, tuple[Array, Array]] = field(default_factory=dict)
    """The vapour pressure and liquid volume of some components, by index."""

    @lazy
    def _has_third(self) -> bool:
        return self.mixture.has(3)

    @lazy
    def _c(self) -> Curve:
        return self.c if self._has_third else scaled(self.b, 0.0)

    @lazy
    def _ideal_density(self) -> Array:
        return self.pressure / (GAS_CONSTANT * self.temperature)

    @lazy
    def _densest(self) -> Array:
        """Half the critical density for three terms, as the review has it; a quarter for two."""
        return (0.5 if self._has_third else 0.25) / self._critical_volume

    @lazy
    def _critical_volume(self) -> Array:
        volumes = [
            (c.constants and c.constants.critical_volume)
            or Characteristic(Mixture((c,)), [1.0]).likely_critical_volume
            for c in self.mixture.components
        ]
        volume = weighted(zip(self.fractions, volumes, strict=True))
        # With no Boyle point either, the coefficients themselves tell the molecules' size.
        size = np.maximum(0.8 * np.abs(self.b.value), 2 * np.sqrt(np.abs(self._c.value)))
        return np.where(np.isnan(volume), size, volume)

    @lazy
    def _root(self) -> tuple[Array, Array]:
        """Z and its flags. A pure gas ends at its vapour pressure where that is well known."""
        z, codes = compressibility(self._ideal_density, self.b.value, self._c.value, self._densest)
        if self.liquids:
            return z, codes
        components = self.mixture.components
        saturation = weighted(
            (y, self.pressure / c.condensing_pressure(self.temperature, len(components) == 1))
            for y, c in zip(self.fractions, components, strict=True)
        )
        codes = np.where((saturation > 1) & np.isfinite(z), flags.MAY_CONDENSE, codes)
        if len(components) == 1 and (line := components[0].vapour_pressure):
            liquid = self.pressure > line(self.temperature) * (1 + ROUNDING)
            return np.where(liquid, np.nan, z), np.where(liquid, flags.CONDENSED, codes)
        return z, codes

    @property
    def state_flags(self) -> Array | int:
        """Nothing, unless a property has needed the density."""
        return self._root[1] if "_root" in vars(self) else 0

    @offer(_STATE)
    def compressibility_factor(self) -> Array:
        return self._root[0]

    @offer(_STATE)
    def compressibility_factor_uncertainty(self) -> Array:
        """From those of B and C, and the likely size of the first term that the series lacks."""
        b, density = self.b.value, self.density
        if self._has_third:
            third, fourth = self.third_virial_uncertainty, likely_fourth(b, self.c.value)
        else:
            third, fourth = likely_third(b, self._critical_volume), 0.0 * b
        terms = self.second_virial_uncertainty * density, third * density**2, fourth * density**3
        at_constant_density = np.sqrt(sum(term**2 for term in (*terms, self._clusters * density)))
        return at_constant_density * self.compressibility_factor / (1 + self._slopes[1])

    @property
    def _clusters(self) -> Array | float:
        """Methanol's share of B. Its larger clusters, which B and C miss, can weigh as much."""
        return sum(
            self.fractions[i] ** 2 * np.nan_to_num(self.pairs[i, i].value)
            for i, component in enumerate(self.mixture.components)
            if component.constants and component.constants.family == "methanol"
        )

    @offer(_STATE)
    def density(self) -> Array:
        return self._ideal_density / self.compressibility_factor

    @offer(_STATE)
    def specific_volume(self) -> Array:
        return 1 / self.density

    @lazy
    def _terms(self) -> tuple[Curve, Curve]:
        """B ρ and C ρ², with their temperature derivatives at constant density."""
        return scaled(self.b, self.density), scaled(self._c, self.density**2)

    @lazy
    def _slopes(self) -> tuple[Array, Array]:
        """(∂p/∂T)/(ρ R) and (∂p/∂ρ)/(R T), each less one."""
        b, c = self._terms
        return b.value + b.slope + c.value + c.slope, 2 * b.value + 3 * c.value

    @lazy
    def _log_z(self) -> Array:
        b, c = self._terms
        return np.log1p(b.value + c.value)

    @lazy
    def _residual_cv(self) -> Array:
        b, c = self._terms
        return -GAS_CONSTANT * (2 * b.slope + b.curvature + c.slope + c.curvature / 2)

    @offer(_STATE)
    def fugacity_coefficient(self) -> Array:
        """By component along the last axis."""
        logarithms = []
        for i in range(len(self.fractions)):
            total = 2 * self.density * around(i, self.pairs, self.fractions) - self._log_z
            if self._has_third:
                total = total + 1.5 * self.density**2 * around(i, self.triplets, self.fractions)
            logarithms.append(total)
        return np.exp(np.stack(logarithms, axis=-1))

    @offer(_STATE | Need.C)
    def berlin_fugacity_coefficient(self) -> Array:
        """By the pressure series, as in IAPWS G11-15. It needs no gas root."""
        pairs, triplets, y = self.pairs, self.triplets, self.fractions
        logarithms = [
            humid.log_fugacity_coefficient(
                self._ideal_density,
                (self.b.value, around(i, pairs, y)),
                (self.c.value, around(i, triplets, y)),
            )
            for i in range(len(y))
        ]
        return np.exp(np.stack(logarithms, axis=-1))

    @offer(_STATE | Need.C | Need.HUMIDITY)
    def enhancement_factor(self) -> Array:
        """That of the dry part of the mixture, when it is saturated with water."""
        components = self.mixture.components
        water = next(i for i, component in enumerate(components) if component.condensate)
        dry = humid.dry_fractions(self.fractions, water)
        carrier = GasState(self.mixture, dry, self.temperature, pressure=self.pressure)
        groups = carrier.pairs, carrier.triplets
        factor = humid.enhancement_factor(
            components, water, dry, groups, self.temperature, self.pressure
        )
        # The dry gas must itself be a gas, and within reach of the series.
        return np.where(carrier._root[1] == 0, factor, np.nan)

    @offer(_STATE)
    def residual_enthalpy(self) -> Array:
        b, c = self._terms
        return GAS_CONSTANT * self.temperature * (b.value - b.slope + c.value - c.slope / 2)

    @offer(_STATE)
    def residual_entropy(self) -> Array:
        b, c = self._terms
        return GAS_CONSTANT * (self._log_z - b.value - b.slope - (c.value + c.slope) / 2)

    @offer(_STATE)
    def residual_heat_capacity(self) -> Array:
        x, y = self._slopes
        return self._residual_cv + GAS_CONSTANT * (x * (2 + x) - y) / (1 + y)

    @offer(_STATE | Need.REFERENCE_STATE)
    def enthalpy(self) -> Array:
        return self.ideal_gas_enthalpy + self.residual_enthalpy

    @offer(_STATE | Need.REFERENCE_STATE)
    def entropy(self) -> Array:
        expansion = GAS_CONSTANT * np.log(STANDARD_PRESSURE / self.pressure)
        return self.ideal_gas_entropy + expansion + self.residual_entropy

    @offer(_CALORIC)
    def isobaric_heat_capacity(self) -> Array:
        return self.ideal_gas_heat_capacity + self.residual_heat_capacity

    @offer(_CALORIC)
    def isochoric_heat_capacity(self) -> Array:
        return self.ideal_gas_heat_capacity - GAS_CONSTANT + self._residual_cv

    @offer(_CALORIC | Need.MOLAR_MASS)
    def speed_of_sound(self) -> Array:
        """In m/s, at frequencies low enough for the molecules' vibrations to follow."""
        masses = (component.molar_mass for component in self.mixture.components)
        molar_mass = weighted(zip(self.fractions, masses, strict=True))
        ratio = self.isobaric_heat_capacity / self.isochoric_heat_capacity
        return np.sqrt(ratio * GAS_CONSTANT * self.temperature * (1 + self._slopes[1]) / molar_mass)

    @offer(_CALORIC)
    def joule_thomson_coefficient(self) -> Array:
        b, c = self.b, self._c
        per_density = b.slope - b.value + (c.slope - 2 * c.value) * self.density
        return per_density / ((1 + self._slopes[1]) * self.isobaric_heat_capacity)

    @offer(_STATE | Need.LIQUID)
    def vapour_phase_correction(self) -> Array:
        """φ over that of the saturated pure vapour and the Poynting factor, by component."""
        factors = []
        for i, component in enumerate(self.mixture.components):
            saturation, volume = self.liquids.get(i, (np.array(np.nan), np.array(np.nan)))
            pure = GasState(
                Mixture((component,)),
                [1.0],
                self.temperature,
                pressure=saturation,
                liquids={0: (saturation, volume)},
            )
            poynting = volume * (self.pressure - saturation) / (GAS_CONSTANT * self.temperature)
            reference = pure.fugacity_coefficient[..., 0] * np.exp(poynting)
            factors.append(self.fugacity_coefficient[..., i] / reference)
        return np.stack(factors, axis=-1)

    @lazy
    def _z(self) -> Array:
        return self.compressibility_factor if self.measured_z is None else self.measured_z

    @offer(_STATE)
    def leiden_second_term(self) -> Array:
        return self.b.value * self._ideal_density / self._z

    @offer(_STATE | Need.C)
    def leiden_third_term(self) -> Array:
        return self.c.value * (self._ideal_density / self._z) ** 2

    @offer(_STATE | Need.C | Need.MEASURED_Z)
    def leiden_remainder(self) -> Array:
        return self._z - 1 - self.leiden_second_term - self.leiden_third_term

    @offer(_STATE)
    def berlin_second_term(self) -> Array:
        return self.berlin_second_virial * self.pressure

    @offer(_STATE | Need.C)
    def berlin_third_term(self) -> Array:
        return self.berlin_third_virial * self.pressure**2

    @offer(_STATE | Need.C | Need.MEASURED_Z)
    def berlin_remainder(self) -> Array:
        return self._z - 1 - self.berlin_second_term - self.berlin_third_term
