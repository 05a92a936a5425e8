"""A state's phase, its values in other units, and lists of states."""

import copy
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.CoolProp import PhaseSI, PropsSI
from iapws import IAPWS97

import steamtables as st
from steamtables.single_state import function
from steamtables.water.search.pairs import PAIRS
from tests.support import printed

MODELS = ["if97", "iapws95", "hill90", "iapws17"]
COOLPROP = {
    "liquid": "liquid",
    "supercritical_liquid": "liquid",
    "gas": "vapour",
    "supercritical_gas": "vapour",
    "supercritical": "supercritical",
}


@pytest.mark.parametrize("model", MODELS)
def test_the_phase_is_that_of_coolprop(model):
    fluid = "HeavyWater" if model == "iapws17" else "Water"
    for t in (280.0, 400.0, 630.0, 642.0, 650.0, 800.0):
        for p in (700.0, 1e5, 15e6, 21.5e6, 23e6, 90e6):
            expected = COOLPROP[PhaseSI("T", t, "P", p, fluid)]
            assert st.state(temperature=t, pressure=p, model=model).phase == expected, (t, p)


@pytest.mark.parametrize(
    ("given", "phase"),
    [
        ({"temperature": 400, "pressure": 50e6}, "liquid"),
        ({"temperature": 700, "pressure": 1e6}, "vapour"),
        ({"temperature": 700, "pressure": 30e6}, "supercritical"),
        ({"temperature": 400, "quality": 0.4}, "wet"),
    ],
)
def test_every_pair_gives_the_same_phase(given, phase):
    known = st.state(**given)
    for pair in PAIRS:
        found = st.state(**{name: getattr(known, name) for name in pair})
        if found.temperature == pytest.approx(known.temperature) and found.density == (
            pytest.approx(known.density)
        ):
            assert found.phase == phase, pair


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("pressure", [1e4, 21.6e6])
def test_the_ends_of_the_wet_region_are_one_phase(model, pressure):
    sides = [st.state(pressure=pressure, quality=x, model=model) for x in (0, 1e-9, 1)]
    assert [side.phase for side in sides] == ["liquid", "wet", "vapour"]
    for side in sides[::2]:
        assert st.state(pressure=pressure, enthalpy=side.h, model=model).phase == side.phase


@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize(("phase", "temperature"), [("vapour", 450), ("liquid", 456)])
def test_a_metastable_state_has_the_phase_that_was_asked_for(model, phase, temperature):
    found = st.state(temperature=temperature, pressure=1e6, phase=phase, model=model)
    assert (found.phase, found.flag_names) == (phase, ("metastable",))


def test_ice_the_critical_point_and_no_state():
    assert st.state(temperature=250, pressure=1e5, phase="ice").phase == "ice"
    assert st.state(temperature=647.096, pressure=22.064e6).phase == "supercritical"
    assert st.state(temperature=647.096, quality=0).phase == "liquid"
    assert st.state(temperature=3000, pressure=1e5).phase is None
    assert st.state(temperature=np.nan, pressure=1e5).phase is None


def test_as_dict_gives_other_units():
    water = st.state(temperature=300, pressure=3e6)
    assert water.as_dict() == {name: getattr(water, name) for name in water.as_dict()} | {
        "quality": pytest.approx(np.nan, nan_ok=True)
    }
    assert water.as_dict(units="engineering")["enthalpy"] == printed("115.331273")
    some = water.as_dict(units={"pressure": "barg"})
    assert (some["pressure"], some["temperature"]) == (pytest.approx(28.98675), 300)
    viscous = water.as_dict({"viscosity": "cP"}, properties=["mu"])
    assert viscous["viscosity"] == pytest.approx(1e3 * IAPWS97(T=300, P=3).mu)
    with pytest.raises(st.InputError, match="Did you mean 'enthalpy'"):
        water.as_dict(properties="entalpy")


@pytest.mark.parametrize("quality", [0, 0.5, 1])
def test_a_saturated_or_wet_state_has_the_properties_of_its_line(quality):
    steam = st.state(pressure="10 bar", quality=quality, model="iapws95")
    liquid, vapour = (PropsSI("H", "P", 1e6, "Q", x, "Water") for x in (0, 1))
    assert steam.enthalpy_of_vaporisation == pytest.approx(vapour - liquid, rel=1e-7)
    assert st.state(temperature=373.15, quality=quality).surface_tension == printed("0.05891")


def test_off_the_line_they_are_pointed_to():
    with pytest.raises(AttributeError, match=r"quality=1\)\.enthalpy_of_vaporisation"):
        st.state(pressure=1e6, temperature=600).latent_heat  # noqa: B018


def test_an_input_may_be_a_pair_of_number_and_unit():
    water = st.state(pressure=(28.98675, "barg"), temperature=(26.85, "degC"))
    assert water.enthalpy == printed("115331.273")


def test_the_first_bare_number_that_is_odd_in_si_draws_a_warning(monkeypatch):
    monkeypatch.setattr(function, "_plans", {})
    st.state(pressure="10 bar", enthalpy="2800 J/kg")
    with pytest.warns(st.UnitWarning, match=r'enthalpy=\(2800, "kJ/kg"\)') as caught:
        st.state(pressure=1e6, enthalpy=2800)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        st.state(pressure=1e6, enthalpy=2900)
        st.state(pressure=10, temperature=200, phase="ice")


@pytest.fixture
def cycle():
    return [
        st.state(temperature=300, pressure=3e6),
        st.state(temperature=700, pressure=30e6),
        st.state(temperature=500, quality=0.9),
    ]


def test_numpy_keeps_states_whole(cycle):
    assert np.array(cycle).dtype == object
    assert list(np.array(cycle)) == cycle
    many = np.vectorize(st.state)(temperature=[[300, 500]], pressure=3e6)
    assert many.shape == (1, 2) and many[0, 1].enthalpy == printed("975542.239")
    each = np.frompyfunc(lambda t: st.state(temperature=t, pressure=3e6), 1, 1)
    assert list(each([300, 500])) == list(many[0])


def test_pandas_makes_columns(cycle):
    frame = pd.DataFrame(cycle)
    assert frame["enthalpy"][1] == printed("2631494.74")
    assert list(frame["phase"]) == ["liquid", "supercritical", "wet"]
    assert list(frame) == list(cycle[0].as_dict())


@pytest.mark.parametrize("container", [list, tuple, np.array, pd.Series])
def test_the_first_two_columns_fix_states_of_different_pairs(cycle, container):
    frame = st.to_dataframe(container(cycle), units="engineering")
    assert list(frame)[:2] == ["pressure [MPa]", "enthalpy [kJ/kg]"]
    assert list(frame)[-3:] == ["phase", "region", "flags"]
    assert frame["pressure [MPa]"][2] == printed("2.63889776")
    assert list(frame["flags"]) == ["", "", "two_phase"]


def test_a_common_pair_leads_even_after_pickling(cycle):
    again = [pickle.loads(pickle.dumps(cycle[0])), copy.deepcopy(cycle[1])]
    assert list(st.to_dataframe(again))[:2] == ["temperature [K]", "pressure [Pa]"]


@pytest.mark.parametrize("suffix", ["csv", "md", "txt", "html", "tex", "xlsx", "nc", "zarr"])
def test_a_list_is_written_as_one_table(cycle, suffix, tmp_path):
    path = st.write(cycle, tmp_path / f"cycle.{suffix}")
    if suffix in ("nc", "zarr"):
        with xr.open_dataset(path) as stored:
            assert stored.enthalpy[0].item() == printed("115331.273")
    elif suffix != "xlsx":
        assert "supercritical" in path.read_text("utf-8")


def test_a_list_is_drawn(cycle):
    axes = st.plot_diagram("ts", cycle, join=True).axes[0]
    (dots,) = (line for line in axes.lines if line.get_gid() == "states")
    assert dots.get_ydata() == pytest.approx([26.85, 426.85, 226.85])


def test_ice_goes_with_the_fluid_where_it_can(cycle):
    mixed = [st.state(temperature=250, pressure=1e5, phase="ice"), *cycle]
    assert st.to_dataframe(mixed)["phase"][0] == st.to_dataframe(mixed[:1])["phase"][0] == "ice"
    assert mixed[0].flags == 0
    with pytest.raises(st.InputError, match="fluid alone"):
        st.plot_diagram("ts", mixed)


@pytest.mark.parametrize(
    ("other", "message"), [({"fluid": "D2O"}, "one fluid"), ({"model": "iapws95"}, "one model")]
)
def test_mixed_fluids_and_models_are_refused_or_named(cycle, other, message):
    mixed = [*cycle, st.state(temperature=300, pressure=1e5, **other)]
    with pytest.raises(st.InputError, match=message):
        st.to_dataframe(mixed)
    assert pd.DataFrame(mixed)["model"].nunique() == 2
    with pytest.raises(st.InputError, match="item 4"):
        st.to_dataframe([*cycle, None])
