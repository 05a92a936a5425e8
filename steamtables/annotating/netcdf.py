"""Annotated netCDF: a copy of the file, with variables added chunk by chunk."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from math import ceil, prod
from pathlib import Path

import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.binding import BoundPoint
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.points import Point
from steamtables.annotating.tally import Tally
from steamtables.annotating.variables import Variables
from steamtables.datasets.mapping import CHUNK_STATES
from steamtables.errors import InputError
from steamtables.output.stored.netcdf import append, opened
from steamtables.quantities import INPUTS
from steamtables.reading.cells import heading_of
from steamtables.reading.needs import AMBIENT
from steamtables.reading.opening import groups_in, is_zarr, open_stored
from steamtables.reading.streamed import COLUMN_ORDER, contiguous_chunks, flat_grid


def save(source: Path, job: Annotation, path: Path, progress: Callable[[int, int], None]) -> Tally:
    with open_stored(source) as stored:
        with opened(source, "r") as (file, _):
            taken = [*file.variables, *file.dimensions, *file.groups]
        added, tally = new_variables(source, stored, job, taken)
        shutil.copyfile(source, path)
        append(added, path, lambda k, n: progress(100 * k // n, 100))
    return tally


def new_variables(
    source: Path, stored: xr.Dataset, job: Annotation, taken: Iterable[Hashable]
) -> tuple[xr.Dataset, Tally]:
    """Lazy, under names that are not `taken`. The tally fills as they are computed."""
    dataset = xr.decode_cf(stored.copy(), decode_times=False, decode_timedelta=False)
    check_root(source, dataset)
    variables = Variables(str(source), dataset, job, taken)
    return variables.added(chunks_for), variables.run.tally


def check_root(source: Path, dataset: xr.Dataset) -> None:
    if any(variable.dtype.kind in "fiu" for variable in dataset.variables.values()):
        return
    if groups := groups_in(source):
        cure = f"Name one, as in {source / groups[0]}" if is_zarr(source) else "Save one as a file"
        raise InputError(
            f"{source}: only the root group is read, and its data are in the groups "
            f"{', '.join(groups)}. {cure}."
        )


def as_table(
    source: str, dataset: xr.Dataset, job: Annotation, progress: Callable[[int, int], None]
) -> Additions:
    """A row for each state, with every variable that has one value there."""
    variables = Variables(source, dataset, job, ())
    sizes = {d: size for own in variables.sizes.values() for d, size in own.items()}
    names = sorted(map(str, dataset.variables), key=lambda name: name not in dataset.coords)
    order = str(dataset.attrs.get(COLUMN_ORDER, "")).split()
    names = list(dict.fromkeys([*filter(names.__contains__, order), *names]))
    kept = {n: v for n in names if len(sizes.keys() & (v := dataset.variables[n]).dims) == v.ndim}
    headings = set(map(heading_of, kept, kept.values()))
    pinned = {bound.point.name: _pinned(bound, headings) for bound in variables.run.points}
    job = replace(job, points=[pinned[point.name] for point in job.points], compare=False)
    additions = Additions(flat_grid(source, kept, sizes), job, progress)
    additions.tally.notes += variables.run.fluid_notes
    if others := [name for name in names if name not in kept]:
        additions.tally.notes.append(f"on other dimensions, and left out: {', '.join(others)}")
    return additions


def _pinned(bound: BoundPoint, headings: set[str]) -> Point:
    """The point with the columns that it has in the Dataset, where an axis is no input."""
    calculation, point = bound.calculation, bound.point
    found = {name: calculation.known[name].column for name in calculation.compared}
    if len(calculation.pairs) == 1 or found:
        found |= calculation.all_columns
    columns = {
        name: column.heading
        for name, column in found.items()
        if name != AMBIENT and column.heading in headings and not column.problem
    }
    columns |= {n: f"{p}.{result}" for n, (p, result) in bound.results.items() if n in INPUTS}
    if len(calculation.pairs) == 1:
        point = point.with_options(inputs=calculation.pairs[0])
    return replace(point, columns={**columns, **point.columns})


def chunks_for(
    sizes: Mapping[Hashable, int], stored: Mapping[Hashable, int]
) -> dict[Hashable, int]:
    """Made of the file's own chunks, since each of those is unpacked whole."""
    room = CHUNK_STATES // 4
    inner = contiguous_chunks({d: min(stored.get(d, 1), size) for d, size in sizes.items()}, room)
    counts = {d: ceil(size / inner[d]) for d, size in sizes.items()}
    outer = contiguous_chunks(counts, room // prod(inner.values()))
    return {d: inner[d] * outer[d] for d in sizes}
