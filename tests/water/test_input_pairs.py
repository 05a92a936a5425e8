"""Every input pair gives back the state that the forward equation started from."""

from functools import cache

import numpy as np
import pytest
from iapws import iapws97
from pytest import approx

import steamtables as st
from tests.support import assert_allclose, printed

PAIRS = [
    ("pressure", "enthalpy"),
    ("pressure", "entropy"),
    ("enthalpy", "entropy"),
    ("temperature", "density"),
    ("pressure", "density"),
    ("temperature", "entropy"),
]
COUNTS = {"if97": 1500, "iapws95": 120, "hill90": 4}


@cache
def crowded(model):
    """Seeded states that crowd the saturation line, the critical point and the range's edges."""
    random, n = np.random.default_rng(6), COUNTS[model]
    tc, pc = (647.067, 22.046e6) if model == "hill90" else (647.096, 22.064e6)
    hottest, highest = (2273.15, 100e6) if model == "if97" else (1273.15, 1000e6)

    def beside(least, most):
        return 1 + random.choice([-1, 1], n) * 10 ** random.uniform(least, most, n)

    def line(t):
        return st.saturation(temperature=t, model=model, properties=[]).pressure.values

    boiling, near = random.uniform(273.16, tc, n), tc - 10 ** random.uniform(-4, 1, n)
    t, p = np.concatenate(
        [
            (random.uniform(200, hottest, n), 10 ** random.uniform(0, np.log10(highest), n)),
            (random.uniform(250, 900, n), random.uniform(1e6, highest, n)),
            (random.uniform(273.15, 282, n), 10 ** random.uniform(2.5, 8, n)),
            (boiling, line(boiling) * beside(-8, -1)),
            (near, line(near) * beside(-8, -2)),
            (tc * beside(-7, -2), pc * beside(-7, -2)),
            (random.choice([273.15, 623.15, 1073.15, hottest], n), 10 ** random.uniform(2, 8, n)),
            (random.uniform(302, hottest, n), random.choice([highest / 2, highest], n)),
        ],
        axis=1,
    )
    states = st.states(temperature=t, pressure=p, model=model)
    assert (states.enthalpy.notnull() == ((states.flags & 2) == 0)).all()
    # Ice lies below 302 K, and IF97's region 5 ends at 50 MPa.
    inside = (t > 302) & ((t <= 1073.15) | (p <= 50e6) | (model != "if97"))
    assert states.enthalpy[inside].notnull().all()
    return states.dropna("state")


def solve(states, pair, **options):
    return st.states(**{name: states[name].values for name in pair}, **options)


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
@pytest.mark.parametrize("model", COUNTS)
def test_single_phase_round_trip(model, pair, flagged):
    states = crowded(model)
    result = solve(states, pair, model=model)
    assert result.internal_energy.notnull().all()
    ambiguous = flagged(result, "ambiguous")
    assert (states.temperature[ambiguous] < 282).all()
    unique = ~ambiguous
    assert ((result.region == states.region) | result.in_region_4)[unique].all()
    assert_allclose(result.temperature[unique], states.temperature[unique], rtol=0, atol=1e-6)
    assert_allclose(
        result.internal_energy[unique], states.internal_energy[unique], rtol=1e-7, atol=0.01
    )


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_wet_round_trip(model, pair, flagged):
    random, n = np.random.default_rng(4), COUNTS[model] // 2
    t = np.concatenate([random.uniform(283, 647, 2 * n), 647.096 - 10 ** random.uniform(-3, 1, n)])
    x = np.concatenate([random.choice([0, 1e-5, 1 - 1e-5, 1], n), random.random(2 * n)])
    states = st.states(temperature=t, quality=x, model=model)
    result = solve(states, pair, model=model)
    assert_allclose(result.temperature, t, rtol=0, atol=1e-6)
    wet = (x > 0) & (x < 1)
    assert flagged(result, "two_phase")[wet].all()
    assert_allclose(result.quality[wet], x[wet], atol=1e-4)
    assert result.in_region_4[wet].all()


BORDERS = [
    *[(623.15, p) for p in (16.6e6, 20e6, 50e6, 100e6)],
    *[(iapws97._t_P(p / 1e6), p) for p in (16.6e6, 18e6, 25e6, 40e6, 70e6, 99e6)],
    *[(1073.15, p) for p in (1e3, 1e6, 30e6, 50e6)],
]


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_the_slivers_between_regions_are_never_nan(pair):
    t, p = np.array(BORDERS).T
    sides = [st.states(temperature=t + step, pressure=p * (1 - 1e-3)) for step in (-0.1, 0.1)]
    if "temperature" in pair:
        t, p = t[4:10], p[4:10]
        sides = [st.states(temperature=t, pressure=p * factor) for factor in (0.9995, 1.0005)]
    share = np.linspace(0, 1, 81)[:, None]
    inputs = {
        n: sides[0][n].values + share * (sides[1][n].values - sides[0][n].values) for n in pair
    }
    result = st.states(**inputs, properties="all")
    assert result.gibbs_energy.notnull().all()
    assert np.abs(result.temperature - t).max() < 0.3
    if "entropy" in pair and "enthalpy" not in pair:
        # The region is continued across the gap, so the result has exactly the given entropy.
        entropy = (result.enthalpy - result.gibbs_energy) / result.temperature
        assert_allclose(entropy, inputs["entropy"], rtol=1e-11)


@pytest.mark.parametrize(
    ("inputs", "name", "value"),
    [
        ({"pressure": 16.744e6, "enthalpy": 682.022e3}, "temperature", "432.41485"),
        ({"pressure": 1e6, "enthalpy": 762.681844e3}, "entropy", "2138.429"),
        ({"pressure": 21e6, "enthalpy": 2611e3}, "temperature", "654.672"),
        ({"pressure": 1e6, "enthalpy": 4219.580716e3}, "temperature", "1100.000000"),
        ({"enthalpy": 600.038594e3, "entropy": 2018.006218}, "pressure", "3536.59"),
        ({"enthalpy": 4197.3e3, "entropy": 7820}, "pressure", "4793028"),
        ({"enthalpy": 4197.3e3, "entropy": 7820}, "temperature", "1097.5199"),
    ],
)
def test_states_that_other_libraries_get_wrong(inputs, name, value):
    assert st.states(**inputs)[name].item() == printed(value)


def test_the_dome_has_the_edges_of_the_saturation_table(flagged):
    sides = st.saturation(pressure=18e6).enthalpy.values
    result = st.states(pressure=18e6, enthalpy=[sides[0], sides.mean(), sides[1]])
    assert_allclose(result.quality, [0, 0.5, 1], atol=1e-12)
    assert flagged(result, "on_saturation").tolist() == [True, False, True]
    assert st.states(pressure=1e6, enthalpy=762.681844e3).region == 1


def test_wet_steam_has_only_the_properties_that_mean_something(flagged):
    wet = st.states(pressure=1e6, quality=0.25, properties="all")
    theirs = iapws97.IAPWS97(P=1, x=0.25)
    assert (wet.enthalpy / 1e3, wet.density, wet.temperature) == approx(
        (theirs.h, theirs.rho, theirs.T)
    )
    assert wet.flags == 16 and flagged(wet, "two_phase")
    for name in ("isobaric_heat_capacity", "speed_of_sound", "viscosity", "dielectric_constant"):
        assert np.isnan(wet[name])


@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_cold_water_gives_the_state_that_expands_on_warming(model, flagged):
    cold = st.states(temperature=274, pressure=1e5, model=model)
    for pair, moved in (
        (("pressure", "density"), "temperature"),
        (("temperature", "entropy"), "pressure"),
    ):
        result = solve(cold, pair, model=model)
        assert flagged(result, "ambiguous")
        assert result[moved] > 1.01 * cold[moved]
        again = solve(result, ("temperature", "pressure"), model=model, properties="all")
        assert again[pair[1]].item() == approx(cold[pair[1]].item(), rel=1e-10)
        assert again.expansion_coefficient > 0


@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize("pair", [p for p in PAIRS if p[0] != "enthalpy"], ids="-".join)
@pytest.mark.parametrize(("phase", "temperature"), [("vapour", 445), ("liquid", 465)])
def test_phase_reaches_metastable_states_from_any_pair(model, pair, phase, temperature, flagged):
    states = st.states(temperature=[temperature, 700], pressure=1e6, phase=phase, model=model)
    result = solve(states, pair, model=model, phase=phase)
    assert flagged(result, "metastable").tolist() == [True, False]
    assert_allclose(result.internal_energy, states.internal_energy, rtol=1e-9)
    assert flagged(solve(states, pair, model=model), "two_phase")[0]


@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize(
    "inputs",
    [
        {"pressure": [1e5, 1e5, 1e5, 0, 2e9, np.inf], "enthalpy": [1e6, -2e5, 9e6, 3e6, 1e6, 1e6]},
        {"pressure": [1e5, 1e5, 1e5, -1], "entropy": [1e3, -900, 2e4, 7e3]},
        {"pressure": [1e5, 1e5, 1e5, 1e5, 1e5], "density": [990, 1001, 1e-3, 0, -1]},
        {"temperature": [300, 300, 100, 3000, 700, 700], "density": [997, 1500, 1, 1, 1300, 0]},
        {"temperature": [300, 300, 700], "entropy": [1e3, -900, 1e3]},
        {"enthalpy": [3e6, 9e6, 1e4, 3e6, np.inf], "entropy": [7e3, 7e3, 7e3, 1e3, 7e3]},
        {"temperature": [300, 300, 300, 650], "quality": [0.5, 1.01, -0.01, 0.5]},
        {"pressure": [1e5, 100, 23e6], "quality": [1, 1, 0]},
    ],
    ids="-".join,
)
def test_inputs_that_fix_no_state_are_nan_and_flagged(model, inputs, flagged):
    result = st.states(**inputs, model=model)
    outside = [False] + [True] * (result.sizes["state"] - 1)
    assert flagged(result, "out_of_range").tolist() == outside
    assert all(
        np.isnan(v.values).tolist()[1:] == outside[1:] for v in result.values() if v.dtype == float
    )
    assert not result.region[1:].any()
    missing = st.states(
        **{name: [values[0], np.nan] for name, values in inputs.items()}, model=model
    )
    assert missing.flags[1] == 1


def test_a_grid_of_another_pair_and_its_recipe(recipe):
    text = """
        axes.pressure = { unit = "MPa", values = [1, 3] }
        axes.enthalpy = { unit = "kJ/kg", values = [975.542239] }
    """
    table = st.build(recipe(text)).compute()
    assert float(table.temperature.sel(pressure=3, enthalpy=975.542239)) == approx(500, abs=1e-6)
    assert 0 < table.quality[0, 0] < 1


def test_state_takes_the_symbols(command):
    assert "quality" in command("state", "p=1MPa", "h=1500kJ/kg")[1]
    assert "two_phase" in command("state", "T=100degC", "x=50%", "--model", "iapws95")[1]


@pytest.mark.parametrize("pressure", [22.064e6, 22.064e6 * (1 - 5e-8), np.float32(22.064e6)])
def test_iapws95_is_critical_at_the_critical_pressure(pressure, flagged):
    """The critical constants of the release: 647.096 K, 22.064 MPa and 322 kg/m³."""
    line = st.saturation(pressure=pressure, model="iapws95", properties="all")
    assert line.temperature == 647.096 and (line.density == 322).all()
    assert line.enthalpy_of_vaporisation == 0 and flagged(line, "critical").all()
    state = st.states(pressure=pressure, density=322, model="iapws95")
    assert flagged(state, "critical") and not flagged(state, "two_phase")


def test_supercooled_water_is_found_from_temperature_and_entropy(flagged):
    """There the entropy rises with pressure at first. CoolProp gives its values."""
    from CoolProp.CoolProp import PropsSI

    temperature, pressure = np.array([240.0, 250.0, 260.0]), 1e6
    entropy = PropsSI("S", "T", temperature, "P|liquid", pressure, "Water")
    result = st.states(temperature=temperature, entropy=entropy, model="iapws95", phase="liquid")
    assert not flagged(result, "out_of_range").any()
    assert ((abs(result.pressure / pressure - 1) < 1e-4) | flagged(result, "ambiguous")).all()
    assert result.pressure[0].item() == approx(pressure, rel=1e-4)


def test_a_density_that_supercooled_water_shares_is_ambiguous(flagged):
    from CoolProp.CoolProp import PropsSI

    density = PropsSI("D", "T", 260, "P|liquid", 1e5, "Water")
    result = st.states(pressure=1e5, density=density, model="iapws95", phase="liquid")
    assert flagged(result, "ambiguous")
    assert result.temperature.item() == approx(PropsSI("T", "D", density, "P", 1e5, "Water"))
    assert not st.states(pressure=1e5, density=density, model="iapws95").flags


@pytest.mark.parametrize("pair", [p for p in PAIRS if p[0] != "enthalpy"], ids="-".join)
def test_metastable_vapour_leaves_no_gap_at_the_saturation_line(pair, flagged):
    fixed, sought = pair
    line = st.saturation(pressure=np.geomspace(1e3, 9e6, 12), phase="vapour")
    target = line[sought].values * (1 + 1e-6 if sought == "density" else 1 - 1e-6)
    result = st.states(**{fixed: line[fixed].values, sought: target}, phase="vapour")
    assert flagged(result, "metastable").all()
    assert_allclose(result.temperature, line.temperature, rtol=0, atol=0.05)
    for t, p, value in zip(result.temperature.values, result.pressure.values, target, strict=True):
        other = iapws97._Region2(t, p / 1e6)
        expected = {
            "density": 1 / other["v"],
            "enthalpy": 1e3 * other["h"],
            "entropy": 1e3 * other["s"],
        }
        assert value == approx(expected[sought], rel=2e-4)


@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize(
    ("quality", "own", "other"), [(0, "liquid", "vapour"), (1, "vapour", "liquid")]
)
def test_a_state_just_beside_the_line_is_not_taken_for_the_other_phase(model, quality, own, other):
    line = st.state(temperature=647.06, quality=quality, model=model)
    density = line.density * (1 + 1e-8 * (1 - 2 * quality))
    given = {"pressure": line.pressure, "density": density, "model": model}
    assert st.state(**given, phase=own).temperature == approx(647.06, abs=1e-6)
    assert np.isnan(st.state(**given, phase=other).temperature)
