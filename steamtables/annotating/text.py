"""Annotated tables as text. A text file keeps its every character, and its way of writing."""

from __future__ import annotations

import csv
from collections.abc import Iterator
from io import StringIO

import numpy as np
import xarray as xr

from steamtables.annotating.new_cells import Additions, holds_flags, words_by_code
from steamtables.annotating.typing_out import Coded, Passage, Style
from steamtables.output.printed.csv import inert
from steamtables.reading.cells import Row
from steamtables.reading.numbers import is_number
from steamtables.reading.pieces import Lines
from steamtables.reading.sheets import Sheet
from steamtables.reading.streamed import StreamedGrid
from steamtables.reading.text import TextGrid


def passages(additions: Additions, separator: str) -> Iterator[Passage | str]:
    """`separator` is for a table that was not text before."""
    grid = additions.table.grid
    if isinstance(grid, TextGrid):
        return _extended(additions, grid)
    assert isinstance(grid, Sheet | StreamedGrid)
    return _converted(additions, grid, separator)


def _extended(additions: Additions, grid: TextGrid) -> Iterator[Passage]:
    table, alignment = additions.table, additions.table.header.alignment
    separator, blank = ("  ", "NaN") if grid.spaced else (grid.separator, "")
    # Blank cells can be found again only if the columns stay aligned.
    margin = alignment.extents[-1][1] if alignment and alignment.gaps else 0

    def quoted(cell: str) -> str:
        return f'"{cell}"' if grid.separator in cell else cell

    def column(array: xr.DataArray) -> object:
        values = array.values
        if holds_flags(array):
            none = "-" if grid.spaced else ""
            return Coded(values, {c: quoted(w) or none for c, w in words_by_code(array).items()})
        if values.dtype.kind == "f":
            return values.astype(float, copy=False)
        return Coded(values, {code: str(code) for code in np.unique(values).tolist()})

    def parted(row: Row) -> tuple[str, str]:
        """The row with one cell for each heading, and its line end."""
        body = row.text.rstrip("\r\n")
        ending = row.text[len(body) :]
        if grid.spaced:
            return body.ljust(margin), ending
        if (lacking := table.width - len(row.cells)) >= 0:
            return body + separator * lacking, ending
        return body.rsplit(separator, -lacking)[0], ending

    for batch, arrays in additions.batches():
        style = Style(separator, blank, table.numbers.likely_mark, bool(margin))
        columns = list(map(column, arrays))
        if isinstance(batch.data, Lines):
            yield Passage(batch.data.bodies, batch.data.ending, columns, style)
            continue
        data, headings = {row.number for row in batch.data}, additions.headings_in(batch)
        bodies, endings, before = [], [], ""
        for row in batch.rows:
            body, ending = parted(row)
            if row.number in data:
                bodies.append(before + body)
                endings.append(ending)
                before = ""
            elif cells := headings.get(row.number):
                before += separator.join([body, *map(style.padded, map(quoted, cells))]) + ending
            else:
                before += row.text
        yield Passage(bodies, endings, columns, style, before)


def _converted(additions: Additions, grid: Sheet | StreamedGrid, separator: str) -> Iterator[str]:
    buffer = StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    width = grid.width(additions.table.header.first - 1)
    for row, added in additions:
        own = [_inert(cell) if type(cell) is str else cell for cell in row.cells[:width]]
        writer.writerow([*own, *[None] * (width - len(own)), *added])
        if buffer.tell() > 2**22:
            yield buffer.getvalue()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue()


def _inert(text: str) -> str:
    """A number that is stored as text, or a dash for none, is no formula."""
    safe = inert(text)
    return text if safe == text or is_number(text) or not text.strip("- ") else safe
