"""The two halves of `check-floors`: pin each dependency to its floor, then use each of them."""

import re
import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

RECIPE = """
title = "Floors"
units.system = "us"
axes.temperature = { unit = "degC", values = [20, 250] }
axes.pressure = { unit = "barg", values = [1, 10] }
"""


def pins(pyproject: str) -> None:
    """Of the dependencies, and of every extra that users install."""
    project = tomllib.loads(Path(pyproject).read_text(encoding="utf-8"))["project"]
    extras = [e for name, e in project.get("optional-dependencies", {}).items() if name != "dev"]
    for requirement in (r for group in (project["dependencies"], *extras) for r in group):
        if not (floor := re.match(r"([^<>=!~;]+)>=\s*([^,; ]+)[^;]*(;.*)?", requirement)):
            sys.exit(f"{requirement!r} declares no lowest version.")
        print(f"{floor[1]}=={floor[2]}{floor[3] or ''}")


def command(*words: str) -> None:
    program = [sys.executable, "-m", "steamtables"]
    subprocess.run([*program, *words], check=True, stdout=subprocess.DEVNULL)


def exercise() -> None:
    import numpy as np
    import xarray as xr

    import steamtables as st
    from steamtables.output.formats import FORMATS

    Path("floors.toml").write_text(RECIPE)
    Path("log.csv").write_text("T [degC],p [barg]\n250,10\n")
    command("build", "--help")
    command("state", "T=250degC", "p=10barg")
    command("state", "T=20degC", "p=100 mmH2O gauge")
    command("verify")
    command("build", "floors.toml", "--out", "lazy", "--format", "nc,zarr,xlsx")
    command("build", "floors.toml", "--out", "cluster", "--format", "nc,zarr", "--workers", "2")
    command("states", "log.csv", "-o", "log.xlsx")
    command("states", "log.xlsx", "-o", "again.csv")
    command("states", "log.csv", "-o", "log.parquet")
    command("states", "log.parquet", "-o", "log.zarr")

    table = st.build("floors.toml").compute()
    # A simulator's format takes a look-up table and is chosen by name, not by a suffix.
    kinds = ("arrays", "flat", "document")
    for suffix in (name for name, entry in FORMATS.items() if entry.kind in kinds):
        st.write(table, f"eager/floors.{suffix}")
    for folder in ("lazy", "cluster", "eager"):
        for suffix in ("nc", "zarr"):
            with xr.open_dataset(f"{folder}/floors.{suffix}") as stored:
                xr.testing.assert_allclose(stored.enthalpy, table.enthalpy)
    for suffix in ("png", "svg", "pdf"):
        st.save_chart(st.plot_lines(table, "density"), f"chart.{suffix}")

    # Enough states for the compiled path, which must not fall back. IF97, Table 5.
    warnings.simplefilter("error", st.CompilerWarning)
    many = st.states(temperature=np.full(2_000_000, 300.0), pressure=3e6, properties=["enthalpy"])
    np.testing.assert_allclose(many.enthalpy, 115331.273, atol=5e-4, rtol=0)
    back = st.states(pressure=3e6, enthalpy=many.enthalpy, properties=["temperature"])
    np.testing.assert_allclose(back.temperature, 300)


if __name__ == "__main__":
    {"pins": pins, "exercise": exercise}[sys.argv[1]](*sys.argv[2:])
