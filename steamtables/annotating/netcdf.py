"""Annotated netCDF: a copy of the file, with variables added chunk by chunk."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Hashable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pandas as pd
import xarray as xr
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

from steamtables.annotating.annotation import Job
from steamtables.annotating.tally import Tally
from steamtables.datasets.mapping import CHUNK_STATES
from steamtables.datasets.missing_values import masked
from steamtables.errors import InputError
from steamtables.output.stored.streaming import ChunkPlan, run
from steamtables.reading.cells import FrameGrid, descriptions_of, heading_of
from steamtables.reading.header_search import find_header
from steamtables.reading.numbers import NumberReader
from steamtables.reading.opening import open_netcdf
from steamtables.reading.pressure_zero import check_sign


def save(source: Path, job: Job, path: Path, progress: Callable[[int, int], None]) -> Tally:
    with open_netcdf(source, cache=False) as dataset:
        if "steamtables_version" in dataset.attrs:
            job = job.with_default_inputs(dataset.attrs.get("inputs", "").split())
        # An axis named x is a place, not a quality.
        numeric = [
            (str(name), variable)
            for name, variable in dataset.variables.items()
            if variable.dtype.kind in "fiu" and not (name in ("x", "X") and name in dataset.coords)
        ]
        headings = pd.DataFrame([[0] * len(numeric)], columns=[heading_of(*v) for v in numeric])
        descriptions = descriptions_of({heading_of(n, v): v for n, v in numeric})
        header = find_header(
            [FrameGrid(str(source), headings, descriptions=descriptions)], job.needs(), job.hints
        )
        columns = job.columns(header)
        given = {name: numeric[column.index][1] for name, column in columns.items()}
        widest_first = sorted(given.values(), key=lambda variable: -variable.ndim)
        sizes = {d: size for variable in widest_first for d, size in variable.sizes.items()}
        if not all(sizes.values()):
            raise InputError(f"{source}: its variables hold no values. Add the data.")
        # Under names of their own, the file's dimensions cannot clash with any result.
        aliases, chunks = {d: f"axis_{k}" for k, d in enumerate(sizes)}, _chunks(sizes)
        unfilled = NumberReader(None, ".", job.hints.missing).without_fills
        arrays = {
            name: xr.DataArray(
                unfilled(masked(v.to_base_variable().chunk({d: chunks[d] for d in v.dims})).data),
                dims=[aliases[d] for d in v.dims],
            )
            for name, v in given.items()
        }
        if "pressure" in columns and columns["pressure"].unit.vacuum:
            check_sign(header, columns["pressure"], arrays["pressure"].data)
        result = job.compute(columns, arrays).transpose(*aliases.values())
        shutil.copyfile(source, path)
        tally = job.tally(header, columns, "state")
        like = widest_first[0].encoding
        _append(path, job, result, list(map(str, sizes)), like, tally, progress)
    return tally


def _chunks(sizes: Mapping[Hashable, int]) -> dict[Hashable, int]:
    """Chunks that lie in one piece in the file."""
    chunks, room = {}, CHUNK_STATES // 4
    for dimension in reversed(list(sizes)):
        chunks[dimension] = max(1, min(sizes[dimension], room))
        room //= chunks[dimension]
    return chunks


def _append(
    path: Path,
    job: Job,
    result: xr.Dataset,
    dimensions: list[str],
    like: Mapping[str, Any],
    tally: Tally,
    progress: Callable[[int, int], None],
) -> None:
    plan = ChunkPlan(result)
    indices = plan.indices()
    # HDF5 is not thread-safe, and the chunks are read from another netCDF file meanwhile.
    with NETCDF4_PYTHON_LOCK:
        file = netCDF4.Dataset(path, "a")
    try:
        with NETCDF4_PYTHON_LOCK:
            names = job.names(result, [*file.variables, *file.dimensions, *file.groups])
            targets = {n: _create(file, result, n, names, dimensions, like) for n in names}
        with closing(run(plan.jobs(indices))) as chunks:
            for done, (_, pieces) in enumerate(chunks, 1):
                tally.add({name: values for name, (_, values) in pieces.items()})
                with NETCDF4_PYTHON_LOCK:
                    for name, target in targets.items():
                        region, values = pieces[name]
                        target[region] = values.astype(target.dtype, copy=False)
                progress(100 * done // len(indices), 100)
    finally:
        with NETCDF4_PYTHON_LOCK:
            file.close()


def _create(
    file: netCDF4.Dataset,
    result: xr.Dataset,
    name: str,
    names: Mapping[str, str],
    dimensions: list[str],
    like: Mapping[str, Any],
) -> Any:
    array = result[name]
    attributes = dict(array.attrs)
    if array.dtype == bool:
        attributes["dtype"] = "bool"
    if "ancillary_variables" in attributes:
        attributes["ancillary_variables"] = names["flags"]
        attributes["source"] = f"{result.attrs['source']}, {result.attrs['formulation']}"
    if "coordinates" in like:
        attributes["coordinates"] = like["coordinates"]
    target = file.createVariable(
        names[name],
        "i1" if array.dtype == bool else array.dtype,
        dimensions,
        fill_value=np.nan if array.dtype.kind == "f" else False,
        chunksizes=[max(sizes) for sizes in array.chunks or ()] or None,
        chunk_cache=1,
    )
    target.set_auto_maskandscale(False)
    target.setncatts(attributes)
    return target
