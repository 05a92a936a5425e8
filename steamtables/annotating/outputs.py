"""Which results a point adds to a table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from steamtables.annotating.known_columns import Known
from steamtables.annotating.points import T_AND_P, Point
from steamtables.datasets.frames import as_points
from steamtables.datasets.inputs import read
from steamtables.datasets.mapping import Output
from steamtables.datasets.water.tables import Options, choose_properties, states_dataset
from steamtables.quantities import lookup, property_name
from steamtables.reading.cells import cells_at
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.numbers import is_number
from steamtables.water.request import Request


def is_list(point: Point) -> bool:
    """Whether the user named the properties one by one."""
    return asked_for(point) not in ([], ["all"])


def asked_for(point: Point) -> list[str]:
    names = point.options.get("properties")
    if names is None or not isinstance(names, Iterable):
        return []
    return [property_name(str(name)) for name in ([names] if isinstance(names, str) else names)]


def properties_for(point: Point, best: Sequence[str], lenient: bool) -> Any:
    """A quality may be asked of all points and rows, although T and p give none."""
    names = point.options.get("properties")
    if lenient and set(best) == T_AND_P and "quality" in asked_for(point):
        names = [names] if isinstance(names, str) else names or ()
        return [name for name in names if property_name(str(name)) != "quality"]
    return names


def outputs_of(
    options: Options, point: Point, best: Sequence[str], varied: bool
) -> tuple[Request, dict[str, Output], dict[str, Any]]:
    """Where the rows differ in their pair, every input is among the results too."""
    mass, sizes = options.units.molar_mass, options.uncertainties or {}
    frame = as_points(read(name, (np.empty(0), lookup(name).unit), mass) for name in best)
    own = {name: size for name, size in sizes.items() if name in best}
    empty = states_dataset(frame, replace(options, uncertainties=own or None))
    request = options.request(frame)
    if varied:
        asked = point.options.get("properties")
        names = choose_properties(asked, [], options.model.fluid, bool(sizes))
        request = replace(request, properties=names)
    outputs: dict[str, Output] = {}
    for name in request.properties:
        outputs |= options.outputs(request, name, {})
    for key, mask in empty.data_vars.items():
        if mask.dtype.kind != "f":
            outputs[str(key)] = Output(mask.attrs, None, mask.dtype)
    return request, outputs, {key: value for key, value in empty.attrs.items() if key != "inputs"}


def rows_differ(
    header: Header,
    pairs: Sequence[Sequence[str]],
    columns: Mapping[str, Column],
    known: Mapping[str, Known],
) -> bool:
    """Whether any of the first rows lacks the best pair, and has another."""
    present = {name: k.column for name, k in known.items()} | dict(columns)
    filled = {
        name: np.array(list(map(is_number, cells_at(column.index, header.sample))), bool)
        for name, column in present.items()
    }
    best, *others = (filled[first] & filled[second] for first, second in pairs)
    return bool((~best & np.any(others, axis=0)).any())
