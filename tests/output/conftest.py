import pandas as pd
import pytest

import steamtables as st


@pytest.fixture
def isobars():
    """Four isobars that hold the check values of IF97's Tables 5 and 15 at 3 and 30 MPa."""
    return st.grid(
        pressure=[1e5, 3e6, 10e6, 30e6],
        temperature=range(300, 1100, 20),
        properties=["specific_volume", "enthalpy", "isobaric_heat_capacity"],
        units={"pressure": "MPa", "enthalpy": "kJ/kg", "isobaric_heat_capacity": "kJ/(kg K)"},
    )


@pytest.fixture
def labelled():
    """A table whose title, description, source, variable and row are all called the same."""

    def labelled(text):
        table = st.states(temperature=pd.Series([300], [text]), pressure=3e6, properties="enthalpy")
        table[text.replace("/", "")] = table.enthalpy.drop_attrs()
        return table.assign_attrs(title=text, summary=text, references=text)

    return labelled
