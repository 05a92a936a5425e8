import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import steamtables as st
from scripts import yamada_heat_capacity
from steamtables.verification.sources import yamada
from steamtables.water.virial.second import FORMULAS


def test_the_script_recovers_the_heat_capacity_that_the_package_gives():
    recovered, worst = yamada_heat_capacity.recover()
    assert worst < 0.5e-5  # half the last digit of Table 2
    t = np.linspace(270, 1300, 12)
    expected = sum(c * t**n for n, c in (yamada_heat_capacity.PRINTED | recovered).items())
    ours = st.virial("H2O", t, method="yamada").ideal_gas_heat_capacity
    assert ours.values / 1e3 == approx(expected, rel=2e-10)


def test_the_papers_claims():
    assert st.virial("water", method="yamada").boyle_temperature == approx(1496.98, abs=0.005)
    ours = st.virial("H2O", yamada.TABLE_2["T"], method="yamada").ideal_gas_heat_capacity.values
    assert ours / 1e3 == approx(yamada.TABLE_2["woolley"], rel=3e-4)


def test_a_boyle_temperature_beyond_the_range_is_flagged(flagged):
    result = st.virial("H2O", method=["yamada", "harvey-lemmon"], properties="boyle_temperature")
    assert flagged(result, "extrapolated").tolist() == [True, False]


@pytest.mark.parametrize("method", FORMULAS)
def test_derivatives_and_ranges(method, flagged):
    h = 0.5
    result = st.virial("H2O", 450 + h * np.arange(-2, 3), method=method, properties="all")
    b = result.second_virial.values
    slope, curvature = b @ [1, -8, 0, 8, -1] / (12 * h), b @ [-1, 16, -30, 16, -1] / (12 * h * h)
    assert result.second_virial_derivative[2].item() == approx(slope, 1e-8, 0)
    assert result.second_virial_second_derivative[2].item() == approx(curvature, 1e-7, 0)

    low, high = FORMULAS[method].temperature_range
    edges = st.virial("H2O", [low - 0.01, low, high, high + 0.01], method=method)
    assert edges.second_virial.isnull().values.tolist() == [True, False, False, True]
    assert flagged(edges, "out_of_range").tolist() == [True, False, False, True]


def test_the_limits_of_the_two_formulations():
    t = np.array([280.0, 450.0, 1000.0])
    names = ["compressibility_factor", "density", "isothermal_throttling_coefficient"]
    thin = st.grid(temperature=t, pressure=0.1, properties=names)
    units = {"second_virial": "m3/kg", "zero_pressure_throttling_coefficient": "m3/kg"}
    result = st.virial("H2O", t, method="if97", properties="all", units=units)
    expected = (thin.compressibility_factor - 1) / thin.density
    assert result.second_virial.values == approx(expected.values, 1e-4)
    assert result.zero_pressure_throttling_coefficient.values == approx(thin[names[2]].values, 1e-4)
    assert result.second_virial_derivative.units == "m^3/(kg K)"

    result = st.virial("H2O", t, method="iapws95")
    expected = [PropsSI("Bvirial", "T", value, "Dmolar", 1e-6, "Water") for value in t]
    assert result.second_virial.values == approx(expected, 1e-7, 0)


@pytest.mark.parametrize("method", ["yamada", "woolley"])
def test_the_ideal_gas_is_on_the_steam_tables_reference_state(method):
    t = np.array([273.16, 499.9, 500, 500.1, 1000])
    result = st.virial("H2O", t, method=method, properties="all")
    thin = st.grid(temperature=t, pressure=1e-3)
    # 0.03 % of cp0 over 730 K
    assert result.ideal_gas_enthalpy.values == approx(thin.enthalpy.values, abs=450)
    assert result.ideal_gas_enthalpy[0].item() == approx(thin.enthalpy[0].item(), abs=0.01)
    expansion = 461.526 * np.log(1e8)
    assert result.ideal_gas_entropy.values == approx(thin.entropy.values - expansion, abs=0.8)
    cp = result.ideal_gas_heat_capacity[2].item()
    assert np.ptp(result.ideal_gas_enthalpy[1:4].values) / 0.2 == approx(cp, 1e-8)
    assert np.ptp(result.ideal_gas_entropy[1:4].values) / 0.2 * 500 == approx(cp, 1e-7)


def test_zero_pressure_joule_thomson_coefficient():
    result = st.virial("H2O", 400, [0, 1], method="yamada", properties="all")
    thin = st.grid(temperature=400, pressure=1, properties="joule_thomson_coefficient")
    mu = result.zero_pressure_joule_thomson_coefficient[0].item()
    assert mu == approx(result.joule_thomson_coefficient[1].item(), 1e-5, 0)
    # Yamada's B and IF97's differ by several per cent.
    assert mu == approx(thin.joule_thomson_coefficient.item(), 0.1, 0)


@pytest.mark.parametrize(
    ("pressure", "density", "enthalpy", "entropy", "heat_capacity"),
    [(1e4, 3e-4, 410, 1.2, 0.016), (1e5, 9e-4, 1300, 3.0, 0.02), (1e6, 6e-3, 8100, 18, 0.12)],
)
def test_low_pressure_steam_is_as_near_to_if97_as_the_manual_says(
    pressure, density, enthalpy, entropy, heat_capacity, flagged
):
    t = np.arange(275.0, 1074.0)
    steam = st.grid(temperature=t, pressure=pressure)
    result = st.virial("H2O", t, pressure, method="yamada")
    vapour = steam.in_region_2.values
    assert (flagged(result, "condensed") == ~vapour).all()
    assert (result.density.notnull().values == vapour).all()
    ours, theirs = result.isel(temperature=vapour), steam.isel(temperature=vapour)
    assert ours.density.values == approx(theirs.density.values, rel=density)
    assert ours.enthalpy.values == approx(theirs.enthalpy.values, abs=enthalpy)
    assert ours.entropy.values == approx(theirs.entropy.values, abs=entropy)
    cp = "isobaric_heat_capacity"
    assert ours[cp].values == approx(theirs[cp].values, rel=heat_capacity)
