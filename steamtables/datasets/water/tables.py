"""Checked requests for water, and the Datasets that answer them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from steamtables import quantities
from steamtables.datasets.assembly import assemble, flag_output, provenance, result, warn
from steamtables.datasets.bare_numbers import Expected, unit_advice, warn_of_units
from steamtables.datasets.frames import Frame
from steamtables.datasets.inputs import Input
from steamtables.datasets.mapping import Chunks, Output
from steamtables.datasets.water import choices, expected, model_uncertainty, settings, solvent
from steamtables.datasets.water.chunk import REGIONS, Edit, SaturationKernel, StatesKernel
from steamtables.datasets.water.fluids import not_offered, offers
from steamtables.datasets.water.propagation import SUFFIX
from steamtables.datasets.water.ranges import outside_range
from steamtables.datasets.water.uncertainties import Uncertain, read_uncertainties
from steamtables.errors import InputError, RangeWarning, UnitWarning
from steamtables.option_names import option
from steamtables.quantities.derived import BOUNDED, bounded_by, derivative_name
from steamtables.quantities.units import UnitChoice
from steamtables.water import flags
from steamtables.water.declaration import DECLARED
from steamtables.water.fluid import Fluid
from steamtables.water.model import PHASES, Model
from steamtables.water.models import MODELS, REFERENCE_STATE
from steamtables.water.properties import derivative_parts
from steamtables.water.request import Request

_STATE_GROUPS = ("default", "derived", "transport", "solutions")
BY_NAME_ONLY = quantities.in_groups("saturation line", "optical")
"""Their narrower ranges would change the flags of "all"."""


class RangeAndUnitWarning(RangeWarning, UnitWarning):
    """Every state is out of range, and the caller has named another unit for bare numbers."""


@dataclass(frozen=True)
class Options:
    """What a caller may choose. Of these, only the model and the units are checked yet."""

    properties: str | Iterable[str] | None = None
    model: Model = field(default_factory=lambda: choices.read_model(None))
    phase: str | None = None
    dielectric: str = "archer-wang"
    units: UnitChoice = field(default_factory=lambda: UnitChoice(None, None))
    chunks: Chunks = None
    dtype: DTypeLike = np.float64
    edits: tuple[Edit, ...] = ()
    reference: str | None = None
    uncertainties: Mapping[str, Any] | None = field(default=None, kw_only=True)
    dead_state: Any = field(default=None, kw_only=True)
    wavelength: Any = field(default=None, kw_only=True)
    bounds: bool = field(default=False, kw_only=True)
    """Whether each property that has an `x_model_uncertainty` comes with it."""

    def request(self, frame: Frame) -> Request:
        inputs = [given.name for given in frame.inputs]
        names = choose_properties(
            self.properties, inputs, self.model.fluid, bool(self.uncertainties)
        )
        if choices.is_ice(self.phase):
            if self.reference:
                raise InputError("ice has one equation, and no reference to be compared with.")
            names = of_ice(names) if self.properties is None else names
        if self.bounds:
            bounds = [f"{name}_model_uncertainty" for name in names if name in BOUNDED]
            names = tuple(dict.fromkeys([*names, *bounds]))
        request = choices.request(
            names, inputs, self.model, self.phase, self.dielectric, self.dead_state, self.wavelength
        )
        if self.reference:
            settings.check_dead_state(request.dead_state, MODELS[self.reference])
        return request

    def uncertain(self, frame: Frame) -> Uncertain:
        return read_uncertainties(self.uncertainties, frame, self.units.molar_mass)

    def warn_of(self, inputs: list[Input], usual: Expected, outside: str) -> None:
        """Give one warning for the units of the inputs and for `outside`, the range's text."""
        doubts = unit_advice(inputs, usual, self.units), settings.unit_advice(self.dead_state)
        advice = " ".join(filter(None, doubts))
        if not outside:
            warn_of_units(advice)
        elif unit_advice(inputs, Expected(usual.limits), self.units):
            warn(f"{outside} {advice}", RangeAndUnitWarning)
        else:
            warn(f"{outside} {advice}".strip(), RangeWarning)

    def outputs(self, request: Request, name: str, extra: Mapping[str, int]) -> dict[str, Output]:
        if bounded_by(name):
            output = result(name, self.units, extra, self.dtype)
            about = model_uncertainty.attributes(request.model, name)
            return {name: replace(output, attributes={**output.attributes, **about})}
        uncertain = any(size is not None for size in (self.uncertainties or {}).values())
        suffixes = ["", *[SUFFIX] * uncertain, *["_reference", "_deviation"] * bool(self.reference)]
        plain = {name + s: result(name + s, self.units, extra, self.dtype) for s in suffixes}
        more = settings.recorded(request, name)
        return {n: replace(o, attributes={**o.attributes, **more}) for n, o in plain.items()}


def choose_properties(
    properties: str | Iterable[str] | None, inputs: list[str], fluid: Fluid, uncertain: bool = False
) -> tuple[str, ...]:
    """The names to compute for two inputs, or for one on the saturation line."""
    on_line = len(inputs) == 1
    located = ["temperature", "pressure"]
    if not on_line and set(inputs) != set(located):
        located.append("quality")
    offered = [*located, *quantities.in_groups(*_STATE_GROUPS, *["saturation only"] * on_line)]
    offered = [name for name in offered if offers(fluid, name)]
    if isinstance(properties, str) and properties != "all":
        properties = [properties]
    if isinstance(properties, Iterable) and not isinstance(properties, str):
        properties = [quantities.property_name(str(word)) for word in properties]
        properties = [_without_uncertainty(name, uncertain) for name in properties]
        properties = [derivative_name(name) or name for name in properties]
        offered += [name for name in properties if derivative_parts(str(name))]
        by_name = [*BY_NAME_ONLY]
        if set(inputs) in ({"temperature", "quality"}, {"pressure", "quality"}):
            by_name += quantities.in_groups("saturation only")
        offered += [name for name in by_name if offers(fluid, name)]
        if lacking := [name for name in properties if not offers(fluid, name)]:
            raise not_offered(lacking[0], fluid)
        offered += model_uncertainty.offered(properties, offered)
        if "quality" in properties and "quality" not in offered:
            raise InputError(
                f"quality does not follow from {' and '.join(inputs)}. "
                "Give another quantity, such as enthalpy, as one of the two inputs."
            )
        # Every result has these, so asking for them is no mistake.
        properties = [name for name in properties if name not in _masks({}, fluid)]
    names = quantities.choose(properties, [*located, *quantities.in_groups("default")], offered)
    if on_line:
        names = (*located, *names)
    return tuple(name for name in dict.fromkeys(names) if name not in inputs)


def _without_uncertainty(name: str, uncertain: bool) -> str:
    """Asking for `x_uncertainty` is asking for `x`, which then comes with it."""
    stem = name.removesuffix(SUFFIX)
    if stem == name or not quantities.find(derivative_name(stem) or stem):
        return name
    if not uncertain:
        raise InputError(
            f"{name} follows from the uncertainties of the inputs. Give them, as in "
            f"{option('uncertainties', {'temperature': '0.5K'})}."
        )
    return stem


def of_ice(names: Iterable[str]) -> tuple[str, ...]:
    """Those that ice has. The others are NaN and flagged, so they come only when asked for."""
    return tuple(name for name in names if name not in DECLARED or DECLARED[name].in_ice)


def states_dataset(frame: Frame, options: Options, advise: bool = True) -> xr.Dataset:
    """Without `advise`, there is no warning that the liquid may have been meant."""
    uncertain, request = options.uncertain(frame), options.request(frame)
    outputs = {
        n: o for name in request.properties for n, o in options.outputs(request, name, {}).items()
    }
    dataset = assemble(
        StatesKernel(request, options.edits, options.reference, uncertain.relative),
        frame,
        outputs | _masks({}, request.model.fluid),
        options.units,
        options.chunks,
        attributes_of("Ice" if request.model.solid else "{} and steam", request, options.reference)
        | uncertain.attributes,
        beside=uncertain.sizes,
    )
    on_line = "quality" in dataset.attrs["inputs"]
    usual = expected.of_model(request.model, on_line)
    outside = outside_range(dataset, frame, request, usual.limits, on_line)
    options.warn_of([*frame.inputs, *uncertain.sizes], usual, outside)
    if advise and not options.edits and (advice := solvent.advice_for_frame(request, frame)):
        warn(advice, UserWarning)
    return dataset


def saturation_dataset(frame: Frame, options: Options) -> xr.Dataset:
    uncertain, request = options.uncertain(frame), options.request(frame)
    sides = {"phase": len(PHASES)}
    shared = quantities.in_groups("state", "saturation only", "saturation line")
    outputs: dict[str, Output] = {}
    for name in request.properties:
        outputs |= options.outputs(
            request, name, {} if (bounded_by(name) or name) in shared else sides
        )
    dataset = assemble(
        SaturationKernel(request, options.reference, uncertain.relative),
        frame,
        outputs | _masks(sides, request.model.fluid),
        options.units,
        options.chunks,
        attributes_of("saturated {} and steam", request, options.reference) | uncertain.attributes,
        {"phase": xr.Variable("phase", list(PHASES), {"long_name": "phase"})},
        uncertain.sizes,
    )
    usual = expected.of_model(request.model, on_line=True)
    outside = outside_range(dataset, frame, request, usual.limits, on_line=True)
    options.warn_of([*frame.inputs, *uncertain.sizes], usual, outside)
    return dataset.sel(phase=request.phase) if request.phase else dataset


def attributes_of(title: str, request: Request, reference: str | None) -> dict[str, Any]:
    """`title` may have a place, {}, for the fluid."""
    model = request.model
    title = title.format(model.fluid.title)
    attributes = provenance(
        title[0].upper() + title[1:],
        fluid=model.fluid.name,
        model=model.name,
        formulation=model.title,
        reference_state=REFERENCE_STATE,
    )
    sources = [f"{model.title[0].upper()}{model.title[1:]}: {model.source}"]
    if reference:
        attributes["reference_model"] = reference
        sources.append(f"Reference model: {MODELS[reference].title}: {MODELS[reference].source}")
    sources += [request.correlation(field).source for field in request.needs]
    stated = (model_uncertainty.estimate(model, bounded_by(n) or "") for n in request.properties)
    if figures := dict.fromkeys(estimate.source for estimate in stated if estimate):
        sources.append(f"Uncertainties: {'; '.join(figures)}")
    if "dielectric" in request.needs:
        attributes["dielectric"] = request.dielectric
    attributes |= settings.recorded(request, *request.properties)
    if request.phase or model.solid:
        attributes["requested_phase"] = request.phase or "ice"
    return attributes | {"references": "\n".join(sources)}


def _masks(extra: Mapping[str, int], fluid: Fluid) -> dict[str, Output]:
    codes = {"flags": flag_output(flags.MEANINGS, extra)}
    if not fluid.region:
        return codes
    region = {
        "long_name": "IAPWS-IF97 region",
        "flag_values": np.arange(len(REGIONS) + 1, dtype=np.int8),
        "flag_meanings": " ".join(["outside", *(f"region_{k}" for k in REGIONS)]),
    }
    masks = {
        f"in_region_{k}": Output({"long_name": f"in IAPWS-IF97 region {k}"}, None, np.bool_, extra)
        for k in REGIONS
    }
    return {"region": Output(region, None, np.int8, extra), **masks, **codes}
