"""Checks on what a caller chooses: the inputs, the model, the phase and the correlations."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any, Literal

from steamtables.datasets.water.fluids import not_offered, read_fluid
from steamtables.datasets.water.settings import check_dead_state, read_dead_state, read_wavelength
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS, unknown_quantity
from steamtables.water.fluid import Fluid
from steamtables.water.melting import Solid
from steamtables.water.model import PHASES, Model, Phase
from steamtables.water.models import MODELS
from steamtables.water.request import Request
from steamtables.water.search.pairs import PAIRS

COMMON_PAIRS = (
    ("temperature", "pressure"),
    ("pressure", "enthalpy"),
    ("pressure", "entropy"),
    ("enthalpy", "entropy"),
    ("temperature", "density"),
    ("pressure", "density"),
    ("temperature", "entropy"),
    ("temperature", "quality"),
    ("pressure", "quality"),
)
"""A user's file is searched for these first, since u and v head velocities as often as not."""

OTHER_PAIRS = tuple(pair for pair in PAIRS if pair not in COMMON_PAIRS)


def request(
    properties: tuple[str, ...],
    inputs: Collection[str],
    model: Model,
    phase: str | None,
    dielectric: str,
    dead_state: Any = None,
    wavelength: Any = None,
) -> Request:
    side = read_phase(phase, inputs)
    checked = Request(
        properties,
        solid_of(model).name if side == "ice" else model.name,
        None if side == "ice" else side,
        read_dielectric(dielectric, model.fluid),
        read_dead_state(dead_state),
        read_wavelength(wavelength),
    )
    check_dead_state(checked.dead_state, checked.surroundings)
    return checked


def read_dielectric(name: str, fluid: Fluid) -> str:
    if not fluid.dielectrics:
        if name != Request.dielectric:
            raise not_offered(f"the dielectric constant {name!r}", fluid)
    elif not isinstance(name, str) or name.lower() not in fluid.dielectrics:
        raise unknown("dielectric", name, fluid.dielectrics)
    return name.lower()


def read_model(name: str | None, fluid: str | None = None) -> Model:
    """Either may be left out: a model knows its fluid, and a fluid has a default model."""
    wanted = None if fluid is None else read_fluid(fluid)
    offered = {key: model for key, model in MODELS.items() if wanted in (None, model.fluid)}
    if name is None:
        return next(iter(offered.values()))
    if not isinstance(name, str) or name.lower() not in MODELS:
        raise unknown("model", name, offered)
    model = MODELS[name.lower()]
    if wanted and model.fluid is not wanted:
        raise InputError(
            f"the model {model.name} is for {model.fluid.title} ({model.fluid.formula}) alone, "
            f"not for {wanted.title}. Leave it out, or use {' or '.join(offered)}."
        )
    return model


def solid_of(model: Model) -> Solid:
    if model.fluid.solid is None:
        raise not_offered("the equation of ice", model.fluid)
    return model.fluid.solid


def is_ice(phase: str | None) -> bool:
    return str(phase).lower() == "ice"


def read_phase(name: str | None, inputs: Collection[str]) -> Phase | Literal["ice"] | None:
    spellings: dict[str, Phase] = {"liquid": "liquid", "vapour": "vapour", "vapor": "vapour"}
    if name is None:
        return None
    if is_ice(name):
        if set(inputs) != {"temperature", "pressure"}:
            raise InputError(
                f"ice is found from temperature and pressure, not from {' and '.join(inputs)}"
                f"{' alone' * (len(inputs) == 1)}. For ice with its vapour or its liquid, ask for "
                "sublimation or melting."
            )
        return "ice"
    if str(name).lower() not in spellings:
        raise unknown("phase", name, (*PHASES, "ice"))
    if ("quality" in inputs) == bool({"temperature", "pressure"} & set(inputs)):
        raise InputError(f"phase does not apply to states from {' and '.join(inputs)}.")
    return spellings[name.lower()]


def check_inputs(names: Iterable[str]) -> None:
    """Refuse names that do not fix a state of water."""
    names = list(names)
    for name in names:
        if name not in INPUTS:
            raise unknown_quantity("input", name, INPUTS)
    if len(names) != 2:
        given = ", ".join(names) or "none"
        raise InputError(f"a state needs two of {', '.join(INPUTS)}; given: {given}.")
    if set(names) == {"density", "specific_volume"}:
        raise InputError("density and specific_volume say the same. Give one, with another input.")
    if set(names) not in map(set, PAIRS):
        raise InputError(
            f"{' with '.join(names)} is not offered as inputs. Any other two of "
            f"{', '.join(INPUTS)} will do, except internal_energy with enthalpy or entropy."
        )
