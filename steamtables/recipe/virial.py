"""Recipes for the virial coefficients of gases and their mixtures."""

from __future__ import annotations

from typing import Annotated, Any

import xarray as xr
from pydantic import Field

from steamtables.datasets.mapping import Chunks
from steamtables.datasets.virial.conditions import COMPOSITION
from steamtables.datasets.virial.tables import Options, check_axes, gas_dataset
from steamtables.errors import InputError
from steamtables.recipe.axes import Axis, Item
from steamtables.recipe.base import Recipe
from steamtables.recipe.schema import Names, Number, at, either
from steamtables.recipe.virial_gases import defined_gas

Numbers = Annotated[Number | list[Number], either("a number or a list of them")]
Fraction = Annotated[
    Number | str | list[Item], either('a mole fraction, "balance" or a list in square brackets')
]
Gases = Annotated[
    str | list[str] | dict[str, Fraction],
    either("a name, a list of names or a table of mole fractions"),
]
Interaction = Annotated[Number | str, either('a number or "size"')]
Interactions = Annotated[
    Number | str | dict[str, dict[str, Interaction]],
    either('a number, "size" or a table by pair, as in k_ij.CH4.N2 = 0.03'),
]


class VirialRecipe(Recipe):
    """The keys are the arguments of `virial`. `define` describes gases that it has no name for."""

    gas: Gases
    axes: dict[str, Axis] = Field(default_factory=dict)
    define: dict[str, dict[str, Any]] = Field(default_factory=dict)
    method: Names | None = None
    k_ij: Interactions | None = None
    heat_capacity_ratio: Numbers | None = None
    measured_compressibility: Numbers | None = None
    saturation_pressure: dict[str, Axis] = Field(default_factory=dict)
    liquid_volume: dict[str, Axis] = Field(default_factory=dict)

    def dimensions(self) -> list[str]:
        fractions = self.gas.values() if isinstance(self.gas, dict) else ()
        return [*self.axes, *[COMPOSITION] * any(isinstance(y, list) for y in fractions)]

    def make(self, chunks: Chunks) -> xr.Dataset:
        with at("axes"):
            check_axes(list(self.axes))
        inputs = self.read_axes()
        k_ij: Any = self.k_ij
        if isinstance(k_ij, dict):
            k_ij = {(one, other): k for one, row in k_ij.items() for other, k in row.items()}
        options = Options(
            self._gas(),
            method=self.method,
            properties=self.properties,
            k_ij=k_ij,
            heat_capacity_ratio=self.heat_capacity_ratio,
            measured_compressibility=self.measured_compressibility,
            saturation_pressure=self._liquids("saturation_pressure"),
            liquid_volume=self._liquids("liquid_volume"),
            units=self.unit_choice(inputs),
            chunks=chunks,
            dtype=self.storage.dtype,
        )
        return gas_dataset(inputs, options)

    def _gas(self) -> Any:
        names = [self.gas] if isinstance(self.gas, str) else list(self.gas)
        defined = {}
        for name, keys in self.define.items():
            with at(f"define.{name}"):
                if name not in names:
                    raise InputError("this gas is not used. Name it in `gas`, or remove it.")
                defined[name] = defined_gas(name, keys)
        gases = [defined.get(name, name) for name in names]
        if not isinstance(self.gas, dict):
            return gases[0] if isinstance(self.gas, str) else gases
        mixture = {}
        for gas, (name, y) in zip(gases, self.gas.items(), strict=True):
            with at(f"gas.{name}"):
                mixture[gas] = Axis(values=y).points() if isinstance(y, list) else y
        return mixture

    def _liquids(self, key: str) -> dict[str, xr.DataArray]:
        arrays = {}
        for name, axis in getattr(self, key).items():
            if axis.unit is None:
                raise InputError(f"{key}.{name}.unit: the unit is missing. Add one.")
            arrays[name] = xr.DataArray(axis.points(), attrs={"units": axis.unit})
        return {name: array[0] if array.size == 1 else array for name, array in arrays.items()}
