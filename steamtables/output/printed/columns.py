"""Headings and rounding of a Dataset's variables."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables import quantities
from steamtables.datasets.virial.conditions import COMPOSITION
from steamtables.output.printed.document import Column, Style
from steamtables.output.printed.lettering import Text, clean, formula, literal, plain, symbolic
from steamtables.output.printed.rounding import format_label, format_text
from steamtables.quantities import unit_grammar
from steamtables.quantities.units.unit import STANDARD_ATMOSPHERE, is_vacuum


def column_of(dataset: xr.Dataset, name: Hashable, label: bool = False) -> Column:
    """A variable's own `symbol`, `digits` and `decimals` attributes go before its record."""
    attributes = dataset[name].attrs
    quantity = quantities.find(str(name))
    style = Style(label=label)
    if quantity:
        style = replace(style, digits=quantity.digits, arbitrary_zero=quantity.arbitrary_zero)
    if "digits" in attributes:
        style = replace(style, digits=int(attributes["digits"]), arbitrary_zero=False)
    if "decimals" in attributes:
        style = replace(style, decimals=int(attributes["decimals"]))

    stored = str(attributes.get("units", ""))
    unit = unit_grammar.pretty(stored)
    if (ambient := attributes.get("ambient_pressure")) is not None:
        mark, side = ("(vac)", "below") if is_vacuum(attributes) else ("(g)", "over")
        unit += mark
        stored += mark + ("" if ambient == STANDARD_ATMOSPHERE else f" {side} {ambient:.10g} Pa")
    elif quantity and unit == "psi" and str(name).endswith("pressure"):
        unit = "psia"
    if quantity and quantity.implied_unit:
        unit = f"{unit} {quantity.implied_unit.replace('(kg/mol)^0.5', '√(kg/mol)')}".strip()
    symbol = attributes.get("symbol", quantity.symbol if quantity else str(name).replace("_", " "))
    head = (symbolic if quantity or "symbol" in attributes else literal)(str(symbol))
    stored = "" if stored == "1" else stored
    if name == COMPOSITION and "symbol" in attributes:
        name = f"{name} {symbol}"  # Only that says whose mole fraction labels the compositions.
    return Column(str(name), str(symbol), clean(unit), stored, style=style, head=head)


def long_name(dataset: xr.Dataset, name: Hashable) -> str:
    return clean(str(dataset[name].attrs.get("long_name", str(name).replace("_", " "))))


def quote(column: Column, value: Any) -> Text:
    """One value of a column with its unit, such as "0.1 MPa"."""
    if isinstance(value, float | np.floating):
        return literal(f"{format_label(value, column.style.digits)} {column.unit}".strip())
    lettering = (
        formula
        if column.name in ("gas", "component", "second_component", "third_component")
        else literal
    )
    return lettering(f"{format_text(value)} {column.unit}".strip())


def describe(column: Column, value: Any) -> Text:
    """One value of a column as a heading says it, such as "p = 0.1 MPa"."""
    is_number = np.asarray(value).dtype.kind in "fiu"
    return column.head + literal(" = " if is_number else ": ") + quote(column, value)


def legend(dataset: xr.Dataset, names: Iterable[Hashable]) -> list[tuple[Text, str]]:
    entries: dict[tuple[Text, str], None] = {}
    for name in names:
        symbol, meaning = column_of(dataset, name).head, long_name(dataset, name)
        if (ambient := dataset[name].attrs.get("ambient_pressure")) is not None:
            side = "below" if is_vacuum(dataset[name].attrs) else "over"
            meaning += f" {side} an ambient {ambient:.10g} Pa"
        if plain(symbol) != meaning:
            entries[symbol, meaning] = None
    return list(entries)


def flag_words(code: float, attributes: Mapping[Any, Any]) -> str:
    """The flags of one state, by the attributes of its variable `flags`. Masking makes them NaN."""
    if np.isnan(code):
        return ""
    bits, words = np.atleast_1d(attributes["flag_masks"]), attributes["flag_meanings"].split()
    return " ".join(word for bit, word in zip(bits, words, strict=True) if int(code) & bit)


def is_mask(name: Hashable) -> bool:
    """Whether a variable says something about the others, and is not printed among them."""
    return name in ("region", "flags") or str(name).startswith("in_region_")
