"""The figure, axes, colours and legends that all charts share. No setting outlives a call."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import Formatter, LogLocator, NullFormatter, ScalarFormatter

from steamtables.charts.fonts import width_of, write
from steamtables.charts.options import Look
from steamtables.charts.wording import capital, is_short, number
from steamtables.errors import InputError
from steamtables.numerics import Array, Mask
from steamtables.output.printed.lettering import check_length

# Okabe and Ito's colours, less the yellow. Dashes or markers tell them apart in grey.
BLUE, RED, GREEN, PURPLE, ORANGE, SKY = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
)  # fmt: skip
INK, GREY = "#1a1a1a", "#666666"
_COLOURS = (BLUE, RED, GREEN, INK, PURPLE, ORANGE, SKY)
_DASHES = ((), (5, 1.6), (5, 1.4, 1, 1.4), (1, 1.4), (9, 2), (4, 1.2, 1, 1.2, 1, 1.2), (2.4, 1.4))
_MARKERS = "os^DvP<X"

TITLE, LABEL, SMALL, TINY = 11.0, 9.5, 8.5, 7.0
"""Type sizes in points."""

_WIDTH_LESS_LEGEND = 5.6
"""In inches."""
_LOG_SPAN = 300
"""Positive values that span this ratio get a logarithmic scale."""

Entries = Sequence[tuple[Artist, str]]


class Chart(Figure):
    """A figure that a notebook shows although pyplot does not know of it."""

    may_widen = False
    """Whether its size was left open."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def pen(index: int) -> dict[str, Any]:
    dashes = _DASHES[(index + index // len(_COLOURS)) % len(_DASHES)]
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": (0, dashes) if dashes else "-",
        "linewidth": 1.4,
    }


def marker(index: int) -> dict[str, Any]:
    shape = _MARKERS[index % len(_MARKERS)]
    return {"color": pen(index)["color"], "marker": shape, "markersize": 4.5, "linestyle": "none"}


def panels(
    given: Any, look: Look, size: tuple[float, float], heights: Sequence[float] = (1,)
) -> list[Axes]:
    """Axes one above the other: the caller's, or those of a new figure."""
    if given is None:
        width, height = size if look.size is None else look.size
        figure = Chart(figsize=(width, height))
        figure.may_widen = look.size is None
        figure.set_layout_engine("constrained", w_pad=0.08, h_pad=0.07)
        made = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        axes = list(made[:, 0])
    else:
        axes = list(np.ravel(np.array(given, object)))
        if not all(isinstance(ax, Axes) for ax in axes):
            raise InputError(f"ax must be Matplotlib axes, not a {type(given).__name__}.")
        if len(axes) != len(heights):
            raise InputError(
                f"this chart has {len(heights)} panel(s), and ax has {len(axes)}. "
                "Give as many axes, or leave ax out."
            )
    for ax in axes:
        ax.tick_params(labelsize=SMALL, width=0.6, color=INK)
        ax.tick_params(which="minor", width=0.4, color=INK)
        for spine in ax.spines.values():
            spine.set(linewidth=0.7, color=INK)
    return axes


def figure_of(ax: Axes) -> Figure:
    return ax.figure.figure


def rule(ax: Axes) -> None:
    ax.grid(color="#e4e4e4", linewidth=0.5)
    ax.set_axisbelow(True)


def spans_decades(values: Array) -> bool:
    """Whether values are positive, span decades, and are not spread evenly over them."""
    values = values[np.isfinite(values)] if values.dtype.kind == "f" else np.empty(0)
    if not values.size or values.min() <= 0:
        return False
    return bool(values.max() > _LOG_SPAN * values.min() and np.median(values) < values.max() / 4)


def set_scale(ax: Axes, axis: str, look: Look, values: Array, usual: str | None = None) -> str:
    """Choose and set the scale of an axis that will show `values`."""
    limits = look.limits(axis)
    positive = limits is None or limits[0] > 0
    scale = look.scale(axis) or usual or ("log" if positive and spans_decades(values) else "linear")
    line = ax.xaxis if axis == "x" else ax.yaxis
    if scale == "log":
        if not (positive and values.dtype.kind in "fiu" and (values > 0).any()):
            raise InputError(
                f"a logarithmic {axis} axis needs values and limits above zero. "
                f'Raise the limits, or set {axis}_scale to "linear".'
            )
        ax.set(**{f"{axis}scale": "log"})
        line.set_major_locator(Decades())
        line.set_major_formatter(Numbers())
        line.set_minor_formatter(NullFormatter())
    elif values.dtype.kind in "fiu":
        line.set_major_formatter(plain_numbers())
    return scale


class Decades(LogLocator):
    """Powers of ten, with 2 and 5 between them where they are few."""

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        ratio = max(vmin, vmax) / max(min(vmin, vmax), 1e-300)
        self.set_params(subs=(1,) if ratio > 900 else (1, 2, 5) if ratio > 8 else range(1, 10))
        return super().tick_values(vmin, vmax)


class Numbers(Formatter):
    """Ticks that span decades: all as decimals, or all as powers of ten."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number(x)

    def format_ticks(self, values: list[float]) -> list[str]:
        low, high = sorted(self.axis.get_view_interval()) if self.axis else (-np.inf, np.inf)
        plain = all(is_short(value) for value in values if low <= value <= high)
        return [number(value, plain) for value in values]


def plain_numbers() -> ScalarFormatter:
    formatter = ScalarFormatter(useOffset=False, useMathText=True)
    formatter.set_powerlimits((-4, 6))
    return formatter


def set_limits(ax: Axes, look: Look) -> None:
    """Fix the view, so that what is drawn later cannot widen it."""
    ax.set_xlim(*(ax.get_xlim() if look.x_limits is None else look.x_limits))
    ax.set_ylim(*(ax.get_ylim() if look.y_limits is None else look.y_limits))


def in_view(ax: Axes, x: Array, y: Array) -> Mask:
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    return (x >= left) & (x <= right) & (y >= bottom) & (y <= top)


def saturation_line(
    ax: Axes, x: Array, y: Array, width: float, halo: bool = False
) -> list[tuple[Artist, str]]:
    """Draw an outline whose middle is the critical point. Gives what is in view, for a legend."""
    seen, middle = in_view(ax, x, y), x.size // 2
    entries: list[tuple[Artist, str]] = []
    if seen.any():
        (line,) = ax.plot(x, y, color=INK, linewidth=width, zorder=3, gid="saturation")
        line.set_path_effects([withStroke(linewidth=width + 1.5, foreground="w")] * halo)
        entries.append((line, "saturation"))
    if seen[middle]:
        (dot,) = ax.plot(x[middle], y[middle], "o", color=INK, mfc="w", ms=4.5, gid="critical")
        dot.set_zorder(3)
        entries.append((dot, "critical point"))
    return entries


def mesh(ax: Axes, count: int) -> Array:
    """Rows of x and y that cover the view evenly on the page."""
    shares = (np.arange(count) + 0.5) / count
    pixels = ax.transAxes.transform(np.stack(np.meshgrid(shares, shares), -1).reshape(-1, 2))
    return ax.transData.inverted().transform(pixels)


def points_across(ax: Axes) -> tuple[float, float]:
    scale = 72 / figure_of(ax).dpi
    return ax.bbox.width * scale, ax.bbox.height * scale


def label_axis(ax: Axes, axis: str, text: str) -> None:
    line = ax.xaxis if axis == "x" else ax.yaxis
    write(line.label, text, LABEL, max(120, points_across(ax)[axis == "y"]))
    line.get_offset_text().set_fontsize(SMALL)


def name_ticks(axis: Axis, places: Array, names: Sequence[str]) -> None:
    """Label ticks with texts, slanted if they would not fit side by side."""
    axis.set_ticks(places, names)
    room = points_across(axis.axes)[0] / len(names)
    slanted = axis is axis.axes.xaxis and max(width_of(n, SMALL) for n in names) > 0.8 * room
    for label, name in zip(axis.get_ticklabels(), names, strict=True):
        write(label, name, SMALL)
        if slanted:
            label.set(rotation=40, ha="right", rotation_mode="anchor")


def legend(ax: Axes, entries: Entries, below: bool = False) -> None:
    """Beside the axes, or in rows below them. Either way it hides nothing."""
    if not entries:
        return
    widths = [width_of(getattr(text, "plain", text), SMALL) + 38 for _, text in entries]
    across, up = points_across(ax)
    rows = math.ceil(sum(widths) / (1.1 * across)) if below else max(6, int(up / (1.55 * SMALL)))
    columns, figure = math.ceil(len(entries) / rows), figure_of(ax)
    if not below and columns > 1 and getattr(figure, "may_widen", False):
        wanted = _WIDTH_LESS_LEGEND + columns * min(max(widths), 160) / 72
        figure.set_figwidth(max(figure.get_figwidth(), wanted))
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.02, 1), "borderaxespad": 0}
    if below:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 34 / SMALL}
    box = ax.legend(
        [artist for artist, _ in entries],
        ["-"] * len(entries),
        ncols=columns,
        frameon=False,
        fontsize=SMALL,
        handlelength=2.6,
        handletextpad=0.6,
        columnspacing=1.4,
        **place,
    )
    for artist, (_, text) in zip(box.get_texts(), entries, strict=True):
        write(artist, text, SMALL, 260 if below else 120)


def finish(axes: Sequence[Axes], look: Look, title: str, notes: Iterable[str]) -> Figure:
    """Add the title above and the small print below, and settle the layout."""
    top, foot = axes[0], axes[-1]
    settle(top)
    width = points_across(top)[0]
    heading = top.set_title("", pad=9)
    title = title if look.title is None else look.title
    check_length("title", title)
    write(heading, title, TITLE, width)
    note = capital("; ".join(dict.fromkeys(notes))) if look.note is None else look.note
    if note:
        box = foot.get_legend()
        below = box if box and box.get_window_extent().y1 < foot.bbox.y0 else foot.xaxis.label
        artist = foot.annotate(
            "",
            (1, 0),
            (0, -4),
            xycoords=("axes fraction", below),
            textcoords="offset points",
            ha="right",
            va="top",
            color=GREY,
        )
        write(artist, note, TINY, width)
    return figure_of(top)


def settle(ax: Axes) -> None:
    """Give the axes the size that they will be drawn at."""
    figure = figure_of(ax)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
