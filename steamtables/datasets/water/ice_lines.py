"""`sublimation` and `melting`: ice in equilibrium with its vapour and with its liquid."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import xarray as xr

from steamtables import quantities
from steamtables.arguments import (
    DeadState,
    DielectricName,
    FluidName,
    PhaseName,
    Values,
    keywords_only,
)
from steamtables.datasets.assembly import assemble, flag_output
from steamtables.datasets.frames import Frame, as_axes, as_points
from steamtables.datasets.inputs import read
from steamtables.datasets.mapping import Chunks, Output
from steamtables.datasets.water import choices, expected
from steamtables.datasets.water.propagation import SUFFIX, propagate
from steamtables.datasets.water.ranges import off_ice_line
from steamtables.datasets.water.tables import Options, attributes_of, choose_properties, of_ice
from steamtables.errors import InputError, unknown
from steamtables.kernels.arrays import Results
from steamtables.kernels.ice_lines import ice_line
from steamtables.numerics import Array
from steamtables.quantities.derived import bounded_by
from steamtables.quantities.units import UnitChoice, Units
from steamtables.water import flags
from steamtables.water.fluid import Fluid
from steamtables.water.ice.equilibrium import MELTING, SUBLIMATION, IceLine
from steamtables.water.model import Model
from steamtables.water.models import MODELS
from steamtables.water.request import Request

_STATE = ["temperature", "pressure"]


@keywords_only
def sublimation(
    *,
    temperature: Values | None = None,
    pressure: Values | None = None,
    properties: str | Iterable[str] | None = None,
    fluid: FluidName | None = None,
    model: Literal["iapws95"] | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    units: Units = None,
    chunks: Chunks = None,
) -> xr.Dataset:
    """Ice Ih and its saturated vapour, from 50 K to the triple point.

    Args:
        temperature, pressure: One of the two, in K or Pa, or with a unit as for `grid`.
        properties: As for `grid`, and "enthalpy_of_sublimation" and "entropy_of_sublimation".
        fluid: Only "water" has an equation of ice.
        model: That of the vapour. The equation of ice is made to meet IAPWS-95 alone.
        phase: "ice" or "vapour" keeps one side alone.
        dielectric, uncertainties, units, chunks: As for `grid`.
        dead_state, wavelength: As for `grid`, in K and Pa, and in m.

    Returns:
        The properties and `flags`, with a dimension `phase` for those that differ between the
        sides. A property that a side lacks is NaN and flagged.

    Raises:
        InputError: Unless exactly one input is given, or if a name or unit is unknown.

    Warns:
        RangeWarning: If every state is off the line.
        UnitWarning: As for `grid`.

    Example:
        >>> frost = st.sublimation(temperature="-40 degC")
        >>> round(frost.pressure.item(), 2), frost.phase.values.tolist()
        (12.84, ['ice', 'vapour'])
    """
    chosen = model_beside_ice(model, fluid)
    choice = UnitChoice(units, chosen.fluid.molar_mass)
    options = Options(
        properties,
        chosen,
        phase,
        dielectric,
        choice,
        chunks,
        uncertainties=uncertainties,
        dead_state=dead_state,
        wavelength=wavelength,
    )
    return line_dataset(SUBLIMATION, _frame(SUBLIMATION, temperature, pressure), options)


@keywords_only
def melting(
    *,
    temperature: Values | None = None,
    pressure: Values | None = None,
    properties: str | Iterable[str] | None = None,
    fluid: FluidName | None = None,
    model: Literal["iapws95"] | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    units: Units = None,
    chunks: Chunks = None,
) -> xr.Dataset:
    """Ice Ih and its liquid, from the triple point to 251.165 K and 208.566 MPa.

    Args:
        temperature, pressure: One of the two, in K or Pa, or with a unit as for `grid`.
        properties: As for `grid`, and "enthalpy_of_melting" and "entropy_of_melting".
        phase: "ice" or "liquid" keeps one side alone.
        fluid, model, dielectric, uncertainties, units, chunks: As for `sublimation`.
        dead_state, wavelength: As for `grid`, in K and Pa, and in m.

    Returns:
        The variables of `sublimation`, for ice and liquid.

    Raises:
        InputError: Unless exactly one input is given, or if a name or unit is unknown.

    Warns:
        RangeWarning: If every state is off the line.
        UnitWarning: As for `grid`.

    Example:
        >>> thaw = st.melting(pressure="1 atm")
        >>> round(thaw.temperature.item(), 6), round(thaw.enthalpy_of_melting.item())
        (273.152519, 333427)
    """
    chosen = model_beside_ice(model, fluid)
    choice = UnitChoice(units, chosen.fluid.molar_mass)
    options = Options(
        properties,
        chosen,
        phase,
        dielectric,
        choice,
        chunks,
        uncertainties=uncertainties,
        dead_state=dead_state,
        wavelength=wavelength,
    )
    return line_dataset(MELTING, _frame(MELTING, temperature, pressure), options)


@dataclass(frozen=True)
class _Kernel:
    line: IceLine
    request: Request
    relative: Collection[str]
    uses_blas = False

    def __call__(self, inputs: dict[str, Array]) -> Results:
        return propagate(self._sides, self.request, inputs, self.relative)

    def _sides(self, request: Request, inputs: Mapping[str, Array]) -> Results:
        ((name, values),) = inputs.items()
        return ice_line(self.line, request, name, values)


def model_beside_ice(name: str | None, fluid: str | None) -> Model:
    """By default, the one that the fluid's ice is made to meet."""
    model = choices.read_model(name, fluid)
    solid = choices.solid_of(model)
    return MODELS[solid.fluid_model] if name is None else model


def line_dataset(line: IceLine, frame: Frame, options: Options) -> xr.Dataset:
    side, model = read_side(line, options.phase), options.model
    solid = choices.solid_of(model)
    if model.name != solid.fluid_model or options.reference:
        raise InputError(
            f"{line.name} is computed with {MODELS[solid.fluid_model].title} alone, which the "
            f"equation of {solid.title} is made to meet. Name no other model."
        )
    uncertain = options.uncertain(frame)
    names = line_properties(
        line, model.fluid, options.properties, frame.inputs[0].name, bool(options.uncertainties)
    )
    request = Request(
        names, model.name, None, choices.read_dielectric(options.dielectric, model.fluid)
    )
    request = choices.request(
        names, _STATE, model, None, options.dielectric, options.dead_state, options.wavelength
    )
    for name in request.of_line:
        raise InputError(f"{name} belongs to the line of liquid and vapour, not to {line.name}.")
    sides, outputs = {"phase": 2}, dict[str, Output]()
    for name in names:
        outputs |= options.outputs(
            request, name, {} if name in (*_STATE, *line.differences) else sides
        )
    attributes = attributes_of(f"Ice and its {line.phase}", request, None)
    attributes["formulation"] = f"{model.title} and {solid.title}"
    attributes["references"] = f"Ice Ih: {solid.source}\n{attributes['references']}"
    if line is SUBLIMATION:
        attributes["references"] += "\nVapour below 130 K: IAPWS G9-12"
    dataset = assemble(
        _Kernel(line, request, uncertain.relative),
        frame,
        outputs | {"flags": flag_output(flags.MEANINGS, sides)},
        options.units,
        options.chunks,
        attributes
        | uncertain.attributes
        | {"line": line.name}
        | ({"requested_phase": side} if side else {}),
        {"phase": xr.Variable("phase", ["ice", line.phase], {"long_name": "phase"})},
        uncertain.sizes,
    )
    usual = expected.of_ice_line(line, model)
    outside = off_ice_line(dataset, frame, line, usual.limits)
    options.warn_of([*frame.inputs, *uncertain.sizes], usual, outside)
    return dataset.sel(phase=side) if side else dataset


def read_side(line: IceLine, phase: str | None) -> str | None:
    side = None if phase is None else str(phase).lower().replace("vapor", "vapour")
    if side not in (None, "ice", line.phase):
        raise unknown(f"phase of {line.name}:", phase, ("ice", line.phase))
    return side


def line_properties(
    line: IceLine, fluid: Fluid, properties: str | Iterable[str] | None, given: str, uncertain: bool
) -> tuple[str, ...]:
    """The other of T and p, and then what was asked for: by default, what both sides have."""
    if properties is None:
        names = [*of_ice(quantities.in_groups("default")), f"enthalpy_of_{line.name}"]
    elif isinstance(properties, str) and properties == "all":
        names = [*choose_properties("all", _STATE, fluid), *line.differences]
    else:
        single = isinstance(properties, str) or not isinstance(properties, Iterable)
        words = [properties] if single else properties
        synonyms = {"latent_heat": f"enthalpy_of_{line.name}"}
        asked = [synonyms.get(str(word)) or quantities.property_name(str(word)) for word in words]
        names = []
        for name in asked:
            if bounded_by(name):
                raise InputError(f"{name} is on record for the fluid alone, not for {line.name}.")
            stem = name.removesuffix(SUFFIX) if uncertain else name
            own = stem in line.differences
            names += [stem] if own else choose_properties([name], _STATE, fluid, uncertain)
    return tuple(name for name in dict.fromkeys([*_STATE, *names]) if name != given)


def _frame(line: IceLine, temperature: Values | None, pressure: Values | None) -> Frame:
    if (temperature is None) == (pressure is None):
        raise InputError(f"{line.name} takes either temperature= or pressure=.")
    given = (
        read("temperature", temperature, None)
        if pressure is None
        else read("pressure", pressure, None)
    )
    return as_points([given]) if given.labelled else as_axes([given])
