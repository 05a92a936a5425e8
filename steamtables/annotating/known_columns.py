"""The columns in which a table already has a property or the phase of a point's state."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from steamtables.annotating import doubts
from steamtables.annotating.points import T_AND_P, Point
from steamtables.datasets.water.fluids import offers
from steamtables.errors import InputError, unknown
from steamtables.quantities import INPUTS, UNIT_SYSTEMS, lookup
from steamtables.quantities.units import Unit, resolve
from steamtables.reading.cells import FrameGrid, cells_at
from steamtables.reading.column_matching import as_si, columns_meant, match
from steamtables.reading.fluid_column import FLUID_HEADING
from steamtables.reading.header import Header
from steamtables.reading.headings import Column, unit_after_name
from steamtables.reading.needs import Hints, Needs
from steamtables.reading.phase_column import PHASE, PHASE_HEADING, VAPOUR, phase_code
from steamtables.reading.pressure_zero import with_zero

TOLERANCES = {
    "quality": (0.01, 0.0),
    "density": (0.0, 0.01),
    "specific_volume": (0.0, 0.01),
    "enthalpy": (5e3, 0.0),
    "internal_energy": (5e3, 0.0),
    "entropy": (15.0, 0.0),
    "temperature": (2.0, 0.0),
    "pressure": (0.0, 0.03),
    "compressibility_factor": (0.0, 0.01),
    "speed_of_sound": (0.0, 0.02),
    "isobaric_heat_capacity": (0.0, 0.05),
    "isochoric_heat_capacity": (0.0, 0.05),
    "viscosity": (0.0, 0.05),
    "kinematic_viscosity": (0.0, 0.05),
    "thermal_conductivity": (0.0, 0.05),
    "prandtl_number": (0.0, 0.1),
}
"""The properties that are compared, with an absolute tolerance in SI and a relative one.

They leave room for an older steam table or an instrument, but not for a wrong unit, phase or fluid.
"""

_SYNONYMS = {
    "quality": r"(mass |mol(e|ar) )?vap(ou?r)?\.?( ?/ ?phase)?( mass| mol(e|ar))? ?frac(tion)?"
    r"|vfrac|vf",
    "viscosity": r"(dynamic |dyn\.? )?visc(osity)?|mu|eta|η",
    "thermal_conductivity": r"therm(al|\.)? cond(uctivity|\.)?|k|lambda",
    "speed_of_sound": r"sound spd\.?",
    "specific_volume": r"vol(ume|\.)?",
    "internal_energy": r"int\.? energy|umass",
    "density": r"dmass|d",
    "enthalpy": r"hmass",
    "entropy": r"smass",
    "isobaric_heat_capacity": r"cpmass|heat capacity|specific heat",
}
"""Headings that are too loose to find an input by, but enough to compare with."""
_QUALIFIER = re.compile(r"(?i)(mass|molar|spec(ific|\.)?|steam)[ _]+")
_LIQUID = re.compile(r"(?i)(mass |mol(e|ar) )?liq(uid)?\.?( mass| mol(e|ar))? ?frac(tion)?")
_AS_OFTEN_ELSE = {
    "speed_of_sound": r"[wcu]",
    "compressibility_factor": r"z",
    "prandtl_number": "pr",
}
"""Symbols that as often head a velocity, a height or a pressure ratio."""
_WORD = re.compile(r"[^\W\d_]+|\d+")


@dataclass(frozen=True)
class Known:
    column: Column
    units: tuple[Unit, ...]
    """Those that it may be in: its own, or the usual ones if its heading has none."""


def own_headings(
    header: Header, point: Point, inputs: Mapping[str, Column], alone: bool
) -> list[str]:
    """The headings that belong to a point, without the words that say so. The others are empty.

    A plain heading such as "Density" belongs to a point that is `alone` in its table. Any point
    has the headings with the words that its own share, as "MS Density" beside "MS Temp".
    """
    used = {column.index for column in inputs.values()}
    stems = [_shared_words(inputs.values()), _words(point.name)]
    return [
        "" if k in used else _without_stem(heading, stems, alone)
        for k, heading in enumerate(header.headings)
    ]


def known_columns(
    header: Header, point: Point, inputs: Collection[str], headings: list[str]
) -> dict[str, Known]:
    """By quantity, those that the user named and those that the point's own `headings` show."""
    named = [name for name in (*point.columns, *point.column_units) if name not in inputs]
    for name in named:
        if name not in (*TOLERANCES, PHASE, "ambient") and not name.endswith("_uncertainty"):
            raise unknown("quantity for a column:", name, (*TOLERANCES, PHASE))
    known: dict[str, Known] = {}
    for name in (*TOLERANCES, PHASE):
        if name in inputs:
            continue
        if name == PHASE:
            found = _phase_columns(header, point, headings)
        elif offers(point.model.fluid, name):
            found = _property_columns(header, point, name, headings)
        else:
            found = []
        if name == "quality" and not found:
            found = _liquid_fractions(header, headings)
        if name == PHASE and not (found or known) and set(inputs) >= T_AND_P:
            found = _fluid_columns(header, headings)
        # Of h_in and h_out, that with the point's own words counts.
        found = [k for k in found if headings[k.column.index] != k.column.heading] or found
        if len(found) == 1 or (found and name == PHASE):
            known[name] = found[0]
        elif name in named:
            raise InputError(
                f"{header.where}: {len(found) or 'no'} columns could be the {name}. Name one "
                "by its heading or number."
            )
    return known


def _fluid_columns(header: Header, headings: list[str]) -> list[Known]:
    """A fluid that is called steam is no liquid. This counts only where nothing else tells."""
    found = []
    for k, heading in enumerate(headings):
        if FLUID_HEADING.fullmatch(heading):
            codes = {phase_code(cell) for cell in cells_at(k, header.sample)}
            if VAPOUR in codes:
                found.append(Known(Column(PHASE, k, header.headings[k], Unit("1")), ()))
    return found


def _liquid_fractions(header: Header, headings: list[str]) -> list[Known]:
    unit = Unit("1", -1.0, 1.0)
    indices = [k for k, heading in enumerate(headings) if _LIQUID.fullmatch(_spaced(heading))]
    return [Known(Column("quality", k, header.headings[k], unit), (unit,)) for k in indices]


def _phase_columns(header: Header, point: Point, headings: list[str]) -> list[Known]:
    if PHASE in point.columns:
        indices = columns_meant(header.headings, point.columns[PHASE])
    else:
        indices = [k for k, h in enumerate(headings) if PHASE_HEADING.fullmatch(_spaced(h))]
        indices = [k for k in indices if PHASE in headings[k].lower()] or indices
        # REFPROP writes Subcooled and Superheated among the qualities.
        indices += [
            k
            for k, heading in enumerate(headings)
            if heading.lower().startswith("quality")
            and any(phase_code(cell) >= 0 for cell in cells_at(k, header.sample))
        ]
    return [Known(Column(PHASE, k, header.headings[k], Unit("1")), ()) for k in indices]


def _property_columns(header: Header, point: Point, name: str, headings: list[str]) -> list[Known]:
    molar_mass = point.model.fluid.molar_mass
    hints = Hints(
        {key: wish for key, wish in point.columns.items() if key == name},
        {key: unit for key, unit in point.column_units.items() if key == name},
    )
    texts = header.headings if hints.columns else [_respelled(h, name) for h in headings]
    found = match(texts, header.units, Needs([[name]], molar_mass=molar_mass), hints)
    found = {name: [replace(c, heading=header.headings[c.index]) for c in found.get(name, ())]}
    known = []
    for column in (as_si(found) if isinstance(header.grid, FrameGrid) else found)[name]:
        is_symbol = len(headings[column.index]) < 3
        if column.problem and (hints.columns or hints.column_units):
            raise InputError(f"{header.where}, {header.place(column)}: {column.problem}")
        if column.bare and name != "quality" and not is_symbol:
            usual = (
                resolve(lookup(name).unit_in(s), lookup(name), molar_mass) for s in UNIT_SYSTEMS
            )
            if name not in ("temperature", "pressure") or not column.problem:
                known.append(Known(column, tuple(dict.fromkeys(usual))))
        elif not column.problem and (hints.columns or _is_credible(header, point, column)):
            try:
                if name == "pressure":
                    column = with_zero(header, column, bool(hints.column_units))
            except InputError:
                if hints.columns:
                    raise
                continue
            known.append(Known(column, (column.unit,)))
    return known


def _is_credible(header: Header, point: Point, column: Column) -> bool:
    if column.name != "quality":
        return not column.informal
    if doubts.is_vague(column) and (point.options.get("inputs") or len(point.given) > 1):
        return False
    vetted = [c for c in header.candidates.get("quality", ()) if c.index == column.index]
    return not (doubts.is_a_place(header, column) or any(c.problem for c in vetted))


def _respelled(heading: str, name: str) -> str:
    """The heading with the quantity's name for a synonym, or nothing for a misleading symbol."""
    start = _spaced(heading)
    if name in _AS_OFTEN_ELSE and re.match(rf"(?i){_AS_OFTEN_ELSE[name]}\b", start):
        return ""
    for text in (heading, _QUALIFIER.sub("", heading, count=1)):
        if unit_after_name(text, name) is not None:
            return text
        words = rf"(?i)(?:{_SYNONYMS.get(name, name)})(?![^\W_])"
        if synonym := re.match(words, _spaced(text)):
            return name + text[synonym.end() :]
    return heading


def _spaced(heading: str) -> str:
    return heading.replace("_", " ")


def _words(text: str) -> set[str]:
    return set(_WORD.findall(re.split(r"[\[(]", text)[0].casefold()))


def _shared_words(columns: Collection[Column]) -> set[str]:
    own = [_words(column.heading) for column in columns if column.name in INPUTS]
    return set.intersection(*own) if len(own) > 1 else set()


def _without_stem(heading: str, stems: list[set[str]], alone: bool) -> str:
    stem = next((stem for stem in stems if stem and stem <= _words(heading)), None)
    if stem is None:
        return heading if alone else ""
    name = re.split(r"[\[(]", heading)[0]
    rest = _WORD.sub(lambda word: "" if word[0].casefold() in stem else word[0], name)
    return f"{re.sub('__+', '_', rest).strip(' _-.')} {heading[len(name) :]}".strip()
