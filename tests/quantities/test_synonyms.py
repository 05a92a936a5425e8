"""Symbols and synonyms work or are pointed from, and a hint never names another quantity."""

import re

import pytest

import steamtables as st
from steamtables.errors import nearest
from steamtables.quantities import OF_WATER, QUANTITIES, property_name, unknown_quantity
from steamtables.quantities.synonyms import words_for

USUAL = {
    "temperature": "T t",
    "pressure": "p P",
    "enthalpy": "h H Hmass specific_enthalpy Enthalpy",
    "entropy": "s specific_entropy",
    "density": "rho D",
    "specific_volume": "v",
    "quality": "x Q dryness vapor_quality",
    "isobaric_heat_capacity": "cp Cp c_p",
    "isochoric_heat_capacity": "cv",
    "speed_of_sound": "w SpeedOfSound",
    "viscosity": "mu my dynamic_viscosity",
    "kinematic_viscosity": "nu",
    "thermal_conductivity": "k conductivity",
    "prandtl_number": "Pr Prandt",
    "saturation_temperature": "Tsat T_sat",
    "saturation_pressure": "psat vapor_pressure",
    "surface_tension": "sigma",
    "enthalpy_of_vaporisation": "latent_heat heat_of_vaporization enthalpy_of_vaporization hfg",
}


@pytest.mark.parametrize("name", USUAL)
def test_a_state_has_the_usual_words(name):
    steam = st.state(pressure=1e6, quality=1)
    for word in USUAL[name].split():
        assert getattr(steam, word) == getattr(steam, name), word


def test_properties_take_them_and_results_have_the_names():
    asked = st.states(pressure=1e6, temperature=600, properties=["h", "enthalpy", "mu"])
    assert list(asked)[:3] == ["enthalpy", "viscosity", "region"]
    assert "enthalpy_of_vaporisation" in st.saturation(pressure=1e6, properties="latent_heat")
    assert "enthalpy_of_melting" in st.melting(pressure=1e5, properties="heat_of_fusion")
    assert "second_virial" in st.virial("Ar", 300, properties=["B"])
    ranges = {"pressure": (1e5, 2e5), "temperature": (300, 320)}
    assert "density" in st.lookup_table(**ranges, properties=["rho"])
    bound = st.states(pressure=1e6, temperature=600, properties="rho_model_uncertainty")
    assert "density_model_uncertainty" in bound


def test_inputs_take_them_or_point_to_the_name():
    assert st.state(p=3e6, T=300) == st.state(pressure=3e6, temperature=300)
    assert st.state(P=1e6, dryness=1, model="iapws95").model == "iapws95"
    with pytest.raises(st.InputError, match="pressure is given twice"):
        st.state(p=1e6, pressure=2e6, T=300)
    with pytest.raises(st.InputError, match="Did you mean 'model'"):
        st.state(p=1e6, T=300, modle="if97")
    for function in (st.states, st.grid):
        with pytest.raises(st.InputError, match="spelled out: 'pressure'"):
            function(p=3e6, T=300)


@pytest.mark.parametrize(
    ("word", "names"),
    [
        ("heat_capacity", {"isobaric_heat_capacity", "isochoric_heat_capacity"}),
        ("alpha", {"expansion_coefficient", "thermal_diffusivity"}),
        ("V", {"specific_volume", "viscosity"}),
        ("gamma", {"isentropic_exponent"}),
    ],
)
def test_a_word_with_several_meanings_lists_them(word, names):
    with pytest.raises(AttributeError, match="several meanings") as error:
        getattr(st.state(pressure=1e6, quality=1), word)
    assert set(re.findall(r"'(\w+)'", str(error.value))) == {word, *names}
    with pytest.raises(st.InputError, match="several meanings"):
        st.states(pressure=1e6, quality=1, properties=[word])


def test_no_synonym_of_water_is_taken_for_another_quantity():
    for name in OF_WATER:
        assert {property_name(word) for word in words_for(QUANTITIES[name])} == {name}


@pytest.mark.parametrize("name", QUANTITIES)
def test_a_hint_never_names_another_quantity(name):
    others = [other for other in QUANTITIES if other != name]
    assert nearest(name, others) is None
    for word in words_for(QUANTITIES[name]):
        message = str(unknown_quantity("property", word, others))
        assert set(re.findall(r"Did you mean '(\w+)'", message)) <= {name}, word


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("dynamic_viscocity", "viscosity"),
        ("isobaric_heat_capcity", "isobaric_heat_capacity"),
        ("latent_haet", "enthalpy_of_vaporisation"),
    ],
)
def test_a_misspelling_gets_its_own_quantity(typed, meant):
    assert f"Did you mean {meant!r}" in str(unknown_quantity("property", typed, OF_WATER))
