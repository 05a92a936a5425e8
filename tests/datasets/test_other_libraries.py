"""Arrays keep their unit, mask, zero and labels. Values are IF97's, by iapws and CoolProp."""

import netCDF4
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
import zarr
from pytest import approx

import steamtables as st

registry = pint.UnitRegistry()
MISSING = 1
TIMES = pd.date_range("2026-01-01", periods=3, freq="h")


def described(values, units, **attributes):
    return xr.DataArray(values, attrs={"units": units, **attributes})


def enthalpy(**inputs):
    return st.states(**inputs).enthalpy.values / 1e3


def kilojoules(*values):
    return approx(np.array(values).squeeze(), rel=3e-7, nan_ok=True)


def test_spelled_out_degrees_are_no_angle():
    boiling = st.saturation(pressure="1 MPa", units={"temperature": "degrees Celsius"})
    assert boiling.temperature.item() == approx(179.8856, abs=5e-5)
    steam = described(250, "degrees Celsius")
    assert enthalpy(temperature=steam, pressure="1 Mpa") == kilojoules(2943.222)
    assert enthalpy(temperature="400 deg. F", pressure="150 PSIG") == kilojoules(2831.218)


def test_variables_and_zarr_arrays_keep_their_unit():
    stored = zarr.create_array({}, shape=1, dtype=float, attributes={"units": "degC"})
    stored[:] = 300
    for value in (xr.Variable("n", [300.0], {"units": "degC"}), stored, [described(300, "degC")]):
        assert enthalpy(temperature=value, pressure="1 MPa")[0] == kilojoules(3051.703)


def test_variables_are_not_crossed():
    temperature = xr.Variable(("a", "b"), [[500.0, 550], [600, 500]])
    pressure = xr.Variable(("b", "a"), [[1e6, 3e6], [2e6, 1e6]])
    found = enthalpy(temperature=temperature, pressure=pressure)
    assert found == kilojoules([2891.277, 2969.659], [3060.851, 2891.277])


@pytest.mark.parametrize(
    ("kind", "fill", "attributes", "stored"),
    [
        ("f8", -999, {}, [20]),
        ("f4", None, {}, [20]),
        ("i2", None, {"scale_factor": 0.01}, [2000]),
        ("f4", None, {"valid_max": np.float32(40)}, [20, 99.99]),
        ("f8", None, {"valid_min": 20.0}, [20, 19]),
        ("i2", -1, {"scale_factor": 0.01, "valid_range": np.int16([0, 2000])}, [2000, 2001]),
    ],
)
def test_what_cf_counts_as_missing_is_missing(tmp_path, kind, fill, attributes, stored):
    path = tmp_path / "t.nc"
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("n", 2)
        variable = file.createVariable("t", kind, "n", fill_value=fill)
        variable.set_auto_maskandscale(False)
        variable.setncatts({"units": "degC", **attributes})
        variable[: len(stored)] = stored
    for options in (None, {}, {"decode_cf": False}, {"chunks": 1}):
        with netCDF4.Dataset(path) if options is None else xr.open_dataset(path, **options) as file:
            result = st.states(temperature=file["t"], pressure="5 bar").compute()
        assert result.enthalpy.values / 1e3 == kilojoules(84.38819, np.nan)
        assert result.flags.values.tolist() == [0, MISSING]


def test_a_pint_quantity_keeps_its_mask():
    pressure = registry.Quantity(np.ma.array([10.0, 20], mask=[0, 1]), "bar")
    result = st.states(temperature=500, pressure=pressure)
    assert result.enthalpy.values / 1e3 == kilojoules(2891.277, np.nan)
    assert result.flags.values.tolist() == [0, MISSING]


@pytest.mark.parametrize(("unit", "message"), [("delta_degC", "difference"), ("degree K", "angle")])
def test_a_pint_quantity_that_is_no_temperature_is_refused(unit, message):
    abbreviating = pint.UnitRegistry()
    abbreviating.formatter.default_format = "~P"
    with pytest.raises(st.InputError, match=message):
        st.states(temperature=abbreviating.Quantity(400, unit), pressure=1e6)


@pytest.mark.parametrize(
    "words",
    [
        {"standard_name": "sea_water_pressure_due_to_sea_water"},
        {"standard_name": "sea_water_pressure", "long_name": "Pressure, equals 0 at sea-level"},
    ],
)
def test_sea_pressure_counts_from_the_surface(words):
    cast = st.states(temperature="10 degC", pressure=described([0, 0.05, 1000], "decibar", **words))
    assert cast.density.values == approx([999.7015, 999.7018, 1004.429], rel=5e-7)


def test_a_long_name_gives_the_zero():
    gauge = described(5, "bar", long_name="gauge pressure")
    for pressure in (gauge, gauge.copy(data=registry.Quantity(np.array(5.0), "bar"))):
        assert enthalpy(temperature="155 degC", pressure=pressure) == kilojoules(653.9117)
    vacuum = described(680, "mmHg", long_name="Condenser vacuum")
    assert enthalpy(temperature="60 degC", pressure=vacuum) == kilojoules(2611.027)
    with pytest.raises(st.InputError, match="mmHg gauge"):
        st.states(temperature="60 degC", pressure=vacuum.copy(data=-680))


@pytest.mark.parametrize("index", [TIMES.rename("Timestamp"), TIMES, None])
def test_series_go_point_by_point_whatever_their_index_is_named(index):
    temperature = pd.Series([500, 550, 600], TIMES.rename("time"))
    pressure = pd.Series([1e6, 2e6, 3e6], index)
    for given in (temperature, temperature.to_xarray()):
        result = st.states(temperature=given, pressure=pressure)
        assert result.enthalpy.values / 1e3 == kilojoules(2891.277, 2969.659, 3060.851)
        assert result.indexes["time"].equals(TIMES)


def test_series_at_other_times_are_refused():
    temperature = pd.Series([500, 550, 600], TIMES.rename("time"))
    with pytest.raises(st.InputError, match="align"):
        st.states(temperature=temperature, pressure=pd.Series(1e6, TIMES.shift(1).rename("when")))


def test_pint_xarray_goes_in_and_out(tmp_path):
    pytest.importorskip("pint_xarray")
    depth = ("depth", [1.0, 2], {"units": "m"})
    temperature = xr.DataArray([250.0, 300], {"depth": depth}, attrs={"units": "degC"})
    result = st.states(temperature=temperature.pint.quantify(), pressure=1e6, units="engineering")
    assert result.enthalpy.values == kilojoules(2943.222, 3051.703)
    assert registry.Unit(result.depth.units) == registry.m

    table = st.grid(temperature=[500, 600], pressure=[1e6], units="us")
    with xr.open_dataset(st.write(table.pint.quantify(), tmp_path / "t.nc")) as stored:
        xr.testing.assert_equal(stored, table)
        assert (stored.enthalpy.units, stored.temperature.units) == ("Btu/lb", "degF")
    assert "Btu/lb" in st.write(table.pint.quantify(), tmp_path / "t.csv").read_text("utf-8-sig")


@pytest.mark.parametrize("chunks", [None, 1])
def test_a_quantified_file_keeps_its_valid_range(tmp_path, chunks):
    pytest.importorskip("pint_xarray")
    described([20, 99.99], "degC", valid_max=40.0).rename("t").to_netcdf(tmp_path / "t.nc")
    with xr.open_dataset(tmp_path / "t.nc", chunks=chunks) as file:
        found = enthalpy(temperature=file.t.pint.quantify(), pressure="5 bar")
    assert found == kilojoules(84.38819, np.nan)


@pytest.mark.parametrize(("units", "t"), [({"t": "degC"}, 26.85), ("SI", 300.0)])
def test_a_column_takes_its_own_unit_from_the_attrs_of_its_frame(units, t):
    frame = pd.DataFrame({"t": [t], "p": [3e6]})
    frame.attrs["units"] = units
    result = st.states(temperature=frame.t, pressure=frame.p)
    assert result.enthalpy.item() == pytest.approx(115331.273, abs=5e-4)  # IF97, Table 5


def test_a_lazy_vacuum_of_the_wrong_sign_is_refused_when_computed():
    vacuum = xr.DataArray([-680.0], attrs={"units": "mmHg", "long_name": "condenser vacuum"})
    result = st.states(temperature=330, pressure=vacuum.chunk())
    with pytest.raises(st.InputError, match="mmHg gauge"):
        result.compute()


def test_our_own_vacuum_reads_back_above_the_ambient_pressure():
    line = st.saturation(temperature=[400], units={"pressure": "kPa vacuum"})
    assert st.saturation(pressure=line.pressure).temperature.item() == pytest.approx(400)


def test_an_unreadable_valid_range_is_ignored_with_a_warning():
    t = xr.DataArray([300.0], attrs={"valid_range": "n/a"})
    with pytest.warns(UserWarning, match="valid range"):
        assert st.states(temperature=t, pressure=3e6).flags.item() == 0


@pytest.mark.parametrize("words", [{}, {"long_name": "pressure"}])
def test_a_cast_that_states_no_zero_is_warned_of(words):
    cast = xr.DataArray([0.5, 100.0], attrs={"units": "dbar"} | words)
    with pytest.warns(UserWarning, match="dbar gauge"):
        assert st.states(temperature=283.15, pressure=cast).pressure[1] == 1e6
