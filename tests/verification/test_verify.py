import re
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from steamtables import verification
from steamtables.verification.checks import Check, Source

SOURCES = [
    replace(source, checks=cache(lambda source=source: list(source.checks())))
    for source in verification.all_sources()
]
"""Each is computed once, however many tests read it."""


@pytest.fixture
def verify(command, monkeypatch):
    def verify(sources):
        monkeypatch.setattr(verification, "all_sources", lambda: sources)
        return command("verify")

    return verify


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.name)
def test_check_values_are_reproduced(source):
    assert source.checks()
    assert [check for check in source.checks() if not check.agrees] == []


def test_a_check_allows_half_a_unit_of_the_last_digit_or_its_allowance():
    assert Check("", "1.250e3", 1250.49).agrees
    assert not Check("", "1.250e3", 1250.51).agrees
    assert not Check("", "1.250e3", 1249.49).agrees
    assert not Check("", "1.250e3", float("nan")).agrees
    assert Check("", "1.25", 1.279, allowance=0.03).agrees
    assert not Check("", "1.25", 1.281, allowance=0.03).agrees


@pytest.mark.parametrize(
    ("name", "count"), [("Yamada et al., cp0", 104), ("Tada", 38), ("Review of 1970", 24)]
)
def test_values_that_were_fitted_to_computed_or_inferred_are_not_independent(name, count):
    (source,) = (source for source in SOURCES if source.name.startswith(name))
    assert Counter(map(source.is_independent, source.checks()))[False] == count


def test_the_readme_has_the_counts_that_verify_prints(verify, root):
    status, out, _ = verify(SOURCES)
    assert (status, "MISMATCH" in out) == (0, False)
    counts = re.search(r"(\d+) independent values agree, (\d+) to .*\n\d+ of (\d+) others", out)
    claim = re.search(r"\*\*Right:\*\*.*(\n  .*)*", (root / "README.md").read_text("utf-8"))[0]
    assert re.findall(r"\d+", claim.replace(",", ""))[:3] == list(counts.groups())


@pytest.mark.parametrize(("wrong", "counts"), [("a", (0, 1)), ("b", (1, 0))])
def test_a_mismatch_in_either_table_exits_1(verify, wrong, counts):
    checks = [Check(label, "1.0", 1.2 if label == wrong else 1.0) for label in "ab"]
    status, out, err = verify([Source("Paper", lambda: checks, "fitted to", only="b")])
    independent, dependent, summary = out.split("\n\n")
    assert status == 1
    assert ("MISMATCH" in independent, "MISMATCH" in dependent) == (wrong == "a", wrong == "b")
    assert ("fitted to" in independent, "fitted to" in dependent) == (False, True)
    assert f"{counts[0]} of 1 independent" in summary and f"{counts[1]} of 1 others" in summary
    assert f"Paper: {wrong}: expected 1.0, computed 1.2" in err
