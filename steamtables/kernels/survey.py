"""What formulas can find out about states of given T and p, many at a time, before any search."""

from __future__ import annotations

import ctypes
from functools import cache
from math import nan

import numpy as np

from steamtables.kernels.compiler.kernel import NUMPY_SECONDS, Kernel, loop
from steamtables.numerics import Array
from steamtables.numerics.clock import working_seconds
from steamtables.numerics.formula import Formula
from steamtables.water.helmholtz import DENSITY_STEP
from steamtables.water.model import Model

HINT, BRANCH, _STEP = 2, 3, 4
"""The rows of the results. T and p are in the first two."""

_MOST_STEPS = 6
_FEWEST_FOR_NUMPY = 200


@cache
def _passes(model: Model) -> list[tuple[Formula, Kernel, list[int], list[int]]]:
    """Each with the rows that it reads and those that it writes."""
    assert model.survey
    passes = {
        "survey": (model.survey, [0, 1], [HINT, BRANCH]),
        "closer": (Formula(model.equation.closer), [0, 1, HINT], [HINT, _STEP]),
    }
    return [
        (formula, loop(f"{model.name} {name}", formula), read, written)
        for name, (formula, read, written) in passes.items()
    ]


def survey(model: Model, temperature: Array, pressure: Array, rows: Array, left: int) -> bool:
    """Put the model's `survey` in `rows`, with each guess turned into a root or into NaN.

    `left` counts the states that are yet to do. False if so few are not worth it.
    """
    (first, closer), ahead, count = _passes(model), left * NUMPY_SECONDS, temperature.size
    if count < _FEWEST_FOR_NUMPY and not first[1].compiled(ahead):
        return False
    rows[0, :count], rows[1, :count] = temperature, pressure
    _run(*first, rows, np.arange(count, dtype=np.int32), ahead)
    members = np.flatnonzero(rows[HINT, :count] > 0)
    for _ in range(_MOST_STEPS):
        if not members.size:
            return True
        _run(*closer, rows, members.astype(np.int32), ahead)
        members = members[rows[_STEP][members] > DENSITY_STEP]
    rows[HINT][members] = nan
    return True


def _run(
    formula: Formula,
    kernel: Kernel,
    read: list[int],
    written: list[int],
    rows: Array,
    members: Array,
    ahead: float,
) -> None:
    if compiled := kernel.compiled(ahead):
        start, stride = rows.ctypes.data, rows.strides[0]
        outputs = (ctypes.c_void_p * len(written))(*(start + k * stride for k in written))
        compiled(members.size, members.ctypes.data, start, rows.shape[1], outputs, 0)
        return
    began = working_seconds()
    results = formula.on_arrays(*(rows[k, members] for k in read))
    for k, values in zip(written, results, strict=True):
        rows[k, members] = values
    kernel.spent += working_seconds() - began
