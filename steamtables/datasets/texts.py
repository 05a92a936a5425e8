"""Arrays of texts such as "10 bar", among which may be numbers and words for a missing value."""

from __future__ import annotations

from math import isnan
from typing import Any

import numpy as np
import pandas as pd

from steamtables.datasets.missing_words import is_missing
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.quantities import Quantity
from steamtables.quantities.units import Unit, is_measure, resolve_literally, split_measure
from steamtables.quantities.units.pressure_zero import check_sign


def holds_text(value: Any) -> bool:
    """Whether a list or an array in memory has a text anywhere in it."""
    if isinstance(value, pd.Index | pd.api.extensions.ExtensionArray):
        value = np.asarray(value)
    if isinstance(value, np.ndarray):
        if value.dtype.kind != "O":
            return value.dtype.kind in "UST"
        value = value.ravel().tolist()
    if not isinstance(value, list | tuple):
        return isinstance(value, str)
    return bool(set(map(type, value)) - {float, int, np.float64}) and any(map(holds_text, value))


def read_texts(
    value: Any, quantity: Quantity, molar_mass: float | None
) -> tuple[Array, Unit | None]:
    """The numbers and their unit: SI if the texts differ in it, and None if they lack one."""
    cells = np.asarray(value, dtype=object)
    if isinstance(value, np.ma.MaskedArray):
        cells = np.where(np.ma.getmaskarray(value), np.array(None), cells)
    numbers = np.empty(cells.size)
    places: dict[str, list[int]] = {}
    for k, cell in enumerate(cells.flat):
        numbers[k], text = _number_and_unit(cell, quantity.name)
        if text is not None:
            places.setdefault(text, []).append(k)
    bare = places.pop("", [])
    if bare and places:
        raise InputError(
            f"{quantity.name} holds {cells.flat[bare[0]]!r} without a unit, beside values in "
            f"{next(iter(places))!r}. A bare number would be SI, so give each value its unit."
        )
    units = {text: resolve_literally(text, quantity, molar_mass) for text in places}
    for text, unit in units.items():
        check_sign(unit, numbers[places[text]])
    if not units:
        return numbers.reshape(cells.shape), None
    if len(set(units.values())) == 1:
        return numbers.reshape(cells.shape), next(iter(units.values()))
    si = Unit(quantity.unit)
    for text, unit in units.items():
        numbers[places[text]] = si.relabel(numbers[places[text]], unit)
    return numbers.reshape(cells.shape), si


def _number_and_unit(cell: Any, name: str) -> tuple[float, str | None]:
    """The unit is empty for a bare number, and None for a missing value."""
    if isinstance(cell, bytes):
        cell = cell.decode(errors="replace")
    if not isinstance(cell, bool):
        try:
            number = float(cell)
        except (TypeError, ValueError):
            pass
        else:
            return number, None if isnan(number) else ""
    if cell is None or cell is pd.NA or (isinstance(cell, str) and is_missing(cell)):
        return np.nan, None
    if isinstance(cell, str) and is_measure(cell):
        return split_measure(cell)
    raise InputError(
        f"{name} holds {cell!r:.60}, which is no known word for a missing value. Give real "
        "numbers, with NaN for a missing one. A unit for all of them goes in a tuple, as in "
        "(values, unit)."
    )
