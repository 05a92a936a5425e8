"""What editors, type checkers, `help` and the reference page see of the public names."""

import doctest
import inspect
import pickle
import re
import runpy
import subprocess
import sys
from dataclasses import fields
from pathlib import Path
from typing import get_args

import jedi
import pytest

import steamtables as st
from steamtables import arguments
from steamtables.charts.options import Look
from steamtables.datasets.virial.catalogue import DEFAULT, METHODS
from steamtables.quantities import QUANTITIES
from steamtables.quantities.unit_grammar import pretty
from steamtables.reading.needs import Hints

ROOT = Path(__file__).parent.parent
API = runpy.run_path(ROOT / "docs/api.py")
PUBLIC = API["public"]()


def lacking(thing):
    """The parts that a docstring should have and has not."""
    parts, taken = API["sections"](thing), API["parameters"](thing)
    needed = ["", "Example"] + ["Args", "Raises"] * bool(taken)
    needed += ["Returns"] * inspect.isfunction(thing)
    faults = [heading or "summary" for heading in needed if not parts.get(heading)]
    kinds, described = API["types"](thing), {}
    for names, text in API["entries"](parts.get("Args", "")):
        for name in names:
            described |= dict.fromkeys(kinds.get(name) if name[0] == "*" else [name], text)
    faults += sorted(described.keys() ^ taken.keys())
    for name, text in described.items():
        unit = pretty(QUANTITIES[name].unit) if name in QUANTITIES else ""
        stated = re.search(rf"\b({re.escape(unit)}|SI|As for)(?!\w)", text)
        if unit not in ("", "1") and not stated:
            faults.append(f"unit of {name}")
    return faults


@pytest.mark.parametrize("name", PUBLIC)
def test_docstring_has_every_part(name):
    assert lacking(PUBLIC[name]) == []


def test_a_missing_part_is_noticed():
    def boil(pressure, model):
        """Boil.

        Args:
            pressure: How hard.
            phase: Not taken.
        """

    assert lacking(boil) == ["Example", "Raises", "Returns", "model", "phase", "unit of pressure"]


@pytest.mark.parametrize("name", PUBLIC)
def test_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {"st": st}, name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_the_reference_page_is_current():
    assert (ROOT / "docs/api.md").read_text("utf-8") == API["page"](), "run `make docs`"


WATER = {"temperature": 300, "pressure": 1e5}
RANGES = {"temperature": (300, 320), "pressure": (1e5, 2e5)}
GAS = {"critical_temperature": 300, "critical_pressure": 5e6, "acentric_factor": 0}
CALLS = [
    ("FluidName", lambda choice: st.grid(**WATER, fluid=choice)),
    ("ModelName", lambda choice: st.grid(**WATER, model=choice)),
    ("PhaseName", lambda choice: st.saturation(temperature=300, phase=choice)),
    ("DielectricName", lambda choice: st.grid(**WATER, dielectric=choice)),
    ("UnitSystem", lambda choice: st.grid(**WATER, units=choice)),
    ("Family", lambda choice: st.Gas(**GAS, family=choice)),
    ("Form", lambda choice: st.VirialSeries({0: 1e-5}, form=choice)),
    ("Form", lambda choice: st.fit_isotherms(None, form=choice)),
    ("PotentialName", lambda choice: st.fit_potential(None, choice)),
    ("PotentialQuantity", lambda choice: st.fit_potential(None, quantity=choice)),
    ("SeriesQuantity", lambda choice: st.fit_series(None, choice)),
    ("DiagramKind", lambda choice: st.plot_diagram(choice)),
    ("Scale", lambda choice: st.plot_map(None, x_scale=choice)),
    ("Spacing", lambda choice: st.lookup_table(**RANGES, spacing=choice)),
    ("Paper", lambda choice: st.write(st.grid(**WATER), "unwritten.pdf", paper=choice)),
]
UNLISTED = {"PhaseName": {"vapor"}, "FluidName": {"H2O", "D2O"}}


def offered(call):
    """The choices that the error for an unknown one lists."""
    with pytest.raises(st.InputError, match="Choose from") as error:
        call("zzz")
    return set(re.search(r"Choose from: ([^.]*)", str(error.value))[1].split(", "))


@pytest.mark.parametrize(("alias", "call"), CALLS, ids=[alias for alias, _ in CALLS])
def test_a_literal_holds_the_choices_that_are_taken(alias, call):
    unlisted = UNLISTED.get(alias, set())
    assert set(get_args(getattr(arguments, alias))) == offered(call) | unlisted
    for choice in unlisted:
        assert call(choice).data_vars


def test_the_literal_of_methods_holds_those_of_every_gas():
    assert set(get_args(arguments.MethodName)) == {*METHODS, DEFAULT}


def test_every_literal_is_compared():
    literals = {name for name, kind in vars(arguments).items() if API["choices"](kind)}
    assert literals == {alias for alias, _ in CALLS} | {"MethodName"}


def test_typed_keywords_are_those_that_are_taken():
    inputs = offered(lambda name: st.grid(temperature=300, **{name: 1}))
    assert set(arguments.Inputs.__annotations__) == inputs
    assert set(arguments.FileOptions.__annotations__) == {f.name for f in fields(Hints)}
    assert set(arguments.ChartOptions.__annotations__) == {f.name for f in fields(Look)}


def test_other_letter_cases_are_taken():
    loud = st.grid(**WATER, model="IAPWS95", phase="Liquid", dielectric="IAPWS", units="US")
    quiet = st.grid(**WATER, model="iapws95", phase="liquid", dielectric="iapws", units="us")
    assert loud.equals(quiet)


@pytest.mark.parametrize("function", [st.grid, st.states])
def test_help_shows_the_inputs(function):
    assert list(inspect.signature(function).parameters)[:2] == ["temperature", "pressure"]
    assert pickle.loads(pickle.dumps(function)) is function


def test_dimensions_follow_the_keywords_and_not_the_signature():
    assert st.grid(pressure=[1e5], temperature=[300]).density.dims == ("pressure", "temperature")


def test_an_editor_completes_every_name(tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))

    def completions(line):
        script = jedi.Script(f"import steamtables as st\n{line}", project=jedi.Project(ROOT))
        return {completion.name for completion in script.complete()}

    assert completions("st.") >= set(st.__all__)
    assert completions("st.saturation(") >= {"pressure=", "model="}


def test_names_are_listed_and_imported_on_first_use():
    program = (
        "import sys, steamtables as st, steamtables.arguments\n"
        "assert 'grid' in dir(st) and not hasattr(st, 'gird') and st.__version__\n"
        "assert not {'numpy', 'xarray'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
