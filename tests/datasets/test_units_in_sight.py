"""A unit or a setting that is in sight is used, warned of or refused, whatever carries it."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from iapws import IAPWS97

import steamtables as st
from steamtables.single_state import function

LOG = pd.DataFrame({"p [barg]": [27.76], "T [°C]": [539.92]})
GAUGE = xr.DataArray([10.0, 20], name="p", attrs={"long_name": "gauge pressure"})
CELSIUS = xr.DataArray([400.0], attrs={"long_name": "Temperature [°C]"})


@pytest.mark.parametrize(
    "call",
    [
        lambda: st.state(pressure=(27.76, "barg"), temperature=LOG["T [°C]"]),
        lambda: st.state(pressure=np.array(1e6), enthalpy=np.array(2800.0)),
        lambda: st.saturation(temperature=np.arange(300, 381, 10), units={"temperature": "degC"}),
        lambda: st.states(pressure=GAUGE, temperature=700),
        lambda: st.states(pressure=1e6, temperature=LOG[["T [°C]"]]),
        lambda: st.states(pressure=1e6, temperature=CELSIUS),
        lambda: st.states(pressure=1e5, temperature=400, dead_state={"p": "1"}),
        lambda: st.annotate(LOG[["p [barg]"]], temperature=400, units={"T": "degC"}),
    ],
)
def test_a_warning_each_time(call, monkeypatch):
    for _ in range(2):
        monkeypatch.setattr(function, "_plans", {})
        with pytest.warns(st.UnitWarning):
            call()


def test_an_isobar_that_runs_into_the_vapour_warns_of_the_solvent():
    with pytest.warns(UserWarning, match='phase="liquid"'):
        st.grid(pressure=1e5, temperature=([25, 100, 200], "degC"), properties="debye_huckel_a")


def test_a_fraction_by_mass_is_no_mole_fraction():
    with pytest.raises(st.InputError, match="by mass"):
        st.virial({"CO2": (30, "wt%"), "N2": (70, "wt%")}, temperature=300)


def test_a_state_cannot_be_replaced_in_part():
    with pytest.raises(TypeError, match="cannot be changed"):
        dataclasses.replace(st.state(pressure=1e6, temperature=500), temperature=900.0)


def test_annotated_states_keep_their_dead_state():
    state = st.state(pressure=1e6, temperature=500, dead_state={"T": "5 degC", "p": "1 bar"})
    steam, rest = IAPWS97(P=1, T=500), IAPWS97(P=0.1, T=278.15)
    expected = steam.h - rest.h - 278.15 * (steam.s - rest.s)
    result = st.annotate([state], properties="exergy", units="engineering")
    assert result["exergy [kJ/kg]"].item() == pytest.approx(expected)


def test_to_dataframe_knows_the_variables_of_a_measuring_point():
    dataset = xr.Dataset({"pressure": ("k", [1e6]), "temperature": ("k", [500.0])})
    frame = st.to_dataframe(st.annotate(dataset, properties="h", prefix="main_"), units="us")
    assert list(frame)[2:] == ["main_enthalpy [Btu/lb]", "main_region", "main_flags"]
    assert frame.iloc[0, 2:].tolist() == [pytest.approx(IAPWS97(P=1, T=500).h / 2.326), 2, ""]


@pytest.mark.parametrize(
    ("call", "pointer"),
    [
        (lambda: st.virial("CO2", 300, properties=["c"]), "third_virial"),
        (lambda: st.saturation(p=1e5), "pressure= in place"),
    ],
)
def test_a_word_points_to_the_name_that_it_has_here(call, pointer):
    with pytest.raises((st.InputError, TypeError), match=pointer):
        call()


def test_the_latent_heat_is_that_of_the_line():
    assert "enthalpy_of_sublimation" in st.sublimation(pressure="1 Pa", properties=["latent_heat"])
    assert "enthalpy_of_melting" in st.melting(pressure="1 MPa", properties=["latent_heat"])
