"""The options that every chart takes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import pairwise
from numbers import Real
from typing import Any, get_args

import numpy as np

from steamtables.arguments import DiagramKind, Scale
from steamtables.errors import InputError, unknown

FORMATS = ("png", "svg", "pdf")
DIAGRAMS = get_args(DiagramKind)
FITS = ("isotherms", "sound speeds", "series", "potential")
SCALES = get_args(Scale)
_INCHES = (2, 50)


class ChartWarning(UserWarning):
    """Something that was asked for is not in the picture.

    Example:
        >>> import warnings
        >>> warnings.simplefilter("error", st.ChartWarning)  # Stop at an incomplete chart.
    """


@dataclass(frozen=True)
class Look:
    """None leaves the choice to the chart. An empty text draws nothing."""

    title: str | None = None
    note: str | None = None
    x_label: str | None = None
    y_label: str | None = None
    x_limits: Sequence[float] | None = None
    y_limits: Sequence[float] | None = None
    x_scale: str | None = None
    y_scale: str | None = None
    size: Sequence[float] | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any], kind: str) -> Look:
        names = [field.name for field in fields(cls)]
        for name in keywords.keys() - set(names):
            raise unknown("option", name, names)
        for axis in "xy":
            if keywords.get(f"{axis}_scale") == "even" and kind != "map":
                raise InputError(f'{axis}_scale "even" is for maps. Use "linear" or "log".')
        return cls(**keywords)

    def __post_init__(self) -> None:
        for key in ("title", "note", "x_label", "y_label"):
            if not isinstance(text := getattr(self, key), str | None):
                raise InputError(f"{key} must be text, not {text!r}.")
        for axis in "xy":
            if (scale := self.scale(axis)) not in (None, *SCALES):
                raise unknown(f"{axis}_scale", scale, SCALES)
            if (limits := self.limits(axis)) is not None:
                check_rising(f"{axis}_limits", limits, "[0, 500]", count=2)
                if scale == "even" or (scale == "log" and limits[0] <= 0):
                    cure = "Use select instead" if scale == "even" else "Start above zero"
                    raise InputError(f"{axis}_limits do not suit the scale {scale!r}. {cure}.")
        if self.size is not None and not (
            are_numbers(self.size)
            and len(self.size) == 2
            and all(_INCHES[0] <= side <= _INCHES[1] for side in self.size)
        ):
            raise InputError(
                f"size is the width and height in inches, each from {_INCHES[0]} to {_INCHES[1]}, "
                f"such as [7, 5], not {self.size!r}."
            )

    def scale(self, axis: str) -> str | None:
        return self.x_scale if axis == "x" else self.y_scale

    def limits(self, axis: str) -> Sequence[float] | None:
        return self.x_limits if axis == "x" else self.y_limits

    def label(self, axis: str, usual: str) -> str:
        given = self.x_label if axis == "x" else self.y_label
        return usual if given is None else given


def are_numbers(values: Any) -> bool:
    return isinstance(values, list | tuple | range | np.ndarray) and all(
        isinstance(value, Real) and math.isfinite(value) for value in values
    )


def check_rising(key: str, values: Any, example: str, count: int | None = None) -> None:
    if not (
        are_numbers(values)
        and len(values) == (count or max(len(values), 1))
        and all(low < high for low, high in pairwise(values))
    ):
        raise InputError(f"{key} must be rising numbers, such as {example}, not {values!r}.")


def format_named(name: str) -> str:
    if (suffix := name.lower().lstrip(".")) not in FORMATS:
        raise InputError(f"a chart is saved as .png, .svg or .pdf, not as {name!r}.")
    return suffix
