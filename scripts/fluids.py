"""Which of CoolProp's fluids are gases here, what they are called, and their chemical families."""

from typing import NamedTuple


class Fluid(NamedTuple):
    coolprop: str
    name: str
    family: str
    aliases: tuple[str, ...]


# The short name; CoolProp's, where it differs; the common name; the family that chooses the polar
# terms of Tsonopoulos, where it has any; other names.
_ROWS = """
He | Helium | helium | | R704; helium-4
Ne | Neon | neon | | R720
Ar | Argon | argon | | R740
Kr | Krypton | krypton | | R784
Xe | Xenon | xenon | |
H2 | Hydrogen | hydrogen | | R702; normal hydrogen
N2 | Nitrogen | nitrogen | | R728
O2 | Oxygen | oxygen | | R732
CO | CarbonMonoxide | carbon monoxide | |
CO2 | CarbonDioxide | carbon dioxide | | R744
CH4 | Methane | methane | | R50
C2H6 | Ethane | ethane | | R170
C3H8 | n-Propane | propane | | R290; n-propane
n-C4H10 | n-Butane | n-butane | | R600; butane; C4H10
C2H4 | Ethylene | ethylene | | R1150; ethene
NH3 | Ammonia | ammonia | | R717
H2O | Water | water | water | R718; steam
SF6 | SulfurHexafluoride | sulfur hexafluoride | |
H2S | HydrogenSulfide | hydrogen sulfide | |
N2O | NitrousOxide | nitrous oxide | | R744A
air | Air | air | | R729; dry air
D2 | Deuterium | deuterium | |
o-H2 | OrthoHydrogen | orthohydrogen | |
p-H2 | ParaHydrogen | parahydrogen | |
o-D2 | OrthoDeuterium | orthodeuterium | |
p-D2 | ParaDeuterium | paradeuterium | |
D2O | HeavyWater | heavy water | water | deuterium oxide
F2 | Fluorine | fluorine | |
Cl2 | Chlorine | chlorine | |
HCl | HydrogenChloride | hydrogen chloride | |
SO2 | SulfurDioxide | sulfur dioxide | | R764
COS | CarbonylSulfide | carbonyl sulfide | |
i-C4H10 | IsoButane | isobutane | | R600a; i-butane; 2-methylpropane
n-C5H12 | n-Pentane | n-pentane | | R601; pentane
i-C5H12 | Isopentane | isopentane | | R601a; i-pentane; 2-methylbutane
neo-C5H12 | Neopentane | neopentane | | 2,2-dimethylpropane
n-C6H14 | n-Hexane | n-hexane | | hexane
i-C6H14 | Isohexane | isohexane | | i-hexane; 2-methylpentane
n-C7H16 | n-Heptane | n-heptane | | heptane
n-C8H18 | n-Octane | n-octane | | octane
n-C9H20 | n-Nonane | n-nonane | | nonane
n-C10H22 | n-Decane | n-decane | | decane
n-C11H24 | n-Undecane | n-undecane | | undecane
n-C12H26 | n-Dodecane | n-dodecane | | dodecane
propylene | Propylene | | | R1270; propene
propyne | Propyne | | | methylacetylene
1-butene | 1-Butene | | | but-1-ene
isobutene | IsoButene | | | isobutylene; 2-methylpropene
cis-2-butene | cis-2-Butene | | |
trans-2-butene | trans-2-Butene | | |
cyclopropane | CycloPropane | | | RC270
cyclopentane | Cyclopentane | | |
cyclohexane | CycloHexane | | |
benzene | Benzene | | |
toluene | Toluene | | | methylbenzene
ethylbenzene | EthylBenzene | | |
o-xylene | o-Xylene | | |
m-xylene | m-Xylene | | |
p-xylene | p-Xylene | | |
methanol | Methanol | | methanol | CH3OH
ethanol | Ethanol | | alkanol | C2H5OH; CH3CH2OH
propylene glycol | PropyleneGlycol | | | 1,2-propanediol
acetone | Acetone | | ketone | propanone; CH3COCH3
dimethyl ether | DimethylEther | | ether | RE170; DME; CH3OCH3
diethyl ether | DiethylEther | | ether | R610; DEE
ethylene oxide | EthyleneOxide | | ether | oxirane
tetrahydrofuran | Tetrahydrofuran | | ether | THF
dimethyl carbonate | DimethylCarbonate | | | DMC
methyl palmitate | MethylPalmitate | | |
methyl stearate | MethylStearate | | |
methyl oleate | MethylOleate | | |
methyl linoleate | MethylLinoleate | | |
methyl linolenate | MethylLinolenate | | |
MM | | hexamethyldisiloxane | |
MDM | | octamethyltrisiloxane | |
MD2M | | decamethyltetrasiloxane | |
MD3M | | dodecamethylpentasiloxane | |
MD4M | | tetradecamethylhexasiloxane | |
D4 | | octamethylcyclotetrasiloxane | |
D5 | | decamethylcyclopentasiloxane | |
D6 | | dodecamethylcyclohexasiloxane | |
C4F10 | n-Perfluorobutane | perfluorobutane | | n-perfluorobutane; R3-1-10
C5F12 | n-Perfluoropentane | perfluoropentane | | n-perfluoropentane
C6F14 | n-Perfluorohexane | perfluorohexane | | n-perfluorohexane
Novec649 | | Novec 649 | | Novec 1230
R11 | | trichlorofluoromethane | alkyl-halide |
R12 | | dichlorodifluoromethane | alkyl-halide |
R13 | | chlorotrifluoromethane | alkyl-halide |
R13I1 | | trifluoroiodomethane | alkyl-halide |
R14 | | tetrafluoromethane | | carbon tetrafluoride
R21 | | dichlorofluoromethane | alkyl-halide |
R22 | | chlorodifluoromethane | alkyl-halide |
R23 | | trifluoromethane | alkyl-halide | fluoroform
R32 | | difluoromethane | alkyl-halide |
R40 | | chloromethane | alkyl-halide | methyl chloride
R41 | | fluoromethane | alkyl-halide | methyl fluoride
R113 | | 1,1,2-trichloro-1,2,2-trifluoroethane | alkyl-halide |
R114 | | 1,2-dichloro-1,1,2,2-tetrafluoroethane | alkyl-halide |
R115 | | chloropentafluoroethane | alkyl-halide |
R116 | | hexafluoroethane | |
R123 | | 2,2-dichloro-1,1,1-trifluoroethane | alkyl-halide |
R124 | | 2-chloro-1,1,1,2-tetrafluoroethane | alkyl-halide |
R125 | | pentafluoroethane | alkyl-halide |
R134a | | 1,1,1,2-tetrafluoroethane | alkyl-halide | CH2FCF3; CF3CH2F
R141b | | 1,1-dichloro-1-fluoroethane | alkyl-halide |
R142b | | 1-chloro-1,1-difluoroethane | alkyl-halide |
R143a | | 1,1,1-trifluoroethane | alkyl-halide | CH3CF3
RE143a | HFE143m | methyl trifluoromethyl ether | ether | HFE-143m
R150 | Dichloroethane | 1,2-dichloroethane | alkyl-halide | dichloroethane
R152a | R152A | 1,1-difluoroethane | alkyl-halide | CH3CHF2
R161 | | fluoroethane | alkyl-halide |
R218 | | octafluoropropane | |
R227ea | R227EA | 1,1,1,2,3,3,3-heptafluoropropane | alkyl-halide |
R236ea | R236EA | 1,1,1,2,3,3-hexafluoropropane | alkyl-halide |
R236fa | R236FA | 1,1,1,3,3,3-hexafluoropropane | alkyl-halide |
R245ca | | 1,1,2,2,3-pentafluoropropane | alkyl-halide |
R245fa | | 1,1,1,3,3-pentafluoropropane | alkyl-halide |
RC318 | | octafluorocyclobutane | |
R365mfc | R365MFC | 1,1,1,3,3-pentafluorobutane | alkyl-halide |
R1123 | | trifluoroethylene | alkyl-halide |
R1130(E) | | trans-1,2-dichloroethene | |
R1132(E) | | trans-1,2-difluoroethene | |
R1132a | | 1,1-difluoroethene | alkyl-halide | vinylidene fluoride
R1140 | VinylChloride | vinyl chloride | alkyl-halide | chloroethene
R1224yd(Z) | R1224YDZ | cis-1-chloro-2,3,3,3-tetrafluoropropene | alkyl-halide |
R1233zd(E) | | trans-1-chloro-3,3,3-trifluoropropene | alkyl-halide |
R1234yf | | 2,3,3,3-tetrafluoropropene | alkyl-halide |
R1234ze(E) | | trans-1,3,3,3-tetrafluoropropene | alkyl-halide |
R1234ze(Z) | | cis-1,3,3,3-tetrafluoropropene | alkyl-halide |
R1243zf | | 3,3,3-trifluoropropene | alkyl-halide |
R1336mzz(E) | | trans-1,1,1,4,4,4-hexafluoro-2-butene | alkyl-halide |
R1336mzz(Z) | | cis-1,1,1,4,4,4-hexafluoro-2-butene | alkyl-halide |
R404A | | | |
R407C | | | |
R410A | | | |
R507A | | | |
"""

FLUIDS = {}
for _row in _ROWS.strip().splitlines():
    _short, _coolprop, _name, _family, _aliases = (cell.strip() for cell in _row.split("|"))
    FLUIDS[_short] = Fluid(
        _coolprop or _short,
        _name or _short,
        _family or "nonpolar",
        tuple(filter(None, _aliases.split("; "))),
    )
