"""A table that names its fluid in a column, as ours of heavy water do."""

from __future__ import annotations

from steamtables.datasets.water.fluids import check_same, find_fluid
from steamtables.reading.cells import cells_at
from steamtables.reading.header import Header
from steamtables.reading.numbers import tidy
from steamtables.water.fluid import Fluid


def check_fluid(header: Header, fluid: Fluid) -> None:
    """Refuse a table whose first rows all name another fluid."""
    for index, heading in enumerate(header.headings):
        if heading.strip().lower() == "fluid":
            named = {find_fluid(tidy(cell)) for cell in cells_at(index, header.sample)} - {None}
            if len(named) == 1 and (held := named.pop()):
                check_same(header.grid.name, held, fluid)
