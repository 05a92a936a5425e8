"""The virial coefficients of a mixture. A pure gas is a mixture of one.

    B = Σ y_i y_j B_ij          C = Σ y_i y_j y_k C_ijk

Those sums are exact. A pair may bring its own C_iij and C_ijj. Three different molecules whose
pairs all do so take (C_iik + C_jjk)/2, where i and j are the two most alike. Any other C_ijk is
(C_ij C_jk C_ik)^⅓, the estimate of Orentlicher and Prausnitz.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, reduce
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

    def established(self) -> Mixture:
        """Without the fall-backs of its components."""
        components = []
        for component in self.components:
            limits = np.clip(component.established, *component.temperature_range)
            components.append(replace(component, temperature_range=tuple(limits)))
        return replace(self, components=tuple(components))

    def groups(self, order: int, temperature: Array) -> Groups:
        """B_ij or C_ijk for the order 2 or 3, or for 4 the D of a pure gas."""
        pairs = self.pairs
        coefficient: Any = cache(lambda ij: pairs[ij].coefficient(order, temperature))
        if order == 2 or not self.unlike:
            return {ij + ij[:1] * (order - 2): coefficient(ij) for ij in pairs}
        root = cache(lambda ij: as_jet(cube_root(coefficient(ij))))
        own: Any = {ijk: s.coefficient(3, temperature) for ijk, s in self.own_triplets.items()}

        def triplet(ijk: tuple[int, ...]) -> Curve:
            if ijk in own:
                return own[ijk]
            if ends := self._neighbours(ijk):
                return Curve(*((a + b) / 2 for a, b in zip(*map(own.get, ends), strict=True)))
            return as_curve(reduce(mul, map(root, combinations(ijk, 2))))

        return {ijk: triplet(ijk) for ijk in self._triples}

    def uncertainties(self, order: int, temperature: Array) -> dict[tuple[int, ...], Array]:
        """The standard uncertainties of the B_ij or C_ijk."""
        pairs = self.pairs
        of_pair = cache(lambda ij: pairs[ij].standard_uncertainty(order, temperature))
        if order == 2:
            return {ij: of_pair(ij) for ij in pairs}
        own = {ijk: s.standard_uncertainty(3, temperature) for ijk, s in self.own_triplets.items()}

        def triplet(ijk: tuple[int, ...]) -> Array:
            if ijk in own:
                return own[ijk]
            if ends := self._neighbours(ijk):
                return own[ends[0]] + own[ends[1]]
            return np.cbrt(math.prod(map(of_pair, combinations(ijk, 2))))

        return {ijk: triplet(ijk) for ijk in self._triples}

    def misfit(self, order: int, fractions: Fractions, temperature: Array) -> Array | float:
        """How far B or C lies from the model to which the pairs were fitted."""
        total: Any = 0.0
        for (i, j), pair in self.unlike.items():
            for misfit in pair.misfits[order - 2 : order - 1]:
                total = total + misfit(fractions[i], fractions[j], temperature)
        return total

    @property
    def own_triplets(self) -> dict[tuple[int, ...], Substance]:
        """The C_ijk that need no rule."""
        own: dict[Any, Substance] = {(i, i, i): c for i, c in enumerate(self.components)}
        for (i, j), pair in self.unlike.items():
            if pair.triplets:
                own[i, i, j], own[i, j, j] = pair.triplets
        return own

    @property
    def _triples(self) -> Iterable[tuple[int, ...]]:
        return combinations_with_replacement(range(len(self.components)), 3)

    def _neighbours(self, ijk: tuple[int, ...]) -> list[tuple[int, ...]]:
        """iik and jjk, where i and j have the nearest critical temperatures, if they are known."""
        pairs = list(combinations(ijk, 2))
        if not all(ij in self.unlike and self.unlike[ij].triplets for ij in pairs):
            return []
        gases: Any = [component.constants for component in self.components]

        def difference(ij: tuple[int, ...]) -> float:
            one, other = (gases[i].critical_temperature for i in ij)
            return abs(math.log(one / other))

        i, j = min(pairs, key=difference)
        k = sum(ijk) - i - j
        return [tuple(sorted((twice, twice, k))) for twice in (i, j)]


def weighted(terms: Iterable[tuple[float | Array, Any]]) -> Array:
    """Σ weight × value, in which an absent component cannot spoil the sum with a NaN."""
    return sum(np.where(share == 0, 0.0, share * value) for share, value in terms)  # type: ignore[return-value]


def mixed(groups: Groups, fractions: Fractions) -> Curve:
    """B from the B_ij, or C from the C_ijk."""
    if len(groups) == 1:
        return next(iter(groups.values()))
    weights = [weight(indices, fractions) for indices in groups]
    parts = zip(*groups.values(), strict=True)
    return Curve(*(weighted(zip(weights, part, strict=True)) for part in parts))


def around(i: int, groups: Groups, fractions: Fractions) -> Array:
    """Σ y_j B_ij or Σ y_j y_k C_ijk: the coefficient as a molecule of one component meets it."""
    terms = []
    for indices, curve in groups.items():
        if i in indices:
            others = list(indices)
            others.remove(i)
            terms.append((weight(others, fractions), curve.value))
    return weighted(terms)


def weight(indices: Sequence[int], fractions: Fractions) -> Any:
    """The share of a B_ij or C_ijk in the sum, with those of its indices in another order."""
    return len(set(permutations(indices))) * math.prod(fractions[i] for i in indices)
