"""What a format cannot hold is refused or spelled out, never cut or left to crash a reader."""

from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
import xarray as xr

import steamtables as st
from steamtables.output.printed.tex import escape


@pytest.fixture
def small():
    return st.grid(temperature=[300, 320], pressure=[1e5], properties=["density"])


def test_a_pdf_of_too_many_blocks_is_refused(tmp_path):
    pressures = np.linspace(1e6, 2e7, 40_000)
    table = st.grid(temperature=[300], pressure=pressures, properties=["density"], chunks="auto")
    with pytest.raises(st.InputError, match=r"40,000 blocks.*180,000.*table_rows"):
        st.write(table, tmp_path / "t.pdf")


def test_a_title_has_a_limit_in_print_only(small, tmp_path):
    small.attrs["title"] = "long " * 1000
    with pytest.raises(st.InputError, match="title has 5,000 characters"):
        st.write(small, tmp_path / "t.pdf")
    with pytest.raises(st.InputError, match="title has 5,000 characters"):
        st.plot_lines(small, "density")
    with xr.open_dataset(st.write(small, tmp_path / "t.nc")) as stored:
        assert stored.title == small.title


def test_control_characters_stay_out_of_a_chart(small, tmp_path):
    figure = st.plot_lines(small, "density", title="Run \x1b[31m7", x_label="a\x00b")
    assert ElementTree.parse(st.save_chart(figure, tmp_path / "c.svg")).getroot().tag[-3:] == "svg"
    assert figure.axes[0].get_title() == "Run [31m7"


def test_a_workbook_cuts_no_text_and_shows_every_date(tmp_path):
    days = np.array(["1850-06-01", "1950-06-01"], "datetime64[ns]")
    table = xr.Dataset({"level": ("day", [1.0, 2.0])}, {"day": days})
    sheet = openpyxl.load_workbook(st.write(table, tmp_path / "t.xlsx")).worksheets[0]
    old, recent = (cell.value for cell in sheet["A"][-2:])
    assert (old, recent.year) == ("1850-06-01", 1950)
    with pytest.raises(st.InputError, match=r"40,000 characters.*32,767"):
        st.write(table.assign(note=("day", ["a" * 40_000, ""])), tmp_path / "t.xlsx")


def test_pdflatex_meets_no_character_that_it_lacks():
    assert escape("∆h of Na⁺ ≡ a ↔ b").isascii()
    assert escape("☃") == r"\ifdefined\Umathchar{}☃\else{}{[}U+2603{]}\fi{}"


def test_a_vacuum_is_printed_as_one(tmp_path):
    table = st.saturation(temperature=[300, 310], units={"pressure": "mmHg vacuum below 98 kPa"})
    assert "mmHg(vac) below 98000 Pa" in st.write(table, tmp_path / "t.csv").read_text("utf-8")
    assert "mmHg(vac)" in st.write(table, tmp_path / "t.md").read_text("utf-8")
