"""An annotated table as DataFrames, for formats in which a column has one type throughout."""

from __future__ import annotations

import copy
import pickle
import re
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.annotating.column_kinds import SPOILED, kind_of
from steamtables.annotating.new_cells import Additions
from steamtables.numerics import Array
from steamtables.reading.cells import cells_at
from steamtables.reading.numbers import BadCell, tidy
from steamtables.reading.streamed import Columns, outside
from steamtables.reading.table import Table
from steamtables.reading.text import legible

_ISO_TIME = re.compile(
    r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6}0*)?)?(Z|[-+][\d:]+)?)?"
)
_WHOLE = re.compile(r"-?\d{1,15}")
_CODE = re.compile(rf"(?im)^ *(?:{SPOILED.pattern})")


def frames(
    additions: Additions, numeric_inputs: bool = False
) -> Iterator[tuple[pd.DataFrame, list[xr.DataArray]]]:
    """For each batch, the user's own columns and the new ones.

    With `numeric_inputs`, an input that has the type of decimals or text comes as it was read.
    """
    table = additions.table
    if table.is_typed:
        for batch, added in additions.batches():
            if isinstance(batch.data, Columns):
                frame = batch.data.frame.set_axis(_headings(table), axis="columns")
                for name, column in table.columns.items() if numeric_inputs else ():
                    if frame.dtypes.iloc[column.index].kind not in "fiu":
                        frame[frame.columns[column.index]] = batch.values[name]
                yield frame, added
        return
    # The last row may change a column's type, so all wait on disk until it is read.
    inputs = {column.index: name for name, column in table.columns.items()}
    guesses = {k: _Guess(table, k) for k in range(table.width) if k not in inputs}
    with tempfile.TemporaryFile() as spool:
        count, others = 0, 0
        for batch, added in additions.batches():
            others += len(batch.rows) - len(batch.data)
            if batch.data:
                forms = {k: guess.forms(cells_at(k, batch.data)) for k, guess in guesses.items()}
                pickle.dump((forms, batch.values, added), spool)
                count += 1
        if others > len(additions.head):
            additions.tally.notes.append("only the headings and the rows of data are copied")
        spool.seek(0)
        for forms, values, added in (pickle.load(spool) for _ in range(count)):
            own: dict[str, Any] = {}
            for k, heading in enumerate(_headings(table)):
                own |= {heading: values[inputs[k]]} if k in inputs else {}
                own |= guesses[k].columns(heading, forms[k]) if k in guesses else {}
            yield pd.DataFrame(own), added


def are_far(times: Array) -> bool:
    """xarray cannot open a file that has a gap beside a stand-in such as 9999-12-31."""
    return bool(outside(times, "1678", "2262").any())


def _headings(table: Table) -> list[str]:
    """Each with its unit, and no two alike."""
    header, found = table.header, dict[str, None]()
    for k, heading in enumerate(header.headings):
        unit = "".join(header.units[k : k + 1]).strip("-")
        name = (heading or f"column {k + 1}") + f" [{unit}]" * bool(unit and "[" not in heading)
        while name in found:
            name = f"{k + 1} {name}"
        found[name] = None
    return list(found)


class _Guess:
    """The types that a column may have, by the cells seen so far. Text is always possible."""

    def __init__(self, table: Table, index: int) -> None:
        self._reader, self._kind = copy.copy(table.numbers), kind_of(table, index)
        self._numbers = self._kind != "codes"
        self._whole = self._times = True
        self._has_number = False
        self._offsets: set[str | None] = set()

    def forms(self, cells: list[Any]) -> dict[str, Any]:
        texts = [c if type(c) is str else "" if c is None else _text(c) for c in cells]
        forms: dict[str, Any] = {"text": texts}
        if self._numbers and not (self._kind == "open" and _CODE.search("\n".join(texts))):
            with suppress(BadCell):
                forms["numbers"] = values = self._reader.read(cells)
                self._has_number |= not np.isnan(values).all()
                self._whole = self._whole and all(map(_WHOLE.fullmatch, texts))
                self._whole = self._whole and not np.isnan(values).any()
        self._numbers = "numbers" in forms
        if self._times:
            forms |= self._as_times([text.strip() for text in texts])
            self._times = "times" in forms
        return forms

    def _as_times(self, texts: list[str]) -> dict[str, Any]:
        """Only ISO 8601 says which is the month."""
        offsets = []
        for text in texts:
            if text and not (match := _ISO_TIME.fullmatch(text)):
                return {}
            offsets.append(match[1] if text and match else "")
        self._offsets |= set(offsets) - {""}
        if None in self._offsets and len(self._offsets) > 1:
            return {}
        try:
            times = pd.to_datetime(texts, format="ISO8601", utc=True).as_unit("us")
        except ValueError:
            return {}
        if are_far(times.tz_convert(None).to_numpy()):
            return {}
        return {"times": times, "offsets": offsets if any(offsets) else None}

    def columns(self, heading: str, forms: dict[str, Any]) -> dict[str, Any]:
        if self._numbers and self._has_number:
            return {heading: forms["numbers"].astype(np.int64 if self._whole else float)}
        if not (self._times and self._offsets):
            return {heading: pd.array(list(map(legible, forms["text"])), "string")}
        times = forms["times"]
        if None in self._offsets:
            return {heading: times.tz_localize(None)}
        zones = {offset: pd.Timestamp(f"2000-01-01T00:00{offset}") for offset in self._offsets}
        minutes = {k: time.utcoffset().total_seconds() / 60 for k, time in zones.items()}
        if len(set(minutes.values())) == 1:
            return {heading: times.tz_convert(next(iter(zones.values())).tz)}
        # Offsets that change, as for summer time, name no zone.
        shifts = [minutes.get(offset, np.nan) for offset in forms["offsets"] or [""] * len(times)]
        return {heading: times, f"{heading} UTC offset [min]": np.array(shifts)}


def _text(cell: Any) -> str:
    return cell.isoformat() if isinstance(cell, date) else tidy(cell)
