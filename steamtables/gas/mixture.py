"""The virial coefficients of a mixture. A pure gas is a mixture of one.

    B = Σ y_i y_j B_ij          C = Σ y_i y_j y_k C_ijk

Those sums are exact. C_ijk = (C_ij C_jk C_ik)^⅓ is the estimate of Orentlicher and Prausnitz.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import combinations, combinations_with_replacement, permutations
from operator import mul
from typing import Any, TypeAlias

import numpy as np

from steamtables.gas.substance import Substance
from steamtables.numerics import Array
from steamtables.numerics.curves import as_curve, as_jet, cube_root
from steamtables.numerics.series import Curve

Fractions: TypeAlias = Sequence[float | Array]
Groups: TypeAlias = Mapping[tuple[int, ...], Curve]
"""B_ij or C_ijk, by their indices in rising order."""


@dataclass(frozen=True)
class Mixture:
    components: tuple[Substance, ...]
    unlike: Mapping[tuple[int, int], Substance] = field(default_factory=dict)
    """By the indices i < j."""

    @property
    def pairs(self) -> dict[tuple[int, int], Substance]:
        return {(i, i): c for i, c in enumerate(self.components)} | dict(self.unlike)

    @property
    def temperature_range(self) -> tuple[float, float]:
        lows, highs = zip(*(pair.temperature_range for pair in self.pairs.values()), strict=True)
        return max(lows), min(highs)

    def has(self, order: int) -> bool:
        return (order < 4 or not self.unlike) and all(p.has(order) for p in self.pairs.values())

    def stretched(self) -> Mixture:
        """With the ranges in which to look for the Boyle temperature."""
        components = []
        for component in self.components:
            low, high = component.temperature_range
            limits = low, high * component.boyle_reach
            components.append(replace(component, temperature_range=limits))
        return replace(self, components=tuple(components))

    def groups(self, order: int, temperature: Array) -> Groups:
        """B_ij or C_ijk for the order 2 or 3, or for 4 the D of a pure gas."""
        pairs: Any = {ij: p.coefficient(order, temperature) for ij, p in self.pairs.items()}
        if order == 2:
            return pairs
        if not self.unlike:
            return {(0,) * order: pairs[0, 0]}
        roots = {ij: as_jet(cube_root(curve)) for ij, curve in pairs.items()}
        return {
            ijk: pairs[ijk[:2]]
            if ijk[0] == ijk[2]
            else as_curve(reduce(mul, (roots[ij] for ij in combinations(ijk, 2))))
            for ijk in combinations_with_replacement(range(len(self.components)), 3)
        }


def weighted(terms: Iterable[tuple[float | Array, Any]]) -> Array:
    """Σ weight × value, in which an absent component cannot spoil the sum with a NaN."""
    return sum(np.where(weight == 0, 0.0, weight * value) for weight, value in terms)  # type: ignore[return-value]


def mixed(groups: Groups, fractions: Fractions) -> Curve:
    """B from the B_ij, or C from the C_ijk."""
    if len(groups) == 1:
        return next(iter(groups.values()))
    weights = [_weight(indices, fractions) for indices in groups]
    parts = zip(*groups.values(), strict=True)
    return Curve(*(weighted(zip(weights, part, strict=True)) for part in parts))


def around(i: int, groups: Groups, fractions: Fractions) -> Array:
    """Σ y_j B_ij or Σ y_j y_k C_ijk: the coefficient as a molecule of one component meets it."""
    terms = []
    for indices, curve in groups.items():
        if i in indices:
            others = list(indices)
            others.remove(i)
            terms.append((_weight(others, fractions), curve.value))
    return weighted(terms)


def _weight(indices: Sequence[int], fractions: Fractions) -> Any:
    return len(set(permutations(indices))) * math.prod(fractions[i] for i in indices)
