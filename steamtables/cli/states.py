"""`steamtables states`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from steamtables.cli import file_options as shared
from steamtables.cli.console import progress, tell
from steamtables.cli.state import (
    DeadStateOption,
    DielectricOption,
    FluidOption,
    ModelOption,
    PhaseOption,
    UnitsOption,
    WavelengthOption,
    read_dead_state,
    read_inputs,
    read_units,
)


def states(
    file: Annotated[
        Path,
        typer.Argument(
            help="CSV or other text, also compressed; xlsx, xls, ods; Parquet; netCDF, Zarr; "
            "or - for a pipe."
        ),
    ],
    constants: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[NAME=VALUE]",
            help="An input that is the same in every row, as in p=6bar, or x=1 for dry saturated "
            "steam. A bare number is SI.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output, as text."),
    ] = None,
    properties: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME,...|all", help="See `steamtables list properties`."),
    ] = None,
    inputs: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME,NAME", help="The two that fix the state, if the file has more."),
    ] = None,
    fluid: FluidOption = None,
    model: ModelOption = None,
    phase: PhaseOption = None,
    dielectric: DielectricOption = "archer-wang",
    uncertainty: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE|HEADING",
            help="One standard deviation of an input, as in T=0.5K or p=0.25%, or its column.",
        ),
    ] = None,
    dead_state: DeadStateOption = None,
    wavelength: WavelengthOption = None,
    units: UnitsOption = None,
    ambient: Annotated[
        str | None,
        typer.Option(metavar="PRESSURE", help="The zero of a gauge pressure. Default: 101.325kPa."),
    ] = None,
    ambient_column: Annotated[
        str | None,
        typer.Option(metavar="HEADING", help="A barometer's column, as the zero of each row."),
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="WORD", help="Begins the names of the new columns, as inlet_.")
    ] = "",
    missing: Annotated[
        list[str] | None,
        typer.Option(metavar="WORD", help="Stands for an empty cell, as 'OFF' or -9999 may."),
    ] = None,
    column: shared.ColumnOption = None,
    column_unit: shared.ColumnUnitOption = None,
    decimal: shared.DecimalOption = None,
    encoding: shared.EncodingOption = None,
    sheet: shared.SheetOption = None,
) -> None:
    """Add the properties of water to a file of states, keeping all that it holds."""
    from steamtables.annotating.annotation import Annotation
    from steamtables.annotating.uncertain_inputs import parted
    from steamtables.annotating.writing import annotate
    from steamtables.reading.needs import Hints

    names = shared.listed(properties)
    options = {
        "properties": "all" if names == ["all"] else names or None,
        "fluid": fluid,
        "model": model,
        "phase": phase,
        "units": read_units(units, "si"),
        "dielectric": dielectric,
        "dead_state": read_dead_state(dead_state),
        "wavelength": wavelength,
    }
    keywords = shared.hint_keywords(column, column_unit, decimal, encoding, sheet)
    stated, headings = parted(shared.by_quantity(uncertainty, "--uncertainty"))
    keywords["columns"] |= headings
    pair = tuple(map(shared.quantity_named, shared.listed(inputs)))
    hints = Hints(**keywords, missing=missing or (), ambient_column=ambient_column)
    job = Annotation(options, hints, pair, ambient, read_inputs(constants or []), prefix, stated)
    with progress(file.name, "per cent") as advance:
        tally = annotate(file.expanduser(), job, output and output.expanduser(), advance)
    tell(f"{'standard input' if str(file) == '-' else file}: {tally.summary()}")
