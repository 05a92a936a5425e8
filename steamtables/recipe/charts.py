"""The `[[charts]]` of a recipe. Their keys are the arguments of the `plot_` functions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self, cast

import xarray as xr
from pydantic import Field, model_validator

from steamtables.arguments import DiagramKind
from steamtables.charts import diagram_kinds, selection
from steamtables.charts.options import DIAGRAMS, FITS, Look, check_rising, format_named
from steamtables.datasets.water.choices import read_model, solid_of
from steamtables.errors import InputError, unknown
from steamtables.recipe.schema import Names, Number, Section, at, either
from steamtables.water.models import ICES

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OWN_KEYS = {
    "lines": ("variables", "x", "along", "select", "relative_to", "negate", "marks"),
    "map": ("variable", "x", "y", "select", "levels"),
    "fit": (),
    **dict.fromkeys(DIAGRAMS, ("join", "isolines", "units")),
}
_FILE_KEYS = {"kind", "name", "format", "dpi"}
_LOOK_KEYS = {field.name for field in fields(Look)}


class Span(Section):
    start: Number | None = None
    stop: Number | None = None


_Label = Annotated[str | Number, either("a number or a text")]
_Choice = Annotated[
    str | Number | list[_Label] | Span,
    either("a value, a list of values or { start = ..., stop = ... }"),
]
_Units = Annotated[str | dict[str, str], either("a system or a table of units")]
_Isolines = Annotated[bool | list[Number], either("true, false or a list of numbers")]


class Chart(Section):
    kind: str = "lines"
    name: Annotated[str, Field(max_length=80)] | None = None
    """Follows the recipe's name in the name of the file."""
    format: str = "png"
    dpi: Annotated[int, Field(ge=30, le=600)] = 200

    variables: Names | None = None
    variable: str | None = None
    x: str | None = None
    y: str | None = None
    along: str | None = None
    select: dict[str, _Choice] | None = None
    relative_to: dict[str, _Label] | None = None
    negate: bool = False
    marks: dict[str, Number] | None = None
    levels: list[Number] | None = None
    join: bool = False
    isolines: dict[str, _Isolines] | None = None
    units: _Units | None = None

    title: str | None = None
    note: str | None = None
    x_label: str | None = None
    y_label: str | None = None
    x_limits: list[Number] | None = None
    y_limits: list[Number] | None = None
    x_scale: str | None = None
    y_scale: str | None = None
    size: list[Number] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.kind not in _OWN_KEYS:
            raise unknown("kind of chart", self.kind, _OWN_KEYS)
        own = _OWN_KEYS[self.kind]
        for key in sorted(self.model_fields_set - {*own, *_FILE_KEYS, *_LOOK_KEYS}):
            instead = f" Its own keys are {', '.join(own)}." if own else ""
            raise InputError(f"a chart of kind {self.kind!r} has no {key}. Remove it.{instead}")
        if self.name is not None and not self.name.replace("-", "").replace("_", "").isalnum():
            raise InputError(
                f"the name goes into a file name. Use letters, digits, - and _, not {self.name!r}."
            )
        format_named(self.format)
        if self.levels is not None:
            check_rising("levels", self.levels, "[-1, -0.1, 0.1, 1]")
        Look.of(self._keywords(_LOOK_KEYS), self.kind)
        return self

    def path(self, folder: Path, stem: str) -> Path:
        """Where it goes, for the recipe whose file has this stem."""
        return folder / f"{'-'.join(filter(None, [stem, self.name]))}.{format_named(self.format)}"

    def check(self, dataset: xr.Dataset) -> None:
        """Refuse what the Dataset cannot give, without computing it or importing Matplotlib."""
        if self.kind == "lines":
            keys = ("variables", "x", "along", "select", "relative_to")
            selection.for_lines(dataset, **self._keywords(keys))
        elif self.kind == "map":
            selection.for_map(dataset, **self._keywords(("variable", "x", "y", "select")))
        elif self.kind in DIAGRAMS:
            diagram_kinds.state_variables(dataset)
            model = read_model(_fluid_model(dataset))
            diagram_kinds.read_request(self.kind, model, **self._keywords(("isolines", "units")))
        elif dataset.attrs.get("fit") not in FITS:
            raise InputError('this recipe is not a fit. Use the kind "lines" or "map".')

    def draw(self, dataset: xr.Dataset) -> Figure:
        from steamtables.charts import diagrams, fits, lines, maps

        keywords = self._keywords([*_OWN_KEYS[self.kind], *_LOOK_KEYS])
        if self.kind in DIAGRAMS:
            model: Any = "if97" if self.kind == "regions" else _fluid_model(dataset)
            return diagrams.plot_diagram(
                cast(DiagramKind, self.kind), dataset, model=model, **keywords
            )
        plot: Any = {"lines": lines.plot_lines, "map": maps.plot_map, "fit": fits.plot_fit}
        return plot[self.kind](dataset, **keywords)

    def save(self, dataset: xr.Dataset, path: Path) -> Path:
        from steamtables.charts.saving import save_chart

        with at(str(path)):
            return save_chart(self.draw(dataset), path, dpi=self.dpi)

    def _keywords(self, keys: Any) -> dict[str, Any]:
        given = {key: getattr(self, key) for key in self.model_fields_set & set(keys)}
        if "select" in given:
            given["select"] = {
                name: slice(choice.start, choice.stop) if isinstance(choice, Span) else choice
                for name, choice in given["select"].items()
            }
        return given


def check_charts(charts: Sequence[Chart], dataset: xr.Dataset) -> None:
    numbers: dict[str, int] = {}
    for number, chart in enumerate(charts, 1):
        with at(f"charts[{number}]"):
            chart.check(dataset)
            if (first := numbers.setdefault(chart.path(Path(), "_").name.lower(), number)) < number:
                raise InputError(f"its file would replace that of chart {first}. Give it a `name`.")


def _fluid_model(dataset: xr.Dataset) -> str:
    name = dataset.attrs["model"]
    return solid_of(ICES[name]).fluid_model if name in ICES else name
