"""`to_dataframe`. Expected values are check values of IAPWS-IF97, from its tables 5, 15 and 35."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from tests.support import printed

H = ["enthalpy"]


def test_inputs_lead_and_headings_have_units():
    result = st.states(pressure=3e6, temperature=[300, 500, 20], properties=H, units="engineering")
    frame = st.to_dataframe(result)
    headings = ["pressure [MPa]", "temperature [degC]", "enthalpy [kJ/kg]", "region", "flags"]
    assert list(frame) == headings
    assert frame["enthalpy [kJ/kg]"][1] == printed("975.542239")
    assert list(frame["flags"]) == ["", "", "out_of_range"]
    assert frame.index.equals(pd.RangeIndex(3))


def test_the_frame_shares_no_memory_with_the_result():
    result = st.states(pressure=3e6, temperature=[300, 500], properties=H)
    frame = st.to_dataframe(result)
    frame.iloc[0, 2] = 0.0
    assert result.enthalpy[0].item() == printed("115331.273")


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(["feed", "main"]),
        pd.Index([7, 7], name="unit"),
        pd.date_range("2024-03-31", periods=2, tz="Europe/Berlin", name="time"),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2)]),
    ],
    ids=["words", "repeated", "zone", "stacked"],
)
def test_the_index_of_a_series_stays(index):
    temperature = pd.Series([300.0, 400.0], index)
    frame = st.to_dataframe(st.states(temperature=temperature, pressure=3e6))
    pd.testing.assert_index_equal(frame.index, index)
    assert list(frame)[:2] == ["temperature [K]", "pressure [Pa]"]
    both = st.to_dataframe(st.saturation(temperature=temperature))
    pd.testing.assert_index_equal(both.index, index.repeat(2))


def test_labelled_dimensions_make_the_index():
    field = xr.DataArray([[300.0, 500.0]], {"lat": [50], "lon": [1, 2]}, ("lat", "lon"))
    result = st.states(temperature=field, pressure=3e6, properties=H)
    for each in (result, result.stack(cell=["lat", "lon"])):
        frame = st.to_dataframe(each)
        assert frame.loc[(50, 2), "enthalpy [J/kg]"] == printed("975542.239")
        assert list(frame)[:3] == ["temperature [K]", "pressure [Pa]", "enthalpy [J/kg]"]


def test_a_lazy_grid_and_one_of_its_variables_have_a_row_for_each_state():
    table = st.grid(pressure=[3e6, 80e6], temperature=[300, 500], chunks=1)
    for each in (table, table.enthalpy):
        frame = st.to_dataframe(each)
        assert frame.iloc[2, :2].tolist() == [80e6, 300]
        assert frame["enthalpy [J/kg]"][2] == printed("184142.828")


def test_saturation_has_a_row_for_each_phase():
    frame = st.to_dataframe(st.saturation(temperature=[300, 500], properties=H))
    assert list(frame)[:4] == ["temperature [K]", "pressure [Pa]", "phase", "enthalpy [J/kg]"]
    assert list(frame["phase"]) == ["liquid", "vapour"] * 2
    assert frame["pressure [Pa]"][3] == printed("2638897.76")


def test_another_fluid_is_named_and_each_kind_has_its_own_flags():
    heavy = st.to_dataframe(st.states(pressure=1e5, quality=1, fluid="D2O"))
    assert heavy.iloc[0, -2:].to_dict() == {"fluid": "heavy-water", "flags": "on_saturation"}
    gases = st.to_dataframe(st.virial(["Ar", "CO2"], 250, 5e6))
    assert list(gases)[:3] == ["temperature [K]", "pressure [Pa]", "gas"]
    assert gases["flags"][1] == "no_gas_root"  # Carbon dioxide boils at 1.8 MPa.
    lookup = st.lookup_table(pressure=(1e5, 2e5), temperature=(300, 320), properties=["density"])
    assert list(st.to_dataframe(lookup))[-2:] == ["region", "flags"]


def test_units_convert_what_they_name_or_everything():
    result = st.states(pressure=3e6, temperature=[300], properties=H, units={"pressure": "barg"})
    some = st.to_dataframe(result, units={"enthalpy": "kJ/kg"})
    assert some["pressure [bar(g)]"][0] == pytest.approx(30 - 1.01325)
    assert some["enthalpy [kJ/kg]"][0] == printed("115.331273")
    molar = st.to_dataframe(result, units="molar")
    assert molar["pressure [MPa]"][0] == 3
    assert molar["enthalpy [kJ/mol]"][0] == pytest.approx(115.331273 * 0.018015268)
    assert result.pressure.attrs["units"] == "bar"


def test_a_gas_is_converted_unless_that_takes_its_molar_mass():
    argon = st.virial("Ar", [300], 1e5, properties=["second_virial", "density"])
    frame = st.to_dataframe(argon, units="engineering")
    np.testing.assert_allclose(frame["second_virial [cm^3/mol]"], 1e6 * argon.second_virial)
    with pytest.raises(st.InputError, match="molar mass"):
        st.to_dataframe(argon, units="molar")


def test_anything_else_is_refused():
    with pytest.raises(st.InputError, match="not this DataFrame"):
        st.to_dataframe(pd.DataFrame())
