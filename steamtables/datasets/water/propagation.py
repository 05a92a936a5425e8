"""Standard uncertainties of the results from those of independent inputs, to first order.

Each uncertain input costs one more evaluation, a small step away. A step that lands on another
piece of the model, where a value may jump or end, is taken the other way.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from steamtables.datasets.water.phase_doubt import COVERAGE, by_kelvin, cells_of, in_doubt
from steamtables.errors import InputError
from steamtables.kernels import spreading
from steamtables.kernels.arrays import Results, states
from steamtables.kernels.compiler.kernel import procedure
from steamtables.numerics import UP, Array, Mask
from steamtables.numerics.differences import LEAST_STEP, STEPS, in_quadrature
from steamtables.water import flags
from steamtables.water.if97.borders import REGION_1_END
from steamtables.water.request import Request

SUFFIX = "_uncertainty"

Compute: TypeAlias = Callable[[Request, Mapping[str, Array]], Results]
"""Its results have the inputs' shape, and may have one more axis for the saturated phases."""

_OF_LINE = {
    "saturation_temperature": ["pressure"],
    "saturation_slope": ["pressure"],
    "saturation_pressure": ["temperature"],
}
"""Those that depend on one of T and p alone."""

_BLOCK = 2**16
_FUSED = procedure("", in_quadrature, (), ("int64", "float64", *["float64*"] * 4), patience=1.0)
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
    sizes = {name: given[name + SUFFIX] for name in inputs if name + SUFFIX in given}
    for name, size in sizes.items():
        check_sizes(name, size)
    shape = np.broadcast_shapes(*map(np.shape, given.values()))
    if shape != np.broadcast_shapes(*map(np.shape, inputs.values())):
        inputs = {name: np.broadcast_to(values, shape) for name, values in inputs.items()}

    located = ["temperature"]
    if len(inputs) > 1 and set(inputs) != {"temperature", "pressure"}:
        located += ["pressure", "quality"]
    located += ["density"] * bool(_density_steps(request))
    wider = (*request.properties, *(name for name in located if name not in inputs))
    wide = replace(request, properties=tuple(dict.fromkeys(wider)))
    fractions = [name for name in sizes if name + SUFFIX in relative]

    explicit = request.model.industrial and set(inputs) == set(spreading.INPUTS)
    ahead = np.prod(shape) / _FEWEST_TO_COMPILE
    if explicit and not _density_steps(request) and (functions := spreading.compiled(ahead)):
        line = by_kelvin(request.model)
        spreader = spreading.Spreader(wide, functions, sizes, fractions, line, COVERAGE, SUFFIX)
        results = states(wide, inputs, spreader)
        cells = cells_of(results.pop(spreading.LEFT_OVER))
        if results["flags"][cells].size:
            own, own_sizes, here = (
                {name: np.broadcast_to(array, shape)[cells] for name, array in arrays.items()}
                for arrays in (inputs, sizes, results)
            )
            found = _by_steps(compute, wide, request.properties, own, own_sizes, fractions, here)
            for name, values in (found | {"flags": here["flags"]}).items():
                results[name][cells] = values
        return results
    results = {name: np.asarray(values) for name, values in compute(wide, inputs).items()}
    return results | _by_steps(compute, wide, request.properties, inputs, sizes, fractions, results)


def _by_steps(
    compute: Compute,
    request: Request,
    names: Collection[str],
    inputs: Mapping[str, Array],
    sizes: Mapping[str, Array],
    fractions: Collection[str],
    results: Results,
) -> Results:
    """The uncertainties of `names`, for any states. The flags in `results` are added to."""
    found = {name: np.empty_like(results[name]) for name in names}
    codes = results["flags"] if len(inputs) > 1 else results["flags"][..., 0]
    fused = _FUSED.compiled(codes.size / _FEWEST_TO_COMPILE)
    # Block by block, the steps need no fresh memory, which would cost as much as computing them.
    for part in _blocks(codes):
        own, own_sizes, here, out = (
            {name: _within(array, part, codes.ndim) for name, array in arrays.items()}
            for arrays in (inputs, sizes, results, found)
        )
        own_sizes |= {name: own_sizes[name] * np.abs(own[name]) for name in fractions}
        with np.errstate(invalid="ignore", over="ignore"):
            _fill(out, _Stepper(compute, request, own, here), own_sizes, fused)
    return {name + SUFFIX: values for name, values in found.items()}


def _fill(out: Results, stepper: _Stepper, sizes: Mapping[str, Array], fused: Any) -> None:
    """Write the uncertainties of one block, and flag its results where the phase is in doubt."""
    here, inputs = stepper.results, stepper.inputs
    steps = [stepper.step(name, size) for name, size in sizes.items()]
    for name, values in out.items():
        _in_quadrature(values, here[name], [(ahead[name], count) for ahead, count in steps], fused)
    if len(inputs) == 1:
        return
    moved = {"temperature", "pressure", "quality"} & here.keys() - inputs.keys()
    effects = [{n: (ahead[n] - here[n]) * count for n in moved} for ahead, count in steps]
    doubtful = in_doubt(stepper.request, {**here, **inputs}, sizes, effects, "quality" in inputs)
    if doubtful.any():
        cells = cells_of(doubtful)
        here["flags"][cells] |= flags.PHASE_UNCERTAIN
        for name in out.keys() - _smooth(stepper.request, inputs):
            out[name][cells] = np.nan


def _smooth(request: Request, inputs: Collection[str]) -> set[str]:
    """The properties of the line that follow from the inputs without regard to the phase."""
    return {
        name for name in request.of_line if set(_OF_LINE.get(name, spreading.INPUTS)) <= set(inputs)
    }


class _Stepper:
    def __init__(
        self, compute: Compute, request: Request, inputs: Mapping[str, Array], results: Results
    ) -> None:
        self.compute, self.request, self.inputs, self.results = compute, request, inputs, results
        self.shape = np.broadcast_shapes(*map(np.shape, inputs.values()))
        self.pieces = self._pieces(inputs, results)

    def step(self, name: str, size: Array) -> tuple[Results, Array]:
        """The properties one step ahead in this input, and how many steps make up `size`."""
        values, step, count = self.inputs[name], size / STEPS, np.array(STEPS)
        least = LEAST_STEP * np.abs(values)
        if (step < least).any() and (tiny := (step < least) & (step > 0)).any():
            step, count = np.where(tiny, least, step), np.where(tiny, size / least, STEPS)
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
        results = {n: np.asarray(v) for n, v in self.compute(self.request, inputs).items()}
        return results, self._pieces(inputs, results)

    def _pieces(self, inputs: Mapping[str, Array], results: Results) -> list[Array]:
        """Labels that are equal for two states on one smooth piece of the model."""
        known, shape = {**results, **inputs}, np.broadcast_shapes(*map(np.shape, inputs.values()))
        pieces = [results["flags"], results["region"]]
        pieces += [np.isnan(results[name]) for name in self.request.limited]
        if self.request.model.industrial and set(inputs) != {"temperature", "pressure"}:
            # Within region 4, the saturated phases change their equations.
            pieces.append(np.broadcast_to(known["temperature"] > REGION_1_END * UP, shape))
        if steps := _density_steps(self.request):
            above = sum((known["density"] > end).astype(np.int8) for end in steps)
            pieces.append(np.broadcast_to(above, results["flags"].shape))
        return pieces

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


def _blocks(like: Array) -> Iterator[Any]:
    """Indices that cut an array into views along its slowest axis."""
    if like.size <= _BLOCK:
        yield ...
        return
    axis = max(range(like.ndim), key=lambda k: abs(like.strides[k]) * (like.shape[k] > 1))
    rows = max(1, _BLOCK * like.shape[axis] // like.size)
    for start in range(0, like.shape[axis], rows):
        yield (slice(None),) * axis + (slice(start, start + rows),)


def _within(array: Array, part: Any, axes: int) -> Array:
    """One of the `_blocks` of an array that may have yet to be broadcast."""
    array = np.asarray(array)
    if array.ndim < axes:
        array = array.reshape((1,) * (axes - array.ndim) + array.shape)
    return array if part is ... or array.shape[len(part) - 1] == 1 else array[part]


def _in_quadrature(out: Array, here: Array, steps: list[tuple[Array, Array]], fused: Any) -> None:
    arrays = [out, here, steps[0][0], steps[1][0] if len(steps) > 1 else here]
    even = all(not count.ndim and count == STEPS for _, count in steps)
    if fused and even and all(a.flags.forc and a.strides == here.strides for a in arrays):
        fused(here.size, STEPS, *(array.ctypes.data for array in arrays))
        return
    changes = (
        (ahead - here) * count.reshape(count.shape + (1,) * (here.ndim - count.ndim))
        for ahead, count in steps
    )
    np.sqrt(sum(change * change for change in changes), out=out)
