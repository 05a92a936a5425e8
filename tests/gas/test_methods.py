"""Check values are those of chemicals 1.5.2, thermo 0.6.1 and CoolProp 8.1, unless said."""

import re
from itertools import product

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import DmolarT_INPUTS, PropsSI
from pytest import approx

import steamtables as st
from scripts.common import state_of
from scripts.fluids import FLUIDS
from scripts.potential_fits import RANGES, TABLES
from steamtables.gas.gases import GASES
from steamtables.gas.generated import potential_fits
from steamtables.gas.generated.reference_fits import FITS
from steamtables.gas.source import GAS_CONSTANT as R

DERIVATIVES = ("", "_derivative", "_second_derivative")


def curve(gas, name, t, **options):
    """The coefficient, T times its slope and T² times its curvature, in cm³/mol or its square."""
    names = [name + suffix for suffix in DERIVATIVES]
    result = st.virial(gas, t, properties=names, units="molar", **options)
    return [result[name].item() * t**n for n, name in enumerate(names)]


def reference(key, gas, temperatures, density=1e-3):
    return PropsSI(key, "T", np.array(temperatures), "Dmolar", density, FLUIDS[gas].coolprop)


def reference_third(gas, temperatures):
    """From the slope of (Z - 1)/ρ. Rounding spoils CoolProp's own Cvirial for neon and D2O."""
    state, values = state_of([gas]), []
    for t, density in product(temperatures, (1e-3, 2e-3, 3e-3)):
        state.update(DmolarT_INPUTS, density, t)
        values.append(state.dalphar_dDelta() / state.rhomolar_reducing())
    return np.reshape(values, (-1, 3)) @ [-2.5e3, 4e3, -1.5e3]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("pitzer-curl", (-396.029051, 847.405850, -2625.435544)),
        ("abbott", (-397.074954, 874.445415, -2771.606017)),
        ("tsonopoulos", (-390.446886, 855.562854, -2921.524014)),
    ],
)
def test_corresponding_states_for_propane(method, expected):
    assert curve("propane", "second_virial", 300, method=method) == approx(expected, abs=5e-7)
    third = curve("c3h8", "third_virial", 300, method=method)
    assert third == approx((19368.6962, 88225.3226, -1674071.38), rel=3e-9)


@pytest.mark.parametrize(
    ("family", "tc", "pc", "acentric", "dipole", "t", "expected"),
    [
        ("water", 647.096, 22.064e6, 0.3443, 0, 500, -175.899452),
        ("ketone", 508.1, 4.7e6, 0.307, 2.88, 400, -687.382394),
        ("alkanol", 514.7, 6.268e6, 0.646, 1.69, 400, -535.292495),
        ("alkyl-halide", 351.255, 5.782e6, 0.2769, 1.98, 300, -298.191725),
    ],
)
def test_polar_terms(family, tc, pc, acentric, dipole, t, expected):
    gas = st.Gas(
        critical_temperature=tc,
        critical_pressure=pc,
        acentric_factor=acentric,
        dipole=dipole,
        family=family,
    )
    assert st.virial(gas, t).second_virial.item() * 1e6 == approx(expected, abs=5e-7)


def test_redlich_kwong_coefficients_expand_its_equation():
    gas, t, density = GASES["CH4"], 300.0, 20.0
    a = 0.42748023 * R**2 * gas.critical_temperature**2.5 / gas.critical_pressure
    b = 0.08664035 * R * gas.critical_temperature / gas.critical_pressure
    z = 1 / (1 - b * density) - a * density / (R * t**1.5 * (1 + b * density))
    names = ["second_virial", "third_virial", "fourth_virial"]
    result = st.virial("CH4", t, method="Redlich_Kwong", properties=names)
    terms = [result[name].item() * density**k for k, name in enumerate(names, 1)]
    assert sum(terms) == approx(z - 1, abs=0.1 * abs(terms[2]))


def test_benedict_webb_rubin_and_the_argon_series():
    """Against the equations evaluated apart from this package."""
    methane = st.virial("CH4", 300, method="bwr", units="molar")
    assert methane.second_virial.item() == approx(-42.91765, abs=5e-6)
    assert methane.third_virial.item() == approx(2523.839, abs=5e-4)
    argon = st.virial("Ar", 300, units="molar")
    assert argon.second_virial.item() == approx(-15.179362, abs=5e-7)
    assert argon.third_virial.item() == approx(1060.2874, abs=5e-5)


def test_leiden_to_berlin_and_back():
    berlin = [f"berlin_{order}_virial" for order in ("second", "third", "fourth")]
    there = st.virial("Ar", 300, properties="all")
    series = st.VirialSeries(*({0: there[name].item()} for name in berlin), form="berlin")
    back = st.virial(series, 300, properties="all")
    for name in berlin:
        leiden = name.removeprefix("berlin_")
        assert back[leiden].item() == approx(there[leiden].item(), 1e-12, 0)
    # Both forms give one Z, up to a term in the fourth power.
    density = 50.0
    z = 1 + sum(there[n[7:]].item() * density**k for k, n in enumerate(berlin, 1))
    terms = [there[n].item() * (z * density * R * 300) ** k for k, n in enumerate(berlin, 1)]
    assert 1 + sum(terms) == approx(z, abs=0.01 * abs(terms[2]))
    assert back.second_virial_derivative.item() == approx(R * there[berlin[0]].item(), 1e-12, 0)


@pytest.mark.parametrize("gas", FITS)
def test_reference_fits_follow_their_equations(gas):
    fit, volume = FITS[gas], GASES[gas].critical_volume
    t = np.geomspace(fit.lowest_temperature, fit.highest_temperature, 23)
    result = st.virial(gas, t, method="reference-fit")
    second, third = reference("Bvirial", gas, t), reference_third(gas, t)
    assert result.second_virial.values == approx(second, rel=4e-4, abs=8e-5 * volume)
    assert result.third_virial.values == approx(third, rel=2e-3, abs=4e-4 * volume**2)


@pytest.mark.parametrize("gas", GASES)
def test_every_default_is_near_its_reference_equation(gas):
    t = np.array([0.9, 1.0, 1.3]) * GASES[gas].critical_temperature
    t = np.append(t, max(400, t[1]))
    t = np.minimum(t, FITS[gas].highest_temperature) if gas in FITS else t
    assert st.virial(gas, t).second_virial.values == approx(
        reference("Bvirial", gas, t), rel=0.04, abs=0.7e-6
    )


@pytest.mark.parametrize("table", TABLES)
def test_fitted_potentials_are_the_best_fits_over_their_whole_ranges(table, root):
    """A poor model cannot be held closely to B, but no other depth or size may do better."""
    (kind, omitted, shape), method = TABLES[table], table.lower().replace("_", "-")
    rows, worst = getattr(potential_fits, table), 0
    assert {row[0] for row in rows} == RANGES.keys() - omitted
    for gas, _, _, depth, size, *third in rows:
        t = np.geomspace(*RANGES[gas], 30)
        expected = reference("Bvirial", gas, t)
        scale = np.maximum(1e-6, 0.01 * np.abs(expected))
        b = st.virial(gas, t, method=method, properties="second_virial").second_virial.values
        errors = (b - expected) / scale
        worst = max(worst, np.abs(errors).max())
        for x, y in (1.001, 1), (0.999, 1), (1, 1.001), (1, 0.999):
            held = {shape: third[0]} if shape else {}
            other = kind(epsilon_k=x * depth, sigma=y * size * 1e-9, **held).second(t).value
            assert np.sum(errors**2) < np.sum(((other - expected) / scale) ** 2), gas
    page = (root / "docs/virial.md").read_text("utf-8")
    stated = re.search(rf"`{method}`\s+(?:within\s+)?([\d.]+)\s%", page)
    assert float(stated[1]) - 0.1 < worst <= float(stated[1])


def test_the_manual_states_each_methods_error_against_measurements(reference_data, root, flagged):
    measured = pd.read_csv(reference_data / "gas/reference/measured_B.csv")
    page = (root / "docs/virial.md").read_text("utf-8")
    section = page.split("## Choosing a method")[1].split("\n## ")[0]
    table = re.search(r"^\| error.*?\n\n", section, re.S | re.M)[0].strip().splitlines()
    header, _, *rows = ([cell.strip(" `*") for cell in line.split("|")[1:-1]] for line in table)
    stated = {(r[0], g): e for r in rows for g, e in zip(header[1:], r[1:], strict=True) if e}
    assert len(stated) > 60
    for (method, gas), error in stated.items():
        points = measured[measured.formula == gas]
        result = st.virial(gas, points.T_K.values, method=method, properties="second_virial")
        differences = result.second_virial.values * 1e6 - points.B_cm3_per_mol.values
        outside = flagged(result, "out_of_range")
        assert f"{np.median(abs(differences[~outside])):.1f}" == error, (method, gas)


def test_unlike_pairs_are_near_the_measured_ones(reference_data):
    table = pd.read_csv(reference_data / "gas/reference/cross_B12_dymond_evaluated.csv")
    errors = [
        st.virial({row.gas_1: 0.5, row.gas_2: 0.5}, row.T_K, properties="cross_second_virial")
        .cross_second_virial[0, 1]
        .item()
        * 1e6
        - row.B12_cm3_per_mol
        for row in table.itertuples()
    ]
    # Their publication's polynomials are themselves good to about 3 cm³/mol.
    assert np.median(np.abs(errors)) < 3
