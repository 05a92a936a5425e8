"""pandas's kinds of labels, and another file's settings, in forms that netCDF and Zarr hold."""

from __future__ import annotations

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.errors import InputError

_ZARR_CODECS = ("serializer", "compressors", "compressor", "filters", "shards", "codecs")
_FLAG_ATTRIBUTES = ("flag_masks", "flag_values")


def storable(dataset: xr.Dataset) -> xr.Dataset:
    """The levels of a MultiIndex become coordinates along its dimension."""
    stacked = [d for d in dataset.dims if isinstance(dataset.indexes.get(d), pd.MultiIndex)]
    plain = (dataset.reset_index(stacked) if stacked else dataset).copy()
    for name, index in plain.indexes.items():
        # Of a Series's MultiIndex a table keeps the tuples, without the names of the levels.
        if index.dtype == object and len(index) and all(isinstance(v, tuple) for v in index):
            levels = pd.MultiIndex.from_tuples(index).to_frame(index=False)
            plain = plain.drop_vars([name]).assign_coords(
                {f"{name}_level_{k}": (name, pd.Index(levels[k])) for k in levels}
            )
    for name, variable in list(plain.variables.items()):
        if not isinstance(name, str):
            raise InputError(f"a stored variable is named by text, not by {name!r}. Rename it.")
        if (converted := _from_pandas(variable)) is not None:
            plain = (plain.assign_coords if name in plain.coords else plain.assign)(
                {name: converted}
            )
    for variable in plain.variables.values():
        variable.encoding = {k: v for k, v in variable.encoding.items() if k not in _ZARR_CODECS}
        # CF wants them in the type of their variable, which Zarr's JSON does not keep.
        for key in _FLAG_ATTRIBUTES:
            if isinstance(variable.attrs.get(key), list) and variable.dtype.kind in "iu":
                variable.attrs[key] = np.array(variable.attrs[key]).astype(variable.dtype)
    plain.encoding = dataset.encoding
    return plain


def _from_pandas(variable: xr.Variable) -> xr.Variable | None:
    if variable.ndim != 1 or variable.chunks:
        return None
    if isinstance(variable.dtype, np.dtype) and variable.dtype != object:
        return None
    labels = pd.Index(variable.to_index().array, tupleize_cols=False)
    if isinstance(labels, pd.CategoricalIndex):
        labels = pd.Index(labels.to_numpy(), tupleize_cols=False)
    if labels.inferred_type in ("datetime", "date", "period", "interval"):
        labels = pd.Index(list(labels))
    notes = {}
    if isinstance(labels, pd.PeriodIndex):
        notes, labels = {"period": labels.freqstr}, labels.to_timestamp()
    elif isinstance(labels, pd.DatetimeIndex) and labels.tz:
        notes, labels = {"time_zone": str(labels.tz)}, labels.tz_convert(None)
    elif labels.inferred_type == "datetime" and all(label.tzinfo for label in labels):
        notes, labels = {"time_zone": "UTC"}, pd.to_datetime(labels, utc=True).tz_convert(None)
    elif labels.inferred_type == "date":
        labels = pd.to_datetime(labels)
    elif isinstance(labels, pd.IntervalIndex):
        labels = labels.astype(str)
    elif variable.dtype == object:
        return None
    return xr.Variable(variable.dims, labels.to_numpy(), variable.attrs | notes)
