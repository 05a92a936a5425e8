"""`state`: one state from two inputs, quick enough for loops, solvers and ODEs."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypedDict, Unpack

import numpy as np

from steamtables.arguments import (
    DeadState,
    DielectricName,
    FluidName,
    ModelName,
    PhaseName,
    Values,
    spelled_out,
)
from steamtables.datasets.bare_numbers import warn_of_units
from steamtables.datasets.water import choices
from steamtables.datasets.water.expected import warn_of_odd_state
from steamtables.datasets.water.settings import read_dead_state, read_wavelength, unit_advice
from steamtables.errors import InputError
from steamtables.kernels.single import OneState, ask
from steamtables.quantities import INPUTS, input_name, unknown_quantity
from steamtables.single_state.result import MOST_KINDS, Floats, State, class_of
from steamtables.water.model import Model
from steamtables.water.request import Request
from steamtables.water.search.pairs import PAIRS

_ORDER = tuple(dict.fromkeys(name for pair in PAIRS for name in pair))
"""The order in which a kernel takes its inputs, and that of their bits in a key."""

_USUAL = Request.dielectric
_new = object.__new__
_plans: dict[Any, tuple[type[State], OneState]] = {}


class Symbols(TypedDict, total=False):
    """The usual symbols of the inputs."""

    T: Values | None
    p: Values | None
    h: Values | None
    s: Values | None
    rho: Values | None
    x: Values | None
    v: Values | None
    u: Values | None


@spelled_out
def state(
    # In effect the rest are keyword-only, but Python is slow to fill in the defaults of those.
    _unnamed: None = None,
    /,
    temperature: Values | None = None,
    pressure: Values | None = None,
    enthalpy: Values | None = None,
    entropy: Values | None = None,
    density: Values | None = None,
    quality: Values | None = None,
    specific_volume: Values | None = None,
    internal_energy: Values | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    **symbols: Unpack[Symbols],
) -> State:
    """One state of water from two inputs, with its properties as plain floats in SI.

    It takes about a microsecond in a loop of plain numbers. For arrays, `states` is quicker still.
    An input is a number in SI, a text such as "10 barg", a pair such as (10, "barg") or a pint
    quantity.

    Args:
        temperature: In K.
        pressure: In Pa.
        enthalpy: In J/kg.
        entropy: In J/(kg K).
        density: In kg/m³.
        quality: The vapour's share of the mass, from 0 to 1.
        specific_volume: In m³/kg.
        internal_energy: In J/kg.
        fluid: "water", which is the default, or "heavy-water" (also "D2O").
        model: The formulation, by default IF97 for water and IAPWS-2017 for heavy water.
        phase: The side on the saturation line, and the metastable state beyond it; or "ice".
        dielectric: The formulation of the dielectric constant and its slopes.
        dead_state, wavelength: Of `exergy`, in K and Pa, and of `refractive_index`, in m.
        **symbols: In place of the inputs' names, with the same units.

    Returns:
        The same values and flags as `states`. A state outside the range is NaN and flagged.

    Raises:
        InputError: If the inputs are not a pair that fixes a state, or one is not a single number.

    Warns:
        UnitWarning: If a bare number looks like one in another unit. So that loops lose nothing,
            only the first call with each pair of inputs and set of options is checked.

    Example:
        >>> steam = st.state(pressure=3e6, temperature=300)
        >>> round(steam.enthalpy, 3), steam.region
        (115331.273, 1)
        >>> round(st.state(p="10 barg", x=1).T, 4)
        457.2731
    """
    if symbols or _unnamed is not None:
        keywords = dict(locals())
        if keywords.pop("_unnamed") is not None:
            raise TypeError('state() takes its inputs by name, as in pressure="10 bar".')
        return state(**_by_name(keywords.pop("symbols"), keywords))
    # A loop over the inputs would take a good part of the time of a call.
    bits, a, b = 0, None, None
    if temperature is not None:
        bits, a, b = bits + 1, b, temperature
    if pressure is not None:
        bits, a, b = bits + 2, b, pressure
    if density is not None:
        bits, a, b = bits + 4, b, density
    if specific_volume is not None:
        bits, a, b = bits + 8, b, specific_volume
    if enthalpy is not None:
        bits, a, b = bits + 16, b, enthalpy
    if entropy is not None:
        bits, a, b = bits + 32, b, entropy
    if internal_energy is not None:
        bits, a, b = bits + 64, b, internal_energy
    if quality is not None:
        bits, a, b = bits + 128, b, quality
    key: Any = bits
    if not (fluid is model is phase is dead_state is wavelength is None and dielectric == _USUAL):
        surroundings = None if dead_state is None else read_dead_state(dead_state)
        light = None if wavelength is None else read_wavelength(wavelength)
        key = bits, fluid, model, phase, dielectric, surroundings, light
    try:
        kind, kernel = _plans[key]
    except (KeyError, TypeError):
        chosen = choices.read_model(model, fluid)
        kind, kernel = _plan(key, bits, (a, b), chosen, phase, dielectric, dead_state, wavelength)
    if type(a) is not float:
        a = _number(kernel.names[0], a, kind)
    if type(b) is not float:
        b = _number(kernel.names[1], b, kind)
    result = _new(kind)
    result._floats = floats = Floats()
    ask(floats, 0, a, b, kernel.question)
    kernel.run(floats)
    return result


def _by_name(symbols: dict[str, Any], keywords: dict[str, Any]) -> dict[str, Any]:
    """The keywords of a call, with those that were given as symbols under their names."""
    for word, value in symbols.items():
        name = _input_name(word)
        if value is None:
            continue
        if keywords[name] is not None:
            raise InputError(f"{name} is given twice, once as {word}. Give it once.")
        keywords[name] = value
    return keywords


@lru_cache(maxsize=MOST_KINDS)
def _input_name(word: str) -> str:
    if word in ("units", "properties"):
        raise InputError(f"a state has every property in SI. Use state(...).as_dict({word}=...).")
    name = input_name(word)
    if name not in INPUTS:
        options = ["fluid", "model", "phase", "dielectric", "dead_state", "wavelength"]
        raise unknown_quantity("keyword", word, [*INPUTS, *options])
    return name


def _plan(
    key: Any,
    bits: int,
    values: tuple[Any, Any],
    model: Model,
    phase: str | None,
    dielectric: str,
    dead_state: Any,
    wavelength: Any,
) -> tuple[type[State], OneState]:
    """Check the first call of a kind, and keep what the next ones need under `key`."""
    if not all(isinstance(value, int | float | np.number | np.ndarray) for value in values):
        # Inputs with units are a kind of their own, so that bare numbers are still checked later.
        key = key, *map(type, values)
        with suppress(KeyError, TypeError):
            return _plans[key]
    names = [name for name in INPUTS if bits >> _ORDER.index(name) & 1]
    choices.check_inputs(names)
    request = choices.request((), names, model, phase, dielectric, dead_state, wavelength)
    kind = class_of(replace(request, phase=None), tuple(names), request.phase is not None)
    kernel = OneState(request, names)
    if len(_plans) >= MOST_KINDS:
        _plans.clear()
    _plans[key] = kind, kernel
    warn_of_odd_state(dict(zip(kernel.names, values, strict=True)), request.model)
    warn_of_units(unit_advice(dead_state))
    return kind, kernel


def _number(name: str, value: Any, kind: type[State]) -> float:
    if isinstance(value, float) or type(value) is int:
        return float(value)
    if type(value).__module__ == "numpy" and value.size == 1 and value.dtype.kind in "fiu":
        return float(value.item())
    from steamtables.datasets.inputs import read as read_input

    given = read_input(name, value, kind._request.model.fluid.molar_mass)
    if given.array.size != 1:
        raise InputError(
            f"state takes one {name}, not {given.array.size}. For several, use states()."
        )
    return float(given.unit.to_si(given.array.values.astype(float)).item())
