"""Look-up tables, against SciPy's interpolation at random states."""

import numpy as np
import pytest
import xarray as xr
from scipy.interpolate import RegularGridInterpolator

import steamtables as st

TWO = ["density", "enthalpy"]
CALORIC = [*TWO, "internal_energy", "isobaric_heat_capacity", "viscosity"]
STEAM = {"temperature": (400, 900), "pressure": (1e5, 1e7)}
LIQUID = {"temperature": (280, 550), "pressure": (1e7, 3e7)}
DENSE = {"temperature": (600, 750), "pressure": (2.5e7, 3e7)}
WET = {"pressure": (4e6, 1.6e7), "enthalpy": (2e5, 3.5e6)}
VOLUMES = {"specific_volume": (0.05, 0.5), "internal_energy": (1.5e6, 3e6)}


def errors(table, names, phase=None, count=30_000):
    """The largest of each property, at random states and at some on the saturation line."""
    axes, random = table.attrs["inputs"].split(), np.random.default_rng(1)
    points = {a: random.uniform(table[a][0], table[a][-1], count) for a in axes}
    if phase and "temperature" in axes:
        line = st.saturation(temperature=points["temperature"][:3000]).pressure.values
        near = line * (1 + (1e-7 if phase == "liquid" else -1e-7))
        inside = (near > table.pressure.values[0]) & (near < table.pressure.values[-1])
        points["pressure"][:3000][inside] = near[inside]
    exact = st.states(**points, properties=[*names, "density"])
    stable = np.ones(count, bool)
    if phase:
        stable = (exact.density.values > 322) == (phase == "liquid")
        stable &= exact["flags"].values & 16 == 0
    found = {}
    for name in names:
        between = RegularGridInterpolator([table[a].values for a in axes], table[name].values)
        scale = table[name].attrs.get("interpolation_span", exact[name].values)
        error = (between(tuple(points.values())) - exact[name].values) / scale
        found[name] = np.abs(error[stable]).max()
    return found


@pytest.mark.parametrize("spacing", ["even", "free"])
@pytest.mark.parametrize(
    ("ranges", "phase", "names", "tolerance"),
    [
        (LIQUID, None, [*TWO, "expansion_coefficient"], 1e-4),
        (STEAM, "vapour", TWO, 1e-3),
        (STEAM, "liquid", CALORIC, 1e-3),
        (DENSE, None, TWO, 3e-3),
        (WET, None, ["temperature", "density"], 5e-2),
        (WET | {"enthalpy": (2.4e6, 3.5e6)}, "vapour", ["temperature", "density"], 1e-3),
        (VOLUMES, None, ["temperature", "pressure"], 1e-2),
    ],
)
def test_the_stored_error_is_a_close_bound(ranges, phase, names, tolerance, spacing):
    table = st.lookup_table(
        **ranges, phase=phase, properties=names, tolerance=tolerance, spacing=spacing
    )
    for name, error in errors(table, names, phase).items():
        assert np.isfinite(table[name]).all()
        assert error <= table[name].interpolation_error <= min(tolerance, 3 * error)


def test_half_the_nodes_would_not_do():
    table = st.lookup_table(**LIQUID, properties="density", tolerance=1e-5)
    rows = table.sizes["temperature"]
    for fewer in (rows // 2, int(rows * 0.7), rows):
        counts = fewer, table.density.size // 2 // fewer
        axes = {a: np.linspace(*LIQUID[a], n) for a, n in zip(LIQUID, counts, strict=True)}
        assert errors(st.grid(**axes, properties="density"), ["density"])["density"] > 1e-5


@pytest.mark.parametrize("phase", ["liquid", "vapour"])
def test_newton_steps_survive_beyond_the_line(phase, flagged):
    ranges = {"temperature": (320, 700), "pressure": (1e5, 1.6e7)}
    table = st.lookup_table(**ranges, phase=phase, properties=CALORIC, tolerance=1e-2)
    plain = st.grid(temperature=table.temperature, pressure=table.pressure, properties=CALORIC)
    beyond = (plain.density.values > 322) != (phase == "liquid")
    assert beyond.any() and np.array_equal(flagged(table, "continued"), beyond)
    np.testing.assert_allclose(table.density.values[~beyond], plain.density.values[~beyond], 1e-12)
    assert (table.density > 0).all() and (table.viscosity > 0).all()
    assert (table.density.diff("pressure") > 0).all()
    assert (table.internal_energy.diff("temperature") > 0).all()
    gain = table.enthalpy.differentiate("temperature") / table.isobaric_heat_capacity
    assert gain.min() > 0.3 and gain.max() < 2


def test_units_leave_the_table_as_it_is(tmp_path):
    si = st.lookup_table(**LIQUID, properties=TWO)
    ranges = {"temperature": ("280 K", "550 K"), "pressure": ("300 bar", "10 MPa")}
    other = st.lookup_table(**ranges, properties=TWO, units="engineering")
    np.testing.assert_allclose(1e3 * other.enthalpy.values, si.enthalpy.values)
    assert 1e3 * other.enthalpy.interpolation_span == pytest.approx(np.ptp(si.enthalpy.values))
    with xr.open_dataset(st.write(other, tmp_path / "table.nc")) as stored:
        assert stored.density.interpolation_error == si.density.interpolation_error


def test_unnamed_properties_are_those_that_wet_steam_has():
    table = st.lookup_table(**WET, tolerance=0.1)
    assert "temperature" in table and not {"quality", "speed_of_sound"} & set(table)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (STEAM, "saturation line.*phase=.*pressure and enthalpy"),
        (LIQUID | {"tolerance": 1e-11}, "2,000,000 nodes.*can be met.*iapws95 would not"),
        (DENSE | {"tolerance": 1e-5}, 'between regions 2 and 3.*can be met.*model="iapws95"'),
        (DENSE | {"pressure": (2e7, 3e7), "phase": "liquid"}, "critical point"),
        (DENSE | {"pressure": (2e7, 3e7)}, "saturation line.*phase=.*short of the critical point"),
        (LIQUID | {"phase": "vapour"}, "stable nowhere"),
        (LIQUID | {"pressure": (2.5e7, 3e7), "phase": "vapour"}, "stable nowhere"),
        (STEAM | {"temperature": (700, 900), "phase": "liquid"}, "stable nowhere"),
        (STEAM | {"pressure": (1, "50 bar"), "phase": "liquid"}, "only one end has a unit"),
        (LIQUID | {"temperature": (20, 300)}, "no state at temperature 20 K"),
        (LIQUID | {"temperature": 300}, "must be a range"),
        (LIQUID | {"tolerance": 0}, "Give a fraction"),
        (LIQUID | {"spacing": "log"}, "unknown spacing"),
        (WET | {"properties": "viscosity"}, "wet steam has no viscosity.*give a phase"),
        (VOLUMES | {"properties": "viscosity"}, "Leave the property out, or narrow"),
    ],
)
def test_refusals_name_the_cause(request_, message):
    with pytest.raises(st.InputError, match=message):
        st.lookup_table(**{"properties": "density"} | request_)


def test_the_tolerance_that_a_refusal_offers_is_met():
    with pytest.raises(st.InputError) as refusal:
        st.lookup_table(**DENSE, properties=TWO, tolerance=1e-5, spacing="free")
    offered = float(str(refusal.value).partition("about ")[2].split()[0])
    table = st.lookup_table(**DENSE, properties=TWO, tolerance=offered, spacing="free")
    assert max(errors(table, TWO).values()) <= offered
