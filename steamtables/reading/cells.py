"""Rows of cells, wherever they come from."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeAlias

import pandas as pd
import xarray as xr

from steamtables import quantities
from steamtables.datasets.missing_values import masked
from steamtables.errors import InputError
from steamtables.quantities.units.unit import is_vacuum

MOST_ROWS = 1_000_000
"""For a table that is held in memory. One that is streamed has no limit."""


class Row(NamedTuple):
    number: int
    """As an editor or a spreadsheet shows it."""
    cells: Sequence[Any]
    text: str = ""
    """In a text file, the row as it was typed, with its line end."""


@dataclass(frozen=True)
class Block(Sequence[Row]):
    """Rows that follow each other and have a cell in every column, which is how they are held."""

    first: int

    @abstractmethod
    def column(self, index: int) -> list[Any]: ...

    @abstractmethod
    def row(self, k: int) -> Row: ...

    def __getitem__(self, k: Any) -> Any:
        places = range(len(self))[k]
        return list(map(self.row, places)) if isinstance(k, slice) else self.row(places)

    def __iter__(self) -> Iterator[Row]:
        return map(self.row, range(len(self)))


Piece: TypeAlias = Block | list[Row]


def cells_at(index: int, rows: Sequence[Row]) -> list[Any]:
    """Programs leave out the empty cells at the end of a row."""
    if isinstance(rows, Block):
        return rows.column(index)
    return [row.cells[index] if index < len(row.cells) else "" for row in rows]


class Grid(Protocol):
    @property
    def name(self) -> str:
        """How messages refer to it."""

    def rows(self) -> Generator[Row, None, None]:
        """Every row, from the top each time."""


@dataclass(frozen=True)
class FrameGrid:
    """A table in memory. Its rows are numbered from 0, as `iloc` numbers them."""

    name: str
    frame: pd.DataFrame
    descriptions: Mapping[str, Sequence[str]] = field(default_factory=dict, kw_only=True)
    """By heading, what a variable's attributes call it."""

    def rows(self) -> Generator[Row, None, None]:
        columns = self.frame.columns
        for level in range(columns.nlevels):
            yield Row(level - columns.nlevels, [str(c) for c in columns.get_level_values(level)])
        if not len(self.frame):
            return
        cells = self.frame.astype(object).where(self.frame.notna(), None)
        for number, values in enumerate(cells.itertuples(index=False, name=None)):
            yield Row(number, values)


def frame_grid(frame: pd.DataFrame) -> FrameGrid:
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return FrameGrid("the DataFrame", frame.reset_index(named) if named else frame)


def dataset_grid(dataset: xr.Dataset, wanted: Sequence[str], name: str) -> FrameGrid:
    """A row for each element of the data variables, with units in the headings."""
    leading = [dataset[n] for n in wanted if n in dataset.variables]
    if len(leading) < 2:
        leading = list(dataset.data_vars.values())
    sizes = {d: size for array in leading for d, size in array.sizes.items()}
    if (count := pd.Series(sizes, dtype=float).prod()) > MOST_ROWS:
        raise InputError(f"{name} has {count:,.0f} points; the limit is {MOST_ROWS:,}.")
    variables = {
        heading_of(str(key), variable): variable
        for key, variable in dataset.variables.items()
        if set(variable.dims) <= set(sizes)
    }
    columns = {h: masked(v).set_dims(sizes).values.ravel() for h, v in variables.items()}
    return FrameGrid(name, pd.DataFrame(columns), descriptions=descriptions_of(variables))


def descriptions_of(variables: Mapping[str, xr.Variable]) -> dict[str, list[str]]:
    return {
        heading: [str(v.attrs[key]) for key in ("long_name", "standard_name") if key in v.attrs]
        for heading, v in variables.items()
    }


def heading_of(name: str, variable: xr.Variable) -> str:
    """A variable's name and unit, as a text file would have them."""
    stated = {str(key).lower(): value for key, value in variable.attrs.items()}
    unit = stated.get("units", stated.get("unit"))
    unit = unit.decode(errors="replace") if isinstance(unit, bytes) else unit
    if unit is None or (unit == "1" and not quantities.find(name)):
        return name
    if "ambient_pressure" in variable.attrs:
        zero = " vacuum below" if is_vacuum(variable.attrs) else "(g) over"
        ambient = variable.attrs["ambient_pressure"]
        unit = f"{unit}{zero} {ambient if isinstance(ambient, str) else f'{ambient:.15g} Pa'}"
    return f"{name} [{unit}]"
