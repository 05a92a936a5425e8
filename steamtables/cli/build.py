"""`steamtables build`."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

import typer

from steamtables.cli.console import print_rows, progress, tell
from steamtables.errors import BuildError, InputError
from steamtables.output.formats import FORMATS, PAPERS

if TYPE_CHECKING:
    from steamtables.arguments import Paper
    from steamtables.output.remote import Remote
    from steamtables.recipe.planning import Task


def build(
    recipes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[RECIPE ...]",
            help="TOML files, names of shipped recipes, or tables built from a recipe. "
            "Default: the shipped recipes, except those meant for a cluster.",
        ),
    ] = None,
    out: Annotated[
        str,
        typer.Option(
            metavar="DIR", help="Where the files go: a folder, or a URL such as s3://bucket."
        ),
    ] = "outputs",
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="nc,md,...",
            help=f"Any of {', '.join(FORMATS)}. Default: the recipe's, or else nc and, for a "
            "small table, csv, md and txt; for a booklet, pdf. Given, it leaves out the charts.",
        ),
    ] = None,
    booklet: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Bind the recipes into one booklet, DIR/NAME.pdf, with this title."
        ),
    ] = None,
    paper: Annotated[
        str | None,
        typer.Option(metavar="|".join(PAPERS), help="For PDF. Default: the booklet's, or a4."),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, help="Start a local cluster of N processes. Default: threads."
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS", help="Join a running cluster, by address or scheduler file."
        ),
    ] = None,
    timeout: Annotated[
        float,
        typer.Option(
            metavar="SECONDS", min=1, help="Give up on a cluster that is silent or has no workers."
        ),
    ] = 30.0,
    resume: Annotated[
        bool,
        typer.Option("--resume", help="Compute only the chunks that a Zarr store still lacks."),
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Print states, chunks and bytes, and write nothing.")
    ] = False,
) -> None:
    """Build recipes into DIR/<recipe>.<format>, and print the paths written."""
    from steamtables.cli.dask_client import connected
    from steamtables.output.booklet import datasets_of
    from steamtables.output.remote import Remote, destination, uploading
    from steamtables.output.writing import paper_named, write
    from steamtables.recipe.planning import check_destination, plan
    from steamtables.recipe.schema import at

    if workers and scheduler:
        raise InputError("give either --workers or --scheduler, not both.")
    paper = paper and paper_named(paper)
    names = [name for given in formats or () for name in given.split(",")]
    folder = destination(out)
    tasks = plan(
        recipes or [], Path() if isinstance(folder, Remote) else folder, names, booklet, tell
    )
    if dry_run:
        _describe(tasks, folder)
        try:
            check_destination(tasks, folder, resume)
        except (InputError, BuildError) as error:
            tell(f"warning: {error}")
        return
    check_destination(tasks, folder, resume)
    with connected(workers, scheduler, timeout):
        for task in tasks:
            for path in task.paths:
                if task.set_up:
                    with (
                        uploading(folder / path.name) as local,
                        at(str(task.source.path)),
                        progress(path.name, "per cent") as advance,
                    ):
                        task.set_up.write(local, advance, tell)
                else:
                    with progress(path.name) as advance:
                        write(
                            task.dataset_for(path),
                            cast("Path", folder / path.name),
                            paper=cast("Paper | None", paper),
                            resume=resume,
                            progress=advance,
                        )
                print(folder / path.name, flush=True)
            for path, chart in task.charts.items():
                with uploading(folder / path.name) as local:
                    chart.save(datasets_of(task.dataset)[0], local)
                print(folder / path.name, flush=True)


def _describe(tasks: list[Task], folder: Path | Remote) -> None:
    from steamtables.output.booklet import datasets_of
    from steamtables.output.disk_space import expected_bytes, human_bytes
    from steamtables.output.stored.chunks import ChunkPlan

    rows = [("output", "states", "chunks", "chunk shape", "bytes", "")]
    for task in tasks:
        if task.set_up:
            rows += [(str(folder / path.name), "", "", "", "", "") for path in task.paths]
            continue
        parts = datasets_of(task.dataset)
        chunks = [ChunkPlan(part).chunks.values() for part in parts]
        states = sum(max(variable.size for variable in part.data_vars.values()) for part in parts)
        counts = f"{states:,}", f"{sum(math.prod(map(len, sizes)) for sizes in chunks):,}"
        shape = " × ".join(str(max(sizes)) for sizes in chunks[0]) if len(parts) == 1 else ""
        for path in task.paths:
            size = sum(expected_bytes(part, path) for part in parts)
            rows.append((str(folder / path.name), *counts, shape, f"{size:,}", human_bytes(size)))
    print_rows(rows, right=range(1, 6))
