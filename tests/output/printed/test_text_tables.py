import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.output.printed.document import Style
from steamtables.output.printed.rounding import align_decimals, format_column


@pytest.fixture
def text_of(tmp_path):
    return lambda dataset, suffix: st.write(dataset, tmp_path / f"t.{suffix}").read_text("utf-8")


def words(text):
    return [line.replace("|", " ").replace("*", "").split() for line in text.splitlines()]


@pytest.mark.parametrize(
    ("values", "style", "expected"),
    [
        ([206.0, 0.00100021, 99999.6, np.nan], Style(), ["206.00", "0.0010002", "100000", "–"]),
        ([9.99996, 1e-9], Style(), ["10.000", "1.0000e-09"]),
        ([1.23456e-6, 0], Style(digits=3), ["1.23e-06", "0"]),
        ([-1e-9, 2500.91], Style(arbitrary_zero=True), ["0.00", "2500.9"]),
        ([-0.001, 12.345], Style(decimals=1), ["0.0", "12.3"]),
        ([0.000611657, 20, 99.6059186], Style(label=True), ["0.000611657", "20", "99.6059186"]),
        ([100 / 3], Style(label=True), ["33.333"]),
    ],
)
def test_rounding(values, style, expected):
    assert format_column(np.array(values), style) == expected


def test_decimal_points_line_up():
    assert align_decimals(["1.25", "100", "0.5", "–"]) == ["1.25", "100   ", "0.5 ", "–   "]


@pytest.mark.parametrize("suffix", ["txt", "md"])
def test_a_saturation_table_has_liquid_difference_and_vapour(text_of, suffix):
    line = st.saturation(temperature=[623.15, 700], properties=["enthalpy"], units="engineering")
    rows = words(text_of(line, suffix))
    assert ["T", "p", "h′", "Δh", "h″"] in rows
    assert ["°C", "MPa", "kJ/kg", "kJ/kg", "kJ/kg"] in rows
    assert ["350", "16.529", "1670.9", "892.73", "2563.6"] in rows
    assert ["426.85", "–", "–", "–", "–"] in rows


@pytest.mark.parametrize("suffix", ["txt", "md"])
def test_an_isobar_has_its_saturated_rows_and_a_mark(text_of, suffix):
    table = st.grid(
        pressure=[17e6, 30e6], temperature=[300, 700], properties=["enthalpy"], units="engineering"
    )
    text = text_of(table, suffix)
    assert re.search(r"p = 17 MPa \(Tsat = 352.29 °C\)\n", text)
    assert "p = 30 MPa\n" in text
    rows = words(text)
    at = rows.index(["352.29", "1690.0", "sat.", "liquid"])
    assert rows[at - 1][0] == "26.85"
    assert set("".join(rows[at + 1])) <= set("-─")
    assert rows[at + 2] == ["352.29", "2547.4", "sat.", "vapour"]
    assert rows.count(["426.85", "2631.5"]) == 1


def test_digits_can_be_set_per_column(text_of):
    rows = words(text_of(st.build("if97-verification"), "txt"))
    assert ["300", "3", "0.00100215168", "115.331273", "112.324818", "0.392294792"] in [
        r[:6] for r in rows
    ]


def test_csv_has_every_state_and_every_digit(tmp_path):
    table = st.grid(pressure=[1e5, 3e6], temperature=[300, 500, 5000])
    frame = pd.read_csv(st.write(table, tmp_path / "t.csv"), dtype=object).astype(float)
    np.testing.assert_array_equal(frame["entropy [J/(kg K)]"], table.entropy.values.ravel())
    assert frame["temperature [K]"].tolist() == [300, 500, 5000] * 2
    assert frame["region"].tolist() == [1, 2, 0, 1, 1, 0]


def test_csv_says_whose_fraction_labels_the_compositions(text_of):
    blend = st.virial({"CO2": [0.2, 0.5], "N2": "balance"}, 300)
    assert "composition y(CO2)" in text_of(blend, "csv").splitlines()[0].split(",")


@pytest.mark.parametrize("suffix", ["txt", "md", "csv", "nc"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: st.states(temperature=300, pressure=3e6),
        lambda: st.states(temperature=np.full((2, 2, 2), 300), pressure=3e6, chunks=1),
        lambda: st.states(
            temperature=pd.Series([300], pd.to_datetime(["2026-01-01"])), pressure=3e6
        ),
        lambda: st.grid(temperature=[300, 400], pressure=[3e6]).sel(temperature=300),
        lambda: st.grid(temperature=[500, 300, 400], pressure=[3e6]).enthalpy,
        lambda: xr.Dataset({"x": ("i", [115331.273])}),
    ],
)
def test_any_dataset_can_be_written(make, suffix, tmp_path):
    path = st.write(make(), tmp_path / f"t.{suffix}")
    text = str(xr.load_dataset(path).to_dict()) if suffix == "nc" else path.read_text("utf-8")
    assert "115331" in text


@pytest.mark.parametrize("suffix", ["txt", "md", "csv"])
def test_an_empty_table_is_written(text_of, suffix):
    assert "temperature" in text_of(st.grid(temperature=[], pressure=[1e5]), suffix)
    assert "temperature" in text_of(st.grid(temperature=[300], pressure=[]), suffix)


def test_users_text_is_neither_markup_nor_formula(text_of):
    result = st.states(temperature=pd.Series([300], ["=1+1|<b>"]), pressure=1e5)
    assert "'=1+1" in text_of(result, "csv")
    markdown = text_of(result.assign_attrs(title="<script>\n# *x*"), "md")
    assert markdown.startswith(r"# \<script\> \# \*x\*")
    assert r"=1+1\|\<b\>" in markdown


def test_a_huge_text_table_is_refused_without_computing(tmp_path, no_compute):
    axis = np.linspace(300, 900, 5000)
    with no_compute(), pytest.raises(st.InputError, match=r"2,000,000.*netCDF"):
        st.write(st.grid(temperature=axis, pressure=axis, chunks="auto"), tmp_path / "t.md")
    assert not list(tmp_path.iterdir())


def test_an_absolute_pressure_in_psi_is_printed_as_psia(text_of):
    table = st.saturation(temperature=[373.15], properties=["pressure"], units="us")
    table["back_pressure"] = ("temperature", [1.0], {"units": "psi"})
    assert [row for row in words(text_of(table, "txt")) if "psia" in row and "psi" in row]
    assert "pressure [psi]" in text_of(table, "csv")
