"""Expected values are those of Tables 5 and 15 of IAPWS R7-97(2012)."""

import io
from pathlib import Path

import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.annotating import netcdf
from steamtables.reading import pieces
from tests.support import assert_allclose

ENTHALPY = [115331.273, 3335683.75]
LOG = 'tag,T [K],p [MPa],note\n007,300,3,"a, b"\n\n008,,3,é\n009,700.00,0.0035\n010,5000,3,x\n'
ONLY = ("--properties", "enthalpy")


def test_a_log_keeps_its_rows_and_counts_those_without_a_state(command):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    status, out, err = command("states", "log.csv", *ONLY)
    assert status == 0
    for old, new in zip(LOG.splitlines(), out.splitlines(), strict=True):
        assert new.startswith(old)
    result = pd.read_csv(io.StringIO(out), keep_default_na=False, na_values={"enthalpy [J/kg]": ""})
    assert result["enthalpy [J/kg]"].dropna().tolist() == pytest.approx(ENTHALPY, rel=5e-9)
    assert result["flags"].tolist() == ["", "missing_input", "", "out_of_range"]
    assert err.count("\n") == 1
    assert "4 rows" in err and "1 missing_input, 1 out_of_range" in err


def test_the_result_does_not_depend_on_the_batches(command, monkeypatch):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    whole = pd.read_csv(io.StringIO(command("states", "log.csv")[1]))
    monkeypatch.setattr(pieces, "BATCH_ROWS", 1)
    parts = pd.read_csv(io.StringIO(command("states", "log.csv")[1]))
    pd.testing.assert_frame_equal(parts, whole, rtol=1e-12)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig", "gbk"])
def test_a_file_comes_back_in_its_own_dialect(command, encoding):
    note = "锅炉" if encoding == "gbk" else "Süd"
    text = f"{note}\r\nT;p;note\r\ndegC;bar;\r\n26,85;30;{note}\r\n"
    Path("log.csv").write_bytes(text.encode(encoding))
    assert command("states", "log.csv", "-o", "new.csv", *ONLY, "--units", "engineering")[0] == 0
    title, names, units, row, _ = Path("new.csv").read_bytes().decode(encoding).split("\r\n")
    assert (title, names, units) == (note, "T;p;note;enthalpy;region;flags", "degC;bar;;kJ/kg;-;-")
    assert row.startswith(f"26,85;30;{note};115,331273")


@pytest.mark.parametrize(
    ("heading", "value", "options"),
    [
        ("p [barg]", 28.98675, ()),
        ("p [kPa(g)]", 2902, ("--ambient", "98 kPa")),
        ("PI-7", 28.98675, ("--column", "p=PI-7", "--column-unit", "p=barg")),
    ],
)
def test_gauge_pressure(command, heading, value, options):
    Path("log.csv").write_text(f"T [K],{heading}\n300,{value}\n")
    _, out, err = command("states", "log.csv", *ONLY, *options)
    assert float(out.splitlines()[1].split(",")[2]) == pytest.approx(ENTHALPY[0], rel=5e-9)
    assert "gauge" in err


def test_a_word_stops_it_unless_it_is_declared_missing(command):
    Path("log.csv").write_text("T [K],p [MPa]\n300,3\nManual,3\n-9999,3\n")
    Path("new.csv").write_text("old")
    status, _, err = command("states", "log.csv", "-o", "new.csv")
    assert (status, Path("new.csv").read_text()) == (2, "old")
    assert "row 3, column 'T [K]'" in err and "--missing" in err
    err = command("states", "log.csv", "--missing", "manual", "--missing", "-9999")[2]
    assert "2 missing_input" in err


def test_the_input_is_never_overwritten(command):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    Path("link.csv").symlink_to("log.csv")
    for output in ("log.csv", "link.csv"):
        assert command("states", "log.csv", "-o", output)[0] == 2
    assert Path("log.csv").read_text(encoding="utf-8") == LOG


def test_wrong_units_are_suspected_when_nothing_is_in_range(command):
    Path("log.csv").write_text("T [K],p [MPa]\n20,3\n")
    assert "check the units" in command("states", "log.csv")[2]


def test_our_own_csv_gets_new_columns_beside_the_old(command):
    st.write(st.states(temperature=[300, 700], pressure=[3e6, 3500]), "own.csv")
    result = pd.read_csv(io.StringIO(command("states", "own.csv", *ONLY)[1]))
    assert result["enthalpy_if97 [J/kg]"].tolist() == result["enthalpy [J/kg]"].tolist()


def test_other_pairs_of_inputs(command):
    """Tables 5 and 35: the liquid at 300 K and 3 MPa, and saturation at 500 K."""
    Path("a.csv").write_text("t [s],p [bar],h [kJ/kg]\n1,30,115.331273\n")
    Path("b.csv").write_text("p [MPa],x [%]\n2.63889776,50\n")
    for name, temperature in (("a.csv", 300), ("b.csv", 500)):
        result = pd.read_csv(io.StringIO(command("states", name)[1]))
        assert result["temperature [K]"][0] == pytest.approx(temperature, abs=1e-6)
    assert "two_phase" in result["flags"][0]


@pytest.mark.parametrize("header", ["T [K],p [MPa],Quality", "T,p [MPa],x"])
def test_three_inputs_need_a_choice_if_one_is_in_doubt(command, header):
    Path("log.csv").write_text(f"{header}\n500,2.63889776,1\n")
    status, _, err = command("states", "log.csv")
    assert status == 2 and "--inputs" in err
    assert "1 on_saturation" in command("states", "log.csv", "--inputs", "p,x")[2]


@pytest.mark.parametrize("suffix", ["csv", "nc"])
def test_our_own_files_keep_their_own_inputs(command, suffix):
    st.write(st.grid(pressure=[1e5, 1e6], enthalpy=[1e5, 2e6, 3e6]), f"own.{suffix}")
    err = command("states", f"own.{suffix}", "-o", f"new.{suffix}")[2]
    assert "(enthalpy, J/kg)" in err and "2 two_phase" in err


def test_model_and_dielectric_are_passed_on(command):
    Path("log.csv").write_text("T [K],p [MPa]\n300,3\n")
    options = {"model": "iapws95", "dielectric": "iapws", "properties": "dielectric_constant"}
    out = command("states", "log.csv", *(f"--{key}={value}" for key, value in options.items()))[1]
    expected = st.states(temperature=300, pressure=3e6, **options)["dielectric_constant"]
    assert float(out.splitlines()[1].split(",")[2]) == pytest.approx(float(expected), rel=1e-12)


def test_a_workbook_keeps_its_formulas_formats_and_other_sheets(command):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("log")
    for row in (["Boiler"], ["T [K]", "p [MPa]", "twice"], [300, 3, "=2*A3"], [], [700, 0.0035]):
        sheet.append(row)
    sheet["A3"].number_format = "0.00"
    book.save("log.xlsx")
    assert command("states", "log.xlsx", "-o", "new.xlsx", *ONLY)[0] == 0
    new = openpyxl.load_workbook("new.xlsx")
    sheet = new["log"]
    assert new.sheetnames == book.sheetnames
    assert (sheet["C3"].value, sheet["A3"].number_format) == ("=2*A3", "0.00")
    assert sheet["D2"].value == "enthalpy [J/kg]"
    assert [sheet["D3"].value, sheet["D5"].value] == pytest.approx(ENTHALPY, rel=5e-9)
    assert command("states", "log.xlsx", *ONLY)[1].splitlines()[2].startswith("300,3,,115331.27")


def test_text_becomes_a_workbook_with_no_formulas_and_no_lost_zeros(command):
    Path("log.csv").write_text("tag,T [K],p [MPa],note\n007,300,3,=1+1\n")
    assert command("states", "log.csv", "-o", "new.xlsx", *ONLY)[0] == 0
    cells = openpyxl.load_workbook("new.xlsx").active[2]
    assert [cell.value for cell in cells[:4]] == ["007", 300, 3, "=1+1"]
    assert cells[3].data_type == "s"
    assert cells[4].value == pytest.approx(ENTHALPY[0], rel=5e-9)


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_netcdf_is_copied_and_extended_in_chunks(command, monkeypatch, flagged, kind):
    monkeypatch.setattr(netcdf, "CHUNK_STATES", 8)
    celsius = np.array([[26.85, 426.85], [np.nan, 426.85], [26.85, 426.85]])
    original = xr.Dataset(
        {
            "temp": (("time", "region"), celsius, {"units": "degC"}),
            "P": ("region", [3, 0.0035], {"units": "MPa"}),
        },
        {"time": pd.date_range("2024-01-01", periods=3)},
        {"history": "a model run"},
    )
    packing = {"dtype": "i4", "scale_factor": 0.01, "_FillValue": -1}
    original.to_netcdf("model.nc", format=kind, encoding={"temp": packing}, unlimited_dims=["time"])
    status, _, err = command("states", "model.nc", "-o", "new.nc", *ONLY)
    assert (status, "6 states" in err, "1 missing_input" in err) == (0, True, True)
    with xr.open_dataset("new.nc") as new, xr.open_dataset("model.nc") as old:
        xr.testing.assert_identical(new[["temp", "P"]], old)
        assert_allclose(new["enthalpy"][2], ENTHALPY, rtol=5e-9)
        assert new["region_if97"].values.tolist() == [[1, 2], [0, 2], [1, 2]]
        assert flagged(new, "missing_input").sum() == 1
    with netCDF4.Dataset("new.nc") as raw:
        assert (raw.data_model, raw["temp"].dtype) == (kind, np.int32)
