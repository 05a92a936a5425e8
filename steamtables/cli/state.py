"""`steamtables state`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Annotated, Any

import typer

from steamtables.cli.console import print_rows
from steamtables.cli.file_options import by_quantity, listed, quantity_named
from steamtables.cli.repeated_options import once_each
from steamtables.errors import InputError, unknown

if TYPE_CHECKING:
    import xarray as xr

Row = tuple[str, str, str, str]
"""A name, a symbol, a value and a unit."""

FluidOption = Annotated[
    str | None, typer.Option(help="water (the default), or heavy-water or D2O.")
]
ModelOption = Annotated[
    str | None, typer.Option(help="Default: if97 for water. See `steamtables list methods`.")
]
PhaseOption = Annotated[
    str | None,
    typer.Option(help="liquid or vapour: the side on and beyond the saturation line. Or ice."),
]
DIELECTRICS = "archer-wang, iapws, johnson-norton or bradley-pitzer."
DielectricOption = Annotated[str, typer.Option(help=DIELECTRICS)]
DeadStateOption = Annotated[
    list[str] | None,
    typer.Option(metavar="T=VALUE,p=VALUE", help="Of the exergy. Default: T=25degC,p=1atm."),
]
WavelengthOption = Annotated[
    str | None, typer.Option(metavar="LENGTH", help="Of the refractive index. Default: 589.26nm.")
]
UnitsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--units",
        metavar="SYSTEM|NAME=UNIT",
        help="si, engineering, us or molar, or one unit such as enthalpy=kJ/kg. Repeat as needed.",
    ),
]


def read_units(options: list[str] | None, default: str) -> dict[str, str]:
    from steamtables.quantities import QUANTITIES, property_name
    from steamtables.quantities.derived import derivative_name

    pairs = []
    for option in options or ():
        word, _, unit = (part.strip() for part in option.rpartition("="))
        name = derivative_name(word) or property_name(word, QUANTITIES)
        pairs.append((name, unit) if word else ("system", unit.lower()))
    return {"system": default} | once_each(pairs, "--units ")


def state(
    inputs: Annotated[
        list[str],
        typer.Argument(
            metavar="NAME=VALUE ...",
            help="Two of T, p, h, s, u, v, rho and x, as in T=300K p=3MPa, or T or p alone for "
            "both saturated phases. "
            "A bare number is SI.",
        ),
    ],
    fluid: FluidOption = None,
    model: ModelOption = None,
    phase: PhaseOption = None,
    line: Annotated[
        str | None,
        typer.Option(help="With T or p alone: saturation (the default), sublimation or melting."),
    ] = None,
    dielectric: DielectricOption = "archer-wang",
    uncertainty: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="One standard deviation of an input, as in T=0.5K or p=0.25%.",
        ),
    ] = None,
    dead_state: DeadStateOption = None,
    wavelength: WavelengthOption = None,
    properties: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME,...", help="Only these. See `steamtables list properties`."),
    ] = None,
    units: UnitsOption = None,
) -> None:
    """Print the phase and every property of one state of water."""
    import warnings

    from steamtables.datasets.water.choices import read_model
    from steamtables.datasets.water.tables import choose_properties
    from steamtables.errors import RangeWarning
    from steamtables.quantities.units import split_measure

    given = read_inputs(inputs)
    function = _function(set(given), line, phase)
    names: Any = listed(properties)
    if names in ([], ["all"]):
        everything = choose_properties("all", list(given), read_model(model, fluid).fluid)
        names = [*everything, "refractive_index"] if wavelength and not line else "all"
    typed = {name: unit for name, text in given.items() if (unit := split_measure(text)[1])}
    chosen = typed | read_units(units, "engineering")
    with warnings.catch_warnings():
        warnings.simplefilter("error", RangeWarning)
        try:
            result = function(
                **given,
                properties=names,
                fluid=fluid,
                model=model,
                phase=phase,
                dielectric=dielectric,
                uncertainties=by_quantity(uncertainty, "--uncertainty") or None,
                dead_state=read_dead_state(dead_state),
                wavelength=wavelength,
                units=chosen,
            )
        except RangeWarning as warning:
            raise InputError(
                str(warning)
                .replace("every state", "the state")
                .replace(", so all values are NaN", "")
            ) from None
    lead = []
    if len(given) == 2 and listed(properties) in ([], ["all"]):
        lead = _phase_and_superheat(
            given | {"fluid": fluid, "model": model, "phase": phase}, chosen
        )
    _print_state(result, list(given), lead)


def _phase_and_superheat(keywords: dict[str, Any], units: dict[str, str]) -> list[Row]:
    """The leading rows. Ice, and a pressure at which nothing boils, have the phase alone."""
    import warnings
    from math import isnan

    from steamtables.quantities import lookup, unit_grammar
    from steamtables.quantities.units import UnitChoice
    from steamtables.single_state import state as one_state
    from steamtables.water.models import FLUIDS

    with warnings.catch_warnings(action="ignore"):  # The table of this state has given them.
        found = one_state(**keywords)
    rows: list[Row] = [("phase", "", found.phase or "", "")]
    if isnan(found.superheat):
        return rows
    choice = UnitChoice(units, FLUIDS[found.fluid].molar_mass)
    for name in ("saturation_temperature", "superheat"):
        value, unit = choice[name].from_si(getattr(found, name)), choice[name].text
        symbol = lookup(name).symbol.replace("_", "")
        if name == "superheat" and value < 0:
            name, symbol, value = "subcooling", "ΔTsub", -value
        rows.append((name, symbol, f"{value:.9g}", unit_grammar.pretty(unit)))
    return rows


def _function(inputs: set[str], line: str | None, phase: str | None) -> Any:
    from steamtables.datasets.water.choices import is_ice
    from steamtables.datasets.water.functions import saturation, states
    from steamtables.datasets.water.ice_lines import melting, sublimation

    lines = {"saturation": saturation, "sublimation": sublimation, "melting": melting}
    if line is not None and line not in lines:
        raise unknown("line", line, lines)
    if inputs not in ({"temperature"}, {"pressure"}):
        if line:
            raise InputError(f"--line {line} takes T or p alone.")
        return states
    if is_ice(phase) and not line:
        raise InputError("ice needs both T and p, or else --line sublimation or --line melting.")
    return lines[line or "saturation"]


def read_inputs(words: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    name = None
    for word in words:
        key, equals, value = word.partition("=")
        if not equals and name is not None and not word[:1].isdigit():
            given[name] += f" {word}"
            continue
        if not equals:
            raise InputError(f"{word!r} should look like T=300K or p=3MPa.")
        name = quantity_named(key)
        if name in given:
            raise InputError(
                f"{name} is given twice, as {given[name]!r} and as {value!r}. Keep one."
            )
        given[name] = value
    return given


def read_dead_state(options: list[str] | None) -> dict[str, str] | None:
    """A comma parts the two, unless it is a decimal one."""
    words = [word for option in options or () for word in re.split(r"[,; ]+(?=\w+=)", option)]
    return read_inputs(words) or None


def _print_state(result: xr.Dataset, inputs: list[str], lead: list[Row]) -> None:
    from dataclasses import replace

    import numpy as np

    from steamtables.datasets.water.fluids import fluid_of
    from steamtables.datasets.water.propagation import SUFFIX
    from steamtables.output.printed.columns import column_of, is_mask
    from steamtables.output.printed.rounding import format_column, is_number
    from steamtables.water.models import DEFAULT_FLUID

    region = ["region"] * ("region" in result)
    sides = [str(side) for side in result["phase"].values] if "phase" in result.dims else [""]
    beside = {f"{name}{SUFFIX}" for name in result.variables}
    names = [str(n) for n in result.data_vars if not (is_mask(n) or n in beside)]
    uncertain = "input_uncertainties" in result.attrs
    rows = [("", "", *(word for side in sides for word in [side, ""][: 1 + uncertain]), "")] * (
        len(sides) > 1
    )
    width = len(sides) * (1 + uncertain)
    rows += [(name, symbol, text, *[""] * (width - 1), unit) for name, symbol, text, unit in lead]
    for name in [*inputs, *names, *region]:
        column = column_of(result, name, label=name in inputs)
        digits = column.style.digits if name.endswith(SUFFIX) else 9
        style = replace(column.style, digits=digits, arbitrary_zero=False)
        texts = [format_column(np.array([v]), style)[0] for v in result[name].values.ravel()]
        if name + SUFFIX in result:
            own = column_of(result, name + SUFFIX).style
            sizes = [
                format_column(np.array([u]), own)[0] for u in result[name + SUFFIX].values.flat
            ]
            cells = zip(texts, sizes, strict=True)
            texts = [cell for v, u in cells for cell in (v, f"± {u}" if is_number(v) else "")]
        elif uncertain:
            texts = [cell for text in texts for cell in (text, "")]
        symbol = "" if name == "region" else column.symbol.replace("_", "")
        rows.append((name, symbol, *texts, *[""] * (width - len(texts)), column.unit))
    code, flags = int(np.bitwise_or.reduce(result["flags"].values, None)), result["flags"].attrs
    meanings = zip(flags["flag_masks"], flags["flag_meanings"].split(), strict=True)
    print_rows(rows, right=range(2, 2 + width, 1 + uncertain))
    if fluid_of(result.attrs) is not DEFAULT_FLUID:
        print("fluid:", result.attrs["fluid"])
    if code:
        print("flags:", ", ".join(meaning for bit, meaning in meanings if code & bit))
