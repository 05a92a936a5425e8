"""From a file of states to its annotated copy, in the format that the output's name asks for."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

from steamtables.errors import InputError
from steamtables.output.annotated import text
from steamtables.output.annotated.job import Additions, Job, Tally
from steamtables.output.replacing import replacing
from steamtables.reading.table import Table, is_netcdf
from steamtables.reading.text import TextGrid, legible

_NETCDF = (".nc", ".nc4", ".cdf", ".netcdf")
_WORKBOOK = (".xlsx", ".xlsm")
_TEXT = (".csv", ".tsv", ".txt", ".dat")


def annotate(
    source: Path, job: Job, output: Path | None, progress: Callable[[int, int], None]
) -> Tally:
    """With no `output`, a table goes to standard output as text. Progress is in per cent."""
    from_netcdf = is_netcdf(source)
    if output is not None and output.exists() and output.samefile(source):
        raise InputError(f"{output} is the input, which is never overwritten. Choose another name.")
    suffix = output.suffix.lower() if output else ".csv"
    own = source.suffix.lower()
    if from_netcdf:
        if output is None or suffix not in (*_NETCDF, own):
            raise InputError(
                f"{source}: netCDF is returned as netCDF. Add --output {source.stem}-states.nc."
            )
        from steamtables.output.annotated import netcdf

        with replacing(output) as partial:
            return netcdf.save(source, job, partial, progress)

    additions = Additions(Table(source, job.needs(), job.hints), job, progress)
    grid = additions.table.grid
    if suffix not in (*_TEXT, ".xlsx", own) or suffix in _NETCDF:
        raise InputError(f"{output}: a table is returned as .csv, .tsv, .txt or .xlsx. Use one.")
    if output is None:
        sys.stdout.writelines(map(legible, text.lines(additions, ",")))
    elif suffix in _WORKBOOK:
        from steamtables.output.annotated import workbook

        if not isinstance(grid, TextGrid) and own in _WORKBOOK and suffix != own:
            raise InputError(f"{output}: a workbook keeps its kind. End the name in {own}.")
        with replacing(output) as partial:
            workbook.save(additions, partial)
    else:
        encoding = grid.encoding if isinstance(grid, TextGrid) else "utf-8"
        with (
            replacing(output) as partial,
            partial.open("w", encoding=encoding, errors="surrogateescape", newline="") as file,
        ):
            file.writelines(text.lines(additions, "," if suffix == ".csv" else "\t"))
    return additions.tally
