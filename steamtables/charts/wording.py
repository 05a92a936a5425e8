"""The words on a chart. Only the symbols of the quantity records are ever set as mathematics."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from itertools import groupby

import numpy as np
import xarray as xr

from steamtables import quantities
from steamtables.output.printed.columns import column_of, long_name
from steamtables.output.printed.lettering import raised, symbolic
from steamtables.quantities.units import UnitChoice

_LONGEST_NAME = 42
_SAFE = re.compile(r"[ -#%-\[\]-~°-ÿ⁰-⁹Α-ω√−′]*")
"""Characters that mean themselves beside mathematics, and that its font has."""
_WORD = re.compile("[A-Za-z]+")


class Typeset(str):
    """A text whose dollar signs are this package's own, and enclose mathematics."""

    plain: str


def typeset(symbol: str) -> Typeset:
    """With the italics and subscripts that the tables give it."""
    source = ""
    for lowered, runs in groupby(symbolic(symbol), lambda run: run.subscript):
        part = "".join(
            run.text if run.italic else _WORD.sub(r"\\mathrm{\g<0>}", run.text) for run in runs
        )
        source += f"_{{{part}}}" if lowered else part
    source = source.replace(" ", r"\ ").replace("²", "^2").replace("³", "^3")
    text = Typeset("$" + source.replace("′", "'").replace("−", "{-}") + "$")
    text.plain = symbol.replace("_", "")
    return text


def joined(parts: Iterable[str], separator: str) -> str:
    """One text of several, with no mathematics at all if a plain one could be misread."""
    parts = list(filter(None, parts))
    plain = separator.join(getattr(part, "plain", part) for part in parts)
    others = [part for part in parts if not isinstance(part, Typeset)]
    if len(others) == len(parts) or not all(map(_SAFE.fullmatch, others)):
        return plain
    text = Typeset(separator.join(parts))
    text.plain = plain
    return text


def symbol_of(dataset: xr.Dataset, name: Hashable, sign: str = "") -> str:
    symbol, quantity = column_of(dataset, name).symbol, quantities.find(str(name))
    return typeset(sign + symbol) if quantity and symbol == quantity.symbol else sign + symbol


def unit_of(dataset: xr.Dataset, name: Hashable) -> str:
    unit = column_of(dataset, name).unit
    return f"[{unit}]" if unit else ""


def heading(dataset: xr.Dataset, name: Hashable) -> str:
    """As on an axis: "Specific enthalpy h [kJ/kg]". A long name gives way to its symbol."""
    meaning, symbol = long_name(dataset, name), symbol_of(dataset, name)
    parts = [capital(meaning)]
    if isinstance(symbol, Typeset):
        parts = [symbol] if is_long(dataset, name) else [capital(meaning), symbol]
    return joined([*parts, unit_of(dataset, name)], " ")


def quantity_heading(name: str, units: UnitChoice) -> str:
    return heading(_sample(name, units), name)


def quantity_unit(name: str, units: UnitChoice) -> str:
    return column_of(_sample(name, units), name).unit


def _sample(name: str, units: UnitChoice) -> xr.Dataset:
    return xr.Dataset({name: ((), 0.0, units[name].attributes(quantities.lookup(name)))})


def is_long(dataset: xr.Dataset, name: Hashable) -> bool:
    return len(long_name(dataset, name)) > _LONGEST_NAME


def capital(text: str) -> str:
    """A first word that may be a symbol, such as p or pH, is left alone."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{3,}\b", text) else text


def value_of(dataset: xr.Dataset, name: Hashable) -> str:
    """The one value of a coordinate, as in "0.1 MPa", "yamada" or "quality 0.5"."""
    value, column = dataset[name].values.ravel()[0], column_of(dataset, name)
    if dataset[name].dtype.kind not in "fiu":
        return str(value)
    shown = number(float(f"{value:.6g}"))
    return f"{shown} {column.unit}" if column.unit else f"{column.symbol} = {shown}"


def fixed_values(dataset: xr.Dataset) -> list[str]:
    """What holds for the whole chart: the formulation, and coordinates with one value."""
    fixed = [value_of(dataset, name) for name, c in dataset.coords.items() if c.size == 1]
    return [*fixed, *filter(None, [str(dataset.attrs.get("formulation", ""))])]


def is_short(value: float) -> bool:
    return value == 0 or 1e-4 <= abs(value) < 1e6


def number(value: float, plain: bool = True) -> str:
    """A tick or a label: a plain decimal while that is short, and else a power of ten."""
    if value == 0 or (plain and is_short(value)):
        return np.format_float_positional(float(f"{value:.10g}") + 0.0, trim="-").replace("-", "−")
    digits, power = f"{value:.6e}".split("e")
    factor = f"{float(digits):g}×".replace("-", "−")
    return re.sub(r"^(−?)1×", r"\1", factor) + "10" + raised(str(int(power)))
