import openpyxl
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.reading import measurements, pieces, table
from steamtables.reading.measurements import read_measurements
from steamtables.reading.needs import Hints, Needs
from tests.support import assert_allclose

NEEDS = Needs([("temperature", "pressure", "density")], ["pressure_uncertainty"])
PLAIN = "T [°C],p [MPa],density [mol/m3]\n25.5,0.5,201.5\n-10,1.25,1234.5\n"
ROWS = "25.5,0.5,201.5\n-10,1.25,1234.5\n"
EXPECTED = {"temperature": [298.65, 263.15], "pressure": [5e5, 1.25e6], "density": [201.5, 1234.5]}


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", /, **hints):
        if isinstance(content, str):
            (tmp_path / "data.csv").write_bytes(content.encode(encoding))
            content = tmp_path / "data.csv"
        return read_measurements(content, NEEDS, Hints(**hints))

    return read


@pytest.fixture
def workbook(tmp_path):
    def workbook(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return workbook


def assert_expected(found):
    for name, values in EXPECTED.items():
        assert_allclose(found.values[name], values, rtol=1e-14)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert_expected(read("Mesuré à Genève\n" + PLAIN, encoding))


def test_shift_jis_with_japanese_headings(read):
    found = read("窒素の測定\n温度（℃）,圧力（MPa）,密度（mol/m3）\n" + ROWS, "cp932")
    assert_expected(found)
    assert found.table.notes() == ["text read as Shift-JIS"]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", " "),
        PLAIN.replace(",", " | "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").replace(".", ",").replace("1234", "1.234"),
        PLAIN.replace(",", ";").replace(".", ",").replace("1234", "1\u00a0234"),
        PLAIN.replace("1234.5", '"1,234.5"').replace("-", "−").replace("25.5", "２５.５"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",\r\n,,,\r\n"),
        PLAIN.replace("]\n", "]\n-,-,\n"),
        PLAIN.upper(),
        PLAIN.lower(),
        "T, p, density\nby A. N. Other, 2024\n\n" + PLAIN,
        "# " + PLAIN.replace(",", " ").replace("\n-", "\n# a pause\n-"),
        "T (°C),P (MPa),ρ (mol m⁻³)\n" + ROWS,
        "t/°C,p/MPa,rho/(mol/m3)\n" + ROWS,
        "T_C,p_MPa,rho_mol_per_m3\n" + ROWS,
        "T_degC,p_MPa,rho_mol_m3\n" + ROWS,
        "Temperature in deg C,Pressure MPa,Molar density: mol/m^3\n" + ROWS,
        "T,p,rho\n°C,MPa,mol/m3\n" + ROWS,
        "T p rho\n[°C] [MPa] [mol/m3]\n" + ROWS.replace(",", " "),
        "T / °C   p / MPa   molar density / mol m-3\n" + ROWS.replace(",", "   "),
        "t [s],T_wall [K],rho [mol/L],p [bar],T [K]\n1,2,.2015,5,298.65\n2,3,1.2345,12.5,263.15",
        "T [K],p [barg],rho [mol/m3]\n298.65,3.98675,201.5\n263.15,11.48675,1.2345D+03\n",
        "T [K],gauge pressure [bar],rho [mol/m3]\n298.65,3.98675,201.5\n263.15,11.48675,1234.5\n",
    ],
)
def test_ways_of_writing_one_table(read, text):
    assert_expected(read(text))


def test_columns_and_units_can_be_named(read):
    units = {"temperature": "degC", "pressure": "MPa", "density": "mol/m3"}
    names = {"temperature": "ti-1", "pressure": "PI-2 (MPa)", "density": 3}
    text = "TI-1 (°C),PI-2 (MPa),d\n" + ROWS
    assert_expected(read(text, columns=names, column_units={"density": "mol/m3"}))
    numbers = {"temperature": 1, "pressure": 2, "density": 3}
    assert_expected(read(ROWS, columns=numbers, column_units=units))


def test_a_workbook_with_a_title_a_margin_and_numbers_as_text(read, workbook):
    rows = [["Nitrogen"], [], [None, "T", "p", "rho"], [None, "°C", "MPa", "mol/m3"]]
    rows += [[None, 25.5, "0,5", 201.5], [], [None, -10, 1.25, 1234.5]]
    found = read(workbook(notes=[["T and p were measured"]], data=rows))
    assert_expected(found)
    assert found.rows.tolist() == [5, 7]


def test_two_sheets_of_data_need_a_choice(read, workbook):
    head = ["T [°C]", "p [MPa]", "rho [mol/m3]"]
    path = workbook(a=[head, [1, 1, 1]], b=[head, [25.5, 0.5, 201.5], [-10, 1.25, 1234.5]])
    with pytest.raises(st.InputError, match=r"'a', 'b' each hold.*sheet="):
        read(path)
    assert_expected(read(path, sheet="b"))


def test_frames_datasets_and_netcdf(read, tmp_path):
    frame = pd.DataFrame(EXPECTED).rename(columns={"density": "rho [mol/m3]"})
    assert_expected(read(frame.set_index("temperature")))
    dataset = xr.Dataset({name: ("n", values) for name, values in EXPECTED.items()})
    with pytest.raises(st.InputError, match="'density': it has no unit"):
        read(dataset)
    dataset["density"].attrs["units"] = "mol m-3"
    dataset.to_netcdf(tmp_path / "data.nc")
    assert_expected(read(dataset))
    assert_expected(read(tmp_path / "data.nc"))


def test_our_own_csv_is_read_back(read, tmp_path):
    units = {"pressure": "barg over 98 kPa", "temperature": "degF"}
    grid = st.grid(temperature=[300, 700], pressure=[2e5], units=units)
    found = read(st.write(grid, tmp_path / "grid.csv"))
    assert_allclose(found.values["pressure"], 2e5)
    assert_allclose(found.values["temperature"], [300, 700])
    assert found.values["density"].tolist() == grid["density"].values.ravel().tolist()


def test_uncertainties_may_be_relative_or_fill_gaps(read):
    found = read("T/K,p/kPa,rho/(mol/L),u(p)/%\n300,100,1,0.1\n300,200,2,\n")
    filled = found.uncertainty("pressure", {"pressure": "0.5 kPa"}, ["pressure"])
    assert_allclose(filled, [100, 500])
    with pytest.raises(st.InputError, match=r"row 3, column 'u\(p\)/%'.*uncertainties="):
        found.uncertainty("pressure", None, ["pressure"])


HEAD = "T [K],p [kPa],rho [mol/m3]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T,p [kPa],rho [mol/m3]\n1,2,3", "row 1, column 'T': it has no unit.*column_units="),
        ("T [K],p [kg],rho [mol/m3]\n1,2,3", r"column 'p \[kg\]': 'kg' is not a unit of pressure"),
        (HEAD + '300.5,"1,234",3', r"row 2, column 'p \[kPa\]': '1,234' may be 1234 or 1.234"),
        (HEAD.replace(",", ";") + "300;1,234;3", "may be 1234 or 1.234.*decimal="),
        (HEAD.replace(",", ";") + "300;1.234;3", "may be 1234 or 1.234.*decimal="),
        (HEAD.replace(",", ";") + "300,5;1.5;3", "'1.5' does not go with the decimal mark ','"),
        (HEAD + "300,1,234,3", "row 2: it has 4 cells under 3 headings"),
        (HEAD + "300,1,3\n\n300,high,3", r"row 4, column 'p \[kPa\]': 'high' is not a number"),
        (HEAD + "300,1_0,3", "'1_0' is not a number"),
        (HEAD + "300,1,3\n300,,3", "row 3, column 'p.*no finite value"),
        (HEAD + "300,1,3\n-5,1,3", "row 3, column 'T.*above zero"),
        (HEAD + '300,1,3\n300,"1,3\n300,1,3\n', "row 3: a quotation mark"),
        (HEAD.replace(",", " ") + "300 1 3\n300 3", "row 3: it has 2 cells.*NaN"),
        ("n," + HEAD + "1,300,1,3\nTotal,300,1,3", "row 3: a row marked 'Total'"),
        ("T [°C]," + HEAD + "1,300,1,3", "columns 1 .* and 2 .* could each be the temperature"),
        (HEAD + "degC,kPa,mol/m3\n300,1,3", "the row below gives another unit, 'degC'"),
        (HEAD.replace("T", "Bath") + "300,1,3", r'columns={"temperature": "Bath \[K\]"'),
        (HEAD, "no rows below the header"),
        ("300,1,3\n301,1,3", "no header"),
        ("", "it is empty"),
        ("PK\x03\x04", "not a whole xlsx workbook"),
        ("\x01\x02\x03" * 20, "not a table"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused_with_its_place(read, text, message):
    with pytest.raises(st.InputError, match=rf"data\.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(("decimal", "pressure"), [(",", 1234), (".", 1234e3)])
def test_a_stated_decimal_mark_settles_it(read, decimal, pressure):
    found = read(HEAD + '300,"1,234",3', decimal=decimal)
    assert found.values["pressure"] == pytest.approx([pressure])


def test_mole_fractions_must_sum_to_one(read):
    text = "x_CH4,x_N2," + HEAD + "0.7,0.3,300,1,3\n0.7,0.2,300,1,3"
    with pytest.raises(st.InputError, match=r"row 3: .*'x_CH4', 'x_N2' sum to 0.9, not 1"):
        read(text).fractions()


def test_rows_come_in_batches_and_memory_has_a_limit(read, tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "BATCH_ROWS", 4)
    text = HEAD + "".join(f"300,{k},3\n" for k in range(1, 11))
    assert read(text).values["pressure"].tolist() == [1e3 * k for k in range(1, 11)]
    batches = table.Table(tmp_path / "data.csv", NEEDS, Hints()).batches()
    sizes = [len(batch.data) for batch in batches]
    assert sum(sizes) == 10 and max(sizes) <= 5
    monkeypatch.setattr(measurements, "MOST_ROWS", 9)
    with pytest.raises(st.InputError, match="over 9 rows"):
        read(text)
