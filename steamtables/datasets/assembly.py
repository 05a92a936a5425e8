"""Putting results, inputs and provenance together as a Dataset."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from steamtables.datasets.frames import Frame
from steamtables.datasets.inputs import Input
from steamtables.datasets.mapping import Chunks, Kernel, Output, map_chunks
from steamtables.quantities import lookup
from steamtables.quantities.units import UnitChoice
from steamtables.version import FORMAT_VERSION, __version__


def result(
    name: str,
    units: UnitChoice,
    extra: Mapping[str, int] | None = None,
    dtype: DTypeLike = np.float64,
) -> Output:
    """The output for a quantity, in the unit that was asked for."""
    attributes = units[name].attributes(lookup(name)) | {"ancillary_variables": "flags"}
    return Output(attributes, units[name], dtype, extra or {})


def flag_output(meanings: Mapping[int, str], extra: Mapping[str, int] | None = None) -> Output:
    attributes = {
        "long_name": "why a value is missing or needs care",
        "flag_masks": np.array(list(meanings), np.int16),
        "flag_meanings": " ".join(meanings.values()),
    }
    return Output(attributes, dtype=np.int16, extra=extra or {})


def provenance(title: str, **attributes: Any) -> dict[str, Any]:
    """The global attributes that every Dataset has, and any others."""
    return {
        "Conventions": "CF-1.11",
        "title": title,
        "source": f"steamtables {__version__}",
        "steamtables_version": __version__,
        "format_version": FORMAT_VERSION,
        **attributes,
    }


def assemble(
    kernel: Kernel,
    frame: Frame,
    outputs: Mapping[str, Output],
    units: UnitChoice,
    chunks: Chunks,
    attributes: Mapping[str, Any],
    labels: Mapping[str, xr.Variable] | None = None,
    beside: Sequence[Input] = (),
) -> xr.Dataset:
    """Run a kernel and label its results. `labels` are the coordinates of its extra dimensions.

    The kernel also gets the inputs `beside`, which lie on the frame and are not in the result.
    """
    labels = labels or {}
    whole = _clear_names(Frame([*frame.inputs, *beside], frame.dimensions), {*outputs, *labels})
    variables = map_chunks(kernel, whole, outputs, chunks)
    frame = Frame(whole.inputs[: len(frame.inputs)], whole.dimensions)
    attributes = {**attributes, "inputs": " ".join(given.name for given in frame.inputs)}
    brought = [given.array.coords for given in frame.inputs if len(given.array.coords)]
    coordinates: dict[Hashable, Any] = {}
    for given in frame.inputs:
        if not any(given.name in theirs for theirs in brought):
            # A variable of this name could not be assigned back to its Dataset as a coordinate.
            group = variables if given.array.name == given.name else coordinates
            group[given.name] = given.variable(units[given.name])
    lazy = {name: v for name, v in coordinates.items() if not isinstance(v.data, np.ndarray)}
    if not (brought or lazy):
        return xr.Dataset(variables, {**coordinates, **labels}, attributes)
    merged = xr.Coordinates()
    for theirs in brought:
        merged = merged.merge(theirs).coords
    dataset = xr.Dataset(variables, merged, attributes)
    for name, variable in coordinates.items():
        indexes: dict[Any, Any] | None = {} if name in lazy else None
        dataset = dataset.assign_coords(xr.Coordinates({name: variable}, indexes))
    return dataset.assign_coords(labels)


def _clear_names(frame: Frame, taken: set[str]) -> Frame:
    """Make room where the inputs bring coordinates that are named like parts of the result.

    An input's own index stays. Another one gets the prefix "input_", and the rest give way.
    """
    own = {given.name for given in frame.inputs if _is_own_dimension(given)}
    taken = taken | {given.name for given in frame.inputs}
    renamed: dict[Hashable, str] = {d: f"input_{d}" for d in frame.dimensions if d in taken - own}
    inputs = []
    for given in frame.inputs:
        array = given.array
        if not (len(array.coords) or renamed):
            inputs.append(given)
            continue
        for d in array.dims:
            if taken.intersection(getattr(array.indexes.get(d), "names", ())) - {d}:
                # A stacked index cannot lose a level, so its levels become plain coordinates.
                array = array.reset_index(d)
        array = array.drop_vars([c for c in array.coords if c in taken and c not in array.dims])
        array = array.rename({d: new for d, new in renamed.items() if d in array.dims})
        inputs.append(replace(given, array=array))
    return Frame(inputs, [renamed.get(d, d) for d in frame.dimensions])


def _is_own_dimension(given: Input) -> bool:
    array = given.array
    if array.dims != (given.name,):
        return False
    if given.name not in array.coords:
        return True
    return array.chunks is None and np.array_equal(array, array[given.name], equal_nan=True)


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the user's line, however deep in the package the cause was found."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "steamtables":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
