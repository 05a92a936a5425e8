"""Refusing parameters that cannot be right, most often because of their unit."""

from numbers import Real

from steamtables.errors import InputError

_PLAUSIBLE = {
    "epsilon_k": (1e-3, 1e6, "the well depth over Boltzmann's constant, in K"),
    "sigma": (1e-12, 1e-6, "a length in metres: 3.405 Å is 3.405e-10"),
    "width": (1.0, 100.0, "the outer radius of the well over sigma"),
    "core": (0.0, 0.99, "the diameter of the core over sigma"),
    "dipole": (0.0, 30.0, "in debye"),
    "c9_k": (0.0, 1e-75, "C9 over Boltzmann's constant, in K m^9: argon has 5.3e-85"),
    "molar_mass": (1e-3, 1.5, "in kg/mol: argon has 0.039948"),
    "critical_temperature": (1.0, 2e4, "in K"),
    "critical_pressure": (1e4, 1e10, "in Pa: 4.25 MPa is 4.25e6"),
    "critical_volume": (1e-5, 1e-2, "in m³/mol: 200 cm³/mol is 2e-4"),
    "acentric_factor": (-1.0, 3.0, "a pure number"),
}
_OPTIONAL = ("molar_mass", "critical_volume")


def check_parameters(model: object) -> None:
    """Check those attributes of a model that have a name known here."""
    for name, value in vars(model).items():
        if name not in _PLAUSIBLE or (value is None and name in _OPTIONAL):
            continue
        low, high, meaning = _PLAUSIBLE[name]
        if not is_number(value) or not low <= value <= high:
            raise InputError(
                f"{name} is {value!r}, but must be a number from {low:g} to {high:g}. "
                f"It is {meaning}."
            )


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and abs(value) < float("inf")  # type: ignore[operator]
