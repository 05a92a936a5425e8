"""An annotated table as netCDF or Zarr: a variable for each column, along the dimension `row`."""

from __future__ import annotations

import pickle
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dask
import dask.array as da
import numpy as np
import pandas as pd
import xarray as xr

from steamtables.annotating.new_cells import Additions
from steamtables.annotating.typed_frames import are_far, frames
from steamtables.numerics import Array
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT
from steamtables.reading.streamed import COLUMN_ORDER, TIME_ZONE, iso_texts, objects_of, utc_times

_CHUNK_VALUES = 1_000_000
_WITH_UNIT = re.compile(r"(.*?)\s*\[(.*)\]")


@contextmanager
def lazy_dataset(additions: Additions) -> Iterator[xr.Dataset]:
    """Its values wait in a temporary folder, until the block ends."""
    with tempfile.TemporaryDirectory() as folder:
        lengths, pieces, attributes, far, gapped = [], [], [], set[int](), set[int]()
        for count, (own, added) in enumerate(frames(additions, numeric_inputs=True)):
            stored = [_stored(own.iloc[:, k]) for k in range(own.shape[1])]
            arrays = [values for values, _ in stored] + [array.values for array in added]
            Path(folder, str(count)).write_bytes(pickle.dumps(arrays))
            pieces.append(dask.delayed(_load)(Path(folder, str(count))))
            lengths.append(len(own))
            far |= {k for k, v in enumerate(arrays) if v.dtype.kind == "M" and are_far(v)}
            gapped |= {k for k in range(own.shape[1]) if own.iloc[:, k].hasnans}
            attributes = [extra for _, extra in stored]

        def variable(k: int, attributes: dict[str, Any]) -> xr.Variable:
            parts = [
                da.from_delayed(piece[k], (length,), arrays[k].dtype)
                for piece, length in zip(pieces, lengths, strict=True)
            ]
            values = da.concatenate(parts).rechunk(max(1, _CHUNK_VALUES // len(arrays)))
            if values.dtype.kind == "M":
                return _encoded_times(values, attributes, k in far)
            if k not in gapped:
                # Given a fill value, xarray opens integers as floats.
                attributes.pop("_FillValue", None)
            return xr.Variable("row", values, attributes)

        names, columns = additions.names, additions.table.columns
        inputs = {c.index: c for c in columns.values()}
        has_barometer = any(key.endswith(AMBIENT) for key in columns)
        offsets = {h for h in own.columns if h.endswith(" UTC offset [min]")}
        offsets -= set(additions.table.header.headings)
        variables, index = dict[str, xr.Variable](), -1
        for k, heading in enumerate(own.columns):
            index += heading not in offsets
            column = None if heading in offsets else inputs.get(index)
            name, labels = _labels(heading, column, has_barometer)
            while name in (*variables, *names, "row"):
                name += "_"
            variables[name] = variable(k, labels | attributes[k])
        times = [name for name, v in variables.items() if "calendar" in v.attrs]
        for k, array in enumerate(added, own.shape[1]):
            variables[str(array.name)] = variable(k, dict(array.attrs))
        described = additions.attributes | {COLUMN_ORDER: " ".join(variables)}
        yield xr.Dataset(variables, attrs=described).set_coords(times)


def _load(path: Path) -> list[Array]:
    return pickle.loads(path.read_bytes())


def _labels(heading: str, column: Column | None, has_barometer: bool) -> tuple[str, dict[str, Any]]:
    """A name that netCDF and Zarr take, and attributes that keep the heading and its unit."""
    name, labels = heading, dict[str, Any](long_name=heading)
    if match := _WITH_UNIT.fullmatch(heading):
        name, labels = match[1], {"long_name": match[1], "units": match[2]}
    if column and not (has_barometer and column.unit.ambient is not None):
        labels |= {"units": column.unit.text} | column.unit.zero_attributes
    return re.sub(r"\W+", "_", name).strip("_")[:60] or "column", labels


def _stored(cells: pd.Series) -> tuple[Array, dict[str, Any]]:
    """The values in a type that depends on the column's alone, and what it takes to read them."""
    kind = cells.dtype.kind
    if kind == "M":
        times, zone = utc_times(cells)
        return times, {TIME_ZONE: zone} if zone else {}
    if kind in "iub" and isinstance(cells.dtype, np.dtype):
        return cells.to_numpy(), {}
    if kind in "iu" and cells.dtype.itemsize == 8:
        # A float would round long serial numbers.
        empty = np.iinfo(f"{kind}8").min if kind == "i" else np.iinfo("u8").max
        return cells.to_numpy(f"{kind}8", na_value=empty), {"_FillValue": empty}
    if kind in "fiub":
        single = kind == "f" and cells.dtype.itemsize == 4
        return cells.to_numpy(np.float32 if single else float, na_value=np.nan), {}
    return np.array(["" if cell is None else str(cell) for cell in objects_of(cells)], object), {}


def _encoded_times(times: da.Array, attributes: dict[str, Any], far: bool) -> xr.Variable:
    """As CF's numbers or, if some are too far for those, as text."""
    if far:
        zone = attributes.pop(TIME_ZONE, None)
        texts = times.map_blocks(iso_texts, zone, meta=np.empty(0, object))
        return xr.Variable("row", texts, attributes)
    short, unit = ("ns", "nanoseconds") if times.dtype == "M8[ns]" else ("us", "microseconds")
    attributes |= {"units": f"{unit} since 1970-01-01", "calendar": "proleptic_gregorian"}
    return xr.Variable("row", times.astype(f"M8[{short}]").view(np.int64), attributes)
