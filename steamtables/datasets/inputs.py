"""Whatever users pass as a quantity, as a labelled array with a unit."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.datasets.missing_values import RANGE_ATTRIBUTES, masked
from steamtables.errors import InputError
from steamtables.quantities import Quantity, lookup
from steamtables.quantities.units import Unit, resolve_literally, split_measure, unit_of
from steamtables.quantities.units.pint_objects import dequantified, is_pint, pint_to_si
from steamtables.quantities.units.pressure_zero import check_sign, warn_of_cast

POINT_DIMENSION = "state"


@dataclass(frozen=True)
class Input:
    name: str
    array: xr.DataArray
    unit: Unit
    labelled: bool
    """Whether the user named its dimensions."""
    bare: bool = field(default=False, kw_only=True)
    """Whether it came without a unit, and so was taken as SI."""
    series: bool = field(default=False, kw_only=True)
    """Whether it came from pandas, where the labels of an index count and its name does not."""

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


def read(name: str, value: Any, molar_mass: float | None) -> Input:
    """Take a number, a list, any library's array, a pint quantity or a text such as "3 MPa"."""
    quantity = lookup(name)
    if isinstance(value, str):
        number, text = split_measure(value)
        unit = resolve_literally(text or quantity.unit, quantity, molar_mass)
        check_sign(unit, number)
        return Input(name, xr.DataArray(number), unit, False, bare=not text)
    array = _described(value)
    if array is None:
        numbers = xr.DataArray(_numbers(value, quantity, molar_mass))
        items = value[:1] if isinstance(value, list | tuple) else [value]
        bare = not any(map(_has_unit, items))
        return Input(name, numbers, Unit(quantity.unit), False, bare=bare)

    if is_pint(held := array.data):
        plain = masked(array.copy(deep=False, data=held.magnitude))
        array = plain.copy(deep=False, data=type(held)(plain.data, held.units))
    else:
        array = masked(array)
    bare = not (is_pint(array.data) or "units" in array.attrs)
    if is_pint(array.data):
        unit = _unit_after_pint(array, quantity)
    else:
        unit = unit_of(array.attrs, quantity, molar_mass)
    data = _numbers(array.data, quantity, molar_mass)
    if unit.vacuum and "ambient_pressure" not in array.attrs:  # Our own may well be negative.
        check = partial(_of_right_sign, unit)
        data = data.map_blocks(check, meta=data) if hasattr(data, "dask") else check(data)
    elif isinstance(data, np.ndarray):
        warn_of_cast(unit, data)
    coordinates = dequantified(array.coords.to_dataset()).coords if array.coords else None
    array = xr.DataArray(data, coordinates, array.dims, name=array.name)
    named = isinstance(value, xr.DataArray | pd.Series) and _has_names(array)
    return Input(name, array, unit, named, bare=bare, series=isinstance(value, pd.Series))


def _of_right_sign(unit: Unit, readings: Any) -> Any:
    check_sign(unit, readings, "the attribute units={!r}".format)
    return readings


def _has_names(array: xr.DataArray) -> bool:
    return any(d != f"dim_{k}" or d in array.coords for k, d in enumerate(array.dims))


def _has_unit(value: Any) -> bool:
    return (
        hasattr(value, "units") or hasattr(value, "unit") or "units" in getattr(value, "attrs", ())
    )


def _described(value: Any) -> xr.DataArray | None:
    """An array that carries attributes or a unit, from whichever library, as a DataArray."""
    if isinstance(value, xr.DataArray):
        return value
    if isinstance(value, xr.Variable):
        array = xr.DataArray(value.to_base_variable())
        array.encoding = value.encoding
        return array
    if isinstance(value, pd.Series):
        index = value.index.to_flat_index()
        dimension = POINT_DIMENSION if index.name is None else str(index.name)
        coordinates = {dimension: index.rename(dimension)}
        return xr.DataArray(
            value.to_numpy(), coordinates, [dimension], attrs=_own_attributes(value)
        )
    if hasattr(value, "ncattrs") and hasattr(value, "dimensions"):
        return _from_netcdf(value)
    if is_pint(value) or not hasattr(value, "shape"):
        return None
    if isinstance(attributes := getattr(value, "attrs", None), Mapping) and attributes:
        return xr.DataArray(np.asarray(value), attrs=dict(attributes))  # h5py, zarr
    if isinstance(value, np.ndarray) and _has_unit(value):  # astropy, unyt
        text = str(getattr(value, "units", getattr(value, "unit", ""))) or "1"
        return xr.DataArray(np.asarray(value), attrs={"units": text})
    return None


def _own_attributes(series: pd.Series) -> dict[Hashable, Any]:
    """A column has the `attrs` of its whole frame, where `units` may be by column, or a system."""
    attributes = {
        key: value.get(series.name) if isinstance(value, Mapping) else value
        for key, value in series.attrs.items()
    }
    if str(attributes.get("units")).lower() == "si":
        del attributes["units"]
    return {key: value for key, value in attributes.items() if value is not None}


def _from_netcdf(variable: Any) -> xr.DataArray:
    """netCDF4 unpacks and masks as it reads, unless it was told not to."""
    attributes = {key: variable.getncattr(key) for key in variable.ncattrs()}
    values = variable[...]
    if getattr(variable, "scale", False):
        for key in ("scale_factor", "add_offset", "_Unsigned"):
            if attributes.pop(key, None) is not None:
                attributes = {k: v for k, v in attributes.items() if k not in RANGE_ATTRIBUTES}
    return xr.DataArray(values, dims=variable.dimensions, attrs=attributes)


def _unit_after_pint(array: xr.DataArray, quantity: Quantity) -> Unit:
    """pint converts to SI, but knows nothing of the zero that the attributes give a pressure."""
    if quantity.unit != "Pa" or not array.attrs:
        return Unit(quantity.unit)
    stated = unit_of(array.attrs | {"units": f"{array.data.units:D}"}, quantity)
    return replace(stated, text="Pa", scale=-1.0 if stated.vacuum else 1.0)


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


def as_points(given_inputs: Iterable[Input]) -> Frame:
    """Line inputs up point by point: labelled ones by name, the others as NumPy would."""
    inputs = list(given_inputs)
    # A Series without a name gives way first, and then the later one.
    turns = [(POINT_DIMENSION in i.array.dims, k) for k, i in enumerate(inputs) if i.series]
    for _, k in sorted(turns, reverse=True):
        inputs[k] = _beside(inputs[k], inputs[:k] + inputs[k + 1 :])
    if _names_contradict_positions(inputs):
        inputs = [replace(i, labelled=_has_names(i.array)) for i in inputs]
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


def _beside(series: Input, others: list[Input]) -> Input:
    """Put a Series on the dimension of another input that it runs along, whatever that is named."""
    (own,) = series.array.dims
    arrays = [other.array for other in others if other.labelled]
    if any(own in array.dims for array in arrays):
        return series
    index = series.array.indexes[own]
    unnamed = own == POINT_DIMENSION
    numbered = unnamed and index.equals(pd.RangeIndex(len(index)))
    dimensions = [(d, a.indexes.get(d), a) for a in arrays for d in a.dims]
    for d, theirs, _ in dimensions:
        if theirs is not None and theirs.to_flat_index().equals(index):
            return replace(series, array=series.array.drop_vars([own]).rename({own: d}))
    for d, theirs, array in dimensions:
        if isinstance(index, pd.DatetimeIndex) and isinstance(theirs, pd.DatetimeIndex):
            return replace(series, array=series.array.rename({own: d}))  # To be refused.
        if unnamed and array.shape == series.array.shape:
            moved = series.array.drop_vars([own]) if numbered else series.array
            return replace(series, array=moved.rename({own: d}))
    return series


def _names_contradict_positions(inputs: list[Input]) -> bool:
    """Variables go by position, as NumPy arrays do, unless that would cross their dimensions."""
    places: dict[Hashable, int] = {}
    return any(
        places.setdefault(d, k) != k
        for given in inputs
        if _has_names(given.array)
        for k, d in enumerate(reversed(given.array.dims))
    )


def _on_dimensions(array: xr.DataArray, sizes: Mapping[Hashable, int]) -> xr.DataArray:
    names = list(sizes)[len(sizes) - array.ndim :]
    stretched = [d for d, size in zip(names, array.shape, strict=True) if size != sizes[d]]
    if not (len(array.coords) or stretched):
        return array if list(array.dims) == names else xr.DataArray(array.data, dims=names)
    return xr.DataArray(array.data, array.coords, names).squeeze(stretched)


def _item(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    """A member of a list in SI, if it has a unit or a mask of its own."""
    if not (_has_unit(value) or isinstance(value, np.ma.MaskedArray)):
        return value
    given = read(quantity.name, value, molar_mass)
    return given.unit.to_si(given.array.values)


def _numbers(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    """A NumPy or dask array of floats. A pint quantity is converted by its own registry."""
    if is_pint(value):
        return _numbers(pint_to_si(value, quantity, molar_mass), quantity, molar_mass)
    if isinstance(value, list | tuple) and set(map(type, value)) - {float, int, np.float64}:
        value = [_item(v, quantity, molar_mass) for v in value]
    if isinstance(value, np.ma.MaskedArray):
        value = np.ma.filled(value.astype(float), np.nan)
    try:
        array = value if hasattr(value, "dask") else np.asarray(value)
        if array.dtype.kind == "O" and isinstance(array, np.ndarray):
            items = [np.nan if v is None or v is pd.NA else v for v in array.ravel()]
            if not any(isinstance(v, str) for v in items):
                items = [pint_to_si(v, quantity, molar_mass) if is_pint(v) else v for v in items]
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
