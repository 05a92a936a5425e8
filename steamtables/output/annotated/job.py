"""What is added to a file of states, whatever its format, and the count of how it went."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.water.functions import states
from steamtables.datasets.water.tables import INPUTS, check_inputs
from steamtables.errors import InputError, RangeWarning
from steamtables.numerics import Array
from steamtables.output.columns import column_of
from steamtables.quantities.units import ambient_pressure, as_gauge
from steamtables.reading.grids import Row
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.request import Hints, Needs
from steamtables.reading.table import BATCH_ROWS, Table
from steamtables.reading.text import TextGrid
from steamtables.water import flags
from steamtables.water.constants import MOLAR_MASS

_USUAL = {"temperature", "pressure"}


@dataclass(frozen=True)
class Job:
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `states`."""
    hints: Hints = field(default_factory=Hints)
    inputs: tuple[str, ...] = ()
    """The pair that fixes the state, where the file has more."""
    ambient: str | None = None

    def needs(self) -> Needs:
        if self.inputs:
            check_inputs(self.inputs)
            return Needs([self.inputs], molar_mass=MOLAR_MASS)
        pairs = []
        for pair in combinations(INPUTS, 2):
            with suppress(InputError):
                check_inputs(pair)
                pairs.append(pair)
        return Needs(sorted(pairs, key=lambda pair: set(pair) != _USUAL), molar_mass=MOLAR_MASS)

    def with_default_inputs(self, names: Sequence[str]) -> Job:
        """A file that steamtables wrote knows which two of its quantities were the inputs."""
        if self.inputs or self.hints.columns or set(names) not in map(set, self.needs().sets):
            return self
        return replace(self, inputs=tuple(names))

    def columns(self, header: Header) -> dict[str, Column]:
        """Temperature and pressure go first, unless a quality says that they may not suffice."""
        needs = self.needs()
        columns = header.choose(needs, self.hints)
        present = [
            name
            for name in needs.names
            if any(
                not c.problem or (c.bare and name in _USUAL)
                for c in header.candidates.get(name, ())
            )
        ]
        rivals = [p for p in needs.sets if set(self.hints.columns) <= set(p) <= set(present)]
        if len(rivals) > 1 and (set(columns) != _USUAL or "quality" in present):
            raise InputError(
                f"{header.grid.name}: it has columns of {', '.join(present)}. Say which two fix "
                f"the state, as in --inputs {','.join(rivals[-1])}."
            )
        if self.ambient is not None:
            pressure = columns.get("pressure")
            if pressure is None or pressure.unit.ambient is None:
                raise InputError(
                    f"{header.grid.name}: --ambient goes with a gauge pressure, and there is none. "
                    "If the pressure is one, say so with a unit, as in --column-unit pressure=barg."
                )
            gauge = as_gauge(pressure.unit, ambient_pressure(self.ambient))
            columns["pressure"] = replace(pressure, unit=gauge)
        return columns

    def compute(self, columns: Mapping[str, Column], arrays: Mapping[str, Any]) -> xr.Dataset:
        """The variables to add. `arrays` are in their columns' own units."""
        inputs: dict[str, Any] = {}
        for name, column in columns.items():
            attributes: dict[str, Any] = {"units": column.unit.text}
            if column.unit.ambient is not None:
                attributes["ambient_pressure"] = column.unit.ambient
            inputs[name] = xr.DataArray(arrays[name]).assign_attrs(attributes)
        with warnings.catch_warnings():
            # One batch may lie wholly out of range; the tally judges the whole file.
            warnings.simplefilter("ignore", RangeWarning)
            result = states(**inputs, **self.options)
        return result[[n for n in result.data_vars if n not in inputs]].reset_coords(drop=True)


@dataclass
class Tally:
    columns: Mapping[str, Column]
    noun: str = "row"
    total: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    notes: list[str] = field(default_factory=list)

    def add(self, codes: Array) -> None:
        self.total += codes.size
        for bit, meaning in flags.MEANINGS.items():
            self.counts[meaning] += int(np.count_nonzero(codes & bit))

    def summary(self) -> str:
        sources = " and ".join(_described(column) for column in self.columns.values())
        flagged = ", ".join(f"{n:,} {meaning}" for meaning, n in self.counts.items() if n)
        parts = [f"{self.total:,} {self.noun}{'s' * (self.total != 1)} from {sources}"]
        parts += [f"flagged: {flagged}" if flagged else "none flagged", *self.notes]
        outside = self.counts["out_of_range"]
        if outside and outside + self.counts["missing_input"] >= self.total:
            parts.append("no state is in range, so check the units")
        return "; ".join(parts)


def _described(column: Column) -> str:
    unit = column.unit.text
    if column.unit.ambient is not None:
        unit += f" gauge over {column.unit.ambient:.10g} Pa"
    source = repr(column.heading) if column.heading else f"column {column.index + 1}"
    return f"{source} ({column.name}{'' if unit == '1' else f', {unit}'})"


def free_names(result: xr.Dataset, taken: Iterable[str]) -> dict[str, str]:
    """A result that the file already has a name for gets the model's name after its own."""
    used, names = {name.casefold() for name in taken}, {}
    for name in map(str, result.data_vars):
        free = name
        while free.casefold() in used:
            free += f"_{result.attrs['model']}"
        names[name] = free
    return names


class Additions:
    """The cells to put at the end of each row of a table."""

    def __init__(self, table: Table, job: Job, progress: Callable[[int, int], None]) -> None:
        own = [heading.partition("[")[0].strip() for heading in table.header.headings]
        if {"region", "flags"} <= set(own):
            job = job.with_default_inputs(own[:2])
        self.table, self._job, self._progress = table, job, progress
        table.columns = job.columns(table.header)
        self.tally = Tally(table.columns)
        empty = self._compute({name: np.empty(0) for name in table.columns})
        self._names = list(free_names(empty, own).values())
        self._units = [column_of(empty, name).stored_unit for name in empty.data_vars]

    @property
    def width(self) -> int:
        return len(self._names)

    def __iter__(self) -> Iterator[tuple[Row, tuple[Any, ...]]]:
        """Every row with its new cells, of which a title or a blank row has none."""
        head, grid, done = self._head(), self.table.grid, 0
        for batch in self.table.batches():
            result = self._compute(batch.values)
            self.tally.add(result["flags"].values)
            cells = zip(*(_cells(result[name]) for name in result.data_vars), strict=True)
            added = head | dict(zip((row.number for row in batch.data), cells, strict=True))
            yield from ((row, added.get(row.number, ())) for row in batch.rows)
            if isinstance(grid, TextGrid) and len(batch.rows) == BATCH_ROWS:
                done += sum(len(row.text) for row in batch.rows)
                self._progress(min(100, 100 * done // grid.length), 100)
        self.tally.notes += self.table.notes()

    def _compute(self, values: Mapping[str, Array]) -> xr.Dataset:
        result = self._job.compute(self.table.columns, values)
        return result.drop_vars([n for n in result.data_vars if str(n).startswith("in_region_")])

    def _head(self) -> dict[int, tuple[Any, ...]]:
        row, unit_row = self.table.header.row, self.table.header.unit_row
        if row is None:
            self.tally.notes.append(f"added {', '.join(self._headings())}")
            return {}
        if unit_row is None:
            return {row.number: self._headings()}
        units = tuple(unit or "-" for unit in self._units)
        return {row.number: tuple(self._names), unit_row.number: units}

    def _headings(self) -> tuple[str, ...]:
        pairs = zip(self._names, self._units, strict=True)
        return tuple(f"{name} [{unit}]" if unit else name for name, unit in pairs)


def _cells(array: xr.DataArray) -> list[Any]:
    """Numbers, None where there is no value, and flags in words."""
    values = array.values
    if array.name != "flags":
        return np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist()
    words = {
        code: " ".join(meaning for bit, meaning in flags.MEANINGS.items() if code & bit) or None
        for code in np.unique(values).tolist()
    }
    return [words[code] for code in values.tolist()]
