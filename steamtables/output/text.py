"""Tables as aligned plain text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from textwrap import fill

from rich.cells import cell_len

from steamtables.output.document import Document, Table
from steamtables.output.numbers import align_decimals, printed

_GAP = "  "


def render(document: Document) -> str:
    title = " ".join(document.title.split())
    parts = [f"{title}\n{'=' * cell_len(title)}", fill(document.description, 96)]
    for table in document.tables:
        parts += [table.caption, *_blocks(table)]
    symbols = [(plain(symbol), meaning) for symbol, meaning in document.symbols]
    width = max((cell_len(symbol) for symbol, _ in symbols), default=0)
    parts.append("\n".join(f"{pad(s, width, 0)}{_GAP}{meaning}" for s, meaning in symbols))
    parts.append("\n".join(document.sources))
    return "\n\n".join(part for part in parts if part) + "\n"


def plain(symbol: str) -> str:
    """A symbol, or a heading that holds some, where there are no subscripts."""
    return symbol.replace("_", "")


def pad(text: str, width: int, left: float = 1.0) -> str:
    """Fill to `width` terminal cells, with that share of the blanks on the left."""
    room = max(0, width - cell_len(text))
    return " " * int(room * left) + text + " " * (room - int(room * left))


def _blocks(table: Table) -> Iterator[str]:
    cells = [[align_decimals(column) for column in block] for block in printed(table)]
    symbols, units = [plain(c.symbol) for c in table.columns], [c.unit for c in table.columns]
    widths = [
        max(map(cell_len, [symbols[k], units[k], *(text for block in cells for text in block[k])]))
        for k in range(len(table.columns))
    ]
    spans = []
    for group, members in groupby(range(len(widths)), lambda k: plain(table.columns[k].group)):
        span = list(members)
        width = sum(widths[k] + len(_GAP) for k in span) - len(_GAP)
        widths[span[0]] += max(0, cell_len(group) - width)
        spans.append(pad(group, width, 0.5))

    def line(texts: list[str] | tuple[str, ...]) -> str:
        return _GAP.join(pad(text, width) for text, width in zip(texts, widths, strict=True))

    head = [row for row in (_GAP.join(spans), line(symbols), line(units)) if row.strip()]
    total = cell_len(line(symbols))
    for block, columns in zip(table.blocks, cells, strict=True):
        lines = [*filter(None, [plain(block.heading)]), *head, "-" * total]
        for k, row in enumerate(zip(*columns, strict=True)):
            if k == block.phase_change:
                lines.append(("- " * total)[:total])
            lines.append(line(row) + _GAP + block.remarks.get(k, ""))
        yield "\n".join(text.rstrip() for text in lines)
