import subprocess
import sys

import pytest
import xarray as xr
from matplotlib import font_manager, rcParams
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.text import Text
from pypdf import PdfReader

import steamtables as st
from steamtables.charts import fonts, wording
from steamtables.quantities import QUANTITIES, lookup

PRICE = r"$5 or $\frac{ 6_0"


def table(**attributes):
    return xr.Dataset({"y": ("x", [1.0, 2.0, 4.0], attributes)}, {"x": [1, 2, 3]})


def test_users_words_stay_text_in_a_pdf(tmp_path):
    words = table(long_name="cost in $ and US$").expand_dims(case=["_a $x$", "b"])
    figure = st.plot_lines(words, title=PRICE, marks={"$m$": 2})
    text = PdfReader(st.save_chart(figure, tmp_path / "a.pdf")).pages[0].extract_text()
    assert [w for w in (PRICE, "ost in $ and US$", "_a $x$", "$m$") if w not in text] == []


def test_a_users_long_name_takes_the_mathematics_out_of_its_heading():
    own = table(long_name=PRICE, units="J/kg").rename(y="enthalpy")
    label = st.plot_lines(own).axes[0].yaxis.label
    assert (label.get_text(), label.get_parse_math()) == (f"{PRICE} h [J/kg]", False)


def test_every_symbol_can_be_typeset():
    made = ["pkw_deviation", "enthalpy_reference", "d_enthalpy_d_pressure_at_temperature"]
    for name in [*QUANTITIES, *made]:
        assert MathTextParser("path").parse(wording.typeset(lookup(name).symbol)).width > 0


@pytest.mark.filterwarnings("error")
def test_japanese_comes_through_where_a_font_has_it():
    if not any("CJK" in font.name for font in font_manager.fontManager.ttflist):
        pytest.skip("no CJK font is installed")
    figure = st.plot_lines(table(), title="蒸気表")
    assert figure._repr_png_().startswith(b"\x89PNG")  # A missing glyph would warn.


def test_a_missing_font_is_named(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", dict)
    with pytest.warns(st.ChartWarning, match="'蒸'.*Install Noto Sans CJK"):
        st.plot_lines(table(), title="蒸気表")


def test_long_words_stay_on_the_page():
    figure = st.plot_lines(table(long_name="a long name " * 9), title="A long title " * 20)
    figure.draw_without_rendering()
    ax = figure.axes[0]
    for text in (ax.title, ax.yaxis.label):
        assert all(figure.bbox.contains(*corner) for corner in text.get_window_extent().corners())


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_chart_is_saved_the_same_each_time_and_changes_no_setting(tmp_path, suffix, start):
    before = dict.copy(rcParams)
    first, second = (
        st.save_chart(st.plot_lines(table()), tmp_path / f"{n}.{suffix}") for n in "ab"
    )
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()
    assert dict.copy(rcParams) == before


def test_a_failed_save_leaves_the_old_file(tmp_path):
    (path := tmp_path / "chart.svg").write_text("old")
    figure = Figure()
    figure.add_artist(Text(text=r"$\frac$"))
    with pytest.raises(ValueError, match="frac"):
        st.save_chart(figure, path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("chart.svg", "old")]


def test_matplotlib_is_imported_only_to_draw_and_pyplot_never(root):
    script = """
import sys, steamtables as st, steamtables.cli.app
assert not {"matplotlib", "xarray", "numpy"} & set(sys.modules)
table = st.build("yamada-figure-1")
assert "matplotlib" not in sys.modules
st.plot_lines(table)._repr_png_()
assert "matplotlib.pyplot" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_command_writes_what_it_is_asked_for(command, tmp_path):
    status, out, err = command(
        "plot", "lines", "steam-si", "enthalpy", "--select", "p=10bar,20", "--select", "T=:400",
        "--mark", "a=b=100", "--size", "5x4", "-o", "a.pdf", "-o", "new/a.svg",
    )  # fmt: skip
    assert (status, out.split(), err) == (0, ["a.pdf", "new/a.svg"], "")
    page = PdfReader(tmp_path / "a.pdf").pages[0]
    assert (page.mediabox.width, page.mediabox.height) == (360, 288)
    words = page.extract_text()
    assert [w in words for w in ("1 MPa", "20 MPa", "a=b", "800")] == [True, True, True, False]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ts", "-o", "a.jpg"], ".png, .svg or .pdf"),
        (["ts", "--x-limits", "1-2"], "as in 4:6"),
        (["regions", "--dpi", "90000"], "dpi must be"),
        (["ts", "--states", "none.csv"], "none.csv: cannot be read"),
        (["map", "steam_si", "enthalpy"], "Did you mean 'steam-si'"),
        (["map", "none.nc"], "no such file"),
        (["fit", "steam-si"], "Dataset of a fit"),
    ],
)
def test_bad_commands_write_nothing(command, tmp_path, arguments, message):
    status, _, err = command("plot", *arguments)
    assert (status, message in err, list(tmp_path.iterdir())) == (2, True, [])


@pytest.mark.parametrize(
    ("symbol", "source"),
    [("c_p,res", r"$c_{p,\mathrm{res}}$"), ("d²B/dT²", r"$\mathrm{d}^2B/\mathrm{d}T^2$")],
)
def test_quantities_are_italic_and_words_and_operators_upright(symbol, source):
    assert wording.typeset(symbol) == source
