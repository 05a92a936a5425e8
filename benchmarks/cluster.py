"""Large builds of seven IF97 properties: time, memory, syncing and handing out work.

The files, 6.4 GB at the most, go to a temporary folder; TMPDIR chooses its disk.
"""

import json
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import dask
import netCDF4
import numpy as np
import psutil
import xarray as xr
import zarr
from distributed import Client, LocalCluster

import steamtables as st
from benchmarks.timing import SEVEN
from steamtables.output.stored.chunks import ChunkPlan
from steamtables.output.stored.streaming import computed

_TIMED_BUILD = """
import sys
import steamtables as st
from benchmarks.cluster import timed_write
from steamtables.cli.dask_client import connected
recipe, output, workers = sys.argv[1:]
with connected(int(workers), None, 30):
    print(min(timed_write(st.build(recipe), output) for _ in range(2)))
"""
_STAND_INS = """
import asyncio, logging, sys, time
import dask
from distributed import Worker
from steamtables.output.stored import chunks
address, count, seconds = sys.argv[1], int(sys.argv[2]), float(sys.argv[3])
def pretend(packed, then, indices):
    time.sleep(seconds * len(indices))
    return [(index, 0) for index in indices]
chunks._run_shipped = pretend
logging.disable()
# So many workers in one process would spend its time on watching themselves.
dask.config.set({"distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1h", "distributed.admin.system-monitor.interval": "1h"})
async def serve():
    options = dict(nthreads=1, memory_limit=0, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    workers = [await Worker(address, **options) for _ in range(count)]
    await workers[0].finished()
asyncio.run(serve())
"""
_LAZY = """
import json, resource, sys, time
import dask.array, pint, pydantic, xarray
import steamtables as st
def peak(): return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
before, start = peak(), time.perf_counter()
table = st.build(sys.argv[1])
ready, extra = time.perf_counter() - start, peak() - before
table.isel(temperature=slice(10), pressure=slice(10)).compute()
print(json.dumps([ready, extra, time.perf_counter() - start - ready]))
"""


def recipe(folder: Path, side: int) -> Path:
    path = folder / f"side-{side}.toml"
    path.write_text(f"""
        properties = {json.dumps(SEVEN)}
        [axes.temperature]
        unit = "K"
        values = [{{ start = 273.15, stop = 1073.15, count = {side} }}]
        [axes.pressure]
        unit = "Pa"
        values = [{{ start = 1e3, stop = 1e8, count = {side}, spacing = "log" }}]
    """)
    return path


def timed_write(table: xr.Dataset, output: str | Path) -> float:
    """Runs follow each other at once, since a virtual machine is slow to back fresh page cache."""
    start = time.perf_counter()
    path = st.write(table, output)
    seconds = time.perf_counter() - start
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    return seconds


def measured_build(source: Path, suffix: str, workers: int) -> tuple[float, float]:
    """Seconds without start-up, and the peak of the memory of all its processes together."""
    with tempfile.TemporaryDirectory(dir=source.parent) as folder:
        arguments = [source, f"{folder}/table.{suffix}", str(workers)]
        process = psutil.Popen(
            [sys.executable, "-c", _TIMED_BUILD, *arguments], stdout=subprocess.PIPE
        )
        peak = 0
        while process.poll() is None:
            try:
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            except psutil.Error:
                continue
            time.sleep(0.05)
        return float(process.communicate()[0]), peak


def bare_write(source: Path, suffix: str) -> float:
    """Seconds for netCDF4 or zarr to write as many bytes in the same chunks, from ready arrays."""
    table = st.build(source)
    block = table.isel({d: slice(sizes[0]) for d, sizes in table.chunksizes.items()}).compute()
    arrays = {n: v.values.view("i1") if v.dtype == bool else v.values for n, v in block.items()}
    shape, side = block["flags"].shape, table.sizes["temperature"]
    path = source.with_suffix(f".{suffix}")

    def fill(file: netCDF4.Dataset | dict[str, zarr.Array]) -> None:
        for row, column in np.ndindex(-(-side // shape[0]), -(-side // shape[1])):
            top, left = row * shape[0], column * shape[1]
            region = slice(top, top + shape[0]), slice(left, left + shape[1])
            for name, values in arrays.items():
                file[name][region] = values[: side - top, : side - left]

    start = time.perf_counter()
    if suffix == "nc":
        with netCDF4.Dataset(path, "w") as file:
            dimensions = [file.createDimension(name, side) for name in table.dims]
            for name, values in arrays.items():
                file.createVariable(
                    name,
                    values.dtype,
                    dimensions,
                    fill_value=False,
                    chunksizes=shape,
                    chunk_cache=1,
                ).set_auto_maskandscale(False)
            fill(file)
    else:
        group = zarr.open_group(path, mode="w", zarr_format=2)
        options = {"chunks": shape, "compressors": None, "config": {"write_empty_chunks": True}}
        fill(
            {
                name: group.create_array(name, shape=(side, side), dtype=values.dtype, **options)
                for name, values in arrays.items()
            }
        )
    seconds = time.perf_counter() - start
    shutil.rmtree(path) if path.is_dir() else path.unlink()
    return seconds


def chunk_costs(source: Path) -> tuple[float, float]:
    """Seconds of one thread for a chunk: to compute it, and to compute it and write it to Zarr."""
    table = st.build(source)
    plan = ChunkPlan(table)
    with dask.config.set(num_workers=1):
        start = time.perf_counter()
        count = sum(1 for _ in computed(plan, plan.indices(), len))
        computing = time.perf_counter() - start
        return computing / count, timed_write(table, source.with_suffix(".zarr")) / count


def stand_ins(source: Path, workers: int, seconds: float) -> tuple[int, float, float]:
    """Hand a build to real workers that sleep in place of each chunk's work.

    Gives the chunks, the seconds, and the processor seconds of the client and the scheduler, which
    share this process.
    """
    plan = ChunkPlan(st.build(source))
    quiet = {"scheduler_kwargs": {"dashboard": False}, "silence_logs": logging.CRITICAL}
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, **loopback, **quiet) as cluster, Client(cluster) as client:
        arguments = [cluster.scheduler_address, str(workers), str(seconds)]
        with subprocess.Popen([sys.executable, "-c", _STAND_INS, *arguments]) as process:
            try:
                client.wait_for_workers(workers, timeout=120)
                start, busy = time.perf_counter(), time.process_time()
                count = sum(1 for _ in computed(plan, plan.indices(), len))
                return count, time.perf_counter() - start, time.process_time() - busy
            finally:
                process.kill()


@patch.dict(os.environ, STEAMTABLES_SYNC="never")
def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        sides = (3163, 10_000, 100_000, 200_000)
        small, large, huge, vast = (recipe(Path(name), side) for side in sides)
        timed_write(st.build(small), small.with_suffix(".nc"))  # Compiles the kernels.
        print("| build, not synced | 1e7 states, s | 1e8 states, s | GiB, 1e7 | GiB, 1e8 |")
        print("|---|--:|--:|--:|--:|")
        for label, suffix, workers in (
            ("netCDF, threads", "nc", 0),
            ("netCDF, 2 workers", "nc", 2),
            ("Zarr, threads", "zarr", 0),
            ("Zarr, 2 workers", "zarr", 2),
        ):
            (a, low), (b, high) = (measured_build(r, suffix, workers) for r in (small, large))
            figures = (a, b, low / 2**30, high / 2**30)
            print(f"| {label} |", *(f"{figure:.2f} |" for figure in figures), flush=True)

        print(
            "\n| 1e8 states | ours, s | library alone, s | ratio | turn by turn | syncing adds, s |"
        )
        print("|---|--:|--:|--:|---|--:|")
        for suffix in ("nc", "zarr"):
            table, output = st.build(large), large.with_suffix(f".{suffix}")
            turns = [(timed_write(table, output), bare_write(large, suffix)) for _ in range(5)]
            ours, alone = np.min(turns, axis=0)
            with patch.dict(os.environ, STEAMTABLES_SYNC="always"):
                syncing = timed_write(table, output) - ours
            ratios = ", ".join(f"{a / b:.2f}" for a, b in turns)
            cells = f"{ours:.1f}", f"{alone:.1f}", f"{ours / alone:.2f}", ratios, f"{syncing:.1f}"
            print(f"| {suffix} |", *(f"{cell} |" for cell in cells), flush=True)

        computing, whole = chunk_costs(large)
        print(f"\na chunk: {1e3 * computing:.0f} ms to compute, {1e3 * whole:.0f} ms with its Zarr")
        count, seconds, busy = stand_ins(vast, 200, whole)
        print(
            f"200 stand-in workers, {count:,} chunks: {seconds:.1f} s, "
            f"{count * whole / 200 / seconds:.0%} busy; client and scheduler: "
            f"{1e3 * busy / count:.2f} ms per chunk, enough for {whole * count / busy:.0f} workers "
            "(an estimate)"
        )

        lazy = subprocess.run([sys.executable, "-c", _LAZY, huge], capture_output=True, check=True)
        ready, extra, corner = json.loads(lazy.stdout)
        print(
            f"1e10 states, lazy: {ready:.2f} s, {extra / 1e6:.0f} MB more; a corner: {corner:.2f} s"
        )
