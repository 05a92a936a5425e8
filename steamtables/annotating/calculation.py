"""From a piece of a table's columns to the properties of one measuring point, on plain arrays."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from steamtables.annotating import comparison, uncertain_inputs
from steamtables.annotating.doubts import is_vague
from steamtables.annotating.known_columns import Known
from steamtables.annotating.near_line import MARGIN, near_line
from steamtables.annotating.points import T_AND_P, takes_phase
from steamtables.datasets.water.chunk import StatesKernel
from steamtables.datasets.water.propagation import SUFFIX
from steamtables.datasets.water.uncertainties import Stated
from steamtables.kernels.arrays import Results, boiling
from steamtables.numerics import Array
from steamtables.quantities.units import Unit
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT
from steamtables.reading.phase_column import PHASE
from steamtables.water.request import Request

BAROMETER = (30e3, 150e3)
"""In Pa: the air's pressure from the highest summit to the deepest mine."""
NEAR_LINE, SATURATED, FAR_BEYOND = "near the line", "taken as saturated", "far beyond the line"
BOTH = "with the best pair as well"
WET = "taken as wet, on the word of a column that may be of something else"
_ON_LINE = 0.01
"""In K. A table that names the side of a state so near the line means the saturated one."""
_LEVER_RULE = {"density", "specific_volume", "enthalpy", "entropy", "internal_energy"}


class Part(NamedTuple):
    """Rows whose states are fixed by the same pair. A later part overrules an earlier one."""

    places: Array | slice
    inputs: dict[str, Array]


@dataclass
class Outcome:
    """What came of a piece of the table, in SI."""

    results: Results
    misfits: dict[str, Array]
    """By the quantity of a column that was compared."""
    counts: Counter[object] = field(default_factory=Counter)
    """Of rows: by a further pair, by the quantity that settled their side, or by a word above."""


@dataclass(frozen=True)
class Calculation:
    """Every mapping is by quantity. The values of columns come in the columns' own units."""

    request: Request
    pairs: Sequence[tuple[str, ...]]
    """The best comes first. A row that lacks one of its values takes the next."""
    columns: Mapping[str, Column]
    """The inputs of the best pair, their uncertainties, and the barometer."""
    constants: Mapping[str, tuple[float, Unit]] = field(default_factory=dict)
    known: Mapping[str, Known] = field(default_factory=dict)
    compared: Collection[str] = ()
    """Those of `known` that are checked, and may settle the side. The others are only inputs."""
    uncertainties: Mapping[str, Stated] = field(default_factory=dict)
    saturated: float | None = None
    """The quality of the rows that are on the line or on its other side."""
    passed_on: Collection[str] = ()
    """The properties that other points take as inputs."""

    @property
    def all_columns(self) -> dict[str, Column]:
        """Those that are known and those of the best pair."""
        return {name: known.column for name, known in self.known.items()} | dict(self.columns)

    def __call__(self, values: Mapping[str, Array], size: int) -> Outcome:
        """`values` are flat. Those that come from other points are in SI."""
        outcome, si = Outcome({}, {}), self.in_si(values, size)
        parts = self._parts(si, values, outcome.counts)
        results = self._evaluate(parts, si, self.request.properties)
        further = [*self.passed_on, *(n for name in self.compared for n in comparison.needed(name))]
        if further := [name for name in dict.fromkeys(further) if _lacks(results, name)]:
            # These have no say in the flags.
            results = self._evaluate(parts, si, further) | results
        outcome.results = results
        for name in self.compared:
            outcome.misfits[name] = comparison.misfit(
                self.known[name], values[name], results, self.request.model
            )
        return outcome

    def in_si(self, values: Mapping[str, Array], size: int) -> dict[str, Array]:
        """All that can be an input, with the absolute uncertainties of those that have one."""
        units = {name: column.unit for name, column in self.all_columns.items()}
        inputs = {name for pair in self.pairs for name in pair}
        si = {
            name: units[name].to_si(array) if name in units else array
            for name, array in values.items()
            if name in inputs or name not in self.known
        }
        for name, (value, unit) in self.constants.items():
            si[name], units[name] = np.full(size, unit.to_si(value)), unit
        if (barometer := si.pop(AMBIENT, None)) is not None:
            is_air = (barometer >= BAROMETER[0]) & (barometer <= BAROMETER[1])
            reading = si["pressure"] - units["pressure"].offset
            si["pressure"] = np.where(is_air, reading + barometer, np.nan)
        if len(self.pairs) > 1 and "quality" in si:
            si["quality"] = _as_fraction(si["quality"])
        return si | uncertain_inputs.in_si(si, self.columns, self.uncertainties)

    def _parts(
        self, si: Mapping[str, Array], values: Mapping[str, Array], counts: Counter[object]
    ) -> list[Part]:
        best, *others = self.pairs
        parts = [Part(slice(None), {name: si[name] for name in best})]
        left = np.flatnonzero(np.isnan(si[best[0]] + si[best[1]])) if others else np.arange(0)
        for pair in others if left.size else ():
            complete = ~np.isnan(si[pair[0]][left] + si[pair[1]][left])
            if complete.any():
                places, left = left[complete], left[~complete]
                parts.append(Part(places, {name: si[name][places] for name in pair}))
                counts[pair] = places.size
                counts[BOTH, pair] = int(
                    np.isfinite(sum(si[name] for name in {*best, *pair})).sum()
                )
        if set(best) == T_AND_P and not (self.request.phase or self.request.model.solid):
            places, quality = self._saturated_rows(si, values, counts)
            if places.size:
                parts.append(Part(places, {"pressure": si["pressure"][places], "quality": quality}))
        return parts

    def _saturated_rows(
        self, si: Mapping[str, Array], values: Mapping[str, Array], counts: Counter[object]
    ) -> tuple[Array, Array]:
        """The rows that take their pressure with a quality, in place of their temperature."""
        model, temperature, pressure = self.request.model, si["temperature"], si["pressure"]
        if self.saturated is not None:
            superheat = temperature - boiling(model, "pressure", pressure)
            beyond = -superheat if self.saturated else superheat
            # A logger's -9999 is no cold steam.
            in_range = (temperature >= model.lowest_temperature) & (
                temperature <= model.highest_temperature
            )
            places = np.flatnonzero((beyond >= 0) & in_range)
            counts[SATURATED], counts[FAR_BEYOND] = (
                places.size,
                int(np.sum(beyond[places] > MARGIN)),
            )
            return places, np.full(places.size, self.saturated)
        places, superheat = near_line(model, temperature, pressure)
        stable, quality = (superheat > 0).astype(float), np.full(places.size, np.nan)
        changes = np.zeros(places.size, bool)
        for name in sorted(self.compared, key=lambda name: name not in comparison.OF_THE_SIDE):
            if not np.isnan(quality).any():
                break
            states = temperature[places], pressure[places], stable
            said = np.where(
                np.isnan(quality), self._side(name, values[name][places], *states), np.nan
            )
            moved = ~np.isnan(said) & ((said != stable) | (np.abs(superheat) <= _ON_LINE))
            quality, changes = np.fmax(quality, said), changes | moved
            counts[name] = int(moved.sum())
            if name != "quality" or is_vague(self.known[name].column):
                counts[WET, name] = int(np.sum((said > 0) & (said < 1)))
        counts[NEAR_LINE] = int(np.isnan(quality).sum())
        return places[changes], quality[changes]

    def _side(
        self, name: str, theirs: Array, temperature: Array, pressure: Array, stable: Array
    ) -> Array:
        """The quality that a column implies for states near the line, or NaN."""
        known = self.known[name]
        if name == PHASE:
            return _as_fraction(theirs)
        if name == "quality":
            return _as_fraction(known.units[0].to_si(theirs))
        here, liquid, vapour = (
            self._states({"pressure": pressure, **other}, [name])[name]
            for other in (
                {"temperature": temperature},
                {"quality": np.array(0.0)},
                {"quality": np.array(1.0)},
            )
        )
        wet = np.full(theirs.shape, np.nan)
        if name in _LEVER_RULE and len(known.units) == 1:
            power = -1 if name == "density" else 1
            with np.errstate(all="ignore"):
                mixed = known.units[0].to_si(theirs) ** power
                wet = _as_fraction((mixed - liquid**power) / (vapour**power - liquid**power))
        agrees = [
            comparison.of_property(known, theirs, ours) <= 1 for ours in (here, liquid, vapour)
        ]
        return np.select(agrees, [stable, 0.0, 1.0], wet)

    def _evaluate(
        self, parts: list[Part], si: Mapping[str, Array], names: Sequence[str]
    ) -> Results:
        sizes = {key: values for key, values in si.items() if key.endswith(SUFFIX)}
        results: Results = {}
        for places, inputs in parts:
            own = {
                key: values[places] if values.ndim else values
                for key, values in sizes.items()
                if key.removesuffix(SUFFIX) in inputs
            }
            found = self._states(inputs | own, names)
            for name in names if sizes else ():
                # An input whose uncertainty is not given counts as exact.
                found.setdefault(name + SUFFIX, 0 * np.abs(found[name]))
            if not results:
                results = found
                continue
            for name in results.keys() & found.keys():
                results[name][places] = found[name]
        return results

    def _states(self, inputs: dict[str, Array], names: Sequence[str]) -> Results:
        """The properties, of which some may be inputs. T and p tell no quality."""
        pair = {name for name in inputs if not name.endswith(SUFFIX)}
        untold = {"quality"} if pair == T_AND_P else set()
        wanted = tuple(name for name in names if name not in pair | untold)
        phase = self.request.phase if takes_phase(pair) else None
        results = StatesKernel(replace(self.request, properties=wanted, phase=phase))(inputs)
        shape = results["flags"].shape
        for name in pair.intersection(names):
            for key in {name, name + SUFFIX} & inputs.keys():
                results[key] = np.broadcast_to(inputs[key], shape).copy()
        return results | {name: np.full(shape, np.nan) for name in untold.intersection(names)}


def _lacks(results: Results, name: str) -> bool:
    """An uncertainty comes with its property."""
    return name not in results and not name.endswith(SUFFIX)


def _as_fraction(values: Array) -> Array:
    return np.where((values >= 0) & (values <= 1), values, np.nan)
