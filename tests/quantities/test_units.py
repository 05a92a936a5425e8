import cf_units
import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as some
from pytest import approx

import steamtables as st
from steamtables.quantities import QUANTITIES, UNIT_SYSTEMS, lookup
from steamtables.quantities.units import resolve
from steamtables.quantities.units.unit import significant
from steamtables.water.ordinary_constants import MOLAR_MASS

registry = pint.UnitRegistry()

# Exact by definition (NIST Special Publication 811).
POUND, FOOT, INCH, GRAVITY = 0.45359237, 0.3048, 0.0254, 9.80665
DEFINITIONS = [
    ("temperature", "°C", 100, 373.15),
    ("temperature", "deg F", 212, 373.15),
    ("temperature", "°R", 671.67, 373.15),
    ("pressure", "hPa", 1, 100),
    ("pressure", "bara", 1, 1e5),
    ("pressure", "atm", 1, 101325),
    ("pressure", "psia", 1, POUND * GRAVITY / INCH**2),
    ("pressure", "kgf/cm²", 1, GRAVITY * 1e4),
    ("pressure", "at", 1, GRAVITY * 1e4),
    ("pressure", "mmHg", 1, 13.5951 * GRAVITY),
    ("pressure", "Torr", 760, 101325),
    ("pressure", "barg", 10, 1101325),
    ("pressure", "kPa(g) over 0.98 bar", 2, 1e5),
    ("enthalpy", "Btu/lb", 1, 2326),
    ("enthalpy", "kcal/kg", 1, 4186.8),
    ("enthalpy", "kJ/mol", 18.015268, 1e6),
    ("entropy", "Btu/(lb·°F)", 1, 4186.8),
    ("entropy", "kJ/kg K", 1, 1e3),
    ("entropy", "kJ/kgK", 1, 1e3),
    ("entropy", "J kg-1 K-1", 1, 1),
    ("entropy", "kJ/kg/°C", 1, 1e3),
    ("entropy", "m^2/(K s^2)", 1, 1),
    ("density", "mol/L", 1, 18.015268),
    ("specific_volume", "ft3/lb", 1, FOOT**3 / POUND),
]


@pytest.mark.parametrize(("name", "text", "value", "si"), DEFINITIONS)
def test_units_have_their_defined_size(name, text, value, si):
    assert resolve(text, lookup(name), MOLAR_MASS).to_si(value) == approx(si, rel=1e-14)


@given(some.sampled_from(DEFINITIONS), some.floats(1e-3, 1e8))
def test_units_round_trip(definition, value):
    unit = resolve(definition[1], lookup(definition[0]), MOLAR_MASS)
    assert unit.to_si(unit.from_si(value)) == approx(value, rel=1e-14, abs=1e-15 * unit.offset)


@pytest.mark.parametrize(
    ("name", "text"),
    sorted({(q.name, q.unit_in(system)) for q in QUANTITIES.values() for system in UNIT_SYSTEMS})
    + [definition[:2] for definition in DEFINITIONS],
)
def test_pint_and_udunits_read_every_stored_unit_as_we_do(name, text):
    quantity = lookup(name)
    unit = resolve(text, quantity, MOLAR_MASS)
    theirs = cf_units.Unit(unit.text), registry.Unit(unit.text)
    if ("mol" in unit.text) == ("mol" in quantity.unit) and unit.ambient is None:
        # UDUNITS rounds some of its constants to seven digits.
        assert theirs[0].convert(2.0, quantity.unit) == approx(unit.to_si(2.0), rel=1e-6)
        assert theirs[1].is_compatible_with(quantity.unit)


def test_gauge_pressure_survives_a_round_trip_through_a_result():
    gauge = st.saturation(temperature=[457.2731], units={"pressure": "barg"}).pressure
    assert gauge.item() == approx(10, abs=2e-5)
    assert st.saturation(pressure=gauge).temperature.item() == approx(457.2731, abs=1e-9)
    assert st.saturation(pressure="10 bara").temperature.item() == approx(453.0356, abs=5e-5)


def test_converted_labels_are_decimals():
    celsius = st.grid(temperature=[273.16, 300], pressure=[3e5], units="engineering")
    assert celsius.temperature.values.tolist() == [0.01, 26.85]
    assert celsius.pressure.values.tolist() == [0.3]
    kelvin = st.saturation(temperature=registry.Quantity(np.array([0.01, 26.85]), "degC"))
    assert kelvin.temperature.values.tolist() == [273.16, 300]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mPa", "'MPa'"),
        ("mPag", "'MPa'.*gauge"),
        ("kg", "Pa, MPa"),
        ("bar)", "cannot read"),
        ("2**9**9", "cannot read"),
    ],
)
def test_wrong_units_get_a_hint(text, message):
    with pytest.raises(st.InputError, match=message):
        resolve(text, lookup("pressure"))


def test_rounding_to_significant_digits_at_any_magnitude():
    values = np.array([1.23456e-7, -1.23456, 1.23456e15, 0, np.inf])
    assert significant(values, 3).tolist() == [1.23e-7, -1.23, 1.23e15, 0, np.inf]
