"""From whatever a user gives to grids of cells. The content tells a file's kind, not the suffix."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import pandas as pd
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.reading.byte_streams import ZIP, Source, first_bytes
from steamtables.reading.cells import Grid, dataset_grid, frame_grid
from steamtables.reading.needs import Hints, Needs
from steamtables.reading.streamed import PARQUET, StreamedGrid, has_long_gaps, parquet_grid
from steamtables.reading.text import text_grids
from steamtables.reading.xls_ods import loaded_sheets
from steamtables.reading.xlsx import sheet_grids

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_XLS = b"\xd0\xcf\x11\xe0"


def is_netcdf(path: Path) -> bool:
    return first_bytes(path) in _NETCDF_MARKS


def is_zarr(path: Path) -> bool:
    return path.is_dir() and any((path / name).exists() for name in ("zarr.json", ".zgroup"))


def open_stored(path: Path) -> xr.Dataset:
    """The root group of netCDF or Zarr, with nothing decoded."""
    zarr = is_zarr(path)
    try:
        if zarr:
            stored = xr.open_dataset(
                _store(path), engine="zarr", cache=False, decode_cf=False, consolidated=False
            )
            # A store lists its arrays in an order that changes from one reading to the next.
            stored = stored[sorted(map(str, stored.variables))]
        else:
            stored = xr.open_dataset(path, engine="netcdf4", cache=False, decode_cf=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        kind = "Zarr" if zarr else "netCDF"
        raise InputError(f"{path}: cannot be read as {kind}: {error}") from None
    for name, variable in stored.variables.items():
        if name not in stored.xindexes:
            values = _Values(variable.copy(deep=False), f"{path}: the variable {name!r}")
            variable.data = indexing.LazilyIndexedArray(values)
    return stored


class _Values(BackendArray):
    """They are read while the output is written, which must not get the blame for their damage."""

    def __init__(self, variable: xr.Variable, name: str) -> None:
        self._variable, self._name = variable, name
        self.shape, self.dtype = variable.shape, variable.dtype

    def __getitem__(self, key: Any) -> Any:
        basic = indexing.IndexingSupport.BASIC
        return indexing.explicit_indexing_adapter(key, self.shape, basic, self._read)

    def _read(self, key: tuple[Any, ...]) -> Array:
        try:
            return self._variable[key].values
        except MemoryError:
            raise
        except Exception as error:  # Each codec has its own.
            raise InputError(f"{self._name} cannot be read: {error}. Copy it again.") from None


def groups_in(path: Path) -> list[str]:
    """Those below the root of netCDF or Zarr."""
    if is_zarr(path):
        import zarr

        return sorted(zarr.open_group(_store(path), mode="r", use_consolidated=False).group_keys())
    import netCDF4

    with netCDF4.Dataset(path) as file:
        return list(file.groups)


def _store(path: Path) -> Any:
    """Given as text, a path with # or ? would be read as a URL."""
    from zarr.storage import LocalStore

    return LocalStore(path, read_only=True)


def decoded(stored: xr.Dataset) -> xr.Dataset:
    """Times that cannot be read as dates stay numbers, and long integers exact."""
    for variable in stored.variables.values():
        if variable.dtype == "i8" and str(variable.attrs.get("dtype")).startswith("timedelta"):
            # xarray stores a missing duration so, and declares no fill value.
            variable.attrs.setdefault("_FillValue", -(2**63))
    fills = {n: v.attrs.pop("_FillValue") for n, v in stored.variables.items() if has_long_gaps(v)}
    try:
        dataset = xr.decode_cf(stored.copy(), decode_timedelta=False)
    except (ValueError, OverflowError):
        dataset = xr.decode_cf(stored, decode_times=False, decode_timedelta=False)
    for name, fill in fills.items():
        dataset.variables[name].attrs["_FillValue"] = fill
    return dataset


def open_netcdf(path: Path) -> xr.Dataset:
    try:
        return xr.open_dataset(path, engine="netcdf4", decode_times=False, decode_timedelta=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as netCDF: {error}") from None


def grids_of(data: Any, needs: Needs, hints: Hints) -> Sequence[Grid]:
    wanted = [str(hints.columns.get(name, name)) for name in needs.names]
    if isinstance(data, StreamedGrid):
        return [data]
    if isinstance(data, pd.DataFrame):
        return [frame_grid(data)]
    if isinstance(data, xr.Dataset):
        return [dataset_grid(data, wanted, "the Dataset")]
    if isinstance(data, str | os.PathLike):
        data = Source(path := Path(data).expanduser(), str(path))
    if not isinstance(data, Source):
        raise InputError(
            f"data are given as a path, a DataFrame or a Dataset, not as a {type(data).__name__}."
        )
    start = first_bytes(data.path)
    if start in _NETCDF_MARKS:
        with open_netcdf(data.path) as dataset:
            return [dataset_grid(dataset, wanted, data.name)]
    if start == PARQUET and _ends_as_parquet(data.path):
        return [parquet_grid(data)]
    if start == ZIP:
        return _in_archive(data, hints)
    if start == _XLS:
        return loaded_sheets(data, hints.sheet, "xls")
    return text_grids(data, hints.encoding)


def _ends_as_parquet(path: Path) -> bool:
    """Text may begin with the heading PAR1."""
    with path.open("rb") as file:
        file.seek(-len(PARQUET), os.SEEK_END)
        return file.read() == PARQUET or path.suffix.lower() == ".parquet"


def _in_archive(source: Source, hints: Hints) -> Sequence[Grid]:
    try:
        with ZipFile(source.path) as archive:
            names = [n for n in archive.namelist() if n[-1:] != "/" and "__MACOSX" not in n]
    except (BadZipFile, NotImplementedError, ValueError):
        names = []
    if "content.xml" in names:
        return loaded_sheets(source, hints.sheet, "ods")
    if "xl/workbook.bin" in names:
        raise InputError(f"{source.name}: this is a binary workbook (xlsb). Save it as xlsx.")
    if not names or any(name.endswith(".rels") for name in names):
        return sheet_grids(source, hints.sheet)
    if len(names) > 1:
        raise InputError(
            f"{source.name}: this zip archive holds {len(names)} files. Unpack it, and name one."
        )
    return text_grids(replace(source, member=names[0]), hints.encoding)
