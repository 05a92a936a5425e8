"""All the work on one chunk of a gas table, for each of its gases and methods."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steamtables.datasets.virial.conditions import SUM_TOLERANCE
from steamtables.gas import flags
from steamtables.gas.characteristic_temperatures import Characteristic
from steamtables.gas.dilute import NEEDS, Need, known_of
from steamtables.gas.mixture import Fractions, Mixture
from steamtables.gas.state import GasState
from steamtables.numerics import Array, within
from steamtables.numerics.curves import inside

Results = dict[str, Array]
_CP0 = Need.HEAT_CAPACITY

COMPONENT_AXES = {
    "fugacity_coefficient": 1,
    "berlin_fugacity_coefficient": 1,
    "vapour_phase_correction": 1,
    "cross_second_virial": 2,
    "cross_third_virial": 3,
}
"""How many last axes of a property run over the components."""


@dataclass(frozen=True)
class Request:
    mixtures: tuple[Mixture, ...]
    cases: tuple[int, ...]
    """The sizes of the gas and method dimensions, over which the mixtures run."""
    fractions: tuple[str, ...]
    """The input that holds each component's mole fraction. Empty for a pure gas."""
    mass_powers: Mapping[str, int] = field(default_factory=dict)
    """The properties, each with the power of the molar mass that its unit needs."""
    given: Need = Need.NOTHING
    liquids: Mapping[int, tuple[str, str]] = field(default_factory=dict)
    everything: bool = False
    """Whether the properties are "all", and so were not named."""


@dataclass(frozen=True)
class _Kernel(ABC):
    request: Request

    @abstractmethod
    def evaluate(self, mixture: Mixture, fractions: Fractions, inputs: Results) -> Results:
        """Those of the properties that the mixture offers, per mole, and flags for their values."""

    def __call__(self, inputs: Results) -> Results:
        shape = np.broadcast_shapes(*(values.shape for values in inputs.values()))
        with np.errstate(all="ignore"):
            cases = [self._case(mixture, inputs, shape) for mixture in self.request.mixtures]
        results = {}
        for name, first in cases[0].items():
            values = first if len(cases) == 1 else np.stack([c[name] for c in cases], len(shape))
            results[name] = values.reshape(shape + self.request.cases + first.shape[len(shape) :])
        return results

    def _case(self, mixture: Mixture, inputs: Results, shape: tuple[int, ...]) -> Results:
        fractions = self._fractions(inputs)
        found = self.evaluate(mixture, fractions, inputs)
        masses = (c.molar_mass or np.nan for c in mixture.components)
        molar_mass = sum(y * mass for y, mass in zip(fractions, masses, strict=True))

        # A fitted cp0 ends before B does. That must not flag the states of a table of "all".
        fitted = any(c.heat_capacity and not c.ideal for c in mixture.components)
        optional = self.request.everything and fitted and not self.request.given & _CP0

        results, incomplete = {}, np.zeros(shape, bool)
        for name, power in self.request.mass_powers.items():
            tail = (len(fractions),) * COMPONENT_AXES.get(name, 0)
            values = np.asarray(found.get(name, np.nan))
            values = values * molar_mass**power if power else values
            if not (finite := np.isfinite(values)).all():
                values = np.where(finite, values, np.nan)
                excused = optional and _CP0 in NEEDS.get(name, Need.B)
                spread = np.broadcast_to(finite | excused, shape + tail)
                incomplete |= ~spread.all(axis=tuple(range(len(shape), spread.ndim)))
            if values.shape != shape + tail:
                values = np.broadcast_to(values, shape + tail).copy()
            results[name] = values.reshape(shape + (tail if self.request.fractions else ()))

        codes = np.broadcast_to(found["flags"], shape).astype(flags.DTYPE)
        if incomplete.any():
            explained = codes & (flags.OUT_OF_RANGE | flags.UNREACHABLE) != 0
            codes[incomplete & ~explained] |= flags.PROPERTY_OUT_OF_RANGE
            codes[incomplete & np.isnan(sum(fractions))] = flags.OUT_OF_RANGE
            codes[incomplete & np.isnan(sum(np.abs(v) for v in inputs.values()))] = (
                flags.MISSING_INPUT
            )
        return results | {"flags": codes}

    def _fractions(self, inputs: Results) -> list[Any]:
        fractions = [inputs[name] for name in self.request.fractions]
        if not fractions:
            return [1.0]
        total: Any = sum(np.where(y < 0, np.nan, y) for y in fractions)
        sound = np.abs(total - 1) <= SUM_TOLERANCE
        return [np.where(sound, y, np.nan) for y in fractions]

    def _offered(self, mixture: Mixture) -> list[str]:
        known = known_of(mixture) | self.request.given
        return [name for name in self.request.mass_powers if NEEDS.get(name, Need.B) in known]


class StateKernel(_Kernel):
    def evaluate(self, mixture: Mixture, fractions: Fractions, inputs: Results) -> Results:
        if "temperature" in inputs:
            temperature = inputs["temperature"]
        else:
            boyle = Characteristic(mixture, fractions).boyle_temperature
            temperature = inputs["boyle_reduced_temperature"] * boyle
        pressure = inputs.get("pressure", np.array(0.0))
        usable = (pressure >= 0) & np.isfinite(pressure)
        state = GasState(
            mixture,
            fractions,
            inside(temperature, 0.0, np.inf),
            inputs.get("heat_capacity_ratio"),
            np.where(usable, pressure, np.nan),
            inputs.get("measured_compressibility"),
            {i: (inputs[p], inputs[v]) for i, (p, v) in self.request.liquids.items()},
        )
        results = {name: getattr(state, name) for name in self._offered(mixture)}

        codes = np.asarray(state.state_flags, flags.DTYPE)
        if any(NEEDS.get(name, Need.B) & Need.COEFFICIENTS for name in results):
            outside = np.isnan(state.second_virial)
            codes = codes | _estimated(mixture, fractions, state.temperature, results) * ~outside
            for y, component in zip(fractions, mixture.components, strict=True):
                if component.quantum_below:
                    cold = (state.temperature < component.quantum_below) & (y > 0) & ~outside
                    codes = codes | flags.QUANTUM_EFFECTS * cold
        else:
            outside = np.isnan(next(iter(results.values()), state.temperature))
        outside = outside | ~usable
        return results | {"flags": codes | flags.DTYPE(flags.OUT_OF_RANGE) * outside}


class CharacteristicKernel(_Kernel):
    def evaluate(self, mixture: Mixture, fractions: Fractions, inputs: Results) -> Results:
        characteristic = Characteristic(mixture, fractions)
        results = {name: getattr(characteristic, name) for name in self._offered(mixture)}
        codes: Any = np.array(0)
        if results.keys() & {"boyle_temperature", "boyle_volume"}:
            boyle = characteristic.boyle_temperature
            beyond = np.isfinite(boyle) & ~within(boyle, *mixture.temperature_range)
            codes = flags.EXTRAPOLATED * beyond
        for temperature in (results[name] for name in results if name.endswith("_temperature")):
            codes = codes | _estimated(mixture, fractions, temperature, results)
        return results | {"flags": codes}


def _estimated(mixture: Mixture, fractions: Fractions, temperature: Array, names: Results) -> Any:
    """The flag for the states in which a pair that counts has only a combining rule."""
    # These do not depend on whether a component is present.
    always = any(name.startswith("cross") for name in names)
    dilute = not names.keys().isdisjoint(("enhancement_factor", *COMPONENT_AXES))
    estimated: Any = False
    for (i, j), pair in mixture.unlike.items():
        low, high = pair.established
        one, other = fractions[i] > 0, fractions[j] > 0
        counts = always | (one | other if dilute else one & other)
        estimated = estimated | counts & ((temperature < low) | (temperature > high))
    return flags.DTYPE(flags.ESTIMATED) * estimated
