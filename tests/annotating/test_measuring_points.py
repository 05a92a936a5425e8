"""Several states in each row, and the recipe that saves their set-up. Values are from iapws."""

from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
from iapws import IAPWS97

import steamtables as st
from steamtables.reading.table import Table

pytestmark = pytest.mark.filterwarnings("error::steamtables.errors.DataWarning")

LOG = "MS Press [bar],MS Temp [°C],RH Press [bar],RH Temp [°C],Cond [mbar]\n120,530,30,540,50\n"
MAIN, REHEAT = IAPWS97(P=12, T=803.15), IAPWS97(P=3, T=813.15)
EXPECTED = {
    "ideal_enthalpy [kJ/kg]": IAPWS97(P=3, s=MAIN.s).h,
    "main_enthalpy [kJ/kg]": MAIN.h,
    "RH_enthalpy [kJ/kg]": REHEAT.h,
    "cond_enthalpy [kJ/kg]": IAPWS97(P=0.005, x=0).h,
}
COLUMNS = {
    "ideal.p": "RH Press",
    "ideal.s": "main_entropy",
    "main.p": "MS Press",
    "main.T": "MS Temp",
    "RH.pressure": "RH Press",
    "RH.temperature": "RH Temp",
    "cond.p": "Cond",
}
H = {"properties": ["enthalpy"], "units": "engineering", "region": False, "flags": False}
RECIPE = """
    kind = "annotate"
    data = "log.csv"
    properties = ["enthalpy"]
    units = "engineering"
    region = false
    flags = false
    cond.x = 0
    [columns]
""" + "".join(f'    {key} = "{heading}"\n' for key, heading in COLUMNS.items())


@pytest.fixture(autouse=True)
def log(command):
    Path("log.csv").write_text(LOG, encoding="utf-8")
    return pd.read_csv("log.csv")


def added(frame):
    return frame.iloc[0, 5:].to_dict()


def test_the_command_reads_the_file_once_for_all_points(command, monkeypatch):
    passes, batches = [], Table.batches
    monkeypatch.setattr(Table, "batches", lambda table: passes.append(1) or batches(table))
    words = [word for item in COLUMNS.items() for word in ("--column", "=".join(item))]
    options = ["--properties=h", "--units=engineering", "--no-region", "--no-flags", "-oout.csv"]
    status, _, err = command("states", "log.csv", *words, "cond.x=0", *options)
    assert (status, passes) == (0, [1]) and "and the entropy of main" in err
    result = added(pd.read_csv("out.csv"))
    assert list(result) == list(EXPECTED) and result == pytest.approx(EXPECTED)


@pytest.mark.parametrize("constant", [{"cond": {"quality": 0}}, {"cond.x": 0}, {"quality": 0}])
def test_in_python(log, constant):
    assert added(st.annotate(log, columns=COLUMNS, **constant, **H)) == pytest.approx(EXPECTED)


@pytest.mark.parametrize("suffix", ["nc", "zarr", "csv"])
def test_points_of_a_stored_dataset_keep_their_own_dimensions(log, suffix):
    names = {heading: heading[:-1].split(" [") for heading in log}
    variables = {
        name: ("k" if name == "Cond" else "t", log[heading].tolist() * 2, {"units": unit})
        for heading, (name, unit) in names.items()
    }
    xr.Dataset(variables).to_netcdf("log.nc")
    path = st.annotate("log.nc", output=f"out.{suffix}", columns=COLUMNS, quality=0, **H)
    if suffix == "csv":
        assert added(pd.read_csv(path)) == pytest.approx(EXPECTED)
        return
    result = xr.load_dataset(path, **{"consolidated": False} if suffix == "zarr" else {})
    assert (result.cond_enthalpy.dims, result.ideal_enthalpy.dims) == (("k",), ("t",))
    assert {h: result[h.split()[0]].values[1] for h in EXPECTED} == pytest.approx(EXPECTED)


def test_a_recipe_builds_and_serves_other_tables(command, recipe, log):
    path = recipe(RECIPE, "plant.toml")
    assert command("build", path, "--out", "done")[0] == 0
    assert added(pd.read_csv("done/plant.csv")) == pytest.approx(EXPECTED)
    assert st.build(path)["main_enthalpy"].item() == pytest.approx(MAIN.h)
    assert added(st.annotate(log, recipe=path)) == pytest.approx(EXPECTED)
    assert command("states", "log.csv", "--recipe", path, "cond.x=1", "-o", "out.csv")[0] == 0
    dry = EXPECTED | {"cond_enthalpy [kJ/kg]": IAPWS97(P=0.005, x=1).h}
    assert added(pd.read_csv("out.csv")) == pytest.approx(dry)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cond.x = 0", "", "cond.quality = 0"),
        ("region", "regoin", "'region'"),
        ('data = "log.csv"', "", "data: this key is missing"),
        ("flags = false", 'formats = ["pdf"]', "xlsx"),
        ('"Cond"', '"Condenser"', "cond.pressure"),
    ],
)
def test_a_recipes_mistakes_name_its_keys(command, recipe, old, new, message):
    status, _, err = command("build", recipe(RECIPE.replace(old, new)))
    assert status == 2 and message in err and not list(Path().glob("outputs/*"))


def test_a_build_never_replaces_its_data(command, recipe):
    assert command("build", recipe(RECIPE, "log.toml"), "--out", ".")[0] == 2
    assert Path("log.csv").read_text(encoding="utf-8") == LOG


def test_what_has_no_name_serves_the_points_that_can_use_it(log):
    columns = {"p": "RH Press", "a.T": "MS Temp", "b.T": "RH Temp", "c.p": "Cond"}
    result = st.annotate(
        log,
        columns=columns,
        c={"x": 0.5, "properties": ["T"]},
        uncertainties={"T": "1 K"},
        **H | {"properties": ["h", "x"]},
    )
    assert [heading.split()[0] for heading in added(result)] == [
        *("a_enthalpy", "a_enthalpy_uncertainty", "b_enthalpy", "b_enthalpy_uncertainty"),
        *("c_enthalpy", "c_temperature"),
    ]
    assert result["b_enthalpy [kJ/kg]"].item() == pytest.approx(REHEAT.h)
    assert result["b_enthalpy_uncertainty [kJ/kg]"].item() == pytest.approx(REHEAT.cp, rel=1e-3)


def test_a_result_brings_its_uncertainty(log):
    result = st.annotate(log, columns=COLUMNS, x=0, uncertainties={"main.T": "1 K"}, **H)
    expected = IAPWS97(P=3, s=MAIN.s).T * MAIN.cp / MAIN.T  # dh = T ds, and ds = cp dT / T
    assert result["ideal_enthalpy_uncertainty [kJ/kg]"].item() == pytest.approx(expected, rel=1e-3)


def test_a_unit_of_a_shared_column_holds_for_both_points(log):
    result = st.annotate(log, columns=COLUMNS, column_units={"RH.p": "barg"}, x=0, **H)
    expected = IAPWS97(P=3.101325, s=MAIN.s).h
    assert result["ideal_enthalpy [kJ/kg]"].item() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--column cond.p=5", "cond.x=0 for condensate"),
        ("--column T=2 --column T=4 --column p=1", "inlet.T="),
        ("--column a.p=1 --column a.T=2 --column-unit b.p=bar", "unknown measuring point 'b'"),
        ("--column a.p=1 --column a.T=2 --column b.p=5 b.x=0 --column-unit p=bar", "has another"),
        ("--column a.p=1 --column a.s=b_entropy --column b.p=3 --column b.s=a.s", "each take"),
        ("--column a.p=1 --column a.T=2 --column b.p=3 --column b.s=a_enthalpy", "cannot be the"),
        ("--column a.p=1 --column a.T=2 --column b.p=3 --column b.T=absent", "b.temperature"),
        ("--column a.p=1 a.x=1 --saturated vapour", "suits none"),
        ("--column a.p=1 a.x=1 a.p=3bar", "a constant and as a column"),
        ("--column a.p=1 a.colour=1", "unknown input"),
        ("--column a.p=1 --column a.T=2 x=0", "suits none"),
        ("--column a.p=1 --column a.T=2 a.fluid=D2O --fluid water", "suits none"),
    ],
)
def test_refusals(command, words, message):
    status, _, err = command("states", "log.csv", *words.split())
    assert status == 2 and message in err


def test_a_new_column_replaces_the_recipes_column_and_its_unit(recipe, log):
    path = recipe('kind = "annotate"\nx = 0\ncolumns.p = "MS Press"\ncolumn_units.p = "psig"')
    result = st.annotate(log, recipe=path, columns={"pressure": "Cond"}, **H)
    assert result["enthalpy [kJ/kg]"].item() == pytest.approx(EXPECTED["cond_enthalpy [kJ/kg]"])


def test_an_option_overrides_the_recipe_even_with_its_usual_value(recipe, log, command):
    path = recipe(
        'kind = "annotate"\nx = 0\ncolumns.p = "Cond"\nproperties = ["dielectric_constant"]\n'
        'region = false\nflags = false\nprefix = "a_"\ndielectric = "iapws"'
    )
    saved = st.annotate(log, recipe=path)
    assert list(saved)[len(log.columns) :] == ["a_dielectric_constant"]
    plain = st.annotate(log, columns={"p": "Cond"}, x=0, properties=["dielectric_constant"])
    assert plain["dielectric_constant"].item() != saved["a_dielectric_constant"].item()
    usual = {"region": True, "flags": True, "prefix": "", "dielectric": "archer-wang"}
    pd.testing.assert_frame_equal(st.annotate(log, recipe=path, **usual), plain, rtol=1e-12)
    words = ["--region", "--flags", "--prefix", "", "--dielectric", "archer-wang"]
    assert command("states", "log.csv", "--recipe", path, *words, "-o", "out.csv")[0] == 0
    pd.testing.assert_frame_equal(pd.read_csv("out.csv"), plain, check_dtype=False, rtol=1e-8)


def test_properties_may_come_from_a_generator(log):
    names = (name for name in ["enthalpy"])
    result = st.annotate(log, columns={"p": "Cond"}, x=0, properties=names, units="engineering")
    assert result["enthalpy [kJ/kg]"].item() == pytest.approx(EXPECTED["cond_enthalpy [kJ/kg]"])
