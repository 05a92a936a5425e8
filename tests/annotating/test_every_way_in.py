"""One state, in random units and with random side information, through every way in.

Each way gives the right enthalpy, a warning or a refusal. Only a way that was given something
misleading may warn or refuse. The right enthalpy is that of iapws.
"""

import io
import random
import warnings
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pint
import pytest
import xarray as xr
import xlwt
from iapws import IAPWS97

import steamtables as st
from tests.annotating.opendocument import ods_cell, save_ods

pytestmark = pytest.mark.filterwarnings("always::UserWarning")

PINT = pint.UnitRegistry()
PSI = 0.45359237 * 9.80665 / 0.0254**2
UNITS = {
    # A spelling, pint's if it has one, and SI = value × scale + offset. SI comes first.
    "pressure": [
        ("Pa", "Pa", 1, 0),
        ("kPa", "kPa", 1e3, 0),
        ("bar", "bar", 1e5, 0),
        ("MPa", "MPa", 1e6, 0),
        ("psia", "psi", PSI, 0),
        ("barg", None, 1e5, 101325),
        ("psig", None, PSI, 101325),
    ],
    "temperature": [
        ("K", "K", 1, 0),
        ("°C", "degC", 1, 273.15),
        ("Deg-C", "degC", 1, 273.15),
        ("degF", "degF", 1 / 1.8, 459.67 / 1.8),
    ],
    "entropy": [("J/(kg K)", "J/kg/K", 1, 0), ("kJ/kg/K", "kJ/kg/K", 1e3, 0)],
    "quality": [("1", "", 1, 0), ("%", "percent", 0.01, 0)],
}
SYMBOLS = {"pressure": "p", "temperature": "T", "entropy": "s", "quality": "x"}


@dataclass
class Case:
    enthalpy: float
    si: dict
    given: dict
    """By input: the value, its unit, and pint's name of that."""
    beside: dict
    """Further columns, by name: the cell and its unit."""
    misleading: bool
    """Whether one of those contradicts the state."""

    @property
    def columns(self):
        return {SYMBOLS[name]: cell[:2] for name, cell in self.given.items()} | self.beside

    def frame(self):
        named = self.columns.items()
        return pd.DataFrame({f"{n} [{unit}]" if unit else n: [cell] for n, (cell, unit) in named})

    def dataset(self):
        named = self.columns.items()
        return xr.Dataset({n: ("k", [cell], {"units": u} if u else {}) for n, (cell, u) in named})


def random_case(seed):
    draw = random.Random(seed)
    pressure, other = (
        10 ** draw.uniform(-1, 1.2),
        draw.choice(["temperature", "entropy", "quality"]),
    )
    boiling = IAPWS97(P=pressure, x=0).T
    if other == "quality":
        state = IAPWS97(P=pressure, x=draw.uniform(0.05, 0.95))
    else:
        state = IAPWS97(P=pressure, T=boiling + draw.choice([-1, 3]) * draw.uniform(5, 80))
    values = {"temperature": state.T, "entropy": state.s * 1e3, "quality": state.x}
    si, given = {"pressure": pressure * 1e6, other: float(values[other])}, {}
    for name, value in si.items():
        text, in_pint, scale, offset = draw.choice(UNITS[name])
        given[name] = (value - offset) / scale, text, in_pint
    phase = {0: "liquid", 1: "vapor"}.get(state.x, "two-phase")
    true = {"Phase": (phase, ""), "flow": (3.0, "t/h"), "fluid": ("water", ""), "note": ("ok", "")}
    if other == "temperature":
        true |= {"density": (float(f"{state.rho:.5g}"), "kg/m3"), "vapor_frac": (state.x, "")}
    false = {
        "Phase": ("ice", ""),
        "gas": ("methane", ""),
        "cv": (90.0, "kJ/kg/K"),
        "CH4": (95, "mol%"),
    }
    if other == "quality":
        del false["cv"]  # Wet steam has none to compare it with.
    beside = dict(draw.sample(sorted(true.items()), draw.randrange(3)))
    if misleading := draw.random() < 0.3:
        beside.update([draw.choice(sorted(false.items()))])
    return Case(state.h * 1e3, si, given, beside, misleading)


def of_states(**inputs):
    return st.states(**inputs).enthalpy.item()


def of_table(result):
    if isinstance(result, xr.Dataset):
        return result["enthalpy"].item()
    return result["enthalpy [J/kg]"].item()


def with_pint(case):
    return of_states(
        **{
            name: case.si[name] if unit is None else PINT.Quantity(value, unit)
            for name, (value, _, unit) in case.given.items()
        }
    )


def save_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("log")
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    book.save("log.xls")


def through_file(suffix):
    def way(case):
        frame, dataset, path = case.frame(), case.dataset(), f"log.{suffix}"
        rows = [list(frame.columns), *frame.to_dict("split")["data"]]
        writers = {
            "csv": lambda: frame.to_csv(path, index=False),
            "tsv": lambda: frame.to_csv(path, index=False, sep="\t", decimal=","),
            "csv.gz": lambda: frame.to_csv(path, index=False, sep=";", decimal=","),
            "xlsx": lambda: frame.to_excel(path, index=False),
            "xls": lambda: save_xls(rows),
            "ods": lambda: save_ods(">" + "".join(map(ods_cell, row)) for row in rows),
            "parquet": lambda: frame.to_parquet(path),
            "nc": lambda: dataset.to_netcdf(path),
            "zarr": lambda: dataset.to_zarr(path, mode="w", consolidated=False, zarr_format=2),
        }
        writers[suffix]()
        return of_table(st.annotate(path))

    return way


def texts(case):
    return {name: f"{value!r} {unit}" for name, (value, unit, _) in case.given.items()}


def pairs(case, wrap):
    return {name: (wrap(value), unit) for name, (value, unit, _) in case.given.items()}


def grid_recipe(case):
    axes = (
        f'[axes.{name}]\nunit = "{unit}"\nvalues = [{value!r}]\n'
        for name, (value, unit, _) in case.given.items()
    )
    Path("grid.toml").write_text("".join(axes), encoding="utf-8")
    return st.build("grid.toml").enthalpy.values.item()


def annotate_recipe(case):
    case.frame().to_csv("log.csv", index=False)
    Path("log.toml").write_text('kind = "annotate"\ndata = "log.csv"\n')
    return of_table(st.build("log.toml"))


WITH_UNITS = {
    "numbers": lambda case: of_states(**case.si),
    "pairs": lambda case: of_states(**pairs(case, lambda value: [value])),
    "texts": lambda case: of_states(**{name: [text] for name, text in texts(case).items()}),
    "pint": with_pint,
    "Series": lambda case: of_states(**pairs(case, pd.Series)),
    "DataArrays": lambda case: of_states(**{n: case.dataset()[SYMBOLS[n]] for n in case.si}),
    "grid": lambda case: st.grid(**texts(case)).enthalpy.item(),
    "state": lambda case: st.state(**pairs(case, float)).enthalpy,
    "grid recipe": grid_recipe,
}
TABLES = {
    "DataFrame": lambda case: of_table(st.annotate(case.frame())),
    "Dataset": lambda case: of_table(st.annotate(case.dataset())),
    "lazy Dataset": lambda case: of_table(st.annotate(case.dataset().chunk()).compute()),
    "annotate recipe": annotate_recipe,
    **{
        s: through_file(s)
        for s in ("csv", "tsv", "csv.gz", "xlsx", "xls", "ods", "parquet", "nc", "zarr")
    },
}
CARELESS = {
    "named Series": lambda case: of_states(
        **{name: case.frame().iloc[:, k] for k, name in enumerate(case.si)}
    ),
    "units of the results": lambda case: st.to_dataframe(
        st.states(
            **{name: value for name, (value, _, _) in case.given.items()},
            units={name: unit for name, (_, unit, _) in case.given.items()},
        )
    )["enthalpy [J/kg]"].item(),
}
"""The unit is in sight, but the numbers are bare."""


def outcome(way, case):
    ours = (st.UnitWarning, st.DataWarning, st.RangeWarning)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            value = way(case)
        except st.InputError:
            return "refusal"
    if any(issubclass(warning.category, ours) for warning in caught):
        return "warning"
    return "right" if value == pytest.approx(case.enthalpy, rel=1e-8) else f"silently {value}"


@pytest.mark.parametrize("seed", range(30))
def test_every_way_gives_the_state_a_warning_or_a_refusal(seed, command):
    def run(*words):
        status, out, err = command(*words)
        if status == 2:
            raise st.InputError(err)
        assert status == 0, err
        if "warning:" in err:
            warnings.warn(err, st.DataWarning, stacklevel=1)
        return out

    def one_state(case):
        words = [f"{SYMBOLS[name]}={text}" for name, text in texts(case).items()]
        lines = run("state", *words, "--units", "si", "--properties", "h").splitlines()
        return float(next(line for line in lines if line.startswith("enthalpy")).split()[2])

    def many_states(case):
        case.frame().to_csv("log.csv", index=False)
        return of_table(pd.read_csv(io.StringIO(run("states", "log.csv"))))

    case = random_case(seed)
    is_si = all(case.given[name][0] == value for name, value in case.si.items())
    for ways, misled in (
        (WITH_UNITS | {"command state": one_state}, False),
        (TABLES | {"command states": many_states}, case.misleading),
        (CARELESS, not is_si),
    ):
        allowed = ("warning", "refusal") if misled else ("right",)
        outcomes = {name: outcome(way, case) for name, way in ways.items()}
        assert {name: found for name, found in outcomes.items() if found not in allowed} == {}, case
