"""IAPWS-95 and Hill's equation, beyond the published values that `verify` holds."""

import CoolProp.CoolProp as coolprop
import iapws
import numpy as np
import pytest
from pytest import approx

import steamtables as st
from tests.support import assert_allclose, printed


@pytest.fixture(scope="module")
def sample():
    random = np.random.default_rng(95)
    t = np.concatenate([random.uniform(302, 1273, 400), random.uniform(640, 660, 100)])
    p = np.concatenate([10 ** random.uniform(2, 9, 400), random.uniform(20e6, 25e6, 100)])
    return {"temperature": t, "pressure": p}


def within(t, p, *corners):
    """Which states lie below and to the left of any corner of a stated range, in K and MPa."""
    return np.any([(t <= hottest) & (p <= 1e6 * highest) for hottest, highest in corners], axis=0)


def test_iapws95_agrees_with_coolprop(sample):
    result = st.states(**sample, model="iapws95", properties="all")
    # From our density, since CoolProp's own search for it stops at 1e-8.
    given = "T", sample["temperature"], "D", result.density.values, "Water"
    assert_allclose(
        result.density,
        coolprop.PropsSI("D", "T", given[1], "P", sample["pressure"], "Water"),
        rtol=1e-7,
    )
    for name, key in {
        "enthalpy": "H",
        "entropy": "S",
        "isobaric_heat_capacity": "C",
        "isochoric_heat_capacity": "O",
        "speed_of_sound": "A",
    }.items():
        assert_allclose(result[name], coolprop.PropsSI(key, *given), rtol=1e-8, err_msg=name)
    # The range of R12-08
    valid = within(*sample.values(), (1173.15, 300), (873.15, 350), (433.15, 500), (373.15, 1000))
    assert_allclose(
        result.viscosity,
        np.where(valid, coolprop.PropsSI("V", *given), np.nan),
        rtol=1e-8,
        equal_nan=True,
    )


def test_iapws95_agrees_with_iapws(sample):
    t, p = (values[::25] for values in sample.values())
    result = st.states(
        temperature=t, pressure=p, model="iapws95", properties="all", dielectric="iapws"
    )
    theirs = [iapws.IAPWS95(T=a, rho=b) for a, b in zip(t, result.density.values, strict=True)]
    conducting = (1173.15, 100), (874, 250), (573, 687), (403, 785), (348, 1000)  # R15-11
    for name, (attribute, valid) in {
        "thermal_conductivity": ("k", within(t, p, *conducting)),
        "dielectric_constant": ("epsilon", t <= 873.15),
        "fugacity_coefficient": ("fi", True),
    }.items():
        expected = np.array([getattr(other, attribute) for other in theirs], dtype=float)
        assert_allclose(
            result[name], np.where(valid, expected, np.nan), rtol=1e-7, equal_nan=True, err_msg=name
        )


def test_the_hard_cases_of_iapws95(flagged):
    def line(**given):
        return st.saturation(**given, model="iapws95")

    triple = line(pressure=line(temperature=273.16).pressure.item())
    assert triple.density[0].item() == printed("999.79252")
    assert line(temperature=647.0959).density.values.tolist() == [
        printed("323.691"),
        printed("320.307"),
    ]
    critical = st.states(temperature=647.096, density=322, model="iapws95")
    assert critical.pressure.item() == approx(22.064e6, rel=1e-12)
    assert flagged(critical, "critical")
    assert np.isfinite(critical.enthalpy) and np.isnan(critical.isochoric_heat_capacity)
    assert st.states(temperature=273.15, pressure=101325, model="iapws95").density > 999


@pytest.mark.parametrize(("model", "critical"), [("iapws95", 647.096), ("hill90", 647.067)])
def test_saturation_is_phase_equilibrium_up_to_the_critical_point(model, critical):
    t = np.concatenate([np.linspace(273.15, 646, 60), critical - np.geomspace(1, 4e-5, 30)])
    line = st.saturation(temperature=t, model=model, properties="all")
    assert (np.diff(line.density.sel(phase="vapour")) > 0).all()
    assert (line.density.diff("phase") < 0).all()
    assert_allclose(*line.gibbs_energy.transpose("phase", ...), rtol=0, atol=1e-6)
    back = st.saturation(pressure=line.pressure.values, model=model)
    assert_allclose(back.temperature, t, rtol=1e-12)
    slope = (
        line.pressure.values - st.saturation(temperature=t - 1e-5, model=model).pressure.values
    ) / 1e-5
    clapeyron = line.entropy_of_vaporisation / line.specific_volume.diff("phase").squeeze()
    assert_allclose(clapeyron[1:], slope[1:], rtol=1e-4)
    assert (
        st.saturation(temperature=critical, model=model, properties="all").enthalpy_of_vaporisation
        == 0
    )


@pytest.mark.parametrize(
    ("temperature", "pressure", "fluid"),
    [
        (260, 138.2e6, False),  # ice Ih melts at 138.268 MPa
        (260, 138.3e6, True),
        (265, 479.6e6, True),  # ice V at 479.640 MPa
        (265, 479.7e6, False),
        (230, 8.94, True),  # ice sublimes at 8.94735 Pa
        (230, 8.95, False),
        (1273, 1000e6, True),
        (1274, 1e5, False),
        (500, 1001e6, False),
    ],
)
def test_iapws95_ends_at_the_ice_lines(temperature, pressure, fluid):
    result = st.states(temperature=[temperature, 300], pressure=[pressure, 1e5], model="iapws95")
    assert np.isfinite(result.density[0]) == fluid == (result.flags[0] == 0)


def test_masks_stay_those_of_if97_while_flags_follow_the_model(flagged):
    result = st.states(temperature=[300, 500, 1500], pressure=[1e5, 500e6, 1e5], model="iapws95")
    assert result.region.values.tolist() == [1, 0, 5]
    assert flagged(result, "out_of_range").tolist() == [False, False, True]


@pytest.mark.parametrize(
    ("phase", "temperature", "pressure", "exists"),
    [
        ("liquid", 250, 1e5, True),
        ("liquid", 230, 1e5, False),
        ("liquid", 580, 1e5, True),
        ("liquid", 610, 1e5, False),
        ("vapour", 600, 13.8e6, True),
        ("vapour", 600, 13.9e6, False),
    ],
)
def test_metastable_states_end_at_the_spinodal(phase, temperature, pressure, exists, flagged):
    result = st.states(
        temperature=[temperature, 700], pressure=pressure, model="iapws95", phase=phase
    )
    assert flagged(result, "metastable" if exists else "out_of_range")[0]
    if exists:
        delta, tau = result.density[0].item() / 322, 647.096 / temperature
        z = 1 + delta * iapws.IAPWS95()._phir(tau, delta)["fird"]
        assert z * delta * 322 * 461.51805 * temperature == approx(pressure, rel=1e-7)


@pytest.mark.parametrize("model", ["iapws95", "hill90"])
def test_caloric_properties_satisfy_their_identities(model, sample):
    t, p = (values[::5] for values in sample.values())
    here, up, down = (
        st.states(temperature=t + k * 1e-4, pressure=p, model=model, properties="all")
        for k in (0, 1, -1)
    )

    def slope(name):
        return (up[name].values - down[name].values) / 2e-4

    # Central differences with this step are good to about 1e-6.
    assert_allclose(slope("enthalpy"), here.isobaric_heat_capacity, rtol=1e-5)
    assert_allclose(slope("entropy") * t, here.isobaric_heat_capacity, rtol=1e-5)
    assert_allclose(slope("gibbs_energy"), -here.entropy, rtol=1e-5)
    assert_allclose(slope("density"), -here.density * here.expansion_coefficient, rtol=1e-5)
    known = within(t, p, (823.15, 500)) & (p > 1e5)  # Archer and Wang's range, less thin steam
    assert_allclose(
        (4 * t * slope("debye_huckel_osmotic"))[known], here.debye_huckel_enthalpy[known], rtol=1e-5
    )
    heat_capacity = here.debye_huckel_enthalpy + t * slope("debye_huckel_enthalpy")
    assert_allclose(heat_capacity[known], here.debye_huckel_heat_capacity[known], rtol=1e-4)


def test_hill_is_close_to_if97_away_from_the_critical_point():
    """Two fits to much the same data: they differ by about the uncertainty of those."""
    axes = {"temperature": [280, 350, 450, 550, 800, 1000], "pressure": [1e4, 2e6, 40e6, 100e6]}
    hill, if97 = (st.grid(**axes, model=model) for model in ("hill90", "if97"))
    for name, tolerance in {
        "density": 2e-3,
        "enthalpy": 3e-3,
        "entropy": 5e-3,
        "isobaric_heat_capacity": 2e-2,
        "isochoric_heat_capacity": 3e-2,
    }.items():
        assert_allclose(hill[name], if97[name], rtol=tolerance, err_msg=name)


def test_the_deviation_recipe_maps_if97_against_iapws95():
    table = st.build("if97-deviation").sel(temperature=500, pressure=10).compute()
    reference = coolprop.PropsSI("D", "T", 500, "P", 10e6, "Water")
    industrial = iapws.IAPWS97(T=500, P=10).rho
    assert table.density_deviation.item() == approx(100 * (1 - industrial / reference), abs=1e-8)
    assert table.density_deviation.attrs["units"] == "percent"
