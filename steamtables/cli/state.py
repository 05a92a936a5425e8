"""`steamtables state`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from steamtables.cli.console import print_rows
from steamtables.cli.file_options import by_quantity, quantity_named
from steamtables.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

ModelOption = Annotated[str, typer.Option(help="See `steamtables list methods`.")]
PhaseOption = Annotated[
    str | None, typer.Option(help="liquid or vapour: the side on and beyond the saturation line.")
]
DielectricOption = Annotated[str, typer.Option(help="archer-wang or iapws.")]
UnitsOption = Annotated[
    list[str] | None,
    typer.Option(
        "--units",
        metavar="SYSTEM|NAME=UNIT",
        help="si, engineering, us or molar, or one unit such as enthalpy=kJ/kg. Repeat as needed.",
    ),
]


def read_units(options: list[str] | None, default: str) -> dict[str, str]:
    pairs = (option.rpartition("=") for option in options or ())
    return {"system": default} | {name or "system": unit for name, _, unit in pairs}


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
    model: ModelOption = "if97",
    phase: PhaseOption = None,
    dielectric: DielectricOption = "archer-wang",
    uncertainty: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help="One standard deviation of an input, as in T=0.5K or p=0.25%.",
        ),
    ] = None,
    units: UnitsOption = None,
) -> None:
    """Print every property of one state of water."""
    import warnings

    from steamtables.datasets.water.functions import saturation, states
    from steamtables.errors import RangeWarning
    from steamtables.quantities.units import split_measure

    given = read_inputs(inputs)
    function: Any = saturation if set(given) in ({"temperature"}, {"pressure"}) else states
    typed = {name: unit for name, text in given.items() if (unit := split_measure(text)[1])}
    with warnings.catch_warnings():
        warnings.simplefilter("error", RangeWarning)
        try:
            result = function(
                **given,
                properties="all",
                model=model,
                phase=phase,
                dielectric=dielectric,
                uncertainties=by_quantity(uncertainty, "--uncertainty") or None,
                units=typed | read_units(units, "engineering"),
            )
        except RangeWarning as warning:
            raise InputError(
                str(warning)
                .replace("every state", "the state")
                .replace(", so all values are NaN", "")
            ) from None
    _print_state(result, list(given))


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
            raise InputError(f"{name} is given twice. A state needs two different inputs.")
        given[name] = value
    return given


def _print_state(result: xr.Dataset, inputs: list[str]) -> None:
    from dataclasses import replace

    import numpy as np

    from steamtables.datasets.water.propagation import SUFFIX
    from steamtables.output.printed.columns import column_of, is_mask
    from steamtables.output.printed.rounding import format_column, is_number

    sides = [str(side) for side in result["phase"].values] if "phase" in result.dims else [""]
    names = [str(n) for n in result.data_vars if not (is_mask(n) or str(n).endswith(SUFFIX))]
    uncertain = "input_uncertainties" in result.attrs
    rows = [("", "", *(word for side in sides for word in [side, ""][: 1 + uncertain]), "")] * (
        len(sides) > 1
    )
    width = len(sides) * (1 + uncertain)
    for name in [*inputs, *names, "region"]:
        column = column_of(result, name, label=name in inputs)
        style = replace(column.style, digits=9, arbitrary_zero=False)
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
    if code:
        print("flags:", ", ".join(meaning for bit, meaning in meanings if code & bit))
