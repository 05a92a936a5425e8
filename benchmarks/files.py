"""`steamtables states` on a long log and on a wide one, each in a process of its own.

The peer reads the same file with pandas and writes it again, computing nothing.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SHAPES = [(1_000_000, 4), (50_000, 500)]
OURS = "from steamtables.cli import main; main(['states', 'log.csv', '--output', 'new.csv'])"
PANDAS = "import pandas; pandas.read_csv('log.csv').to_csv('new.csv', index=False)"


def write_log(path: Path, rows: int, columns: int) -> None:
    random = np.random.default_rng(3)
    headings = ["T [degC]", "p [bar]", *(f"FI-{k}" for k in range(columns - 2))]
    with path.open("w") as file:
        print(",".join(headings), file=file)
        for _ in range(rows // 1000):
            np.savetxt(file, random.uniform(1, 500, (1000, columns)), "%.2f", ",")


def cost(code: str, folder: str) -> tuple[float, float]:
    """Processor seconds, and the peak of resident memory in MB."""
    child = subprocess.Popen([sys.executable, "-c", code], cwd=folder, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {code}")
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6


def run() -> None:
    print("| rows × columns | seconds | MB | time ÷ pandas | memory ÷ pandas |")
    print("|---|--:|--:|--:|--:|")
    for rows, columns in SHAPES:
        with tempfile.TemporaryDirectory() as folder:
            write_log(Path(folder, "log.csv"), rows, columns)
            (seconds, memory), peer = cost(OURS, folder), cost(PANDAS, folder)
        print(
            f"| {rows:,} × {columns} | {seconds:.1f} | {memory:.0f} | {seconds / peer[0]:.2f} "
            f"| {memory / peer[1]:.2f} |",
            flush=True,
        )
