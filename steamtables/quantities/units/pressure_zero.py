"""Where the zero of a pressure is, from its unit text or from the words that describe it.

An absolute pressure counts from nothing, a gauge pressure upwards from the ambient, and a vacuum
downwards from it. The oceanographer's sea pressure is a gauge pressure over one atmosphere.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any, Literal, TypeAlias

import numpy as np

from steamtables.errors import InputError
from steamtables.quantities import unit_grammar
from steamtables.quantities.units import spellings
from steamtables.quantities.units.unit import STANDARD_ATMOSPHERE, Unit, as_gauge, as_vacuum

Zero: TypeAlias = Literal["absolute", "gauge", "vacuum", "difference"]
Cure: TypeAlias = Callable[[str], str]
"""Turns a unit text into the way to give it, such as "--column-unit p='bar gauge'"."""

# What may follow a unit, or as a whole word go before it.
_MARKS: dict[Zero, str] = {
    "absolute": r"a|abs|absolute?|absolue?s?|absolut[oa]s?|ass|assolut[oi]|а|абс|絶対圧?|绝压?",
    "gauge": r"g|ga|gauge|gage|guage|ü|ue|überdruck|(?<=[( ])[eo]|eff|effecti(?:ve|fs?)|rel"
    r"|relati(?:ve?|fs?|v[oi]s?)|man|manom[eé]tric[oa]s?|и|изб|ゲージ圧?|表压?",
    "vacuum": r"v|vac|vacuum|vakuum|unterdruck|vide|vac[ií]o|vuoto|вак|真空",
    "difference": r"d|diff?|differential",
}

_AIR = r"(?:the )?(?:atm|atmospher\w+|ambient|barometric)"
_SURFACE = r"(?:the )?(?:sea|water|ocean)? ?(?:surface|level)"
# Patterns of whole words in lower case. "_" and "-" have become spaces.
_WORDS = {
    "absolute": r"p? ?abs|absolu\w*|assolut\w+|абс\w*|\(a\)|bara|psia|kpaa|mpaa"
    r"|(?:relative to|above|over) (?:an? )?(?:perfect |full )?vacuum|絶対|绝对|绝压|절대",
    "gauge": r"p?gauge\w*|gages?|guage|\(g\)|\(ü\)|p ?ü|barg|psig|kpag|mpag|barü|atü"
    r"|\w*(?:über|ueber|uber|relativ)dr[uü]ck\w*|\w*(?:overdruk|overtrykk?|övertryck|ylipaine)"
    r"|over ?pressures?|surpressions?|sobrepresi[oó]n|sovrappressione|nadciśnieni\w+"
    r"|přetlak|túlnyomás|manom[eé]tri(?:c[oa]?|que|che)s?|dr[uü]cke? relativ"
    r"|pres+i?(?:[oó]n[ei]?|[ãa]o|[õo]e)s? (?:relativ|effe[ct]tiv)[ea]s?"
    r"|изб|избыточ\w+|манометрич\w+"
    rf"|(?:above|over|relative to|minus|less) {_AIR}|ゲージ|表压|表壓|게이지"
    r"|sea ?pressure|due to sea water(?! and)"
    rf"|(?:0|zero)(?: \w+)? at {_SURFACE}|relative to {_SURFACE}",
    "below": rf"\w*unterdruck\w*|onderdruk|undertrykk?|undertryck|alipaine|underpressure"
    rf"|dépression|podciśnieni\w+|podtlak|разрежени\w+|below {_AIR}|negative pressure"
    r"|負圧|负压",
    "vacuum": r"vac|\w*va[ck]uu?m\w*|vide|vac[ií]o|vácuo|vuoto|próżni\w+|вакуум\w*|真空|진공",
    "difference": r"diff|differential|differen(?:ce|z\w*|tielle|ziale)|différentielle|diferencial"
    r"|dp|delta ?p\w*|[δ∆] ?p|psid|pressure (?:drop|loss|rise)|druck(?:differenz|verlust)"
    r"|перепад\w*|差圧|差压|压差",
    "unsure": r"rel|relative|draft|draught|depression|under pressure|\(e\)|, g$"
    # p_g is also the pressure of a gas, and p_e that at an exit. PG-101 is an instrument's tag.
    r"|(?:^|(?<=; ))p ?[ge](?= ?(?:[\[({/,;]|$|in |[mk]?(?:bar|pa)\b|psi))",
    "sea": r"sea ?water pressure",
}
# Phrases that hold one of those words and say something else, with what they amount to.
# An instrument that is called a gauge may count from either zero.
_OTHER_SENSES = (
    (r"(?<=absolute pressure) gau?ge|\b(?:not|non) gau?ge", " absolute"),
    (r"\b(?:strain|tide|pirani|ion|ioni[sz]ation|penning|baratron|capacitance|cathode|mcleod"
     r"|thermocouple) gau?ge", "relative"),
    (r"\b(?:rain|stream|river|level) gau?ge|relative humidity|finite difference|draft tube"
     r"|(?:water|steam|liquid|fluid) under (?=pressure)|deep sea|tropical depression"
     r"|over ?pressure (?:protection|valve|relief)", " "),
    (r"\b((?:air|atmospheric|barometric) pressure)\b[^;]*(?:sea level|surface)", r"\1"),
)  # fmt: skip
_EQUIPMENT = (
    r"vacuum (?:pump|chamber|breaker|oven|dryer|tank|vessel|column|tower|pan|\w{3,}(?:ator|izer))"
)
_NO_CAST = r"\b(?:total|saturation|vapou?r|steam|air|atmospheric|barometric) pressure"
# A vacuum in these units is counted from the ambient. In mbar, kPa or torr it as often is not.
_VACUUM_UNITS = ("mmHg", "cmHg", "inHg")
# Vacuum equipment is rated in these, from nothing.
_FINE_UNITS = ("Pa", "hPa", "mbar", "ubar", "torr", "mtorr")


def in_unit_text(text: str) -> Iterator[tuple[str, Zero]]:
    """The ways to part a text such as "kg/cm2(g)" into a unit and a zero."""
    text = re.sub(r"(?i)(?:w\.? ?g\.?|water ga(?:u)?ge)$", "H2O g", text)
    for zero, marks in _MARKS.items():
        after = rf"(?i)(?P<unit>.+?)[ _.,-]*(?:[(\[] ?(?:{marks})\.? ?[)\]]|(?:of )?(?:{marks})\.?)"
        before = rf"(?i)(?=\w\w\w)(?:{marks})[ _.,]+(?P<unit>.+)"
        for pattern in (after, before):
            if (match := re.fullmatch(pattern, text)) and not _is_one_word(text, match.end("unit")):
                yield match["unit"], zero


def _is_one_word(text: str, cut: int) -> bool:
    """Whether a cut would part an ordinary word, as "barrel" and "data" are and "barg" is not."""
    stem, mark = re.search(r"[A-Za-z]*$", text[:cut]), re.match("[A-Za-z]*", text[cut:])
    if not (stem and stem[0] and mark and mark[0]):
        return False
    known = spellings.symbol_of(stem[0]) or re.search(
        "(?i)(hg|w[cs]|bar|(?-i:Pa))$|^[oi]$", stem[0]
    )
    return not (known and re.fullmatch("(?i)[agvd]|abs|ga|gau?ge|ue|vac", mark[0]))


def with_zero(unit: Unit, zero: Zero, ambient: float | None = None) -> Unit:
    if zero == "gauge":
        return as_gauge(unit, ambient)
    if zero == "vacuum":
        return as_vacuum(unit, ambient)
    return replace(unit, absolute=zero == "absolute")


def mentions_zero(text: str) -> bool:
    """Whether a text, such as a cell above a heading, says anything about a pressure's zero."""
    return bool(_kinds(_as_words(text)))


def apply(unit: Unit, *texts: str, cure: Cure = "the unit {!r}".format) -> Unit:
    """The unit of a pressure, with the zero that its heading, `long_name` and the like give it.

    A unit that states its own zero keeps it. Words that leave the zero in doubt are refused.
    """
    texts = tuple(text for text in texts if text.strip())
    if unit.absolute or unit.ambient is not None or not texts:
        return unit
    words = " ; ".join(map(_as_words, texts))
    kinds = _kinds(words)
    equipment = re.search(_EQUIPMENT, words)
    if "absolute" in kinds:
        kinds -= {"vacuum", "sea", "unsure"}
    elif "gauge" in kinds:
        kinds -= {"sea", "unsure"}
    elif kinds == {"vacuum"} and equipment and unit.text in _FINE_UNITS:
        if "pressure" in words and not _kinds(re.sub(_EQUIPMENT, "", words)):
            return unit
    elif not kinds and unit.text == "dbar" and re.search(_NO_CAST, words):
        kinds = {"absolute"}

    if kinds == {"absolute"}:
        return with_zero(unit, "absolute")
    if kinds == {"gauge"}:
        return with_zero(unit, "gauge")
    if kinds in ({"below"}, {"below", "vacuum"}) or (
        kinds == {"vacuum"} and unit.text in _VACUUM_UNITS and not equipment
    ):
        return with_zero(unit, "vacuum")

    zeros = ["gauge", "absolute"]
    if kinds <= {"sea"}:
        if unit.text != "dbar":
            return unit  # CF's sea_water_pressure is absolute, and only casts in dbar misuse it.
        problem = "is in dbar, which usually counts from the sea's surface, but does not say so"
    elif "difference" in kinds:
        problem = "reads like a difference of two pressures, which fixes no state"
    else:
        problem = "leaves the zero of the pressure in doubt"
        zeros += ["vacuum"] if kinds & {"vacuum", "below", "unsure"} else []
    raise InputError(f"{' / '.join(map(repr, texts))} {problem}. {_choices(unit, zeros, cure)}")


def check_sign(unit: Unit, readings: Any, cure: Cure = "the unit {!r}".format) -> None:
    """Refuse a vacuum whose readings are mostly negative: they are gauge pressures."""
    if unit.vacuum and np.sum(np.less(readings, 0)) > np.sum(np.greater(readings, 0)):
        raise InputError(
            "a vacuum counts downwards from the ambient pressure, so a negative one would be above "
            f"it. If the readings are below it, give {cure(f'{unit.text} gauge')}."
        )


def warn_of_cast(unit: Unit, readings: Any) -> None:
    """Readings in dbar that state no zero and reach below one atmosphere are likely a cast's."""
    unstated = unit.text == "dbar" and unit.ambient is None and not unit.absolute
    if unstated and np.any(unit.to_si(readings) < STANDARD_ATMOSPHERE):
        warnings.warn(
            "a pressure in dbar is taken as absolute. Give the unit 'dbar gauge' if it "
            "counts from the sea's surface, or else 'dbar absolute'.",
            stacklevel=2,
        )


def _choices(unit: Unit, zeros: list[str], cure: Cure) -> str:
    meanings = {
        "gauge": "if it counts up from the atmosphere",
        "absolute": "if it is absolute",
        "vacuum": "if it counts down from the atmosphere",
    }
    return "Give " + ", or ".join(f"{cure(f'{unit.text} {z}')} {meanings[z]}" for z in zeros) + "."


def _as_words(text: str) -> str:
    text = unit_grammar.plain(text[:1000])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)  # CondenserVacuum
    text = re.sub(r"[\s_-]+", " ", text.lower()).replace("[g]", "(g)")
    for phrase, sense in _OTHER_SENSES:
        text = re.sub(phrase, sense, text)
    return text


def _kinds(words: str) -> set[str]:
    return {kind for kind, pattern in _patterns().items() if pattern.search(words)}


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    # Neither end may be inside a word of an alphabet. Chinese and Japanese have no spaces.
    letter = "[a-zà-žа-я]"
    edge = f"(?:(?<!{letter})|(?!{letter}))"
    return {kind: re.compile(f"{edge}(?:{words}){edge}") for kind, words in _WORDS.items()}
