"""Writing a Dataset or a booklet in the format that a file name asks for."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, cast

import xarray as xr

from steamtables.arguments import Paper
from steamtables.errors import InputError, unknown
from steamtables.output import booklet
from steamtables.output.disk_space import check_space
from steamtables.output.formats import FORMATS, HEADING_ROWS, PAPERS, Format, format_named
from steamtables.output.printed.layout import block_count, cell_count, extent, lay_out, lay_out_flat
from steamtables.output.printed.lettering import LONGEST_DESCRIPTION, check_length
from steamtables.output.remote import Remote, destination, uploading
from steamtables.output.replacing import replacing
from steamtables.quantities.units.pint_objects import dequantified
from steamtables.single_state import State
from steamtables.single_state.lists import dataset_of, holds_states

_MOST_BOOKLET_CELLS = 50_000_000
"""In netCDF. A booklet is not streamed."""


def write(
    dataset: xr.Dataset | xr.DataArray | xr.DataTree | Sequence[xr.Dataset] | Sequence[State],
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    title: str | None = None,
    paper: Paper | None = None,
    resume: bool = False,
    progress: Callable[[int, int], None] | None = None,
    storage_options: Mapping[str, Any] | None = None,
) -> Path | Any:
    """Write a Dataset, or several as a booklet. The file gets its name only when it is complete.

    Args:
        dataset: In memory or lazy; it is written in the units that it has. A lazy one is streamed
            to netCDF or Zarr chunk by chunk, on the active dask Client if there is one. A list of
            Datasets, or the DataTree of a booklet recipe, makes a booklet. A list of states makes
            one table, in SI.
        path: Its suffix picks the format: .nc, .zarr, .csv, .md, .txt, .pdf, .tex, .html or .xlsx.
            As text it may be a URL of fsspec's, such as "s3://bucket/table.zarr". The workers
            write Zarr there; any other format is uploaded when it is complete.
        format: In place of the suffix. "openfoam", "moose" and "modelica" write a look-up table
            for that simulator, in SI.
        title: In place of the `title` attribute.
        paper: "a4" or "letter", for PDF and for printing a workbook. The default is a booklet
            recipe's, or else A4.
        resume: For Zarr, compute only the chunks that an interrupted write left out.
        progress: Called with the number of chunks written and the number of all.
        storage_options: For a URL, the settings of its file system, such as `endpoint_url`.

    Returns:
        The path. For a URL, that as text, without any password.

    Raises:
        InputError: For an unknown suffix, or a table that is too large for its format or lacks
            what its simulator needs.
        BuildError: If the work fails on the way, as on a full disk.

    Example:
        >>> st.write(st.saturation(temperature=[300, 400]), "saturation.csv").name
        'saturation.csv'
    """
    source = _source(dataset)
    if title is not None:
        source = source.copy(deep=False)
        source.attrs = source.attrs | {"title": title}
    paper = paper_named(paper or source.attrs.get("table_paper", PAPERS[0]))
    target = destination(path, storage_options)
    chosen = format_named(format or target.suffix)
    check_size(source, chosen)
    progress = progress or (lambda done, total: None)
    if isinstance(target, Remote) and chosen.suffix == "zarr":
        import_module(f"{__package__}.{chosen.module}").save(source, target, progress, resume)
    else:
        with uploading(target) as local:
            _save(source, local, chosen, paper, resume, progress)
    return target if isinstance(target, Path) else str(target)


def _save(
    source: xr.Dataset | xr.DataTree,
    path: Path,
    chosen: Format,
    paper: Paper,
    resume: bool,
    progress: Callable[[int, int], None],
) -> None:
    writer = import_module(f"{__package__}.{chosen.module}")
    typed = path if path.suffix == f".{chosen.suffix}" else Path(f"{path}.{chosen.suffix}")
    check_space([(part, typed) for part in booklet.datasets_of(source)], resume)
    if isinstance(source, xr.Dataset) and chosen.kind == "arrays":
        writer.save(source, path, progress, resume)
        return
    with replacing(path) as partial:
        if chosen.kind == "document":
            whole = (
                lay_out(source)
                if isinstance(source, xr.Dataset)
                else booklet.lay_out_booklet(source)
            )
            content = writer.render(replace(whole, paper=paper))
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
        elif chosen.kind == "simulator":
            with partial.open("w", encoding="utf-8", newline="\n") as file:
                file.writelines(writer.lines(source))
        elif isinstance(source, xr.Dataset):
            writer.save(lay_out_flat(source), partial)
        else:
            writer.save_groups(source, partial)


def paper_named(name: str) -> Paper:
    if str(name).lower() not in PAPERS:
        raise unknown("paper", name, PAPERS)
    return cast(Paper, name.lower())


def check_size(source: xr.Dataset | xr.DataTree, chosen: Format) -> None:
    """Refuse what a format cannot hold, without computing it."""
    parts, most = booklet.datasets_of(source), chosen.most_cells
    what, cure = "table", "Write it as netCDF (.nc), or make the axes coarser."
    if isinstance(source, xr.DataTree):
        if not chosen.holds_booklets:
            able = ", ".join(name for name, entry in FORMATS.items() if entry.holds_booklets)
            raise InputError(
                f".{chosen.suffix} holds one table, and this is a booklet. Write its parts one by "
                f"one, or choose from: {able}."
            )
        if not parts:
            raise InputError("the booklet has no parts. Give it a Dataset with variables.")
        what, cure = "booklet", "Leave the large parts out, and write each as netCDF (.nc)."
        most = most or _MOST_BOOKLET_CELLS
    for count, limit, things in (
        (sum(map(cell_count, parts)), most, "cells"),
        (max(extent(part)[1] for part in parts), chosen.most_columns, "columns"),
    ):
        if limit is not None and count > limit:
            raise InputError(
                f"the {what} has {count:,} {things}, and the limit for .{chosen.suffix} is "
                f"{limit:,}. {cure}"
            )
    if chosen.most_with_headings:
        blocks = [(block_count(part), *extent(part)) for part in parts]
        count = sum((rows + HEADING_ROWS * n) * columns for n, rows, columns in blocks)
        if count > chosen.most_with_headings:
            raise InputError(
                f"the {what} has {sum(n for n, _, _ in blocks):,} blocks. With their headings that "
                f"is {count:,} cells, and the limit for .{chosen.suffix} is "
                f"{chosen.most_with_headings:,}. Let the longest axis run down the rows (rows in "
                "a recipe's [table], or the attribute table_rows), or make the axes coarser."
            )
    if chosen.kind == "document":
        for attributes in (source.attrs, *(part.attrs for part in parts)):
            check_length("title", str(attributes.get("title", "")))
            check_length("description", str(attributes.get("summary", "")), LONGEST_DESCRIPTION)


def _source(given: object) -> xr.Dataset | xr.DataTree:
    if holds_states(given):
        return dataset_of(given)
    if isinstance(given, xr.DataArray):
        given = given.to_dataset(name=given.name or "value")
    if isinstance(given, xr.Dataset):
        return dequantified(given)
    if isinstance(given, xr.DataTree):
        return given
    if isinstance(given, list | tuple):
        parts = (part for each in given for part in booklet.datasets_of(_source(each)))
        return booklet.bind((f"table-{k}", part) for k, part in enumerate(parts, 1))
    raise InputError(
        "write takes a Dataset, or a list of Datasets or of states, and then a path, "
        f"not a {type(given).__name__}."
    )
