"""One pass over one table: its bound points, the names and labels of the results, and the tally."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.binding import BoundPoint, bind
from steamtables.annotating.point_tally import PointTally
from steamtables.annotating.points import T_AND_P, Point
from steamtables.annotating.tally import Tally
from steamtables.numerics import Array
from steamtables.option_names import about_point
from steamtables.reading.fluid_column import FluidCheck, says_water
from steamtables.reading.header import Header


class Run:
    def __init__(
        self,
        job: Annotation,
        header: Header,
        searched: Point,
        taken: Iterable[str],
        noun: str,
        adapt: Callable[[BoundPoint], BoundPoint] = lambda bound: bound,
    ) -> None:
        """`header` was found for the point `searched`. `taken` are the table's own names."""
        self.points = [adapt(bound) for bound in bind(job, header, searched)]
        """In an order in which they can be computed."""
        by_name = {bound.point.name: bound for bound in self.points}
        self._in_order = {point.name: by_name[point.name] for point in job.points}
        self._compare = job.compare
        self.fluid_checks = [_fluid_check(header, bound) for bound in self.points]
        tallies = {name: PointTally(bound, noun) for name, bound in self._in_order.items()}
        self.tally = Tally(header.grid.name, noun, tallies, has_flags=job.flags)
        self.names = _free_names(job, self._in_order.values(), taken)
        """By point and result."""

    def check_attributes(self, attributes: Mapping[Any, Any]) -> None:
        """Those of a Dataset or a DataFrame may name its fluid."""
        for check in self.fluid_checks:
            for key, value in attributes.items():
                if isinstance(value, str):
                    check.names(f"its attribute {key!r}", str(key), [value])
            check.title(str(attributes.get("title", "")))

    @property
    def fluid_notes(self) -> list[str]:
        notes = (note for check in self.fluid_checks for note in check.notes)
        return list(dict.fromkeys(notes)) if self._compare else []

    @property
    def attributes(self) -> dict[str, Any]:
        """The global attributes on which all points agree."""
        first, *others = (bound.attributes for bound in self.points)
        return {k: v for k, v in first.items() if all(other.get(k) == v for other in others)}

    def labels(self, point: str, result: str) -> dict[str, Any]:
        """The attributes of a result, which point to its own flags."""
        labels = dict(self._in_order[point].outputs[result].attributes)
        if labels.pop("ancillary_variables", None) and (point, "flags") in self.names:
            labels["ancillary_variables"] = self.names[point, "flags"]
        return labels

    def empty(self, point: str, result: str) -> xr.DataArray:
        values = np.empty(0, self._in_order[point].outputs[result].dtype)
        return xr.DataArray(values, dims="row", attrs=self.labels(point, result))

    def converted(self, point: str, result: str, results: Mapping[str, Array]) -> Array:
        """One of a point's `results`, in the unit that was asked for."""
        output, values = self._in_order[point].outputs[result], results[result]
        with np.errstate(over="ignore"):
            return output.unit.from_si(values) if output.unit else values


def _fluid_check(header: Header, bound: BoundPoint) -> FluidCheck:
    calculation = bound.calculation
    words = [bound.point.name, *(column.heading for column in calculation.columns.values())]
    fluid = calculation.request.model.fluid
    check = FluidCheck(
        header.grid.name, fluid, bound.point.names_its_fluid or any(map(says_water, words))
    )
    with about_point(bound.point.name):
        check.header(header, bound.headings)
        check.inputs([c.heading for n, c in calculation.columns.items() if n in T_AND_P])
    return check


def _free_names(
    job: Annotation, points: Iterable[BoundPoint], taken: Iterable[str]
) -> dict[tuple[str, str], str]:
    """A name that the table has already gets the model's name after it."""
    used, names = {name.casefold() for name in taken}, {}
    for bound in points:
        for result in bound.outputs:
            free = job.prefix_of(bound.point) + result
            while free.casefold() in used:
                free += f"_{bound.attributes['model']}"
            used.add(free.casefold())
            names[bound.point.name, result] = free
    return names
