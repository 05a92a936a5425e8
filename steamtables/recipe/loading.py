"""From a recipe's file to its Dataset, or to the Datasets of a booklet."""

from __future__ import annotations

import os
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xarray as xr

from steamtables.datasets.mapping import Chunks
from steamtables.errors import InputError
from steamtables.option_names import speaking
from steamtables.output.booklet import bind
from steamtables.recipe import finding
from steamtables.recipe.base import Recipe
from steamtables.recipe.booklet import MOST_PARTS, BookletRecipe, locate_part
from steamtables.recipe.kinds import kind_of
from steamtables.recipe.schema import at
from steamtables.recipe.set_up import AnnotateRecipe
from steamtables.version import FORMAT_VERSION


@dataclass(frozen=True)
class RecipeFile:
    path: Path
    text: str
    recipe: Recipe

    def dataset(self, chunks: Chunks = None) -> xr.Dataset:
        with at(str(self.path)), speaking("recipe"):
            dataset = self.recipe.dataset(chunks)
        dataset.attrs["recipe"] = self.text
        return dataset


@dataclass(frozen=True)
class BookletFile:
    path: Path
    text: str
    recipe: BookletRecipe
    parts: list[RecipeFile]
    """With those of any booklet among them in its place."""

    def dataset(self, chunks: Chunks = None) -> xr.DataTree:
        with at(str(self.path)):
            return bind(
                ((part.path.stem, part.dataset(chunks)) for part in self.parts),
                title=self.recipe.title,
                summary=self.recipe.description,
                table_paper=self.recipe.paper,
                recipe=self.text,
            )


def tables_of(source: RecipeFile | BookletFile) -> list[RecipeFile]:
    return source.parts if isinstance(source, BookletFile) else [source]


def load(recipe: str | os.PathLike[str], within: tuple[Path, ...] = ()) -> RecipeFile | BookletFile:
    """Read and check a recipe. `within` has the booklets that it is being read as a part of."""
    path = finding.locate(recipe)
    if path.resolve() in within:
        raise InputError(f"{path} would be a part of itself. Take it out of this list.")
    with at(str(path)):
        text = finding.read_text(path)
        data = _parse(text)
        version = data.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(
                f"format_version: this release reads up to {FORMAT_VERSION}, not {version}. "
                "Upgrade steamtables."
            )
        # A stored table no longer lies beside the files that its recipe names.
        folder = "" if path.suffix in finding.STORED_SUFFIXES else path.parent
        checked = kind_of(data).model_validate(data, context={"folder": folder})
        if isinstance(checked, Recipe):
            return RecipeFile(path, text, checked)
        parts: list[RecipeFile] = []
        for number, name in enumerate(checked.parts, 1):
            with at(f"parts[{number}]"):
                parts += tables_of(load(locate_part(name, path), (*within, path.resolve())))
                if len(parts) > MOST_PARTS:
                    raise InputError(f"a booklet may have {MOST_PARTS} parts. Make it two.")
        return BookletFile(path, text, checked, parts)


def load_set_up(recipe: str | os.PathLike[str]) -> AnnotateRecipe:
    source = load(recipe)
    if not isinstance(source.recipe, AnnotateRecipe):
        raise InputError(f'{source.path} is no set-up for a table. That has kind = "annotate".')
    return source.recipe


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = f" The line is {text.split(chr(10))[int(place[1]) - 1]!r:.100}." if place else ""
        raise InputError(
            f"not valid TOML: {error}.{line} Text needs straight quotes, "
            "and numbers a decimal point."
        ) from None


def build(recipe: str | os.PathLike[str], *, chunks: Chunks = None) -> xr.Dataset | Any:
    """The lazy Dataset of a recipe. Nothing is computed until it is read or written.

    Args:
        recipe: The path of a TOML file, the name of a shipped recipe, or the path of a netCDF file
            or Zarr store that was built from a recipe.
        chunks: Chunk sizes in place of the recipe's.

    Returns:
        A Dataset in the recipe's units. A booklet recipe gives an `xarray.DataTree` with a group
        for each part, which `write` takes too.

    Raises:
        InputError: If the recipe cannot be found or read, or one of its keys is wrong.

    Example:
        >>> st.build("steam-si").enthalpy.units
        'kJ/kg'
    """
    return load(recipe).dataset(chunks)
