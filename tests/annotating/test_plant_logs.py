"""Logs as historians and loggers export them.

Enthalpies are in kJ/kg, from IAPWS-IF97 as iapws 1.5.5 and CoolProp 8.1.0 compute it.
"""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr

from steamtables.reading import pieces, table
from steamtables.reading.needs import Hints, Needs

ONLY = ("--properties", "enthalpy", "--units", "engineering")
HEAD, FIRST, SECOND = "time,T [°C],p [bar]\n", "06:00,250,11.5\n", "06:10,420,39\n"
LOG = HEAD + FIRST + SECOND
BOTH, GAUGE = [2937.6, 3262.9], [2933.7, 3261.3]


def enthalpies(text):
    """The numbers with all the digits of a result."""
    return [
        float(n.replace(",", ".")) for n in re.findall(r"\d+[.,]\d{8,}", text.replace(",", " "))
    ]


@pytest.fixture
def run(command):
    def run(text, *options):
        Path("log.csv").write_text(text, encoding="utf-8")
        status, out, err = command("states", "log.csv", *options, *ONLY)
        if status == 0:
            for old, new in zip(text.splitlines(), out.splitlines(), strict=True):
                assert new.startswith(old.rstrip())
        return enthalpies(out) if status == 0 else None, err

    return run


@pytest.mark.parametrize(
    "text",
    [
        '"TOA5","Boiler"\n"TIMESTAMP","T","p"\n"TS","degC","bar"\n"","Avg","Avg"\n'
        + FIRST
        + SECOND,
        "Tag,T,p\nDescription,Main steam,Header\nUnits,degC,bar\nSpan,600,60\n" + FIRST + SECOND,
        ",degC,bar\ntime,T,p\n" + FIRST + SECOND,
        HEAD + ",Temperature,Pressure\n" + FIRST + SECOND,
        HEAD + FIRST + "# swapped, see log\n#06:05,999,39\n// checked, twice\n" + SECOND,
        "T [°C],p [bar]\n250,11.5\n#999,39\n420,39\nEnd of report\n",
        "unit,T [°C],p [bar]\n#1,250,11.5\n#2,420,39\n",
        "unit,T [°C],p [bar]\n#N/A,250,11.5\nB,420,39\n",
        "Page 1\n" + HEAD + FIRST + "\fPage 2\n" + HEAD + SECOND,
        "time,T,p\n,°C,bar\n" + FIRST + "time,T,p\n,°C,bar\n" + SECOND,
        LOG + "Average,335,25.25\nMin,250,11.5\nMax,420,39\nStd. Dev.,120.2,19.4\n",
        LOG + "\nMittelwert:,335,25.25\nExported by,J. Smith\n",
        HEAD + "Max,420,39\n" + FIRST + "Daily average,250,11.5\n" + SECOND,
        "case,T [°C],p [bar]\nA,250,11.5\nB,420,39\nMin,250,11.5\nMean,335,25\n",
        "case,T [°C],p [bar]\nMin,250,11.5\nMax,420,39\n",
        "case,T [°C],p [bar]\nNormal,250,11.5\nMax,420,39\n",
        "load,T [°C],p [bar]\n50,250,11.5\nMax,420,39\n",
        "time,T [°C],p [bar],Quality\n06:00,250,11.5,Good\n06:10,420,39,Good\n",
        "time,T [°C],p [bar],Quality\n06:00,250,11.5,192\n06:10,420,39,192\n",
        HEAD + "05:50,I/O Timeout,Bad Input\n" + FIRST + "06:05,[-11059] No Good Data,1\n" + SECOND,
        "n  flow  T [°C]  p [bar]\n1           250     11.5\n2    80     420       39\n",
        "Time              Flow    Temp   Press\n                  t/h     degC   bar\n"
        "----------------  ------  -----  -----\n2024-03-01 06:00          250    11.5\n"
        "2024-03-01 06:10  80      420    39\n",
        "case,T [°C],p [bar]\nZero,250,11.5\nStd,420,39\n",
        HEAD + FIRST + '# 6" valve, "odd\n' + SECOND,
        HEAD + "Mar 1 2024,250,11.5\nMar 2 2024,420,39\nMax,420,39\n",
        LOG + "\nSummary\nStatistic,T,p\nMean,335,25\nCount,2,2\n",
        "Temp (oC),T [°C],p [bar]\n20,250,11.5\n20,420,39\n",
        "T [°C],p [bar],P_ata,T_mk\n250,11.5,1,1\n420,39,1,1\n",
        "# rig 2, level gauge LG-1\nT [°C],p [bar]\n250,11.5\n420,39\n",
        "All pressures absolute\nDesign pressure: 45 barg\n" + LOG + "Pressure gauge replaced\n",
        LOG + "No. of samples,2,2\n24h max,420,39\nMáximo,420,39\nИтого,670,50.5\n",
        "day,time,T [°C],p [bar]\n1.3.24,06:00,250,11.5\n1.3.24,06:10,420,39\n1.3.24,Mean,335,25\n",
        "# Pressures from a dead-weight gauge\n# Gauge calibrated at high pressure\n" + LOG,
        "Site,Vacuum distillation\nT [°C],p [bar]\n250,11.5\n420,39\n",
        "# Rig 2, run 4, by piston gauge, May\n" + LOG,
        "Rig 2, differential pressure detector\nT [°C],p [bar],n\n250,11.5,1\n420,39,2\n",
        "Differential pressure test\n# pressure from gauge 3\n" + LOG,
        "Vacuum pump test\nPressure gauge calibrated in May\n" + LOG,
        ",,,Gauge pressure\ntime,T [°C],p [bar],drum [bar]\n06:00,250,11.5,1\n06:10,420,39,1\n",
    ],
)
@pytest.mark.parametrize("batch", [20_000, 4])
def test_layouts(run, monkeypatch, text, batch):
    monkeypatch.setattr(pieces, "BATCH_ROWS", batch)
    found, err = run(text)
    assert found == pytest.approx(BOTH, abs=0.05), err


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (",,Gauge pressure\n" + LOG, (), GAUGE),
        ("Tag,T,p\nText,Steam,Überdruck\nUnit,°C,bar\n" + FIRST + SECOND, (), GAUGE),
        (LOG.replace("p [", "Überdruck ["), ("--column", "p=3"), GAUGE),
        (LOG.replace("bar", "barg"), ("--column-unit", "p=bar"), BOTH),
        ("Condenser vacuum [mmHg],T [°C]\n680,60\n", ("--column", "p=1"), [2611.027]),
        ("T (deg. C),p (Mpa)\n250,1\n", (), [2943.222]),
        ("Steam Pressure (kg/cm2),Temp (oC)\n10,250\n", (), [2943.939]),
        ("Steam Pressure (kg/cm2(g)),Temp (oC)\n10,250\n", (), [2940.159]),
        (
            "T [°C],p [barg],Baro [mbar]\n250,10,980\n250,10,\n",
            ("--ambient-column", "Baro"),
            [2939.556],
        ),
        (
            "T [°C],B [hPa]\n250,980\n",
            ("p=10barg", "--ambient-column", "2", "--column-unit", "ambient=mbar"),
            [2939.556],
        ),
        ("hour,p [barg]\n0,8\n2,10\n", ("x=1",), [2773.096, 2780.711]),
        ("p [barg],T [°C]\n8,175.5\n8,175.3\n", ("x=100%",), [2773.096, 2773.096]),
        ("p [barg],T [°C]\n1,175.4204\n", ("x=1", "--inputs", "T,x"), [2773.096]),
        ("time,T [°C]\n06:00,90\n", ("p=6bar",), [377.3784]),
        ("time,T [°C]\n06:00,90\n", ("p=5", "barg", "--ambient", "1bar"), [377.3784]),
        ("DF-1,p [barg]\n1.0,8\n0.0,\n0.5,\n", ("--column", "x=1"), [2773.096]),
        ("p [barg],x,T_amb [°C]\n8,1,20\n", (), [2773.096]),
        (LOG + "06:20,-9999.0,1\n06:30,1,-9999\n", ("--missing", "-9999"), BOTH),
    ],
)
def test_zeros_and_constants(run, text, options, expected):
    found, err = run(text, *options)
    assert found == pytest.approx(expected, abs=0.05), err
    assert "out_of_range" not in err


TAGS = "Tag,Timestamp,Value,Quality\nTI-1,06:00,250,1\nPI-2,06:00,11.5,1\n"
AS_VALUE = ("--column", "p=Value", "--column-unit", "p=bar")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Steam Temp Out [°C],Pressure [bar],Quality\n250,11.5,1\n", (), 'temperature="Steam Temp'),
        ("x,y,T_wall [K],p [Pa]\n0.1,0,500,1e5\n", (), 'temperature="T_wall'),
        ("x,y,p [Pa]\n0.1,0,1e5\n", (), "beside y"),
        ("hour,p [barg]\n0,8\n1,8\n", ("--column", "x=1"), "x=1 without --column"),
        ("hour,T [K]\n0,300\n", ("--column", "p=6bar"), "pressure=6bar without --column"),
        (TAGS, (), "pivot"),
        (TAGS, AS_VALUE, "pivot"),
        (TAGS, (*AS_VALUE, "x=1"), "pivot"),
        (
            "a,b\n1,2\n",
            (*(f"--column={n}=b" for n in "Tp"), "--column-unit=T=K", "--column-unit=p=Pa"),
            "cannot be both",
        ),
        (LOG + "time,T [°F],p [psi]\n06:20,500,100\n", (), "row 4.*other headings or units"),
        ("time,T,p\n,°C,bar\n" + FIRST + "time,T,p\n,°F,bar\n" + SECOND, (), "other headings or"),
        (LOG + "06:20,Manual,1\n06:30,1,Purge\n", (), '--missing "Manual" --missing "Purge"'),
        (LOG + "time,p [bar],T [°C]\n06:20,10,250\n", (), "other headings or units"),
        ("time,p [bar]\n06:00,8\ntime,p [psi]\n06:10,99\n", ("x=1",), "other headings or units"),
        ("All pressures are gauge\n" + LOG, (), 'pressure="bar gauge"'),
        ("Units: degC and barg\n" + LOG, (), 'pressure="bar gauge"'),
        ("Pressures are vacuum\n" + LOG, (), "or 'vacuum'"),
        ("Gauge\n" + LOG, (), 'pressure="bar gauge"'),
        ("Readings are gauge\n" + LOG, (), 'pressure="bar gauge"'),
        (LOG + "Note: all pressures are gauge\n", (), 'pressure="bar gauge"'),
        (LOG + "Gauge pressures\n" + LOG, (), 'pressure="bar gauge"'),
        ("Instrument,Bourdon gauge\nT [°C],p [bar]\n250,11.5\n", (), 'pressure="bar gauge"'),
        ("time,TI101,p [bar],Quality\n06:00,250,10,1\n", (), 'temperature="TI101"'),
        ("h [m],p [bar],Dampf [°C]\n2,10,250\n", (), 'temperature="Dampf'),
        ("Pressure (Decibar),Temperature (Celsius)\n0.15,16.4\n", (), 'pressure="dbar gauge"'),
        ("Vacuum [mmHg],T [°C]\n-680,60\n", ("--column", "p=1"), "mmHg gauge"),
        (LOG, ("--ambient-column", "Baro"), "unknown column 'Baro'"),
        (LOG, ("--ambient-column", "time"), "--column-unit ambient="),
        (LOG, ("x=1", "p=1bar"), "only one input"),
        (LOG, ("x=95",), "between 0 and 1"),
        (LOG, ("--prefix", "=A"), "letters and digits"),
        ("<html><table><tr><td>T</td></tr></table></html>", (), "web page"),
    ],
)
def test_what_is_in_doubt_is_asked(run, text, options, message):
    found, err = run(text, *options)
    assert found is None and re.search(message, err), err


def test_short_rows_are_counted(run):
    err = run("time,T [°C],p [barg],flow\n06:00,250,11.5,80\n06:10,11.9,81\n06:20,420,3")[1]
    assert "2 short rows with too few cells (rows 3, 4)" in err


@pytest.mark.parametrize(
    ("headings", "good", "bad"),
    [
        ("Quality", "Good", "Bad"),
        ("Quality", "192", "24"),
        ("T status,flow status", "Good,Bad", "Uncertain,Good"),
        ("Status,flow,Status", "Good,1,Bad", "BadSensorFailure,1,Good"),
    ],
)
def test_rows_that_a_historian_marks_bad_are_counted(run, headings, good, bad):
    text = f"time,T [°C],p [bar],{headings}\n06:00,250,11.5,{good}\n06:10,420,39,{bad}\n"
    found, err = run(text)
    assert found == pytest.approx(BOTH, abs=0.05)
    assert re.search(r"1 row marked as bad.*\(row 3\).*--missing Bad", err)
    found, err = run(text, "--missing", "Bad")
    assert found == pytest.approx(BOTH[:1], abs=0.05) and "1 missing_input" in err


def test_a_barometer_that_reads_no_air_is_missing(run):
    text = "T [°C],p [barg],Baro [mbar]\n250,10,980\n250,10,98\n250,10,9999\n"
    found, err = run(text, "--ambient-column", "Baro")
    assert found == pytest.approx([2939.556], abs=5e-4) and "outside 30 to 150 kPa" in err


def test_rows_near_the_saturation_line_are_counted_and_not_flagged(run):
    """Water boils at 175.42 °C under 8 barg, and at 52.14 °C under -0.876 barg."""
    text = "p [barg],T [°C]\n8,175.5\n8,175.3\n-0.876,50.2\n8,177.5\n8,173.3\n300,374\n"
    assert re.search("none flagged; 3 rows within 2 K .*phase.*x=1", run(text)[1])
    assert "within" not in run(text, "--phase", "vapour")[1]


def test_two_states_in_a_row_get_names_of_their_own(command):
    Path("0.csv").write_text("T_in [degC],p_in [bar],T_out [degC],p_out [bar]\n450,40,250,8\n")
    assert "T_out" in command("states", "0.csv")[2]
    for k, end in enumerate(("in", "out")):
        columns = ("--column", f"T=T_{end}", "--column", f"p=p_{end}", "--prefix", f"{end}let_")
        command("states", f"{k}.csv", "-o", f"{k + 1}.csv", *columns, *ONLY)
    text = Path("2.csv").read_text()
    assert "inlet_enthalpy [kJ/kg],inlet_region,inlet_flags,outlet_enthalpy [kJ/kg]" in text
    assert enthalpies(text) == pytest.approx([3330.991, 2950.543], abs=5e-4)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_text(command, packer):
    Path("log").write_bytes(packed := packer.compress(LOG.encode()))
    assert command("states", "log", "-o", "new.csv.gz", *ONLY)[0] == 0
    written = gzip.decompress(Path("new.csv.gz").read_bytes()).decode()
    assert enthalpies(written) == pytest.approx(BOTH, abs=0.05)
    Path("log").write_bytes(packed[:-12])
    assert "cannot be read to its end" in command("states", "log")[2]


def test_a_zipped_table_on_standard_input(command, monkeypatch):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("log.csv", LOG)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed.getvalue())))
    _, out, err = command("states", "-", *ONLY)
    assert enthalpies(out) == pytest.approx(BOTH, abs=0.05)
    assert err.startswith("standard input: 2 rows")


@pytest.mark.parametrize(("note", "encoding"), [("Süd", "cp1252"), ("锅炉", "utf-8")])
def test_a_legacy_code_page_loses_no_cell(command, monkeypatch, note, encoding):
    Path("log.csv").write_text(LOG.replace("time", note), encoding="utf-8")
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    command("states", "log.csv")
    stream.flush()
    assert stream.buffer.getvalue().decode(encoding).startswith(f"{note},T [°C]")


def test_a_legacy_code_page_spells_out_what_it_lacks(command, monkeypatch):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), "cp437"))
    command("state", "T=300", "p=3MPa")
    stream.flush()
    text = stream.buffer.getvalue().decode("cp437")
    assert "m3/kg" in text and "rho" in text and "?" not in text


def test_a_batch_is_measured_in_cells(tmp_path):
    filler = ",1" * 2998
    (tmp_path / "wide.csv").write_text(f"T [K],p [Pa]{filler}\n" + f"300,1e5{filler}\n" * 250)
    wide = table.Table(tmp_path / "wide.csv", Needs([("temperature", "pressure")]), Hints())
    sizes = [len(batch.data) for batch in wide.batches()]
    assert sum(sizes) == 250 and max(sizes) * 3000 < 1.3 * pieces.BATCH_CELLS


def test_netcdf_attributes_give_the_zero_and_the_valid_range(command, flagged):
    with netCDF4.Dataset("log.nc", "w") as file:
        file.createDimension("n", 5)
        temperature, pressure = (file.createVariable(name, "f4", "n") for name in "Tp")
        temperature.set_auto_mask(False)
        temperature[:4], pressure[:] = [155, 999, -99.9, 158], 5
        temperature.setncatts({"units": "degC", "valid_max": 400.0})
        pressure.setncatts({"units": "bar", "long_name": "gauge pressure"})
    err = command("states", "log.nc", "-o", "new.nc", "--missing", "-99.9", *ONLY)[2]
    assert "1 state within 2 K" in err
    with xr.open_dataset("new.nc") as new:
        assert float(new["enthalpy"][0]) == pytest.approx(653.9117, abs=5e-5)
        assert np.flatnonzero(flagged(new, "missing_input")).tolist() == [1, 2, 4]
        assert not any("near" in name for name in new.variables)
    assert command("states", "log.nc", "-o", "new.nc", "x=1", "--prefix", "dry_", *ONLY)[0] == 0
    with xr.open_dataset("new.nc") as new:
        assert new["dry_enthalpy"].attrs["ancillary_variables"] == "dry_flags"


@pytest.mark.parametrize(
    ("text", "remark", "expected"),
    [
        ("T [°C],p [Mbar]\n250,11500\n", "'Mbar' read as 'mbar'", BOTH[0]),
        ("T,p\n°C,Mbar\n250,11500\n", "'Mbar' read as 'mbar'", BOTH[0]),
        ("T [°C],p [Mbarg]\n250,11500\n", "'Mbar' read as 'mbar'", GAUGE[0]),
    ],
)
def test_a_capitalised_millibar_is_read_and_named_in_the_summary(run, text, remark, expected):
    found, summary = run(text)
    assert found == pytest.approx([expected], abs=0.05)
    assert summary.count(remark) == 1


def test_a_miscased_megajoule_is_read_in_text_and_in_netcdf(command):
    """IF97, Table 5: 115.331273 kJ/kg at 300 K and 3 MPa."""
    Path("log.csv").write_text("p [MPa],h [mJ/kg]\n3,0.115331273\n")
    given = {"p": ("i", [3.0], {"units": "MPa"}), "h": ("i", [0.115331273], {"units": "mJ/kg"})}
    xr.Dataset(given).to_netcdf("log.nc")
    for source in ("log.csv", "log.nc"):
        status, _, summary = command("states", source, "-o", f"out-{source}")
        assert status == 0
        assert "'mJ' read as 'MJ'" in summary
    assert xr.load_dataset("out-log.nc").temperature.item() == pytest.approx(300, abs=1e-6)


def test_our_own_megabars_are_not_taken_for_millibars(run):
    found, message = run("temperature [K],pressure [Mbar],region,flags\n300,3e-5,1,0\n")
    assert found is None
    assert "megabar" in message


@pytest.mark.parametrize(
    ("text", "options"),
    [
        *((LOG.replace("p [bar]", p), ()) for p in ("p_g [bar]", "p_e [bar]", "P_G_bar")),
        *((LOG.replace("p [", f"{p} ["), ("--column", "p=3")) for p in ("p_g", "pe", "Pg")),
        *(
            (f"{title}\n\n{LOG}", ())
            for title in (
                "Pressions relatives",
                "Presiones relativas",
                "Pressioni relative",
                "Pressões relativas",
                "Relative pressures",
                "Alle Angaben sind Überdrücke",
            )
        ),
    ],
)
def test_a_hint_of_a_gauge_pressure_is_asked_about(run, text, options):
    found, message = run(text, *options)
    assert found is None, message
    assert "--column" in message
    for zero, expected in (("gauge", GAUGE), ("absolute", BOTH)):
        answer = ("--column", "p=3", "--column-unit", f"p=bar {zero}")
        assert run(text, *answer)[0] == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("heading", ["PG-101 [bar]", "PE 12 [bar]", "p_gen [bar]"])
def test_a_tag_is_no_hint_of_a_gauge_pressure(run, heading):
    found, _ = run(LOG.replace("p [bar]", heading), "--column", "p=3")
    assert found == pytest.approx(BOTH, abs=0.05)
