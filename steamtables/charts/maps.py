"""One variable of a Dataset as a map over two of its dimensions."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap, LogNorm, Normalize, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import FuncFormatter, NullFormatter

from steamtables.arguments import ChartOptions, spelled_out
from steamtables.charts import canvas, saturation_line, wording
from steamtables.charts.fonts import write
from steamtables.charts.options import Look, check_rising
from steamtables.charts.selection import for_map, is_numeric
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.output.printed.columns import long_name
from steamtables.quantities.derived import bounded_by
from steamtables.quantities.units.unit import significant

_FEW_CELLS = 2500
"""Up to so many, cells are vectors in SVG and PDF, and each has room for a sign."""
_MOST_TICKS = 14
_CLASSES = ("#f2f2f2", "#a9cfe8", canvas.ORANGE, canvas.GREEN, "#882255", "#14205a")
"""Each is darker than the last."""
_HATCH: dict[str, Any] = {"facecolor": "w", "edgecolor": "#8c8c8c", "hatch": "////", "linewidth": 0}
_REASONS = (
    "missing input", "out of range", "property out of range", "two phase", "omitted", "critical",
    "no gas root", "too dense", "condensed",
)  # fmt: skip

_Place = Callable[[Array], Array]


@spelled_out
def plot_map(
    data: Any,
    variable: str | None = None,
    *,
    x: str | None = None,
    y: str | None = None,
    select: Mapping[str, Any] | None = None,
    levels: Sequence[float] | None = None,
    ax: Any = None,
    **look: Unpack[ChartOptions],
) -> Figure:
    """A variable in colour over two dimensions, with masked cells hatched.

    Args:
        data, select, ax: As for `plot_lines`.
        variable: Its name. `region`, `flags` and the other masks get a colour for each class.
        x, y: The dimensions across and up.
        levels: The limits between classes of colour, in the variable's unit. By default the scale
            is continuous, except that a deviation has a class for each power of ten.
        **look: As for `plot_lines`. The scale "even" gives every cell of a side the same width.

    Returns:
        A Matplotlib figure.

    Raises:
        InputError: For an unknown variable, dimension or option, or if every cell is masked.

    Example:
        >>> table = st.grid(temperature=range(300, 801, 50), pressure=[1e5, 1e6, 1e7])
        >>> figure = st.plot_map(table, "density", y_scale="log")
    """
    style = Look.of(look, "map")
    if levels is not None:
        check_rising("levels", levels, "[-1, -0.1, 0.1, 1]")
    chosen = for_map(data, variable, x, y, select).loaded()
    (name,), sides = chosen.variables, [chosen.x, str(chosen.y)]
    dataset = chosen.dataset.sortby([d for d in sides if is_numeric(chosen.dataset[d])])
    values = dataset[name].transpose(*sides[::-1]).values.astype(float)
    masked = ~np.isfinite(values)
    if masked.all():
        raise InputError(
            f"{name} has no value here: every cell is masked. Select another part, or check the "
            "units of the inputs."
        )
    (panel,) = canvas.panels(ax, style, (6.8, 5.0))
    (x_edges, place_x), (y_edges, place_y) = (
        _side(panel, axis, style, dataset, side) for axis, side in zip("xy", sides, strict=True)
    )

    classes: Mapping[Any, str] = _classes(dataset[name], values)
    if levels is None and bounded_by(name):
        classes = _zones(values[~masked])
    if levels is None and name.endswith("_deviation"):
        levels = _decades(values[~masked])
    if classes:
        values = np.searchsorted(list(classes), values).astype(float)
    mesh = panel.pcolormesh(
        x_edges,
        y_edges,
        np.ma.array(values, mask=masked),
        rasterized=values.size > _FEW_CELLS,
        **_colours(values[~masked], levels, len(classes)),
    )
    canvas.set_limits(panel, style)
    _colour_bar(panel, mesh, wording.heading(dataset, name), levels, list(classes.values()))

    entries: list[tuple[Artist, str]] = []
    if line := saturation_line.saturated(dataset, sides):
        across, up = map(saturation_line.outline, line)
        entries += canvas.saturation_line(panel, place_x(across), place_y(up), 1.1, halo=True)
    if levels is not None and not classes and levels[0] < 0 < levels[-1]:
        limit = max(level for level in levels if level <= 0)
        centres = place_x(dataset[sides[0]].values), place_y(dataset[sides[1]].values)
        entries += _mark_negative(panel, *centres, values, limit)
    if masked.any():
        corner, width, height = (x_edges[0], y_edges[0]), np.ptp(x_edges), np.ptp(y_edges)
        panel.add_artist(Rectangle(corner, width, height, zorder=0, gid="masked", **_HATCH))
        entries.append((Patch(**_HATCH), _why_masked(dataset, name)))
    canvas.legend(panel, entries, below=True)
    notes = [long_name(dataset, name)] if wording.is_long(dataset, name) else []
    notes += [*wording.fixed_values(dataset), *chosen.notes]
    return canvas.finish([panel], style, str(dataset.attrs.get("title", "")), notes)


def _side(ax: Axes, axis: str, look: Look, dataset: xr.Dataset, name: str) -> tuple[Array, _Place]:
    """Set up one axis. Gives the edges of its cells, and where on it a value lies."""
    canvas.label_axis(ax, axis, look.label(axis, wording.heading(dataset, name)))
    values, numeric = dataset[name].values, is_numeric(dataset[name])
    if numeric and not (np.isfinite(values).all() and (np.diff(values) > 0).all()):
        raise InputError(f"{name} has repeated or missing values. A map needs each once.")
    if numeric and look.scale(axis) != "even":
        log = canvas.set_scale(ax, axis, look, values) == "log"
        if log and values[0] <= 0:
            raise InputError(f"{name} reaches zero, so {axis}_scale cannot be log. Use linear.")
        centres = np.log(values) if log else values.astype(float)
        wider = np.pad(centres, 1, "reflect", reflect_type="odd")
        edges = (wider[1:] + wider[:-1]) / 2
        if not log and values[0] > 0:
            edges[0] = max(edges[0], 0)
        return np.exp(edges) if log else edges, np.asarray
    if look.limits(axis) is not None:
        raise InputError(f"{name} holds no numbers, so {axis}_limits do not apply. Use select.")
    places = np.arange(values.size)
    ticks = places[:: math.ceil(values.size / (_MOST_TICKS - 4 * (axis == "x" and numeric)))]
    if values.dtype.kind == "M":
        names = list(np.datetime_as_string(values[ticks], "auto"))
    else:
        names = [wording.number(float(f"{v:.6g}")) if numeric else str(v) for v in values[ticks]]
    canvas.name_ticks(ax.xaxis if axis == "x" else ax.yaxis, ticks, names)
    edges = np.arange(values.size + 1) - 0.5
    if not numeric:
        return edges, lambda _: places
    return edges, lambda at: np.interp(at, values, places, left=np.nan, right=np.nan)


def _classes(array: xr.DataArray, values: Array) -> dict[int, str]:
    """The meaning of each value that occurs, if the variable is a mask or a set of flags."""
    meanings = [word.replace("_", " ") for word in array.attrs.get("flag_meanings", "").split()]
    if array.dtype.kind == "b":
        return {0: "no", 1: "yes"}
    if not {"flag_values", "flag_masks"} & set(array.attrs):
        return {}
    codes = np.unique(values[np.isfinite(values)]).astype(int).tolist()
    if "flag_values" in array.attrs:
        named = dict(zip(np.ravel(array.attrs["flag_values"]), meanings, strict=False))
        return {code: named.get(code, str(code)) for code in codes}
    bits = list(zip(np.ravel(array.attrs["flag_masks"]), meanings, strict=False))
    return {code: ",\n".join(m for bit, m in bits if code & bit) or "none" for code in codes}


def _zones(values: Array) -> dict[float, str]:
    """If a few values fill nearly all of a map, a class that ends at each, and one for the rest."""
    sizes, counts = np.unique(significant(values, 9), return_counts=True)
    zones = sizes[sizes == significant(sizes, 2)]
    if zones.size > _MOST_TICKS or counts[np.isin(sizes, zones)].sum() < 0.9 * values.size:
        return {}
    classes = {zone * (1 + 1e-8): wording.number(zone) for zone in zones.tolist()}
    return classes | ({math.inf: "more"} if sizes[-1] > zones[-1] else {})


def _decades(values: Array) -> list[float]:
    """Three powers of ten on each side of zero, up to the size of all but a few outliers."""
    top = math.floor(math.log10(float(np.quantile(np.abs(values), 0.999)) or 1.0))
    sizes = [10.0**power for power in range(top - 2, top + 1)]
    return [*(-size for size in sizes[::-1]), *sizes]


def _colours(values: Array, levels: Sequence[float] | None, classes: int) -> dict[str, Any]:
    if classes:
        colours = colormaps["viridis_r"](np.linspace(0, 1, classes))
        if classes <= len(_CLASSES):
            colours = to_rgba_array(_CLASSES[:classes])
        return {"cmap": ListedColormap(colours), "norm": Normalize(-0.5, classes - 0.5)}
    if levels is None:
        # A few cells beside the critical point would otherwise take up the whole scale.
        low, high = np.quantile(values, [0.002, 0.998], method="nearest")
        usual = high - low > (values.max() - values.min()) / 2
        low, high = (values.min(), values.max()) if usual or low == high else (low, high)
        log = low > 0 and high > 30 * low and np.median(values) < high / 4
        return {"cmap": "viridis", "norm": (LogNorm if log else Normalize)(low, high)}
    count = len(levels) + 1
    colours = colormaps["viridis"](np.linspace(0, 1, count))
    if levels[0] < 0 < levels[-1]:
        steps = (
            np.arange(count)
            - (np.searchsorted(levels, 0) + np.searchsorted(levels, 0, "right")) / 2
        )
        colours = colormaps["RdBu_r"](0.5 + 0.42 * steps / np.abs(steps).max())
    limits = [levels[0] - 1, *levels, levels[-1] + 1]
    return {"cmap": ListedColormap(colours), "norm": BoundaryNorm(limits, count)}


def _colour_bar(
    ax: Axes, mesh: Any, heading: str, levels: Sequence[float] | None, classes: list[str]
) -> None:
    values, norm = mesh.get_array(), mesh.norm
    beyond = bool(values.min() < norm.vmin) + 2 * bool(values.max() > norm.vmax)
    extend = "neither" if levels is not None else ("neither", "min", "max", "both")[beyond]
    bar = ax.figure.colorbar(mesh, ax=ax, extend=extend, pad=0.025, aspect=26)
    bar.ax.tick_params(labelsize=canvas.SMALL, width=0.6)
    bar.ax.spines["outline"].set_linewidth(0.7)
    canvas.label_axis(bar.ax, "y", heading)
    if classes:
        bar.set_ticks(range(len(classes)), labels=classes)
        for label, text in zip(bar.ax.get_yticklabels(), classes, strict=True):
            write(label, text, canvas.SMALL)
    elif levels is not None:
        bar.set_ticks(levels)
        bar.formatter = FuncFormatter(lambda value, _: wording.number(value))
    elif isinstance(norm, LogNorm):
        bar.locator, bar.formatter = canvas.Decades(), canvas.Numbers()
        bar.minorformatter = NullFormatter()
    else:
        bar.formatter = canvas.plain_numbers()


def _mark_negative(
    ax: Axes, x: Array, y: Array, values: Array, limit: float
) -> list[tuple[Artist, str]]:
    """In grey, the two ends of a diverging scale look alike."""
    rows, columns = np.nonzero(values < limit)
    if not rows.size:
        return []
    dot: dict[str, Any] = {"marker": "o", "markersize": 2.4, "mew": 0.4, "mec": "w", "ls": "none"}
    if values.size > _FEW_CELLS:
        dot |= {"markersize": 1.7, "mew": 0.25}
        kept = (rows % math.ceil(y.size / 50) == 0) & (columns % math.ceil(x.size / 70) == 0)
        rows, columns = rows[kept], columns[kept]
    ax.plot(x[columns], y[rows], color=canvas.INK, gid="negative", zorder=1.5, **dot)
    dot["markersize"] = 3.2
    return [(Line2D([], [], color=canvas.INK, **dot), f"below {wording.number(limit)}")]


def _why_masked(dataset: xr.Dataset, name: str) -> str:
    if bounded_by(name):
        return "no estimate, or out of range"
    if "flags" not in dataset or "flag_masks" not in dataset["flags"].attrs:
        return "no value"
    codes = dataset["flags"].where(~np.isfinite(dataset[name]), 0)
    found = ",\n".join(_classes(dataset["flags"], codes.values).values()).split(",\n")
    reasons = dict.fromkeys(r.removeprefix("property ") for r in _REASONS if r in found)
    return f"no value: {', '.join(reasons)}" if reasons else "no value"
