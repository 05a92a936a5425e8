"""The options of every command that reads a user's table."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from steamtables.cli.repeated_options import once_each
from steamtables.errors import InputError

ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="NAME=HEADING",
        help="The column of a quantity, by heading or number, as in temperature=TI-101.",
    ),
]
ColumnUnitOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column-unit", metavar="NAME=UNIT", help="The unit of a column, as in pressure=barg."
    ),
]
DecimalOption = Annotated[
    str | None, typer.Option(metavar=".|,", help="The decimal mark, where the file leaves it open.")
]
EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="Of a text file, such as cp1251 or gbk.")
]
SheetOption = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")]


def quantity_named(word: str) -> str:
    """In full. The name of a measuring point before it stays as it is."""
    from steamtables.quantities import input_name

    point, dot, name = word.strip().rpartition(".")
    return point + dot + input_name(name)


def listed(options: list[str] | None) -> list[str]:
    """The words of an option that may be repeated, or hold several with commas between."""
    return [word.strip() for option in options or () for word in option.split(",")]


def by_quantity(options: list[str] | None, flag: str) -> dict[str, str]:
    pairs = []
    for option in options or ():
        name, equals, value = option.partition("=")
        if not equals or not value.strip():
            raise InputError(f"{flag} {option} should look like {flag} temperature=VALUE.")
        pairs.append((quantity_named(name), value.strip()))
    return once_each(pairs, f"{flag} ")


def hint_keywords(
    columns: list[str] | None,
    column_units: list[str] | None,
    decimal: str | None,
    encoding: str | None,
    sheet: str | None,
) -> dict[str, Any]:
    return {
        "columns": by_quantity(columns, "--column"),
        "column_units": by_quantity(column_units, "--column-unit"),
        "decimal": decimal,
        "encoding": encoding,
        "sheet": sheet,
    }
