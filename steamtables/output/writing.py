"""Writing a Dataset in the format that a file name asks for."""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

import xarray as xr

from steamtables.errors import InputError
from steamtables.output.formats import Format, format_named
from steamtables.output.layout import cell_count, lay_out, lay_out_flat
from steamtables.output.replacing import replacing
from steamtables.output.space import check_space


def write(
    dataset: xr.Dataset,
    path: str | os.PathLike[str],
    *,
    resume: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Path:
    """Write a Dataset. The file appears under its name only when it is complete.

    Args:
        dataset: In memory or lazy. A lazy one is streamed to netCDF or Zarr chunk by chunk, on
            the active dask Client if there is one.
        path: Its suffix picks the format: .nc, .zarr, .csv, .md or .txt.
        resume: For Zarr, compute only the chunks that an interrupted write left out.
        progress: Called with the number of chunks written and the number of all.
    """
    if isinstance(dataset, xr.DataArray):
        dataset = dataset.to_dataset(name=dataset.name or "value")
    if not isinstance(dataset, xr.Dataset):
        raise InputError(f"write takes a Dataset and then a path, not a {type(dataset).__name__}.")
    path = Path(path).expanduser()
    chosen = format_named(path.suffix)
    check_size(dataset, chosen)
    writer = import_module(f"{__package__}.{chosen.module}")
    check_space([(dataset, path)], resume)
    if chosen.kind == "arrays":
        writer.save(dataset, path, progress or (lambda done, total: None), resume)
        return path
    with replacing(path) as partial:
        if chosen.kind == "flat":
            writer.save(lay_out_flat(dataset), partial)
        else:
            content = writer.render(lay_out(dataset))
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def check_size(dataset: xr.Dataset, chosen: Format) -> None:
    """Refuse a table that is too large for a format, without computing it."""
    if chosen.most_cells is not None and (cells := cell_count(dataset)) > chosen.most_cells:
        raise InputError(
            f"the table has {cells:,} cells, and the limit for .{chosen.suffix} is "
            f"{chosen.most_cells:,}. Write it as netCDF (.nc), or make the axes coarser."
        )
