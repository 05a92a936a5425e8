"""Every spelling gives the right size or a refusal, never a third thing."""

import random
from pathlib import Path

import cf_units
import pint
import pytest
from pytest import approx

import steamtables as st
from steamtables.quantities import lookup, unit_grammar
from steamtables.quantities.units import pressure_zero, resolve, spellings, unit_of
from steamtables.water.ordinary_constants import MOLAR_MASS

# Exact by definition (NIST Special Publication 811).
POUND, FOOT, INCH, GRAVITY, ATM = 0.45359237, 0.3048, 0.0254, 9.80665, 101325
PSI, AT, MM_HG = POUND * GRAVITY / INCH**2, GRAVITY * 1e4, 13.5951 * GRAVITY

# Quantity, scale, offset, spellings.
SPELLINGS = [
    ("temperature", 1, 273.15, "degrees Celsius|deg. C|deg.C|oC|ºC|℃|° C|°С|Â°C|C°|Grad Celsius"),
    ("temperature", 1, 273.15, "degree_C|degrees_Celsius|DegC|centigrade|degrés Celsius|摄氏度"),
    ("temperature", 1, 273.15, "grados centígrados|град. С|Cel|degreesC|C"),
    ("temperature", 5 / 9, 459.67 * 5 / 9, "deg.F|degrees Fahrenheit|oF|℉|Deg F|degs F"),
    ("temperature", 1, 0, "degrees Kelvin|°K|kelvins|degree_K|К"),
    ("temperature", 5 / 9, 0, "degrees Rankine|deg. R"),
    ("pressure", 1e6, 0, "MPa|Mpa|megapascals|mega pascal|МПа|㎫|ＭＰａ|N/mm2|MN/m²|兆帕|MPa(a)"),
    ("pressure", 1e5, 0, "bar|bars|bara|bar abs.|bar (absolute)|бар"),
    ("pressure", 1e4, 0, "dbar|Decibar|decibars|dbar absolute"),
    ("pressure", 100, 0, "hpa|mb|mbar|millibars|Hektopascal|гПа|mbar(a)"),
    ("pressure", AT, 0, "kg/cm2|kg/cm²|kgf/cm^2|kp/cm2|ata|ksc|kg/sq.cm|кгс/см2|kg/cm²a"),
    ("pressure", PSI, 0, "psia|lb/in2|lbs/sq in|pounds per square inch|p.s.i.|lbf/in²"),
    ("pressure", MM_HG, 0, "mm Hg|mm_Hg|mm of Hg|millimetres of mercury|мм рт. ст."),
    ("pressure", MM_HG * 25.4, 0, 'in Hg|in. Hg|"Hg|inches of mercury|inHgA'),
    ("pressure", GRAVITY, 0, "mmH2O|mm H₂O|mmWC|mmWS|mm of water|mmAq"),
    ("pressure", GRAVITY * 1e3, 0, "mH2O|mWS|mca"),
    ("pressure", 1e5, ATM, "barg|bar g|bar(g)|bar-g|bar gauge|barü|bar (ü)|bar(e)|bar rel|bar [g]"),
    ("pressure", PSI, ATM, "PSIG|psi (gage)|lb/in2 g|p.s.i.g."),
    ("pressure", AT, ATM, "kg/cm²g|kg/cm2(g)|kgf/cm2 G|atü|ати|kscg|кгс/см2 изб."),
    ("pressure", 1e6, ATM, "MPaG|MPa(G)|MPa ゲージ"),
    ("pressure", GRAVITY * 25.4, ATM, "in wg|in. w.g.|inH2O(g)"),
    ("pressure", -MM_HG, ATM, "mmHg vacuum|mm Hg vac|mmHg(v)|vacuum mmHg|mm Hg of vacuum"),
    ("pressure", -1e3, 98e3, "kPa vacuum below 980 hPa"),
    ("enthalpy", 1e3, 0, "kJ/kg|kilojoules per kilogram|кДж/кг|kJ kg-1|kJ·kg⁻¹|MJ/t|kJ_per_kg"),
    ("enthalpy", 4186.8, 0, "kcal/kg|Mcal/t|kilocalories/kg|ккал/кг|cal/gm|kcal_it/kg"),
    ("enthalpy", 4186.8e3, 0, "Gcal/t|Gcal/tonne|Гкал/т|gigacalories per metric ton|Gcal/MT"),
    ("enthalpy", 4184, 0, "kcal_th/kg|thermochemical_calorie/g"),
    ("enthalpy", 2326, 0, "BTU/lbm|Btu per pound|kBtu/klb|british_thermal_unit/lb"),
    ("enthalpy", 2326e3, 0, "MMBtu/klb"),
    ("enthalpy", 2326, 0, "MBtu/Mlb"),
    ("enthalpy", 2326e-3 / 0.018015268, 0, "Btu/lbmol|Btu/lb-mol"),
    ("enthalpy", 1 / (2000 * POUND), 0, "J/short_ton"),
    ("enthalpy", 3600, 0, "kWh/t|Wh/kg"),
    ("entropy", 1e3, 0, "kJ/kg deg.C|kJ/(kg degree Kelvin)|kJ/kg°C|kJ/kgK|kJ/kg-K|kJ/kg.K"),
    ("entropy", 1e3, 0, "kJ/kgC|kJ/kg oC|кДж/(кг·К)|kJ per kg per K|kJ/(kg delta_degC)"),
    ("entropy", 4186.8, 0, "Btu/lb-°F|Btu/lbm-R|Btu/lb deg. F|kcal/kg°C"),
    ("density", 1e3, 0, "g/cc|g/ml|kg/l|t/m3|grams per cubic centimetre"),
    ("density", POUND / FOOT**3, 0, "lb/cu ft|lbs/ft³|lb/cuft"),
    ("density", POUND / (42 * 231 * INCH**3), 0, "lb/bbl"),
    ("viscosity", 1e-3, 0, "cP|mPas|mPa·s|centipoise"),
    ("thermal_conductivity", 1e-3, 0, "mW/mK|mW/(m K)"),
    ("surface_tension", 1e-3, 0, "mN/m|dyn/cm"),
    ("expansion_coefficient", 1e-6, 0, "ppm/K|ppm/°C"),
    ("enthalpy", 1e3 / 0.018015268, 0, "MJ/kg mol|kJ/g mol|MJ/kg-mol"),
    ("enthalpy", 3.6e6, 0, "kWhr/kg"),
    ("entropy", 4186.8, 0, "Btu/[lb_m R]|Cal/g K"),
    ("density", POUND / FOOT**3, 0, "pcf|lb/cf"),
    ("density", 2000 * POUND / (3 * FOOT) ** 3, 0, "ton/yd3"),
    ("pressure", 10, ATM, "daPag"),
    ("pressure", 0.1, 0, "barad"),
    ("quality", 0.01, 0, "%|percent|wt%"),
    ("quality", 1, 0, "-|kg/kg|fraction|0-1"),
    ("temperature_uncertainty", 1, 0, "°C|delta_degC"),
    ("temperature_uncertainty", 1e-3, 0, "mK"),
]
CASES = [(n, text, scale, offset) for n, scale, offset, all in SPELLINGS for text in all.split("|")]


def size(text, name):
    unit = resolve(text, lookup(name), MOLAR_MASS)
    return unit.scale, unit.offset


@pytest.mark.parametrize(("name", "text", "scale", "offset"), CASES)
def test_everyday_spellings(name, text, scale, offset):
    assert size(text, name) == approx((scale, offset), rel=1e-12)


def test_any_letter_case_gives_the_right_size_or_a_refusal():
    chance, accepted = random.Random(1), 0
    for name, text, scale, offset in CASES:
        mixed = "".join(chance.choice([c.lower(), c.upper()]) for c in text)
        for typed in (text.upper(), text.lower(), text.title(), mixed, f" {text}\u00a0"):
            try:
                found = size(typed, name)
            except st.InputError:
                continue
            accepted += 1
            # These are SI symbols as they stand, for the other one of milli and mega.
            if not any(
                s in typed and s not in text for s in ("MPa", "mPa", "MW", "MN", "mN", "mJ")
            ):
                assert found == approx((scale, offset), rel=1e-12), typed
    assert accepted > 0.95 * 5 * len(CASES)


def test_a_pure_number_never_enters_a_conversion():
    chance = random.Random(2)
    strays = "rad|radian|arcmin|turn|pi|count|bit|dB|sr|%|ppm|mil|10|1e3|x100|degree_angle"
    for name, text, *_ in CASES:
        stray = chance.choice(strays.split("|"))
        for typed in (f"{stray} {text}", f"({text})*{stray}", f"({text})/{stray}"):
            if name not in ("quality", "expansion_coefficient"):
                with pytest.raises(st.InputError):
                    pytest.fail(f"{typed} gives {size(typed, name)}")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("temperature", "degrees", "angle"),
        ("temperature", "delta_degC", "difference"),
        ("temperature", "Δ°C", "difference"),
        ("quality", "deg", "angle"),
        ("pressure", "Mbar", "'mbar' or 'megabar'"),
        ("pressure", "barrel", "not a unit of pressure"),
        ("pressure", "data", "unknown unit"),
        ("pressure", "psid", "difference"),
        ("pressure", "bara over 1 bar", "absolute"),
        ("pressure", "psgi", "psig"),
        ("enthalpy", "Gcal/ton", "'tonne' or 'short_ton'"),
        ("enthalpy", "MBtu/lb", "'kBtu' or 'MMBtu'"),
        ("enthalpy", "mJ/kg", "'MJ'"),
        ("enthalpy", "Cal/kg", "'kcal'"),
        ("density", "kg/Nm3", "not a unit of density"),
        ("density", "KG/NM3", "unknown unit"),
        ("density", "kg km^9999999999/m^10000000002", "cannot read the unit"),
        ("density", "kg Ym^20/ym^23", "cannot read the unit"),
    ],
)
def test_what_is_in_doubt_is_refused(name, text, message):
    with pytest.raises(st.InputError, match=message):
        size(text, name)


@pytest.mark.parametrize(
    ("words", "text", "pascals"),
    [
        ("Condenser vacuum [mmHg]", "mmHg", ATM - 5 * MM_HG),
        ("CondenserVacuum", "mmHg absolute", 5 * MM_HG),
        ("Vacuum (abs.)", "mbar", 500),
        ("Unterdruck", "mbar", ATM - 500),
        ("Kesselüberdruck [bar]", "bar", ATM + 5e5),
        ("Pression relative", "bar", ATM + 5e5),
        ("Presión manométrica", "bar", ATM + 5e5),
        ("Избыточное давление", "bar", ATM + 5e5),
        ("蒸気ゲージ圧力", "bar", ATM + 5e5),
        ("p_gauge", "bar", ATM + 5e5),
        ("p(g)", "bar", ATM + 5e5),
        ("gauge pressure", "bara", 5e5),
        ("absolute pressure gauge", "bar", 5e5),
        ("sea_water_pressure_due_to_sea_water", "dbar", ATM + 5e4),
        ("Sea water pressure, equals 0 at sea-level", "dbar", ATM + 5e4),
        ("air_pressure_at_mean_sea_level", "hPa", 500),
        ("Absorber language provider", "bar", 5e5),
        ("vacuum chamber pressure", "mbar", 500),
        ("Vacuum oven pressure", "torr", 5 * ATM / 760),
        ("pressure relative to perfect vacuum", "mmHg", 5 * MM_HG),
        ("pressure (not gauge)", "bar", 5e5),
        ("water under pressure", "bar", 5e5),
        ("pressure at the rain gauge", "hPa", 500),
        ("air pressure reduced relative to sea level", "hPa", 500),
        ("pressure at the relative humidity sensor", "hPa", 500),
        ("pressure from a finite-difference model", "Pa", 5),
        ("overpressure protection inlet", "bar", 5e5),
        ("saturation pressure", "dbar", 5e4),
        ("absolute pressure, strain gauge", "bar", 5e5),
    ],
)
def test_words_give_a_pressure_its_zero(words, text, pascals):
    unit = pressure_zero.apply(resolve(text, lookup("pressure")), words)
    assert unit.to_si(5) == approx(pascals, rel=1e-12)


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("Condenser vacuum", "mbar"),
        ("Vacuum pump outlet", "mmHg"),
        ("gauge or absolute pressure", "bar"),
        ("Differenzdruck", "bar"),
        ("Relative pressure", "hPa"),
        ("Pressure, strain gauge", "bar"),
        ("Pirani gauge pressure", "mbar"),
        ("Condenser vacuum", "torr"),
        ("Vacuum pump", "mbar"),
        ("vacuum deaerator pressure", "mmHg"),
        ("boiler pressure (e)", "bar"),
        ("Pressure", "dbar"),
        ("sea_water_pressure", "dbar"),
    ],
)
def test_a_zero_in_doubt_is_refused_with_a_cure_that_works(words, text):
    pressure = lookup("pressure")
    with pytest.raises(st.InputError, match=f"units='{text} gauge'.*units='{text} absolute'"):
        unit_of({"units": text, "long_name": words}, pressure)
    assert unit_of({"units": f"{text} gauge", "long_name": words}, pressure).to_si(0) == ATM
    assert unit_of({"units": f"{text} absolute", "long_name": words}, pressure).to_si(0) == 0


def test_a_vacuum_survives_a_round_trip_through_a_result():
    # IF97, Table 35: 3536.58941 Pa at 300 K.
    vacuum = st.saturation(temperature=[300], units={"pressure": "kPa vacuum"}).pressure
    assert vacuum.item() == approx(101.325 - 3.53658941, abs=5e-9)
    assert st.saturation(pressure=vacuum).temperature.item() == approx(300, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "text", "scale"),
    [
        ("pressure", "Mbar", 1e11),
        ("enthalpy", "MBtu/lb", 2326e6),
        ("enthalpy", "mJ/kg", 1e-3),
        ("enthalpy", "kWh/ton", 3.6e6 / (2000 * POUND)),
    ],
)
def test_a_well_formed_symbol_keeps_its_meaning_with_a_warning(name, text, scale):
    si = {"pressure": 1e6, "enthalpy": 3e6}
    with pytest.warns(UserWarning, match="is taken as"):
        result = st.states(**si | {name: f"{si[name] / scale} {text}"}, units={name: text})
    assert result[name].item() == approx(si[name] / scale, rel=1e-12)
    assert result.temperature.item() == approx(st.states(**si).temperature.item(), rel=1e-12)


def test_a_stored_result_in_short_tons_reads_back_and_nothing_else_does():
    stored = {"units": "kJ/ton", "long_name": "specific enthalpy"}
    with pytest.warns(UserWarning, match="taken as 'short_ton'"):
        assert unit_of(stored, lookup("enthalpy")).scale == approx(1e3 / (2000 * POUND))
    with pytest.raises(st.InputError, match="'tonne'"):
        st.states(pressure=1e6, enthalpy="2.8 GJ/ton")
    with pytest.raises(st.InputError, match="'klb'"):
        st.states(pressure=1e6, enthalpy="1.2 MMBtu/Mlb")
    with pytest.raises(st.InputError, match="'grain'"):
        unit_of({"units": "gr/cm3", "long_name": "density"}, lookup("density"))


@pytest.mark.parametrize("text", ["1,5 bar", "1,500 psi", "1 000 kPa"])
def test_a_separator_is_not_blamed_on_the_unit(text):
    with pytest.raises(st.InputError, match="decimal point"):
        st.saturation(pressure=text)


NOT_IN_UDUNITS = ("mmH2O", "inH2O", "meter_H2O", "oil_barrel", "permille")


def test_udunits_and_pint_agree_on_every_symbol_but_those_that_the_manual_names():
    registry, unread = pint.UnitRegistry(), set()
    manual = (Path(__file__).parents[2] / "docs/file-format.md").read_text(encoding="utf-8")
    spelled = {symbols for _, symbols in spellings.spellings()}
    for symbol in {symbol for text in spelled for symbol, _ in unit_grammar.parse(text)}:
        theirs = registry.Quantity(1.0, symbol).to_base_units()
        try:
            unit = cf_units.Unit(symbol)
        except ValueError:
            unread.add(symbol)
            continue
        ratio = 4.1868 / 4.184 if symbol.endswith("cal") else 1
        found = unit.convert(1.0, f"{theirs.units:~C}".replace("**", "^") or "1")
        assert found == approx(theirs.magnitude * ratio, rel=1e-6), symbol
    assert unread == set(NOT_IN_UDUNITS)
    assert all(f"`{symbol}`" in manual for symbol in unread)
