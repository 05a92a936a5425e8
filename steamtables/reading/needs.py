"""What a command needs from a table, and what its user says about the file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.quantities.units import UNIT_MOLAR_MASS

AMBIENT = "ambient"


@dataclass(frozen=True)
class Needs:
    sets: Sequence[Sequence[str]]
    """Sets of quantities of which any one will do, the best first."""
    optional: Sequence[str] = ()
    molar_mass: float = UNIT_MOLAR_MASS
    """In kg/mol. By default a column in molar units stays molar, and its unit says so."""
    last_resort: Sequence[Sequence[str]] = ()
    """Further sets, which are looked for only in a table that has none of `sets`."""
    takes_constants: bool = False
    """Whether the user may give an input as one value for all rows, in place of a column."""

    @property
    def widened(self) -> Needs:
        return replace(self, sets=[*self.sets, *self.last_resort], last_resort=())

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(n for names in (*self.sets, self.optional) for n in names))


@dataclass(frozen=True)
class Hints:
    """Each is needed only where the file leaves it open."""

    columns: Mapping[str, str | int] = field(default_factory=dict)
    """By quantity, a heading or a column's number from 1."""
    column_units: Mapping[str, str] = field(default_factory=dict)
    """By quantity. These go before the units in the file."""
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    missing: Sequence[str] | None = None
    """Further words that stand for an empty cell, for a command that accepts empty cells."""
    ambient_column: str | None = None
    """The barometer that a gauge pressure is read against. Its key elsewhere is `AMBIENT`."""
    all_rows: bool = False
    """Whether rows that are labelled Total, Peak and the like are states too."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark is '.' or ',', not {self.decimal!r}.")
        for key, example in (("columns", "TI-101"), ("column_units", "degC")):
            if not isinstance(getattr(self, key), Mapping):
                raise InputError(f'{key} must look like {{"temperature": "{example}"}}.')


def column_cure(name: str, heading: str = "HEADING") -> str:
    return columns_cure({name: heading})


def columns_cure(headings: Mapping[str, str]) -> str:
    return option("columns", headings)


def unit_cure(name: str, unit: str) -> str:
    return option("column_units", {name: unit})
