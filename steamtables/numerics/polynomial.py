"""Sums Σ n x^I y^J with whole exponents, at scattered points and on grids.

Derivatives are *reduced*: order (i, j) stands for x^i y^j ∂^(i+j)/∂x^i ∂y^j, which only
reweights the terms. So one table of terms and one matrix product give all of them.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np

from steamtables.numerics import Array
from steamtables.numerics.jet import VALUE, Order, falling
from steamtables.numerics.lazy import lazy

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


class Polynomial:
    """Σ n x^I y^J, from rows of (I, J, n)."""

    def __init__(self, rows: Iterable[tuple[int, int, float]]) -> None:
        self.rows = tuple(rows)
        self.I, self.J, self.n = (np.array(column) for column in zip(*self.rows, strict=True))
        self.x_exponents, self._x_of_term = np.unique(self.I, return_inverse=True)
        self._y_exponents, self._y_of_term = np.unique(self.J, return_inverse=True)
        self._weights = cache(self._make_weights)

    @lazy
    def _terms(self) -> Monomials:
        return Monomials((i, j) for i, j, _ in self.rows)

    @lazy
    def _x_powers(self) -> Monomials:
        return Monomials((int(i), 0) for i in self.x_exponents)

    @lazy
    def _y_powers(self) -> Monomials:
        return Monomials((0, int(j)) for j in self._y_exponents)

    def _make_weights(self, orders: tuple[Order, ...]) -> Array:
        return np.array([self.n * falling(self.I, i) * falling(self.J, j) for i, j in orders])

    def __call__(self, x: Array, y: Array) -> Array:
        return self.derivatives(x, y, [VALUE])[0]

    def derivatives(self, x: Array, y: Array, orders: Sequence[Order]) -> Array:
        """One row per order, at scattered points."""
        return self._terms.combine(self._weights(tuple(orders)), x, y)

    def fold(self, y: Array, order: Order = VALUE) -> Array:
        """For each y, the coefficients of the powers `x_exponents`: one row per power."""
        weights = np.zeros((self.x_exponents.size, self._y_exponents.size))
        weights[self._x_of_term, self._y_of_term] = self._weights((order,))[0]
        return self._y_powers.combine(weights, y, y)

    def basis(self, x: Array, i: int = 0) -> Array:
        """The powers that `fold` gives the coefficients of, differentiated `i` times."""
        return self._x_powers.combine(
            np.diag(falling(self.x_exponents, i) + 0.0 * self.x_exponents), x, x
        )


def log_derivative(x: Array, order: int) -> Array | float:
    """The reduced derivative of ln x."""
    return falling(-1, order - 1) if order else np.log(x)


def evaluate(coefficients: Sequence[Any], x: Any) -> Any:
    """Σ c[k] x^k, for anything that adds and multiplies."""
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient
    return value


def horner(coefficients: Sequence[Array] | Array, x: Array) -> tuple[Array, Array]:
    """Σ c[k] x^k and its derivative, for at least three coefficients."""
    value = coefficients[-1] * x
    slope = value.copy()
    value += coefficients[-2]
    slope += value
    for coefficient in coefficients[-3:0:-1]:
        value *= x
        value += coefficient
        slope *= x
        slope += value
    value *= x
    value += coefficients[0]
    return value, slope
