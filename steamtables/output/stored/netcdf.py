"""netCDF-4. Lazy variables are streamed by one writer, so that nothing else touches HDF5."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Callable, Hashable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends import NetCDF4DataStore
from xarray.conventions import encode_cf_variable

from steamtables.errors import InputError
from steamtables.output.replacing import replacing
from steamtables.output.stored.chunks import ChunkPlan
from steamtables.output.stored.storable import storable
from steamtables.output.stored.streaming import computed

_ASCII_ONLY = os.name == "nt"
_PACKING = {"dtype", "scale_factor", "add_offset", "_FillValue", "missing_value"}


def save(
    dataset: xr.Dataset, path: Path, progress: Callable[[int, int], None], resume: bool
) -> None:
    """A netCDF file cannot be resumed, and is written anew."""
    level = int(dataset.encoding.get("compression", 0))
    dataset = _packed(storable(dataset))
    with replacing(path) as place, _plainly_named(place) as partial, _explaining_failure():
        rest = dataset.drop_vars(list(ChunkPlan(dataset).variables)).compute()
        encoding = {n: e for n in rest.variables if (e := _encoding(rest[n], level))}
        with _explaining_refusal():
            rest.to_netcdf(partial, engine="netcdf4", encoding=encoding)
        append(dataset, partial, progress)


def save_groups(tree: xr.DataTree, path: Path) -> None:
    """A booklet, with a group for each part."""
    with _plainly_named(path) as partial, _explaining_failure():
        tree = tree.map_over_datasets(lambda part: storable(part.copy()))
        tree.compute(scheduler="threads").to_netcdf(partial, engine="netcdf4")


def append(dataset: xr.Dataset, path: Path, progress: Callable[[int, int], None]) -> None:
    """Add the lazy variables to a file."""
    plan, level = ChunkPlan(dataset), int(dataset.encoding.get("compression", 0))
    if not (indices := plan.indices()):
        return
    with _explaining_failure(), opened(path, "a") as (file, lock):
        with lock, _explaining_refusal():
            # Every value gets written. To fill first, HDF5 would pass each chunk through a copy.
            file.set_fill_off()
            targets = {n: _create(file, dataset, n, v, level) for n, v in plan.variables.items()}
        with closing(computed(plan, indices)) as results:
            for done, (_, pieces) in enumerate(results, 1):
                with lock:
                    for name, (region, values) in pieces.items():
                        targets[name][region] = values.astype(targets[name].dtype, copy=False)
                del pieces, values
                progress(done, len(indices))


@contextmanager
def opened(path: Path, mode: Any) -> Iterator[tuple[netCDF4.Dataset, Any]]:
    """A file, and the lock to hold while using it.

    HDF5 is not thread-safe, and a chunk may be reading another netCDF file meanwhile. So the lock
    is the one that xarray reads with. Its lock for writing would involve a cluster's scheduler.
    """
    with closing(NetCDF4DataStore.open(path, mode="r")) as store:
        lock = store.lock
    with lock:
        file = netCDF4.Dataset(path, mode)
    try:
        yield file, lock
    except BaseException:
        with lock, suppress(RuntimeError, OSError):
            file.close()
        raise
    with lock:
        file.close()


@contextmanager
def _plainly_named(path: Path) -> Iterator[Path]:
    """On Windows netCDF4 opens only ASCII paths, so a file for any other is made elsewhere."""
    if not _ASCII_ONLY or str(path.absolute()).isascii():
        yield path
        return
    places = (*path.absolute().parents, Path(tempfile.gettempdir()))
    for place in (place for place in places if str(place).isascii()):
        try:
            folder = tempfile.TemporaryDirectory(prefix=".steamtables-", dir=place)
        except OSError:
            continue
        with folder:
            yield Path(folder.name, "table.nc")
            # A copy takes the permissions of its folder. A moved file would keep private ones.
            shutil.copyfile(Path(folder.name, "table.nc"), path)
        return
    raise InputError(
        f"on Windows netCDF cannot be written in {path.parent}, whose path is not ASCII. "
        "Set TEMP to a folder whose path is, or write Zarr."
    )


def _packed(dataset: xr.Dataset) -> xr.Dataset:
    """With lazy variables scaled and typed as their encoding asks, as xarray does for others."""
    for name in ChunkPlan(dataset).variables:
        variable = dataset.variables[name]
        if variable.dtype.kind == "f" and variable.encoding.keys() & _PACKING:
            dataset[name] = encode_cf_variable(variable, name=name)
    return dataset


@contextmanager
def _explaining_refusal() -> Iterator[None]:
    """Of a name, a type or an attribute, such as Zarr and xarray allow."""
    try:
        yield
    except (TypeError, ValueError, AttributeError, RuntimeError) as error:
        if isinstance(error, RuntimeError | AttributeError) and "name" not in str(error).lower():
            raise
        raise InputError(
            f"netCDF cannot hold this: {str(error).rstrip('.')}. Change it, or write Zarr."
        ) from None


@contextmanager
def _explaining_failure() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        if not str(error).startswith("NetCDF"):
            raise
        # HDF5 keeps the system's reason to itself.
        raise OSError(f"{error}; most likely the disk is full") from error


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
    if variable.encoding.get("zlib") and not level:
        level = variable.encoding.get("complevel", 4)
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
