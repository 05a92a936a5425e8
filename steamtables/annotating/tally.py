"""How a table went: the summary that tells it, and the warnings."""

from __future__ import annotations

from dataclasses import dataclass, field

from steamtables.annotating.point_tally import PointTally, so_many
from steamtables.datasets.assembly import warn
from steamtables.errors import DataWarning, RangeWarning, UnitWarning
from steamtables.option_names import about_point

_PLAIN_FLAGS = ("on_saturation", "two_phase")


@dataclass
class Tally:
    source: str
    noun: str
    points: dict[str, PointTally]
    """By name, in the user's order."""
    notes: list[str] = field(default_factory=list)
    has_flags: bool = True

    def summary(self) -> str:
        """One line, and one more for each point that has a name."""
        count = max(point.total for point in self.points.values())
        total = so_many(count, self.noun) if count else f"{self.noun}s"
        lines = ["; ".join([f"{self.source}: {total}", *self.notes])]
        for name, point in self.points.items():
            with about_point(name):
                flagged = point.flagged()
                parts = [point.origin(), f"flagged: {flagged}" if flagged else "none flagged"]
                if point.deferred:
                    parts[1] = "not computed yet"
                parts += self.notes if not name else []
                parts += [
                    *point.choices(),
                    *point.notes,
                    *point.doubts(),
                    *filter(None, [point.out_of_range()]),
                ]
            if name:
                lines.append(f"  {name} {'; '.join(parts)}")
            else:
                lines[0] = f"{self.source}: {total} {'; '.join(parts)}"
        return "\n".join(lines)

    def warn(self, summarised: bool, whole: bool = True) -> None:
        """Of every disagreement and odd unit. Unless `summarised`, also of the summary's doubts.

        One chunk of a lazy Dataset is not the `whole`, and says only what it has found itself.
        """
        if self.notes and not summarised:
            warn(f"{self.source}: {'; '.join(self.notes)}.", DataWarning)
        for name, point in self.points.items():
            where = f"{self.source}, {name}" if name else self.source
            with about_point(name):
                for text in point.odd_numbers():
                    warn(f"{where}: {text}", UnitWarning)
                for text in filter(None, [point.disagreement(), point.solvent_advice()]):
                    warn(f"{where}: {text}", DataWarning)
                if summarised:
                    continue
                doubts = [*(point.notes if whole else ()), *point.doubts()]
                if not self.has_flags and (flagged := point.flagged(_PLAIN_FLAGS)):
                    doubts.append(f"flagged: {flagged}")
                if doubts:
                    warn(f"{where}: {'; '.join(doubts)}.", DataWarning)
                if whole and (text := point.out_of_range()):
                    warn(f"{where}: {text}.", RangeWarning)
