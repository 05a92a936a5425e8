"""A message points at the cause, and a hint never names another quantity."""

import pytest

import steamtables as st


@pytest.mark.parametrize(
    ("function", "inputs", "cause"),
    [
        (st.saturation, {"temperature": "-5 degC"}, "below the line's lower end"),
        (st.states, {"temperature": "250 degC", "pressure": "-2 barg"}, "is -98675 Pa"),
        (st.states, {"temperature": "250 degC", "pressure": "-0.5 bar"}, "'bar gauge'"),
        (st.states, {"enthalpy": "9000 kJ/kg", "pressure": "1 bar"}, "No state"),
    ],
)
def test_a_unit_that_was_given_is_not_blamed(function, inputs, cause):
    with pytest.warns(st.RangeWarning, match=cause) as caught:
        function(**inputs)
    assert "bare numbers" not in str(caught[0].message)


@pytest.mark.parametrize(
    "name", ["wet_bulb_temperature", "osmotic_pressure", "enthalpy_of_mixing", "(dcq/dT)_p"]
)
def test_no_hint_at_another_quantity(name):
    with pytest.raises(st.InputError) as refusal:
        st.states(temperature=500, pressure=1e6, properties=[name])
    assert "Did you mean" not in str(refusal.value)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("entalpy", "enthalpy"),
        ("specific_entalpy", "enthalpy"),
        ("conductivty", "thermal_conductivity"),
        ("SpeedOfSund", "speed_of_sound"),
    ],
)
def test_a_slip_gets_a_hint(typed, meant):
    with pytest.raises(st.InputError, match=f"Did you mean '{meant}'"):
        st.states(temperature=500, pressure=1e6, properties=[typed])
