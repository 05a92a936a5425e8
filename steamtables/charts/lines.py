"""Variables of a Dataset as lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Unpack

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from steamtables.arguments import ChartOptions, spelled_out
from steamtables.charts import canvas, saturation_line, wording
from steamtables.charts.fonts import write
from steamtables.charts.options import Look, are_numbers
from steamtables.charts.selection import Selection, for_lines
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.output.printed.columns import column_of, long_name
from steamtables.water import flags

_FEW_POINTS = 12
"""Up to so many, the points of a line are marked."""
_SATURATION: dict[str, Any] = {"color": "#a8a8a8", "linewidth": 2.4, "zorder": 1.5}
_TIE: dict[str, Any] = {"linestyle": (0, (1, 2.5)), "linewidth": 0.8}
_NO_VALUE: dict[str, Any] = {"marker": "x", "markersize": 3, "mew": 0.6, "linestyle": "none"}


@dataclass(frozen=True)
class _Curve:
    variable: str
    label: str
    x: Array
    y: Array
    spread: Array | None
    states: xr.Dataset


@spelled_out
def plot_lines(
    data: Any,
    variables: str | Iterable[str] | None = None,
    *,
    x: str | None = None,
    along: str | None = None,
    select: Mapping[str, Any] | None = None,
    relative_to: Mapping[str, Any] | None = None,
    negate: bool = False,
    marks: Mapping[str, float] | None = None,
    ax: Any = None,
    **look: Unpack[ChartOptions],
) -> Figure:
    """Variables along one dimension, with a line for each value of the others.

    Args:
        data: A Dataset or DataArray, a recipe's name or path, a netCDF file or a Zarr store.
        variables: One name or several. Those with the same unit share a panel.
        x: A dimension, or any other variable. By default temperature or the longest dimension.
        along: The dimension that a line follows, where `x` has several.
        select: By dimension, a value, a list of values or a `slice`, in the Dataset's units or
            as text such as "3 MPa".
        relative_to: Such as {"method": "woolley"}: draws the others' deviation from it, in %.
        negate: Draws the variables with the opposite sign.
        marks: Texts with the values of x at which to mark them.
        ax: Axes to draw on, one for each panel.
        **look: Texts in place of the usual ones, of which an empty one draws nothing; limits in
            the chart's units; a scale "linear" or "log"; and the width and height in inches.

    Returns:
        A Matplotlib figure.

    Raises:
        InputError: For an unknown variable, dimension or option, or too many lines.

    Example:
        >>> table = st.grid(temperature=range(300, 801, 10), pressure=[1e5, 1e6])
        >>> figure = st.plot_lines(table, "enthalpy", title="Two isobars")
    """
    style = Look.of(look, "lines")
    if marks is not None and not (isinstance(marks, Mapping) and are_numbers([*marks.values()])):
        raise InputError(f'marks must look like {{"boiling": 373.12}}, not {marks!r}.')
    chosen = for_lines(data, variables, x, along, select, relative_to).loaded()
    dataset, notes = chosen.dataset, list(chosen.notes)
    groups: dict[str, list[str]] = {}
    for name in chosen.variables:
        groups.setdefault("" if relative_to else column_of(dataset, name).unit, []).append(name)
    axes = canvas.panels(ax, style, (6.8, 2.2 + 2.1 * len(groups)), [1] * len(groups))

    shown: list[str] = []
    for panel, names in zip(axes, groups.values(), strict=True):
        curves = [c for name in names for c in _curves(chosen, name, len(names) > 1, negate)]
        entries = _draw(panel, chosen, curves, style, as_stored=not (negate or relative_to))
        if (labels := [label for _, label in entries]) != shown:
            canvas.legend(panel, entries)
            shown = labels
        canvas.label_axis(panel, "y", style.label("y", _y_heading(chosen, names, negate)))
        _mark(panel, marks or {}, named=panel is axes[0])
        if len(curves) == 1 and curves[0].label:
            notes.append(curves[0].label)
        if any(curve.spread is not None for curve in curves):
            notes.append("bands are ± one standard uncertainty")
    canvas.label_axis(axes[-1], "x", style.label("x", wording.heading(dataset, chosen.x)))
    notes = [*wording.fixed_values(dataset), *notes]
    return canvas.finish(axes, style, str(dataset.attrs.get("title", "")), notes)


def _curves(chosen: Selection, name: str, named: bool, negate: bool) -> Iterator[_Curve]:
    dataset, sign = chosen.dataset, -1.0 if negate else 1.0
    spanned = dict.fromkeys([*dataset[name].dims, *dataset[chosen.x].dims])
    others = [d for d in spanned if d != chosen.along]
    for places in product(*(range(dataset.sizes[d]) for d in others)):
        index = dict(zip(others, places, strict=True))
        line = dataset.isel(index)
        line = line.drop_dims([d for d in line.dims if d != chosen.along])
        y, spread = line[name].values.astype(float), line.get(f"{name}_uncertainty")
        if chosen.relative_to:
            dimension, place = chosen.relative_to
            if index.get(dimension) == place:
                continue
            reference = dataset[name].isel(index | {dimension: place}, missing_dims="ignore").values
            with np.errstate(all="ignore"):
                y, spread = 100 * (y - reference) / reference, None
        parts = [
            wording.value_of(line.assign_coords({d: dataset[d][index[d]]}), d)
            for d in others
            if dataset.sizes[d] > 1
        ]
        label = ", ".join(parts)
        if named:
            symbol = wording.symbol_of(dataset, name, "−" * negate)
            label = wording.joined([symbol, *parts], ", ")
        y = np.where(np.isfinite(y), sign * y, np.nan)
        band = None if spread is None else spread.values
        yield _Curve(name, label, line[chosen.x].values, y, band, line)


def _y_heading(chosen: Selection, names: list[str], negate: bool) -> str:
    dataset, sign = chosen.dataset, "−" * negate
    symbols = wording.joined([wording.symbol_of(dataset, name, sign) for name in names], ", ")
    if chosen.relative_to:
        dimension, place = chosen.relative_to
        reference = wording.value_of(dataset.isel({dimension: place}), dimension)
        return wording.joined(["Deviation of", symbols, f"from {reference} [%]"], " ")
    if len(names) == 1 and not negate and len(chosen.variables) == 1:
        return wording.heading(dataset, names[0])
    return wording.joined([symbols, wording.unit_of(dataset, names[0])], " ")


def _draw(
    ax: Axes, chosen: Selection, curves: list[_Curve], look: Look, as_stored: bool
) -> list[tuple[Artist, str]]:
    dataset, x = chosen.dataset, curves[0].x
    heights = np.concatenate([curve.y for curve in curves])
    if np.isnan(heights).all():
        raise InputError(
            f"{long_name(dataset, curves[0].variable)} has no value here: every one is masked. "
            "Select another part, or check the units of the inputs."
        )
    canvas.rule(ax)
    canvas.set_scale(ax, "x", look, np.concatenate([curve.x for curve in curves]))
    canvas.set_scale(ax, "y", look, heights)
    ordered = x.dtype.kind in "fiuM"
    if not ordered:
        canvas.name_ticks(ax.xaxis, np.arange(x.size), [str(label) for label in x])
        curves = [replace(curve, x=np.arange(x.size)) for curve in curves]

    entries: list[tuple[Artist, str]] = []
    ties, lacking = False, 0
    for k, curve in enumerate(curves):
        pen = canvas.pen(k)
        xs, ys, tie = _broken(chosen, curve, as_stored)
        present = np.pad(np.isfinite(ys), 1)
        dots = present[1:-1] & ~present[2:] & ~present[:-2]
        if curve.y.size <= _FEW_POINTS or not ordered:
            dots = np.isin(ys, curve.y)
        if dots.any():
            pen = canvas.marker(k) | pen | {"markevery": dots.tolist(), "markersize": 3.5}
        if not ordered:
            pen |= {"linestyle": "none", "markersize": 5}
        (line,) = ax.plot(xs, ys, gid="curve", label=curve.label, **pen)
        entries += [(line, curve.label)] if len(curves) > 1 else []
        if tie is not None:
            ties = bool(ax.plot(*tie, color=pen["color"], gid="phase-change", **_TIE))
        if curve.spread is not None:
            band = curve.y - curve.spread, curve.y + curve.spread
            ax.fill_between(curve.x, *band, color=pen["color"], alpha=0.2, linewidth=0)
        if (masked := curve.x[np.isnan(curve.y)]).size:
            # Along the foot of the axes, in a row for each line.
            row = np.full(masked.size, 0.015 + 0.015 * (lacking % 8))
            transform, lacking = ax.get_xaxis_transform(), lacking + 1
            ax.plot(masked, row, color=pen["color"], transform=transform, gid="masked", **_NO_VALUE)
    if x.dtype.kind == "M":
        ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))
    ax.margins(x=0.02 if ordered else 0.06, y=0.05 + 0.017 * min(lacking, 8))
    canvas.set_limits(ax, look)
    if ax.get_yscale() == "linear" and ax.get_ylim()[0] < 0 < ax.get_ylim()[1]:
        ax.axhline(0, color=canvas.GREY, linewidth=0.6, zorder=1)

    if as_stored:
        entries += _saturation_line(ax, chosen, list(dict.fromkeys(c.variable for c in curves)))
    if ties:
        entries.append((Line2D([], [], color=canvas.INK, **_TIE), "phase change"))
    if lacking:
        entries.append((Line2D([], [], color=canvas.INK, **_NO_VALUE), "no value"))
    return entries


def _broken(
    chosen: Selection, curve: _Curve, as_stored: bool
) -> tuple[Array, Array, tuple[Array, Array] | None]:
    """A line with a gap at each phase change, and the two saturated states if it ends on them."""
    jumps, liquid = saturation_line.crossings(curve.states, chosen.along)
    steps = np.flatnonzero(jumps & np.isfinite(curve.y[1:] + curve.y[:-1]))
    held = [
        n for n in saturation_line.STATE if n in curve.states.variables and not curve.states[n].ndim
    ]
    codes = curve.states["flags"].values if "flags" in curve.states else np.zeros(1)
    stable = not (codes.astype(int) & (flags.METASTABLE | flags.OVERRIDDEN)).any()
    if as_stored and stable and steps.size == len(held) == 1:
        where = {held[0]: saturation_line.in_si(curve.states, held[0]).values.reshape(1)}
        if ends := saturation_line.saturated(curve.states, [chosen.x, curve.variable], **where):
            x, y = (end[0] if liquid[steps[0]] else end[0, ::-1] for end in ends)
            return (
                np.insert(curve.x.astype(float), steps[0] + 1, [x[0], np.nan, x[1]]),
                np.insert(curve.y, steps[0] + 1, [y[0], np.nan, y[1]]),
                (x, y),
            )
    gaps = np.insert(curve.y, steps + 1, np.nan)
    return np.insert(curve.x, steps + 1, curve.x[steps]), gaps, None


def _saturation_line(ax: Axes, chosen: Selection, names: list[str]) -> list[tuple[Artist, str]]:
    entries: list[tuple[Artist, str]] = []
    for name in names:
        if sides := saturation_line.saturated(chosen.dataset, [chosen.x, name]):
            x, y = map(saturation_line.outline, sides)
            if canvas.in_view(ax, x, y).any():
                entries = [(ax.plot(x, y, gid="saturation", **_SATURATION)[0], "saturation")]
    return entries


def _mark(ax: Axes, marks: Mapping[str, float], named: bool) -> None:
    for text, x in marks.items():
        ax.axvline(x, color=canvas.GREY, linewidth=0.6, linestyle=(0, (4, 2)), gid="mark")
        if named:
            label = ax.annotate(
                "",
                (x, 0),
                (3, 5),
                xycoords=("data", "axes fraction"),
                textcoords="offset points",
                rotation=90,
                va="bottom",
                color=canvas.INK,
            )
            write(label, str(text), canvas.SMALL)
