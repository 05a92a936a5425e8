"""What formulas can find out about states of given T and p, eight at a time, before any search."""

from __future__ import annotations

import ctypes
from functools import cache
from math import inf, nan

import numpy as np

from steamtables.kernels.compiler.kernel import Kernel, loop
from steamtables.numerics import Array
from steamtables.numerics.formula import Formula
from steamtables.water.helmholtz import DENSITY_STEP
from steamtables.water.model import Model

HINT, BRANCH, _STEP = 2, 3, 4
"""The rows of the results. T and p are in the first two."""

_MOST_STEPS = 6


@cache
def _kernels(model: Model) -> tuple[Kernel, ...]:
    if not model.survey:
        return ()
    formulas = {"survey": model.survey, "closer": Formula(model.equation.closer)}
    return tuple(loop(f"{model.name} {name}", f, patience=0.0) for name, f in formulas.items())


class Survey:
    """Puts the model's `survey` in `rows`, with each guess turned into a root or into NaN."""

    def __init__(self, model: Model, rows: Array) -> None:
        self._kernels, self._rows = _kernels(model), rows
        self._all = np.arange(rows.shape[1], dtype=np.int32)
        start, stride = rows.ctypes.data, rows.strides[0]
        self._arguments = [
            (start, rows.shape[1], (ctypes.c_void_p * 2)(*(start + k * stride for k in pair)), 0)
            for pair in ((HINT, BRANCH), (HINT, _STEP))
        ]

    def __call__(self, temperature: Array, pressure: Array) -> bool:
        """False if there is no survey, or no compiler for it."""
        functions = [kernel.compiled(inf) for kernel in self._kernels]
        if not (functions and all(functions)):
            return False
        survey, closer = functions
        rows = self._rows[:, : temperature.size]
        rows[0], rows[1] = temperature, pressure
        survey(temperature.size, self._all.ctypes.data, *self._arguments[0])
        members = np.flatnonzero(rows[HINT] > 0)
        for _ in range(_MOST_STEPS):
            if not members.size:
                return True
            positions = members.astype(np.int32)
            closer(members.size, positions.ctypes.data, *self._arguments[1])
            members = members[rows[_STEP][members] > DENSITY_STEP]
        rows[HINT][members] = nan
        return True
