"""Annotated tables as xlsx.

A workbook is copied part by part, and the new cells are put into the XML of its one sheet. Loading
and saving it with a library would hold it all in memory, and lose its charts and the saved values
of its formulas.
"""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import get_column_letter

from steamtables.errors import InputError
from steamtables.output.annotated.job import Additions
from steamtables.reading.numbers import BadCell, is_number, tidy
from steamtables.reading.text import legible
from steamtables.reading.workbook import SheetGrid

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384

_ROW = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)row\b(?P<attributes>[^>]*?)(?:/>|>(?P<cells>.*?)</(?P=prefix)row>)",
    re.DOTALL,
)
_ROW_END = re.compile(rb".*</(?:\w+:)?row>", re.DOTALL)
_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_SPANS = re.compile(rb"""\sspans=["'][^"']*["']""")
_LAST_COLUMN = re.compile(rb"""(<(?:\w+:)?dimension\s+ref=["'][A-Z]+\d+:)[A-Z]+""")
_CODE = re.compile(r"[-+]?0\d|\d{16}")
"""Digits that a spreadsheet would spoil as a number."""


def save(additions: Additions, path: Path) -> None:
    grid = additions.table.grid
    if not isinstance(grid, SheetGrid):
        _save_new(additions, path)
        return
    width = max(len(row.cells) for row in grid.rows())
    if width + additions.width > MOST_COLUMNS:
        raise InputError(f"{grid.name}: no columns are left. Delete the unused ones on the right.")
    with ZipFile(grid.path) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
        for part in old.infolist():
            large = part.file_size > 2**26
            with old.open(part) as source, new.open(part.filename, "w", force_zip64=large) as copy:
                if part.filename == grid.part:
                    copy.writelines(_spliced(source, additions, width))
                else:
                    shutil.copyfileobj(source, copy)


def _spliced(source: IO[bytes], additions: Additions, width: int) -> Iterator[bytes]:
    letters = [get_column_letter(width + 1 + k) for k in range(additions.width)]
    pending, number = iter(additions), 0

    def extended(row: re.Match[bytes]) -> bytes:
        nonlocal number
        stated = _NUMBER.search(row["attributes"])
        number = int(stated[1]) if stated else number + 1
        added = next((cells for own, cells in pending if own.number == number), ())
        prefix = row["prefix"].decode()
        cells = "".join(
            _cell(prefix, f"{letter}{number}", value)
            for letter, value in zip(letters, added, strict=False)
            if value is not None
        )
        parts = (_SPANS.sub(b"", row["attributes"]), row["cells"] or b"", cells.encode())
        return b"<%brow%b>%b%b</%brow>" % (row["prefix"], *parts, row["prefix"])

    rest = b""
    for block in iter(partial(source.read, 2**20), b""):
        rest += block
        if whole := _ROW_END.match(rest):
            text, rest = whole[0], rest[whole.end() :]
            if not number:
                text = _LAST_COLUMN.sub(rb"\g<1>" + letters[-1].encode(), text, count=1)
            yield _ROW.sub(extended, text)
    yield rest
    if any(cells for _, cells in pending):
        raise InputError(
            f"{additions.table.grid.name}: its rows are stored in an unusual way. Save it again "
            "from a spreadsheet program, or write CSV."
        )


def _cell(prefix: str, place: str, value: Any) -> str:
    if isinstance(value, str):
        text = f"<{prefix}is><{prefix}t>{escape(value)}</{prefix}t></{prefix}is>"
        return f'<{prefix}c r="{place}" t="inlineStr">{text}</{prefix}c>'
    return f'<{prefix}c r="{place}"><{prefix}v>{value!r}</{prefix}v></{prefix}c>'


def _save_new(additions: Additions, path: Path) -> None:
    """From a text file: numbers become numbers, and all else stays text."""
    table, book = additions.table, Workbook(write_only=True)
    sheet = book.create_sheet("states")

    def cell(text: str) -> Any:
        if is_number(text) and not _CODE.match(tidy(text)):
            try:
                return table.numbers.read_cell(text)
            except BadCell:
                pass
        if not text:
            return None
        inert = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", legible(text)))
        inert.data_type = "s"
        return inert

    try:
        for count, (row, added) in enumerate(additions, 1):
            if count > MOST_ROWS:
                raise InputError(f"a sheet holds {MOST_ROWS:,} rows. Write this table as CSV.")
            own = table.header.headings if row == table.header.row else row.cells
            if added:
                own = [*own[: table.width], *[""] * (table.width - len(own))]
            sheet.append([*map(cell, own), *added])
    finally:
        book.save(path)
