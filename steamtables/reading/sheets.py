"""What the sheets of all kinds of workbook share: limits, merged cells and the choice of one."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from steamtables.errors import InputError, unknown
from steamtables.reading.byte_streams import Source
from steamtables.reading.cells import Row

MOST_SHEET_ROWS, MOST_SHEET_COLUMNS = 1_048_576, 16_384
"""Those of Excel and LibreOffice."""


class Area(NamedTuple):
    """Rows and columns count from 1, and both ends belong to it."""

    left: int
    top: int
    right: int
    bottom: int


class Percentage(float):
    """A fraction that its cell shows as per cent."""


@dataclass(frozen=True)
class Sheet:
    """A formula gives the value that the spreadsheet last saved for it."""

    source: Source
    sheet: str

    @property
    def name(self) -> str:
        return f"{self.source.name}, sheet {self.sheet!r}"

    @property
    def merged(self) -> Sequence[Area]:
        raise NotImplementedError

    def cells(self) -> Generator[list[Any], None, None]:
        raise NotImplementedError

    def rows(self) -> Generator[Row, None, None]:
        """A cell that is merged downwards has its value in each of its rows."""
        waiting = sorted((a for a in self.merged if a.bottom > a.top), key=lambda a: -a.top)
        held: list[tuple[Area, Any]] = []
        for number, cells in enumerate(self.cells(), 1):
            held = held and [(area, value) for area, value in held if area.bottom >= number]
            for area, value in held:
                cells += [None] * (area.left - len(cells))
                cells[area.left - 1] = value
            while waiting and waiting[-1].top <= number:
                if (area := waiting.pop()).left <= len(cells):
                    held.append((area, cells[area.left - 1]))
            yield Row(number, cells)

    def width(self, from_row: int) -> int:
        """The last column that holds anything, or that is merged at or below that row."""
        return max([self._filled_width(), *(a.right for a in self.merged if a.bottom >= from_row)])

    def _filled_width(self) -> int:
        return max((k for row in self.cells() for k in _filled(row)), default=0)


def _filled(cells: list[Any]) -> Iterator[int]:
    return (k for k, cell in enumerate(cells, 1) if cell is not None)


def check_extent(name: str, rows: int, columns: int, most_cells: int) -> None:
    for count, most, noun in (
        (rows, MOST_SHEET_ROWS, "rows"),
        (columns, MOST_SHEET_COLUMNS, "columns"),
        (rows * columns, most_cells, "cells"),
    ):
        if count > most:
            raise InputError(
                f"{name}: it spans {count:,} {noun}, and the limit is {most:,}. Delete what lies "
                "beyond the table, or save it as CSV."
            )


def check_size(name: str, what: str, size: int, most: int) -> None:
    if size > most:
        raise InputError(
            f"{name}: unpacked, {what} takes more than the limit of {most / 1e6:,.0f} MB. "
            "Save the table as CSV, which has no limit."
        )


def wanted_sheets(source: Source, names: Iterable[str], sheet: str | None) -> list[str]:
    names = list(names)
    if sheet is not None and sheet not in names:
        raise InputError(f"{source.name}: {unknown('sheet', sheet, names)}")
    if not names:
        raise InputError(f"{source.name}: it has no sheet of cells. Add the data.")
    return names if sheet is None else [sheet]
