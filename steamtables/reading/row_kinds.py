"""Which rows below a header hold readings, and which are comments, headings or statistics."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from datetime import date, time
from itertools import groupby
from typing import Any

from steamtables.errors import InputError
from steamtables.option_names import option
from steamtables.reading.cells import Block, Piece, Row, cells_at
from steamtables.reading.header import Header
from steamtables.reading.headings import Column, is_heading_of
from steamtables.reading.numbers import PLAIN, is_number, is_time, tidy
from steamtables.reading.pressure_zero import check_remark
from steamtables.reading.text import TextGrid, legible

DATA, BLANK, STATISTIC = "data", "blank", "row of statistics"
COMMENT, REPEATED, SHORT = "comment line", "repeated header row", "short row"
MARKED = "row marked as bad or uncertain"

_SURE = (
    r"(?:sub|grand )?totals?|sums?|summe|somme|gesamt|averages?|avg|ave|mean|median|"
    r"mittel(?:wert)?|"
    r"durchschnitt|moyenne|promedio|st(?:d|andard)?[ ._]*dev(?:iation)?(?:[._ ]?[ps])?|"
    r"stabw|standardabweichung|[eé]cart[ -]type|variance|count|anzahl|rms|"
    r"totale|totaal|summa|suma|soma|somma|gemiddelde?|medel(?:värde)?|średnia|průměr|ortalama|"
    r"toplam|desv\w*\.? (?:est|t[ií]p|padr)\w*|среднее|итого|всего|сумма|"
    r"合計|平均値?|標準偏差|合计|平均值|평균|합계"
)
_UNSURE = (
    r"m[ií]n(?:imum|imo|imal(?:wert)?)?|m[aá]x(?:imum|imo|imal(?:wert)?)?|massimo|"
    r"мин(?:имум)?|макс(?:имум)?|최[대소]|(?:no\.?|number) of \w+|"
    r"range|span|peak|lowest|highest|sigma|σ|n|samples|"
    r"std|s\.?d|m[eé]dia|"
    r"(?:hi(?:gh)?|low?|upper|lower) (?:limit|range|alarm)|最[大小][値值]?"
)
_STATISTIC = re.compile(
    r"(?i)\W*(?:(?:daily|hourly|weekly|monthly|shift|day|overall|period|24 ?h)\W+)?"
    rf"(?:(?P<sure>{_SURE})|{_UNSURE})(?:\W+(?:values?|\(.*\)|(?:of|for) .*|\d+[-./:][\d\W]+))?\W*"
)
_BEGINS_DATA = re.compile(r"\d(?!\d? ?h\b)")
_BEGINS_OTHER = re.compile(rf"\n(?!{_BEGINS_DATA.pattern})")
_RULE = re.compile(r"\s*(```|[-=_*+|\s]+$)")
_OTHER_COMMENT = ("//", "%", "!", ";", "*", "'")


class RowSorter:
    """A row's label is its first cell that is not empty. Min and Max are statistics among rows
    that are labelled with times, but load cases among rows that have names."""

    def __init__(
        self,
        header: Header,
        columns: Collection[Column],
        is_empty: Callable[[Any], bool],
        all_rows: bool = False,
    ) -> None:
        """With `all_rows`, no row is one of statistics."""
        self._header, self._is_empty, self._all_rows = header, is_empty, all_rows
        self._chosen = sorted(column.index for column in columns)
        self._columns = {column.name: column for column in columns}
        timed = [r for r in header.sample if len(r.cells) > 1 and all(map(is_time, r.cells[:2]))]
        self._clock = int(2 * len(timed) > len(header.sample))
        """The column of labels: the second, where a date and a time of day stand side by side."""
        self._width = len(header.headings)
        self._text = isinstance(header.grid, TextGrid)
        self._spaced = isinstance(header.grid, TextGrid) and header.grid.spaced
        self._known = {_content(row): row.number for row in header.rows}
        self._labels = ""
        """What labels the ordinary rows: "times", "numbers" or "names"."""
        self.counts: Counter[str] = Counter()
        self.places: dict[str, list[int]] = defaultdict(list)
        """The numbers of the first few rows of each kind."""

    def sort(self, rows: Piece, typed: bool) -> tuple[Piece, list[Row], dict[int, int]]:
        """The rows of data and of statistics, and by number the header row that a row repeats."""
        if isinstance(rows, Block) and typed:
            return rows, [], {}
        if isinstance(rows, Block) and self._all_data(rows):
            self._labels = self._labels or _kind_of_labels(rows)
            return rows, [], {}
        rows = [row for row in rows if row.number >= self._header.first]
        if alignment := self._header.alignment:
            rows = [row if _is_remark(row) else alignment.cut(row) for row in rows]
        self._labels = self._labels or _kind_of_labels(rows)
        width, begins = self._width, _BEGINS_DATA.match
        kinds = [
            DATA
            if len(row.cells) == width
            and begins(str(row.cells[0]))
            and (not self._clock or begins(str(row.cells[1])))
            else self._kind(row)
            for row in rows
        ]
        if kinds.count(DATA) == len(rows) and {len(row.cells) for row in rows} == {width}:
            return rows, [], {}
        self._settle_statistics(rows, kinds)
        data, statistics, repeats = [], [], {}
        for row, kind in zip(rows, kinds, strict=True):
            if kind == DATA:
                data.append(row)
                self._check_length(row)
            elif kind != BLANK:
                self.count(kind, row)
            if kind == STATISTIC:
                statistics.append(row)
            elif kind == COMMENT and "pressure" in self._columns:
                check_remark(self._header, self._columns["pressure"], " ".join(_content(row)))
            elif kind == REPEATED:
                repeats[row.number] = self._known[_content(row)]
        return data, statistics, repeats

    def notes(self, cure_for_marked: str) -> list[str]:
        notes = []
        for kind, count in self.counts.items():
            noun = kind if count == 1 else re.sub("(row|line)", r"\1s", kind)
            first = ", ".join(map(str, self.places[kind])) + ", ..." * (count > 3)
            where = f"(row{'s' * (count > 1)} {first})"
            if kind == SHORT:
                notes.append(
                    f"{count:,} {noun} with too few cells {where}: check that none is cut off or "
                    "has its values under the wrong headings"
                )
            elif kind == MARKED:
                notes.append(f"{count:,} {noun} by a status column {where}: {cure_for_marked}")
            elif kind == STATISTIC:
                cure = f"if they are states, give {option('all_rows', True)}"
                notes.append(f"{count:,} {noun} passed over {where}: {cure}")
            else:
                notes.append(f"{count:,} {noun} passed over")
        return notes

    def count(self, kind: str, row: Row) -> None:
        self.counts[kind] += 1
        if self.counts[kind] <= 3:
            self.places[kind].append(row.number)

    def count_all(self, kind: str, rows: Piece, places: list[int]) -> None:
        for k in places[:3]:
            self.count(kind, rows[k])
        if len(places) > 3:
            self.counts[kind] += len(places) - 3

    def _all_data(self, block: Block) -> bool:
        """True only if every row, looked at alone, would be taken for data."""
        labels = [block.column(k) for k in range(1 + self._clock)]
        if not any(_BEGINS_OTHER.search("\n" + "\n".join(cells)) for cells in labels):
            return True
        names = {tidy(label) for cells in labels for label in set(cells)}
        if any(
            not name or name.lstrip()[:1] == "#" or _STATISTIC.fullmatch(name) for name in names
        ):
            return False
        is_plain = PLAIN["."].fullmatch
        doubtful = {
            k
            for index in self._chosen
            for k, cell in enumerate(block.column(index))
            if not is_plain(cell.replace(",", "."))
        }
        # Such a row is judged by the labels of the others, once those are known.
        return not doubtful or (
            bool(self._labels) and all(self._is_data(block[k]) for k in sorted(doubtful))
        )

    def _is_data(self, row: Row) -> bool:
        begins = all(map(_BEGINS_DATA.match, row.cells[: 1 + self._clock]))
        return begins or self._kind(row) == DATA

    def _kind(self, row: Row) -> str:
        if not (label := label_of(row)):
            return BLANK
        if row.text.lstrip().startswith("#") and self._is_comment(row, label):
            return COMMENT
        if label in self._header.preamble_keys:
            if _content(row) in self._known:
                return REPEATED
            self._refuse_other_header(row, [cells_at(k, [row])[0] for k in self._chosen])
            return COMMENT
        if any(map(_STATISTIC.fullmatch, [label, *map(tidy, row.cells[1 : 1 + self._clock])])):
            return DATA if self._all_rows else STATISTIC
        own = [cells_at(k, [row])[0] for k in self._chosen]
        fits = len(row.cells) == self._width or not self._spaced
        if fits and all(map(is_number, own)):
            return DATA
        if (content := _content(row)) in self._known:
            return REPEATED
        if not any(map(is_number, own)):
            self._refuse_other_header(row, own if fits else [t for t in content if len(t) > 2])
        if (self._spaced or len(row.cells) == 1) and _RULE.match(row.text):
            return COMMENT
        if not fits and not any(map(is_number, row.cells)) and not is_time(label):
            return COMMENT
        if any(map(is_number, own)) or label[0].isdigit() or self._is_empty(label):
            return DATA
        alone = len(content) == 1 and (len(row.cells) == 1 or " " in label)
        heads_block = label != self._header.headings[0] and 0 not in self._chosen
        aside = self._labels == "times" and (heads_block or all(map(self._is_empty, own[1:])))
        return COMMENT if alone or aside or label.startswith(_OTHER_COMMENT) else DATA

    def _refuse_other_header(self, row: Row, cells: Sequence[Any]) -> None:
        for text in (tidy(legible(tidy(cell))) for cell in cells if not self._is_empty(cell)):
            if any(is_heading_of(text, name) for name in self._columns):
                raise InputError(
                    f"{self._header.grid.name}, row {row.number}: {text!r} begins a table with "
                    "other headings or units. Give each table a file or sheet of its own."
                )

    def _is_comment(self, row: Row, label: str) -> bool:
        """#N/A is a cell, and so is #2 where rows have names, as boilers and samples do."""
        if self._spaced or len(row.cells) != self._width:
            return True
        if self._is_empty(label):
            return False
        if not all(is_number(c) or self._is_empty(c) for k in self._chosen for c in [row.cells[k]]):
            return True
        if self._labels == "names":
            return not re.match(r"#\d", label)
        return bool(self._labels) or is_time(label.lstrip("# "))

    def _settle_statistics(self, rows: list[Row], kinds: list[str]) -> None:
        """Turn back into data the rows whose label only sounds like a statistic."""
        places = [k for k, kind in enumerate(kinds) if kind in (DATA, STATISTIC)]
        for kind, group in groupby(places, kinds.__getitem__):
            if kind == DATA or self._labels == "times":
                continue
            run = list(group)
            sure = any(m["sure"] for k in run if (m := _STATISTIC.fullmatch(label_of(rows[k]))))
            if self._labels == "numbers" and (sure or len(run) > 1):
                continue
            if not (self._labels == "names" and sure and run[-1] == places[-1]):
                for k in run:
                    kinds[k] = DATA

    def _check_length(self, row: Row) -> None:
        cells, width = row.cells, self._width
        if not self._text or len(cells) == width:
            return
        if self._spaced:
            cure = "Write NaN in an empty cell, and put quotes around one that holds blanks."
        elif any(map(tidy, cells[width:])):
            cure = "Put quotes around a cell that holds the separator, or add the missing heading."
        else:
            if self._header.is_short(row):
                self.count(SHORT, row)
            return
        raise InputError(
            f"{self._header.grid.name}, row {row.number}: it has {len(cells)} cells under "
            f"{width} headings. {cure}"
        )


def label_of(row: Row) -> str:
    return next(filter(None, map(tidy, row.cells)), "")


def sounds_like_statistic(row: Row) -> bool:
    return bool(_STATISTIC.fullmatch(label_of(row)))


def _is_remark(row: Row) -> bool:
    return row.text.lstrip().startswith("#") or bool(_RULE.match(row.text))


def _content(row: Row) -> tuple[str, ...]:
    return tuple(" ".join(text.split()) for text in map(tidy, row.cells) if text)


def _kind_of_labels(rows: Sequence[Row]) -> str:
    kinds: Counter[str] = Counter()
    for row in rows[:200]:
        label = label_of(row)
        if label and label[0] != "#" and not _STATISTIC.fullmatch(label):
            timed = is_time(label) or isinstance(row.cells[0], date | time)
            kinds["times" if timed else "numbers" if is_number(label) else "names"] += 1
    return max(("times", "numbers", "names"), key=kinds.__getitem__) if kinds else ""
