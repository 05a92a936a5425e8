"""Tables as aligned plain text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest
from textwrap import fill

from rich.cells import cell_len

from steamtables.output.printed.document import Document, Table
from steamtables.output.printed.lettering import plain
from steamtables.output.printed.panels import (
    REMARKS,
    Head,
    Panel,
    cut,
    filled,
    heads,
    panels_of,
    spans,
)
from steamtables.output.printed.rounding import align_decimals

_GAP = "  "


def render(document: Document) -> str:
    pieces = [_underlined(document.title, "="), fill(document.description, 96)]
    for part in document.parts:
        pieces += [part.title and _underlined(part.title, "-"), fill(part.description, 96)]
        for table in part.tables:
            pieces += [table.caption, *_blocks(table)]
    symbols = [(plain(symbol), meaning) for symbol, meaning in document.symbols]
    width = max((cell_len(symbol) for symbol, _ in symbols), default=0)
    pieces.append("\n".join(f"{pad(s, width, 0)}{_GAP}{meaning}" for s, meaning in symbols))
    pieces.append("\n".join(document.sources))
    return "\n\n".join(piece for piece in pieces if piece) + "\n"


def pad(text: str, width: int, left: float = 1.0) -> str:
    """Fill to `width` terminal cells, with that share of the blanks on the left."""
    room = max(0, width - cell_len(text))
    return " " * int(room * left) + text + " " * (room - int(room * left))


def _underlined(title: str, mark: str) -> str:
    return f"{title}\n{mark * cell_len(title)}"


def _blocks(table: Table) -> Iterator[str]:
    blocks = [cut(panel, table.panels) for panel in panels_of(table)]
    rows = filled(heads(table.columns))
    widths = [0] * len(table.columns)
    for panel in (panel for block in blocks for panel in block):
        for k, cells in enumerate(_cells(panel)):
            widths[k] = max([widths[k], *map(cell_len, cells)])
    for row in reversed(rows):
        for head, span in spans(row):
            lack = cell_len(plain(head.text)) - _width(widths[span])
            widths[span.start] += max(0, lack)

    for block in blocks:
        sides = [_lines(panel, rows, widths) for panel in block]
        room = max(cell_len(line.rstrip()) for side in sides for line in side)
        lines = [
            (2 * _GAP).join(pad(text.rstrip(), room, 0) for text in line).rstrip()
            for line in zip_longest(*sides, fillvalue="")
        ]
        yield "\n".join([*filter(None, [plain(block[0].heading)]), *lines])


def _lines(panel: Panel, rows: list[list[Head]], widths: list[int]) -> list[str]:
    def heading(head: Head, span: slice) -> str:
        side = 0.5 if head.ruled else panel.strips[span.start].numeric
        return pad(plain(head.text), _width(widths[span]), side)

    lines = [_GAP.join(heading(*pair) for pair in spans(row)) for row in rows]
    total = _width(widths)
    lines.append("-" * total)
    remarks = panel.strips[-1].cells if panel.strips[-1].column is REMARKS else [""] * len(panel)
    for row, cells in enumerate(zip(*_cells(panel), strict=True)):
        if row == panel.rule:
            lines.append(("- " * total)[:total])
        texts = (pad(text, widths[k], panel.strips[k].numeric) for k, text in enumerate(cells))
        lines.append(_GAP.join([*texts, remarks[row]]))
    return lines


def _cells(panel: Panel) -> list[list[str]]:
    strips = (strip for strip in panel.strips if strip.column is not REMARKS)
    return [align_decimals(strip.cells) if strip.numeric else strip.cells for strip in strips]


def _width(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)
