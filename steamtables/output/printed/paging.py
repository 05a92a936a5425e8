"""Fitting panels to a page: wide ones are split, and narrow ones stand side by side.

Lengths are in ems, and are estimates for a roman typeface whose digits are all of one width.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, groupby
from typing import TypeAlias, TypeVar

from rich.cells import cell_len

from steamtables.output.printed.document import Table
from steamtables.output.printed.lettering import RAISED, Text
from steamtables.output.printed.panels import (
    REMARKS,
    Head,
    Panel,
    Strip,
    cut,
    filled,
    panel_heads,
    panels_of,
    spans,
)
from steamtables.output.printed.rounding import is_number, split_decimal, typeset

GAP = 0.8
"""The least space between columns."""
GUTTER = 0.8
"""What is added to that between panels."""
LONGEST_LINE = 18.0
"""Longer text in a cell or a heading is wrapped."""
DIGIT = 0.465

# Digits, the point and the minus are exactly those of the PDF's typeface, which aligns by them.
_WIDTHS = {
    **dict.fromkeys("0123456789", DIGIT),
    **dict.fromkeys(".,:;′", 0.22),
    **dict.fromkeys(f" fijlrtI()/-″{RAISED}", 0.33),
    **dict.fromkeys("mwMW%", 0.82),
    "−": 0.55,
}
_T = TypeVar("_T")

Band: TypeAlias = list[Panel]
"""Panels side by side."""


@dataclass(frozen=True)
class Page:
    width: float
    rows: int
    """How many lines of numbers fit under a title and the headings."""
    breaks: bool = True
    """Whether the format carries a longer band over to the next page by itself."""


@lru_cache(maxsize=4096)
def length(text: str) -> float:
    return sum(_WIDTHS.get(c) or (0.68 if c.isupper() else 0.52 * cell_len(c)) for c in text)


def text_length(text: Text) -> float:
    return sum(length(run.text) * (0.75 if run.subscript else 1) for run in text)


def halves(strip: Strip) -> tuple[float, float]:
    """The room that a column's numbers take left of the decimal point, and from it on."""
    parts = [split_decimal(typeset(cell)) for cell in strip.cells if is_number(cell)]
    left, right = (max((length(part[k]) for part in parts), default=0) for k in (0, 1))
    return left, right


def widths(panel: Panel) -> list[float]:
    """Of each column, with room for the headings over it."""
    result = []
    for strip in panel.strips:
        words = (cell for cell in strip.cells if not (strip.numeric and is_number(cell)))
        longest = min(max(map(length, words), default=0), LONGEST_LINE)
        result.append(max(longest, sum(halves(strip)) if strip.numeric else 0))
    for row in [*reversed(panel_heads(panel)), [Head(panel.heading, len(result))]]:
        for head, span in spans(row):
            room = sum(result[span]) + GAP * (head.span - 1)
            lack = max(0, min(text_length(head.text), LONGEST_LINE) - room)
            result[span] = [size + lack / head.span for size in result[span]]
    return result


def wraps(strip: Strip) -> bool:
    return not strip.numeric and any(length(cell) > LONGEST_LINE for cell in strip.cells)


def width(band: Sequence[Panel]) -> float:
    return sum(w + GAP for panel in band for w in widths(panel)) + GUTTER * (len(band) - 1)


def band_heads(band: Band) -> list[list[Head]]:
    """The rows of headings across a band, with an empty cell in each gutter."""
    stacks = [
        [[Head(panel.heading, len(panel.strips), bool(panel.heading))], *panel_heads(panel)]
        for panel in band
    ]
    rows = zip(*stacks, strict=True)
    return filled([head for piece in row for head in (Head(()), *piece)][1:] for row in rows)


def bands(table: Table, page: Page) -> list[Band]:
    """The table in reading order. No band is wider than the page,"""
    panels = panels_of(table)
    if not table.panels and (shared := _sharing_keys(panels, page)):
        pages = [1 if page.breaks else math.ceil(len(band[0]) / page.rows) for band in shared]
        return [
            list(rows)
            for band, count in zip(shared, pages, strict=True)
            for rows in zip(*(cut(panel, count) for panel in band), strict=True)
        ]
    result: list[Band] = []
    for piece in (piece for panel in panels for piece in split(panel, page.width)):
        fit = max(1, int((page.width + GUTTER) // (width([piece]) + GUTTER)))
        needed = math.ceil(len(piece) / page.rows)
        across = min(table.panels or needed, fit) or 1
        sheets = math.ceil(needed / across) if across > 1 or not page.breaks else 1
        result += _batches(cut(piece, across * sheets), across)
    return result


def split(panel: Panel, room: float) -> list[Panel]:
    """Pieces that fit, as few and as even as may be. Each repeats the keys and the remarks."""
    sizes = [size + GAP for size in widths(panel)]
    if sum(sizes) <= room:
        return [panel]
    repeated = [k for k, s in enumerate(panel.strips) if s.is_key or s.column is REMARKS]
    while sum(sizes[k] for k in repeated) > room / 2:
        repeated.pop()
    room -= sum(sizes[k] for k in repeated)

    units: list[list[int]] = []
    rest = (k for k in range(len(sizes)) if k not in repeated)
    for group, found in groupby(rest, lambda k: panel.strips[k].column.group):
        members = list(found)
        whole = group and sum(sizes[k] for k in members) <= room
        units += [members] if whole else [[k] for k in members]

    def pack(limit: float) -> list[list[int]]:
        pieces: list[list[int]] = []
        for unit in units:
            if not pieces or sum(sizes[k] for k in pieces[-1] + unit) > limit:
                pieces.append([])
            pieces[-1] += unit
        return pieces

    fewest = len(pack(room))
    while room > 1 and len(pack(room - 1)) == fewest:
        room -= 1
    return [
        replace(panel, strips=[panel.strips[k] for k in sorted(repeated + piece)])
        for piece in pack(room)
    ]


def _sharing_keys(panels: list[Panel], page: Page) -> list[Band]:
    """Blocks beside one column of keys, as steam tables set their isobars, if two or more fit."""
    if len(panels) < 2 or not panels[0].strips[0].is_key:
        return []
    hoisted = [_hoisted(panel) for panel in panels]
    keys = [[s.cells[2:] for s in panel.strips if s.is_key] for panel in hoisted]
    bodies = [replace(p, strips=[s for s in p.strips if not s.is_key]) for p in hoisted]
    if any(other != keys[0] for other in keys) or not all(body.strips for body in bodies):
        return []

    def band(members: list[int]) -> Band:
        first = hoisted[max(members, key=lambda k: len(panels[k].saturated))]
        side = Panel([replace(s, rule=None) for s in first.strips if s.is_key], (), first.saturated)
        whole = [side, *(bodies[k] for k in members)]
        return whole if first.saturated else [_without_top(panel) for panel in whole]

    most = int(page.width // min(width([body]) for body in bodies))
    for across in range(min(most, len(panels)), 1, -1):
        result = [band(members) for members in _batches(range(len(panels)), across)]
        if all(width(each) <= page.width for each in result):
            return result
    return []


def _hoisted(panel: Panel) -> Panel:
    """With two rows on top for the saturated phases, named by their remarks in the key's place."""
    rest = [row for row in range(len(panel)) if row not in panel.saturated]
    remarks = panel.strips[-1].cells
    strips = []
    for k, strip in enumerate(panel.strips):
        top = [(strip.cells if k else remarks)[row] for row in panel.saturated]
        cells = [strip.cells[row] for row in rest]
        if strip.column is REMARKS:
            top = []
            if not any(cells):
                continue
        rule = strip.rule + 1 if strip.rule and 1 < strip.rule <= len(rest) else None
        strips.append(replace(strip, cells=(top or ["", ""]) + cells, rule=rule))
    return Panel(strips, panel.heading, (0, 1) if panel.saturated else ())


def _without_top(panel: Panel) -> Panel:
    return replace(panel, strips=[replace(s, cells=s.cells[2:]) for s in panel.strips])


def _batches(items: Sequence[_T], size: int) -> Iterator[list[_T]]:
    return (list(items[start : start + size]) for start in range(0, len(items), size))


def strips_of(band: Band) -> list[Strip | None]:
    """The columns across a band, with None for each gutter."""
    return list(chain.from_iterable([None, *panel.strips] for panel in band))[1:]


def rules(band: Band) -> list[tuple[int, int, int]]:
    """The rules at the phase change: the row below each, its first column and the one past it."""
    found = []
    strips = strips_of(band)
    for row, members in groupby(range(len(strips)), lambda k: getattr(strips[k], "rule", None)):
        if row is not None:
            columns = list(members)
            found.append((row, columns[0], columns[-1] + 1))
    return found


def hoisted_rows(band: Band) -> int:
    """How many rows on top hold the saturated phases, apart from the rest."""
    return len(band[0].saturated) if all(strip.is_key for strip in band[0].strips) else 0
