"""What a table consists of, whatever its format. All text here is plain, with no markup."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from steamtables.numerics import Array
from steamtables.output.printed.lettering import Text


@dataclass(frozen=True)
class Style:
    """How the numbers of a column are rounded for print."""

    digits: int = 5
    """Significant digits."""
    decimals: int | None = None
    """A fixed number of decimals instead."""
    label: bool = False
    """The values name their rows, and get as many decimals as they need."""
    arbitrary_zero: bool = False


@dataclass(frozen=True)
class Column:
    name: str
    """An identifier, for formats that programs read."""
    symbol: str
    """What follows an underscore, up to a slash, bracket or space, is a subscript."""
    unit: str = ""
    """As it is printed."""
    stored_unit: str = ""
    """As files spell it."""
    group: str = ""
    """A heading over this column and its neighbours of the same group."""
    style: Style = Style()
    head: Text = ()
    """The symbol, or else the name, as it is printed."""
    case: Text = ()
    """Which method, gas or pressure this is, where one quantity has a column for each."""

    @property
    def heading(self) -> str:
        """For programs to read, as in "enthalpy [kJ/kg]"."""
        return f"{self.name} [{self.stored_unit}]" if self.stored_unit else self.name


@dataclass(frozen=True)
class Block:
    """Rows under one heading."""

    values: list[Array]
    """One array per column, of numbers or of text."""
    heading: Text = ()
    remarks: Mapping[int, str] = field(default_factory=dict)
    """A few words beside a row, by its number."""
    saturated: tuple[int, ...] = ()
    """The rows that were added for the saturated liquid and vapour."""
    phase_change: int | None = None
    """The first row of vapour, above which a rule belongs."""
    phase_changes: Mapping[int, int] = field(default_factory=dict)
    """Likewise by the number of the column, where each column is an isobar."""
    labels: tuple[Any, ...] = ()
    """The values that the heading states, one for each of the table's `block_columns`."""
    uncertainties: Mapping[str, Array] = field(default_factory=dict)
    """By the name of a column, what its values are rounded to."""

    def __len__(self) -> int:
        return len(self.values[0])


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    blocks: list[Block]
    caption: str = ""
    block_columns: tuple[Column, ...] = ()
    panels: int | None = None
    """The rows of each block are cut into so many runs, which stand side by side."""

    @property
    def has_remarks(self) -> bool:
        return any(block.remarks for block in self.blocks)


@dataclass(frozen=True)
class Part:
    """The tables of one Dataset. Outside a booklet, its title is the document's and left empty."""

    tables: list[Table]
    title: str = ""
    description: str = ""


@dataclass(frozen=True)
class Document:
    title: str
    description: str
    parts: list[Part]
    symbols: list[tuple[Text, str]]
    """Each symbol with its meaning."""
    sources: list[str]
    paper: str = "a4"

    @property
    def is_booklet(self) -> bool:
        return any(part.title for part in self.parts)
