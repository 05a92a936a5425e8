"""Tables as one HTML page, which has no script and loads nothing else."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from html import escape
from importlib import resources

from steamtables.output.printed import paging
from steamtables.output.printed.columns import quote
from steamtables.output.printed.document import Document, Table
from steamtables.output.printed.lettering import Text, joined
from steamtables.output.printed.panels import (
    REMARKS,
    Panel,
    Strip,
    cut,
    filled,
    panel_heads,
    panels_of,
    spans,
)
from steamtables.output.printed.rounding import is_number, split_decimal, typeset
from steamtables.version import __version__

_WIDEST = 66
"""Ems, as `paging` measures them. A wider table is split, so that it can be printed."""
_PHONE_SAVING = 0.7
"""Digits by which a column is narrower on a phone, where the style sheet pads it less."""
_ROWS_ON_A_PAGE = 50
_FEWEST_LINKS, _MOST_LINKS = 4, 120


class _Styles:
    """The classes that a page turns out to need."""

    def __init__(self) -> None:
        self.fillers: dict[tuple[str, str], str] = {}
        self.widths: dict[tuple[int, int], str] = {}

    def filler(self, before: str, after: str) -> str:
        """Unseen characters around a number align its point, whatever the reader's font."""
        return self.fillers.setdefault((before, after), f"f{len(self.fillers)}")

    def scroller(self, panel: Panel) -> str:
        """A table scrolls in a box only where it is too wide, and otherwise with the page."""
        digits = math.ceil(paging.width([panel]) / paging.DIGIT)
        on_a_phone = digits - math.floor(_PHONE_SAVING * len(panel.strips))
        return self.widths.setdefault((digits, on_a_phone), f"w{len(self.widths)}")

    def __str__(self) -> str:
        rules = [resources.files(__package__).joinpath("html.css").read_text("utf-8")]
        for sides, name in self.fillers.items():
            pairs = zip(("before", "after"), sides, strict=True)
            rules += [f'.{name}::{side}{{content:"{text}"}}' for side, text in pairs if text]
        for widths, name in self.widths.items():
            rules.append(f".{name}{{--digits:{widths[0]}}}")
            rules += [
                f"@media screen and (width {screen} 30em){{@container (max-width:{digits}ch)"
                f"{{.{name}{{overflow:auto;max-height:88vh}}}}}}"
                for screen, digits in zip((">", "<="), widths, strict=True)
            ]
        return "\n".join(rules)


def render(document: Document) -> str:
    styles = _Styles()
    body = [_element("h1", document.title), _element("p", document.description)]
    if document.is_booklet:
        titles = (escape(part.title) for part in document.parts)
        links = (f'<li><a href="#t{k}">{title}</a></li>' for k, title in enumerate(titles, 1))
        body.append(f'<nav aria-label="Contents"><ol>{"".join(links)}</ol></nav>')
    for k, part in enumerate(document.parts, 1):
        body += [_element("h2", part.title, f' id="t{k}"'), _element("p", part.description)]
        for number, table in enumerate(part.tables, 1):
            body.append(_element("h3" if part.title else "h2", table.caption))
            body += _blocks(table, f"t{k}-{number}", styles)
    body.append("<footer>")
    if document.symbols:
        entries = (f"<dt>{_lettered(s)}</dt><dd>{escape(m)}</dd>" for s, m in document.symbols)
        body += ["<h2>Symbols</h2><dl>", *entries, "</dl>"]
    if document.sources:
        body += ["<h2>Sources</h2><ul>", *(_element("li", s) for s in document.sources), "</ul>"]
    body.append("</footer>")
    lines = [
        "<!DOCTYPE html>",
        '<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta name="generator" content="steamtables {__version__}">',
        _element("title", document.title),
        f"<style>\n{styles}\n</style></head><body><main>",
        *body,
        "</main></body></html>\n",
    ]
    return "\n".join(filter(None, lines))


def _element(tag: str, text: str, attributes: str = "") -> str:
    return text and f"<{tag}{attributes}>{escape(text)}</{tag}>"


def _lettered(text: Text) -> str:
    code = ""
    for run in text:
        letters = f"<i>{escape(run.text)}</i>" if run.italic else escape(run.text)
        code += f"<sub>{letters}</sub>" if run.subscript else letters
    return code


def _blocks(table: Table, name: str, styles: _Styles) -> Iterator[str]:
    panels = panels_of(table)
    if _FEWEST_LINKS <= len(panels) <= _MOST_LINKS:
        yield '<nav class="blocks">'
        for k, block in enumerate(table.blocks):
            label = joined(map(quote, table.block_columns, block.labels))
            yield f'<a href="#{name}-{k}">{_lettered(label)}</a>'
        yield "</nav>"
    yield '<div class="panels">'
    for k, block_panel in enumerate(panels):
        pieces = [p for wide in paging.split(block_panel, _WIDEST) for p in cut(wide, table.panels)]
        for piece in pieces:
            anchor = f' id="{name}-{k}"' if piece is pieces[0] else ""
            kinds = [styles.scroller(piece)] + ["short"] * (len(piece) <= _ROWS_ON_A_PAGE)
            yield f"<div{_classes(kinds)}{anchor}><table>"
            yield from _rows(piece, styles)
            yield "</table></div>"
    yield "</div>"


def _rows(panel: Panel, styles: _Styles) -> Iterator[str]:
    yield "<thead>"
    if panel.heading:
        heading = f"<span>{_lettered(panel.heading)}</span>"
        yield f'<tr><th class="block" colspan="{len(panel.strips)}">{heading}</th></tr>'
    for row in filled(panel_heads(panel)):
        cells = []
        for head, span in spans(row):
            kinds = ["group"] if head.ruled else _kinds(panel, panel.strips[span.start])
            wide = f' colspan="{head.span}"' if head.span > 1 else ""
            text = f"<span>{_lettered(head.text)}</span>" if head.ruled else _lettered(head.text)
            cells.append(f'<th scope="col"{wide}{_classes(kinds)}>{text}</th>')
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</thead><tbody>"
    columns = [_cells(panel, strip, styles) for strip in panel.strips]
    for number, row_cells in enumerate(zip(*columns, strict=True)):
        kinds = ["saturated"] * (number in panel.saturated)
        yield f"<tr{_classes(kinds)}>{''.join(row_cells)}</tr>"
    yield "</tbody>"


def _kinds(panel: Panel, strip: Strip) -> list[str]:
    kinds = {
        "key": strip is panel.strips[0] and strip.is_key and not paging.wraps(strip),
        "words": not strip.numeric,
        "long": paging.wraps(strip),
        "remark": strip.column is REMARKS,
    }
    return [kind for kind, applies in kinds.items() if applies]


def _classes(names: list[str]) -> str:
    return f' class="{" ".join(names)}"' if names else ""


def _cells(panel: Panel, strip: Strip, styles: _Styles) -> list[str]:
    kinds = _kinds(panel, strip)
    numbers = {c: typeset(c) for c in strip.cells if is_number(c)} if strip.numeric else {}
    shapes = {cell: re.sub("[0-9]", "0", text) for cell, text in numbers.items()}
    halves = {shape: tuple(map(Counter, split_decimal(shape))) for shape in shapes.values()}
    left: Counter[str] = Counter()
    right: Counter[str] = Counter()
    for before, after in halves.values():
        left, right = left | before, right | after
    if "×" in right:
        # Exponents differ in width, so these numbers are set from the left.
        kinds, right = [*kinds, "words"], Counter()
    fillers = {
        shape: styles.filler("".join((left - a).elements()), "".join((right - b).elements()))
        for shape, (a, b) in halves.items()
    }

    tag, scope = ("th", ' scope="row"') if "key" in kinds else ("td", "")
    cells = []
    for row, cell in enumerate(strip.cells):
        names = kinds + ["change"] * (row == strip.rule)
        if cell in numbers:
            names.append(fillers[shapes[cell]])
        cells.append(f"<{tag}{scope}{_classes(names)}>{escape(numbers.get(cell, cell))}</{tag}>")
    return cells
