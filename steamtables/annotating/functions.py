"""From the keywords of `annotate` to its result, for a DataFrame, a Dataset or a file."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from steamtables.annotating import in_memory, writing
from steamtables.annotating.annotation import Annotation
from steamtables.annotating.calculation import BAROMETER
from steamtables.annotating.points import read_points
from steamtables.annotating.tally import Tally
from steamtables.datasets.inputs import read
from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.output.dataframe import to_dataframe
from steamtables.reading.needs import Hints
from steamtables.single_state.lists import holds_states

_OF_STATES = ("dielectric", "dead_state", "wavelength", "units")
_OF_THE_FILE = ("decimal", "encoding", "sheet", "ambient_column", "all_rows")
_SWITCHES = ("region", "flags", "compare")


def read_annotation(keywords: Mapping[str, Any]) -> Annotation:
    """`keywords` are those of `annotate` that describe the work."""
    rest = {key: value for key, value in keywords.items() if value is not None}

    def take(names: Iterable[str]) -> dict[str, Any]:
        return {name: rest.pop(name) for name in names if name in rest}

    for name in (*_SWITCHES, "all_rows"):
        if not isinstance(rest.get(name, True), bool):
            raise InputError(f"{option(name)} is true or false, not {rest[name]!r:.60}.")
    missing = rest.pop("missing", ())
    words = missing if isinstance(missing, Iterable) and not isinstance(missing, str) else [missing]
    hints = Hints(missing=[str(word) for word in words], **take(_OF_THE_FILE))
    if not isinstance(ambient := rest.pop("ambient", None), str | None):
        ambient = _as_text(ambient)
    options, more = take(_OF_STATES), take(("prefix", *_SWITCHES))
    by_quantity = [rest.pop(name, None) for name in ("columns", "column_units", "uncertainties")]
    return Annotation(read_points(rest, *by_quantity), options, hints, ambient, **more)


def _as_text(ambient: Any) -> str:
    given = read("pressure", ambient, None)
    if given.array.ndim:
        raise InputError(
            f"{option('ambient')} is one pressure. For a barometer's column, give "
            f"{option('ambient_column', 'HEADING')}."
        )
    if given.bare and not BAROMETER[0] <= given.array.item() <= BAROMETER[1]:
        raise InputError(
            f"{option('ambient', given.array.item())} would be in Pa, and is no atmosphere. "
            f"Give its unit, as in {option('ambient', '98 kPa')}."
        )
    return f"{given.array.item()!r} {given.unit.wording}"


def annotated(
    data: Any,
    job: Annotation,
    output: str | os.PathLike[str] | None,
    progress: Callable[[int, int], None],
) -> tuple[Any, Tally]:
    """The new DataFrame or Dataset, or with `output` the path that was written."""
    if isinstance(data, str | os.PathLike):
        data = Path(data).expanduser()
    else:
        data = _table_in_memory(data, job)
    if output is not None:
        path = Path(output).expanduser()
        return path, writing.annotate(data, job, path, progress)
    if isinstance(data, Path):
        return in_memory.loaded(data, job, progress)
    if isinstance(data, xr.Dataset):
        return in_memory.annotated_dataset("the Dataset", data, job)
    return in_memory.annotated_frame(data, job)


def _table_in_memory(data: Any, job: Annotation) -> pd.DataFrame | xr.Dataset:
    for name in ("encoding", "sheet"):
        if getattr(job.hints, name) is not None:
            raise InputError(f"{option(name)} is for a file, and this table is in memory. Drop it.")
    if isinstance(data, pd.DataFrame | xr.Dataset):
        return data
    if holds_states(data):
        return to_dataframe(data)
    cures = {
        pd.Series: "For a column, use its to_frame(), and for a row, its to_frame().T.",
        xr.DataArray: "Use its to_dataset().",
        list: "Put it into pandas.DataFrame.",
        dict: "Put it into pandas.DataFrame.",
    }
    cure = next((text for kind, text in cures.items() if isinstance(data, kind)), "")
    if hasattr(data, "to_pandas") and not cure:
        cure = "Use its to_pandas()."
    raise InputError(
        "annotate takes a DataFrame, a Dataset, a path or a list of states, and not a "
        f"{type(data).__name__}. {cure}".strip()
    )
