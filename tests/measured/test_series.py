from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.special import gamma

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R
from steamtables.measured.as_gas import source_of
from steamtables.measured.isotherms import fit_isotherms
from steamtables.measured.potential import fit_potential
from steamtables.measured.series import fit_series
from tests.support import assert_allclose

T = np.linspace(120, 800, 20)
B0 = 2 / 3 * np.pi * 6.02214076e23 * 3.405e-10**3


def lennard_jones(t):
    """The exact series for ε/k = 119.8 K and σ = 0.3405 nm."""
    j = np.arange(60)[:, None]
    terms = 2 ** (j + 0.5) * gamma((2 * j - 1) / 4) / (4 * gamma(j + 1))
    return -B0 * np.sum(terms * (t / 119.8) ** (-(2 * j + 1) / 4), axis=0)


def square_well(t):
    return B0 * (1 - (1.7**3 - 1) * np.expm1(90 / t))


def table(values, **more):
    return pd.DataFrame({"T [K]": T, "B [cm3/mol]": values * 1e6, **more})


def van_der_waals():
    t, density = (a.ravel() for a in np.meshgrid(range(200, 401, 40), np.linspace(100, 2000, 12)))
    pressure = density * R * t / (1 - 3.2e-5 * density) - 0.1355 * density**2
    pressure *= 1 + 1e-6 * np.random.default_rng(0).standard_normal(t.size)
    return pd.DataFrame({"T [K]": t, "p [Pa]": pressure, "rho [mol/m3]": density, "gas": "Ar"})


@pytest.mark.parametrize(
    ("potential", "values", "fixed", "expected"),
    [
        ("lennard-jones", lennard_jones(T), {}, {"epsilon_k": 119.8, "sigma": 3.405e-10}),
        ("Square well", square_well(T), {}, {"epsilon_k": 90, "sigma": 3.405e-10, "width": 1.7}),
        ("kihara", lennard_jones(T), {"core": 0}, {"epsilon_k": 119.8, "sigma": 3.405e-10}),
        ("stockmayer", lennard_jones(T), {"dipole": 0, "sigma": 3.405e-10}, {"epsilon_k": 119.8}),
    ],
)
def test_exact_values_give_back_their_potential(potential, values, fixed, expected):
    fit = fit_potential(table(values), potential, fixed=fixed)
    assert {name: float(fit[name]) for name in expected} == pytest.approx(expected, rel=1e-6, abs=0)


def test_uncertainties_of_parameters_match_their_scatter():
    noise = 0.3e-6 * np.random.default_rng(0).standard_normal((40, T.size))
    options = {"fixed": {"width": 1.7}, "uncertainties": {"second_virial": "0.3 cm3/mol"}}
    fits = [fit_potential(table(square_well(T) + n), "square-well", **options) for n in noise]
    for name, truth in (("epsilon_k", 90), ("sigma", 3.405e-10)):
        z = [(fit[name] - truth) / fit[f"{name}_uncertainty"] for fit in fits]
        # The scatter of 40 samples is good to a third (three sigma).
        assert np.sqrt(np.mean(np.square(z))) == pytest.approx(1, abs=1 / 3)


def test_a_stored_fit_gives_a_potential_that_virial_accepts(tmp_path):
    noisy = lennard_jones(T) + 1e-10 * np.random.default_rng(0).standard_normal(T.size)
    fit = fit_potential(table(noisy, formula="argon"), units="molar")
    with xr.open_dataset(st.write(fit, tmp_path / "fit.nc")) as stored:
        potential = source_of(stored)
    assert (type(potential), potential.molar_mass) == (st.LennardJones, 0.039948)
    found = st.virial(potential, temperature=T)["second_virial"]
    assert_allclose(found, lennard_jones(T), rtol=0, atol=2e-10)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (table(lennard_jones(T), gas=["Ar", "Kr"] * 10), {}, "row 1, column 'gas': Kr follows Ar"),
        (table(lennard_jones(T))[:2], {}, "too few points"),
        (table(lennard_jones(T) * 1e6), {}, "no lennard-jones potential fits.*unit"),
        (table(lennard_jones(T)), {"potential": "stockmayer"}, "dipole"),
        (table(lennard_jones(T)), {"fixed": {"core": 0}}, "unknown parameter"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(st.InputError, match=message):
        fit_potential(data, **options)


def test_a_series_needs_a_spare_point_to_judge_its_scatter_by():
    data, stated = table(lennard_jones(T))[::7], {"second_virial": "0.1 cm3/mol"}
    assert fit_series(data, uncertainties=stated)["coefficient"].size == len(data) == 3
    with pytest.raises(st.InputError, match="too few"):
        fit_series(data)


def test_a_series_finds_its_terms():
    values = 4e-5 - 0.015 / T - 0.6 / T**2 + 1e-4 / T**0.5
    fit = fit_series(table(values + 1e-11 * np.random.default_rng(0).standard_normal(T.size)))
    assert fit.sizes["exponent"] in (4, 5), "one test in twenty admits a term by chance"
    assert_allclose(fit["fitted_second_virial"], values, rtol=0, atol=3e-11)
    given = fit_series(table(values), exponents=[-0.5, 0, -1, -2])
    assert_allclose(given["coefficient"], [1e-4, 4e-5, -0.015, -0.6], rtol=1e-9)


def test_fitted_isotherms_are_a_source_within_their_range(flagged):
    source = source_of(fit_isotherms(van_der_waals(), units="molar"))
    result = st.virial(source, temperature=[250, 500], pressure=1e6)
    volume = 0.039948 / float(result["density"][0])
    assert R * 250 / (volume - 3.2e-5) - 0.1355 / volume**2 == pytest.approx(1e6, rel=1e-5)
    assert flagged(result, "out_of_range").tolist() == [False, True]


def test_the_csv_of_one_fit_feeds_the_next(command):
    van_der_waals().to_csv("data.csv", index=False)
    assert command("fit", "data.csv", "-o", "b.csv")[0] == 0
    status, out, _ = command("fit", "b.csv")
    assert status == 0 and "Lennard-Jones" in out and "6 points" in out


def test_recipes_reach_the_fits(command, recipe):
    van_der_waals().to_csv("data.csv", index=False)
    table(square_well(T)).round(2).to_csv("b.csv", index=False)
    path = recipe('kind = "isotherms"\ndata = "data.csv"\norder = 3\n[units]\nsystem = "molar"')
    xr.testing.assert_equal(st.build(path), fit_isotherms("data.csv", order=3, units="molar"))
    assert command("build", path)[0] == 0 and Path("outputs/table.md").exists()
    path = recipe('kind = "potential-fit"\ndata = "b.csv"\npotential = "square-well"')
    assert st.build(path)["width"] == pytest.approx(1.7, abs=1e-3)
    with pytest.raises(st.InputError, match="properties: a fit takes its shape from its data"):
        st.build(recipe('kind = "sound-speeds"\ndata = "data.csv"\nproperties = "all"'))


def test_a_kihara_potential_describes_the_argon_of_gilgen(reference_data):
    """Gilgen, Kleinrahm and Wagner (1994), within their uncertainties."""
    data = pd.read_csv(reference_data / "gas/reference/measured_B.csv")
    data = data[data["publication"].str.startswith("Gilgen")].query("formula == 'Ar'")
    fit = fit_potential(data, "kihara", units="molar")
    assert (abs(fit["residual"]) < data["uncertainty_cm3_per_mol"].values).all()
    assert fit_potential(data, units="molar")["deviation"] > fit["deviation"]


def per_gram(**more):
    return pd.DataFrame({"T [K]": T, "B [cm3/g]": lennard_jones(T) * 1e6 / 39.948, **more})


def test_values_per_mass_take_the_molar_mass_of_the_gas():
    for fit in (fit_potential(per_gram(), gas="Ar"), fit_potential(per_gram(gas="argon"))):
        assert fit["epsilon_k"].item() == pytest.approx(119.8, rel=1e-6)
        assert fit["sigma"].item() == pytest.approx(3.405e-10, rel=1e-6, abs=0)
    molar = fit_series(table(lennard_jones(T)), uncertainties={"second_virial": "0.39948 cm3/mol"})
    mass = fit_series(per_gram(**{"u(B) [cm3/g]": 0.01}), gas="Ar")
    xr.testing.assert_allclose(mass, molar, rtol=1e-6, atol=1e-14)


def test_values_per_mass_are_refused_without_a_molar_mass_or_beside_molar_uncertainties():
    with pytest.raises(st.InputError, match=r"'B \[cm3/g\]'.*needs the molar mass.*gas="):
        fit_series(per_gram())
    with pytest.raises(st.InputError, match="one counts moles and the other mass"):
        fit_series(table(lennard_jones(T)), uncertainties={"second_virial": "0.01 cm3/g"})


def test_results_per_mass_serve_as_a_gas():
    per_mass = {"second_virial": "cm3/g", "third_virial": "cm6/g2"}
    fit = fit_isotherms(van_der_waals(), gas="Ar", units=per_mass)
    exact = 3.2e-5 - 0.1355 / (R * 240)
    assert fit["second_virial"][1].item() == pytest.approx(exact * 1e6 / 39.948, rel=1e-3)
    for result in (fit, fit_series(fit, units=per_mass)):
        b = st.virial(source_of(result), 240)["second_virial"].item()
        assert b == pytest.approx(exact, rel=1e-3)
        st.plot_fit(result)


@pytest.mark.parametrize("heading", ["-B [cm3/mol]", "B x 10^6 [m3/mol]", "10⁶ B [m3/mol]"])
def test_a_multiple_of_b_is_not_offered_as_b(heading):
    with pytest.raises(st.InputError, match="sign or factor") as refusal:
        fit_series(pd.DataFrame({"T [K]": T, heading: 1.0}))
    assert "columns=" not in str(refusal.value)
    with pytest.raises(st.InputError, match="sign or factor"):
        fit_series(pd.DataFrame({"T [K]": T, heading: 1.0}), columns={"second_virial": 2})


@pytest.mark.parametrize(
    "heading", ["-10^6 B [m3/mol]", "B/10^6 [m3/mol]", "B (x10^6) [m3/mol]", "B/10^-6 m3/mol"]
)
def test_a_chosen_column_is_refused_wherever_its_power_of_ten_stands(heading):
    with pytest.raises(st.InputError, match="sign or factor"):
        fit_series(pd.DataFrame({"T [K]": T, heading: 1.0}), columns={"second_virial": 2})


@pytest.mark.parametrize(
    ("heading", "units"), [("-BT1 [cm3/mol]", {}), ("B x 10^6", {"second_virial": "cm3/mol"})]
)
def test_a_tag_with_a_dash_and_a_factor_in_a_given_unit_are_read(heading, units):
    data = pd.DataFrame({"T [K]": T, heading: 30 - 1e4 / T})
    fit = fit_series(data, columns={"second_virial": heading}, column_units=units)
    assert st.virial(source_of(fit), 250)["second_virial"].item() == pytest.approx(-1e-5)


@pytest.mark.parametrize("cell", ["10²", "-12.5¹"])
def test_a_raised_digit_is_not_read_as_one_more_digit(cell):
    data = table(lennard_jones(T)).astype(str)
    data.iloc[3, 1] = cell
    with pytest.raises(st.InputError, match=r"row 3.*not a number"):
        fit_series(data)
