"""The recipe of the kind "annotate": a table's set-up, in the keywords of `annotate`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

import xarray as xr
from pydantic import Field, ValidationInfo, field_validator, model_validator

from steamtables.datasets.mapping import Chunks
from steamtables.errors import InputError, unknown
from steamtables.option_names import speaking
from steamtables.quantities import INPUTS, input_name
from steamtables.recipe.axes import Axis
from steamtables.recipe.base import Recipe
from steamtables.recipe.measured import Measure
from steamtables.recipe.schema import Number, either

if TYPE_CHECKING:
    from steamtables.annotating.annotation import Annotation

# Annotating is imported where it is used, since other recipes need no reader of files.

SUFFIXES = ("csv", "tsv", "txt", "xlsx", "parquet", "nc", "zarr")
_BY_QUANTITY = ("columns", "column_units", "uncertainties")


class AnnotateRecipe(Recipe):
    data: str | None = None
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

    @field_validator("data")
    @classmethod
    def _beside_the_recipe(cls, data: str, info: ValidationInfo) -> str:
        return str(Path((info.context or {}).get("folder", ""), Path(data).expanduser()))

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
        """A column, a unit or a constant replaces only that of the same quantity and point."""
        from steamtables.annotating.points import entries

        def merged(name: str, own: Any, new: Any) -> dict[str, Any]:
            replaced = {(point, key) for point, key, _ in entries(name, new)}
            kept = (entry for entry in entries(name, own) if entry[:2] not in replaced)
            return {f"{p}.{key}" if p else key: value for p, key, value in kept} | dict(new or {})

        own = {k: v for k, v in self.keywords().items() if k not in self.constants}
        options = {k: v for k, v in given.items() if k in type(self).model_fields}
        constants = {k: v for k, v in given.items() if k not in options}
        tables = {name: merged(name, own.get(name), given.get(name)) for name in _BY_QUANTITY}
        return own | options | tables | merged("constants", self.constants, constants)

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
