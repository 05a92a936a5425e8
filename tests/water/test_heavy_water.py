"""Heavy water against iapws and CoolProp, and its way through the package."""

import CoolProp.CoolProp as coolprop
import iapws
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import steamtables as st
from steamtables.water.heavy.model import MODEL
from steamtables.water.search.pairs import PAIRS
from tests.support import assert_allclose, printed

D2O = {"fluid": "D2O"}
MOLAR_MASS = 0.020027508
ISOBARS = {"temperature": [300, 400, 500], "pressure": [1e5, 1e7]}


@pytest.fixture(scope="module")
def dry():
    """Over the whole range, with the cold liquid, frosty vapour and the critical region."""
    random = np.random.default_rng(17)
    boxes = [(277, 825, 1, 1e8), (316, 825, 1e8, 1.2e9), (255, 300, 1e7, 7e8)]
    boxes += [(277, 290, 700, 6e7), (210, 277, 1e-3, 600), (635, 660, 2e7, 2.6e7)]
    t = np.concatenate([random.uniform(*box[:2], 16) for box in boxes])
    p = np.exp(np.concatenate([random.uniform(*np.log(box[2:]), 16) for box in boxes]))
    found = st.states(temperature=t, pressure=p, properties="all", **D2O)
    found = found.isel(state=np.isfinite(found["density"].values))
    assert found.sizes["state"] > 75
    return found


@pytest.fixture(scope="module")
def wet():
    random = np.random.default_rng(18)
    t = np.concatenate([random.uniform(277, 643, 18), random.uniform(277, 286, 6)])
    return st.states(temperature=t, quality=[0, 1, 0.5, *random.random(21)], **D2O)


def test_states_agree_with_coolprop(dry):
    names = {"enthalpy": "Hmass", "entropy": "Smass", "speed_of_sound": "A"}
    names |= {
        "isobaric_heat_capacity": "Cpmass",
        "isothermal_compressibility": "isothermal_compressibility",
    }
    t, rho = dry["temperature"].values, dry["density"].values
    for name, key in names.items():
        theirs = coolprop.PropsSI(key, "T|gas", t, "Dmass", rho, "HeavyWater")
        assert_allclose(dry[name], theirs, rtol=1e-7, atol=1e-3 * (name == "enthalpy"))


@pytest.mark.filterwarnings("ignore")
def test_states_and_transport_agree_with_iapws(dry):
    part = dry.isel(state=np.isfinite(dry["viscosity"].values) & (dry["pressure"].values < 2.5e8))
    part = part.isel(state=part["temperature"].values > 277).isel(state=slice(None, None, 2))
    assert part.sizes["state"] > 20
    pairs = zip(part["temperature"].values, part["density"].values, strict=True)
    theirs = [iapws.D2O(T=t, rho=rho) for t, rho in pairs]
    assert_allclose(part["isochoric_heat_capacity"], [1e3 * s.cv for s in theirs], rtol=1e-7)
    assert_allclose(part["viscosity"], [s.mu for s in theirs], rtol=1e-6)
    assert_allclose(part["thermal_conductivity"], [s.k for s in theirs], rtol=1e-6)


def test_the_saturation_line_agrees_with_coolprop():
    t = np.concatenate([np.random.default_rng(19).uniform(277, 643, 30), [276.97, 643.8]])
    line = st.saturation(temperature=t, **D2O)
    assert_allclose(line["pressure"], coolprop.PropsSI("P", "T", t, "Q", 0, "HeavyWater"), 1e-7)
    for quality, side in enumerate(line["density"].transpose("phase", ...)):
        assert_allclose(side, coolprop.PropsSI("Dmass", "T", t, "Q", quality, "HeavyWater"), 1e-7)


def test_the_line_runs_from_the_triple_point_to_the_equations_critical_point(flagged):
    ends = st.saturation(temperature=[276.969, 643.847], **D2O)
    assert ends["pressure"].values.tolist() == [printed("661.59"), printed("21661831")]
    assert abs(ends["internal_energy"].values[0, 0]) < 1e-3
    assert flagged(ends, "critical")[:, 0].tolist() == [False, True]
    own = MODEL.equation.pressure(643.847, 17775.55 * MOLAR_MASS)[0]
    assert own == printed("21661831")


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_a_round_trip_gives_the_state_or_says_that_there_are_several(dry, wet, pair, flagged):
    parts = [wet] if "quality" in pair else [dry] if pair[1] == "pressure" else [dry, wet]
    names = {*pair, "temperature", "density"}
    known = {name: np.concatenate([part[name].values for part in parts]) for name in names}
    found = st.states(**{name: known[name] for name in pair}, **D2O)
    assert np.isfinite(found["density"] + found["temperature"]).all()
    single = ~flagged(found, "ambiguous")
    assert single.sum() > single.size / 3
    assert_allclose(found["temperature"][single], known["temperature"][single], rtol=1e-8)
    assert_allclose(found["density"][single], known["density"][single], rtol=1e-6)


def test_the_bounds_of_the_anomaly_hold_all_liquid_that_contracts_on_warming():
    axes = {
        "temperature": np.arange(270.25, 287, 0.5),
        "pressure": [1500, *np.arange(5e6, 8e7, 5e6)],
    }
    table = st.grid(**axes, properties=["density", "expansion_coefficient"], **D2O)
    liquid = table.where(table["density"] > 500).to_dataframe().reset_index()
    odd, bounds = liquid[liquid["expansion_coefficient"] < 0], MODEL.fluid.anomaly
    assert 284 < odd["temperature"].max() < bounds.highest_temperature
    assert 40e6 < odd["pressure"].max() <= bounds.highest_pressure - 5e6
    assert odd["density"].min() > bounds.lowest_density
    coldest = st.state(temperature=250, pressure=100, phase="liquid", **D2O)
    assert coldest.density > bounds.lowest_supercooled_density


def test_two_temperatures_share_a_density_around_the_densest():
    cold, warm = (st.state(temperature=t, pressure=1e5, **D2O) for t in (280, 300))
    found = st.state(pressure=1e5, density=cold.density, **D2O)
    assert found.flag_names == ("ambiguous",)
    assert 288 < found.temperature < 291
    assert st.state(temperature=found.temperature, pressure=1e5, **D2O).density == pytest.approx(
        cold.density, rel=1e-12
    )
    assert st.state(pressure=1e5, density=warm.density, **D2O).flag_names == ()


def test_molar_units_count_its_own_molar_mass():
    """The release has 8.35329492 MPa and 49.5587000 J/(mol K) at 500 K and 46.26 mol/dm³."""
    given = {"temperature": 500, "density": "46.26 mol/L", **D2O}
    assert st.state(**given).pressure == printed("8353294.92")
    assert st.states(**given, units="molar")["entropy"].item() == printed("49.5587000")


def test_calls_that_differ_only_in_fluid_are_not_taken_for_each_other():
    for function in (st.state, st.states) * 2:
        light, heavy = (
            function(temperature=300.0, pressure=1e5, fluid=f) for f in ("water", "D2O")
        )
        assert (round(float(light.density)), round(float(heavy.density))) == (997, 1104)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"model": "if97"}, "if97"),
        ({"model": "iapws95"}, "iapws95"),
        ({"phase": "ice"}, "ice"),
        ({"properties": "density_model_uncertainty"}, "density_model_uncertainty"),
        ({"dielectric": "iapws"}, "dielectric constant"),
        *(
            ({"properties": [n]}, n)
            for n in ("pkw", "dielectric_constant", "born_z", "refractive_index", "region")
        ),
    ],
)
def test_what_belongs_to_ordinary_water_is_refused_by_name(options, name):
    with pytest.raises(st.InputError, match=f"{name}.* alone.*heavy water"):
        st.grid(**ISOBARS, **options, **D2O)


def test_a_state_lacks_them_too_and_a_model_is_of_one_fluid():
    steam = st.state(pressure=1e6, quality=1, fluid="heavy-water")
    assert steam.region == 0 and "pkw" not in dir(steam)
    for name in ("pkw", "density_model_uncertainty"):
        with pytest.raises(AttributeError, match=f"{name} belongs to ordinary water"):
            getattr(steam, name)
    with pytest.raises(st.InputError, match="iapws17 is for heavy water"):
        st.state(pressure=1e6, quality=1, fluid="water", model="iapws17")
    with pytest.raises(st.InputError, match="unknown fluid"):
        st.state(pressure=1e6, quality=1, fluid="T2O")


def test_the_lines_of_ice_are_refused():
    for line in (st.sublimation, st.melting):
        with pytest.raises(st.InputError, match="ice belongs to ordinary water"):
            line(temperature=260, **D2O)


def test_a_state_that_only_ordinary_water_has_as_a_liquid_is_said_to_be_frozen():
    with pytest.warns(st.RangeWarning, match=r"Heavy water freezes at 276\.969 K"):
        assert np.isnan(st.states(temperature=274, pressure=1e5, **D2O)["density"])


def test_a_lazy_dataset_has_flags_and_no_regions(no_compute):
    with no_compute():
        table = st.grid(**ISOBARS, properties="density", chunks=2, **D2O)
    assert list(table.data_vars) == ["density", "flags"]
    xr.testing.assert_allclose(table.compute(), st.grid(**ISOBARS, properties="density", **D2O))


@pytest.mark.parametrize("suffix", ["txt", "md", "html", "tex", "csv"])
def test_every_printed_table_names_the_fluid(tmp_path, suffix):
    table = st.grid(**ISOBARS, **D2O).assign_attrs(title="Loop 2")
    text = st.write(table, tmp_path / f"table.{suffix}").read_text("utf-8")
    assert ("heavy-water" if suffix == "csv" else "Fluid: heavy water") in text


@pytest.mark.parametrize(
    ("fluid", "model", "name"), [("D2O", "iapws17", "HeavyWater"), ("water", "iapws95", "Water")]
)
def test_a_stored_dataset_is_read_back_with_its_fluid(command, tmp_path, fluid, model, name):
    """One of ordinary water need not name it."""
    table = st.grid(**ISOBARS, fluid=fluid, model=model, units="molar", properties="enthalpy")
    if fluid == "water":
        del table.attrs["fluid"]
    with xr.open_dataset(st.write(table, tmp_path / "table.nc")) as stored:
        stored["enthalpy"].attrs["decimals"] = 3
        text = st.write(stored, tmp_path / "table.txt").read_text("utf-8")
    row = next(line for line in text.splitlines() if "sat. vapour" in line).split()
    assert coolprop.PropsSI("Hmolar", "P", 1e5, "Q", 1, name) / 1e3 == printed(row[1])
    assert command("states", "table.nc", "-o", "more.nc", "--inputs", "p,h")[0] == 0
    with xr.open_dataset(tmp_path / "more.nc") as more:
        found = more[next(n for n in more.data_vars if n.startswith("temperature_"))]
        assert abs(found - more["temperature"]).max() < 0.1
    other = "water" if fluid == "D2O" else "D2O"
    status, _, err = command("states", "table.nc", "-o", "wrong.nc", "--fluid", other)
    assert status == 2 and "holds" in err


def test_an_annotated_table_names_the_fluid_and_is_not_read_as_another(command, tmp_path):
    (tmp_path / "log.csv").write_text("T [K],density [mol/L]\n500,46.26\n")
    status, _, err = command("states", "log.csv", "--fluid", "D2O", "-o", "out.csv")
    assert status == 0 and "1 row of heavy water" in err
    row = pd.read_csv(tmp_path / "out.csv").iloc[0]
    assert (row["pressure [Pa]"], row["fluid"]) == (printed("8353294.92"), "heavy-water")
    status, _, err = command("states", "out.csv", "--inputs", "T,p")
    assert status == 2 and "holds heavy water" in err


def test_a_printed_table_that_is_read_as_ordinary_water_is_remarked_on(command, tmp_path):
    st.write(st.grid(**ISOBARS, **D2O), tmp_path / "table.xlsx")
    assert "--fluid D2O" in command("states", "table.xlsx")[2]
    assert "--fluid D2O" not in command("states", "table.xlsx", "--fluid", "water")[2]


def test_a_table_of_both_fluids_is_refused(command, tmp_path):
    (tmp_path / "log.csv").write_text("T [K],p [bar],fluid\n300,1,H2O\n300,1,D2O\n")
    status, _, err = command("states", "log.csv")
    assert status == 2 and "names heavy water and water" in err


@pytest.fixture
def annotated(command, tmp_path):
    columns = {"T": ("t", [500.0], {"units": "K"}), "rho": ("t", [46.26], {"units": "mol/L"})}
    xr.Dataset(columns).to_netcdf(tmp_path / "log.nc")
    command("states", "log.nc", "--fluid", "D2O", "--properties", "pressure", "-o", "out.nc")
    return tmp_path / "out.nc"


def test_annotated_netcdf_keeps_its_fluid(command, annotated):
    assert command("states", "out.nc", "--units", "molar", "-o", "again.nc")[0] == 0
    entropy = xr.load_dataset(annotated.with_name("again.nc"))["entropy"]
    assert entropy.item() == printed("49.55870")
    status, _, err = command("states", "out.nc", "--fluid", "water", "-o", "other.nc")
    assert status == 2 and "holds heavy water" in err


def test_a_diagram_takes_the_fluid_of_a_file(annotated, tmp_path):
    states = st.states(temperature=[500], density="46.26 mol/L", **D2O)
    none = dict.fromkeys(("pressure", "quality", "enthalpy"), False)
    for path in (annotated, st.write(states, tmp_path / "stored.nc")):
        (ax,) = st.plot_diagram("ts", path, units="molar", isolines=none).axes
        (dots,) = (line for line in ax.lines if line.get_gid() == "states")
        assert dots.get_xdata()[0] == printed("49.55870")
        with pytest.raises(st.InputError, match=r"\.nc holds heavy water"):
            st.plot_diagram("ts", path, fluid="water")


def test_the_state_command(command):
    status, out, _ = command("state", "T=450K", "--fluid", "D2O")
    assert status == 0 and "0.921212105" in out and "fluid: heavy-water" in out


def test_a_recipe_takes_the_fluid_and_no_reference_of_another(recipe):
    axes = '[axes.temperature]\nunit = "K"\nvalues = [500]\n'
    axes += '[axes.density]\nunit = "mol/L"\nvalues = [46.26]'
    table = st.build(recipe(f'fluid = "D2O"\n{axes}'))
    assert table["pressure"].values.item() == printed("8353294.92")
    with pytest.raises(st.InputError, match=r"reference.*iapws95 is for water"):
        st.build(recipe(f'fluid = "D2O"\nreference = "iapws95"\n{axes}'))


def test_a_diagram_takes_the_fluid_of_its_states():
    states = st.states(temperature=[500], density="46.26 mol/L", units="molar", **D2O)
    none = dict.fromkeys(("pressure", "quality", "enthalpy"), False)
    (ax,) = st.plot_diagram("ts", states, units="molar", isolines=none).axes
    (dots,) = (line for line in ax.lines if line.get_gid() == "states")
    assert dots.get_xdata()[0] == printed("49.55870")
    with pytest.raises(st.InputError, match="holds heavy water"):
        st.plot_diagram("ts", states, fluid="water")
    with pytest.raises(st.InputError, match="regions belongs to ordinary water"):
        st.plot_diagram("regions", states)
