"""Finding the header among the first rows of a grid, and the columns that are needed in it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from itertools import islice

from steamtables.errors import InputError, unknown
from steamtables.quantities import lookup
from steamtables.reading import headings as naming
from steamtables.reading.grids import FrameGrid, Grid, Row
from steamtables.reading.headings import Column
from steamtables.reading.numbers import is_number, tidy
from steamtables.reading.request import Hints, Needs, column_cure
from steamtables.reading.text import BLANKS, LEGACY_NAMES, TextGrid, legible
from steamtables.reading.workbook import SheetGrid

SEARCHED_ROWS = 200

_FACTOR_CURE = "sign or factor in {!r} cannot be read: apply it, and rename the column."


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: Row | None
    """None in a file of bare numbers."""
    unit_row: Row | None
    first: int
    """The number of the first row that can hold data."""
    headings: list[str]
    candidates: dict[str, list[Column]]
    """By quantity, the columns that may hold it."""

    def place(self, column: Column) -> str:
        return f"column {column.heading!r}" if column.heading else f"column {column.index + 1}"

    def usable(self) -> list[str]:
        """The quantities that have a column with a unit."""
        return [n for n, found in self.candidates.items() if any(not c.problem for c in found)]

    def choose(self, needs: Needs, hints: Hints) -> dict[str, Column]:
        """One column for each quantity of the best set. Sets that the user named come first."""
        named, usable = {*hints.columns, *hints.column_units}, set(self.usable())
        sets = [names for names in needs.sets if set(names) <= set(self.candidates)]
        best = max(sets, key=lambda names: (len(named & set(names)), set(names) <= usable))
        extra = [name for name in needs.optional if name in self.candidates]
        return {name: self._only(name) for name in (*best, *extra)}

    def _only(self, name: str) -> Column:
        found = [c for c in self.candidates[name] if not c.problem] or self.candidates[name][:1]
        where = self.grid.name + (f", row {self.row.number}" if self.first > 0 and self.row else "")
        if len(found) > 1:
            listed = " and ".join(f"{c.index + 1} ({c.heading!r})" for c in found)
            raise InputError(
                f"{where}: columns {listed} could each be the {name}. Choose one by heading or "
                f"number, as in {column_cure(name, str(found[0].index + 1))}."
            )
        if found[0].problem:
            problem = found[0].problem
            legacy = isinstance(self.grid, TextGrid) and LEGACY_NAMES.get(self.grid.encoding)
            if legacy and not found[0].heading.isascii():
                problem += f" The text was read as {legacy}; --encoding names another code page."
            raise InputError(f"{where}, {self.place(found[0])}: {problem}")
        return found[0]


def find_header(grids: Sequence[Grid], needs: Needs, hints: Hints) -> Header:
    """`grids` are the sheets of a workbook, or one text file cut by each separator."""
    for name in (*hints.columns, *hints.column_units):
        if name not in needs.names:
            raise unknown("quantity for a column:", name, needs.names)
    tops = [(grid, _top(grid)) for grid in grids]
    sound: list[Header] = []
    doubtful: list[Header] = []
    for grid, rows in tops:
        for k in range(min(1, len(rows)) if isinstance(grid, FrameGrid) else len(rows)):
            header = _header_at(grid, rows[k : k + 2], needs, hints)
            if not any(set(names) <= set(header.candidates) for names in needs.sets):
                continue
            if _has_data(header, rows):
                sound.append(header)
                break
            doubtful.append(header)
        if sound and isinstance(grid, TextGrid):
            break
    if len(sound) > 1:
        sheets = [h.grid.sheet for h in sound if isinstance(h.grid, SheetGrid)]
        raise InputError(
            f"{_file_name(grids[0])}: the sheets {', '.join(map(repr, sheets))} each hold such a "
            f'table. Choose one with --sheet "{sheets[0]}" (sheet= in Python).'
        )
    if sound or doubtful:
        return sound[0] if sound else max(doubtful, key=lambda header: len(header.usable()))
    raise _no_header(tops, needs, hints)


def is_blank(row: Row) -> bool:
    return not any(map(tidy, row.cells))


def _top(grid: Grid) -> list[Row]:
    rows: list[Row] = []
    # Under the wrong separator a quotation mark may seem unclosed. The right one reports it later.
    with closing(grid.rows()) as all_rows:
        try:
            rows.extend(row for row in islice(all_rows, SEARCHED_ROWS) if not is_blank(row))
        except InputError:
            if not rows:
                raise
    return rows


def _headings(grid: Grid, row: Row) -> list[str]:
    cells = [tidy(legible(cell) if isinstance(cell, str) else cell) for cell in row.cells]
    if not (isinstance(grid, TextGrid) and grid.separator == BLANKS):
        return cells
    joined: list[str] = []
    for cell in cells[1:] if cells[0] == "#" else cells:
        if joined and (cell.startswith(("[", "(", "/")) or joined[-1].endswith("/")):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _header_at(grid: Grid, rows: list[Row], needs: Needs, hints: Hints) -> Header:
    row = rows[0]
    numbered = [int(c) - 1 for c in hints.columns.values() if str(c).isdecimal()]
    if numbered and all(0 <= k < len(row.cells) and is_number(row.cells[k]) for k in numbered):
        blank = [""] * len(row.cells)
        return Header(grid, None, None, row.number, blank, _match(blank, [], needs, hints))

    headings = _headings(grid, row)
    header = Header(grid, row, None, row.number + 1, headings, _match(headings, [], needs, hints))
    if isinstance(grid, FrameGrid):
        header = replace(header, candidates=_as_si(header.candidates))
    if len(rows) < 2 or any(map(is_number, rows[1].cells)):
        return header
    cells = [tidy(legible(str(cell or ""))) for cell in rows[1].cells]
    units = [naming.unbracketed(cell) for cell in (cells[1:] if cells[0] == "#" else cells)]
    if set(units) <= {"", "-"} and "-" in units and not isinstance(grid, FrameGrid):
        return replace(header, unit_row=rows[1], first=rows[1].number + 1)
    for column in (c for found in header.candidates.values() for c in found):
        if column.index < len(units) and units[column.index]:
            with suppress(InputError):
                naming.read_unit(units[column.index], column.name, needs.molar_mass)
                found = _match(headings, units, needs, hints)
                return Header(grid, row, rows[1], rows[1].number + 1, headings, found)
    return header


def _as_si(candidates: dict[str, list[Column]]) -> dict[str, list[Column]]:
    """In memory, bare numbers under a quantity's full name are SI. A density has two such units."""
    return {
        name: [replace(c, problem="") if c.heading == name != "density" else c for c in found]
        for name, found in candidates.items()
    }


def _match(
    headings: list[str], units: list[str], needs: Needs, hints: Hints
) -> dict[str, list[Column]]:
    named = {name: _named(headings, wish) for name, wish in hints.columns.items()}
    taken = {index for indices in named.values() for index in indices}
    candidates: dict[str, list[Column]] = {}
    for name in needs.names:
        for index, heading in enumerate(headings):
            if index not in named[name] if name in named else index in taken:
                continue
            below = units[index] if index < len(units) else ""
            if column := _column(name, index, heading, below, needs, hints):
                candidates.setdefault(name, []).append(column)
    return candidates


def _column(
    name: str, index: int, heading: str, below: str, needs: Needs, hints: Hints
) -> Column | None:
    def with_unit(texts: list[str]) -> Column:
        return naming.column_for(name, index, heading, texts, needs.molar_mass)

    texts = naming.unit_after_name(heading, name)
    if texts is None and name not in hints.columns:
        return None
    column = with_unit(texts or [])
    if name in hints.columns and naming.is_multiple(heading, name, name in hints.column_units):
        return replace(column, problem=f"the {_FACTOR_CURE.format(heading)}")
    if texts is None or (texts and column.problem):
        # The heading goes on with more than a unit, as T_inlet does, or with a wrong one.
        if name in hints.columns:
            column = with_unit(texts := naming.unit_at_end(heading))
            if column.problem and not re.search(r"[\[(]", heading):
                column = with_unit(texts := [])
        elif not _only_a_unit(heading, texts or [""]):
            return None
    if name in hints.column_units:
        return with_unit([hints.column_units[name]])
    if not below:
        return column
    second = with_unit([below])
    if not texts or column.problem:
        return second
    if second.problem or second.unit == column.unit:
        return column
    return replace(
        column, problem=f"the row below gives another unit, {below!r}. Remove the wrong one."
    )


def _only_a_unit(heading: str, texts: list[str]) -> bool:
    """Whether what follows the name is set off as a unit would be."""
    return bool(re.search(rf"[\[(/]\s*{re.escape(texts[0])}\s*[\])]?$", heading))


def _named(headings: list[str], wish: str | int) -> list[int]:
    """The columns that a user's words mean: a whole heading, one without its unit, or a number."""
    text = " ".join(tidy(wish).split()).casefold()
    whole = [" ".join(heading.split()).casefold() for heading in headings]
    for forms in (whole, [re.split(r"\s*[\[(/]", heading)[0] for heading in whole]):
        if found := [k for k, form in enumerate(forms) if form == text]:
            return found
    return [int(text) - 1] if text.isdecimal() else []


def _has_data(header: Header, rows: list[Row]) -> bool:
    """Whether numbers follow, which tells a header from a title that mentions T and p."""
    indices = {c.index for found in header.candidates.values() for c in found}
    for row in (row for row in rows if row.number >= header.first):
        if isinstance(header.grid, TextGrid) and header.grid.spaced:
            if row.text.lstrip().startswith("#") or not any(map(str.isalnum, row.text)):
                continue
            if len(row.cells) != len(header.headings):
                return False
        cells = [row.cells[k] for k in indices if k < len(row.cells)]
        words = sum(bool(re.match(r"[^\W\d]", tidy(cell))) for cell in cells)
        numbers = sum(map(is_number, cells))
        if numbers > words:
            return True
        if words > 1 and not numbers:
            return False
    return False


def _file_name(grid: Grid) -> str:
    return str(grid.path) if isinstance(grid, SheetGrid) else grid.name


def _no_header(tops: list[tuple[Grid, list[Row]]], needs: Needs, hints: Hints) -> InputError:
    """The error, told from the row that comes nearest to being the header."""
    headers = [
        _header_at(grid, rows[k : k + 2], needs, hints)
        for grid, rows in tops
        for k in range(len(rows))
        if not any(map(is_number, rows[k].cells))
        and any(is_number(cell) for row in rows[k + 1 : k + 3] for cell in row.cells)
    ]
    wanted = ", or ".join(" and ".join(names) for names in needs.sets[:3])
    wanted += ", or another pair" if len(needs.sets) > 3 else ""
    file = _file_name(tops[0][0])
    if not any(rows for _, rows in tops):
        return InputError(f"{file}: it is empty. It needs columns of {wanted}.")
    if not headers:
        return InputError(
            f"{file}: no header with numbers below it is in the first {SEARCHED_ROWS} rows. It "
            f"needs columns of {wanted}. Add a header such as 'T [K],p [MPa]', or give the "
            f"columns' numbers, as in {column_cure(needs.sets[0][0], '1')}, and their units."
        )

    def merit(header: Header) -> tuple[bool, int, int]:
        spaced = isinstance(header.grid, TextGrid) and header.grid.spaced
        return len(header.headings) > 1 and not spaced, len(header.candidates), len(header.headings)

    header = max(headers, key=merit)
    nearest = min(needs.sets, key=lambda names: len(set(names) - set(header.candidates)))
    lacking = [name for name in (*hints.columns, *nearest) if name not in header.candidates]
    name, headings = lacking[0], [h for h in header.headings if h]
    where = header.grid.name + (f", row {header.first - 1}" if header.first > 0 else "")
    if name in hints.columns:
        return InputError(f"{where}: {unknown('column', hints.columns[name], headings)}")
    likely = next((h for h in headings if naming.has_unit_of(h, name)), "HEADING")
    cure = f"Name the column with {column_cure(name, likely)}."
    if naming.has_factor(likely):
        cure = f"The {_FACTOR_CURE.format(likely)}"
    return InputError(
        f"{where}: no column is headed {lookup(name).symbol.replace('_', '')!r} or {name!r}. "
        f"The table needs {wanted}; it has {', '.join(map(repr, headings[:30]))}. {cure}"
    )
