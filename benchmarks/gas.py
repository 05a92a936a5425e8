"""Virial coefficients on one thread, through `virial`, flags included.

Where we give the first two temperature derivatives as well, the peers are spared those.
"""

import math

import CoolProp
import numpy as np
from chemicals.virial import BVirial_Tsonopoulos
from CoolProp.CoolProp import PropsSI
from scipy.integrate import quad

import steamtables as st
from benchmarks.timing import race, report
from benchmarks.water import check
from scripts.fluids import FLUIDS
from steamtables.gas.gases import GASES

SECOND = ["second_virial", "second_virial_derivative", "second_virial_second_derivative"]
THIRD = [name.replace("second_virial", "third_virial") for name in SECOND]


def nested_quad(temperature: float) -> tuple[float, float]:
    """B* and C* of the Lennard-Jones gas, over the triangles a ≥ b ≥ c alone."""

    def bond(r: float) -> float:
        sixth = r**-6
        return r * math.expm1(4 * sixth * (1 - sixth) / temperature)

    def integral(function, low: float, high: float, tolerance: float = 1e-7) -> float:
        return quad(function, low, high, epsabs=tolerance, epsrel=tolerance, limit=200)[0]

    def with_longest(a: float) -> float:
        return bond(a) * integral(lambda b: bond(b) * integral(bond, a - b, b), a / 2, a)

    second = -3 * integral(lambda r: r * bond(r), 0, math.inf, 1e-9)
    return second, -36 * integral(with_longest, 0, 12)


def lennard_jones() -> None:
    potential = st.LennardJones(epsilon_k=100.0, sigma=3e-10)
    reduced = np.random.default_rng(12).permutation(np.geomspace(0.5, 100, 1000))
    few = reduced[:4].tolist()

    def ours():
        return st.virial(potential, 100 * reduced, properties=SECOND + THIRD)

    def theirs():
        return np.transpose([nested_quad(t) for t in few])

    (second, third), result = theirs(), ours()
    check(second, result["second_virial"], potential.covolume, 1e-8)
    check(third, result["third_virial"], potential.covolume**2, 1e-6)
    print("Lennard-Jones B and C, T* from 0.5 to 100\n")
    contenders = {"`virial`, 1,000 temperatures": (ours, 1000), "nested quad": (theirs, len(few))}
    report(race(contenders, rounds=3), ["nested quad"])


def tsonopoulos() -> None:
    gas = GASES["C3H8"]
    tc, pc, acentric = gas.critical_temperature, gas.critical_pressure, gas.acentric_factor
    temperature = np.random.default_rng(74).uniform(200, 1000, 1_000_000)
    sample = temperature[:100_000].tolist()

    def ours(names: list[str]):
        return st.virial("C3H8", temperature, method="tsonopoulos", properties=names)

    def theirs():
        return [BVirial_Tsonopoulos(t, tc, pc, acentric) for t in sample]

    check(theirs(), ours(SECOND)["second_virial"])
    print("Tsonopoulos, a million temperatures\n")
    contenders = {
        "`virial`, B": (lambda: ours(SECOND[:1]), temperature.size),
        "`virial`, B and two derivatives": (lambda: ours(SECOND), temperature.size),
        "chemicals": (theirs, len(sample)),
    }
    report(race(contenders), ["chemicals"])


def defaults(gas: str, low: float, high: float) -> None:
    """CoolProp by its quickest way, one state object with the phase imposed, and by PropsSI."""
    temperature = np.random.default_rng(11).uniform(low, high, 1_000_000)
    sample, fluid = temperature[:20_000], FLUIDS[gas].coolprop
    state = CoolProp.AbstractState("HEOS", fluid)
    state.specify_phase(CoolProp.iphase_gas)

    def one(t: float) -> tuple[float, float]:
        state.update(CoolProp.DmolarT_INPUTS, 1e-3, t)
        return state.Bvirial(), state.Cvirial()

    def by_state():
        return [one(t) for t in sample.tolist()]

    def by_arrays():
        return PropsSI(["Bvirial", "Cvirial"], "T", sample, "Dmolar", 1e-3, fluid)

    ours = st.virial(gas, sample)["second_virial"].values
    np.testing.assert_allclose(ours, np.transpose(by_state())[0], rtol=0.005, atol=5e-7)
    print(f"Default B and C of {gas}, a million temperatures from {low} to {high} K\n")
    peers = {"CoolProp state": (by_state, sample.size), "PropsSI": (by_arrays, sample.size)}
    contenders = {"`virial`": (lambda: st.virial(gas, temperature), temperature.size)}
    report(race(contenders | peers, rounds=5), list(peers))


def run() -> None:
    defaults("N2", 200, 1000)
    defaults("CO2", 220, 1000)
    defaults("R134a", 250, 450)
    defaults("Ne", 100, 700)
    defaults("Ar", 200, 1000)
    defaults("He", 20, 1000)
    lennard_jones()
    tsonopoulos()
