"""Recipes for water: grids, lists of states and tables of two phases in equilibrium."""

from __future__ import annotations

from typing import Annotated, ClassVar

import numpy as np
import xarray as xr
from pydantic import Field

from steamtables.datasets.frames import as_axes, as_points
from steamtables.datasets.inputs import POINT_DIMENSION, Input
from steamtables.datasets.mapping import Chunks
from steamtables.datasets.water import choices, ice_lines, settings, tables
from steamtables.datasets.water.chunk import Edit
from steamtables.datasets.water.fluids import not_offered, read_fluid
from steamtables.datasets.water.uncertainties import check_names, read_one
from steamtables.errors import InputError, unknown
from steamtables.recipe.base import Recipe
from steamtables.recipe.schema import Number, Section, at, either
from steamtables.water.fluid import Fluid
from steamtables.water.ice.equilibrium import MELTING, SUBLIMATION, IceLine
from steamtables.water.model import Model


class Interval(Section):
    start: Number
    stop: Number


Cells = dict[str, Annotated[Number | Interval, either("a number or { start = ..., stop = ... }")]]
"""A value or an interval on some of the axes, in their units."""


class Override(Section):
    where: Cells
    use: dict[str, Number] = Field(default_factory=dict)
    phase: str | None = None
    model: str | None = None


Measure = Annotated[Number | str, either('a number in SI, or a text such as "1 bar"')]


class WaterRecipe(Recipe):
    fluid: str | None = None
    model: str | None = None
    reference: str | None = None
    """A second model. Each property then comes with its value and its deviation from that."""
    dielectric: str = "archer-wang"
    dead_state: dict[str, Measure] | None = None
    wavelength: Measure | None = None
    phase: str | None = None
    uncertainties: dict[str, Annotated[str | Number, either('a text such as "0.5 K"')]] = Field(
        default_factory=dict
    )
    """One standard deviation of an axis. A bare number is in the axis's unit."""

    def mass_of_mole(self) -> float:
        return self.chosen_model().fluid.molar_mass

    def chosen_model(self) -> Model:
        with at("fluid"):
            fluid = None if self.fluid is None else read_fluid(self.fluid).name
        with at("model"):
            return choices.read_model(self.model, fluid)

    def check_choices(self, fluid: Fluid) -> None:
        with at("phase"):
            choices.read_phase(self.phase, self.axes)
        with at("properties"):
            tables.choose_properties(
                self.properties, list(self.axes), fluid, bool(self.uncertainties)
            )

    def options(
        self, inputs: list[Input], chunks: Chunks, edits: tuple[Edit, ...] = ()
    ) -> tables.Options:
        model = self.chosen_model()
        if self.table.region and not model.fluid.region:
            raise not_offered("table.region: the IF97 region", model.fluid)
        if self.table.round_to_uncertainty and not model.fluid.uncertainties:
            raise not_offered("table.round_to_uncertainty: the model's uncertainty", model.fluid)
        self.check_choices(model.fluid)
        with at("uncertainties"):
            check_names(self.uncertainties, self.axes)
        sizes = dict(self.uncertainties)
        for given in (given for given in inputs if given.name in sizes):
            with at(f"uncertainties.{given.name}"):
                read_one(given.name, size := sizes[given.name], self.mass_of_mole())
            sizes[given.name] = size if isinstance(size, str) else size * abs(given.unit.scale)
        with at("dielectric"):
            choices.read_dielectric(self.dielectric, model.fluid)
        with at("dead_state"):
            dead_state = settings.read_dead_state(self.dead_state)
            settings.check_dead_state(dead_state, model)
        with at("wavelength"):
            wavelength = settings.read_wavelength(self.wavelength)
        with at("reference"):
            reference = self.reference and choices.read_model(self.reference, model.fluid.name).name
        return tables.Options(
            self.properties,
            model,
            self.phase,
            self.dielectric,
            self.unit_choice(inputs),
            chunks,
            self.storage.dtype,
            edits,
            reference,
            uncertainties=sizes,
            dead_state=dead_state,
            wavelength=wavelength,
            bounds=self.table.round_to_uncertainty,
        )


class SaturationRecipe(WaterRecipe):
    def one_axis(self, kind: str) -> list[Input]:
        line = ("temperature", "pressure")
        with at("axes"):
            if len(self.axes) != 1:
                raise InputError(f"a {kind} table has one axis, temperature or pressure.")
            if (name := next(iter(self.axes))) not in line:
                raise unknown(f"axis of a {kind} table:", name, line)
        return self.read_axes()

    def make(self, chunks: Chunks) -> xr.Dataset:
        inputs = self.one_axis("saturation")
        return tables.saturation_dataset(as_axes(inputs), self.options(inputs, chunks))


class SublimationRecipe(SaturationRecipe):
    line: ClassVar[IceLine] = SUBLIMATION

    def chosen_model(self) -> Model:
        return ice_lines.model_beside_ice(self.model, super().chosen_model().fluid.name)

    def check_choices(self, fluid: Fluid) -> None:
        with at("phase"):
            ice_lines.read_side(self.line, self.phase)
        with at("properties"):
            ice_lines.line_properties(
                self.line, fluid, self.properties, next(iter(self.axes)), bool(self.uncertainties)
            )

    def make(self, chunks: Chunks) -> xr.Dataset:
        inputs = self.one_axis(self.line.name)
        return ice_lines.line_dataset(self.line, as_axes(inputs), self.options(inputs, chunks))


class MeltingRecipe(SublimationRecipe):
    line: ClassVar[IceLine] = MELTING


class GridRecipe(WaterRecipe):
    omit: list[Cells] = Field(default_factory=list)
    override: list[Override] = Field(default_factory=list)

    def make(self, chunks: Chunks) -> xr.Dataset:
        with at("axes"):
            choices.check_inputs(self.axes)
        inputs = self.read_axes()
        return tables.states_dataset(
            as_axes(inputs), self.options(inputs, chunks, self.edits(inputs))
        )

    def edits(self, inputs: list[Input]) -> tuple[Edit, ...]:
        axes = {given.name: given for given in inputs}
        used = [self.chosen_model().name]
        with at("reference"):
            used += [choices.read_model(self.reference).name] if self.reference else []
        edits = []
        for number, rule in enumerate(self.override, 1):
            with at(f"override[{number}]"):
                if not rule.use and not rule.phase:
                    raise InputError("it changes nothing. Give it `use` or `phase`.")
                moved = {name: _axis(axes, name).unit.to_si(v) for name, v in rule.use.items()}
                model = rule.model and choices.read_model(rule.model).name
                if model and model not in used:
                    raise InputError(f"the recipe does not use {model}, only {' and '.join(used)}.")
                phase = choices.read_phase(rule.phase, axes)
                if phase == "ice" or (phase and choices.is_ice(self.phase)):
                    raise InputError("ice and fluid cannot share a table. Make one for each.")
                edits.append(Edit(_in_si(rule.where, axes), False, moved, phase, model))
        for number, cells in enumerate(self.omit, 1):
            with at(f"omit[{number}]"):
                edits.append(Edit(_in_si(cells, axes), omit=True))
        return tuple(edits)


class StatesRecipe(GridRecipe):
    """The axes go point by point, and may repeat values."""

    def dimensions(self) -> list[str]:
        return [POINT_DIMENSION]

    def make(self, chunks: Chunks) -> xr.Dataset:
        with at("axes"):
            choices.check_inputs(self.axes)
            if len({axis.size for axis in self.axes.values()} - {1}) > 1:
                counts = " and ".join(f"{a.size} of {name}" for name, a in self.axes.items())
                raise InputError(f"there are {counts}. A list of states needs as many of each.")
        inputs = self.read_axes(repeats=True)
        return tables.states_dataset(
            as_points(inputs), self.options(inputs, chunks, self.edits(inputs))
        )


def _axis(axes: dict[str, Input], name: str) -> Input:
    if name not in axes:
        raise unknown("axis", name, axes)
    return axes[name]


def _in_si(cells: Cells, axes: dict[str, Input]) -> dict[str, tuple[float, float]]:
    if not cells:
        raise InputError("it names no cell. Give a value or an interval of at least one axis.")
    limits = {}
    for name, value in cells.items():
        axis = _axis(axes, name)
        low, high = (value.start, value.stop) if isinstance(value, Interval) else (value, value)
        if not np.any((axis.array.values >= low) & (axis.array.values <= high)):
            raise InputError(
                f"no value of the {name} axis matches. Give it in the axis's own unit."
            )
        limits[name] = (axis.unit.to_si(low), axis.unit.to_si(high))
    return limits
