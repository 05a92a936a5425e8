"""From inputs to properties, block by block so that the intermediate arrays stay in cache."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from steamtables.numerics import Array
from steamtables.water import flags
from steamtables.water.if97.gibbs_regions import GibbsRegion
from steamtables.water.if97.grid import RegionGrid
from steamtables.water.model import NOWHERE, Location, Model, Phase
from steamtables.water.models import MODELS
from steamtables.water.state import State

Results: TypeAlias = dict[str, Array]

_SCATTERED_BLOCK = 2**17
_GATHERED_BLOCK = 2**14
_GRID_BLOCK = 2**20
_GRID_SIDE = 2**11
_GRID_TILE = 2**15

DIVERGENT = frozenset(
    {
        "isobaric_heat_capacity",
        "expansion_coefficient",
        "isothermal_compressibility",
        "isothermal_throttling_coefficient",
    }
)
"""Properties that are infinite at the critical point, where an equation gives rounding noise."""

OF_VAPORISATION = {"enthalpy_of_vaporisation": "enthalpy", "entropy_of_vaporisation": "entropy"}


@dataclass(frozen=True)
class Request:
    """What to compute. It holds only names, so that it is cheap to send to a worker."""

    properties: tuple[str, ...]
    model_name: str = "if97"
    phase: Phase | None = None

    @property
    def model(self) -> Model:
        return MODELS[self.model_name]


def states(request: Request, inputs: Mapping[str, Array]) -> Results:
    """The properties, `region` and `flags` for two inputs that broadcast against each other."""
    arrays = {name: np.asarray(values, dtype=float) for name, values in inputs.items()}
    shape = np.broadcast_shapes(*(values.shape for values in arrays.values()))
    temperature, pressure = (
        arrays[name].reshape((1,) * (len(shape) - arrays[name].ndim) + arrays[name].shape)
        for name in ("temperature", "pressure")
    )
    with _array_settings():
        if all(1 in sizes for sizes in zip(temperature.shape, pressure.shape, strict=True)):
            results = _grid(request, temperature.ravel(), pressure.ravel())
            return {
                name: _weave(a, temperature.shape, pressure.shape) for name, a in results.items()
            }
        flat = {name: np.broadcast_to(values, shape).ravel() for name, values in arrays.items()}
        return {name: a.reshape(shape) for name, a in _scattered(request, flat).items()}


def saturation(request: Request, name: str, values: Array) -> Results:
    """Both sides of the line at temperatures or pressures, liquid then vapour on a last axis."""
    model, given = request.model, np.asarray(values, dtype=float).ravel()
    differences = {n: OF_VAPORISATION[n] for n in request.properties if n in OF_VAPORISATION}
    sided = [n for n in request.properties if n not in (*differences, "temperature", "pressure")]
    each_side = Request(tuple({*sided, *differences.values()}), request.model_name)
    both = _allocate(each_side, (2, given.size))
    with _array_settings():
        if name == "temperature":
            temperature, pressure = given, model.saturation_pressure(given)
        else:
            temperature, pressure = model.saturation_temperature(given), given
        phases: tuple[Phase, Phase] = ("liquid", "vapour")
        for part in _slices(given.size, _SCATTERED_BLOCK):
            for side, phase in enumerate(phases):
                location = model.saturated(temperature[part], pressure[part], phase)
                location.flags[np.isnan(given[part])] = flags.MISSING_INPUT
                _fill(each_side, location, {n: a[side, part] for n, a in both.items()})
    results = {"temperature": temperature, "pressure": pressure}
    results |= {n: both[of][1] - both[of][0] for n, of in differences.items()}
    results |= {n: both[n].T for n in (*sided, "region", "flags")}
    return {n: a.reshape(np.shape(values) + a.shape[1:]) for n, a in results.items()}


@contextmanager
def _array_settings() -> Iterator[None]:
    # States outside an equation's domain are computed with the rest, and masked afterwards.
    with np.errstate(all="ignore"):
        # With its usual buffer NumPy copies rows and columns to broadcast them, at twice the cost.
        np.setbufsize(256)
        yield


def _weave(table: Array, rows: tuple[int, ...], columns: tuple[int, ...]) -> Array:
    """A view of a two-way table in the shape to which its two inputs broadcast."""
    axes = [axis for k in range(len(rows)) for axis in (k, k + len(rows))]
    return table.reshape(rows + columns).transpose(axes).reshape(np.broadcast_shapes(rows, columns))


def _slices(size: int, most: int) -> Iterator[slice]:
    """Nearly equal parts, so that none is left with too little work for its overhead."""
    count = -(-size // most)
    return (slice(k * size // count, (k + 1) * size // count) for k in range(count))


def _allocate(request: Request, shape: tuple[int, ...]) -> Results:
    results: Results = {name: np.empty(shape) for name in request.properties}
    return results | {"region": np.empty(shape, np.int8), "flags": np.empty(shape, flags.DTYPE)}


def _flag_missing(location: Location, *inputs: Array) -> None:
    for values in inputs:
        if (missing := np.isnan(values)).any():
            np.copyto(location.flags, flags.MISSING_INPUT, where=missing)


def _scattered(request: Request, inputs: Mapping[str, Array]) -> Results:
    size = next(iter(inputs.values())).size
    results = _allocate(request, (size,))
    for part in _slices(size, _SCATTERED_BLOCK):
        given = {name: values[part] for name, values in inputs.items()}
        location = request.model.locate(given["temperature"], given["pressure"], request.phase)
        _flag_missing(location, *given.values())
        _fill(request, location, {name: a[part] for name, a in results.items()})
    return results


def _grid(request: Request, temperature: Array, pressure: Array) -> Results:
    results = _allocate(request, (temperature.size, pressure.size))
    for columns in _slices(pressure.size, _GRID_SIDE):
        height = min(_GRID_BLOCK // (columns.stop - columns.start), _GATHERED_BLOCK)
        for rows in _slices(temperature.size, height):
            given = temperature[rows, None], pressure[None, columns]
            location = request.model.locate(*given, request.phase)
            _flag_missing(location, *given)
            _fill(request, location, {name: a[rows, columns] for name, a in results.items()})
    return results


def _fill(request: Request, location: Location, out: Results) -> None:
    """Write every result for located states into `out`."""
    top = location.branch.max()
    branches = {code: b for code, b in request.model.branches.items() if code <= top}
    if location.branch.ndim == 2:
        separable = {code: b for code, b in branches.items() if isinstance(b, GibbsRegion)}
        _fill_tiles(request, location, separable, out)
        branches = {code: b for code, b in branches.items() if code not in separable}

    for code, branch in branches.items():
        members = np.flatnonzero(location.branch == code)
        for part in _slices(members.size, _GATHERED_BLOCK):
            index = members[part]
            values = _properties(request, branch.state(*location.at(index)))
            where = (
                index if location.branch.ndim == 1 else np.divmod(index, location.branch.shape[1])
            )
            for name, value in values.items():
                out[name][where] = value

    if (nowhere := location.branch == NOWHERE).any():
        for name in request.properties:
            np.copyto(out[name], np.nan, where=nowhere)
    if location.flags.max() >= flags.CRITICAL:
        for name in DIVERGENT.intersection(request.properties):
            out[name][(location.flags & flags.CRITICAL) != 0] = np.nan
    out["region"][...] = request.model.region(location)
    out["flags"][...] = location.flags


def _fill_tiles(
    request: Request, location: Location, regions: Mapping[int, GibbsRegion], out: Results
) -> None:
    """Evaluate each region over the rectangle around its states, a few rows at a time."""
    height, width = location.branch.shape
    axes = location.temperature.ravel(), location.pressure.ravel()
    grids = {
        code: (member, RegionGrid(region, *axes))
        for code, region in regions.items()
        if (member := location.branch == code).any()
    }
    for tile in _slices(height, max(1, _GRID_TILE // width)):
        untouched = True
        for member, grid in grids.values():
            used = np.flatnonzero(member[tile].any(axis=0))
            if not used.size:
                continue
            columns = slice(used[0], used[-1] + 1)
            targets = {name: out[name][tile, columns] for name in request.properties}
            # The first region writes in place. What is not its own, a later one overwrites.
            state = grid.block(tile, columns, targets if untouched else None)
            where = True if untouched else member[tile, columns]
            for name, value in _properties(request, state).items():
                if value is not targets[name]:
                    np.copyto(targets[name], value, where=where)
            untouched = False


def _properties(request: Request, state: State) -> Results:
    return {name: getattr(state, name) for name in request.properties}
