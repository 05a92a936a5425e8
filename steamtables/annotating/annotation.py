"""What is to be added to a table, whatever its format."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from steamtables.annotating.points import Point
from steamtables.datasets.water.choices import check_inputs
from steamtables.datasets.water.fluids import check_same
from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.quantities import INPUTS
from steamtables.reading.needs import Hints
from steamtables.water.fluid import Fluid


@dataclass(frozen=True)
class Annotation:
    points: Sequence[Point] = (Point(),)
    options: Mapping[str, Any] = field(default_factory=dict)
    """The keywords of `states` that hold for all points."""
    hints: Hints = field(default_factory=lambda: Hints(missing=()))
    """Of the file as a whole. Those of its columns are with the points."""
    ambient: str | None = None
    prefix: str = ""
    region: bool = True
    flags: bool = True
    compare: bool = True
    """Whether the table's other columns are looked at."""

    def __post_init__(self) -> None:
        if self.ambient is not None and self.hints.ambient_column is not None:
            raise InputError(
                f"{option('ambient')} and {option('ambient_column')} each give the zero. Drop one."
            )
        if not (isinstance(self.prefix, str) and re.fullmatch(r"(\w[\w .-]*)?", self.prefix)):
            raise InputError(
                f"{option('prefix', self.prefix)} should be a word of letters and digits, as "
                "inlet_ is."
            )

    def prefix_of(self, point: Point) -> str:
        return f"{self.prefix}{point.name}_" if point.name else self.prefix

    def of_fluid(self, source: str, fluid: Fluid) -> Annotation:
        """For a file that steamtables wrote, which knows its fluid."""
        points = []
        for point in self.points:
            if point.options.get("model") is None and point.options.get("fluid") is None:
                point = point.with_options(fluid=fluid.name)
            if not point.name:
                check_same(source, fluid, point.model.fluid)
            points.append(point)
        return replace(self, points=points)

    def with_defaults(self, inputs: Sequence[str], phase: str | None = None) -> Annotation:
        """A file that steamtables wrote knows which two of its quantities were the inputs."""
        point, *others = self.points
        if point.name:
            return self
        if phase and point.options.get("phase") is None:
            point = point.with_options(phase=phase)
        named = point.options.get("inputs") or point.columns.keys() & INPUTS
        if not named and _is_pair([*inputs]) and not point.constants:
            point = point.with_options(inputs=tuple(inputs))
        return replace(self, points=[point, *others])


def _is_pair(names: list[str]) -> bool:
    try:
        check_inputs(names)
    except InputError:
        return False
    return True
