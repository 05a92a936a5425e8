"""Workbooks that are fit to hand on: true dates, number formats and a frozen header."""

import datetime as dt
import re
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from iapws import IAPWS97
from openpyxl.styles import Font
from python_calamine import CalamineWorkbook

PROPERTIES = ("--properties", "enthalpy,density,viscosity", "--units", "engineering")


@pytest.fixture
def annotated(command):
    def annotated(source, *options):
        if "\n" in source:
            Path("log.csv").write_text(source, encoding="utf-8")
            source = "log.csv"
        status, _, err = command("states", source, "-o", "out.xlsx", *PROPERTIES, *options)
        assert status == 0, err
        return openpyxl.load_workbook("out.xlsx").active

    return annotated


def log(*times):
    return "time,T [°C],p [bar]\n" + "".join(f'"{time}",250,10\n' for time in times)


def first_column():
    rows = CalamineWorkbook.from_path("out.xlsx").get_sheet_by_index(0).to_python()
    return [row[0] for row in rows[1:]]


def test_iso_dates_and_times_become_true_ones(annotated):
    cases = {
        "2024-03-31": (dt.date(2024, 3, 31), "yyyy-mm-dd"),
        "2024-03-31 06:10": (dt.datetime(2024, 3, 31, 6, 10), "yyyy-mm-dd hh:mm:ss"),
        "2024-03-31T06:10:05.250000": (
            dt.datetime(2024, 3, 31, 6, 10, 5, 250_000),
            "yyyy-mm-dd hh:mm:ss.000",
        ),
        "06:10": (dt.time(6, 10), "hh:mm:ss"),
        "00:00:00": (dt.time(0), "hh:mm:ss"),
    }
    sheet = annotated(log(*cases))
    assert first_column() == [value for value, _ in cases.values()]
    assert [cell.number_format for cell in sheet["A"][1:]] == [code for _, code in cases.values()]
    assert sheet.column_dimensions["A"].width > len("2024-03-31 06:10:05.250")


def test_a_time_that_would_be_guessed_or_cut_stays_text(annotated):
    texts = [
        "01/02/2024",
        "2024-02-30",
        "2024-03-31T06:10+02:00",
        "2024-03-31T06:10:00Z",
        "2024-03-31 06:10:05.1234",
        "1899-12-31",
        "12:30",
        "45:10",
    ]
    annotated(log(*texts))
    assert first_column() == texts


def test_typed_times_keep_what_a_spreadsheet_would_lose(annotated):
    pytest.importorskip("pyarrow")
    texts = ["2024-03-31 06:10:05.250", "2024-03-31 06:10:05.000000001"]
    columns = {"time": pd.to_datetime(texts), "T [K]": 300.0, "p [bar]": 1.0, "on": True}
    pd.DataFrame(columns).to_parquet("log.parquet")
    sheet = annotated("log.parquet")
    assert first_column() == [dt.datetime(2024, 3, 31, 6, 10, 5, 250_000), texts[1]]
    assert (sheet.freeze_panes, sheet["D2"].value) == ("A2", True)


def test_the_header_is_frozen_with_its_units(annotated):
    assert annotated("Boiler 2\nT,p\n°C,bar\n250,10\n").freeze_panes == "A4"


def test_a_long_preamble_does_not_fill_the_window(annotated):
    view = annotated("".join(f"Key {k},on\n" for k in range(30)) + log("06:00")).sheet_view
    assert (view.topLeftCell, view.pane.ySplit, view.pane.topLeftCell) == ("A31", 1, "A32")


def test_results_are_shown_rounded_and_kept_whole(annotated):
    sheet = annotated(log("06:00"))
    assert [cell.number_format for cell in sheet[2][1:5]] == ["General"] * 2 + ["0.00", "0.00000"]
    assert sheet["D2"].value == pytest.approx(IAPWS97(T=523.15, P=1).h, rel=1e-12)


def test_a_late_value_of_another_size_is_not_shown_as_zero(annotated):
    sheet = annotated("T [°C],p [bar]\n" + "20,10\n" * 500 + "20,0.0001\n")
    assert (sheet["D2"].number_format, sheet["D502"].number_format) == ("0.000", "0.00000E+00")


@pytest.mark.parametrize("own_format", ["General", '0.0" °C"'])
@pytest.mark.parametrize("prefix", ["", "x:"])
def test_a_users_workbook_gains_formats_and_keeps_its_own(annotated, own_format, prefix):
    book = openpyxl.Workbook()
    book.active.append(["T [°C]", "p [bar]"])
    book.active.append([250, 10])
    book.active["A1"].font = book.active["B1"].font = Font(bold=True)
    book.active["A2"].number_format = own_format
    book.active.freeze_panes = "B1"
    book.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as old, zipfile.ZipFile("log.xlsx", "w") as new:
        for name in old.namelist():
            xml = old.read(name).decode()
            if prefix and name == "xl/styles.xml":
                xml = re.sub(r"<(/?)(?=\w)", rf"<\1{prefix}", xml).replace("xmlns=", "xmlns:x=")
            new.writestr(name, xml)
    sheet = annotated("log.xlsx")
    assert [cell.number_format for cell in sheet[2][:3]] == [own_format, "General", "0.00"]
    assert (sheet.freeze_panes, sheet["C1"].font.bold, sheet["C2"].font.bold) == ("B1", True, False)
