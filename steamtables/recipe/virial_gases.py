"""The gases that a recipe defines for itself, with the arguments of the classes in Python."""

from __future__ import annotations

from dataclasses import MISSING, fields
from typing import Any

from steamtables.errors import InputError, unknown
from steamtables.gas.gases import Gas
from steamtables.gas.parameter_checks import is_number
from steamtables.gas.potentials import HardSphere, Kihara, LennardJones, SquareWell, Stockmayer
from steamtables.gas.series import VirialSeries
from steamtables.quantities import lookup
from steamtables.quantities.units import resolve
from steamtables.recipe.schema import at

MODELS: dict[str, Any] = {
    "critical-constants": Gas,
    "series": VirialSeries,
    "hard-sphere": HardSphere,
    "square-well": SquareWell,
    "lennard-jones": LennardJones,
    "kihara": Kihara,
    "stockmayer": Stockmayer,
}


def defined_gas(name: str, keys: dict[str, Any]) -> Any:
    arguments = dict(keys)
    model = arguments.pop("model", None)
    if model is None:
        raise InputError(f"the key model is missing. Add one of: {', '.join(MODELS)}.")
    if not isinstance(model, str) or model not in MODELS:
        raise unknown("model", model, MODELS)
    if model == "series":
        arguments = _series_in_si(arguments)
    known = {field.name: field for field in fields(MODELS[model]) if field.name != "name"}
    for key in arguments.keys() - known.keys():
        raise unknown("key", key, known)
    for key, field in known.items():
        if field.default is MISSING and key not in arguments:
            raise InputError(f"the key {key} is missing. Add it.")
    return MODELS[model](name=name, **arguments)


def _series_in_si(arguments: dict[str, Any]) -> dict[str, Any]:
    """`unit` is that of b. Its square is that of c, and its cube that of d."""
    quantity = lookup(
        "berlin_second_virial" if arguments.get("form") == "berlin" else "second_virial"
    )
    with at("unit"):
        scale = resolve(arguments.pop("unit", quantity.unit), quantity, None).scale
    for power, key in enumerate("bcd", 1):
        if key not in arguments:
            continue
        terms = arguments[key]
        try:
            if not all(map(is_number, terms.values())):
                raise ValueError
            arguments[key] = {float(n): c * scale**power for n, c in terms.items()}
        except (AttributeError, ValueError):
            raise InputError(
                f'{key} gives coefficients by exponent, in quotes: {{ "0" = 43, "-1.5" = -2e5 }}.'
            ) from None
    return arguments
