"""Generate all the tables, or those named: python -m scripts [gas_table reference_fits ...]"""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

TABLES = ("gas_table", "reference_fits", "pair_fits", "potential_fits")
FOLDER = Path(__file__).parent.parent / "steamtables" / "gas" / "generated"

names = sys.argv[1:] or TABLES
if wrong := set(names) - set(TABLES):
    sys.exit(f"unknown table {wrong.pop()!r}. Choose from: {', '.join(TABLES)}.")
if len(names) > 1:
    # Each table is made from those before it, so each gets an interpreter of its own.
    for name in names:
        subprocess.run([sys.executable, "-m", "scripts", name], check=True)
else:
    target = FOLDER / f"{names[0]}.py"
    target.write_text(import_module(f"scripts.{names[0]}").source(), encoding="utf-8")
    print(f"wrote {target.name}")
