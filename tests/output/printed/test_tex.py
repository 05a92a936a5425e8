import shutil
import subprocess

import pytest
from pypdf import PdfReader

import steamtables as st

MARKUP = r"[1] \input{x} 100% a_b & #1 $x$ ~^ <|> --"


@pytest.fixture
def tex_of(tmp_path):
    return lambda table: st.write(table, tmp_path / "t.tex").read_text("utf-8")


def test_numbers_stand_in_siunitx_columns_under_symbols(tex_of, isobars):
    tex = tex_of(isobars.sel(pressure=[3]))
    assert r"500 & 0.0012024 & 975.54 & 4.6558 &" in tex
    assert "{S[table-format=4.2] S[table-format=1.7] S[table-format=4.2] " in tex
    assert r"{$c_{p}$}" in tex
    assert r"m\textsuperscript{3}/kg" in tex
    assert tex.partition(r"sat. liquid \\")[2].split()[0] == r"\cmidrule{1-5}"
    assert tex.isascii()


def test_japanese_is_kept_and_the_file_says_what_it_needs(tex_of, labelled):
    tex = tex_of(labelled("蒸気表"))
    assert r"\steamtablestitle{蒸気表}" in tex
    assert "luatexja" in tex.splitlines()[0]


@pytest.mark.parametrize(
    ("packages", "opening", "closing"),
    [
        ("booktabs,siunitx", "", ""),
        (
            "booktabs,siunitx,graphicx",
            r"\newcommand{\steamtablestitle}[1]{\caption{#1}}\begin{table}",
            r"\end{table}",
        ),
    ],
)
def test_it_compiles(tex_of, labelled, tmp_path, packages, opening, closing):
    if (
        not shutil.which("pdflatex")
        or subprocess.run(["kpsewhich", "siunitx.sty", "lmodern.sty"]).returncode
    ):
        pytest.skip("there is no pdflatex with siunitx and lmodern")
    line = st.saturation(temperature=[300, 700], properties="all")
    tex_of([labelled(MARKUP), line, st.virial({"CH4": 0.7, "C3H8": 0.3}, temperature=[350])])
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage[T1]{{fontenc}}\usepackage{{lmodern,{packages}}}"
        rf"\pdfpageheight=60cm\begin{{document}}{opening}\input{{t}}{closing}\end{{document}}"
    )
    arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper"]
    run = subprocess.run(arguments, cwd=tmp_path, capture_output=True, timeout=120)
    assert run.returncode == 0, run.stdout[-2000:]
    assert b"Overfull \\hbox" not in run.stdout
    text = "".join(
        "".join(p.extract_text().split()) for p in PdfReader(tmp_path / "paper.pdf").pages
    )
    assert text.count("".join(MARKUP.split())) >= 4
    assert "3536.6" in text  # IF97, Table 35
    assert ("Table1:" in text) == bool(opening)
