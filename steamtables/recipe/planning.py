"""Checking a whole build before any of it is done, so that bad input touches nothing."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path

import xarray as xr

from steamtables.errors import InputError
from steamtables.output.booklet import datasets_of
from steamtables.output.disk_space import check_space
from steamtables.output.formats import FORMATS, format_named
from steamtables.output.printed.layout import cell_count
from steamtables.output.remote import Remote
from steamtables.output.replacing import check_file, check_folder
from steamtables.output.writing import check_size
from steamtables.recipe import finding
from steamtables.recipe.booklet import BookletRecipe
from steamtables.recipe.charts import Chart
from steamtables.recipe.loading import BookletFile, RecipeFile, load, tables_of
from steamtables.recipe.schema import at
from steamtables.recipe.set_up import AnnotateRecipe, check_suffix

SMALL_TABLE = 100_000
"""Up to so many cells, text tables are written without being asked for."""


@dataclass(frozen=True)
class Task:
    source: RecipeFile | BookletFile
    dataset: xr.Dataset | xr.DataTree
    paths: list[Path]
    charts: dict[Path, Chart]

    @property
    def set_up(self) -> AnnotateRecipe | None:
        """A recipe that adds to a user's table writes its files itself, and has no `dataset`."""
        return self.source.recipe if isinstance(self.source.recipe, AnnotateRecipe) else None

    def dataset_for(self, path: Path) -> xr.Dataset | xr.DataTree:
        return self.dataset if format_named(path.suffix).kind == "arrays" else self._computed

    @cached_property
    def _computed(self) -> xr.Dataset | xr.DataTree:
        """Tables have to be in this process's memory anyway, so they need no cluster."""
        return self.dataset.compute(scheduler="threads")


def plan(
    recipes: Sequence[str],
    folder: Path,
    formats: Sequence[str],
    booklet: str | None,
    tell: Callable[[str], None],
) -> list[Task]:
    """What to write where. With `booklet`, the recipes become the parts of one of that name.

    A recipe's charts come with its own formats, and are left out when others are asked for.
    """
    if recipes:
        sources = [load(recipe) for recipe in recipes]
    else:
        sources = [s for s in map(load, finding.shipped().values()) if not s.recipe.cluster]
    if booklet is not None:
        if not recipes:
            raise InputError("--booklet binds the recipes that are named. Name at least one.")
        sources = [_bound(sources, booklet)]

    tasks: dict[str, Task] = {}
    for source in {source.path.resolve(): source for source in sources}.values():
        stem = source.path.stem
        if other := tasks.get(stem):
            raise InputError(
                f"{source.path}: its files would replace those of {other.source.path}. Rename one."
            )
        if isinstance(source.recipe, AnnotateRecipe):
            with at(str(source.path)):
                suffixes = [*map(check_suffix, formats)] or source.recipe.suffixes()
                nothing = xr.Dataset(attrs={"data_file": str(source.recipe.source())})
            paths = [folder / f"{stem}.{suffix}" for suffix in dict.fromkeys(suffixes)]
            tasks[stem] = Task(source, nothing, paths, {})
            continue
        asked, dataset = [format_named(name) for name in formats], source.dataset()
        chosen = asked or [format_named(name) for name in source.recipe.formats or _usual(dataset)]
        paths = []
        with at(str(source.path)):
            for entry in dict.fromkeys(chosen):
                try:
                    check_size(dataset, entry)
                    if entry.kind == "simulator":
                        next(import_module(f"steamtables.output.{entry.module}").lines(dataset))
                    paths.append(folder / f"{stem}.{entry.suffix}")
                except InputError as error:
                    # A shipped recipe that nobody named should not stop the others.
                    if recipes:
                        raise
                    tell(f"left out {stem}.{entry.suffix}: {error}")
        charts = source.recipe.charts if isinstance(source, RecipeFile) and not asked else []
        tasks[stem] = Task(source, dataset, paths, {c.path(folder, stem): c for c in charts})
    for path, count in Counter(p for t in tasks.values() for p in (*t.paths, *t.charts)).items():
        if count > 1:
            raise InputError(f"a chart and another output would both be {path}. Change its `name`.")
    return [task for task in tasks.values() if task.paths]


def _usual(dataset: xr.Dataset | xr.DataTree) -> list[str]:
    if isinstance(dataset, xr.DataTree):
        return ["pdf"]
    return ["nc", "csv", "md", "txt"] if cell_count(dataset) <= SMALL_TABLE else ["nc"]


def _bound(sources: Sequence[RecipeFile | BookletFile], name: str) -> BookletFile:
    if not re.fullmatch(r"[^/\\]*[^/\\.\s]", name) or Path(name).suffix[1:].lower() in FORMATS:
        raise InputError(
            f"--booklet takes a name such as handout, not {name!r}. "
            "Give the folder with --out and the format with --format."
        )
    recipe = BookletRecipe(title=name, parts=[str(source.path) for source in sources])
    parts = [part for source in sources for part in tables_of(source)]
    return BookletFile(Path(f"{name}.toml"), "", recipe, parts)


def check_destination(tasks: Sequence[Task], folder: Path | Remote, resume: bool) -> None:
    outputs = [
        (part, path) for task in tasks for path in task.paths for part in datasets_of(task.dataset)
    ]
    if resume and all(path.suffix != ".zarr" for _, path in outputs):
        raise InputError("only Zarr can be resumed. Add --format zarr, or leave out --resume.")
    if isinstance(folder, Path):
        check_folder(folder)
    for dataset, path in outputs:
        if path.suffix == ".zarr" and dataset.variables:
            from steamtables.output.stored import zarr

            zarr.check(dataset, folder / path.name, resume)
    if isinstance(folder, Remote):
        return
    measurements = {
        Path(d.attrs["data_file"]).resolve() for d, _ in outputs if "data_file" in d.attrs
    }
    for _, path in outputs:
        if path.resolve() in measurements:
            raise InputError(
                f"{path} holds a recipe's measurements. Choose another folder with --out."
            )
    for _, path in outputs:
        if path.suffix != ".zarr":
            check_file(path)
    for path in (path for task in tasks for path in task.charts):
        check_file(path)
    if foreseen := [(dataset, path) for dataset, path in outputs if dataset.variables]:
        check_space(foreseen, resume)
