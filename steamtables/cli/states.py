"""`steamtables states`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from steamtables.cli import file_options as shared
from steamtables.cli.console import progress, tell
from steamtables.cli.state import (
    DIELECTRICS,
    DeadStateOption,
    FluidOption,
    ModelOption,
    PhaseOption,
    UnitsOption,
    WavelengthOption,
    read_dead_state,
    read_inputs,
    read_units,
)
from steamtables.errors import InputError, unknown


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
            "steam. A bare number is SI. For one measuring point: drum.x=1, or an option of its "
            "own such as main.saturated=vapour.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Default: standard output, as text."),
    ] = None,
    recipe: Annotated[
        Path | None,
        typer.Option(metavar="FILE.toml", help='A saved set-up, of kind = "annotate".'),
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
    saturated: Annotated[
        str | None,
        typer.Option(
            metavar="vapour|liquid",
            help="Dry saturated steam where T is at or below the saturation temperature; or "
            "boiling water where it is at or above it.",
        ),
    ] = None,
    dielectric: Annotated[
        str | None, typer.Option(help=f"{DIELECTRICS} Default: the first.")
    ] = None,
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
        str | None,
        typer.Option(metavar="WORD", help="Begins the names of the new columns, as inlet_."),
    ] = None,
    region: Annotated[
        bool | None, typer.Option(help="Add the column of IF97 regions. On by default.")
    ] = None,
    flags: Annotated[
        bool | None, typer.Option(help="Add the column of flags. On by default.")
    ] = None,
    compare: Annotated[
        bool | None,
        typer.Option(help="Use and check the file's own phases and properties. On by default."),
    ] = None,
    all_rows: Annotated[
        bool | None,
        typer.Option("--all-rows", help="Rows labelled Total, Peak and so on are states too."),
    ] = None,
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
    """Add the properties of water to a file of states, keeping all that it holds.

    A name before a dot makes a measuring point: --column main.p=PT-1 --column main.T=TT-1
    --column drum.p=PT-2 drum.x=1
    """
    from steamtables.recipe.annotating import annotate

    try:
        keywords = shared.hint_keywords(column, column_unit, decimal, encoding, sheet)
    except InputError as error:
        raise InputError(
            f"{error} Each measuring point has a name before its quantities, as in --column "
            "inlet.T=TT-1 --column outlet.T=TT-2."
        ) from None
    keywords |= _settings(constants or [])
    with progress(file.name, "per cent") as advance:
        annotate(
            file,
            output=output or "-",
            recipe=recipe,
            properties=_names(shared.listed(properties)),
            units=read_units(units, "si") if units else None,
            inputs=shared.listed(inputs) or None,
            fluid=cast("Any", fluid),
            model=cast("Any", model),
            phase=cast("Any", phase),
            saturated=cast("Any", saturated),
            uncertainties=shared.by_quantity(uncertainty, "--uncertainty"),
            dielectric=cast("Any", dielectric),
            dead_state=cast("Any", read_dead_state(dead_state)),
            wavelength=wavelength,
            ambient=ambient,
            ambient_column=ambient_column,
            prefix=prefix,
            region=region,
            flags=flags,
            compare=compare,
            all_rows=all_rows,
            missing=missing,
            summary=tell,
            progress=advance,
            **keywords,
        )


def _names(words: list[str]) -> str | list[str] | None:
    return "all" if words == ["all"] else words or None


def _settings(words: list[str]) -> dict[str, Any]:
    """The constants, and the options of single points such as main.phase=vapour."""
    from steamtables.quantities import INPUTS

    settings: dict[str, Any] = dict(read_inputs(words))
    for key, value in settings.items():
        if "." not in key and key not in INPUTS:
            raise unknown("input", key, INPUTS)
        if key.endswith((".properties", ".inputs")):
            settings[key] = _names(shared.listed([value]))
    return settings
