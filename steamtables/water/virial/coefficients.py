"""The constants of water's B and cp0, in the units of their publications."""

# fmt: off
# Yamada, Kawae, Shigechi and Tokita (1988), Eq. 4: B in cm³/g, by power of T/K
YAMADA_B = {
       0:   3.466626499e0,
      -1:  -9.664654158e3,
      -2:   1.196843375e7,
      -3:  -9.983530940e9,
      -4:  3.508582387e12,
      -5: -5.559143196e14,
}
# Eq. 6: cp0 in J/(g K). The last three are corrupt in the text that was read. Those here are not
# published: they were recovered by a minimax fit to the paper's own column of Table 2.
YAMADA_CP0 = {
      -1:    4.369399355e1,
       0:    1.496762091e0,
       1:   7.481125797e-4,
       2:  -5.716090180e-8,
       3:  1.206466379e-10,
       4: -6.175688706e-14,
}

# Le Fevre, Nightingale and Rose (1975): α and β in K, then a1, a2 and a3 in cm³/g
LE_FEVRE = (10000, 1500, 1.5, -0.942, -0.4882)

# Haar, Gallagher and Kell (1982), by power of T0/T: the base function in cm³/g, and the residual
# function in J cm³/g²
HGK_TEMPERATURE = 647.073
HGK_GAS_CONSTANT = 0.461522
HGK_BASE = {
       0:  1.1278334,
       1: -0.5944001,
       2:  -5.010996,
       4: 0.63684256,
}
HGK_RESIDUAL = {
       1: -530.62968529023,
       2:  2274.4901424408,
       4:  787.79333020687,
       6: -69.830527374994,
       3:  -2662.794482977,
}

# B = a - (b/T) 10^(c/(T² + d)) in cm³/g, a form ascribed to Keyes
KEYES = (2.0624, 2612.04, 100800, 34900)

# The 1967 IFC Formulation, sub-region 2: Tc in K, vc in cm³/g and b, then the terms by power of X
IFC67 = (647.3, 3.17, 0.7633333333)
IFC67_TERMS = {
      13: 0.06670375918,
       3:   1.388983801,
}

# Harvey and Lemmon (2004): B in L/mol, by power of T/100 K
HARVEY_LEMMON = {
    -0.5:  0.34404,
    -0.8: -0.75826,
    -3.35:  -24.219,
    -8.3:  -3978.2,
}

# Woolley (1980), as used by Haar, Gallagher and Kell: C1 to C18
WOOLLEY = (
     1.97302710180e+01,
     2.09662681977e+01,
    -4.83429455355e-01,
     6.05743189245e+00,
     2.25602388500e+01,
    -9.87532442000e+00,
    -4.31355385130e+00,
     4.58155781000e-01,
    -4.77549018830e-02,
     4.12384606330e-03,
    -2.79290528520e-04,
     1.44816952610e-05,
    -5.64736587480e-07,
     1.62004460000e-08,
    -3.30382279600e-10,
     4.51916067368e-12,
    -3.70734122708e-14,
     1.37546068238e-16,
)
# fmt: on
