"""The compiled kernels agree with the interpreter, and nobody waits for them without need."""

import os
import shutil
import subprocess
import sys
from itertools import count

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import steamtables as st
from steamtables.kernels.compiler.kernel import Kernel
from steamtables.water.search.pairs import PAIRS

LARGE = """
import sys, warnings, numpy as np, steamtables as st
warnings.simplefilter("always")
table = st.states(temperature=np.full(2_000_000, 300.0), pressure=3e6, properties="enthalpy")
print(round(table.enthalpy.values[-1], 3), "numba" in sys.modules)
"""
TABLE_5 = "115331.273"


def start(code, cache, folder, **environment):
    environment = (
        os.environ | {"STEAMTABLES_CACHE": str(cache), "PYTHONPATH": str(folder)} | environment
    )
    environment.setdefault("STEAMTABLES_COMPILE", "auto")
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-c", code],
        cwd=folder,
        env=environment,
        stdout=pipe,
        stderr=pipe,
        text=True,
    )


def run(*arguments, **environment):
    out, err = start(*arguments, **environment).communicate()
    return out.split(), err


def sample(model, pair):
    """Every region, wet steam, and states outside the range."""
    random = np.random.default_rng(13)
    # The energy of a rarer gas says too little of its pressure to give nine digits.
    rarest = 4 if pair[0] == "temperature" and pair[1] in ("enthalpy", "internal_energy") else 2
    t = np.concatenate([random.uniform(260, 1300, 70), random.uniform(625, 700, 20)])
    p = np.concatenate([10 ** random.uniform(rarest, 8.1, 70), random.uniform(17e6, 60e6, 20)])
    dry = st.states(temperature=t, pressure=p, model=model)
    wet = st.states(
        temperature=random.uniform(270, 646, 30), quality=random.random(30), model=model
    )
    sets = (
        [wet] if "quality" in pair else [dry] if pair == ("temperature", "pressure") else [dry, wet]
    )
    return {name: np.concatenate([states[name].values for states in sets]) for name in pair}


@pytest.mark.parametrize("pair", [p for p in PAIRS if "specific_volume" not in p], ids="-".join)
@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_compiled_and_interpreted_agree(monkeypatch, model, pair):
    given, results = sample(model, pair), []
    names = "all" if pair == PAIRS[0] else ["temperature", "pressure", "enthalpy", "density"]
    phases = (
        [None]
        if ("quality" in pair) == bool({"temperature", "pressure"} & set(pair))
        else [None, "vapour"]
    )
    for mode in ("never", "always"):
        monkeypatch.setenv("STEAMTABLES_COMPILE", mode)
        results.append([st.states(**given, model=model, properties=names, phase=p) for p in phases])
    for interpreted, compiled in zip(*results, strict=True):
        assert np.isfinite(interpreted["density"]).sum() >= 20
        for name, values in interpreted.data_vars.items():
            if values.dtype.kind == "f":
                # The pressure of a liquid feels the rounding of its density or entropy.
                atol = 0.05 if name == "pressure" else 0
                assert_allclose(compiled[name], values, rtol=1e-9, atol=atol, err_msg=name)
            else:
                assert_array_equal(compiled[name], values, err_msg=name)


@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_the_compiler_may_take_over_in_the_middle_of_a_block(monkeypatch, model):
    given = {"temperature": 647.096, "pressure": np.geomspace(22.064e6, 60e6, 99), "model": model}
    monkeypatch.setenv("STEAMTABLES_COMPILE", "never")
    interpreted = st.states(**given, properties=["density", "enthalpy"])
    monkeypatch.setenv("STEAMTABLES_COMPILE", "always")
    compiled, turns = Kernel.compiled, count()

    def late(kernel, ahead):
        return None if "_locate" in kernel.key and next(turns) < 3 else compiled(kernel, ahead)

    monkeypatch.setattr(Kernel, "compiled", late)
    mixed = st.states(**given, properties=["density", "enthalpy"])
    assert next(turns) > 3
    xr.testing.assert_allclose(mixed, interpreted, rtol=1e-9)


@pytest.mark.parametrize("mode", ["never", "always"])
def test_a_guess_where_the_isotherm_is_flat_is_not_taken_for_the_root(monkeypatch, mode):
    monkeypatch.setenv("STEAMTABLES_COMPILE", mode)
    found = st.states(temperature=[647.0959708544494] * 300, pressure=22064001.521830536)
    # Brent's method on region 3 of the package iapws. The guess is 322.29 kg/m³.
    assert found.density.values == pytest.approx(327.2218, abs=5e-5)


@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_a_survey_in_numpy_finds_what_the_search_alone_does(monkeypatch, model):
    monkeypatch.setenv("STEAMTABLES_COMPILE", "never")
    given = sample(model, ("temperature", "pressure"))
    few = st.states(**given, model=model)
    many = st.states(**{name: np.tile(values, 3) for name, values in given.items()}, model=model)
    for name, values in few.data_vars.items():
        assert_allclose(many[name][-values.size :], values, rtol=1e-9, err_msg=name)


def test_small_work_loads_no_compiler_and_one_state_no_xarray(tmp_path, root):
    code = """
import sys, steamtables as st
print(round(st.state(temperature=300, pressure=3e6).enthalpy, 3))
st.state(pressure=1e6, enthalpy=3e6, model="iapws95").viscosity
print(sorted({"xarray", "pint", "pandas", "llvmlite", "numba"} & set(sys.modules)))
st.grid(temperature=range(300, 800, 10), pressure=range(10**5, 10**7, 10**6))
print("numba" in sys.modules)
"""
    assert run(code, tmp_path, root) == ([TABLE_5, "[]", "False"], "")


def test_workers_share_one_compilation_and_an_edit_makes_another(tmp_path, root):
    copy, cache = tmp_path / "copy", tmp_path / "cache"
    shutil.copytree(root / "steamtables", copy / "steamtables")
    workers = [start(LARGE, cache, copy) for _ in range(3)]
    answers = [worker.communicate()[0].split() for worker in workers]
    assert sorted(answers) == [[TABLE_5, "False"], [TABLE_5, "False"], [TABLE_5, "True"]]

    for path in cache.glob("*/*.o"):
        path.write_bytes(path.read_bytes()[:-100])
    assert run(LARGE, cache, copy)[0] == [TABLE_5, "True"]

    source = copy / "steamtables/water/if97/__init__.py"
    source.write_text(source.read_text().replace("461.526", "923.052"))
    assert run(LARGE, cache, copy)[0] == ["230662.546", "True"]


BUSY = """
import _thread, ctypes, os, signal, threading, time
from steamtables.kernels.compiler.kernel import Kernel

def kernel(number, meanwhile=lambda: None):
    def translate():
        print("begun", number, flush=True)
        meanwhile()
        print("ended", number, flush=True)
        return "f", [f"define i64 @f() {{ ret i64 {number} }}"]

    return Kernel(str(number), translate, ctypes.CFUNCTYPE(ctypes.c_int64), patience=0.0)
"""


def test_a_compilation_that_was_interrupted_ends_before_the_next_begins(tmp_path, root):
    """Two at once would give two formulas one name, and leave wrong code in the cache."""
    code = """
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    kernel(1, lambda: (_thread.interrupt_main(), time.sleep(4))).compiled(1.0)
except KeyboardInterrupt:
    print(kernel(2).compiled(1.0)())
"""
    assert " ".join(run(BUSY + code, tmp_path, root)[0]) == "begun 1 ended 1 begun 2 ended 2 2"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_that_is_forked_during_a_compilation_does_not_hang(tmp_path, root):
    code = """
import steamtables as st

def fork():
    if not os.fork():
        signal.alarm(60)
        print(round(st.state(temperature=300, pressure=3e6).enthalpy, 3), flush=True)
        os._exit(0)
    os.wait()

busy, forked = threading.Event(), threading.Event()
thread = threading.Thread(target=kernel(1, lambda: (busy.set(), forked.wait())).compiled)
thread.start(), busy.wait(), fork(), forked.set(), thread.join()
fork()
"""
    out, err = run(BUSY + code, tmp_path, root, STEAMTABLES_COMPILE="always")
    assert out == ["begun", "1", TABLE_5, "ended", "1", TABLE_5]
    assert err.count("CompilerWarning:") == 1


def test_it_compiles_where_nothing_can_be_written(tmp_path, root):
    (tmp_path / "file").touch()
    out, err = run(LARGE, tmp_path / "file" / "cache", root)
    assert out == [TABLE_5, "True"]
    assert "Warning" not in err


def test_without_numba_the_results_are_right_with_one_warning(tmp_path, root):
    code = "import sys; sys.modules['numba'] = None" + LARGE.replace("2_000_000", "2000") * 2
    out, err = run(code, tmp_path, root, STEAMTABLES_COMPILE="always")
    assert out[::2] == [TABLE_5] * 2
    assert err.count("CompilerWarning:") == 1


def test_an_unknown_mode_is_refused(monkeypatch):
    monkeypatch.setenv("STEAMTABLES_COMPILE", "sometimes")
    with pytest.raises(st.InputError, match="STEAMTABLES_COMPILE"):
        st.states(temperature=300, pressure=1e5)
