"""The sheets of an xlsx workbook, read row by row."""

from __future__ import annotations

import warnings
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile
from zlib import error as ZlibError

from steamtables.errors import InputError, unknown
from steamtables.reading.grids import Row


@dataclass(frozen=True)
class SheetGrid:
    """A formula gives the value that the spreadsheet last saved for it."""

    path: Path
    sheet: str
    part: str
    """The sheet's file inside the workbook's archive."""

    @property
    def name(self) -> str:
        return f"{self.path}, sheet {self.sheet!r}"

    def rows(self) -> Generator[Row, None, None]:
        with _opened(self.path) as book:
            sheet = book[self.sheet]
            # Some programs state a size that is smaller than the sheet.
            sheet.reset_dimensions()
            for number, cells in enumerate(sheet.iter_rows(), 1):
                yield Row(number, [_shown(cell) for cell in cells])


def sheet_grids(path: Path, sheet: str | None) -> list[SheetGrid]:
    with _opened(path) as book:
        grids = {s.title: SheetGrid(path, s.title, s._worksheet_path) for s in book.worksheets}
    if sheet is not None and sheet not in grids:
        raise InputError(f"{path}: {unknown('sheet', sheet, grids)}")
    return list(grids.values()) if sheet is None else [grids[sheet]]


class Percentage(float):
    """A fraction that its cell shows as per cent."""


def _shown(cell: Any) -> Any:
    value = cell.value
    if type(value) in (int, float) and cell.number_format.endswith("0%"):
        return Percentage(value)
    return value


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    from openpyxl import load_workbook

    try:
        with path.open("rb") as file:
            with warnings.catch_warnings():
                # They concern styles and extensions, which have no bearing on values.
                warnings.simplefilter("ignore", UserWarning)
                book = load_workbook(file, read_only=True, data_only=True)
            yield book
    except (BadZipFile, KeyError, OSError, ParseError, ZlibError):
        raise InputError(
            f"{path}: this is not a whole xlsx workbook. Save it again as xlsx or CSV."
        ) from None
