"""What every kind of recipe has."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterable
from typing import Annotated, Any, Literal

import xarray as xr
from pydantic import Field

from steamtables.datasets.inputs import Input
from steamtables.datasets.mapping import Chunks
from steamtables.errors import InputError, unknown
from steamtables.output.formats import format_named
from steamtables.quantities.units import UNIT_MOLAR_MASS, UnitChoice
from steamtables.recipe.axes import Axis
from steamtables.recipe.charts import Chart, check_charts
from steamtables.recipe.schema import Names, Section, at
from steamtables.version import FORMAT_VERSION

MOST_STATES = 10**12


class TableOptions(Section):
    rows: str | None = None
    columns: str | None = None
    region: bool = False
    round_to_uncertainty: bool = False
    panels: Annotated[int, Field(ge=1, le=12)] | None = None
    only: list[str] | None = None
    digits: dict[str, Annotated[int, Field(ge=1, le=17)]] = Field(default_factory=dict)
    decimals: dict[str, Annotated[int, Field(ge=0, le=20)]] = Field(default_factory=dict)


class Storage(Section):
    chunks: dict[str, Annotated[int, Field(ge=1)]] | None = None
    dtype: Literal["float64", "float32"] = "float64"
    compression: Annotated[int, Field(ge=0, le=9)] = 0


class Recipe(Section):
    """A kind of table adds its own keys and says how its Dataset is made."""

    format_version: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    kind: str | None = None
    title: str | None = None
    description: str | None = None
    properties: Names | None = None
    formats: list[str] | None = None
    cluster: bool = False
    """Too large for everyday use, so built only when named."""
    axes: dict[str, Axis]
    units: dict[str, str] = Field(default_factory=dict)
    table: TableOptions = Field(default_factory=TableOptions)
    storage: Storage = Field(default_factory=Storage)
    charts: list[Chart] = Field(default_factory=list)

    @abstractmethod
    def make(self, chunks: Chunks) -> xr.Dataset:
        """The lazy Dataset, before the recipe's title and table options are put on it."""

    def dataset(self, chunks: Chunks = None) -> xr.Dataset:
        with at("formats"):
            for name in self.formats or ():
                format_named(name)
        if self.properties == []:
            raise InputError("properties: the list is empty. Name some, or leave the key out.")
        if chunks is None and self.storage.chunks:
            with at("storage.chunks"):
                _check_names("dimension", self.storage.chunks, self.dimensions())
            chunks = dict.fromkeys(self.dimensions(), "auto") | self.storage.chunks
        dataset = self.make("auto" if chunks is None else chunks)

        for key, counts in (("digits", self.table.digits), ("decimals", self.table.decimals)):
            with at(f"table.{key}"):
                _check_names("column", counts, map(str, dataset.variables))
            for name, count in counts.items():
                dataset[name].attrs[key] = count
        for key, dimension in (("rows", self.table.rows), ("columns", self.table.columns)):
            with at(f"table.{key}"):
                _check_names("dimension", filter(None, [dimension]), map(str, dataset.dims))
        with at("table.only"):
            _check_names("column", self.table.only or (), map(str, dataset.data_vars))
        attributes: dict[str, Any] = {
            "table_only": " ".join(self.table.only or ()),
            "title": self.title,
            "summary": self.description and " ".join(self.description.split()),
            "table_panels": self.table.panels,
            "table_rows": self.table.rows,
            "table_columns": self.table.columns,
            "table_region": int(self.table.region),
            "table_round_to_uncertainty": int(self.table.round_to_uncertainty),
        }
        dataset.attrs |= {key: value for key, value in attributes.items() if value}
        dataset.encoding["compression"] = self.storage.compression
        check_charts(self.charts, dataset)
        return dataset

    def dimensions(self) -> list[str]:
        """Those along which the Dataset is chunked."""
        return list(self.axes)

    def mass_of_mole(self) -> float:
        """What turns the recipe's molar units into specific ones."""
        return UNIT_MOLAR_MASS

    def read_axes(self, repeats: bool = False) -> list[Input]:
        if not repeats and (states := math.prod(a.size for a in self.axes.values())) > MOST_STATES:
            raise InputError(
                f"axes: that is {states:,} states; the limit is {MOST_STATES:,}. Use coarser axes."
            )
        return [axis.read(name, self.mass_of_mole(), repeats) for name, axis in self.axes.items()]

    def unit_choice(self, inputs: list[Input]) -> UnitChoice:
        """The units of the results. Coordinates keep those of their axes."""
        for name, text in self.units.items():
            with at(f"units.{name}"):
                UnitChoice({name: text}, self.mass_of_mole())
        choice = UnitChoice(self.units, self.mass_of_mole())
        for given in inputs:
            if choice.named.setdefault(given.name, given.unit).scale != given.unit.scale:
                raise InputError(
                    f"units.{given.name}: an axis keeps its own unit. Remove this key."
                )
            choice.named[given.name] = given.unit
        return choice


def _check_names(kind: str, names: Iterable[str], known: Iterable[str]) -> None:
    choices = list(known)
    for name in names:
        if name not in choices:
            raise unknown(kind, name, choices)
