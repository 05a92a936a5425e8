import pickle

import numpy as np
import pytest
import xarray as xr
from iapws import IAPWS95
from iapws._iapws import _Ice, _Melting_Pressure, _Sublimation_Pressure
from pytest import approx

import steamtables as st
from steamtables.numerics.jet import Jet, orders_up_to
from steamtables.water.ordinary.ice import R1, R2, T1, T2
from tests.support import assert_allclose

LINES = {
    "sublimation": (st.sublimation, np.linspace(50, 273.16, 60)),
    "melting": (st.melting, np.linspace(251.165, 273.16, 60)),
}
each_line = pytest.mark.parametrize(("line", "temperature"), LINES.values(), ids=LINES)


def test_the_derivatives_of_arctan():
    x = np.array([-3.0, 0.0, 0.4])
    jet = np.arctan(Jet.variable(x, 0, orders_up_to((3, 0))))
    square = 1 + x**2
    expected = [np.arctan(x), 1 / square, -2 * x / square**2, (6 * x**2 - 2) / square**3]
    assert_allclose([jet.derivative(k) for k in range(4)], expected, 1e-14)


@pytest.mark.filterwarnings("ignore:Metastable ice")
def test_ice_agrees_with_iapws_over_its_range():
    random = np.random.default_rng(10)
    t, p = random.uniform(50, 273.16, 300), 10 ** random.uniform(-3, np.log10(208e6), 300)
    p[:100] = random.uniform(0, 208e6, 100)
    names = {
        "rho": ("density", 1e-13),
        "h": ("enthalpy", 1e-12),
        "s": ("entropy", 1e-12),
        "u": ("internal_energy", 1e-12),
        "cp": ("isobaric_heat_capacity", 1e-12),
        "xkappa": ("isothermal_compressibility", 1e-12),
        "alfav": ("expansion_coefficient", 1e-10),
    }
    properties = [name for name, _ in names.values()]
    ours = st.states(
        temperature=t, pressure=p, phase="ice", properties=properties, units="engineering"
    )
    theirs = [_Ice(*state) for state in zip(t, p / 1e6, strict=True)]
    for key, (name, tolerance) in names.items():
        assert_allclose(ours[name], [state[key] for state in theirs], tolerance, err_msg=name)


def test_the_coldest_ice_has_the_heat_capacity_of_the_release():
    """iapws ends at 50 K. This is its g_TT, in complex numbers and free of cancellation."""
    temperature = np.array([1.0, 5.0, 20.0])
    t = temperature / 273.16
    terms = (r * 2 * t**2 / (z * (z**2 - t**2)) for r, z in ((R1, T1), (R2[0], T2)))
    ice = st.grid(temperature=temperature, pressure=101325, phase="ice")
    assert_allclose(ice["isobaric_heat_capacity"], -t * sum(terms).real, 1e-8)


def test_ice_is_flagged_outside_its_stable_field():
    states = {
        (273.15, 101325): 0,
        (273.155, 101325): 32,  # It melts at 273.1525 K.
        (260, 138e6): 0,
        (260, 139e6): 32,
        (230, 9.0): 0,
        (230, 8.9): 32,  # It sublimes at 8.947 Pa.
        (200, 209e6): 32,
        (200, 211e6): 2,
        (274, 1e5): 2,
        (250, 0): 2,
        (np.nan, 1e5): 1,
    }
    t, p = np.array(list(states)).T
    ice = st.states(temperature=t, pressure=p, phase="Ice")
    assert ice["flags"].values.tolist() == list(states.values())
    assert (np.isnan(ice["density"]) == np.isin(ice["flags"], (1, 2))).all()
    assert not ice["region"].any()


@pytest.mark.parametrize(
    "name", ["speed_of_sound", "viscosity", "thermal_conductivity", "dielectric_constant", "pkw"]
)
def test_what_ice_lacks_is_nan_and_flagged(name):
    given = {"temperature": 260.0, "pressure": 1e5, "phase": "ice"}
    table, one = st.states(**given, properties=[name, "density"]), st.state(**given)
    assert np.isnan(table[name]) and table["flags"] == 4
    assert (one.density, one.flags) == (approx(table["density"].item(), 1e-14), 0)
    assert pickle.loads(pickle.dumps(one)) == one and one.flags == 0
    assert np.isnan(getattr(one, name)) and one.flags == 4


@each_line
def test_the_lines_are_equilibria_that_obey_clapeyron(line, temperature):
    names = ["gibbs_energy", "entropy", "specific_volume", "fugacity_coefficient"]
    sides = line(temperature=temperature, properties=names)
    assert not sides["flags"].any()
    jump = sides.diff("phase").squeeze("phase")
    # The terms of the cold liquid's equation cancel to about 1e-6 J/kg.
    assert_allclose(jump["gibbs_energy"], 0, atol=1e-5)
    assert_allclose(*sides["fugacity_coefficient"].T, 1e-9)
    inner = temperature[1:-1]
    low, high = (line(temperature=inner + step)["pressure"].values for step in (-1e-3, 1e-3))
    assert_allclose((high - low) / 2e-3, (jump["entropy"] / jump["specific_volume"])[1:-1], 1e-5)

    pressure = sides["pressure"].values
    assert_allclose(line(pressure=pressure)["temperature"], temperature, atol=1e-8)
    assert not st.states(temperature=temperature, pressure=pressure, phase="ice")["flags"].any()


def test_the_lines_agree_with_the_published_curves_as_iapws_has_them():
    t = np.linspace(130, 273.16, 40)
    theirs = [1e6 * _Sublimation_Pressure(value) for value in t]
    assert_allclose(st.sublimation(temperature=t)["pressure"], theirs, 2e-4)
    t = np.linspace(251.165, 273, 40)
    theirs = [1e6 * _Melting_Pressure(value) for value in t]
    assert_allclose(st.melting(temperature=t)["pressure"], theirs, 3e-5)


@pytest.mark.filterwarnings("ignore:Using extrapolated")
def test_the_melting_liquid_is_that_of_iapws_and_has_a_viscosity():
    names = ["density", "enthalpy", "viscosity"]
    liquid = st.melting(pressure=np.linspace(1e5, 208.566e6, 5), phase="liquid", properties=names)
    for k in range(5):
        row = liquid.isel(pressure=k)
        theirs = IAPWS95(T=row["temperature"].item(), rho=row["density"].item())
        assert row["pressure"].item() == approx(1e6 * theirs.P, abs=0.1)
        assert row["enthalpy"].item() == approx(1e3 * theirs.h, abs=1e-4)
        assert row["viscosity"].item() == approx(theirs.mu, 1e-8)


def test_both_lines_take_in_the_triple_point_and_end_there():
    for line, beyond in ((st.sublimation, 612), (st.melting, 611)):
        ends = line(pressure=[611.657, 611.655, beyond, np.nan])
        assert_allclose(ends["temperature"][:2], 273.16, atol=1e-4)
        assert ends["flags"].values.tolist() == [[0, 0], [0, 0], [2, 2], [1, 1]]
        assert np.isnan(ends["enthalpy"][2:]).all()


@each_line
@pytest.mark.usefixtures("interpreted")
def test_a_line_is_lazy_and_labelled(line, temperature, no_compute):
    given = xr.DataArray(temperature.reshape(6, 10), dims=("y", "x"))
    with no_compute():
        lazy = line(temperature=given.chunk(y=2), units="us")
    assert lazy["enthalpy"].dims == ("y", "x", "phase")
    xr.testing.assert_identical(lazy.compute(), line(temperature=given, units="us"))


def test_the_uncertainty_of_a_frost_point_reaches_the_pressure():
    frost = st.sublimation(temperature=250, uncertainties={"temperature": "0.1 K"})
    slope = 1e6 * (_Sublimation_Pressure(250.05) - _Sublimation_Pressure(249.95))
    assert frost["pressure_uncertainty"].item() == approx(slope, 1e-3)


@pytest.mark.parametrize(
    ("function", "given", "advice"),
    [
        (st.saturation, {"temperature": "-5 degC"}, "lower end. Below the .* sublimation"),
        (st.saturation, {"pressure": "1 mbar"}, "sublimation"),
        (st.grid, {"temperature": "-5 degC", "pressure": 1e5}, 'phase="ice"'),
        (
            st.grid,
            {"temperature": 250, "pressure": 1e5, "model": "iapws95"},
            'NaN. For ice .*"ice"',
        ),
        (st.grid, {"temperature": 300, "pressure": 1e5, "phase": "vapor"}, "NaN. The stable phase"),
        (st.sublimation, {"temperature": "5 degC"}, "ask for saturation"),
        (st.melting, {"pressure": "300 MPa"}, "Denser ices"),
    ],
)
def test_a_warning_points_the_way(function, given, advice):
    with pytest.warns(st.RangeWarning, match=advice) as caught:
        assert np.isnan(function(**given)["density"]).all()
    assert "Check the units" not in str(caught[0].message)


@pytest.mark.parametrize(
    ("function", "given", "message"),
    [
        (st.states, {"pressure": 1e5, "enthalpy": -4e5, "phase": "ice"}, "temperature and pres"),
        (st.saturation, {"temperature": 260, "phase": "ice"}, "sublimation or melting"),
        (st.sublimation, {"temperature": 260, "phase": "liquid"}, "phase of sublimation"),
        (st.sublimation, {"temperature": 260, "model": "if97"}, "IAPWS-95 alone"),
        (st.melting, {"temperature": 260, "properties": "enthalpy_of_sublimation"}, "has no"),
        (st.grid, {"temperature": 260, "pressure": 1e5, "phase": "ice", "fluid": "D2O"}, "heavy"),
        (st.melting, {}, "either temperature"),
    ],
)
def test_what_cannot_be_is_refused(function, given, message):
    with pytest.raises(st.InputError, match=message):
        function(**given)


def test_recipes_files_and_commands(recipe, command, tmp_path):
    axes = '[axes]\ntemperature = { unit = "K", values = [270] }\n'
    table = st.build(recipe(f'kind = "sublimation"\n{axes}'))
    text = st.write(table, tmp_path / "frost.md").read_text("utf-8")
    assert all(word in text for word in ("470.06", "h ice", "Δh", "h″", "R10-06"))
    assert "liquid" not in text.partition("Reference state")[0]
    with xr.open_dataset(st.write(table, tmp_path / "frost.nc")) as stored:
        assert stored["pressure"].item() == approx(470.059067981)
    assert st.build(recipe(f'kind = "melting"\n{axes}'))["phase"].values[1] == "liquid"

    grid = 'phase = "ice"\n' + axes.replace("270", "100")
    grid += 'pressure = { unit = "MPa", values = [100] }\n'
    assert "941.68" in st.write(st.build(recipe(grid)), tmp_path / "ice.md").read_text("utf-8")
    with pytest.raises(st.InputError, match="cannot share"):
        st.build(recipe(f'{grid}[[override]]\nwhere.temperature = 100\nphase = "liquid"'))

    assert "941.678203" in command("state", "T=100K", "p=100MPa", "--phase", "ice")[1]
    assert "470.059068" in command("state", "T=270K", "--line=sublimation", "--units=si")[1]
    assert "273.152519" in command("state", "p=1atm", "--line=melting", "--units=si")[1]
    assert "--line sublimation" in command("state", "T=-5degC")[2]
    (tmp_path / "log.csv").write_text("T [K],p [MPa]\n100,100\n")
    assert command("states", "log.csv", "--phase", "ice", "-o", "out.csv")[0] == 0
    assert "941.678" in (tmp_path / "out.csv").read_text("utf-8")


def test_a_stored_table_of_ice_stays_ice(command, tmp_path):
    ice = st.states(temperature=[273.15], pressure=1e5, phase="ice", properties="enthalpy")
    path = st.write(ice, tmp_path / "ice.nc")
    assert command("states", "ice.nc", "--properties", "density", "-o", "out.nc")[0] == 0
    density = xr.load_dataset(tmp_path / "out.nc")["density"].item()
    assert density == approx(_Ice(273.15, 0.1)["rho"], rel=1e-9)
    with pytest.raises(st.InputError, match="Draw ice on the diagram"):
        st.plot_diagram("ts", path)


def test_a_frozen_log_is_pointed_to_ice(command, tmp_path):
    (tmp_path / "log.csv").write_text("T [degC],p [bar]\n-20,1\n")
    assert "--phase ice" in command("states", "log.csv")[2]
    assert "--phase ice" not in command("states", "log.csv", "--fluid", "D2O")[2]
