"""The public chart functions, which take a recipe or a stored table in place of a Dataset."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, cast

import xarray as xr
from matplotlib.figure import Figure

from steamtables.charts import fits, lines, maps
from steamtables.errors import InputError
from steamtables.reading.opening import is_netcdf, open_netcdf
from steamtables.recipe.loading import build
from steamtables.recipe.schema import at

Plot = TypeVar("Plot", bound=Callable[..., Figure])


@contextmanager
def opened(data: Any) -> Iterator[Any]:
    """A file is opened without dask, so that only the values that are drawn are read."""
    if not isinstance(data, str | os.PathLike):
        yield data
        return
    path = Path(data).expanduser()
    if path.suffix == ".zarr" and path.is_dir():
        dataset = _open_zarr(path)
    elif path.is_file() and (is_netcdf(path) or path.suffix in (".nc", ".nc4")):
        dataset = xr.decode_cf(open_netcdf(path), decode_timedelta=False)
    elif path.is_file() and path.suffix.lower() in (".csv", ".xlsx", ".md", ".tsv"):
        raise InputError(
            f"{path}: a chart is drawn from a recipe, netCDF or Zarr. Build the table as .nc, or "
            "put these states on a diagram."
        )
    else:
        dataset = build(data)
        if isinstance(dataset, xr.DataTree):
            raise InputError(
                f"{data} is a booklet. Draw one of its parts: {', '.join(dataset.children)}."
            )
    with dataset, at(str(data)):
        yield dataset


def _open_zarr(path: Path) -> xr.Dataset:
    try:
        return xr.open_dataset(path, engine="zarr", chunks=None, consolidated=False)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path}: cannot be read as a Zarr store: {error}") from None


def _opening(plot: Plot) -> Plot:
    @wraps(plot)
    def from_any_source(data: Any, *arguments: Any, **keywords: Any) -> Figure:
        with opened(data) as dataset:
            return plot(dataset, *arguments, **keywords)

    return cast(Plot, from_any_source)


plot_lines = _opening(lines.plot_lines)
plot_map = _opening(maps.plot_map)
plot_fit = _opening(fits.plot_fit)
