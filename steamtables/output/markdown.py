"""Tables as Markdown, aligned in the source as well as on the page."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rich.cells import cell_len

from steamtables.output.document import Document, Table
from steamtables.output.numbers import align_decimals, printed
from steamtables.output.text import pad, plain

_FIGURE_SPACE, _PUNCTUATION_SPACE = "\u2007", "\u2008"


def render(document: Document) -> str:
    parts = [f"# {escape(document.title)}", escape(document.description)]
    for table in document.tables:
        parts += [f"## {escape(table.caption)}" if table.caption else "", *_blocks(table)]
    symbols = (f"{plain(symbol)}: {meaning}" for symbol, meaning in document.symbols)
    parts += [escape("; ".join(symbols)), *map(escape, document.sources)]
    return "\n\n".join(part for part in parts if part) + "\n"


def escape(text: str) -> str:
    """Keep text from being read as markup."""
    text = re.sub(r"[\\`*_\[\]<>|#&~$]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"^(?:(\d+)([.)] )|([-+=])(?!\d))", r"\1\\\2\3", text)


def _blocks(table: Table) -> Iterator[str]:
    heads = [
        plain(
            c.symbol
            if not c.group or c.symbol[1:2] in "′″" or c.symbol[0] == "Δ"
            else f"{c.group}, {c.symbol}"
        )
        for c in table.columns
    ]
    for block, cells in zip(table.blocks, printed(table), strict=True):
        columns = []
        for head, column, values, texts in zip(
            heads, table.columns, block.values, cells, strict=True
        ):
            if values.dtype.kind in "fiub":
                texts = align_decimals(texts, _FIGURE_SPACE, _PUNCTUATION_SPACE)
            else:
                texts = [escape(text) for text in texts]
            columns.append([escape(head), escape(column.unit), *texts])
        numeric = len(columns)
        if block.remarks:
            remarks = (escape(block.remarks.get(k, "")) for k in range(len(block)))
            marked = (
                f"**{text}**" if k in block.saturated else text for k, text in enumerate(remarks)
            )
            columns.append(["", "", *marked])

        widths = [max(3, *map(cell_len, column)) for column in columns]
        rows = [
            [pad(text, widths[k], k < numeric) for k, text in enumerate(row)]
            for row in zip(*columns, strict=True)
        ]
        if block.phase_change is not None:
            rows.insert(2 + block.phase_change, ["─" * width for width in widths])
        rows.insert(
            1, ["-" * (w - 1) + (":" if k < numeric else "-") for k, w in enumerate(widths)]
        )
        if block.heading:
            yield f"{'###' if table.caption else '##'} {escape(plain(block.heading))}"
        yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
