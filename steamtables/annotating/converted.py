"""Annotated netCDF as Zarr, and Zarr as either: the variables as stored, and the new ones."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.netcdf import new_variables
from steamtables.annotating.tally import Tally
from steamtables.errors import InputError
from steamtables.output.writing import write
from steamtables.reading.opening import groups_in, open_stored


def save(
    source: Path, job: Annotation, path: Path, kind: str, progress: Callable[[int, int], None]
) -> Tally:
    """`kind` is "nc" or "zarr"."""
    with open_stored(source) as stored:
        added, tally = new_variables(source, stored, job, [*stored.variables, *stored.dims])
        if groups := groups_in(source):
            tally.notes.append(f"groups that are left out: {', '.join(groups)}")
        for name, v in stored.variables.items():
            if v.dtype.kind in "fiu" and v[(slice(1),) * v.ndim].values.dtype == object:
                raise InputError(
                    f"{source}: the rows of {name!r} differ in length, which Zarr cannot hold. "
                    "Write netCDF."
                )
        timeless: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}
        own = xr.decode_cf(stored, mask_and_scale=False, decode_coords=False, **timeless)
        own = own.drop_encoding().chunk({d: added.chunksizes.get(d, -1) for d in own.dims})
        whole = own.assign(added.variables)
        if kind == "nc":
            halves = {n: v for n, v in whole.variables.items() if v.dtype == np.float16}
            whole = whole.assign({n: v.astype(np.float32) for n, v in halves.items()})
            holders: list[Any] = [whole, *whole.variables.values()]
            for holder in holders:
                holder.attrs = {name: _for_netcdf(value) for name, value in holder.attrs.items()}
        write(whole, path, format=kind, progress=lambda k, n: progress(100 * k // n, 100))
    return tally


def _for_netcdf(value: Any) -> Any:
    """An attribute of Zarr may be any JSON. One of netCDF holds texts or numbers, in one row."""
    items = value if isinstance(value, list) else [value]
    kinds = set(map(type, items))
    plain = isinstance(value, np.generic | np.ndarray | bytes) or kinds in (
        {str},
        {int},
        {float},
        {int, float},
    )
    return value if plain else json.dumps(value)
