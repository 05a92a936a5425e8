"""Text in aligned columns, where only its place tells which cell of a row is blank."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from steamtables.reading.cells import Row
from steamtables.reading.text import Span, TextGrid


@dataclass(frozen=True)
class Alignment:
    grid: TextGrid
    extents: Sequence[Span]
    """For each column, the characters that its heading and its first cells cover."""
    gaps: bool
    """Some of the first rows have more or fewer words than there are headings."""

    def cut(self, row: Row) -> Row:
        """The row with a cell for each column, or unchanged if it does not keep to them."""
        if "\t" in row.text or (len(row.cells) == len(self.extents) and not self.gaps):
            return row
        cells, column, last = [""] * len(self.extents), 0, -2
        for word, span in zip(row.cells, self.grid.spans(row.text), strict=False):
            under = _overlapped(span, self.extents)
            follows = span[0] == last + 1
            if len(under) > 1 or not (under or follows):
                return row
            column, last = under[0] if under else column, span[1]
            if cells[column] and not follows:
                return row
            # Two blanks keep "1 250" from being read as one number.
            cells[column] = f"{cells[column]}{'  ' if word.isdigit() else ' '}{word}".lstrip()
        return row._replace(cells=cells)


def alignment_of(
    grid: TextGrid, heading: Row, spans: Sequence[Span], below: Sequence[Row]
) -> Alignment | None:
    if "\t" in heading.text or "  " not in heading.text:
        return None
    rows = [row for row in below if any(map(str.isdigit, row.text)) and "#" not in row.text]
    full = [grid.spans(row.text) for row in rows if len(row.cells) == len(spans)]
    # A time with a blank in it makes a row longer, or hides that it lacks a cell.
    longer = sum(len(row.cells) > len(spans) for row in rows)
    extents, strayed = list(spans), 0
    for words in full:
        under = [_overlapped(word, extents) for word in words]
        if any(found != [k] and (found or longer) for k, found in enumerate(under)):
            strayed += 1
            continue
        extents = [(min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(extents, words, strict=False)]
    return None if strayed and not longer else Alignment(grid, extents, len(full) < len(rows))


def _overlapped(word: Span, extents: Sequence[Span]) -> list[int]:
    return [k for k, (start, end) in enumerate(extents) if start < word[1] and word[0] < end]
