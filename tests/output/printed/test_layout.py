"""What the formats for print have in common."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from openpyxl import load_workbook
from pypdf import PdfReader

import steamtables as st
from steamtables.output.printed import paging
from steamtables.output.printed.layout import lay_out
from steamtables.output.printed.lettering import symbolic

FOR_PRINT = ["pdf", "tex", "html", "xlsx"]


def text_in(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".xlsx":
        return str([list(sheet.values) for sheet in load_workbook(path)])
    return path.read_text("utf-8")


@pytest.mark.parametrize(
    ("symbol", "expected"),
    [
        ("A_H/RT", "*A*[*H*]/*RT*"),
        ("c_p,res", "*c*[*p*][,res]"),
        ("C/v_B²", "*C*/*v*[B]²"),
        ("d²B/dT²", "d²*B*/d*T*²"),
        ("pK_w", "p*K*[w]"),
        ("Δh", "Δ*h*"),
        ("RD(A_φ)", "RD(*A*[*φ*])"),
        ("y(CH4)", "*y*(CH[4])"),
    ],
)
def test_quantities_are_italic_and_words_are_not(symbol, expected):
    marked = ""
    for text, italic, subscript in symbolic(symbol):
        letters = f"*{text}*" if italic else text
        marked += f"[{letters}]" if subscript else letters
    assert marked == expected


@pytest.mark.parametrize("suffix", FOR_PRINT)
@pytest.mark.parametrize(
    "make",
    [
        lambda: st.states(temperature=300, pressure=3e6),
        lambda: st.states(temperature=np.full((2, 2, 2), 300), pressure=3e6, chunks=1),
        lambda: st.states(temperature=pd.Series([300], [pd.Timestamp(2026, 1, 1)]), pressure=3e6),
        lambda: st.grid(temperature=[500, 400, 300], pressure=[1e5, 3e6]).enthalpy,
        lambda: xr.Dataset({"x": ("i", [115331.273, np.inf, -1e-30]), "y": ("j", [True, False])}),
        lambda: xr.Dataset({"x": 115331, "note": "a word " * 50, "z": 1j, "t": pd.Timedelta(1)}),
    ],
)
def test_any_dataset_can_be_written(make, suffix, tmp_path):
    assert "115331" in text_in(st.write(make(), tmp_path / f"t.{suffix}"))


@pytest.mark.parametrize("suffix", FOR_PRINT)
@pytest.mark.parametrize(("temperature", "pressure"), [([], [1e5, 2e5]), ([300], [])])
def test_an_empty_table_is_written(suffix, temperature, pressure, tmp_path):
    table = st.grid(temperature=temperature, pressure=pressure)
    assert "temperature" in text_in(st.write(table, tmp_path / f"t.{suffix}"))


@pytest.mark.parametrize("suffix", FOR_PRINT)
def test_a_huge_table_is_refused_without_computing(suffix, tmp_path, no_compute):
    axis = np.linspace(300, 900, 1000)
    unrelated = xr.Dataset({"x": ("i", axis), "y": ("j", axis)})
    for table in st.grid(temperature=axis, pressure=axis, chunks="auto"), unrelated:
        with no_compute(), pytest.raises(st.InputError, match=rf"{suffix} is \d00,000.*netCDF"):
            st.write(table, tmp_path / f"t.{suffix}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", ["txt", "md", "tex", "pdf"])
def test_yamadas_table_2_has_the_papers_four_panels(suffix, tmp_path):
    lines = text_in(st.write(st.build("yamada-table-2"), tmp_path / f"t.{suffix}")).splitlines()
    rows = [line.replace("|", " ").replace("&", " ").split()[:12:3] for line in lines]
    assert ["270", "530", "790", "1050"] in rows
    assert ["520", "780", "1040", "1300"] in rows


@pytest.mark.parametrize("suffix", ["txt", "md", *FOR_PRINT])
def test_uneven_panels_lose_no_row(suffix, isobars, tmp_path):
    table = isobars[["enthalpy"]].sel(pressure=[3]).assign_attrs(isobars.attrs, table_panels=4)
    text = text_in(st.write(table, tmp_path / f"t.{suffix}"))
    assert all(str(temperature) in text for temperature in range(300, 1100, 20))
    assert text.count("sat. vapour") == 1


def test_each_column_of_isobars_has_its_own_phase_change(isobars):
    """IF97 has water boil at 372.76, 507.0 and 584.15 K, and the rows go from 300 K by 20."""
    table = lay_out(isobars.assign_attrs(table_columns="pressure", table_only="enthalpy"))
    assert table.parts[0].tables[0].blocks[0].phase_changes == {1: 4, 2: 11, 3: 15}


@pytest.mark.parametrize("name", ["all-regions", "shibue-if97", "steam-us", "transport-saturated"])
@pytest.mark.parametrize("page", [paging.Page(68, 46), paging.Page(35, 20, breaks=False)])
def test_no_band_is_wider_than_its_page(name, page):
    table = lay_out(st.build(name)).parts[0].tables[0]
    bands = paging.bands(table, page)
    assert max(map(paging.width, bands)) <= page.width
    for k, column in enumerate(table.columns[1:], 1):
        strips = (s for band in bands for panel in band for s in panel.strips if s.column == column)
        printed = sum(cell != "" for strip in strips for cell in strip.cells)
        assert printed == sum(len(block.values[k]) for block in table.blocks)


def test_markdown_has_no_empty_unit_row_and_names_a_quantity_once(tmp_path):
    plain = text_in(st.write(st.build("review-figure-2"), tmp_path / "t.md"))
    assert "0.2" in plain.partition("-: |\n")[2].splitlines()[0]
    methods = text_in(st.write(st.build("yamada-table-1"), tmp_path / "t.md"))
    assert "B in cm³/g:" in methods
    assert ["T,", "K", "yamada", "hgk"] in [
        r.replace("|", "").split()[:4] for r in methods.split("\n")
    ]


def test_an_underscore_in_a_label_is_no_subscript(tmp_path):
    table = xr.Dataset({"x": (("run", "i"), [[1.0]])}, {"run": ["pump_A"], "i": [0]})
    table.attrs["table_rows"] = "i"
    for suffix in ("txt", "html", "pdf"):
        assert "run: pump_A" in text_in(st.write(table, tmp_path / f"t.{suffix}"))
