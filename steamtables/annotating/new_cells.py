"""The cells to put at the end of each row of a table."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.binding import BoundPoint, first_point, sought
from steamtables.annotating.run import Run
from steamtables.datasets.mapping import Output
from steamtables.datasets.water.fluids import find_fluid
from steamtables.numerics import Array
from steamtables.option_names import about_point
from steamtables.output.printed.columns import column_of, flag_words
from steamtables.quantities import INPUTS
from steamtables.reading.cells import Piece, Row, cells_at
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.phase_column import PHASE, phase_code
from steamtables.reading.streamed import distinct_cells
from steamtables.reading.table import Batch, Table
from steamtables.water.models import DEFAULT_FLUID


class Additions:
    def __init__(self, data: Any, job: Annotation, progress: Callable[[int, int], None]) -> None:
        """`data` is anything that `Table` takes."""
        searched = first_point(job)
        with about_point(searched.name):
            self.table = table = Table(data, *sought(job))
        own = [heading.partition("[")[0].strip() for heading in table.header.headings]
        if "flags" in own and {"region", "fluid"} & set(own):
            job = _as_written(job, table.header, own)
        self._progress = progress
        self._run = run = Run(job, table.header, searched, own, "row", _for_a_table)
        self.tally = run.tally
        table.columns = {
            bound.key_prefix + name: column
            for bound in run.points
            for name, column in bound.calculation.columns.items()
        }
        self.attributes = run.attributes
        self.names = list(run.names.values())
        self.empty = [run.empty(*key).rename(name) for key, name in run.names.items()]
        """The new columns of a table that has no rows."""
        printed = [column_of(array.to_dataset(), array.name) for array in self.empty]
        self.headings = tuple(column.heading for column in printed)
        self.units = [column.stored_unit for column in printed]
        self.head = self._head(self.units)
        """The new cells of the header, by the number of their row."""

    def check_attributes(self, attributes: Mapping[Any, Any]) -> None:
        self._run.check_attributes(attributes)

    @property
    def width(self) -> int:
        return len(self.names)

    @property
    def column_widths(self) -> list[int]:
        """In characters: room for the heading beside a filter's button, and for any value."""
        least = ["0" * (14 if name == "flags" else 11) for _, name in self._run.names]
        return [max(map(len, cells)) + 4 for cells in zip(*self.head.values(), least, strict=True)]

    def __iter__(self) -> Iterator[tuple[Row, tuple[Any, ...]]]:
        """Every row with its new cells, of which a title or a blank row has none."""
        for batch, columns in self.batches():
            cells = zip(*map(_cells, columns), strict=True)
            added = self.headings_in(batch)
            added |= zip([row.number for row in batch.data], cells, strict=True)
            yield from ((row, added.get(row.number, ())) for row in batch.rows)

    def headings_in(self, batch: Batch) -> dict[int, tuple[Any, ...]]:
        return self.head | {k: self.head.get(first, ()) for k, first in batch.repeats.items()}

    def batches(self) -> Iterator[tuple[Batch, list[xr.DataArray]]]:
        """Each with the new columns for its rows of data."""
        for count, batch in enumerate(self.table.batches()):
            if count and (share := self.table.share_read):
                self._progress(int(100 * share), 100)
            yield batch, self._compute(count, batch)
        self.tally.notes += [*self._run.fluid_notes, *self.table.notes()]

    def _compute(self, count: int, batch: Batch) -> list[xr.DataArray]:
        run, rows, results = self._run, batch.data, dict[str, Mapping[str, Array]]()
        for check in run.fluid_checks:
            check.rows(rows)
        for bound in run.points:
            calculation = bound.calculation
            values = {name: batch.values[bound.key_prefix + name] for name in calculation.columns}
            values |= {name: self._read(k.column, rows) for name, k in calculation.known.items()}
            values |= {name: results[p][result] for name, (p, result) in bound.results.items()}
            outcome = calculation(values, len(rows))
            tally = self.tally.points[bound.point.name]
            tally.add(count, values, outcome, lambda k: f"row {rows[k].number}")
            fluid = np.broadcast_to(calculation.request.model.fluid.name, len(rows))
            results[bound.point.name] = outcome.results | {"fluid": fluid}
        return [
            xr.DataArray(run.converted(*key, results[key[0]]), None, "row", name, run.labels(*key))
            for key, name in run.names.items()
        ]

    def _read(self, column: Column, rows: Piece) -> Array:
        if column.name != PHASE:
            return self.table.read_leniently(column, rows)
        places, cells = distinct_cells(column.index, rows)
        return np.array(list(map(phase_code, cells)), float)[places]

    def _head(self, units: list[str]) -> dict[int, tuple[str, ...]]:
        header, names, headings = self.table.header, tuple(self.names), self.headings
        if header.row is None:
            self.tally.notes.append(f"added {', '.join(headings)}")
            return {}
        if header.unit_row is None:
            return {header.row.number: headings}
        return {header.row.number: names, header.unit_row.number: tuple(u or "-" for u in units)}


def _as_written(job: Annotation, header: Header, names: list[str]) -> Annotation:
    """A table that steamtables made begins with its inputs, and names any fluid but the default."""
    if set(names[:2]) <= set(INPUTS) and "fluid" in names:
        cells = cells_at(names.index("fluid"), header.sample)
        if len(fluids := set(map(find_fluid, cells))) == 1 and (fluid := fluids.pop()):
            job = job.of_fluid(header.grid.name, fluid)
    return job.with_defaults(names[:2])


def _for_a_table(bound: BoundPoint) -> BoundPoint:
    """Without the masks, and with a column for a fluid that no attribute can name there."""
    outputs = {n: o for n, o in bound.outputs.items() if not n.startswith("in_region_")}
    if bound.calculation.request.model.fluid is not DEFAULT_FLUID:
        last = {"flags": outputs.pop("flags")} if "flags" in outputs else {}
        outputs |= {"fluid": Output({}, None, str), **last}
    return replace(bound, outputs=outputs)


def holds_flags(array: xr.DataArray) -> bool:
    return "flag_masks" in array.attrs


def _cells(array: xr.DataArray) -> list[Any]:
    """Numbers, None where there is no value, and flags in words."""
    values = array.values
    if values.dtype.kind == "U":
        return values.tolist()
    if not holds_flags(array):
        return np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist()
    words = words_by_code(array)
    return [words[code] or None for code in values.tolist()]


def words_by_code(array: xr.DataArray) -> dict[int, str]:
    """For no flag, and in rising order for each combination that the array holds."""
    codes = np.unique(array.values[array.values != 0]).tolist()
    return {code: flag_words(code, array.attrs) for code in [0, *codes]}
