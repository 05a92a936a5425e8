"""Finding a recipe and reading its text."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from steamtables.errors import InputError, unknown
from steamtables.reading.byte_streams import check_no_url

MOST_BYTES = 2**22
STORED_SUFFIXES = (".nc", ".nc4", ".zarr")


def shipped() -> dict[str, Path]:
    """The recipes that come with the package, by name."""
    here = Path(__file__).parent
    # A wheel has them inside the package, a checkout at its top.
    folder = here / "shipped" if (here / "shipped").is_dir() else here.parents[1] / "recipes"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def locate(recipe: str | os.PathLike[str]) -> Path:
    """The file that a path or the name of a shipped recipe stands for."""
    if not isinstance(recipe, str | os.PathLike):
        raise InputError(
            f"a recipe is given by its path or name, not as a {type(recipe).__name__}."
        )
    path = Path(recipe).expanduser()
    if os.path.isfile(path) or (path.suffix in STORED_SUFFIXES and os.path.exists(path)):
        return path
    names = shipped()
    if str(recipe) in names:
        return names[str(recipe)]
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder. Name a recipe file in it.")
    check_no_url(path)
    if path.suffix or len(path.parts) > 1:
        hint = f" The shipped recipe of that name is {path.stem!r}." if path.stem in names else ""
        raise InputError(f"{path}: no such file.{hint}")
    raise unknown("recipe", str(recipe), names)


def read_text(path: Path) -> str:
    """A recipe's text, from a TOML file or from a table that was built from one."""
    try:
        if path.suffix in STORED_SUFFIXES:
            return _stored_text(path)
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"a recipe may have {MOST_BYTES // 2**20} MiB. Write long axes as ranges.")
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is not UTF-8 or UTF-16 text. Save the file as UTF-8."
        ) from None
    return (
        re.sub(r"\r+\n?", lambda end: "\n" if end[0].endswith("\n") else "\n" * len(end[0]), text)
        .lstrip("\ufeff")
        .rstrip("\x1a")
    )


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8"


def _stored_text(path: Path) -> str:
    import xarray as xr

    try:
        with xr.open_dataset(
            path, engine="zarr" if path.suffix == ".zarr" else "netcdf4"
        ) as stored:
            text = stored.attrs.get("recipe")
    except ValueError as error:
        raise InputError(f"cannot be read: {error}") from None
    if not isinstance(text, str):
        raise InputError("it holds no recipe, since it was not built from one.")
    return text
