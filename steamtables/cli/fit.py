"""`steamtables fit`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from steamtables.cli import file_options as shared
from steamtables.cli.state import UnitsOption, read_units
from steamtables.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Callable

    import xarray as xr


def fit(
    file: Annotated[
        Path,
        typer.Argument(help="A table of T, p and density or Z; of T, p and w; or of T and B."),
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
            help="For B(T): lennard-jones (the default), square-well, kihara, stockmayer."
        ),
    ] = None,
    fixed: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=NUMBER", help="Holds a parameter of the potential, in SI."),
    ] = None,
    units: UnitsOption = None,
    column: shared.ColumnOption = None,
    column_unit: shared.ColumnUnitOption = None,
    decimal: shared.DecimalOption = None,
    encoding: shared.EncodingOption = None,
    sheet: shared.SheetOption = None,
) -> None:
    """Fit virial coefficients to measured isotherms, or a pair potential to measured B(T)."""
    from inspect import signature

    from steamtables.measured.results import points_of
    from steamtables.output import text
    from steamtables.output.formats import format_named
    from steamtables.output.layout import lay_out
    from steamtables.output.writing import write

    file, paths = file.expanduser(), [path.expanduser() for path in output or ()]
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
        "fixed": _numbers(shared.by_quantity(fixed, "--fixed")) or None,
    }
    given = {name: value for name, value in options.items() if value is not None}
    function, content = function_for(file, hints, potential is not None)
    for name in given.keys() - signature(function).parameters.keys():
        raise InputError(
            f"{file}: it holds {content}, to which --{name.replace('_', '-')} does not apply. "
            "Leave the option out."
        )
    result = function(file, **given, units=read_units(units, "molar"), **hints)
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
    file: Path, hints: dict[str, Any], potential: bool
) -> tuple[Callable[..., xr.Dataset], str]:
    """The fit that the file's columns call for, and what to call them."""
    from steamtables.measured import curves, isotherms, sound
    from steamtables.reading.request import Hints, Needs
    from steamtables.reading.table import Table

    sets = [*isotherms.NEEDS.sets, *sound.NEEDS.sets, ("temperature", "second_virial")]
    needs = Needs(sets[-1:] if potential else sets)
    known: dict[str, Any] = {
        key: {name: v for name, v in hints[key].items() if not name.endswith("_uncertainty")}
        for key in ("columns", "column_units")
    }
    columns = Table(file, needs, Hints(**hints | known)).columns
    if "second_virial" in columns:
        return curves.fit_potential, "values of B"
    if "speed_of_sound" in columns:
        return sound.fit_sound_speeds, "speeds of sound"
    return isotherms.fit_isotherms, "isotherms"
