import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R
from steamtables.measured.acoustic import from_acoustic
from steamtables.measured.as_gas import source_of
from steamtables.measured.grouping import FitWarning
from steamtables.measured.series import fit_series
from steamtables.measured.sound import fit_sound_speeds
from tests.support import assert_allclose

GIVEN = {
    "second": {0: 6.7e-5, -1: -0.017},
    "third": {0: 3e-9},
    "known_second": {150: -8.6e-5, 300: -1.5e-5},
    "known_third": {150: 2.3e-9, 300: 1.06e-9},
    "temperature": [100, 150, 200, 600],
}
UNCERTAIN = {"known_second": 2e-7, "known_third": {150: 5e-11, 300: "20 cm6/mol2"}}
ACOUSTIC = ["second_acoustic_virial", "third_acoustic_virial"]


def sound_speeds(seed, noise=2e-6, ratio=5 / 3, temperatures=range(150, 451, 30)):
    """An argon-like gas whose acoustic coefficients are those of `GIVEN`, and which has more."""
    t, p = (a.ravel() for a in np.meshgrid(temperatures, np.linspace(1e5, 1.5e6, 12)))
    x = p / (R * t)
    squared = 1 + (6.7e-5 - 0.017 / t) * x + 3e-9 * x**2 + 1e-13 * x**3 + 1e-17 * x**4
    w = np.sqrt(ratio * R * t / 0.039948 * squared)
    w *= 1 + noise * np.random.default_rng(seed).standard_normal(w.size)
    return pd.DataFrame({"T/K": t, "p/Pa": p, "w/(m/s)": w})


def test_uncertainties_match_a_monte_carlo_of_the_known_values():
    stated = from_acoustic(**GIVEN, uncertainties=UNCERTAIN)
    source, t = source_of(stated), np.array(GIVEN["temperature"], dtype=float)
    samples = []
    for b1, b2, c1, c2 in np.random.default_rng(0).standard_normal((600, 4)):
        known_second = {150: -8.6e-5 + 2e-7 * b1, 300: -1.5e-5 + 2e-7 * b2}
        known_third = {150: 2.3e-9 + 5e-11 * c1, 300: 1.06e-9 + 2e-11 * c2}
        moved = type(source)(GIVEN["second"], known_second, GIVEN["third"], known_third)
        samples.append([moved.second(t).value, moved.third(t).value])
    errors = stated[["second_virial_uncertainty", "third_virial_uncertainty"]].to_dataarray()
    # The standard deviation of 600 samples is good to 9 % (three sigma).
    assert_allclose(errors, np.std(samples, axis=0), rtol=0.09)
    assert_allclose(errors.sel(temperature=150), [2e-7, 5e-11], rtol=1e-9)


def test_it_is_lazy_with_pressure_and_units(no_compute):
    options = {**GIVEN, "uncertainties": UNCERTAIN, "gas": "argon", "pressure": [1e4, 1e5]}
    eager = from_acoustic(**options)
    units = {"second_virial": "cm3/g", "temperature": "degC"}
    with no_compute():
        lazy = from_acoustic(**options, units=units, chunks=2)
    assert all(variable.chunks for variable in lazy.data_vars.values())
    for name in ("second_virial", "second_virial_uncertainty"):
        assert_allclose(lazy[name], eager[name] * 1e6 / 39.948)
    state = eager.sel(temperature=150, pressure=1e5)
    density = float(state["density"]) / 0.039948
    z = 1 - 8.6e-5 * density + 2.3e-9 * density**2
    assert state["compressibility_factor"] == pytest.approx(z, rel=1e-12)


def test_the_swings_of_the_solution_at_low_temperature_are_out_of_range(flagged):
    result = from_acoustic(**GIVEN | {"temperature": [1, 60]})
    assert flagged(result, "out_of_range").tolist() == [True, False]
    boyle = from_acoustic(**GIVEN | {"temperature": None})["boyle_temperature"]
    assert 300 < boyle < 600
    assert abs(from_acoustic(**GIVEN | {"temperature": float(boyle)})["second_virial"]) < 1e-15


def test_b_alone_at_one_temperature():
    known = {"150 K": "-86 cm3/mol", "26.85 degC": -1.5e-5}
    result = from_acoustic(
        second=GIVEN["second"],
        known_second=known,
        temperature=300,
        uncertainties={"known_second": 1e-7},
        properties="second_virial_uncertainty",
    )
    assert result["second_virial"] == pytest.approx(-1.5e-5, rel=1e-12)
    assert result["second_virial_uncertainty"] == pytest.approx(1e-7, rel=1e-9)


def test_known_values_per_mass_use_the_molar_mass_of_the_gas():
    result = from_acoustic(
        second=GIVEN["second"],
        known_second={150: "-2.15 cm3/g", 300: "-0.38 cm3/g"},
        uncertainties={"known_second": "0.01 cm3/g"},
        temperature=150,
        gas="Ar",
    )
    assert result["second_virial"].item() == pytest.approx(-2.15e-6 * 39.948, rel=1e-4)
    assert result["second_virial_uncertainty"].item() == pytest.approx(1e-8 * 39.948, rel=1e-4)


def test_a_stored_result_is_a_source_again(tmp_path):
    result = from_acoustic(**GIVEN, gas="Ar")
    with xr.open_dataset(st.write(result, tmp_path / "argon.nc")) as stored:
        again = st.virial(source_of(stored), temperature=GIVEN["temperature"])
    xr.testing.assert_equal(again, result)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"known_second": {100: -1e-4, 536.154: 1e-5}}, "known_second.*singular pair.*5.36154"),
        ({"known_third": {100: 0, 100 * 3.21156**2: 0}}, "known_third.*singular pair.*3.21156"),
        ({"known_second": {150: -8.6e-5}}, "exactly two temperatures"),
        ({"known_second": {150: -86, 300: -15}}, "Bare numbers are SI"),
        ({"second": {0: 67, -1: -17000}}, "Bare numbers are SI"),
        ({"second": [6.7e-5]}, "coefficients by exponent"),
        ({"known_third": None}, "both third and known_third"),
        ({"gas": "N2"}, "N2 is not monatomic.*5/3"),
        ({"gas": "radon"}, "not known to be monatomic"),
        ({"uncertainties": {"known_second": {150: 0, 301: 0}}}, "same two temperatures"),
        ({"properties": ["third_virial_uncertainty"]}, "Give uncertainties"),
    ],
)
def test_refusals(change, message):
    with pytest.raises(st.InputError, match=message):
        from_acoustic(**GIVEN | change)


def test_a_nearly_singular_pair_gets_a_warning():
    with pytest.warns(FitWarning, match="nearly a singular pair"):
        from_acoustic(**GIVEN | {"known_second": {100: -1.8e-4, 530: 8e-6}})


def test_sound_speeds_give_acoustic_coefficients_with_honest_uncertainties():
    runs = [sound_speeds(seed, temperatures=[200]).assign(run=seed) for seed in range(200)]
    fit = fit_sound_speeds(pd.concat(runs), gas="Ar")
    truth = dict(zip(ACOUSTIC, [6.7e-5 - 0.017 / 200, 3e-9], strict=True))
    truth |= {"heat_capacity_ratio": 5 / 3, "ideal_gas_heat_capacity": 2.5 * R / 0.039948}
    for name, value in truth.items():
        z = (fit[name] - value) / fit[f"{name}_uncertainty"]
        assert np.sqrt(np.mean(z**2)) == pytest.approx(1, abs=0.25)


def test_the_whole_way_from_sound_speeds_to_b_and_c(flagged):
    fit = fit_sound_speeds(sound_speeds(1), gas="Ar", units="molar")
    second, third = (fit_series(fit, name, units="molar") for name in ACOUSTIC)
    inputs = GIVEN | {"temperature": [100, 200, 250, 400]}
    found, truth = (
        from_acoustic(**inputs | {"second": second, "third": third}),
        from_acoustic(**inputs),
    )
    assert flagged(found, "out_of_range").tolist() == [True, False, False, False]
    for name, bound in (("second_virial", 1e-7), ("third_virial", 2e-10)):
        error, stated = abs(found[name] - truth[name])[1:], found[f"{name}_uncertainty"][1:]
        assert (error < 3 * stated).all() and (stated < bound).all()


def test_sound_speeds_of_molecules_are_refused_by_the_inversion():
    fit = fit_sound_speeds(sound_speeds(1, ratio=1.4), molar_mass=0.039948)
    with pytest.raises(st.InputError, match=r"cp/cv = 1\.4, so the gas is not monatomic"):
        from_acoustic(**GIVEN | {"second": fit_series(fit, ACOUSTIC[0])})
    with pytest.raises(st.InputError, match="between 1 and 5/3"):
        fit_sound_speeds(sound_speeds(1), gas="Kr")


def test_measured_sound_speeds_of_r1234yf(reference_data):
    """Kano et al. (2010). The reference equation gives cp0 = 103.74 J/(mol K) at 308.15 K."""
    path = reference_data / "gas/reference/speed_of_sound_R1234yf_kano_2010.csv"
    fit = fit_sound_speeds(path, molar_mass=0.1140416, units="molar", order=2)
    assert fit["points_given"].values.tolist() == [6, 7, 7, 7, 7, 7]
    # Their 0.01 % in w is 0.25 % in cp0.
    assert fit["ideal_gas_heat_capacity"][2] == pytest.approx(103.74, rel=0.0025)
    assert fit["second_acoustic_virial"][2] == pytest.approx(-798, abs=0.5)


def test_ab_initio_b_of_argon_comes_back_from_tabulated_beta(reference_data):
    table = pd.read_csv(reference_data / "gas/computed/noble_gas_B_beta_a_ab_initio.csv")
    argon = table.query("isotope == 'Ar40' and 100 <= T_K <= 1000").drop(columns="isotope")
    b = dict(zip(argon["T_K"], argon["B_cm3_per_mol"] * 1e-6, strict=True))
    result = from_acoustic(
        second=fit_series(argon, "second_acoustic_virial"),
        known_second={150: b[150], 300: b[300]},
        temperature=list(b),
    )
    assert_allclose(result["second_virial"], list(b.values()), rtol=0, atol=1e-10)


def test_the_shipped_recipe_recovers_the_ab_initio_series():
    table = st.build("tada-argon")
    direct = st.virial("Ar", temperature=table["temperature"], method="jaeger", units="molar")
    assert_allclose(table["second_virial"], direct["second_virial"], rtol=0, atol=5e-6)
    assert_allclose(table["third_virial"], direct["third_virial"], rtol=0, atol=0.05)
