"""Tables as they are printed: panels of rounded cells under rows of headings."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from steamtables.output.printed.document import Column, Table
from steamtables.output.printed.lettering import Text, joined, literal
from steamtables.output.printed.rounding import printed

REMARKS = Column("remarks", "")


@dataclass(frozen=True)
class Strip:
    """One column of a panel."""

    column: Column
    cells: list[str]
    numeric: bool
    rule: int | None = None
    """The row above which the phase changes."""

    @property
    def is_key(self) -> bool:
        """Whether it names the rows."""
        return self.column.style.label


@dataclass(frozen=True)
class Panel:
    """A block, or a piece of one. Its remarks, if it has any, are its last strip."""

    strips: list[Strip]
    heading: Text = ()
    saturated: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.strips[0].cells)

    @property
    def rule(self) -> int | None:
        """The row above which the phase changes in every column."""
        return self.strips[0].rule


class Head(NamedTuple):
    """A cell above the numbers."""

    text: Text
    span: int = 1
    ruled: bool = False
    """It gathers the headings below it, so a rule belongs under it."""


def panels_of(table: Table) -> list[Panel]:
    """One for each block."""
    panels = []
    for block, columns in zip(table.blocks, printed(table), strict=True):
        strips = [
            Strip(
                column,
                columns[k],
                block.values[k].dtype.kind in "fiub",
                block.phase_changes.get(k, block.phase_change),
            )
            for k, column in enumerate(table.columns)
        ]
        if block.remarks:
            remarks = [block.remarks.get(row, "") for row in range(len(block))]
            strips.append(Strip(REMARKS, remarks, False, block.phase_change))
        if strips:
            panels.append(Panel(strips, block.heading, block.saturated))
    return panels


def cut(panel: Panel, count: int | None) -> list[Panel]:
    """So many runs of rows, or fewer, all but the last of one length."""
    step = math.ceil(len(panel) / (count or 1))
    if step >= len(panel):
        return [panel]
    return [_rows(panel, start, start + step) for start in range(0, len(panel), step)]


def _rows(panel: Panel, start: int, stop: int) -> Panel:
    strips = [
        replace(
            strip,
            cells=strip.cells[start:stop],
            rule=strip.rule - start if strip.rule and start <= strip.rule < stop else None,
        )
        for strip in panel.strips
    ]
    saturated = tuple(row - start for row in panel.saturated if start <= row < stop)
    return Panel(strips, panel.heading, saturated)


def heads(columns: Sequence[Column]) -> list[list[Head]]:
    """Three rows: groups, symbols and units. A quantity with several cases takes the last two."""
    groups = _gathered(columns, lambda column: literal(column.group), lambda column: ())
    symbols = _gathered(columns, quantity_of, lambda column: column.head)
    return [groups, symbols, [Head(column.case or literal(column.unit)) for column in columns]]


def _gathered(
    columns: Sequence[Column], common: Callable[[Column], Text], own: Callable[[Column], Text]
) -> list[Head]:
    """One heading over neighbours that have it in common, and over the others their own."""
    row = []
    for text, found in groupby(columns, common):
        members = list(found)
        row += [Head(text, len(members), True)] if text else [Head(own(c)) for c in members]
    return row


def quantity_of(column: Column) -> Text:
    """The symbol and unit that a column shares with the other cases, if it is one."""
    return joined([column.head, literal(column.unit)]) if column.case else ()


def filled(rows: Iterable[list[Head]]) -> list[list[Head]]:
    return [row for row in rows if any(head.text for head in row)]


def panel_heads(panel: Panel) -> list[list[Head]]:
    return heads([strip.column for strip in panel.strips])


def spans(row: Iterable[Head]) -> Iterator[tuple[Head, slice]]:
    """Each heading of a row with the columns under it."""
    start = 0
    for head in row:
        yield head, slice(start, start + head.span)
        start += head.span
