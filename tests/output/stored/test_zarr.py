import json
import os
import subprocess
import sys
from pathlib import Path

import dask
import numpy as np
import pytest
import xarray as xr

import steamtables as st
from steamtables.kernels import arrays

pytestmark = pytest.mark.usefixtures("interpreted")

RECIPE = """
properties = ["enthalpy", "density"]
axes.temperature = { unit = "K", values = [{ start = 250, stop = 1200, count = 23 }] }
axes.pressure = { unit = "MPa", values = [{ start = 1, stop = 120, count = 11 }] }
[storage]
chunks = { temperature = 5, pressure = 6 }
"""


class Stop(Exception):
    pass


def interrupt(dataset, path, after, resume=False):
    def stop(done, total):
        if done == after:
            raise Stop

    with pytest.raises(Stop):
        st.write(dataset, path, progress=stop, resume=resume)


@pytest.fixture
def computed(monkeypatch):
    """The sizes of the blocks of states that the physics has been given."""
    sizes, original = [], arrays.states

    def counting(request, inputs):
        sizes.append(np.broadcast(*inputs.values()).size)
        return original(request, inputs)

    monkeypatch.setattr(arrays, "states", counting)
    return sizes


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("storage", ["", 'dtype = "float32"\ncompression = 3'])
def test_zarr_and_netcdf_hold_the_same(recipe, tmp_path, storage):
    table = st.build(recipe(RECIPE + storage))
    zarr, netcdf = (xr.open_dataset(st.write(table, tmp_path / f"t.{s}")) for s in ("zarr", "nc"))
    with zarr, netcdf:
        xr.testing.assert_identical(zarr, table.compute())
        xr.testing.assert_identical(zarr, netcdf)
        assert dict(zarr.dtypes) == dict(table.dtypes)
        assert zarr.enthalpy.dtype == ("f4" if storage else "f8")
        assert zarr.enthalpy.encoding["chunks"] == netcdf.enthalpy.encoding["chunksizes"] == (5, 6)
        assert (
            bool(zarr.enthalpy.encoding["compressors"])
            == netcdf.enthalpy.encoding["zlib"]
            == bool(storage)
        )
    xr.testing.assert_identical(st.build(tmp_path / "t.zarr"), table)


@pytest.mark.parametrize("chunks", [None, {"temperature": (1, 3, 1)}])
def test_saturation_with_uneven_chunks_or_none(tmp_path, chunks):
    table = st.saturation(temperature=[300, 400, 500, 600, 700], properties="all", chunks=chunks)
    xr.testing.assert_allclose(
        xr.load_dataset(st.write(table, tmp_path / "t.zarr")), table.compute(), rtol=1e-12
    )


def test_resume_computes_only_what_is_missing(recipe, tmp_path, computed):
    table, path = st.build(recipe(RECIPE)), tmp_path / "out/t.zarr"
    interrupt(table, path, after=4)
    (unfinished,) = path.parent.iterdir()
    assert not path.exists()
    with pytest.raises((FileNotFoundError, ValueError)):
        xr.open_dataset(unfinished, engine="zarr")

    computed.clear()
    st.write(table, path, resume=True)
    assert len(computed) == 10 - 4
    assert list(path.parent.iterdir()) == [path]

    computed.clear()
    st.write(table, path, resume=True)
    assert computed == []
    (path / "density/2.1").unlink()
    st.write(table, path, resume=True)
    assert computed == [25]
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


def test_a_store_without_checksums_stays_while_it_is_computed_again(recipe, tmp_path):
    table = st.build(recipe(RECIPE))
    path = st.write(table, tmp_path / "t.zarr")
    record = json.loads((path / ".zmetadata").read_text())
    del record["steamtables_crc32c"]
    (path / ".zmetadata").write_text(json.dumps(record))
    interrupt(table, path, after=2, resume=True)
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


def test_a_store_is_repaired_where_there_are_no_hard_links(recipe, tmp_path, monkeypatch, computed):
    def refuse(source, target, link=os.link, **options):
        if "t.zarr" in Path(source).parts:
            raise PermissionError
        link(source, target, **options)

    table = st.build(recipe(RECIPE))
    path = st.write(table, tmp_path / "t.zarr")
    (path / "density/2.1").unlink()
    monkeypatch.setattr(os, "link", refuse)
    computed.clear()
    st.write(table, path, resume=True)
    assert computed == [25]
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


def test_another_process_resumes(recipe, tmp_path, root):
    interrupt(st.build(recipe(RECIPE)), tmp_path / "table.zarr", after=2)
    first = min(tmp_path.glob(".*/enthalpy/0.*"), key=lambda file: file.stat().st_mtime_ns)
    written = first.stat().st_mtime_ns
    arguments = [
        "build",
        tmp_path / "table.toml",
        "--format",
        "zarr",
        "--out",
        tmp_path,
        "--resume",
    ]
    subprocess.run([sys.executable, "-m", "steamtables", *arguments], check=True, cwd=root)
    assert (tmp_path / "table.zarr/enthalpy" / first.name).stat().st_mtime_ns == written


@pytest.mark.parametrize("finished", [False, True])
def test_resume_refuses_another_recipe_or_version(recipe, tmp_path, monkeypatch, finished):
    table, path = st.build(recipe(RECIPE)), tmp_path / "out/t.zarr"
    st.write(table, path) if finished else interrupt(table, path, after=2)
    before = sorted(path.parent.rglob("*"))
    other = st.build(recipe(RECIPE.replace("120", "121")))
    with pytest.raises(st.InputError, match="another recipe"):
        st.write(other, path, resume=True)
    with monkeypatch.context() as patch, pytest.raises(st.InputError, match="another version"):
        patch.setattr("steamtables.output.stored.zarr.__version__", "99")
        st.write(table, path, resume=True)
    assert sorted(path.parent.rglob("*")) == before

    assert list(st.write(other, path).parent.iterdir()) == [path]
    assert xr.load_dataset(path).pressure[-1] == 121


def test_a_folder_that_is_no_store_is_not_replaced(tmp_path):
    (tmp_path / "t.zarr").mkdir()
    (tmp_path / "t.zarr/notes.txt").touch()
    with pytest.raises(st.InputError, match="not a Zarr store"):
        st.write(st.build("steam-si"), tmp_path / "t.zarr")


def test_a_kill_between_the_two_renames_loses_nothing(recipe, tmp_path):
    table = st.build(recipe(RECIPE))
    path = st.write(table, tmp_path / "t.zarr")
    path.rename(tmp_path / ".t.zarr.old")
    interrupt(table, path, after=1)
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_a_second_writer_is_refused(recipe, tmp_path, suffix):
    table, path = st.build(recipe(RECIPE)), tmp_path / f"t.{suffix}"

    def intrude(done, total):
        with pytest.raises(st.BuildError, match="another build"):
            st.write(table * 2, path)

    st.write(table, path, progress=intrude)
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


def test_few_chunks_are_in_flight(recipe, tmp_path, computed):
    ahead = []
    with dask.config.set(num_workers=1):
        st.write(
            st.build(recipe(RECIPE)),
            tmp_path / "t.nc",
            progress=lambda done, _: ahead.append(len(computed) - done),
        )
    assert max(ahead) <= 2


def test_a_corner_of_ten_billion_states_computes_one_chunk(recipe, computed):
    text = RECIPE.replace("count = 23", "count = 100000").replace("count = 11", "count = 100000")
    table = st.build(recipe(text.partition("[storage]")[0]))
    assert table.enthalpy.size == 10**10
    assert computed == []
    assert (
        table.isel(temperature=slice(-3, None), pressure=slice(3))
        .compute()
        .enthalpy.notnull()
        .all()
    )
    assert len(computed) == 1 and computed[0] <= 2**20


@pytest.mark.parametrize("shape", [(4000, 4000), (2, 8_000_000), (8_000_000, 2)])
def test_default_chunks_suit_square_and_thin_grids(shape):
    table = st.grid(
        temperature=np.linspace(300, 900, shape[0]),
        pressure=np.linspace(1e5, 1e6, shape[1]),
        chunks="auto",
    )
    assert 2**19 < np.prod(table.enthalpy.data.chunksize) <= 2**20


def test_dry_run_and_a_build_too_large_for_the_disk(command, recipe, tmp_path):
    status, out, _ = command("build", "billion-states", "--dry-run")
    assert status == 0
    assert out.splitlines()[1].split()[:3] == [
        "outputs/billion-states.zarr",
        "1,024,000,000",
        "512",
    ]
    assert f"{1_024_000_000 * (7 * 4 + 6 + 2) + 2 * 32_000 * 8:,}" in out

    text = RECIPE.replace("count = 23", "count = 1000000").replace("count = 11", "count = 1000000")
    status, _, err = command("build", recipe(text.partition("[storage]")[0]))
    assert status == 2 and "needs 24 TB" in err
    assert not (tmp_path / "outputs").exists()
