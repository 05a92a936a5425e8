"""Tada (2022): the closed forms against the printed Eqs. 4 to 8, and against Eqs. 1 and 2."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from steamtables.gas.acoustic import second_acoustic, third_acoustic
from steamtables.gas.acoustic_inversion import AcousticInversion
from tests.support import assert_allclose

BETA = {0: 6.7e-5, -1: -0.017, -1.5: -0.02, 0.37: -4e-7}
GAMMA = {0: 3e-9, -2.25: -4e-4, 1: -1e-12}
INVERSION = AcousticInversion(BETA, {150: -8.6e-5, 300: -1.5e-5}, GAMMA, {160: 2.3e-9, 280: 1.1e-9})
T = np.geomspace(80, 2000, 25)


def series(terms, t):
    return sum(c * t**n for n, c in terms.items())


def test_it_passes_through_the_known_values():
    assert_allclose(INVERSION.second(np.array([150, 300])).value, [-8.6e-5, -1.5e-5])
    assert_allclose(INVERSION.third(np.array([160, 280])).value, [2.3e-9, 1.1e-9])


def test_its_derivatives_give_back_the_acoustic_coefficients():
    b, c = INVERSION.second(T), INVERSION.third(T)
    assert_allclose(second_acoustic(b), series(BETA, T), rtol=1e-11)
    assert_allclose(third_acoustic(b, c), series(GAMMA, T), rtol=1e-10)


@pytest.mark.parametrize("end", [80, 2000])
def test_numerical_integration_of_equations_1_and_2(end):
    g = 5 / 3

    def rates(t, y):
        b, db, c, dc = y
        beta = series(BETA, t)
        d2b = (beta - 2 * b - 2 * (g - 1) * t * db) * g / ((g - 1) * t) ** 2
        square = (g - 1) * (b + (2 * g - 1) * t * db + (g - 1) * t**2 * d2b) ** 2
        rest = g * (series(GAMMA, t) + beta * b) - square - (2 * g + 1) * c - (g**2 - 1) * t * dc
        return db, d2b, dc, rest * 2 / ((g - 1) * t) ** 2

    b, c = INVERSION.second(np.array(200.0)), INVERSION.third(np.array(200.0))
    start = [b.value, b.slope / 200, c.value, c.slope / 200]
    path = solve_ivp(rates, (200, end), start, "DOP853", rtol=1e-12, atol=1e-26)
    assert_allclose(INVERSION.second(path.t).value, path.y[0], rtol=1e-9, atol=1e-15)
    assert_allclose(INVERSION.third(path.t).value, path.y[2], rtol=1e-9, atol=1e-19)


def test_equations_4_to_8_as_printed():
    p, q = np.sqrt(7 / 2), np.sqrt(29 / 4)

    def constants(known, omega, power, w):
        (ta, va), (tb, vb) = known.items()
        ra, rb = (va - omega(ta)) * ta**power, (vb - omega(tb)) * tb**power
        a, b = w * np.log(ta), w * np.log(tb)
        return (
            (ra / np.cos(a) - rb / np.cos(b)) / (np.tan(a) - np.tan(b)),
            (ra / np.sin(a) - rb / np.sin(b)) / (1 / np.tan(a) - 1 / np.tan(b)),
        )

    under = {j: beta / (4 * j**2 + 16 * j + 30) for j, beta in BETA.items()}
    b1, b2 = constants(INVERSION.known_second, lambda t: 15 * series(under, t), 2, p)

    def omega_c(t):
        def term(n):
            return t**n / (2 * n**2 + 14 * n + 39)

        sin, cos = np.sin(p * np.log(t)), np.cos(p * np.log(t))
        total = sum(15 * gamma * term(k) for k, gamma in GAMMA.items())
        s = {j: (10 * j**2 + 25 * j + 15) * u for j, u in under.items()}
        for j, beta in BETA.items():
            total += sum((225 * beta * under[m] - 6 * s[j] * s[m]) * term(j + m) for m in BETA)
            below = np.polyval([4, 40, 266, 1052, 2568, 3420, 2025], j)
            first = np.polyval([150, 1290, 4245, 5940, 3375], j) * (b1 * sin + b2 * cos)
            second = np.polyval([60, 30, -390, -900, -675], j) * p * (b1 * cos - b2 * sin)
            total += (first + second) / below * beta * t ** (j - 2)
        gap = b1**2 - b2**2
        doubled = (2 / 3 * p * gap + 5 / 3 * b1 * b2) * 2 * sin * cos
        doubled += (-5 / 6 * gap + 4 / 3 * p * b1 * b2) * (cos**2 - sin**2)
        return total + (doubled - 3 / 2 * (b1**2 + b2**2)) / t**4

    c1, c2 = constants(INVERSION.known_third, omega_c, 7 / 2, q)
    b = (b1 * np.sin(p * np.log(T)) + b2 * np.cos(p * np.log(T))) / T**2 + 15 * series(under, T)
    c = (c1 * np.sin(q * np.log(T)) + c2 * np.cos(q * np.log(T))) / T**3.5 + omega_c(T)
    assert_allclose(INVERSION.second(T).value, b, rtol=1e-11)
    assert_allclose(INVERSION.third(T).value, c, rtol=1e-10)


@pytest.mark.parametrize("quarter_turns", [6, 7])
def test_temperatures_at_which_equation_7_divides_by_zero_are_harmless(quarter_turns):
    awkward = np.array([np.exp(quarter_turns * np.pi / 2 / np.sqrt(7 / 2)), 250])
    known = dict(zip(awkward, INVERSION.second(awkward).value, strict=True))
    again = replace(INVERSION, known_second=known)
    assert_allclose(again.second(T).value, INVERSION.second(T).value, rtol=1e-10)
