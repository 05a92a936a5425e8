"""A fit to measurements above its residuals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Unpack

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from steamtables.arguments import ChartOptions, spelled_out
from steamtables.charts import canvas, wording
from steamtables.charts.options import FITS, Look
from steamtables.charts.selection import MOST_LINES
from steamtables.errors import InputError
from steamtables.gas.acoustic import second_acoustic
from steamtables.gas.source import GAS_CONSTANT
from steamtables.measured.as_gas import source_of
from steamtables.measured.results import kind_of_fit
from steamtables.numerics import Array, Mask
from steamtables.quantities import lookup
from steamtables.quantities.units import Unit, unit_of
from steamtables.quantities.units.unit import UNIT_ATTRIBUTES

_SAMPLES = 200


@dataclass(frozen=True)
class _Series:
    """Measured points with their curve."""

    label: str
    x: Array
    y: Array
    residual: Array
    used: Mask
    curve: tuple[Array, Array]
    intercept_uncertainty: float | None = None


@spelled_out
def plot_fit(data: Any, *, ax: Any = None, **look: Unpack[ChartOptions]) -> Figure:
    """The measured points and the fitted curves, with the residuals below.

    Isotherms are drawn as (Z - 1)/ρ against ρ, whose intercept is B and whose first slope is C.

    Args:
        data: The result of one of the `fit_` functions, its netCDF file, or its recipe.
        ax: Two axes: for the fit and for the residuals.
        **look: As for `plot_lines`. The `y_` options are for the upper panel.

    Returns:
        A Matplotlib figure, in the fit's units.

    Raises:
        InputError: If `data` is not a fit, or has too many isotherms for one chart.

    Example:
        >>> figure = st.plot_fit(st.fit_potential(st.virial("Ar", [150, 200, 300, 500])))
    """
    style, kind = Look.of(look, "fit"), kind_of_fit(data, FITS)
    fit = data.compute()
    if kind in ("series", "potential"):
        name = str(fit.attrs.get("quantity", "second_virial"))
        series, x_name = [_in_temperature(fit, name)], "temperature"
        y_heading, gap = _heading(fit, name), f"Given − fit\n{wording.unit_of(fit, 'residual')}"
    else:
        if fit["isotherm"].size > MOST_LINES:
            raise InputError(
                f"the fit has {fit['isotherm'].size} isotherms, and a chart holds {MOST_LINES}. "
                "Draw some, as in fit.sel(isotherm=[1, 2, 3])."
            )
        x_name = "density" if fit.attrs.get("form") == "leiden" else "pressure"
        series = list(_isotherms(fit, x_name))
        ppm = max(np.abs(s.residual[s.used]).max() for s in series) < 1e-3
        series = [replace(s, residual=s.residual * (1e6 if ppm else 100)) for s in series]
        symbol, y_heading = "Z" if kind == "isotherms" else "w", _isotherm_heading(fit, x_name)
        relative = wording.typeset(f"({symbol}-{symbol}_fit)/{symbol}")
        gap = wording.joined([relative, "[ppm]" if ppm else "[%]"], " ")

    upper, lower = axes = canvas.panels(ax, style, (6.8, 5.4), (2.3, 1))
    for panel in axes:
        canvas.rule(panel)
        canvas.set_scale(panel, "x", style, np.concatenate([s.x for s in series]), "linear")
    canvas.set_scale(upper, "y", style, np.concatenate([s.y for s in series]), "linear")
    canvas.legend(upper, _draw(upper, lower, series))
    canvas.set_limits(upper, style)
    lower.set_xlim(upper.get_xlim())
    canvas.label_axis(upper, "y", style.label("y", y_heading))
    canvas.label_axis(lower, "y", gap)
    canvas.label_axis(lower, "x", style.label("x", _heading(fit, x_name)))
    notes = [str(fit.attrs["gas"])] if "gas" in fit.attrs else []
    if kind == "isotherms":
        notes.append("bars are the intercepts ± one standard uncertainty")
    if any((np.abs(s.residual) > lower.get_ylim()[1]).any() for s in series):
        notes.append("residuals of points that were not fitted lie off the scale")
    figure = canvas.finish(axes, style, str(fit.attrs.get("title", "")), notes)
    figure.align_ylabels(axes)
    return figure


def _draw(upper: Any, lower: Any, series: list[_Series]) -> list[tuple[Artist, str]]:
    entries: list[tuple[Artist, str]] = []
    for k, one in enumerate(series):
        pen, dots = canvas.pen(k), canvas.marker(k)
        pen["linewidth"] = 1.0
        upper.plot(*one.curve, gid="curve", **pen)
        for panel, y, gid in ((upper, one.y, "points"), (lower, one.residual, "residuals")):
            panel.plot(one.x[one.used], y[one.used], gid=gid, **dots)
        if one.intercept_uncertainty is not None:
            start = one.curve[1][0]
            upper.errorbar(0, start, one.intercept_uncertainty, color=pen["color"], lw=1, capsize=3)
        if one.label:
            entries.append((Line2D([], [], **dots | pen), one.label))
        else:
            entries += [(Line2D([], [], **dots), "measured"), (Line2D([], [], **pen), "fit")]
    # The residuals of points beyond the fitted range are huge, and would flatten the others.
    reach = 1.25 * max(np.abs(one.residual[one.used]).max() for one in series)
    lower.set_ylim(-reach or -1, reach or 1)
    lower.axhline(0, color=canvas.GREY, linewidth=0.7, zorder=1)
    for k, one in enumerate(series):
        if (left := ~one.used).any():
            hollow = canvas.marker(k) | {"markerfacecolor": "w", "gid": "unused"}
            upper.plot(one.x[left], one.y[left], **hollow)
            lower.plot(one.x[left], one.residual[left], **hollow)
    if not all(one.used.all() for one in series):
        key = Line2D([], [], marker="o", ms=4.5, ls="none", color=canvas.INK, mfc="w")
        entries.append((key, "not fitted"))
    return entries


def _unit(fit: xr.Dataset, name: str) -> Unit:
    attributes = fit[name].attrs
    quantity = lookup(attributes.get("quantity", name))
    return unit_of(attributes, quantity, fit.attrs.get("molar_mass"))


def _heading(fit: xr.Dataset, name: str) -> str:
    stored = fit[f"point_{name}"].attrs
    attributes = {key: stored[key] for key in UNIT_ATTRIBUTES if key in stored}
    attributes["long_name"] = lookup(name).long_name
    return wording.heading(xr.Dataset({name: ((), 0.0, attributes)}), name)


def _second(x_name: str) -> str:
    return "second_virial" if x_name == "density" else "berlin_second_virial"


def _isotherm_heading(fit: xr.Dataset, x_name: str) -> str:
    if "point_speed_of_sound" in fit.coords:
        return _heading(fit, "speed_of_sound")
    symbol = wording.typeset(f"(Z-1)/{lookup(x_name).symbol}")
    return wording.joined([symbol, wording.unit_of(fit, _second(x_name))], " ")


def _isotherms(fit: xr.Dataset, x_name: str) -> Iterator[_Series]:
    """Residuals are relative."""
    many = fit["isotherm"].ndim
    apart = [
        name
        for name, values in fit.coords.items()
        if values.dims == ("isotherm",) and name != "isotherm" and np.unique(values).size > 1
    ]
    for one in [fit.isel(isotherm=k) for k in range(fit["isotherm"].size)] if many else [fit]:
        one = one.isel(point=np.isfinite(one[f"point_{x_name}"].values))
        x, used, unit = (
            one[f"point_{x_name}"].values,
            one["used"].values,
            _unit(one, f"point_{x_name}"),
        )
        top = unit.to_si(x[used]).max()
        share = np.linspace(0, 1, _SAMPLES)
        # Z - 1 begins with the first power, so this is the series over the share.
        series = np.polynomial.polynomial.polyval(share, one["series_coefficient"].values)
        rounded = one.assign_coords(temperature=one["temperature"].round(2))
        names = dict.fromkeys(["temperature", *apart])
        label = ", ".join(wording.value_of(rounded, name) for name in names)
        if "point_speed_of_sound" in one.coords:
            y = measured = one["point_speed_of_sound"].values
            temperature = _unit(one, "temperature").to_si(one["temperature"].item())
            speed = np.sqrt(series * GAS_CONSTANT * temperature)
            curve, error = _unit(one, "point_speed_of_sound").from_si(speed), None
        else:
            measured, second = one["point_compressibility_factor"].values, _second(x_name)
            y = _unit(one, second).from_si((measured - 1) / unit.to_si(x))
            curve = _unit(one, second).from_si(series / top)
            error = one[f"{second}_uncertainty"].item()
        residual = one["residual"].values / measured
        yield _Series(label, x, y, residual, used, (unit.from_si(share * top), curve), error)


def _in_temperature(fit: xr.Dataset, name: str) -> _Series:
    x, unit = fit["point_temperature"].values, _unit(fit, "point_temperature")
    smooth = np.linspace(x.min(), x.max(), _SAMPLES)
    if fit.attrs["fit"] == "series":
        curve = unit.to_si(smooth)[:, None] ** fit["exponent"].values @ fit["coefficient"].values
    else:
        b = source_of(fit).second(unit.to_si(smooth))
        curve = b.value
        if name == "second_acoustic_virial":
            ratio = fit["point_heat_capacity_ratio"].values[x.argsort()]
            curve = second_acoustic(b, np.interp(smooth, np.sort(x), ratio))
        curve = _unit(fit, f"point_{name}").from_si(curve)
    y, residual = fit[f"point_{name}"].values, fit["residual"].values
    return _Series("", x, y, residual, np.ones(x.size, bool), (smooth, curve))
