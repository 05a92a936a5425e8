"""`steamtables verify`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING

import typer

from steamtables.cli.console import print_rows, tell

if TYPE_CHECKING:
    from steamtables.verification.checks import Check, Source

_HEADINGS = ("agree", "worst deviation", "")


def verify() -> None:
    """Recompute the check values and compare them, digit for digit."""
    from steamtables.verification import all_sources

    results = [(source, check) for source in all_sources() for check in source.checks()]
    independent = [(s, check) for s, check in results if s.is_independent(check)]
    dependent = [(s, check) for s, check in results if not s.is_independent(check)]

    print_rows([("Independent, published values", *_HEADINGS), *_rows(independent)], right=(1, 2))
    print()
    print_rows([("Not independent", *_HEADINGS), *_rows(dependent)], right=(1, 2))
    checks, others = ([check for _, check in part] for part in (independent, dependent))
    exact = sum(check.agrees and check.allowance is None for check in checks)
    print(f"\n{_agreeing(checks, ' of ')} independent values agree, {exact} to the last digit.")
    print(f"{_agreeing(others, ' of ')} others agree, which shows consistency only.")
    print("Deviations are in units of the last printed digit; up to 0.5 is rounding.")
    mismatches = [(source.name, check) for source, check in results if not check.agrees]
    for name, check in mismatches:
        tell(f"{name}: {check.label}: expected {check.printed}, computed {check.computed:.12g}")
    if mismatches:
        raise typer.Exit(1)


def _rows(results: list[tuple[Source, Check]]) -> Iterator[tuple[str, ...]]:
    for source, group in groupby(results, key=itemgetter(0)):
        checks = [check for _, check in group]
        allowed = sum(check.allowance is not None for check in checks)
        notes = (
            "" if all(check.agrees for check in checks) else "MISMATCH",
            "" if source.is_independent(checks[0]) else source.dependence,
            f"{allowed} held to a stated tolerance" if allowed else "",
        )
        worst = max(check.deviation for check in checks)
        yield source.name, _agreeing(checks, "/"), f"{worst:.2f}", "; ".join(filter(None, notes))


def _agreeing(checks: list[Check], of: str) -> str:
    return f"{sum(check.agrees for check in checks)}{of}{len(checks)}"
