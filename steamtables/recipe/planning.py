"""Checking a whole build before any of it is done, so that bad input touches nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from steamtables.errors import InputError
from steamtables.output.formats import format_named
from steamtables.output.layout import cell_count
from steamtables.output.replacing import check_folder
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

    def prepared(self) -> xr.Dataset:
        """The Dataset, computed once for all its files if it is small."""
        if len(self.paths) > 1 and cell_count(self.dataset) <= SMALL_TABLE:
            return self.dataset.compute()
        return self.dataset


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
    check_folder(folder)
    return list(tasks.values())
