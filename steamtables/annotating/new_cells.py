"""The cells to put at the end of each row of a table."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.numerics import Array
from steamtables.output.printed.columns import column_of
from steamtables.reading.cells import Row
from steamtables.reading.table import Batch, Table
from steamtables.water import flags
from steamtables.water.models import DEFAULT_FLUID


class Additions:
    def __init__(self, table: Table, job: Annotation, progress: Callable[[int, int], None]) -> None:
        own = [heading.partition("[")[0].strip() for heading in table.header.headings]
        if "flags" in own and {"region", "fluid"} & set(own):
            job = job.with_default_inputs(own[:2])
        self.table, self._job, self._progress = table, job, progress
        table.columns = job.columns(table.header)
        self.tally = job.tally(table.header, table.columns, "row")
        empty = self._compute({name: np.empty(0) for name in table.columns})
        self.names = job.names(empty, own)
        self.attributes = {k: v for k, v in empty.attrs.items() if k != "inputs"}
        units = [column_of(empty, name).stored_unit for name in self.names]
        named = zip(self.names.values(), units, strict=True)
        self.headings = tuple(f"{name} [{unit}]" if unit else name for name, unit in named)
        self.head = self._head(units)
        """The new cells of the header, by the number of their row."""

    @property
    def width(self) -> int:
        return len(self.names)

    @property
    def column_widths(self) -> list[int]:
        """In characters: room for the heading beside a filter's button, and for any value."""
        rows = [*self.head.values(), ["0" * 11] * self.width]
        widths = [max(map(len, cells)) + 4 for cells in zip(*rows, strict=True)]
        return [*widths[:-1], max(widths[-1], 18)]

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
            result = self._compute(batch.values)
            self.tally.add(result)
            yield batch, [result[name] for name in self.names]
        self.tally.notes += self.table.notes()

    def _compute(self, values: Mapping[str, Array]) -> xr.Dataset:
        result, fluid = self._job.compute(self.table.columns, values), self._job.fluid
        if fluid is not DEFAULT_FLUID:
            codes = result["flags"]
            named = codes.dims, np.full(codes.shape, fluid.name)
            result = result.drop_vars("flags").assign(fluid=named, flags=codes)
        return result.drop_vars([n for n in result.data_vars if str(n).startswith("in_region_")])

    def _head(self, units: list[str]) -> dict[int, tuple[str, ...]]:
        header, names, headings = self.table.header, tuple(self.names.values()), self.headings
        if header.row is None:
            self.tally.notes.append(f"added {', '.join(headings)}")
            return {}
        if header.unit_row is None:
            return {header.row.number: headings}
        return {header.row.number: names, header.unit_row.number: tuple(u or "-" for u in units)}


def _cells(array: xr.DataArray) -> list[Any]:
    """Numbers, None where there is no value, and flags in words."""
    values = array.values
    if array.name == "fluid":
        return list(map(str, values))
    if array.name != "flags":
        return np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist()
    words = flag_words(values)
    return [words[code] or None for code in values.tolist()]


def flag_words(codes: Array) -> dict[int, str]:
    return {
        code: " ".join(meaning for bit, meaning in flags.MEANINGS.items() if code & bit)
        for code in np.unique(codes).tolist()
    }
