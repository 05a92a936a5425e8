import datetime

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from openpyxl import load_workbook

import steamtables as st


@pytest.fixture
def book_of(tmp_path):
    return lambda table: load_workbook(st.write(table, tmp_path / "t.xlsx"), rich_text=True)


def test_cells_hold_unrounded_numbers_under_frozen_headings(book_of, isobars):
    book = book_of(isobars)
    sheet = book.worksheets[0]
    assert [str(cell.value) for cell in sheet[2][:5]] == ["p", "T", "v", "h", "cp"]
    assert [cell.value for cell in sheet[3][:5]] == ["MPa", "K", "m³/kg", "kJ/kg", "kJ/(kg K)"]
    assert [run.font.vertAlign for run in sheet["E2"].value] == [None, "subscript"]
    assert sheet.freeze_panes == "C4"

    rows = {(row[0].value, row[1].value): row for row in sheet.iter_rows(min_row=4)}
    volume, enthalpy = rows[3, 500][2:4]
    assert enthalpy.value == pytest.approx(975.542239, abs=5e-7)  # IF97, Table 5
    assert (volume.number_format, enthalpy.number_format) == ("0.0000000_0_ ", "0.00_ ")
    assert rows[30, 700][3].number_format == "0.0_0_ "
    ruled = [row[5].value for row in sheet.iter_rows(min_row=4) if row[1].border.top.style]
    assert ruled == ["sat. vapour"] * 3
    assert any("Wagner" in str(row) for row in book["Sources"].values)


def test_no_value_is_an_empty_cell_and_times_are_times(book_of):
    readings = pd.Series([300, np.nan], pd.to_datetime(["2026-01-01 08:30", "2026-01-02 00:00"]))
    table = st.states(temperature=readings, pressure=3e6, properties="enthalpy")
    *_, first, second = book_of(table).worksheets[0].values
    assert first[0] == datetime.datetime(2026, 1, 1, 8, 30)
    assert second[-1] is None


@pytest.mark.parametrize("text", ["=1+1", "#REF!", "'[蒸気表]: a*b?\x07" + "x" * 40])
def test_users_text_is_no_formula_and_names_a_sheet(book_of, labelled, text):
    book = book_of([labelled(text), labelled(text)])
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"n", "s"}
    assert sum(cell.value == text.replace("\x07", "") for cell in cells) >= 6
    assert len(book.sheetnames) == 3
    assert all(len(name) <= 31 and not set(name) & set("[]:*?'") for name in book.sheetnames)


def test_more_columns_than_excel_has_are_refused(book_of):
    table = xr.Dataset({"x": (("i", "j"), np.zeros((2, 16_384)))}, attrs={"table_columns": "j"})
    with pytest.raises(st.InputError, match=r"16,384 columns.*16,000.*netCDF"):
        book_of(table)
