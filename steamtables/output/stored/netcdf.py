"""netCDF-4. Lazy variables are streamed by one writer, so that nothing else touches HDF5."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

from steamtables.output.replacing import replacing
from steamtables.output.stored.streaming import ChunkPlan, run


def save(
    dataset: xr.Dataset, path: Path, progress: Callable[[int, int], None], resume: bool
) -> None:
    """A netCDF file cannot be resumed, and is written anew."""
    with replacing(path) as partial:
        try:
            _stream(dataset, partial, progress)
        except RuntimeError as error:
            if not str(error).startswith("NetCDF"):
                raise
            # HDF5 keeps the system's reason to itself.
            raise OSError(f"{error}; most likely the disk is full") from error


def _stream(dataset: xr.Dataset, path: Path, progress: Callable[[int, int], None]) -> None:
    plan = ChunkPlan(dataset)
    level = int(dataset.encoding.get("compression", 0))
    rest = dataset.drop_vars(list(plan.variables)).compute()
    encoding = {name: _encoding(rest[name], level) for name in rest.variables}
    rest.to_netcdf(path, engine="netcdf4", encoding={n: e for n, e in encoding.items() if e})
    if not (indices := plan.indices()):
        return

    # HDF5 is not thread-safe, and a chunk may be reading from another netCDF file meanwhile.
    with NETCDF4_PYTHON_LOCK:
        file = netCDF4.Dataset(path, "a")
    try:
        with NETCDF4_PYTHON_LOCK:
            # Every value gets written. To fill first, HDF5 would pass each chunk through a copy.
            file.set_fill_off()
            targets = {n: _create(file, dataset, n, v, level) for n, v in plan.variables.items()}
        with closing(run(plan.jobs(indices), one_writer=True)) as results:
            for done, (_, pieces) in enumerate(results, 1):
                with NETCDF4_PYTHON_LOCK:
                    for name, (region, values) in pieces.items():
                        targets[name][region] = (
                            values.view("i1") if values.dtype == bool else values
                        )
                del pieces, values
                progress(done, len(indices))
    except BaseException:
        with NETCDF4_PYTHON_LOCK, suppress(RuntimeError, OSError):
            file.close()
        raise
    with NETCDF4_PYTHON_LOCK:
        file.close()


def _encoding(array: xr.DataArray, level: int) -> dict[str, Any]:
    if array.encoding or array.dtype.kind not in "fiub":
        return {}
    # CF allows no missing values in the labels of a dimension.
    encoding: dict[str, Any] = {"_FillValue": None} if array.name in array.dims else {}
    return encoding | (_compression(level) if array.ndim and array.size else {})


def _compression(level: int) -> dict[str, Any]:
    return {"zlib": True, "complevel": level, "shuffle": True} if level else {}


def _create(
    file: netCDF4.Dataset, dataset: xr.Dataset, name: Hashable, variable: xr.Variable, level: int
) -> Any:
    """Define a variable as xarray would, with one HDF5 chunk per dask chunk."""
    for dimension, size in variable.sizes.items():
        if dimension not in file.dimensions:
            file.createDimension(str(dimension), size)
    attributes = dict(variable.attrs)
    fill = attributes.pop("_FillValue", np.nan if variable.dtype.kind == "f" else False)
    if variable.dtype == bool:
        attributes["dtype"] = "bool"
    others = [str(c) for c in dataset[name].coords if c not in dataset.dims]
    if others and name in dataset.data_vars:
        attributes["coordinates"] = " ".join(others)
    target = file.createVariable(
        str(name),
        "i1" if variable.dtype == bool else variable.dtype,
        [str(d) for d in variable.dims],
        fill_value=fill,
        chunksizes=[max(sizes) for sizes in variable.chunks or ()] or None,
        # Whole chunks are written once each, so a cache would only copy them.
        chunk_cache=1,
        **_compression(level if variable.ndim else 0),
    )
    target.set_auto_maskandscale(False)
    target.setncatts(attributes)
    return target
