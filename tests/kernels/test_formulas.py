"""A formula gives the same on floats, on arrays and compiled."""

import ctypes

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from steamtables.kernels.compiler.kernel import loop
from steamtables.numerics.formula import Formula, Stage
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.numerics.piecewise import Piecewise, nodes
from steamtables.numerics.polynomial import power_sum

ODD = [0.0, -1.0, np.nan, np.inf, -np.inf, 5e-324, 1e-310, 1e300, 710.0]


@pytest.fixture
def compiled(monkeypatch, tmp_path, request):
    """Runs a formula with one result as machine code, at some members of its rows of inputs."""
    monkeypatch.setenv("STEAMTABLES_COMPILE", "always")

    def compiled(function, *rows, members=None):
        rows = np.array(rows, dtype=float)
        members = np.arange(rows.shape[1]) if members is None else members
        members, out = np.array(members, np.int32), np.full(rows.shape[1], -7.0)
        # The cache knows the package's sources and not this file's, hence a key of its own.
        key = f"{function.__code__.co_code} {function.__code__.co_consts} {request.node.name}"
        outputs = ctypes.byref(ctypes.c_void_p(out.ctypes.data))
        run = loop(key + str(function.__code__.co_names), Formula(function), 0).compiled()
        run(members.size, members.ctypes.data, rows.ctypes.data, rows.shape[1], outputs, 0)
        return out

    return compiled


def test_compiled_exp_is_right_to_two_units_in_the_last_place(compiled):
    x = np.random.default_rng(1).uniform(-1, 1, 3000) * np.repeat([1e-3, 2, 600], 1000)
    exact = [float(mp.exp(value)) for value in x]
    assert_allclose(compiled(lambda x: np.exp(x), x), exact, rtol=4.5e-16)


def test_compiled_log_is_right_to_two_units_in_the_last_place(compiled):
    x = np.exp(np.random.default_rng(2).uniform(-1, 1, 3000) * np.repeat([1e-6, 2, 700], 1000))
    exact = [float(mp.log(value)) for value in x]
    assert_allclose(compiled(lambda x: np.log(x), x), exact, rtol=4.5e-16)


def test_compiled_arctan_is_right_to_two_units_in_the_last_place(compiled):
    x = np.random.default_rng(3).uniform(-1, 1, 3000) * np.repeat([1e-6, 3, 300], 1000)
    exact = [float(mp.atan(value)) for value in x]
    assert_allclose(compiled(lambda x: np.arctan(x), x), exact, rtol=4.5e-16)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: np.exp(x),
        lambda x: np.log(x),
        lambda x: np.sqrt(x) + 1 / x,
        lambda x: np.where(x > 0, np.arctan(x), np.abs(x) ** 0.3),
        lambda x: np.maximum(x, 2) * np.sign(x),
    ],
)
def test_invalid_operations_give_what_ieee_arithmetic_gives(compiled, function):
    with np.errstate(all="ignore"):
        expected = function(np.array(ODD))
    assert_allclose([Formula(function)(x) for x in ODD], expected, rtol=1e-14)
    assert_allclose(Formula(function).on_arrays(np.array(ODD)), expected, rtol=1e-14)
    assert_allclose(compiled(function, ODD), expected, rtol=1e-14)


@pytest.mark.parametrize(
    "members", [[3], [0, 7], [2, 4, 9], range(8), range(1, 18), range(0, 20, 2)]
)
def test_a_loop_writes_its_members_and_nothing_else(compiled, members):
    t, p = np.repeat([2.0, 3.0], 10), np.arange(20.0)
    expected = np.full(20, -7.0)
    expected[list(members)] = (t * t + p)[list(members)]
    assert_array_equal(compiled(lambda t, p: t * t + p, t, p, members=list(members)), expected)


def test_two_stages_give_the_whole():
    def function(t, x):
        return np.where(t > 1, t**2.5, 0) * x, t + 1

    first, second = Stage(function, 0), Stage(function, 1)
    assert second(first(4.0), 3.0) == (96.0, 5.0)
    assert second(first(0.5), 3.0) == (0.0, 1.5)


def test_a_formula_cannot_branch_on_its_argument():
    with pytest.raises(TypeError, match=r"np\.where"):
        Formula(lambda x: x if x > 0 else -x)(1.0)


def test_a_power_sum_has_the_derivatives_of_its_terms():
    rows, orders = [(0, -2, 1.5), (2, 3, -0.5), (2, 0.5, 2.0), (5, 1, 0.25)], orders_up_to((3, 2))
    x, y = Jet.reduced(np.array(0.7), np.array(1.9), orders)
    total = power_sum(rows, 7.1 - x, y - 1.2)

    def exact(x, y):
        return sum(n * (7.1 - x) ** i * (y - 1.2) ** j for i, j, n in rows)

    for i, j in orders:
        expected = mp.diff(exact, (mp.mpf(0.7), mp.mpf(1.9)), (i, j)) * 0.7**i * 1.9**j
        assert total.derivative(i, j) == pytest.approx(float(expected), rel=1e-13)


def test_piecewise_polynomials_reach_rounding():
    x = nodes(np.geomspace(1, 20, 10))
    root = Piecewise(x, np.sqrt(x))
    between = np.linspace(1, 20, 500)
    assert_allclose([root(value) for value in between], np.sqrt(between), rtol=1e-14)
