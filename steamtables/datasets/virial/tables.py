"""Checked requests for gases, and the Datasets that answer them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import DTypeLike

from steamtables.datasets.assembly import assemble, flag_output, result
from steamtables.datasets.bare_numbers import LOW_PRESSURE, Expected, unit_advice, warn_of_units
from steamtables.datasets.frames import Frame
from steamtables.datasets.inputs import Input, read
from steamtables.datasets.mapping import Chunks, Output, map_chunks
from steamtables.datasets.virial import catalogue, description
from steamtables.datasets.virial.chunk import (
    COMPONENT_AXES,
    CharacteristicKernel,
    Request,
    StateKernel,
)
from steamtables.datasets.virial.conditions import (
    ComponentInput,
    alongside,
    line_up,
    of_component,
    read_fractions,
)
from steamtables.datasets.virial.mole_or_mass import GasUnits
from steamtables.datasets.virial.properties import CHARACTERISTIC, choose
from steamtables.errors import InputError, unknown
from steamtables.gas import flags
from steamtables.gas.dilute import Need
from steamtables.gas.mixture import Mixture
from steamtables.quantities.units import UNIT_MOLAR_MASS, UnitChoice

AXES = ("temperature", "boyle_reduced_temperature", "pressure")
_COMPONENTS = ("component", "second_component", "third_component")
_LIMITS = {
    "heat_capacity_ratio": (1.0, 1.7),
    "measured_compressibility": (0.0, np.inf),
    "saturation_pressure": (0.0, np.inf),
    "liquid_volume": (-1e-300, 1e-2),
}
_EXPECTED = Expected(
    {
        "temperature": (1.0, 1e4),
        "pressure": (0.0, 1e8),
        "saturation_pressure": (0.0, 3e7),
        "liquid_volume": (1e-6, 1e-2),
    },
    {"pressure": LOW_PRESSURE},
)


@dataclass(frozen=True)
class Options:
    """What a caller may choose, as given. `virial` describes each."""

    gas: Any
    method: str | Iterable[str] | None = None
    properties: str | Iterable[str] | None = None
    k_ij: Any = None
    cross: Any = None
    heat_capacity_ratio: Any = None
    measured_compressibility: Any = None
    saturation_pressure: Any = None
    liquid_volume: Any = None
    units: UnitChoice = field(default_factory=lambda: UnitChoice(None, UNIT_MOLAR_MASS))
    chunks: Chunks = None
    dtype: DTypeLike = np.float64


def gas_dataset(axes: Sequence[Input], options: Options) -> xr.Dataset:
    check_axes([given.name for given in axes])
    mixtures, cases = _cases(options)
    components = [str(c.name) for c in mixtures[0].components]
    fractions = []
    if isinstance(options.gas, Mapping):
        fractions = read_fractions(dict(zip(components, options.gas.values(), strict=True)))
    frame = line_up(axes, fractions)
    request = Request(
        tuple(mixtures), tuple(map(len, cases.values())), tuple(y.name for y in fractions)
    )
    frame, request = _with_companions(frame, request, options)
    names = choose(options.properties, request, (given.name for given in axes))
    everything = isinstance(options.properties, str) and options.properties == "all"
    request = replace(request, everything=everything)

    units = GasUnits(options.units, all(c.molar_mass for m in mixtures for c in m.components))
    for given in frame.inputs:
        if isinstance(given, ComponentInput):
            if units.mass_power(given.quantity):
                raise InputError(f"{given.quantity} is shown per mole. Give it such a unit.")
            units.named[given.name] = units[given.quantity]
    sizes = {dimension: len(labels) for dimension, labels in cases.items()}
    outputs = {}
    for name in names:
        own = _COMPONENTS[: COMPONENT_AXES.get(name, 0) if fractions else 0]
        cases |= dict.fromkeys(own, components)
        extra = sizes | dict.fromkeys(own, len(components))
        outputs[name] = result(name, units, extra, options.dtype)
    labels = {d: xr.Variable(d, v, {"long_name": d.replace("_", " ")}) for d, v in cases.items()}

    def part(wanted: Iterable[str]) -> tuple[Request, dict[str, Output]]:
        powers = {name: units.mass_power(name) for name in wanted}
        return replace(request, mass_powers=powers), {name: outputs[name] for name in powers}

    # Characteristic values do not depend on temperature, so they take a pass of their own.
    apart = [name for name in names if name in CHARACTERISTIC and axes]
    main, main_outputs = part(name for name in names if name not in apart)
    attributes = description.attributes(request, names)
    if "gas" in cases and "method" not in cases and axes:
        attributes["table_columns"] = "gas"
    dataset = assemble(
        StateKernel(main) if axes else CharacteristicKernel(main),
        frame,
        main_outputs | {"flags": flag_output(flags.MEANINGS, sizes)},
        units,
        options.chunks if frame.inputs else None,
        attributes,
        labels,
    )
    if apart:
        rest, rest_outputs = part(apart)
        kernel = CharacteristicKernel(rest)
        dataset.update(map_chunks(kernel, line_up([], fractions), rest_outputs, None))
    companions = [_as_asked(given) for given in frame.inputs if given.name not in AXES]
    warn_of_units(unit_advice([*axes, *companions], _EXPECTED, options.units))
    description.warn_if_outside(dataset, frame, request, names)
    return dataset


def _as_asked(given: Input) -> Input:
    """Under its keyword, which names no component."""
    return replace(given, name=given.quantity) if isinstance(given, ComponentInput) else given


def check_axes(names: list[str]) -> None:
    for name in names:
        if name not in AXES:
            raise unknown("axis", name, AXES)
    if set(AXES[:2]) <= set(names):
        raise InputError("give temperature or boyle_reduced_temperature, not both.")
    if names == ["pressure"]:
        raise InputError("a pressure needs a temperature as well.")


def _listed(kind: str, value: Any) -> list[Any] | None:
    """None for a single choice, which makes no dimension."""
    if isinstance(value, str | Mapping) or hasattr(value, "second"):
        return None
    if not isinstance(value, Iterable):
        return None
    if not (items := [str(item) if isinstance(item, str) else item for item in value]):
        raise InputError(f"the list of {kind} is empty. Name at least one.")
    return items


def _cases(options: Options) -> tuple[list[Mixture], dict[str, list[str]]]:
    """A mixture for each gas and method, and the labels of those two dimensions."""
    gases, methods = _listed("gases", options.gas), _listed("methods", options.method)
    chosen = methods or [catalogue.DEFAULT if options.method is None else options.method]
    names = [catalogue.label_of(gas, k) for k, gas in enumerate(gases or [options.gas], 1)]
    cases = {"gas": names} if gases else {}
    cases |= {"method": list(map(str, methods))} if methods else {}
    for dimension, labels in cases.items():
        if twice := next((label for label in labels if labels.count(label) > 1), None):
            raise InputError(f"the {dimension} {twice!r} is listed twice. Remove one.")

    if isinstance(options.gas, Mapping):
        if not (members := list(options.gas)):
            raise InputError('the mixture is empty. Write it as {"CH4": 0.7, "C3H8": 0.3}.')
        return [catalogue.mixture(members, m, options.k_ij, options.cross) for m in chosen], cases
    if options.k_ij is not None or options.cross is not None:
        raise InputError("k_ij and cross belong to a mixture. Leave them out for a pure gas.")
    if not gases and not isinstance(options.gas, str):
        names = [getattr(options.gas, "name", None) or "model gas"]
    return [
        Mixture((replace(catalogue.pure(gas, method), name=name),))
        for gas, name in zip(gases or [options.gas], names, strict=True)
        for method in chosen
    ], cases


def _with_companions(frame: Frame, request: Request, options: Options) -> tuple[Frame, Request]:
    """Add the inputs that go with each temperature or state, and note what they make possible."""
    thermal = [given for given in frame.inputs if given.name in AXES[:2]]
    pressure = [given for given in frame.inputs if given.name == "pressure"]
    given = Need.PRESSURE if pressure else Need.NOTHING
    given |= Need.COMPONENTS if request.fractions else Need.NOTHING
    inputs = list(frame.inputs)

    def companion(name: str, value: Any, axes: list[Input], mass: float | None = None) -> Input:
        if not thermal or (name != "heat_capacity_ratio" and not pressure):
            raise InputError(f"{name} needs a {'pressure' if thermal else 'temperature'} as well.")
        if len({mixture.components[0].name for mixture in request.mixtures}) > 1:
            raise InputError(f"{name} belongs to one gas, not to a list of them.")
        found, (low, high) = alongside(read(name, value, mass), axes), _LIMITS[name]
        if found.array.chunks is None:
            values = np.ravel(found.unit.to_si(found.array.values))
            if (wrong := values[(values <= low) | (values > high)]).size:
                raise InputError(
                    f"{name} is {wrong[0]:g}, but must be above {round(low):g} and at most "
                    f"{high:g}. Bare numbers are SI, per mole."
                )
        return found

    if options.heat_capacity_ratio is not None:
        if len(request.mixtures[0].components) == 1 and request.mixtures[0].components[0].ideal:
            raise InputError("water has a heat capacity of its own. Leave heat_capacity_ratio out.")
        inputs.append(companion("heat_capacity_ratio", options.heat_capacity_ratio, thermal))
        given |= Need.HEAT_CAPACITY
    if (measured := options.measured_compressibility) is not None:
        inputs.append(companion("measured_compressibility", measured, thermal + pressure))
        given |= Need.MEASURED_Z

    components = request.mixtures[0].components
    names = [str(component.name) for component in components]
    pressures = _by_component("saturation_pressure", options.saturation_pressure, names)
    volumes = _by_component("liquid_volume", options.liquid_volume, names)
    if pressures.keys() != volumes.keys():
        raise InputError(
            "a liquid needs both saturation_pressure and liquid_volume. "
            "A volume of 0 leaves out the Poynting factor."
        )
    liquids = {}
    for i in pressures:
        mass = components[i].molar_mass
        p = of_component(companion("saturation_pressure", pressures[i], thermal), names[i])
        v = of_component(companion("liquid_volume", volumes[i], thermal, mass), names[i])
        inputs += [p, v]
        liquids[i] = p.name, v.name
        given |= Need.LIQUID
    return Frame(inputs, frame.dimensions), replace(request, given=given, liquids=liquids)


def _by_component(keyword: str, values: Any, names: list[str]) -> dict[int, Any]:
    if values is None:
        return {}
    if not isinstance(values, Mapping):
        if len(names) > 1:
            raise InputError(f"{keyword} goes by component, as in {{{names[0]!r}: ...}}.")
        return {0: values}
    for name in values.keys() - set(names):
        raise unknown(f"component in {keyword}:", name, names)
    return {names.index(name): value for name, value in values.items()}
