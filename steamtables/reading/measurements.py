"""A whole table of measurements in memory: complete, in SI units, with its other columns."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from steamtables.datasets.water.uncertainties import Stated, read_one
from steamtables.errors import InputError, unknown
from steamtables.numerics import Array, Mask
from steamtables.option_names import option
from steamtables.quantities.units import UNIT_MOLAR_MASS, Unit
from steamtables.quantities.units.pint_objects import is_pint
from steamtables.reading.cells import MOST_ROWS, Row, cells_at
from steamtables.reading.headings import Column
from steamtables.reading.needs import Hints, Needs
from steamtables.reading.numbers import tidy
from steamtables.reading.safe_xml import has_root
from steamtables.reading.table import Table
from steamtables.reading.text import legible
from steamtables.reading.thermoml import ROOT
from steamtables.reading.thermoml_table import RecordGrid, record_grid

_POSITIVE = ("temperature", "pressure", "density", "compressibility_factor", "speed_of_sound")
_FRACTION = re.compile(
    r"(?i)(?P<series>[xy]|mol(?:e|ar)?[ _]?frac(?:tion)?|mass[ _]?frac(?:tion)?|composition)"
    r"(?!.*unc)(?:[ _(\[/].*|\d+|(?-i:[A-Z][A-Za-z]*\d\w*|[A-Z][a-z]|CO))?"
)
SUM_TOLERANCE = 2e-3
"""Allows for a few fractions that are rounded to three decimals."""


@dataclass(frozen=True)
class Measurements:
    table: Table
    data: list[Row]
    values: dict[str, Array]
    notes: list[str] = field(default_factory=list)
    """What was inferred or passed over, for the summary of the result."""

    @property
    def record(self) -> RecordGrid | None:
        """The ThermoML record, if they come from one."""
        return self.table.grid if isinstance(self.table.grid, RecordGrid) else None

    @property
    def name(self) -> str:
        return self.table.grid.name

    @property
    def rows(self) -> Array:
        return np.array([row.number for row in self.data])

    def refuse(self, wrong: Mask, column: Column | None, problem: str) -> None:
        if wrong.any():
            raise self.table.error(self.data[int(wrong.argmax())].number, column, problem)

    def other_columns(self) -> dict[str, int]:
        """The index of each column that is not one of the quantities, by heading."""
        header = self.table.header
        known = {c.index for found in header.candidates.values() for c in found if not c.problem}
        return {h: k for k, h in enumerate(header.headings) if h and k not in known}

    def labels(self, index: int) -> Array:
        return np.array([tidy(legible(tidy(cell))) for cell in cells_at(index, self.data)])

    def fractions(self) -> dict[str, Array]:
        """The columns of composition. Two or more of one series must sum to 1."""
        series: dict[str, dict[str, Array]] = {}
        for heading, index in self.other_columns().items():
            if not (match := _FRACTION.fullmatch(heading)):
                continue
            column = Column("fraction", index, heading, Unit("1", 0.01 if "%" in heading else 1))
            if match["series"].lower() == "composition" and not _numeric(self.labels(index)):
                continue
            values = np.round(column.unit.to_si(self.table.read(column, self.data)), 14)
            self.refuse(
                ~((values >= 0) & (values <= 1)),
                column,
                "a mole fraction lies between 0 and 1. Fill it in, put [%] in the heading, or "
                "rename a column that holds something else.",
            )
            series.setdefault(match["series"].lower(), {})[heading] = values
        for members in series.values():
            total = np.sum(list(members.values()), axis=0)
            wrong = (np.abs(total - 1) > SUM_TOLERANCE) & (len(members) > 1)
            self.refuse(
                wrong,
                None,
                f"the fractions in the columns {', '.join(map(repr, members))} sum to "
                f"{total[wrong.argmax()]:.6g}, not 1. Correct them, or add the missing component.",
            )
        return {heading: v for members in series.values() for heading, v in members.items()}

    def relative_uncertainties(
        self, stated: Mapping[str, Any] | None, names: list[str]
    ) -> dict[str, Array]:
        """u/value of those quantities that have an uncertainty."""
        found = {name: self.uncertainty(name, stated, names) for name in names}
        return {name: u / self.values[name] for name, u in found.items() if u is not None}

    def uncertainty(
        self, name: str, stated: Mapping[str, Any] | None, names: list[str]
    ) -> Array | None:
        """From the quantity's column of uncertainties, and where that has none from `stated`."""
        if not isinstance(stated, Mapping | None):
            raise InputError(f'uncertainties must look like {{"{name}": "0.1 %"}}.')
        for key in (stated or {}).keys() - set(names):
            raise unknown("quantity in uncertainties:", key, names)
        key, size = f"{name}_uncertainty", np.abs(self.values[name])
        column, values = self.table.columns.get(key), None
        if stated and name in stated:
            one = _stated_uncertainty(name, stated[name])
            self._same_basis(name, one.size.unit, one.relative or one.size.bare)
            values = np.full(size.shape, one.in_si(size))
        if column:
            self._same_basis(name, column.unit, column.relative)
            listed = self.values[key] * (size if column.relative else 1.0)
            values = listed if values is None else np.where(np.isnan(listed), values, listed)
            if self.record and (gaps := np.isnan(values)).any():
                if not gaps.all():
                    self.notes.append(f"the uncertainty of {name} not used, as some rows lack it")
                return None
            self.refuse(
                ~(np.isfinite(values) & (values > 0)),
                column,
                "an uncertainty must be above zero. Fill it in, or give one for the empty cells "
                f"with {option('uncertainties', {name: 'VALUE'})}.",
            )
        return values

    def _same_basis(self, name: str, unit: Unit, any_basis: bool) -> None:
        if not any_basis and counts_moles(unit) != counts_moles(self.table.columns[name].unit):
            raise InputError(
                f"{self.name}: of the {name} and its uncertainty, one counts moles and the other "
                "mass. Give both in the same unit."
            )


def counts_moles(unit: Unit) -> bool:
    return unit.molar or "mol" in unit.text


def open_table(data: Any, needs: Needs, hints: Hints) -> Table:
    """Any table, or those of a ThermoML record that have what is needed."""
    path = Path(data).expanduser() if isinstance(data, str | os.PathLike) else None
    if path is None or not has_root(path, ROOT):
        return Table(data, needs, hints)
    grid = record_grid(path, needs, hints.encoding)
    table = Table(grid.frame, needs, hints)
    table.grid = grid
    return table


def columns_in(data: Any, sets: Iterable[Sequence[str]], hints: Mapping[str, Any]) -> list[str]:
    """The first of these sets of quantities that the table has. `hints` may name others too."""
    needs, given = Needs(list(sets)), Hints(**hints)
    columns = {name: c for name, c in given.columns.items() if name in needs.names}
    units = {name: u for name, u in given.column_units.items() if name in needs.names}
    own = replace(given, columns=columns, column_units=units)
    return list(open_table(data, needs, own).columns)


def read_measurements(data: Any, needs: Needs, hints: Hints) -> Measurements:
    table = open_table(data, needs, hints)
    batches, rows = [], list[Row]()
    for batch in table.batches():
        batches.append(batch.values)
        rows += batch.data
        if len(rows) > MOST_ROWS:
            raise InputError(
                f"{table.grid.name}: it has over {MOST_ROWS:,} rows, the limit for measurements. "
                "Split it, or average repeated readings."
            )
    values = {
        name: column.unit.to_si(np.concatenate([batch[name] for batch in batches]))
        for name, column in table.columns.items()
    }
    found = Measurements(table, rows, values, list(table.notes()))
    found.notes.extend(found.record.notes if found.record else ())
    for name, column in table.columns.items():
        if name in needs.optional:
            continue
        found.refuse(
            ~np.isfinite(values[name]),
            column,
            "it has no finite value. Fill it in, or remove the row.",
        )
        if name in _POSITIVE:
            found.refuse(
                values[name] <= 0,
                column,
                f"the absolute {name.replace('_', ' ')} must be above zero. Check the value and "
                f"its unit, which was read as {column.unit.text}.",
            )
    return found


def _numeric(labels: Array) -> bool:
    return all(re.fullmatch(r"[\d.,]+", label) for label in labels)


def _stated_uncertainty(name: str, given: Any) -> Stated:
    """A pint quantity would hide its basis once converted, so it may not change that."""
    stated = read_one(name, given, None if is_pint(given) else UNIT_MOLAR_MASS)
    if stated.size.array.ndim or not stated.size.array > 0:
        raise InputError(
            f"{name}_uncertainty must be above zero and one value, such as '0.1 %', not "
            f"{given!r:.60}. One for each row goes in a column of the table."
        )
    return stated
