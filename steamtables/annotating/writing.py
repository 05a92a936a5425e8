"""From a file of states to its annotated copy, in the format that the output's name asks for."""

from __future__ import annotations

import codecs
import io
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from steamtables.annotating import scribe, text
from steamtables.annotating.annotation import Annotation
from steamtables.annotating.new_cells import Additions
from steamtables.annotating.tally import Tally
from steamtables.errors import InputError
from steamtables.output.replacing import check_folder, replacing
from steamtables.reading.byte_streams import COMPRESSORS, check_redirection, source_at
from steamtables.reading.opening import decoded, is_netcdf, is_zarr, open_stored
from steamtables.reading.streamed import pyarrow
from steamtables.reading.table import Table
from steamtables.reading.text import TextGrid, legible
from steamtables.reading.xls_ods import LoadedSheet
from steamtables.reading.xlsx import SheetGrid

_NETCDF = (".nc", ".nc4", ".cdf", ".netcdf")
_WORKBOOK = (".xlsx", ".xlsm")
_TEXT = (".csv", ".tsv", ".txt", ".dat")
_PARQUET = (".parquet", ".pq")
_TABLES = (*_TEXT, *COMPRESSORS, *_PARQUET, ".xlsx")
_READ_ONLY = (".ods", ".zip")


def annotate(
    path: Path, job: Annotation, output: Path | None, progress: Callable[[int, int], None]
) -> Tally:
    """With no `output`, a table goes to standard output as text. Progress is in per cent."""
    output = None if str(output) == "-" else output
    check_redirection(path, output)
    if output is not None:
        check_folder(output.parent)
    with source_at(path) as source, ExitStack() as stack:
        places = (source.path, *source.path.resolve().parents)
        if output is not None and output.exists() and any(map(output.samefile, places)):
            verb = "is" if output.samefile(source.path) else "holds"
            raise InputError(
                f"{output} {verb} the input, which is never overwritten. Choose another name."
            )
        if output is not None and source.path.resolve() in output.resolve().parents:
            raise InputError(
                f"{output} lies in the input, which is never changed. Put it elsewhere."
            )
        own, suffix = path.suffix.lower(), output.suffix.lower() if output else ".csv"
        if (from_zarr := is_zarr(source.path)) or is_netcdf(source.path):
            from steamtables.annotating import netcdf

            if output and (suffix == ".zarr" or (from_zarr and suffix in _NETCDF)):
                from steamtables.annotating import converted

                kind = "zarr" if suffix == ".zarr" else "nc"
                return converted.save(source.path, job, output, kind, progress)
            if output and not from_zarr and suffix in (*_NETCDF, own):
                with replacing(output) as partial:
                    return netcdf.save(source.path, job, partial, progress)
            if output is None or suffix not in _TABLES:
                raise InputError(
                    f"{source.name}: it is returned as netCDF, as Zarr or as a table. "
                    f"Add --output {source.path.stem}-states{'.zarr' if from_zarr else '.nc'}."
                )
            dataset = decoded(stack.enter_context(open_stored(source.path)))
            additions = netcdf.as_table(source.path, dataset, job, progress)
        else:
            additions = Additions(Table(source, job.needs(), job.hints), job, progress)
        if output is None:
            _print((legible(str(p)) for p in text.passages(additions, ",")), additions.tally)
        elif suffix in (".nc", ".zarr"):
            from steamtables.annotating import new_dataset

            new_dataset.save(additions, output)
        elif suffix in _PARQUET:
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
