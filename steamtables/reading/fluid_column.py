"""The fluid that a file names: a table in a column, a Dataset in its attributes."""

from __future__ import annotations

import xarray as xr

from steamtables.datasets.water.fluids import check_same, find_fluid, fluid_of
from steamtables.errors import InputError
from steamtables.quantities import QUANTITIES
from steamtables.reading.cells import cells_at
from steamtables.reading.header import Header
from steamtables.reading.numbers import tidy
from steamtables.water.fluid import Fluid
from steamtables.water.models import DEFAULT_FLUID, FLUIDS


def check_fluid(header: Header, fluid: Fluid) -> None:
    """Refuse a table whose first rows name another fluid."""
    for index, heading in enumerate(header.headings):
        if heading.strip().lower() == "fluid":
            cells = cells_at(index, header.sample)
            named = {held for cell in cells if (held := find_fluid(tidy(cell)))}
            if len(named) > 1:
                raise InputError(
                    f"{header.grid.name}: its column {heading!r} names "
                    f"{' and '.join(sorted(held.title for held in named))}. Split it into one "
                    "table for each fluid."
                )
            if named:
                check_same(header.grid.name, named.pop(), fluid)


def other_fluids_mentioned(header: Header) -> list[str]:
    """Notes on a title or heading that speaks of a fluid besides the default.

    It is no reason to refuse: a heavy-water plant has ordinary steam too.
    """
    words = " ".join(tidy(cell) for row in header.rows for cell in row.cells).lower()
    return [
        f"computed for ordinary water, though the header mentions {fluid.title}: for that give "
        f"--fluid {fluid.formula}"
        for fluid in FLUIDS.values()
        if fluid is not DEFAULT_FLUID
        and any(word.lower() in words for word in (fluid.name, fluid.title, fluid.formula))
    ]


def fluid_held(dataset: xr.Dataset) -> Fluid | None:
    """That of a Dataset which this package made, or to which it added properties.

    Properties with a prefix do not count: they may be those of one circuit among several.
    """
    if "steamtables_version" in dataset.attrs and "model" in dataset.attrs:
        return fluid_of(dataset.attrs)
    added = (v.attrs for name, v in dataset.variables.items() if name in QUANTITIES)
    named = {find_fluid(attributes.get("fluid")) for attributes in added} - {None}
    return named.pop() if len(named) == 1 else None
