"""Checking a whole build before any of it is done, so that bad input touches nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import xarray as xr

from steamtables.errors import InputError
from steamtables.output.formats import format_named
from steamtables.output.layout import cell_count
from steamtables.output.replacing import check_file, check_folder
from steamtables.output.space import check_space
from steamtables.output.writing import check_size
from steamtables.recipe import files
from steamtables.recipe.loading import RecipeFile, load
from steamtables.recipe.schema import at

SMALL_TABLE = 100_000
"""Up to so many cells, text tables are written without being asked for."""


@dataclass(frozen=True)
class Task:
    source: RecipeFile
    dataset: xr.Dataset
    paths: list[Path]

    def dataset_for(self, path: Path) -> xr.Dataset:
        return self.dataset if format_named(path.suffix).kind == "arrays" else self._computed

    @cached_property
    def _computed(self) -> xr.Dataset:
        """Tables have to be in this process's memory anyway, so they need no cluster."""
        return self.dataset.compute(scheduler="threads")


def plan(recipes: Sequence[str], folder: Path, formats: Sequence[str]) -> list[Task]:
    asked = [format_named(name) for name in formats]
    if recipes:
        sources = [load(recipe) for recipe in recipes]
    else:
        sources = [s for s in map(load, files.shipped().values()) if not s.recipe.cluster]

    tasks: dict[str, Task] = {}
    for source in {source.path.resolve(): source for source in sources}.values():
        dataset, stem = source.dataset(), source.path.stem
        usual = ["nc", "csv", "md", "txt"] if cell_count(dataset) <= SMALL_TABLE else ["nc"]
        chosen = asked or [format_named(name) for name in source.recipe.formats or usual]
        paths = [folder / f"{stem}.{entry.suffix}" for entry in dict.fromkeys(chosen)]
        with at(str(source.path)):
            for entry in chosen:
                check_size(dataset, entry)
            if other := tasks.get(stem):
                raise InputError(
                    f"its files would replace those of {other.source.path}. Rename one."
                )
        tasks[stem] = Task(source, dataset, paths)
    return list(tasks.values())


def check_destination(tasks: Sequence[Task], resume: bool) -> None:
    outputs = [(task.dataset, path) for task in tasks for path in task.paths]
    check_folder(outputs[0][1].parent)
    if resume and all(path.suffix != ".zarr" for _, path in outputs):
        raise InputError("only Zarr can be resumed. Add --format zarr, or leave out --resume.")
    for dataset, path in outputs:
        if path.suffix == ".zarr":
            from steamtables.output import zarr_store

            zarr_store.check(dataset, path, resume)
        else:
            check_file(path)
    check_space(outputs, resume)
