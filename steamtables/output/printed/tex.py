r"""Tables as LaTeX to `\input`, for booktabs and siunitx.

They are plain `tabular`s of at most a page each, which work in a float and in two columns alike.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from steamtables.output.printed import paging
from steamtables.output.printed.document import Document, Table
from steamtables.output.printed.lettering import ON_THE_LINE, RAISED, Run, Text, plain
from steamtables.output.printed.paging import Band, Page
from steamtables.output.printed.panels import Head, Strip, panels_of, spans
from steamtables.output.printed.rounding import is_number

# About what a line of 16 cm holds in \footnotesize, and in \scriptsize.
_PAGE, _SMALL_PRINT = Page(51, 46, breaks=False), Page(60, 50, breaks=False)

_OPENING = r"""% Needs \usepackage{booktabs,siunitx}. With graphicx, wide tables shrink to the line.
% Define any of these four commands before \input to change what it does.
\begingroup
\providecommand{\steamtablestitle}[1]{\par\addvspace{\bigskipamount}%
  {\noindent\bfseries#1\par}\nopagebreak}
\providecommand{\steamtablestext}[1]{{\noindent\small#1\par}\nopagebreak}
\providecommand{\steamtablesnote}[1]{{\noindent\footnotesize#1\par}}
\providecommand{\steamtablesbody}[2]{\par\smallskip\noindent
  {#1\setlength{\tabcolsep}{0.45em}\sbox0{#2}%
  \ifdefined\resizebox\ifdim\wd0>\linewidth\sbox2{\resizebox{\linewidth}{!}{\usebox0}}%
  \sbox0{\usebox2}\fi\fi\makebox[\linewidth]{\usebox0}}\par\medskip}
\sisetup{group-digits=false}"""

_FOREIGN = "% Some text is not Latin. Use LuaLaTeX or XeLaTeX, with a font that has it"
_JAPANESE = r": for Japanese, LuaLaTeX and \usepackage{luatexja}"

_GREEK_NAMES = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True))
_MATHEMATICS = {letter: rf"\{name}" for letter, name in _GREEK.items()} | {
    "′": "'", "″": "''", "∂": r"\partial", "√": r"\surd", "−": "-", "≤": r"\le", "≥": r"\ge",
    "≈": r"\approx", "≠": r"\ne", "∞": r"\infty", "→": r"\to", "⋅": r"\cdot",
    "∆": r"\Delta", "≡": r"\equiv", "↔": r"\leftrightarrow", "⇌": r"\rightleftharpoons",
    "⇒": r"\Rightarrow", "⇐": r"\Leftarrow", "⇔": r"\Leftrightarrow", "∝": r"\propto",
    "∼": r"\sim", "≃": r"\simeq", "≅": r"\cong", "≪": r"\ll", "≫": r"\gg", "∓": r"\mp",
    "∑": r"\sum", "∏": r"\prod", "∫": r"\int", "∇": r"\nabla", "∈": r"\in", "∙": r"\cdot",
    "≦": r"\le", "≧": r"\ge", "ϑ": r"\vartheta", "ϕ": r"\phi", "ϵ": r"\epsilon", "ℓ": r"\ell",
    "ϱ": r"\varrho", "ς": r"\varsigma", "⁺": "^+", "₊": "_+", "₋": "_-", "ⁿ": "^n",
    **{chr(0x2080 + digit): f"_{digit}" for digit in range(10)},
}  # fmt: skip
_SPELLINGS = {
    **{mark: rf"\ensuremath{{{code}}}" for mark, code in _MATHEMATICS.items()},
    **{mark: rf"\{mark}" for mark in "&%$#_{}"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}", "[": "{[}", "]": "{]}", "*": "{*}", "–": r"\textendash{}",
    "°": r"\ensuremath{^\circ}", "µ": r"\textmu{}", "℃": r"\ensuremath{^\circ}C",
    "℉": r"\ensuremath{^\circ}F",
}  # fmt: skip
_IN_PDFLATEX = re.compile("[ -~\u00a0-\u017e‘’“”—…†‡•‰€™←↑↓№ȘșȚț]")
_ONLY_IN_T1 = "«»‹›„‚ðÐþÞąĄęĘįĮųŲđĐŋŊ"
_SPECIAL = re.compile(f"([{RAISED}]+)|(-(?=-))|.")
_LOWER = str.maketrans(RAISED, ON_THE_LINE)


def render(document: Document) -> str:
    lines = [_command("title", document.title), _command("text", document.description)]
    for part in document.parts:
        lines += [_command("title", part.title), _command("text", part.description)]
        for table in part.tables:
            lines.append(_command("text", table.caption))
            lines += _tabulars(table)
    symbols = "; ".join(f"{_lettered(s)}, {escape(meaning)}" for s, meaning in document.symbols)
    lines.append(symbols and rf"\steamtablesnote{{{symbols}.}}")
    lines += [_command("note", source) for source in document.sources]
    body = "\n".join(filter(None, lines))

    scripts = {unicodedata.name(c, "?").split()[0] for c in set(body) if c.isalpha()} - {"LATIN"}
    japanese = scripts & {"CJK", "HIRAGANA", "KATAKANA"}
    advice = f"{_FOREIGN}{_JAPANESE if japanese else ''}.\n" if scripts else ""
    return f"{advice}{_OPENING}\n{body}\n\\endgroup\n"


def escape(text: str) -> str:
    """Keep text from being read as commands, and spell what pdfLaTeX has no letter for."""

    def spelling(found: re.Match[str]) -> str:
        if found[1]:
            return rf"\textsuperscript{{{found[1].translate(_LOWER).replace('-', '$-$')}}}"
        return "-{}" if found[2] else _SPELLINGS.get(found[0]) or _character(found[0])

    return _SPECIAL.sub(spelling, unicodedata.normalize("NFC", text))


def _character(mark: str) -> str:
    """What pdfLaTeX would stop at gets a stand-in there. LuaLaTeX and XeLaTeX print it as it is."""
    if mark in _ONLY_IN_T1:
        stand_in = rf"{{\fontencoding{{T1}}\selectfont {mark}}}"
    elif (_IN_PDFLATEX.match(mark) and mark not in "ĦħĸĿŀŉŦŧ") or _is_foreign(mark):
        return mark
    else:
        simpler = unicodedata.normalize("NFKD", mark).encode("ascii", "ignore").decode()
        stand_in = escape(simpler or f"[U+{ord(mark):04X}]")
    return rf"\ifdefined\Umathchar{{}}{mark}\else{{}}{stand_in}\fi{{}}"


def _is_foreign(mark: str) -> bool:
    """Whether it belongs to a script for which the file's first line asks for another engine."""
    letter = mark.isalpha() and not unicodedata.name(mark, "").startswith("LATIN")
    return letter or "\u3000" <= mark <= "\u30ff"


def _command(name: str, text: str) -> str:
    return text and rf"\steamtables{name}{{{escape(text)}}}"


def _lettered(text: Text) -> str:
    """Symbols in math mode, and all else as text."""
    code = ""
    for in_math, runs in groupby(text, lambda r: r.italic or r.subscript or r.text in ("′", "″")):
        if not in_math:
            code += "".join(escape(run.text) for run in runs)
            continue
        formula = ""
        for lowered, members in groupby(runs, lambda run: run.subscript):
            letters = "".join(map(_mathematics, members)).strip()
            formula += f"_{{{letters}}}" if lowered else letters
        code += f"${formula}$"
    return code


def _mathematics(run: Run) -> str:
    if run.subscript and not run.italic and not run.text.isdecimal():
        return rf"\textrm{{{escape(run.text)}}}"
    return "".join(f"{_MATHEMATICS[c]} " if c in _MATHEMATICS else c for c in run.text)


def _tabulars(table: Table) -> Iterator[str]:
    """In the smaller size only if that keeps columns together that would be parted."""
    fits = all(paging.width([panel]) <= _PAGE.width for panel in panels_of(table))
    for band in paging.bands(table, _PAGE if fits and not table.panels else _SMALL_PRINT):
        size = "footnotesize" if fits and paging.width(band) <= _PAGE.width else "scriptsize"
        yield rf"\steamtablesbody{{\{size}}}{{%"
        yield from _tabular(band)
        yield "}"


def _tabular(band: Band) -> Iterator[str]:
    strips = paging.strips_of(band)
    yield rf"\begin{{tabular}}{{{' '.join(map(_specifier, strips))}}}"
    yield r"\toprule"
    for heads in paging.band_heads(band):
        yield " & ".join(_head(head, strips[span.start]) for head, span in spans(heads)) + r" \\"
        ruled = [_rule(span.start, span.stop, "(lr)") for head, span in spans(heads) if head.ruled]
        yield from filter(None, ["".join(ruled)])
    yield r"\midrule"
    rules, top = paging.rules(band), paging.hoisted_rows(band)
    for row in range(len(band[0])):
        if row and row == top:
            yield r"\midrule"
        elif row > top and (row - top) % 5 == 0:
            yield r"\addlinespace[0.3em]"
        yield from filter(None, ["".join(_rule(a, b) for y, a, b in rules if y == row)])
        yield " & ".join(_cell(strip, row) for strip in strips) + r" \\"
    yield r"\bottomrule"
    yield r"\end{tabular}%"


def _rule(start: int, stop: int, trim: str = "") -> str:
    return rf"\cmidrule{trim}{{{start + 1}-{stop}}}"


def _specifier(strip: Strip | None) -> str:
    if strip is None:
        return "c"
    if not strip.numeric:
        return f"p{{{paging.LONGEST_LINE:g}em}}" if paging.wraps(strip) else "l"
    numbers = [re.split("[.e]", _completed(cell)) for cell in strip.cells if is_number(cell)]
    whole, decimals, power = (
        max((len(parts[k].lstrip("-")) for parts in numbers), default=0) for k in range(3)
    )
    sign = "-" if any(parts[0].startswith("-") for parts in numbers) else ""
    return f"S[table-format={sign}{whole or 1}.{decimals}{f'e-{power}' if power else ''}]"


def _completed(number: str) -> str:
    """With a point and an exponent, either of which may have no digits."""
    mantissa, _, exponent = number.partition("e")
    return f"{mantissa}{'' if '.' in mantissa else '.'}e{exponent and int(exponent)}"


def _head(head: Head, strip: Strip | None) -> str:
    if not head.text and head.span == 1:
        return ""
    side = "c" if head.ruled or (strip and strip.numeric) else "l"
    if paging.length(plain(head.text)) > 2 * paging.LONGEST_LINE:
        side = f"p{{{paging.LONGEST_LINE:g}em}}"
    return rf"\multicolumn{{{head.span}}}{{{side}}}{{{_lettered(head.text)}}}"


def _cell(strip: Strip | None, row: int) -> str:
    text = strip.cells[row] if strip and row < len(strip.cells) else ""
    if not (strip and strip.numeric and text):
        return escape(text)
    return text if is_number(text) else rf"\multicolumn{{1}}{{c}}{{{escape(text)}}}"
