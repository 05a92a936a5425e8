"""Units in the names of arrays, degrees with a dash, and fractions by volume."""

import pytest

from steamtables.errors import InputError
from steamtables.quantities import lookup
from steamtables.quantities.units import resolve
from steamtables.quantities.units.names import unit_in_name

NAMES = {
    "temperature": {
        "degC": ["T [°C]", "T_degC", "Temp (°C)", "T°C", "TempC", "temp_c", "T/°C", "T in Deg-C",
                 "T_degC_mean", "Tdegc", "T (inlet) [℃]", "celsius", "T_C"],
        "degF": ["Temp deg F", "temperatureF"],
        "K": ["T [K]", "T_K"],
        None: ["T", "temperature", "T_c", "T_r", "T_in", "TC", "pump_C_temp", "TE-101", "p [bar]"],
    },
    "pressure": {
        "barg": ["p [barg]", "p_barg", "P bar g", "gauge pressure [bar]", "p (bar(g))", "p_BarG"],
        "MPa": ["p_MPa", "pMPa", "p [MPa] inlet", "p_mpa"],
        "kPa gauge": ["PT7_kPag"],
        "kgf/cm^2": ["p kg/cm2"],
        None: ["p", "P", "pressure_at_inlet", "barometer", "p_in", "PT-101"],
    },
    "enthalpy": {"kJ/kg": ["h_kJ_kg", "h_kJ_per_kg", "h kJ/kg"], None: ["h", "h_f"]},
    "entropy": {"kJ/(kg K)": ["s [kJ/(kg K)]", "s (kJ/(kg K))", "s_kJ_kgK", "s_kJ_kg_K"]},
    "quality": {"percent": ["x [%]", "x_pct", "dryness%"], None: ["x", "quality"]},
}  # fmt: skip


@pytest.mark.parametrize(
    ("quantity", "wording", "name"),
    [(q, unit, name) for q, units in NAMES.items() for unit in units for name in units[unit]],
)
def test_the_unit_in_a_name(quantity, wording, name):
    unit = unit_in_name(name, lookup(quantity), None)
    assert (unit and unit.wording) == wording


@pytest.mark.parametrize("text", ["psig", "kPa(g)", "mmHg vacuum", "barg over 98 kPa", "MPa"])
def test_the_wording_of_a_unit_reads_back(text):
    unit = resolve(text, lookup("pressure"))
    assert resolve(unit.wording, lookup("pressure")) == unit


@pytest.mark.parametrize(
    "text", ["Deg-C", "DEG-C", "deg.-C", "Degrees-Celsius", "°-C", "C-deg", "Cdeg", "C degrees"]
)
def test_degrees_with_a_dash(text):
    assert resolve(text, lookup("temperature")).to_si(100) == 373.15


def test_degrees_with_a_dash_in_a_product():
    assert resolve("Btu/lb-Deg-F", lookup("entropy")).scale == 4186.8


@pytest.mark.parametrize(
    "text",
    ["m3/m3", "m³/m³", "m3 m-3", "L/L", "L/m3", "ft3/ft3", "cc/cc", "vol%", "vol.-%", "% v/v",
     "% by volume", "ppmv", "void fraction", "cubic metre per cubic metre"],
)  # fmt: skip
def test_a_fraction_by_volume_is_no_quality(text):
    with pytest.raises(InputError, match="by volume"):
        resolve(text, lookup("quality"))


@pytest.mark.parametrize(
    ("text", "scale"), [("kg/kg", 1), ("lb/lb", 1), ("mol/mol", 1), ("g/kg", 1e-3), ("wt%", 0.01)]
)
def test_a_fraction_by_mass_is_one(text, scale):
    assert resolve(text, lookup("quality")).scale == scale
