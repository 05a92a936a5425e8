"""Annotated tables as text. A text file keeps its every character, and its way of writing."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from io import StringIO
from typing import Any

from steamtables.output.annotated.job import Additions
from steamtables.reading.text import TextGrid


def lines(additions: Additions, separator: str) -> Iterator[str]:
    """`separator` is for a table that was not text before."""
    grid = additions.table.grid
    if isinstance(grid, TextGrid):
        return _extended(additions, grid)
    return _converted(additions, separator)


def _extended(additions: Additions, grid: TextGrid) -> Iterator[str]:
    table = additions.table
    separator, blank = ("  ", "NaN") if grid.spaced else (grid.separator, "")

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
            comma = '"{}"' if separator == "," else "{}"
            cells = [
                comma.format(text.replace(".", ",")) if type(cell) is float else text
                for cell, text in zip(added, cells, strict=True)
            ]
        if grid.spaced:
            cells[-1] = "-" if added[-1] is None else cells[-1]
        elif (lacking := table.width - len(row.cells)) > 0:
            body += separator * lacking
        elif lacking:
            body = body.rsplit(separator, -lacking)[0]
        yield f"{body}{separator}{separator.join(cells)}{ending}"


def _converted(additions: Additions, separator: str) -> Iterator[str]:
    buffer = StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    width = max(len(row.cells) for row in additions.table.grid.rows())
    for row, added in additions:
        writer.writerow([*row.cells, *[None] * (width - len(row.cells)), *added])
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()
