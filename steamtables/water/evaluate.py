"""From inputs to properties, block by block so that the intermediate arrays stay in cache."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from steamtables.numerics import Array, slices
from steamtables.water import flags, inverse
from steamtables.water.fill import Request, Results, allocate, fill
from steamtables.water.model import PHASES, Location
from steamtables.water.transport.surface import surface_tension

_SCATTERED_BLOCK = 2**17
_GRID_BLOCK = 2**20
_GRID_WIDTH = 2**11
_GRID_HEIGHT = 2**14
_THINNEST_GRID = 24
"""Below so many rows or columns, folding the coefficients costs more than it saves."""

OF_VAPORISATION = {"enthalpy_of_vaporisation": "enthalpy", "entropy_of_vaporisation": "entropy"}


def states(request: Request, inputs: Mapping[str, Array]) -> Results:
    """The properties, `region` and `flags` for two inputs that broadcast against each other."""
    arrays = {name: np.asarray(values, dtype=float) for name, values in inputs.items()}
    shape = np.broadcast_shapes(*(values.shape for values in arrays.values()))
    arrays = {n: a.reshape((1,) * (len(shape) - a.ndim) + a.shape) for n, a in arrays.items()}
    separate = all(1 in sizes for sizes in zip(*(a.shape for a in arrays.values()), strict=True))
    with _array_settings():
        if (
            separate
            and min(a.size for a in arrays.values()) >= _THINNEST_GRID
            and set(arrays) == {"temperature", "pressure"}
        ):
            temperature, pressure = arrays["temperature"], arrays["pressure"]
            results = _grid(request, temperature.ravel(), pressure.ravel())
            return {n: _weave(a, temperature.shape, pressure.shape) for n, a in results.items()}
        flat = {name: np.broadcast_to(values, shape).ravel() for name, values in arrays.items()}
        return {name: a.reshape(shape) for name, a in _scattered(request, flat).items()}


def saturation(request: Request, name: str, values: Array) -> Results:
    """Both sides of the line at temperatures or pressures, liquid then vapour on a last axis."""
    model, given = request.model, np.asarray(values, dtype=float).ravel()
    differences = {n: OF_VAPORISATION[n] for n in request.properties if n in OF_VAPORISATION}
    shared = (*differences, "temperature", "pressure", "surface_tension")
    sided = [n for n in request.properties if n not in shared]
    each_side = replace(request, properties=tuple({*sided, *differences.values()}))
    both = allocate(each_side, (2, given.size))
    results = {n: np.empty(given.size) for n in ("temperature", "pressure")}
    with _array_settings():
        for part in slices(given.size, _SCATTERED_BLOCK):
            line = results["temperature"][part], results["pressure"][part] = model.line(
                name, given[part]
            )
            for side, phase in enumerate(PHASES):
                location = model.saturated(*line, phase)
                _flag_missing(location, given[part])
                fill(each_side, location, {n: a[side, part] for n, a in both.items()})
    if "surface_tension" in request.properties:
        results["surface_tension"] = surface_tension(
            results["temperature"] + 0 * results["pressure"]
        )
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


def _flag_missing(location: Location, *inputs: Array) -> None:
    for values in inputs:
        if (missing := np.isnan(values)).any():
            np.copyto(location.flags, flags.MISSING_INPUT, where=missing)


def _scattered(request: Request, inputs: Mapping[str, Array]) -> Results:
    size = next(iter(inputs.values())).size
    results = allocate(request, (size,))
    for part in slices(size, _SCATTERED_BLOCK):
        given = {name: values[part] for name, values in inputs.items()}
        location = inverse.locate(request.model, given, request.phase)
        _flag_missing(location, *given.values())
        fill(request, location, {name: a[part] for name, a in results.items()})
    return results


def _grid(request: Request, temperature: Array, pressure: Array) -> Results:
    results = allocate(request, (temperature.size, pressure.size))
    for columns in slices(pressure.size, _GRID_WIDTH):
        height = min(_GRID_BLOCK // (columns.stop - columns.start), _GRID_HEIGHT)
        for rows in slices(temperature.size, height):
            given = temperature[rows, None], pressure[None, columns]
            location = request.model.locate(*given, request.phase)
            _flag_missing(location, *given)
            fill(request, location, {name: a[rows, columns] for name, a in results.items()})
    return results
