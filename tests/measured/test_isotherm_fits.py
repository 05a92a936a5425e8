"""The synthetic gas is that of van der Waals, whose infinite series is known exactly:
B = b - a/(R T) and C = b²."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R
from steamtables.measured.grouping import FitWarning
from steamtables.measured.isotherms import fit_isotherms
from steamtables.measured.results import Labeller, points_of
from steamtables.quantities.units import UnitChoice
from tests.support import assert_allclose

pytestmark = pytest.mark.filterwarnings("error::steamtables.measured.grouping.FitWarning")

A, B = 0.1355, 3.2e-5
C = B**2
T, P, RHO = "T [K]", "p [Pa]", "rho [mol/m3]"


def second(temperature, a=A):
    return B - a / (R * temperature)


def isotherm(temperature=300.0, top=4000.0, count=20, noise=1e-5, seed=0, a=A, **labels):
    density = np.linspace(top / count, top, count)
    pressure = density * R * temperature / (1 - B * density) - a * density**2
    pressure *= 1 + noise * np.random.default_rng(seed).standard_normal(count)
    return pd.DataFrame({T: temperature, P: pressure, RHO: density, **labels})


def errors(fit, a=A):
    """In units of the stated uncertainties."""
    truth = {"second_virial": second(fit["temperature"], a), "third_virial": C}
    return np.array([(fit[n] - v) / fit[f"{n}_uncertainty"] for n, v in truth.items()])


def test_the_limits_are_found_where_a_parabola_is_far_off(flagged):
    data = isotherm(top=25_000, count=50)
    chosen = fit_isotherms(data)
    assert np.abs(errors(chosen)).max() < 3
    assert chosen["second_virial_uncertainty"] < 0.005 * abs(second(300))
    assert flagged(chosen, "range_reduced").all()
    assert chosen["used"].sum() == chosen["points_used"] < 50
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        assert abs(fit_isotherms(data, order=2)["second_virial"] / second(300) - 1) > 1


@pytest.mark.parametrize(
    ("design", "options"),
    [
        ({"top": 2000, "count": 10, "noise": 1e-4}, {}),
        ({"top": 8000, "count": 20, "noise": 1e-5}, {}),
        ({"top": 8000, "count": 20, "noise": 1e-4}, {"uncertainties": {"pressure": "0.01 %"}}),
        ({"top": 5000, "count": 15, "noise": 1e-4}, {"form": "berlin"}),
    ],
)
def test_stated_uncertainties_match_real_errors(design, options):
    """With 300 runs, a true 68 % or 95 % is seen to within 8 or 4 points (three sigma)."""
    runs = pd.concat(isotherm(**design, seed=seed, run=seed) for seed in range(300))
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        fit = fit_isotherms(runs, **options)
    z = errors(fit)
    assert np.sqrt(np.mean(z**2, axis=1)) == pytest.approx([1, 1], abs=0.25)
    assert (np.mean(np.abs(z) < 1, axis=1) > 0.60).all()
    assert (np.mean(np.abs(z) < 2, axis=1) > 0.91).all()
    product = fit["second_virial_uncertainty"] * fit["third_virial_uncertainty"]
    stated = float((fit["second_third_covariance"] / product).mean())
    assert np.corrcoef(z)[0, 1] == pytest.approx(stated, abs=0.02)


def test_a_given_order_is_ordinary_weighted_least_squares():
    data = isotherm(top=500, noise=1e-4)
    fit = fit_isotherms(data, order=2, uncertainties={"pressure": "0.01 %"}).isel(isotherm=0)
    z = data[P] / (data[RHO] * R * 300)
    (c, b), covariance = np.polyfit(
        data[RHO], (z - 1) / data[RHO], 1, w=data[RHO] / (1e-4 * z), cov="unscaled"
    )
    names = ["second_virial", "third_virial", "second_third_covariance"]
    assert [fit[n] for n in names] == pytest.approx([b, c, covariance[0, 1]], rel=1e-8, abs=0)
    assert_allclose(fit["residual"], z - 1 - b * data[RHO] - c * data[RHO] ** 2, 1e-6)
    reduced = fit["point_density"] / fit["highest_density"]
    curve = 1 + (fit["series_coefficient"] * reduced ** fit["power"]).sum("power")
    assert_allclose(curve, fit["fitted_compressibility_factor"], 1e-14)


def test_every_form_of_the_data_gives_the_same_coefficients():
    data = isotherm(noise=0, top=1000)
    z = data[P] / (data[RHO] * R * 300)
    by_mass = data.drop(columns=RHO).assign(**{"rho [g/L]": data[RHO] * 39.948e-3})
    berlin = fit_isotherms(data, form="Berlin")
    for fit in (
        berlin,
        fit_isotherms(data.drop(columns=RHO).assign(Z=z)),
        fit_isotherms(data.drop(columns=P).assign(Z=z)),
        fit_isotherms(by_mass, gas="argon"),
        fit_isotherms(by_mass.assign(formula="Ar")),
    ):
        assert_allclose(fit["second_virial"], second(300), 1e-8)
        assert_allclose(fit["third_virial"], C, 1e-5)
    expected = (C - second(300) ** 2) / (R * 300) ** 2
    assert_allclose(berlin["berlin_third_virial"], expected, 1e-5)
    with pytest.raises(st.InputError, match="needs the molar mass"):
        fit_isotherms(by_mass)


def test_scattered_temperatures_are_grouped_and_do_not_spoil_the_fit():
    scatter = np.random.default_rng(1).uniform(-0.1, 0.1, 20)
    data = pd.concat(isotherm(t + scatter, noise=1e-7) for t in (200, 250, 251))
    fit = fit_isotherms(data.sample(frac=1, random_state=0))
    assert_allclose(fit["temperature"], np.add([200, 250, 251], scatter.mean()))
    assert np.abs(errors(fit)).max() < 3
    assert (fit["relative_deviation"] < 2e-7).all()


@pytest.mark.parametrize(
    ("column", "labels"), [("Gas", ["Ar", "N2"]), ("x_N2", [0.2, 0.6]), ("run", [7, 9])]
)
def test_unlike_samples_at_one_temperature_stay_apart(column, labels):
    attractions = [A, 0.2]
    parts = (isotherm(a=a, **{column: v}) for a, v in zip(attractions, labels, strict=True))
    fit = fit_isotherms(pd.concat(parts))
    assert fit[column].values.tolist() == labels
    assert np.abs(errors(fit, np.array(attractions))).max() < 3


def test_runs_can_be_pooled_but_gases_cannot():
    data = pd.concat(
        isotherm(seed=k, run=k, formula=f) for k, f in enumerate(["Ar", "ARGON", "N2"])
    )
    assert fit_isotherms(data, by=[])["points_given"].values.tolist() == [40, 20]
    assert fit_isotherms(data, gas="nitrogen")["run"].values.tolist() == [2]


def test_a_column_of_unknown_meaning_that_makes_blocks_is_pointed_out():
    data = pd.concat([isotherm(bottle="A"), isotherm(a=0.2, bottle="B")])
    with pytest.warns(FitWarning, match='by="bottle"'):
        fit_isotherms(data)
    assert fit_isotherms(data, by="bottle").sizes["isotherm"] == 2


def test_limits_of_range_leave_points_out():
    data = isotherm()
    assert fit_isotherms(data, highest_density="2 mol/L")["points_used"] == 10
    assert fit_isotherms(data, highest_pressure=data[P][7])["points_used"] == 8


def test_faults_in_the_data_are_flagged(flagged):
    typo = isotherm()
    typo.loc[8, P] *= 1.01
    with pytest.warns(FitWarning, match="row 8: this point lies far off"):
        assert flagged(fit_isotherms(typo), "outlier").all()
    miscalibrated = isotherm().assign(**{P: lambda data: data[P] * 1.002})
    with pytest.warns(FitWarning, match=r"tends to 1\.00[12]"):
        assert flagged(fit_isotherms(miscalibrated), "not_ideal_at_zero_density").all()
    boastful = fit_isotherms(isotherm(noise=1e-4), uncertainties={"pressure": "1 ppm"})
    assert flagged(boastful, "scatter_exceeds_uncertainty").all()
    assert np.abs(errors(boastful)).max() < 3


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (isotherm(count=3), {}, "rows 0 to 2: the isotherm at 300.00 K has too few points"),
        (pd.concat([isotherm(count=2)] * 5), {}, "2 of different density"),
        (isotherm(), {"highest_density": 1}, "too few points: 0"),
        (isotherm(np.linspace(300, 304, 20)), {}, "not one isotherm"),
        (isotherm().rename(columns={P: "p [kPa]"}), {}, "Z is 995.*pressure in kPa"),
        (isotherm().rename(columns={T: "T [degC]"}), {}, "tends to 0.523"),
        (isotherm(formula=["Ar"] * 19 + [""]), {}, "row 19, column 'formula': it is empty"),
        (isotherm(formula="Ar"), {"gas": "N2"}, "unknown gas 'N2'"),
        (isotherm(), {"order": 1}, "highest power"),
        (isotherm(), {"by": "run"}, "column to group by"),
        (isotherm(), {"uncertainties": {"volume": 1}}, "unknown quantity"),
        (isotherm(), {"molar_mass": 28}, "kg/mol"),
        ([1, 2, 3], {}, "a path, a DataFrame or a Dataset"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(st.InputError, match=message):
        fit_isotherms(data, **options)


def test_a_fit_is_written_whole_as_netcdf_and_row_by_row_as_text(tmp_path):
    data = pd.concat([isotherm(250, count=12, gas="Ar"), isotherm(300, gas="Ar")])
    fit = fit_isotherms(data, units="molar")
    with xr.open_dataset(st.write(fit, tmp_path / "fit.nc")) as stored:
        xr.testing.assert_identical(stored, fit)
    table = pd.read_csv(st.write(fit, tmp_path / "fit.csv"))
    expected = second(np.array([250, 300])) * 1e6
    assert_allclose(table["second_virial [cm^3/mol]"], expected, atol=0.1)
    assert st.write(fit, tmp_path / "fit.md").read_text("utf-8").count("\n|") == 5
    assert len(pd.read_csv(st.write(points_of(fit), tmp_path / "points.csv"))) == 32


def test_the_command_prints_writes_and_spares_its_input(command):
    isotherm(noise=1e-7).to_csv("data.csv", index=False)
    status, out, _ = command("fit", "data.csv", "--residuals", "-o", "fit.nc")
    assert (status, Path("fit.nc").exists()) == (0, True)
    assert f"{second(300) * 1e6:.4f}"[:-2] in out and "Z - fit" in out
    assert command("fit", "data.csv", "-o", "data.csv")[0] == 2
    assert "--fixed does not apply" in command("fit", "data.csv", "--fixed", "core=0")[2]


def test_measured_nitrogen_and_hydrogen_agree_with_their_reference_equations(reference_data):
    """Within what the stated 0.07 % of the densities allows at 0.5 mol/L, the lowest of them."""
    coolprop = pytest.importorskip("CoolProp.CoolProp")
    fit = fit_isotherms(reference_data / "gas/reference/burnett_isotherms_N2_H2.csv")
    assert fit["formula"].values.tolist() == ["N2"] * 6 + ["H2"] * 9
    reference = [
        coolprop.PropsSI("Bvirial", "T", t, "Dmolar", 1e-6, gas)
        for t, gas in zip(fit["temperature"].values, fit["formula"].values, strict=True)
    ]
    assert_allclose(fit["second_virial"], reference, atol=7e-4 / 500, rtol=0)


def test_measured_r23_with_n2o_agrees_with_its_authors(reference_data):
    """Corvaro et al. (2006) state 1 cm³/mol and 500 cm⁶/mol². Two runs are mislabelled."""
    path = reference_data / "gas/reference/burnett_R23_N2O_isotherms.csv"
    with pytest.warns(FitWarning, match="at zero density, not to 1"):
        fit = fit_isotherms(path, units="molar")
    ours = fit.drop_dims(["point", "power", "other_power"]).to_dataframe()
    authors = pd.read_csv(path.with_name("burnett_R23_N2O_authors_B_C.csv"))
    both = ours.merge(authors, on="x_N2O").query("abs(temperature - T_K) < 0.1")
    assert (len(ours), len(both)) == (15, 13)
    for name, theirs, stated in (
        ("second_virial", "B_cm3_per_mol", 1),
        ("third_virial", "C_cm6_per_mol2", 500),
    ):
        assert (
            abs(both[name] - both[theirs]) < np.hypot(both[f"{name}_uncertainty"], stated)
        ).all()


def test_the_highest_density_may_be_per_mass():
    fit = fit_isotherms(isotherm(), molar_mass=0.04, highest_density="80 kg/m3")
    assert fit["highest_density"].item() == pytest.approx(2000)


def test_a_ceiling_that_leaves_too_few_points_is_named():
    with pytest.raises(st.InputError, match=r"leaves out 20 of its 20.*Bare numbers are"):
        fit_isotherms(isotherm(), highest_pressure=5)


@pytest.mark.parametrize(("value", "error", "digits"), [(146.1, 7.2, 4), (91.23, 0.11, 4)])
def test_a_value_is_printed_to_the_second_digit_of_its_uncertainty(value, error, digits):
    printed = Labeller(UnitChoice(None, None)).uncertain("epsilon_k", value, error)
    assert printed["epsilon_k"].attrs["digits"] == digits


def test_a_sample_number_is_not_a_refrigerant():
    density = np.linspace(100, 2000, 8)
    pressure = density * 8.314462618 * 300 * (1 - 15e-6 * density + 1e-9 * density**2)
    table = pd.DataFrame({"T [K]": 300, "p [Pa]": pressure, "density [kg/m3]": density * 0.039948})
    fit = st.fit_isotherms(table.assign(sample="R11"), gas="Ar", order=2)
    assert fit.second_virial.item() == pytest.approx(-15e-6, 1e-3)
    with pytest.raises(st.InputError, match="molar mass"):
        st.fit_isotherms(table.assign(sample="D4"))
    with pytest.raises(st.InputError, match="unknown gas"):
        st.fit_isotherms(table.assign(gas="R11"), gas="Ar")
