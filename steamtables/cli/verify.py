"""`steamtables verify`."""

import typer

from steamtables.cli.console import print_rows, tell


def verify() -> None:
    """Recompute the published check values and compare them, digit for digit."""
    from steamtables.verification import all_sources

    rows, mismatches, total = [("source", "agree", "worst deviation", "")], [], 0
    for source in all_sources():
        checks = list(source.checks())
        wrong = [check for check in checks if not check.agrees]
        mismatches += [(source.name, check) for check in wrong]
        total += len(checks)
        worst = max(check.deviation for check in checks)
        allowed = sum(check.allowance is not None for check in checks)
        note = "MISMATCH" if wrong else f"{allowed} held to a stated tolerance" if allowed else ""
        rows.append(
            (source.name, f"{len(checks) - len(wrong)}/{len(checks)}", f"{worst:.2f}", note)
        )
    print_rows(rows, right=(1, 2))
    print(f"\n{total - len(mismatches)} of {total} values agree.")
    print("Deviations are in units of the last printed digit; up to 0.5 is rounding.")
    for name, check in mismatches:
        tell(f"{name}: {check.label}: published {check.printed}, computed {check.computed:.12g}")
    if mismatches:
        raise typer.Exit(1)
