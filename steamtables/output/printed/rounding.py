"""Numbers as printed tables show them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.output.printed.document import Style, Table
from steamtables.output.printed.lettering import clean, raised

DASH = "–"
"""Stands where there is no value."""

_LABEL_DIGITS = 9
_LEADING_DIGITS = re.compile(r"[-−+]?\d*")


def printed(table: Table) -> list[list[list[str]]]:
    """The text of every cell, by block, then column, then row. A column rounds alike throughout."""
    cells: list[list[list[str]]] = [[] for _ in table.blocks]
    for k, column in enumerate(table.columns if table.blocks else []):
        texts = format_column(np.concatenate([b.values[k] for b in table.blocks]), column.style)
        start = 0
        for block, columns in zip(table.blocks, cells, strict=True):
            own = texts[start : start + len(block)]
            if (sizes := block.uncertainties.get(column.name)) is not None:
                cells_and_sizes = zip(own, block.values[k].tolist(), sizes.tolist(), strict=True)
                own = [_supported(*cell) for cell in cells_and_sizes]
            columns.append(own)
            start += len(block)
    return cells


def _supported(usual: str, value: float, uncertainty: float) -> str:
    """The value down to the uncertainty's leading digit. Without one, the `usual` text."""
    if not (math.isfinite(value) and 0 < uncertainty < math.inf):
        return usual
    place = math.floor(math.log10(uncertainty) + 1e-9)
    rounded = round(value, -place)
    if "e" in usual and rounded:
        return f"{rounded:.{max(math.floor(math.log10(abs(rounded))) - place, 0)}e}"
    return f"{rounded:z.{max(-place, 0)}f}"


def format_column(values: Array, style: Style) -> list[str]:
    if values.dtype.kind != "f":
        return [str(int(v)) if values.dtype.kind == "b" else format_text(v) for v in values]
    if style.label and style.decimals is None:
        return [format_label(value, style.digits) for value in values]
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    typical = float(np.median(sizes)) if sizes.size else 1.0
    scientific = not 1e-4 <= typical < 1e9
    most = 6 + style.digits
    if style.arbitrary_zero and sizes.size and not scientific:
        most = max(0, style.digits - math.floor(math.log10(sizes.max())))

    def text(value: float) -> str:
        if not math.isfinite(value):
            return DASH
        if style.decimals is not None:
            return f"{value:z.{style.decimals}f}"
        rounded = f"{value:.{style.digits - 1}e}"
        decimals = style.digits - 1 - int(rounded.partition("e")[2])
        if scientific or abs(value) >= 1e9 or (decimals > most and not style.arbitrary_zero):
            return rounded if value else "0"
        if value == 0:
            return f"{0:.{most}f}" if style.arbitrary_zero and sizes.size else "0"
        return f"{value:z.{min(max(decimals, 0), most)}f}"

    return [text(value) for value in values.tolist()]


def format_label(value: Any, digits: int = 5) -> str:
    """The decimal that a person typed. A computed value has none, and is rounded."""
    if not math.isfinite(value):
        return DASH
    short = float(f"{value:.{_LABEL_DIGITS}g}")
    if isinstance(value, np.float32):
        short = float(str(value))
    elif abs(short - value) > 1e-13 * abs(value):
        short = float(f"{value:.{digits}g}")
    if short and not 1e-6 <= abs(short) < 1e12:
        return np.format_float_scientific(short, trim="-")
    return np.format_float_positional(short + 0.0, trim="-")


def format_text(value: Any) -> str:
    """A value that is not rounded: a name, a count or a time."""
    if isinstance(value, np.datetime64):
        if np.isnat(value):
            return DASH
        return str(np.datetime_as_string(value, unit="auto")).replace("T", " ")
    return clean(str(value))


def is_number(text: str) -> bool:
    """Whether a cell of a column of numbers holds one, and not a dash, a word or nothing."""
    return text.lstrip("-−")[:1].isdigit()


def typeset(text: str) -> str:
    """A number with a true minus sign, and with its power of ten written out."""
    mantissa, _, exponent = text.partition("e")
    return mantissa.replace("-", "−") + (f"×10{raised(str(int(exponent)))}" if exponent else "")


def split_decimal(text: str) -> tuple[str, str]:
    """What stands left of the decimal point, and the rest."""
    match = _LEADING_DIGITS.match(text)
    end = match.end() if match and match.end() else len(text)
    return text[:end], text[end:]


def align_decimals(texts: Sequence[str], digit: str = " ", point: str = " ") -> list[str]:
    """Pad on the right, with blanks as wide as a digit or a point, for right-aligned columns."""
    tails = [len(split_decimal(text)[1]) for text in texts]
    width = max(tails, default=0)
    return [
        text + (digit * (width - tail) if tail or not width else point + digit * (width - 1))
        for text, tail in zip(texts, tails, strict=True)
    ]
