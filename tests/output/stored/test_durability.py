"""Power cuts, names that are in use, and what else can come between a table and its file."""

import os
from pathlib import Path

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.output import replacing, syncing
from steamtables.output.stored import netcdf
from tests.output.stored.test_zarr import RECIPE, computed, interrupt  # noqa: F401

SMALL = xr.Dataset({"v": ("x", np.arange(5.0))}).chunk(2)
both = pytest.mark.parametrize("suffix", ["nc", "zarr"])
posix = pytest.mark.skipif(os.name != "posix", reason="inodes, links and modes")

pytestmark = pytest.mark.usefixtures("interpreted")


@posix
@pytest.mark.parametrize("suffix", ["nc", "zarr", "csv"])
def test_all_is_synced_before_it_has_its_name_and_the_name_after(tmp_path, monkeypatch, suffix):
    path, synced = tmp_path / f"t.{suffix}", []
    monkeypatch.delenv("STEAMTABLES_SYNC", raising=False)
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, path.exists())))
    st.write(SMALL, path)
    assert {(file.stat().st_ino, False) for file in (path, *path.rglob("*"))} <= set(synced)
    assert synced[-1] == (tmp_path.stat().st_ino, True)

    synced.clear()
    monkeypatch.setenv("STEAMTABLES_SYNC", "never")
    st.write(SMALL, path)
    assert synced == []
    monkeypatch.setenv("STEAMTABLES_SYNC", "no")
    with pytest.raises(st.InputError, match="always, never"):
        syncing.wanted()


@pytest.mark.parametrize("finished", [False, True])
def test_resume_finds_files_that_a_power_cut_left_as_zeros(recipe, tmp_path, computed, finished):  # noqa: F811
    table, path = st.build(recipe(RECIPE)), tmp_path / "out/t.zarr"
    st.write(table, path) if finished else interrupt(table, path, after=10)
    (store,) = path.parent.iterdir()
    for file in (store / "enthalpy/1.0", store / "pressure/0"):
        file.write_bytes(bytes(file.stat().st_size))
    if not finished:
        (store / ".unfinished/9").write_bytes(b"[1, 0] 12\0\0\xff")
    computed.clear()
    st.write(table, path, resume=True)
    assert computed == [30]
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


@pytest.mark.parametrize("key", ["enthalpy/.zarray", ".zattrs", ".zgroup"])
def test_resume_repairs_the_metadata_of_a_finished_store(recipe, tmp_path, computed, key):  # noqa: F811
    table = st.build(recipe(RECIPE))
    file = st.write(table, tmp_path / "t.zarr") / key
    sound = file.read_bytes()
    file.write_bytes(bytes(len(sound)))
    computed.clear()
    st.write(table, tmp_path / "t.zarr", resume=True)
    assert file.read_bytes() == sound and computed == []
    inode = file.stat().st_ino
    st.write(table, tmp_path / "t.zarr", resume=True)
    assert file.stat().st_ino == inode


@both
@pytest.mark.parametrize("refusals", [2, 99])
def test_a_name_in_use_is_waited_for_and_costs_no_output(tmp_path, monkeypatch, suffix, refusals):
    path, left = st.write(SMALL * 2, tmp_path / f"t.{suffix}"), iter(range(refusals))

    def as_on_windows(rename):
        def refusing(source, target):
            if path in (Path(source), Path(target)) and next(left, None) is not None:
                raise PermissionError(13, "Access is denied")
            return rename(source, target)

        return refusing

    monkeypatch.setattr(replacing, "_PAUSES", (0, 0, 0))
    monkeypatch.setattr(os, "replace", as_on_windows(os.replace))
    monkeypatch.setattr(os, "rename", as_on_windows(os.rename))
    if refusals == 2:
        st.write(SMALL, path)
    else:
        with pytest.raises(st.BuildError, match=f"Access is denied.*kept as .*t-2.{suffix}"):
            st.write(SMALL, path)
        xr.testing.assert_identical(xr.load_dataset(path), SMALL * 2)
        path = tmp_path / f"t-2.{suffix}"
    xr.testing.assert_identical(xr.load_dataset(path), SMALL)
    assert not list(tmp_path.glob(".*"))


@both
def test_a_folder_that_takes_the_name_meanwhile_is_left_alone(tmp_path, suffix):
    path = tmp_path / f"t.{suffix}"
    with pytest.raises(st.BuildError, match=f"kept as .*t-2.{suffix}"):
        st.write(SMALL, path, progress=lambda *_: os.makedirs(path / "mine", exist_ok=True))
    assert [entry.name for entry in path.iterdir()] == ["mine"]
    xr.testing.assert_identical(xr.load_dataset(tmp_path / f"t-2.{suffix}"), SMALL)


@posix
def test_a_link_to_a_store_stays_a_link(tmp_path):
    (link := tmp_path / "t.zarr").symlink_to(st.write(SMALL, tmp_path / "disk/real.zarr"))
    for factor in (2, 3):
        st.write(SMALL * factor, link)
    assert link.is_symlink()
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "disk/real.zarr"), SMALL * 3)


@posix
@both
def test_a_private_output_stays_private(tmp_path, suffix):
    (path := st.write(SMALL, tmp_path / f"t.{suffix}")).chmod(0o700)
    assert st.write(SMALL, path).stat().st_mode & 0o777 == 0o700


@posix
@pytest.mark.parametrize("folder", ["run#2", "what?"])
def test_a_path_is_not_read_as_a_url(tmp_path, folder):
    st.write(SMALL, tmp_path / folder / "t.zarr").rename(tmp_path / "t.zarr")
    assert {path.name for path in tmp_path.iterdir()} == {folder, "t.zarr"}
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "t.zarr"), SMALL)


def test_netcdf_under_a_folder_that_windows_could_not_name(tmp_path, monkeypatch):
    paths, append = [], netcdf.append
    monkeypatch.setattr(netcdf, "_ASCII_ONLY", True)
    monkeypatch.setattr(netcdf, "append", lambda d, p, *a: (paths.append(p), append(d, p, *a)))
    path = st.write(SMALL, tmp_path / "Größe/t.nc")
    assert str(paths[0]).isascii() and list(tmp_path.iterdir()) == [path.parent]
    xr.testing.assert_identical(xr.load_dataset(path.rename(tmp_path / "t.nc")), SMALL)


@both
@pytest.mark.parametrize(("error", "notes"), [(OSError, {}), (KeyError, {"retries": 1})])
def test_a_chunk_is_tried_again(tmp_path, suffix, error, notes):
    errors = [error()]

    def once(block):
        if errors:
            raise errors.pop()
        return block

    with dask.annotate(**notes):
        flaky = SMALL.copy(data={"v": SMALL.v.data.map_blocks(once, meta=np.empty(0))})
    xr.testing.assert_identical(xr.load_dataset(st.write(flaky, tmp_path / f"t.{suffix}")), SMALL)
    assert not errors


BERLIN = pd.date_range("2024-01-01", periods=2, tz="Europe/Berlin", name="at")


@both
@pytest.mark.parametrize(
    ("index", "first", "notes"),
    [
        (BERLIN, "2023-12-31T23", {"time_zone": "Europe/Berlin"}),
        (pd.period_range("2024-03", periods=2, freq="M", name="at"), "2024-03", {"period": "M"}),
        (
            pd.MultiIndex.from_arrays([["a", "b"], BERLIN], names=["unit", "at"]),
            "2023-12-31T23",
            {"time_zone": "Europe/Berlin"},
        ),
    ],
)
def test_pandas_indexes_are_stored(tmp_path, suffix, index, first, notes):
    table = st.states(temperature=pd.Series([300, 500], index), pressure=3e6)
    stored = xr.load_dataset(st.write(table, tmp_path / f"t.{suffix}"))
    times = stored["at" if index.nlevels == 1 else "state_level_1"]
    assert times.values[0] == np.datetime64(first)
    assert notes.items() <= times.attrs.items()
    np.testing.assert_array_equal(stored.enthalpy, table.enthalpy)


@both
def test_a_stacked_table_is_stored_by_its_levels(tmp_path, suffix):
    table = xr.Dataset({"v": (("a", "b"), np.eye(2))}, {"a": ["x", "y"], "b": [1, 2]})
    stored = xr.load_dataset(st.write(table.stack(row=["a", "b"]), tmp_path / f"t.{suffix}"))
    xr.testing.assert_equal(stored.set_index(row=["a", "b"]).unstack(), table)


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
def test_from_zarr_3_to_zarr_to_netcdf(tmp_path):
    xr.Dataset({"t": ("x", [300.0, 400])}, {"x": [1, 2]}).to_zarr(
        tmp_path / "in.zarr", zarr_format=3
    )
    table = st.states(temperature=xr.open_zarr(tmp_path / "in.zarr").t, pressure=1e6)
    again = xr.open_zarr(st.write(table, tmp_path / "t.zarr"))
    stored = xr.load_dataset(st.write(again, tmp_path / "t.nc"))
    xr.testing.assert_equal(stored, table.compute())
    assert stored.flags.flag_masks.dtype == stored.flags.dtype


def test_a_lazy_variable_keeps_its_packing_in_netcdf(tmp_path):
    table = xr.Dataset({"t": ("x", da.from_array(np.array([300.5, np.nan, 310]), 2))})
    table.t.encoding = {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -1, "zlib": True}
    stored = xr.load_dataset(st.write(table, tmp_path / "t.nc"))
    assert stored.t.encoding["dtype"] == "i2" and stored.t.encoding["zlib"]
    xr.testing.assert_identical(stored, table)
