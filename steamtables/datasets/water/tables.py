"""Checked requests for water, and the Datasets that answer them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from steamtables import quantities
from steamtables.datasets.assembly import assemble, flag_output, provenance, result
from steamtables.datasets.inputs import Frame
from steamtables.datasets.mapping import Chunks, Output
from steamtables.datasets.water.kernels import REGIONS, Edit, SaturationKernel, StatesKernel
from steamtables.datasets.water.ranges import warn_if_outside
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS
from steamtables.quantities.derived import derivative_name
from steamtables.quantities.units import UnitChoice
from steamtables.water import flags
from steamtables.water.fill import Request
from steamtables.water.fluid import CONDUCTIVE, derivative_parts
from steamtables.water.inverse import PAIRS
from steamtables.water.model import PHASES, Model, Phase
from steamtables.water.models import MODELS, REFERENCE_STATE
from steamtables.water.solutions import debye_huckel
from steamtables.water.solutions.dielectric import DIELECTRICS

_STATE_GROUPS = ("default", "derived", "transport", "solutions")

_FURTHER_SOURCES = (
    (("viscosity", "kinematic_viscosity", "prandtl_number"), "Viscosity: IAPWS R12-08"),
    (CONDUCTIVE, "Thermal conductivity: IAPWS R15-11"),
    (("surface_tension",), "Surface tension: IAPWS R1-76(2014)"),
    (("pkw",), "Ionisation constant: IAPWS R11-24"),
)


@dataclass(frozen=True)
class Options:
    """What a caller may choose, as given."""

    properties: str | Iterable[str] | None = None
    model: str = "if97"
    phase: str | None = None
    dielectric: str = "archer-wang"
    units: UnitChoice = field(default_factory=lambda: UnitChoice(None))
    chunks: Chunks = None
    dtype: DTypeLike = np.float64
    edits: tuple[Edit, ...] = ()
    reference: str | None = None

    def request(self, frame: Frame) -> Request:
        inputs = [given.name for given in frame.inputs]
        names = choose_properties(self.properties, inputs)
        phase = read_phase(self.phase, inputs)
        return Request(names, read_model(self.model).name, phase, read_dielectric(self.dielectric))

    def outputs(self, name: str, extra: Mapping[str, int]) -> dict[str, Output]:
        suffixes = ("", "_reference", "_deviation") if self.reference else ("",)
        return {name + s: result(name + s, self.units, extra, self.dtype) for s in suffixes}


def read_dielectric(name: str) -> str:
    if not isinstance(name, str) or name.lower() not in DIELECTRICS:
        raise unknown("dielectric", name, DIELECTRICS)
    return name.lower()


def read_model(name: str) -> Model:
    if not isinstance(name, str) or name.lower() not in MODELS:
        raise unknown("model", name, MODELS)
    return MODELS[name.lower()]


def read_phase(name: str | None, inputs: Collection[str]) -> Phase | None:
    spellings: dict[str, Phase] = {"liquid": "liquid", "vapour": "vapour", "vapor": "vapour"}
    if name is None:
        return None
    if str(name).lower() not in spellings:
        raise unknown("phase", name, PHASES)
    if "quality" in inputs or not {"temperature", "pressure"} & set(inputs):
        raise InputError(f"phase does not apply to states from {' and '.join(inputs)}.")
    return spellings[name.lower()]


def check_inputs(names: Iterable[str]) -> None:
    """Refuse names that do not fix a state of water."""
    names = list(names)
    for name in names:
        if name not in INPUTS:
            raise unknown("input", name, INPUTS)
    if len(names) != 2:
        given = ", ".join(names) or "none"
        raise InputError(f"a state needs two of {', '.join(INPUTS)}; given: {given}.")
    if set(names) not in map(set, PAIRS):
        pairs = "; ".join(" with ".join(pair) for pair in PAIRS)
        raise InputError(f"{' with '.join(names)} is not offered as inputs. Use one of: {pairs}.")


def choose_properties(properties: str | Iterable[str] | None, inputs: list[str]) -> tuple[str, ...]:
    """The names to compute for two inputs, or for one on the saturation line."""
    on_line = len(inputs) == 1
    located = ["temperature", "pressure"]
    if not on_line and set(inputs) != set(located):
        located.append("quality")
    offered = [*located, *quantities.in_groups(*_STATE_GROUPS, *["saturation only"] * on_line)]
    if isinstance(properties, str) and properties != "all":
        properties = [properties]
    if isinstance(properties, Iterable) and not isinstance(properties, str):
        properties = [derivative_name(str(name)) or str(name) for name in properties]
        offered += [name for name in properties if derivative_parts(str(name))]
        if "quality" in properties and "quality" not in offered:
            raise InputError(
                f"quality does not follow from {' and '.join(inputs)}. "
                "Give enthalpy, entropy or density as one of two inputs."
            )
        # Every result has these, so asking for them is no mistake.
        properties = [name for name in properties if name not in _masks({})]
    names = quantities.choose(properties, [*located, *quantities.in_groups("default")], offered)
    if on_line:
        names = (*located, *names)
    return tuple(name for name in dict.fromkeys(names) if name not in inputs)


def states_dataset(frame: Frame, options: Options) -> xr.Dataset:
    request = options.request(frame)
    outputs = {n: o for name in request.properties for n, o in options.outputs(name, {}).items()}
    dataset = assemble(
        StatesKernel(request, options.edits, options.reference),
        frame,
        outputs | _masks({}),
        options.units,
        options.chunks,
        _attributes("Water and steam", request, options.reference),
    )
    warn_if_outside(dataset, frame, request.model, on_line="quality" in dataset.attrs["inputs"])
    return dataset


def saturation_dataset(frame: Frame, options: Options) -> xr.Dataset:
    request = options.request(frame)
    sides = {"phase": len(PHASES)}
    shared = quantities.in_groups("state", "saturation only")
    outputs: dict[str, Output] = {}
    for name in request.properties:
        outputs |= options.outputs(name, {} if name in shared else sides)
    dataset = assemble(
        SaturationKernel(request, options.reference),
        frame,
        outputs | _masks(sides),
        options.units,
        options.chunks,
        _attributes("Saturated water and steam", request, options.reference),
        {"phase": xr.Variable("phase", list(PHASES), {"long_name": "phase"})},
    )
    warn_if_outside(dataset, frame, request.model, on_line=True)
    return dataset.sel(phase=request.phase) if request.phase else dataset


def _attributes(title: str, request: Request, reference: str | None) -> dict[str, Any]:
    model, wanted = request.model, set(request.properties)
    attributes = provenance(
        title, model=model.name, formulation=model.title, reference_state=REFERENCE_STATE
    )
    sources = [f"{model.title}: {model.source}"]
    if reference:
        attributes["reference_model"] = reference
        sources.append(f"Reference model: {MODELS[reference].title}: {MODELS[reference].source}")
    sources += [source for names, source in _FURTHER_SOURCES if wanted.intersection(names)]
    if wanted.intersection(debye_huckel.ORDERS):
        attributes["dielectric"] = request.dielectric
        sources.append(f"Dielectric constant: {DIELECTRICS[request.dielectric].source}")
    if request.phase:
        attributes["requested_phase"] = request.phase
    return attributes | {"references": "\n".join(sources)}


def _masks(extra: Mapping[str, int]) -> dict[str, Output]:
    region = {
        "long_name": "IAPWS-IF97 region",
        "flag_values": np.arange(len(REGIONS) + 1, dtype=np.int8),
        "flag_meanings": " ".join(["outside", *(f"region_{k}" for k in REGIONS)]),
    }
    masks = {
        f"in_region_{k}": Output({"long_name": f"in IAPWS-IF97 region {k}"}, None, np.bool_, extra)
        for k in REGIONS
    }
    return {
        "region": Output(region, None, np.int8, extra),
        **masks,
        "flags": flag_output(flags.MEANINGS, extra),
    }
