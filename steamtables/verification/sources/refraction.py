"""The check values of the refractive index."""

from collections.abc import Iterator

from steamtables.datasets.water.functions import states
from steamtables.verification.checks import Check, Printed, Source

# IAPWS R9-97. T is in K and p in MPa, and the other headings are wavelengths in nm.
INDEX = Printed("""
T      p   226.5     589       1013.98
273.15 0.1 1.394527  1.334344  1.326135
273.15 1   1.394711  1.334494  1.326279
273.15 10  1.396526  1.335969  1.327710
273.15 100 1.412733  1.349101  1.340435
373.15 0.1 1.0002168 1.0001876 1.0001837
373.15 1   1.375622  1.318725  1.311257
373.15 10  1.377286  1.320084  1.312577
373.15 100 1.391983  1.332057  1.324202
473.15 0.1 1.0001683 1.0001456 1.0001427
473.15 1   1.0017754 1.0015359 1.0015052
473.15 10  1.338299  1.287891  1.281529
473.15 100 1.359330  1.305191  1.298369
773.15 0.1 1.0001008 1.0000871 1.0000856
773.15 1   1.0010155 1.0008773 1.0008619
773.15 10  1.0109906 1.0094939 1.0093267
773.15 100 1.198312  1.170231  1.167119
""")


def _index() -> Iterator[Check]:
    for wavelength in list(INDEX.columns)[2:]:
        result = states(
            temperature=INDEX["T"],
            pressure=INDEX["p"] * 1e6,
            properties="refractive_index",
            model="iapws95",
            wavelength=f"{wavelength} nm",
        )
        yield from INDEX.check(wavelength, result["refractive_index"])


SOURCES = (Source("Refractive index, R9-97", _index),)
