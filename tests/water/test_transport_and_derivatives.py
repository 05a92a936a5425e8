from itertools import permutations

import CoolProp
import iapws
import numpy as np
import pint
import pytest
from pytest import approx

import steamtables as st
from tests.support import assert_allclose, printed


def test_conductivity_has_its_critical_enhancement():
    near = st.states(temperature=647.2, pressure=22.1e6, properties="thermal_conductivity")
    assert near.thermal_conductivity.item() == printed("0.756")


def test_industrial_transport_agrees_with_iapws():
    t, p = np.linspace(275, 1070, 24), np.geomspace(1e3, 1e8, 24)
    table = st.grid(temperature=t, pressure=p, properties="all")
    theirs = [iapws.IAPWS97(T=a, P=b / 1e6) for a in t for b in p]
    names = {
        "viscosity": "mu",
        "kinematic_viscosity": "nu",
        "thermal_conductivity": "k",
        "thermal_diffusivity": "alfa",
        "prandtl_number": "Prandt",
    }
    for name, attribute in names.items():
        expected = [getattr(other, attribute) for other in theirs]
        # iapws puts IF97's gas constant into the enhancement, which differs by 2e-5 of that term.
        assert_allclose(
            table[name].values.ravel(),
            expected,
            rtol=1e-5 if attribute not in ("mu", "nu") else 1e-10,
        )


@pytest.mark.parametrize(
    ("name", "model", "options", "inside", "outside"),
    [
        ("viscosity", "if97", {}, (1173.15, 1e6), (1174, 1e6)),
        ("viscosity", "iapws95", {}, (873.15, 350e6), (873.15, 351e6)),
        ("viscosity", "iapws95", {"phase": "liquid"}, (260, 150e6), (260, 1e5)),
        ("thermal_conductivity", "iapws95", {}, (573, 687e6), (574, 687e6)),
        *[
            (name, "iapws95", {}, (t, p * 1e6), outside)
            for name, corners in {
                "viscosity": [(1173.15, 300), (433.15, 500)],
                "thermal_conductivity": [(1173.15, 100), (874, 250), (403, 785)],
            }.items()
            for t, p in corners
            for outside in [(t + 1, p * 1e6), (t, (p + 1) * 1e6)]
        ],
        ("viscosity", "iapws95", {}, (373.15, 1000e6), (374, 1000e6)),
        ("thermal_conductivity", "iapws95", {}, (348, 1000e6), (349, 1000e6)),
        ("pkw", "iapws95", {}, (273.15, 50e6), (273, 50e6)),
        ("dielectric_constant", "if97", {}, (823.15, 1e6), (824, 1e6)),
        ("debye_huckel_volume", "iapws95", {}, (400, 500e6), (400, 501e6)),
        ("debye_huckel_osmotic", "if97", {"dielectric": "iapws"}, (873, 1e6), (874, 1e6)),
        ("pkw", "if97", {}, (1273.15, 1e6), (1274, 1e6)),
    ],
)
def test_each_property_is_masked_to_its_own_range(name, model, options, inside, outside, flagged):
    t, p = zip(inside, outside, strict=True)
    result = st.states(
        temperature=t, pressure=p, properties=[name, "density"], model=model, **options
    )
    assert result[name].isnull().values.tolist() == [False, True]
    assert flagged(result, "property_out_of_range").tolist() == [False, True]
    assert result.density.notnull().all()


def test_pkw_is_14_at_room_temperature_and_surface_tension_ends_at_zero():
    assert st.states(temperature=298.15, pressure=1e5, properties="pkw").pkw.item() == printed(
        "13.99"
    )
    line = st.saturation(temperature=[647.096, 650], properties="surface_tension")
    assert_allclose(line.surface_tension, [0, np.nan], equal_nan=True)


KEYS = {"T": "T", "p": "P", "rho": "Dmass", "u": "Umass", "h": "Hmass", "s": "Smass", "g": "Gmass"}


@pytest.mark.parametrize(("temperature", "pressure"), [(350, 1e6), (700, 1e6), (660, 30e6)])
def test_every_first_derivative_agrees_with_coolprop(temperature, pressure):
    triples = list(permutations(KEYS, 3))
    asked = [f"(d{a}/d{b})_{c}" for a, b, c in triples]
    result = st.states(
        temperature=temperature, pressure=pressure, model="iapws95", properties=[*asked, "density"]
    )
    theirs = CoolProp.AbstractState("HEOS", "Water")
    theirs.update(CoolProp.DmassT_INPUTS, result.density.item(), temperature)
    for triple, name in zip(triples, result.data_vars, strict=False):
        expected = theirs.first_partial_deriv(*(getattr(CoolProp, f"i{KEYS[k]}") for k in triple))
        assert result[name].item() == approx(expected, rel=1e-8), name


def test_derivatives_of_if97_are_its_named_properties_on_a_grid():
    asked = [
        "(dh/dT)_p",
        "d(T)/d(p)|h",
        "(∂f/∂v)_T",
        "d_pressure_d_density_at_entropy",
        "(dT/dT)_p",
    ]
    axes = {"temperature": [300, 660, 900, 1500], "pressure": [1e4, 30e6]}
    table, named = st.grid(**axes, properties=asked), st.grid(**axes, properties="all")
    assert_allclose(
        table.d_enthalpy_d_temperature_at_pressure, named.isobaric_heat_capacity, rtol=1e-12
    )
    assert_allclose(
        table.d_temperature_d_pressure_at_enthalpy, named.joule_thomson_coefficient, rtol=1e-12
    )
    assert_allclose(
        table.d_helmholtz_energy_d_specific_volume_at_temperature / named.pressure, -1, rtol=1e-12
    )
    assert_allclose(table.d_pressure_d_density_at_entropy, named.speed_of_sound**2, rtol=1e-12)
    assert_allclose(table.d_temperature_d_temperature_at_pressure, 1)


@pytest.mark.parametrize("units", ["si", "engineering", "us", {"(dT/dp)_s": "K/bar"}])
def test_derivatives_carry_their_unit(units):
    state = {
        "temperature": 500,
        "pressure": 1e6,
        "properties": ["(dT/dp)_s", "(dp/dT)_v", "(dv/ds)_h"],
    }
    si, other = st.states(**state), st.states(**state, units=units)
    quantity = pint.UnitRegistry().Quantity
    for name, unit in zip(si.data_vars, ["K/Pa", "Pa/K", "m^3 K/J"], strict=False):
        # pint's Btu differs from that of steam tables by 1.4e-7.
        assert quantity(other[name].item(), other[name].units).m_as(unit) == approx(
            si[name].item(), rel=2e-7
        )
