"""Both sides of the sublimation or the melting line. It is little work, and is left to NumPy."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from steamtables.kernels.arrays import Results
from steamtables.numerics import Array, slices
from steamtables.water import flags
from steamtables.water.ice.equilibrium import IceLine
from steamtables.water.ice.model import ICE
from steamtables.water.model import HELMHOLTZ
from steamtables.water.request import Request, formula

_BLOCK = 4096


def ice_line(line: IceLine, request: Request, name: str, values: Array) -> Results:
    """The properties and `flags` at temperatures or pressures, ice then fluid on a last axis."""
    assert request.model.fluid.solid
    differences = {n: of for n, of in line.differences.items() if n in request.properties}
    needed = tuple(dict.fromkeys(differences.get(n, n) for n in request.properties))
    fluid = replace(request, properties=needed, phase=None)
    ice = replace(fluid, model_name=request.model.fluid.solid.name)

    given = np.asarray(values, dtype=float).ravel()
    table, found = np.empty((len(needed), given.size, 2)), np.empty(given.size, bool)
    for part in slices(given.size, _BLOCK):
        t, p, density = line.states(request.model, name, given[part])
        found[part] = np.isfinite(density)
        for side, properties in enumerate((formula(ice, ICE), formula(fluid, HELMHOLTZ))):
            for row, column in enumerate(properties.on_arrays(t, p, density, t * np.nan, t)):
                table[row, part, side] = np.where(found[part], column, np.nan)

    codes = np.where(np.isnan(table).any(axis=0), flags.PROPERTY_OUT_OF_RANGE, 0)
    codes[~found] = flags.OUT_OF_RANGE
    codes[np.isnan(given)] = flags.MISSING_INPUT
    shape = (*np.shape(values), 2)
    results = dict(zip(needed, table.reshape(len(needed), *shape), strict=True))
    results |= {n: results[of][..., 1] - results[of][..., 0] for n, of in differences.items()}
    results |= {n: results[n][..., 0] for n in ("temperature", "pressure") if n in results}
    return results | {
        "flags": codes.astype(flags.DTYPE).reshape(shape),
        "region": np.zeros(shape, np.int8),
    }
