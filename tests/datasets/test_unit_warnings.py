"""Bare numbers stay SI, with one warning where they seem not to be."""

import warnings

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.datasets.water.choices import read_model
from steamtables.datasets.water.expected import warn_of_odd_state
from tests.support import assert_allclose

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LOG = pd.DataFrame({"p [barg]": [27.76], "T [°C]": [539.92]})
CELSIUS = pd.Series(np.round(np.linspace(20.3, 540, 50), 1), name="T [°C]")


def one_warning(function, category=st.UnitWarning, **arguments):
    with warnings.catch_warnings(record=True, action="always") as caught:
        function(**arguments)
    (warning,) = caught
    assert issubclass(warning.category, category)
    assert warning.filename == __file__
    return str(warning.message)


def test_the_pairs_in_the_warning_settle_it():
    p, t = LOG["p [barg]"], LOG["T [°C]"]
    message = one_warning(st.states, pressure=p, temperature=t, units="engineering")
    assert 'pressure=(27.76, "barg")' in message
    assert 'temperature=(539.92, "degC")' in message
    right = st.states(pressure=(p, "barg"), temperature=(t, "degC"), units="engineering")
    assert_allclose(right.enthalpy, 3548.04, atol=0.005)  # iapws


def test_a_name_changes_no_value():
    with pytest.warns(st.UnitWarning):
        result = st.states(pressure=3e6, temperature=pd.Series([300], name="T [°C]"))
    assert_allclose(result.enthalpy, 115331.273, 5e-9)  # Table 5 of IF97


def named(name, *values):
    return pd.Series(values, name=name)


@pytest.mark.parametrize(
    ("function", "arguments", "unit"),
    [
        (st.states, {"pressure": named("p_kPa", 800, 900), "quality": 1}, "kPa"),
        (st.states, {"pressure": named("p psig", 900, -9999, -9999), "quality": 1}, "psig"),
        (st.states, {"pressure": 1e6, "temperature": named("T_degC", 150, 200)}, "degC"),
        (st.states, {"pressure": 1e6, "temperature": CELSIUS}, "degC"),
        (st.states, {"pressure": 1e6, "temperature": pd.Series(range(550, 900)) - 273.15,
                     "units": {"temperature": "degC"}}, "degC"),
        (st.states, {"pressure": 1e6, "temperature": xr.DataArray([400], name="TempF")}, "degF"),
        (st.states, {"pressure": 1e6, "temperature": named(("T", "°C"), 300, 400)}, "degC"),
        (st.states, {"pressure": 1e6, "entropy": named("entropy", 7.3, np.nan)}, "kJ/(kg K)"),
        (st.states, {"pressure": 1e6, "enthalpy": [0, 2800]}, "kJ/kg"),
        (st.states, {"pressure": 1e6, "internal_energy": 2500}, "kJ/kg"),
        (st.states, {"pressure": 1e6, "quality": [0, 50, 100]}, "%"),
        (st.states, {"pressure": ["10", "20"], "temperature": 500}, "bar"),
        (st.states, {"pressure": 1e6, "temperature": 500,
                     "uncertainties": {"pressure": xr.DataArray(0.1, name="u(p) [bar]")}}, "bar"),
        (st.states, {"pressure": 1e6, "quality": 1, "dead_state": {"pressure": 1.01}}, "1.01 bar"),
        (st.grid, {"pressure": [1, 10], "temperature": [400, 500], "chunks": 1}, "bar"),
        (st.saturation, {"temperature": [300, 350], "units": {"temperature": "degC"}}, "degC"),
        (st.sublimation, {"pressure": named("p [mbar]", 1, 2)}, "mbar"),
        (st.lookup_table, {"pressure": (1, 100), "temperature": (600, 700),
                           "properties": "enthalpy"}, "bar"),
        (st.virial, {"gas": "Ar", "temperature": 300, "pressure": [10, 50]}, "bar"),
        (st.virial, {"gas": "Ar", "temperature": named("T (°C)", 100, 200)}, "degC"),
    ],
)  # fmt: skip
def test_one_warning_shows_the_unit(function, arguments, unit):
    assert f'"{unit}"' in one_warning(function, **arguments)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (st.states, {"pressure": named("p [bar]", 0.05, 10, 160) * 1e5, "quality": 1}),
        (st.states, {"pressure": LOG["p [barg]"] * 1e5 + 101325, "temperature": 500}),
        (st.states, {"pressure": 1e6, "temperature": CELSIUS + 273.15}),
        (st.states, {"pressure": 1e6, "temperature": named("T [°C]", 20, 250) + 273.15}),
        (st.saturation, {"temperature": named("T [°C]", 180.4) + 273.15}),
        (st.states, {"pressure": 1e6, "enthalpy": named("h [kJ/kg]", 100, 2800) * 1e3}),
        (st.states, {"pressure": named("p [Pa]", 100), "temperature": named("T_c", 300)}),
        (st.states, {"pressure": (100, "Pa"), "temperature": 300}),
        (st.states, {"pressure": xr.DataArray(1, attrs={"Units": "bar"}), "temperature": 300}),
        (st.states, {"pressure": [100, 1e5], "temperature": 300, "units": "engineering"}),
        (st.states, {"pressure": 101325, "temperature": 300, "units": {"pressure": "kPa"}}),
        (st.states, {"pressure": 1e3, "enthalpy": 0}),
        (st.states, {"pressure": [np.nan], "temperature": 300}),
        (st.states, {"pressure": [], "temperature": named("T [°C]").astype(float)}),
        (st.states, {"pressure": 100, "temperature": 200, "phase": "ice"}),
        (st.sublimation, {"pressure": 100}),
        (st.virial, {"gas": "He", "temperature": 20, "pressure": 0}),
    ],
)  # fmt: skip
def test_right_programs_get_no_warning(function, arguments):
    function(**arguments)


def test_the_unit_of_a_series_is_used_where_pandas_keeps_it():
    pressure = named("p [bar]", 30)
    pressure.attrs["units"] = "bar"
    assert_allclose(st.states(pressure=pressure, temperature=300).enthalpy, 115331.273, 5e-9)


def test_a_lazy_array_is_judged_by_its_name_alone(no_compute):
    lazy = xr.DataArray(da.from_array(np.array([10.0, 20.0])), dims="time")
    with no_compute():
        st.states(pressure=lazy, quality=1)
        st.states(pressure=lazy.data, quality=1)
        message = one_warning(st.states, pressure=lazy.rename("p_bar"), quality=1)
    assert 'pressure=(values, "bar")' in message


def test_a_repeated_request_is_checked_each_time():
    st.states(pressure=1e6, enthalpy=2.8e6)
    for _ in range(2):
        one_warning(st.states, pressure=1e6, enthalpy=2800.0)


def test_the_warning_of_the_range_shows_the_pair():
    message = one_warning(st.states, st.RangeWarning, pressure=1e6, temperature=[20, 80])
    assert 'temperature=(values, "degC")' in message


def test_the_check_of_one_state():
    model = read_model(None)
    warn_of_odd_state({"pressure": "10 Pa", "temperature": 300}, model)
    given = {"pressure": "10 bar", "enthalpy": 2800}
    assert 'enthalpy=(2800, "kJ/kg")' in one_warning(warn_of_odd_state, given=given, model=model)


def test_the_command_gives_the_note_in_its_own_words(command):
    with warnings.catch_warnings(action="default"):
        status, _, err = command("state", "p=10bar", "h=2800")
    assert status == 0
    assert "h=2800kJ/kg" in err


BOILING = {"temperature": "100 degC", "pressure": "1 atm", "properties": "debye_huckel_a"}


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"temperature": 373.15, "pressure": 101325},
        {"temperature": ([25, 60, 100], "degC"), "properties": "pkw"},
        {"temperature": "200 degC"},
        {"temperature": [373.15], "chunks": 1},
    ],
)
def test_a_property_of_solutions_in_steam_names_the_cure(change, no_compute):
    for function in (st.states, st.states, st.grid):
        with no_compute():
            message = one_warning(function, UserWarning, **BOILING | change)
        assert 'phase="liquid"' in message
        assert "quality=0" in message


@pytest.mark.parametrize(
    "change",
    [
        {"phase": "liquid"},
        {"phase": "vapour"},
        {"pressure": None, "quality": 1},
        {"properties": "all"},
        {"temperature": 700},
        {"temperature": 500, "properties": "dielectric_constant"},
        {"temperature": ([25, 100, 200, 300], "degC"), "pressure": ["1 atm", "50 bar"]},
        {"temperature": da.from_array(np.array([373.15]))},
    ],
)
def test_steam_that_is_meant_gets_no_warning(change, no_compute):
    with no_compute():
        st.grid(**BOILING | change)
