"""Computing the properties of located states into the arrays of a result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import TypeAlias

import numpy as np

from steamtables.numerics import Array, slices
from steamtables.water import flags
from steamtables.water.fluid import CONDUCTIVE, LIMITED, VISCOUS, Fluid, derivative_parts
from steamtables.water.if97.gibbs_regions import GibbsRegion
from steamtables.water.if97.grid import RegionGrid
from steamtables.water.model import NOWHERE, WET, Location, Model, Phase
from steamtables.water.models import MODELS
from steamtables.water.solutions.dielectric import DIELECTRICS
from steamtables.water.state import State

Results: TypeAlias = dict[str, Array]

_TILE = 2**15

_LOCATED = ("temperature", "pressure", "quality")

_ADDITIVE = (
    "specific_volume",
    "enthalpy",
    "entropy",
    "internal_energy",
    "gibbs_energy",
    "helmholtz_energy",
    "compressibility_factor",
    "fugacity_coefficient",
)
"""The properties that wet steam has, with its density. They follow the lever rule."""

_DIVERGENT = (
    "isobaric_heat_capacity",
    "expansion_coefficient",
    "isothermal_compressibility",
    "isothermal_throttling_coefficient",
    "debye_huckel_enthalpy",
    "debye_huckel_volume",
    "debye_huckel_heat_capacity",
    *CONDUCTIVE,
)
"""Properties that are singular at the critical point, where an equation gives rounding noise."""

_WEAKLY_DIVERGENT = ("isochoric_heat_capacity", "speed_of_sound", "isentropic_exponent", *VISCOUS)
"""Singular as well, except in IF97, which is smooth there."""


@dataclass(frozen=True)
class Request:
    """What to compute. It holds only names, so that it is cheap to send to a worker."""

    properties: tuple[str, ...]
    model_name: str = "if97"
    phase: Phase | None = None
    dielectric: str = "archer-wang"

    @property
    def model(self) -> Model:
        return MODELS[self.model_name]

    def read(self, state: State) -> Results:
        fluid = Fluid(state, self.properties, DIELECTRICS[self.dielectric], self.model.industrial)
        return {name: fluid[name] for name in self.properties}


def allocate(request: Request, shape: tuple[int, ...]) -> Results:
    results: Results = {name: np.empty(shape) for name in request.properties}
    return results | {"region": np.empty(shape, np.int8), "flags": np.empty(shape, flags.DTYPE)}


def fill(request: Request, location: Location, out: Results) -> None:
    """Write the properties, `region` and `flags` into `out`."""
    model = request.model
    computed = replace(
        request, properties=tuple(n for n in request.properties if n not in _LOCATED)
    )
    separable = {}
    if on_grid := location.branch.ndim == 2:
        separable = {code: b for code, b in model.branches.items() if isinstance(b, GibbsRegion)}
        _fill_tiles(computed, location, separable, out)
    for index, state in model.pieces(location, skip=separable):
        where = np.divmod(index, location.branch.shape[1]) if on_grid else index
        for name, values in computed.read(state).items():
            out[name][where] = values
    for name in set(_LOCATED).intersection(request.properties):
        located = getattr(location, name)
        out[name][...] = np.nan if located is None else located

    out["region"][...] = model.region(location)
    out["flags"][...] = location.flags
    if location.branch.min() <= NOWHERE:
        if (wet := np.flatnonzero(location.branch == WET)).size:
            _fill_wet(computed, location, wet, out)
        nowhere = location.branch == NOWHERE
        if location.quality is not None:
            # An input pair that fixes no state has no region either.
            out["region"][nowhere] = 0
        for name in request.properties:
            np.copyto(out[name], np.nan, where=nowhere)
    if limited := LIMITED.intersection(request.properties):
        beyond = reduce(np.logical_or, (np.isnan(out[name]) for name in limited))
        beyond &= (location.branch > NOWHERE) & ((location.flags & flags.CRITICAL) == 0)
        out["flags"] |= beyond * flags.DTYPE(flags.PROPERTY_OUT_OF_RANGE)
    if location.flags.max() >= flags.CRITICAL:
        singular = _DIVERGENT if model.industrial else _DIVERGENT + _WEAKLY_DIVERGENT
        for name in request.properties:
            if name in singular or derivative_parts(name):
                out[name][(location.flags & flags.CRITICAL) != 0] = np.nan


def _fill_wet(request: Request, location: Location, wet: Array, out: Results) -> None:
    names = [name for name in _ADDITIVE if name in request.properties or name == "specific_volume"]

    def read(side: Location) -> Array:
        return request.model.sample(side, lambda s, _: [getattr(s, n) for n in names], len(names))

    mixed = dict(zip(names, request.model.mix(location, wet, read), strict=True))
    mixed["density"] = 1 / mixed["specific_volume"]
    for name in request.properties:
        out[name][wet] = mixed.get(name, np.nan)


def _fill_tiles(
    request: Request, location: Location, regions: Mapping[int, GibbsRegion], out: Results
) -> None:
    """Evaluate each region over the rectangle around its states, a few rows at a time."""
    height, width = location.branch.shape
    axes = location.temperature.ravel(), location.pressure.ravel()
    grids = [
        (member, RegionGrid(region, *axes))
        for code, region in regions.items()
        if (member := location.branch == code).any()
    ]
    for tile in slices(height, max(1, _TILE // width)):
        untouched = True
        for member, grid in grids:
            used = np.flatnonzero(member[tile].any(axis=0))
            if not used.size:
                continue
            columns = slice(used[0], used[-1] + 1)
            targets = {name: out[name][tile, columns] for name in request.properties}
            # The first region writes in place. What is not its own, a later one overwrites.
            state = grid.block(tile, columns, targets if untouched else None)
            where = True if untouched else member[tile, columns]
            for name, value in request.read(state).items():
                if value is not targets[name]:
                    np.copyto(targets[name], value, where=where)
            untouched = False
