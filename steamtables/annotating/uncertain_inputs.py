"""The uncertainties of a file's inputs: typed once, or in columns beside them.

Such columns are looked for only when the user has asked for uncertainties.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from steamtables.annotating.points import Point
from steamtables.datasets.water.propagation import SUFFIX
from steamtables.datasets.water.uncertainties import Stated, check_names, read_one
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.option_names import option
from steamtables.quantities import INPUTS
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import Hints, Needs


def stated(point: Point) -> dict[str, Stated]:
    sizes = {}
    for name, value in point.uncertainties.items():
        sizes[name] = read_one(name, value, point.model.fluid.molar_mass)
        if sizes[name].size.array.ndim:
            raise InputError(
                f"the uncertainty of the {name} is one value for all rows, or the heading of a "
                f"column, as in {option('uncertainties', {name: 'HEADING'})}."
            )
    return sizes


def wanted(point: Point) -> list[str]:
    """The names of the columns to look for. A named point has only those that the user names."""
    if point.name:
        return [name + SUFFIX for name in _named(point)]
    return [name + SUFFIX for name in INPUTS] if point.uncertainties or _named(point) else []


def columns(header: Header, point: Point, inputs: Collection[str]) -> dict[str, Column]:
    try:
        check_names(dict.fromkeys([*point.uncertainties, *_named(point)]), inputs)
    except InputError as error:
        raise InputError(f"{header.grid.name}: {error}") from None
    return header.choose(Needs([[]], [name + SUFFIX for name in inputs]), Hints())


def in_si(
    si: Mapping[str, Array], found: Mapping[str, Column], sizes: Mapping[str, Stated]
) -> dict[str, Array]:
    """The absolute uncertainties of the inputs in `si`. A stated one fills its column's gaps."""
    absolute = {}
    for name in INPUTS:
        key = name + SUFFIX
        if key in found:
            absolute[key] = si[key] * abs(si[name]) if found[key].relative else si[key]
        if name in sizes:
            size = sizes[name].in_si(si[name])
            absolute[key] = (
                np.where(np.isnan(si[key]), size, absolute[key]) if key in found else size
            )
    return absolute


def _named(point: Point) -> list[str]:
    keys = (*point.columns, *point.column_units)
    return [key.removesuffix(SUFFIX) for key in keys if key.endswith(SUFFIX)]
