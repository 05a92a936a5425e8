"""Standard uncertainties of the results from those of independent inputs, to first order.

Each uncertain input costs one more evaluation, a small step away. A step that lands on another
piece of the model, where a value may jump or end, is taken the other way.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from steamtables.datasets.water.phase_doubt import blocks, cells_of, in_doubt
from steamtables.errors import InputError
from steamtables.kernels.arrays import Results
from steamtables.kernels.compiler.kernel import procedure
from steamtables.numerics import UP, Array, Mask
from steamtables.numerics.differences import in_quadrature
from steamtables.water import flags
from steamtables.water.if97.borders import REGION_1_END
from steamtables.water.request import Request

SUFFIX = "_uncertainty"

Compute: TypeAlias = Callable[[Request, Mapping[str, Array]], Results]
"""Its results have the inputs' shape, and may have one more axis for the saturated phases."""

_STEPS = 1024.0
"""To a standard deviation: too short to feel curvature, and long enough not to feel rounding."""
_LEAST_STEP = 1e-8
"""Relative to the input."""

_FUSED = procedure("", in_quadrature, (), ("int64", "float64", *["float64*"] * 3), patience=1.0)
_FEWEST_TO_COMPILE = 2**17
"""So many states have their own kernels compiled too, beside which NumPy's passes would show."""


def check_sizes(name: str, sizes: Array) -> None:
    """NaN is a missing value, and gives NaN."""
    if (wrong := (sizes < 0) | np.isinf(sizes)).any():
        raise InputError(
            f"the uncertainty of the {name} must be zero or above, and finite; "
            f"not {np.asarray(sizes)[wrong].flat[0]:g}."
        )


def propagate(
    compute: Compute, request: Request, given: Mapping[str, Array], relative: Collection[str]
) -> Results:
    """What `compute` gives, with `x_uncertainty` for each property if an input has one in `given`.

    Those named in `relative` are fractions of their inputs.
    """
    inputs = {name: values for name, values in given.items() if not name.endswith(SUFFIX)}
    if len(inputs) == len(given):
        return compute(request, inputs)
    sizes, small = {}, []
    for name, values in inputs.items():
        if (size := given.get(name + SUFFIX)) is not None:
            check_sizes(name, size)
            largest = 1.0 if name + SUFFIX in relative else _largest(values)
            small += [name] * bool((size < _STEPS * _LEAST_STEP * largest).any())
            sizes[name] = np.abs(values) * size if name + SUFFIX in relative else size
    shape = np.broadcast_shapes(*map(np.shape, given.values()))
    if shape != np.broadcast_shapes(*map(np.shape, inputs.values())):
        inputs = {name: np.broadcast_to(values, shape) for name, values in inputs.items()}

    located = ["temperature"]
    if len(inputs) > 1 and set(inputs) != {"temperature", "pressure"}:
        located += ["pressure", "quality"]
    located += ["density"] * bool(_density_steps(request))
    wider = (*request.properties, *(name for name in located if name not in inputs))
    stepper = _Stepper(compute, replace(request, properties=tuple(dict.fromkeys(wider))), inputs)
    results = stepper.results
    with np.errstate(invalid="ignore", over="ignore"):
        steps = [stepper.step(name, size, name in small) for name, size in sizes.items()]
        doubtful = np.array(False)
        if len(inputs) > 1:
            moved = [name for name in located if name not in inputs]
            effects = [{n: (ahead[n] - results[n]) * w for n in moved} for ahead, w in steps]
            doubtful = in_doubt(request, results | inputs, sizes, effects, "quality" in inputs)
        for name in request.properties:
            results[name + SUFFIX] = _in_quadrature(results[name], [(a[name], w) for a, w in steps])
    if doubtful.any():
        cells = cells_of(doubtful)
        results["flags"][cells] |= flags.PHASE_UNCERTAIN
        for name in request.properties:
            results[name + SUFFIX][cells] = np.nan
    return results


class _Stepper:
    def __init__(self, compute: Compute, request: Request, inputs: Mapping[str, Array]) -> None:
        self.compute, self.request, self.inputs = compute, request, inputs
        self.shape = np.broadcast_shapes(*map(np.shape, inputs.values()))
        self.results, self.pieces = self._at(inputs)

    def step(self, name: str, size: Array, may_be_tiny: bool) -> tuple[Results, Array]:
        """The properties one step ahead in this input, and how many steps make up `size`."""
        values, step, count = self.inputs[name], size / _STEPS, np.array(_STEPS)
        if may_be_tiny:
            least = _LEAST_STEP * np.abs(values)
            if (tiny := (step < least) & (step > 0)).any():
                step, count = np.where(tiny, least, step), np.where(tiny, size / least, _STEPS)
                count = np.broadcast_to(count, self.shape)
        ahead, pieces = self._at({**self.inputs, name: values + step})
        if (astray := self._differ(pieces, self.pieces, len(self.shape))).any():
            cells = cells_of(astray)
            for key, change in self._another_way(name, step, cells).items():
                ahead[key][cells] = self.results[key][cells] + change
        return ahead, count

    def _another_way(self, name: str, step: Array, cells: Any) -> Results:
        """Backwards; or, for a state that is a piece of its own, from one step on to the next."""
        inputs = {n: np.broadcast_to(v, self.shape)[cells] for n, v in self.inputs.items()}
        step, names = np.broadcast_to(step, self.shape)[cells], self.request.properties
        here = {key: self.results[key][cells] for key in names}
        at = {0: (here, [piece[cells] for piece in self.pieces])}
        mended = {key: np.full_like(here[key], np.nan) for key in names}
        left = ~np.isnan(step)
        for start, end in ((-1, 0), (1, 2), (-2, -1)):
            if not left.any():
                break
            for k in {start, end} - at.keys():
                at[k] = self._at(inputs | {name: inputs[name] + k * step})
            (low, low_pieces), (high, high_pieces) = at[start], at[end]
            codes = low["flags"]
            good = left & ~self._differ(low_pieces, high_pieces, 1)
            good &= ~_any_side(codes & flags.OUT_OF_RANGE != 0, 1)
            for key in names:
                mended[key][good] = (high[key] - low[key])[good]
            # From the saturation line, the stable side is the better one.
            left &= ~good | (_any_side(codes & flags.METASTABLE != 0, 1) & (end != 0))
        return mended

    def _at(self, inputs: Mapping[str, Array]) -> tuple[Results, list[Array]]:
        """The results, and labels that are equal for two states on one smooth piece."""
        results = {n: np.asarray(v) for n, v in self.compute(self.request, inputs).items()}
        known, shape = {**results, **inputs}, np.broadcast_shapes(*map(np.shape, inputs.values()))
        pieces = [results["flags"], results["region"]]
        pieces += [np.isnan(results[name]) for name in self.request.limited]
        if self.request.model.industrial and set(inputs) != {"temperature", "pressure"}:
            # Within region 4, the saturated phases change their equations.
            pieces.append(np.broadcast_to(known["temperature"] > REGION_1_END * UP, shape))
        if steps := _density_steps(self.request):
            above = sum((known["density"] > end).astype(np.int8) for end in steps)
            pieces.append(np.broadcast_to(above, results["flags"].shape))
        return results, pieces

    @staticmethod
    def _differ(first: list[Array], second: list[Array], axes: int) -> Mask:
        masks = [_any_side(a != b, axes) for a, b in zip(first, second, strict=True)]
        for mask in masks[1:]:
            masks[0] = masks[0] | mask
        return np.asarray(masks[0])


def _any_side(mask: Mask, axes: int) -> Mask:
    return np.asarray(mask.any(axis=-1)) if mask.ndim > axes else mask


def _density_steps(request: Request) -> list[float]:
    """Where a correlation goes from one fit to the next."""
    if not (request.model.industrial and "conductivity" in request.needs):
        return []
    conductivity = request.model.fluid.conductivity
    return [end * conductivity.reducing_density for end in conductivity.industrial_steps]


def _largest(values: Array) -> float:
    return float(max(np.nanmax(values, initial=0), -np.nanmin(values, initial=0)))


def _in_quadrature(here: Array, steps: list[tuple[Array, Array]]) -> Array:
    """In the first step's place, block by block so as to stay in the processor's cache."""
    total = steps[0][0]
    arrays = [here, total, steps[-1][0] if len(steps) > 1 else here]
    even = all(not count.ndim and count == _STEPS for _, count in steps)
    alike = all(a.flags.forc and a.strides == here.strides for a in arrays)
    if even and alike and (compiled := _FUSED.compiled(here.size / _FEWEST_TO_COMPILE)):
        compiled(here.size, _STEPS, *(array.ctypes.data for array in arrays))
        return total
    for part in blocks(here):
        squares = []
        for ahead, count in steps:
            change = ahead[part]
            change -= here[part]
            if count.ndim or count != _STEPS:
                count = count.reshape(count.shape + (1,) * (here.ndim - count.ndim))
                change *= np.broadcast_to(count, here.shape)[part] / _STEPS
            change *= change
            squares.append(change)
        for other in squares[1:]:
            squares[0] += other
        np.sqrt(squares[0], out=squares[0])
        squares[0] *= _STEPS
    return total
