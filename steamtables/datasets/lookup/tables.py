"""Checked requests for look-up tables, and the Datasets that answer them."""

from __future__ import annotations

from dataclasses import replace
from numbers import Real

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import flag_output
from steamtables.datasets.bare_numbers import unit_advice, warn_of_units
from steamtables.datasets.frames import Frame, as_axes
from steamtables.datasets.inputs import Input
from steamtables.datasets.lookup import nodes, refusals
from steamtables.datasets.lookup.continuation import Continuation
from steamtables.datasets.lookup.equation import FOREIGN, WET, Axes, Equation
from steamtables.datasets.lookup.measuring import MARGIN, Errors, Table
from steamtables.datasets.water import choices, expected
from steamtables.datasets.water.tables import Options, states_dataset
from steamtables.errors import InputError, unknown
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.derived import bounded_by
from steamtables.quantities.units import Unit
from steamtables.water.model import PHASES, Phase

CONTINUED = 2048
"""The bit of `flags` that only look-up tables have."""
SPACINGS = ("even", "free")

_SURVEY = 49
"""Samples along each axis, for what can be told before any nodes are chosen."""


def lookup_dataset(
    inputs: list[Input], options: Options, tolerance: float, spacing: str
) -> xr.Dataset:
    if spacing not in SPACINGS:
        raise unknown("spacing", spacing, SPACINGS)
    if not (isinstance(tolerance, Real) and 1e-14 <= tolerance < 1):
        raise InputError(
            f"tolerance is {tolerance!r}. Give a fraction from 1e-14 to below 1, such as 1e-4 for "
            "0.01 %."
        )
    names, ranges = (inputs[0].name, inputs[1].name), (_range(inputs[0]), _range(inputs[1]))
    phase = choices.read_phase(options.phase, names)
    if phase in PHASES:
        options = replace(options, phase=None)
    equation = Equation(options.request(_frame(names, ranges)), names, ranges)
    usual = expected.of_model(equation.request.model, "quality" in names)
    warn_of_units(unit_advice(inputs, usual, options.units))
    for name in filter(bounded_by, equation.properties):
        raise InputError(f"{name} changes in steps, and cannot be interpolated. Get it from grid.")
    if not equation.properties:
        raise InputError("a look-up table needs a property other than its two inputs.")
    x, y = np.linspace(*ranges[0], _SURVEY)[:, None], np.linspace(*ranges[1], _SURVEY)[None, :]
    if phase != "ice":
        equation = _for_phase(equation, phase, x, y)
    if options.properties is None or options.properties == "all":
        equation = _with_what_exists(equation, x, y)

    survey = equation(x, y)
    refusals.check_values(equation, x, y, survey)
    own = survey.values[:, survey.zones != FOREIGN]
    relative = np.array([not lookup(name).arbitrary_zero for name in equation.properties])
    relative &= (own > 0).all(axis=1) | (own < 0).all(axis=1)
    jump = refusals.largest_jump(equation, x, y, survey, relative)
    continuation = Continuation(equation, relative) if equation.phase else None
    table, errors = nodes.choose(
        lambda axes: Table(equation, axes, relative, continuation),
        ranges,
        float(tolerance),
        spacing == "even",
        jump,
    )
    dataset = _labelled(table, errors, replace(options, properties=equation.properties), tolerance)
    dataset.attrs |= {"requested_phase": phase} if phase else {}
    return dataset.assign_attrs(
        title=f"{dataset.title}: look-up table",
        interpolation="bilinear",
        interpolation_tolerance=float(tolerance),
        interpolation_spacing=spacing,
        interpolation_nodes=table.size,
    )


def _range(given: Input) -> Array:
    ends = np.asarray(given.unit.to_si(given.array.values), float)
    if ends.shape != (2,) or not np.isfinite(ends).all() or ends[0] == ends[1]:
        raise InputError(
            f"{given.name} must be a range: two different numbers, its ends. The nodes between "
            "them follow from the tolerance."
        )
    return np.sort(ends)


def _frame(names: tuple[str, str], axes: Axes) -> Frame:
    return as_axes(
        Input(name, xr.DataArray(values), Unit(lookup(name).unit), labelled=False)
        for name, values in zip(names, axes, strict=True)
    )


def _for_phase(equation: Equation, phase: Phase | None, x: Array, y: Array) -> Equation:
    """The equation of one phase, if the rectangle reaches beyond it."""
    model = equation.request.model
    if "quality" in equation.inputs:
        return replace(equation, request=replace(equation.request, phase=phase))
    plain = replace(equation, request=replace(equation.request, properties=("density",)))
    foreign = replace(plain, phase=phase)(x, y).zones == FOREIGN if phase else np.array(False)
    if foreign.all():
        raise InputError(
            f"the {phase} is stable nowhere in these ranges. Check them, and the phase."
        )
    if set(equation.inputs) == {"temperature", "pressure"}:
        ranges = dict(zip(equation.inputs, equation.ranges, strict=True))
        (coldest, _), (lowest, _) = ranges["temperature"], ranges["pressure"]
        if coldest >= model.critical_temperature or lowest >= model.critical_pressure:
            return equation
        sample = plain(x, y)
        refusals.check_values(plain, x, y, sample)
        if (
            not phase
            and sample.values.min() < model.equation.critical_density < sample.values.max()
        ):
            critical = _critical_point_in(equation)
            short = f", and end one range short of the critical point ({critical})"
            raise InputError(
                "the ranges cross the saturation line, where no interpolation in temperature and "
                'pressure can hold. Give phase="liquid" or "vapour" for a table of one phase'
                f"{short if critical else ''}. Or use pressure and enthalpy, or specific_volume "
                "and internal_energy, as the axes: those may cover wet steam."
            )
    if not foreign.any():
        return equation
    if critical := _critical_point_in(equation):
        raise InputError(
            f"the ranges hold the critical point, {critical}, where the {phase} "
            "has no slope to be continued with. No tolerance can be met, and iapws95 would not "
            "help. End one range short of that point, or use pressure and enthalpy without a phase."
        )
    return replace(equation, phase=phase)


def _critical_point_in(equation: Equation) -> str | None:
    """That point in words, if the rectangle holds it."""
    temperature = np.array([equation.request.model.critical_temperature])
    top = {"temperature": temperature, "quality": np.array(0.0)}
    critical = [equation.states(top, name)[name][0] for name in equation.inputs]
    inside = all(low <= c <= high for c, (low, high) in zip(critical, equation.ranges, strict=True))
    return equation.place(*critical) if inside else None


def _with_what_exists(equation: Equation, x: Array, y: Array) -> Equation:
    """Of properties that were not named, leave out those that one phase or wet steam lacks."""
    values, zones = equation(x, y)
    wet = zones == WET if "quality" not in equation.inputs else np.ones(zones.shape, bool)
    kept = tuple(
        name
        for name, column in zip(equation.properties, values, strict=True)
        if np.isfinite(column[zones != FOREIGN if name == "quality" else wet]).all()
    )
    return replace(equation, request=replace(equation.request, properties=kept or ("density",)))


def _labelled(table: Table, errors: Errors, options: Options, tolerance: float) -> xr.Dataset:
    equation = table.equation
    dataset = states_dataset(_frame(equation.inputs, table.axes), options, advise=False)
    foreign = table.nodes.zones == FOREIGN
    for k, name in enumerate(equation.properties):
        unit, variable = options.units[name], dataset.variables[name]
        variable.values = unit.from_si(table.nodes.values[k])
        error = refusals.rounded_up(MARGIN * float(errors.cells[k].max()), 3)
        variable.attrs = variable.attrs | {"interpolation_error": min(error, float(tolerance))}
        if not table.positive[k]:
            variable.attrs["interpolation_span"] = table.spans[k] / abs(unit.scale)
    for mask in dataset.data_vars.keys() - set(equation.properties):
        np.copyto(dataset.variables[mask].values, False, where=foreign)
    codes = dataset.variables["flags"]
    codes.values[foreign] = CONTINUED
    meanings = zip(codes.attrs["flag_masks"], codes.attrs["flag_meanings"].split(), strict=True)
    codes.attrs = flag_output(dict(sorted([*meanings, (CONTINUED, "continued")]))).attributes

    around = np.pad(errors.cells.max(axis=0), 1, "edge")
    around = np.maximum(around[1:], around[:-1])
    dataset["cell_error"] = (
        equation.inputs,
        np.maximum(around[:, 1:], around[:, :-1]),
        {"long_name": "largest error of interpolation in the cells around a node", "units": "1"},
    )
    return dataset
