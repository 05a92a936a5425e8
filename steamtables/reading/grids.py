"""Rows of cells, wherever they come from."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import pandas as pd
import xarray as xr

from steamtables import quantities
from steamtables.errors import InputError

MOST_ROWS = 1_000_000
"""For a table that is held in memory. One that is streamed has no limit."""


class Row(NamedTuple):
    number: int
    """As an editor or a spreadsheet shows it."""
    cells: Sequence[Any]
    text: str = ""
    """In a text file, the row as it was typed, with its line end."""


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

    def rows(self) -> Generator[Row, None, None]:
        columns = self.frame.columns
        for level in range(columns.nlevels):
            yield Row(level - columns.nlevels, [str(c) for c in columns.get_level_values(level)])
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
    columns = {
        heading_of(str(key), variable): variable.set_dims(sizes).values.ravel()
        for key, variable in dataset.variables.items()
        if set(variable.dims) <= set(sizes)
    }
    return FrameGrid(name, pd.DataFrame(columns))


def heading_of(name: str, variable: xr.Variable) -> str:
    """A variable's name and unit, as a text file would have them."""
    unit = variable.attrs.get("units")
    if unit is None or (unit == "1" and not quantities.find(name)):
        return name
    if "ambient_pressure" in variable.attrs:
        unit = f"{unit}(g) over {variable.attrs['ambient_pressure']:.15g} Pa"
    return f"{name} [{unit}]"
