"""The T-s, Mollier, log p-h and phase diagrams of water, and the map of IF97's regions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Unpack

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import AutoMinorLocator

from steamtables.arguments import DiagramKind, DiagramOptions, FluidName, ModelName, spelled_out
from steamtables.charts import canvas, phases, regions, wording
from steamtables.charts.diagram_kinds import Diagram, read_request
from steamtables.charts.isolines import Points, Water, round_values
from steamtables.charts.label_placement import Page
from steamtables.charts.options import ChartWarning, Look
from steamtables.charts.overlay import Overlay, fluid_in, read_states
from steamtables.charts.saturation_line import outline
from steamtables.datasets.assembly import warn
from steamtables.datasets.water.choices import read_model
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.quantities.units import UnitChoice, Units
from steamtables.reading.needs import Hints
from steamtables.single_state.lists import dataset_of, holds_states

_PENS: dict[str, dict[str, Any]] = {
    "pressure": {"color": canvas.BLUE, "linestyle": "-"},
    "temperature": {"color": "#B84E00", "linestyle": (0, (7, 2))},
    "quality": {"color": "#555555", "linestyle": (0, (1.2, 2))},
    "enthalpy": {"color": "#007A59", "linestyle": (0, (7, 2, 1.2, 2))},
    "entropy": {"color": canvas.BLUE, "linestyle": "-"},
    "specific_volume": {"color": "#9C4F7D", "linestyle": (0, (3, 2))},
}
_STATE_COLOUR = "#B0134F"
_STUB = 90
"""In points. A line that is shorter, and has no room for its label, is left out."""


@dataclass(frozen=True)
class _Sheet:
    """A diagram on its axes."""

    ax: Axes
    diagram: Diagram
    units: UnitChoice

    def xy(self, points: Points, row: Any = ...) -> tuple[Array, Array]:
        x, y = (self.units[n].from_si(points[n][row]) for n in (self.diagram.x, self.diagram.y))
        return x, y

    def mesh(self) -> Points:
        """Places all over the view, in SI units."""
        places = canvas.mesh(self.ax, 30).T
        names = self.diagram.x, self.diagram.y
        return {n: self.units[n].to_si(side) for n, side in zip(names, places, strict=True)}


@dataclass(frozen=True)
class _Isoline:
    family: str
    x: Array
    y: Array
    label: str
    artist: Line2D
    asked_for: bool


@spelled_out
def plot_diagram(
    kind: DiagramKind,
    states: Any = None,
    *,
    join: bool = False,
    isolines: Mapping[str, Sequence[float] | bool] | None = None,
    units: Units = "engineering",
    model: ModelName | None = None,
    fluid: FluidName | None = None,
    ax: Any = None,
    **options: Unpack[DiagramOptions],
) -> Figure:
    """A property diagram of water, with labelled isolines and your states on top.

    Args:
        kind: "ts", "mollier" (h-s), "ph" (log p-h), "phases" (ice, liquid and vapour), or
            "regions" for those of IAPWS-IF97.
        states: A list of states. Or a Dataset, a DataFrame or the path of a table, with two inputs
            for each state.
        join: Draws the way from each state to the next.
        isolines: By quantity, values in the chart's units, True for round ones or False for none,
            as in {"pressure": [0.1, 1, 10], "specific_volume": True}.
        units: "engineering" (°C, MPa, kJ/kg), "us", "si", "molar", or units by name.
        model, fluid: As for `grid`. A Dataset of states brings its own fluid.
        ax: Axes to draw on.
        **options: As for `plot_lines`, and for a file of states as for `fit_isotherms`.

    Returns:
        A Matplotlib figure.

    Raises:
        InputError: For an unknown diagram, isoline or option, or states that cannot be read.

    Warns:
        ChartWarning: If something that was asked for is not in the picture.

    Example:
        >>> turbine = st.states(pressure=[10e6, 1e4], entropy=[6700, 7300])
        >>> figure = st.plot_diagram("mollier", turbine, join=True)
    """
    states = dataset_of(states) if holds_states(states) else states
    held = fluid_in(states)
    water = Water(read_model(model, held.name if held and fluid is None else fluid))
    diagram, wanted, choice = read_request(kind, water.model, isolines, units)
    rest: dict[str, Any] = dict(options)
    hints = Hints(**{f.name: rest.pop(f.name) for f in fields(Hints) if f.name in rest})
    look = Look.of(rest, kind)
    if kind == "regions" and water.model.name != "if97":
        raise InputError(f"only IAPWS-IF97 has regions, not {model}. Leave the model out.")
    if join and states is None:
        raise InputError("join draws the way between states, and there are none. Give states.")
    overlay = None if states is None else read_states(states, water, hints, diagram.has_ice)

    sheet = _Sheet(canvas.panels(ax, look, diagram.size)[0], diagram, choice)
    _frame(sheet, look, overlay)
    borders = (
        regions.draw_regions(sheet.ax, choice, look.x_limits is None) if kind == "regions" else []
    )
    lines = _draw_isolines(sheet, water, wanted)
    dome = tuple(outline(side.T) for side in sheet.xy(water.dome()))
    critical = dome[0].size // 2
    entries = canvas.saturation_line(sheet.ax, dome[0], dome[1], 1.6)
    if borders:
        entries = regions.key(sheet.ax, entries)
    if diagram.has_ice:
        borders, ice_lines = phases.draw_phases(sheet.ax, choice, water.model)
        entries = ice_lines + entries
    entries += {line.family: (line.artist, _key(line.family, choice)) for line in lines}.values()
    path = None
    if overlay and join:
        path = sheet.xy(overlay.points if diagram.has_ice else overlay.path(water))
    if overlay:
        entries += _draw_states(sheet, overlay, path)
    canvas.legend(sheet.ax, entries, below=True)
    notes = filter(None, [water.model.title, water.model.fluid.ice.source * diagram.has_ice])
    figure = canvas.finish([sheet.ax], look, diagram.title, notes)

    canvas.settle(sheet.ax)
    page = Page(sheet.ax)
    for x, y in [*borders, *((line.x, line.y) for line in lines)]:
        page.avoid(x, y)
    for x, y in filter(None, [dome, path]):
        page.avoid(x, y, 40)
    x, y = (side[critical : critical + 1] for side in dome)
    page.keep_clear(x, y, 4)
    if borders:
        (phases.name_phases if diagram.has_ice else regions.name_regions)(page)
    if overlay:
        _name_states(sheet, page, overlay)
    _name_isolines(page, diagram, lines)
    return figure


def _name_isolines(page: Page, diagram: Diagram, lines: list[_Isoline]) -> None:
    """Isobars are long and have most room to give way, so they come last."""
    for line in sorted(lines, key=lambda line: line.family == "pressure"):
        at, colour = diagram.label_at.get(line.family, 0.75), line.artist.get_color()
        named = page.on_line(line.x, line.y, line.label, canvas.TINY, str(colour), at)
        if not named and not line.asked_for and page.length(line.x, line.y) < _STUB:
            line.artist.remove()


def _frame(sheet: _Sheet, look: Look, overlay: Overlay | None) -> None:
    """Label the axes, and set a view that holds the states."""
    ax, diagram = sheet.ax, sheet.diagram
    for axis, name, usual in (
        ("x", diagram.x, diagram.x_limits),
        ("y", diagram.y, diagram.y_limits),
    ):
        unit, scale = sheet.units[name], diagram.y_scale if axis == "y" else "linear"
        log = canvas.set_scale(ax, axis, look, unit.from_si(np.array(usual)), scale) == "log"
        low, high = unit.from_si(np.array(usual, float))
        if log and low <= 0:
            low, high = unit.from_si(100.0) if name == "pressure" else high / 100, 1.3 * high
        if overlay:
            values = unit.from_si(overlay.points[name])
            least, most, gap = np.nanmin(values), np.nanmax(values), 0.04 * (high - low)
            low = min(low, least / 1.5 if log else least - gap)
            high = max(high, most * 1.5 if log else most + gap)
        ax.set(**{f"{axis}lim": (low, high)})
        if not log:
            (ax.xaxis if axis == "x" else ax.yaxis).set_minor_locator(AutoMinorLocator())
            ax.locator_params(axis=axis, nbins="auto", steps=[1, 2, 5, 10])  # type: ignore[arg-type]
        canvas.label_axis(ax, axis, look.label(axis, wording.quantity_heading(name, sheet.units)))
    canvas.set_limits(ax, look)
    if diagram.families or diagram.has_ice:
        canvas.rule(ax)


def _draw_isolines(
    sheet: _Sheet, water: Water, wanted: Mapping[str, Sequence[float] | int]
) -> list[_Isoline]:
    if not wanted and sheet.diagram.has_ice:
        return []
    survey, lines = water.survey(sheet.mesh()), []
    if not (seen := canvas.in_view(sheet.ax, *sheet.xy(survey))).any():
        across, up = (sheet.units[name].text for name in (sheet.diagram.x, sheet.diagram.y))
        raise InputError(
            f"the limits hold no state of water on this diagram. Give them in its units, {across} "
            f"across and {up} up."
        )
    # A small panel has room for fewer.
    room = min(1.0, np.sqrt(np.prod(canvas.points_across(sheet.ax))) / 330)
    for name, asked in wanted.items():
        unit = sheet.units[name]
        values = asked
        if isinstance(values, int):
            values = round_values(name, unit, survey[name][seen], max(4, round(values * room)))
        if not len(values):
            continue
        points = water.family(name, unit.to_si(np.array(values, float)))
        for row, value in enumerate(values):
            x, y = sheet.xy(points, row)
            if name == "temperature" and wanted.get("pressure"):
                # Wet isotherms are isobars too, and would be taken for those that are labelled.
                wet = points["pressure"][row, 1:] == points["pressure"][row, :-1]
                x = np.where(np.pad(wet[1:] & wet[:-1], 1), np.nan, x)
            label = _label(name, value, sheet.units)
            if canvas.in_view(sheet.ax, x, y).any():
                (artist,) = sheet.ax.plot(x, y, linewidth=0.7, gid=name, label=label, **_PENS[name])
                lines.append(_Isoline(name, x, y, label, artist, not isinstance(asked, int)))
            elif not isinstance(asked, int):
                warn(
                    f"the line of {name} {label} lies outside the chart or the range of "
                    f"{water.model.title}. Isolines are given in the chart's units.",
                    ChartWarning,
                )
    return lines


def _label(name: str, value: float, units: UnitChoice) -> str:
    if name in ("pressure", "temperature"):
        return f"{wording.number(value)} {wording.quantity_unit(name, units)}"
    return f"{lookup(name).symbol} = {wording.number(value)}"


def _key(name: str, units: UnitChoice) -> str:
    record, unit = lookup(name), wording.quantity_unit(name, units)
    words = name.replace("_", " ").removeprefix("specific ")
    return wording.joined([words, wording.typeset(record.symbol), unit and f"[{unit}]"], " ")


def _draw_states(
    sheet: _Sheet, overlay: Overlay, path: tuple[Array, Array] | None
) -> list[tuple[Artist, str]]:
    x, y = sheet.xy(overlay.points)
    if path:
        sheet.ax.plot(*path, color=_STATE_COLOUR, linewidth=2, zorder=3.5, gid="path")
    size = 5.5 if overlay.names else 3 if x.size < 1000 else 1.5
    (dots,) = sheet.ax.plot(x, y, "o", color=_STATE_COLOUR, markersize=size, gid="states")
    dots.set_zorder(5 if overlay.names else 3.5)
    dots.set(markeredgecolor=canvas.INK, markeredgewidth=size / 10, rasterized=x.size > 5000)
    return [(dots, "states")]


def _name_states(sheet: _Sheet, page: Page, overlay: Overlay) -> None:
    """States that fall on one spot, as those before and after a pump do, share a label."""
    x, y = sheet.xy(overlay.points)
    if not overlay.names:
        return
    page.keep_clear(x, y, 3.5)
    places = sheet.ax.transData.transform(np.column_stack([x, y]))
    near = 4 * canvas.figure_of(sheet.ax).dpi / 72
    spots: dict[int, list[str]] = {}
    for k in np.flatnonzero(canvas.in_view(sheet.ax, x, y)):
        first = next((j for j in spots if np.hypot(*(places[j] - places[k])) < near), int(k))
        spots.setdefault(first, []).append(overlay.names[k])
    for first, names in spots.items():
        if len(names) > 1 and np.allclose(places[first], places[-1]) and names[-1].isdigit():
            names = names[:-1]  # The row that closes a cycle.
        if text := ", ".join(dict.fromkeys(filter(None, names))):
            page.beside(x[first], y[first], text, canvas.LABEL, color=_STATE_COLOUR, gid="state")
