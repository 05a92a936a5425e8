"""An annotated table as a workbook of its own, with numbers, dates and codes each as such.

openpyxl makes the empty workbook. The rows are put into its XML, as they are for a user's own,
since openpyxl is slow with formatted cells and rounds numbers to 16 digits.
"""

from __future__ import annotations

import math
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from io import BytesIO
from itertools import chain, islice
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from steamtables.annotating.cell_styles import SAMPLED_ROWS, ResultStyles, Styles
from steamtables.annotating.column_kinds import SPOILED, kind_of
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.sheet_dates import Moment, as_serial, iso_moment
from steamtables.annotating.workbook import cell_xml
from steamtables.errors import InputError
from steamtables.output.printed.csv import inert
from steamtables.reading.cells import Row, cells_at
from steamtables.reading.numbers import BadCell, is_number, tidy
from steamtables.reading.sheets import MOST_SHEET_COLUMNS, MOST_SHEET_ROWS
from steamtables.reading.table import Table
from steamtables.reading.text import TextGrid, legible

MOST_CHARACTERS = 32_767
_MOST_FROZEN_ROWS = 10
_SHEET, _STYLES = "xl/worksheets/sheet1.xml", "xl/styles.xml"
_NO_ROWS = re.compile(rb"<sheetData\s*(?:/>|>\s*</sheetData>)")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_Annotated = tuple[Row, Sequence[Any]]
"""A row and its new cells."""


def save(additions: Additions, path: Path) -> None:
    table = additions.table
    header, grid = table.header, table.grid
    width = table.width if isinstance(grid, TextGrid) else grid.width(header.first - 1)  # type: ignore[attr-defined]
    if width + additions.width > MOST_SHEET_COLUMNS:
        raise InputError(f"a sheet holds {MOST_SHEET_COLUMNS:,} columns. Write this table as CSV.")
    rows = iter(additions)
    first = list(islice(rows, SAMPLED_ROWS))
    parts = _empty_workbook(additions, width, first)
    before, after = _NO_ROWS.split(parts.pop(_SHEET))
    styles = Styles(parts[_STYLES].decode())
    # A zip archive must be told beforehand of a part that is over 2 GB.
    with tempfile.TemporaryFile(dir=path.parent) as sheet:
        sheet.write(before + b"<sheetData>")
        sheet.writelines(_RowWriter(table, width, styles, first).xml(chain(first, rows)))
        sheet.write(b"</sheetData>" + after)
        parts[_STYLES] = styles.xml().encode()
        with ZipFile(path, "w", ZIP_DEFLATED) as archive:
            for name, content in parts.items():
                archive.writestr(name, content)
            entry = ZipInfo(_SHEET)
            entry.file_size, entry.compress_type = sheet.tell(), ZIP_DEFLATED
            sheet.seek(0)
            with archive.open(entry, "w") as packed:
                shutil.copyfileobj(sheet, packed)


def _empty_workbook(
    additions: Additions, width: int, first: Sequence[_Annotated]
) -> dict[str, bytes]:
    """The parts of a workbook without cells, with its columns' widths and a frozen header."""
    header, book = additions.table.header, Workbook()
    sheet = book.worksheets[0]
    sheet.title = "states"
    filled = [(_own_cells(additions.table, row, width), added) for row, added in first if added]
    widths = [_width(own[k] for own, _ in filled) for k in range(width)]
    for k, least in enumerate(additions.column_widths):
        widths.append(max(least, _width(new[k] for _, new in filled if isinstance(new[k], str))))
    for k, characters in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(k)].width = characters
    if header.row is not None:
        last = sum(row.number < header.first for row, _ in first)
        sheet.freeze_panes = f"A{last + 1}"
        if last > _MOST_FROZEN_ROWS:
            # A long preamble would fill the window, so it is scrolled out of it.
            titles = sum(row.number < header.row.number for row, _ in first)
            sheet.sheet_view.topLeftCell = f"A{titles + 1}"
            sheet.sheet_view.pane.ySplit = last - titles
    book.save(packed := BytesIO())
    with ZipFile(packed) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    # Programs that read row by row would believe the size of the empty sheet.
    parts[_SHEET] = re.sub(rb"<dimension\b[^<>]*/>", b"", parts[_SHEET])
    return parts


def _width(cells: Iterable[Any]) -> int:
    """In characters. A time is shown with its seconds, and perhaps their thousandths."""
    texts = (tidy(cell) for cell in cells)
    shown = (str(iso_moment(text) or text) for text in texts)
    return min(60, max([7, *map(len, shown)]) + 2)


def _own_cells(table: Table, row: Row, width: int) -> list[Any]:
    """The cells of a row that gains new ones, one for each of the user's columns."""
    header, cells = table.header, row.cells
    if row == header.row and getattr(table.grid, "spaced", False):
        cells = header.headings
    elif header.alignment:
        cells = header.alignment.cut(row).cells
    return [*cells[:width], *[""] * (width - len(cells))]


class _RowWriter:
    def __init__(
        self, table: Table, width: int, styles: Styles, first: Sequence[_Annotated]
    ) -> None:
        self._table, self._width, self._styles = table, width, styles
        self._results = ResultStyles(styles, [added for _, added in first])
        from_text = isinstance(table.grid, TextGrid)
        self._kinds = [kind_of(table, k) if from_text else "codes" for k in range(width)]
        self._kind_elsewhere = "open" if from_text else "codes"
        self._clocks = {k for k in range(width) if _holds_clock_times(table, k)}

    def xml(self, rows: Iterable[_Annotated]) -> Iterator[bytes]:
        for number, (row, added) in enumerate(rows, 1):
            if number > MOST_SHEET_ROWS:
                raise InputError(f"a sheet holds {MOST_SHEET_ROWS:,} rows. Write this as CSV.")
            own = _own_cells(self._table, row, self._width) if added else row.cells
            in_body = row.number >= self._table.header.first and len(own) <= self._width
            cells = [self._cell(value, k if in_body else None, row) for k, value in enumerate(own)]
            cells += [(value, self._results.of(k, value)) for k, value in enumerate(added)]
            xml = "".join(
                cell_xml("", f'r="{get_column_letter(k)}{number}"{style}', value)
                for k, (value, style) in enumerate(cells, 1)
                if value is not None
            )
            yield f'<row r="{number}">{xml}</row>'.encode()

    def _cell(self, value: Any, column: int | None, row: Row) -> tuple[Any, str]:
        """A value that a cell can hold, and its style. `column` is None outside the table."""
        if value is None or isinstance(value, bool):
            return value, ""
        if isinstance(value, str):
            return self._cell_of_text(value, column, row) if value else (None, "")
        if isinstance(value, Moment) and (serial := as_serial(value)):
            return serial[0], self._styles.number_format(serial[1])
        # A spreadsheet has no infinity, and whole numbers of 15 digits.
        limit = math.inf if isinstance(value, float) else 10**15
        if isinstance(value, int | float | Decimal) and abs(float(value)) < limit:
            return (int(value) if isinstance(value, int) else float(value)), ""
        is_early = isinstance(value, date) and value.year < 1900
        return self._text(value.isoformat() if is_early else str(value), row)

    def _cell_of_text(self, text: str, column: int | None, row: Row) -> tuple[Any, str]:
        kind = self._kind_elsewhere if column is None else self._kinds[column]
        if kind != "codes" and is_number(text):
            with suppress(BadCell):
                number = self._table.numbers.read_cell(text)
                if math.isfinite(number) and (kind == "numbers" or not SPOILED.match(tidy(text))):
                    return number, ""
        moment = None if column is None else iso_moment(text.strip())
        if isinstance(moment, time) and column not in self._clocks:
            moment = None
        if moment is not None and (serial := as_serial(moment)):
            return serial[0], self._styles.number_format(serial[1])
        return self._text(text, row)

    def _text(self, text: str, row: Row) -> tuple[str, str]:
        if len(text) > MOST_CHARACTERS:
            problem = (
                f"a spreadsheet's cell holds {MOST_CHARACTERS:,} characters, and one has more."
            )
            raise self._table.error(row.number, None, f"{problem} Write this table as CSV.")
        return _NOT_XML.sub("", legible(text)), self._styles.quoted() if inert(text) != text else ""


def _holds_clock_times(table: Table, index: int) -> bool:
    """12:30 is no time of day in a column that also has 45:10, as minutes and ratios do."""
    texts = map(tidy, cells_at(index, table.header.sample))
    return all(iso_moment(text) is not None for text in texts if re.fullmatch(r"\d+:\d+", text))
