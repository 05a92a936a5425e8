"""The words around a column of pressure that tell whether it is absolute, gauge or a vacuum."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from steamtables.errors import InputError
from steamtables.quantities import pressure_zero
from steamtables.reading.grids import FrameGrid, Row
from steamtables.reading.headings import Column, is_unit
from steamtables.reading.numbers import tidy
from steamtables.reading.request import unit_cure
from steamtables.reading.sheets import Sheet
from steamtables.reading.text import TextGrid, legible

if TYPE_CHECKING:
    from steamtables.reading.header import Header

cure = partial(unit_cure, "pressure")
_ABOUT_PRESSURE = re.compile(r"(?i)press|druck|presi[oó]n|давлен|圧|压")
_COMPOUND = re.compile(r"(?i)\bpressure \w+|\w+ (no\.? ?|#|[a-z]+-?)?\d")
"""In a title, "pressure gauge" and "gauge 3" are instruments."""


def with_zero(header: Header, column: Column, unit_given: bool) -> Column:
    """What stands over or under the column settles its zero. A title can only put it in doubt."""
    if {"region", "flags"} <= set(header.headings) and column.heading.startswith("pressure ["):
        return column  # A table of our own has the zero in its unit.
    own, titles = [column.heading], []
    if isinstance(header.grid, FrameGrid):
        own += header.grid.descriptions.get(column.heading, ())
    for text, is_own in _around(header, column.index):
        if is_own and pressure_zero.mentions_zero(text):
            own.append(text)
        elif _ABOUT_PRESSURE.search(text) and pressure_zero.mentions_zero(_COMPOUND.sub("", text)):
            titles.append(text)
    if unit_given:
        own = [_without_gauge_units(text) for text in own]
    try:
        unit = pressure_zero.apply(column.unit, *own, cure=cure)
    except InputError as error:
        raise InputError(f"{header.where}, {header.place(column)}: {error}") from None
    for title in titles:
        stated = unit
        with suppress(InputError):
            stated = pressure_zero.apply(unit, title)
        if stated != unit:
            raise InputError(
                f"{header.where}, {header.place(column)}: the words {title!r:.100} leave its zero "
                f"in doubt. Give {cure(f'{unit.text} gauge')}, or the same with 'absolute' or "
                "'vacuum' for 'gauge'."
            )
    return replace(column, unit=unit)


def check_sign(header: Header, column: Column, readings: Any) -> None:
    try:
        pressure_zero.check_sign(column.unit, readings, cure)
    except InputError as error:
        raise InputError(f"{header.where}, {header.place(column)}: {error}") from None


def _without_gauge_units(text: str) -> str:
    """The user's unit goes before a 'barg' in the file."""
    return re.sub(r"\w+[gG]\b", lambda m: "" if is_unit(m[0], "pressure") else m[0], text)


def _around(header: Header, index: int) -> Iterator[tuple[str, bool]]:
    """The texts of the header's other rows, and whether each belongs to this column alone."""
    if header.row is None:
        yield from ((" ".join(_texts(row)), False) for row in header.rows)
        return
    heading, grid = header.row.number, header.grid
    for place, row in enumerate(header.rows):
        if row.number == heading:
            continue
        if isinstance(grid, TextGrid) and grid.spaced:
            row = header.alignment.cut(row) if header.alignment else row
            if len(row.cells) != len(header.headings) or not header.alignment:
                yield " ".join(_texts(row)), False
                continue
        cells = _texts(row)
        filled = [k for k, text in enumerate(cells) if text]
        adjoins = row.number > heading or header.rows[place + heading - row.number :][:1] == [
            header.row
        ]
        spanning = [
            area.left - 1
            for area in (grid.merged if isinstance(grid, Sheet) else ())
            if area.top <= row.number <= area.bottom and area.left <= index + 1 <= area.right
        ]
        at = spanning[0] if spanning else index
        is_title = filled == [0] and (at > 0 or len(cells[0].split()) > 2)
        if row.number < heading and (is_title or not adjoins or cells[0].endswith((":", "="))):
            yield " ".join(cells).strip(), False
            continue
        if at in filled:
            yield cells[at], True
        elif left := [k for k in filled if k < at]:
            # Saved as text, a heading over several columns stands over the first.
            yield cells[left[-1]], False


def _texts(row: Row) -> list[str]:
    return [tidy(legible(tidy(cell))) for cell in row.cells]
