"""Tables as CSV: one header row, one row per state, every digit, and nothing where no value is."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.output.printed.document import Table

_ROWS_AT_ONCE = 20_000


def save(table: Table, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(inert(column.heading) for column in table.columns)
        for block in table.blocks:
            for start in range(0, len(block), _ROWS_AT_ONCE):
                columns = (cells(values[start : start + _ROWS_AT_ONCE]) for values in block.values)
                writer.writerows(zip(*columns, strict=True))


def inert(text: str) -> str:
    """Keep a spreadsheet from reading text as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def cells(values: Array) -> list[Any]:
    if values.dtype.kind == "f":
        exact = values.astype(object if values.dtype == np.float64 else str)
        return np.where(np.isnan(values), "", exact).tolist()
    if values.dtype.kind in "iub":
        return values.astype(np.int64).tolist()
    return [inert(str(value)) for value in values]
