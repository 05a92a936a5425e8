"""A point's constants, and the ambient pressure that is the zero of its gauge pressure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.points import Point
from steamtables.datasets.inputs import read
from steamtables.errors import InputError
from steamtables.option_names import constant, option
from steamtables.quantities import lookup
from steamtables.quantities.units import (
    Unit,
    ambient_pressure,
    as_gauge,
    resolve,
    split_measure,
)
from steamtables.reading.header import Header
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT


def read_constants(
    point: Point, job: Annotation
) -> tuple[dict[str, tuple[float, Unit]], list[str]]:
    """The constants with their units, and the names of those that came without one."""
    constants, bare, molar_mass = {}, [], point.model.fluid.molar_mass
    for name, given in point.constants.items():
        if isinstance(given, str) and re.match(r"\s*[-+−.\d]", given):
            value, text = split_measure(given)
            unit = resolve(text or lookup(name).unit, lookup(name), molar_mass)
            has_unit = bool(text)
        elif isinstance(given, str) or (one := read(name, given, molar_mass)).array.ndim:
            heading = given if isinstance(given, str) else getattr(given, "name", None) or "HEADING"
            raise InputError(
                f"a constant is one value, as in {constant('pressure', 'p', '6bar')}. For a "
                f"column, give {option('columns', {name: heading})}."
            )
        else:
            value, unit, has_unit = one.array.item(), one.unit, not one.bare
        if name == "quality" and not 0 <= unit.to_si(value) <= 1:
            raise InputError(f"a quality lies between 0 and 1, or is in %; not {given!r}.")
        constants[name] = value, _over_ambient(job, unit)
        if not has_unit:
            bare.append(name)
    return constants, bare


def _over_ambient(job: Annotation, unit: Unit) -> Unit:
    if job.ambient is None or unit.ambient is None:
        return unit
    return as_gauge(unit, ambient_pressure(job.ambient))


def pressure_unit(
    columns: Mapping[str, Column], constants: Mapping[str, tuple[float, Unit]]
) -> Unit:
    if "pressure" in columns:
        return columns["pressure"].unit
    return constants["pressure"][1] if "pressure" in constants else Unit("Pa")


def with_ambient(
    job: Annotation,
    header: Header,
    columns: dict[str, Column],
    constants: Mapping[str, tuple[float, Unit]],
) -> dict[str, Column]:
    """The barometer stays only with a gauge pressure."""
    if AMBIENT in columns and columns[AMBIENT].unit.ambient is not None:
        raise InputError(
            f"{header.where}, {header.place(columns[AMBIENT])}: the ambient pressure must be "
            "absolute. Name a barometer's column."
        )
    if pressure_unit(columns, constants).ambient is None:
        return {name: column for name, column in columns.items() if name != AMBIENT}
    if column := columns.get("pressure"):
        return columns | {"pressure": replace(column, unit=_over_ambient(job, column.unit))}
    return columns
