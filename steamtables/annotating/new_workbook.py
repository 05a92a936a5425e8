"""An annotated table as a workbook of its own: numbers become numbers, and codes stay text."""

from __future__ import annotations

import math
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import get_column_letter

from steamtables.annotating.column_kinds import SPOILED, kind_of
from steamtables.annotating.new_cells import Additions
from steamtables.errors import InputError
from steamtables.output.printed.csv import inert
from steamtables.reading.cells import cells_at
from steamtables.reading.numbers import BadCell, is_number, tidy
from steamtables.reading.sheets import MOST_SHEET_COLUMNS, MOST_SHEET_ROWS
from steamtables.reading.table import Table
from steamtables.reading.text import TextGrid, legible

MOST_CHARACTERS = 32_767


def save(additions: Additions, path: Path) -> None:
    table, book = additions.table, Workbook(write_only=True)
    header, grid = table.header, table.grid
    from_text = isinstance(grid, TextGrid)
    width = table.width if isinstance(grid, TextGrid) else grid.width(header.first - 1)  # type: ignore[attr-defined]
    if width + additions.width > MOST_SHEET_COLUMNS:
        raise InputError(f"a sheet holds {MOST_SHEET_COLUMNS:,} columns. Write this table as CSV.")
    sheet = book.create_sheet("states")
    widths = [*(_width(table, k) for k in range(width)), *additions.column_widths]
    for k, characters in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(k)].width = characters
    kinds = [kind_of(table, k) if from_text else "codes" for k in range(width)]

    def cell(value: Any, kind: str, row: int) -> Any:
        if isinstance(value, date) and value.year < 1900:
            value = value.isoformat()
        elif not _has_cell_type(value):
            value = str(value)
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        if kind != "codes" and is_number(value):
            with suppress(BadCell):
                number = table.numbers.read_cell(value)
                if math.isfinite(number) and (kind == "numbers" or not SPOILED.match(tidy(value))):
                    return number
        if len(value) > MOST_CHARACTERS:
            problem = (
                f"a spreadsheet's cell holds {MOST_CHARACTERS:,} characters, and one has more."
            )
            raise table.error(row, None, f"{problem} Write this table as CSV.")
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", legible(value)))
        text.data_type = "s"
        if inert(value) != value:
            text.quotePrefix = True
        return text

    try:
        for count, (row, added) in enumerate(additions, 1):
            if count > MOST_SHEET_ROWS:
                raise InputError(f"a sheet holds {MOST_SHEET_ROWS:,} rows. Write this as CSV.")
            own = list(row.cells)
            if from_text and row == header.row:
                own = list(header.headings) if getattr(grid, "spaced", False) else own
            elif added and header.alignment:
                own = list(header.alignment.cut(row).cells)
            if added:
                own = [*own[:width], *[""] * (width - len(own))]
            ways = (
                kinds if row.number >= header.first and len(own) <= width else ["open"] * len(own)
            )
            cells = [
                cell(v, way if from_text else "codes", row.number)
                for v, way in zip(own, ways, strict=False)
            ]
            sheet.append([*cells, *added])
    finally:
        book.save(path)


def _has_cell_type(value: Any) -> bool:
    """A spreadsheet has no time zones, no infinity, and numbers of 15 digits."""
    if isinstance(value, int | float | Decimal):
        return abs(float(value)) < (math.inf if isinstance(value, float) else 10**15)
    known = value is None or isinstance(value, str | date | time | timedelta)
    return known and getattr(value, "tzinfo", None) is None


def _width(table: Table, index: int) -> int:
    header = table.header
    texts = [*header.headings[index : index + 1], *cells_at(index, header.sample[:50])]
    return min(60, max(9, *(len(tidy(text)) + 2 for text in [*texts, ""])))
