"""Recipes that start from measurements. Their keys are the arguments of the functions."""

from __future__ import annotations

from abc import abstractmethod
from typing import Annotated, Any, Self

import xarray as xr
from pydantic import Field, model_validator

from steamtables.datasets.mapping import Chunks
from steamtables.datasets.virial.tables import Options, check_axes
from steamtables.errors import InputError
from steamtables.quantities import lookup
from steamtables.quantities.units import resolve
from steamtables.recipe.axes import Axis
from steamtables.recipe.base import Recipe
from steamtables.recipe.schema import DataPath, Number, Section, at, either
from steamtables.recipe.virial import Numbers

# The fits are imported where they are used, since they load SciPy and other recipes do not.

Measure = Annotated[Number | str, either("a number, or a text with a unit")]
"""A number in SI units, or a text such as "5 MPa"."""


class FitRecipe(Recipe):
    """A fit is small, and is done when the recipe is built."""

    data: DataPath
    axes: dict[str, Axis] = Field(default_factory=dict)
    gas: str | None = None
    uncertainties: dict[str, Measure] | None = None
    columns: dict[str, str | int] | None = None
    column_units: dict[str, str] | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    @model_validator(mode="after")
    def _no_grid(self) -> Self:
        for key in self.model_fields_set & {"axes", "properties", "storage"}:
            raise InputError(f"{key}: a fit takes its shape from its data. Remove this key.")
        return self

    @abstractmethod
    def fit(self, **keywords: Any) -> xr.Dataset: ...

    def make(self, chunks: Chunks) -> xr.Dataset:
        keywords = self.model_dump(exclude=set(Recipe.model_fields), exclude_none=True)
        dataset = self.fit(**keywords, units=self.units)
        return dataset.assign_attrs(data_file=self.data)


class SoundSpeedsRecipe(FitRecipe):
    order: int | None = None
    highest_pressure: Measure | None = None
    by: list[str] | None = None
    tolerance: Measure | None = None
    molar_mass: Number | None = None

    def fit(self, **keywords: Any) -> xr.Dataset:
        from steamtables.measured.sound import fit_sound_speeds

        return fit_sound_speeds(**keywords)


class IsothermsRecipe(SoundSpeedsRecipe):
    form: str | None = None
    highest_density: Measure | None = None

    def fit(self, **keywords: Any) -> xr.Dataset:
        from steamtables.measured.isotherms import fit_isotherms

        return fit_isotherms(**keywords)


class PotentialFitRecipe(FitRecipe):
    potential: str | None = None
    fixed: dict[str, bool | Number] | None = None
    quantity: str | None = None
    heat_capacity_ratio: Numbers | None = None
    order: int | None = None
    molar_mass: Number | None = None

    def fit(self, **keywords: Any) -> xr.Dataset:
        from steamtables.measured.potential import fit_potential

        return fit_potential(**keywords)


class Term(Section):
    exponent: Number
    coefficient: Number


class Known(Section):
    temperature: Measure
    value: Number
    uncertainty: Number | None = None


class AcousticOrder(Section):
    """One acoustic coefficient as Σ coefficient × (T/scale)^exponent, and its two known values."""

    unit: str
    scale: Annotated[Number, Field(gt=0)] = 1.0
    terms: list[Term]
    known: Annotated[list[Known], Field(min_length=2, max_length=2)]

    def in_si(self, order: str) -> tuple[dict[float, float], dict[Any, float], dict[Any, float]]:
        """The series, the known values and their uncertainties."""
        with at(f"{order}.unit"):
            factor = resolve(self.unit, lookup(f"{order}_virial"), None).scale
        terms = {t.exponent: factor * t.coefficient / self.scale**t.exponent for t in self.terms}
        if len(terms) < len(self.terms):
            raise InputError(f"{order}.terms: an exponent is repeated. Give each once.")
        errors = {
            k.temperature: factor * k.uncertainty for k in self.known if k.uncertainty is not None
        }
        return terms, {k.temperature: factor * k.value for k in self.known}, errors


class AcousticRecipe(Recipe):
    second: AcousticOrder
    third: AcousticOrder | None = None
    gas: str | None = None

    def make(self, chunks: Chunks) -> xr.Dataset:
        from steamtables.measured.acoustic import acoustic_dataset
        from steamtables.measured.acoustic_inputs import read_inversion

        with at("axes"):
            check_axes(list(self.axes))
        series: dict[str, Any] = {"third": None}
        known: dict[str, Any] = {"third": None}
        uncertainties: dict[str, Any] = {}
        for order, section in (("second", self.second), ("third", self.third)):
            if section is not None:
                series[order], known[order], errors = section.in_si(order)
                uncertainties |= {f"known_{order}": errors} if errors else {}
        inversion, propagation = read_inversion(series, known, uncertainties, self.gas)
        inputs = self.read_axes()
        options = Options(
            inversion,
            properties=self.properties,
            units=self.unit_choice(inputs),
            chunks=chunks,
            dtype=self.storage.dtype,
        )
        return acoustic_dataset(inputs, options, propagation)


KINDS: dict[str, type[Recipe]] = {
    "isotherms": IsothermsRecipe,
    "sound-speeds": SoundSpeedsRecipe,
    "potential-fit": PotentialFitRecipe,
    "acoustic": AcousticRecipe,
}
