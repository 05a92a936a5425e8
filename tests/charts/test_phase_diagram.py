import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st


def drawn(figure, gid):
    return next(line for line in figure.axes[0].lines if line.get_gid() == gid).get_xydata()


def test_the_three_lines_meet_and_part_the_phases():
    figure = st.plot_diagram("phases", units="si")
    triple = approx([273.16, 611.657], 1e-6)
    assert drawn(figure, "sublimation")[-1] == triple
    assert drawn(figure, "melting")[0] == triple
    assert drawn(figure, "saturation")[0] == triple
    assert drawn(figure, "melting")[:, 0].min() == approx(251.165)
    areas = {patch.get_label(): patch.get_path() for patch in figure.axes[0].patches}
    places = {(250, 1e5): "ice", (300, 2e9): "ice", (260, 2e8): "liquid", (250, 10): "vapour"}
    for place, phase in places.items():
        assert [name for name, area in areas.items() if area.contains_point(place)] == [phase]


def test_ice_is_drawn_on_the_phase_diagram_alone():
    drying = pd.DataFrame({"T [K]": [293, 233, 233, 303], "p [Pa]": [1e5, 1e5, 10, 10]})
    figure = st.plot_diagram("phases", drying, join=True, units="si")
    assert np.allclose(drawn(figure, "path"), drying)
    ice = st.states(temperature=[250, 273.155], pressure=1e5, phase="ice")
    assert drawn(st.plot_diagram("phases", ice, units="si"), "states")[0] == approx([250, 1e5])
    with pytest.raises(st.InputError, match="phases"):
        st.plot_diagram("ts", ice)


def test_a_recipe_of_ice_draws_it(recipe, command, tmp_path):
    path = recipe("""
        phase = "ice"
        axes.temperature = { unit = "K", values = [200, 250] }
        axes.pressure = { unit = "MPa", values = [0.1] }
        charts = [{ kind = "phases" }]
    """)
    assert command("build", path)[0] == 0
    assert (tmp_path / "outputs/table.png").read_bytes().startswith(b"\x89PNG")


def test_heavy_water_has_its_own_lines():
    figure = st.plot_diagram("phases", fluid="D2O", units="si")
    assert "heavy water" in figure.axes[0].get_title()
    assert drawn(figure, "triple")[0] == approx([276.969, 661.59])
    assert figure.axes[0].get_ylim()[1] <= drawn(figure, "melting")[:, 1].max()
