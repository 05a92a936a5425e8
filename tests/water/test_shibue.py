"""The Debye-Hückel slopes, and the conclusions of Shibue's paper."""

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st
from steamtables.water.if97 import coefficients
from tests.support import assert_allclose

SLOPES = [
    "debye_huckel_osmotic",
    "debye_huckel_enthalpy",
    "debye_huckel_volume",
    "debye_huckel_heat_capacity",
]
GAS_CONSTANT = mp.mpf("6.0221367e23") * mp.mpf("1.380658e-23")


def density(region, t, p, start):
    """IF97 as the release prints it, in MPa, for mpmath."""
    rt = mp.mpf("0.000461526") * t
    if region == 1:
        terms = (
            -n * i * (7.1 - p / 16.53) ** (i - 1) * (1386 / t - 1.222) ** j
            for i, j, n in coefficients.REGION_1
        )
        return 16.53 / (rt * sum(terms))
    if region == 2:
        terms = (
            n * i * p ** (i - 1) * (540 / t - 0.5) ** j
            for i, j, n in coefficients.REGION_2_RESIDUAL
        )
        return 1 / (rt * (1 / p + sum(terms)))

    def pressure(rho):
        terms = (n * i * (rho / 322) ** i * (647.096 / t) ** j for i, j, n in coefficients.REGION_3)
        return rho * rt * (coefficients.REGION_3_LOGARITHM + sum(terms))

    return mp.findroot(lambda rho: pressure(rho) - p, (start, start * 1.0001))


def osmotic_slope(t, p, rho):
    """Shibue's Eqs. 1 to 3, with the ε that the print lost."""
    b = [
        -0.04044525,
        103.6180,
        75.32165,
        -23.23778,
        -3.548184,
        -1246.311,
        263307.7,
        -0.6928953,
        -204.4473,
    ]
    x, avogadro, k, vacuum = t - 215, 6.0221367e23, 1.380658e-23, 8.8541878e-12
    g = b[0] * p / t + b[1] / mp.sqrt(t) + b[2] / x + b[3] / mp.sqrt(x) + b[4] / mp.root(x, 4)
    g = 1 + rho / 1000 * (g + mp.exp(b[5] / t + b[6] / t**2 + b[7] * p / t + b[8] * p / t**2))
    right = (
        avogadro
        * rho
        / (3 * 0.0180153)
        * (1.81458392e-29 + 6.1375776e-30**2 * g / (3 * vacuum * k * t))
    )
    epsilon = (1 + 9 * right + 3 * mp.sqrt(9 * right**2 + 2 * right + 1)) / 4
    return (
        1.6021773e-19**3
        * mp.sqrt(2 * mp.pi * avogadro * rho)
        / (4 * mp.pi * vacuum * epsilon * k * t) ** 1.5
        / 3
    )


@pytest.mark.parametrize(
    ("t", "p", "region"),
    [
        (273.15, 100, 1),
        (298.15, 0.1, 1),
        (620, 17, 1),
        (400, 0.1, 2),
        (798.15, 60, 2),
        (640, 21, 3),
        (640, 19, 3),
        (648, 22.3, 3),
        (750, 80, 3),
    ],
)
def test_slopes_agree_with_high_precision_differentiation(t, p, region):
    ours = st.states(
        temperature=t, pressure=p * 1e6, properties=[*SLOPES, "density"], units="engineering"
    )
    assert ours.region == region

    def a(t, p):
        return osmotic_slope(t, p, density(region, t, p, mp.mpf(ours.density.item())))

    with mp.workdps(50):
        at = mp.mpf(t), mp.mpf(p)
        by_t, by_tt, by_p = (mp.diff(a, at, order, h=1e-12) for order in ((1, 0), (2, 0), (0, 1)))
        expected = [
            a(*at),
            4 * t * by_t,
            -4 * GAS_CONSTANT * t * by_p,
            8 * t * by_t + 4 * t * t * by_tt,
        ]
    assert [ours[name].item() for name in SLOPES] == approx([float(v) for v in expected], rel=1e-9)


def test_hill_regenerates_the_grid_of_archers_own_program(reference_data):
    theirs = pd.read_csv(reference_data / "water/computed/archer_wang_with_hill_grid.csv")
    table = st.build("shibue-hill").compute().to_dataframe().dropna()
    ours = table.loc[list(zip(theirs.T_K, theirs.p_MPa, strict=True))]
    assert len(table) == len(theirs) == 531
    t = theirs.T_K.to_numpy()
    states = st.states(
        temperature=t,
        pressure=theirs.p_MPa * 1e6,
        model="hill90",
        phase="liquid",
        properties="all",
        units="engineering",
    )
    assert_allclose(states.density, theirs.rho_kg_m3, rtol=1e-6)
    # The file has six digits, and the two programs agree in ρ and ε to 1e-6. A derivative passes
    # through zero, so that 1e-6 applies to the size of its terms (Shibue's Eqs. 5 and 7).
    a, heating = states.debye_huckel_osmotic.values, t * states.expansion_coefficient.values
    squeezing = float(GAS_CONSTANT) * t * states.isothermal_compressibility.values
    sizes = a, 6 * a * (1 + np.abs(heating)), 6 * a * squeezing
    for name, column, size in zip(SLOPES[:3], theirs.columns[5:8], sizes, strict=True):
        expected = theirs[column].to_numpy()
        assert (
            np.abs(ours[name].to_numpy() - expected) <= 5e-6 * np.abs(expected) + 1e-6 * size
        ).all(), name
    # An independent 30-digit evaluation differs from that program by 4e-5 in A_J.
    assert_allclose(ours[SLOPES[3]], theirs.iloc[:, 8], rtol=5e-5)


@pytest.fixture(scope="module")
def deviation():
    table = st.build("shibue-deviation").compute().to_dataframe().dropna()
    table = table[[f"{name}_deviation" for name in SLOPES]]
    assert len(table) == 531
    return table.set_axis(["phi", "H", "V", "J"], axis=1).rename_axis(["T", "p"])


def beyond(values, band):
    return set(values.index[values.abs() > band])


def test_the_error_bands_of_the_conclusions(deviation):
    cool, hot = deviation.query("T <= 473.15"), deviation.query("T > 473.15")
    assert beyond(deviation.phi, 0.1) == {(673.15, 30), (698.15, 40), (723.15, 50)}
    assert beyond(cool.H, 0.5) == {(273.15, 100)}
    assert beyond(hot.H, 1) == {(698.15, 20), (798.15, 30)}
    assert beyond(deviation.V, 1) == {(798.15, 20), (823.15, 20)}
    assert beyond(deviation.query("293.15 <= T <= 598.15").J, 1) == set()
    assert beyond(deviation.query("T > 598.15").J, 10) == {(798.15, 60)}


@pytest.mark.parametrize(
    ("slope", "t", "p", "reported"),
    [
        ("phi", 673.15, 30, -0.305),
        ("phi", 698.15, 40, -0.223),
        ("phi", 723.15, 50, -0.131),
        ("H", 273.15, 100, -0.664),
        ("V", 283.15, 100, 0.778),
    ],
)
def test_reported_deviations(deviation, slope, t, p, reported):
    # The paper divides by table entries of five digits, which leaves 0.005 percentage points.
    assert deviation[slope][t, p] == approx(reported, abs=0.005)


def test_the_two_reported_deviations_that_do_not_reproduce_are_as_the_docs_say(deviation):
    assert deviation.phi[273.15, 70] == approx(0.001, abs=5e-4)
    assert deviation.H[333.15, 100] == approx(-0.09, abs=5e-3)


def test_the_liquid_stands_in_at_100_celsius_and_one_bar(flagged):
    cell = st.build("shibue-if97").sel(temperature=373.15, pressure=0.1).compute()
    assert cell.debye_huckel_osmotic.item() == approx(0.459899, abs=5e-7)
    assert flagged(cell, "overridden")
    line = st.saturation(temperature=373.15, properties=SLOPES)
    assert np.isclose(line.debye_huckel_osmotic[0], 0.459899, rtol=0, atol=5e-7)
