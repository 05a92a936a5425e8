"""What `uncertainties=` costs, as a multiple of the same call without it."""

from functools import partial
from typing import Any

import numpy as np

import steamtables as st
from benchmarks.timing import SEVEN, race


def run() -> None:
    random = np.random.default_rng(0)
    count = 1_000_000
    t, p = random.uniform(280, 1000, count), 10 ** random.uniform(4, 7.7, count)
    h = st.states(temperature=t, pressure=p, properties="enthalpy").enthalpy.values
    sizes = {"temperature": "0.5 K", "pressure": "0.25 %", "enthalpy": "2 kJ/kg"}
    cases: dict[str, tuple[Any, dict[str, Any]]] = {
        "IF97, scattered (T, p)": (st.states, {"temperature": t, "pressure": p}),
        "IF97, grid of T and p": (
            st.grid,
            {"temperature": np.sort(t[:1000]), "pressure": np.sort(p[:1000])},
        ),
        "IF97, (p, h)": (st.states, {"pressure": p, "enthalpy": h}),
        "IAPWS-95, (T, p)": (
            partial(st.states, model="iapws95"),
            {"temperature": t[:100_000], "pressure": p[:100_000]},
        ),
    }
    print("| seven properties, both inputs uncertain | ns per state | × the plain call |")
    print("|---|--:|--:|")
    for title, (function, inputs) in cases.items():
        plain = partial(function, **inputs, properties=SEVEN)
        uncertain = partial(plain, uncertainties={name: sizes[name] for name in inputs})
        states = uncertain().flags.size
        times = race({"plain": (plain, states), "uncertain": (uncertain, states)})
        ratio = times["uncertain"] / times["plain"]
        print(f"| {title} | {times['uncertain']:,.0f} | {ratio:.1f} |", flush=True)
