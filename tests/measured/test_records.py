"""ThermoML records, short isotherms and compositions. The synthetic gas has Z = 1 + Bρ + Cρ²."""

import gzip

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import steamtables as st
from steamtables.gas.source import GAS_CONSTANT as R
from steamtables.reading import safe_xml

pytestmark = pytest.mark.filterwarnings("error::steamtables.measured.grouping.FitWarning")

B, C = -4e-5, 2e-9
RHO = np.linspace(200, 2000, 8)
Z = 1 + B * RHO + C * RHO**2
KPA = Z * RHO * R * 300 / 1e3
N2, CO2, SIF4 = 0.0280135, 0.0440098, 0.104079
COMPOUNDS = {1: ("nitrogen, diatomic", "N2"), 2: ("carbon dioxide", "CO2"), 3: ("silane F", "SiF4")}
MOLAR, MASS = "Amount density, mol/m3", "Mass density, kg/m3"


def tag(name, *content):
    return f"<{name}>{''.join(map(str, content))}</{name}>\n"


def compound(number):
    return tag("RegNum", tag("nOrgNum", number))


def constraint(name, value, of=""):
    kind = tag("ConstraintID", tag("ConstraintType", tag("eKind", name)), of and compound(of))
    return tag("Constraint", kind, tag("nConstraintValue", value))


def table(name, values, gases=(1,), phases=("Gas",), more="", defined="", error="", kpa=KPA):
    """A property against pressure at 300 K."""
    number = tag("nVarNumber", 1)
    rows = (
        tag(
            "NumValues",
            tag("VariableValue", number, tag("nVarValue", p)),
            tag("PropertyValue", tag("nPropNumber", 1), tag("nPropValue", value), error),
        )
        for p, value in zip(kpa, values, strict=True)
    )
    pressure = tag("VariableID", tag("VariableType", tag("ePressure", "Pressure, kPa")))
    return tag(
        "PureOrMixtureData",
        *(tag("Component", compound(gas)) for gas in gases),
        tag("Property", tag("nPropNumber", 1), tag("Group", tag("ePropName", name)), defined),
        *(tag("PhaseID", tag("ePhase", phase)) for phase in phases),
        constraint("Temperature, K", 300),
        more,
        tag("Variable", number, pressure),
        *rows,
    )


def document(*tables, prologue=""):
    compounds = (
        tag("Compound", compound(k), tag("sCommonName", name), tag("sFormulaMolec", formula))
        for k, (name, formula) in COMPOUNDS.items()
    )
    citation = tag("Citation", tag("sAuthor", "Synthetic"), tag("yrPubYr", 2000))
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n{prologue}'
        '<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">'
        f"{citation}{''.join([*compounds, *tables])}</DataReport>"
    )


@pytest.fixture
def record(tmp_path):
    def record(*tables, encoding="utf-8", **options):
        (tmp_path / "record.xml").write_text(document(*tables, **options), encoding)
        return tmp_path / "record.xml"

    return record


def assert_exact(fit, count=1):
    assert fit.second_virial.values == approx([B] * count, rel=2e-3)
    assert fit.third_virial.values == approx([C] * count, rel=3e-2)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        (MOLAR, RHO),
        ("Molar volume, m3/mol", 1 / RHO),
        ("Compressibility factor", Z),
        (MASS, RHO * 0.02801348),
        ("Specific volume, m3/kg", 1 / (RHO * 0.02801348)),
    ],
)
def test_each_way_to_give_the_state(record, name, values):
    fit = st.fit_isotherms(record(table(name, values)), uncertainties={"pressure": "10 ppm"})
    assert_exact(fit)
    assert (fit.gas.item(), fit.attrs["references"]) == ("N2", "Synthetic (2000)")
    assert fit.row.values.tolist() == [list(range(1, 9))]


def test_unlike_tables_are_joined_and_a_fraction_belongs_to_its_own_compound(record):
    quarter = constraint("Mole fraction", ".25", of=2)
    by_mass = constraint("Mass fraction", 0.25 * CO2 / (0.25 * CO2 + 0.75 * N2), of=2)
    path = record(
        table("Compressibility factor", Z, phases=["Liquid"]),
        table(MASS, RHO * (0.25 * CO2 + 0.75 * N2), (1, 2), more=quarter),
        table(MOLAR, RHO, (1, 2), more=by_mass),
        table(MASS, RHO * SIF4, (3,)),
    )
    options = {"uncertainties": {"pressure": "10 ppm"}}
    fit = st.fit_isotherms(path, **options)
    assert_exact(fit, 4)
    assert fit.x_CO2.values == approx([0, 0.25, 0.25, 0], abs=1e-5)
    assert st.fit_isotherms(path, gas="nitrogen", **options).gas.values.tolist() == ["N2"]
    assert_exact(st.fit_isotherms(path, gas="N2 + CO2", **options), 2)
    with pytest.raises(st.InputError, match="unknown gas 'Ar'"):
        st.fit_isotherms(path, gas="Ar")


def test_liquids_and_saturation_lines_are_passed_over_and_named(record):
    liquid = table(MOLAR, 28_000 + RHO, phases=["Liquid"])
    line = table(MOLAR, RHO, phases=["Gas", "Liquid"])
    fit = st.fit_isotherms(record(liquid, line, table(MOLAR, RHO)))
    assert_exact(fit)
    assert "table 1 passed over, as it is of a condensed phase; table 2" in fit.attrs["summary"]
    with pytest.raises(st.InputError, match=r"no table of a gas has.*of N2 \(two phases"):
        st.fit_isotherms(record(line))


@pytest.mark.parametrize(
    ("kind", "error", "defined"),
    [
        ("Prop", tag("nStdUncertValue", ".1"), ""),
        ("Prop", tag("nExpandUncertValue", 0.2), ""),
        ("Prop", tag("nExpandUncertValue", 0.3), tag("nCoverageFactor", 3)),
        ("Combined", tag("nCombExpandUncertValue", 0.196), tag("nCombUncertLevOfConfid", 95)),
    ],
)
def test_uncertainties_become_standard_ones(record, kind, error, defined):
    stated = {k: tag(f"{kind}Uncertainty", v) for k, v in (("error", error), ("defined", defined))}
    fit = st.fit_isotherms(record(table(MOLAR, RHO, **stated)))
    plain = st.fit_isotherms(record(table(MOLAR, RHO)), uncertainties={"density": "0.1 mol/m3"})
    assert fit.second_virial_uncertainty.item() == approx(
        plain.second_virial_uncertainty.item(), rel=1e-4
    )


def test_uncertainties_that_only_one_table_has_do_not_stop_the_fit(record):
    error = tag("PropUncertainty", tag("nStdUncertValue", 0.1))
    path = record(table(MOLAR, RHO, error=error), table(MOLAR, RHO, (2,)))
    assert "uncertainty of density not used" in st.fit_isotherms(path).attrs["summary"]
    assert "follow from those of the data" in st.fit_isotherms(path, gas="N2").attrs["summary"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_record_that_an_editor_saved_again(record, encoding):
    assert_exact(st.fit_isotherms(record(table(MOLAR, RHO), encoding=encoding)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("entity", ['"&b;&b;"', 'SYSTEM "other.txt"'])
def test_entities_are_refused(record, entity, encoding):
    prologue = f'<!DOCTYPE DataReport [<!ENTITY b "1"><!ENTITY a {entity}>]>'
    with pytest.raises(st.InputError, match="line 2: a DOCTYPE"):
        st.fit_isotherms(record(table(MOLAR, ["&a;"] * 8), prologue=prologue, encoding=encoding))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<a>" * 60 + "</a>" * 60, "nested more than 50"),
        ("<a>", r"line \d+: the XML is damaged"),
        (table(MOLAR, ["1,5"] * 8), "table 1: nPropValue is '1,5'"),
        (table(MOLAR, [*RHO[:-1], ""]), "row 8, column 'density.*no finite value"),
        (table(MOLAR, RHO, (7,)), "none of the record's compounds"),
        (table(MOLAR, RHO, (1, 2)), "composition that is not fully given"),
        (table("Viscosity, Pa*s", RHO), r"The record has: 'Viscosity, Pa\*s' of N2"),
        (" " * 20_000, "the limit for XML"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(record, monkeypatch, content, message):
    monkeypatch.setattr(safe_xml, "MOST_BYTES", 20_000)
    with pytest.raises(st.InputError, match=message):
        st.fit_isotherms(record(content))


def test_a_compressed_record_is_held_to_its_unpacked_size(tmp_path, monkeypatch):
    path = tmp_path / "record.xml.gz"
    path.write_bytes(gzip.compress(document(table(MOLAR, RHO), " " * 20_000).encode()))
    assert_exact(st.fit_isotherms(path))
    monkeypatch.setattr(safe_xml, "MOST_BYTES", 20_000)
    with pytest.raises(st.InputError, match="the limit for XML"):
        st.fit_isotherms(path)


def test_the_command_and_a_recipe_read_a_record(record, command, recipe):
    speeds = np.sqrt(1.4 * R * 300 / N2 * (1 + 2e-5 * 1e3 * KPA / (R * 300)))
    path = record(table(MOLAR, RHO), table("Speed of sound, m/s", speeds, phases=["Liquid"]))
    assert "-40.000" in command("fit", path)[1]
    status, printed, _ = command("fit", path, "--quantity", "speed_of_sound")
    assert (status, "20.000" in printed) == (0, True)
    assert_exact(st.build(recipe('kind = "isotherms"\ndata = "record.xml"')))


def test_sakodas_record_is_within_its_uncertainties_of_the_reference_equation(reference_data):
    path = reference_data / "gas/reference/thermoml_sakoda_2012_N2_H2.xml"
    fit = st.fit_isotherms(path, gas="N2")
    known = st.virial("N2", fit.temperature.values, method="reference-fit").second_virial.values
    assert fit.points_given.sum() == 77
    assert (np.abs(fit.second_virial - known) < 2.6 * fit.second_virial_uncertainty).all()


def test_corvaros_record_has_its_fractions_on_nitrous_oxide(reference_data):
    path = reference_data / "gas/reference/thermoml_corvaro_2006_R23_N2O.xml"
    with pytest.warns(st.FitWarning, match="not to 1"):
        fit = st.fit_isotherms(path, units="molar")
    assert (fit.isotherm.size, fit.x_N2O[0].item()) == (15, 0.3152)
    assert fit.second_virial[0].item() == approx(-156.2, abs=1)


def isotherm(temperature=300, count=8, mass=None, **labels):
    density = {"rho [kg/m3]": RHO * mass} if mass else {"rho [mol/m3]": RHO}
    columns = {"T [K]": temperature, "p [kPa]": KPA * temperature / 300, **density, **labels}
    return pd.DataFrame(columns)[:count]


def test_short_and_dense_isotherms_are_skipped_with_one_warning():
    liquid = pd.DataFrame({"T [K]": [250], "p [kPa]": 1000, "rho [mol/m3]": 20_000})
    data = pd.concat([liquid, isotherm(280, 2), isotherm(300), isotherm(320)])
    with pytest.warns(
        st.FitWarning, match="too few.*2 of 4 isotherms, at 250.00, 280.00 K"
    ) as seen:
        fit = st.fit_isotherms(data)
    assert len(seen) == 1
    assert_exact(fit, 2)
    assert "skipped 2 of 4" in fit.attrs["summary"]


def test_a_short_isotherm_of_sound_is_skipped():
    data = pd.concat([isotherm(280, 2), isotherm(300)]).drop(columns="rho [mol/m3]")
    data["w [m/s]"] = np.sqrt(1.4 / CO2 * (R * data["T [K]"] + 2e-2 * data["p [kPa]"]))
    with pytest.warns(st.FitWarning, match="skipped 1 of 2"):
        fit = st.fit_sound_speeds(data.assign(x_CO2=1.0, x_N2=0.0))
    assert fit.heat_capacity_ratio.values == approx([1.4])


MIXED = 0.25 * CO2 + 0.75 * N2


@pytest.mark.parametrize(
    ("labels", "gas"),
    [
        ({"x_CO2": 0.25, "x_N2": 0.75}, None),
        ({"y(carbon dioxide) [%]": 25, "y(nitrogen) [%]": 75}, None),
        ({"xCO2": 0.25}, "N2"),
        ({"x_CO2": 0.25, "mixture": "N2 + CO2"}, None),
        ({"x1": 0.75, "mixture": "N2 + CO2"}, None),
        ({"mass fraction CO2": 0.25 * CO2 / MIXED}, "nitrogen"),
    ],
)
def test_the_molar_mass_follows_from_the_composition(labels, gas):
    data = isotherm(mass=MIXED, **labels)
    fit = st.fit_isotherms(data, gas=gas, uncertainties={"pressure": "10 ppm"})
    assert fit.attrs["molar_mass"] == approx(MIXED, rel=1e-5)
    assert_exact(fit)


@pytest.mark.parametrize("labels", [{"x_CO2": 0.25}, {"x_CO2": 0.25, "x_other": 0.75}])
def test_a_composition_that_is_not_complete_gives_no_molar_mass(labels):
    with pytest.raises(st.InputError, match="needs the molar mass"):
        st.fit_isotherms(isotherm(mass=MIXED, **labels))
