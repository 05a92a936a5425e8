"""Putting text on a chart so that it stays text, in fonts that have its characters."""

from __future__ import annotations

import textwrap
import unicodedata
from functools import cache

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from steamtables.charts.options import ChartWarning
from steamtables.charts.wording import Typeset
from steamtables.datasets.assembly import warn
from steamtables.output.printed.lettering import LONGEST_TITLE, check_length, printable

_FIRST_CHOICES = ("DejaVu Sans", "Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "Meiryo")
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")


def write(artist: Text, text: str, size: float, width: float | None = None) -> Text:
    """Give an artist its text, in lines of at most about `width` points."""
    check_length("chart's text", text, 5 * LONGEST_TITLE)
    if not isinstance(text, Typeset):
        text = "\n".join(map(printable, text.splitlines()))
    artist.set(text=text, fontsize=size, usetex=False, parse_math=isinstance(text, Typeset))
    if isinstance(text, Typeset):
        if width and width_of(text.plain, size) > width:
            artist.set_text(text.replace(" $", "\n$", 1))
        return artist
    if lacking := _lacking(text, font_manager.findfont(artist.get_fontproperties())):
        artist.set_fontfamily([*artist.get_fontfamily(), *_fallbacks(text, lacking)])
    if width:
        lines = [_wrapped(line, size, width) for line in text.splitlines()]
        artist.set_text("\n".join(lines))
    return artist


def width_of(text: str, size: float) -> float:
    """In points. A character beyond Matplotlib's own font counts as a square."""
    font = FontProperties(family=["DejaVu Sans"], size=size)
    lacking = _lacking(text, font_manager.findfont(font))
    known = "".join(c for c in text if c.isprintable() and c not in lacking)
    width = text_to_path.get_text_width_height_descent(known, font, False)[0]
    return width + size * (len(text) - len(known))


def _wrapped(line: str, size: float, width: float) -> str:
    if (full := width_of(line, size)) <= width:
        return line
    most = max(8, int(0.96 * len(line) * width / full))
    count = len(textwrap.wrap(line, most))
    # The narrowest measure that needs no more lines leaves no word alone on the last.
    least = max(most // 2, min(most, max(map(len, line.split()), default=0)))
    even = (textwrap.wrap(line, n, break_on_hyphens=False) for n in range(least, most + 1))
    return "\n".join(next((e for e in even if len(e) <= count), textwrap.wrap(line, most)))


@cache
def _characters(path: str) -> frozenset[int]:
    try:
        return frozenset(font_manager.get_font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


def _lacking(text: str | set[str], path: str) -> set[str]:
    return {c for c in text if c.isprintable() and ord(c) not in _characters(path)}


def _installed() -> dict[str, str]:
    """A file of each upright family, the likeliest first."""
    fonts = [
        font
        for font in font_manager.fontManager.ttflist
        # "Last Resort" has a box for every character, and a colour font cannot be scaled.
        if font.style == "normal" and "Last Resort" not in font.name and "Color" not in font.name
    ]
    fonts.sort(key=lambda f: (f.name not in _FIRST_CHOICES, "Sans" not in f.name, f.name))
    return {font.name: font.fname for font in fonts}


def _fallbacks(text: str, lacking: set[str]) -> list[str]:
    families = []
    for family, path in _installed().items():
        if (rest := _lacking(lacking, path)) != lacking:
            families.append(family)
        if not (lacking := rest):
            return families
    first = min(lacking, key=text.index)
    name = unicodedata.name(first, "")
    font = "Noto Sans Symbols 2 or Noto Emoji"
    if name.startswith(_EAST_ASIAN):
        font = "Noto Sans CJK"
    elif unicodedata.category(first)[0] in "LM":
        font = f"Noto Sans {name.partition(' ')[0].title()}".strip()
    warn(
        f"no installed font has {first!r} (U+{ord(first):04X}) of {text!r}, so it is drawn as a "
        f"box. Install {font}, and delete Matplotlib's font cache.",
        ChartWarning,
    )
    return families
