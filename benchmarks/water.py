"""Water on one thread, through the public functions, masks included.

States cover 273.15 to 1073.15 K and 1 kPa to 100 MPa, pressure log-spaced. A peer gets a sample of
the same states, already in its own units, and its results are compared with ours first.
"""

from collections.abc import Callable, Sequence

import CoolProp
import iapws
import numpy as np
import seuif97
import xarray as xr

import steamtables as st
from benchmarks.timing import SEVEN, Contender, race, report

SEUIF97_SEVEN = (3, 4, 5, 7, 8, 9, 10)
COOLPROP_SEVEN = ("Dmass", "Hmass", "Smass", "Umass", "Cpmass", "Cvmass", "speed_sound")

_random = np.random.default_rng(97)
TEMPERATURE = _random.uniform(273.15, 1073.15, 2_000_000)
PRESSURE = 10 ** _random.uniform(3, 8, TEMPERATURE.size)


def grid(side: int, hottest: float = 1073.15, **options: object) -> Contender:
    axes = {
        "temperature": np.linspace(273.15, hottest, side),
        "pressure": np.geomspace(1e3, 1e8, side),
    }
    return lambda: st.grid(**axes, **options), side * side


def seuif97_calls(
    function: Callable[..., float], first: np.ndarray, second: np.ndarray
) -> Contender:
    pairs = list(zip(first.tolist(), second.tolist(), strict=True))
    return lambda: [[function(a, b, k) for a, b in pairs] for k in SEUIF97_SEVEN], len(pairs)


def coolprop_batch(backend: str, names: Sequence[str], count: int) -> Contender:
    state = CoolProp.AbstractState(backend, "Water")
    keys = np.array([getattr(CoolProp, f"i{name}") for name in names], dtype=np.int32)

    def work() -> np.ndarray:
        out, status = np.empty((count, len(keys))), np.empty(count, dtype=np.int32)
        state.fast_evaluate(
            CoolProp.PT_INPUTS, PRESSURE[:count], TEMPERATURE[:count], keys, out, status
        )
        return out.T

    return work, count


def check(
    theirs: Sequence[float], ours: xr.DataArray, scale: float = 1.0, rtol: float = 1e-9
) -> None:
    """A race counts only if both compute the same thing."""
    deviation = np.nanmedian(np.abs(np.asarray(theirs) * scale / ours.values[: len(theirs)] - 1))
    if not deviation < rtol:
        raise SystemExit(f"a peer's {ours.name} differs from ours by {deviation:.1e}")


def temperature_and_pressure() -> None:
    def scattered() -> xr.Dataset:
        return st.states(temperature=TEMPERATURE, pressure=PRESSURE, properties=SEVEN)

    few = list(zip(TEMPERATURE[:500].tolist(), (PRESSURE[:500] / 1e6).tolist(), strict=True))
    contenders = {
        "`grid`, 2000 × 2000": grid(2000, properties=SEVEN),
        "`states`, 2 million": (scattered, TEMPERATURE.size),
        "seuif97": seuif97_calls(
            seuif97.pt, PRESSURE[:100_000] / 1e6, TEMPERATURE[:100_000] - 273.15
        ),
        "CoolProp": coolprop_batch("IF97", COOLPROP_SEVEN, 20_000),
        "iapws": (lambda: [iapws.IAPWS97(T=t, P=p).h for t, p in few], len(few)),
        "filling seven new arrays": (lambda: [np.full(4_000_000, 1.0) for _ in SEVEN], 4_000_000),
    }
    enthalpy = scattered()["enthalpy"]
    check(contenders["seuif97"][0]()[1], enthalpy, 1e3)
    check(contenders["CoolProp"][0]()[1], enthalpy)
    check(contenders["iapws"][0](), enthalpy, 1e3)
    print("IF97 from temperature and pressure: v, h, s, u, cp, cv and w\n")
    report(race(contenders), ["seuif97", "CoolProp", "iapws"])


def pressure_and_enthalpy() -> None:
    pressure = PRESSURE[:1_000_000]
    forward = st.states(temperature=TEMPERATURE[: pressure.size], pressure=pressure)
    enthalpy = forward["enthalpy"].values
    contenders = {
        "`states`, 1 million": (
            lambda: st.states(pressure=pressure, enthalpy=enthalpy),
            pressure.size,
        ),
        "seuif97": seuif97_calls(seuif97.ph, pressure[:50_000] / 1e6, enthalpy[:50_000] / 1e3),
    }
    check(contenders["seuif97"][0]()[2], forward["entropy"], 1e3, rtol=1e-5)
    print("IF97 from pressure and enthalpy: T and the default properties\n")
    report(race(contenders), ["seuif97"])


def scientific() -> None:
    state = CoolProp.AbstractState("HEOS", "Water")
    keys = [getattr(CoolProp, f"i{name}") for name in COOLPROP_SEVEN]
    few = {"temperature": TEMPERATURE[:3000].clip(min=273.17), "pressure": PRESSURE[:3000]}

    def coolprop_loop() -> list[list[float]]:
        # This backend has no `fast_evaluate`; its low-level interface is the fastest that it has.
        rows = []
        for t, p in zip(*(values.tolist() for values in few.values()), strict=True):
            state.update(CoolProp.PT_INPUTS, p, t)
            rows.append([state.keyed_output(key) for key in keys])
        return rows

    check([row[1] for row in coolprop_loop()], st.states(**few, model="iapws95")["enthalpy"])
    contenders = {
        "`grid`, 1000 × 1000": grid(1000, properties=SEVEN, model="iapws95"),
        "CoolProp": (coolprop_loop, 3000),
    }
    print("IAPWS-95: the same seven properties, against CoolProp's HEOS\n")
    report(race(contenders, rounds=4), ["CoolProp"])


def transport() -> None:
    names = ["viscosity", "thermal_conductivity"]
    contenders = {
        "`grid`, 1000 × 1000": grid(1000, properties=names),
        "CoolProp": coolprop_batch("IF97", ["viscosity", "conductivity"], 20_000),
    }
    ours = st.states(temperature=TEMPERATURE[:20_000], pressure=PRESSURE[:20_000], properties=names)
    check(contenders["CoolProp"][0]()[1], ours["thermal_conductivity"], rtol=1e-6)
    print("IF97: viscosity and thermal conductivity\n")
    report(race(contenders), ["CoolProp"])


def solutions() -> None:
    slopes = [f"debye_huckel_{name}" for name in ("osmotic", "enthalpy", "volume", "heat_capacity")]
    times = race(
        {
            "five": grid(1000, hottest=823.15, properties=["dielectric_constant", *slopes]),
            "seven": grid(1000, hottest=823.15, properties=SEVEN),
        }
    )
    print(
        f"IF97 grid up to 823.15 K: five solution properties take {times['five']:.0f} ns "
        f"per state, {times['five'] / times['seven']:.1f} times as long as the seven basic ones."
    )


def run() -> None:
    temperature_and_pressure()
    pressure_and_enthalpy()
    scientific()
    transport()
    solutions()
