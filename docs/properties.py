"""Prints properties.md from the quantity records. `make docs` runs it."""

from itertools import groupby

from steamtables.quantities import QUANTITIES, UNIT_SYSTEMS
from steamtables.quantities.unit_grammar import pretty

INTRODUCTION = """\
# Properties

<!-- Generated from the quantity records by `make docs`. -->

Every variable, by group, with its unit in each system. A blank unit is the engineering one, and a
blank engineering unit is the SI one. Names are spelled out because `DataArray.T` is the transpose.
`x_uncertainty` is one standard deviation of `x`, and `x_model_uncertainty` the
[formulation's bound](uncertainty.md#of-the-formulation). Any first
[partial derivative](pipelines.md#partial-derivatives) of water is a property too.
"""


def page() -> str:
    parts = [INTRODUCTION]
    groups = list(dict.fromkeys(quantity.group for quantity in QUANTITIES.values()))
    ordered = sorted(QUANTITIES.values(), key=lambda quantity: groups.index(quantity.group))
    for group, members in groupby(ordered, lambda quantity: quantity.group):
        rows = ["| name | symbol | meaning | SI | engineering | US | molar |", "|---" * 7 + "|"]
        for q in members:
            si, engineering, *others = (pretty(q.unit_in(system)) for system in UNIT_SYSTEMS)
            units = [f"{si} {q.implied_unit}".strip() or "1", engineering * (engineering != si)]
            units += [unit * (unit != engineering) for unit in others]
            rows.append(f"| `{q.name}` | `{q.symbol}` | {q.long_name} | {' | '.join(units)} |")
        parts += [f"## {group[0].upper()}{group[1:]}\n", "\n".join(rows) + "\n"]
    return "\n".join(parts)


if __name__ == "__main__":
    print(page(), end="")
