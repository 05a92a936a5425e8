"""The properties of a gas that depend on temperature and composition alone, per mole."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from itertools import product
from typing import Any

import numpy as np

from steamtables.gas import acoustic
from steamtables.gas.characteristic_temperatures import Characteristic
from steamtables.gas.mixture import Fractions, Groups, Mixture, mixed, weight, weighted
from steamtables.gas.series_forms import to_berlin
from steamtables.gas.source import GAS_CONSTANT
from steamtables.numerics import Array
from steamtables.numerics.lazy import lazy
from steamtables.numerics.series import Curve


class Need(Flag):
    """What a property rests on."""

    NOTHING = 0
    B = auto()
    C = auto()
    D = auto()
    HEAT_CAPACITY = auto()
    REFERENCE_STATE = auto()
    COMPONENTS = auto()
    PRESSURE = auto()
    MEASURED_Z = auto()
    LIQUID = auto()
    MOLAR_MASS = auto()
    HUMIDITY = auto()
    COEFFICIENTS = B | C | D


NEEDS: dict[str, Need] = {}
"""Every property that users can ask for, by name."""


def offer(need: Need) -> Callable[[Callable[[Any], Array]], lazy[Array]]:
    def register(compute: Callable[[Any], Array]) -> lazy[Array]:
        NEEDS[compute.__name__] = need
        return lazy(compute)

    return register


def known_of(mixture: Mixture) -> Need:
    """What a mixture's own methods supply."""
    first, *others = mixture.components
    facts = {
        Need.B: mixture.has(2),
        Need.C: mixture.has(3),
        Need.D: mixture.has(4),
        Need.HEAT_CAPACITY: all(c.monatomic or c.heat_capacity for c in mixture.components),
        Need.REFERENCE_STATE: first.ideal and not others,
        Need.MOLAR_MASS: all(c.molar_mass for c in mixture.components),
        Need.HUMIDITY: others and any(c.condensate for c in mixture.components),
    }
    return Need(sum(need.value for need, holds in facts.items() if holds))


@dataclass(frozen=True)
class DiluteGas:
    mixture: Mixture
    fractions: Fractions
    temperature: Array
    given_ratio: Array | None = None
    """cp0/cv0, in place of the gas's own."""

    @lazy
    def pairs(self) -> Groups:
        return self.mixture.groups(2, self.temperature)

    @lazy
    def triplets(self) -> Groups:
        return self.mixture.groups(3, self.temperature)

    @lazy
    def b(self) -> Curve:
        return mixed(self.pairs, self.fractions)

    @lazy
    def c(self) -> Curve:
        return mixed(self.triplets, self.fractions)

    @lazy
    def characteristic(self) -> Characteristic:
        return Characteristic(self.mixture, self.fractions)

    @lazy
    def ratio(self) -> Array:
        return self.ideal_gas_heat_capacity / (self.ideal_gas_heat_capacity - GAS_CONSTANT)

    @property
    def _ideal(self) -> Any:
        return self.mixture.components[0].ideal

    @offer(Need.B)
    def second_virial(self) -> Array:
        return self._alone(2) if self._is_quick else self.b.value

    @offer(Need.C)
    def third_virial(self) -> Array:
        return self._alone(3) if self._is_quick else self.c.value

    @property
    def _is_quick(self) -> bool:
        return not self.mixture.unlike and self.mixture.components[0].is_quick

    def _alone(self, order: int) -> Array:
        return self.mixture.components[0].value(order, self.temperature)

    @offer(Need.B)
    def second_virial_uncertainty(self) -> Array:
        return self._uncertainty(2)

    @offer(Need.C)
    def third_virial_uncertainty(self) -> Array:
        return self._uncertainty(3)

    def _uncertainty(self, order: int) -> Array:
        """The errors of a mixture's coefficients are taken to add up, and not to average out."""
        parts = self.mixture.uncertainties(order, self.temperature)
        total = weighted((weight(indices, self.fractions), u) for indices, u in parts.items())
        return np.maximum(total, self.mixture.misfit(order, self.fractions, self.temperature))

    @offer(Need.D)
    def fourth_virial(self) -> Array:
        return mixed(self.mixture.groups(4, self.temperature), self.fractions).value

    @offer(Need.B)
    def second_virial_derivative(self) -> Array:
        return self.b.slope / self.temperature

    @offer(Need.B)
    def second_virial_second_derivative(self) -> Array:
        return self.b.curvature / self.temperature**2

    @offer(Need.C)
    def third_virial_derivative(self) -> Array:
        return self.c.slope / self.temperature

    @offer(Need.C)
    def third_virial_second_derivative(self) -> Array:
        return self.c.curvature / self.temperature**2

    @offer(Need.B)
    def berlin_second_virial(self) -> Array:
        return to_berlin(self.temperature, self.b.value)[0]

    @offer(Need.B | Need.C)
    def berlin_third_virial(self) -> Array:
        return to_berlin(self.temperature, self.b.value, self.c.value)[1]

    @offer(Need.B | Need.C | Need.D)
    def berlin_fourth_virial(self) -> Array:
        return to_berlin(self.temperature, self.b.value, self.c.value, self.fourth_virial)[2]

    @offer(Need.B | Need.HEAT_CAPACITY)
    def second_acoustic_virial(self) -> Array:
        return acoustic.second_acoustic(self.b, self.ratio)

    @offer(Need.B | Need.C | Need.HEAT_CAPACITY)
    def third_acoustic_virial(self) -> Array:
        return acoustic.third_acoustic(self.b, self.c, self.ratio)

    @offer(Need.HEAT_CAPACITY)
    def ideal_gas_heat_capacity(self) -> Array:
        if self.given_ratio is not None:
            return GAS_CONSTANT * self.given_ratio / (self.given_ratio - 1) + 0 * self.temperature
        atoms = 2.5 * GAS_CONSTANT + 0 * self.temperature
        return weighted(
            (y, c.heat_capacity(self.temperature) if c.heat_capacity else atoms)
            for y, c in zip(self.fractions, self.mixture.components, strict=True)
        )

    @offer(Need.REFERENCE_STATE)
    def ideal_gas_enthalpy(self) -> Array:
        return self._ideal.enthalpy(self.temperature)

    @offer(Need.REFERENCE_STATE)
    def ideal_gas_entropy(self) -> Array:
        return self._ideal.entropy(self.temperature)

    @offer(Need.B)
    def zero_pressure_throttling_coefficient(self) -> Array:
        return self.b.value - self.b.slope

    @offer(Need.B | Need.HEAT_CAPACITY)
    def zero_pressure_joule_thomson_coefficient(self) -> Array:
        return -self.zero_pressure_throttling_coefficient / self.ideal_gas_heat_capacity

    @offer(Need.B)
    def boyle_reduced_second_virial(self) -> Array:
        return self.b.value / self.characteristic.boyle_volume

    @offer(Need.B | Need.C)
    def boyle_reduced_third_virial(self) -> Array:
        return self.c.value / self.characteristic.boyle_volume**2

    @offer(Need.B | Need.D)
    def boyle_reduced_fourth_virial(self) -> Array:
        return self.fourth_virial / self.characteristic.boyle_volume**3

    @offer(Need.B | Need.COMPONENTS)
    def cross_second_virial(self) -> Array:
        return self._by_component(self.pairs, 2)

    @offer(Need.C | Need.COMPONENTS)
    def cross_third_virial(self) -> Array:
        return self._by_component(self.triplets, 3)

    def _by_component(self, groups: Groups, order: int) -> Array:
        count = len(self.fractions)
        values = [groups[tuple(sorted(i))].value for i in product(range(count), repeat=order)]
        return np.stack(values, axis=-1).reshape(*np.shape(self.temperature), *[count] * order)
