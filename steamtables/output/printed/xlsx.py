"""Tables as an Excel workbook: a sheet for each, of unrounded numbers that show as printed."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from rich.cells import cell_len

from steamtables.errors import InputError
from steamtables.output.printed.document import Block, Document, Table
from steamtables.output.printed.lettering import Run, Text, check_length, plain
from steamtables.output.printed.panels import REMARKS, filled, heads, spans
from steamtables.output.printed.rounding import is_number, printed, split_decimal
from steamtables.version import __version__

_MOST_ROWS = 1_048_576
_LONGEST_NAME = 31
_LONGEST_TEXT = 32_767
_DATES = (np.datetime64("1900-01-01"), np.datetime64("10000-01-01"))
"""Excel shows no date outside these, so any other is written as text."""
_WIDEST = 50
"""Characters. Longer text is wrapped."""
_FONT, _SIZE = "Calibri", 11
_RULE = Side(style="thin")
_ABOVE, _BELOW = Border(top=_RULE), Border(bottom=_RULE)
_SOURCES = "Sources"


def render(document: Document) -> bytes:
    book = Workbook(write_only=True)
    book.properties.title = document.title
    book.properties.creator = f"steamtables {__version__}"
    tables = [(part, table) for part in document.parts for table in part.tables]
    for _, table in tables:
        if (rows := sum(map(len, table.blocks))) + 5 > _MOST_ROWS:
            raise InputError(
                f"with its saturated rows the table has {rows:,} rows, and the limit for .xlsx is "
                f"{_MOST_ROWS:,}. Write it as netCDF (.nc), or make the axes coarser."
            )
    for text in _free_texts(document):
        check_length("text of a cell", text, _LONGEST_TEXT)
    for part, table in tables:
        title = part.title or document.title
        sheet = book.create_sheet(_sheet_name(table.caption or title, book.sheetnames))
        _fit_to_page(sheet, document.paper)
        _fill(sheet, table, ": ".join(filter(None, [title, table.caption])))
    _fill_sources(book.create_sheet(_SOURCES), document)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _free_texts(document: Document) -> Iterator[str]:
    """Those that may be of any length. openpyxl would cut a long one without a word."""
    yield from (document.description, *document.sources, *(text for _, text in document.symbols))
    for table in (table for part in document.parts for table in part.tables):
        yield table.caption
        yield from (plain(column.head + column.case) + column.unit for column in table.columns)
        for block in table.blocks:
            yield from map(str, block.labels)
            yield from (
                str(v) for values in block.values if values.dtype.kind in "OSTU" for v in values
            )


def _sheet_name(title: str, taken: list[str]) -> str:
    """Excel wants a short name of its own, without certain marks."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\'\U00010000-\U0010ffff]", " ", title).split()) or "Table"
    used = {name.lower() for name in (*taken, _SOURCES, "History")}
    name, number = _shortened(stem, _LONGEST_NAME), 1
    while name.lower() in used:
        number += 1
        name = f"{_shortened(stem, _LONGEST_NAME - 1 - len(str(number)))} {number}"
    return name


def _shortened(name: str, most: int) -> str:
    """The end of a title tells it from its neighbours as often as the beginning does."""
    if len(name) <= most:
        return name
    start = name[: most // 2].rsplit(" ", 1)[0]
    return f"{start}…{name[len(start) + 1 - most :].split(' ', 1)[-1]}"


def _words(sheet: Any, text: str | Text, bold: bool = False, size: int = _SIZE) -> Cell:
    """A cell that stays text, even if it begins like a formula."""
    words = text if isinstance(text, str) else plain(text)
    cell = WriteOnlyCell(sheet, words or None)
    if not isinstance(text, str) and any(run.italic or run.subscript for run in text):
        cell.value = CellRichText([_run(run, bold) for run in text])
    if words:
        cell.data_type = "s"
    if words.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True
    if bold:
        cell.font = Font(_FONT, size, bold=True)
    return cell


def _run(run: Run, bold: bool) -> TextBlock:
    level = "subscript" if run.subscript else None
    return TextBlock(InlineFont(_FONT, sz=_SIZE, b=bold, i=run.italic, vertAlign=level), run.text)


def _fill(sheet: Any, table: Table, title: str) -> None:
    """What a block's heading says goes in columns of its own, so that rows can be filtered."""
    table = _unblocked(table)
    texts = printed(table)
    columns = [*table.columns, *[REMARKS] * table.has_remarks]
    rows = filled(heads(columns))
    widths, tails = _measure(table, texts)
    for row in rows:
        for head, span in spans(row):
            widths[span] = [max(w, cell_len(plain(head.text)) // head.span) for w in widths[span]]
    for k, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(k)].width = min(max(width, 5), _WIDEST) + 3

    keys = min(sum(column.style.label for column in columns), 3)
    top = 1 + len(rows)
    sheet.freeze_panes = f"{get_column_letter(keys + 1)}{top + 1}"
    sheet.print_title_rows = f"1:{top}"
    sheet.page_setup.orientation = "landscape" if sum(widths) > 100 else "portrait"

    sheet.append([_words(sheet, title, bold=True, size=13)])
    for row in rows:
        cells = []
        for head in row:
            for k in range(head.span):
                cell = _words(sheet, () if k else head.text, bold=row is not rows[-1])
                cell.alignment = Alignment("centerContinuous" if head.ruled else "center")
                if head.ruled or row is rows[-1]:
                    cell.border = _BELOW
                cells.append(cell)
        sheet.append(cells)
    for block, block_texts in zip(table.blocks, texts, strict=True):
        for cells in _rows(sheet, block, block_texts, tails):
            sheet.append(cells)


def _measure(table: Table, texts: list[list[list[str]]]) -> tuple[list[int], list[int]]:
    """In characters: the width of each column, and how much of it follows the whole numbers."""
    widths, tails = [], []
    for k in range(len(table.columns)):
        halves = {split_decimal(text) for block in texts for text in block[k]}
        left, right = (max((cell_len(h[side]) for h in halves), default=0) for side in (0, 1))
        widths.append(left + right)
        tails.append(right)
    if table.has_remarks:
        widths.append(max(len(text) for block in table.blocks for text in block.remarks.values()))
    return widths, tails


def _fit_to_page(sheet: Any, paper: str) -> None:
    sheet.page_setup.paperSize = {"a4": 9, "letter": 1}[paper]
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0


def _unblocked(table: Table) -> Table:
    count = len(table.block_columns)
    blocks = [
        Block(
            [*(np.full(len(block), label) for label in block.labels), *block.values],
            remarks=block.remarks,
            phase_change=block.phase_change,
            phase_changes={k + count: row for k, row in block.phase_changes.items()},
            uncertainties=block.uncertainties,
        )
        for block in table.blocks
        if len(block.labels) == count and block.values
    ]
    return Table([*table.block_columns, *table.columns], blocks)


def _rows(sheet: Any, block: Block, texts: list[list[str]], tails: list[int]) -> Iterator[list]:
    for row in range(len(block)):
        cells = []
        for k, values in enumerate(block.values):
            value, text = values[row], texts[k][row]
            if values.dtype.kind in "fiub":
                cell = WriteOnlyCell(sheet)
                if is_number(text) and math.isfinite(value):
                    cell.value = (
                        float(str(value)) if values.dtype == np.float32 else value.item() + 0
                    )
                    cell.number_format = _number_format(text, tails[k])
            elif (
                values.dtype.kind == "M" and _DATES[0] <= value.astype("datetime64[D]") < _DATES[1]
            ):
                cell = WriteOnlyCell(sheet, value.astype("datetime64[ms]").item())
                cell.number_format = "yyyy-mm-dd hh:mm:ss"[: max(len(text), 10)]
            else:
                cell = _words(sheet, text)
                if cell_len(text) > _WIDEST:
                    cell.alignment = Alignment(wrap_text=True)
            if row == block.phase_changes.get(k, block.phase_change):
                cell.border = _ABOVE
            cells.append(cell)
        yield cells + ([_words(sheet, block.remarks[row])] if row in block.remarks else [])


def _number_format(text: str, widest_tail: int) -> str:
    """The digits of the printed text, then blanks that keep the decimal points in line."""
    tail = split_decimal(text)[1]
    shown = re.sub(r"e.*", "E+00", re.sub(r"\d", "0", tail))
    blanks = "_0" * (widest_tail - len(tail))
    return f"0{shown}{blanks if tail else blanks.replace('0', '.', 1)}_ "


def _fill_sources(sheet: Any, document: Document) -> None:
    _fit_to_page(sheet, document.paper)
    sheet.column_dimensions["A"].width = 14
    sheet.column_dimensions["B"].width = 90
    sheet.append([_words(sheet, document.title, bold=True, size=13)])
    notes = [(part.title, part.description) for part in document.parts if part.description]
    sections: dict[str, list[tuple[str | Text, str]]] = {
        "About": [("", text) for text in (document.description, *map(": ".join, notes)) if text],
        "Symbols": list(document.symbols),
        "Sources": [("", s) for s in (*document.sources, f"Computed by steamtables {__version__}")],
    }
    for name, entries in sections.items():
        if entries:
            sheet.append([])
            sheet.append([_words(sheet, name, bold=True)])
        for symbol, text in entries:
            cell = _words(sheet, text)
            cell.alignment = Alignment(wrap_text=True)
            sheet.append([_words(sheet, symbol), cell])
