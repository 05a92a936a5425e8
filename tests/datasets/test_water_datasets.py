"""Inputs, labels, laziness and attributes. Check values are from IF97, Tables 5 and 15."""

import os
import warnings
from unittest import mock

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as some
from numpy.testing import assert_array_equal

import steamtables as st
from tests.support import assert_allclose

ENTHALPY = [115.331273e3, 975.542239e3]  # at 300 and 500 K, 3 MPa
quantity = pint.UnitRegistry().Quantity


@pytest.mark.parametrize("function", [st.grid, st.states])
@pytest.mark.parametrize(
    "temperature",
    [
        [300, 500],
        (300.0, 500.0),
        np.array([[300], [500]], dtype=np.int16),
        np.float32([300, 500]),
        pd.Series([300, 500], index=["a", "b"], dtype="Int64"),
        pd.Index([300, 500]),
        xr.DataArray([300, 500], dims="x"),
        xr.DataArray([26.85, 226.85], attrs={"units": "degC"}),
        xr.DataArray([300.0, 500.0], dims="x").chunk(1),
        xr.DataArray(quantity([80.33, 440.33], "degF"), dims="x"),
        xr.DataArray(np.int16([0, 2000]), attrs={"scale_factor": 0.1, "add_offset": 300.0}),
        da.from_array(np.array([300.0, 500.0]), chunks=1),
        quantity([26.85, 226.85], "degC"),
        [quantity(300, "K"), quantity(900, "degR")],
    ],
    ids=lambda value: type(value).__name__,
)
def test_every_kind_of_input(function, temperature):
    result = function(temperature=temperature, pressure=quantity(30, "bar"))
    assert_allclose(result.enthalpy.values.ravel(), ENTHALPY, atol=5e-4, rtol=0)
    assert_allclose(result.temperature.values.ravel(), [300, 500], rtol=1e-13)
    assert result.temperature.attrs["units"] == "K"


@pytest.mark.parametrize(
    "gappy",
    [[300, None], np.ma.array([300, 400], mask=[0, 1]), pd.Series([300, pd.NA], dtype="Float64")],
)
def test_gaps_are_missing_input(gappy, flagged):
    assert flagged(st.states(temperature=gappy, pressure=3e6), "missing_input").tolist() == [0, 1]


@pytest.mark.parametrize("chunks", [None, "auto"])
def test_empty_input(chunks):
    assert st.states(temperature=[], pressure=[], chunks=chunks).compute().enthalpy.shape == (0,)
    assert st.grid(temperature=[300], pressure=[], chunks=chunks).compute().region.shape == (1, 0)
    assert st.saturation(pressure=[], chunks=chunks).compute().density.shape == (0, 2)


def test_grid_dimensions_follow_the_keywords():
    one = st.grid(temperature=[300, 500, 700], pressure=[1e5, 3e6])
    other = st.grid(pressure=[1e5, 3e6], temperature=[300, 500, 700])
    assert one.enthalpy.dims == one.region.dims == ("temperature", "pressure")
    assert other.enthalpy.dims == ("pressure", "temperature")
    xr.testing.assert_equal(one, other.transpose("temperature", "pressure"))


def test_states_broadcast_and_keep_coordinates_but_no_attributes():
    time = pd.date_range("2026-01-01", periods=2)
    t = xr.DataArray([[300, 500]] * 3, {"time": time}, ["site", "time"], attrs={"sensor": "A"})
    t.encoding = {"dtype": "int16", "scale_factor": 0.1}
    p = xr.DataArray([30.0] * 4, {"level": [1, 2, 3, 4]}, attrs={"units": "bar", "sensor": "B"})
    result = st.states(temperature=t, pressure=p)
    assert result.enthalpy.dims == ("site", "time", "level")
    assert result.indexes["time"].equals(time)
    assert_allclose(result.enthalpy[2, :, 3], ENTHALPY, atol=5e-4, rtol=0)
    assert not any("sensor" in v.attrs or v.encoding for v in result.variables.values())


def test_results_can_be_assigned_to_the_dataset_that_the_inputs_came_from():
    log = xr.Dataset({"temperature": ("x", [26.85], {"units": "degC"})}, {"pressure": [3e6]})
    result = st.states(temperature=log.temperature, pressure=log.pressure)
    assert log.assign(h=result.enthalpy).h.item() == pytest.approx(ENTHALPY[0], abs=5e-4)


def test_an_input_replaces_a_coordinate_of_its_name():
    first = st.grid(temperature=[300, 500], pressure=[1e5])
    second = st.states(temperature=first.temperature + 0 * first.enthalpy, pressure=3e6)
    assert second.pressure == 3e6
    assert second.input_pressure == 1e5
    assert_allclose(second.enthalpy.values.ravel(), ENTHALPY, atol=5e-4, rtol=0)


def test_saturation_has_a_phase_dimension():
    line = st.saturation(pressure=[1e5, 1e6])
    assert line.enthalpy.dims == line.flags.dims == ("pressure", "phase")
    assert_allclose(
        line.sel(phase="vapour").temperature, [372.755919, 453.035632], atol=5e-7, rtol=0
    )
    assert line.in_region_4.all()
    xr.testing.assert_equal(
        st.saturation(pressure=[1e5, 1e6], phase="vapor"), line.sel(phase="vapour")
    )


def test_lazy_results_compute_nothing(no_compute):
    t = xr.DataArray([300.0, 500.0], dims="x", attrs={"units": "K"}).chunk(1)
    with no_compute():
        results = [
            st.grid(temperature=[300, 500], pressure=[3e6], chunks=1),
            st.grid(temperature=t, pressure=[3e6], units="us"),
            st.states(temperature=t, pressure=3e6),
            st.saturation(temperature=t, properties="all"),
            st.build("steam-si"),
        ]
    assert all(v.chunks for result in results for v in result.data_vars.values())


def test_one_task_per_chunk_computes_all_properties():
    result = st.grid(
        temperature=np.arange(300, 340), pressure=[1e5, 1e6], chunks={"temperature": 10}
    )
    names = [key[0] for key in result.__dask_graph__()]
    assert sum(name.startswith("steamtables-") for name in names) == 4


def inside_if97(t, p):
    return (t >= 273.15) & (p <= np.where(t <= 1073.15, 100e6, 50e6))


@settings(max_examples=12)
@given(some.integers(0, 2**32), some.integers(10, 60), some.integers(10, 30))
@mock.patch.dict(os.environ, STEAMTABLES_COMPILE="never")  # Compiling has tests of its own.
def test_values_depend_on_neither_chunks_nor_path(seed, rows, columns):
    random = np.random.default_rng(seed)
    axes = {
        "temperature": random.uniform(250, 1300, 60),
        "pressure": 10 ** random.uniform(5, 8.1, 30),
    }
    whole = st.grid(**axes, properties="all")
    chunked = st.grid(**axes, properties="all", chunks={"temperature": rows, "pressure": columns})
    t, p = np.meshgrid(*axes.values(), indexing="ij")
    scattered = st.states(temperature=t, pressure=p, properties="all")
    assert_array_equal(whole.enthalpy.notnull(), inside_if97(t, p))
    for other in (chunked.compute(), scattered):
        for name, variable in whole.data_vars.items():
            assert_allclose(other[name], variable, rtol=1e-9, equal_nan=True, err_msg=name)


@pytest.mark.parametrize("shape", [(700, 2500), (24, 5000), (20_000, 24), (70_000, 2)])
def test_a_grid_of_many_blocks_equals_its_scattered_states(shape):
    t, p = np.linspace(700, 260, shape[0]) ** 1.01, np.geomspace(100, 1.2e8, shape[1])
    table = st.grid(temperature=t, pressure=p, properties=["entropy"])
    t, p = np.meshgrid(t, p, indexing="ij")
    points = st.states(temperature=t, pressure=p, properties=["entropy"])
    assert_array_equal(table.region, points.region)
    assert_allclose(table.entropy, points.entropy, rtol=1e-10, atol=1e-8, equal_nan=True)
    assert_array_equal(table.entropy.notnull(), inside_if97(t, p))


@pytest.mark.parametrize("chunks", [None, 1])
def test_a_request_wholly_outside_gets_one_warning(chunks):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = st.grid(temperature=[20, 80], pressure=[1e5, 1e6], chunks=chunks).compute()
    assert [w.category for w in caught] == [st.RangeWarning]
    assert "Celsius" in str(caught[0].message)
    assert caught[0].filename == __file__
    assert result.enthalpy.isnull().all()


def test_saturation_in_megapascal_gets_the_warning():
    with pytest.warns(st.RangeWarning, match="MPa"):
        st.saturation(pressure=[0.1, 10])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"pressure": None}, "needs two of"),
        ({"presure": 1e5}, "Did you mean 'pressure'"),
        ({"properties": ["enthalphy"]}, "Did you mean 'enthalpy'"),
        ({"properties": ["heat_capacity"]}, "isobaric_heat_capacity"),
        ({"properties": ["enthalpy_of_vaporisation"]}, "saturation only"),
        (
            {"temperature": None, "pressure": None, "enthalpy": 1e5, "internal_energy": 1e5},
            "not offered",
        ),
        ({"pressure": None, "quality": 0.5, "phase": "liquid"}, "phase does not apply"),
        ({"dielectric": "kirkwood"}, "archer-wang"),
        ({"properties": ["(dh/dp)_p"]}, "cannot vary"),
        ({"properties": ["(dq/dp)_T"]}, "state function"),
        ({"model": "if67"}, "unknown model"),
        ({"phase": "gas"}, "liquid, vapour"),
        ({"units": {"enthalpy": "kJ"}}, "not a unit of enthalpy"),
        ({"chunks": {"time": 3}}, "dimension"),
        ({"chunks": 0}, "positive"),
        ({"pressure": ["high"]}, "real numbers"),
        ({"pressure": [1j]}, "real numbers"),
        ({"pressure": [[1, 2], [3]]}, "array"),
        ({"pressure": quantity(1, "m")}, "not a unit of pressure"),
        ({"temperature": quantity(20, "delta_degC")}, "difference"),
        ({"temperature": [300, 400], "pressure": [1, 2, 3]}, "use grid"),
        ({"temperature": pd.Series([300], [0]), "pressure": pd.Series([1e5], [1])}, "align"),
    ],
)
def test_bad_requests_name_the_cause(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.states(**{"temperature": 300, "pressure": 1e5} | arguments)


def test_a_grid_beyond_memory_is_refused_before_allocating():
    axis = np.linspace(300, 900, 3_000_000)
    with pytest.raises(st.InputError, match="chunks="):
        st.grid(temperature=axis, pressure=axis)


def test_a_float32_quantity_is_converted_in_double_precision():
    """3632 °F is 2273.15 K, where region 5 ends."""
    assert st.states(temperature=quantity(np.float32([3632]), "degF"), pressure=1e5).region == 5


def test_a_stacked_table_is_an_input():
    table = st.grid(temperature=[300, 500], pressure=[3e6]).stack(cell=["temperature", "pressure"])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = st.states(pressure=table.pressure, enthalpy=table.enthalpy)
    assert_allclose(result.temperature, [300, 500])


def test_the_masks_may_be_named_among_the_properties():
    result = st.states(temperature=[300, 500], pressure=3e6, properties=["enthalpy", "region"])
    assert_allclose(result.enthalpy, ENTHALPY)
    assert_array_equal(result.region, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"temperature": ["300 K", 20]}, "give each value its unit"),
        ({"temperature": da.arange(300, 302)[da.arange(2) > 0]}, "unknown size"),
        ({"chunks": (1, 1)}, "a chunk size is"),
        ({"chunks": {"temperature": (1, 2)}}, "do not add up"),
        ({"properties": ["quality"]}, "quality does not follow from temperature and pressure"),
        ({"properties": [["enthalpy"]]}, "unknown property"),
    ],
)
def test_odd_requests_are_refused_with_the_cure(arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.grid(**{"temperature": [300, 500], "pressure": [3e6]} | arguments)


def test_a_temperature_that_is_too_high_is_not_blamed_on_celsius():
    with pytest.warns(st.RangeWarning, match="The temperature is too high"):
        st.saturation(temperature=700)
