"""Annotated netCDF: a copy of the file, with variables added chunk by chunk."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from math import ceil, prod
from pathlib import Path

import pandas as pd
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.tally import NEAR_LINE, Tally
from steamtables.datasets.mapping import CHUNK_STATES
from steamtables.datasets.missing_values import masked
from steamtables.errors import InputError
from steamtables.output.stored.chunks import Pieces
from steamtables.output.stored.netcdf import append, opened
from steamtables.quantities import INPUTS
from steamtables.reading.cells import FrameGrid, descriptions_of, heading_of
from steamtables.reading.fluid_column import fluid_held
from steamtables.reading.header import Header
from steamtables.reading.header_search import find_header
from steamtables.reading.headings import Column, remarks
from steamtables.reading.needs import AMBIENT
from steamtables.reading.numbers import NumberReader
from steamtables.reading.opening import groups_in, is_zarr, open_stored
from steamtables.reading.pressure_zero import check_sign
from steamtables.reading.streamed import COLUMN_ORDER, contiguous_chunks, flat_grid
from steamtables.reading.table import Table


def save(source: Path, job: Annotation, path: Path, progress: Callable[[int, int], None]) -> Tally:
    with open_stored(source) as stored:
        with opened(source, "r") as (file, _):
            taken = [*file.variables, *file.dimensions, *file.groups]
        added, flags, tally = new_variables(source, stored, job, taken)
        shutil.copyfile(source, path)

        def count(pieces: Pieces) -> None:
            near = {NEAR_LINE: pieces[NEAR_LINE][1]} if NEAR_LINE in added else {}
            tally.add({"flags": pieces[flags][1]} | near)

        append(added, path, lambda k, n: progress(100 * k // n, 100), count, [NEAR_LINE])
    return tally


def new_variables(
    source: Path, stored: xr.Dataset, job: Annotation, taken: Iterable[Hashable]
) -> tuple[xr.Dataset, str, Tally]:
    """Lazy, under names that are not `taken`. Also gives that of the flags, and an empty tally."""
    dataset = xr.decode_cf(stored.copy(), decode_times=False, decode_timedelta=False)
    job, header, columns, given, sizes = _inputs(source, dataset, job)
    like, dims = max(given.values(), key=lambda v: v.ndim), list(map(str, sizes))
    # Under names of their own, the file's dimensions cannot clash with any result.
    aliases = {d: f"axis_{k}" for k, d in enumerate(sizes)}
    chunks = _chunks(sizes, like.encoding.get("preferred_chunks", {}))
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
    tally = job.tally(header, columns, "state")
    tally.notes += remarks(columns.values())
    names = job.names(result, map(str, taken))
    added = {
        names.get(name, name): _as_stored(result, name, names, like, dims)
        for name in map(str, result.data_vars)
    }
    return xr.Dataset(added), names["flags"], tally


def as_table(
    source: Path, dataset: xr.Dataset, job: Annotation, progress: Callable[[int, int], None]
) -> Additions:
    """A row for each state, with every variable that has one value there."""
    job, _, columns, _, sizes = _inputs(source, dataset, job)
    names = sorted(map(str, dataset.variables), key=lambda name: name not in dataset.coords)
    order = str(dataset.attrs.get(COLUMN_ORDER, "")).split()
    names = list(dict.fromkeys([*filter(names.__contains__, order), *names]))
    kept = {n: v for n in names if len(sizes.keys() & (v := dataset.variables[n]).dims) == v.ndim}
    headings = set(map(heading_of, kept, kept.values()))
    chosen = {n: c.heading for n, c in columns.items() if n != AMBIENT and c.heading in headings}
    job = replace(
        job,
        inputs=tuple(name for name in columns if name in INPUTS),
        hints=replace(job.hints, columns={**chosen, **job.hints.columns}),
    )
    table = Table(flat_grid(str(source), kept, sizes), job.needs(), job.hints)
    additions = Additions(table, job, progress)
    if others := [name for name in names if name not in kept]:
        additions.tally.notes.append(f"on other dimensions, and left out: {', '.join(others)}")
    return additions


def _inputs(
    source: Path, dataset: xr.Dataset, job: Annotation
) -> tuple[Annotation, Header, dict[str, Column], dict[str, xr.Variable], dict[Hashable, int]]:
    """The variables that fix the state, and the dimensions that they span."""
    if "steamtables_version" in dataset.attrs:
        job = job.with_default_inputs(dataset.attrs.get("inputs", "").split())
        if dataset.attrs.get("requested_phase") == "ice" and job.options.get("phase") is None:
            job = replace(job, options={**job.options, "phase": "ice"})
    if held := fluid_held(dataset):
        job = job.of_fluid(str(source), held)
    # An axis named x is a place, not a quality.
    numeric = [
        (str(name), variable)
        for name, variable in dataset.variables.items()
        if variable.dtype.kind in "fiu" and not (name in ("x", "X") and name in dataset.coords)
    ]
    if not numeric and (groups := groups_in(source)):
        cure = f"Name one, as in {source / groups[0]}" if is_zarr(source) else "Save one as a file"
        raise InputError(
            f"{source}: only the root group is read, and its data are in the groups "
            f"{', '.join(groups)}. {cure}."
        )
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
    return job, header, columns, given, sizes


def _chunks(sizes: Mapping[Hashable, int], stored: Mapping[Hashable, int]) -> dict[Hashable, int]:
    """Made of the file's own chunks, since each of those is unpacked whole."""
    room = CHUNK_STATES // 4
    inner = contiguous_chunks({d: min(stored.get(d, 1), size) for d, size in sizes.items()}, room)
    counts = {d: ceil(size / inner[d]) for d, size in sizes.items()}
    outer = contiguous_chunks(counts, room // prod(inner.values()))
    return {d: inner[d] * outer[d] for d in sizes}


def _as_stored(
    result: xr.Dataset, name: str, names: Mapping[str, str], like: xr.Variable, dims: list[str]
) -> xr.Variable:
    """On the file's dimensions, and with what the file's own attributes will not say."""
    attributes = dict(result[name].attrs)
    if "ancillary_variables" in attributes:
        attributes["ancillary_variables"] = names["flags"]
        attributes["fluid"] = result.attrs["fluid"]
        attributes["source"] = f"{result.attrs['source']}, {result.attrs['formulation']}"
    if "coordinates" in like.encoding:
        attributes["coordinates"] = like.encoding["coordinates"]
    return xr.Variable(dims, result[name].data, attributes)
