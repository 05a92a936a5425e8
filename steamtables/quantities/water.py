"""The quantities of water and steam."""

from functools import partial

from steamtables.quantities.record import Quantity

_ENERGY = ("J/kg", "kJ/kg", "Btu/lb", "kJ/mol")
_ENTROPY = ("J/(kg K)", "kJ/(kg K)", "Btu/(lb degR)", "J/(mol K)")

_state = partial(Quantity, group="state")
_default = partial(Quantity, group="default")
_derived = partial(Quantity, group="derived")
_transport = partial(Quantity, group="transport")
_solutions = partial(Quantity, group="solutions")
_slope = partial(_solutions, implied_unit="(kg/mol)^0.5")
_line = partial(Quantity, group="saturation line")
_saturation = partial(Quantity, group="saturation only")
_sublimation = partial(Quantity, group="sublimation only")
_melting = partial(Quantity, group="melting only")

# fmt: off
WATER = (
    _state("temperature", "T", "temperature", "K", "degC", "degF", "K", input_rank=1,
           short_names="T",
           headings="temp|theta|θ|t90|steam temperature|temperatur|température|温度",
           synonyms="temp"),
    _state("pressure", "p", "pressure", "Pa", "MPa", "psi", input_rank=2, short_names="p",
           headings="press|pres|p abs|absolute pressure|gauge pressure|steam pressure|druck"
                    "|pression|圧力", synonyms="press|pres"),
    _state("quality", "x", "vapour mass fraction", "1", input_rank=6, short_names="x|q",
           headings="vapour quality|vapor quality|steam quality|dryness|dryness fraction",
           synonyms="dryness|dryness_fraction|vapour_fraction|vapour_quality|steam_quality"),

    _default("density", "ρ", "density", "kg/m^3", us="lb/ft^3", molar="mol/L", input_rank=5,
             short_names="ρ|rho", headings="rho|dens|molar density|mass density|rho m|dichte|密度",
             synonyms="D|Dmass|rhomass|mass_density|dens"),
    _default("specific_volume", "v", "specific volume", "m^3/kg", us="ft^3/lb", molar="L/mol",
             input_rank=7, short_names="v", synonyms="volume", loose_names="V"),
    _default("enthalpy", "h", "specific enthalpy", *_ENERGY, arbitrary_zero=True, input_rank=3,
             short_names="h", headings="specific enthalpy", synonyms="Hmass", loose_names="energy"),
    _default("entropy", "s", "specific entropy", *_ENTROPY, arbitrary_zero=True, input_rank=4,
             short_names="s", headings="specific entropy", synonyms="Smass"),
    _default("internal_energy", "u", "specific internal energy", *_ENERGY, arbitrary_zero=True,
             input_rank=8, short_names="u", headings="specific internal energy", synonyms="Umass",
             loose_names="e|energy"),
    _default("isobaric_heat_capacity", "c_p", "specific isobaric heat capacity", *_ENTROPY,
             synonyms="Cpmass|specific_heat_at_constant_pressure|isobaric_specific_heat",
             loose_names="c|heat_capacity|specific_heat|specific_heat_capacity"),
    _default("isochoric_heat_capacity", "c_v", "specific isochoric heat capacity", *_ENTROPY,
             synonyms="Cvmass|specific_heat_at_constant_volume|isochoric_specific_heat",
             loose_names="heat_capacity|specific_heat|specific_heat_capacity"),
    _default("speed_of_sound", "w", "speed of sound", "m/s", us="ft/s",
             headings="c|u|sound speed|sound velocity|音速",
             synonyms="sound_speed|speed_sound|sound_velocity|sonic_velocity", loose_names="a|A|c"),

    _derived("gibbs_energy", "g", "specific Gibbs energy", *_ENERGY, arbitrary_zero=True,
             synonyms="Gmass|gibbs|gibbs_free_energy|free_enthalpy", loose_names="free_energy"),
    _derived("helmholtz_energy", "f", "specific Helmholtz energy", *_ENERGY, arbitrary_zero=True,
             synonyms="Helmholtzmass|helmholtz|helmholtz_free_energy",
             loose_names="a|A|free_energy"),
    _derived("compressibility_factor", "Z", "compressibility factor", "1",
             headings="compression factor|compressibility|z factor",
             synonyms="z_factor|compression_factor", loose_names="compressibility"),
    _derived("expansion_coefficient", "α", "isobaric cubic expansion coefficient", "1/K",
             us="1/degR",
             synonyms="alfav|isobaric_expansion_coefficient|thermal_expansion_coefficient"
                      "|thermal_expansion|expansivity", loose_names="alpha|beta"),
    _derived("isothermal_compressibility", "κ_T", "isothermal compressibility", "1/Pa", "1/MPa",
             "1/psi", synonyms="kappa_T|xkappa", loose_names="beta|kappa|compressibility"),
    _derived("joule_thomson_coefficient", "μ_JT", "Joule-Thomson coefficient", "K/Pa", "K/MPa",
             "degR/psi", synonyms="joule_thomson|mu_JT"),
    _derived("isothermal_throttling_coefficient", "δ_T", "isothermal throttling coefficient",
             "J/(kg Pa)", "kJ/(kg MPa)", "Btu/(lb psi)", "J/(mol MPa)"),
    _derived("isentropic_exponent", "κ", "isentropic exponent", "1",
             synonyms="isentropic_expansion_coefficient", loose_names="gamma|kappa"),
    _derived("fugacity_coefficient", "φ", "fugacity coefficient", "1", synonyms="phi|fi"),
    _derived("equilibrium_speed_of_sound", "w_eq", "speed of sound with the phases in equilibrium",
             "m/s", us="ft/s"),
    _derived("exergy", "e", "specific flow exergy", *_ENERGY, arbitrary_zero=True,
             synonyms="specific_exergy|flow_exergy"),

    _transport("viscosity", "μ", "dynamic viscosity", "Pa s", "uPa s", "lb/(ft h)",
               synonyms="mu|my|eta|η|visc|absolute_viscosity", loose_names="V"),
    _transport("kinematic_viscosity", "ν", "kinematic viscosity", "m^2/s", "mm^2/s", "ft^2/h",
               synonyms="nu"),
    _transport("thermal_conductivity", "λ", "thermal conductivity", "W/(m K)",
               us="Btu/(h ft degR)", synonyms="k|lambda|conductivity", loose_names="L"),
    _transport("thermal_diffusivity", "a", "thermal diffusivity", "m^2/s", "mm^2/s", "ft^2/h",
               loose_names="alpha|alfa|diffusivity"),
    _transport("prandtl_number", "Pr", "Prandtl number", "1", synonyms="prandtl|prandt"),

    _line("saturation_temperature", "T_sat", "saturation temperature at this pressure", "K", "degC",
          "degF", "K", synonyms="boiling_point|boiling_temperature"),
    _line("saturation_pressure", "p_sat", "saturation pressure at this temperature", "Pa", "MPa",
          "psi", synonyms="vapour_pressure"),
    _line("superheat", "ΔT_sup", "temperature above the saturation temperature", "K", us="degR",
          arbitrary_zero=True, difference=True,
          synonyms="degree_of_superheat|degrees_of_superheat"),
    _line("saturation_slope", "dp_sat/dT", "slope of the saturation line at this pressure", "Pa/K",
          "MPa/K", "psi/degR"),

    _saturation("enthalpy_of_vaporisation", "Δh", "specific enthalpy of vaporisation", *_ENERGY,
                synonyms="h_fg|Hvap|latent_heat|heat_of_vaporisation|latent_heat_of_vaporisation"
                         "|enthalpy_of_evaporation|heat_of_evaporation", loose_names="L"),
    _saturation("entropy_of_vaporisation", "Δs", "specific entropy of vaporisation", *_ENTROPY,
                synonyms="s_fg|Svap|entropy_of_evaporation"),
    _saturation("surface_tension", "σ", "surface tension", "N/m", "mN/m", "lbf/ft",
                synonyms="sigma"),

    _sublimation("enthalpy_of_sublimation", "Δh", "specific enthalpy of sublimation", *_ENERGY,
                 synonyms="heat_of_sublimation|latent_heat_of_sublimation"),
    _sublimation("entropy_of_sublimation", "Δs", "specific entropy of sublimation", *_ENTROPY),
    _melting("enthalpy_of_melting", "Δh", "specific enthalpy of melting", *_ENERGY,
             synonyms="enthalpy_of_fusion|heat_of_fusion|latent_heat_of_fusion"),
    _melting("entropy_of_melting", "Δs", "specific entropy of melting", *_ENTROPY,
             synonyms="entropy_of_fusion"),

    _solutions("dielectric_constant", "ε", "static dielectric constant", "1",
               synonyms="epsilon|relative_permittivity"),
    _solutions("pkw", "pK_w", "negative decimal logarithm of the molal ionisation constant", "1"),
    _slope("debye_huckel_osmotic", "A_φ", "Debye-Hückel slope of the osmotic coefficient", "1"),
    _slope("debye_huckel_enthalpy", "A_H/RT", "Debye-Hückel slope of the enthalpy over RT", "1"),
    _slope("debye_huckel_volume", "A_V", "Debye-Hückel slope of the volume", "m^3/mol", "cm^3/mol"),
    _slope("debye_huckel_heat_capacity", "A_J/R", "Debye-Hückel slope of the heat capacity over R",
           "1"),
    _slope("debye_huckel_a", "A_γ", "Debye-Hückel A of the decimal log activity coefficient", "1"),
    _slope("debye_huckel_b", "B_γ", "Debye-Hückel B, which multiplies the size of an ion", "1/m",
           "1/nm"),
    _solutions("born_z", "Z_B", "Born function Z, which is -1/ε", "1"),
    _solutions("born_y", "Y_B", "Born function Y, the derivative of Z by temperature", "1/K",
               us="1/degR"),
    _solutions("born_q", "Q_B", "Born function Q, the derivative of Z by pressure", "1/Pa", "1/MPa",
               "1/psi"),
    _solutions("born_x", "X_B", "Born function X, the derivative of Y by temperature", "1/K^2",
               us="1/degR^2"),

    Quantity("refractive_index", "n", "refractive index relative to vacuum", "1", group="optical",
             digits=7, synonyms="index_of_refraction"),
    Quantity("wavelength", "λ_0", "wavelength in vacuum, for the refractive index", "m", "nm",
             group="setting"),
)
# fmt: on
