"""An xlsx workbook, annotated.

A workbook is copied part by part, and the new cells are put into the XML of its one sheet. Loading
and saving it with a library would hold it all in memory, and lose its charts and the saved values
of its formulas.
"""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import IO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
from zlib import error as ZlibError

from openpyxl.utils import get_column_letter

from steamtables.annotating.cell_styles import SAMPLED_ROWS, ResultStyles, Styles
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.sheet_ranges import Widening
from steamtables.errors import InputError
from steamtables.reading.sheets import MOST_SHEET_COLUMNS
from steamtables.reading.xlsx import SheetGrid, column_number, links, whole_rows

_WORKBOOK = "xl/workbook.xml"
_ROW = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)row\b(?P<attributes>[^>]*?)(?:/>|>(?P<cells>.*?)</(?P=prefix)row>)",
    re.DOTALL,
)
_RETURN = {"\r": "&#13;"}
_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_SPANS = re.compile(rb"""\sspans=["'][^"']*["']""")
_EMPTY_CELL = re.compile(
    rb"""<(?:\w+:)?c\b(?:[^<>]*?\sr=["']([A-Z]+))?[^<>]*?(?:/>|>\s*</(?:\w+:)?c>)\s*"""
)
_STYLE = re.compile(rb"""<(?:\w+:)?c\b(?:[^<>]*?(\ss=["']\d+["']))?""")


def save(additions: Additions, grid: SheetGrid, path: Path) -> None:
    header = additions.table.header
    width = grid.width(header.row.number if header.row else header.first)
    if width + additions.width > MOST_SHEET_COLUMNS:
        raise InputError(f"{grid.name}: no columns are left. Delete the unused ones on the right.")
    if width > len("".join(h and "x" for h in header.headings)) + 5:
        additions.tally.notes.append(f"the results begin in column {get_column_letter(width + 1)}")
    used = min(column.index for column in additions.table.columns.values()) + 1
    widening = Widening(used, width, width + additions.width, header.first)
    try:
        with ZipFile(grid.source.path) as old, ZipFile(path, "w", ZIP_DEFLATED) as new:
            edited = _edited_parts(old, grid, additions, widening)
            styles_part = _styles_part(old)
            styles = Styles(_text(old.read(styles_part)) if styles_part else "")
            # The styles are complete only once the sheet is.
            for part in sorted(old.infolist(), key=lambda part: part.filename == styles_part):
                name, large = part.filename, part.file_size > 2**26
                with old.open(part) as source, new.open(name, "w", force_zip64=large) as copy:
                    if name == grid.part:
                        copy.writelines(_spliced(source, additions, widening, styles))
                    elif name == styles_part:
                        copy.write(_bytes(styles.xml()))
                    elif name in edited:
                        copy.write(_bytes(edited[name]))
                    else:
                        shutil.copyfileobj(source, copy)
    except (BadZipFile, ZlibError, EOFError):
        raise InputError(f"{grid.source.name}: a part of it is damaged. Save it again.") from None


def _styles_part(archive: ZipFile) -> str | None:
    linked = (to for kind, to in links(archive, _WORKBOOK).values() if kind == "styles")
    return next((name for name in linked if name in archive.namelist()), None)


def _edited_parts(
    archive: ZipFile, grid: SheetGrid, additions: Additions, widening: Widening
) -> dict[str, str]:
    present, edited = set(archive.namelist()), {}
    if _WORKBOOK in present:
        edited[_WORKBOOK] = widening.names(_text(archive.read(_WORKBOOK)), grid.sheet)
    row = additions.table.header.row.number if additions.table.header.row else 0
    for name in present & {
        to for kind, to in links(archive, grid.part).values() if kind == "table"
    }:
        if xml := widening.table(_text(archive.read(name)), row, additions.head.get(row, ())):
            edited[name] = xml
        else:
            additions.tally.notes.append(
                "the results lie outside the sheet's table, so resize that before you sort it"
            )
    return edited


def _text(xml: bytes) -> str:
    return xml.decode("utf-8", "surrogateescape")


def _bytes(xml: str) -> bytes:
    return xml.encode("utf-8", "surrogateescape")


def _spliced(
    source: IO[bytes], additions: Additions, widening: Widening, styles: Styles
) -> Iterator[bytes]:
    letters = [get_column_letter(k + 1) for k in range(widening.old, widening.new)]
    rows, number = iter(additions), 0
    first = list(islice(rows, SAMPLED_ROWS))
    results, pending = ResultStyles(styles, [added for _, added in first]), chain(first, rows)

    def extended(row: re.Match[bytes]) -> bytes:
        nonlocal number
        stated = _NUMBER.search(row["attributes"])
        number = int(stated[1]) if stated else number + 1
        added = next((cells for own, cells in pending if own.number == number), ())
        if not added:
            return row[0]
        before, after = _parted(row["cells"] or b"", widening)
        beside = _STYLE.findall(before) if number in additions.head else []
        prefix, style = row["prefix"].decode(), b"".join(beside[-1:]).decode()
        cells = "".join(
            cell_xml(prefix, f'r="{letter}{number}"{style or results.of(k, value)}', value)
            for k, (letter, value) in enumerate(zip(letters, added, strict=True))
            if value is not None
        )
        parts = (_SPANS.sub(b"", row["attributes"]), before, cells.encode(), after)
        return b"<%brow%b>%b%b%b</%brow>" % (row["prefix"], *parts, row["prefix"])

    for block in whole_rows(source, additions.table.grid.name):
        if not number:
            block = _bytes(widening.head(_text(block), additions.column_widths))
        if b"autoFilter" in block or b"sortState" in block:
            block = _bytes(widening.ranges(_text(block)))
        yield _ROW.sub(extended, block)
    if any(cells for _, cells in pending):
        raise InputError(
            f"{additions.table.grid.name}: its rows are stored in an unusual way. Save it again "
            "from a spreadsheet program, or write CSV."
        )


def _parted(cells: bytes, widening: Widening) -> tuple[bytes, bytes]:
    """A row's cells on either side of the new columns. Only empty ones lie beyond the old."""
    beyond = [
        (column, cell)
        for cell in _EMPTY_CELL.finditer(cells)
        if cell[1] and (column := column_number(cell[1].decode())) > widening.old
    ]
    if not beyond:
        return cells, b""
    return cells[: beyond[0][1].start()], b"".join(c[0] for k, c in beyond if k > widening.new)


def cell_xml(prefix: str, attributes: str, value: str | float) -> str:
    """A cell of a sheet whose tags begin with `prefix`. Text is never a formula."""
    if isinstance(value, str):
        padded = "" if value == value.strip() else ' xml:space="preserve"'
        text = f"<{prefix}t{padded}>{escape(value, _RETURN)}</{prefix}t>"
        return f'<{prefix}c {attributes} t="inlineStr"><{prefix}is>{text}</{prefix}is></{prefix}c>'
    if isinstance(value, bool):
        attributes, value = f'{attributes} t="b"', int(value)
    digits = repr(value).removesuffix(".0")
    return f"<{prefix}c {attributes}><{prefix}v>{digits}</{prefix}v></{prefix}c>"
