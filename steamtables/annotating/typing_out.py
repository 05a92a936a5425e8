"""Rows of text with their new cells typed out, each number with the digits that `repr` gives it.

A second process imports this module, so it needs nothing but NumPy and orjson.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
import orjson

CELL_WIDTH = 24


@dataclass(frozen=True)
class Style:
    separator: str
    blank: str = ""
    mark: str = "."
    aligned: bool = False

    def padded(self, cell: str) -> str:
        return cell.rjust(CELL_WIDTH) if self.aligned else cell


@dataclass(frozen=True)
class Coded:
    """A column with few distinct cells."""

    codes: Any
    texts: Mapping[Any, str]


@dataclass(frozen=True)
class Passage:
    """For each row of data, all the text that comes before its new cells, and its line end."""

    bodies: list[str]
    endings: list[str] | str
    columns: Sequence[Any]
    """Arrays of floats, or `Coded`."""
    style: Style
    rest: str = ""

    def __str__(self) -> str:
        if not (count := len(self.bodies)):
            return self.rest
        parts: list[list[str] | str] = [self.bodies]
        for coded, run in groupby(self.columns, lambda column: isinstance(column, Coded)):
            if coded:
                parts += [_words(column, self.style) for column in run]
            else:
                parts += [self.style.separator, _numbers(np.stack(list(run), 1), self.style)]
        parts.append(self.endings)
        woven = [""] * (count * len(parts))
        for k, part in enumerate(parts):
            woven[k :: len(parts)] = [part] * count if isinstance(part, str) else part
        return "".join([*woven, self.rest] if self.rest else woven)


def _words(column: Coded, style: Style) -> list[str]:
    codes = sorted(column.texts)
    texts = np.array([style.separator + style.padded(column.texts[c]) for c in codes], object)
    return texts[np.searchsorted(codes, column.codes)].tolist()


def _numbers(values: Any, style: Style) -> list[str]:
    """Each row of a matrix as text."""
    size = np.abs(values)
    # orjson finds the same digits as `repr`, many times faster, but spells exponents otherwise.
    other = ~((size >= 1e-4) & (size < 1e16)) & (size != 0)
    plain = np.ascontiguousarray(np.where(other, np.nan, values), float)
    text = str(memoryview(orjson.dumps(plain, option=orjson.OPT_SERIALIZE_NUMPY))[2:-2], "ascii")
    if other.any():
        others = values[other]
        cells = np.full(others.size, style.blank, object)
        cells[np.isfinite(others)] = list(map(repr, others[np.isfinite(others)].tolist()))
        text = text.replace("null", "%s") % tuple(cells)
    if style.aligned or style.mark == style.separator:
        form = '"{}"' if style.mark == style.separator else "{}"
        return [
            style.separator.join(
                style.padded(cell and form.format(cell.replace(".", style.mark)))
                for cell in row.split(",")
            )
            for row in text.split("],[")
        ]
    if style.separator != ",":
        text = text.replace(",", style.separator).replace(".", style.mark)
    return text.split(f"]{style.separator}[")
