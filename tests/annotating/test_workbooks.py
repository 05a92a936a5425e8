"""Workbooks in and out. Enthalpies are those of Tables 5 and 15 of IAPWS R7-97(2012)."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlwt
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from steamtables.reading import xlsx
from tests.annotating.opendocument import ods_cell, save_ods

ONLY = ("--properties", "enthalpy")
ROWS = [["n", "T [K]", "p [MPa]"], [1, 300, 3], [2, 700, 0.0035]]
ENTHALPY = [115331.273, 3335683.75]


def sheet_of(rows):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    return sheet


@pytest.fixture
def annotated(command):
    def annotated(sheet):
        sheet.parent.save("log.xlsx")
        status, _, err = command("states", "log.xlsx", "-o", "new.xlsx", *ONLY)
        assert status == 0, err
        return openpyxl.load_workbook("new.xlsx").active

    return annotated


@pytest.fixture
def edited(command):
    """Run on a workbook whose sheet has had some of its XML replaced."""

    def edited(old, new):
        sheet_of(ROWS).parent.save(plain := io.BytesIO())
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile("log.xlsx", "w") as copy:
            for name in source.namelist():
                xml = source.read(name)
                copy.writestr(name, xml.replace(old, new) if "sheet1" in name else xml)
        return command("states", "log.xlsx", "-o", "new.xlsx", *ONLY)

    return edited


def test_a_filter_and_the_print_area_cover_the_results(annotated):
    sheet = sheet_of(ROWS)
    sheet.auto_filter.ref = sheet.print_area = "A1:C3"
    new = annotated(sheet)
    assert new.auto_filter.ref == "A1:F3" and new.print_area.endswith("$A$1:$F$3")


def test_a_table_covers_the_results(annotated):
    sheet = sheet_of(ROWS)
    sheet.add_table(Table(displayName="Log", ref="A1:C3"))
    new = annotated(sheet)
    table = new.tables["Log"]
    assert (table.ref, table.autoFilter.ref) == ("A1:F3", "A1:F3")
    assert table.column_names == [cell.value for cell in new[1]]


def test_results_take_the_place_of_empty_styled_cells_and_can_be_read(annotated):
    sheet = sheet_of(ROWS)
    for column in range(1, 200):
        sheet.cell(1, column).font = Font(bold=True)
    sheet.column_dimensions.group("C", "Z", hidden=True)
    new = annotated(sheet)
    assert (new["D1"].value, new["D1"].font.b, new["GQ1"].font.b) == ("enthalpy [J/kg]", True, True)
    assert [new["D2"].value, new["D3"].value] == pytest.approx(ENTHALPY, rel=5e-9)
    widths = new.column_dimensions
    assert widths["D"].width > len("enthalpy [J/kg]")
    assert [widths[letter].hidden for letter in "CDG"] == [True, False, True]


def test_merged_cells(annotated):
    sheet = sheet_of([["Gauge pressures"], ["drum", "p [MPa]", "T [K]", "Remarks"]])
    sheet.append([0, 2.898675, 300])
    sheet.append([0, None, 500])
    for area in ("A1:B1", "B3:B4", "D2:F2"):
        sheet.merge_cells(area)
    new = annotated(sheet)
    assert [new["G3"].value, new["G4"].value] == pytest.approx([115331.273, 975542.239], rel=5e-9)


def test_codes_stay_text(command):
    rows = ["2D4,1.10,+4917012345,1.5E3,7", "12E3,1.1,5,2E3,x", "7E400,2,6,1.0D2,8"]
    text = "".join(f"300,3.0D0,{row}\n" for row in rows)
    Path("log.csv").write_text(f"T [K],p [MPa],a,b,c,d,e\n{text}")
    assert command("states", "log.csv", "-o", "new.xlsx", *ONLY)[0] == 0
    assert [row[1:7] for row in openpyxl.load_workbook("new.xlsx").active.values][1:] == [
        (3, "2D4", "1.10", "+4917012345", 1500, 7),
        (3, "12E3", "1.1", "5", 2000, "x"),
        (3, "7E400", "2", "6", 100, 8),
    ]


def test_text_too_long_for_a_cell_is_not_cut(command):
    Path("log.csv").write_text(f"T [K],p [MPa],note\n300,3,{'x' * 40_000}\n")
    assert "32,767 characters" in command("states", "log.csv", "-o", "new.xlsx")[2]
    assert not Path("new.xlsx").exists()


def test_text_does_not_become_a_formula_in_csv(command):
    sheet = sheet_of([["T [K]", "p [MPa]", "a", "b", "c"], [300, 3, "=1+1", "-5", "@x"]])
    sheet["C2"].data_type = "s"
    sheet.parent.save("log.xlsx")
    assert "300,3,'=1+1,-5,'@x," in command("states", "log.xlsx")[1]


@pytest.mark.parametrize("saved", [b"<v/>", b"<v>0</v>"])
def test_formulas_without_saved_values(edited, saved):
    row = b'<row r="9"><c r="B9"><f>B2+1</f>%b</c><c r="C9"><v>3</v></c></row>' % saved
    status, _, err = edited(b"</sheetData>", row + b"</sheetData>")
    assert status == 0 and "no saved values. Open the workbook" in err


def test_a_column_of_such_formulas_is_refused(command):
    sheet_of([ROWS[0], [1, "=A2+299", 3]]).parent.save("log.xlsx")
    status, _, err = command("states", "log.xlsx")
    assert status == 2 and "no saved values" in err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'<row r="3"', b'<row r="2000000000"', "limit is 1,048,576"),
        (b'r="C3"', b'r="ZZZZ3"', "limit is 16,384"),
        (b'<row r="3"><c r="A3"', b'<row r="1000000"><c r="XFD3"', "limit is 100,000,000"),
        (b"<v>700<", b"<v>hot<", "not a whole xlsx"),
        (b"</sheetData>", b" " * 3_000_000 + b"</sheetData>", "one row takes"),
        (
            b"</sheetData>",
            b" " * 5_000_000 + b"</sheetData>",
            "the workbook takes more than the limit of 4 MB",
        ),
    ],
    ids=range(6),
)
def test_limits(edited, monkeypatch, old, new, message):
    monkeypatch.setattr(xlsx, "MOST_BYTES", 4_000_000)
    monkeypatch.setattr(xlsx, "MOST_PART_BYTES", 1_000_000)
    status, _, err = edited(old, new)
    assert status == 2 and message in err


def test_opendocument(command):
    head = ">" + ods_cell("T [K]") + ods_cell("p [MPa]")
    merged = ">" + ods_cell(300) + ods_cell(3, 'table:number-rows-spanned="2"')
    blank = ' table:number-rows-repeated="1048573"><table:table-cell/>'
    save_ods([head, merged, f">{ods_cell(500)}<table:covered-table-cell/>", blank])
    assert command("states", "log.ods", "-o", "new.xlsx", *ONLY)[0] == 0
    found = pd.read_excel("new.xlsx", engine="openpyxl")["enthalpy [J/kg]"].tolist()
    assert found == pytest.approx([115331.273, 975542.239], rel=5e-9)
    assert ".xlsx" in command("states", "log.ods", "-o", "new.ods")[2]
    wide = ods_cell(1, 'table:number-columns-repeated="1000"')
    save_ods([head, f' table:number-rows-repeated="1000000">{wide}'])
    assert "limit is 10,000,000" in command("states", "log.ods")[2]


def test_xls(command):
    book = xlwt.Workbook()
    for name, rows in (("log", ROWS), ("wet", [["p [MPa]", "x [%]"], [1, 0.95]])):
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r + 1, c + 1, value)
    book.save("log.xls")
    out = command("states", "log.xls", "--sheet", "log", *ONLY)[1]
    found = pd.read_csv(io.StringIO(out), skiprows=1)["enthalpy [J/kg]"].tolist()
    assert found == pytest.approx(ENTHALPY, rel=5e-9)
    assert "shown as per cent" in command("states", "log.xls", "--sheet", "wet")[2]
    whole = Path("log.xls").read_bytes()
    for length in (100, 600, 2000):
        Path("log.xls").write_bytes(whole[:length])
        assert "damaged or encrypted" in command("states", "log.xls")[2]
