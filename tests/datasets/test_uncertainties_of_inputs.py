"""Uncertainties of the inputs, against exact derivatives and Monte Carlo runs."""

import csv
from pathlib import Path

import numpy as np
import pint
import pytest
import xarray as xr

import steamtables as st
from steamtables.datasets.water import propagation
from steamtables.kernels import arrays, spreading
from steamtables.water.search.pairs import PAIRS
from tests.support import assert_allclose

BOTH = {"temperature": "0.5 K", "pressure": "0.25 %"}
SLOPES = ["enthalpy", "isobaric_heat_capacity", "isothermal_throttling_coefficient"]


def exact(result, u_t, u_p):
    by_t, by_p = result.isobaric_heat_capacity, result.isothermal_throttling_coefficient
    return np.hypot(by_t * u_t, by_p * u_p)


def test_it_agrees_with_monte_carlo():
    from scipy.stats import norm, qmc

    t, p = norm.ppf(qmc.Sobol(2, seed=1).random(1024)).T
    names = ["density", "enthalpy", "entropy", "speed_of_sound", "viscosity"]
    for mean_t, mean_p in [(320, 1e6), (800, 16e6)]:
        drawn = st.states(
            temperature=mean_t + 0.5 * t, pressure=mean_p * (1 + 0.0025 * p), properties=names
        )
        ours = st.states(temperature=mean_t, pressure=mean_p, properties=names, uncertainties=BOTH)
        for name in names:
            assert_allclose(ours[f"{name}_uncertainty"], drawn[name].std(), 0.01)


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_every_pair_agrees_with_a_wide_central_difference(pair):
    where = {"quality": 0.9} if "quality" in pair else {"pressure": 1e6}
    state = st.state(temperature=550, **where)
    given = {name: getattr(state, name) for name in pair}
    names = [n for n in ("temperature", "pressure", "gibbs_energy") if n not in pair]
    ours = st.states(**given, properties=names, uncertainties=dict.fromkeys(pair, "10 ppm"))
    ends = [
        st.states(**given | {n: given[n] * np.array([0.99999, 1.00001])}, properties=names)
        for n in pair
    ]
    for name in names:
        halves = [np.diff(end[name])[0] / 2 for end in ends]
        assert_allclose(ours[f"{name}_uncertainty"], np.hypot(*halves), 2e-3)


@pytest.mark.parametrize("model", ["if97", "iapws95", "hill90"])
def test_no_step_crosses_a_border_or_the_end_of_the_range(model):
    t = np.array([623.15, 1073.15, 1073.15, 273.16, 1273.15, 500, 863.15, 700])
    p = np.array([30e6, 10e6, 80e6, 1e6, 50e6, 100e6, 100e6, 30.4771e6])
    result = st.states(
        temperature=t, pressure=p, model=model, properties=SLOPES, uncertainties=BOTH
    )
    assert_allclose(result.enthalpy_uncertainty, exact(result, 0.5, 0.0025 * p), 1e-3)
    assert not result.flags.any()


def test_the_saturated_phases_and_the_conductivity_have_seams_too():
    line = st.saturation(temperature=[623.149, 623.15], uncertainties={"temperature": 0.1})
    assert_allclose(*line.enthalpy_uncertainty.values, 1e-3)
    dense = st.states(
        temperature=660,
        density=[249.99, 250],
        properties="thermal_conductivity",
        uncertainties={"density": 0.1},
    )
    assert_allclose(*dense.thermal_conductivity_uncertainty.values, 1e-2)


def test_a_tiny_or_zero_uncertainty_is_not_lost_in_rounding():
    u = np.array([1e-11, 0, 1, np.nan])
    result = st.states(
        temperature=[600] * 4, pressure=1e6, properties=SLOPES, uncertainties={"temperature": u}
    )
    assert_allclose(result.enthalpy_uncertainty, exact(result, u, 0), 1e-4, equal_nan=True)
    assert not result.flags.any()


def test_saturation_follows_clapeyron():
    line = st.saturation(
        temperature=450,
        model="iapws95",
        properties=["specific_volume", "enthalpy_of_vaporisation"],
        uncertainties={"temperature": "0.9 degF"},
    )
    slope = line.enthalpy_of_vaporisation / 450 / np.diff(line.specific_volume)[0]
    assert_allclose(line.pressure_uncertainty, 0.5 * slope, 1e-4)
    assert line.specific_volume_uncertainty.dims == ("phase",)
    assert line.enthalpy_of_vaporisation_uncertainty > 0
    assert (line.flags == 8).all()


@pytest.mark.parametrize(("model", "p"), [("if97", 1e6), ("if97", 20e6), ("iapws95", 1e6)])
def test_the_phase_is_in_doubt_within_two_deviations(model, p, flagged):
    low, boiling, high = st.saturation(
        pressure=p * np.array([0.99, 1, 1.01]), model=model
    ).temperature
    z = np.array([-2.03, -1.97, 0, 1.97, 2.03])
    t = float(boiling) + z * np.hypot(0.5, float(high - low) / 2)
    sizes = {"temperature": 0.5, "pressure": "1 %"}
    result = st.states(temperature=t, pressure=p, model=model, uncertainties=sizes)
    assert list(flagged(result, "phase_uncertain")) == list(abs(z) < 2)
    assert list(np.isnan(result.enthalpy_uncertainty)) == list(abs(z) < 2)
    assert np.isfinite(result.enthalpy).all()


@pytest.mark.parametrize("name", ["enthalpy", "entropy", "density"])
def test_the_doubt_reaches_to_both_sides_of_both_edges_of_wet_steam(name, flagged):
    z = np.array([-2.1, -1.9, 0, 1.9, 2.1])
    for edge in st.saturation(pressure=1e6)[name].values:
        size = 1e-3 * edge
        given = {"pressure": 1e6, name: edge + z * size}
        result = st.states(**given, uncertainties={name: size})
        assert list(flagged(result, "phase_uncertain")) == list(abs(z) < 2)


def test_a_stated_phase_or_an_exact_quality_leaves_no_doubt(flagged):
    boiling = st.state(pressure=1e6, quality=0).temperature
    for phase in ("liquid", "vapour"):
        t = boiling + np.array([-1e-4, 0, 1e-4])
        result = st.states(
            temperature=t, pressure=1e6, phase=phase, properties=SLOPES, uncertainties=BOTH
        )
        assert_allclose(result.enthalpy_uncertainty, exact(result, 0.5, 2500), 1e-3)
    sizes = {"pressure": "1 %", "quality": [0, 0.01, 0.01]}
    wet = st.states(pressure=1e6, quality=[1, 0.99, 0.9], uncertainties=sizes)
    assert list(flagged(wet, "phase_uncertain")) == [False, True, False]
    assert list(np.isnan(wet.enthalpy_uncertainty)) == [False, True, False]


def test_the_line_keeps_its_uncertainty_where_the_phase_is_in_doubt(flagged):
    names = ["superheat", "saturation_temperature", "saturation_slope", "enthalpy"]
    boiling = st.state(pressure=1e6, quality=1)
    t = boiling.temperature + np.array([-0.4, -1e-4, 0, 0.4])
    near = st.states(temperature=t, pressure=1e6, properties=names, uncertainties=BOTH)
    assert flagged(near, "phase_uncertain").all() and np.isnan(near.enthalpy_uncertainty).all()
    shift = 2500 / near.saturation_slope
    assert_allclose(near.saturation_temperature_uncertainty, shift, 1e-4)
    assert_allclose(near.superheat_uncertainty, np.hypot(0.5, shift), 1e-4)
    # From the enthalpy, the superheat has a kink: it is zero all through wet steam.
    sizes = {"pressure": "0.25 %", "enthalpy": 5e3}
    dry = st.states(
        pressure=1e6, enthalpy=boiling.enthalpy - 1e3, properties=names, uncertainties=sizes
    )
    assert np.isnan(dry.superheat_uncertainty)
    assert_allclose(dry.saturation_temperature_uncertainty, shift[0], 1e-4)


@pytest.mark.parametrize(
    "sizes", [BOTH, {"pressure": "1 ppm"}, {"temperature": np.resize([0, 1e-9, 2, np.nan, 1], 45)}]
)
def test_steps_on_the_same_equation_agree_with_located_ones(sizes, monkeypatch):
    boiling = st.state(pressure=1e6, quality=0).temperature
    t = np.r_[np.linspace(273.15, 1400, 38), boiling, 453.5, 623.15, 1073.15, 1173.15, 200, np.nan]
    names = ["enthalpy", "speed_of_sound", "viscosity", "superheat"]
    given = {"pressure": [1e3, 1e5, 1e6, 20e6, 50e6, 100e6], "temperature": t, "properties": names}
    with monkeypatch.context() as patch:
        patch.setenv("STEAMTABLES_COMPILE", "always")
        functions = spreading.compiled(0)
    assert functions
    monkeypatch.setattr(spreading, "compiled", lambda ahead: None)
    located = st.grid(**given, uncertainties=sizes)
    assert np.isfinite(located.superheat_uncertainty).sum() > 100
    monkeypatch.setattr(spreading, "compiled", lambda ahead: functions)
    monkeypatch.setattr(arrays, "_BLOCK", 100)
    ours = st.grid(**given, uncertainties=sizes)
    assert list(ours) == list(located) and (ours.flags == located.flags).all()
    for name in names:
        key = f"{name}_uncertainty"
        assert_allclose(ours[key], located[key], 1e-3, equal_nan=True)


def test_forms_and_units():
    units = pint.UnitRegistry()
    given = {"temperature": [500, 600], "pressure": [1e5, 1e6], "properties": SLOPES}
    expected = exact(st.grid(**given), 0.5, xr.DataArray([250, 2500], dims="pressure"))
    for t, p in [
        ([0.5, 0.5], [250, 2500]),
        (units.Quantity(0.5, "degC"), units.Quantity(0.25, "percent")),
        ("0.5 °C", xr.DataArray([0.25, 0.25], dims="pressure", attrs={"units": "%"})),
        (np.full((2, 2), 0.5), xr.DataArray([0.0025, 0.025], attrs={"units": "barg"})),
    ]:
        sizes = {"temperature": t, "pressure": p}
        result = st.grid(**given, uncertainties=sizes, units={"enthalpy": "kJ/kg"})
        assert_allclose(result.enthalpy_uncertainty, expected / 1e3, 1e-4)
        assert result.enthalpy_uncertainty.units == "kJ/kg"
        assert result.attrs["inputs"] == "temperature pressure"


@pytest.mark.parametrize("count", [1, 2])
def test_the_compiled_sum_is_the_same(count, monkeypatch):
    here, first, second = np.random.default_rng(0).normal(size=(3, 40, 3))
    steps = [first, second][:count]
    expected = 1024 * np.sqrt(sum((step - here) ** 2 for step in steps))
    monkeypatch.setenv("STEAMTABLES_COMPILE", "always")
    out, steps = np.empty_like(here), [(step, np.array(1024.0)) for step in steps]
    fused = propagation._FUSED.compiled()
    assert fused
    propagation._in_quadrature(out, here, steps, fused)
    assert_allclose(out, expected)


def test_a_table_is_cut_into_blocks_rightly(flagged, monkeypatch):
    monkeypatch.setattr(propagation, "_BLOCK", 50)
    t, p = np.linspace(440, 470, 25), np.linspace(0.9e6, 1.1e6, 12)
    table = st.grid(pressure=p, temperature=t, properties=SLOPES, uncertainties={"temperature": 1})
    line = st.saturation(temperature=np.linspace(300, 600, 101), uncertainties={"temperature": 1})
    assert_allclose(
        line.pressure_uncertainty[1:-1], line.pressure.differentiate("temperature")[1:-1], 0.01
    )
    gap = abs(table.temperature - st.saturation(pressure=p).temperature).transpose(
        *table.flags.dims
    )
    doubtful = flagged(table, "phase_uncertain")
    assert doubtful[gap < 1.995].all() and not doubtful[gap > 2.005].any()
    expected = table.isobaric_heat_capacity.where(~doubtful)
    assert_allclose(table.enthalpy_uncertainty, expected, 1e-4, equal_nan=True)


def test_it_stays_lazy(no_compute):
    t = xr.DataArray(np.linspace(500, 600, 6), dims="time")
    with no_compute():
        lazy = st.states(
            temperature=t, pressure=1e6, uncertainties={"temperature": (t / 1e3).chunk(2)}
        )
    assert lazy.enthalpy_uncertainty.chunks == ((2, 2, 2),)
    assert_allclose(lazy.enthalpy_uncertainty, lazy.isobaric_heat_capacity * t / 1e3, 1e-4)


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        ({"temperature": "-0.5 K"}, "temperature must be zero or above"),
        ({"pressure": "-1 %"}, "pressure must be zero or above"),
        ({"pressure": [1, -1]}, "not -1"),
        ({"pressure": np.nan}, "is NaN"),
        ({"pressure": [1, 2, 3]}, "does not fit"),
        ({"enthalpy": 1}, "not an input"),
        ({"temprature": 1}, "temperature"),
        ({"temperature": "1 bar"}, "bar"),
        (0.5, "must look like"),
        (None, "follows from the uncertainties"),
    ],
)
def test_bad_ones_are_refused(sizes, message):
    with pytest.raises(st.InputError, match=message):
        st.states(
            temperature=[500, 600],
            pressure=1e6,
            properties="enthalpy_uncertainty",
            uncertainties=sizes,
        )


def test_a_recipe(recipe):
    text = f"""
        properties = {SLOPES}
        uncertainties = {{ temperature = "0.5 K", pressure = 0.1 }}
        axes.temperature = {{ unit = "degC", values = [300, 400] }}
        axes.pressure = {{ unit = "bar", values = [10] }}
        omit = [{{ temperature = 400 }}]
    """
    table = st.build(recipe(text)).compute()
    assert_allclose(table.enthalpy_uncertainty[0], exact(table, 0.5, 1e4)[0], 1e-4)
    assert np.isnan(table.enthalpy_uncertainty[1]).all()
    with pytest.raises(st.InputError, match=r"uncertainties\.pressure"):
        st.build(recipe(text.replace("0.1", "-0.1")))


def test_the_commands(command):
    Path("log.csv").write_text(
        "T [degC],p [barg],u(T) [K],drift [%]\n300,9,0.5,1\n300,9,,2\n180,9,0.5,1\n"
    )
    state = st.state(temperature="300 degC", pressure="9 barg")
    by_t, by_p = state.isobaric_heat_capacity, state.isothermal_throttling_coefficient
    options = ["states", "log.csv", "--properties", "enthalpy"]
    assert "uncertainty" not in command(*options)[1]
    status, out, err = command(*options, "--uncertainty", "T=2K", "--uncertainty", "p=drift")
    assert status == 0, err
    *rows, boiling = csv.DictReader(out.splitlines())
    found = [float(row["enthalpy_uncertainty [J/kg]"]) for row in rows]
    expected = np.hypot(by_t * np.array([0.5, 2]), by_p * state.pressure * np.array([0.01, 0.02]))
    assert_allclose(found, expected, 1e-4)
    assert (boiling["enthalpy_uncertainty [J/kg]"], boiling["flags"]) == ("", "phase_uncertain")
    for wrong, message in [("T=-1K", "zero or above"), ("h=1", "not an input"), ("p=no", "'no'")]:
        status, _, err = command(*options, "--uncertainty", wrong)
        assert status and message in err

    out = command("state", "T=300degC", "p=9barg", "--uncertainty", "T=2K")[1]
    assert f"± {2 * by_t / 1e3:.1f}" in next(r for r in out.splitlines() if "enthalpy " in r)


def test_a_negative_one_in_a_file_is_named_by_its_row(command):
    Path("log.csv").write_text("T [degC],p [bar],u(T) [K]\n300,9,0.5\n300,9,-0.5\n")
    status, _, err = command("states", "log.csv", "--uncertainty", "p=1%")
    assert status and "row 3" in err and "u(T)" in err and "negative" in err


def test_one_state_shows_the_bounds_of_the_formulation(command):
    names = "density,density_relative_model_uncertainty"
    for more in ([], ["--uncertainty", "T=1K"]):
        out = command("state", "T=300K", "p=1bar", "--properties", names, *more)[1]
        assert "0.003" in next(row for row in out.splitlines() if "model_uncertainty" in row)
        assert "density_uncertainty" not in out


def test_differences_of_temperature_say_so():
    names = ["superheat", "saturation_temperature"]
    steam = st.states(
        temperature=500, pressure=1e6, properties=names, uncertainties=BOTH, units="engineering"
    )
    for name in ("superheat", "saturation_temperature_uncertainty"):
        assert steam[name].units_metadata == "temperature: difference"
    assert "units_metadata" not in steam.saturation_temperature.attrs
