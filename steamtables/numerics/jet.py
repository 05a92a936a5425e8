"""Exact derivatives by forward mode: truncated Taylor series in one or two variables.

An equation written with ordinary operators and `np.exp`, `np.expm1`, `np.log`, `np.arctan` and
`np.sqrt` accepts a Jet in place of an array, and then returns its derivatives with its value.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import factorial, prod
from operator import mul
from typing import Any, TypeAlias

import numpy as np

from steamtables.numerics import Array

Order: TypeAlias = tuple[int, int]
"""How often to differentiate by the first and by the second variable."""

VALUE: Order = (0, 0)


def orders_up_to(*highest: Order) -> frozenset[Order]:
    """The given orders and all those below them, which the product rule needs."""
    return frozenset((i, j) for m, n in highest for i in range(m + 1) for j in range(n + 1))


def falling(exponent: Any, order: int) -> Any:
    """The factor n (n - 1) ... that differentiating x^n `order` times brings down."""
    return prod((exponent - k for k in range(order)), start=1.0)


def _add_product(terms: dict[Order, Any], order: Order, left: Any, right: Any) -> None:
    product = left * right
    if (earlier := terms.get(order)) is None:
        terms[order] = product
    elif getattr(product, "shape", None) == getattr(earlier, "shape", ()):
        product += earlier
        terms[order] = product
    else:
        terms[order] = product + earlier


class Jet:
    """Taylor coefficients by order. Those that are zero are left out and cost nothing."""

    __slots__ = ("orders", "terms")

    def __init__(self, terms: dict[Order, Any], orders: frozenset[Order]) -> None:
        self.terms = terms
        self.orders = orders

    @classmethod
    def variable(cls, value: Array, axis: int, orders: frozenset[Order]) -> Jet:
        """The first (`axis` 0) or second (`axis` 1) independent variable."""
        unit = (1 - axis, axis)
        return cls({VALUE: value, unit: 1.0} if unit in orders else {VALUE: value}, orders)

    @classmethod
    def reduced(cls, x: Any, y: Any, orders: frozenset[Order]) -> tuple[Jet, Jet]:
        """Two variables whose derivative (i, j) of a function is x^i y^j ∂^(i+j)/∂x^i ∂y^j."""
        first, second = (
            cls({VALUE: value, unit: value} if unit in orders else {VALUE: value}, orders)
            for value, unit in ((x, (1, 0)), (y, (0, 1)))
        )
        return first, second

    @property
    def value(self) -> Array:
        return self.terms[VALUE]

    def derivative(self, i: int, j: int = 0) -> Array:
        if (i, j) not in self.orders:
            raise KeyError(f"this Jet does not carry the derivative of order {(i, j)}")
        term = self.terms.get((i, j), 0.0)
        scale = factorial(i) * factorial(j)
        return term if scale == 1 else scale * term

    @property
    def degree(self) -> int:
        return max(i + j for i, j in self.orders)

    def compose(self, taylor: Sequence[Any]) -> Jet:
        """f(self), given f, f', f''/2!, ... at this Jet's value, up to its degree."""
        step = Jet({order: t for order, t in self.terms.items() if order != VALUE}, self.orders)
        terms, power = {VALUE: taylor[0]}, step
        for k, coefficient in enumerate(taylor[1:]):
            power = power * step if k else step
            for order, term in power.terms.items():
                _add_product(terms, order, term, coefficient)
        return Jet(terms, self.orders)

    def __add__(self, other: Any) -> Jet:
        terms = dict(self.terms)
        for order, term in other.terms.items() if isinstance(other, Jet) else [(VALUE, other)]:
            terms[order] = terms[order] + term if order in terms else term
        return Jet(terms, self.orders)

    def __mul__(self, other: Any) -> Jet:
        if not isinstance(other, Jet):
            return Jet({order: term * other for order, term in self.terms.items()}, self.orders)
        terms: dict[Order, Any] = {}
        for (i, j), left in self.terms.items():
            for (m, n), right in other.terms.items():
                if (order := (i + m, j + n)) in self.orders:
                    _add_product(terms, order, left, right)
        return Jet(terms, self.orders)

    def _square(self) -> Jet:
        terms: dict[Order, Any] = {}
        items = list(self.terms.items())
        for k, ((i, j), left) in enumerate(items):
            if (2 * i, 2 * j) in self.orders:
                _add_product(terms, (2 * i, 2 * j), left, left)
            later = [(o, t) for (m, n), t in items[k + 1 :] if (o := (i + m, j + n)) in self.orders]
            twice = 2 * left if later else 0
            for order, right in later:
                _add_product(terms, order, twice, right)
        return Jet(terms, self.orders)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Jet:
        return self * -1.0

    def __sub__(self, other: Any) -> Jet:
        return self + -other

    def __rsub__(self, other: Any) -> Jet:
        return -self + other

    def __truediv__(self, other: Any) -> Jet:
        return self * (1.0 / other)

    def __rtruediv__(self, other: Any) -> Jet:
        return self**-1 * other

    def __pow__(self, exponent: float) -> Jet:
        if exponent >= 1 and exponent == int(exponent):
            # By multiplication, which holds at zero as well.
            if exponent == 1:
                return self
            even = (self ** (exponent // 2))._square()
            return even * self if exponent % 2 else even
        inverse = 1.0 / self.value
        whole = exponent < 0 and exponent == int(exponent)
        taylor = [reduce(mul, [inverse] * -int(exponent)) if whole else self.value**exponent]
        for k in range(self.degree):
            taylor.append(taylor[-1] * inverse * ((exponent - k) / (k + 1)))
        return self.compose(taylor)

    def abs_power(self, exponent: float) -> Jet:
        """|self|^exponent, which is smooth through zero up to the order `exponent`."""
        power = np.abs(self.value) ** (exponent - self.degree)
        if self.degree % 2:
            power = power * np.sign(self.value)
        taylor: list[Any] = []
        for k in range(self.degree, -1, -1):
            taylor.insert(0, falling(exponent, k) / factorial(k) * power)
            power = power * self.value
        return self.compose(taylor)

    def exp(self) -> Jet:
        value = np.exp(self.value)
        return self.compose(
            [value if k < 2 else value / factorial(k) for k in range(self.degree + 1)]
        )

    def expm1(self) -> Jet:
        return Jet(self.exp().terms | {VALUE: np.expm1(self.value)}, self.orders)

    def log(self) -> Jet:
        relative = Jet({order: t / self.value for order, t in self.terms.items()}, self.orders)
        return relative.compose(
            [np.log(self.value), *((-1) ** k / -k for k in range(1, self.degree + 1))]
        )

    def arctan(self) -> Jet:
        """Its slope is 1/(1 + x²), whose series follows from multiplying that out."""
        x = self.value
        slope = [0.0, 1 / (1 + x * x)]
        for _ in range(self.degree - 1):
            slope.append(-(2 * x * slope[-1] + slope[-2]) * slope[1])
        return self.compose([np.arctan(x), *(slope[k] / k for k in range(1, self.degree + 1))])

    def sqrt(self) -> Jet:
        return self**0.5

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        name = _UFUNCS.get(ufunc.__name__)
        if name is None or method != "__call__" or options:
            return NotImplemented
        if inputs[0] is self:
            return getattr(self, name)(*inputs[1:])
        return getattr(self, name.replace("__", "__r", 1))(inputs[0])


_UFUNCS = {
    "add": "__add__",
    "subtract": "__sub__",
    "multiply": "__mul__",
    "divide": "__truediv__",
    "exp": "exp",
    "expm1": "expm1",
    "log": "log",
    "arctan": "arctan",
    "sqrt": "sqrt",
}
