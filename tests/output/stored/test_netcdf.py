from concurrent.futures import ThreadPoolExecutor, wait

import dask.array as da
import netCDF4
import numpy as np
import pytest
import xarray as xr

import steamtables as st
from steamtables.output.disk_space import expected_bytes
from steamtables.output.stored.netcdf import opened

AXES = {"temperature": np.linspace(250, 1200, 23), "pressure": np.geomspace(1e3, 2e8, 11)}


@pytest.mark.parametrize("chunks", [None, 5])
@pytest.mark.parametrize(
    "make",
    [
        lambda chunks: st.grid(**AXES, properties="all", units="us", chunks=chunks),
        lambda chunks: st.saturation(pressure=AXES["pressure"], properties="all", chunks=chunks),
        lambda chunks: st.states(temperature=AXES["temperature"], pressure=1e5, chunks=chunks),
        lambda chunks: st.states(temperature=da.linspace(300, 400, 9, chunks=4), pressure=1e5),
    ],
)
@pytest.mark.usefixtures("interpreted")
def test_everything_comes_back_as_it_went(make, chunks, tmp_path):
    table = make(chunks)
    stored = xr.load_dataset(st.write(table, tmp_path / "t.nc"))
    xr.testing.assert_identical(stored, table.compute())
    assert (stored.region.dtype, stored.in_region_1.dtype, stored.flags.dtype) == ("i1", bool, "i2")


def test_a_file_describes_itself(tmp_path):
    with netCDF4.Dataset(st.write(st.build("steam-si"), tmp_path / "t.nc")) as file:
        assert file.data_model == "NETCDF4"
        assert file.Conventions.startswith("CF-")
        assert (file.steamtables_version, file.format_version) == (st.__version__, 1)
        assert file.formulation == "IAPWS-IF97"
        assert "triple point" in file.reference_state
        assert all(variable.long_name for variable in file.variables.values())
        for name in ("region", "flags", "temperature"):
            assert "_FillValue" not in file[name].ncattrs()
        assert file["region"].flag_values.dtype == np.int8


def test_repeated_writes_from_a_netcdf_source_neither_hang_nor_lock(tmp_path):
    t = xr.DataArray(np.linspace(300, 900, 40), dims="x", name="t")
    t.to_netcdf(
        tmp_path / "in.nc", encoding={"t": {"dtype": "i2", "scale_factor": 0.1, "_FillValue": -1}}
    )
    with xr.open_dataset(tmp_path / "in.nc", chunks=10) as source:
        result = st.states(temperature=source.t, pressure=1e5, properties=["enthalpy"])
        expected = result.enthalpy.compute()
        for _ in range(50):
            stored = xr.load_dataset(st.write(result, tmp_path / "out.nc"))
            np.testing.assert_array_equal(stored.enthalpy, expected)


def test_a_reduction_that_all_chunks_share_is_computed_once(tmp_path):
    calls = []

    def counted(block):
        calls.append(block.size)
        return block

    x = da.arange(40.0, chunks=2).map_blocks(counted, meta=np.empty(0))
    stored = xr.load_dataset(st.write(xr.Dataset({"x": ("i", x - x.mean())}), tmp_path / "t.nc"))
    np.testing.assert_array_equal(stored.x, np.arange(40) - 19.5)
    assert sum(calls) <= 2 * 40


@pytest.mark.parametrize("suffix", ["nc", "csv", "md"])
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, suffix):
    def fail_late(block):
        if block.max() > 380:
            raise OSError("the source is gone")
        return block

    path = tmp_path / f"t.{suffix}"
    path.write_text("old")
    t = da.linspace(300, 400, 50, chunks=5).map_blocks(fail_late, meta=np.empty(0))
    with pytest.raises(st.BuildError, match="the source is gone"):
        st.write(st.states(temperature=t, pressure=1e5), path)
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_the_lock_of_xarrays_store_is_the_one_that_its_readers_wait_for(tmp_path):
    for name in ("in.nc", "out.nc"):
        xr.Dataset({"t": ("x", [1.0, 2.0])}).to_netcdf(tmp_path / name)
    with (
        xr.open_dataset(tmp_path / "in.nc") as source,
        opened(tmp_path / "out.nc", "a") as (_, lock),
        ThreadPoolExecutor(1) as pool,
    ):
        with lock:
            reading = pool.submit(source.t.to_numpy)
            assert not wait([reading], timeout=0.2).done
        assert reading.result(timeout=30).tolist() == [1.0, 2.0]


def test_the_estimate_of_a_compressed_file_is_near_its_size(recipe, tmp_path):
    text = """
        axes.temperature = { unit = "K", values = [{ start = 280, stop = 1000, count = 200 }] }
        axes.pressure = { unit = "MPa", values = [{ start = 1, stop = 99, count = 200 }] }
        storage.compression = 3
    """
    table = st.build(recipe(text))
    path = st.write(table, tmp_path / "t.nc")
    assert 0.5 < expected_bytes(table, path) / path.stat().st_size < 1.1
