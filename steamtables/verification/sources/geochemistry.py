"""The check values of Debye-Hückel A and B and of the Born functions.

Units: K, MPa, kg, mol and, in B, Å. Where the pressure is blank, the liquid is saturated.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.water.functions import saturation, states
from steamtables.verification.checks import Check, Printed, Source

# The report on the program H2OI95, Tables 5.17 and 5.18
H2OI95 = Printed("""
T      p   A      B
298.15 -   0.5098 0.3284
323.15 -   0.5341 0.3326
348.15 -   0.5638 0.3371
373.15 -   0.5990 0.3420
423.15 -   0.6871 0.3528
473.15 -   0.8051 0.3647
523.15 -   0.9716 0.3782
573.15 -   1.2421 0.3950
623.15 -   1.8878 0.4229
298.15 100 0.4872 0.3279
323.15 100 0.5086 0.3315
348.15 100 0.5340 0.3355
373.15 100 0.5633 0.3399
423.15 100 0.6339 0.3493
473.15 100 0.7210 0.3594
523.15 100 0.8278 0.3698
573.15 100 0.9617 0.3807
623.15 100 1.1377 0.3925
673.15 100 1.3830 0.4057
723.15 100 1.7467 0.4213
773.15 100 2.3002 0.4392
823.15 100 3.0790 0.4569
873.15 100 3.9891 0.4703
298.15 500 0.4231 0.3236
323.15 500 0.4402 0.3267
348.15 500 0.4585 0.3299
373.15 500 0.4782 0.3333
423.15 500 0.5227 0.3405
473.15 500 0.5729 0.3480
523.15 500 0.6275 0.3553
573.15 500 0.6856 0.3623
623.15 500 0.7465 0.3688
673.15 500 0.8101 0.3749
723.15 500 0.8767 0.3805
773.15 500 0.9465 0.3858
823.15 500 1.0197 0.3907
873.15 500 1.0966 0.3954
""")

# The database llnl.dat. It and SUPCRT92 take the density from Haar, Gallagher and Kell, not from
# IAPWS-95, which is the reason for their tolerances.
LLNL = Printed("""
T      p A      B
273.16 - 0.4939 0.3253
298.15 - 0.5114 0.3288
333.15 - 0.5465 0.3346
373.15 - 0.5995 0.3421
423.15 - 0.6855 0.3525
473.15 - 0.7994 0.3639
523.15 - 0.9593 0.3766
573.15 - 1.2180 0.3925
""")

SUPCRT92 = Printed("""
T      p   Z               Y
298.15 0.1 -1.278034682e-2 -5.798650444e-5
""")

# Computed by a separate program, with the density of IAPWS-95. No published Q or X was found, and
# no value of Bradley and Pitzer's.
COMPUTED = Printed("""
T      p   dielectric     epsilon   Y           Q          X
298.15 0.1 iapws          78.408433 -5.83665e-5 6.08274e-6 -2.76093e-7
298.15 0.1 johnson-norton 78.243855 -5.79565e-5 6.63839e-6 -3.06057e-7
298.15 0.1 bradley-pitzer 78.384369 -5.84786e-5 6.03107e-6 -2.83405e-7
373.15 10  iapws          55.869703 -8.21596e-5 1.09628e-5 -3.81665e-7
373.15 10  johnson-norton 55.830172 -8.17329e-5 1.08933e-5 -3.65916e-7
373.15 10  bradley-pitzer 55.804386 -8.25501e-5 1.10567e-5 -3.90530e-7
573.15 50  iapws          22.950804 -2.21598e-4 9.70144e-5 -1.72881e-6
573.15 50  johnson-norton 23.180231 -2.16026e-4 9.40336e-5 -1.66269e-6
573.15 50  bradley-pitzer 23.035959 -2.12934e-4 1.06689e-4 -1.53245e-6
773.15 100 iapws          8.9602843 -6.99724e-4 9.01111e-4 -5.11461e-6
773.15 100 johnson-norton 9.2499656 -6.55475e-4 8.54073e-4 -4.55993e-6
873.15 500 iapws          14.985959 -1.56857e-4 5.70231e-5 -2.55445e-7
873.15 500 johnson-norton 15.406107 -1.48135e-4 5.17028e-5 -2.55060e-7
""")

_NAMES = {
    "A": "debye_huckel_a",
    "B": "debye_huckel_b",
    "epsilon": "dielectric_constant",
    **{symbol: f"born_{symbol.lower()}" for symbol in "ZYQX"},
}
_FACTORS = {"B": 1e-10, "Q": 1e6}


def _at(table: Printed, dielectric: Any) -> xr.Dataset:
    boiling = saturation(temperature=table["T"], properties=[], model="iapws95")["pressure"].values
    return states(
        temperature=table["T"],
        pressure=np.where(np.isnan(table["p"]), boiling, table["p"] * 1e6),
        properties=[_NAMES[heading] for heading in table.columns if heading in _NAMES],
        model="iapws95",
        dielectric=dielectric,
    )


def _checks(table: Printed, dielectric: str, **relative: float) -> Iterator[Check]:
    """`relative` holds the tolerances, by heading."""
    result = _at(table, dielectric)
    for heading in filter(_NAMES.__contains__, table.columns):
        for check in table.check(heading, result[_NAMES[heading]] * _FACTORS.get(heading, 1)):
            share = relative.get(heading)
            yield replace(check, allowance=share and share * abs(float(check.printed)))


def _johnson_norton() -> Iterator[Check]:
    yield from _checks(LLNL, "johnson-norton", A=4e-4, B=2e-4)
    yield from _checks(SUPCRT92, "johnson-norton", Z=2e-5, Y=6e-4)


def _computed() -> Iterator[Check]:
    dielectrics = COMPUTED.columns["dielectric"]
    for name in dict.fromkeys(dielectrics):
        for k, check in enumerate(_checks(COMPUTED, name)):
            if dielectrics[k % len(dielectrics)] == name:
                yield replace(check, label=f"{check.label}, {name}")


SOURCES = (
    Source("Debye-Hückel A and B, H2OI95", lambda: _checks(H2OI95, "iapws")),
    Source("Johnson and Norton (1991), by llnl.dat and SUPCRT92", _johnson_norton),
    Source("Born functions of three dielectric constants", _computed, "computed, not published"),
)
