"""Sums of powers."""

from collections.abc import Iterable, Sequence
from math import factorial
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import VALUE, Jet, Order, falling

_BLOCK = 3072
"""Points per table of terms, which then stays in the processor's cache."""

_Exponents = tuple[int, int]


class Monomials:
    """A plan that builds each of a list of x^I y^J by one multiplication of two earlier ones."""

    def __init__(self, wanted: Iterable[_Exponents]) -> None:
        self.rows = {exponents: row for row, exponents in enumerate(wanted)}
        self.count = len(self.rows)
        self.seeds = [VALUE] if VALUE in self.rows else []
        self.seeds += [
            seed
            for seed in ((1, 0), (-1, 0), (0, 1), (0, -1))
            if any(seed[0] * i + seed[1] * j > 0 for i, j in self.rows)
        ]
        self.steps: list[tuple[int, int, int]] = []
        self._made = dict.fromkeys(self.seeds)
        targets = sorted(self.rows, key=_degree)
        for seed in self.seeds:
            self.rows.setdefault(seed, len(self.rows))
        for target in targets:
            self._make(target)

    def _make(self, target: _Exponents) -> None:
        if target in self._made:
            return
        # Factors never cancel each other, so that x or y may be zero.
        pairs = [
            (part, rest)
            for part in self._made
            if part != VALUE
            and _degree(part) + _degree(rest := _less(target, part)) == _degree(target)
        ]
        part, rest = min(pairs, key=lambda pair: (self._cost(pair[1]), _degree(pair[1])))
        half = (int(target[0] / 2), int(target[1] / 2))
        if self._cost(rest) > 1 and _degree(rest) > _degree(half) > 0:
            part, rest = half, _less(target, half)
        self._make(part)
        self._make(rest)
        self._made[target] = None
        row = self.rows.setdefault(target, len(self.rows))
        self.steps.append((self.rows[part], self.rows[rest], row))

    def _cost(self, target: _Exponents) -> int:
        if target in self._made:
            return 0
        return 1 if any(_less(target, part) in self._made for part in self._made) else 2

    def combine(self, weights: Array, x: Array, y: Array) -> Array:
        """`weights` times the column of monomials, at each point of two 1-D arrays."""
        result = np.empty((len(weights), x.size))
        blocks = max(1, -(-x.size // _BLOCK))
        width = -(-x.size // blocks)
        # Rows that start on a cache line are multiplied at twice the speed.
        stride = width + -width % 8
        memory = np.empty(len(self.rows) * stride + 8)
        start = -memory.ctypes.data // 8 % 8
        table = memory[start : start + len(self.rows) * stride].reshape(len(self.rows), stride)
        table = table[:, :width]
        rows, multiply = list(table), np.multiply
        steps = [(rows[left], rows[right], rows[out]) for left, right, out in self.steps]
        for block in range(blocks):
            first = min(block * width, x.size - width)
            part = slice(first, first + width)
            for i, j in self.seeds:
                row, variable = rows[self.rows[i, j]], (x if i else y)[part]
                if i + j < 0:
                    np.divide(1.0, variable, row)
                else:
                    row[...] = variable if i + j else 1.0
            for step in steps:
                multiply(*step)
            np.matmul(weights, table[: self.count], out=result[:, part])
        return result


def _degree(exponents: _Exponents) -> int:
    return abs(exponents[0]) + abs(exponents[1])


def _less(whole: _Exponents, part: _Exponents) -> _Exponents:
    return whole[0] - part[0], whole[1] - part[1]


def power_sum(rows: Iterable[tuple[float, float, float]], x: Any, y: Any) -> Any:
    """Σ n x^I y^J from rows of (I, J, n).

    Where y is a Jet that is linear in its second variable, and x one that is linear in its first,
    the derivatives only reweight the terms. They are summed by Horner's rule in x, so that the work
    that needs y alone can be shared by a row of a grid.
    """
    by_power: dict[float, list[tuple[float, float]]] = {}
    for i, j, n in rows:
        by_power.setdefault(i, []).append((j, n))
    if not isinstance(y, Jet):
        return sum(x**i * sum(n * y**j for j, n in row) for i, row in by_power.items())

    terms: dict[Order, Any] = dict.fromkeys(sorted(y.orders), 0.0)
    powers = sorted(by_power, reverse=True)
    for i, below in zip(powers, [*powers[1:], 0], strict=True):
        in_y = {
            k: sum(n * falling(j, k) / factorial(k) * y.value**j for j, n in by_power[i])
            for k in sorted({k for _, k in terms})
        }
        for m, k in terms:
            term = falling(i, m) / factorial(m) * in_y[k]
            terms[m, k] = (terms[m, k] + term) * x.value ** (i - below)
    for m, k in terms:
        terms[m, k] *= (y.terms[0, 1] / y.value) ** k if k else 1.0
        terms[m, k] *= (x.terms[1, 0] / x.value) ** m if m else 1.0
    return Jet(terms, y.orders)


def evaluate(coefficients: Sequence[Any], x: Any) -> Any:
    """Σ c[k] x^k, for anything that adds and multiplies."""
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient
    return value
