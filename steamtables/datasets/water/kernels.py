"""What is computed for one chunk of water states: properties, edits to single cells, and masks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from steamtables.numerics import Array, Mask
from steamtables.water import evaluate, flags
from steamtables.water.evaluate import Request, Results
from steamtables.water.model import Phase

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

    def __call__(self, inputs: dict[str, Array]) -> Results:
        return _with_masks(self._edited(self.request, inputs))

    def _edited(self, request: Request, inputs: Mapping[str, Array]) -> Results:
        results = evaluate.states(request, inputs)
        shape = results["flags"].shape
        for edit in self.edits:
            cells = edit.cells(inputs, shape)
            if edit.model not in (None, request.model_name) or not cells.any():
                continue
            new: dict[str, Any]
            if edit.omit:
                new = dict.fromkeys(request.properties, np.nan) | {"flags": flags.OMITTED}
            else:
                moved = {
                    name: np.broadcast_to(edit.inputs.get(name, values), shape)[cells]
                    for name, values in inputs.items()
                }
                new = evaluate.states(replace(request, phase=edit.phase or request.phase), moved)
                new["flags"] |= flags.OVERRIDDEN if edit.inputs else 0
            for name, values in new.items():
                results[name][cells] = values
        return results


@dataclass(frozen=True)
class SaturationKernel:
    request: Request

    def __call__(self, inputs: dict[str, Array]) -> Results:
        ((name, values),) = inputs.items()
        return _with_masks(evaluate.saturation(self.request, name, values))


def _with_masks(results: Results) -> Results:
    return results | {f"in_region_{k}": results["region"] == k for k in REGIONS}
