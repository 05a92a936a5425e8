from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader
from pytest import approx

import steamtables as st
from steamtables.recipe.loading import load
from tests.support import printed

GRID = """
[axes.temperature]
unit = "K"
values = [300, 500, 700]
[axes.pressure]
unit = "MPa"
values = [3, 30]
"""


def shipped(name, number=0):
    source = load(name)
    return source.recipe.charts[number].draw(source.dataset())


def test_yamada_figure_1_passes_through_table_1(drawn):
    lines = drawn(shipped("yamada-figure-1"), "curve")
    assert list(lines) == ["yamada", "hgk", "le-fevre", "keenan", "ifc67"]
    assert np.interp(373.15, *lines["yamada"]) == printed("-24.50000")
    assert np.interp(373.15, *lines["hgk"]) == printed("-25.12846")


def test_yamada_figure_3_has_the_deviations_of_table_2(drawn):
    ((t, deviation),) = drawn(shipped("yamada-figure-3"), "curve").values()
    for temperature, own, woolley in [
        (400, 1.90224, 1.90185),
        (570, 1.99709, 1.99754),
        (810, 2.15671, 2.15629),
        (1110, 2.36735, 2.36803),
    ]:
        # Woolley's formula gives his column to 1e-4 J/(g K).
        expected = approx(100 * (own - woolley) / woolley, abs=100 * 1e-4 / woolley)
        assert deviation[t == temperature] == expected


def test_yamada_figure_a1_is_t_db_dt_less_b(drawn):
    ((t, y),) = drawn(shipped("yamada-figure-a1"), "curve").values()
    t, y, units = t[1:], y[1:], {"second_virial": "cm3/g"}
    below, b, above = (
        st.virial("H2O", t + step, method="yamada", units=units).second_virial.values
        for step in (-1e-3, 0, 1e-3)
    )
    assert y == approx(t * (above - below) / 2e-3 - b)


def test_the_reviews_figure_2_marks_the_characteristic_temperatures(drawn):
    figure = shipped("review-figure-2")
    t, b = next(iter(drawn(figure, "curve").values()))
    assert (np.interp(1, t, b), t[b.argmax()]) == approx((0, 7), abs=1e-8)
    gas = st.virial(st.LennardJones(epsilon_k=100, sigma=3e-10))
    own = np.array([gas.boyle_temperature, gas.inversion_temperature, gas.joule_temperature])
    assert [x[0] for x, _ in drawn(figure, "mark").values()] == approx(own / own[0], abs=5e-5)


def test_shibues_map_of_a_h_has_his_two_large_deviations_and_33_empty_cells():
    (mesh,) = shipped("shibue-deviation", 1).axes[0].collections
    table, values = st.build("shibue-deviation"), mesh.get_array()
    rows, columns = np.nonzero((np.abs(values) > 1).filled(False))
    assert table.temperature.values[columns].tolist() == [698.15, 798.15]
    assert table.pressure.values[rows].tolist() == [20, 30]
    assert values.mask.sum() == 33
    colours = mesh.to_rgba(np.array([-50, -1.1, -0.7, -0.3, -0.09, 0.09, 0.3, 0.7, 1.1, 50]))
    assert np.flatnonzero(~np.diff(colours, axis=0).any(axis=1)).tolist() == [0, 4, 8]


def test_a_chart_of_a_recipe_is_named_and_saved(recipe, tmp_path):
    charts = """
    [[charts]]
    kind = "ts"
    name = "states"
    format = "pdf"
    units = "us"
    isolines = { pressure = [100], enthalpy = false }
    [[charts]]
    variables = "density"
    select = { pressure = [3], temperature = { start = 400 } }
    """
    source = load(recipe(GRID + charts))
    first, second = source.recipe.charts
    assert second.path(Path("out"), "v1.2") == Path("out/v1.2.png")
    path = first.save(source.dataset(), first.path(tmp_path, "table"))
    assert path.name == "table-states.pdf"
    assert "100 psia" in PdfReader(path).pages[0].extract_text()
    assert second.draw(source.dataset()).axes[0].lines[0].get_xdata()[0] == 500


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('kind = "maps"', r"charts\[1\]: .*Did you mean 'map'"),
        ('variables = "entalpy"', r"charts\[1\]: .*Did you mean 'enthalpy'"),
        ("variables = 3", r"charts\[1\].variables: should be a name"),
        ('kind = "map"\nvariables = "density"', "has no variables.*variable, x, y"),
        ('variables = "density"\nselect = { pressure = 4 }', "nearest is 3"),
        ('variables = "density"\nformat = "jpg"', ".png, .svg or .pdf"),
        ('variables = "density"\nname = "a/b"', "letters, digits"),
        ('variables = "density"\ny_scale = "lg"', "Did you mean 'log'"),
        ('variables = "density"\n[[charts]]\nkind = "ts"', r"charts\[2\]: .*replace"),
        ('kind = "fit"', "not a fit"),
        ('kind = "ph"\nunits = "imperial"', "unit system"),
    ],
)
def test_bad_charts_are_refused_before_any_work(recipe, no_compute, keys, message):
    with no_compute(), pytest.raises(st.InputError, match=message):
        st.build(recipe(f"{GRID}[[charts]]\n{keys}\n"))
