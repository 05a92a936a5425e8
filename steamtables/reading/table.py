"""A user's table, opened: its columns as numbers, a batch of rows at a time."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.reading.grids import Grid, Row, dataset_grid, frame_grid
from steamtables.reading.header import find_header, is_blank
from steamtables.reading.headings import Column
from steamtables.reading.numbers import BadCell, NumberReader, tidy
from steamtables.reading.request import Hints, Needs
from steamtables.reading.text import LEGACY_NAMES, TextGrid, text_grids
from steamtables.reading.workbook import Percentage, sheet_grids

BATCH_ROWS = 20_000
_LEARNING_ROWS = 500
_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|summe|average|mean|合計|平均):?")


@dataclass(frozen=True)
class Batch:
    rows: list[Row]
    """All of them, in order: also the title, the header, blank rows and comments."""
    data: list[Row]
    values: dict[str, Array]
    """For the rows of data, in each column's own unit. NaN where a cell is empty."""


class Table:
    def __init__(self, data: Any, needs: Needs, hints: Hints) -> None:
        self.header = find_header(_grids(data, needs, hints), needs, hints)
        self.grid = grid = self.header.grid
        self.columns = self.header.choose(needs, hints)
        self.width = len(self.header.headings)
        self.comments = 0
        self._spaced = isinstance(grid, TextGrid) and grid.spaced
        self._stated_encoding = hints.encoding is not None
        # Semicolons are the mark of places where 1.234 may be a thousand and more.
        usual = None if isinstance(grid, TextGrid) and grid.separator == ";" else "."
        self.numbers = NumberReader(hints.decimal, usual, hints.missing)

    def notes(self) -> list[str]:
        """What had to be inferred or passed over, for the user to see."""
        notes = []
        legacy = isinstance(self.grid, TextGrid) and LEGACY_NAMES.get(self.grid.encoding)
        if legacy and not self._stated_encoding:
            notes.append(f"text read as {legacy}")
        if self.comments:
            notes.append(f"{self.comments} comment line{'s' * (self.comments > 1)} passed over")
        return notes

    def error(self, row: int, column: Column | None, problem: str) -> InputError:
        place = f", {self.header.place(column)}" if column else ""
        return InputError(f"{self.grid.name}, row {row}{place}: {problem}")

    def batches(self) -> Iterator[Batch]:
        self.comments, count = 0, 0
        with closing(self.grid.rows()) as all_rows:
            while rows := list(islice(all_rows, BATCH_ROWS)):
                data = [row for row in rows if self._is_data(row)]
                if not count:
                    self._learn(data[:_LEARNING_ROWS])
                count += len(data)
                self._refuse_totals(data[-3:])
                yield Batch(rows, data, {n: self.read(c, data) for n, c in self.columns.items()})
        if not count:
            raise InputError(f"{self.grid.name}: there are no rows below the header. Add the data.")

    def read(self, column: Column, rows: Sequence[Row]) -> Array:
        cells = cells_at(column.index, rows)
        try:
            values = self.numbers.read(cells)
        except BadCell as bad:
            raise self.error(rows[bad.position].number, column, str(bad)) from None
        if column.unit.scale == 0.01:
            values[np.array([isinstance(cell, Percentage) for cell in cells], bool)] *= 100
        return values

    def _learn(self, rows: list[Row]) -> None:
        for column in self.columns.values():
            self.numbers.learn(cells_at(column.index, rows))
        if self.numbers.mark is None and getattr(self.grid, "separator", ",") != ",":
            self.numbers.learn(cell for row in rows for cell in row.cells)

    def _is_data(self, row: Row) -> bool:
        if row.number < self.header.first:
            return False
        cells = row.cells
        if len(cells) == self.width and not self._spaced and str(cells[0] or "")[:1].isalnum():
            return True
        if is_blank(row):
            return False
        if (self._spaced or len(cells) == 1) and re.match(r"\s*(#|```|[-=\s]+$)", row.text):
            self.comments += 1
            return False
        ragged = len(cells) != self.width if self._spaced else any(map(tidy, cells[self.width :]))
        if ragged and isinstance(self.grid, TextGrid):
            cure = "Put quotes around a cell that holds the separator, or add the missing heading."
            if self._spaced:
                cure = "Write NaN in an empty cell, and put quotes around one that holds blanks."
            raise self.error(
                row.number, None, f"it has {len(cells)} cells under {self.width} headings. {cure}"
            )
        return True

    def _refuse_totals(self, rows: list[Row]) -> None:
        for row in rows:
            first = next(filter(None, map(tidy, row.cells)), "")
            if _TOTAL.fullmatch(first):
                raise self.error(
                    row.number, None, f"a row marked {first!r} sums up the others. Remove it."
                )


def cells_at(index: int, rows: Sequence[Row]) -> list[Any]:
    """Programs leave out the empty cells at the end of a row."""
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


def first_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            kind = "a folder" if path.is_dir() else "a pipe or device"
            raise InputError(f"{path}: this is {kind}. Name a file.")
        with path.open("rb") as file:
            return file.read(4)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from None


def is_netcdf(path: Path) -> bool:
    return first_bytes(path) in _NETCDF_MARKS


def open_netcdf(path: Path, **options: Any) -> xr.Dataset:
    try:
        return xr.open_dataset(
            path, engine="netcdf4", decode_times=False, decode_timedelta=False, **options
        )
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as netCDF: {error}") from None


def _grids(data: Any, needs: Needs, hints: Hints) -> Sequence[Grid]:
    """A file's kind is told from its content, since suffixes are often wrong."""
    wanted = [str(hints.columns.get(name, name)) for name in needs.names]
    if isinstance(data, pd.DataFrame):
        return [frame_grid(data)]
    if isinstance(data, xr.Dataset):
        return [dataset_grid(data, wanted, "the Dataset")]
    if not isinstance(data, str | os.PathLike):
        raise InputError(
            f"data are given as a path, a DataFrame or a Dataset, not as a {type(data).__name__}."
        )
    path = Path(data).expanduser()
    start = first_bytes(path)
    if start in _NETCDF_MARKS:
        with open_netcdf(path) as dataset:
            return [dataset_grid(dataset, wanted, str(path))]
    if start == b"PK\x03\x04":
        return sheet_grids(path, hints.sheet)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: this is an xls or encrypted workbook. Save it as plain xlsx.")
    return text_grids(path, hints.encoding)
