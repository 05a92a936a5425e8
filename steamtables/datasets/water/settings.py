"""The numbers that single properties depend on: exergy's dead state, and the wavelength."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from numbers import Real
from typing import Any

from steamtables.datasets.bare_numbers import LOW_PRESSURE
from steamtables.errors import InputError, unknown
from steamtables.numerics import within
from steamtables.option_names import option
from steamtables.quantities import by_input
from steamtables.quantities.units import is_measure, split_measure
from steamtables.water.exergy import AMBIENT, DeadState, at_rest
from steamtables.water.model import Model
from steamtables.water.models import DEFAULT_FLUID
from steamtables.water.refraction import SODIUM_D
from steamtables.water.request import Request


def read_dead_state(given: Any) -> DeadState:
    """A temperature or pressure that is left out is the usual one."""
    if given is None or isinstance(given, DeadState):
        return given or AMBIENT
    if not isinstance(given, Mapping):
        example = '{"temperature": "15 degC", "pressure": "1 bar"}'
        raise InputError(f"dead_state should look like {example}, not {given!r}.")
    named = by_input(given, "dead_state")
    for name in named:
        if name not in DeadState._fields:
            raise unknown("quantity of the dead state:", name, DeadState._fields)
    return DeadState(**{n: _one(n, value, f"dead state's {n}") for n, value in named.items()})


def check_dead_state(dead_state: DeadState, model: Model) -> None:
    if dead_state != AMBIENT and at_rest(model, dead_state) is None:
        t, p = dead_state
        raise InputError(
            f"the dead state, {t:.6g} K and {p:.6g} Pa, is no liquid or vapour in the range of "
            f"{model.title}. Bare numbers are SI; a unit is given as in '15 degC' or '1 bar'."
        )


def unit_advice(dead_state: Any) -> str:
    """For a bare pressure of the dead state that looks like one in bar, the text of the warning."""
    given = by_input(dead_state, "").get("pressure") if isinstance(dead_state, Mapping) else None
    if isinstance(given, str) and is_measure(given) and not split_measure(given)[1]:
        given = split_measure(given)[0]
    if not (isinstance(given, Real) and 0 < (pressure := float(given)) < LOW_PRESSURE.high):
        return ""
    cure = option("dead_state", {"pressure": f"{pressure:g} {LOW_PRESSURE.unit}"})
    return (
        "The pressure of the dead state has no unit and is taken as Pa, but it is oddly small "
        f"for that. Give its unit, as in {cure}."
    )


def read_wavelength(given: Any) -> float:
    if given is None:
        return SODIUM_D
    assert DEFAULT_FLUID.refraction
    wavelength = _one("wavelength", given, "wavelength")
    low, high = DEFAULT_FLUID.refraction.wavelength_range
    if not within(wavelength, low, high):
        raise InputError(
            f"the wavelength, {wavelength:.6g} m, is outside the range of the refractive index, "
            f"{low * 1e9:.0f} to {high * 1e9:.0f} nm. A bare number is in metres; a unit is given "
            "as in '633 nm'."
        )
    return wavelength


def recorded(request: Request, *names: str) -> dict[str, float]:
    """The attributes, in SI, that say what these properties were computed for."""
    attributes: dict[str, float] = {}
    if "exergy" in names:
        attributes |= {f"dead_state_{n}": x for n, x in request.dead_state._asdict().items()}
    if "refractive_index" in names:
        attributes["wavelength"] = request.wavelength
    return attributes


def keywords_of(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """The keywords with which more values are computed like those of a Dataset."""
    keywords = {key: attributes[key] for key in ("dielectric", "wavelength") if key in attributes}
    if "dead_state_temperature" in attributes:
        keywords["dead_state"] = {n: attributes[f"dead_state_{n}"] for n in DeadState._fields}
    return keywords


def _one(name: str, value: Any, role: str) -> float:
    if isinstance(value, float) or type(value) is int:
        return float(value)
    return (_read_text if isinstance(value, str) else _read)(name, value, role)


def _read(name: str, value: Any, role: str) -> float:
    from steamtables.datasets.inputs import read

    given = read(name, value, None)
    if given.array.size != 1:
        raise InputError(f"the {role} is one number, not {given.array.size}. Call once for each.")
    return float(given.unit.to_si(given.array.values.astype(float)).item())


_read_text = lru_cache(maxsize=256)(_read)
