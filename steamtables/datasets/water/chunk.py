"""What is computed for one chunk of water states: properties, edits to single cells, and masks."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from steamtables.datasets.water.model_uncertainty import with_bounds
from steamtables.datasets.water.propagation import Compute, propagate
from steamtables.kernels import arrays
from steamtables.kernels.arrays import Results
from steamtables.numerics import Array, Mask
from steamtables.water import flags
from steamtables.water.model import Phase
from steamtables.water.request import Request

REGIONS = (1, 2, 3, 4, 5)


@dataclass(frozen=True)
class Edit:
    """A rule for the cells whose SI inputs lie in the closed intervals of `where`."""

    where: Mapping[str, tuple[float, float]]
    omit: bool = False
    inputs: Mapping[str, float] = field(default_factory=dict)
    phase: Phase | None = None
    model: str | None = None
    """The one model that it applies to, in a comparison."""

    def cells(self, inputs: Mapping[str, Array], shape: tuple[int, ...]) -> Mask:
        chosen = np.ones(shape, dtype=bool)
        for name, (low, high) in self.where.items():
            chosen &= (inputs[name] >= low) & (inputs[name] <= high)
        return chosen


@dataclass(frozen=True)
class StatesKernel:
    request: Request
    edits: tuple[Edit, ...] = ()
    reference: str | None = None
    """A second model to compare with."""
    relative: tuple[str, ...] = ()
    """The uncertainties among the inputs that are fractions."""
    uses_blas = False

    def __call__(self, inputs: dict[str, Array]) -> Results:
        return _answer(partial(self._edited, inputs=inputs), self.request, self.reference)

    def _edited(self, request: Request, inputs: Mapping[str, Array]) -> Results:
        results = _uncertain(_states, request, inputs, self.relative)
        shape = results["flags"].shape
        for edit in self.edits:
            cells = edit.cells(inputs, shape)
            if edit.model not in (None, request.model_name) or not cells.any():
                continue
            new: dict[str, Any]
            if edit.omit:
                new = dict.fromkeys(results.keys() - {"region"}, np.nan) | {"flags": flags.OMITTED}
            else:
                moved = {
                    name: np.broadcast_to(edit.inputs.get(name, values), shape)[cells]
                    for name, values in inputs.items()
                }
                sided = replace(request, phase=edit.phase or request.phase)
                new = _uncertain(_states, sided, moved, self.relative)
                new["flags"] |= flags.OVERRIDDEN if edit.inputs else 0
            for name in new.keys() & results.keys():
                results[name][cells] = new[name]
        return results


@dataclass(frozen=True)
class SaturationKernel:
    request: Request
    reference: str | None = None
    relative: tuple[str, ...] = ()
    uses_blas = False

    def __call__(self, inputs: dict[str, Array]) -> Results:
        compute = partial(_uncertain, _saturated, given=inputs, relative=self.relative)
        return _answer(compute, self.request, self.reference)


def _uncertain(
    compute: Compute, request: Request, given: Mapping[str, Array], relative: tuple[str, ...]
) -> Results:
    """With the uncertainties from the inputs and those of the formulation, as far as asked for."""
    return with_bounds(partial(propagate, compute, given=given, relative=relative), request)


def _states(request: Request, inputs: Mapping[str, Array]) -> Results:
    """A state that has a quality among its inputs also has the differences across the line."""
    if not (across := tuple(n for n in request.properties if n in arrays.OF_VAPORISATION)):
        return arrays.states(request, inputs)
    own = tuple(name for name in request.properties if name not in across)
    results = arrays.states(replace(request, properties=own), inputs)
    (name,) = inputs.keys() - {"quality"}
    line = arrays.saturation(replace(request, properties=across), name, inputs[name])
    absent = results["flags"] & (flags.MISSING_INPUT | flags.OUT_OF_RANGE) != 0
    return results | {n: np.where(absent, np.nan, line[n]) for n in across}


def _saturated(request: Request, inputs: Mapping[str, Array]) -> Results:
    ((name, values),) = inputs.items()
    return arrays.saturation(request, name, values)


def _answer(
    compute: Callable[[Request], Results], request: Request, reference: str | None
) -> Results:
    results = compute(request)
    if reference:
        other = compute(replace(request, model_name=reference))
        results["flags"] = results["flags"] | other["flags"]
        for name in request.properties:
            results[f"{name}_reference"] = other[name]
            with np.errstate(all="ignore"):
                deviation = 100 * (other[name] - results[name]) / other[name]
            results[f"{name}_deviation"] = np.where(other[name] == 0, np.nan, deviation)
    # The system hands out one large array much faster than five small ones.
    masks = np.equal.outer(np.array(REGIONS, np.int8), results["region"])
    return results | {f"in_region_{k}": mask for k, mask in zip(REGIONS, masks, strict=True)}
