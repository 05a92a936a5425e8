"""From the gas and method that a user names to the mixture that the physics takes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from steamtables.datasets.virial import water
from steamtables.errors import InputError, unknown
from steamtables.gas import methods
from steamtables.gas.combining import are_potentials
from steamtables.gas.correlations import CORRELATIONS
from steamtables.gas.gases import Gas, find_gas, formula_of
from steamtables.gas.mixture import Mixture
from steamtables.gas.parameter_checks import is_number
from steamtables.gas.substance import Substance

METHODS = methods.METHODS | water.METHODS
DEFAULT = "default"


def default_method(gas: Gas) -> str:
    return water.DEFAULT_METHOD if _is_water(gas) else methods.default_method(gas)


def methods_for(gas: Gas) -> list[str]:
    return [name for name, method in METHODS.items() if method.covers(gas)]


def label_of(gas: Any, number: int) -> str:
    """What a gas is called in a result: as the user spelled it, or by its place."""
    return gas if isinstance(gas, str) else getattr(gas, "name", None) or f"gas {number}"


def pure(gas: Any, method: str) -> Substance:
    gas = find_gas(gas) if isinstance(gas, str) else gas
    if not isinstance(gas, Gas):
        if method != DEFAULT:
            raise InputError(f"a {type(gas).__name__} is a method by itself. Leave method out.")
        return _given(gas)
    name = _spelled(method, methods_for(gas))
    named, name = name != DEFAULT, default_method(gas) if name == DEFAULT else name
    if not METHODS[name].covers(gas):
        raise InputError(
            f"the method {name!r} is for {', '.join(METHODS[name].gases or ())} only. "
            f"For {gas.name or 'this gas'}, choose from: {', '.join(methods_for(gas))}."
        )
    if _is_water(gas):
        return water.as_water(methods.substance(gas, name, METHODS[name], water.best_known(gas)))
    substance = methods.substance(gas, name, METHODS[name], methods.best_known(gas))
    return substance if named else methods.as_default(substance, gas)


def mixture(gases: Sequence[Any], method: str, k_ij: Any, cross: Any) -> Mixture:
    """A method serves those components that it has constants for. The rest keep their own."""
    # A pure gas has no need of the table of pairs.
    from steamtables.gas.pairs import best_pair, by_rule

    name = _spelled(method, list(METHODS))
    found = [find_gas(gas) if isinstance(gas, str) else gas for gas in gases]
    served = [name != DEFAULT and isinstance(g, Gas) and METHODS[name].covers(g) for g in found]
    if name != DEFAULT and not any(served):
        raise InputError(f"the method {name!r} has constants for none of the components.")
    labels = [label_of(gas, number) for number, gas in enumerate(gases, 1)]
    for (i, one), (j, other) in combinations(enumerate(found), 2):
        if one is other or labels[i] == labels[j]:
            raise InputError(f"{labels[i]!r} and {labels[j]!r} are one component. Name it once.")
    components = tuple(
        replace(pure(gas, name if own else DEFAULT), name=label)
        for gas, own, label in zip(found, served, labels, strict=True)
    )
    if len(components) > 1:
        components = tuple(water.in_mixture(c) if c.condensate else c for c in components)

    pairs = list(combinations(range(len(gases)), 2))
    if not isinstance(k_ij, Mapping):
        interactions = {} if k_ij is None else dict.fromkeys(pairs, k_ij)
    else:
        interactions = _by_pair("k_ij", k_ij, gases, labels)
    for k in interactions.values():
        if not (isinstance(k, str) and k == "size") and not (is_number(k) and -1 < k < 1):
            raise InputError(f'k_ij must be a number between -1 and 1, or "size", not {k!r}.')
    sources = _by_pair("cross", {} if cross is None else cross, gases, labels)

    def unlike(i: int, j: int) -> Substance:
        if (i, j) in sources:
            return _given(sources[i, j])
        one, other = components[i], components[j]
        own_rule = name in CORRELATIONS and served[i] and served[j]
        if (i, j) in interactions or own_rule or are_potentials(one, other):
            return by_rule(one, other, interactions.get((i, j)))
        return best_pair(one, other)

    return Mixture(components, {pair: unlike(*pair) for pair in pairs})


def _is_water(gas: Gas) -> bool:
    return methods.is_tabulated(gas, ["H2O"])


def _spelled(method: Any, choices: list[str]) -> str:
    name = "-".join(str(method).lower().replace("_", " ").split())
    if name not in (*METHODS, DEFAULT):
        raise unknown("method", method, choices)
    return name


def _given(source: Any) -> Substance:
    if isinstance(source, type):
        raise InputError(f"{source.__name__} needs its parameters: write {source.__name__}(...).")
    if all(callable(getattr(source, name, None)) for name in ("second", "third")):
        return Substance.of(source)
    if callable(source):
        raise InputError("a function u(r) goes in PairPotential(function=..., sigma=...).")
    raise InputError(
        "a gas is a name, a Gas, a potential, a VirialSeries or another object with the methods "
        f"second(T) and third(T), not {source!r:.60}."
    )


def _by_pair(
    keyword: str, values: Any, gases: Sequence[Any], labels: list[str]
) -> dict[tuple[int, int], Any]:
    def place(member: Any) -> int:
        formula = isinstance(member, str) and formula_of(member)
        for k, gas in enumerate(gases):
            if member in (gas, labels[k]) or (isinstance(gas, str) and formula == formula_of(gas)):
                return k
        raise unknown(f"component in {keyword}:", member, labels)

    if not isinstance(values, Mapping) or not all(
        isinstance(pair, tuple) and len(pair) == 2 for pair in values
    ):
        raise InputError(f'{keyword} goes by pairs, as in {{("CH4", "C3H8"): ...}}.')
    by_pair: dict[tuple[int, int], Any] = {}
    for pair, value in values.items():
        i, j = sorted(map(place, pair))
        if i == j or (i, j) in by_pair:
            raise InputError(f"{keyword} has {pair!r}. Name two different gases, each pair once.")
        by_pair[i, j] = value
    return by_pair
