"""The synthetic gas is a square well, whose B and its derivatives are written out here."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R

T = np.linspace(260, 420, 9)
RATIO = 1.32 - 2e-4 * (T - 260)
DEPTH, SIGMA, WIDTH = 300, 3.5e-10, 1.45
B0, X = 2 / 3 * np.pi * 6.02214076e23 * SIGMA**3, DEPTH / T
WELL = B0 * (WIDTH**3 - 1)
B = B0 - WELL * np.expm1(X)
BETA = 2 * B + WELL * X * np.exp(X) * (2 * (RATIO - 1) - (RATIO - 1) ** 2 / RATIO * (X + 2))
TABLE = pd.DataFrame({"T [K]": T, "beta_a [cm3/mol]": 1e6 * BETA})


def test_the_potential_and_its_b_come_back():
    for fit in (
        st.fit_potential(TABLE, "square-well", heat_capacity_ratio=RATIO),
        st.fit_potential(TABLE.assign(heat_capacity_ratio=RATIO), "square-well"),
    ):
        assert [fit.epsilon_k, fit.sigma, fit.width] == approx([DEPTH, SIGMA, WIDTH], rel=1e-5)
        assert fit.fitted_second_virial.values == approx(B, rel=1e-6)
    assert st.virial(st.source_of(fit), T).second_virial.values == approx(B, rel=1e-6)
    (curve,) = (line for line in st.plot_fit(fit).axes[0].lines if line.get_gid() == "curve")
    assert curve.get_ydata()[0] / curve.get_ydata()[-1] == approx(BETA[0] / BETA[-1])


def test_the_uncertainty_of_b_is_its_real_error():
    random, errors = np.random.default_rng(0), []
    for _ in range(20):
        noisy = TABLE + np.outer(random.normal(0, 0.05, T.size), [0, 1])
        stated = {"second_acoustic_virial": "0.05 cm3/mol"}
        fit = st.fit_potential(
            noisy, "square-well", heat_capacity_ratio=RATIO, uncertainties=stated
        )
        errors.append((fit.fitted_second_virial - B) / fit.fitted_second_virial_uncertainty)
    assert 0.7 < np.sqrt(np.mean(np.square(errors))) < 1.3


def test_from_speeds_of_sound_in_a_command_and_a_recipe(tmp_path, command, recipe):
    p = np.linspace(5e4, 4e5, 6)[:, None]
    w = np.sqrt(RATIO / 0.0440098 * (R * T + BETA * p))
    t, p, w = (a.ravel() for a in np.broadcast_arrays(T, p, w))
    pd.DataFrame({"T [K]": t, "p [Pa]": p, "w [m/s]": w}).to_csv(tmp_path / "w.csv", index=False)
    status, printed, _ = command("fit", "w.csv", "--potential", "square-well", "--gas", "CO2")
    assert (status, f"{1e6 * B[0]:.2f}"[:-1] in printed) == (0, True)
    text = 'kind = "potential-fit"\ndata = "w.csv"\npotential = "square-well"\ngas = "CO2"'
    assert st.build(recipe(text)).fitted_second_virial.values == approx(B, rel=1e-4)


def test_a_noble_gas_needs_no_ratio():
    t, name = np.linspace(150, 500, 8), "second_acoustic_virial"
    beta = st.virial("Ar", t, method="jaeger", properties=name)
    fit = st.fit_potential(beta, "kihara", gas="Ar")
    known = st.virial("Ar", t, method="jaeger").second_virial.values
    assert fit.point_heat_capacity_ratio.values == approx(5 / 3)
    # Argon is no Kihara gas, and the manual gives this as the cost.
    assert fit.fitted_second_virial.values == approx(known, abs=1.5e-6)


def test_b_of_r1234yf_from_measured_speeds(reference_data):
    props = pytest.importorskip("CoolProp.CoolProp").PropsSI
    path = reference_data / "gas/reference/speed_of_sound_R1234yf_kano_2010.csv"
    fit = st.fit_potential(path, molar_mass=0.1140416, order=2)
    known = props("Bvirial", "T", fit.point_temperature.values, "Dmolar", 1e-6, "R1234yf")
    assert fit.fitted_second_virial.values == approx(known, rel=0.007)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "only with cp/cv"),
        ({"heat_capacity_ratio": 29.1}, "between 1 and 5/3"),
        ({"heat_capacity_ratio": [1.3, 1.4]}, "each of the 9 rows"),
        ({"quantity": "third_virial"}, "unknown quantity"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(st.InputError, match=message):
        st.fit_potential(TABLE, **options)
