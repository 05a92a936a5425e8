"""Text a piece at a time. A piece in which each line is one full row is kept as columns."""

from __future__ import annotations

import csv
import io
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import IO

from steamtables.reading.cells import Block, Piece, Row
from steamtables.reading.row_kinds import sounds_like_statistic
from steamtables.reading.text import LONGEST_LINE, TextGrid

BATCH_ROWS, BATCH_CELLS = 20_000, 300_000
"""A piece ends at about whichever comes first. Fifty characters of text count as a cell."""


@dataclass(frozen=True)
class Lines(Block):
    bodies: list[str]
    """The rows as typed, without the `ending` that they all have."""
    ending: str
    cells: list[str]
    width: int

    def __len__(self) -> int:
        return len(self.bodies)

    def column(self, index: int) -> list[str]:
        return self.cells[index :: self.width]

    def row(self, k: int) -> Row:
        cells = self.cells[k * self.width : (k + 1) * self.width]
        return Row(self.first + k, cells, self.bodies[k] + self.ending)


def pieces_of_rows(rows: Iterator[Row]) -> Iterator[list[Row]]:
    while True:
        piece: list[Row] = []
        cells = 0
        while cells < BATCH_CELLS and (
            more := list(islice(rows, min(20, BATCH_ROWS - len(piece))))
        ):
            piece += more
            cells += sum([len(row.cells) + len(row.text) // 50 for row in more])
        if not piece:
            return
        yield _with_statistics(piece, rows)


def pieces_of_text(grid: TextGrid, first: int, width: int) -> Generator[Piece, None, None]:
    """`first` is the number of the first row below the header, which has `width` cells."""
    number = 1
    with grid.opened() as file:
        while text := _whole_lines(file, grid.separator):
            lines = regular(text, grid.separator, number, width) if number >= first else None
            if lines and not sounds_like_statistic(lines[-1]):
                number += len(lines)
                yield lines
                continue
            # A cell in quotes may run on beyond the text.
            rows = grid.rows_in([io.StringIO(text, newline=""), file], number)
            piece, left = [], len(text)
            while left > 0:
                piece.append(row := next(rows))
                left -= len(row.text)
            last = _with_statistics(piece, rows)[-1]
            number = last.number + len(io.StringIO(last.text, newline="").readlines())
            yield piece


def regular(text: str, separator: str, first: int, width: int) -> Lines | None:
    """None unless the lines all end alike and have `width` cells, as `TextGrid` cuts them."""
    ending = "\r\n" if "\r" in text else "\n"
    *bodies, rest = text.split(ending)
    if rest or "" in bodies or max(map(len, bodies)) + len(ending) >= LONGEST_LINE:
        return None
    if ending == "\r\n" and not text.count("\r") == text.count("\n") == len(bodies):
        return None
    joined = separator.join(bodies)
    if '"' not in text and f"{separator} " not in joined and text[0] != " ":
        if set(map(str.count, bodies, repeat(separator))) != {width - 1}:
            return None
        return Lines(first, bodies, ending, joined.split(separator), width)
    if text[0] == "#" or "\n#" in text:
        return None
    try:
        rows = list(csv.reader(bodies, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    if len(rows) != len(bodies) or set(map(len, rows)) != {width}:
        return None
    return Lines(first, bodies, ending, list(chain.from_iterable(rows)), width)


def _whole_lines(file: IO[str], separator: str) -> str:
    parts, rows, cells = [], 0, 0
    # So many characters cannot hold more rows than a piece does.
    while rows < BATCH_ROWS and cells < BATCH_CELLS and (part := file.read(BATCH_ROWS)):
        parts.append(part)
        rows += part.count("\n") or part.count("\r")
        cells += part.count(separator) + len(part) // 50
    return "".join([*parts, file.readline(LONGEST_LINE)])


def _with_statistics(piece: list[Row], rows: Iterator[Row]) -> list[Row]:
    """Rows of statistics stay together, and with the row that follows them."""
    for _ in range(20):
        if sounds_like_statistic(piece[-1]):
            piece += islice(rows, 1)
    return piece
