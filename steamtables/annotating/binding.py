"""A table's measuring points, each bound to its columns and given the names of its results."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, TypeAlias

import numpy as np

from steamtables.annotating import doubts, uncertain_inputs
from steamtables.annotating import input_columns as finding
from steamtables.annotating.annotation import Annotation
from steamtables.annotating.calculation import Calculation
from steamtables.annotating.constants import pressure_unit, read_constants, with_ambient
from steamtables.annotating.known_columns import Known, known_columns, own_headings
from steamtables.annotating.outputs import (
    asked_for,
    is_list,
    outputs_of,
    properties_for,
    rows_differ,
)
from steamtables.annotating.points import T_AND_P, Point
from steamtables.datasets.mapping import Output
from steamtables.datasets.water.choices import is_ice, read_phase
from steamtables.datasets.water.propagation import SUFFIX
from steamtables.datasets.water.tables import Options, choose_properties
from steamtables.errors import InputError
from steamtables.option_names import about_point, option
from steamtables.quantities import INPUTS, find, input_name, lookup, property_name
from steamtables.quantities.units import (
    UnitChoice,
)
from steamtables.reading.column_matching import columns_meant
from steamtables.reading.header import Header
from steamtables.reading.headings import Column, unit_after_name
from steamtables.reading.needs import AMBIENT, Hints, Needs

Results: TypeAlias = dict[str, tuple[str, str]]
"""By input, the point that it comes from and the property that it is there."""


@dataclass(frozen=True)
class BoundPoint:
    point: Point
    calculation: Calculation
    results: Results
    outputs: Mapping[str, Output]
    """What is added, by the name that `states` gives it."""
    attributes: Mapping[str, Any]
    """The global ones of a Dataset of these states."""
    notes: Sequence[str]
    bare: Sequence[str]
    """The inputs that were taken as SI for want of a unit."""
    units: UnitChoice
    headings: Sequence[str]
    """The table's, as `own_headings` gives them."""

    @property
    def key_prefix(self) -> str:
        return f"{self.point.name}." if self.point.name else ""


def first_point(job: Annotation) -> Point:
    """The one by whose columns the header is found."""
    in_table = [point for point in job.points if point.columns or not point.name]
    if not in_table:
        raise InputError(f"every input is a constant. Name a column with {option('columns')}.")
    return next((point for point in in_table if not _results_of(point, job)), in_table[0])


def sought(job: Annotation) -> tuple[Needs, Hints]:
    """What the header must offer."""
    point = first_point(job)
    results = _results_of(point, job) if point.name else {}
    point = replace(point, columns={n: w for n, w in point.columns.items() if n not in results})
    needs = finding.needs_of(point, results)
    return needs, finding.hints_of(_with_common_units(point), needs, job.hints)


def _with_common_units(point: Point) -> Point:
    shared = {name: unit for name, unit in point.shared_units.items() if name in point.columns}
    return replace(point, column_units={**shared, **point.column_units})


def bind(job: Annotation, header: Header, searched: Point) -> list[BoundPoint]:
    """In an order in which they can be computed. `header` was found for the point `searched`."""
    results = {point.name: _results_of(point, job, header) for point in job.points}
    sources = {name: {source for source, _ in own.values()} for name, own in results.items()}
    try:
        order = list(TopologicalSorter(sources).static_order())
    except CycleError as cycle:
        raise InputError(
            f"the points {' and '.join(cycle.args[1][1:])} each take a result of another. "
            "Give one of them its inputs from the table."
        ) from None
    points, bound = {point.name: point for point in job.points}, dict[str, BoundPoint]()
    for name in order:
        own = results[name]
        for key, (source, result) in list(own.items()):
            _check_result(bound[source], result)
            if result + SUFFIX in bound[source].calculation.passed_on:
                own[key + SUFFIX] = source, result + SUFFIX
        taken = [
            r for theirs in results.values() for source, r in theirs.values() if source == name
        ]
        with about_point(name):
            as_found = points[name] is searched and not (name and _results_of(searched, job))
            bound[name] = _bound(job, header, points[name], own, taken, as_found)
    _check_ambient(job, header, bound.values())
    if all({*point.calculation.pairs} == {("temperature", "pressure")} for point in bound.values()):
        for point in bound.values():
            if "quality" in asked_for(point.point):
                _check_result(point, "quality")
    return list(bound.values())


def _results_of(point: Point, job: Annotation, header: Header | None = None) -> Results:
    """The inputs that name another point's result, as main_entropy does, and no heading."""
    results = {}
    for name, wish in point.columns.items():
        if name not in INPUTS or (header and columns_meant(header.headings, wish)):
            continue
        for other in job.points:
            starts = "|".join(
                map(re.escape, [job.prefix_of(other), f"{other.name}_", f"{other.name}."])
            )
            named = re.fullmatch(rf"(?:{starts})(\w+)(?: \[.*\])?", str(wish))
            if (
                other is not point
                and named
                and (quantity := find(property_name(input_name(named[1]))))
            ):
                if header and quantity.unit != lookup(name).unit:
                    raise InputError(f"{wish!r} cannot be the {name} of {point.name or 'a state'}.")
                results[name] = other.name, quantity.name
    return results


def _check_result(source: BoundPoint, name: str) -> None:
    calculation = source.calculation
    choose_properties([name], list(calculation.pairs[0]), calculation.request.model.fluid)


def _bound(
    job: Annotation,
    header: Header,
    point: Point,
    results: Results,
    taken: list[str],
    searched: bool,
) -> BoundPoint:
    if clash := results.keys() & point.column_units.keys():
        raise InputError(f"the {clash.pop()} of {point.name} is a result, which has its unit.")
    point = replace(point, columns={n: w for n, w in point.columns.items() if n not in results})
    finding.check_headings(header, point)
    point = finding.with_shared_units(header, point)
    fixed = [*point.constants, *(name for name in results if name in INPUTS)]
    needs = finding.needs_of(point, fixed[len(point.constants) :])
    hints = finding.hints_of(point, needs, job.hints)
    if not searched:
        header = finding.header_for(header, needs, hints)
    columns = finding.input_columns(header, point, needs, hints, fixed)
    best = (*(name for name in columns if name != AMBIENT), *fixed)

    headings = own_headings(header, point, columns, _is_alone(job, header, point, columns))
    known = known_columns(header, point, columns, headings)
    pairs = [best]
    if not results and not is_ice(point.options.get("phase")):
        pairs += finding.other_pairs(point, best, columns | _as_inputs(known))
    inputs = list(dict.fromkeys(name for pair in pairs for name in pair))
    compared = [name for name in known if job.compare or name in point.columns]
    known = {name: column for name, column in known.items() if name in (*compared, *inputs)}
    columns |= uncertain_inputs.columns(header, point, inputs)
    constants, bare = read_constants(point, job)
    bare += [name for name in inputs if name in columns and columns[name].bare]
    columns = with_ambient(job, header, columns, constants)
    if "pressure" in known and known["pressure"].column.unit.ambient is not None:
        column = with_ambient(job, header, {"pressure": known["pressure"].column}, {})["pressure"]
        known["pressure"] = Known(column, (column.unit,))

    stated = uncertain_inputs.stated(point)
    by_row = [key.removesuffix(SUFFIX) for key in (*columns, *results) if key.endswith(SUFFIX)]
    options = Options(
        properties_for(point, best, len(job.points) > 1 or len(pairs) > 1),
        point.model,
        point.options.get("phase"),
        job.options.get("dielectric", Options.dielectric),
        UnitChoice(job.options.get("units"), point.model.fluid.molar_mass),
        uncertainties={**point.uncertainties, **{name: np.empty(0) for name in by_row}} or None,
        dead_state=job.options.get("dead_state"),
        wavelength=job.options.get("wavelength"),
    )
    if options.uncertainties:
        taken = [*taken, *(name + SUFFIX for name in taken)]
    varied = len(pairs) > 1 and (is_list(point) or rows_differ(header, pairs, columns, known))
    request, outputs, attributes = outputs_of(options, point, best, varied)
    calculation = Calculation(
        request, pairs, columns, constants, known, compared, stated, _saturated(point, best), taken
    )
    if not job.region:
        outputs = {n: o for n, o in outputs.items() if not n.startswith(("region", "in_region_"))}
    if not job.flags:
        outputs.pop("flags", None)
    notes = [] if point.name else doubts.passed_over(header, columns, hints, point.constants)
    return BoundPoint(
        point, calculation, results, outputs, attributes, notes, bare, options.units, headings
    )


def _is_alone(job: Annotation, header: Header, point: Point, columns: Mapping[str, Column]) -> bool:
    """Whether the table's plain headings are of this point, and not of one in an earlier run."""
    if not job.prefix_of(point):
        return True
    plain = all(unit_after_name(c.heading, c.name) is not None for c in columns.values())
    return len(job.points) == 1 and (plain or not (job.prefix or "flags" in header.headings))


def _as_inputs(known: Mapping[str, Known]) -> dict[str, Column]:
    """The further columns that may fix a state: those with a unit, or taken as SI by their name."""
    return {name: k.column for name, k in known.items() if name in INPUTS and not k.column.problem}


def _saturated(point: Point, best: Sequence[str]) -> float | None:
    if (side := point.options.get("saturated")) is None:
        return None
    if set(best) != T_AND_P:
        raise InputError(
            f"{option('saturated')} is for states from temperature and pressure, and these are "
            f"from {' and '.join(best)}."
        )
    if str(side).lower() not in ("liquid", "vapour", "vapor"):
        raise InputError(f"give {option('saturated', 'vapour')} or 'liquid', not {side!r}.")
    return float(read_phase(side, best) == "vapour")


def _check_ambient(job: Annotation, header: Header, points: Iterable[BoundPoint]) -> None:
    if job.ambient is None and job.hints.ambient_column is None:
        return
    units = (pressure_unit(p.calculation.columns, p.calculation.constants) for p in points)
    if all(unit.ambient is None for unit in units):
        raise InputError(
            f"{header.grid.name}: {option('ambient' if job.ambient else 'ambient_column')} "
            "goes with a gauge pressure, and there is none. If the pressure is one, say so with a "
            f"unit, as in {option('column_units', {'pressure': 'barg'})}."
        )
