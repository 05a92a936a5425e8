import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st
from scripts import helium_potential, helium_virial
from steamtables.gas.ab_initio import CarbonDioxide, Helium
from steamtables.gas.series import VirialSeries

HELIUM = Helium(VirialSeries({0: 0.0}))
BOTH = ["second_virial", "second_acoustic_virial"]


def helium(temperature, properties=BOTH):
    return st.virial("He", temperature, method="ab-initio", properties=properties, units="molar")


@pytest.mark.parametrize(
    ("temperature", "b", "beta"),
    [
        (2, -194.369, -222.338),
        (4, -85.0555, -88.1657),
        (25, 1.2373, 14.6603),
        (273.16, 11.9281, 22.2205),
        (1500, 8.6212, 14.7671),
    ],
)
def test_helium_agrees_with_another_program(temperature, b, beta):
    # Computed by Garberoglio's TAPPS, from the potential of Czachorowski et al. (2020).
    result = helium(temperature)
    assert [result[name].item() for name in BOTH] == approx([b, beta], abs=0.01)
    assert result["flags"].item() == 0


def test_helium_over_the_whole_table_of_that_program(reference_data):
    table = pd.read_csv(reference_data / "gas/computed/noble_gas_B_beta_a_ab_initio.csv")
    table = table[table.isotope == "He4"]
    t = table.T_K.to_numpy()
    result = helium(t)
    assert result.second_acoustic_virial.values == approx(table.beta_a_cm3_per_mol, abs=0.01)
    error = np.abs(result.second_virial.values - table.B_cm3_per_mol)
    assert (error < np.minimum(0.01, 1e6 * HELIUM.second_uncertainty(t))).all()


def test_helium_ends_at_two_kelvin_and_borrows_its_c(flagged):
    result = helium([1.9, 300], ["second_virial", "third_virial"])
    assert flagged(result, "out_of_range").tolist() == [True, False]
    fitted = st.virial("He", 300, method="reference-fit", units="molar")
    assert result.third_virial[1].item() == approx(fitted.third_virial.item(), 1e-12, 0)
    assert np.isnan(HELIUM.second_uncertainty(np.array([1.9, np.nan, 2e4]))).all()


def test_the_script_remakes_the_cold_end_of_the_helium_table():
    t = np.array([2.0, 3.0])
    remade = helium_virial.Scattering.of(helium_potential.energy, t.max())
    assert remade.bound * helium_virial.HARTREE == approx(-1.61e-3, abs=1e-5)
    assert helium(t).second_virial.values == approx(remade.second_virial(t), abs=1e-4)


def test_phase_shifts_count_their_half_turns():
    # The shift of a hard sphere's s wave is -k a; here the wall is where the integration starts.
    shifts = helium_virial.phase_shifts(np.zeros_like, 20.0, 5.0, 1e-3)
    assert shifts[0] == approx(-20 * 0.4, abs=0.03)
    assert shifts[-1] == approx(0, abs=1e-4)


def test_carbon_dioxide_is_hellmanns_series():
    result = st.virial("CO2", [273.15, 300, 400, 1000], method="ab-initio", units="molar")
    assert result.second_virial.values == approx([-150.444, -121.329, -59.872, 16.746], abs=5e-4)
    assert result.third_virial.values == approx([4912.592, 4614.218, 2982.18, 1435.277], abs=5e-4)


def test_the_uncertainty_of_carbon_dioxide_covers_the_reference_equation():
    props = pytest.importorskip("CoolProp.CoolProp").PropsSI
    gas, t = CarbonDioxide(), np.geomspace(217, 1100, 60)
    b, c = (props(name, "T", t, "Dmolar", 1e-6, "CO2") for name in ("Bvirial", "Cvirial"))
    assert 0.8 < np.max(np.abs(gas.second(t).value - b) / gas.second_uncertainty(t)) < 1.05
    assert 0.8 < np.max(np.abs(gas.third(t).value - c) / gas.third_uncertainty(t)) < 1.05


def reduced_d(potential, temperature):
    d = st.virial(potential, temperature, properties="fourth_virial").fourth_virial
    return d.values / potential.covolume**3


def test_d_of_a_hard_core_is_boltzmanns():
    hot = st.SquareWell(epsilon_k=1, sigma=3e-10, width=1.5)
    own = st.PairPotential(function=lambda r: np.where(r < 3e-10, np.inf, 0), sigma=3e-10)
    assert reduced_d(hot, 1e9) == approx(0.2869495, abs=5e-4)
    assert reduced_d(own, 300) == approx(0.2869495, abs=5e-4)


def test_d_of_soft_spheres_scales_with_temperature_as_it_must():
    soft = st.PairPotential(function=lambda r: 100 * (3e-10 / r) ** 12, sigma=3e-10)
    d = soft.fourth(np.array([30.0, 30_000.0]))
    assert d.value[0] / d.value[1] == approx(1000**0.75, rel=1e-5)
    assert d.slope / d.value == approx(-0.75, rel=1e-4)
    assert d.curvature / d.value == approx(0.75 * 1.75, rel=1e-3)


def test_d_does_not_depend_on_the_other_temperatures():
    gas = st.Kihara(epsilon_k=100, sigma=3e-10, core=0.1)
    assert reduced_d(gas, [150, 160, 400])[1] == approx(reduced_d(gas, 160), rel=1e-12)
