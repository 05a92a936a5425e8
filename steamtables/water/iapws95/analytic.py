"""The 54 analytic terms of IAPWS-95's residual part.

At a given temperature they fold into 32 functions δ^d E(δ), where E is one of seven exponentials.
Their derivatives are fixed combinations of a slightly longer list of such functions, the basis. So
along an isotherm, such as a row of a grid, a derivative is a row of coefficients times the basis.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import gcd

import numpy as np

from steamtables.numerics import Array, slices
from steamtables.numerics.jet import Order, falling
from steamtables.numerics.polynomial import Monomials
from steamtables.numerics.roots import Rows
from steamtables.water.iapws95 import coefficients

_TERMS = [(0, *row) for row in coefficients.POLYNOMIAL] + list(coefficients.EXPONENTIAL)
_T = sorted({t for _, _, t, _ in _TERMS})

_BELL = -1
"""In place of c, for the three Gaussian terms, which share d, α and ε."""
_BELL_D, _ALPHA, _EPSILON = (int(coefficients.GAUSSIAN[0][k]) for k in (0, 2, 5))

_FOLDED = [*sorted({(c, d) for c, d, _, _ in _TERMS}), (_BELL, _BELL_D)]
_RATES = {c: {c: -c} if c else {} for c, _ in _FOLDED} | {
    _BELL: {1: 2 * _ALPHA * _EPSILON, 2: -2 * _ALPHA}
}
"""For each exponential, δ d(ln E)/dδ as coefficients by power of δ."""

_BLOCK = 2048
_SHORTEST_ROW = 32
"""Below this many states per temperature, they are treated as scattered."""


@cache
def _tau_powers() -> Monomials:
    """Every exponent t is whole, or a number of eighths."""
    return Monomials((0, int(t)) if t == int(t) else (int(8 * t), 0) for t in _T)


@cache
def _fold_weights(j: int) -> Array:
    weights = np.zeros((len(_FOLDED), len(_T)))
    for c, d, t, n in _TERMS:
        weights[_FOLDED.index((c, d)), _T.index(t)] += n * falling(t, j)
    return weights


def _fold(tau: Array, j: int) -> Array:
    """The coefficient of each (c, d) of `_FOLDED`, differentiated `j` times by τ."""
    folded = _tau_powers().combine(_fold_weights(j), np.sqrt(np.sqrt(np.sqrt(tau))), tau)
    for _, t, _, beta, gamma, _, n in coefficients.GAUSSIAN:
        term = n * tau**t * np.exp(-beta * (tau - gamma) ** 2)
        if j:
            rate = t - 2 * beta * tau * (tau - gamma)
            term *= rate if j == 1 else rate * rate - t - 2 * beta * tau * tau
        folded[-1] += term
    return folded


class _Basis:
    """The functions δ^e E that derivatives by δ up to `degree` are made of."""

    def __init__(self, degree: int) -> None:
        functions: list[tuple[int, int]] = []
        self.groups = {}
        """By c: the exponents e, the rows of the basis, and the rows of `_FOLDED`."""
        for c, rate in _RATES.items():
            members = [k for k, (other, _) in enumerate(_FOLDED) if other == c]
            d = [_FOLDED[k][1] for k in members]
            step = gcd(*(e - d[0] for e in d), *rate)
            exponents = range(d[0], d[-1] + degree * max(rate, default=0) + 1, step)
            rows = slice(len(functions), len(functions) + len(exponents))
            self.groups[c] = (
                slice(d[0], exponents.stop, step),
                rows,
                slice(members[0], members[-1] + 1),
            )
            functions += [(c, e) for e in exponents]
        self.size, self.highest = len(functions), max(e for _, e in functions)

        operator = np.diag([float(e) for _, e in functions])  # δ d/dδ
        for k, (c, e) in enumerate(functions):
            for power, factor in _RATES[c].items():
                if (c, e + power) in functions:
                    operator[k, functions.index((c, e + power))] = factor
        matrices = [np.eye(self.size)[[functions.index(function) for function in _FOLDED]]]
        for i in range(degree):
            matrices.append(matrices[-1] @ operator - i * matrices[-1])
        self.matrices = np.array(matrices)
        """By order: the reduced derivatives of the folded functions, in terms of the basis."""

    def __call__(self, delta: Array) -> Array:
        powers = np.empty((self.highest + 1, delta.size))
        powers[1], known = delta, 1
        while known < self.highest:
            count = min(known, self.highest - known)
            np.multiply(powers[1 : count + 1], powers[known], out=powers[known + 1 :][:count])
            known += count
        values = np.empty((self.size, delta.size))
        for c, (exponents, rows, _) in self.groups.items():
            if not c:
                values[rows] = powers[exponents]
                continue
            decay = _ALPHA * (delta - _EPSILON) ** 2 if c == _BELL else powers[c]
            # An exponential that underflows is slow, and this far down it counts for nothing.
            np.multiply(powers[exponents], np.exp(-np.minimum(decay, 300)), out=values[rows])
        return values


_basis = cache(_Basis)


class AnalyticTerms:
    """Some reduced derivatives at given τ, as functions of δ."""

    def __init__(self, tau: Array, orders: Sequence[Order]) -> None:
        self.orders = orders
        self.basis = _basis(max(i for i, _ in orders))
        changes = np.diff(tau, prepend=np.nan) != 0
        self.in_rows = changes.sum() * _SHORTEST_ROW <= tau.size
        self.column = np.cumsum(changes) - 1 if self.in_rows else np.arange(tau.size)
        distinct = tau[changes] if self.in_rows else tau
        self.folded = {j: _fold(distinct, j) for j in {j for _, j in orders}}
        if self.in_rows:
            by_order = [self.folded[j].T @ self.basis.matrices[i] for i, j in orders]
            self.coefficients = np.stack(by_order, axis=1)

    def __call__(self, delta: Array, rows: Rows = slice(None)) -> Array:
        """One row per order, at the temperatures numbered `rows`."""
        result, columns = np.empty((len(self.orders), delta.size)), self.column[rows]
        contract = self._along_rows if self.in_rows else self._scattered
        for part in slices(delta.size, _BLOCK):
            contract(self.basis(delta[part]), columns[part], result[:, part])
        return result

    def _along_rows(self, basis: Array, columns: Array, out: Array) -> None:
        ends = np.flatnonzero(columns[1:] != columns[:-1]) + 1
        for start, stop in pairwise([0, *ends.tolist(), columns.size]):
            row = self.coefficients[columns[start]]
            np.matmul(row, basis[:, start:stop], out=out[:, start:stop])

    def _scattered(self, basis: Array, columns: Array, out: Array) -> None:
        functions = {i: np.empty((len(_FOLDED), columns.size)) for i, _ in self.orders}
        for i, values in functions.items():
            for _, rows, members in self.basis.groups.values():
                np.matmul(self.basis.matrices[i, members, rows], basis[rows], out=values[members])
        whole = columns[-1] - columns[0] == columns.size - 1
        chosen = slice(columns[0], columns[-1] + 1) if whole else columns
        folded = {j: values[:, chosen] for j, values in self.folded.items()}
        for row, (i, j) in zip(out, self.orders, strict=True):
            np.einsum("kn,kn->n", folded[j], functions[i], out=row)
