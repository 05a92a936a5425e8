import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st

R = 8.314462618
B, C = -16e-6, 1.1e-9


def isotherm():
    """Z = 1 + Bρ + Cρ² at 300 K, with errors of ±2 ppm in the pressure."""
    density, error = np.linspace(200, 4000, 12), 2e-6 * (-1) ** np.arange(12)
    pressure = density * R * 300 * (1 + B * density + C * density**2) * (1 + error)
    return pd.DataFrame({"T [K]": 300.0, "p [Pa]": pressure, "density [mol/m3]": density})


def test_an_isotherm_starts_at_b_and_rises_by_c(drawn, tmp_path):
    table = isotherm()
    fit = st.fit_isotherms(table, order=2, highest_density="3.7 mol/L", units="molar")
    figure = st.plot_fit(st.write(fit, tmp_path / "fit.nc"))
    _, pressure, density = table.values[:-1].T
    z, density = pressure / (density * R * 300), density / 1000
    powers = np.column_stack([density, density**2]) / 1000
    (b, c), *_ = np.linalg.lstsq(powers / z[:, None], (z - 1) / z)
    assert (b, c) == approx((-16, 1.1), abs=0.01)
    x, y = drawn(figure, "curve")[0]
    assert y == approx(b + c * x)
    assert drawn(figure, "points")[0] == approx(np.array([density, 1000 * (z - 1) / density]))
    residuals = 1e6 * (z - 1 - powers @ [b, c]) / z
    assert drawn(figure, "residuals", 1)[0][1] == approx(residuals, abs=1e-3)
    assert drawn(figure, "unused")[0][0] == approx([4.0])


def test_the_berlin_form_starts_at_b_over_rt(drawn):
    fit = st.fit_isotherms(isotherm(), form="berlin", units="molar")
    figure = st.plot_fit(fit.sel(isotherm=1))
    spread = 2 * fit.berlin_second_virial_uncertainty.item()
    assert drawn(figure, "curve")[0][:, 0] == approx([0, 1e6 * B / (R * 300)], abs=spread)
    assert figure.axes[0].get_ylabel() == "$(Z-1)/p$ [1/MPa]"


def test_speeds_of_sound_tend_to_that_of_the_ideal_gas(drawn):
    p, ideal = np.linspace(1e5, 2e6, 9), np.sqrt(5 / 3 * R * 300 / 0.039948)
    w = ideal * np.sqrt(1 + 12e-6 * p / (R * 300)) * (1 + 1e-7 * (-1) ** np.arange(9))
    fit = st.fit_sound_speeds(pd.DataFrame({"T [K]": 300.0, "p [Pa]": p, "w [m/s]": w}), units="us")
    assert drawn(st.plot_fit(fit), "curve")[0][1, [0, -1]] * 0.3048 == approx([ideal, w[-1]])


@pytest.mark.parametrize("kind", ["series", "potential"])
def test_a_curve_in_temperature_follows_the_square_well_formula(drawn, kind):
    def second(t):
        return 40 * (1 - (1.6**3 - 1) * np.expm1(90 / t))

    t = np.linspace(200, 600, 9)
    table = pd.DataFrame({"T [K]": t, "B [cm3/mol]": second(t) + 1e-4 * (-1) ** np.arange(9)})
    if kind == "series":
        fit = st.fit_series(table, exponents=[0, -1, -2, -3, -4], units="engineering")
    else:
        fit = st.fit_potential(table, "square-well", units="engineering")
    figure = st.plot_fit(fit)
    celsius, b = drawn(figure, "curve")[0]
    assert b == approx(second(celsius + 273.15), abs=2e-4)
    assert np.abs(drawn(figure, "residuals", 1)[0][1]).max() < 2e-4
