"""The header of a table, and the choice among the columns that it offers."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from steamtables.errors import InputError, unknown
from steamtables.option_names import option
from steamtables.reading import headings as naming
from steamtables.reading.cells import Grid, Row, cells_at
from steamtables.reading.column_matching import barometers
from steamtables.reading.fixed_width import Alignment
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT, Hints, Needs, column_cure
from steamtables.reading.numbers import is_time, tidy
from steamtables.reading.pressure_zero import with_zero
from steamtables.reading.tag_lists import refuse_tag_list
from steamtables.reading.text import LEGACY_NAMES, TextGrid

_COMMENT = re.compile(r"(?i)comments?|remarks?|kommentar|bemerkung|commentaire")


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: Row | None
    """That of the headings. None in a file of bare numbers."""
    first: int
    """The number of the first row that can hold data."""
    headings: list[str]
    candidates: dict[str, list[Column]]
    """By quantity, the columns that may hold it."""
    unit_row: Row | None = None
    units: list[str] = field(default_factory=list)
    rows: Sequence[Row] = ()
    """All that come before the data: titles, headings, descriptions and units."""
    preamble: Sequence[Row] = ()
    """Those of `rows` that describe the file or its channels, and do not head the columns."""
    sample: Sequence[Row] = ()
    """The first that follow."""
    alignment: Alignment | None = None
    widened: bool = False
    """Whether it took the sets that are the last resort to find it."""

    @property
    def where(self) -> str:
        return self.grid.name + (f", row {self.row.number}" if self.first > 0 and self.row else "")

    def place(self, column: Column) -> str:
        return f"column {column.heading!r}" if column.heading else f"column {column.index + 1}"

    def usable(self) -> list[str]:
        """The quantities that have a column with a unit."""
        return [n for n, found in self.candidates.items() if any(not c.problem for c in found)]

    def by_unit(self, name: str) -> list[str]:
        """The columns whose unit is one of the quantity: by heading, or by number where several
        share that. A column of times is never among them."""
        units = [*self.units, *[""] * len(self.headings)]
        return [
            heading if self.headings.count(heading) == 1 else str(k + 1)
            for k, (heading, unit) in enumerate(zip(self.headings, units, strict=False))
            if heading
            and naming.has_unit_of(f"_ [{unit}]" if unit else heading, name)
            and not any(map(is_time, [heading, *cells_at(k, self.sample[:5])]))
        ]

    @cached_property
    def preamble_keys(self) -> set[str]:
        """The words that begin the preamble's rows. A logger repeats them for each segment."""
        labels = (tidy(row.cells[0]) for row in self.preamble if len(row.cells) > 1)
        return {label for label in labels if label[:1].isalpha()}

    def is_short(self, row: Row) -> bool:
        """Whether a row ends before the headings do. Loggers leave out an empty last comment."""
        return any(not _COMMENT.fullmatch(h) for h in self.headings[len(row.cells) :] if h)

    def choose(self, needs: Needs, hints: Hints) -> dict[str, Column]:
        """One column for each quantity of the best set. Sets that the user named come first."""
        needs = needs.widened if self.widened else needs
        named, usable = {*hints.columns, *hints.column_units}, set(self.usable())
        sets = [names for names in needs.sets if set(names) <= set(self.candidates)]
        best = max(sets, key=lambda names: (len(named & set(names)), set(names) <= usable))
        extra = [name for name in needs.optional if name in self.candidates]
        found = {name: self.candidates[name] for name in (*best, *extra)}
        refuse_tag_list(self.where, self.headings, self.sample, found)
        if hints.ambient_column is not None:
            found[AMBIENT] = barometers(self.headings, self.units, needs, hints)
            if not found[AMBIENT]:
                error = unknown("column", hints.ambient_column, filter(None, self.headings))
                raise InputError(f"{self.where}: {error}")
        columns = {name: self._only(name, offered) for name, offered in found.items()}
        self._refuse_shared(columns)
        if "pressure" in columns:
            given = "pressure" in hints.column_units
            columns["pressure"] = with_zero(self, columns["pressure"], given)
        return columns

    def _refuse_shared(self, columns: Mapping[str, Column]) -> None:
        for (one, first), (other, second) in combinations(columns.items(), 2):
            if first.index == second.index and not (first.relative and second.relative):
                raise InputError(
                    f"{self.where}: {self.place(first)} cannot be both the {one} and the {other}. "
                    "Name a column for each."
                )

    def _only(self, name: str, offered: list[Column]) -> Column:
        found = [c for c in offered if not c.problem] or offered[:1]
        if len(found) > 1:
            listed = " and ".join(f"{c.index + 1} ({c.heading!r})" for c in found)
            number = str(found[0].index + 1)
            cure = (
                option("ambient_column", number) if name == AMBIENT else column_cure(name, number)
            )
            raise InputError(
                f"{self.where}: columns {listed} could each be the {name}. Choose one by heading "
                f"or number, as in {cure}."
            )
        if found[0].problem:
            problem = found[0].problem
            legacy = isinstance(self.grid, TextGrid) and LEGACY_NAMES.get(self.grid.encoding)
            if legacy and not found[0].heading.isascii():
                problem += (
                    f" The text was read as {legacy}; {option('encoding')} names another code page."
                )
            if name in ("enthalpy", "entropy"):  # h is also a height, and s the seconds.
                for other in sorted({"temperature", "pressure"} - set(self.candidates)):
                    for heading in self.by_unit(other)[:1]:
                        problem += f" Or use the {other}, with {column_cure(other, heading)}."
            raise InputError(f"{self.where}, {self.place(found[0])}: {problem}")
        return found[0]
