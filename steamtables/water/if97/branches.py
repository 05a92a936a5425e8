"""The branches of IF97: its equations, each on a domain where T and p fix the state."""

from collections.abc import Mapping

from steamtables.water.helmholtz import CriticalPoint, HelmholtzBranch, SaturatedBranch
from steamtables.water.if97.borders import saturation_pressure
from steamtables.water.if97.gibbs_regions import METASTABLE_VAPOUR, REGION_1, REGION_2, REGION_5
from steamtables.water.if97.region3 import REGION_3
from steamtables.water.model import Branch

# The low three bits of a branch are its region.
LIQUID, VAPOUR, DENSE_3, HOT = 1, 2, 3, 5
SUPERCOOLED, LIGHT_3, CRITICAL = 2 + 8, 3 + 8, 3 + 16
SATURATED_DENSE_3, SATURATED_LIGHT_3 = 3 + 24, 3 + 32

_DENSE = HelmholtzBranch(REGION_3, REGION_3.bracket, liquid=True)
_LIGHT = HelmholtzBranch(REGION_3, REGION_3.bracket, liquid=False)

EQUATIONS: Mapping[int, Branch] = {
    VAPOUR: REGION_2,
    LIQUID: REGION_1,
    HOT: REGION_5,
    SUPERCOOLED: METASTABLE_VAPOUR,
    DENSE_3: _DENSE,
    LIGHT_3: _LIGHT,
    SATURATED_DENSE_3: SaturatedBranch(
        REGION_3, lambda t: _DENSE.density(t, saturation_pressure(t))
    ),
    SATURATED_LIGHT_3: SaturatedBranch(
        REGION_3, lambda t: _LIGHT.density(t, saturation_pressure(t))
    ),
    CRITICAL: CriticalPoint(REGION_3),
}
