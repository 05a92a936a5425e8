"""`steamtables list`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

import typer

from steamtables.cli.console import print_rows
from steamtables.errors import unknown

Rows = Iterator[tuple[str, ...]]


def _recipes() -> Rows:
    import tomllib

    from steamtables.recipe import finding

    yield "recipe", "title"
    for name, path in finding.shipped().items():
        data = tomllib.loads(finding.read_text(path))
        yield name, data["title"] + (" (built only when named)" if data.get("cluster") else "")


def _properties() -> Rows:
    from steamtables.quantities import QUANTITIES

    yield "property", "symbol", "SI unit", "group", "meaning"
    for q in QUANTITIES.values():
        unit = f"{q.unit} {q.implied_unit}".removeprefix("1 ").strip()
        yield q.name, q.symbol.replace("_", ""), unit, q.group, q.long_name


def _methods() -> Rows:
    from steamtables.datasets.virial.catalogue import METHODS
    from steamtables.water.models import MODELS

    yield "name", "used as", "source"
    for model in MODELS.values():
        yield model.name, f"model of {model.fluid.title}", f"{model.title}: {model.source}"
    for name, method in METHODS.items():
        gases = list(method.gases or ["any gas"])
        served = ", ".join(gases) if len(gases) < 5 else f"{len(gases)} gases"
        yield name, f"method for {served}", method.summary


def _gases() -> Rows:
    from steamtables.datasets.virial.catalogue import default_method, methods_for
    from steamtables.gas.gases import COMMON_NAMES, GASES

    yield "gas", "name", "M, g/mol", "Tc, K", "pc, MPa", "default method", "other methods"
    for formula, gas in GASES.items():
        default = default_method(gas)
        constants = (
            1e3 * (gas.molar_mass or 0),
            gas.critical_temperature,
            gas.critical_pressure / 1e6,
        )
        others = " ".join(name for name in methods_for(gas) if name != default)
        yield formula, COMMON_NAMES[formula], *(f"{c:.7g}" for c in constants), default, others


_LISTS = {"recipes": _recipes, "properties": _properties, "methods": _methods, "gases": _gases}


def list_things(
    what: Annotated[str, typer.Argument(metavar=f"[{'|'.join(_LISTS)}]")] = "recipes",
) -> None:
    """Show the shipped recipes, or the names that a recipe can use."""
    if what not in _LISTS:
        raise unknown("list", what, _LISTS)
    print_rows(_LISTS[what]())
