"""The regions of IAPWS-IF97 in the plane of temperature and pressure."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from steamtables.charts import canvas
from steamtables.charts.fonts import write
from steamtables.charts.label_placement import Page
from steamtables.charts.wording import number
from steamtables.numerics import Array
from steamtables.quantities.units import UnitChoice
from steamtables.water.if97 import borders

_FILLS = {1: "#a9cfe8", 2: "#fdf0d5", 3: "#dd9a6b", 5: "#cfdccf"}
_NAMES = {1: "liquid", 2: "vapour", 3: "dense fluid", 5: "high-temperature steam"}
_CORNERS = (
    borders.LOWEST_TEMPERATURE,
    borders.REGION_1_END,
    borders.boundary_23_temperature(np.array(borders.HIGHEST_PRESSURE)),
    borders.REGION_2_END,
    borders.HIGHEST_TEMPERATURE,
)
_FLOOR = 1e-3
"""Stands for zero pressure, which a logarithmic axis lacks."""


def outlines() -> dict[int, Array]:
    """Rows of temperature and pressure around each region that has an area."""
    cold, top = borders.LOWEST_TEMPERATURE, borders.HIGHEST_PRESSURE
    first, second, last = borders.REGION_1_END, borders.REGION_2_END, borders.HIGHEST_TEMPERATURE
    t = np.linspace(cold, first, 200)
    boiling = np.column_stack([t, borders.saturation_pressure(t)])
    t = np.linspace(first, borders.boundary_23_temperature(np.array(top)), 100)
    between = np.column_stack([t, borders.boundary_23_pressure(t)])
    hot = borders.REGION_5_PRESSURE
    return {
        1: np.vstack([boiling, [(first, top), (cold, top)]]),
        2: np.vstack([boiling, between, [(second, top), (second, _FLOOR), (cold, _FLOOR)]]),
        3: np.vstack([between, [(first, top)]]),
        5: np.array([(second, _FLOOR), (second, hot), (last, hot), (last, _FLOOR)]),
    }


def draw_regions(ax: Axes, units: UnitChoice, ticks: bool) -> list[tuple[Array, Array]]:
    """Fill the regions, and give their borders in the chart's units, with `ticks` at them."""
    drawn = []
    for region, outline in outlines().items():
        x, y = units["temperature"].from_si(outline[:, 0]), units["pressure"].from_si(outline[:, 1])
        ax.fill(
            x, y, facecolor=_FILLS[region], edgecolor=canvas.INK, lw=0.6, gid=f"region-{region}"
        )
        drawn.append((x, y))
    if ticks and ax.get_xscale() == "linear":
        ends = units["temperature"].from_si(np.array(_CORNERS))
        ax.set_xticks(ends, [number(round(end, 2)) for end in ends])
        ax.set_xticks([], minor=True)
    return drawn


def name_regions(page: Page) -> None:
    """Number each region in the middle of its visible part."""
    ax, places = page.ax, canvas.mesh(page.ax, 120)
    for patch, region in zip(ax.patches[-len(_FILLS) :], _FILLS, strict=True):
        if (inside := patch.get_path().contains_points(places)).sum() > 40:
            x, y = np.median(places[inside], axis=0)
            label = ax.text(x, y, "", ha="center", va="center", weight="bold", gid="region")
            write(label, str(region), 13)
            page.keep_clear(np.array([x]), np.array([y]), 8)


def key(ax: Axes, saturation: canvas.Entries) -> list[tuple[Artist, str]]:
    """The legend, in which the saturation line is region 4."""
    patches = ax.patches[-len(_FILLS) :]
    entries = [(artist, text.replace("saturation", "4: saturation")) for artist, text in saturation]
    entries += [(patch, f"{k}: {_NAMES[k]}") for patch, k in zip(patches, _FILLS, strict=True)]
    return sorted(entries, key=lambda entry: entry[1])
