"""`steamtables build`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from steamtables.cli.console import progress
from steamtables.output.formats import FORMATS


def build(
    recipes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[RECIPE ...]",
            help="TOML files, names of shipped recipes, or tables built from a recipe. "
            "Default: the shipped recipes, except those meant for a cluster.",
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the files go.")] = Path("outputs"),
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="nc,md,...",
            help=f"Any of {', '.join(FORMATS)}. Default: the recipe's, or else nc and, for a "
            "small table, csv, md and txt.",
        ),
    ] = None,
) -> None:
    """Build recipes into DIR/<recipe>.<format>, and print the paths written."""
    from steamtables.output.writing import write
    from steamtables.recipe.planning import plan

    names = [name for given in formats or () for name in given.split(",")]
    for task in plan(recipes or [], out, names):
        dataset = task.prepared()
        for path in task.paths:
            with progress(path.name) as advance:
                write(dataset, path, progress=advance)
            print(path, flush=True)
