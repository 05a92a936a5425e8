"""The text file of Modelica's CombiTable2Ds, with a matrix for each property."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from steamtables.errors import InputError
from steamtables.output.simulators.table import numbers, rectangle


def lines(dataset: xr.Dataset) -> Iterator[str]:
    table = rectangle(dataset, "Modelica")
    if not table.properties:
        raise InputError("the table has no property for Modelica to read.")
    matrices = {name: table.values(name) for name in table.properties}
    (first, u1), (second, u2) = table.axes.items()

    yield "#1\n"
    yield table.comment("#", matrices)
    yield f"# u1 is the {first}, and u2 the {second}.\n"
    for name, values in matrices.items():
        yield f"double {name}({u1.size + 1},{u2.size + 1})\n0 {numbers(u2)}\n"
        yield from (numbers(row) + "\n" for row in np.column_stack([u1, values]))
