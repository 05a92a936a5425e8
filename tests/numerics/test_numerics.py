import mpmath
import numpy as np
import pytest

from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.numerics.roots import find_roots
from steamtables.numerics.series import Curve, PowerSeries
from tests.support import assert_allclose

THIRD = orders_up_to((3, 0), (2, 1), (1, 2), (0, 3))


@pytest.mark.parametrize("order", sorted(THIRD))
def test_jet_agrees_with_high_precision_differentiation(order):
    def function(x, y, m):
        return m.exp(x / y) * m.sqrt(1 + x**3 * y) - m.log(x + y) ** 2 + 2 / m.expm1(y) - x**-1.3

    x, y = (Jet.variable(np.array([v]), axis, THIRD) for axis, v in enumerate((0.7, 1.9)))
    with mpmath.workdps(40):
        expected = mpmath.diff(lambda a, b: function(a, b, mpmath), (0.7, 1.9), order)
    assert function(x, y, np).derivative(*order) == pytest.approx(float(expected), rel=1e-13)


def test_jet_powers_hold_at_zero():
    x = Jet.variable(np.array([0.0, -2.0]), 0, THIRD)
    assert (x**2 + x**3).derivative(2).tolist() == [2, -10]
    assert x.abs_power(4).derivative(3).tolist() == [0, -48]


def test_power_series_and_closed_form_give_the_same_curve():
    x = np.array([0.5, 3.0])
    series = PowerSeries({0: 2.0, -1.5: 4.0}, scale=2.0)(x)
    assert_allclose(series, Curve.of(lambda t: 2 + 4 * (t / 2) ** -1.5, x), rtol=1e-14)


def test_roots_are_found_where_newton_alone_diverges():
    target = np.linspace(-9, 9, 41)

    def residual(x, rows):
        return np.arctan(x - target[rows]), 1 / (1 + (x - target[rows]) ** 2)

    found = find_roots(residual, -10.0, 10.0, np.full(41, 10.0), atol=1e-9)
    assert_allclose(found, target, atol=1e-14)


def test_a_residual_that_fails_or_has_no_root_gives_nan_there_alone():
    target = np.array([2.0, np.nan, 9.0, 26.0, 25.0])
    found = find_roots(lambda x, rows: (x * x - target[rows], 2 * x), 0.0, 5.0, np.ones(5))
    assert_allclose(found, [2**0.5, np.nan, 3, np.nan, 5], rtol=1e-15, equal_nan=True)
