"""What the writers need of dask. If a release of dask breaks them, these say which part."""

import dask
import dask.array as da
import numpy as np
import xarray as xr
from distributed import Client

from steamtables.output.stored.chunks import ChunkPlan, active_scheduler
from steamtables.output.stored.cluster import active_client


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
