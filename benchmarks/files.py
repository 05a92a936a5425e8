"""`steamtables states` on a long log and on a wide one, each in a process of its own.

The peer reads the same file with pandas and writes the same result. It computes nothing: it loads
the new columns ready-made, and that is taken off its time.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SHAPES = [(1_000_000, 4), (50_000, 500)]
LOG = """
import numpy as np, pandas as pd
random = np.random.default_rng(3)
log = {{"time": pd.date_range("2024-01-01", periods={rows}, freq="s")}}
log["T [degC]"] = random.uniform(20, 550, {rows}).round(2)
log["p [bar]"] = random.uniform(1, 200, {rows}).round(2)
log |= {{f"FI-{{k}}": random.uniform(1, 500, {rows}).round(2) for k in range({columns} - 3)}}
pd.DataFrame(log).to_csv("log.csv", index=False)
"""
OURS = "from steamtables.cli import main; main(['states', 'log.csv', '--output', 'ours.csv'])"
RESULTS = """
import pandas as pd
new = pd.read_csv("ours.csv", nrows=0).columns[{columns}:]
pd.read_csv("ours.csv", usecols=new, dtype={{"flags": "category"}}).to_pickle("new.pickle")
"""
PANDAS = """
import pathlib, time, pandas as pd
log = pd.read_csv("log.csv")
start = time.perf_counter()
new = pd.read_pickle("new.pickle")
pathlib.Path("loading").write_text(str(time.perf_counter() - start))
pd.concat([log, new], axis="columns").to_csv("theirs.csv", index=False)
"""


def cost(code: str, folder: str) -> tuple[float, float, float]:
    """Seconds on the clock and of the processors, and the largest process's peak memory in MB."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-c", code], cwd=folder, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {code}")
    unit = 1 if sys.platform == "darwin" else 1024
    seconds = time.perf_counter() - start
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6


def run() -> None:
    print("| rows × columns | seconds | MB | times as fast | by processor time | memory ÷ pandas |")
    print("|---|--:|--:|--:|--:|--:|")
    for rows, columns in SHAPES:
        with tempfile.TemporaryDirectory() as folder:
            cost(LOG.format(rows=rows, columns=columns), folder)
            cost(OURS, folder)  # Fills the cache of compiled code.
            cost(RESULTS.format(columns=columns), folder)
            Path(folder, "ours.csv").unlink()
            (seconds, processor, memory), peer = cost(OURS, folder), cost(PANDAS, folder)
            loading = float(Path(folder, "loading").read_text())
        print(
            f"| {rows:,} × {columns} | {seconds:.1f} | {memory:.0f} "
            f"| {(peer[0] - loading) / seconds:.1f} | {(peer[1] - loading) / processor:.1f} "
            f"| {memory / peer[2]:.2f} |",
            flush=True,
        )
