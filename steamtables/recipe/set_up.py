"""The recipe of the kind "annotate": a table's set-up, in the keywords of `annotate`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

import xarray as xr
from pydantic import Field, model_validator

from steamtables.datasets.mapping import Chunks
from steamtables.errors import InputError, unknown
from steamtables.option_names import POINT_OPTIONS, speaking
from steamtables.quantities import INPUTS, input_name
from steamtables.recipe.axes import Axis
from steamtables.recipe.base import Recipe
from steamtables.recipe.measured import Measure
from steamtables.recipe.schema import DataPath, Number, either

if TYPE_CHECKING:
    from steamtables.annotating.annotation import Annotation

# Annotating is imported where it is used, since other recipes need no reader of files.

SUFFIXES = ("csv", "tsv", "txt", "xlsx", "parquet", "nc", "zarr")
_BY_QUANTITY = ("columns", "column_units", "uncertainties")
_RIVALS = {
    "ambient": "ambient_column",
    "ambient_column": "ambient",
    "phase": "saturated",
    "saturated": "phase",
}


class AnnotateRecipe(Recipe):
    data: DataPath | None = None
    axes: dict[str, Axis] = Field(default_factory=dict)
    units: Annotated[str | dict[str, str], either("a system, or a table of units")] = "si"  # type: ignore[assignment]
    columns: dict[str, Any] | None = None
    column_units: dict[str, Any] | None = None
    uncertainties: dict[str, Any] | None = None
    constants: dict[str, Any] = Field(default_factory=dict)
    """These stand among the other keys, as `quality = 1` and `drum.quality = 1`."""
    inputs: list[str] | None = None
    fluid: str | None = None
    model: str | None = None
    phase: str | None = None
    saturated: str | None = None
    dielectric: str | None = None
    dead_state: dict[str, Measure] | None = None
    wavelength: Measure | None = None
    ambient: Measure | None = None
    ambient_column: str | None = None
    prefix: str | None = None
    region: bool | None = None
    flags: bool | None = None
    compare: bool | None = None
    all_rows: bool | None = None
    missing: list[Annotated[str | Number, either("a word or a number")]] | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        own = {key: value for key, value in data.items() if key in cls.model_fields}
        others = {key: value for key, value in data.items() if key not in own}
        for key, value in others.items():
            if key == "output":
                raise InputError(
                    "output: give the format with `formats`, and the folder with --out."
                )
            if not (isinstance(value, dict) or "." in key or input_name(key) in INPUTS):
                raise unknown("key", key, [*cls.model_fields, *INPUTS])
        if others and not isinstance(own.setdefault("constants", {}), dict):
            raise InputError("constants: should be a table of keys.")
        for key in others.keys() & own.get("constants", ()):
            raise InputError(f"{key} is given twice. Drop one.")
        return own | {"constants": own["constants"] | others} if others else own

    @model_validator(mode="after")
    def _no_grid(self) -> Self:
        for key in self.model_fields_set & {"axes", "table", "storage", "charts"}:
            raise InputError(f"{key}: the result takes its shape from the data. Remove this key.")
        for suffix in self.formats or ():
            check_suffix(suffix)
        self.job()
        return self

    def keywords(self) -> dict[str, Any]:
        general = set(Recipe.model_fields) - {"properties", "units"} | {"data", "constants"}
        return self.model_dump(exclude=general, exclude_none=True) | self.constants

    def overridden_by(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """A new column or constant of a quantity replaces its old column, unit and constant."""
        from steamtables.annotating.points import entries

        def split(keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
            plain = {*type(self).model_fields} - {*_BY_QUANTITY, *POINT_OPTIONS}
            tables = {name: keywords.get(name) for name in _BY_QUANTITY}
            tables[""] = {k: v for k, v in keywords.items() if k not in {*plain, *_BY_QUANTITY}}
            return {k: v for k, v in keywords.items() if k in plain}, tables

        (options, tables), (new_options, new_tables) = split(self.keywords()), split(given)
        new = {name: {entry[:2] for entry in entries(name, new_tables[name])} for name in tables}
        new[""] |= {(point, _RIVALS[key]) for point, key in new[""] if key in _RIVALS}
        for name, table in tables.items():
            replaced = (
                new[name] if name == "uncertainties" else new[name] | new["columns"] | new[""]
            )
            kept = (entry for entry in entries(name, table) if entry[:2] not in replaced)
            tables[name] = {f"{p}.{key}" if p else key: value for p, key, value in kept}
            tables[name] |= new_tables[name] or {}
        options = {k: v for k, v in options.items() if _RIVALS.get(k) not in new_options}
        constants = tables.pop("")
        return options | new_options | tables | constants

    def job(self) -> Annotation:
        from steamtables.annotating.functions import read_annotation

        with speaking("recipe"):
            return read_annotation(self.keywords())

    def source(self) -> Path:
        if self.data is None:
            raise InputError('data: this key is missing. Name the table, as in data = "log.csv".')
        return Path(self.data)

    def suffixes(self) -> list[str]:
        """Of the files to write. By default, the data keep their format if they can."""
        own = self.source().suffix.lower()[1:]
        usual = {"xls": "xlsx", "ods": "xlsx", "xlsm": "xlsm", "pq": "parquet", "nc4": "nc"}
        return self.formats or [own if own in SUFFIXES else usual.get(own, "csv")]

    def write(
        self, path: Path, progress: Callable[[int, int], None], tell: Callable[[str], None]
    ) -> None:
        from steamtables.annotating.functions import annotated

        with speaking("recipe"):
            tally = annotated(self.source(), self.job(), path, progress)[1]
            tell(tally.summary())
            tally.warn(summarised=True)

    def dataset(self, chunks: Chunks = None) -> xr.Dataset:
        labels = {"title": self.title, "summary": self.description}
        return self.make(chunks).assign_attrs({key: text for key, text in labels.items() if text})

    def make(self, chunks: Chunks) -> xr.Dataset:
        from steamtables.annotating.in_memory import loaded

        with speaking("recipe"):
            dataset, tally = loaded(self.source(), self.job(), lambda done, total: None, True)
            tally.warn(summarised=False)
        return dataset if chunks is None else dataset.chunk(chunks)


def check_suffix(name: str) -> str:
    if (suffix := name.strip().lower().lstrip(".")) not in SUFFIXES:
        raise unknown("format for an annotated table:", name, SUFFIXES)
    return suffix
