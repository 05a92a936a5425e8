import numpy as np
import pytest
from chemicals.heat_capacity import TRC_gas_data, TRCCp
from CoolProp.CoolProp import PropsSI
from pytest import approx

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R

NATURAL_GAS = {"CH4": 0.7, "C3H8": 0.3}


def through(value, slope, curvature, unit):
    """The parabola in T/300 K that has these derivatives at 300 K."""
    terms = {0: value - slope + curvature / 2, 1: slope - curvature, 2: curvature / 2}
    return {n: c * unit for n, c in terms.items()}


def test_a_mixture_meets_thermo():
    result = st.virial(NATURAL_GAS, 350, 2e6, method="tsonopoulos", properties="all", units="molar")
    assert result.second_virial.item() == approx(-77.808838, abs=5e-7)
    assert result.third_virial.item() == approx(5161.64820, abs=5e-6)
    assert result.density.item() == approx(0.726342542, abs=5e-10)
    assert result.compressibility_factor.item() == approx(0.946207279, abs=5e-10)
    logarithms = np.log(result.fugacity_coefficient.sel(component=["CH4", "C3H8"]).values)
    assert logarithms == approx([-0.009836793, -0.155892127], abs=5e-10)
    assert result.residual_enthalpy.item() == approx(-562.566427, abs=5e-7)
    assert result.residual_entropy.item() == approx(-1.16123352, abs=5e-9)
    assert result.residual_heat_capacity.item() == approx(3.402838, abs=5e-7)
    pairs = [[-26.569552, -94.410142], [-94.410142, -279.305542]]
    assert result.cross_second_virial.values == approx(np.array(pairs), abs=5e-7)
    assert result.cross_third_virial[0, 1, 0].item() == approx(4503.3520, abs=5e-5)


def test_every_way_to_give_k_ij():
    pair = st.Gas(
        critical_temperature=260.035998, critical_pressure=4.24244939e6, acentric_factor=0.08175
    )
    expected = st.virial(pair, 350).second_virial.item()
    for k_ij in "size", 0.020562454, {("propane", "CH4"): 0.020562454}:
        result = st.virial(NATURAL_GAS, 350, k_ij=k_ij, properties="cross_second_virial")
        assert result.cross_second_virial[0, 1].item() == approx(expected, 1e-8, 0)


def test_potentials_combine_by_lorentz_and_berthelot_unless_the_pair_is_given():
    one, other, pair = (
        st.LennardJones(epsilon_k=e, sigma=s)
        for e, s in [(100, 3e-10), (225, 4e-10), (135, 3.5e-10)]
    )
    b = st.virial([one, pair, other], 300).second_virial.values
    mixture = {one: 0.25, other: 0.75}
    for options in {"k_ij": 0.1}, {"cross": {(one, other): pair}}:
        result = st.virial(mixture, 300, **options)
        assert result.second_virial.item() == approx(b @ [1, 6, 9] / 16, 1e-12, 0)


@pytest.mark.parametrize(
    ("kind", "shapes"),
    [
        (st.LennardJones, {"c9_k": (4e-85, 9e-85, 6e-85)}),
        (st.LennardJones, {"molar_mass": (0.02, 0.06, 0.03), "quantum": (True, False, True)}),
        (st.SquareWell, {"width": (1.9, 1.55, 1.7)}),
        (st.Kihara, {"core": (0.1, 0.45, 0.3)}),
        (st.Stockmayer, {"dipole": (0.4, 0.9, 0.6)}),
    ],
)
def test_the_further_parameters_of_potentials_combine(kind, shapes):
    """Radii by their mean, masses by twice the reduced one, and strengths by the geometric mean."""
    size = 1 - (12**0.5 / 3.5) ** 3
    one, other, pair = (
        kind(epsilon_k=e, sigma=s, **{name: values[k] for name, values in shapes.items()})
        for k, (e, s) in enumerate([(100, 3e-10), (225, 4e-10), (150 * (1 - size), 3.5e-10)])
    )
    combined, given = (
        st.virial({one: 0.25, other: 0.75}, 300, **options)
        for options in ({"k_ij": "size"}, {"cross": {(one, other): pair}})
    )
    for name in ["second_virial"] + ["third_virial"] * (kind is not st.Stockmayer):
        assert combined[name].item() == approx(given[name].item(), 1e-10, 0)


def test_fugacities_of_three_gases_are_partial_molar_gibbs_energies():
    amounts, step = np.array([0.5, 0.3, 0.2]), 1e-5
    rows = amounts + step * np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    fractions = dict(zip(["N2", "CO2", "Ar"], (rows / rows.sum(1, keepdims=True)).T, strict=True))
    result = st.virial(fractions, 320, 5e6, units="molar")
    gibbs = rows.sum(1) * (result.residual_enthalpy / 320 - result.residual_entropy).values / R
    expected = (gibbs[1:4] - gibbs[4:]) / (2 * step)
    assert np.log(result.fugacity_coefficient[0]).values == approx(expected, abs=1e-9)


def test_argon_at_low_density_meets_its_full_equation():
    """B and C are CoolProp's at 300 K, and so are the expected values at 100 mol/m³."""
    series = st.VirialSeries(
        through(-15.18074846, 60.16599398, -142.3130486, 1e-6),
        through(1056.423663, -821.566826, 2954.02734, 1e-12),
        scale=300,
    )
    pressure = 100 * R * 300 * (1 - 15.18074846e-4 + 1056.423663e-8)
    result = st.virial(series, 300, pressure, properties="all", heat_capacity_ratio=5 / 3)
    assert result.density.item() == approx(100, 1e-12)
    # That equation has its own R, and a fourth term worth 1e-6.
    assert result.residual_enthalpy.item() * 8.31451 / R == approx(-18.757537, 1e-6)
    assert result.isobaric_heat_capacity.item() * 8.31451 / R == approx(20.9047924, 1e-6)
    assert result.joule_thomson_coefficient.item() * R / 8.31451 == approx(3.601061e-6, 1e-6, 0)


@pytest.mark.parametrize("gas", ["Ar", "H2O"])
def test_acoustic_coefficients_expand_the_speed_of_sound(gas):
    t, pressure = 600.0, np.linspace(0, 2e5, 9)
    result = st.virial(gas, t, pressure, properties="all")
    density = pressure / (result.compressibility_factor * R * t)
    stiffness = 1 + 2 * result.second_virial * density + 3 * result.third_virial * density**2
    squared = (result.isobaric_heat_capacity / result.isochoric_heat_capacity * stiffness).values
    _, second, third, *_ = np.polynomial.polynomial.polyfit(
        pressure / (R * t), squared / squared[0], 5
    )
    assert result.second_acoustic_virial[0].item() == approx(second, 1e-7, 0)
    assert result.third_acoustic_virial[0].item() == approx(third, 1e-5, 0)


def test_the_series_ends_at_half_the_critical_density(flagged):
    pressure = np.linspace(1e6, 3e7, 300)
    result = st.virial("Ar", 300, pressure, units="molar")
    dense = flagged(result, "too_dense")
    assert result.density.max().item() == approx(0.5 / 74.586e-3, rel=0.01)
    assert (result.density.isnull().values == dense).all()
    assert result.second_virial.notnull().all()
    for source in (
        st.LennardJones(epsilon_k=119.8, sigma=3.405e-10),
        st.VirialSeries({0: -15e-6}, {0: 1.1e-9}),
    ):
        densest = st.virial(source, 300, pressure).density.max().item()
        assert densest == approx(0.5 / 74.586e-6, rel=0.15)


def test_liquid_states_are_flagged(flagged):
    result = st.virial("C3H8", 300, [0, 0.9e6, 1.2e6, 5e6, -1, np.nan])
    reasons = ["may_condense", "no_gas_root", "out_of_range", "missing_input"]
    assert [np.flatnonzero(flagged(result, r)).tolist() for r in reasons] == [[2], [3], [4], [5]]
    assert result.compressibility_factor[0] == 1
    assert result.compressibility_factor.notnull().values.tolist() == [True] * 3 + [False] * 3


@pytest.mark.parametrize(
    ("gas", "t"), [("Ammonia", 300), ("CO2", 280), ("Methanol", 300), ("Argon", 90), ("R407C", 270)]
)
def test_a_known_gas_may_condense_from_its_dew_line(gas, t, flagged):
    dew = PropsSI("P", "T", t, "Q", 1, gas)
    result = st.virial(gas, t, dew * np.array([1, 1.002]))
    assert flagged(result, "may_condense").tolist() == [False, True]
    assert result.density.notnull().all()


def test_the_end_of_cp0_flags_only_what_was_named(flagged):
    everything = st.virial("CH4", 2000, 1e5, properties="all")
    assert everything.flags == 0
    assert everything.speed_of_sound.isnull()
    named = st.virial("CH4", 2000, 1e5, properties=["speed_of_sound"])
    assert flagged(named, "property_out_of_range")


def test_cp0_of_carbon_monoxide_beyond_its_equation():
    t, row = [700, 1000, 1500], TRC_gas_data.loc["630-08-0"]
    ours = st.virial("CO", t, properties=["ideal_gas_heat_capacity"], units="molar")
    expected = [TRCCp(x, *(row[f"a{i}"] for i in range(8))) for x in t]
    assert ours.ideal_gas_heat_capacity.values == approx(expected, 5e-4)


def test_vapour_phase_correction():
    t = [350.0, 400.0]
    line = st.saturation(temperature=t, phase="liquid")
    liquid = {
        "saturation_pressure": {"H2O": line.pressure},
        "liquid_volume": {"H2O": line.specific_volume},
    }
    result = st.virial({"H2O": 0.05, "N2": 0.95}, t, 1e6, **liquid).sel(component="H2O")
    # For the pure liquid, φ_sat times the Poynting factor is its fugacity over p_sat.
    fugacity = st.grid(temperature=t, pressure=1e6, properties="fugacity_coefficient")
    expected = result.fugacity_coefficient * line.pressure / (1e6 * fugacity.fugacity_coefficient)
    assert result.vapour_phase_correction.values == approx(expected.values, rel=1e-4)
