"""Ice Ih on one thread, beside iapws, which takes one state at a time and gives all it has.

States cover 50 to 250 K and 1 kPa to 200 MPa, pressure log-spaced. Compiling is done before.
"""

import numpy as np
import xarray as xr
from iapws._iapws import _Ice

import steamtables as st
from benchmarks.timing import Contender
from benchmarks.water import check, rows

_SAME_AS_IAPWS = [
    *("density", "enthalpy", "entropy", "internal_energy", "gibbs_energy", "helmholtz_energy"),
    *("isobaric_heat_capacity", "expansion_coefficient", "isothermal_compressibility"),
    *("(dp/dT)_v", "(drho/dp)_s"),
]


def run() -> None:
    random, count = np.random.default_rng(6), 1_000_000
    t, p = random.uniform(50, 250, count), 10 ** random.uniform(3, np.log10(200e6), count)
    pairs = list(zip(t[:5000].tolist(), (p[:5000] / 1e6).tolist(), strict=True))
    axes = {"temperature": np.sort(t[:1000]), "pressure": np.sort(p[:1000])}

    def scattered() -> xr.Dataset:
        return st.states(temperature=t, pressure=p, phase="ice", properties=_SAME_AS_IAPWS)

    def theirs() -> list[float]:
        return [_Ice(*pair)["h"] for pair in pairs]

    check(theirs(), scattered()["enthalpy"], 1e3)
    ours: dict[str, Contender] = {
        "ice, scattered (T, p)": (scattered, count),
        "ice grid, 1000 × 1000": (
            lambda: st.grid(**axes, phase="ice", properties=_SAME_AS_IAPWS),
            count,
        ),
    }
    print("| work | ns per state | peer | × peer |\n|---|--:|---|--:|")
    rows(ours, "iapws", (theirs, len(pairs)))
