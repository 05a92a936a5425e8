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

    from steamtables.recipe import files

    yield "recipe", "title"
    for name, path in files.shipped().items():
        data = tomllib.loads(files.read_text(path))
        yield name, data["title"] + (" (built only when named)" if data.get("cluster") else "")


def _properties() -> Rows:
    from steamtables.datasets.quantities import QUANTITIES

    yield "property", "symbol", "SI unit", "group", "meaning"
    for q in QUANTITIES.values():
        unit = f"{q.unit} {q.implied_unit}".removeprefix("1 ").strip()
        yield q.name, q.symbol.replace("_", ""), unit, q.group, q.long_name


def _methods() -> Rows:
    from steamtables.water.models import MODELS

    yield "name", "used as", "source"
    for model in MODELS.values():
        yield model.name, "model", f"{model.title}: {model.source}"


_LISTS = {"recipes": _recipes, "properties": _properties, "methods": _methods}


def list_things(
    what: Annotated[str, typer.Argument(metavar=f"[{'|'.join(_LISTS)}]")] = "recipes",
) -> None:
    """Show the shipped recipes, or the names that a recipe can use."""
    if what not in _LISTS:
        raise unknown("list", what, _LISTS)
    print_rows(_LISTS[what]())
