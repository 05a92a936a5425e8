import pickle

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R
from steamtables.numerics.series import Curve

LJ = st.LennardJones(epsilon_k=119.8, sigma=3.405e-10)
BINARY = {"CH4": 0.7, "C3H8": 0.3}
NO_VOLUME = st.Gas(critical_temperature=300, critical_pressure=5e6, acentric_factor=0.1)


class VanDerWaals:
    """No more than the interface asks for."""

    def second(self, temperature):
        attraction = 0.1355 / (R * temperature)
        return Curve(3.2e-5 - attraction, attraction, -2 * attraction)

    def third(self, temperature):
        return None


def test_any_source_feeds_every_use():
    result = st.virial(VanDerWaals(), 300, 1e5, properties="all", heat_capacity_ratio=1.4)
    assert result.boyle_temperature.item() == approx(0.1355 / (R * 3.2e-5))
    assert result.inversion_temperature.item() == approx(2 * result.boyle_temperature.item())
    b = result.second_virial.item()
    assert result.compressibility_factor.item() == approx(0.5 + (0.25 + b * 1e5 / (R * 300)) ** 0.5)
    assert result.ideal_gas_heat_capacity.item() == approx(3.5 * R)
    assert "third_virial" not in result
    own = VanDerWaals()
    mixture = st.virial({own: 0.5, "Ar": 0.5}, 300, cross={(own, "Ar"): own})
    argon = st.virial("Ar", 300).second_virial.item()
    assert mixture.second_virial.item() == approx(0.75 * b + 0.25 * argon, 1e-12, 0)


def test_mass_and_molar_basis():
    fractions = {"CH4": [0, 0.5, 1], "C3H8": "balance"}
    masses = np.array([44.09562, 30.06921, 16.0428]) * 1e-3
    molar = st.virial(
        fractions, 350, 1e6, units={"density": "mol/m3", "residual_entropy": "J/(mol K)"}
    )
    mass = st.virial(
        fractions, 350, 1e6, units={"second_virial": "cm3/g", "third_virial": "m6/kg2"}
    )
    assert (mass.density.units, molar.density.long_name) == ("kg/m^3", "molar density")
    assert mass.density.values == approx(molar.density.values * masses)
    assert mass.residual_entropy.values == approx(molar.residual_entropy.values / masses)
    assert mass.second_virial.values == approx(1e3 * molar.second_virial.values / masses)
    assert mass.third_virial.values == approx(molar.third_virial.values / masses**2, 1e-9, 0)


@pytest.mark.parametrize(("system", "unit", "scale"), [("si", "mol/m^3", 1), ("us", "mol/L", 1e3)])
def test_without_a_molar_mass_results_are_per_mole(system, unit, scale):
    result = st.virial(LJ, 300, 1e5, units=system)
    assert (result.density.units, result.density.long_name) == (unit, "molar density")
    assert result.density.item() * scale == approx(1e5 / (R * 300), 1e-3)
    assert result.residual_enthalpy.units == "J/mol"


def test_dimensions():
    result = st.virial(["Ar", "nitrogen"], [200, 300], [1e5], method=["abbott", "default"])
    assert result.density.dims == ("temperature", "pressure", "gas", "method")
    one = st.virial("N2", 300, 1e5, method="abbott")
    chosen = result.sel({"gas": "nitrogen", "method": "abbott", "temperature": 300})
    assert chosen.density.item() == one.density.item()

    result = st.virial({"N2": "balance", "CO2": [0.1, 0.7], "Ar": 0.01}, 300, 1e5)
    assert result.fugacity_coefficient.dims == ("composition", "component")
    assert result.composition.long_name == "mole fraction of CO2"
    assert result.sel(composition=0.7).mole_fraction_N2 == 0.29
    assert st.virial("Ar", []).second_virial.shape == (0,)


def test_an_absent_component_does_not_narrow_the_range():
    result = st.virial({"N2": [1, 0.9], "H2O": "balance"}, 120)
    assert result.second_virial[0].item() == approx(
        st.virial("N2", 120).second_virial.item(), 1e-13, 0
    )
    assert result.flags.values.tolist() == [0, 2]


def test_boyle_temperatures_along_a_composition_axis():
    fractions = np.array([0.0, 0.4, 1.0])
    boyle = st.virial({"Ar": fractions, "CO2": "balance"}).boyle_temperature.values
    for y, t in zip(fractions, boyle, strict=True):
        assert st.virial({"Ar": y, "CO2": 1 - y}, t).second_virial.item() == approx(0, abs=1e-17)


def test_labelled_inputs_go_point_by_point_and_stay_lazy(no_compute, flagged):
    log = xr.Dataset(
        {
            "t": ("time", [20.0, 60.0, np.nan, 30.0], {"units": "degC"}),
            "p": ("time", [1.0, 5.0, 2.0, 2.0], {"units": "bar"}),
            "y": ("time", [10.0, 50.0, 20.0, 120.0], {"units": "%"}),
        },
        {"time": [3, 4, 5, 6]},
    ).chunk(2)
    with no_compute():
        result = st.virial({"CO2": log.y, "N2": "balance"}, log.t, log.p, properties="all")
    result = result.compute()
    assert result.density.dims == ("time",)
    expected = st.virial({"CO2": 0.5, "N2": 0.5}, 333.15, 5e5).density.item()
    assert result.density.sel(time=4).item() == approx(expected, 1e-13)
    assert flagged(result, "missing_input").tolist() == [False, False, True, False]
    assert flagged(result, "out_of_range").tolist() == [False, False, False, True]


@pytest.mark.parametrize("gas", [LJ, "H2O", {"Ar": [0.2, 0.5, 0.9], "CH4": "balance"}], ids=str)
def test_chunks_change_nothing(gas, no_compute):
    arguments = {"temperature": [300, 450, 700], "pressure": [1e3, 1e6], "properties": "all"}
    with no_compute():
        lazy = st.virial(gas, **arguments, chunks=2)
    assert lazy.second_virial.chunks is not None
    sent = pickle.loads(pickle.dumps(lazy))
    xr.testing.assert_allclose(sent.compute(), st.virial(gas, **arguments), rtol=1e-12, atol=0)


@pytest.mark.parametrize("chunks", [None, 1])
def test_one_warning_for_degrees_celsius(chunks):
    with pytest.warns(st.RangeWarning, match="Celsius") as caught:
        result = st.virial("H2O", [20, 100], chunks=chunks)
    assert len(caught) == 1
    assert result.second_virial.isnull().all()


def test_files_keep_every_variable(tmp_path):
    fractions = {"CH4": [0.5, 0.9], "n-butane": "balance"}
    result = st.virial(fractions, [350, 400], [1e5], properties="all", chunks=1)
    with xr.open_dataset(st.write(result, tmp_path / "table.nc")) as stored:
        xr.testing.assert_equal(stored.load(), result.compute())
    assert "φ (n-butane)" in st.write(result, tmp_path / "table.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("gas", "options", "message"),
    [
        ("NO2", {}, "unknown gas 'NO2'. .*list gases.* critical constants"),
        ("argonn", {}, "Did you mean 'argon'"),
        ("H2O", {"method": "yamda"}, "'yamada'.*le-fevre"),
        ("Ar", {"method": "yamada"}, "for H2O only.*jaeger"),
        ("Ar", {"method": ["abbott", "abbott"]}, "twice"),
        ("Ar", {"method": []}, "empty"),
        (LJ, {"method": "abbott"}, "Leave method out"),
        (st.LennardJones, {}, "needs its parameters"),
        (np.exp, {}, "PairPotential"),
        (42, {}, "a gas is a name"),
        ("Ar", {"properties": ["density"]}, "needs a pressure"),
        ("Ar", {"properties": ["viscocity"]}, "unknown property"),
        (NO_VOLUME, {"properties": ["second_acoustic_virial"]}, "heat_capacity_ratio"),
        ("N2", {"heat_capacity_ratio": 29.1}, "at most 1.7"),
        ("N2", {"heat_capacity_ratio": [1.4, 1.4]}, "one for each temperature"),
        ("H2O", {"method": "hgk", "properties": "third_virial"}, "method lacks"),
        ("Ar", {"temperature": None, "pressure": 1e5}, "needs a temperature"),
        ("Ar", {"k_ij": 0.1}, "mixture"),
        (LJ, {"units": {"second_virial": "cm3/g"}}, "molar_mass"),
        ({"CH4": 70, "N2": 30}, {}, "sum to 100"),
        ({"CH4": 1.2, "N2": -0.2}, {}, "negative"),
        ({"CH4": [0.5, 0.6], "N2": [0.5, 0.5]}, {}, "composition 2"),
        ({"CH4": [0.5, 0.6], "N2": [0.5]}, {}, "differ in length"),
        ({"CH4": 0.5, "methane": 0.5}, {}, "one component"),
        ({"CH4": "rest", "N2": 0.5}, {}, "balance"),
        ({LJ: 0.5, "N2": 0.5}, {}, "cross="),
        ({NO_VOLUME: 0.5, "N2": 0.5}, {}, "critical_volume"),
        (BINARY, {"k_ij": {("CH4", "N2"): 0.1}}, "unknown component"),
        (BINARY, {"k_ij": 2}, "between -1 and 1"),
        (BINARY, {"pressure": 1e5, "saturation_pressure": {"C3H8": 1e6}}, "liquid_volume"),
    ],
)
def test_bad_requests_name_cause_and_cure(gas, options, message):
    with pytest.raises(st.InputError, match=message):
        st.virial(gas, **{"temperature": [300]} | options)
