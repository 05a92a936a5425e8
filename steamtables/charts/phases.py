"""The phase diagram: ice, liquid and vapour in the plane of temperature and pressure."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from steamtables.charts import canvas
from steamtables.charts.fonts import write
from steamtables.charts.label_placement import Page
from steamtables.charts.saturation_line import line_temperatures
from steamtables.kernels.arrays import boiling
from steamtables.numerics import Array
from steamtables.quantities.units import UnitChoice
from steamtables.water.model import Model

_FILLS = {
    "ice": "#e4e1f0",
    "liquid": "#a9cfe8",
    "vapour": "#fdf0d5",
    "supercritical\nfluid": "#cfdccf",
}
_PENS = {"sublimation": ("#B84E00", (0, (5, 1.6))), "melting": (canvas.BLUE, (0, (5, 1.4, 1, 1.4)))}
_HOTTEST = 1e4
"""In kelvin: beyond any view."""


def lines(model: Model) -> dict[str, Array]:
    """Rows of T and p: up to the triple point, and from it. Melting goes on to the dense ices."""
    ice = model.fluid.ice
    frost = np.linspace(*ice.sublimation.temperatures, 300)
    # Ordinary ice melts at up to a thousand times the triple pressure within 0.05 K.
    low, high = ice.ordinary.temperatures
    thaw = high - np.append(0, np.geomspace(1e-6, high - low, 200))
    parts = [(thaw, ice.ordinary.pressure(thaw))]
    for curve in list(ice.melting.values())[1:]:
        parts.append((t := np.linspace(*curve.temperatures, 60), curve.pressure(t)))
    boil = line_temperatures(model)
    return {
        "sublimation": np.column_stack([frost, ice.sublimation.pressure(frost)]),
        "melting": np.hstack(parts).T,
        "saturation": np.column_stack([boil, boiling(model, "temperature", boil)]),
    }


def _areas(frost: Array, thaw: Array, boil: Array) -> list[Array]:
    """In the order of `_FILLS`. Each ends where the lines that bound it do."""
    (coldest, least), (critical_t, critical_p), most = frost[0], boil[-1], thaw[-1, 1]
    below = thaw[:, 0] <= critical_t
    corner = critical_t, np.interp(critical_t, *thaw[-60:].T)
    return [
        np.vstack([frost, thaw, [(coldest, most)]]),
        np.vstack([thaw[below], corner, boil[::-1]]),
        np.vstack([frost, boil, [(_HOTTEST, critical_p), (_HOTTEST, least)]]),
        np.vstack([boil[-1], corner, thaw[~below], [(_HOTTEST, most), (_HOTTEST, critical_p)]]),
    ]


def draw_phases(
    ax: Axes, units: UnitChoice, model: Model
) -> tuple[list[tuple[Array, Array]], list[tuple[Artist, str]]]:
    """All but the saturation line. Gives the lines in the chart's units, and their legend."""

    def xy(rows: Array) -> tuple[Array, Array]:
        return units["temperature"].from_si(rows[:, 0]), units["pressure"].from_si(rows[:, 1])

    curves = lines(model)
    for (name, colour), area in zip(_FILLS.items(), _areas(*curves.values()), strict=True):
        ax.fill(*xy(area), facecolor=colour, lw=0, zorder=0.2, gid="phase", label=name)
    entries: list[tuple[Artist, str]] = []
    for name, (colour, dashes) in _PENS.items():
        if canvas.in_view(ax, *xy(curves[name])).any():
            (line,) = ax.plot(*xy(curves[name]), color=colour, ls=dashes, lw=1.6, gid=name)
            entries.append((line, name))
    if canvas.in_view(ax, *(triple := xy(curves["melting"][:1]))).any():
        (dot,) = ax.plot(*triple, "^", color=canvas.INK, mfc="w", ms=6, zorder=3.2, gid="triple")
        entries.append((dot, "triple point"))
    return [xy(curves[name]) for name in _PENS], entries


def name_phases(page: Page) -> None:
    """Name each phase in the middle of its visible part."""
    ax, places = page.ax, canvas.mesh(page.ax, 120)
    for patch in (patch for patch in ax.patches if patch.get_gid() == "phase"):
        if (inside := patch.get_path().contains_points(places)).sum() > 200:
            x, y = np.median(places[inside], axis=0)
            label = ax.text(x, y, "", ha="center", va="center", gid="phase")
            write(label, str(patch.get_label()), canvas.TITLE)
            page.keep_clear(np.array([x]), np.array([y]), 14)
