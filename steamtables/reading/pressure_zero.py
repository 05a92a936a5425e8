"""The words around a column of pressure that tell whether it is absolute, gauge or a vacuum."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from steamtables.errors import InputError
from steamtables.quantities.units import pressure_zero
from steamtables.reading.cells import FrameGrid, Row
from steamtables.reading.headings import Column, is_unit
from steamtables.reading.needs import unit_cure
from steamtables.reading.numbers import tidy
from steamtables.reading.sheets import Sheet
from steamtables.reading.text import TextGrid, legible

if TYPE_CHECKING:
    from steamtables.reading.header import Header

cure = partial(unit_cure, "pressure")
_GAUGE, _UNIT = r"(?:gauges?|gages?)\b", r"(?:bar|psi|[km]?pa)"
_LEADS = rf"(?:all|are|is|in|as|pressures|values|readings|units|{_UNIT})\b"
_FOLLOWS = rf" (?:press|values|readings|units|in\b|{_UNIT})"
_ABOUT_PRESSURE = re.compile(
    rf"(?i)press|dr[uü]ck|presi[oó]n|давлен|圧|压|\b{_UNIT} ?\(?g\b"
    rf"|(\(|\b{_LEADS}:? ){_GAUGE}|{_GAUGE}{_FOLLOWS}|^\W*({_GAUGE}|vacuum)\W*$"
)
_INSTRUMENT = re.compile(
    rf"(?i)\b(?!{_LEADS})[a-z]+ {_GAUGE}(?!{_FOLLOWS})|^\W*{_GAUGE}(?!{_FOLLOWS}) \w"
)
"""As in "piston gauge" and "Gauge 3", but not in "gauge pressure" and "all are gauge"."""
_OTHER_INSTRUMENT = re.compile(rf"(?i)\b(level|rain|strain|tide|sight) {_GAUGE}|{_GAUGE} glass")
_RATING = re.compile(rf"(?i)\d ?{_UNIT} ?\(?g(auge)?\b")
_SAYS_OTHER_ZERO = re.compile(
    r"(?i)(^|\b(are|is|as) )vacuum\b(?![ -]\w)|\brelative pressure|pressures?( are| is|:) relative"
)
_KEY = re.compile(
    r"(?i)(plant|site|station|location|project|report|title|status|operator|author|unit)"
    r"( name)?"
)
"""What begins a row that describes the file, and not its columns."""


def with_zero(header: Header, column: Column, unit_given: bool) -> Column:
    """What stands over or under the column settles its zero. A title can only put it in doubt."""
    if _is_ours(header, column):
        if column.unit.remark and not unit_given:
            problem = f"steamtables writes Mbar for the megabar. Give {cure('megabar')}."
            raise InputError(f"{header.where}, {header.place(column)}: {problem}")
        return column
    own = [column.heading]
    if isinstance(header.grid, FrameGrid):
        own += header.grid.descriptions.get(column.heading, ())
    around = [(_OTHER_INSTRUMENT.sub("", t), is_own) for t, is_own in _around(header, column.index)]
    cells = [text for text, is_own in around if is_own and pressure_zero.mentions_zero(text)]
    unclear = [text for text in cells if _INSTRUMENT.search(text)]
    own += [text for text in cells if text not in unclear]
    if unit_given:
        own = [_without_gauge_units(text) for text in own]
    try:
        column = replace(column, unit=pressure_zero.apply(column.unit, *own, cure=cure))
    except InputError as error:
        raise InputError(f"{header.where}, {header.place(column)}: {error}") from None
    for text in unclear:
        _refuse_other_zero(header, column, text, text)
    for text, is_own in around:
        if not is_own:
            check_remark(header, column, text)
    return column


def check_remark(header: Header, column: Column, text: str) -> None:
    """Refuse a title, comment or footnote that gives the pressure another zero."""
    words = _INSTRUMENT.sub("", _RATING.sub("", _OTHER_INSTRUMENT.sub("", text)))
    if _ABOUT_PRESSURE.search(words) and not _is_ours(header, column):
        _refuse_other_zero(header, column, text, words)


def _refuse_other_zero(header: Header, column: Column, text: str, words: str) -> None:
    try:
        differs = pressure_zero.apply(column.unit, words).ambient != column.unit.ambient
    except InputError:
        differs = bool(_SAYS_OTHER_ZERO.search(words))
    if differs:
        raise InputError(
            f"{header.where}, {header.place(column)}: the words {text!r:.100} leave its zero in "
            f"doubt. Give {cure(f'{column.unit.text} gauge')}, or the same with 'absolute' or "
            "'vacuum' for 'gauge'."
        )


def _is_ours(header: Header, column: Column) -> bool:
    """A table of our own has the zero in its unit."""
    marked = "flags" in header.headings and not {"region", "fluid"}.isdisjoint(header.headings)
    return column.heading.startswith("pressure [") and marked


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
    grid = header.grid
    for row in header.rows:
        if header.row and row.number == header.row.number:
            continue
        row = header.alignment.cut(row) if header.alignment else row
        spanning = [
            area.left - 1
            for area in (grid.merged if isinstance(grid, Sheet) else ())
            if area.top <= row.number <= area.bottom and area.left <= index + 1 <= area.right
        ]
        at, cells = spanning[0] if spanning else index, _texts(row)
        if _is_title(header, row, at):
            yield " ".join(cells).strip(), False
        elif left := [k for k, text in enumerate(cells[: at + 1]) if text]:
            # Saved as text, a heading over several columns stands over the first.
            yield cells[left[-1]], left[-1] == at


def _is_title(header: Header, row: Row, at: int) -> bool:
    """Whether a row speaks of the whole file, and not of each column in turn."""
    fits = len(row.cells) == len(header.headings)
    is_spaced = isinstance(header.grid, TextGrid) and header.grid.spaced
    if header.row is None or (is_spaced and not (fits and header.alignment)):
        return True
    if row.number > header.row.number:
        return False
    cells = _texts(row)
    filled = [k for k, text in enumerate(cells) if text]
    between = sum(row.number < other.number < header.row.number for other in header.rows)
    is_apart = between < header.row.number - row.number - 1
    is_alone = filled == [0] and (at > 0 or len(cells[0].split()) > 2)
    is_pair = cells[0].endswith((":", "=")) or (filled == [0, 1] and _KEY.fullmatch(cells[0]))
    is_prose = not fits and re.match(r"#|[^,]*\w, \w", row.text)
    return bool(is_apart or is_alone or is_pair or is_prose)


def _texts(row: Row) -> list[str]:
    return [tidy(legible(tidy(cell))) for cell in row.cells]
