"""From a recipe's file to its Dataset."""

from __future__ import annotations

import os
import tomllib
from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from steamtables.datasets.mapping import Chunks
from steamtables.errors import InputError
from steamtables.recipe import files
from steamtables.recipe.base import Recipe
from steamtables.recipe.kinds import kind_of
from steamtables.recipe.schema import at
from steamtables.version import FORMAT_VERSION


@dataclass(frozen=True)
class RecipeFile:
    path: Path
    text: str
    recipe: Recipe

    def dataset(self, chunks: Chunks = None) -> xr.Dataset:
        with at(str(self.path)):
            dataset = self.recipe.dataset(chunks)
        dataset.attrs["recipe"] = self.text
        return dataset


def load(recipe: str | os.PathLike[str]) -> RecipeFile:
    path = files.locate(recipe)
    with at(str(path)):
        text = files.read_text(path)
        try:
            data = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"not valid TOML: {error}. Text needs straight quotes, and numbers a decimal point."
            ) from None
        version = data.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(
                f"format_version: this release reads up to {FORMAT_VERSION}, not {version}. "
                "Upgrade steamtables."
            )
        return RecipeFile(path, text, kind_of(data).model_validate(data))


def build(recipe: str | os.PathLike[str], *, chunks: Chunks = None) -> xr.Dataset:
    """The lazy Dataset of a recipe. Nothing is computed until it is read or written.

    Args:
        recipe: The path of a TOML file, the name of a shipped recipe, or the path of a netCDF file
            or Zarr store that was built from a recipe.
        chunks: Chunk sizes in place of the recipe's.
    """
    return load(recipe).dataset(chunks)
