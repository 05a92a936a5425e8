"""Simulators' files, read back by another parser or by the rules of their format."""

import re

import numpy as np
import pandas as pd
import pytest
from foamlib import FoamFile

import steamtables as st

NAMES = {
    "density": "rho",
    "enthalpy": "Hs",
    "isobaric_heat_capacity": "Cp",
    "isochoric_heat_capacity": "Cv",
    "viscosity": "mu",
    "thermal_conductivity": "kappa",
}
RANGES = {"temperature": (300, 400), "pressure": (1e5, 5e6)}
TITLE = "Pump */ A\nrho 1;\rdouble x(1,1)\\"


@pytest.fixture(scope="module")
def table():
    """Not in SI, which the files must be."""
    return st.lookup_table(
        **RANGES, phase="liquid", properties=NAMES, tolerance=1e-2, units="engineering"
    )


def test_openfoam(table, tmp_path):
    path = st.write(table, tmp_path / "water", format="openfoam", title=TITLE)
    file = FoamFile(path)
    assert list(file) == ["specie", "equationOfState", "thermodynamics", "transport"]
    assert file["specie"]["molWeight"] == pytest.approx(18.015268)
    assert set(file["thermodynamics"]) == {"Hf", "Sf", "Hs", "Cp", "Cv"}
    entry = file["transport"]["mu"]
    assert (list(entry["low"]), list(entry["high"])) == ([1e5, 300], [5e6, 400])
    *counts, rows = entry["values"]
    assert counts[0] == table.sizes["pressure"]
    np.testing.assert_allclose(np.array(rows), 1e-6 * table.viscosity.values.T, 1e-14)


def test_moose(table, tmp_path):
    path = st.write(table, tmp_path / "water.csv", format="moose", title=TITLE)
    rows = pd.read_csv(path, comment="#")
    assert " ".join(rows) == "pressure temperature density enthalpy viscosity k cp cv"
    assert rows.equals(rows.sort_values(["pressure", "temperature"]))
    np.testing.assert_allclose(rows.enthalpy, 1e3 * table.enthalpy.values.T.ravel())
    assert f"{table.density.interpolation_error:.3g} of the value" in path.read_text("utf-8")


def test_moose_by_volume_and_energy(tmp_path):
    table = st.grid(internal_energy=[3e6, 2.8e6], specific_volume=[0.1, 0.2])
    rows = pd.read_csv(st.write(table, tmp_path / "ve", format="moose"), comment="#")
    assert rows.specific_volume.tolist() == [0.1, 0.1, 0.2, 0.2]
    again = st.states(temperature=rows.temperature, pressure=rows.pressure)
    np.testing.assert_allclose(again.internal_energy, [2.8e6, 3e6] * 2)


def test_modelica(table, tmp_path):
    text = st.write(table, tmp_path / "w.txt", format="modelica", title=TITLE).read_text("utf-8")
    assert text.startswith("#1\n")
    pattern = r"^double (\w+)\((\d+),(\d+)\)\n([^d]*)"
    matrices = {
        name: np.array(numbers.split(), float).reshape(int(rows), int(columns))
        for name, rows, columns, numbers in re.findall(pattern, text, re.M)
    }
    assert list(matrices) == list(NAMES)
    np.testing.assert_allclose(matrices["density"][1:, 0], table.temperature + 273.15)
    np.testing.assert_allclose(matrices["density"][0, 1:], 1e6 * table.pressure)
    np.testing.assert_array_equal(matrices["density"][1:, 1:], table.density)


def test_a_thinned_table_claims_no_error(table, tmp_path):
    path = st.write(table.isel(temperature=[0, -1]), tmp_path / "thin.moose")
    assert "density [kg/m^3]: not measured" in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("format", "change", "message"),
    [
        ("openfoam", lambda t: t.isel(temperature=[0, 1, 3]), "evenly spaced"),
        ("openfoam", lambda t: t.drop_vars("viscosity"), "needs viscosity"),
        ("openfoam", lambda t: t.assign(enthalpy=t.enthalpy.clip(0, 200)), "must rise"),
        ("moose", lambda t: t.isel(pressure=0), "over pressure and temperature"),
        ("moose", lambda t: t[["cell_error"]], "none of the table's properties"),
        ("modelica", lambda t: t.where(t.temperature < 100), "density is NaN"),
        ("modelica", lambda t: t.isel(pressure=[0]), "two or more"),
    ],
)
def test_what_a_reader_cannot_take_is_refused(table, tmp_path, format, change, message):
    with pytest.raises(st.InputError, match=message):
        st.write(change(table), tmp_path / "water", format=format)
    assert list(tmp_path.iterdir()) == []


def test_a_build_is_refused_before_it_writes(command, tmp_path):
    status, _, err = command("build", "saturation-pressure", "--format", "nc,openfoam")
    assert status != 0 and "OpenFOAM reads a table over" in err
    assert not (tmp_path / "outputs").exists()


def test_heavy_water_brings_its_molar_mass(tmp_path):
    table = st.grid(
        temperature=[300, 310], pressure=[1e5, 1e6], fluid="D2O", properties=NAMES, units="molar"
    )
    file = FoamFile(st.write(table, tmp_path / "heavy.openfoam"))
    assert file["specie"]["molWeight"] == pytest.approx(20.0275, abs=1e-4)
    assert np.array(file["equationOfState"]["rho"]["values"][-1]) == pytest.approx(1102, abs=4)


def test_the_ends_are_those_asked_for_in_any_units(tmp_path):
    ranges = {"temperature": (293.15, 350), "pressure": (1e5, 2e6)}
    table = st.lookup_table(**ranges, properties=NAMES, tolerance=1e-2, units="us")
    entry = FoamFile(st.write(table, tmp_path / "water.openfoam"))["thermodynamics"]["Hs"]
    assert (list(entry["low"]), list(entry["high"])) == ([1e5, 293.15], [2e6, 350])
