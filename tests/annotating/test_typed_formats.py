"""Between tables, Parquet, netCDF and Zarr. Enthalpies are from IAPWS R7-97(2012), Tables 5, 15."""

import os
import subprocess
import sys
import uuid
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.reading import pieces, streamed

ENTHALPY = [115331.273, np.nan, 3335683.75]
ONLY = ("--properties", "enthalpy")
LOG = (
    "Boiler 2\ntime;tag;n;late;valve;T [K];p [MPa];flow [t/h]\n"
    "2024-01-01T00:00+01:00;007;1;1;OPEN;300;3;1,5\n"
    "2024-01-01T01:00+01:00;008;2;2;OPEN;Bad Input;3;\n"
    "2024-01-01T02:00+01:00;009;3;süß;OPEN;700;0,0035;2\n"
)
BERLIN = pd.date_range("2024-03-31", periods=3, freq="2h", tz="Europe/Berlin", name="time")


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "BATCH_ROWS", 1)
    monkeypatch.setattr(streamed, "FRAME_CELLS", 12)


@pytest.fixture
def run(command):
    def run(source, output):
        status, _, err = command("states", source, "-o", output, *ONLY)
        assert status == 0, err
        return err

    return run


@pytest.fixture
def frame(command):
    pytest.importorskip("pyarrow")
    columns = {
        "T [K]": np.float32([300, np.nan, 700]),
        "p [MPa]": [3, 3, 0.0035],
        "serial": pd.array([2**60 + 1, None, 3], "Int64"),
        "note": pd.Categorical(["a", None, "=b"]),
    }
    frame = pd.DataFrame(columns, BERLIN)
    frame.to_parquet("log.parquet")
    return frame


def is_enthalpy(values):
    return list(values) == pytest.approx(ENTHALPY, rel=5e-9, nan_ok=True)


def test_text_becomes_parquet_with_types_that_suit_every_row(run, frame):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    assert "only the headings and the rows of data" in run("log.csv", "new.parquet")
    new = pd.read_parquet("new.parquet")
    assert new["time"][0].isoformat() == "2024-01-01T00:00:00+01:00"
    assert new.iloc[0, 1:8].tolist() == ["007", 1, "1", "OPEN", 300, 3, 1.5]
    assert new["n"].dtype == np.int64 and new["flags"].tolist() == ["", "missing_input", ""]
    assert is_enthalpy(new["enthalpy [J/kg]"])


def test_parquet_keeps_its_types_index_and_zone(run, frame):
    run("log.parquet", "new.parquet")
    new = pd.read_parquet("new.parquet")
    pd.testing.assert_frame_equal(new[frame.columns], frame, check_freq=False)
    assert is_enthalpy(new["enthalpy [J/kg]"])


def test_parquet_becomes_text_and_a_workbook_with_offsets(run, frame):
    run("log.parquet", "new.csv")
    run("log.parquet", "new.xlsx")
    new = pd.read_csv("new.csv", dtype={"serial": str})
    assert new["time"].tolist() == list(map(str, BERLIN)) and new["serial"][0] == str(2**60 + 1)
    assert is_enthalpy(new["enthalpy [J/kg]"])
    sheet = openpyxl.load_workbook("new.xlsx").active
    assert (sheet["E2"].value, sheet["C2"].value) == ("2024-03-31 00:00:00+01:00", str(2**60 + 1))


@pytest.mark.parametrize("stored", ["new.nc", "new.zarr"])
def test_a_table_becomes_a_dataset_and_a_table_again(run, stored):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    run("log.csv", stored)
    with xr.open_dataset(stored) as new:
        assert is_enthalpy(new["enthalpy"].values) and new["p"].attrs["units"] == "MPa"
        assert new["late"].values.tolist() == ["1", "2", "süß"]
        assert new["time"].values[0] == np.datetime64("2023-12-31T23:00")
    run(stored, "again.csv")
    again = pd.read_csv("again.csv")
    headings = LOG.splitlines()[1].split(";")
    assert list(again)[: len(headings)] == headings
    assert again["time"][0] == "2024-01-01 00:00:00+01:00"
    assert is_enthalpy(again["enthalpy_if97 [J/kg]"])


def test_a_named_zone_survives_netcdf(run, frame):
    run("log.parquet", "new.nc")
    run("new.nc", "again.parquet")
    times = pd.read_parquet("again.parquet")["time"]
    assert str(times.dt.tz) == "Europe/Berlin" and times.tolist() == BERLIN.tolist()


@pytest.mark.parametrize(
    ("offset", "zone", "shown"),
    [
        (" +02:00", "", "06:00:00+02:00"),
        (" -05:00", "Eastern Standard Time", "06:00:00-05:00"),
        (" UTC", "local", "06:00:00"),
        ("", "UTC+1", "06:00:00"),
        ("", 1, "06:00:00"),
    ],
)
def test_the_times_of_another_programs_netcdf(run, offset, zone, shown):
    attributes = {"units": f"hours since 2024-01-01 00:00:00{offset}", "time_zone": zone}
    variables = {"T": ("time", [300], {"units": "K"}), "p": ((), 3, {"units": "MPa"})}
    xr.Dataset(variables, {"time": ("time", [6], attributes)}).to_netcdf("log.nc")
    run("log.nc", "new.csv")
    assert pd.read_csv("new.csv")["time"][0] == f"2024-01-01 {shown}"


@pytest.mark.parametrize("stored", ["new.nc", "new.zarr"])
def test_long_integers_come_back_unrounded(run, frame, stored):
    run("log.parquet", stored)
    run(stored, "again.parquet")
    run(stored, "again.csv")
    for again in (
        pd.read_parquet("again.parquet", dtype_backend="numpy_nullable"),
        pd.read_csv("again.csv", dtype_backend="numpy_nullable"),
    ):
        assert again["serial"].fillna(0).tolist() == [2**60 + 1, 0, 3]


def parquet_log(**columns):
    arrow = pytest.importorskip("pyarrow")
    inputs = {"T [K]": [300, None, 700], "p [MPa]": [3, 3, 0.0035]}
    pytest.importorskip("pyarrow.parquet").write_table(arrow.table(inputs | columns), "log.parquet")


def cells_after(run, output, heading):
    """A column of log.parquet as text, after its way through another format."""
    run("log.parquet", output)
    if output.endswith("xlsx"):
        head, *rows = openpyxl.load_workbook(output).active.values
        return [str(row[head.index(heading)] or "") for row in rows]
    if not output.endswith("csv"):
        xr.load_dataset(output)
        run(output, "new.csv")
    return pd.read_csv("new.csv", dtype=str, keep_default_na=False)[heading].tolist()


every_output = pytest.mark.parametrize("output", ["new.csv", "new.xlsx", "new.nc", "new.zarr"])


@every_output
def test_far_times_of_parquet_are_kept(run, output):
    arrow = pytest.importorskip("pyarrow")
    times = [datetime(2024, 6, 1), None, datetime(9999, 12, 31, 23, 59, 59)]
    parquet_log(
        until=arrow.array(times, arrow.timestamp("ms", "Europe/Berlin")),
        infinity=arrow.array([2**63 - 1, None, None], arrow.timestamp("us")),
    )
    near, gap, far = cells_after(run, output, "until")
    assert datetime.fromisoformat(near) == datetime.fromisoformat("2024-06-01T00:00Z")
    assert (gap, far) == ("", "9999-12-31 23:59:59.000Z")
    assert cells_after(run, output, "infinity") == ["294247-01-10 04:00:54.775807", "", ""]


@every_output
def test_long_decimals_and_lists_of_parquet_are_kept(run, output):
    parquet_log(serial=[Decimal(2**53 + 1), None, Decimal(7)], alarms=[[1, 2], None, []])
    assert cells_after(run, output, "serial") == ["9007199254740993", "", "7"]
    assert cells_after(run, output, "alarms") == ["[1, 2]", "", "[]"]


@pytest.mark.parametrize("stored", ["new.nc", "new.zarr"])
def test_long_integers_without_a_gap_open_as_integers(run, stored):
    columns = {"serial": [2**53 + 1, 0, -(2**63)], "hash": np.uint64([2**64 - 1, 0, 1])}
    parquet_log(**columns)
    run("log.parquet", stored)
    new = xr.load_dataset(stored)
    assert all(new[name].values.tolist() == list(map(int, v)) for name, v in columns.items())


@every_output
def test_views_uuids_and_nan_of_parquet(run, output):
    arrow, key = pytest.importorskip("pyarrow", "21"), uuid.UUID(int=7)
    parquet_log(
        note=arrow.array(["start", None, "stop"], arrow.string_view()),
        key=arrow.array([key.bytes, None, None], arrow.uuid()),
        flow=arrow.array([1.5, np.nan, None]),
    )
    assert cells_after(run, output, "note") == ["start", "", "stop"]
    assert cells_after(run, output, "key") == [str(key), "", ""]
    assert cells_after(run, output, "flow") == ["1.5", "", ""]
    run("log.parquet", "new.parquet")
    assert arrow.parquet.read_table("new.parquet")["note"].type == arrow.string_view()


def test_inputs_of_decimals_or_text_become_numbers_in_netcdf(run):
    pressures = list(map(Decimal, ["3", "3", "0.0035"]))
    parquet_log(**{"T [K]": ["300", "Bad Input", "700"], "p [MPa]": pressures})
    run("log.parquet", "new.nc")
    new = xr.load_dataset("new.nc")
    np.testing.assert_array_equal([new["T"], new["p"]], [[300, np.nan, 700], [3, 3, 0.0035]])


@pytest.mark.parametrize("output", ["new.csv", "new.parquet"])
def test_gaps_in_the_texts_and_durations_of_netcdf_stay_gaps(run, output):
    pytest.importorskip("pyarrow")
    variables = {
        "T": ("row", [300, 300], {"units": "K"}),
        "p": ((), 3, {"units": "MPa"}),
        "wait": ("row", pd.to_timedelta([2, None], "h")),
    }
    xr.Dataset(variables).to_netcdf("log.nc")
    with netCDF4.Dataset("log.nc", "a") as file:
        file.createVariable("note", str, "row", fill_value="none")[0] = "start"
        file.createDimension("letter", 2)
        file.createVariable("tag", "S1", ("row", "letter"), fill_value=b"\0")[0] = [b"T", b"1"]
        pair = np.dtype([("low", "i4"), ("high", "i4")])
        file.createVariable("limits", file.createCompoundType(pair, "pair"), "row")[:] = np.ones(
            2, pair
        )
    run("log.nc", output)
    new = pd.read_csv(output) if output == "new.csv" else pd.read_parquet(output)
    assert new["wait [hours]"].fillna(0).tolist() == [2, 0] and new["limits"][0] == "(1, 1)"
    assert new[["note", "tag"]].fillna("").to_numpy().tolist() == [["start", "T1"], ["", ""]]


def test_flags_become_words_in_a_table(run):
    bits = {"flag_masks": [1, 2], "flag_meanings": "stale manual"}
    fields = {"flag_masks": [3, 3, 4], "flag_values": [1, 2, 4], "flag_meanings": "low high test"}
    variables = {
        "T": ("row", [300] * 4, {"units": "K"}),
        "p": ((), 3, {"units": "MPa"}),
        "flags": ("row", [0, 1, 3, 9], bits),
        "mode": ("row", [1, 2, 6, 3], fields),
    }
    xr.Dataset(variables).to_netcdf("log.nc")
    run("log.nc", "new.csv")
    new = pd.read_csv("new.csv", keep_default_na=False)
    assert new["flags"].tolist() == ["", "stale", "stale manual", "9"]
    assert new["mode"].tolist() == ["low", "high", "high test", "3"]


def test_the_columns_of_zarr_come_in_a_fixed_order(run):
    variables = {name: ("row", [1.0]) for name in "nmlkjigfedba"}
    variables |= {"T": ("row", [300], {"units": "K"}), "p": ("row", [3], {"units": "MPa"})}
    st.write(xr.Dataset(variables), "log.zarr")
    run("log.zarr", "new.csv")
    assert list(pd.read_csv("new.csv"))[:14] == ["T [K]", *"abdefgijklmn", "p [MPa]"]


def test_a_date_that_stands_for_never_leaves_the_file_readable(run):
    Path("log.csv").write_text("T [K],p [MPa],until\n300,3,9999-12-31\n300,3,\n")
    run("log.csv", "new.nc")
    assert xr.load_dataset("new.nc")["until"].values.tolist() == ["9999-12-31", ""]


def test_changing_offsets_and_a_gauge_pressure_are_kept(run):
    rows = "".join(f"{time},300,28.98675\n" for time in BERLIN)
    Path("log.csv").write_text(f"time,T [K],p [barg]\n{rows}")
    run("log.csv", "new.nc")
    with xr.open_dataset("new.nc") as new:
        assert new["time_UTC_offset"].values.tolist() == [60, 120, 120]
        assert (new["time"].values == BERLIN.tz_convert(None).to_numpy()).all()
    run("new.nc", "again.csv")
    assert pd.read_csv("again.csv")["enthalpy_if97 [J/kg]"][0] == pytest.approx(ENTHALPY[0])


def test_a_grid_becomes_a_row_for_each_state(run):
    variables = {
        "T": (("x", "y"), [[300.0] * 7, [700.0] * 7], {"units": "K"}),
        "p": ("x", [3, 0.0035], {"units": "MPa"}),
        "bounds": (("x", "ends"), np.zeros((2, 2))),
    }
    xr.Dataset(variables, {"x": [0, 1], "y": range(7)}).to_netcdf("grid.nc")
    assert "left out: bounds" in run("grid.nc", "new.csv")
    new = pd.read_csv("new.csv")
    assert new["y"].tolist() == [*range(7)] * 2
    assert new["enthalpy [J/kg]"].tolist() == pytest.approx(np.repeat(ENTHALPY[::2], 7))


@pytest.fixture
def model_output():
    """With packed temperatures, and what else a model's file holds."""
    variables = {
        "T": (("time", "x"), [[300, np.nan, 700]] * 2, {"units": "K"}),
        "p": ("x", [3, 3, 0.0035], {"units": "MPa"}),
        "bounds": (("time", "ends"), np.eye(2)),
        "serial": ((), 2**60 + 1),
    }
    places = {"time": pd.date_range("2024", periods=2), "site": ("x", ["a", "b", "süß"])}
    dataset = xr.Dataset(variables, places, {"title": "Boiler"})
    dataset["T"].encoding = {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -1}
    return dataset


@pytest.mark.filterwarnings("ignore:.*Zarr V3 specification")
@pytest.mark.parametrize(
    ("source", "output"), [("a.nc", "b.zarr"), ("a.zarr", "b.nc"), ("a.zarr", "b.zarr")]
)
@pytest.mark.usefixtures("interpreted")
def test_netcdf_and_zarr_become_each_other(run, model_output, monkeypatch, source, output):
    monkeypatch.setattr("steamtables.annotating.netcdf.CHUNK_STATES", 8)
    for group, dataset in {None: model_output, "more": xr.Dataset({"n": 1})}.items():
        if source == "a.nc":
            dataset.to_netcdf(source, "a" if group else "w", group=group)
        else:
            dataset.to_zarr(source, group=group, consolidated=False)
    summary = run(source, output)
    assert "6 states" in summary and "2 missing_input" in summary and "left out: more" in summary
    new = xr.load_dataset(output)
    xr.testing.assert_identical(new[list(model_output)], model_output)
    assert new["T"].encoding["dtype"] == "i2" and all(map(is_enthalpy, new["enthalpy"].values))


def test_zarr_keeps_its_chunks_and_its_json_attributes(run, model_output, monkeypatch):
    monkeypatch.setattr("steamtables.annotating.netcdf.CHUNK_STATES", 8)
    model_output["T"].encoding["chunks"] = (2, 1)
    model_output.assign_attrs(run={"spun_up": True}).to_zarr("a.zarr", zarr_format=2)
    run("a.zarr", "b.nc")
    new = xr.load_dataset("b.nc")
    assert new.attrs["run"] == '{"spun_up": true}'
    assert new["enthalpy"].encoding["chunksizes"] == (2, 1)


@pytest.mark.parametrize("source", ["a.nc", "a.zarr"])
@pytest.mark.parametrize("output", ["b.nc", "b.zarr", "b.csv"])
def test_a_damaged_chunk_of_the_input_is_named(command, source, output):
    temperatures = np.linspace(300, 400, 9)
    log = xr.Dataset({"T": ("row", temperatures, {"units": "K"}), "p": ((), 3, {"units": "MPa"})})
    if source == "a.nc":
        log.to_netcdf(source, encoding={"T": {"fletcher32": True}})
        file = Path(source)
        file.write_bytes(file.read_bytes().replace(temperatures.tobytes(), bytes(72)))
    else:
        log.to_zarr(source, zarr_format=2)
        Path(source, "T/0").write_bytes(bytes(72))
    status, _, err = command("states", source, "-o", output, *ONLY)
    assert status == 2 and f"{source}: the variable 'T' cannot be read" in err
    assert not Path(output).exists()


def test_half_precision_is_widened_in_netcdf(run, model_output):
    model_output["flow"] = "x", np.float16([1.5, np.nan, 2])
    model_output.to_zarr("a.zarr", zarr_format=2)
    run("a.zarr", "b.nc")
    np.testing.assert_array_equal(xr.load_dataset("b.nc")["flow"], np.float32([1.5, np.nan, 2]))


@pytest.mark.parametrize(
    ("name", "values", "attributes"),
    [("%O2", [1, 2, 3], {}), ("z", [1j, 2, 3], {}), ("n", [1, 2, 3], {"id": 2**70})],
)
def test_what_netcdf_cannot_hold_is_refused(command, model_output, name, values, attributes):
    model_output.assign({name: ("x", values, attributes)}).to_zarr("a.zarr", zarr_format=2)
    status, _, err = command("states", "a.zarr", "-o", "b.nc", *ONLY)
    assert status == 2 and "netCDF cannot hold this" in err and not list(Path().glob("*b.nc*"))


def test_data_in_a_group_are_pointed_to(command, run, model_output):
    model_output.to_zarr("a.zarr", group="boiler", zarr_format=2)
    model_output.to_netcdf("a.nc", group="boiler")
    for source in ("a.nc", "a.zarr"):
        status, _, err = command("states", source, "-o", "b.nc")
        assert status == 2 and "in the groups boiler" in err
    run(err.split()[-1].rstrip("."), "b.nc")


def test_a_store_that_holds_the_input_is_not_replaced(command, model_output):
    model_output.to_zarr("a.zarr", group="boiler", zarr_format=2)
    status, _, err = command("states", "a.zarr/boiler", "-o", "a.zarr")
    assert status == 2 and "a.zarr holds the input" in err


@pytest.mark.parametrize("name", ["states", "build"])
def test_a_url_as_input_is_named_without_its_password(command, name):
    status, _, err = command(name, "memory://me:secret@bucket/t.zarr")
    assert status == 2 and "an input needs a local path" in err and "secret" not in err


def test_without_pyarrow_the_message_says_what_to_install(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    Path("log.csv").write_text(LOG, encoding="utf-8")
    Path("log.parquet").write_bytes(b"PAR1")
    for words in (["log.parquet"], ["log.csv", "-o", "new.parquet"]):
        status, _, err = command("states", *words)
        assert status == 2 and 'pip install ".[parquet]"' in err


def test_a_cut_parquet_file_is_named(command, frame):
    Path("cut.parquet").write_bytes(Path("log.parquet").read_bytes()[:-20])
    assert "cut.parquet: cannot be read as Parquet" in command("states", "cut.parquet")[2]


@pytest.mark.parametrize("suffix", ["csv", "md", "xlsx"])
def test_printed_tables_show_local_times_with_their_offsets(tmp_path, suffix):
    table = st.states(temperature=pd.Series([300.0, 310, 320], BERLIN), pressure=3e6)
    path = st.write(table, tmp_path / f"table.{suffix}")
    if suffix == "xlsx":
        text = str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    else:
        text = path.read_text(encoding="utf-8")
    assert "2024-03-31 00:00:00+01:00" in text and "2024-03-31 03:00:00+02:00" in text


STATE = {"T [K]": [300.0, 300.0], "p [MPa]": [3.0, 3.0]}


def test_periods_and_short_floats_look_as_they_do_in_pandas(run, root):
    own = {"month": pd.PeriodIndex(["2024-01", None], freq="M"), "f": np.float32([0.1, np.nan])}
    pd.DataFrame(STATE | own).to_parquet("in.parquet")
    # A new process, in which pandas has not yet told Arrow of its periods.
    words = [sys.executable, "-m", "steamtables", "states", "in.parquet", *ONLY]
    environment = os.environ | {"PYTHONPATH": str(root)}
    lines = subprocess.check_output(words, text=True, env=environment).splitlines()
    assert [line.split(",")[2:4] for line in lines[1:]] == [["2024-01", "0.1"], ["", ""]]
    run("in.parquet", "out.nc")
    assert xr.load_dataset("out.nc").month.values.tolist() == ["2024-01", ""]
    run("in.parquet", "out.parquet")
    pd.testing.assert_frame_equal(pd.read_parquet("out.parquet")[list(own)], pd.DataFrame(own))


def test_an_unknown_zone_is_named(command):
    import pyarrow.parquet

    times = pyarrow.array([0, 1], pyarrow.timestamp("ms", "Mars/Olympus"))
    pyarrow.parquet.write_table(pyarrow.table(STATE | {"time": times}), "in.parquet")
    status, _, err = command("states", "in.parquet")
    assert status == 2
    assert "'time' has the unknown time zone 'Mars/Olympus'" in err


@pytest.mark.filterwarnings("ignore:Duplicate dimension names")
def test_variables_that_the_output_cannot_hold_are_named(command, run):
    given = {"temperature": ("i", [300.0, 300.0]), "pressure": ("i", [3e6, 3e6])}
    for name in ("square.nc", "ragged.nc"):
        xr.Dataset(given).to_netcdf(name)
    with netCDF4.Dataset("square.nc", "a") as file:
        file.createVariable("covariance", "f8", ("i", "i"))[:] = 1
    assert "left out: covariance" in run("square.nc", "out.csv")
    with netCDF4.Dataset("ragged.nc", "a") as file:
        file.createVariable("counts", file.createVLType("i4", "row"), "i")[1] = np.int32([1, 2])
    status, _, err = command("states", "ragged.nc", "-o", "out.zarr")
    assert status == 2
    assert "the rows of 'counts' differ in length" in err


def test_nothing_is_written_into_the_input(command):
    st.write(st.states(temperature=[300.0], pressure=3e6), "in.zarr")
    status, _, err = command("states", "in.zarr", "-o", "in.zarr/out.csv")
    assert status == 2
    assert "lies in the input" in err
