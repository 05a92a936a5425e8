"""Which properties a request for a gas can have, and why it cannot have the others."""

from __future__ import annotations

from collections.abc import Iterable

from steamtables import quantities
from steamtables.datasets.virial.chunk import Request
from steamtables.errors import InputError
from steamtables.gas.dilute import NEEDS, Need, known_of

CHARACTERISTIC = quantities.in_groups("gas constant")

_CURES = {
    Need.B: "a second virial coefficient, which this method lacks. Choose another",
    Need.C: "a third virial coefficient, which this method lacks. Choose another",
    Need.D: "a fourth virial coefficient, which only a pure gas has, by jaeger, redlich-kwong, "
    "bwr, a spherical potential or a VirialSeries with d",
    Need.PRESSURE: "a pressure",
    Need.COMPONENTS: "a mixture",
    Need.HEAT_CAPACITY: "the ideal gas's heat capacity, which a gas of your own lacks. "
    "Give heat_capacity_ratio",
    Need.MOLAR_MASS: "a molar mass. Give the gas a molar_mass in kg/mol",
    Need.HUMIDITY: 'a mixture of water with a dry gas, as in {"H2O": 0, "air": 1}',
    Need.REFERENCE_STATE: "a reference state, which only water has. Ask for the residual property",
    Need.MEASURED_Z: "measured_compressibility",
    Need.LIQUID: "saturation_pressure and liquid_volume",
}
_AT_PRESSURE = (
    *("compressibility_factor", "density", "fugacity_coefficient"),
    *("residual_enthalpy", "residual_entropy", "residual_heat_capacity"),
)
_BY_NAME_ONLY = (
    *("enhancement_factor", "berlin_fugacity_coefficient"),
    *(name for name in NEEDS if name.endswith("_uncertainty")),
)
"""They are NaN in places where the rest are not, so that in "all" they would change the flags."""
_STEAM = ("ideal_gas_heat_capacity", "enthalpy", "entropy", "isobaric_heat_capacity")


def choose(
    properties: str | Iterable[str] | None, request: Request, inputs: Iterable[str]
) -> tuple[str, ...]:
    """With several gases or methods, one of them must offer a property; all, for a default."""
    inputs = set(inputs)
    known = [known_of(mixture) | request.given for mixture in request.mixtures]
    needs = dict.fromkeys(CHARACTERISTIC, Need.B)
    usual: list[str] = list(CHARACTERISTIC)
    if inputs & {"temperature", "boyle_reduced_temperature"}:
        needs = NEEDS | needs
        usual = ["second_virial", "third_virial", *_AT_PRESSURE, "vapour_phase_correction"]
        if all(Need.REFERENCE_STATE in facts for facts in known):
            usual += _STEAM
        if Need.MEASURED_Z in request.given:
            usual = [name for name in NEEDS if name.endswith(("_term", "_remainder"))]
    if "boyle_reduced_temperature" in inputs:
        needs = {"temperature": Need.B} | needs
        usual = ["temperature", "boyle_reduced_second_virial", "boyle_reduced_third_virial", *usual]

    offered = [name for name, need in needs.items() if any(need in facts for facts in known)]
    default = [name for name in usual if all(needs[name] in facts for facts in known)]
    if properties is None or (isinstance(properties, str) and properties == "all"):
        every = [name for name in offered if name not in _BY_NAME_ONLY]
        names = every if properties else default or [n for n in usual if n in offered] or usual
    else:
        names = list(quantities.choose(properties, (), NEEDS | needs))
    if not names:
        raise InputError("there is no property to compute. Name some in properties.")
    for name in names:
        if name not in needs:
            raise InputError(f"{name} needs a temperature.")
        if name not in offered:
            lacking = next(need for need in _CURES if need in needs[name] & ~known[0])
            raise InputError(f"{name} needs {_CURES[lacking]}.")
    return tuple(names)
