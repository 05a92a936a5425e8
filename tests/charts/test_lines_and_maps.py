import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from iapws import IAPWS97
from matplotlib.figure import Figure
from pytest import approx

import steamtables as st


def steam(**options):
    temperature, pressure = np.arange(300, 1200, 25.0), [0.1e6, 1e6, 10e6, 30e6, 80e6]
    units = {"system": "engineering", "temperature": "K"}
    return st.grid(temperature=temperature, pressure=pressure, units=units, **options)


def texts(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def test_isobars_end_on_the_saturation_line_and_are_not_joined_across_it(drawn):
    figure = st.plot_lines(steam(), "enthalpy")
    lines = drawn(figure, "curve")
    # The saturation temperatures are those of Table 36 of IAPWS-IF97.
    for p, boiling in [(0.1, 372.755919), (1, 453.035632), (10, 584.149488)]:
        t, h = lines[f"{p} MPa"]
        gap = int(np.isnan(h).argmax())
        assert t[[gap - 1, gap + 1]] == approx(boiling, abs=5e-7)
        assert h[[gap - 1, gap + 1]] == approx([IAPWS97(P=p, x=x).h for x in (0, 1)])
    t, h = lines["30 MPa"]
    assert np.isfinite(h).all()
    assert h[t == 700] == approx(2631.49474, abs=5e-6)  # Table 15
    assert drawn(figure, "masked")[0][0].tolist() == [1075, 1100, 1125, 1150, 1175]
    assert texts(figure)[-3:] == ["saturation", "phase change", "no value"]
    t, h = drawn(figure, "saturation")[0]
    assert t.max() == approx(647.096)


def test_isotherms_break_only_below_the_critical_temperature(drawn):
    table = st.grid(temperature=[500, 700], pressure=np.geomspace(50e6, 1e5, 30))
    lines = drawn(st.plot_lines(table, "density"), "curve")
    p, density = lines["500 K"]
    gap = int(np.isnan(density).argmax())
    assert p[gap - 1] == approx(2.63889776e6, abs=5e-3)  # Table 35
    assert density[[gap - 1, gap + 1]] == approx([IAPWS97(T=500, x=x).rho for x in (0, 1)])
    assert np.isfinite(lines["700 K"][1]).all()


@pytest.mark.parametrize(
    ("table", "gaps"),
    [
        (lambda: st.grid(pressure=[1e6], enthalpy=np.linspace(1e5, 3e6, 20)), 0),
        (lambda: st.grid(temperature=[365, 370, 375, 380], pressure=[1e5], phase="liquid"), 0),
        (lambda: st.states(temperature=[300, 400, 410, 400], pressure=[1e5, 1e5, 1e5, 1e6]), 2),
        (lambda: st.virial("N2", [350, 400], [1e5]), 0),
    ],
    ids=["wet", "metastable", "scattered", "another gas"],
)
def test_a_line_has_gaps_only_where_it_jumps(drawn, table, gaps):
    ((_, density),) = drawn(st.plot_lines(table(), "density"), "curve").values()
    assert np.isnan(density).sum() == gaps


def test_a_series_in_time_breaks_where_it_boils():
    time = pd.date_range("2020-01-01", periods=4, freq="h")
    log = st.states(temperature=xr.DataArray([360, 370, 380, 390], {"time": time}), pressure=1e5)
    line = st.plot_lines(log, "density").axes[0].lines[0]
    assert np.isnan(line.get_ydata()).tolist() == [False, False, True, False, False]


def test_a_lone_variable_warns_that_its_fluid_is_unknown():
    with pytest.warns(st.ChartWarning, match="whole Dataset"):
        st.plot_lines(steam().enthalpy)


def test_selections_panels_and_any_variable_as_x(drawn):
    figure = st.plot_lines(
        steam(),
        ["enthalpy", "internal_energy", "temperature"],
        x="entropy",
        select={"pressure": "300 bar", "temperature": slice("426.85 degC", None)},
    )
    assert [len(drawn(figure, "curve", panel)) for panel in (0, 1)] == [2, 1]
    assert drawn(figure, "curve")["$u$"][:, 0] == approx([5.17540298, 2468.61076], rel=2e-9)
    assert figure.axes[1].texts[-1].get_text() == "30 MPa; IAPWS-IF97"


def test_bands_are_one_standard_uncertainty():
    table = xr.Dataset({"y": ("x", [1.0, 2.0]), "y_uncertainty": ("x", [0.1, 0.3])})
    (band,) = st.plot_lines(table).axes[0].collections
    assert np.unique(band.get_paths()[0].vertices[:, 1]) == approx([0.9, 1.1, 1.7, 2.3])


def test_a_map_has_each_value_in_its_cell_with_masks_and_the_saturation_line(drawn):
    table = steam()
    figure = st.plot_map(table.transpose().isel(pressure=[4, 0, 2, 1, 3]), "enthalpy")
    (mesh,) = figure.axes[0].collections
    corners, values = mesh.get_coordinates(), mesh.get_array()
    cell = np.searchsorted(corners[:, 0, 1], 30) - 1, np.searchsorted(corners[0, :, 0], 700) - 1
    assert values[cell] == approx(2631.49474, abs=5e-6)
    assert np.argwhere(values.mask).tolist() == [[4, k] for k in range(31, 36)]
    assert texts(figure) == ["saturation", "critical point", "no value: out of range"]
    t, p = drawn(figure, "saturation")[0]
    assert p[:200:20] == approx([IAPWS97(T=each, x=0).P for each in t[:200:20]], rel=1e-4)


def test_a_map_of_regions_names_its_classes():
    bar = st.plot_map(steam(), "region").axes[1]
    names = [label.get_text() for label in bar.get_yticklabels()]
    assert names == ["outside", "region 1", "region 2", "region 3", "region 5"]


def test_a_large_table_is_thinned_and_says_so(drawn):
    x, y = np.arange(9000.0), np.arange(50.0)
    table = xr.Dataset({"z": (("x", "y"), dask.array.from_array(x[:, None] + y))}, {"x": x, "y": y})
    figure = st.plot_map(table)
    assert figure.axes[0].collections[0].get_array()[1].tolist() == (x[::12] + 1).tolist()
    figure = st.plot_lines(table)
    assert drawn(figure, "curve")["y = 49"][1].tolist() == (x[::3] + 49).tolist()
    assert figure.axes[0].texts[-1].get_text() == "One x in 3 is shown; 7 of 50 values of y"


def test_a_huge_lazy_table_is_refused_before_anything_is_computed(no_compute):
    with no_compute(), pytest.raises(st.InputError, match=r"would compute 1,0.*Select a part"):
        st.plot_map("billion-states", "enthalpy")


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_stored_tables_draw_as_they_do_in_memory(drawn, tmp_path, suffix):
    path = st.write(steam(), tmp_path / f"steam.{suffix}")
    stored, direct = (drawn(st.plot_lines(each, "density"), "curve") for each in (path, steam()))
    np.testing.assert_equal(stored, direct)


def test_the_callers_axes_are_used():
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert st.plot_lines(steam(), "enthalpy", ax=right) is figure
    assert (len(left.lines), right.get_ylabel()) == (0, "Specific enthalpy $h$ [kJ/kg]")


@pytest.mark.parametrize(
    ("plot", "arguments", "message"),
    [
        ("lines", {}, "name the variable to draw: density"),
        ("lines", {"variables": "entalpy"}, "Did you mean 'enthalpy'"),
        ("lines", {"variables": "density", "select": {"pressure": 2}}, "nearest is 1.*80 MPa"),
        ("lines", {"variables": "density", "select": {"pressure": slice(90, 99)}}, "leaves no"),
        ("lines", {"variables": "density", "titel": "x"}, "Did you mean 'title'"),
        ("lines", {"variables": "density", "x_limits": [5, 1]}, "rising"),
        ("lines", {"variables": "density", "x_scale": "even"}, "for maps"),
        ("lines", {"variables": "density", "negate": True, "y_scale": "log"}, "above zero"),
        ("lines", {"variables": "density", "relative_to": {"method": "a"}}, "several: pressure"),
        ("lines", {"variables": "density", "ax": "left"}, "Matplotlib axes"),
        ("lines", {"variables": "density", "size": [170, 100]}, "inches"),
        ("map", {"variable": "density", "select": {"pressure": 1}}, "Draw lines"),
        ("map", {"variable": "density", "levels": [2, 1]}, "rising"),
        ("fit", {}, "Dataset of a fit"),
    ],
)
def test_bad_requests(plot, arguments, message):
    with pytest.raises(st.InputError, match=message):
        getattr(st, f"plot_{plot}")(steam(), **arguments)
