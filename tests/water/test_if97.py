"""IF97 from temperature and pressure: hard cases, identities and other libraries."""

import CoolProp.CoolProp as coolprop
import iapws
import numpy as np
import pytest
from iapws import iapws97
from pytest import approx

import steamtables as st
from tests.support import assert_allclose, printed

ZERO = ("enthalpy", "entropy", "internal_energy", "gibbs_energy", "helmholtz_energy")


def state(temperature, megapascal, **options):
    return st.states(
        temperature=temperature,
        pressure=megapascal * 1e6,
        properties="all",
        units="engineering",
        **options,
    )


@pytest.mark.parametrize(
    ("temperature", "liquid", "vapour"),
    [
        (403.16, "934.8232", "1.497236"),
        (413.16, "926.1231", "1.967017"),
        (423.16, "916.9972", "2.548398"),
    ],
)
@pytest.mark.parametrize("offset", [-9e-10, -2e-16, 0, 2e-16, 9e-10])
def test_rounding_does_not_pick_the_phase(temperature, liquid, vapour, offset, flagged):
    pressure = st.saturation(temperature=temperature).pressure.item() * (1 + offset) / 1e6
    on_line = state(temperature, pressure)
    assert on_line.density.item() == printed(liquid)
    assert on_line.region == 4
    assert flagged(on_line, "on_saturation")
    assert state(temperature, pressure, phase="vapor").density.item() == printed(vapour)


@pytest.mark.parametrize(
    ("temperature", "megapascal", "phase", "name", "value"),
    [
        (273.16, 611.657e-6, None, "enthalpy", "0.00061178"),
        (630, 20, None, "density", "567.63626"),
        (647.1, 22.07, None, "density", "360.1418"),
        (300, 1e-4, None, "density", "0.0007222758"),
        (300, 1e-4, None, "enthalpy", "2551.372"),
        (450, 1, None, "enthalpy", "749.3285"),
        (450, 1, "vapour", "enthalpy", "2768.811"),
        (293.15, 0.1, None, "isochoric_heat_capacity", "4.157442"),
        (500, 1, None, "isothermal_compressibility", "1.0495"),
    ],
)
def test_states_that_other_libraries_get_wrong(temperature, megapascal, phase, name, value):
    assert state(temperature, megapascal, phase=phase)[name].item() == printed(value)


def test_the_reference_state_is_as_near_to_zero_as_the_printed_coefficients_allow():
    theirs = iapws97._Region1(273.16, 611.657e-6)["s"]
    assert abs(theirs) < 1e-7
    assert state(273.16, 611.657e-6).entropy.item() == approx(theirs, abs=1e-13)


def test_saturation_at_the_end_of_region_1_and_in_region_3():
    end = st.saturation(temperature=623.15).enthalpy / 1e3
    assert end.values.tolist() == [printed("1670.8582"), printed("2563.5920")]
    third = st.saturation(pressure=17e6).enthalpy / 1e3
    assert third.values.tolist() == [printed("1690.036"), printed("2547.413")]


@pytest.mark.parametrize("given", [{"temperature": 647.096}, {"pressure": 22.064e6}])
def test_saturation_ends_in_one_state(given, flagged):
    end = st.saturation(**given, properties="all")
    assert end.density.values.tolist() == [322, 322]
    assert end.enthalpy_of_vaporisation == 0
    assert flagged(end, "critical").all()


def test_heat_capacity_is_never_negative_near_the_critical_point(flagged):
    critical = state(647.096, 22.064)
    assert flagged(critical, "critical")
    assert np.isnan(critical.isobaric_heat_capacity)

    offsets = np.geomspace(1e-14, 1e-3, 120)
    offsets = np.concatenate([-offsets, offsets])
    near = st.grid(temperature=647.096 * (1 + offsets), pressure=22.064e6 * (1 + offsets))
    assert (near.isobaric_heat_capacity.values[~flagged(near, "critical")] > 0).all()
    assert np.isfinite(near.density).all()


def test_both_saturated_densities_are_roots_up_to_the_critical_point():
    line = st.saturation(temperature=647.096 - np.geomspace(3.86e-5, 23, 60))
    assert (line.density.sel(phase="liquid") > 322).all()
    assert (line.density.sel(phase="vapour") < 322).all()
    for t, p, densities in zip(
        line.temperature.values, line.pressure.values, line.density.values, strict=True
    ):
        assert [iapws97._Region3(rho, t)["P"] * 1e6 for rho in densities] == approx(
            [p, p], rel=1e-12
        )


def test_region_3_density_is_the_stable_root_to_rounding():
    random = np.random.default_rng(3)
    cold = random.uniform(623.16, 647.09, 150)
    beside = st.saturation(temperature=cold).pressure.values
    beside = beside * (1 + random.choice([-1, 1], 150) * 10 ** random.uniform(-8, -4, 150))
    t = np.concatenate([cold, random.uniform(623.2, 863, 300)])
    p = np.concatenate([beside, random.uniform(16.6e6, 100e6, 300)])
    result = st.states(temperature=t, pressure=p)
    third = result.in_region_3.values
    assert third.sum() > 250
    for temperature, pressure, rho in zip(
        t[third], p[third], result.density.values[third], strict=True
    ):
        # The sum for p cancels to about 1e-12 in the dense liquid.
        assert iapws97._Region3(rho, temperature)["P"] * 1e6 == approx(pressure, rel=1e-11)
        if temperature < 647.096:
            assert (rho > 322) == (pressure > iapws97._PSat_T(temperature) * 1e6)


@pytest.mark.parametrize(
    ("temperature", "pressure", "region"),
    [
        (623.15, 20e6, 1),
        (np.float32(623.15), 20e6, 1),
        (623.151, 20e6, 3),
        (700, iapws97._P23_T(700) * 1e6, 2),
        (700, iapws97._P23_T(700) * 1.00001e6, 3),
        (863.15, 100e6, 2),
        (1073.15, 100e6, 2),
        (np.float32(1073.15), 100e6, 2),
        (1073.16, 50e6, 5),
        (2273.15, 50e6, 5),
        (np.float32(273.15), 1e5, 1),
        ("0.01 degC", 611.657, 4),
        (300, 1e-20, 2),
    ],
)
def test_who_owns_a_border(temperature, pressure, region):
    result = st.states(temperature=temperature, pressure=pressure)
    assert result.region == region
    assert [bool(result[f"in_region_{k}"]) for k in range(1, 6)] == [
        k == region for k in range(1, 6)
    ]
    assert np.isfinite(result.enthalpy)


def test_states_outside_are_nan_and_flagged(flagged):
    t = [300, 273.14, 2273.2, 1100, 300, 300, 300, np.inf, -5, 300, np.nan, 300]
    p = [1e5, 1e5, 1e5, 50.1e6, 100.1e6, 0, -1, 1e5, 1e5, np.inf, 1e5, np.nan]
    result = st.states(temperature=t, pressure=p)
    assert np.isnan(result.enthalpy.values).tolist() == [False] + [True] * 11
    assert result.region.values.tolist() == [1] + [0] * 11
    assert flagged(result, "out_of_range").tolist() == [False] + [True] * 9 + [False] * 2
    assert flagged(result, "missing_input").tolist() == [False] * 10 + [True] * 2


def test_metastable_states_end_at_five_per_cent_of_the_other_phase(flagged):
    temperature = np.arange(274, 640, 0.25)
    for pressure in (1e3, 1e5, 1e6, 10e6):
        line = st.saturation(pressure=pressure)
        liquid, vapour = line.enthalpy.values
        for phase, limit in (("vapour", 0.95), ("liquid", 0.05)):
            result = st.grid(temperature=temperature, pressure=pressure, phase=phase)
            beyond = (temperature > line.temperature.item()) == (phase == "liquid")
            metastable = flagged(result, "metastable")
            assert ((metastable | flagged(result, "out_of_range")) == beyond).all()
            assert (np.diff(np.flatnonzero(metastable)) == 1).all()
            quality = (result.enthalpy.values[metastable] - liquid) / (vapour - liquid)
            assert (np.abs(quality - round(limit)) <= 0.05).all()
            assert pressure == 1e3 or np.abs(quality - limit).min() < 0.005


def test_phase_means_nothing_above_the_critical_temperature():
    assert state(700, 1, phase="liquid").enthalpy == state(700, 1).enthalpy


@pytest.fixture(scope="module")
def sample():
    random = np.random.default_rng(1997)
    t = np.concatenate([random.uniform(275, 2270, 300), random.uniform(275, 860, 500)])
    p = np.concatenate([10 ** random.uniform(3, 7.69, 500), random.uniform(16e6, 99e6, 300)])
    result = st.states(temperature=t, pressure=p, properties="all")
    assert set(result.region.values) == {1, 2, 3, 5}
    return result


def test_agreement_with_iapws(sample):
    theirs = [
        iapws.IAPWS97(T=t, P=p / 1e6)
        for t, p in zip(sample.temperature.values, sample.pressure.values, strict=True)
    ]
    assert sample.region.values.tolist() == [other.region for other in theirs]
    for name, (attribute, scale) in {
        "density": ("rho", 1),
        "enthalpy": ("h", 1e3),
        "entropy": ("s", 1e3),
        "internal_energy": ("u", 1e3),
        "gibbs_energy": ("g", 1e3),
        "helmholtz_energy": ("a", 1e3),
        "isobaric_heat_capacity": ("cp", 1e3),
        "isochoric_heat_capacity": ("cv", 1e3),
        "speed_of_sound": ("w", 1),
        "expansion_coefficient": ("alfav", 1),
        "isothermal_compressibility": ("xkappa", 1e-6),
    }.items():
        assert_allclose(sample[name], [getattr(o, attribute) * scale for o in theirs], rtol=1e-9)


def test_agreement_with_coolprop(sample):
    # In region 3 CoolProp stops at a backward equation's density.
    part = sample.isel(state=~sample.in_region_3.values)
    for name, key in [
        ("density", "D"),
        ("enthalpy", "H"),
        ("entropy", "S"),
        ("speed_of_sound", "A"),
    ]:
        theirs = coolprop.PropsSI(
            key, "T", part.temperature.values, "P", part.pressure.values, "IF97::Water"
        )
        assert_allclose(part[name], theirs, rtol=1e-10)


def test_derived_properties_are_the_derivatives_that_define_them(sample):
    t, p, v = sample.temperature.values, sample.pressure.values, sample.specific_volume.values

    def slope(name, dt=0.0, dp=0.0):
        up, down = (
            st.states(temperature=t + k * dt, pressure=p + k * dp, properties="all")
            for k in (1, -1)
        )
        for side in (up, down):
            side["log_fugacity"] = np.log(side.fugacity_coefficient * side.pressure)
        return (up[name] - down[name]).values / (2 * (dt + dp))

    by_t, by_p = {"dt": 1e-3}, {"dp": np.where(v < 0.002, 1e3, 1e-5 * p)}
    cp, cv = sample.isobaric_heat_capacity, sample.isochoric_heat_capacity
    alpha, kappa = sample.expansion_coefficient, sample.isothermal_compressibility
    # Central differences with these steps are good to 1e-5. Thin steam's enthalpy hardly depends
    # on pressure, so it needs a longer step to rise above rounding.
    throttling = slope("enthalpy", dp=np.maximum(by_p["dp"], np.minimum(1e-3 * p, 1)))
    for exact, estimate in [
        (cp, slope("enthalpy", **by_t)),
        (-sample.entropy, slope("gibbs_energy", **by_t)),
        (alpha * v, slope("specific_volume", **by_t)),
        (-alpha * v, slope("entropy", **by_p)),
        (-kappa * v, slope("specific_volume", **by_p)),
        (sample.isothermal_throttling_coefficient, throttling),
        (sample.joule_thomson_coefficient, -throttling / cp),
        (sample.compressibility_factor, p * slope("log_fugacity", **by_p)),
    ]:
        assert_allclose(estimate, exact, rtol=1e-5)
    assert_allclose(cp, cv + t * v * alpha**2 / kappa, rtol=1e-13)
    assert_allclose(sample.isentropic_exponent, cp / (cv * kappa * p), rtol=1e-11)
    assert_allclose(sample.compressibility_factor, p * v / (461.526 * t), rtol=1e-13)


def test_steam_becomes_an_ideal_gas_at_low_pressure():
    dilute = st.grid(temperature=[300, 900, 2000], pressure=[1e-9, 1e-3], properties="all")
    assert_allclose(dilute.fugacity_coefficient, 1, atol=1e-9)
    throttling = dilute.isothermal_throttling_coefficient
    assert_allclose(throttling[:, 0], throttling[:, 1], rtol=1e-6)


def test_clapeyron_and_equal_fugacities_hold_along_the_line():
    t = np.linspace(274, 645, 200)
    line = st.saturation(temperature=t, properties="all")
    slope = (st.saturation(temperature=t + 1e-3).pressure.values - line.pressure.values) / 1e-3
    volume = line.specific_volume.diff("phase").squeeze()
    # The regions of IF97 are separate fits, consistent to about 0.1 %.
    assert_allclose(line.entropy_of_vaporisation / volume, slope, rtol=1e-3)
    assert_allclose(line.enthalpy_of_vaporisation, t * line.entropy_of_vaporisation, rtol=1e-3)
    assert_allclose(*line.fugacity_coefficient.transpose("phase", ...), rtol=1e-3)


@pytest.mark.parametrize("model", ["if97", "iapws95"])
@pytest.mark.parametrize("phase", [None, "liquid", "vapour"])
def test_a_large_grid_treats_the_special_states_as_points_do(model, phase):
    t = np.concatenate([np.linspace(240, 1300, 30), [273.16, 450, 623.15, 640, 647.096, np.nan]])
    line = st.saturation(temperature=t[30:35], model=model, properties=[]).pressure.values
    p = np.concatenate([np.geomspace(100, 2e8, 25), line, [0, np.nan]])
    options = {"model": model, "phase": phase, "properties": "all"}
    table = st.grid(temperature=t, pressure=p, **options)
    points = st.states(temperature=t.repeat(p.size), pressure=np.tile(p, t.size), **options)
    assert table.in_region_4.sum() == 5
    for name, values in table.items():
        # The absolute part is for h, s and u at the reference state, where they vanish.
        assert_allclose(
            values.values.ravel(),
            points[name],
            rtol=1e-9,
            atol=1e-7 * (name in ZERO),
            equal_nan=True,
            err_msg=name,
        )
