"""The count of how one measuring point went, piece by piece, and the phrases that tell it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from steamtables.annotating import comparison, diagnosis
from steamtables.annotating.binding import BoundPoint
from steamtables.annotating.calculation import (
    BAROMETER,
    BOTH,
    FAR_BEYOND,
    NEAR_LINE,
    SATURATED,
    WET,
    Outcome,
)
from steamtables.annotating.near_line import MARGIN
from steamtables.annotating.points import T_AND_P
from steamtables.datasets.bare_numbers import likelier_unit
from steamtables.datasets.water import solvent
from steamtables.datasets.water.expected import of_model
from steamtables.numerics import Array
from steamtables.option_names import constant, option
from steamtables.quantities import lookup
from steamtables.quantities.units import Unit
from steamtables.reading.headings import Column
from steamtables.reading.needs import AMBIENT
from steamtables.reading.phase_column import PHASE, PHASE_NAMES
from steamtables.water import flags
from steamtables.water.models import DEFAULT_FLUID

_NAMED, _SAMPLED, _MOST_SAMPLES = 3, 10, 20
"""Rows that a warning names; rows of a piece that are kept to find the cause by; such pieces."""
_ROWS, _DISAGREEING = "rows", "disagreeing"


@dataclass
class _Piece:
    counts: Counter[object]
    """Those of an `Outcome`, of the flags by their meanings, and of what is listed below."""
    disagreeing: Counter[str] = field(default_factory=Counter)
    """By the quantity that is compared."""
    plain: set[str] = field(default_factory=set)
    """The inputs without a unit that have a number which is ordinary in SI."""
    odd: dict[str, str] = field(default_factory=dict)
    """The others, with the unit that they seem to be in."""
    places: list[str] = field(default_factory=list)
    example: str = ""
    sample: dict[str, Array] = field(default_factory=dict)
    """Of the values that were read, with rows that disagree."""
    solvent: dict[str, Array] = field(default_factory=dict)
    """Some temperatures and pressures, if properties of solutions were asked for."""


class PointTally:
    def __init__(self, bound: BoundPoint, noun: str) -> None:
        self._bound, self._calculation, self._noun = bound, bound.calculation, noun
        self._expected = of_model(bound.calculation.request.model, False)
        self.deferred = False
        """Whether the states are lazy, and are counted by no one."""
        self._pieces: dict[Hashable, _Piece] = {}

    def add(
        self,
        key: Hashable,
        values: Mapping[str, Array],
        outcome: Outcome,
        place: Callable[[int], str],
    ) -> None:
        """`key` tells the piece's order, and that it is the same one if it is computed again."""
        codes, piece = outcome.results["flags"], _Piece(outcome.counts)
        piece.counts[_ROWS] = codes.size
        flagged = codes[codes != 0]
        for bit, meaning in flags.MEANINGS.items():
            piece.counts[meaning] = int(np.count_nonzero(flagged & bit))
        for name in self._bound.bare:
            numbers = (
                values[name] if name in values else np.array(self._calculation.constants[name][0])
            )
            if unit := likelier_unit(name, numbers, self._expected, self._bound.units):
                piece.odd[name] = unit
            elif np.nan_to_num(numbers).any():
                piece.plain.add(name)
        if solvent.at_risk(self._calculation.request, self._calculation.pairs[0]):
            si, kept = self._calculation.in_si(values, codes.size), np.flatnonzero(codes == 0)
            piece.solvent = {name: si[name][_spread(kept, 1000)] for name in T_AND_P}
        if outcome.misfits:
            self._compare(piece, values, outcome, place)
        self._pieces[key] = piece

    def _compare(
        self,
        piece: _Piece,
        values: Mapping[str, Array],
        outcome: Outcome,
        place: Callable[[int], str],
    ) -> None:
        worst = reduce(np.fmax, outcome.misfits.values())
        wrong = np.flatnonzero(worst > 1)
        if not wrong.size:
            return
        piece.counts[_DISAGREEING] = wrong.size
        piece.disagreeing.update({name: int(np.sum(m > 1)) for name, m in outcome.misfits.items()})
        piece.places = [place(int(k)) for k in wrong[:_NAMED]]
        name = next(name for name, misfit in outcome.misfits.items() if misfit[wrong[0]] > 1)
        piece.example = self._example(name, values[name], outcome, int(wrong[0]))
        kept = np.concatenate([_spread(wrong, _SAMPLED), _spread(np.flatnonzero(worst <= 1), 3)])
        piece.sample = {name: array[kept] for name, array in values.items()}

    def _example(self, name: str, theirs: Array, outcome: Outcome, k: int) -> str:
        known, model = self._calculation.known[name], self._calculation.request.model
        ours = {n: outcome.results[n][k : k + 1] for n in comparison.needed(name)}
        if name in comparison.OF_THE_SIDE:
            computed = PHASE_NAMES[int(comparison.phase_codes(ours, model)[0])]
            if computed == "wet":
                computed = f"a quality of {ours['quality'][0]:.4g}"
        else:
            unit = min(
                known.units,
                key=lambda u: abs(np.log(1e-300 + abs(u.to_si(theirs[k]) / ours[name][0]))),
            )
            computed = f"{unit.from_si(ours[name][0]):.6g} {unit.wording}".removesuffix(" 1")
        said = PHASE_NAMES[int(theirs[k])] if name == PHASE else f"{theirs[k]:.6g}"
        return f"{_heading(known.column)} is {said} where {computed} is computed"

    @property
    def _counts(self) -> Counter[object]:
        return sum((piece.counts for piece in self._pieces.values()), Counter())

    @property
    def total(self) -> int:
        return self._counts[_ROWS]

    def origin(self) -> str:
        """The fluid, and what the states were found from."""
        calculation, sources = self._calculation, []
        for name, column in calculation.columns.items():
            if name != AMBIENT:
                sources.append(f"{_heading(column)} ({self._described(name, column.unit)})")
        for name, (value, unit) in calculation.constants.items():
            sources.append(f"the constant {value:.10g} ({self._described(name, unit)})")
        for name, (point, result) in self._bound.results.items():
            if name in calculation.pairs[0]:
                sources.append(f"the {result} of {point or 'the first point'}")
        fluid = calculation.request.model.fluid
        of = "" if fluid is DEFAULT_FLUID else f"of {fluid.title} "
        return f"{of}from {' and '.join(sources)}"

    def flagged(self, passed_over: tuple[str, ...] = ()) -> str:
        counts = self._counts
        meanings = [m for m in flags.MEANINGS.values() if counts[m] and m not in passed_over]
        return ", ".join(f"{counts[meaning]:,} {meaning}" for meaning in meanings)

    @property
    def notes(self) -> Sequence[str]:
        return self._bound.notes

    def choices(self) -> Iterator[str]:
        """The rows that were not found from the best pair, as the user or the table said."""
        calculation, counts = self._calculation, self._counts
        present = calculation.all_columns
        for pair in calculation.pairs[1:]:
            if counts[pair]:
                headings = " and ".join(_heading(present[name]) for name in pair)
                yield f"{self._so_many(counts[pair])} from {headings} instead"
        for name in calculation.known:
            if counts[name]:
                yield (
                    f"{self._so_many(counts[name])} on the saturation line, with the side from "
                    f"{_heading(present[name])}"
                )
        if counts[SATURATED]:
            side = "below" if calculation.saturated else "above"
            text = f"{self._so_many(counts[SATURATED])} {SATURATED}"
            if counts[FAR_BEYOND]:
                text += f", {counts[FAR_BEYOND]:,} of them more than {MARGIN:g} K {side} the line"
            yield text

    def doubts(self) -> Iterator[str]:
        counts, calculation = self._counts, self._calculation
        for pair in calculation.pairs[1:]:
            if 0 < counts[pair] <= counts[BOTH, pair]:
                yield (
                    f"{self._so_many(counts[pair])} with a gap took the {' and '.join(pair)}: if "
                    "those may be stale or rough, leave such rows empty with "
                    f"{option('inputs', [*calculation.pairs[0]])}"
                )
        if counts[FAR_BEYOND] > self.total / 2:
            side = "steam" if calculation.saturated else "liquid"
            yield f"most are far from the saturation line, so check that this point holds {side}"
        for name in calculation.compared:
            if counts[WET, name]:
                yield (
                    f"{self._so_many(counts[WET, name])} taken as wet steam by "
                    f"{_heading(calculation.known[name].column)}: if that is not of this state, "
                    f"give {option('compare', False)}"
                )
        if AMBIENT in self._calculation.columns and counts["missing_input"]:
            low, high = (bound / 1e3 for bound in BAROMETER)
            yield f"a barometer outside {low:g} to {high:g} kPa counts as missing"
        if counts[NEAR_LINE]:
            yield (
                f"{self._so_many(counts[NEAR_LINE])} within {MARGIN:g} K of the saturation line, "
                "where measured T and p cannot tell the phase: for steam that is dry or "
                f"superheated give {option('saturated', 'vapour')}, for dry saturated steam "
                f"{constant('quality', 'x', 1)}, for boiling water {constant('quality', 'x', 0)}, "
                "or for wet steam its quality"
            )

    def out_of_range(self) -> str:
        counts, request = self._counts, self._calculation.request
        if (
            not counts["out_of_range"]
            or counts["out_of_range"] + counts["missing_input"] < self.total
        ):
            return ""
        free = set(self._calculation.pairs[0]) == T_AND_P and not (
            request.phase or request.model.solid
        )
        text = "no state is in range, so check the units"
        if free and request.model.fluid.solid:
            text += f", or for ice give {option('phase', 'ice')}"
        return text

    def odd_numbers(self) -> Iterator[str]:
        pieces = self._pieces.values()
        for name in self._bound.bare:
            if any(name in p.odd for p in pieces) and not any(name in p.plain for p in pieces):
                unit, si = next(p.odd[name] for p in pieces if name in p.odd), lookup(name).unit
                if name in self._calculation.constants:
                    value = f"{self._calculation.constants[name][0]:.10g}"
                    other, same = (constant(name, name, f"{value} {u}") for u in (unit, si))
                else:
                    other, same = (option("column_units", {name: u}) for u in (unit, si))
                yield (
                    f"the {name} has no unit and is taken as {'a fraction' if si == '1' else si}, "
                    f"but seems to be in {unit}. If so, give {other}. "
                    f"To confirm SI, give {same}."
                )

    def solvent_advice(self) -> str:
        samples = [piece.solvent for piece in self._pieces.values() if piece.solvent]
        if not samples or self._calculation.saturated is not None:
            return ""
        states = {name: np.concatenate([sample[name] for sample in samples]) for name in T_AND_P}
        return solvent.advice(self._calculation.request, **states)

    def disagreement(self) -> str:
        pieces = [self._pieces[key] for key in sorted(self._pieces) if self._pieces[key].places]  # type: ignore[type-var]
        if not pieces:
            return ""
        by_name = sum((piece.disagreeing for piece in pieces), Counter[str]())
        headings = ", ".join(_heading(self._calculation.known[n].column) for n in by_name)
        count = self._counts[_DISAGREEING]
        places = [place for piece in pieces for place in piece.places][:_NAMED]
        sample = {
            name: np.concatenate([piece.sample[name] for piece in pieces[:_MOST_SAMPLES]])
            for name in pieces[0].sample
        }
        return (
            f"{count:,} of {self._so_many(self.total)} {'disagrees' if count == 1 else 'disagree'} "
            f"with {headings} ({'; '.join(places)}{'; ...' if count > _NAMED else ''}). "
            f"In the first, {pieces[0].example}. "
            f"{diagnosis.cure(self._calculation, sample, list(by_name))}"
        )

    def _so_many(self, count: int) -> str:
        return so_many(count, self._noun)

    def _described(self, name: str, unit: Unit) -> str:
        if unit.ambient is None:
            return name if unit.text == "1" else f"{name}, {unit.text}"
        zero = f"{unit.ambient:.10g} Pa"
        if barometer := self._calculation.columns.get(AMBIENT):
            zero = f"{_heading(barometer)} in {barometer.unit.text}"
        return f"{name}, {unit.text} {'vacuum below' if unit.vacuum else 'gauge over'} {zero}"


def so_many(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else noun + 's'}"


def _spread(places: Array, most: int) -> Array:
    return places[:: places.size // most + 1]


def _heading(column: Column) -> str:
    return repr(column.heading) if column.heading else f"column {column.index + 1}"
