"""Finding the header among the first rows of a grid, and how far down it reaches."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import islice

from steamtables.errors import InputError, unknown
from steamtables.option_names import constant, option
from steamtables.quantities import lookup
from steamtables.reading import headings as naming
from steamtables.reading.cells import FrameGrid, Grid, Row, cells_at
from steamtables.reading.column_matching import FACTOR_CURE, as_si, match
from steamtables.reading.fixed_width import alignment_of
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT, Hints, Needs, column_cure, columns_cure, unit_cure
from steamtables.reading.numbers import NumberReader, is_number, is_time, tidy
from steamtables.reading.preamble import SETTING, preamble_of, unit_row_in
from steamtables.reading.sheets import Sheet
from steamtables.reading.tag_lists import refuse_tag_list
from steamtables.reading.text import BLANKS, Span, TextGrid, legible

SEARCHED_ROWS = 200
_MOST_HEADER_ROWS = 30
_MOST_SEARCHED_CELLS = 200_000


def find_header(grids: Sequence[Grid], needs: Needs, hints: Hints) -> Header:
    if not set(needs.names) >= {*hints.columns, *hints.column_units} - {AMBIENT} or not needs.sets:
        return replace(_find_header(grids, needs.widened, hints), widened=True)
    try:
        return _find_header(grids, needs, hints)
    except InputError:
        if not needs.last_resort:
            raise
        with suppress(InputError):
            header = _find_header(grids, needs.widened, hints)
            usable = set(header.usable())
            # A column that has the unit of the best set's quantity is likelier than these.
            likelier = any(header.by_unit(name) for name in set(needs.sets[0]) - usable)
            common = _suffices(header, needs)
            found = any(set(names) <= usable for names in needs.last_resort)
            if found and not common and (hints.columns or not likelier):
                return replace(header, widened=True)
        raise


def _find_header(grids: Sequence[Grid], needs: Needs, hints: Hints) -> Header:
    """`grids` are the sheets of a workbook, or one text file cut by each separator."""
    for name in (*hints.columns, *hints.column_units):
        if name not in needs.names and not (name == AMBIENT and hints.ambient_column):
            raise unknown("quantity for a column:", name, needs.names)
    tops, unread = [], []
    for grid in grids:
        try:
            tops.append((grid, _top(grid)))
        except InputError as error:
            unread.append(error)
    sound: list[Header] = []
    doubtful: list[Header] = []
    for grid, rows in tops:
        for header in _headers_in(grid, rows, needs, hints):
            if _has_data(header):
                sound.append(header)
                break
            doubtful.append(header)
        # Where one column is enough, a wrong separator may seem to give it.
        if sound and isinstance(grid, TextGrid) and len(sound[-1].headings) > 1:
            return sound[-1]
    if len(sound) > 1 and isinstance(grids[0], Sheet):
        sheets = [h.grid.sheet for h in sound if isinstance(h.grid, Sheet)]
        raise InputError(
            f"{_file_name(grids[0])}: the sheets {', '.join(map(repr, sheets))} each hold such a "
            f"table. Choose one with {option('sheet', sheets[0])}."
        )
    if sound or doubtful:
        return sound[0] if sound else max(doubtful, key=lambda header: len(header.usable()))
    raise unread[0] if unread else _no_header(tops, needs, hints)


def _headers_in(grid: Grid, rows: list[Row], needs: Needs, hints: Hints) -> Iterator[Header]:
    """The headers that offer the columns which are needed, the likeliest first.

    Any row has a second and a third cell, and a list of channels has the tags. So a preamble's
    rows come last, unless they name quantities or units as only a header does.
    """
    in_memory = isinstance(grid, FrameGrid)
    preamble = () if in_memory else preamble_of(rows)
    places = range(min(1, len(rows)) if in_memory else len(rows))
    early = {k for k, row in enumerate(preamble) if not _names_quantities(grid, row, needs)}
    for k in sorted(places, key=early.__contains__):
        header = _headings_at(grid, rows[k], needs, hints)
        if _suffices(header, needs):
            header = replace(header, preamble=preamble[:k])
            yield _whole(header, rows[:k], rows[k + 1 :], needs, hints)


def _names_quantities(grid: Grid, row: Row, needs: Needs) -> bool:
    headings = _headings(grid, row)[0]
    if any(is_number(heading) or is_time(heading) for heading in headings):
        return False
    names = needs.widened.names
    named = (
        any(naming.unit_after_name(h, n) == [] or naming.has_unit_of(h, n) for n in names)
        for h in headings
    )
    return sum(named) >= 2


def _suffices(header: Header, needs: Needs) -> bool:
    return any(set(names) <= set(header.candidates) for names in needs.sets)


def _top(grid: Grid) -> list[Row]:
    rows: list[Row] = []
    cells = 0
    with closing(grid.rows()) as all_rows:
        try:
            for row in islice(all_rows, SEARCHED_ROWS):
                if any(map(tidy, row.cells)):
                    rows.append(row)
                    cells += len(row.cells)
                if cells > _MOST_SEARCHED_CELLS:
                    break
        except InputError:
            # Under the wrong separator a quotation mark may seem unclosed. The right one reports
            # it later.
            if not rows:
                raise
    return rows


def _headings(grid: Grid, row: Row) -> tuple[list[str], list[Span]]:
    """With their places in the line, where blanks separate them."""
    cells = [tidy(legible(cell) if isinstance(cell, str) else cell) for cell in row.cells]
    if not (isinstance(grid, TextGrid) and grid.spaced):
        return cells, []
    if grid.separator != BLANKS:
        return cells, grid.spans(row.text)
    joined: list[str] = []
    spans: list[Span] = []
    words = zip(cells, grid.spans(row.text), strict=False)
    for cell, span in islice(words, cells[0] == "#", None):
        if joined and (cell.startswith(("[", "(", "/")) or joined[-1].endswith("/")):
            joined[-1] += f" {cell}"
            spans[-1] = (spans[-1][0], span[1])
        else:
            joined.append(cell)
            spans.append(span)
    return joined, spans


def _headings_at(grid: Grid, row: Row, needs: Needs, hints: Hints) -> Header:
    """The header that this row alone would be."""
    numbered = [int(c) - 1 for c in hints.columns.values() if str(c).isdecimal()]
    if numbered and all(0 <= k < len(row.cells) and is_number(row.cells[k]) for k in numbered):
        blank = [""] * len(row.cells)
        return Header(grid, None, row.number, blank, match(blank, [], needs, hints), sample=[row])
    headings = _headings(grid, row)[0]
    candidates = match(headings, [], needs, hints)
    if isinstance(grid, FrameGrid):
        candidates = as_si(candidates)
    return Header(grid, row, row.number + 1, headings, candidates)


def _whole(
    header: Header, above: list[Row], below: list[Row], needs: Needs, hints: Hints
) -> Header:
    """With the rows of units, descriptions and settings that belong to the headings."""
    grid, row = header.grid, header.row
    if row is None:
        return replace(header, rows=above, sample=[*header.sample, *below])
    if isinstance(grid, TextGrid) and grid.spaced:
        header = replace(header, alignment=alignment_of(grid, row, _headings(grid, row)[1], below))
        below = [header.alignment.cut(r) for r in below] if header.alignment else below
    is_empty = NumberReader(None, None, hints.missing).is_empty
    indices = {c.index for found in header.candidates.values() for c in found}
    depth = 0
    for k, under in enumerate(below[: 1 if isinstance(grid, FrameGrid) else _MOST_HEADER_ROWS]):
        own = [under.cells[i] for i in indices if i < len(under.cells)]
        if not header.unit_row and (units := _units_in(under, header, needs, k == 0)):
            found = match(header.headings, units, needs, hints) if any(units) else header.candidates
            header, depth = replace(header, unit_row=under, units=units, candidates=found), k + 1
        elif isinstance(grid, FrameGrid) or any(map(is_time, under.cells[:2])):
            break
        elif SETTING.fullmatch(tidy(under.cells[0])) and any(is_time(r.cells[0]) for r in below):
            depth = k + 1
        elif any(map(is_number, own)) or is_number(under.cells[0]):
            break
        elif not all(map(is_empty, own)) and not under.text.lstrip().startswith("#"):
            rival = _headings_at(grid, under, needs, hints)
            if _suffices(rival, needs) and len(rival.usable()) >= len(header.usable()):
                break
            depth = k + 1
    listed = unit_row_in(header.preamble, header.headings)
    for over in filter(None, [*above[-1:], listed]):
        if not header.unit_row and (units := _units_in(over, header, needs, False)):
            found = match(header.headings, units, needs, hints)
            gains = len(replace(header, candidates=found).usable()) > len(header.usable())
            if gains and (over is listed or len(units) == len(header.headings)):
                header = replace(header, unit_row=over, units=units, candidates=found)
    rows = [*above, row, *below[:depth]]
    header = replace(header, first=rows[-1].number + 1, rows=rows, sample=below[depth:])
    if "quality" in header.candidates and "quality" not in hints.columns:
        vetted = [_vetted_quality(header, column) for column in header.candidates["quality"]]
        header = replace(header, candidates=header.candidates | {"quality": vetted})
    return _formal_first(header, needs, hints)


def _formal_first(header: Header, needs: Needs, hints: Hints) -> Header:
    """Columns with informal units serve only where the others do not suffice, so that a longer
    list of spellings never changes the columns that are taken from a file."""
    named = {*hints.columns, *hints.column_units}
    candidates = {
        name: kept
        for name, found in header.candidates.items()
        if (kept := [c for c in found if name in named or not c.informal])
    }
    formal = replace(header, candidates=candidates)
    return formal if any(set(names) <= set(formal.usable()) for names in needs.sets) else header


def _units_in(row: Row, header: Header, needs: Needs, next_row: bool) -> list[str]:
    """The cells of a row of units, or none if it is not one."""
    cells = [tidy(legible(str(cell or ""))) for cell in row.cells]
    cells = cells[1:] if cells[0] == "#" and len(cells) != len(header.headings) else cells
    # A heading that is merged downwards is no unit.
    units = [
        "" if cell in header.headings[k : k + 1] else naming.unbracketed(cell)
        for k, cell in enumerate(cells)
    ]
    if any(is_number(unit) and unit != "1" for unit in units) or any(map(is_time, units)):
        return []
    if set(units) <= {"", "-"} and "-" in units and not isinstance(header.grid, FrameGrid):
        return [""] * len(units) if next_row else []
    for column in (c for found in header.candidates.values() for c in found):
        unit = units[column.index] if column.index < len(units) else ""
        if unit not in ("", "1", "-") and naming.is_unit(unit, column.name, needs.molar_mass):
            return units
    return []


def _vetted_quality(header: Header, column: Column) -> Column:
    """Historians have a Quality of their own: Good, Bad, or a code such as 192."""
    texts = [text for text in map(tidy, cells_at(column.index, header.sample)) if text]
    numbers = [text for text in texts if is_number(text)]
    words = not numbers and any(text.lower().startswith(("good", "ok", "true")) for text in texts)
    words |= not numbers and len(header.sample) < SEARCHED_ROWS / 2 and any(map(str.isalpha, texts))
    codes = all(map(str.isdecimal, numbers)) and any(int(text[:9]) > 1 for text in numbers)
    if not (words or (codes and column.bare and column.unit.scale == 1)):
        return column
    problem = f"it holds {'words' if words else 'whole numbers above 1'}, so it is no dryness."
    if not words:
        problem += f" If they are per cent, say so with {unit_cure('quality', '%')}."
    for name in ("temperature", "pressure"):
        if name not in header.candidates:
            likely = next(iter(header.by_unit(name)), "HEADING")
            problem += f" Name the {name} with {column_cure(name, likely)}."
    return replace(column, problem=problem, bare=False)


def _has_data(header: Header) -> bool:
    """Whether numbers follow, which tells a header from a title that mentions T and p."""
    indices = {c.index for found in header.candidates.values() for c in found}
    for row in header.sample:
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
    return grid.source.name if isinstance(grid, Sheet) else grid.name


def _no_header(tops: list[tuple[Grid, list[Row]]], needs: Needs, hints: Hints) -> InputError:
    """The error, told from the row that comes nearest to being the header."""
    headers = [
        replace(_headings_at(grid, rows[k], needs, hints), sample=rows[k + 1 :], preamble=preamble)
        for grid, rows in tops
        for preamble in [preamble_of(rows)]
        for k in range(len(rows))
        if (k >= len(preamble) or _names_quantities(grid, rows[k], needs))
        and not any(is_number(cell) or is_time(cell) for cell in rows[k].cells)
        and any(is_number(cell) for row in rows[k + 1 : k + 6] for cell in row.cells)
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
    refuse_tag_list(header.where, header.headings, header.sample, {})
    listed = unit_row_in(header.preamble, header.headings)
    for row in filter(None, [listed, *header.sample[:5]]):
        units = [naming.unbracketed(tidy(cell)) for cell in row.cells]
        if not any(map(is_number, units)) and replace(header, units=units).by_unit(needs.names[0]):
            header = replace(header, units=units)
    nearest = min(needs.sets, key=lambda names: len(set(names) - set(header.candidates)))
    lacking = [n for n in dict.fromkeys((*hints.columns, *nearest)) if n not in header.candidates]
    name, headings, where = lacking[0], [h for h in header.headings if h], header.where
    if name in hints.columns:
        wish = str(hints.columns[name])
        problem = str(unknown("column", wish, headings))
        if needs.takes_constants and re.match(r"[-.\d]", wish):
            value = constant(name, name, int(wish) if wish.isdecimal() else wish)
            problem += f" For a constant, give {value} without {option('columns')}."
        return InputError(f"{where}: {problem}")
    likeliest: dict[str, list[str]] = {}
    taken = {c.heading for n in nearest for c in header.candidates.get(n, ())}
    for n in lacking:
        likeliest[n] = [h for h in header.by_unit(n) if h not in taken][:6] or ["HEADING"]
        taken.add(likeliest[n][0])
    likely = likeliest[name][0]
    cures = columns_cure({n: found[0] for n, found in likeliest.items()})
    cure = f"Name the {'columns' if len(lacking) > 1 else 'column'} with {cures}."
    for n, found in likeliest.items():
        if len(found) > 1:
            cure += f" The {n} may also be {' or '.join(map(repr, found[1:]))}."
    if needs.takes_constants and len(lacking) == 1:
        if set(header.candidates) == {"pressure"} and len(nearest) > 1:
            cure = (
                f"At saturation the pressure is enough: give {constant('quality', 'x', 0)} for "
                f"condensate or boiling water, or {constant('quality', 'x', 1)} for dry steam. "
                f"Any other state needs the {name}. {cure}"
            )
        elif likely == "HEADING":
            examples = f"{constant('quality', 'x', 1)} or {constant('pressure', 'p', '6bar')}"
            cure += f" If an input is constant, give its value, as in {examples}."
    if naming.has_factor(likely):
        cure = f"The {FACTOR_CURE.format(likely)}"
    return InputError(
        f"{where}: no column is headed {lookup(name).symbol.replace('_', '')!r} or {name!r}. "
        f"The table needs {wanted}; it has {', '.join(map(repr, headings[:30]))}. {cure}"
    )
