"""`steamtables fit`."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from steamtables.cli import file_options as shared
from steamtables.cli.state import UnitsOption, read_units
from steamtables.errors import InputError, unknown

if TYPE_CHECKING:
    from collections.abc import Callable

    import xarray as xr

    from steamtables.arguments import PotentialQuantity


def fit(
    file: Annotated[
        Path,
        typer.Argument(
            help="A table or ThermoML record of T, p and density or Z; of T, p and w; "
            "or of T and B or β_a."
        ),
    ],
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="FILE", help="Also write it: .nc, .csv, .md, ..."),
    ] = None,
    residuals: Annotated[bool, typer.Option("--residuals", help="Also print the points.")] = False,
    form: Annotated[str | None, typer.Option(help="leiden (the default) or berlin.")] = None,
    order: Annotated[
        int | None, typer.Option(help="The highest power: 2 stops at C. Default: chosen.")
    ] = None,
    highest_density: Annotated[
        str | None, typer.Option(metavar="DENSITY", help="Leave out points above, as 5mol/L.")
    ] = None,
    highest_pressure: Annotated[
        str | None, typer.Option(metavar="PRESSURE", help="Leave out points above, as 10MPa.")
    ] = None,
    uncertainty: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="One standard deviation, as in pressure=0.02%."),
    ] = None,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="Keeps rows apart, in place of 'run'; or 'none'."),
    ] = None,
    tolerance: Annotated[
        str | None, typer.Option(metavar="K", help="The step that starts an isotherm: 0.25 K.")
    ] = None,
    gas: Annotated[
        str | None, typer.Option(help="Chooses its rows, and gives its molar mass.")
    ] = None,
    molar_mass: Annotated[float | None, typer.Option(help="In kg/mol.")] = None,
    potential: Annotated[
        str | None,
        typer.Option(
            help="For B, β_a or w: lennard-jones (the default), square-well, kihara, stockmayer."
        ),
    ] = None,
    fixed: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=NUMBER", help="Holds a parameter of the potential, in SI."),
    ] = None,
    quantity: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="What to fit, where the file has a choice: density, speed_of_sound, "
            "second_virial or second_acoustic_virial.",
        ),
    ] = None,
    heat_capacity_ratio: Annotated[
        float | None, typer.Option(help="cp/cv of the ideal gas, for a potential from β_a.")
    ] = None,
    units: UnitsOption = None,
    column: shared.ColumnOption = None,
    column_unit: shared.ColumnUnitOption = None,
    decimal: shared.DecimalOption = None,
    encoding: shared.EncodingOption = None,
    sheet: shared.SheetOption = None,
) -> None:
    """Fit virial coefficients to measured isotherms, or a pair potential to B or to sound."""
    from inspect import signature

    from steamtables.measured.results import points_of
    from steamtables.output.formats import format_named
    from steamtables.output.printed import text
    from steamtables.output.printed.layout import lay_out
    from steamtables.output.writing import write
    from steamtables.reading.byte_streams import check_redirection

    file, paths = file.expanduser(), [path.expanduser() for path in output or ()]
    check_redirection(file, None)
    for path in paths:
        format_named(path.suffix)
        if path.exists() and file.exists() and path.samefile(file):
            raise InputError(f"{path} is the input, which is never overwritten. Use another name.")
    hints = shared.hint_keywords(column, column_unit, decimal, encoding, sheet)
    options = {
        "form": form,
        "order": order,
        "highest_density": highest_density,
        "highest_pressure": highest_pressure,
        "uncertainties": shared.by_quantity(uncertainty, "--uncertainty") or None,
        "by": [] if by == ["none"] else by or None,
        "tolerance": tolerance,
        "gas": gas,
        "molar_mass": molar_mass,
        "potential": potential,
        "heat_capacity_ratio": heat_capacity_ratio,
        "fixed": _numbers(shared.by_quantity(fixed, "--fixed")) or None,
    }
    given = {name: value for name, value in options.items() if value is not None}
    function, content = function_for(file, hints, potential is not None, quantity)
    for name in given.keys() - signature(function).parameters.keys():
        raise InputError(
            f"{file}: it holds {content}, to which --{name.replace('_', '-')} does not apply. "
            "Leave the option out."
        )
    result = function(file, **given, units=read_units(units, "molar"), **hints)
    # What a potential from sound is for, its B, stands among the points.
    residuals = residuals or "point_heat_capacity_ratio" in result.coords
    for table in [result, *([points_of(result)] if residuals else [])]:
        print(text.render(lay_out(table)))
    for path in paths:
        print(write(result, path))


def _numbers(pairs: dict[str, str]) -> dict[str, float]:
    try:
        return {name: float(value) for name, value in pairs.items()}
    except ValueError:
        raise InputError("--fixed takes a bare number in SI units, as in sigma=3.4e-10.") from None


def function_for(
    file: Path, hints: dict[str, Any], potential: bool, quantity: str | None = None
) -> tuple[Callable[..., xr.Dataset], str]:
    """The fit that the file's columns call for, and what to call them."""
    from steamtables.measured import isotherms, sound
    from steamtables.measured.potential import BETA, SETS, B, fit_potential
    from steamtables.reading.measurements import columns_in

    states = [] if potential else [*isotherms.NEEDS.sets, *sound.NEEDS.sets]
    sets = [*states, *SETS.values()]
    if quantity is not None:
        choices = [*["density", "compressibility_factor"] * (not potential), *SETS]
        if (quantity := shared.quantity_named(quantity)) not in choices:
            raise unknown("quantity", quantity, choices)
        sets = [SETS[quantity]] if quantity in SETS else list(isotherms.NEEDS.sets)
    columns = columns_in(file, sets, hints)
    for name, content in ((B, "values of B"), (BETA, "values of β_a")):
        if name in columns:
            return partial(fit_potential, quantity=cast("PotentialQuantity", name)), content
    if "speed_of_sound" not in columns:
        return isotherms.fit_isotherms, "isotherms"
    if potential:
        return partial(fit_potential, quantity="speed_of_sound"), "speeds of sound for a potential"
    return sound.fit_sound_speeds, "speeds of sound"
