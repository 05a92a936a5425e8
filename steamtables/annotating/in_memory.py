"""A DataFrame or a Dataset, returned with properties added. The caller's own is not touched."""

from __future__ import annotations

import copy
import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.new_cells import Additions, holds_flags, words_by_code
from steamtables.annotating.tally import Tally
from steamtables.annotating.variables import Variables
from steamtables.quantities import INPUTS
from steamtables.quantities.units.pint_objects import dequantified
from steamtables.reading.byte_streams import source_at
from steamtables.reading.headings import is_unit, unbracketed
from steamtables.reading.numbers import is_number
from steamtables.reading.opening import decoded, is_netcdf, is_zarr, open_stored
from steamtables.reading.streamed import StreamedGrid

_UNNAMED = re.compile(r"Unnamed: \d+_level_\d+")
"""What pandas reads for an empty cell in a header of several rows."""


def annotated_dataset(
    source: str, dataset: xr.Dataset, job: Annotation, tallied: bool = False
) -> tuple[xr.Dataset, Tally]:
    """Lazy if its inputs are. Its chunks then warn for themselves, unless they are `tallied`."""
    variables = Variables(source, dequantified(dataset), job, [*dataset.variables, *dataset.dims])
    added = variables.added(None, tallied)
    for variable in added.variables.values():
        variable.attrs.pop("coordinates", None)  # xarray writes that itself.
    return dataset.assign(added.variables), variables.run.tally


def loaded(
    path: Path, job: Annotation, progress: Callable[[int, int], None], as_dataset: bool = False
) -> tuple[Any, Tally]:
    """netCDF and Zarr come as a Dataset, and any other file as a DataFrame unless `as_dataset`."""
    from steamtables.annotating import netcdf, new_dataset, typed_frames

    with source_at(path) as source:
        if is_zarr(source.path) or is_netcdf(source.path):
            with open_stored(source.path) as stored:
                netcdf.check_root(source.path, stored)
                return annotated_dataset(source.name, decoded(stored).load(), job)
        additions = Additions(source, job, progress)
        if as_dataset:
            with new_dataset.lazy_dataset(additions) as dataset:
                return xr.decode_cf(dataset.compute(scheduler="threads")), additions.tally
        pieces = [
            own.assign(**dict(zip(additions.headings, map(_cells, added), strict=True)))
            for own, added in typed_frames.frames(additions)
        ]
        return pd.concat(pieces, ignore_index=True), additions.tally


def annotated_frame(frame: pd.DataFrame, job: Annotation) -> tuple[pd.DataFrame, Tally]:
    additions = additions_to(frame, job, lambda done, total: None)
    pieces = (added for batch, added in additions.batches() if batch.data)
    (arrays,) = pieces if len(frame) else [additions.empty]
    labels: list[Hashable] = list(additions.headings)
    if (levels := frame.columns.nlevels) > 1:
        if _has_unit_level(frame):
            parts = zip(additions.names, additions.units, strict=True)
            labels = [(name, *[""] * (levels - 2), unit) for name, unit in parts]
        else:
            labels = [(heading, *[""] * (levels - 1)) for heading in labels]
    added = pd.DataFrame(dict(zip(labels, map(_cells, arrays), strict=True)), copy=False)
    if len(added) < len(frame):  # The first row holds the units.
        added = added.reindex(range(len(added) - len(frame), len(added)))
    added.index, added.columns.names = frame.index, frame.columns.names
    result = pd.concat([frame, added], axis="columns")
    result.attrs = copy.deepcopy(frame.attrs)
    return result, additions.tally


def additions_to(
    frame: pd.DataFrame, job: Annotation, progress: Callable[[int, int], None]
) -> Additions:
    """The reader sees the index as the first columns, unless it only counts the rows."""
    headings, descriptions = _headings(frame)
    index, table = frame.index, frame.set_axis(range(len(headings)), axis="columns")
    for k, kind in enumerate(frame.dtypes):
        if isinstance(kind, pd.SparseDtype) or kind == np.float16:
            table[k] = table[k].to_numpy(np.float32 if kind == np.float16 else None)
    table = table.set_axis(headings, axis="columns")
    if index.name is not None or not isinstance(index, pd.RangeIndex):
        names = [str(name or "index") for name in index.names]
        kept = [
            k for k, name in enumerate(index.names) if name is None or name not in frame.columns
        ]
        own = index.to_frame(index=False, name=range(index.nlevels)).iloc[:, kept]
        own = own.set_axis([names[k] for k in kept], axis="columns")
        table = pd.concat([own, table.reset_index(drop=True)], axis="columns")
    shift = table.shape[1] - frame.shape[1]

    def wish_for(wish: Any) -> Any:
        """A column's label, of whatever type, counts before its number."""
        places = [k for k, label in enumerate(frame.columns) if label == wish]
        if len(places) == 1:
            return table.columns[shift + places[0]]
        return int(wish) + shift if str(wish).isdecimal() else wish

    points = [
        replace(p, columns={n: wish_for(w) for n, w in p.columns.items()}) for p in job.points
    ]
    barometer = job.hints.ambient_column
    hints = replace(
        job.hints, ambient_column=None if barometer is None else str(wish_for(barometer))
    )
    grid = StreamedGrid(
        "the DataFrame",
        table.iloc[:0],
        descriptions=descriptions,
        frames=lambda: iter([table]),
        length=len(table),
    )
    additions = Additions(grid, replace(job, points=points, hints=hints), progress)
    additions.check_attributes(frame.attrs)
    return additions


def _headings(frame: pd.DataFrame) -> tuple[list[str], dict[str, list[str]]]:
    """One text for each column, with any unit that a level of labels or `attrs` gives it; and by
    heading the further units that it is given, which the reader checks."""
    stated, has_units = frame.attrs.get("units"), _has_unit_level(frame)
    if isinstance(stated, list | tuple) and len(stated) == frame.shape[1]:
        stated = dict(zip(frame.columns, stated, strict=True))
    headings, further = [], {}
    for label in frame.columns:
        words = [_word(part) for part in (label if isinstance(label, tuple) else [label])]
        units = [unbracketed(words.pop())] if has_units else []
        units += [_word(stated.get(label))] if isinstance(stated, Mapping | pd.Series) else []
        heading, units = " ".join(filter(None, words)), [f"[{unit}]" for unit in units if unit]
        heading = f"label {heading}" if is_number(heading) else heading
        if units and not heading.endswith(("]", ")")):
            heading += f" {units[0]}"
        headings.append(heading)
        further[heading] = units
    return headings, further


def _word(part: Any) -> str:
    return "" if pd.isna(part) or _UNNAMED.fullmatch(str(part)) else str(part)


def _has_unit_level(frame: pd.DataFrame) -> bool:
    """Whether the last of several levels of labels holds units."""
    if frame.columns.nlevels == 1:
        return False
    texts = {unbracketed(_word(part)) for part in frame.columns.get_level_values(-1)}
    names = {"t", "p", "h", "s", "x", "v", "u", "1", ""}
    return any(
        is_unit(text, name) for text in texts if text.lower() not in names for name in INPUTS
    )


def _cells(array: xr.DataArray) -> Any:
    """Flags in words, as `to_dataframe` has them."""
    values = array.values
    if not holds_flags(array):
        return values.astype(object) if values.dtype.kind == "U" else values
    words = words_by_code(array)
    places = np.zeros(max(words) + 1, np.int16)
    places[list(words)] = range(len(words))
    return pd.Series(list(words.values())).array.take(places.take(values))
