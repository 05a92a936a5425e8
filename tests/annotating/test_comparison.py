"""What a table already knows settles the side, or is checked. Values: iapws and CoolProp."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from CoolProp.CoolProp import PropsSI
from iapws import IAPWS97

import steamtables as st
from steamtables.reading import pieces

pytestmark = pytest.mark.filterwarnings("error::steamtables.errors.DataWarning")

H = {"properties": ["enthalpy"], "units": "engineering"}
BOILING = IAPWS97(P=1, x=0).T - 273.15


def enthalpy(data, **keywords):
    return (
        st.annotate(pd.DataFrame(data), **H, **keywords)
        .filter(like="enthalpy")
        .iloc[:, -1]
        .tolist()
    )


def saturated(*qualities):
    return [IAPWS97(P=1, x=x) for x in qualities]


@pytest.mark.parametrize(
    ("heading", "cells", "qualities"),
    [
        ("Phase", ["liquid", "vapor"], (0, 1)),
        ("State", ["Saturated Liquid", "dry steam"], (0, 1)),
        ("vapor_frac", [0.3, 1], (0.3, 1)),
        ("x [%]", [0, 85], (0, 0.85)),
        ("Density (kg/m3)", [round(s.rho, 2) for s in saturated(0, 1)], (0, 1)),
        ("h [kJ/kg]", [s.h for s in saturated(0, 1)], (0, 1)),
        ("Mass Enthalpy [kJ/kg]", [s.h for s in saturated(0, 1)], (0, 1)),
        ("Liquid Fraction", [1, 0.25], (0, 0.75)),
        ("Quality", ["Subcooled", "Superheated"], (0, 1)),
        ("Viscosity (uPa*s)", [round(s.mu * 1e6) for s in saturated(0, 1)], (0, 1)),
        ("enthalpy", [round(s.h) for s in saturated(0, 1)], (0, 1)),
    ],
)
def test_the_table_settles_the_side(heading, cells, qualities):
    data = {"p [bar]": 10, "T [°C]": [BOILING + 0.3, BOILING - 0.3], heading: cells}
    assert enthalpy(data) == pytest.approx([state.h for state in saturated(*qualities)])


def test_a_side_that_agrees_leaves_the_state_as_it_is():
    temperatures = [BOILING + 1, 300, 20]
    expected = [IAPWS97(P=1, T=t + 273.15).h for t in temperatures]
    for heading, cells in (("phase", ["gas", "gas", "L"]), ("x", [1, -1, 0])):
        data = {"p [bar]": 10, "T [°C]": temperatures, heading: cells}
        assert enthalpy(data) == pytest.approx(expected)


def test_a_datasets_phase_settles_the_side_lazily(no_compute):
    variables = {"T": ("k", [BOILING] * 2, {"units": "degC"}), "pressure": 1e6}
    dataset = xr.Dataset(variables | {"phase": ("k", ["liquid", "vapour"])}).chunk(k=1)
    with no_compute():
        result = st.annotate(dataset, **H)
    assert result.enthalpy.values == pytest.approx([state.h for state in saturated(0, 1)])


PRESSURES, TEMPERATURES = np.array([4.0, 9, 19, 39]), np.array([250.0, 300, 350, 400])


def steam(name, pascal=PRESSURES * 1e5, kelvin=TEMPERATURES + 273.15, fluid="Water"):
    return PropsSI(name, "P", pascal, "T", kelvin, fluid)


@pytest.mark.parametrize(
    ("columns", "cure"),
    [
        ({"rho [kg/m3]": steam("D", PRESSURES * 1e5 + 101325)}, '{"pressure": "barg"}'),
        ({"s [J/kg/K]": steam("S", PRESSURES * 1e3)}, '{"pressure": "kPa absolute"}'),
        ({"h [J/kg]": steam("H", kelvin=(TEMPERATURES + 459.67) / 1.8)}, '{"temperature": "degF"}'),
        ({"rho [kg/m3]": steam("D", fluid="HeavyWater")}, 'fluid="heavy-water"'),
        ({"h [kJ/kg]": steam("H") / 2326}, '{"enthalpy": "Btu/lb"}'),
        ({"h [kJ/kg]": steam("H") / 1e3 - 15971}, "another reference state"),
        ({"rho [kg/m3]": steam("D", fluid="Nitrogen")}, "the fluid"),
        ({"Phase": ["vapour", "liquid", "two-phase", "ice"]}, r"3 of 4 rows.*row 1; row 2; row 3"),
    ],
)
def test_a_disagreement_is_counted_and_its_cure_named(columns, cure):
    data = {"p [bar]": PRESSURES, "T [°C]": TEMPERATURES}
    with pytest.warns(st.DataWarning, match=cure) as caught:
        found = enthalpy(data | columns)
    assert len(caught) == 1 and "disagree with" in str(caught[0].message)
    assert found == enthalpy(data) == enthalpy(data | columns, compare=False)


@pytest.mark.parametrize(
    "columns",
    [
        {"rho [kg/m3]": steam("D").round(1), "h [kJ/kg]": (steam("H") / 1e3).round()},
        {"cp [J/kg/K]": steam("C"), "Therm. Cond. (W/m*K)": steam("L"), "density": "n/a"},
        {"u [m/s]": 20.0, "w [m/s]": 1.0, "z": 3.0, "h [m]": 4.0, "s": 1},
        {"x": 0.5, "y": 0.5},
        {"State": ["Texas", "Main steam", "1", None], "Fuel density [kg/m3]": 850.0},
        {"CO": 80, "NO": 60, "O2": 3, "N1": 3000, "N2": 3000, "Component": "Air preheater"},
        {"O2 [mol%]": 3.0, "CO2 [wt%]": 1.5},
        {"O2 [%]": 3.0, "CO2 [%]": 12.0, "CO [ppm]": 40, "gas": "no", "medium": "Steam"},
    ],
)
def test_what_agrees_or_is_something_else_is_passed_in_silence(columns):
    found = enthalpy({"p [bar]": PRESSURES, "T [°C]": TEMPERATURES} | columns)
    assert found == pytest.approx(steam("H") / 1e3, abs=0.5)  # IF97 against IAPWS-95


def test_a_point_is_compared_with_its_own_columns_alone():
    data = {"MS Press [bar]": PRESSURES, "MS Temp [°C]": TEMPERATURES, "density [kg/m3]": 1e3}
    columns = {"main.p": "MS Press", "main.T": "MS Temp", "drum.p": "MS Press"}
    enthalpy(data, columns=columns, quality=1)
    data["MS Density [kg/m3]"] = steam("D", PRESSURES * 1e5 + 101325)
    with pytest.warns(st.DataWarning, match='"main.pressure": "barg"'):
        enthalpy(data, columns=columns, quality=1)


def test_the_command_counts_over_all_batches(command, monkeypatch):
    warnings.simplefilter("default", st.DataWarning)
    monkeypatch.setattr(pieces, "BATCH_ROWS", 10)
    rows = [f"5,250,{'liquid' if k in (17, 44) else 'vapor'}" for k in range(50)]
    Path("log.csv").write_text("\n".join(["p [bar],T [degC],phase", *rows]))
    status, _, err = command("states", "log.csv")
    assert status == 0 and "2 of 50 rows disagree with 'phase' (row 19; row 46)" in err


def test_saturated_where_the_temperature_is_on_the_other_side():
    data = {"p [bar]": [10, 10, 10, 250], "T [°C]": [20, BOILING - 0.1, 200, 20]}
    plain = [IAPWS97(P=p / 10, T=t + 273.15).h for p, t in zip(*data.values(), strict=True)]
    liquid, vapour = (state.h for state in saturated(0, 1))
    assert enthalpy(data, saturated="vapour") == pytest.approx([vapour, vapour, *plain[2:]])
    assert enthalpy(data, saturated="liquid") == pytest.approx([*plain[:2], liquid, plain[3]])


def test_rows_differ_in_their_pair():
    states = [
        IAPWS97(P=0.01, x=0),
        IAPWS97(P=9, T=800),
        IAPWS97(P=0.01, s=6.7),
        IAPWS97(T=400, x=1),
    ]
    data = {
        "p [MPa]": [0.01, 9, 0.01, None, 1],
        "T [K]": [None, 800, None, 400, None],
        "x": [0, None, None, 1, None],
        "s [kJ/kg K]": [None, None, 6.7, None, None],
    }
    result = st.annotate(pd.DataFrame(data))
    assert result["enthalpy [J/kg]"].tolist()[:4] == pytest.approx([s.h * 1e3 for s in states])
    assert result["temperature [K]"].tolist()[:4] == pytest.approx([s.T for s in states])
    assert result["flags"].tolist()[4] == "missing_input"


@pytest.mark.parametrize(
    "columns",
    [
        {"gas": "methane"},
        {"Fluid": ["water"] * 299 + ["R134a"]},
        {"Fluid": ["XJ", "methane"] * 150},
        {"Medium": "thermal oil"},
        {"substance": "sea water"},
        {"CH4 [mol%]": 90.0, "C2H6 [mol%]": 10.0},
        {"x_N2": 0.1},
        {"N2": 0.79, "O2": 0.21},
        {"CH4 [mol%]": ["0"] * 290 + ["9.0E+01"] * 10},
        *({heading: 0.9} for heading in ("Comp Mole Frac (Methane)", "xCH4", "CH4 [kg/kg]")),
        *({heading: 0.9} for heading in ("Mole Fractions METHANE", "ch4-mass-fraction", "Y_CH4")),
        *({heading: "methane"} for heading in ("fluid_id", "Process medium", "coolant")),
        *({"fluid": name} for name in ("SaltWater", "Water/MEG", "HEOS::R32")),
    ],
)
def test_another_fluid_is_refused(columns):
    frame = pd.DataFrame({"p [bar]": [50.0] * 300, "T [°C]": 20.0} | columns)
    with pytest.raises(st.InputError, match="computes water alone"):
        st.annotate(frame)


def test_another_fluid_in_a_title_or_an_attribute_is_refused(command):
    Path("log.csv").write_text("# Fluid: Nitrogen\np [bar],T [degC]\n50,20\n")
    assert "'Nitrogen'" in command("states", "log.csv")[2]
    dataset = xr.Dataset({"pressure": 5e6, "temperature": 300.0})
    for other in (dataset.assign_attrs(gas="CO2"), dataset.assign_coords(fluid="argon")):
        with pytest.raises(st.InputError, match="computes water alone"):
            st.annotate(other)


def test_a_boilers_fuel_is_a_note_once_the_fluid_is_stated():
    data = {"p [bar]": PRESSURES, "T [°C]": TEMPERATURES}
    with pytest.warns(st.DataWarning, match="though its column 'gas' names 'methane'"):
        assert enthalpy(data | {"gas": "methane"}, fluid="water") == enthalpy(data)


def test_wetness_from_a_column_that_may_be_something_else_is_a_warning():
    data, (wet,) = {"p [bar]": [10], "T [°C]": BOILING - 0.3}, saturated(0.4)
    for column in ({"x": 0.4}, {"density [kg/m3]": wet.rho}):
        with pytest.warns(st.DataWarning, match="taken as wet steam"):
            assert enthalpy(data | column) == pytest.approx([wet.h])
    with pytest.warns(st.DataWarning, match="within 2 K"):
        found = enthalpy(data | {"x": 0.4}, inputs=["T", "p"])
    assert found == pytest.approx([IAPWS97(P=1, T=BOILING + 272.85).h])


def test_a_sensors_gap_that_another_column_fills_is_a_warning():
    data = {"p [bar]": 10, "T [°C]": [300, "Bad Input", 301], "x": 1}
    with pytest.warns(st.DataWarning, match=r'inputs=\["temperature", "pressure"\]'):
        enthalpy(data)
    assert np.isnan(enthalpy(data, inputs=["temperature", "pressure"])[1])


def test_a_late_row_of_another_pair_has_what_was_asked_for_even_without_comparing():
    frame = pd.DataFrame({"p [bar]": 10.0, "T [°C]": [300] * 300 + [None], "x": [None] * 300 + [1]})
    result = st.annotate(frame, properties=["T"], units="engineering", compare=False)
    assert result["temperature [degC]"].iloc[-1] == pytest.approx(BOILING)


def test_a_lazy_dataset_warns_when_it_is_computed():
    dataset = xr.Dataset({"temperature": ("k", [BOILING + 273.0]), "pressure": 1e6}).chunk()
    lazy = st.annotate(dataset)
    with pytest.warns(st.DataWarning, match="within 2 K"):
        lazy.compute()


def test_a_fluid_called_steam_is_no_liquid():
    data = {"p [bar]": 10, "T [°C]": [BOILING + 0.3, BOILING - 0.3], "Fluid": ["water", "steam"]}
    assert enthalpy(data) == pytest.approx([state.h for state in saturated(0, 1)])
    with pytest.warns(st.DataWarning, match='saturated="vapour"') as caught:
        enthalpy({"p [barg]": [8], "T [°C]": 170, "Medium": "Steam"})
    assert "absolute" not in str(caught[0].message)


def test_wet_rows_are_not_advised_to_be_dry():
    with pytest.warns(st.DataWarning, match="Wet steam needs") as caught:
        enthalpy({"p [bar]": [10], "T [°C]": BOILING - 5, "Phase": "two-phase"})
    assert "saturated=" not in str(caught[0].message)


def test_inputs_that_are_headed_as_a_gas_are_refused():
    data = {"Natural gas pressure [bar]": [50], "Natural gas temperature [°C]": 15}
    with pytest.raises(st.InputError, match="names 'Natural gas'"):
        enthalpy(data, columns={"p": 1, "T": 2})


def test_a_whole_flue_gas_analysis_is_a_note():
    data = {"p [bar]": PRESSURES, "T [°C]": TEMPERATURES}
    with pytest.warns(st.DataWarning, match="composition of a gas"):
        assert enthalpy(data | {"O2 [vol%]": 3, "CO2 [vol%]": 12, "N2 [vol%]": 75}) == enthalpy(
            data
        )


@pytest.mark.parametrize(("first", "second"), [("_in", "_out"), ("1", "2")])
def test_suffixes_and_numbers_tell_whose_a_column_is(first, second):
    cells = {"p{} [bar]": (100, 10), "T{} [°C]": (500, 250), "h{} [kJ/kg]": (3375, 2300)}
    data = {
        h.format(end): [v[k]] for k, end in enumerate((first, second)) for h, v in cells.items()
    }
    enthalpy(data, columns={"p": f"p{first}", "T": f"T{first}"})
    with pytest.warns(st.DataWarning, match=f"disagrees with 'h{second}"):
        enthalpy(data, columns={"p": f"p{second}", "T": f"T{second}"})


def test_feedwater_that_is_taken_as_steam_is_a_warning():
    with pytest.warns(st.DataWarning, match="holds steam"):
        enthalpy({"p [bar]": [140], "T [°C]": 240}, saturated="vapour")


def test_a_saturated_state_has_its_latent_heat_and_surface_tension():
    frame, (liquid, vapour) = pd.DataFrame({"p [bar]": [10, None]}), saturated(0, 1)
    result = st.annotate(frame, quality=1, properties=["latent_heat", "surface_tension"])
    assert result.iloc[0, 1:3].tolist() == pytest.approx(
        [(vapour.h - liquid.h) * 1e3, liquid.sigma]
    )
    assert result.iloc[1, 1:3].isna().all()
