"""Cells that the CF conventions count as missing, and xarray leaves as numbers."""

from __future__ import annotations

import warnings
from typing import Any, TypeVar

import numpy as np
import xarray as xr

Labelled = TypeVar("Labelled", xr.DataArray, xr.Variable)

RANGE_ATTRIBUTES = ("valid_range", "valid_min", "valid_max")
_ENCODED = {"scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned"}

# What netCDF leaves in a cell that was never written, by type. A byte has no such value.
_DEFAULT_FILLS = {
    "i2": -32767,
    "u2": 65535,
    "i4": -2147483647,
    "u4": 4294967295,
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
}


def masked(array: Labelled) -> Labelled:
    """Unpacked, with NaN for fill values and outside the valid range. A lazy array stays lazy.

    It may come as stored, or as xarray decodes it. Its dimensions and other attributes are kept.
    """
    if array.dtype.kind not in "fiu":
        return array
    variable = array.variable if isinstance(array, xr.DataArray) else array
    if _ENCODED & set(variable.attrs):
        packed = xr.Variable(variable.dims, variable.data, variable.attrs)
        decoded = xr.decode_cf(xr.Dataset({"_": packed}), decode_times=False)
        variable = decoded["_"].variable
    elif not (set(RANGE_ATTRIBUTES) & set(variable.attrs) or "dtype" in variable.encoding):
        return array

    data, invalid = variable.data, False
    low, high = _valid_range(variable)
    if low > -np.inf or high < np.inf:
        invalid = (data < low) | (data > high)
    if fill := _default_fill(variable):
        invalid = invalid | ((data >= fill[0]) & (data <= fill[1]))
    if hasattr(invalid, "dask") or np.any(invalid):
        data = np.where(invalid, np.nan, data)
    attributes = {k: v for k, v in variable.attrs.items() if k not in RANGE_ATTRIBUTES}
    if isinstance(array, xr.DataArray):
        return xr.DataArray(data, array.coords, array.dims, array.name, attributes)
    return xr.Variable(array.dims, data, attributes)


def _stored_type(variable: xr.Variable) -> np.dtype:
    return np.dtype(variable.encoding.get("dtype", variable.dtype))


def _unpacked(variable: xr.Variable, low: float, high: float) -> tuple[float, float]:
    """Bounds on stored numbers as bounds on values, with room for the rounding of unpacking."""
    scale = float(variable.encoding.get("scale_factor", 1))
    offset = float(variable.encoding.get("add_offset", 0))
    if _stored_type(variable).kind in "iu":
        low, high = np.ceil(low) - 0.5, np.floor(high) + 0.5
    else:
        low, high = low - 1e-7 * abs(low), high + 1e-7 * abs(high)
    low, high = sorted((low * scale + offset, high * scale + offset))
    return low, high


def _valid_range(variable: xr.Variable) -> tuple[float, float]:
    attributes, encoding = variable.attrs, variable.encoding
    given = [attributes[key] for key in RANGE_ATTRIBUTES if key in attributes]
    if not given:
        return -np.inf, np.inf
    ends = (attributes.get("valid_min", -np.inf), attributes.get("valid_max", np.inf))
    low, high = _two_numbers(attributes.get("valid_range", ends))
    kind = np.asarray(given[0]).dtype
    if str(encoding.get("_Unsigned")).lower() == "true" and kind.kind == "i":
        low, high = (x + 256.0**kind.itemsize if -np.inf < x < 0 else x for x in (low, high))
    if low > high:
        return -np.inf, np.inf

    is_packed = "scale_factor" in encoding or "add_offset" in encoding
    if is_packed and kind.kind == "f" and _stored_type(variable).kind in "iu":
        # CF wants the range in stored numbers, but one of the unpacked type is in values.
        slack = abs(float(encoding.get("scale_factor", 1))) / 2
        return low - slack, high + slack
    if kind.kind in "iu" and kind.itemsize <= 2 and variable.dtype.kind == "f" and not encoding:
        return -np.inf, np.inf  # It is in stored numbers, whose packing xarray has forgotten.
    return _unpacked(variable, low, high)


def _two_numbers(ends: Any) -> tuple[float, float]:
    try:
        if isinstance(ends, str):
            ends = ends.strip("[]()").replace(",", " ").split()
        low, high = (float(np.ravel(end)[0]) for end in ends)
    except (TypeError, ValueError):
        warnings.warn(f"the valid range {ends!r} is not two numbers, and is ignored.", stacklevel=2)
        return -np.inf, np.inf
    return low, high


def _default_fill(variable: xr.Variable) -> tuple[float, float] | None:
    encoding = variable.encoding
    fill = _DEFAULT_FILLS.get(_stored_type(variable).str[1:])
    own = encoding.get("_FillValue")
    if fill is None or "dtype" not in encoding or "_Unsigned" in encoding:
        return None
    return _unpacked(variable, fill, fill) if own is None or np.isnan(own) else None
