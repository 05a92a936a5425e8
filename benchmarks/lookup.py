"""Choosing and checking a look-up table, against computing its nodes once with `states`."""

from functools import partial

import numpy as np

import steamtables as st
from benchmarks.timing import SEVEN, race

TWO = ["density", "enthalpy"]
LIQUID = {"temperature": (280, 550), "pressure": (1e7, 3e7)}
STEAM = {"temperature": (400, 900), "pressure": (1e5, 1e7), "phase": "vapour"}
WET = {"pressure": (1e6, 2e7), "enthalpy": (2e5, 3.5e6)}
CASES = {
    "liquid, 2 properties": LIQUID | {"properties": TWO, "tolerance": 2e-7},
    "liquid, 7 properties": LIQUID | {"properties": SEVEN, "tolerance": 8.7e-7},
    "steam to the line, 2 properties": STEAM | {"properties": TWO, "tolerance": 8e-5},
    "the same, free spacing": STEAM | {"properties": TWO, "tolerance": 1e-5, "spacing": "free"},
    "(p, h) with wet steam, free spacing": WET
    | {"properties": ["temperature", "density"], "tolerance": 1.4e-2, "spacing": "free"},
}


def run() -> None:
    print("| table | nodes | ms | time ÷ `states` |")
    print("|---|--:|--:|--:|")
    for name, case in CASES.items():
        table = st.lookup_table(**case)
        axes = table.attrs["inputs"].split()
        nodes = np.meshgrid(*(table[axis].values for axis in axes), indexing="ij")
        points = {axis: values.ravel() for axis, values in zip(axes, nodes, strict=True)}
        size = nodes[0].size
        once = partial(st.states, **points, properties=case["properties"])
        times = race({"table": (partial(st.lookup_table, **case), size), "states": (once, size)}, 3)
        ratio = times["table"] / times["states"]
        print(
            f"| {name} | {size:,} | {times['table'] * size / 1e6:.0f} | {ratio:.0f} |", flush=True
        )
