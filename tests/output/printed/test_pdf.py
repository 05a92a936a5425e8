import re
from functools import partial

import matplotlib
import numpy as np
import pytest
import typst
import xarray as xr
from pypdf import PdfReader

import steamtables as st


@pytest.fixture
def pages_of(tmp_path):
    return lambda table, **options: PdfReader(st.write(table, tmp_path / "t.pdf", **options)).pages


def rows(page):
    return [line.split() for line in page.extract_text().splitlines()]


def placed(page):
    """Each piece of text with the point at which it starts, and its font."""
    found = []

    def visit(text, outer, inner, font, size):
        x = inner[4] * outer[0] + outer[4]
        y = inner[5] * outer[3] + outer[5]
        found.append((text.strip(), x, y, font and font["/BaseFont"], size))

    page.extract_text(visitor_text=visit)
    return [entry for entry in found if entry[0]]


def test_the_published_check_values_are_read_back(pages_of):
    (page,) = pages_of(st.build("if97-verification"))
    table_5 = "300 3 0.00100215168 115.331273 112.324818 0.392294792 4.17301218 1507.73921 1"
    table_15 = "700 30 0.00542946619 2631.49474 2468.61076 5.17540298 10.3505092 480.386523 2"
    assert table_5.split() in rows(page)
    assert table_15.split() in rows(page)
    assert "Wagner et al. (2000)" in page.extract_text()


def test_isobars_share_their_temperatures_under_the_saturated_rows(pages_of, isobars):
    lines = rows(pages_of(isobars.sel(pressure=[3, 30]))[0])
    by_key = {line[0]: line[1:] for line in lines}
    assert by_key["500"][:3] == ["0.0012024", "975.54", "4.6558"]
    assert by_key["700"][3:] == ["0.0054295", "2631.5", "10.351"]
    keys = [" ".join(line[:2]) for line in lines]
    assert (
        keys.index("sat. vapour")
        == keys.index("sat. liquid") + 1
        == keys.index("300 0.0010022") - 1
    )


def test_the_rule_of_an_isobar_lies_at_its_boiling_point(pages_of, isobars):
    """At 3 MPa water boils at 507 K."""
    page = pages_of(isobars.sel(pressure=[3, 30]))[0]
    heights = {text.split()[0]: y for text, _, y, *_ in placed(page)}
    strokes = []

    def visit(operator, operands, outer, inner):
        if operator == b"m":
            strokes.append(operands[1] * outer[3] + outer[5])

    page.extract_text(visitor_operand_before=visit)
    (rule,) = (y for y in strokes if heights["1080"] < y < heights["300"])
    assert heights["520"] < rule < heights["500"]


def test_every_page_has_the_headings_and_no_row_is_lost(pages_of):
    wide = ["specific_volume", "enthalpy", "entropy"]
    pages = pages_of(st.saturation(temperature=range(280, 430), properties=wide))
    assert len(pages) > 2
    keys = []
    for page in pages:
        found = [int(row[0]) for row in rows(page) if row[0].isdigit() and len(row) > 5]
        assert not found or ("Specific enthalpy" in page.extract_text() and len(found) >= 3)
        keys += found
    assert keys == list(range(280, 430))


def test_a_wide_table_keeps_every_column_on_the_paper(pages_of):
    values = np.arange(120).reshape(40, 3) + 1000.5
    table = xr.Dataset({f"x{k}": ("run", row) for k, row in enumerate(values)}, {"run": [7, 8, 9]})
    pages = pages_of(table, paper="letter")
    assert pages[0].mediabox[2:] == [612, 792]
    text = "\n".join(page.extract_text() for page in pages)
    assert sorted(map(float, re.findall(r"\d{4}\.5", text))) == sorted(values.ravel())
    assert all(line[0] in "789" for line in text.splitlines() if ".5" in line)
    assert all(50 < x < 612 - 54 for page in pages for _, x, *_ in placed(page))


def test_symbols_have_italics_and_subscripts(pages_of, isobars):
    pieces = placed(pages_of(isobars.sel(pressure=30))[0])
    at = next(
        k for k, piece in enumerate(pieces) if piece[0].endswith("c") and "Italic" in piece[3]
    )
    (*_, line, _, size), (letter, _, lowered, _, smaller) = pieces[at : at + 2]
    assert (letter, lowered < line, smaller < size) == ("p", True, True)


@pytest.mark.parametrize("text", ['#read("x") *a* _b_ $c$ <d> @e', "= 飽和水と蒸気の表"])
def test_users_text_comes_through_as_text(pages_of, labelled, text):
    try:
        (page,) = pages_of(labelled(text))
    except st.InputError as error:
        assert "Noto Serif CJK JP" in str(error)
        pytest.skip("there is no Japanese font")
    assert "".join(page.extract_text().split()).count("".join(text.split())) >= 4


def test_a_missing_font_is_named_and_can_be_supplied(pages_of, labelled, monkeypatch, tmp_path):
    monkeypatch.setattr(typst, "Fonts", partial(typst.Fonts, include_system_fonts=False))
    with pytest.raises(st.InputError, match=r"U\+84B8.*Noto Serif CJK JP.*STEAMTABLES_FONTS"):
        pages_of(labelled("蒸"))
    with pytest.raises(st.InputError, match="CANADIAN SYLLABICS"):
        pages_of(labelled("ᐁ"))
    assert not list(tmp_path.iterdir())
    monkeypatch.setenv("STEAMTABLES_FONTS", f"{matplotlib.get_data_path()}/fonts/ttf")
    assert "ᐁ" in pages_of(labelled("ᐁ"))[0].extract_text()
