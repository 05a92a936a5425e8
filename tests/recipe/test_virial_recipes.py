import pytest
import xarray as xr
from pytest import approx

import steamtables as st

AXIS = '\n[axes.temperature]\nunit = "K"\nvalues = [350]\n'


def test_a_recipe_is_the_same_request_as_a_call(recipe, no_compute):
    path = recipe("""
        gas = { R32 = [{ start = 0.1, stop = 0.3, step = 0.1 }], N2 = "balance" }
        k_ij.R32.N2 = 0.05
        saturation_pressure.R32 = { unit = "MPa", values = [0.8, 1.1] }
        liquid_volume.R32 = { unit = "cm3/mol", values = 50 }
        [define.R32]
        model = "critical-constants"
        critical_temperature = 351.255
        critical_pressure = 5.782e6
        critical_volume = 1.227e-4
        acentric_factor = 0.2769
        [axes.temperature]
        unit = "K"
        values = [273, 283]
        [axes.pressure]
        unit = "Pa"
        values = [2e6]
        [storage]
        chunks = { composition = 2 }
    """)
    with no_compute():
        built = st.build(path)
    assert built.chunksizes["composition"] == (2, 1)
    gas = st.Gas(
        name="R32",
        critical_temperature=351.255,
        critical_pressure=5.782e6,
        critical_volume=1.227e-4,
        acentric_factor=0.2769,
    )
    called = st.virial(
        {gas: [0.1, 0.2, 0.3], "N2": "balance"},
        [273, 283],
        [2e6],
        k_ij=0.05,
        saturation_pressure={"R32": [0.8e6, 1.1e6]},
        liquid_volume={"R32": 5e-5},
    )
    assert called.vapour_phase_correction.sel(component="R32").notnull().all()
    xr.testing.assert_allclose(built.compute(), called, rtol=1e-12, atol=0)


def test_figure_2_is_in_boyle_units():
    figure = st.build("review-figure-2").compute()
    at_boyle = figure.sel(boyle_reduced_temperature=1)
    assert at_boyle.boyle_reduced_second_virial.item() == approx(0, abs=1e-12)
    argon = st.LennardJones(epsilon_k=119.8, sigma=3.405e-10)
    plain = st.virial(argon, 2 * 3.41792802 * 119.8, properties="all")
    twice = figure.sel(boyle_reduced_temperature=2)
    assert twice.boyle_reduced_second_virial == approx(plain.second_virial / plain.boyle_volume)
    assert twice.boyle_reduced_third_virial == approx(plain.third_virial / plain.boyle_volume**2)
    assert twice.boyle_reduced_fourth_virial == approx(plain.fourth_virial / plain.boyle_volume**3)


def test_a_recipe_without_axes_lists_characteristic_temperatures(recipe, command, tmp_path):
    assert command("build", recipe('gas = ["Ar", "Ne"]'))[0] == 0
    assert "408.566" in (tmp_path / "outputs/table.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gas = 3", "gas: should be a name"),
        (
            'gas = "x"\n[define.x]\nmodel = "series"\nb.0 = 1\ntemperature_range = [1, "a"]',
            "lowest",
        ),
        ('gas = "Ar"\nmethod = "virial"', "unknown method"),
        ("gas = { Ar = [], Ne = 1 }", "gas.Ar"),
        ('gas = "Ar"\n[axes.density]\nunit = "kg/m3"\nvalues = [1]', "axes: unknown axis"),
        ('gas = "Ar"\ndefine.x = { model = "hard-sphere", sigma = 3e-10 }', "not used"),
        ('gas = "x"\ndefine.x = { sigma = 3e-10 }', "define.x: the key model"),
        ('gas = "x"\ndefine.x = { model = "kihara", sigma = 3e-10 }', "epsilon_k is missing"),
        ('gas = "x"\ndefine.x = { model = "hard-sphere", sgma = 3e-10 }', "'sigma'"),
        ('gas = "x"\ndefine.x = { model = "hard-sphere", sigma = "3 A" }', "metres"),
        ('gas = "x"\ndefine.x = { model = "series", b = { 0.5 = 1 } }', "in quotes"),
    ],
)
def test_bad_recipes(recipe, text, message):
    with pytest.raises(st.InputError, match=f"table.toml: .*{message}"):
        st.build(recipe(text + AXIS))


def test_lists_of_gases_and_methods(command):
    assert len(command("list", "gases")[1].splitlines()) == 137
    names = [line.split()[0] for line in command("list", "methods")[1].splitlines()]
    assert {"if97", "tsonopoulos", "yamada", "woolley"} <= set(names)
