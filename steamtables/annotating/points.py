"""The measuring points of a table, as the user describes them: main.pressure, drum.quality."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from steamtables.datasets.water.choices import read_model
from steamtables.errors import InputError, unknown
from steamtables.option_names import POINT_OPTIONS, about_point, constant, option
from steamtables.quantities import INPUTS, input_name, property_name
from steamtables.quantities.units import is_measure
from steamtables.water.model import Model

T_AND_P = frozenset({"temperature", "pressure"})
_NAME = re.compile(r"\w[\w -]*")


@dataclass(frozen=True)
class Point:
    """One state in each row. Every mapping is by quantity. A table of one point needs no name."""

    name: str = ""
    columns: Mapping[str, str | int] = field(default_factory=dict)
    """A heading, a column's number, or another point's result."""
    column_units: Mapping[str, str] = field(default_factory=dict)
    constants: Mapping[str, Any] = field(default_factory=dict)
    uncertainties: Mapping[str, Any] = field(default_factory=dict)
    """For the rows in which no column gives one."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """By the keywords in `POINT_OPTIONS`."""
    shared_units: Mapping[str, str] = field(default_factory=dict)
    """Those that were given for all points, and so may not overrule a heading."""

    @property
    def model(self) -> Model:
        return read_model(self.options.get("model"), self.options.get("fluid"))

    @property
    def names_its_fluid(self) -> bool:
        return self.options.get("fluid") is not None or self.options.get("model") == "iapws17"

    @property
    def given(self) -> list[str]:
        """The inputs for which the user has named a column or a value."""
        return [name for name in (*self.columns, *self.constants) if name in INPUTS]

    def with_options(self, **options: Any) -> Point:
        return replace(self, options={**self.options, **options})


def takes_phase(pair: Collection[str]) -> bool:
    return "quality" not in pair and not T_AND_P.isdisjoint(pair)


def read_points(
    settings: Mapping[str, Any], columns: Any, column_units: Any, uncertainties: Any
) -> list[Point]:
    """`settings` are the constants and `POINT_OPTIONS`. Any key may begin with a point's name."""
    parts: dict[str, dict[str, dict[str, Any]]] = defaultdict(lambda: defaultdict(dict))

    def put(point: str, part: str, name: str, value: Any) -> None:
        earlier = parts[point][part].setdefault(name, value)
        if earlier is not value and not (type(earlier) is type(value) and earlier == value):
            whose = f"{point}.{name}" if point else f"the {name}"
            raise InputError(
                f"{whose} is given two {part.replace('_', ' ')}, {earlier!r} and {value!r}. "
                "Drop one. For two measuring points, give each a name, as in "
                f"{option('columns', {'inlet.pressure': 'PT-1', 'outlet.pressure': 'PT-2'})}."
            )

    for point, name, wish in entries("columns", columns):
        if not isinstance(wish, str | int | tuple) or isinstance(wish, bool):
            raise InputError(
                f"the column of the {name} is a heading or a number, not {wish!r:.60}."
            )
        put(point, "columns", name, wish)
    for point, name, unit in entries("column_units", column_units):
        put(point, "column_units", name, unit)
    for point, name, size in entries("uncertainties", uncertainties):
        if name not in INPUTS:
            raise unknown("quantity in uncertainties:", name, INPUTS)
        if isinstance(size, str) and not is_measure(size):
            put(point, "columns", f"{name}_uncertainty", size)
        else:
            put(point, "uncertainties", name, size)
    for point, name, value in entries("settings", settings):
        if name not in (*INPUTS, *POINT_OPTIONS):
            raise _unknown_setting(point, name)
        if name == "inputs":
            value = tuple(map(input_name, value.split(",") if isinstance(value, str) else value))
        if name == "properties" and isinstance(value, Iterable) and not isinstance(value, str):
            value = list(value)  # They are gone through more than once.
        put(point, "constants" if name in INPUTS else "options", name, value)

    common = Point("", **parts.pop("", {}))
    points = [Point(name, **own) for name, own in parts.items()]
    points = _with_common(points, common) if points else [common]
    for one in points:
        with about_point(one.name):
            _check(one, [other.name for other in points if other is not one])
    return _with_units_of_shared_columns(points)


def entries(keyword: str, mapping: Any, point: str = "") -> Iterator[tuple[str, str, Any]]:
    """The point, the quantity and the value, from {"main.p": 1} as from {"main": {"p": 1}}."""
    if mapping is None:
        return
    if not isinstance(mapping, Mapping):
        raise InputError(f'{keyword} must look like {{"temperature": ...}}, not {mapping!r:.60}.')
    for key, value in mapping.items():
        whole = f"{point}.{key}" if point else str(key)
        owner, _, name = whole.rpartition(".")
        if isinstance(value, Mapping):
            yield from entries(keyword, value, whole)
        elif owner and not _NAME.fullmatch(owner):
            raise InputError(
                f"in {whole!r}, the name of a measuring point should be one word of letters and "
                f"digits, as in {option('columns', {'main.pressure': 'PT-1'})}. {_constant_form()}"
            )
        elif value is not None:
            yield owner, name if name in POINT_OPTIONS else property_name(input_name(name)), value


def _constant_form() -> str:
    with about_point("drum"):
        return f"A point's constant looks like {constant('quality', 'x', 1)}."


def _unknown_setting(point: str, name: str) -> InputError:
    if not point:
        return unknown("input", name, INPUTS)
    return InputError(
        f"{point}.{name}: {unknown('input', name, (*INPUTS, *POINT_OPTIONS))} {_constant_form()}"
    )


def _with_common(points: list[Point], common: Point) -> list[Point]:
    """What was said without a point's name holds for every point that has a use for it.

    Two such inputs, or a column that no point lacks, make a point of their own.
    """
    lacking = [p.name for p in points if len(p.given) == 1 and p.given != common.given]
    if len(common.given) == 1 and lacking:
        (name,) = common.given
        part = "columns" if name in common.columns else "constants"
        shared = {name: getattr(common, part)[name]}
        points = [_with(p, part, shared) if p.name in lacking else p for p in points]
        common = replace(common, columns=_without(common.columns, name), constants={})
    elif len(common.given) == 1 and common.constants:
        raise _suits_none(points, *next(iter(common.constants.items())))
    if common.given:
        points = [replace(common, uncertainties={}, options={}), *points]
    else:
        is_alone = len(points) == 1
        for name, wish in common.columns.items():
            stem = name.removesuffix("_uncertainty")
            uses = _has_input(stem) if stem != name else lambda point: is_alone
            points = _spread(points, "columns", name, wish, uses)
        for name, unit in _without(common.column_units, "ambient").items():
            points = _spread(points, "shared_units", name, unit, _lacks_unit(name))
        points[0] = _with(points[0], "column_units", _only(common.column_units, "ambient"))
    for name, size in common.uncertainties.items():
        points = _spread(points, "uncertainties", name, size, _has_input(name))
    for name, value in common.options.items():
        if name == "properties":
            points = [_with_properties(point, value) for point in points]
        else:
            points = _spread(points, "options", name, value, _takes_option(name, value))
    return points


def _spread(
    points: list[Point], part: str, name: str, value: Any, uses: Callable[..., bool]
) -> list[Point]:
    if not any(uses(point) and name not in getattr(point, part) for point in points):
        raise _suits_none(points, name, value)
    return [_with(point, part, {name: value}) if uses(point) else point for point in points]


def _suits_none(points: list[Point], name: str, value: Any) -> InputError:
    return InputError(
        f"{name} = {value!r:.60} is given without a point's name, and suits none of "
        f"{', '.join(point.name for point in points if point.name)}. Put the name of a point "
        f"before it, as in {points[-1].name}.{name}, or drop it."
    )


def _lacks_unit(name: str) -> Callable[[Point], bool]:
    return lambda point: name in point.columns and name not in point.column_units


def _has_input(name: str) -> Callable[[Point], bool]:
    return lambda point: name in point.given or len(point.given) < 2


def _takes_option(name: str, value: Any) -> Callable[[Point], bool]:
    def takes(point: Point) -> bool:
        pair, sided = set(point.given), bool({"phase", "saturated"} & set(point.options))
        if name == "inputs":
            return not point.name or set(value) <= pair
        if name == "saturated" or (name == "phase" and str(value).lower() == "ice"):
            return pair <= T_AND_P and not sided
        if name == "phase":
            return takes_phase(pair) and not sided
        return name != "model" or "fluid" not in point.options

    return takes


def _with_properties(point: Point, common: Any) -> Point:
    """A point's own properties come after those of all points."""
    own = point.options.get("properties", [])
    lists = [[names] if isinstance(names, str) else list(names) for names in (common, own)]
    names = [*lists[0], *lists[1]]
    return point.with_options(properties="all" if "all" in names else names)


def _with(point: Point, part: str, defaults: Mapping[str, Any]) -> Point:
    changes: dict[str, Any] = {part: {**defaults, **getattr(point, part)}}
    return replace(point, **changes)


def _without(mapping: Mapping[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if key != name}


def _only(mapping: Mapping[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if key == name}


def _check(point: Point, others: list[str]) -> None:
    for name in point.constants:
        if name in point.columns or name in point.column_units:
            whose = f"{point.name}.{name}" if point.name else f"the {name}"
            raise InputError(f"{whose} is given as a constant and as a column. Drop one.")
    if point.options.get("saturated") is not None and point.options.get("phase") is not None:
        raise InputError(
            f"{option('phase')} and {option('saturated')} each choose the side. Drop one."
        )
    if len(point.constants) > 1 and not others:
        raise InputError(
            "only one input can be constant. For a single state, use `steamtables state`, or "
            "st.state in Python."
        )
    if not point.name or len(point.given) > 1:
        return
    if not point.given:
        raise InputError(
            f"{unknown('measuring point', point.name, filter(None, others))} Or name its columns, "
            f"as in {option('columns', {'pressure': 'PT-1', 'temperature': 'TT-1'})}."
        )
    other = "temperature" if point.given == ["pressure"] else "pressure"
    saturated = (
        f"At saturation that is enough: give {constant('quality', 'x', 0)} for condensate or "
        f"boiling water, or {constant('quality', 'x', 1)} for dry steam. Otherwise name"
    )
    raise InputError(
        f"the measuring point {point.name!r} has its {point.given[0]} alone. "
        f"{saturated if set(point.given) <= T_AND_P else 'Name'} a second column, as in "
        f"{option('columns', {other: 'HEADING'})}."
    )


def _with_units_of_shared_columns(points: list[Point]) -> list[Point]:
    """A column that serves two points has one unit, for whichever of them it was given."""
    units: dict[tuple[str, str], str] = {}
    for point in points:
        for name in point.columns.keys() & point.column_units.keys():
            wish, unit = str(point.columns[name]), point.column_units[name]
            if (earlier := units.setdefault((name, wish), unit)) != unit:
                raise InputError(
                    f"the column {wish!r} is given two units, {earlier!r} and {unit!r}. Drop one."
                )
    return [
        _with(
            p, "column_units", {n: u for (n, w), u in units.items() if str(p.columns.get(n)) == w}
        )
        for p in points
    ]
