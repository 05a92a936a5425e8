"""Whatever users pass as a quantity, as a labelled array with a unit."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.datasets.missing_values import RANGE_ATTRIBUTES, masked
from steamtables.datasets.texts import holds_text, read_texts
from steamtables.datasets.unit_pairs import check_attributes, check_pint, check_same, split_pair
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
    heading: str = field(default="", kw_only=True)
    """For bare numbers, the name of the array that held them."""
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


def read(of: str | Quantity, value: Any, molar_mass: float | None) -> Input:
    """Take a number, a text such as "3 MPa", a pint quantity, or a list or any library's array of
    them; or any of these in a pair with its unit, as in ([10, 20], "bar").

    Values in memory are copied, so that a result shares none with its caller.
    """
    quantity = lookup(of) if isinstance(of, str) else of
    name = quantity.name
    value, text = split_pair(value)
    stated = None if text is None else resolve_literally(text, quantity, molar_mass)
    array = None if isinstance(value, str) else _described(value)
    if array is None:
        numbers, unit = _numbers_and_unit(value, quantity, stated, molar_mass)
        given = Input(name, xr.DataArray(numbers), unit or Unit(quantity.unit), False)
    else:
        if stated and not is_pint(array.data):
            check_attributes(quantity, array.attrs, stated, molar_mass)
            array = array.assign_attrs(units=text)
        array, unit = _read_described(array, quantity, stated, molar_mass)
        named = isinstance(value, xr.DataArray | pd.Series) and has_names(array)
        series = isinstance(value, pd.Series)
        given = Input(name, array, unit or Unit(quantity.unit), named, series=series)
    # Words such as "gauge pressure" give a zero, and leave the numbers in Pa.
    zero_alone = array is not None and unit and not text and _has_zero_alone(value, unit)
    return given if unit and not zero_alone else replace(given, bare=True, heading=_heading(value))


def _has_zero_alone(value: Any, unit: Unit) -> bool:
    keys = {str(key).lower() for key in getattr(value, "attrs", ())}
    return (
        unit.text == "Pa"
        and "long_name" in keys
        and not keys & {"unit", "units"}
        and not is_pint(getattr(value, "data", None))
    )


def _read_described(
    array: xr.DataArray, quantity: Quantity, stated: Unit | None, molar_mass: float | None
) -> tuple[xr.DataArray, Unit | None]:
    """The numbers with their labels, and their unit if they have one."""
    unit: Unit | None
    if is_pint(held := array.data):
        plain = masked(array.copy(deep=False, data=held.magnitude))
        array = plain.copy(deep=False, data=type(held)(plain.data, held.units))
        data, _ = _numbers_and_unit(array.data, quantity, stated, molar_mass)
        unit = _unit_after_pint(array, quantity)
        data = _checked(data, unit, array.attrs)
    else:
        array = masked(array)
        unit = unit_of(array.attrs, quantity, molar_mass)
        if "units" not in array.attrs and unit == Unit(quantity.unit):
            unit = None
        data, unit = _numbers_and_unit(array.data, quantity, unit, molar_mass, array.attrs)
    coordinates = dequantified(array.coords.to_dataset()).coords if array.coords else None
    if coordinates and quantity.name in array.xindexes:
        coordinates = coordinates.copy(deep=True)  # This index stands for the input in a result.
    return xr.DataArray(data, coordinates, array.dims, name=array.name), unit


def _numbers_and_unit(
    value: Any,
    quantity: Quantity,
    stated: Unit | None,
    molar_mass: float | None,
    attributes: Mapping[Hashable, Any] | None = None,
) -> tuple[Any, Unit | None]:
    """Floats in the unit that they carry or that is `stated` for them, which must agree."""
    carried: Unit | None = None
    if is_pint(value):
        if stated:
            check_pint(quantity, value, stated, molar_mass)
        return _numbers(value, quantity, molar_mass), Unit(quantity.unit)
    if isinstance(value, str):
        number, text = split_measure(value)
        numbers = np.array(number)
        carried = resolve_literally(text, quantity, molar_mass) if text else None
    elif holds_text(value):
        numbers, carried = read_texts(_as_text(value, quantity, molar_mass), quantity, molar_mass)
    else:
        numbers = _numbers(value, quantity, molar_mass)
        if members := _members_with_unit(value):
            if stated and all(map(is_pint, members)) and len(members) == numbers.size:
                for member in members:
                    check_pint(quantity, member, stated, molar_mass)
                stated = None
            carried = Unit(quantity.unit, absolute=True)
    if carried and stated:
        check_same(quantity, carried, stated)
    unit = stated or carried
    return (_checked(numbers, unit, attributes) if unit else numbers), unit


def _checked(readings: Any, unit: Unit, attributes: Mapping[Hashable, Any] | None) -> Any:
    """The readings of a pressure must suit its zero. Lazy ones are checked as they are computed."""
    # A vacuum that has `ambient_pressure` is one of our own, and may well be negative.
    if unit.vacuum and "ambient_pressure" not in (attributes or {}):
        check = partial(_of_right_sign, unit)
        if hasattr(readings, "dask"):
            return readings.map_blocks(check, meta=readings)
        return check(readings)
    if isinstance(readings, np.ndarray) and (readings.ndim or attributes):
        warn_of_cast(unit, readings)
    return readings


def _of_right_sign(unit: Unit, readings: Any) -> Any:
    check_sign(unit, readings)
    return readings


def _heading(value: Any) -> str:
    """The name of a Series or DataArray. That of a dask array is a key, and says nothing."""
    name = None if hasattr(value, "dask") else getattr(value, "name", None)
    if isinstance(value, pd.DataFrame):
        name = value.columns[0] if value.shape[1] == 1 else None
    if isinstance(name, tuple):  # A column under several rows of headings.
        name = " ".join(map(str, name))
    long_name = value.attrs.get("long_name") if isinstance(value, xr.DataArray) else None
    if isinstance(long_name, str) and long_name.endswith(("]", ")")):
        name = f"{name}: {long_name}" if name else long_name
    return name if isinstance(name, str) else ""


def _members_with_unit(value: Any) -> list[Any]:
    """The pint quantities, DataArrays and pairs in a list, or in an array of objects."""
    if isinstance(value, np.ndarray) and value.dtype.kind == "O":
        value = value.ravel().tolist()
    if not isinstance(value, list | tuple) or set(map(type, value)) <= {float, int, np.float64}:
        return []
    return [m for v in value for m in ([v] if _has_unit(v) else _members_with_unit(v))]


def _as_text(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    """A list in which the members that have a unit are texts, as those beside them are."""
    if _has_unit(value):
        si = np.asarray(_item(value, quantity, molar_mass))
        return np.char.add(si.astype(str), f" {quantity.unit}").tolist()
    if isinstance(value, list | tuple):
        return [_as_text(member, quantity, molar_mass) for member in value]
    return value


def has_names(array: xr.DataArray) -> bool:
    return any(d != f"dim_{k}" or d in array.coords for k, d in enumerate(array.dims))


def _has_unit(value: Any) -> bool:
    return (
        hasattr(value, "units")
        or hasattr(value, "unit")
        or "units" in getattr(value, "attrs", ())
        or split_pair(value)[1] is not None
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


def _item(value: Any, quantity: Quantity, molar_mass: float | None) -> Any:
    """A member of a list in SI, if it has a unit or a mask of its own."""
    if not (_has_unit(value) or isinstance(value, np.ma.MaskedArray)):
        return value
    given = read(quantity, value, molar_mass)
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
            items = [pint_to_si(v, quantity, molar_mass) if is_pint(v) else v for v in items]
            array = np.array(items, dtype=float).reshape(array.shape)
    except (TypeError, ValueError) as error:
        raise InputError(f"{quantity.name} must be a number or an array of them: {error}") from None
    if np.isnan(array.size):
        raise InputError(
            f"{quantity.name} is a dask array of unknown size. Call its compute_chunk_sizes()."
        )
    if array.dtype.kind not in "fiu":
        raise InputError(f"{quantity.name} must be real numbers, not values of type {array.dtype}.")
    if array.dtype.kind != "f":
        return array.astype(float)
    return array.copy(order="K") if isinstance(array, np.ndarray) else array
