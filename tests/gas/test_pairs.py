"""Mixtures against GERG-2008, and humid gases."""

import pickle

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PT_INPUTS, HAProps_Aux, HAPropsSI
from pytest import approx

import steamtables as st
from scripts.common import state_of
from steamtables.gas.gases import GASES
from steamtables.gas.generated.pair_fits import PAIR_FITS

Z = ["compressibility_factor", "compressibility_factor_uncertainty"]
COMPONENTS = "CH4 N2 CO2 C2H6 C3H8 i-C4H10 n-C4H10 i-C5H12 n-C5H12 n-C6H14".split()  # noqa: SIM905
# The test gases of AGA Report No. 8, in mole per cent
# fmt: off
AGA8 = {
    "Gulf Coast": (96.5222, 0.2595, 0.5956, 1.8186, 0.4596, 0.0977, 0.1007, 0.0473, 0.0324, 0.0664),
    "Amarillo":   (90.6724, 3.1284, 0.4676, 4.5279, 0.8280, 0.1037, 0.1563, 0.0321, 0.0443, 0.0393),
    "Ekofisk":    (85.9063, 1.0068, 1.4954, 8.4919, 2.3015, 0.3486, 0.3506, 0.0509, 0.0480),
    "High N2":    (81.4410, 13.465, 0.9850, 3.3000, 0.6050, 0.1000, 0.1040),
    "High CO2":   (81.2120, 5.7020, 7.5850, 4.3030, 0.8950, 0.1510, 0.1520),
}
# fmt: on
TEMPERATURES, PRESSURES = [273.15, 293.15, 313.15, 333.15], [101325, 6e6, 12e6]


def natural_gas(name):
    return {gas: share / 100 for gas, share in zip(COMPONENTS, AGA8[name], strict=False)}


def gerg(mixture, t, p, read="compressibility_factor"):
    state = state_of(mixture)
    state.set_mole_fractions(list(mixture.values()))
    state.update(PT_INPUTS, p, t)
    return getattr(state, read)()


def b12(one, other, t, **options):
    result = st.virial({one: 0.5, other: 0.5}, t, properties="cross_second_virial", **options)
    return 1e6 * result.cross_second_virial.values[..., 0, 1]


def hold_to(expected, name, flagged):
    result = st.virial(natural_gas(name), TEMPERATURES, PRESSURES, properties=Z)
    z, uncertainty = (result[key].values for key in Z)
    assert not flagged(result, "estimated").any()
    assert z[1:, 1] == approx(expected[1:, 1], rel=0.0025)
    known = ~flagged(result, "too_dense")
    assert known[:, :2].all()
    assert (np.abs(z - expected)[known] <= 2 * uncertainty[known]).all()
    assert (uncertainty[1:, 1] < 0.004).all()


@pytest.mark.parametrize("name", AGA8)
def test_natural_gases_meet_coolprop(name, flagged):
    expected = [[gerg(natural_gas(name), t, p) for p in PRESSURES] for t in TEMPERATURES]
    hold_to(np.array(expected), name, flagged)


@pytest.mark.parametrize("name", AGA8)
def test_natural_gases_meet_the_tables_of_nist(name, flagged, reference_data):
    table = pd.read_csv(reference_data / "gas/reference/natural_gas_aga8_Z.csv")
    hold_to(table[table.gas == name].Z_GERG_2008.values.reshape(4, 3), name, flagged)


def test_sound_in_natural_gas_is_smooth_and_right():
    t, gas = np.linspace(270, 340, 141), natural_gas("Ekofisk")
    sound = st.virial(gas, t, 3e6, properties="speed_of_sound").speed_of_sound.values
    assert sound[60] == approx(gerg(gas, t[60], 3e6, "speed_sound"), 5e-4)
    assert np.abs(np.diff(sound, 2)).max() < 0.005


@pytest.mark.parametrize("other", ["C2H6", "CH4", "N2"])
def test_carbon_dioxide_in_equal_parts(other):
    for mixture in {"CO2": 0.5, other: 0.5}, {other: 0.5, "CO2": 0.5}:
        result = st.virial(mixture, 300, 5e6)
        assert result.compressibility_factor.item() == approx(gerg(mixture, 300, 5e6), 0.005)


def test_the_order_of_the_components_changes_nothing():
    mixture = {"H2O": 0.01, "C3H8": 0.09, "air": 0.4, "CH4": 0.3, "CO2": 0.2}
    one, other = (st.virial(m, 350) for m in (mixture, dict(reversed(mixture.items()))))
    assert one.third_virial.item() == approx(other.third_virial.item(), 1e-12, 0)


def test_air_mixes_as_its_components_do():
    parts = {"CO2": 0.5, "N2": 0.3906, "O2": 0.1048, "Ar": 0.0046}
    z = st.virial({"CO2": 0.5, "air": 0.5}, 300, 3e6).compressibility_factor.item()
    assert z == approx(gerg(parts, 300, 3e6), 1e-3)


def test_a_fitted_pair_joins_its_rule_without_a_jump():
    for one, other in list(PAIR_FITS)[::11]:
        fit = PAIR_FITS[one, other]
        ends = np.outer([fit.lowest_temperature, fit.highest_temperature], [1 - 1e-9, 1 + 1e-9])
        b = b12(one, other, ends.ravel())
        assert b[[0, 2]] == approx(b[[1, 3]], abs=1e-4)


@pytest.mark.parametrize(
    ("mixture", "options", "expected"),
    [
        ({"CH4": 0.5, "CO2": 0.5}, {}, [False, True]),
        ({"H2O": 0.01, "air": 0.99}, {}, [False, False]),
        ({"H2O": 0.01, "CH4": 0.99}, {}, [True, True]),
        ({"SF6": 0.5, "N2": 0.5}, {}, [True, True]),
        ({"SF6": 0.0, "N2": 1.0}, {}, [False, False]),
        ({"He": 0.5, "C2H6": 0.5}, {}, [True, True]),
        ({"CH4": 0.5, "CO2": 0.5}, {"method": "abbott"}, [True, True]),
        ({"SF6": 0.5, "N2": 0.5}, {"k_ij": 0.05}, [False, False]),
        ({"SF6": 0.5, "N2": 0.5}, {"k_ij": "size"}, [True, True]),
    ],
    ids=str,
)
def test_a_combining_rule_is_flagged(mixture, options, expected, flagged):
    result = st.virial(mixture, [300, 900], **options)
    assert result.second_virial.notnull().all()
    assert flagged(result, "estimated").tolist() == expected


def test_a_given_k_ij_or_correlation_asks_for_the_rule():
    """Tsonopoulos with pair constants, as chemicals has it."""
    from chemicals.virial import BVirial_Tsonopoulos

    one, other = GASES["CO2"], GASES["C2H6"]
    tc = (one.critical_temperature * other.critical_temperature) ** 0.5
    volume = (np.cbrt([one.critical_volume, other.critical_volume]).mean()) ** 3
    zr = [g.critical_pressure * g.critical_volume / g.critical_temperature for g in (one, other)]
    acentric = (one.acentric_factor + other.acentric_factor) / 2
    expected = 1e6 * BVirial_Tsonopoulos(300, tc, np.mean(zr) * tc / volume, acentric)
    for options in {"k_ij": 0}, {"k_ij": {("CO2", "ethane"): 0.0}}, {"method": "tsonopoulos"}:
        assert b12("CO2", "C2H6", 300, **options) == approx(expected, 1e-9)
    three = st.virial(
        {"CO2": 0.4, "C2H6": 0.4, "N2": 0.2},
        300,
        k_ij={("CO2", "N2"): 0.1},
        properties="cross_second_virial",
    )
    assert 1e6 * three.cross_second_virial[0, 1].item() == approx(-122.9, abs=0.3)


def test_water_with_other_gases():
    """Other programs' values of the published series. Those for N2 and O2 are air's."""
    assert b12("H2O", "Ar", [300, 400]) == approx([-25.651, -9.500], abs=5e-4)
    assert b12("N2", "H2O", 300) == b12("H2O", "O2", 300) == approx(-29.567275, abs=5e-7)
    assert b12("H2O", "He", 2173.15, method="harvey-lemmon") == approx(14.9120, abs=0.3)
    assert b12("H2O", "He", 300) == approx(
        55.57 * 3**-0.347 - 59.25 * 3**-0.85 + 13.32 * 3**-1.45 - 4.767 * 3**-2.1
    )


def test_water_with_air_meets_first_principles(reference_data):
    t, b, limit = pd.read_csv(
        reference_data / "gas/reference/water_air_B_hellmann_2020.csv"
    ).values.T
    assert (np.abs(b12("H2O", "air", t) - b) < limit / 2).all()


def test_the_enhancement_factor_meets_coolprop_over_ice_and_water(flagged):
    t, p = [193, 230, 273.15, 273.17, 293.15, 350, 473], [101325, 1e6, 5e6]
    result = st.virial({"H2O": 1e-7, "air": "balance"}, t, p, properties="enhancement_factor")
    expected = np.array([[HAProps_Aux("f", a, b, 0)[0] for b in p] for a in t])
    expected[-1, :2] = np.nan
    assert result.enhancement_factor.values == approx(expected, rel=1e-4, nan_ok=True)
    assert (flagged(result, "property_out_of_range") == np.isnan(expected)).all()


def test_the_enhancement_factor_is_that_of_the_dry_gas():
    def factor(mixture, t=293.15, p=1e6):
        lazy = st.virial(mixture, t, p, properties="enhancement_factor", chunks=2)
        return pickle.loads(pickle.dumps(lazy)).enhancement_factor.values

    air = factor({"H2O": [0, 0.002, 1], "air": "balance"})
    assert air == approx([1.031495] * 3, abs=1e-6)
    # The equation for air and the mixture model differ by 0.4 cm³/mol in B.
    assert factor({"N2": 0.78, "H2O": 0.002, "O2": 0.209, "Ar": 0.009}) == approx(air[0], abs=3e-4)
    assert np.isnan(factor({"H2O": 0, "air": 1}, [192, 474], 3e6)).all()
    assert np.isnan(factor({"H2O": 0, "air": 1}, p=5.1e6))
    assert np.isnan(factor({"H2O": 0, "C3H8": 1}))
    for gas in "air", "H2O", {"N2": 0.5, "O2": 0.5}:
        with pytest.raises(st.InputError, match="water with a dry gas"):
            factor(gas)


def test_humid_air_below_freezing():
    names = ["compressibility_factor", "isobaric_heat_capacity"]
    result = st.virial({"H2O": 1e-4, "air": "balance"}, 240, 1e5, properties=names)
    state = "T", 240, "P", 1e5, "Y", 1e-4
    assert result.flags == 0
    assert result[names[0]].item() == approx(HAPropsSI("Z", *state), 1e-6)
    assert result[names[1]].item() == approx(HAPropsSI("Cha", *state), 2e-4)


def test_two_polar_gases_take_the_mean_of_their_polar_terms():
    """With the same critical constants, B is linear in those terms."""
    constants = {"critical_temperature": 510, "critical_pressure": 5e6, "acentric_factor": 0.4}
    one, other = (
        st.Gas(**constants, critical_volume=2e-4, dipole=dipole, family=family)
        for dipole, family in [(2.9, "ketone"), (1.7, "alkanol")]
    )
    pure = 1e6 * st.virial([one, other], 400).second_virial.values
    assert abs(pure[0] - pure[1]) > 10
    assert b12(one, other, 400, k_ij=0) == approx(pure.mean(), 1e-12)
