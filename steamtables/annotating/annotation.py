"""What is added to a file of states, whatever its format."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import xarray as xr

from steamtables.annotating import doubts, uncertain_inputs
from steamtables.annotating.tally import BAROMETER, NEAR_LINE, Tally, near_line
from steamtables.datasets.water.choices import COMMON_PAIRS, check_inputs, read_model
from steamtables.datasets.water.fluids import check_same
from steamtables.datasets.water.functions import states
from steamtables.errors import InputError, RangeWarning, unknown
from steamtables.quantities import INPUTS, lookup
from steamtables.quantities.units import Unit, ambient_pressure, as_gauge, resolve, split_measure
from steamtables.reading.fluid_column import check_fluid, other_fluids_mentioned
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT, Hints, Needs
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID

_USUAL = {"temperature", "pressure"}


@dataclass(frozen=True)
class Annotation:
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `states`."""
    hints: Hints = field(default_factory=Hints)
    inputs: tuple[str, ...] = ()
    """The pair that fixes the state, where the file has more."""
    ambient: str | None = None
    constants: Mapping[str, str] = field(default_factory=dict)
    """An input that is the same in every row, as typed."""
    prefix: str = ""
    uncertainties: Mapping[str, str] = field(default_factory=dict)
    """Of inputs, as typed, for the rows in which no column gives one."""

    def __post_init__(self) -> None:
        for name in self.constants:
            if name not in INPUTS:
                raise unknown("input", name, INPUTS)
            if name in self.hints.columns or name in self.hints.column_units:
                raise InputError(f"the {name} is given as a constant and as a column. Drop one.")
        uncertain_inputs.check(self.uncertainties, self.fluid.molar_mass)
        if len(self.constants) > 1:
            raise InputError(
                "only one input can be constant. For a single state, use `steamtables state`."
            )
        if self.ambient is not None and self.hints.ambient_column is not None:
            raise InputError("--ambient and --ambient-column each give the zero. Drop one.")
        if not re.fullmatch(r"(\w[\w .-]*)?", self.prefix):
            raise InputError(
                f"--prefix {self.prefix!r} should be a word of letters and digits, as inlet_ is."
            )

    @cached_property
    def fluid(self) -> Fluid:
        return read_model(self.options.get("model"), self.options.get("fluid")).fluid

    def of_fluid(self, source: str, fluid: Fluid) -> Annotation:
        """For a file that steamtables wrote, which knows its fluid."""
        if self.options.get("model") is None and self.options.get("fluid") is None:
            return replace(self, options={**self.options, "fluid": fluid.name})
        check_same(source, fluid, self.fluid)
        return self

    def needs(self) -> Needs:
        """Temperature with pressure is best. On the saturation line, the pressure is."""
        if self.inputs:
            pairs = [tuple(dict.fromkeys([*self.inputs, *self.constants]))]
            check_inputs(pairs[0])
        else:
            pairs = [p for p in _pairs() if set(self.constants) <= set(p)]
            pairs.sort(key=lambda p: (set(p) != _USUAL, bool(self.constants) > ("pressure" in p)))
        sets: tuple[list[tuple[str, ...]], ...] = [], []
        for pair in pairs:
            rare = not self.inputs and set(pair) not in map(set, COMMON_PAIRS)
            sets[rare].append(tuple(name for name in pair if name not in self.constants))
        optional = uncertain_inputs.wanted(self.uncertainties, self.hints)
        return Needs(sets[0], optional, self.fluid.molar_mass, sets[1], takes_constants=True)

    def with_default_inputs(self, names: Sequence[str]) -> Annotation:
        """A file that steamtables wrote knows which two of its quantities were the inputs."""
        if (
            self.inputs
            or self.hints.columns.keys() & INPUTS
            or set(names) not in map(set, self.needs().widened.sets)
        ):
            return self
        return replace(self, inputs=tuple(names))

    def columns(self, header: Header) -> dict[str, Column]:
        """Temperature and pressure go first, unless a quality says that they may not suffice."""
        needs = self.needs().widened if header.widened else self.needs()
        needs = replace(needs, optional=())
        check_fluid(header, self.fluid)
        columns = header.choose(needs, self.hints)
        present = [
            name
            for name in needs.names
            if any(
                not c.problem or (c.bare and name in _USUAL)
                for c in header.candidates.get(name, ())
            )
        ]
        named = self.hints.columns.keys() & INPUTS
        rivals = [p for p in needs.sets if named <= set(p) <= set(present)]
        if len(rivals) > 1 and (set(columns) - {AMBIENT} - _USUAL or "quality" in present):
            choices = (",".join([*names, *self.constants]) for names in (rivals[0], rivals[-1]))
            raise InputError(
                f"{header.grid.name}: it has columns of {', '.join(present)}. Say which two fix "
                f"the state, as in --inputs {' or --inputs '.join(choices)}."
            )
        doubts.check_quality(header, columns, self.hints, {*self.inputs}, {*self.constants})
        pair = [*(name for name in columns if name != AMBIENT), *self.constants]
        sizes = uncertain_inputs.columns(header, pair, self.uncertainties, self.hints)
        return self._with_zero(header, columns) | sizes

    def _with_zero(self, header: Header, columns: dict[str, Column]) -> dict[str, Column]:
        if self.ambient is None and AMBIENT not in columns:
            return columns
        column = columns.get("pressure")
        unit = column.unit if column else self._fixed.get("pressure", (0, Unit("Pa")))[1]
        if unit.ambient is None:
            raise InputError(
                f"{header.grid.name}: --ambient{'-column' * (AMBIENT in columns)} goes with a "
                "gauge pressure, and there is none. If the pressure is one, say so with a unit, "
                "as in --column-unit pressure=barg."
            )
        if AMBIENT in columns and columns[AMBIENT].unit.ambient is not None:
            raise InputError(
                f"{header.where}, {header.place(columns[AMBIENT])}: the ambient pressure must be "
                "absolute. Name a barometer's column."
            )
        if column:
            columns["pressure"] = replace(column, unit=self._over_ambient(unit))
        return columns

    def _over_ambient(self, unit: Unit) -> Unit:
        if self.ambient is None or unit.ambient is None:
            return unit
        return as_gauge(unit, ambient_pressure(self.ambient))

    @cached_property
    def _fixed(self) -> dict[str, tuple[float, Unit]]:
        fixed = {}
        for name, text in self.constants.items():
            (value, unit), quantity = split_measure(text), lookup(name)
            read = resolve(unit or quantity.unit, quantity, self.fluid.molar_mass)
            fixed[name] = value, self._over_ambient(read)
            if name == "quality" and not 0 <= fixed[name][1].to_si(value) <= 1:
                raise InputError(f"a quality lies between 0 and 1, or is in %; not {text!r}.")
        return fixed

    def tally(self, header: Header, columns: Mapping[str, Column], noun: str) -> Tally:
        notes = doubts.passed_over(header, columns, self.hints, self.constants)
        if self.options.get("fluid") is None and self.fluid is DEFAULT_FLUID:
            notes += other_fluids_mentioned(header)
        free = {*columns, *self.constants} >= _USUAL and self.options.get("phase") is None
        ice = free and self.fluid is DEFAULT_FLUID
        return Tally(columns, self._fixed, noun, self.fluid, notes=notes, could_be_ice=ice)

    def compute(self, columns: Mapping[str, Column], arrays: Mapping[str, Any]) -> xr.Dataset:
        """The variables to add, and `NEAR_LINE` where T and p alone choose the phase. `arrays` are
        in their columns' own units."""
        given = {name: (arrays[name], column.unit) for name, column in columns.items()}
        given |= self._fixed
        si = {name: unit.to_si(xr.DataArray(v).astype(float)) for name, (v, unit) in given.items()}
        if (barometer := si.pop(AMBIENT, None)) is not None:
            reading = si["pressure"] - given["pressure"][1].offset
            is_air = (barometer >= BAROMETER[0]) & (barometer <= BAROMETER[1])
            si["pressure"] = reading + barometer.where(is_air)
        sizes = uncertain_inputs.take(si, columns, self.uncertainties, self.fluid.molar_mass)
        with warnings.catch_warnings():
            # One batch may lie wholly out of range; the tally judges the whole file.
            warnings.simplefilter("ignore", RangeWarning)
            result = states(**si, **self.options, uncertainties=sizes or None)
        result = result[[n for n in result.data_vars if n not in si]].reset_coords(drop=True)
        if set(si) == _USUAL and self.options.get("phase") is None:
            result[NEAR_LINE] = xr.apply_ufunc(
                near_line,
                si["temperature"],
                si["pressure"],
                kwargs={"fluid": self.fluid.name},
                dask="parallelized",
            )
        return result

    def names(self, result: xr.Dataset, taken: Iterable[str]) -> dict[str, str]:
        """A result that the file already has a name for gets the model's name after its own."""
        used, names = {name.casefold() for name in taken}, {}
        for name in (str(name) for name in result.data_vars if name != NEAR_LINE):
            free = self.prefix + name
            while free.casefold() in used:
                free += f"_{result.attrs['model']}"
            names[name] = free
        return names


def _pairs() -> list[tuple[str, ...]]:
    pairs: list[tuple[str, ...]] = []
    for pair in combinations(INPUTS, 2):
        with suppress(InputError):
            check_inputs(pair)
            pairs.append(pair)
    return pairs
