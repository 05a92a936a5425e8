"""The quantities of dilute gases."""

from functools import partial

from steamtables.quantities.record import Quantity

_ENERGY = ("J/kg", "kJ/kg", "Btu/lb", "J/mol")
_ENTROPY = ("J/(kg K)", "kJ/(kg K)", "Btu/(lb degR)", "J/(mol K)")
_VOLUME = ("m^3/mol", "cm^3/mol")
_VOLUME_SQUARED = ("m^6/mol^2", "cm^6/mol^2")
_TEMPERATURE = ("K", "degC", "degF", "K")

_dilute = partial(Quantity, group="dilute gas")
_characteristic = partial(Quantity, group="gas constant")
_state = partial(Quantity, group="gas at pressure")
_term = partial(Quantity, unit="1", group="gas at pressure")
_input = partial(Quantity, group="gas input")

# fmt: off
GAS = (
    _dilute("second_virial", "B", "second virial coefficient", *_VOLUME,
            headings="b2|second virial coefficient"),
    _dilute("third_virial", "C", "third virial coefficient", *_VOLUME_SQUARED, digits=4,
            headings="b3|third virial coefficient"),
    _dilute("fourth_virial", "D", "fourth virial coefficient", "m^9/mol^3", "cm^9/mol^3", digits=4),
    _dilute("second_virial_derivative", "dB/dT", "temperature derivative of B",
            "m^3/(mol K)", "cm^3/(mol K)"),
    _dilute("second_virial_second_derivative", "d²B/dT²", "second temperature derivative of B",
            "m^3/(K^2 mol)", "cm^3/(K^2 mol)"),
    _dilute("third_virial_derivative", "dC/dT", "temperature derivative of C",
            "m^6/(mol^2 K)", "cm^6/(mol^2 K)", digits=4),
    _dilute("third_virial_second_derivative", "d²C/dT²", "second temperature derivative of C",
            "m^6/(K^2 mol^2)", "cm^6/(K^2 mol^2)", digits=4),
    _dilute("berlin_second_virial", "B′", "second coefficient of the pressure series",
            "1/Pa", "1/MPa", "1/psi"),
    _dilute("berlin_third_virial", "C′", "third coefficient of the pressure series",
            "1/Pa^2", "1/MPa^2", "1/psi^2", digits=4),
    _dilute("berlin_fourth_virial", "D′", "fourth coefficient of the pressure series",
            "1/Pa^3", "1/MPa^3", "1/psi^3", digits=4),
    _dilute("second_acoustic_virial", "β_a", "second acoustic virial coefficient", *_VOLUME,
            headings="beta a|βa"),
    _dilute("third_acoustic_virial", "RTγ_a", "third acoustic virial coefficient times RT",
            *_VOLUME_SQUARED, digits=4, headings="rt gamma a"),
    _dilute("ideal_gas_heat_capacity", "c_p0", "specific isobaric heat capacity of the ideal gas",
            *_ENTROPY),
    _dilute("ideal_gas_enthalpy", "h_0", "specific enthalpy of the ideal gas", *_ENERGY,
            arbitrary_zero=True),
    _dilute("ideal_gas_entropy", "s_0", "specific entropy of the ideal gas at 0.1 MPa", *_ENTROPY,
            arbitrary_zero=True),
    _dilute("zero_pressure_throttling_coefficient", "δ_0",
            "isothermal throttling coefficient at zero pressure", *_VOLUME),
    _dilute("zero_pressure_joule_thomson_coefficient", "μ_0",
            "Joule-Thomson coefficient at zero pressure", "K/Pa", "K/MPa", "degR/psi"),
    _dilute("boyle_reduced_second_virial", "B/v_B", "B over the Boyle volume", "1"),
    _dilute("boyle_reduced_third_virial", "C/v_B²", "C over the square of the Boyle volume", "1"),
    _dilute("boyle_reduced_fourth_virial", "D/v_B³", "D over the cube of the Boyle volume", "1"),
    _dilute("cross_second_virial", "B_ij", "second virial coefficient of a pair", *_VOLUME),
    _dilute("cross_third_virial", "C_ijk", "third virial coefficient of a triplet",
            *_VOLUME_SQUARED, digits=4),

    _characteristic("boyle_temperature", "T_B", "Boyle temperature", *_TEMPERATURE, digits=6),
    _characteristic("boyle_volume", "v_B", "Boyle volume", *_VOLUME),
    _characteristic("inversion_temperature", "T_JT",
                    "Joule-Thomson inversion temperature at zero pressure", *_TEMPERATURE),
    _characteristic("joule_temperature", "T_J", "Joule inversion temperature", *_TEMPERATURE),

    _state("residual_enthalpy", "h_res", "specific enthalpy less that of the ideal gas", *_ENERGY),
    _state("residual_entropy", "s_res",
           "specific entropy less that of the ideal gas at the same pressure", *_ENTROPY),
    _state("residual_heat_capacity", "c_p,res",
           "specific isobaric heat capacity less that of the ideal gas", *_ENTROPY),
    _state("vapour_phase_correction", "Φ", "factor Φ of the equilibrium y Φ p = x γ p_sat", "1"),
    _state("enhancement_factor", "f",
           "partial pressure of water in saturated gas over its vapour pressure", "1", digits=6),
    _state("berlin_fugacity_coefficient", "φ′", "fugacity coefficient by the pressure series", "1",
           digits=6),
    _term("leiden_second_term", "Bρ", "second term of the density series"),
    _term("leiden_third_term", "Cρ²", "third term of the density series"),
    _term("leiden_remainder", "rest_ρ", "Z less three terms of the density series"),
    _term("berlin_second_term", "B′p", "second term of the pressure series"),
    _term("berlin_third_term", "C′p²", "third term of the pressure series"),
    _term("berlin_remainder", "rest_p", "Z less three terms of the pressure series"),

    _input("boyle_reduced_temperature", "T/T_B", "temperature over the Boyle temperature", "1"),
    _input("mole_fraction", "y", "mole fraction", "1"),
    _input("heat_capacity_ratio", "γ_0", "ratio of the heat capacities of the ideal gas", "1"),
    _input("measured_compressibility", "Z_meas", "measured compressibility factor", "1", digits=6),
    _input("liquid_volume", "v_L", "volume of the liquid", *_VOLUME),
)
# fmt: on
