"""`steamtables plot`."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from steamtables.cli import file_options as shared
from steamtables.cli.repeated_options import StrictCommand, once_each
from steamtables.cli.state import FluidOption, ModelOption, UnitsOption, read_units
from steamtables.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from steamtables.arguments import DiagramKind, FluidName, ModelName

plot = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="Draw a chart as PNG, SVG or PDF."
)

_Source = Annotated[
    str, typer.Argument(help="A recipe's file or name, a netCDF file or a Zarr store.")
]
_Select = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=VALUE,...|LOW:HIGH",
        help="Part of a dimension, as in pressure=1,10 or temperature=:500K. Repeat as needed.",
    ),
]
_Limits = Annotated[str | None, typer.Option(metavar="LOW:HIGH", help="In the chart's units.")]
_Scale = Annotated[str | None, typer.Option(help="linear or log, or for a map even.")]
_Label = Annotated[str | None, typer.Option(metavar="TEXT", help="In place of the usual label.")]


def _common(
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help=".png, .svg or .pdf. Default: a PNG here."
        ),
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help='"" for none.')] = None,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help="The small print.")] = None,
    x_label: _Label = None,
    y_label: _Label = None,
    x_limits: _Limits = None,
    y_limits: _Limits = None,
    x_scale: _Scale = None,
    y_scale: _Scale = None,
    size: Annotated[str | None, typer.Option(metavar="WxH", help="In inches, as 7x5.")] = None,
    dpi: Annotated[int, typer.Option(help="Pixels per inch.")] = 200,
) -> None:
    """Its parameters are the options that every chart has."""


def _command(name: str, summary: str | None = None, **fixed: Any) -> Callable[[Any], Any]:
    """Make a command of a function that draws: add the common options, and save the figure."""

    def register(draw: Callable[..., "Figure"]) -> Callable[..., "Figure"]:
        def run(output: list[Path] | None, dpi: int, **options: Any) -> None:
            from steamtables.charts.options import format_named
            from steamtables.charts.saving import save_chart
            from steamtables.output.replacing import check_file, check_folder

            stem = Path(options["source"]).stem + "-" if "source" in options else ""
            paths = [path.expanduser() for path in output or [Path(f"{stem}{name}.png")]]
            for path in paths:
                format_named(path.suffix or path.name)
                check_folder(path.parent)
                check_file(path)
            for key, separator in (("x_limits", ":"), ("y_limits", ":"), ("size", "x")):
                options[key] = _numbers(key, options[key], separator)
            figure = draw(**fixed, **options)
            for path in paths:
                print(save_chart(figure, path, dpi=dpi))

        own, common = (inspect.signature(f).parameters.values() for f in (draw, _common))
        parameters = [p for p in (*own, *common) if p.name not in (*fixed, "look")]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        plot.command(name, cls=StrictCommand, help=summary or draw.__doc__)(run)
        return draw

    return register


def _numbers(key: str, text: str | None, separator: str) -> list[float] | None:
    try:
        return None if text is None else [float(word) for word in text.split(separator)]
    except ValueError:
        raise InputError(
            f"--{key.replace('_', '-')} takes numbers, as in 4{separator}6, not {text!r}."
        ) from None


def _selection(options: list[str] | None, flag: str) -> dict[str, Any] | None:
    chosen: dict[str, Any] = {}
    for name, text in shared.by_quantity(options, flag).items():
        if text.count(":") == 1:
            chosen[name] = slice(*(end.strip() or None for end in text.split(":")))
        else:
            chosen[name] = shared.listed([text]) if "," in text else text
    return chosen or None


@_command("lines")
def _lines(
    source: _Source,
    variables: Annotated[list[str] | None, typer.Argument(metavar="[VARIABLE ...]")] = None,
    x: Annotated[str | None, typer.Option(help="A dimension or variable.")] = None,
    along: Annotated[str | None, typer.Option(help="The dimension that a line follows.")] = None,
    select: _Select = None,
    relative_to: Annotated[
        str | None, typer.Option(metavar="NAME=VALUE", help="Deviations from one line, in %.")
    ] = None,
    negate: Annotated[bool, typer.Option("--negate", help="With the opposite sign.")] = False,
    mark: Annotated[
        list[str] | None, typer.Option(metavar="TEXT=X", help="Marks a value of x.")
    ] = None,
    **look: Any,
) -> "Figure":
    """Variables of a table as lines."""
    from steamtables.recipe.plotting import plot_lines

    marks = once_each((option.rpartition("=")[::2] for option in mark or ()), "--mark ")
    return plot_lines(
        source,
        shared.listed(variables) or None,
        x=x,
        along=along,
        select=_selection(select, "--select"),
        relative_to=_selection([relative_to] if relative_to else None, "--relative-to"),
        negate=negate,
        marks={text: (_numbers("mark", place, "=") or [])[0] for text, place in marks.items()},
        **look,
    )


@_command("map")
def _map(
    source: _Source,
    variable: Annotated[str | None, typer.Argument(metavar="[VARIABLE]")] = None,
    x: Annotated[str | None, typer.Option(help="The dimension across.")] = None,
    y: Annotated[str | None, typer.Option(help="The dimension up.")] = None,
    select: _Select = None,
    levels: Annotated[
        str | None, typer.Option(metavar="A,B,...", help="Limits between classes of colour.")
    ] = None,
    **look: Any,
) -> "Figure":
    """A variable of a table in colour over two dimensions."""
    from steamtables.recipe.plotting import plot_map

    chosen, limits = _selection(select, "--select"), _numbers("levels", levels, ",")
    return plot_map(source, variable, x=x, y=y, select=chosen, levels=limits, **look)


@_command("phases", "The phase diagram of water: ice, liquid and vapour.", kind="phases")
@_command("regions", "The regions of IAPWS-IF97.", kind="regions")
@_command("ph", "The log p-h diagram of water.", kind="ph")
@_command("mollier", "The Mollier h-s diagram of steam.", kind="mollier")
@_command("ts", "The T-s diagram of water.", kind="ts")
def _diagram(
    kind: str,
    states: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of states to draw on top.")
    ] = None,
    join: Annotated[bool, typer.Option("--join", help="From each state to the next.")] = False,
    isolines: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=A,B,...|auto|none",
            help="In the chart's units, as in pressure=0.1,1,10 or specific_volume=auto.",
        ),
    ] = None,
    units: UnitsOption = None,
    model: ModelOption = None,
    fluid: FluidOption = None,
    column: shared.ColumnOption = None,
    column_unit: shared.ColumnUnitOption = None,
    decimal: shared.DecimalOption = None,
    encoding: shared.EncodingOption = None,
    sheet: shared.SheetOption = None,
    **look: Any,
) -> "Figure":
    from steamtables.charts.diagrams import plot_diagram

    families: dict[str, Any] = {
        name: text == "auto" if text in ("auto", "none") else _numbers("isolines", text, ",")
        for name, text in shared.by_quantity(isolines, "--isolines").items()
    }
    look |= shared.hint_keywords(column, column_unit, decimal, encoding, sheet)
    choice = read_units(units, "engineering")
    return plot_diagram(
        cast("DiagramKind", kind),
        states,
        join=join,
        isolines=families,
        units=choice,
        model=cast("ModelName", model),
        fluid=cast("FluidName", fluid),
        **look,
    )


@_command("fit")
def _fit(
    source: Annotated[
        str,
        typer.Argument(
            help="Measurements, the netCDF file of `steamtables fit`, or a fit's recipe."
        ),
    ],
    gas: Annotated[str | None, typer.Option(help="Chooses its rows of the measurements.")] = None,
    **look: Any,
) -> "Figure":
    """A fit with its residuals. Measurements get the default fit of `steamtables fit`."""
    from steamtables.cli.fit import function_for
    from steamtables.recipe.finding import STORED_SUFFIXES
    from steamtables.recipe.plotting import plot_fit

    file = Path(source).expanduser()
    if not file.is_file() or file.suffix in (".toml", *STORED_SUFFIXES):
        if gas:
            raise InputError(f"{source} is fitted already, so --gas does not apply. Leave it out.")
        return plot_fit(source, **look)
    fit, _ = function_for(file, shared.hint_keywords(None, None, None, None, None), False)
    return plot_fit(fit(file, gas=gas, units="molar"), **look)
