"""Annotated tables as text. A text file keeps its every character, and its way of writing."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from io import StringIO
from typing import Any

from steamtables.annotating.new_cells import Additions
from steamtables.output.printed.csv import inert
from steamtables.reading.numbers import is_number
from steamtables.reading.sheets import Sheet
from steamtables.reading.text import TextGrid

_CELL_WIDTH = 24


def lines(additions: Additions, separator: str) -> Iterator[str]:
    """`separator` is for a table that was not text before."""
    grid = additions.table.grid
    if isinstance(grid, TextGrid):
        return _extended(additions, grid)
    assert isinstance(grid, Sheet)
    return _converted(additions, grid, separator)


def _extended(additions: Additions, grid: TextGrid) -> Iterator[str]:
    table = additions.table
    separator, blank = ("  ", "NaN") if grid.spaced else (grid.separator, "")
    alignment, comma = table.header.alignment, '"{}"' if separator == "," else "{}"
    margin = alignment.extents[-1][1] if alignment and alignment.gaps else 0

    def typed(cell: Any) -> str:
        if cell is None:
            return blank
        if isinstance(cell, str):
            return f'"{cell}"' if grid.separator in cell else cell
        return repr(cell)

    for row, added in additions:
        if not added:
            yield row.text
            continue
        body = row.text.rstrip("\r\n")
        ending = row.text[len(body) :]
        cells = [repr(cell) if type(cell) is float else typed(cell) for cell in added]
        if table.numbers.likely_mark == ",":
            cells = [
                comma.format(text.replace(".", ",")) if type(cell) is float else text
                for cell, text in zip(added, cells, strict=True)
            ]
        if grid.spaced:
            cells[-1] = "-" if added[-1] is None else cells[-1]
            if margin:
                # Blank cells can be found again only if the columns stay aligned.
                body, cells = body.ljust(margin), [cell.rjust(_CELL_WIDTH) for cell in cells]
        elif (lacking := table.width - len(row.cells)) > 0:
            body += separator * lacking
        elif lacking:
            body = body.rsplit(separator, -lacking)[0]
        yield f"{body}{separator}{separator.join(cells)}{ending}"


def _converted(additions: Additions, grid: Sheet, separator: str) -> Iterator[str]:
    buffer = StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    width = grid.width(additions.table.header.first - 1)
    for row, added in additions:
        own = [_inert(cell) if type(cell) is str else cell for cell in row.cells[:width]]
        writer.writerow([*own, *[None] * (width - len(own)), *added])
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()


def _inert(text: str) -> str:
    """A number that is stored as text, or a dash for none, is no formula."""
    safe = inert(text)
    return text if safe == text or is_number(text) or not text.strip("- ") else safe
