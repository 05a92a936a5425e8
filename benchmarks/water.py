"""Water on one thread, through the public functions, masks and flags included.

States cover 273.16 to 1073.15 K and 1 kPa to 100 MPa, pressure log-spaced. Where a pair allows it,
a fifth of them are wet. A peer gets a sample of the same states, already in its own units, and its
results are compared with ours first. Compiling is done before the timing.
"""

import os
import subprocess
import sys
import tracemalloc
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache, partial
from tempfile import TemporaryDirectory
from typing import Any

import CoolProp
import numpy as np
import seuif97
import xarray as xr

import steamtables as st
from benchmarks.timing import SEVEN, Contender, race

SEUIF97_SEVEN = (3, 4, 5, 7, 8, 9, 10)
COOLPROP_SEVEN = ("Dmass", "Hmass", "Smass", "Umass", "Cpmass", "Cvmass", "speed_sound")
HEOS_PAIRS = {
    "PT": ("pressure", "temperature"),
    "HmassP": ("enthalpy", "pressure"),
    "PSmass": ("pressure", "entropy"),
    "HmassSmass": ("enthalpy", "entropy"),
    "DmassT": ("density", "temperature"),
    "DmassP": ("density", "pressure"),
    "SmassT": ("entropy", "temperature"),
    "QT": ("quality", "temperature"),
    "PQ": ("pressure", "quality"),
    "DmassUmass": ("density", "internal_energy"),
    "DmassHmass": ("density", "enthalpy"),
    "DmassSmass": ("density", "entropy"),
    "PUmass": ("pressure", "internal_energy"),
    "DmassQ": ("density", "quality"),
}
SYMBOLS = {
    "temperature": "T",
    "pressure": "p",
    "enthalpy": "h",
    "entropy": "s",
    "density": "ρ",
    "quality": "x",
    "internal_energy": "u",
}

_random = np.random.default_rng(97)
TEMPERATURE = _random.uniform(273.16, 1073.15, 2_000_000)
PRESSURE = 10 ** _random.uniform(3, 8, TEMPERATURE.size)


@cache
def _states(model: str, count: int) -> tuple[xr.Dataset, xr.Dataset]:
    dry = st.states(temperature=TEMPERATURE[:count], pressure=PRESSURE[:count], model=model)
    boiling, quality = _random.uniform(273.16, 647, count), _random.random(count)
    return dry, st.states(temperature=boiling, quality=quality, model=model)


def inputs(model: str, names: Sequence[str], count: int) -> dict[str, np.ndarray]:
    dry, wet = _states(model, count)
    if "quality" in names:
        return {name: wet[name].values for name in names}
    share = 0 if set(names) == {"temperature", "pressure"} else 0.2
    chosen = np.random.default_rng(4).random(count) < share
    return {name: np.where(chosen, wet[name], dry[name]) for name in names}


def grid(side: int, hottest: float = 1073.15, **options: Any) -> Contender:
    axes = {
        "temperature": np.linspace(273.16, hottest, side),
        "pressure": np.geomspace(1e3, 1e8, side),
    }
    return lambda: st.grid(**axes, **options), side * side


def scattered(given: dict[str, np.ndarray], **options: Any) -> Contender:
    size = next(iter(given.values())).size
    return lambda: st.states(**given, properties=SEVEN, **options), size


def one_by_one(given: dict[str, np.ndarray], count: int, model: str) -> Contender:
    """A loop as a user would write it, with the keywords spelled out."""
    first, second = given
    names = {
        "st": st,
        "pairs": list(zip(*(x[:count].tolist() for x in given.values()), strict=True)),
    }
    exec(
        "def loop():\n for a, b in pairs:\n"
        f"  s = st.state({first}=a, {second}=b, model={model!r})\n"
        f"  {', '.join(f's.{name}' for name in SEVEN)}",
        names,
    )
    return names["loop"], count


def seuif97_calls(
    function: Callable[..., float], first: np.ndarray, second: np.ndarray
) -> Contender:
    pairs = list(zip(first.tolist(), second.tolist(), strict=True))
    return lambda: [[function(a, b, k) for a, b in pairs] for k in SEUIF97_SEVEN], len(pairs)


def heos_calls(
    pair: str, given: dict[str, np.ndarray], count: int, fluid: str = "Water"
) -> tuple[Contender, list[int]]:
    """The low-level interface, which is the fastest that this backend has."""
    state, code = CoolProp.AbstractState("HEOS", fluid), getattr(CoolProp, f"{pair}_INPUTS")
    keys = [getattr(CoolProp, f"i{name}") for name in COOLPROP_SEVEN]
    pairs = list(zip(*(given[name][:count].tolist() for name in HEOS_PAIRS[pair]), strict=True))

    def solves(a: float, b: float) -> bool:
        with suppress(ValueError):
            return state.update(code, a, b) is None
        return False

    def work() -> list[float]:
        enthalpies = []
        for a, b, wanted in solved:
            state.update(code, a, b)
            enthalpies.append([state.keyed_output(key) for key in wanted][1])
        return enthalpies

    # Its failures take long, and do not count. Wet steam has four of the seven.
    rows, solved = [], []
    for row, (a, b) in enumerate(pairs):
        if solves(a, b):
            rows.append(row)
            solved.append((a, b, keys[: 4 if state.phase() == CoolProp.iphase_twophase else 7]))
    return (work, len(solved)), rows


def coolprop_batch(names: Sequence[str], count: int) -> Contender:
    state = CoolProp.AbstractState("IF97", "Water")
    keys = np.array([getattr(CoolProp, f"i{name}") for name in names], dtype=np.int32)

    def work() -> np.ndarray:
        out, status = np.empty((count, len(keys))), np.empty(count, dtype=np.int32)
        state.fast_evaluate(
            CoolProp.PT_INPUTS, PRESSURE[:count], TEMPERATURE[:count], keys, out, status
        )
        return out.T

    return work, count


def check(theirs: Sequence[float], ours: Any, scale: float = 1.0, rtol: float = 1e-9) -> None:
    """A race counts only if both compute the same thing."""
    deviation = np.nanmedian(
        np.abs(np.asarray(theirs) * scale / np.asarray(ours)[: len(theirs)] - 1)
    )
    if not deviation < rtol:
        raise SystemExit(f"a peer differs from us by {deviation:.1e}")


def rows(ours: dict[str, Contender], peer: str, theirs: Contender, rounds: int = 5) -> None:
    for work, _ in ours.values():
        work()
    times = race({**ours, peer: theirs}, rounds)
    for name in ours:
        ratio = times[peer] / times[name]
        digits = int(ratio < 10) + int(ratio < 1)
        print(f"| {name} | {times[name]:,.0f} | {peer} | {ratio:,.{digits}f} |", flush=True)


def industrial() -> None:
    given = inputs("if97", ("temperature", "pressure"), TEMPERATURE.size)
    peer = seuif97_calls(seuif97.pt, PRESSURE[:100_000] / 1e6, TEMPERATURE[:100_000] - 273.15)
    ours = {
        "IF97 grid, 2000 × 2000": grid(2000, properties=SEVEN),
        "IF97 scattered (T, p)": scattered(given),
        "IF97 `state` (T, p)": one_by_one(given, 100_000, "if97"),
    }
    check(peer[0]()[1], scattered(given)[0]()["enthalpy"], 1e3)
    rows(ours, "seuif97", peer)
    rows(
        {"IF97 scattered (T, p)": scattered(given)},
        "CoolProp IF97",
        coolprop_batch(COOLPROP_SEVEN, 20_000),
    )
    for name, function in (("enthalpy", seuif97.ph), ("entropy", seuif97.ps)):
        given = inputs("if97", ("pressure", name), 1_000_000)
        peer = seuif97_calls(function, given["pressure"][:30_000] / 1e6, given[name][:30_000] / 1e3)
        check(peer[0]()[0], scattered(given)[0]()["specific_volume"], rtol=1e-4)
        rows({f"IF97 scattered (p, {SYMBOLS[name]})": scattered(given)}, "seuif97", peer)


def flow_solver() -> None:
    ours, usual = (
        scattered(inputs("if97", names, 1_000_000))
        for names in (("specific_volume", "internal_energy"), ("pressure", "enthalpy"))
    )
    rows({"IF97 scattered (v, u)": ours}, "our own (p, h)", usual)


def scientific(pairs: Collection[str] = HEOS_PAIRS) -> None:
    for pair in pairs:
        names = HEOS_PAIRS[pair]
        given, label = inputs("iapws95", names, 100_000), ", ".join(SYMBOLS[n] for n in names)
        ours = {
            f"IAPWS-95 scattered ({label})": scattered(given, model="iapws95"),
            f"IAPWS-95 `state` ({label})": one_by_one(given, 10_000, "iapws95"),
        }
        if pair == "PT":
            ours = {
                "IAPWS-95 grid, 1000 × 1000": grid(1000, properties=SEVEN, model="iapws95")
            } | ours
        peer, solved = heos_calls(
            pair,
            given,
            300 if pair in ("HmassSmass", "DmassUmass", "DmassHmass", "DmassSmass") else 1000,
        )
        check(peer[0](), scattered(given, model="iapws95")[0]()["enthalpy"][solved], rtol=1e-8)
        rows(ours, "CoolProp HEOS", peer, rounds=3)


def heavy_water() -> None:
    """The same states, with the temperatures drawn in to its range."""
    count = 100_000
    temperature = np.interp(TEMPERATURE[:count], (273.16, 1073.15), (277, 825))
    dry = st.states(temperature=temperature, pressure=PRESSURE[:count], fluid="D2O")
    for pair in ("PT", "HmassP", "PSmass"):
        given = {name: dry[name].values for name in HEOS_PAIRS[pair]}
        label = ", ".join(SYMBOLS[name] for name in given)
        ours = scattered(given, fluid="D2O")
        peer, solved = heos_calls(pair, given, 2000, "HeavyWater")
        check(peer[0](), ours[0]()["enthalpy"][solved], rtol=1e-6)
        rows({f"Heavy water scattered ({label})": ours}, "CoolProp HEOS", peer, rounds=3)


def transport() -> None:
    names = ["viscosity", "thermal_conductivity"]
    peer = coolprop_batch(["viscosity", "conductivity"], 20_000)
    ours = st.states(temperature=TEMPERATURE[:20_000], pressure=PRESSURE[:20_000], properties=names)
    check(peer[0]()[1], ours["thermal_conductivity"], rtol=1e-6)
    rows(
        {"IF97 grid, viscosity and conductivity": grid(1000, properties=names)},
        "CoolProp IF97",
        peer,
    )


def _in_threads(work: Callable[[], object], count: int) -> None:
    with ThreadPoolExecutor(count) as pool:
        list(pool.map(lambda _: work() is None, range(32)))


def threads() -> None:
    for model, count in (("if97", 1_000_000), ("iapws95", 100_000)):
        work, size = scattered(inputs(model, ("temperature", "pressure"), count), model=model)
        times = race({f"{n}": (partial(_in_threads, work, n), size) for n in (1, 2)})
        print(f"{model}: two threads do {times['1'] / times['2']:.2f} times the work of one.")


def working_memory() -> None:
    for count in (200_000, 2_000_000):
        work, _ = scattered({"temperature": TEMPERATURE[:count], "pressure": PRESSURE[:count]})
        tracemalloc.start()
        result = work()
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        print(
            f"{count:,} states: {(peak - held) / 1e6:.1f} MB beside {result.nbytes / 1e6:.0f} MB."
        )


def small_call() -> None:
    def ours() -> xr.Dataset:
        return st.states(temperature=[300.0, 400.0, 500.0], pressure=[1e5, 1e6, 1e7])

    result = ours()
    data, labels = (
        {name: (v.dims, v.values, v.attrs) for name, v in group.items()}
        for group in (result.data_vars, result.coords)
    )
    times = race(
        {
            "ours": (lambda: [ours() for _ in range(100)], 100),
            "xarray": (lambda: [xr.Dataset(data, labels, result.attrs) for _ in range(100)], 100),
        }
    )
    print(
        f"`states` on three states takes {times['ours'] / 1e3:.0f} µs, "
        f"{times['ours'] / times['xarray']:.1f} times as long as xarray takes to assemble it."
    )


def compiling() -> None:
    """In a new process with an empty cache, and then in another that finds it filled."""
    code = """
import time, steamtables as st
pairs = (
    {"temperature": 300, "pressure": 1e5},
    {"pressure": 1e6, "quality": 0.5},
    {"pressure": 1e6, "enthalpy": 3e6},
    {"density": 5, "internal_energy": 2.6e6},
)
for function in (st.states, st.state):
    for pair in pairs:
        start = time.perf_counter()
        function(**pair)
        print(f"{time.perf_counter() - start:.2f}", end=" ")
"""
    print("Seconds for IF97's four searches, in `states` and then in `state`")
    with TemporaryDirectory() as cache:
        settings = os.environ | {"STEAMTABLES_CACHE": cache, "STEAMTABLES_COMPILE": "always"}
        for label in ("compiling", "loading"):
            command = [sys.executable, "-c", code]
            done = subprocess.run(command, env=settings, capture_output=True, text=True, check=True)
            total = sum(map(float, done.stdout.split()))
            print(f"{label}: {done.stdout}in all {total:.1f}")


def run() -> None:
    print("Water: v, h, s, u, cp, cv and w\n")
    print("| work | ns per state | peer | × peer |\n|---|--:|---|--:|")
    industrial()
    flow_solver()
    transport()
    scientific()
    heavy_water()
    print()
    threads()
    working_memory()
    small_call()
    compiling()
