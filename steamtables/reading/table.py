"""A user's table, opened: its columns as numbers, a batch of rows at a time."""

from __future__ import annotations

import copy
from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.quantities.units import is_measure
from steamtables.reading.cells import Piece, Row, cells_at
from steamtables.reading.header_search import find_header
from steamtables.reading.headings import Column, is_unit, remarks
from steamtables.reading.needs import Hints, Needs, unit_cure
from steamtables.reading.numbers import BadCell, NumberReader, Word
from steamtables.reading.opening import grids_of
from steamtables.reading.pieces import pieces_of_rows, pieces_of_text
from steamtables.reading.pressure_zero import check_sign
from steamtables.reading.row_kinds import MARKED, RowSorter, label_of
from steamtables.reading.sheets import Percentage, Sheet
from steamtables.reading.status_columns import Statuses
from steamtables.reading.streamed import Columns, StreamedGrid, distinct_cells
from steamtables.reading.text import LEGACY_NAMES, TextGrid
from steamtables.reading.xls_ods import LoadedSheet
from steamtables.reading.xlsx import SheetGrid

_LEARNING_ROWS = 500
_MOST_WORDS = 20
_UNSAVED = (
    "its formulas have no saved values. Open the workbook in a spreadsheet program, and save it"
)


@dataclass(frozen=True)
class Batch:
    rows: Piece
    """All of them, in order: also the title, the header, blank rows and comments."""
    data: Piece
    values: dict[str, Array]
    """For the rows of data, in each column's own unit. NaN where a cell is empty."""
    repeats: Mapping[int, int]
    """For each row that repeats one of the header, the number of that one."""


class Table:
    def __init__(self, data: Any, needs: Needs, hints: Hints) -> None:
        self.header = find_header(grids_of(data, needs, hints), needs, hints)
        self.grid = grid = self.header.grid
        self.columns = self.header.choose(needs, hints)
        self.width = len(self.header.headings)
        self._hints = hints
        self._notes: list[str] = []
        self._count = 0
        # Semicolons are the mark of places where 1.234 may be a thousand and more.
        usual = None if isinstance(grid, TextGrid) and grid.separator == ";" else "."
        self.numbers = NumberReader(hints.decimal, usual, hints.missing)

    @property
    def share_read(self) -> float:
        """Zero where it is not known."""
        if isinstance(self.grid, StreamedGrid):
            return self._count / max(1, self.grid.length)
        return self.grid.source.share_read if isinstance(self.grid, TextGrid) else 0.0

    @property
    def is_typed(self) -> bool:
        """Whether the file gives each column a type. All its rows are then data."""
        return isinstance(self.grid, StreamedGrid)

    def notes(self) -> list[str]:
        """What had to be inferred or passed over, for the user to see."""
        legacy = isinstance(self.grid, TextGrid) and LEGACY_NAMES.get(self.grid.encoding)
        inferred = legacy and self._hints.encoding is None
        code_page = [f"text read as {legacy}"] * bool(inferred)
        return [*code_page, *remarks(self.columns.values()), *self._notes]

    def error(self, row: int, column: Column | None, problem: str) -> InputError:
        place = f", {self.header.place(column)}" if column else ""
        return InputError(f"{self.grid.name}, row {row}{place}: {problem}")

    def batches(self) -> Iterator[Batch]:
        columns, missing, count = self.columns.values(), self._hints.missing, 0
        sorter = RowSorter(self.header, columns, self.numbers.is_empty, self._hints.all_rows)
        statuses = Statuses(self.header, columns)
        drops_bad = "bad" in map(str.lower, missing or ())
        self._notes = []
        with closing(self._pieces()) as unsorted:
            pieces = ((rows, *sorter.sort(rows, self.is_typed)) for rows in unsorted)
            for rows, data, statistics, repeats in pieces:
                if statistics and missing is None:
                    problem = f"a row marked {label_of(statistics[0])!r} sums up the others."
                    raise self.error(statistics[0].number, None, f"{problem} Remove it.")
                if not count and not self._has_numbers(data):
                    self._learn(data[:_LEARNING_ROWS])
                later = (piece[1] for piece in pieces)
                values = {n: self.read(c, data, later) for n, c in self.columns.items()}
                if data and not count:
                    for name, column in self.columns.items():
                        if isinstance(self.grid, Sheet):
                            self._check_sheet(column, values[name], data[0].number)
                        check_sign(self.header, column, values[name])
                marked = statuses.bad(data)
                sorter.count_all(MARKED, data, np.flatnonzero(marked).tolist())
                if drops_bad:
                    values = {n: np.where(marked, np.nan, array) for n, array in values.items()}
                self._check_uncertainties(values, data)
                self._count = count = count + len(data)
                yield Batch(rows, data, values, repeats)
        if not count:
            raise InputError(f"{self.grid.name}: there are no rows below the header. Add the data.")
        cure = "remove them" if missing is None else f"{option('missing', 'Bad')} leaves them empty"
        self._notes += sorter.notes("left empty" if drops_bad else f"used as they are; {cure}")

    def _pieces(self) -> Generator[Piece, None, None]:
        if isinstance(self.grid, TextGrid) and not self.grid.spaced:
            yield from pieces_of_text(self.grid, self.header.first, self.width)
        elif isinstance(self.grid, StreamedGrid):
            yield from self.grid.pieces(self.header.first)
        else:
            with closing(self.grid.rows()) as rows:
                yield from pieces_of_rows(rows)

    def read(
        self, column: Column, rows: Sequence[Row], later: Iterator[Piece] | None = None
    ) -> Array:
        """`later` are the rows still to come, whose words an error then lists as well."""
        if isinstance(rows, Columns) and (typed := rows.numbers(column.index)) is not None:
            return self.numbers.without_fills(typed).astype(float, copy=False)
        cells = cells_at(column.index, rows)
        try:
            values = self.numbers.read(cells)
        except BadCell as bad:
            problem = str(bad)
            if isinstance(bad, Word) and _has_unit(bad.word, column):
                problem += (
                    " A column has one unit: put it in the heading, and take it out of the cells."
                )
            elif isinstance(bad, Word):
                problem += f" {self._cure_for_words(chain([rows], later or ()))}"
            raise self.error(rows[bad.position].number, column, problem) from None
        return self._shown(column, cells, values)

    def read_leniently(self, column: Column, rows: Sequence[Row]) -> Array:
        """NaN for any cell that is no number, in a column that the table can do without."""
        if isinstance(rows, Columns) and rows.frame.dtypes.iloc[column.index].kind in "fiu":
            return self.read(column, rows)
        # Such a column has no say in the table's decimal mark.
        reader, (places, cells) = copy.copy(self.numbers), distinct_cells(column.index, rows)
        with suppress(BadCell):
            return self._shown(column, cells, reader.read(cells))[places]
        values = np.full(len(cells), np.nan)
        for k, cell in enumerate(cells):
            with suppress(BadCell):
                values[k] = reader.read_cell(cell)
        return self._shown(column, cells, reader.without_fills(values))[places]

    def _shown(self, column: Column, cells: Sequence[Any], values: Array) -> Array:
        """A spreadsheet holds 0.5 where it shows 50 %."""
        if column.unit.scale == 0.01 and isinstance(self.grid, Sheet):
            values[np.array([isinstance(cell, Percentage) for cell in cells], bool)] *= 100
        return values

    def _cure_for_words(self, pieces: Iterator[Sequence[Row]]) -> str:
        if self._hints.missing is None:
            return "Correct it, or remove the row."
        words: dict[str, str] = {}
        with suppress(InputError):
            for rows in pieces:
                for column in self.columns.values():
                    words |= self.numbers.words(cells_at(column.index, rows))
                if len(words) > _MOST_WORDS:
                    break
        options = option("missing", [word[:60] for word in islice(words.values(), _MOST_WORDS)])
        more = ", and more" * (len(words) > _MOST_WORDS)
        return f"Correct it, or have every such word taken as empty with {options}{more}."

    def _check_uncertainties(self, values: Mapping[str, Array], rows: Sequence[Row]) -> None:
        for name, sizes in values.items():
            if name.endswith("_uncertainty") and (wrong := np.flatnonzero(sizes < 0)).size:
                problem = (
                    f"an uncertainty cannot be negative, as {sizes[wrong[0]]:g} is. Correct it."
                )
                raise self.error(rows[int(wrong[0])].number, self.columns[name], problem)

    def _check_sheet(self, column: Column, values: Array, row: int) -> None:
        grid, size = self.grid, np.abs(np.nan_to_num(values)).max()
        if isinstance(grid, SheetGrid) and grid.lacks_saved_values(column.index):
            if not size:
                raise self.error(row, column, f"{_UNSAVED}.")
            self._notes.append(f"in {self.header.place(column)}, some of {_UNSAVED}")
        percent = column.unit.text == "percent" and column.name not in self._hints.column_units
        if isinstance(grid, LoadedSheet) and percent and 0 < size <= 1:
            raise self.error(
                row,
                column,
                "its values may be per cent, or fractions that are shown as per cent. Say which "
                f"with {unit_cure(column.name, '%')} or =1.",
            )

    def _has_numbers(self, rows: Piece) -> bool:
        """Whether the type of every column that is read says so."""
        kinds = rows.frame.dtypes.tolist() if isinstance(rows, Columns) else []
        return bool(kinds) and all(kinds[c.index].kind in "fiu" for c in self.columns.values())

    def _learn(self, rows: list[Row]) -> None:
        for column in self.columns.values():
            self.numbers.learn(cells_at(column.index, rows))
        if self.numbers.mark is None and getattr(self.grid, "separator", ",") != ",":
            self.numbers.learn(cell for row in rows for cell in row.cells)


def _has_unit(word: str, column: Column) -> bool:
    return is_measure(word) and is_unit(word.lstrip("-+.0123456789 "), column.name)
