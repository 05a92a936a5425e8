"""`steamtables new`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from steamtables.errors import InputError


def new(file: Annotated[Path, typer.Argument(metavar="FILE.toml")]) -> None:
    """Write a commented recipe to start from."""
    from steamtables.output.replacing import replacing

    if file.suffix != ".toml":
        raise InputError(f"{file}: the name of a recipe ends in .toml.")
    if file.exists():
        raise InputError(f"{file} exists already. Choose another name.")
    template = files("steamtables.recipe").joinpath("template.toml").read_text(encoding="utf-8")
    with replacing(file) as partial:
        partial.write_text(template.replace("THIS_FILE.toml", file.name), encoding="utf-8")
    print(file)
