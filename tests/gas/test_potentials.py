from dataclasses import replace

import mpmath
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.interpolate import CubicSpline

import steamtables as st
from steamtables.gas.noble_potentials import HFD_B, TANG_TOENNIES

SIGMA = 3e-10
LJ = st.LennardJones(epsilon_k=100.0, sigma=SIGMA)
ARGON = TANG_TOENNIES["Ar"]


def exact_second(t):
    """The Lennard-Jones B* by its series."""
    j = np.arange(120, dtype=object)
    terms = (
        2 ** mpmath.mpf(k + 0.5) * mpmath.gamma((2 * k - 1) / 4) / mpmath.factorial(k) for k in j
    )
    return -sum(c * t ** (-mpmath.mpf(2 * k + 1) / 4) for k, c in enumerate(terms)) / 4


def real_space_third(t):
    """The Lennard-Jones C* over triangles, which shares nothing with the Fourier method."""
    r = np.linspace(0, 32, 64001)
    sixth = np.maximum(r, 0.1) ** -6.0
    bond = r * np.expm1(4 * sixth * (1 - sixth) / t)
    inner = CubicSpline(r, bond).antiderivative()(r)
    k = np.arange(0, 32000, 20)
    triangles = inner[k[:, None] + k] - inner[abs(k[:, None] - k)]
    return -6 * 0.01**2 * bond[k] @ triangles @ bond[k]


@pytest.mark.parametrize("t", [0.1, 0.5, 0.77, 1.3, 6.1, 37.0, 100.0, 1e4])
def test_lennard_jones_b_and_its_derivatives_meet_the_exact_series(t):
    with mpmath.workdps(30):
        expected = [float(t**n * mpmath.diff(exact_second, mpmath.mpf(t), n)) for n in range(3)]
    # The series is cut at 120 terms, and the target is set from T* = 0.5.
    assert np.array(LJ.second(np.array(100 * t))) / LJ.covolume == approx(
        expected, rel=1e-8 if t >= 0.5 else 1e-6
    )


@pytest.mark.parametrize("t", [0.5, 0.8, 1.0, 2.7, 15.0, 100.0])
def test_lennard_jones_c_meets_integration_in_real_space(t):
    assert LJ.third(np.array(100 * t)).value / LJ.covolume**2 == approx(real_space_third(t), 1e-7)


@pytest.mark.parametrize(
    "source",
    [
        LJ,
        ARGON,
        st.SquareWell(epsilon_k=100, sigma=SIGMA, width=1.6),
        st.Stockmayer(epsilon_k=300, sigma=SIGMA, dipole=1.5),
    ],
    ids=lambda source: source.title,
)
def test_derivatives_are_those_of_the_values(source):
    t, h = 300.0, 1e-3
    for curve in filter(
        None, (f(t * (1 + h * np.arange(-2, 3))) for f in (source.second, source.third))
    ):
        assert curve.slope[2] == approx(curve.value @ [1, -8, 0, 8, -1] / (12 * h), 1e-7, 0)
        assert curve.curvature[2] == approx(
            curve.value @ [-1, 16, -30, 16, -1] / (12 * h * h), 1e-6, 0
        )


@pytest.mark.parametrize(
    ("width", "t", "second", "third"),
    [(1.5, 2, -0.54071302, 0.56806387), (2.5, 5, -2.23801534, 1.06915615)],
)
def test_square_well_in_closed_form_and_as_a_users_function(width, t, second, third):
    well = st.SquareWell(epsilon_k=100, sigma=SIGMA, width=width)
    own = st.PairPotential(
        function=lambda r: np.inf if r < SIGMA else -100 if r < width * SIGMA else 0, sigma=3.3e-10
    )
    for source, third_tolerance in (well, 5e-9), (own, 1e-6):
        result = st.virial(source, 100 * t)
        assert result.second_virial.item() / well.covolume == approx(second, abs=5e-9)
        assert result.third_virial.item() / well.covolume**2 == approx(third, abs=third_tolerance)


def test_hard_spheres():
    spheres = st.HardSphere(sigma=SIGMA)
    result = st.virial(spheres, 77, properties=["second_virial", "third_virial", "fourth_virial"])
    b = result.second_virial.item()
    assert b == approx(2 / 3 * np.pi * 6.02214076e23 * 27e-30, 1e-14, 0)
    assert result.third_virial.item() / b**2 == approx(0.625)
    assert result.fourth_virial.item() / b**3 == approx(0.286949506, abs=5e-10)


def test_soft_spheres_meet_their_gamma_function():
    soft = st.PairPotential(function=lambda r: 100 * (SIGMA / r) ** 12, sigma=SIGMA)
    expected = float(mpmath.gamma(0.75)) * (100 / 250) ** 0.25
    assert soft.second(np.array(250.0)).value / soft.covolume == approx(expected, 1e-9)


def test_kihara_meets_plain_quadrature():
    kihara = st.Kihara(epsilon_k=470.0, sigma=SIGMA, core=0.4)

    def integrand(r):
        x = 0.6 / (r - 0.4)
        return -3 * r * r * np.expm1(-4 * 470 / 300 * (x**12 - x**6))

    expected = 0.4**3 + quad(integrand, 0.4, 3, points=[1])[0] + quad(integrand, 3, np.inf)[0]
    assert kihara.second(np.array(300.0)).value / kihara.covolume == approx(expected, 1e-8)


@pytest.mark.parametrize(
    ("t", "dipole", "expected"), [(1, 1, -10.53985288), (2, 0.6, -0.99526316), (1, 0, -2.538081336)]
)
def test_stockmayer_meets_integration_over_orientations(t, dipole, expected):
    debye = (dipole * 8**0.5 * 1.380649e-23 * 300 * SIGMA**3 / 1e-49) ** 0.5
    polar = st.Stockmayer(epsilon_k=300, sigma=SIGMA, dipole=debye)
    result = st.virial(polar, 300 * t)
    assert result.second_virial.item() / polar.covolume == approx(expected, abs=5e-9)
    assert "third_virial" not in result


@pytest.mark.parametrize(
    ("gas", "expected"), [("Ne", 11.4662), ("Ar", -15.2992), ("Kr", -50.2435), ("Xe", -128.5996)]
)
def test_classical_b_of_the_noble_gases_meets_nist_potter(gas, expected):
    classical = replace(TANG_TOENNIES[gas], quantum=False)
    # potter leaves out a tiny inner core, worth up to 1e-4, and its values are rounded.
    assert classical.second(np.array(300.0)).value * 1e6 == approx(expected, abs=1.5e-4)


def test_argon_potentials_with_their_corrections_meet_the_published_series():
    result = st.virial("Ar", [200, 300, 1000], method=["jaeger", "tang-toennies", "hfd-b"])
    second, third = result.second_virial.values.T * 1e6, result.third_virial.values.T * 1e12
    assert second[1] == approx(second[0], abs=0.002)
    assert second[2] == approx(second[0], abs=0.5)
    # The triple-dipole term is about nine tenths of the three-body part, itself a fifth of C.
    assert third[1:] == approx(np.array([third[0]] * 2), rel=0.03)


def test_quantum_correction_of_lennard_jones_meets_plain_quadrature():
    quantum = replace(LJ, molar_mass=0.02, quantum=True)
    integral = quad(
        lambda r: (400 * (6 * r**-7 - 12 * r**-13) * r) ** 2 * np.exp(-5 * (r**-12 - r**-6)),
        0.5,
        20,
    )[0]
    factor = (
        np.pi * (6.02214076e23 * 1.054571817e-34) ** 2 * SIGMA / (6 * 0.02 * 1.380649e-23 * 80**3)
    )
    correction = quantum.second(np.array(80.0)).value - LJ.second(np.array(80.0)).value
    assert correction == approx(factor * integral, 1e-7, 0)


def test_failure_of_the_quantum_expansion_is_flagged(flagged):
    helium = st.LennardJones(epsilon_k=10.22, sigma=2.556e-10, molar_mass=0.004, quantum=True)
    assert flagged(st.virial(helium, [20, 300]), "quantum_effects").tolist() == [True, False]
    assert flagged(st.virial("H2", [50], method="tsonopoulos"), "quantum_effects").all()
    assert not st.virial(["H2", "He", "Ne"], [30, 300]).flags.any()


def test_characteristic_temperatures_of_lennard_jones():
    result = st.virial(LJ)
    assert result.boyle_temperature.item() == approx(341.792802, abs=5e-7)
    assert result.inversion_temperature.item() == approx(643.079847, abs=5e-7)
    assert result.joule_temperature.item() == approx(2515.25735, abs=5e-6)
    slope = 3.41792802 * mpmath.diff(exact_second, 3.41792802)
    assert result.boyle_volume.item() / LJ.covolume == approx(float(slope), 1e-8)
    assert np.isnan(st.virial(st.HardSphere(sigma=SIGMA)).boyle_temperature)


def test_a_value_does_not_depend_on_the_other_temperatures():
    many = np.geomspace(50, 5000, 37)
    assert LJ.third(many).value[11] == approx(LJ.third(many[11:12]).value[0], 1e-13, 0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: st.LennardJones(epsilon_k=119.8, sigma=3.405), "metres"),
        (lambda: st.LennardJones(epsilon_k=1.65e-21, sigma=SIGMA), "in K"),
        (lambda: replace(LJ, molar_mass=39.9), "kg/mol"),
        (lambda: replace(LJ, quantum=True), "molar_mass"),
        (lambda: st.SquareWell(epsilon_k=100, sigma=SIGMA, width=0.5), "outer radius"),
        (lambda: st.PairPotential(function=lambda r: -((SIGMA / r) ** 6), sigma=SIGMA), "repel"),
        (lambda: st.PairPotential(function=lambda r: (SIGMA / r) ** 3, sigma=SIGMA), "fall off"),
        (lambda: st.PairPotential(function=lambda r: 1e-23 * LJ.energy(r), sigma=SIGMA), "joules"),
        (lambda: st.PairPotential(function=lambda r: np.sqrt(r - SIGMA), sigma=SIGMA), "is nan"),
        (
            lambda: st.PairPotential(
                function=lambda r: np.where(r < SIGMA, np.inf, 0),
                sigma=SIGMA,
                molar_mass=0.004,
                quantum=True,
            ),
            "step",
        ),
    ],
)
def test_impossible_potentials_are_refused(make, message):
    with pytest.raises(st.InputError, match=message):
        make()


def test_argon_meets_the_independent_quadrature(reference_data):
    table = pd.read_csv(reference_data / "gas/computed/argon_from_pair_potentials.csv").to_numpy().T
    t, second, quantum, additive, three_body, hfd_second, hfd_third = table
    plain, hfd = (replace(p, quantum=False, c9_k=0.0) for p in (ARGON, HFD_B["Ar"]))
    assert ARGON.second(t).value * 1e6 == approx(second + quantum, abs=1e-5)
    assert plain.third(t).value * 1e12 == approx(additive, abs=0.005)
    # That table is rounded to a tenth, and matches ours only if ours is cut off near 5 nm. The
    # triangles beyond add 10 K/T.
    assert ARGON.third(t).value * 1e12 - additive - 10 / t == approx(three_body, abs=0.05)
    assert hfd.second(t).value * 1e6 == approx(hfd_second, abs=5e-6)
    assert hfd.third(t).value * 1e12 == approx(hfd_third, abs=0.005)
