"""The quantity that a symbol or a synonym stands for. The words themselves are in the records."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable

from steamtables.quantities.record import Quantity

_AMERICAN = {"vapor(?!i)": "vapour", "ization": "isation"}


def _exact(word: str) -> str:
    """c_p is cp, and "heat of vaporization" is heat_of_vaporisation."""
    word = re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", word))
    for theirs, ours in _AMERICAN.items():
        word = re.sub(theirs, ours, word, flags=re.IGNORECASE)
    return word


def _any_case(word: str) -> str:
    """Greek letters keep theirs, since Δ is not δ."""
    return "".join(letter.lower() if letter.isascii() else letter for letter in _exact(word))


def _parted(*lists: str) -> list[str]:
    return [word for words in lists for word in words.split("|") if word]


def words_for(quantity: Quantity) -> list[str]:
    """The words that stand for a quantity, beside its symbol."""
    return [quantity.name, *_parted(quantity.short_names, quantity.synonyms), quantity.long_name]


def meanings(word: str, among: Iterable[Quantity]) -> tuple[list[str], bool]:
    """The quantities that a word may stand for, and whether it stands for one beyond doubt.

    Letter case counts where it tells two words apart, as v from V.
    """
    among = list(among)

    def having(words: Callable[[Quantity], list[str]], form: Callable[[str], str]) -> list[str]:
        return [q.name for q in among if form(word) in map(form, words(q))]

    for form in (_exact, _any_case):
        firm = having(lambda q: [*words_for(q), q.symbol], form)
        loose = having(lambda q: _parted(q.loose_names), form)
        if loose and not firm:
            return [*dict.fromkeys([*having(lambda q: [q.symbol], _any_case), *loose])], False
        if firm:
            return list(dict.fromkeys([*firm, *loose])), len(firm) == 1 and not loose
    return [], False
