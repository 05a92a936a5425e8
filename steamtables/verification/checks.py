"""Comparing computed values with printed ones, digit for digit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from steamtables.numerics import Array

BLANK = "-"


@dataclass(frozen=True)
class Check:
    label: str
    printed: str
    computed: float
    allowance: float | None = None
    """An absolute tolerance, for the few values that cannot be met to their last digit."""

    @property
    def deviation(self) -> float:
        """In units of the last printed digit."""
        difference = abs(self.computed - float(self.printed))
        return difference / self._last_digit if math.isfinite(difference) else math.inf

    @property
    def agrees(self) -> bool:
        limit = 0.5 if self.allowance is None else self.allowance / self._last_digit
        return self.deviation <= limit * (1 + 1e-6)

    @property
    def _last_digit(self) -> float:
        return 10.0 ** int(Decimal(self.printed).as_tuple().exponent)


@dataclass(frozen=True)
class Source:
    name: str
    checks: Callable[[], Iterable[Check]]
    dependence: str = ""
    """Why agreement is no independent evidence: the values were fitted to, computed or inferred."""
    only: str = ""
    """If that holds for only some of the values, the start of their labels."""

    def is_independent(self, check: Check) -> bool:
        return not (self.dependence and check.label.startswith(self.only))


class Printed:
    """A table as it is printed: a line of headings, then rows of words. "-" is a blank."""

    def __init__(self, text: str) -> None:
        headings, *rows = (line.split() for line in text.strip().splitlines())
        self.columns = dict(zip(headings, zip(*rows, strict=True), strict=True))
        self.labels = [
            ", ".join(f"{name} = {word}" for name, word in zip(headings[:2], row, strict=False))
            for row in rows
        ]

    def __getitem__(self, heading: str) -> Array:
        return np.array([np.nan if w == BLANK else float(w) for w in self.columns[heading]])

    def check(
        self, heading: str, computed: ArrayLike, allowance: float | None = None
    ) -> Iterator[Check]:
        values = np.asarray(computed, dtype=float).tolist()
        for label, word, value in zip(self.labels, self.columns[heading], values, strict=True):
            if word != BLANK:
                yield Check(f"{heading} at {label}", word, value, allowance)
