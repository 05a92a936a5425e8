"""Uncertainties in IF97 from T and p, while a located block is still in the processor's cache.

In regions 1, 2 and 5 the equation itself takes T and p. So a step stays on it, across any border,
and need not be located. The other states, and those near the saturation line, are left over.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from steamtables.kernels.arrays import Evaluator, Results
from steamtables.kernels.compiler.kernel import procedure
from steamtables.kernels.line import look_up
from steamtables.kernels.locating import Locator
from steamtables.numerics import Array
from steamtables.numerics.differences import step_ahead, weighted_quadrature
from steamtables.water import flags
from steamtables.water.request import Request

LEFT_OVER = "left_over"
INPUTS = ("temperature", "pressure")
"""In the order of a locator's rows."""

_NO_STATE = flags.MISSING_INPUT | flags.OUT_OF_RANGE


def _box(
    size: int,
    kelvins: int,
    coverage: float,
    t: Any,
    p: Any,
    u_t: Any,
    u_p: Any,
    least: Any,
    most: Any,
    near: Any,
) -> None:
    for k in range(size):
        low, high = t[k] - coverage * u_t[k], t[k] + coverage * u_t[k]
        low, high = low if low > 0 else 0.0, high if high > 0 else 0.0
        low, high = low if low < kelvins else kelvins, high if high < kelvins else kelvins
        reach = coverage * u_p[k]
        near[k] = (least[int(low)] <= p[k] + reach) & (most[int(high)] >= p[k] - reach)


_KERNELS = (
    procedure("", step_ahead, (), ("int64", *["float64*"] * 3), patience=1.0),
    procedure("", weighted_quadrature, (), ("int64", *["float64*"] * 6), patience=1.0),
    procedure("", _box, (), ("int64", "int64", "float64", *["float64*"] * 6, "int8*"), 1.0),
)


def compiled(ahead: float) -> list[Any] | None:
    functions = [kernel.compiled(ahead) for kernel in _KERNELS]
    return functions if all(functions) else None


class Spreader:
    """Follows `arrays.states`, and adds each property's name with `suffix`, and `LEFT_OVER`.

    Args:
        sizes: The standard deviations of the inputs. Those in `fractions` are relative.
        line: By whole kelvin, the least pressure of the line above it and the most below the next.
        coverage: The standard deviations within which a state is near that line.
    """

    def __init__(
        self,
        request: Request,
        functions: list[Any],
        sizes: Mapping[str, Array],
        fractions: Collection[str],
        line: tuple[Array, Array],
        coverage: float,
        suffix: str,
    ) -> None:
        self.request, self.suffix = replace(request, phase=None), suffix
        self.step, self.quadrature, self.box = functions
        self.arrays = list(sizes.values())
        self.rows = [(INPUTS.index(name), name in fractions) for name in sizes]
        self.line, self.coverage = line, coverage
        self.limited, self.of_line = request.limited, request.of_line

    def begin(self, locator: Locator, results: Results, total: int) -> Results:
        names = self.request.properties
        self.locator, self.here = locator, results
        self.found = {name: np.empty(total) for name in names}
        self.left = np.empty(total, bool)
        self.ahead = np.zeros((2, len(names), locator.size))
        self.deviations, self.counts, self.kept = np.zeros((3, 2, locator.size))
        self.evaluate = [Evaluator(self.request, locator, list(x), total) for x in self.ahead]
        self.step_arguments = [
            _addresses(*rows)
            for rows in zip(locator.numbers, self.deviations, self.counts, strict=False)
        ]
        self.box_arguments = _addresses(*locator.numbers[:2], *self.deviations, *self.line)
        self.sum_arguments = [
            (_addresses(self.found[n], results[n]), _addresses(*self.ahead[:, k], *self.counts))
            for k, n in enumerate(names)
        ]
        return {name + self.suffix: x for name, x in self.found.items()} | {LEFT_OVER: self.left}

    def __call__(self, part: slice, sizes: list[Array], codes: Array, regions: Array) -> None:
        count, numbers, left = codes.size, self.locator.numbers, self.left[part]
        for (row, relative), size in zip(self.rows, sizes, strict=True):
            values, kept = numbers[row, :count], self.kept[row, :count]
            kept[:] = values
            np.multiply(size, values if relative else 1.0, out=self.deviations[row, :count])
            self.step(count, *self.step_arguments[row])
            self.evaluate[row](0)
            for name, rule in self.of_line.items():
                ahead = self.ahead[row, self.request.properties.index(name), :count]
                look_up(rule, self.request.model, ahead, numbers[1], self.left.size - part.start)
            values[:] = kept
        for whole, block in self.sum_arguments:
            self.quadrature(count, *(address + 8 * part.start for address in whole), *block)
        self.box(count, self.line[0].size - 1, self.coverage, *self.box_arguments, left.ctypes.data)
        left |= regions == 3
        if codes.any():
            left |= codes & ~(_NO_STATE | flags.PROPERTY_OUT_OF_RANGE) != 0
        for name in self.limited:
            left |= np.isnan(self.found[name][part]) & ~np.isnan(self.here[name][part])


def _addresses(*arrays: Array) -> list[int]:
    return [array.ctypes.data for array in arrays]
