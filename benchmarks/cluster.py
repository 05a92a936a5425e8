"""Large builds of seven IF97 properties: time, memory and the gain from a second worker.

The files, 6.4 GB at the most, go to a temporary folder; TMPDIR chooses its disk.
"""

import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import netCDF4
import numpy as np
import psutil
import xarray as xr

import steamtables as st
from benchmarks.timing import SEVEN
from steamtables.cli.dask_client import connected
from steamtables.output.stored.chunks import ChunkPlan
from steamtables.output.stored.streaming import run as run_jobs

_TIMED_BUILD = """
import sys
import steamtables as st
from benchmarks.cluster import timed_write
from steamtables.cli.dask_client import connected
recipe, output, workers = sys.argv[1:]
with connected(int(workers), None, 30):
    print(min(timed_write(st.build(recipe), output) for _ in range(4)))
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


def netcdf_alone(source: Path) -> float:
    """Seconds to write as many bytes, in the same chunks, from arrays that are ready."""
    table = st.build(source)
    block = table.isel({d: slice(sizes[0]) for d, sizes in table.chunksizes.items()}).compute()
    arrays = {n: v.values.view("i1") if v.dtype == bool else v.values for n, v in block.items()}
    (height, width), side = block["flags"].shape, table.sizes["temperature"]
    path = source.with_suffix(".nc")
    start = time.perf_counter()
    with netCDF4.Dataset(path, "w") as file:
        dimensions = [file.createDimension(name, side) for name in table.dims]
        for name, values in arrays.items():
            variable = file.createVariable(
                name,
                values.dtype,
                dimensions,
                fill_value=False,
                chunksizes=values.shape,
                chunk_cache=1,
            )
            variable.set_auto_maskandscale(False)
        for row, column in np.ndindex(-(-side // height), -(-side // width)):
            top, left = row * height, column * width
            for name, values in arrays.items():
                file[name][top : top + height, left : left + width] = values[
                    : side - top, : side - left
                ]
    seconds = time.perf_counter() - start
    path.unlink()
    return seconds


def compute_only(source: Path, workers: int) -> float:
    plan = ChunkPlan(st.build(source))
    with connected(workers, None, 30):
        times = []
        for _ in range(3):
            start = time.perf_counter()
            for _ in run_jobs(plan.jobs(plan.indices(), then=len)):
                pass
            times.append(time.perf_counter() - start)
    return min(times)


def dispatch_cost(source: Path) -> float:
    """Processor seconds per chunk in the client and the scheduler, which share this process."""
    plan = ChunkPlan(st.build(source))
    indices = plan.indices()[:400]
    with connected(2, None, 30):
        jobs = run_jobs(plan.jobs(indices, then=len))
        next(jobs)  # The graph is built once, whatever the number of workers.
        start = time.process_time()
        count = sum(1 for _ in jobs)
        return (time.process_time() - start) / count


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        small, large, huge = (recipe(Path(name), side) for side in (3163, 10_000, 100_000))
        print("| build | 1e7 states, s | 1e8 states, s | ratio | peak GiB, 1e7 | peak GiB, 1e8 |")
        print("|---|--:|--:|--:|--:|--:|")
        for label, suffix, workers in (
            ("netCDF, threads", "nc", 0),
            ("netCDF, 2 workers", "nc", 2),
            ("Zarr, threads", "zarr", 0),
            ("Zarr, 2 workers", "zarr", 2),
        ):
            (a, low), (b, high) = (measured_build(r, suffix, workers) for r in (small, large))
            figures = (a, b, b / a, low / 2**30, high / 2**30)
            print(f"| {label} |", *(f"{figure:.2f} |" for figure in figures), flush=True)

        output = large.with_suffix(".nc")
        turns = [(timed_write(st.build(large), output), netcdf_alone(large)) for _ in range(5)]
        ours, alone = np.min(turns, axis=0)
        short = min(netcdf_alone(small) for _ in range(5))
        print(f"| netCDF4 alone | {short:.2f} | {alone:.2f} | {alone / short:.2f} | | |")
        print(f"\n1e8 states to netCDF: {ours:.1f} s; netCDF4 alone: {alone:.1f} s", end="; ")
        print(f"ratio {ours / alone:.2f}; turn by turn:", *(f"{a / b:.2f}" for a, b in turns))

        one, two = (compute_only(large, workers) for workers in (1, 2))
        print(f"100 chunks on one worker: {one:.1f} s; on two: {two:.1f} s; ratio {one / two:.2f}")
        print(f"client and scheduler: {1e3 * dispatch_cost(huge):.1f} ms per chunk")

        lazy = subprocess.run([sys.executable, "-c", _LAZY, huge], capture_output=True, check=True)
        ready, extra, corner = json.loads(lazy.stdout)
        print(
            f"1e10 states, lazy: {ready:.2f} s, {extra / 1e6:.0f} MB more; a corner: {corner:.2f} s"
        )
