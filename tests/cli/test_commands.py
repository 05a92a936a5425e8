import subprocess
import sys

import pytest

import steamtables as st
from steamtables.recipe.finding import shipped


def test_new_writes_a_recipe_that_builds(command, tmp_path):
    assert command("new", "mine.toml")[0] == 0
    status, out, err = command("build", "mine.toml", "--out", "a/b")
    assert (status, err) == (0, "")
    assert out.split() == [f"a/b/mine.{suffix}" for suffix in ("nc", "csv", "md", "txt")]
    assert len(list((tmp_path / "a/b").iterdir())) == 4
    assert command("new", "mine.toml")[0] == 2


def test_build_without_a_recipe_builds_the_shipped_ones(command, tmp_path):
    assert command("build", "--format", "nc")[0] == 0
    listed = command("list", "recipes")[1].splitlines()[1:]
    expected = {line.split()[0] for line in listed if "only when named" not in line}
    assert {path.stem for path in (tmp_path / "outputs").iterdir()} == expected
    assert len(listed) == len(shipped())


def test_one_bad_recipe_stops_the_build_before_anything_is_touched(command, recipe, tmp_path):
    (tmp_path / "outputs").mkdir()
    (tmp_path / "outputs/steam-si.nc").write_text("old")
    status, out, err = command("build", "steam-si", recipe("[axes.temperature]\nvalues = [1]"))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "table.toml: axes.temperature.unit" in err
    assert [p.read_text() for p in (tmp_path / "outputs").iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "steam-si", "--out", "file/sub"], "cannot write in"),
        (["build", "steam-si", "--format", "nc,doc"], "unknown format"),
        (["build", "nothing.toml"], "no such file"),
        (["list", "recipe"], "'recipes'"),
        (["state", "T=300K", "p=3mPa"], "'MPa'"),
        (["state", "T=20", "p=1bar"], "Celsius"),
        (["state", "T=300", "T=400"], "twice"),
        (["state", "300", "1e5"], "T=300K"),
        (["state", "T=warm", "p=1e5"], "not a number"),
    ],
)
def test_bad_input_gets_one_message_and_status_2(command, tmp_path, arguments, message):
    (tmp_path / "file").touch()
    status, out, err = command(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_state_prints_every_property(command):
    status, out, _ = command("state", "T=300K", "p=3", "MPa")
    rows = {line.split()[0]: line.split()[1:] for line in out.splitlines()}
    assert status == 0
    assert rows["enthalpy"] == ["h", "115.331273", "kJ/kg"]
    assert rows["region"] == ["1"]
    assert set(st.states(temperature=300, pressure=3e6, properties="all")) - set(rows) == {
        "flags",
        *(f"in_region_{k}" for k in range(1, 6)),
    }


def test_state_with_one_input_prints_both_phases(command):
    assert "453.035632" in command("state", "p=10bar", "--units", "si")[1]


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_import_nothing_heavy(option, root):
    arguments = [sys.executable, "-X", "importtime", "-m", "steamtables", option]
    run = subprocess.run(arguments, capture_output=True, text=True, check=True, cwd=root)
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "steamtables" in run.stdout
    assert not imported & {"xarray", "dask", "numpy", "pandas", "pint"}


def test_a_build_never_overwrites_the_measurements_of_its_recipe(command, tmp_path):
    (tmp_path / "lab").mkdir()
    rows = "".join(f"300,{k},{1 - 0.006 * k + 1e-6 * (-1) ** k}\n" for k in range(1, 9))
    data = tmp_path / "lab/run.csv"
    data.write_text(text := "T [K],p [MPa],Z\n" + rows)
    (tmp_path / "lab/run.toml").write_text('kind = "isotherms"\ndata = "run.csv"')
    assert command("build", "lab/run.toml")[0] == 0
    status, _, err = command("build", "lab/run.toml", "--out", "lab")
    assert (status, data.read_text()) == (2, text)
    assert "measurements" in err


def test_a_booklet_is_not_drawn(command):
    status, _, err = command("plot", "lines", "booklet-si")
    assert status == 2 and "booklet" in err
