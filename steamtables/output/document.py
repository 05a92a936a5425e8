"""What a table consists of, whatever its format. All text here is plain, with no markup."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from steamtables.numerics import Array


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


@dataclass(frozen=True)
class Block:
    """Rows under one heading."""

    values: list[Array]
    """One array per column, of numbers or of text."""
    heading: str = ""
    remarks: Mapping[int, str] = field(default_factory=dict)
    """A few words beside a row, by its number."""
    saturated: tuple[int, ...] = ()
    """The rows that were added for the saturated liquid and vapour."""
    phase_change: int | None = None
    """The first row of vapour, above which a rule belongs."""

    def __len__(self) -> int:
        return len(self.values[0])


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    blocks: list[Block]
    caption: str = ""

    @property
    def has_remarks(self) -> bool:
        return any(block.remarks for block in self.blocks)


@dataclass(frozen=True)
class Document:
    title: str
    description: str
    tables: list[Table]
    symbols: list[tuple[str, str]]
    """Each symbol with its meaning."""
    sources: list[str]
