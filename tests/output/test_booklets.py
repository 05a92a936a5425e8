import re

import pytest
import xarray as xr
from pypdf import PdfReader

import steamtables as st

BOILING = """
    title = "Boiling points"
    properties = ["enthalpy"]
    [axes.pressure]
    unit = "MPa"
    values = [0.1, 1, 10]
    [table.decimals]
    temperature = 6
"""


def texts(path):
    return [page.extract_text() for page in PdfReader(path).pages]


@pytest.mark.parametrize(
    ("name", "width", "latent_heat"), [("booklet-si", 595, "2256.5"), ("booklet-us", 612, "970.11")]
)
def test_the_shipped_booklets_are_complete(command, name, width, latent_heat):
    """At 100 °C the heat of vaporisation is 2256.47 kJ/kg, and 1 Btu/lb is 2.326 kJ/kg."""
    assert command("build", name)[:2] == (0, f"outputs/{name}.pdf\n")
    assert round(PdfReader(f"outputs/{name}.pdf").pages[0].mediabox.width) == width
    cover, notes, *_ = pages = texts(f"outputs/{name}.pdf")
    entries = re.findall(r"^\d ?(\w.*?) ?(?:\. ?){3,}(\d+)$", cover.replace("\u2060", ""), re.M)
    assert len(entries) == 6 and entries[2][0].startswith("Saturated ice")
    assert all(title in pages[int(page) - 1] for title, page in entries)
    assert notes.count("IAPWS R7-97") == notes.count("dynamic viscosity") == 1
    assert latent_heat in pages[2]


def test_parts_are_found_from_the_booklets_own_folder(command, recipe, tmp_path):
    (tmp_path / "course/tables").mkdir(parents=True)
    recipe(BOILING, "course/tables/boiling.toml")
    recipe('parts = ["boiling.toml"]', "course/tables/inner.toml")
    parts = '["tables/inner.toml", "review-table-1", "tables/boiling.toml"]'
    recipe(f'title = "Week 3"\nparts = {parts}', "course/week.toml")
    assert command("build", "course/week.toml", "--format", "md,nc")[0] == 0
    text = (tmp_path / "outputs/week.md").read_text("utf-8")
    assert re.findall(r"^##? (\w+)", text, re.M) == ["Week", "Boiling", "The", "Boiling"]
    assert "453.035632" in text  # IF97, Table 36
    with xr.open_datatree(tmp_path / "outputs/week.nc") as tree:
        assert list(tree.children) == ["boiling", "review-table-1", "boiling-2"]
        assert tree["boiling"].temperature[1].item() == pytest.approx(453.035632, abs=5e-7)


def test_the_command_line_binds_recipes(command, recipe):
    arguments = recipe(BOILING), "review-table-1", "--booklet", "Week 3", "--paper", "letter"
    assert command("build", *arguments)[:2] == (0, "outputs/Week 3.pdf\n")
    cover, _, tables = texts("outputs/Week 3.pdf")
    assert cover.startswith("Week 3")
    assert "453.035632" in tables and "0.99936" in tables


def test_python_binds_datasets(tmp_path, recipe):
    parts = [st.build(recipe(BOILING)), st.virial("Ar", temperature=[300])]
    cover, notes, tables = texts(st.write(parts, tmp_path / "t.pdf", title="Handout"))
    assert cover.startswith("Handout") and "Boiling points" in cover
    assert "second virial coefficient" in notes and "specific enthalpy" in notes
    assert "453.035632" in tables


@pytest.mark.usefixtures("interpreted")
def test_building_a_booklet_gives_a_lazy_tree(no_compute):
    with no_compute():
        tree = st.build("booklet-si")
    assert tree["steam-si"].to_dataset().identical(st.build("steam-si"))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('parts = ["table.toml"]', [], "table.toml would be a part of itself"),
        ('parts = ["other.toml"]', [], "other.toml: parts[1]: "),
        ('parts = ["steam-si", "steam_us"]', [], "parts[2]: unknown recipe 'steam_us'. Did you"),
        ('parts = ["none.toml"]', [], "none.toml: no such file"),
        ("parts = []", [], "parts: the list is empty"),
        (f"parts = {['review-table-1'] * 101}", [], "may have 100 parts"),
        ('parts = ["steam-si"]\npaper = "a3"', [], "paper: should be 'a4' or 'letter'"),
        ('parts = ["billion-states"]', [], "limit for .pdf is 100,000"),
        ('parts = ["steam-si"]', ["--format", "csv"], "this is a booklet"),
        ('parts = ["steam-si"]', ["--booklet", "a/b.pdf"], "--out"),
        ('parts = ["steam-si"]', ["--paper", "A5"], "unknown paper"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_booklet_is_refused(command, recipe, tmp_path, text, options, message):
    recipe('parts = ["table.toml"]', "other.toml")
    status, out, err = command("build", recipe(text), *options)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err
    assert not (tmp_path / "outputs").exists()
