"""Which of a table's columns fix the state of a measuring point."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from steamtables.annotating import doubts, uncertain_inputs
from steamtables.annotating.points import T_AND_P, Point
from steamtables.datasets.water.choices import COMMON_PAIRS, OTHER_PAIRS, check_inputs
from steamtables.errors import InputError, unknown
from steamtables.option_names import option
from steamtables.quantities import INPUTS
from steamtables.reading.cells import FrameGrid
from steamtables.reading.column_matching import as_si, columns_meant, match
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT, Hints, Needs

_FIRST = [("temperature", "pressure"), ("pressure", "quality"), ("temperature", "quality")]
RANKED_PAIRS: Sequence[tuple[str, ...]] = [*dict.fromkeys([*_FIRST, *COMMON_PAIRS, *OTHER_PAIRS])]
"""For a row that has more than two inputs. Simulators give superheated steam a quality of 1, so T
with p comes first. Beside them a quality settles only the side of the saturation line."""


def stated_pair(point: Point) -> tuple[str, ...]:
    return tuple(point.options.get("inputs") or ())


def needs_of(point: Point, results: Collection[str] = ()) -> Needs:
    """Temperature with pressure is best. On the saturation line, the pressure is.

    `results` are the inputs that come from other points.
    """
    fixed, stated = [*point.constants, *results], stated_pair(point)
    named = {*point.given, *results}
    if stated:
        pairs = [tuple(dict.fromkeys([*stated, *fixed]))]
        check_inputs(pairs[0])
    else:
        if len(fixed) > 1 or len(named) == 2:
            check_inputs(fixed if len(fixed) > 1 else sorted(named, key=INPUTS.index))
        offered = [set(pair) for pair in RANKED_PAIRS]
        pairs = [p for p in combinations(INPUTS, 2) if set(p) in offered and set(fixed) <= set(p)]
        pairs = [p for p in pairs if len(named) < 2 or set(p) <= named]
        pairs.sort(key=lambda p: (set(p) != T_AND_P, bool(fixed) and "pressure" not in p))
    common, rare = [], []
    for pair in pairs:
        names = tuple(name for name in pair if name not in fixed)
        if stated or len(named) > 1 or set(pair) in map(set, COMMON_PAIRS):
            common.append(names)
        else:
            rare.append(names)
    optional = uncertain_inputs.wanted(point)
    return Needs(common, optional, point.model.fluid.molar_mass, rare, takes_constants=True)


def hints_of(point: Point, needs: Needs, hints: Hints) -> Hints:
    """With what the user said of the columns that `needs` asks for."""
    names = {*needs.widened.names, AMBIENT}
    return replace(
        hints,
        columns={name: wish for name, wish in point.columns.items() if name in names},
        column_units={name: unit for name, unit in point.column_units.items() if name in names},
    )


def header_for(header: Header, needs: Needs, hints: Hints) -> Header:
    """A header that was found for one point, with the columns that it offers another."""
    candidates = match(header.headings, header.units, needs.widened, hints)
    if isinstance(header.grid, FrameGrid):
        candidates = as_si(candidates)
    if not any(set(names) <= set(candidates) for names in needs.widened.sets):
        lacking = next(name for name in needs.sets[0] if name not in candidates)
        raise InputError(
            f"{header.where}: no column is headed {lacking!r}. Name it with "
            f"{option('columns', {lacking: 'HEADING'})}."
        )
    return replace(header, candidates=candidates, widened=True)


def check_headings(header: Header, point: Point) -> None:
    """Every column that the user named is there, whether or not the table could do without it."""
    for name, wish in point.columns.items():
        if not any(0 <= k < len(header.headings) for k in columns_meant(header.headings, wish)):
            missing = unknown("column", str(wish), filter(None, header.headings))
            whose = f"{point.name}.{name}" if point.name else f"the {name}"
            raise InputError(f"{header.where}: for {whose}, {missing}")


def input_columns(
    header: Header, point: Point, needs: Needs, hints: Hints, fixed: Collection[str]
) -> dict[str, Column]:
    """The columns of the best pair, those of their uncertainties, and the barometer."""
    needs = replace(needs.widened if header.widened else needs, optional=())
    present = [
        name
        for name in needs.names
        if any(
            not c.problem or (c.bare and name in T_AND_P) for c in header.candidates.get(name, ())
        )
    ]
    named = hints.columns.keys() & INPUTS
    rivals = [
        names
        for names in needs.sets
        if set(names) <= set(present) and (named <= set(names) or len(named) > 2)
    ]
    if len(rivals) > 1:
        if fixed:
            # A constant goes with the pressure or the temperature, if nothing speaks against it.
            best = max(rivals, key=lambda names: set(names) <= set(header.usable()))
            in_doubt = not set(best) <= T_AND_P or "quality" in present
        else:
            best = next(pair for pair in RANKED_PAIRS if set(pair) in map(set, rivals))
            best = sorted(best, key=INPUTS.index)
            in_doubt = not set(best) <= set(header.usable())
            in_doubt |= "quality" in present and doubts.may_be_status(header, hints)
        if in_doubt:
            choices = (option("inputs", [*names, *fixed]) for names in (rivals[0], rivals[-1]))
            raise InputError(
                f"{header.grid.name}: it has columns of {', '.join(present)}. Say which two fix "
                f"the state, as in {' or '.join(choices)}."
            )
        needs = replace(needs, sets=[best], last_resort=())
    columns = header.choose(needs, hints)
    doubts.check_units(header, columns, hints, needs.molar_mass)
    doubts.check_quality(header, columns, hints, stated_pair(point), fixed)
    return columns


def with_shared_units(header: Header, point: Point) -> Point:
    """A unit that is given for all points serves the columns that have none, or the same."""
    units = dict(point.column_units)
    for name, text in point.shared_units.items():
        if name in units or name not in point.columns:
            continue
        needs = Needs([[name]], molar_mass=point.model.fluid.molar_mass)
        own, given = (
            match(header.headings, header.units, needs, Hints({name: point.columns[name]}, unit))
            for unit in ({}, {name: text})
        )
        for column, other in zip(own.get(name, ()), given.get(name, ()), strict=True):
            if not (column.problem or column.bare or other.problem) and column.unit != other.unit:
                raise InputError(
                    f"{header.where}: {text!r} is given as the unit of every {name}, but "
                    f"{header.place(column)} has another. Give units point by point, as in "
                    f"{option('column_units', {name: text})}."
                )
        units[name] = text
    return replace(point, column_units=units)


def other_pairs(
    point: Point, best: Collection[str], present: Mapping[str, Column]
) -> list[tuple[str, ...]]:
    """For the rows that lack one of the best pair, the further pairs among the columns."""
    named = set(point.given)
    if stated_pair(point) or point.constants or len(named) == 2:
        return []
    return [
        pair
        for pair in RANKED_PAIRS
        if set(pair) != set(best)
        and set(pair) <= set(present)
        and (named <= set(pair) or set(pair) <= named)
    ]
