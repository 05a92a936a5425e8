"""The gases that are known by name, their defaults and their ideal-gas heat capacities."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import DmolarT_INPUTS, PropsSI
from pytest import approx

import steamtables as st
from scripts.common import state_of
from scripts.fluids import FLUIDS
from steamtables.gas.gases import GASES, find_gas, formula_of
from steamtables.gas.generated.gas_table import NAMES
from steamtables.gas.generated.reference_fits import FITS
from steamtables.gas.source import GAS_CONSTANT as R

CURVE = ["second_virial", "second_virial_derivative", "second_virial_second_derivative"]


@pytest.mark.parametrize(
    ("gas", "spellings"),
    [
        ("R134a", ["r-134A", "HFC-134a", "811-97-2", "C2H2F4", "CH2FCF3", "C₂F₄H₂"]),
        ("CO2", ["R744", "124-38-9", "Carbon Dioxide", "co2"]),
        ("N2", ["7727-37-9", "R 728"]),
        ("n-C4H10", ["C4H10", "butane", "R600"]),
        ("i-C4H10", ["R600a", "isobutane", "iC4H10"]),
        ("R1234ze(E)", ["R1234zeE", "HFO-1234ze(E)"]),
        ("H2O", ["OH2", "R718"]),
        ("SO2", ["sulphur dioxide"]),
        ("R22", ["CHClF2", "CHF2Cl", "HCFC-22"]),
    ],
)
def test_spellings(gas, spellings):
    assert {find_gas(spelling).name for spelling in spellings} == {gas}


def test_no_name_hides_another():
    assert len(GASES) > 130
    for short, (name, _, *others) in NAMES.items():
        assert {formula_of(word) for word in (short, name, *others) if word} == {short}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("R134", "Did you mean 'R134a'"),
        ("R1234ze", r"'R1234ze\(E\)', 'R1234ze\(Z\)'"),
        ("methanal", "Did you mean 'methanol'"),
        ("C2H6O", "formula of 'ethanol' and 'dimethyl ether'"),
        ("C2H4O", "formula of 'ethylene oxide', but also of acetaldehyde"),
        ("c4h10o", "also of the butanols"),
        ("CH3CHO", "unknown gas"),
        ("NO", "unknown gas"),
        ("7727-37-8", "unknown gas"),
        ("", "unknown gas"),
    ],
)
def test_a_look_alike_is_never_taken(name, message):
    with pytest.raises(st.InputError, match=message):
        st.virial(name, 300)


def test_the_constants_of_an_independent_listing(reference_data):
    for row in pd.read_csv(reference_data / "gas/parameters/more_gases.csv").itertuples():
        gas = find_gas(row.name)
        assert pd.isna(row.CAS) or find_gas(row.CAS) is gas
        assert gas.critical_temperature == approx(row.Tc_K, 1e-5)
        b = st.virial(row.name, row.check_T_K).second_virial.item()
        assert 1e6 * b == approx(row.computed_B_cm3_per_mol, 2e-4)


def test_cp0_and_the_acoustic_virial_follow_every_equation_down_to_its_cold_end():
    names = ["ideal_gas_heat_capacity", "second_acoustic_virial"]
    for gas, fit in FITS.items():
        t, state = [fit.lowest_temperature, fit.highest_temperature], state_of([gas])
        ours = st.virial(gas, t, method="reference-fit", properties=names, units="molar")
        for k, temperature in enumerate(t):
            squares = []
            for density in 1e-4, 2e-4:
                state.update(DmolarT_INPUTS, density, temperature)
                squares.append(state.speed_sound() ** 2)
            cp0 = R * state.cp0molar() / state.gas_constant()
            assert ours[names[0]][k].item() == approx(cp0, 3e-5), gas
            beta = 1e10 * (squares[1] / squares[0] - 1)
            assert ours[names[1]][k].item() == approx(beta, rel=1e-3, abs=0.02), gas


@pytest.mark.parametrize(
    ("gas", "t", "p"), [("N2", 300, 1e6), ("R134a", 320, 2e5), ("air", 250, 1e5), ("CO2", 400, 1e6)]
)
def test_caloric_properties_need_no_argument(gas, t, p):
    keys = {
        "speed_of_sound": ("A", 3e-5),
        "isobaric_heat_capacity": ("Cpmass", 1e-4),
        "joule_thomson_coefficient": ("d(T)/d(P)|Hmass", 2e-3),
    }
    result = st.virial(gas, t, p, properties=keys)
    for name, (key, tolerance) in keys.items():
        expected = PropsSI(key, "T", t, "P", p, FLUIDS[gas].coolprop)
        assert result[name].item() == approx(expected, tolerance, 0), name


def test_a_given_heat_capacity_ratio_replaces_the_gases_own():
    name = "ideal_gas_heat_capacity"
    result = st.virial("CO2", 300, properties=name, heat_capacity_ratio=1.4, units="molar")
    assert result[name].item() == approx(3.5 * R)


def test_the_defaults():
    """CoolProp's values, and for helium those of TAPPS, a program from first principles."""
    for gas, t, b in [("N2", 300, -4.554), ("SF6", 500, -68.2), ("He", 3, -120.19)]:
        assert st.virial(gas, t, units="molar").second_virial.item() == approx(b, 1e-3)
    name = "second_acoustic_virial"
    assert st.virial("He", 4, properties=name, units="molar")[name].item() == approx(-88.2, 1e-3)


@pytest.mark.parametrize("gas", ["He", "Ne"])
def test_a_default_that_is_stored_as_a_series_is_its_method(gas):
    t, names = [5, 20, 77.3, 300, 1400], [*CURVE, "third_virial"]
    default = st.virial(gas, t, properties=names)
    named = st.virial(gas, t, properties=names, method=default.attrs["method"])
    for name in names:
        # Neon's curvature passes through zero near 1400 K.
        assert default[name].values == approx(named[name].values, rel=1e-5, abs=1e-16)


def test_every_fall_back_joins_smoothly_and_stays_near_its_correlation():
    names = [*CURVE, "third_virial", "second_virial_uncertainty"]
    for gas, fit in list(FITS.items())[::3]:
        if (tc := GASES[gas].critical_temperature) < 50 or gas in ("Ar", "CO"):
            continue
        ends = np.outer([fit.lowest_temperature, fit.highest_temperature], [1 - 1e-9, 1 + 1e-9])
        result = st.virial(gas, [*ends.ravel(), 0.3 * tc, 1e5], properties=names)
        assert not result.flags.any(), gas
        for name in names:
            values = result[name].values
            assert values[[0, 2]] == approx(values[[1, 3]], rel=1e-5, abs=0), (gas, name)
        assert result.second_virial[4] < result.second_virial[0]
        far = st.virial(gas, 1e5, method="tsonopoulos").second_virial.item()
        assert result.second_virial[5].item() == approx(far, 0.005), gas


def test_the_derivatives_of_a_fall_back_are_those_of_its_values():
    for t in 100.0, 600.0:
        result = st.virial("C2H4", t + 0.01 * np.arange(-1, 2), properties=CURVE)
        b, slope, curvature = (result[name].values for name in CURVE)
        assert slope[1] == approx((b[2] - b[0]) / 0.02, 1e-6, 0)
        assert curvature[1] == approx((slope[2] - slope[0]) / 0.02, 1e-6, 0)


def test_a_named_method_has_no_fall_back_and_a_gas_of_ones_own_no_fit():
    assert st.virial("C2H4", [400, 500], method="reference-fit").flags.values.tolist() == [0, 2]
    own = replace(GASES["N2"], acentric_factor=0.04)
    assert st.virial(own, 300).attrs["method"] == "tsonopoulos"
    assert np.isnan(st.virial("CH4").joule_temperature)


def test_the_title_says_which_isomer_a_formula_was_taken_for():
    assert st.virial("C8H18", 400).title.endswith("of n-octane")
    assert st.virial({"C2H2F4": 0.5, "R728": 0.5}, 400).title.endswith("fluoroethane + nitrogen")
