"""Pairs with volume or internal energy, T with h, and the quality without T or p."""

import numpy as np
import pytest

import steamtables as st
from tests.support import assert_allclose, printed

PAIRS = [
    ("pressure", "internal_energy"),
    ("pressure", "specific_volume"),
    ("temperature", "specific_volume"),
    ("temperature", "enthalpy"),
    ("temperature", "internal_energy"),
    ("specific_volume", "internal_energy"),
    ("density", "enthalpy"),
    ("density", "entropy"),
    ("density", "quality"),
    ("enthalpy", "quality"),
    ("entropy", "quality"),
    ("internal_energy", "quality"),
]
SIZES = {"enthalpy": 1e5, "internal_energy": 1e5, "entropy": 400, "quality": 1}
"""Of quantities that pass through zero."""


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        # From iapws 1.5.5 and CoolProp 8.1.0
        (
            {"specific_volume": 0.2, "internal_energy": 2600e3},
            {"temperature": "461.4444", "pressure": "996974.9"},
        ),
        (
            {"pressure": 0.15e6, "specific_volume": 0.8475},
            {"temperature": "384.4994", "quality": "0.7308096"},
        ),
        (
            {"temperature": 343.15, "specific_volume": 0.3},
            {"pressure": "31200.93", "quality": "0.05933831"},
        ),
        ({"pressure": 1e6, "internal_energy": 2800e3}, {"temperature": "577.0121"}),
        ({"temperature": 573.15, "enthalpy": 3000e3}, {"pressure": "2816741"}),
        ({"temperature": 300, "enthalpy": 120e3}, {"quality": "0.003050578"}),
        ({"temperature": 300, "enthalpy": 120e3, "phase": "liquid"}, {"pressure": "8103427"}),
        ({"entropy": 6500, "quality": 1}, {"temperature": "463.9215"}),
        ({"enthalpy": 891066, "quality": 0.02}, {"temperature": "473.1500"}),
        (
            {"density": 1.9811, "quality": 0.3},
            {"temperature": "373.0005", "internal_energy": "1044655"},
        ),
        ({"density": 0.2, "entropy": 7800}, {"temperature": "354.8435", "enthalpy": "2648919"}),
        ({"density": 5, "enthalpy": 2900e3}, {"temperature": "506.0212", "pressure": "1113188"}),
    ],
    ids=str,
)
def test_textbook_problems(given, expected):
    table, one = st.states(**given, model="iapws95"), st.state(**given, model="iapws95")
    for name, text in expected.items():
        assert table[name].item() == printed(text)
        assert getattr(one, name) == printed(text)
    assert ("ambiguous" in one.flag_names) == (given.get("temperature") == 300)


def known_states(model, wet_only):
    random = np.random.default_rng(14)
    quality = np.concatenate([[0, 1] * 8, random.random(44)])
    boiling = np.concatenate([random.uniform(273.16, 646, 45), 647 - random.uniform(0, 25, 15)])
    parts = [st.states(temperature=random.permutation(boiling), quality=quality, model=model)]
    if not wet_only:
        hottest, highest = (2270, 50e6) if model == "if97" else (1270, 600e6)
        t = [random.uniform(275, hottest, 50), random.uniform(275, 860, 60)]
        p = [np.exp(random.uniform(3, np.log(highest), 50)), random.uniform(1e6, 1e8, 60)]
        parts.append(
            st.states(temperature=np.concatenate(t), pressure=np.concatenate(p), model=model)
        )
    names = {name for pair in PAIRS for name in pair} - (set() if wet_only else {"quality"})
    return {name: np.concatenate([part[name].values for part in parts]) for name in names}


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_a_round_trip_gives_the_state_or_says_that_there_are_several(model, pair, flagged):
    known = known_states(model, "quality" in pair)
    found = st.states(**{name: known[name] for name in pair}, model=model)
    single = ~flagged(found, "ambiguous")
    assert single.sum() > single.size / 3
    assert_allclose(found["temperature"][single], known["temperature"][single], rtol=1e-8)
    assert_allclose(found["density"][single], known["density"][single], rtol=1e-6)
    # Whichever state it is, the forward equation gives the inputs there.
    again = st.states(
        temperature=found["temperature"].values, density=found["density"].values, model=model
    )
    for name in set(pair) - {"pressure", "quality"}:
        assert_allclose(again[name], known[name], rtol=1e-9, atol=1e-9 * SIZES.get(name, 0))


@pytest.mark.parametrize("model", ["if97", "iapws95", "hill90"])
def test_phase_picks_among_the_states_of_one_vapour_enthalpy(model):
    low, high = (
        st.state(enthalpy=2.7e6, quality=1, model=model, phase=p) for p in (None, "liquid")
    )
    assert low.flag_names == high.flag_names == ("on_saturation", "ambiguous")
    assert (round(low.pressure / 1e6, 2), round(high.pressure / 1e6, 1)) == (0.17, 11.3)
    for side in (low, high):
        line = st.state(temperature=side.temperature, quality=1, model=model)
        assert line.enthalpy == pytest.approx(2.7e6, rel=1e-11)
    assert st.state(enthalpy=2.81e6, quality=1, model=model).flag_names == ("out_of_range",)


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
@pytest.mark.parametrize("model", ["if97", "iapws95"])
def test_inputs_that_fix_no_state_are_flagged(model, pair):
    known = st.state(temperature=400, quality=0.5, model=model)
    for name in pair:
        for absurd in (-1e9, 1e300, np.inf):
            given = {other: getattr(known, other) for other in pair} | {name: absurd}
            assert st.state(**given, model=model).flag_names == ("out_of_range",), given


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"density": 5, "specific_volume": 0.2}, "say the same"),
        ({"enthalpy": 3e6, "internal_energy": 2.7e6}, "not offered"),
        ({"density": 5, "enthalpy": 3e6, "phase": "liquid"}, "does not apply"),
    ],
)
def test_a_pair_that_fixes_nothing_is_refused(given, message):
    with pytest.raises(st.InputError, match=message):
        st.grid(**given)


def test_the_command_line_and_recipes_take_them(command, recipe):
    out = command("state", "p=1.5bar", "v=0.8475m3/kg", "--model", "iapws95", "--units", "si")[1]
    row = next(line for line in out.splitlines() if line.startswith("temperature"))
    assert float(row.split()[2]) == printed("384.4994")
    table = st.build(
        recipe("""
            model = "iapws95"
            axes.specific_volume = { unit = "m3/kg", values = [0.1, 0.2] }
            axes.internal_energy = { unit = "kJ/kg", values = [2600] }
        """)
    )
    assert table["temperature"][1, 0].values == printed("461.4444")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("v [m3/kg],u [kJ/kg]\n0.2,2600\n", [], "(specific_volume, m^3/kg)"),
        ("T [K],h [kJ/kg]\n573.15,3000\n", [], "(enthalpy, kJ/kg)"),
        ("s [kJ/kg K]\n6.5\n", ["x=1"], "(entropy,"),
        ("T [K],p [MPa],U [kJ/kg]\n500,1,2800\n", ["--inputs", "p,u"], "(internal_energy,"),
        # A file that has a common pair keeps it, whatever else it has.
        (
            "p [MPa],h [kJ/kg],u [kJ/kg],v [m3/kg]\n1,3000,2700,0.2\n",
            [],
            "'p [MPa]' (pressure, MPa) and 'h",
        ),
        ("u [m/s],v [m/s],T [K],p [Pa]\n1,2,500,1e5\n", [], "'T [K]' (temperature, K) and 'p"),
    ],
)
def test_a_file_gives_them_where_it_has_nothing_likelier(
    command, tmp_path, text, options, expected
):
    (tmp_path / "log.csv").write_text(text)
    status, _, summary = command("states", "log.csv", *options)
    assert (status, expected in summary) == (0, True), summary


@pytest.mark.parametrize("heading", ["T [K],u [m/s],v [m/s]", "T [K],h [kJ/kg],PI-102 [bar]"])
def test_a_file_does_not_give_them_on_a_guess(command, tmp_path, heading):
    (tmp_path / "log.csv").write_text(f"{heading}\n500,2900,10\n")
    status, _, message = command("states", "log.csv")
    assert (status, "pressure" in message) == (2, True)
