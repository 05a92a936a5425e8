"""Recipes that bind other recipes into a booklet."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Annotated, ClassVar, Literal

from pydantic import Field, field_validator

from steamtables.errors import InputError, unknown
from steamtables.output.formats import format_named
from steamtables.recipe import finding
from steamtables.recipe.schema import Section
from steamtables.version import FORMAT_VERSION

MOST_PARTS = 100


class BookletRecipe(Section):
    format_version: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    kind: str | None = None
    title: str | None = None
    description: str | None = None
    parts: list[str]
    paper: Literal["a4", "letter"] | None = None
    formats: list[str] | None = None
    cluster: ClassVar[bool] = False

    @field_validator("parts")
    @classmethod
    def _some_parts(cls, parts: list[str]) -> list[str]:
        if not parts:
            raise ValueError("the list is empty. Name the recipes to bind.")
        return parts

    @field_validator("formats")
    @classmethod
    def _known_formats(cls, names: list[str]) -> list[str]:
        return [format_named(name).suffix for name in names]


def locate_part(name: str, booklet: Path) -> Path:
    """A shipped recipe by its name, or a file by its path from the booklet's own folder."""
    beside = booklet.parent / Path(name).expanduser()
    if os.path.isfile(beside) or Path(name).suffix or len(Path(name).parts) > 1:
        return finding.locate(beside.absolute())
    shipped = finding.shipped()
    if name not in shipped:
        raise InputError(f"{unknown('recipe', name, shipped)} A file needs its suffix, .toml.")
    return shipped[name]
