"""The saturation line from a state, wet derivatives, exergy, refraction and geochemistry."""

import pickle

import numpy as np
import pint
import pytest
from numpy.testing import assert_allclose

import steamtables as st
from steamtables.kernels.line import look_up
from steamtables.water.models import MODELS
from steamtables.water.request import Request
from tests.support import printed

LINE = ["saturation_temperature", "saturation_pressure", "superheat", "saturation_slope"]
STEAM = {"pressure": 1e6, "temperature": 523.15}
both_models = pytest.mark.parametrize("model", ["if97", "iapws95"])


@pytest.mark.parametrize(
    ("units", "boiling", "superheat"),
    [
        ("engineering", "179.8856", "70.11437"),
        ("us", "355.7941", "126.2059"),
        ({"temperature": "degC"}, "179.8856", "70.11437"),
        ({"temperature": "degF"}, "355.7941", "126.2059"),
        ({"superheat": "degC"}, "453.0356", "70.11437"),
        ({"superheat": "degF"}, "453.0356", "126.2059"),
    ],
)
def test_superheat_is_a_difference(units, boiling, superheat):
    steam = st.states(**STEAM, properties=LINE, units=units)
    assert steam.saturation_temperature.item() == printed(boiling)
    assert steam.superheat.item() == printed(superheat)


def test_the_line_is_read_at_the_state_s_own_pressure_or_temperature():
    table = st.grid(temperature=[300, 500, 700, 100], pressure=[1e5, 1e7, 3e7], properties=LINE)
    # IF97, Tables 35 and 36
    assert table.saturation_pressure[1].values.tolist() == [printed("2638897.76")] * 3
    assert table.saturation_temperature[:3, 1].values.tolist() == [printed("584.149488")] * 3
    assert table.superheat[0, 0].item() == printed("-72.755919")
    assert table["flags"].values.tolist() == [[0, 0, 4], [0, 0, 4], [4, 4, 4], [2, 2, 2]]
    assert table[LINE].isel(temperature=3).to_array().isnull().all()


@both_models
def test_saturated_and_wet_steam_have_no_superheat(model):
    t = np.linspace(273.16, 647.096, 9)
    wet = st.grid(temperature=t, quality=[0, 0.4, 1], properties=LINE, model=model)
    assert (wet.superheat == 0).all()
    assert wet.saturation_slope.notnull().all()


@both_models
def test_the_slope_is_that_of_the_saturation_pressure(model):
    t = np.array([280, 450, 630, 647])
    below, above = (st.saturation(temperature=t + d, model=model).pressure for d in (-1e-3, 1e-3))
    slope = st.saturation(temperature=[*t, 647.096], properties=LINE, model=model).saturation_slope
    assert slope.dims == ("temperature",)
    assert_allclose(slope[:4], (above.values - below.values) / 2e-3, rtol=1e-6)
    assert slope[4] == pytest.approx(slope[3].item(), rel=5e-3)


def test_wet_steam_has_the_slopes_that_coolprop_gives():
    wet = st.state(pressure=1e6, quality=0.5, model="iapws95")
    assert wet.saturation_slope == printed("23013.21")
    assert wet.d_density_d_enthalpy_at_pressure == printed("-0.00001003951")


@both_models
@pytest.mark.parametrize("pressure", [1e4, 1e6, 2e7])
@pytest.mark.parametrize("other", ["enthalpy", "entropy", "density"])
def test_wet_derivatives_are_those_of_the_values(model, pressure, other):
    wet = st.state(pressure=pressure, quality=0.3, model=model)
    given = {"pressure": pressure, other: getattr(wet, other)}
    for by, constant in (("pressure", other), (other, "pressure")):
        step = 1e-5 * given[by]
        low, high = (st.state(**given | {by: given[by] + d}, model=model) for d in (-step, step))
        for of in ("temperature", "density", "enthalpy", "internal_energy", "helmholtz_energy"):
            if of != constant:
                expected = (getattr(high, of) - getattr(low, of)) / (2 * step)
                assert getattr(wet, f"d_{of}_d_{by}_at_{constant}") == pytest.approx(expected, 1e-6)
    assert np.isnan(wet.d_enthalpy_d_temperature_at_pressure)


@both_models
def test_the_equilibrium_speed_of_sound_follows_the_isentrope(model):
    wet, dry = st.state(pressure=1e6, quality=0.5, model=model), st.state(**STEAM, model=model)
    low, high = (st.state(pressure=1e6 + d, entropy=wet.entropy, model=model) for d in (-10, 10))
    expected = (20 / (high.density - low.density)) ** 0.5
    assert wet.equilibrium_speed_of_sound == pytest.approx(expected, 1e-7)
    assert np.isnan(wet.speed_of_sound)
    assert dry.equilibrium_speed_of_sound == dry.speed_of_sound


def test_exergy_counts_from_the_dead_state():
    assert st.state(**STEAM).exergy == printed("882610.2")
    dead, wet = st.state(temperature=288.15, pressure=1e5), st.state(pressure=1e6, quality=0.5)
    expected = wet.enthalpy - dead.enthalpy - 288.15 * (wet.entropy - dead.entropy)
    dead_state = {"temperature": "15 degC", "pressure": pint.Quantity(1, "bar")}
    result = st.states(pressure=1e6, quality=0.5, properties="exergy", dead_state=dead_state)
    assert result.exergy.item() == pytest.approx(expected, 1e-12)
    for attributes in (result.attrs, result.exergy.attrs):
        assert attributes["dead_state_temperature"] == 288.15
        assert attributes["dead_state_pressure"] == 1e5


@both_models
def test_exergy_vanishes_at_each_dead_state_of_a_loop(model):
    for t in (280.0, 290.0, 400.0):
        given = {"temperature": t, "pressure": 101325.0, "dead_state": {"temperature": t}}
        assert abs(st.state(**given, model=model).exergy) < 1e-6
        assert abs(st.states(**given, model=model, properties="exergy").exergy) < 1e-6


@pytest.mark.parametrize(
    ("wavelength", "index"),
    [("226.5 nm", "1.375622"), (0.589e-6, "1.318725"), ("1.01398 µm", "1.311257")],
)
def test_the_refractive_index_takes_a_wavelength(wavelength, index):
    given = {"temperature": 373.15, "pressure": 1e6, "model": "iapws95", "wavelength": wavelength}
    result = st.states(**given, properties="refractive_index")
    assert result.refractive_index.item() == printed(index)
    assert 2e-7 < result.attrs["wavelength"] == result.refractive_index.attrs["wavelength"] < 2e-6
    assert pickle.loads(pickle.dumps(st.state(**given))).refractive_index == printed(index)


@pytest.mark.filterwarnings("ignore::steamtables.RangeWarning")
@pytest.mark.parametrize(
    "given",
    [
        STEAM,
        {"temperature": 900.0, "pressure": 3e7},
        {"temperature": 647.096, "pressure": 22.064e6},
        {"temperature": 100.0, "pressure": 1e5},
        {"pressure": 1e6, "enthalpy": 1.5e6},
    ],
    ids=str,
)
def test_one_state_has_the_same_values_and_flags(given):
    for name in (*LINE, "refractive_index", "d_density_d_pressure_at_enthalpy"):
        one, table = st.state(**given), st.states(**given, properties=name)
        assert getattr(one, name) == pytest.approx(table[name].item(), 1e-12, nan_ok=True)
        assert one.flags == table["flags"]


def test_narrower_ranges_are_flagged_and_stay_out_of_all():
    given = {"temperature": [300, 800], "pressure": [3e7, 1e6]}
    assert st.states(**given, properties="all")["flags"].values.tolist() == [0, 0]
    assert st.states(**given, properties="refractive_index")["flags"].values.tolist() == [0, 4]
    sides = st.saturation(temperature=400, properties="born_z", dielectric="bradley-pitzer")
    assert sides.born_z.isnull().values.tolist() == [False, True]
    assert sides["flags"].values.tolist() == [8, 12]


@pytest.mark.parametrize("function", [st.state, st.states, st.grid])
@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"wavelength": 589}, "200 to 1100 nm. A bare number is in metres"),
        ({"wavelength": "10 um"}, "200 to 1100 nm"),
        ({"wavelength": np.nan}, "200 to 1100 nm"),
        ({"wavelength": [4e-7, 5e-7]}, "one number"),
        ({"wavelength": "5 K"}, "wavelength"),
        ({"dead_state": {"temperature": 25}}, "dead state, 25 K and 101325 Pa"),
        ({"dead_state": {"pressure": np.nan}}, "dead state"),
        ({"dead_state": {"temprature": 300}}, "Did you mean 'temperature'"),
        ({"dead_state": (298.15, 1e5)}, "should look like"),
    ],
    ids=str,
)
def test_a_bad_wavelength_or_dead_state_is_refused(function, option, message):
    with pytest.raises(st.InputError, match=message):
        function(**STEAM, **option)


def test_an_unknown_derivative_gets_no_hint_at_another_quantity():
    with pytest.raises(st.InputError) as error:
        st.states(**STEAM, properties=["(dcp/dT)_p"])
    assert "Did you mean" not in str(error.value)


def test_the_commands_take_them(command, tmp_path):
    options = "--dead-state", "T=250degC,p=10bar", "--wavelength", "589nm"
    status, out, _ = command("state", "T=473.15", "p=1MPa", "--model", "iapws95", *options)
    assert (status, "1.0015359" in out, "exergy" in out) == (0, True, True)
    assert "70.11436" in command("state", "T=250degC", "p=1MPa", "--properties", "superheat")[1]
    (log := tmp_path / "log.csv").write_text("T [degC],p [MPa]\n250,1\n")
    out = command("states", str(log), "--properties", "superheat,exergy", *options)[1]
    superheat, exergy = map(float, out.splitlines()[1].split(",")[2:4])
    assert (superheat, exergy) == (printed("70.11437"), pytest.approx(0, abs=1e-6))


def test_a_recipe_takes_them_and_its_table_says_so(tmp_path):
    (recipe := tmp_path / "exergy.toml").write_text("""
        kind = "grid"
        title = "Exergy"
        properties = ["exergy", "refractive_index", "superheat"]
        dead_state = { temperature = "15 degC", pressure = 1e5 }
        wavelength = "633 nm"
        [axes]
        pressure = { values = [1, 2], unit = "MPa" }
        temperature = { values = [400, 500], unit = "K" }
    """)
    table = st.build(recipe).compute()
    options = {"dead_state": {"temperature": 288.15, "pressure": 1e5}, "wavelength": 633e-9}
    one = st.state(temperature=400, pressure=1e6, **options)
    first = table.isel(temperature=0, pressure=0)
    assert first.exergy.item() == pytest.approx(one.exergy, 1e-12)
    assert first.refractive_index.item() == pytest.approx(one.refractive_index, 1e-12)
    st.write(table, tmp_path / "exergy.txt")
    text = (tmp_path / "exergy.txt").read_text("utf-8")
    assert "288.15 K, 100 kPa" in text and "633 nm" in text
    assert "sat. vapour" in text


def test_ice_has_exergy_but_no_saturation_line():
    dead_state = {"temperature": 288.15}
    thaw = st.melting(pressure=101325, properties="exergy", dead_state=dead_state)
    # Melting takes 333427 J/kg of heat at 273.152519 K.
    work = 333427 * (288.15 / 273.152519 - 1)
    assert thaw.exergy[0] - thaw.exergy[1] == pytest.approx(work, 1e-5)
    ice = st.state(temperature=273.152519, pressure=101325, phase="ice", dead_state=dead_state)
    assert ice.exergy == pytest.approx(thaw.exergy[0].item(), 1e-6)
    assert np.isnan([ice.superheat, ice.equilibrium_speed_of_sound, ice.refractive_index]).all()
    with pytest.raises(st.InputError, match="line of liquid and vapour"):
        st.sublimation(temperature=250, properties="superheat")


def test_the_line_is_the_same_compiled_and_afterwards(monkeypatch, tmp_path):
    model, (rule,) = MODELS["if97"], Request(("superheat",)).of_line.values()
    monkeypatch.setenv("STEAMTABLES_CACHE", str(tmp_path))
    with monkeypatch.context() as compiling:
        compiling.setenv("STEAMTABLES_COMPILE", "always")
        look_up(rule, model, values := np.array([523.15, np.nan]), np.full(2, 1e6), 2)
    assert values[0] == printed("70.11437") and np.isnan(values[1])
    assert Request(("superheat",)).of_line == {"superheat": rule}
