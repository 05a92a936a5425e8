import inspect
import pickle
import re

import numpy as np
import pint
import pytest
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, fsolve

import steamtables as st
from tests.support import printed

STATES = [
    {"temperature": 300.0, "pressure": 3e6},
    {"temperature": 1500.0, "pressure": 30e6},
    {"temperature": 650.0, "pressure": 25e6},
    {"temperature": 647.096, "pressure": 22.064e6},
    {"temperature": 450.0, "pressure": 1e6, "phase": "vapour"},
    {"temperature": 100.0, "pressure": 1e5},
    {"temperature": np.nan, "pressure": 1e5},
    {"temperature": 647.096, "density": 322.0},
    {"temperature": 400.0, "quality": 1.0},
    {"pressure": 1e6, "enthalpy": 1.5e6},
    {"pressure": 1e5, "density": 999.9},
    {"enthalpy": 3.2e6, "entropy": 7e3, "dielectric": "iapws"},
]


@pytest.mark.filterwarnings("ignore::steamtables.RangeWarning")
@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize("given", STATES, ids=str)
def test_it_agrees_with_states_in_values_and_flags(given, model):
    one = st.state(**given, model=model)
    assert one.flags == st.states(**given, model=model)["flags"]
    table = st.states(**given, model=model, properties="all")
    for name, values in table.data_vars.items():
        if values.dtype.kind == "f":
            assert type(getattr(one, name)) is float
            assert getattr(one, name) == pytest.approx(values.item(), rel=1e-9, nan_ok=True), name
    assert (one.flags, one.region) == (table["flags"], table["region"])
    assert type(one.flags) is type(one.region) is int


def test_a_long_loop_is_compiled_and_gives_the_same(monkeypatch):
    first = [st.state(**given) for given in STATES[:7]]
    monkeypatch.setenv("STEAMTABLES_COMPILE", "always")
    for given, expected in zip(STATES, first, strict=False):
        again = st.state(**given)
        assert (again.flags, again.region) == (expected.flags, expected.region)
        for name in ("temperature", "enthalpy", "isobaric_heat_capacity", "viscosity"):
            assert getattr(again, name) == pytest.approx(
                getattr(expected, name), 1e-10, nan_ok=True
            )


@pytest.mark.parametrize(
    "pressure",
    [
        3_000_000,
        np.float32(3e6),
        np.array([3e6]),
        "30 bar",
        pint.Quantity(3, "MPa"),
        xr.DataArray(3.0, attrs={"units": "MPa"}),
    ],
    ids=repr,
)
def test_an_input_is_any_single_number(pressure):
    assert st.state(temperature=300, pressure=pressure).enthalpy == printed("115331.273")


def test_it_works_under_scipy():
    def excess(t):
        return st.state(temperature=t, pressure=3e6).enthalpy - 975542.239

    assert brentq(excess, 300, 505) == printed("500.000000")
    assert fsolve(excess, 400.0)[0] == printed("500.000000")
    # dh = v dp along an isentrope, through the dew point
    live = st.state(temperature=700, pressure=5e6)

    def volume(p, h):
        return st.state(pressure=p, enthalpy=h[0]).specific_volume

    end = solve_ivp(volume, (5e6, 5e4), [live.enthalpy], rtol=1e-9).y[0, -1]
    exhaust = st.state(pressure=5e4, enthalpy=end)
    assert exhaust.flag_names == ("two_phase",)
    # IF97's saturation line meets the equilibrium of its regions only so well.
    assert exhaust.entropy == pytest.approx(live.entropy, rel=1e-5)


def test_a_derivative_is_an_attribute():
    steam = st.state(temperature=300, pressure=3e6)
    assert steam.d_enthalpy_d_temperature_at_pressure == printed("4173.01218")


def test_editors_see_every_property():
    annotated = set(re.findall(r"^ +(\w+): float$", inspect.getsource(st.State), re.MULTILINE))
    table = st.states(pressure=1e6, enthalpy=3e6, properties="all")
    assert annotated >= {name for name, v in table.variables.items() if v.dtype.kind == "f"}
    others = {"phase", "fluid", "model", "region", "flags", "flag_names", "as_dict"}
    assert annotated | others == set(dir(st.state(pressure=1e6, quality=1)))


def test_it_prints_and_pickles_and_cannot_be_changed():
    steam = st.state(temperature=300, pressure=3e6)
    assert "IAPWS-IF97: temperature 300 K, pressure 3000000 Pa" in repr(steam)
    assert "out_of_range" in repr(st.state(temperature=25, pressure=1e5))
    assert pickle.loads(pickle.dumps(steam)).viscosity == steam.viscosity
    with pytest.raises(AttributeError, match="cannot be changed"):
        steam.temperature = 400
    with pytest.raises(AttributeError, match="Did you mean 'enthalpy'"):
        steam.entalpy  # noqa: B018


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"temperature": 300}, "needs two"),
        ({"temperature": 300, "pressure": 1e5, "quality": 1}, "needs two"),
        ({"temperature": [300, 400], "pressure": 1e5}, "use states"),
        ({"temperature": "300 bar", "pressure": 1e5}, "bar"),
        ({"temperature": True, "pressure": 1e5}, "real numbers"),
        ({"temperature": 300, "pressure": 1e5, "model": ["if97"]}, "unknown model"),
        ({"temperature": 300, "quality": 1, "phase": "liquid"}, "does not apply"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(st.InputError, match=message):
        st.state(**given)


def test_a_repeated_small_request_is_labelled_like_the_first():
    for pressure in (1e5, [1e5, 3e6], np.array([[1e5], [3e6]])):
        first = st.states(pressure=pressure, quality=0.5, properties=("density",))
        expected = first.copy(deep=True)
        first["density"].attrs["units"] = first.attrs["title"] = "spoilt"
        st.states(pressure=pressure, quality=0.5, properties=("density",)).flags.flag_masks[0] = 99
        again = st.states(pressure=pressure, quality=0.5, properties=("density",))
        xr.testing.assert_identical(again, expected)
        assert list(again.variables) == list(expected.variables)
    with pytest.warns(st.RangeWarning):
        st.states(pressure=1.0, quality=0.5, properties=("density",))


def test_equal_states_are_equal():
    one, again, other = (st.state(temperature=t, pressure=3e6) for t in (300, 300, 301))
    assert one == again != other
    assert len({one, again, other}) == 2


@pytest.mark.parametrize("model", ["if97", "iapws95", "hill90"])
def test_extreme_inputs_are_flagged_and_raise_nothing(model):
    for extreme in (0.0, -1.0, 5e-324, 1e-300, 1e300, np.inf):
        for other in ({"temperature": 300}, {"enthalpy": 3e6}, {"density": 1}):
            assert st.state(pressure=extreme, **other, model=model).flag_names == ("out_of_range",)
        assert st.state(temperature=400, density=extreme, model=model).flag_names == (
            "out_of_range",
        )


@pytest.mark.parametrize("model", ["iapws95", "hill90"])
def test_the_joule_thomson_coefficient_keeps_its_limit_in_a_vacuum(model):
    rare, rarest = (st.state(temperature=573, pressure=p, model=model) for p in (1, 1e-50))
    assert rarest.joule_thomson_coefficient == pytest.approx(rare.joule_thomson_coefficient, 1e-4)
