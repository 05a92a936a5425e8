"""`annotate` on a DataFrame of a million rows, beside `states` on the same bare arrays."""

import warnings

import numpy as np
import pandas as pd

import steamtables as st
from benchmarks.timing import race

ROWS = 1_000_000


def run() -> None:
    random = np.random.default_rng(3)
    celsius, bar = random.uniform(20, 550, ROWS).round(2), random.uniform(1, 200, ROWS).round(2)
    si = {"temperature": celsius + 273.15, "pressure": bar * 1e5}
    times = pd.date_range("2024-01-01", periods=ROWS, freq="s")
    log = pd.DataFrame({"time": times, "T [degC]": celsius, "p [bar]": bar, "flow [t/h]": bar})
    cases = {
        "4 columns": (log, None),
        "4 columns, enthalpy alone": (log, ["enthalpy"]),
        "44 columns": (log.assign(**{f"FI-{k} [t/h]": bar for k in range(40)}), None),
        "a status in words": (log.assign(Status="Good"), None),
        "a density to compare": (
            log.assign(**{"rho [kg/m3]": st.states(**si).density.values}),
            None,
        ),
    }
    warnings.simplefilter("ignore", st.DataWarning)  # Some states lie near the saturation line.
    print("| DataFrame | ms | time ÷ `states` |")
    print("|---|--:|--:|")
    for name, (frame, properties) in cases.items():
        best = race(
            {
                "annotate": (lambda f=frame, p=properties: st.annotate(f, properties=p), ROWS),
                "states": (lambda p=properties: st.states(**si, properties=p), ROWS),
            },
            rounds=15,
        )
        ratio = best["annotate"] / best["states"]
        print(f"| {name} | {best['annotate'] * ROWS / 1e6:.0f} | {ratio:.2f} |", flush=True)
