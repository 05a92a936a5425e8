"""What the writers need of dask. If a release of dask breaks them, these say which part."""

import dask
import dask.array as da
import numpy as np
import pytest
import xarray as xr
from distributed import Client

import steamtables as st
from steamtables.output.stored.chunks import ChunkPlan, active_scheduler
from steamtables.output.stored.cluster import active_client


@pytest.mark.usefixtures("interpreted")
def test_dasks_graph_and_keys_give_each_chunk_on_its_own():
    values = np.arange(12.0).reshape(3, 4)
    lazy = da.from_array(values, chunks=(2, 3))
    plan = ChunkPlan(xr.Dataset({"twice": (("i", "j"), 2 * lazy), "total": ((), lazy.sum())}))
    found = {"twice": np.full((3, 4), np.nan), "total": np.full((), np.nan)}
    for job in plan.jobs(plan.indices()):
        for name, (region, piece) in job()[1].items():
            found[name][region] = piece
    np.testing.assert_array_equal(found["twice"], 2 * values)
    assert found["total"] == 66


def test_dasks_get_scheduler_tells_the_setting_and_the_client():
    with dask.config.set(scheduler="sync"):
        assert active_scheduler() is dask.get
    with Client(processes=False, n_workers=1, dashboard_address=None, protocol="inproc") as client:
        assert active_client() is client
        with dask.config.set(scheduler="threads"):
            assert active_client() is None


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.usefixtures("interpreted")
def test_many_threads_get_several_chunks_in_a_task(tmp_path, centred):
    x = da.arange(191.0, chunks=2)
    table = xr.Dataset({"x": ("i", x - x.mean() if centred else 2 * x)})
    assert (ChunkPlan(table).shipped([(0,), (1,), (2,)], len, lambda _: []) is None) == centred
    with Client(
        processes=False,
        n_workers=1,
        threads_per_worker=16,
        dashboard_address=None,
        protocol="inproc",
    ) as client:
        path = st.write(table, tmp_path / "t.zarr")
        log = client.cluster.scheduler.transition_log
        assert len({entry[0] for entry in log if "steamtables_chunk" in str(entry[0])}) == 16
    expected = np.arange(191) - 95 if centred else 2 * np.arange(191)
    np.testing.assert_array_equal(xr.load_dataset(path).x, expected)
