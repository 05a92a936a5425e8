"""Whatever users pass as a quantity, as a labelled array with a unit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.errors import InputError
from steamtables.quantities import Quantity, lookup
from steamtables.quantities.units import Unit, resolve, significant, split_measure, unit_of
from steamtables.water.constants import MOLAR_MASS

POINT_DIMENSION = "state"


@dataclass(frozen=True)
class Input:
    name: str
    array: xr.DataArray
    unit: Unit
    labelled: bool
    """Whether the user named its dimensions."""

    def variable(self, unit: Unit) -> xr.Variable:
        """The input as a result holds it: in `unit`, with none of the user's attributes."""
        data = self.array.data
        if (unit.scale, unit.offset) != (self.unit.scale, self.unit.offset):
            if self.array.chunks is None:
                data = unit.relabel(data, self.unit)
            else:
                data = data.map_blocks(unit.relabel, self.unit, dtype=float)
        return xr.Variable(self.array.dims, data, unit.attributes(lookup(self.name)))


@dataclass(frozen=True)
class Frame:
    """Inputs whose dimensions agree, and the order in which a result has those."""

    inputs: list[Input]
    dimensions: list[Hashable]

    @property
    def sizes(self) -> dict[Hashable, int]:
        sizes = {d: size for given in self.inputs for d, size in given.array.sizes.items()}
        return {d: sizes[d] for d in self.dimensions}


def read(name: str, value: Any, molar_mass: float | None = MOLAR_MASS) -> Input:
    """Take a number, list, array, Series, DataArray, pint quantity or text such as "3 MPa"."""
    quantity = lookup(name)
    unit = Unit(quantity.unit)
    if isinstance(value, str):
        value, text = split_measure(value)
        unit = resolve(text or quantity.unit, quantity, molar_mass)
    if isinstance(value, pd.Series):
        index = value.index.to_flat_index()
        dimension = POINT_DIMENSION if index.name is None else str(index.name)
        coordinates = {dimension: index.rename(dimension)}
        value = xr.DataArray(value.to_numpy(), coordinates, [dimension], attrs=value.attrs)
    if not isinstance(value, xr.DataArray):
        return Input(name, xr.DataArray(_numbers(value, quantity, molar_mass)), unit, False)

    if {"scale_factor", "add_offset", "_FillValue", "missing_value"} & set(value.attrs):
        packed = value.variable.copy(deep=False)
        packed.encoding = {}
        decoded = xr.decode_cf(xr.Dataset({"_": packed}), decode_times=False)["_"]
        value = xr.DataArray(decoded.variable, value.coords, name=value.name)
    if not _is_pint(value.data):
        unit = unit_of(value.attrs, quantity, molar_mass)
    data = _numbers(value.data, quantity, molar_mass)
    array = xr.DataArray(data, value.coords, value.dims, name=value.name)
    named = any(d != f"dim_{k}" or d in value.coords for k, d in enumerate(value.dims))
    return Input(name, array, unit, named)


def _as_axis(given: Input) -> Input:
    """Give an input dimensions of its own, for a table of every combination."""
    if given.array.ndim > 1 and given.labelled:
        return given
    names = [f"{given.name}_{k}" for k in range(given.array.ndim)]
    renamed = dict(zip(given.array.dims, [given.name] if len(names) == 1 else names, strict=True))
    variables = {
        key: xr.Variable([renamed[d] for d in c.dims], c.data, c.attrs)
        for key, c in given.array.coords.items()
        if key != given.name and not isinstance(given.array.indexes.get(key), pd.MultiIndex)
    }
    coordinates = xr.Coordinates(variables, indexes={})
    return replace(given, array=xr.DataArray(given.array.data, coordinates, list(renamed.values())))


def as_axes(inputs: Iterable[Input]) -> Frame:
    axes = [_as_axis(given) for given in inputs]
    dimensions = [d for axis in axes for d in axis.array.dims]
    if shared := {d for d in dimensions if dimensions.count(d) > 1}:
        raise InputError(
            f"the inputs of a grid share the dimension {shared.pop()!r}. "
            "For states that go point by point, use states()."
        )
    return Frame(axes, dimensions)


def as_points(inputs: Iterable[Input]) -> Frame:
    """Line inputs up point by point: labelled ones by name, the others as NumPy would."""
    inputs = list(inputs)
    sizes: dict[Hashable, int] = {}
    try:
        labelled = xr.align(*(i.array for i in inputs if i.labelled), join="exact", copy=False)
    except ValueError as error:
        raise InputError(
            f"the inputs are labelled differently, so align them first: {error}"
        ) from None
    for array in labelled:
        sizes |= array.sizes
    shapes = [i.array.shape for i in inputs if not i.labelled]
    try:
        shape = np.broadcast_shapes(tuple(sizes.values()), *shapes)
        if labelled and shape != tuple(sizes.values()):
            raise ValueError
    except ValueError:
        described = " and ".join(f"{i.name} {i.array.shape}" for i in inputs)
        raise InputError(
            f"the shapes of {described} do not go point by point. "
            "For every combination, use grid()."
        ) from None
    if not labelled:
        names = [POINT_DIMENSION] if len(shape) == 1 else [f"dim_{k}" for k in range(len(shape))]
        sizes = dict(zip(names, shape, strict=True))
    points = [i if i.labelled else replace(i, array=_on_dimensions(i.array, sizes)) for i in inputs]
    return Frame(points, list(sizes))


def _on_dimensions(array: xr.DataArray, sizes: Mapping[Hashable, int]) -> xr.DataArray:
    names = list(sizes)[len(sizes) - array.ndim :]
    stretched = [d for d, size in zip(names, array.shape, strict=True) if size != sizes[d]]
    return xr.DataArray(array.data, array.coords, names).squeeze(stretched)


def _is_pint(value: Any) -> bool:
    return hasattr(value, "m_as") and hasattr(value, "units")


def _numbers(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    """A NumPy or dask array of floats. A pint quantity is converted by its own registry."""
    if _is_pint(value):
        return _numbers(_pint_to_si(value, quantity, molar_mass), quantity, molar_mass)
    if isinstance(value, list | tuple) and any(_is_pint(v) for v in value):
        value = [_numbers(v, quantity, molar_mass) for v in value]
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(float), np.nan)
    try:
        array = value if hasattr(value, "dask") else np.asarray(value)
        if array.dtype.kind == "O" and isinstance(array, np.ndarray):
            items = [np.nan if v is None or v is pd.NA else v for v in array.ravel()]
            if not any(isinstance(v, str) for v in items):
                items = [_pint_to_si(v, quantity, molar_mass) if _is_pint(v) else v for v in items]
                array = np.array(items, dtype=float).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise InputError(f"{quantity.name} must be a number or an array of them: {error}") from None
    if np.isnan(array.size):
        raise InputError(
            f"{quantity.name} is a dask array of unknown size. Call its compute_chunk_sizes()."
        )
    if array.dtype.kind in "US":
        raise InputError(
            f"{quantity.name} holds text. Give real numbers, or one text such as '3 MPa'. "
            "Several values take their unit from a pint quantity or a units attribute."
        )
    if array.dtype.kind not in "fiu":
        raise InputError(f"{quantity.name} must be real numbers, not values of type {array.dtype}.")
    return array if array.dtype.kind == "f" else array.astype(float)


def _pint_to_si(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    if str(value.units).startswith("delta_"):
        raise InputError(f"{quantity.name} is given as a temperature difference, in {value.units}.")
    if getattr(value.magnitude, "dtype", None) in (np.float16, np.float32):
        # pint would convert in that precision, and could push a value across a limit.
        value = type(value)(value.magnitude.astype(float), value.units)
    if value.is_compatible_with(quantity.unit):
        si = value.m_as(quantity.unit)
        # Without the rounding 0.01 °C would be labelled 273.15999999999997 K.
        exact = si is value.magnitude or hasattr(si, "dask")
        return si if exact else significant(np.asarray(si, dtype=float), 15)
    base = value.to_base_units()
    return resolve(f"{base.units:~C}", quantity, molar_mass).to_si(base.magnitude)
