"""The uncertainties that IAPWS states, against values read from its figures and tables."""

import json
from math import nan

import numpy as np
import pytest

import steamtables as st
from tests.support import assert_allclose

MAPPED = [
    *("density", "speed_of_sound", "isobaric_heat_capacity"),
    *("enthalpy", "viscosity", "thermal_conductivity"),
]
BOUNDS = [f"{name}_model_uncertainty" for name in MAPPED]


@pytest.mark.parametrize(
    ("t", "p", "model", "stated"),
    [
        (300, 0.101325, "iapws95", [0.0001, 0.005, 0.1, 0.1, 1, 1.5]),
        (300, 0.101325, "if97", [0.003, 0.3, 0.2, 0.15, 1, 1.5]),
        (650, 23, "iapws95", ["0.1 % of the pressure", nan, nan, 15, 2, 2]),
        (800, 20, "if97", [0.3, 1, 0.5, 2, 3, 4]),
        (280, 200, "iapws95", [0.05, 0.3, 1, 0.3, 3, 2]),
        (400, 600, "iapws95", [0.02, nan, nan, 5, nan, 5]),
        (1500, 1, "if97", [nan] * 6),
        (250, 1e-5, "iapws95", [nan] * 6),
        (300, 1, "hill90", [nan] * 6),
    ],
)
def test_the_maps(t, p, model, stated):
    given = {"temperature": t, "pressure": (p * 1e6, "Pa"), "model": model}
    result, state = st.states(**given, properties=BOUNDS), st.state(**given)
    for name, bound, value in zip(MAPPED, BOUNDS, stated, strict=True):
        if isinstance(value, str):
            ends = st.states(**given | {"pressure": p * 1e6 * np.array([0.99999, 1.00001])}).density
            assert_allclose(result[bound], 100 * np.diff(ends)[0] / 2, 1e-3)
        else:
            size = 1e3 if name == "enthalpy" else getattr(state, name) / 100
            assert_allclose(result[bound], value * size, 1e-9, equal_nan=True)
        assert_allclose(getattr(state, bound), result[bound], 1e-9, equal_nan=True)


@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_every_zone_against_a_plain_look_up(model, reference_data):
    folder = reference_data / "water/coefficients"
    own, other = (
        json.loads((folder / f"uncertainty_{k}.json").read_text()) for k in (model, "other")
    )
    tables = [own.get("density") or own["specific_volume"], own["speed_of_sound"], own["cp"]]
    tables += [own["enthalpy"], other["viscosity"], other["thermal_conductivity"]]
    random = np.random.default_rng(1)
    t, p = random.uniform(301, 1100, 300), 10 ** random.uniform(-1, 2 + (model != "if97"), 300)
    result = st.states(temperature=t, pressure=p * 1e6, model=model, properties=MAPPED + BOUNDS)
    for name, table in zip(MAPPED, tables, strict=True):
        scale = np.full(t.size, 1e3) if name == "enthalpy" else result[name].values / 100
        for k, rho in enumerate(result.density.values):
            if p[k] <= 30 and 144 <= rho <= 527:
                continue
            value = next(
                value
                for where, t0, t1, p0, p1, value, _ in table["rows"]
                if where in ("any", "dense" if rho > 322 else "light")
                and (t0 or 0) <= t[k] <= (t1 or 1e9)
                and (p0 or 0) <= p[k] <= (p1 or 1e9)
            )
            found = result[f"{name}_model_uncertainty"].values[k]
            assert found == pytest.approx((value or nan) * scale[k], nan_ok=True)


def test_the_saturation_line():
    names = ["pressure_relative", "density_relative", "surface_tension", "enthalpy_of_vaporisation"]
    names = [f"{name}_model_uncertainty" for name in names]
    line = st.saturation(
        temperature=[273.16, 372, 623, 646.5],
        model="iapws95",
        properties=names,
        units="engineering",
    )
    pressure, density, tension, vaporisation = (line[name] for name in names)
    assert_allclose(pressure, [0.0016, 0.023, 0.023, 0.023], 1e-6)
    assert_allclose(
        density[[0, 2, 3]], [[0.001, 0.1], [0.1, 0.3], [nan, nan]], 1e-6, equal_nan=True
    )
    assert_allclose(tension, [0.38, 0.2923, 0.1003, nan], 1e-6, equal_nan=True)
    assert_allclose(vaporisation, [0.4, 0.4, 0.8, 10])
    assert (pressure.units, tension.units) == ("percent", "mN/m")
    at_pressure = st.saturation(pressure=[1e6], model="iapws95", properties=names[0])
    assert_allclose(at_pressure[names[0]], [0.023])


def test_the_saturation_pressure_of_any_state_and_nothing_for_ice():
    name = "saturation_pressure_relative_model_uncertainty"
    result = st.states(temperature=[450, 700], pressure=1e5, properties=name)
    assert_allclose(result[name], [0.05, nan], equal_nan=True)
    assert_allclose(st.saturation(temperature=[450], properties=name)[name], [0.05])
    assert np.isnan(st.state(temperature=260, pressure=1e5, phase="ice").density_model_uncertainty)
    with pytest.raises(st.InputError, match="fluid alone"):
        st.melting(pressure=1e5, properties="density_model_uncertainty")


def test_wet_and_metastable_states_have_none():
    names = ["enthalpy_model_uncertainty", "pressure_model_uncertainty"]
    result = st.states(pressure=1e6, enthalpy=[5e5, 2e6, nan], properties=names)
    assert np.isfinite(result[names].to_array()).values.tolist() == [[1, 0, 0], [0, 1, 0]]
    assert np.isnan(
        st.state(temperature=450, pressure=1e6, phase="vapour").density_model_uncertainty
    )


def test_it_is_lazy_labelled_and_goes_with_the_inputs_uncertainties(no_compute):
    with no_compute():
        table = st.grid(
            temperature=[300, 800],
            pressure=[1e5, 2e7],
            properties=["enthalpy", *BOUNDS],
            uncertainties={"temperature": 1},
            units={"enthalpy": "kJ/kg"},
            chunks=1,
        )
    assert_allclose(table.enthalpy_model_uncertainty, [[0.15, 0.15], [1, 2]])
    assert [n for n in table if "uncertainty" in n] == ["enthalpy_uncertainty", *BOUNDS]
    assert "tolerance" in table.density_model_uncertainty.uncertainty_kind
    assert "coverage factor 2" in table.viscosity_model_uncertainty.uncertainty_kind
    assert all("read from the figure" in table[name].comment for name in BOUNDS)


@pytest.mark.parametrize("name", ["entropy", "enthalpy_relative", "surface_tension"])
def test_one_that_does_not_exist_is_refused(name):
    with pytest.raises(st.InputError, match="IAPWS states the uncertainty of"):
        st.states(temperature=300, pressure=1e5, properties=f"{name}_model_uncertainty")


def test_a_table_rounds_to_the_digits_that_are_supported(recipe, tmp_path):
    text = """
        properties = ["specific_volume", "enthalpy", "entropy", "speed_of_sound"]
        axes.temperature = { unit = "K", values = [300, 700] }
        axes.pressure = { unit = "MPa", values = [3, 30] }
        units.system = "engineering"
        table.round_to_uncertainty = true
    """
    table = st.build(recipe(text))
    rows = [line.split() for line in st.write(table, tmp_path / "t.txt").read_text().splitlines()]
    # Tables 5 and 15 of IAPWS R7-97, with 0.003 %, 0.15 kJ/kg, none and 0.3 %; and 10 kJ/kg.
    assert ["300", "0.00100215", "115.3", "0.39229", "1508"] in rows
    assert ["700", "2630", "5.1754"] in [row[:1] + row[2:4] for row in rows]
    assert [row[2] for row in rows if row[-2:] == ["sat.", "vapour"]] == ["2803"]
    assert st.write(table, tmp_path / "t.xlsx").exists()
    with pytest.raises(st.InputError, match="the table needs it"):
        st.write(table[["enthalpy"]], tmp_path / "t.txt")


def test_a_map_has_a_class_for_each_zone():
    name = "viscosity_relative_model_uncertainty"
    table = st.grid(temperature=[300, 600, 900, 1500], pressure=[1e6, 1e7], properties=name)
    bar = st.plot_map(table, name).axes[-1]
    assert [label.get_text() for label in bar.get_yticklabels()] == ["1", "2", "3"]
