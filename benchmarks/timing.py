"""Timing several contenders fairly on a machine whose speed drifts."""

import time
from collections.abc import Callable, Mapping, Sequence

SEVEN = [
    "specific_volume",
    "enthalpy",
    "entropy",
    "internal_energy",
    "isobaric_heat_capacity",
    "isochoric_heat_capacity",
    "speed_of_sound",
]
"""The properties of water that the benchmarks compute, unless they say otherwise."""

Contender = tuple[Callable[[], object], int]
"""Some work, and the number of states that it computes."""


def race(contenders: Mapping[str, Contender], rounds: int = 7) -> dict[str, float]:
    """The best time of each in ns per state. They take turns, so that drift hits all alike."""
    best = dict.fromkeys(contenders, float("inf"))
    for _ in range(rounds):
        for name, (work, states) in contenders.items():
            start = time.perf_counter()
            result = work()
            best[name] = min(best[name], (time.perf_counter() - start) * 1e9 / states)
            del result
    return best


def report(times: Mapping[str, float], peers: Sequence[str]) -> None:
    """Print a Markdown table of the times, and how many times faster than each peer we are."""
    print("| | ns per state |", *(f"× {peer} |" for peer in peers))
    print("|---|" + "--:|" * (1 + len(peers)))
    for name, nanoseconds in times.items():
        ratios = ("" if name in peers else _round(times[peer] / nanoseconds) for peer in peers)
        print(f"| {name} | {nanoseconds:,.0f} |", *(f"{ratio} |" for ratio in ratios))
    print(flush=True)


def _round(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.1f}"
