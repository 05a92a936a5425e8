"""The records hold the one list of inputs and of their spellings."""

import pytest

import steamtables as st
from steamtables.quantities import INPUTS, QUANTITIES, full_name, lookup
from steamtables.quantities.units import resolve


@pytest.mark.parametrize("name", [name for name in INPUTS if name != "pressure"])
def test_each_input_fixes_a_state_with_the_pressure(name):
    wet = st.states(pressure=1e6, quality=0.5)
    again = st.states(pressure=1e6, **{name: wet[name].item()})
    # IF97, Table 36.
    assert again.temperature.item() == pytest.approx(453.035632, abs=5e-7)


def test_a_short_name_means_one_quantity_in_any_letter_case():
    for name, quantity in QUANTITIES.items():
        for word in filter(None, quantity.short_names.split("|")):
            assert full_name(word.upper()) == full_name(word.lower()) == name
    assert all(lookup(name).short_names for name in INPUTS)
    assert (full_name("Second_Virial"), full_name("")) == ("second_virial", "")


def test_a_molar_unit_assumes_no_fluid():
    assert resolve("mol/m3", lookup("density"), 0.02).to_si(3) == pytest.approx(0.06)
    with pytest.raises(st.InputError, match="needs a molar mass"):
        resolve("mol/m3", lookup("density"))
