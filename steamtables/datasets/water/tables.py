"""Checked requests for water, and the Datasets that answer them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from steamtables.datasets import quantities
from steamtables.datasets.assembly import assemble, flag_output, provenance, result
from steamtables.datasets.inputs import Frame
from steamtables.datasets.mapping import Chunks, Output
from steamtables.datasets.units import UnitChoice
from steamtables.datasets.water.kernels import REGIONS, Edit, SaturationKernel, StatesKernel
from steamtables.datasets.water.ranges import warn_if_outside
from steamtables.errors import InputError, unknown
from steamtables.water import flags
from steamtables.water.evaluate import Request
from steamtables.water.model import Model, Phase
from steamtables.water.models import MODELS, REFERENCE_STATE

INPUTS = ("temperature", "pressure")
PHASES = ("liquid", "vapour")
_STATE_GROUPS = ("state", "default", "derived")


@dataclass(frozen=True)
class Options:
    """What a caller may choose, as given."""

    properties: str | Iterable[str] | None = None
    model: str = "if97"
    phase: str | None = None
    units: UnitChoice = field(default_factory=lambda: UnitChoice(None))
    chunks: Chunks = None
    dtype: DTypeLike = np.float64
    edits: tuple[Edit, ...] = ()


def read_model(name: str) -> Model:
    if not isinstance(name, str) or name.lower() not in MODELS:
        raise unknown("model", name, MODELS)
    return MODELS[name.lower()]


def read_phase(name: str | None) -> Phase | None:
    spellings: dict[str, Phase] = {"liquid": "liquid", "vapour": "vapour", "vapor": "vapour"}
    if name is not None and str(name).lower() not in spellings:
        raise unknown("phase", name, PHASES)
    return None if name is None else spellings[name.lower()]


def check_inputs(names: Iterable[str]) -> None:
    """Refuse names that do not fix a state of water."""
    names = list(names)
    for name in names:
        if name not in INPUTS:
            raise unknown("input", name, INPUTS)
    if len(names) != 2:
        given = ", ".join(names) or "none"
        raise InputError(f"a state needs two of {', '.join(INPUTS)}; given: {given}.")


def choose_properties(properties: str | Iterable[str] | None, inputs: list[str]) -> tuple[str, ...]:
    """The names to compute for two inputs, or for one on the saturation line."""
    found = [name for name in ("temperature", "pressure") if name not in inputs]
    groups = (*_STATE_GROUPS, "saturation only") if len(inputs) == 1 else _STATE_GROUPS
    default = [*found, *quantities.in_groups("default")]
    names = quantities.choose(properties, default, quantities.in_groups(*groups))
    if len(inputs) == 1:
        names = (*found, *names)
    return tuple(name for name in dict.fromkeys(names) if name not in inputs)


def states_dataset(frame: Frame, options: Options) -> xr.Dataset:
    model, units = read_model(options.model), options.units
    names = choose_properties(options.properties, [given.name for given in frame.inputs])
    request = Request(names, model.name, read_phase(options.phase))
    outputs = {name: result(name, units, dtype=options.dtype) for name in names} | _masks({})
    attributes = _attributes("Water and steam", request)
    kernel = StatesKernel(request, options.edits)
    dataset = assemble(kernel, frame, outputs, units, options.chunks, attributes)
    warn_if_outside(dataset, frame, model, on_line=False)
    return dataset


def saturation_dataset(frame: Frame, options: Options) -> xr.Dataset:
    model, units = read_model(options.model), options.units
    names = choose_properties(options.properties, [given.name for given in frame.inputs])
    request = Request(names, model.name)
    sides = {"phase": len(PHASES)}
    shared = quantities.in_groups("state", "saturation only")
    outputs = {n: result(n, units, {} if n in shared else sides, options.dtype) for n in names}
    dataset = assemble(
        SaturationKernel(request),
        frame,
        outputs | _masks(sides),
        units,
        options.chunks,
        _attributes("Saturated water and steam", request),
        {"phase": xr.Variable("phase", list(PHASES), {"long_name": "phase"})},
    )
    warn_if_outside(dataset, frame, model, on_line=True)
    phase = read_phase(options.phase)
    return dataset.sel(phase=phase) if phase else dataset


def _attributes(title: str, request: Request) -> dict[str, Any]:
    model = request.model
    attributes = provenance(
        title,
        model=model.name,
        formulation=model.title,
        references=f"{model.title}: {model.source}",
        reference_state=REFERENCE_STATE,
    )
    return attributes | ({"requested_phase": request.phase} if request.phase else {})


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
