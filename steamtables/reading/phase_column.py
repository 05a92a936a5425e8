"""The words in which a table gives the phase of each row."""

from __future__ import annotations

import math
import re
from typing import Any

from steamtables.reading.numbers import tidy
from steamtables.reading.text import legible

PHASE = "phase"
LIQUID, VAPOUR, WET, SUPERCRITICAL, ICE = 0.0, 1.0, 2.0, 3.0, 4.0
"""Codes that travel with a table's numbers. The first two are also the vapour fractions."""
PHASE_NAMES = ("liquid", "vapour", "wet", "supercritical", "ice")

PHASE_HEADING = re.compile(
    r"(?i)(fluid |steam |water )?(phase|state|condition|region|(aggregat)?zustand)"
    r"( (name|state|of matter|description|label))?( ?[\[(]-?[\])])?"
)
_WORDS = {
    LIQUID: "l liq liquid subcooled compressed compressible flüssig flüssigkeit liquide",
    VAPOUR: "v g vap vapor vapour gas gaseous superheated dry dampf heißdampf sattdampf vapeur",
    WET: "wet two twophase mixture mixed vle nassdampf",
    SUPERCRITICAL: "supercritical überkritisch",
    ICE: "ice solid eis",
}
_MEANINGS = {word: code for code, words in _WORDS.items() for word in words.split()}
_ALONE = {"water": LIQUID, "wasser": LIQUID, "condensate": LIQUID, "steam": VAPOUR}
"""These yield to any other word, as in "water vapour" and "wet steam"."""
_FILLERS = {"saturated", "sat", "satd", "phase", "phases", "fluid", "region", "and", "ih"}


def phase_code(cell: Any) -> float:
    """NaN unless each word of the cell speaks of the phase: "Main steam" is a name."""
    text = re.sub(r"\b(sub|super)\W", r"\1", legible(tidy(cell)).lower())
    words = set(re.findall(r"[^\W_]+", re.sub(r"^2\W?phase", "two", text))) - _FILLERS
    if not words <= _MEANINGS.keys() | _ALONE.keys():
        return math.nan
    codes = {_MEANINGS[word] for word in words if word in _MEANINGS}
    codes = codes or {_ALONE[word] for word in words}
    if WET in codes or codes == {LIQUID, VAPOUR}:
        return WET
    return max(codes, default=math.nan)
