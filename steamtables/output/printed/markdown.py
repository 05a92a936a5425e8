"""Tables as Markdown, aligned in the source as well as on the page."""

from __future__ import annotations

import re
from collections.abc import Iterator

from rich.cells import cell_len

from steamtables.output.printed.document import Column, Document, Table
from steamtables.output.printed.lettering import plain
from steamtables.output.printed.panels import REMARKS, Panel, Strip, cut, panels_of, quantity_of
from steamtables.output.printed.rounding import align_decimals
from steamtables.output.printed.text import pad

_FIGURE_SPACE, _PUNCTUATION_SPACE = "\u2007", "\u2008"


def render(document: Document) -> str:
    pieces = [_heading(1, document.title), escape(document.description)]
    for part in document.parts:
        pieces += [_heading(2, part.title), escape(part.description)]
        level = 2 + bool(part.title)
        for table in part.tables:
            pieces += [_heading(level, table.caption), *_blocks(table, level + bool(table.caption))]
    symbols = (f"{plain(symbol)}: {meaning}" for symbol, meaning in document.symbols)
    pieces += [escape("; ".join(symbols)), *map(escape, document.sources)]
    return "\n\n".join(piece for piece in pieces if piece) + "\n"


def escape(text: str) -> str:
    """Keep text from being read as markup."""
    text = re.sub(r"[\\`*_\[\]<>|#&~$]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"^(?:(\d+)([.)] )|([-+=])(?!\d))", r"\1\\\2\3", text)


def _heading(level: int, text: str) -> str:
    return text and f"{'#' * level} {escape(text)}"


def _blocks(table: Table, level: int) -> Iterator[str]:
    # No heading can span columns, so a quantity that fills the whole table is named above it.
    quantities = {quantity_of(column) for column in table.columns if not column.style.label}
    sole = len(quantities) == 1 and all(quantities)
    if sole:
        column = table.columns[-1]
        yield escape(plain(column.head) + (f" in {column.unit}:" if column.unit else ":"))
    depth = 1 if sole or not any(column.unit for column in table.columns) else 2

    for block in panels_of(table):
        pairs = [(panel, strip) for panel in cut(block, table.panels) for strip in panel.strips]
        columns = [_heads(s.column, sole)[:depth] + _cells(panel, s) for panel, s in pairs]
        height = max(map(len, columns))
        for column_texts, (panel, strip) in zip(columns, pairs, strict=True):
            width = max(3, *map(cell_len, column_texts))
            column_texts += [""] * (height - len(column_texts))
            column_texts[:] = [pad(text, width, strip.numeric) for text in column_texts]
            if panel.rule is not None:
                column_texts[depth + panel.rule] = "─" * width
            column_texts.insert(1, "-" * (width - 1) + (":" if strip.numeric else "-"))
        yield _heading(level, plain(block.heading))
        yield "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))


def _heads(column: Column, sole: bool) -> list[str]:
    symbol, case = plain(column.head), plain(column.case)
    if sole:
        return [escape(case or ", ".join(filter(None, [symbol, column.unit])))]
    return [escape(f"{symbol} ({case})" if case else symbol), escape(column.unit)]


def _cells(panel: Panel, strip: Strip) -> list[str]:
    """With an empty row for the rule."""
    if strip.numeric:
        cells = align_decimals(strip.cells, _FIGURE_SPACE, _PUNCTUATION_SPACE)
    else:
        cells = [escape(text) for text in strip.cells]
    for row in panel.saturated if strip.column is REMARKS else ():
        cells[row] = f"**{cells[row]}**"
    if panel.rule is not None:
        cells.insert(panel.rule, "")
    return cells
