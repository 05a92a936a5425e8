"""From a table of states to its annotated copy, in the format that the output's name asks for."""

from __future__ import annotations

import codecs
import io
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TypeAlias

import dask
import pandas as pd
import xarray as xr

from steamtables.annotating import in_memory, scribe, text
from steamtables.annotating.annotation import Annotation
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.tally import Tally
from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.output.replacing import check_folder, replacing
from steamtables.output.stored.cluster import active_client
from steamtables.output.writing import write
from steamtables.quantities.units.pint_objects import dequantified
from steamtables.reading.byte_streams import COMPRESSORS, check_redirection, source_at
from steamtables.reading.opening import decoded, is_netcdf, is_zarr, open_stored
from steamtables.reading.streamed import pyarrow
from steamtables.reading.text import TextGrid, legible
from steamtables.reading.xls_ods import LoadedSheet
from steamtables.reading.xlsx import SheetGrid

Progress: TypeAlias = Callable[[int, int], None]
_NETCDF = (".nc", ".nc4", ".cdf", ".netcdf")
_WORKBOOK = (".xlsx", ".xlsm")
_TEXT = (".csv", ".tsv", ".txt", ".dat")
_PARQUET = (".parquet", ".pq")
_TABLES = (*_TEXT, *COMPRESSORS, *_PARQUET, ".xlsx")
_READ_ONLY = (".ods", ".zip")


def annotate(
    data: Path | pd.DataFrame | xr.Dataset, job: Annotation, path: Path, progress: Progress
) -> Tally:
    """At the path "-", a table goes to standard output as text. Progress is in per cent."""
    output = None if str(path) == "-" else path
    if output is not None:
        check_folder(output.parent)
    with _on_this_machine():
        if isinstance(data, Path):
            return _from_file(data, job, output, progress)
        if isinstance(data, pd.DataFrame):
            return _write(in_memory.additions_to(data, job, progress), output, "")
        from steamtables.annotating import netcdf

        if output is not None and os.path.exists(source := data.encoding.get("source") or ""):
            _check_apart(Path(source), output)
        if output is None or output.suffix.lower() not in (".nc", ".zarr"):
            table = netcdf.as_table("the Dataset", dequantified(data), job, progress)
            return _write(table, output, "")
        dataset, tally = in_memory.annotated_dataset("the Dataset", data, job, tallied=True)
        write(dataset, output, progress=lambda k, n: progress(100 * k // n, 100))
        return tally


def _on_this_machine() -> AbstractContextManager[object]:
    """The chunks add to a tally, which a cluster's workers could not."""
    return dask.config.set(scheduler="threads") if active_client() else nullcontext()


def _from_file(path: Path, job: Annotation, output: Path | None, progress: Progress) -> Tally:
    check_redirection(path, output)
    with source_at(path) as source:
        if output is not None:
            _check_apart(source.path, output)
        own, suffix = path.suffix.lower(), output.suffix.lower() if output else ".csv"
        if not ((from_zarr := is_zarr(source.path)) or is_netcdf(source.path)):
            return _write(Additions(source, job, progress), output, own)
        from steamtables.annotating import converted, netcdf

        if output and (suffix == ".zarr" or (from_zarr and suffix in _NETCDF)):
            kind = "zarr" if suffix == ".zarr" else "nc"
            return converted.save(source.path, job, output, kind, progress)
        if output and not from_zarr and suffix in (*_NETCDF, own):
            with replacing(output) as partial:
                return netcdf.save(source.path, job, partial, progress)
        if output is None or suffix not in _TABLES:
            name = f"{source.path.stem}-states{'.zarr' if from_zarr else '.nc'}"
            raise InputError(
                f"{source.name}: it is returned as netCDF, as Zarr or as a table. "
                f"Add {option('output', name)}."
            )
        with open_stored(source.path) as stored:
            netcdf.check_root(source.path, stored)
            table = netcdf.as_table(str(source.path), decoded(stored), job, progress)
            return _write(table, output, own)


def _check_apart(source: Path, output: Path) -> None:
    if output.exists() and any(map(output.samefile, (source, *source.resolve().parents))):
        verb = "is" if output.samefile(source) else "holds"
        raise InputError(
            f"{output} {verb} the input, which is never overwritten. Choose another name."
        )
    if source.resolve() in output.resolve().parents:
        raise InputError(f"{output} lies in the input, which is never changed. Put it elsewhere.")


def _write(additions: Additions, output: Path | None, own: str) -> Tally:
    if output is None:
        _print((legible(str(p)) for p in text.passages(additions, ",")), additions.tally)
    elif output.suffix.lower() in (".nc", ".zarr"):
        from steamtables.annotating.new_dataset import lazy_dataset

        with lazy_dataset(additions) as dataset:
            write(dataset, output)
    elif output.suffix.lower() in _PARQUET:
        from steamtables.annotating import parquet

        arrow = pyarrow(output)
        with replacing(output) as partial:
            parquet.save(additions, partial, arrow)
    else:
        _save(additions, output, own)
    return additions.tally


def _save(additions: Additions, output: Path, own: str) -> None:
    """`own` is the input's suffix, which text may keep, whatever it is."""
    grid, suffix = additions.table.grid, output.suffix.lower()
    allowed = (*_TABLES, *[own] * isinstance(grid, TextGrid | SheetGrid))
    if suffix not in allowed or suffix in (*_NETCDF, *_READ_ONLY):
        raise InputError(
            f"{output}: a table is returned as .csv, .tsv, .txt, .xlsx, .parquet, .nc or .zarr. "
            "Use one."
        )
    if isinstance(grid, SheetGrid) and {suffix, own} == set(_WORKBOOK):
        raise InputError(f"{output}: a workbook keeps its kind. End the name in {own}.")
    with replacing(output) as partial:
        if suffix not in _WORKBOOK:
            encoding = grid.encoding if isinstance(grid, TextGrid) else "utf-8"
            packer = COMPRESSORS[suffix].__name__ if suffix in COMPRESSORS else "io"
            inner = Path(output.stem).suffix.lower() if suffix in COMPRESSORS else suffix
            passages = text.passages(additions, "," if inner == ".csv" else "\t")
            scribe.write(passages, partial, encoding, packer)
        elif isinstance(grid, SheetGrid):
            from steamtables.annotating import workbook

            workbook.save(additions, grid, partial)
        else:
            from steamtables.annotating import new_workbook

            new_workbook.save(additions, partial)
            if isinstance(grid, LoadedSheet):
                additions.tally.notes.append(f"only the values of {grid.sheet!r} are copied")


def _print(lines: Iterator[str], tally: Tally) -> None:
    """A file or a pipe gets UTF-8 if the system's code page would lose some of the user's text."""
    stream = sys.stdout
    if not isinstance(stream, io.TextIOWrapper) or stream.isatty():
        stream.writelines(lines)
        return
    # The rows have their own line ends, which Windows would lengthen.
    stream.reconfigure(newline="")
    if codecs.lookup(stream.encoding).name.startswith("utf"):
        stream.writelines(lines)
        return
    with tempfile.TemporaryFile("w+", encoding="utf-8", newline="") as held:
        held.writelines(lines)
        held.seek(0)
        try:
            while block := held.read(2**20):
                block.encode(stream.encoding)
        except UnicodeEncodeError:
            tally.notes.append(f"written as UTF-8, since {stream.encoding} lacks some characters")
            stream.reconfigure(encoding="utf-8", errors=stream.errors)
        held.seek(0)
        shutil.copyfileobj(held, stream)
