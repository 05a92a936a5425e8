"""Pairs of values and unit, and arrays of texts. Expected values are from Table 5 of IF97."""

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import steamtables as st
from tests.support import assert_allclose

Q = pint.get_application_registry().Quantity
ENTHALPY = [115331.273, 184142.828]
"""At 300 K, and 3 and 80 MPa."""
BAR = [30, 800]


def enthalpy(pressure):
    return st.states(temperature=300, pressure=pressure).enthalpy


@pytest.mark.parametrize(
    "pressure",
    [
        (BAR, "bar"),
        (tuple(BAR), "bar"),
        (np.array(BAR), "bar"),
        (np.array(BAR) - 1.01325, "barg"),
        (np.array(BAR) - 0.98, "barg over 98 kPa"),
        (pd.Series(BAR, name="p [psi]"), "bar"),
        (xr.DataArray(BAR, dims="time"), "bar"),
        (xr.DataArray(BAR, attrs={"units": "bars"}), "bar"),
        (xr.DataArray(np.array(BAR) - 1.01325, attrs={"units": "bar"}), "barg"),
        (xr.DataArray(np.array(BAR) - 1.01325, attrs={"long_name": "gauge pressure"}), "bar"),
        (Q(BAR, "bar"), "bar"),
        (xr.DataArray(Q(BAR, "bar")), "bar"),
        ([Q(30, "bar"), Q(800, "bar")], "bar"),
        (["30", "800"], "bar"),
        (["30 bar", "800 bar"], "bar"),
        ["30 bar", "80 MPa"],
        ("30 bar", "800 bar"),
        ("3e6", "80e6"),
        (3e6, 80e6),
        ["28.98675 barg", Q(80, "MPa")],
        [(30, "bar"), (80, "MPa")],
        np.array(["30 bar", "80 MPa"]),
        pd.Series(["30 bar", "80 MPa"]),
        pd.Index(["30 bar", "80 MPa"]),
        pd.Series(["30 bar", "800 bar"], dtype="category"),
        xr.DataArray(["30 bar", "80 MPa"], dims="time"),
    ],
    ids=lambda _: "",
)
def test_every_way_to_give_a_unit(pressure):
    assert_allclose(enthalpy(pressure), ENTHALPY, 5e-9)


def test_a_pair_keeps_labels_and_stays_lazy(no_compute):
    lazy = da.from_array(np.array(BAR))
    with no_compute():
        plain = enthalpy((lazy, "bar"))
        labelled = enthalpy((xr.DataArray(lazy, {"time": [7, 8]}), "bar"))
    assert_allclose(plain, ENTHALPY, 5e-9)
    assert labelled.time.values.tolist() == [7, 8]
    assert enthalpy((pd.Series(BAR, [7, 8]), "bar")).state.values.tolist() == [7, 8]
    assert enthalpy((30, "bar")).ndim == 0


@pytest.mark.parametrize(
    "pressure",
    [
        (xr.DataArray(BAR, attrs={"units": "MPa"}), "bar"),
        (xr.DataArray(BAR, attrs={"Units": "MPa"}), "bar"),
        (xr.DataArray(BAR, attrs={"units": "degC"}), "bar"),
        (xr.DataArray(BAR, attrs={"units": "barg"}), "bar"),
        (xr.DataArray(BAR, attrs={"units": "bara"}), "barg"),
        (xr.DataArray(BAR, attrs={"units": "bar", "ambient_pressure": 98e3}), "barg"),
        (Q(BAR, "MPa"), "bar"),
        (Q(BAR, "bar"), "barg"),
        (xr.DataArray(Q(BAR, "MPa")), "bar"),
        ([Q(3, "MPa"), Q(80, "MPa")], "bar"),
        (["3 MPa", "80 MPa"], "bar"),
        (["30 bar", "80 MPa"], "bar"),
        ("3 MPa", "bar"),
        ((BAR, "MPa"), "bar"),
        xr.DataArray(["3 MPa"], attrs={"units": "bar"}),
    ],
    ids=lambda _: "",
)
def test_two_units_for_the_same_values_are_refused(pressure):
    with pytest.raises(st.InputError, match="carry the unit"):
        enthalpy(pressure)


@pytest.mark.parametrize(
    ("pressure", "message"),
    [
        (["30 bar", 800], "800 without a unit"),
        (["30 bar", "800"], "'800' without a unit"),
        (pd.Series([3e6, "Manual"]), "'Manual'"),
        (pd.Series(["1,5", "2,5"]), "decimal point"),
        ([30, "bar"], "tuple"),
        ((BAR, "degC"), "not a unit of pressure"),
        (([-700, -600], "mmHg vacuum"), "mmHg gauge"),
        ([["1 bar", "2 bar"], ["3 bar"]], "pressure"),
    ],
)
def test_what_cannot_be_read_is_named(pressure, message):
    with pytest.raises(st.InputError, match=message):
        enthalpy(pressure)


@pytest.mark.parametrize("word", ["Bad Input", "I/O Timeout", "#N/A", "", None, pd.NA])
def test_a_historians_word_is_a_missing_value(word, flagged):
    for pressure in (pd.Series([3e6, word]), (pd.Series(["30", word]), "bar"), ["3 MPa", word]):
        result = st.states(temperature=300, pressure=pressure)
        assert_allclose(result.enthalpy, [ENTHALPY[0], np.nan], 5e-9, equal_nan=True)
        assert flagged(result, "missing_input").tolist() == [False, True]


def test_the_unit_of_a_fraction_is_not_a_second_value():
    assert st.states(pressure=1e6, quality=(0.5, "1")).quality.item() == 0.5
    assert st.states(pressure=1e6, quality=("0", "1")).quality.values.tolist() == [0, 1]
    table = st.lookup_table(pressure=(1e6, 2e6), quality=(0.5, "1"), properties="enthalpy")
    assert table.quality.values[[0, -1]].tolist() == [0.5, 1]


@pytest.mark.parametrize("ends", [((10, 100), "bar"), ("10 bar", "10 MPa"), ([1, 10], "MPa")])
def test_the_range_of_a_look_up_table(ends):
    table = st.lookup_table(temperature=((20, 50), "degC"), pressure=ends, properties="density")
    assert_allclose(table.pressure[[0, -1]], [1e6, 1e7])
    assert_allclose(table.temperature[[0, -1]], [293.15, 323.15])


@pytest.mark.parametrize(
    ("function", "paired", "si"),
    [
        (st.grid, {"temperature": ([30], "degC"), "pressure": ["1 bar", "2 MPa"]},
         {"temperature": [303.15], "pressure": [1e5, 2e6]}),
        (st.saturation, {"pressure": ([1, 2], "bar")}, {"pressure": [1e5, 2e5]}),
        (st.melting, {"pressure": ([1, 2], "MPa")}, {"pressure": [1e6, 2e6]}),
        (st.sublimation, {"temperature": (-40, "degC")}, {"temperature": 233.15}),
        (st.virial, {"gas": {"N2": (79, "%"), "O2": "balance"}, "temperature": (20, "degC")},
         {"gas": {"N2": 0.79, "O2": "balance"}, "temperature": 293.15}),
        (st.saturation,
         {"pressure": 1e5, "properties": ["exergy", "refractive_index"],
          "dead_state": {"temperature": (15, "degC")}, "wavelength": (633, "nm")},
         {"pressure": 1e5, "properties": ["exergy", "refractive_index"],
          "dead_state": {"temperature": 288.15}, "wavelength": 633e-9}),
    ],
)  # fmt: skip
def test_every_function_takes_a_pair(function, paired, si):
    xr.testing.assert_allclose(function(**paired), function(**si), rtol=1e-12)


@pytest.mark.parametrize(
    "size",
    [
        ([0.3, 8], "bar"),
        ["0.3 barg", "800 kPa"],
        (1, "%"),
        (pd.Series([1, 1]), "percent"),
        ["1 %", "10000 ppm"],
        pd.Series(["1 %", "1 %"]),
        (Q(1, "percent"), "%"),
    ],
    ids=str,
)
def test_uncertainties_take_the_same_forms(size):
    given = {"temperature": 300, "pressure": (BAR, "bar"), "properties": "density"}
    found = st.states(**given, uncertainties={"pressure": size}).density_uncertainty
    # ρ κ_T u(p), with v from Table 5 of IF97 and κ_T from iapws.
    expected = np.array(
        [4.46382123e-10 / 0.100215168e-2 * 3e4, 3.72039437e-10 / 0.971180894e-3 * 8e5]
    )
    assert_allclose(found, expected, 1e-5)


def test_an_uncertainty_is_relative_or_absolute_throughout():
    with pytest.raises(st.InputError, match="relative"):
        st.states(temperature=300, pressure=[1e5, 2e5], uncertainties={"pressure": ["1 %", "1 Pa"]})


@pytest.mark.parametrize(
    "size", ["0.25 %", "0.25 percent", "2500 ppm", (0.25, "%"), Q(0.25, "percent")], ids=str
)
def test_a_fit_reads_its_arguments_as_states_does(size):
    density = np.linspace(100, 1000, 8)
    points = {
        "T [K]": np.full(8, 300.0),
        "rho [kg/m3]": density * 0.04,
        "p [Pa]": density * 8.314462618 * 300 * (1 - 15e-6 * density),
    }
    fit = st.fit_isotherms(
        pd.DataFrame(points),
        order=2,
        uncertainties={"pressure": size},
        molar_mass=(40, "g/mol"),
        tolerance=(500, "mK"),
        highest_pressure=(100, "bar"),
    )
    assert_allclose(fit.second_virial, -15e-6, 1e-6)
    # Least squares of Z - 1 = B ρ + C ρ², where each Z is uncertain by 0.25 % of itself.
    design = np.column_stack([density, density**2]) / (0.0025 * (1 - 15e-6 * density))[:, None]
    expected = np.sqrt(np.linalg.inv(design.T @ design)[0, 0])
    assert_allclose(fit.second_virial_uncertainty, expected, 1e-6)


@pytest.mark.parametrize("table", [pd.DataFrame({"p": [1]}), xr.Dataset(), "log.csv"])
def test_a_table_is_sent_to_annotate(table):
    with pytest.raises(TypeError, match=r"st\.annotate\(df\)"):
        st.states(table)


@pytest.mark.parametrize(
    "call",
    [
        lambda t: st.states(temperature=t, pressure=1e5),
        lambda t: st.states(temperature=t, pressure=1e5, chunks=1),
        lambda t: st.states(temperature=(t, "K"), pressure=1e5),
        lambda t: st.states(temperature=Q(t, "K"), pressure=1e5),
        lambda t: st.states(temperature=pd.Series(t, copy=False), pressure=1e5),
        lambda t: st.states(temperature=xr.DataArray(t, dims="x"), pressure=1e5),
        lambda t: st.states(temperature=xr.DataArray(t, {"temperature": t}), pressure=1e5),
        lambda t: st.grid(temperature=t, pressure=[1e5]),
        lambda t: st.saturation(temperature=t),
        lambda t: st.virial("Ar", t),
        lambda t: st.virial("Ar", t, 1e5, chunks=1),
    ],
)
@pytest.mark.usefixtures("interpreted")
def test_a_result_shares_no_memory_with_an_input(call):
    for _ in range(2):  # A request that comes again takes a short cut.
        temperature = np.array([300.0, 310.0])
        result = call(temperature)
        before = result.compute().copy(deep=True)
        temperature += 50
        xr.testing.assert_identical(result.compute(), before)
        assert result.temperature.values.tolist() == [300, 310]
