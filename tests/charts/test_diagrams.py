from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from iapws import IAPWS97
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from pytest import approx

import steamtables as st

CYCLE = "Zustand;p [bar];T [°C];x;name\n1;0,1;;0;hotwell\n2;35;426,85;;inlet\n3;0,1;;0,9;exhaust\n"


@pytest.fixture(scope="module")
def charts():
    return {kind: st.plot_diagram(kind) for kind in ("ts", "mollier", "ph")}


def some(line):
    """A few points of a line, away from its ends."""
    x, y = line[:, np.isfinite(line).all(axis=0)]
    return list(zip(x, y, strict=True))[len(x) // 7 : -len(x) // 7 : len(x) // 4]


# The other library's inverse functions are good to some 1e-6.
@pytest.mark.parametrize(
    ("kind", "family", "label", "check"),
    [
        ("ts", "pressure", "2 MPa", lambda s, t: (IAPWS97(P=2, s=s).T, t + 273.15)),
        ("ts", "enthalpy", "h = 3000", lambda s, t: (IAPWS97(h=3000, s=s).T, t + 273.15)),
        ("mollier", "pressure", "0.01 MPa", lambda s, h: (IAPWS97(P=0.01, s=s).h, h)),
        ("mollier", "temperature", "500 °C", lambda s, h: (IAPWS97(h=h, s=s).T, 773.15)),
        ("ph", "entropy", "s = 6", lambda h, p: (IAPWS97(P=p, h=h).s, 6)),
        ("ph", "temperature", "300 °C", lambda h, p: (IAPWS97(P=p, h=h).T, 573.15)),
        ("ph", "quality", "x = 0.3", lambda h, p: (IAPWS97(P=p, x=0.3).h, h)),
    ],
)
def test_isolines_hold_what_their_labels_say(charts, drawn, kind, family, label, check):
    line = drawn(charts[kind], family)[label]
    if family == "quality":
        line = line[:, line[1] < 16]  # In region 3 the other library has backward equations only.
    points = some(line[:, line[1] > 0.001] if kind == "ph" else line[:, line[0] < 10])
    theirs, ours = zip(*(check(*point) for point in points), strict=True)
    assert ours == approx(theirs, rel=2e-6)


def test_an_isobar_boils_at_one_temperature(charts, drawn):
    s, t = drawn(charts["ts"], "pressure")["1 MPa"]
    wet = s[np.abs(t + 273.15 - 453.035632) < 5e-7]  # Table 36 of IAPWS-IF97
    assert wet[[0, -1]] == approx([IAPWS97(P=1, x=x).s for x in (0, 1)])
    assert (np.diff(s[np.isfinite(s)]) > 0).all()


@pytest.mark.parametrize("kind", ["ts", "mollier", "ph"])
def test_every_isoline_has_its_label_on_it_and_no_two_labels_touch(charts, kind):
    ax = charts[kind].axes[0]
    charts[kind].draw_without_rendering()
    lines = {line.get_label(): line for line in ax.lines if line.get_label()[0] != "_"}
    labels = [text for text in ax.texts if text.get_text() in lines]
    assert sorted(text.get_text() for text in labels) == sorted(lines)
    boxes = []
    for text in labels:
        centre, angle = ax.transData.transform(text.get_position()), text.get_rotation()
        line = ax.transData.transform(lines[text.get_text()].get_xydata())
        spot = Path.unit_rectangle().transformed(Affine2D().translate(*centre - 0.5))
        assert Path(line[np.isfinite(line).all(axis=1)]).intersects_path(spot, filled=False)
        text.set_rotation(0)
        box = text.get_window_extent()
        text.set_rotation(angle)
        turn = Affine2D().rotate_deg_around(*centre, angle)
        boxes.append(Path(box.corners()[[0, 1, 3, 2, 0]]).transformed(turn))
        assert all(ax.bbox.contains(*corner) for corner in boxes[-1].vertices)
    assert not any(one.intersects_path(other) for one, other in combinations(boxes, 2))


def test_us_units_and_chosen_isolines(drawn):
    isolines = {"pressure": [14.696], "enthalpy": False, "specific_volume": [2]}
    figure = st.plot_diagram("ts", units="us", isolines=isolines)
    assert figure.axes[0].get_ylabel() == "Temperature $T$ [°F]"
    assert not drawn(figure, "enthalpy")
    s, t = drawn(figure, "pressure")["14.696 psia"]
    assert np.interp(1.0, s, t) == approx(211.95, abs=5e-3)
    for s, t in some(drawn(figure, "specific_volume")["v = 2"])[:2]:
        state = st.states(temperature=(t + 459.67) / 1.8, entropy=s * 4186.8)
        assert state.specific_volume.item() == approx(2 * 0.3048**3 / 0.45359237)


def test_a_close_view_has_isolines_of_its_own(drawn):
    figure = st.plot_diagram("mollier", x_limits=[6.99, 7.01], y_limits=[3195, 3205])
    middle = IAPWS97(h=3200, s=7)
    for family, value in (("pressure", middle.P), ("temperature", middle.T - 273.15)):
        values = [float(label.split()[0]) for label in drawn(figure, family)]
        assert len(values) > 5
        assert min(values) < value < max(values)


def test_an_isoline_out_of_sight_is_reported():
    with pytest.warns(st.ChartWarning, match="100000 MPa lies outside"):
        st.plot_diagram("mollier", isolines={"pressure": [1e5]})


def test_the_regions_hold_the_check_states_of_the_release():
    patches = st.plot_diagram("regions", units="si").axes[0].patches
    # Tables 5, 15, 33 and 42, and one state on each side of the 2-3 boundary (30.48 MPa at 700 K).
    states = {(500, 3e6): 1, (300, 3500): 2, (700, 30e6): 2, (700, 31e6): 3, (650, 25.58e6): 3}
    for state, region in (states | {(1500, 30e6): 5, (1500, 51e6): None}).items():
        holding = [p.get_gid() for p in patches if p.get_path().contains_point(state)]
        assert holding == ([f"region-{region}"] if region else [])


def test_states_of_a_file_are_named_completed_and_joined(drawn, tmp_path):
    (tmp_path / "cycle.csv").write_text(CYCLE, encoding="cp1252")
    figure = st.plot_diagram("mollier", tmp_path / "cycle.csv", join=True)
    theirs = [IAPWS97(P=0.01, x=0), IAPWS97(P=3.5, T=700), IAPWS97(P=0.01, x=0.9)]
    s, h = drawn(figure, "states")[0]
    assert [*s, *h] == approx([*(each.s for each in theirs), *(each.h for each in theirs)])
    assert figure.axes[0].get_xlim()[0] < s.min()
    names = [text.get_text() for text in figure.axes[0].texts if text.get_gid() == "state"]
    assert names == ["hotwell", "inlet", "exhaust"]
    assert drawn(figure, "path")[0][:, [0, -1]] == approx(np.array([s, h])[:, [0, -1]])


def test_a_throttle_is_joined_at_constant_enthalpy(drawn):
    valve = st.states(pressure=[10e6, 1e5], enthalpy=2.7e6, properties="temperature")
    assert drawn(st.plot_diagram("mollier", valve, join=True), "path")[0][1] == approx(2700)


def test_both_phases_of_a_saturation_table_are_drawn(drawn):
    table = st.saturation(temperature=[500], properties="density")
    h, p = drawn(st.plot_diagram("ph", table), "states")[0]
    assert h == approx([IAPWS97(T=500, x=x).h for x in (0, 1)])
    assert p == approx(2.63889776, abs=5e-9)


def test_states_out_of_range_are_reported():
    with pytest.warns(st.ChartWarning, match="1 of 2 states.*number 2"):
        st.plot_diagram("regions", pd.DataFrame({"T [K]": [300, 30], "p [MPa]": [1, 1]}))
    with pytest.raises(st.InputError, match="Check the units"):
        st.plot_diagram("ts", pd.DataFrame({"T [K]": [30], "p [MPa]": [1]}))


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        ("molier", {}, "Did you mean 'mollier'"),
        ("ts", {"isolines": {"entropy": [1]}}, "Choose from: pressure"),
        ("ts", {"isolines": {"pressure": "1"}}, "list of up to"),
        ("ph", {"units": {"pressure": "barg"}}, "absolute"),
        ("ph", {"y_limits": [0, 10]}, "above zero"),
        ("mollier", {"x_limits": [6000, 8000]}, r"its units, kJ/\(kg K\) across"),
        ("ts", {"join": True}, "Give states"),
        ("regions", {"model": "iapws95"}, "only IAPWS-IF97"),
    ],
)
def test_bad_requests(kind, arguments, message):
    with pytest.raises(st.InputError, match=message):
        st.plot_diagram(kind, **arguments)
