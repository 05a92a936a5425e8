import numpy as np
import pytest
import xarray as xr
from pytest import approx

import steamtables as st
from steamtables.recipe.finding import shipped
from tests.support import assert_allclose

GOOD = """\
title = "Steam at 20 °C and above"
properties = ["enthalpy"]

[axes.temperature]
unit = "°C"
values = [0.01, { start = 26.85, stop = 226.85, step = 100 }]

[axes.pressure]
unit = "MPa"
values = [{ start = 0.1, stop = 3, step = 0.1 }]

[units]
enthalpy = "kJ/kg"
"""


def test_a_recipe_keeps_its_units_and_decimal_labels(recipe):
    table = st.build(recipe(GOOD))
    assert table.pressure.values.tolist() == [k / 10 for k in range(1, 31)]
    assert table.temperature.attrs["units"] == "degC"
    assert float(table.enthalpy.sel(temperature=226.85, pressure=3)) == approx(975.542239, abs=5e-7)
    assert table.attrs["recipe"] == GOOD


def test_log_spacing_hits_the_decades(recipe):
    text = GOOD.replace(
        "0.1, stop = 3, step = 0.1", '0.001, stop = 100, count = 51, spacing = "log"'
    )
    pressure = st.build(recipe(text)).pressure.values
    assert pressure[::10].tolist() == [0.001, 0.01, 0.1, 1, 10, 100]
    assert_allclose(pressure, np.logspace(-3, 2, 51), rtol=1e-12)


@pytest.mark.parametrize(
    ("unit", "value"),
    [('"barg"', 10), ('"barg"\nambient = "1.10 bar"', 9.91325), ('"bara"', 11.01325)],
)
def test_one_axis_gives_a_saturation_table_and_gauge_is_understood(recipe, unit, value):
    table = st.build(recipe(f"[axes.pressure]\nunit = {unit}\nvalues = [{value}]"))
    assert float(table.temperature.sel(pressure=value)) == approx(457.2731, abs=5e-5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.usefixtures("interpreted")
def test_how_a_recipe_was_saved_does_not_matter(recipe, tmp_path, encoding, ending):
    (tmp_path / "saved.toml").write_bytes(GOOD.replace("\n", ending).encode(encoding))
    xr.testing.assert_identical(st.build(tmp_path / "saved.toml"), st.build(recipe(GOOD)))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("properties", "propertys", ["propertys", "'properties'"]),
        ('"enthalpy"]', '"enthalphy"]', ["properties", "'enthalpy'"]),
        ('["enthalpy"]', "[]", ["properties", "empty"]),
        ("axes.pressure", "axes.presure", ["axes", "'pressure'"]),
        ('unit = "MPa"', "", ["axes.pressure.unit", "missing", "MPa"]),
        ('unit = "MPa"', 'unit = "mPa"', ["axes.pressure.unit", "'MPa'"]),
        ('unit = "MPa"', 'unit = "K"', ["axes.pressure.unit", "not a unit of pressure"]),
        ('unit = "MPa"', 'units = "MPa"', ["axes.pressure", "'unit'"]),
        ('unit = "MPa"', 'unit = "MPa"\nambient = "1 atm"', ["axes.pressure.ambient", "gauge"]),
        ('"kJ/kg"', '"kJ"', ["units.enthalpy", "kJ/kg"]),
        ("step = 0.1", "step = 0", ["axes.pressure.values[1]", "above zero"]),
        ("step = 0.1", "step = -0.1", ["axes.pressure.values[1]", "above zero"]),
        ("stop = 3", "stop = 0.01", ["axes.pressure.values[1]", "backward"]),
        ("stop = 3, ", "", ["axes.pressure.values[1].stop", "missing"]),
        ("step = 0.1", "step = 1e-12", ["axes.pressure", "10,000,000"]),
        ("step = 0.1", "step = 1e-300", ["axes.pressure", "10,000,000"]),
        ("step = 0.1", 'step = 0.1, spacing = "log"', ["count"]),
        ("[0.01,", "[126.85,", ["axes.temperature.values", "126.85", "repeated"]),
        ("[0.01,", "[nan,", ["axes.temperature.values[1]", "finite"]),
        ("[0.01,", '["0,01",', ["axes.temperature.values[1]", "number"]),
        ("[0.01,", "[true,", ["axes.temperature.values[1]", "number"]),
        ("[units]", "[units", ["TOML", "line 12"]),
        ("[units]", "[table]\ndigits = { entropy = 3 }\n[units]", ["table.digits", "entropy"]),
        ("[units]", "[[omit]]\npressure = 7\n[units]", ["omit[1]", "pressure"]),
        ("title", 'model = "if98"\ntitle', ["model", "'if97'"]),
        ("title", 'formats = ["doc"]\ntitle', ["formats", "csv"]),
        ("title", "format_version = 99\ntitle", ["Upgrade"]),
    ],
)
def test_a_wrong_recipe_is_refused_with_file_key_and_cure(recipe, old, new, words):
    with pytest.raises(st.InputError) as refusal:
        st.build(recipe(GOOD.replace(old, new)))
    for word in ["table.toml", *words]:
        assert word in str(refusal.value)


def test_limits_are_checked_before_allocating(recipe):
    with pytest.raises(st.InputError, match="MiB"):
        st.build(recipe(GOOD + "#" * 2**22))
    with pytest.raises(st.InputError, match="states; the limit"):
        st.build(
            recipe(
                GOOD.replace("step = 100", "count = 9000000").replace(
                    "step = 0.1", "count = 9000000"
                )
            )
        )


def test_a_legacy_code_page_is_named(tmp_path):
    (tmp_path / "old.toml").write_bytes(GOOD.encode("cp1252"))
    with pytest.raises(st.InputError, match="line 1 is not UTF-8"):
        st.build(tmp_path / "old.toml")


def test_cells_can_be_omitted_and_overridden(recipe, flagged):
    rules = """
[[omit]]
pressure = 0.2
temperature = { start = 100, stop = 300 }
[[override]]
where = { temperature = 226.85, pressure = 0.1 }
use = { pressure = 3 }
"""
    table = st.build(recipe(GOOD + rules), chunks=2).compute()
    assert np.argwhere(flagged(table, "omitted")).tolist() == [[2, 1], [3, 1]]
    assert (table.enthalpy.isnull() == flagged(table, "omitted")).all()
    assert np.argwhere(flagged(table, "overridden")).tolist() == [[3, 0]]
    assert table.enthalpy[3, 0] == approx(975.542239, abs=5e-7)


@pytest.mark.usefixtures("interpreted")
def test_a_file_is_rebuilt_from_itself(recipe, tmp_path):
    path = st.write(st.build(recipe(GOOD)), tmp_path / "table.nc")
    (tmp_path / "table.toml").unlink()
    xr.testing.assert_identical(st.build(path).compute(), xr.load_dataset(path))


def test_a_misspelt_shipped_name_gets_the_nearest():
    with pytest.raises(st.InputError, match="'steam-si'"):
        st.build("steam_si")


@pytest.mark.parametrize("name", [n for n in shipped() if n.startswith("saturation")])
def test_saturation_tables_run_from_the_triple_point_to_the_critical_point(name, flagged):
    table = st.build(name).compute()
    assert table.enthalpy.notnull().all()
    assert abs(table.entropy[0, 0]) < 1e-7
    assert flagged(table, "critical")[-1].all()


def test_the_all_regions_recipe_has_all_five():
    assert set(np.unique(st.build("all-regions").region)) == {0, 1, 2, 3, 4, 5}


def test_committed_tables_are_current(root, tmp_path):
    patterns = [line[2:] for line in (root / ".gitignore").read_text().split() if line[:2] == "!/"]
    names = [n for n in shipped() if any((root / f"outputs/{n}.md").match(p) for p in patterns)]
    assert names
    for name in names:
        fresh = st.write(st.build(name), tmp_path / f"{name}.md").read_text(encoding="utf-8")
        committed = (root / f"outputs/{name}.md").read_text(encoding="utf-8")
        assert fresh == committed, f"outputs/{name}.md is stale: run `make tables`"


@pytest.mark.parametrize(
    ("axis", "rule", "message"),
    [
        ("quality = { values = [0.5] }", "", "phase does not apply"),
        ('pressure = { unit = "bar", values = [1] }', 'model = "hill90"', "does not use hill90"),
    ],
)
def test_an_override_that_could_have_no_effect_is_refused(tmp_path, axis, rule, message):
    path = tmp_path / "idle.toml"
    path.write_text(
        f'axes.temperature = {{ unit = "degC", values = [100] }}\naxes.{axis}\n'
        f'[[override]]\nwhere = {{ temperature = 100 }}\nphase = "liquid"\n{rule}\n'
    )
    with pytest.raises(st.InputError, match=rf"override\[1\]: .*{message}"):
        st.build(path)
