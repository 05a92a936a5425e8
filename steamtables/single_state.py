"""`state`: one state as plain floats, quick enough for loops, solvers and ODEs."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Callable
from ctypes import byref
from dataclasses import replace
from functools import lru_cache
from math import isnan
from operator import itemgetter, methodcaller
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from steamtables.arguments import DeadState, DielectricName, FluidName, ModelName, PhaseName, Values
from steamtables.datasets.water import choices, model_uncertainty
from steamtables.datasets.water.fluids import not_offered, offers
from steamtables.datasets.water.settings import read_dead_state, read_wavelength
from steamtables.errors import InputError, unknown
from steamtables.kernels.single import FIELDS, OneState, ask, read
from steamtables.quantities import INPUTS, lookup
from steamtables.quantities.derived import BOUNDED, bounded_by, derivative_name
from steamtables.water import flags
from steamtables.water.declaration import DECLARED
from steamtables.water.model import Model
from steamtables.water.properties import declaration, derivative_parts
from steamtables.water.request import Request

_MOST_PLANS = 1024
_PRINTED = ("temperature", "pressure", "density", "enthalpy", "entropy", "quality")


class State(ctypes.Structure):
    """One state, as `state` gives it. Every property of `states` is an attribute: a float in SI.

    A partial derivative goes by its variable's name, as in `d_enthalpy_d_pressure_at_temperature`.
    A property that the state lacks is NaN, and `flags` says why.

    Example:
        >>> steam = st.state(pressure="10 bar", quality=0.5)
        >>> round(steam.temperature, 2), steam.region, steam.flag_names
        (453.04, 4, ('two_phase',))
    """

    # The kernel writes these fields. The other properties are computed when they are read.
    _fields_ = tuple((name, ctypes.c_double) for name in FIELDS)
    _request: ClassVar[Request]

    if TYPE_CHECKING:
        temperature: float
        pressure: float
        quality: float
        density: float
        specific_volume: float
        enthalpy: float
        entropy: float
        internal_energy: float
        isobaric_heat_capacity: float
        isochoric_heat_capacity: float
        speed_of_sound: float
        gibbs_energy: float
        helmholtz_energy: float
        compressibility_factor: float
        expansion_coefficient: float
        isothermal_compressibility: float
        joule_thomson_coefficient: float
        isothermal_throttling_coefficient: float
        isentropic_exponent: float
        fugacity_coefficient: float
        viscosity: float
        kinematic_viscosity: float
        thermal_conductivity: float
        thermal_diffusivity: float
        prandtl_number: float
        dielectric_constant: float
        pkw: float
        debye_huckel_osmotic: float
        debye_huckel_enthalpy: float
        debye_huckel_volume: float
        debye_huckel_heat_capacity: float
        debye_huckel_a: float
        debye_huckel_b: float
        born_z: float
        born_y: float
        born_q: float
        born_x: float
        saturation_temperature: float
        saturation_pressure: float
        superheat: float
        saturation_slope: float
        equilibrium_speed_of_sound: float
        exergy: float
        refractive_index: float
        pressure_model_uncertainty: float
        saturation_pressure_model_uncertainty: float
        density_model_uncertainty: float
        specific_volume_model_uncertainty: float
        enthalpy_model_uncertainty: float
        isobaric_heat_capacity_model_uncertainty: float
        speed_of_sound_model_uncertainty: float
        viscosity_model_uncertainty: float
        thermal_conductivity_model_uncertainty: float

    @property
    def region(self) -> int:
        """The IAPWS-IF97 region, or 0 outside IF97 and for heavy water."""
        return int(self._region)

    @property
    def flags(self) -> int:
        """The sum of the flags' bits, as `states` gives it for the properties read so far."""
        return int(self._flags)

    @property
    def flag_names(self) -> tuple[str, ...]:
        return tuple(name for bit, name in flags.MEANINGS.items() if self.flags & bit)

    def __getattr__(self, name: str) -> Any:
        if name == "surface_tension":
            raise AttributeError(
                "surface_tension belongs to the saturation line: use saturation()."
            )
        if bounded_by(name):
            self._check_offered(name)
            return float(model_uncertainty.bound(self._request.model, name, self._as_array))
        if derivative_parts(name):
            try:
                derivative_name(name)
            except InputError as error:
                raise AttributeError(str(error)) from None
        if not (declared := declaration(name)):
            hint = "" if name.startswith("_") else f": {unknown('property', name, _NAMES)}"
            raise AttributeError(f"a state has no {name!r}{hint}", name=name, obj=self)
        if declared.needs:
            self._check_offered(name)
        value = read(self._request, name, self)
        if (
            (declared.limited or self._request.model.solid)
            and isnan(value)
            and not self.flags & flags.NO_PLAIN_PHASE
        ):
            type(self)._flags.__set__(self, self.flags | flags.PROPERTY_OUT_OF_RANGE)
        return value

    def _as_array(self, name: str) -> Any:
        return np.asarray(getattr(self, name))

    def _check_offered(self, name: str) -> None:
        if not offers(fluid := self._request.model.fluid, name):
            raise AttributeError(str(not_offered(name, fluid)))

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"a state cannot be changed. For another {name}, call state() again.")

    def __dir__(self) -> list[str]:
        fluid = self._request.model.fluid
        bounds = [f"{name}_model_uncertainty" for name in _NAMES if name in BOUNDED]
        names = [name for name in (*_NAMES, *bounds) if offers(fluid, name)]
        return [*names, "region", "flags", "flag_names"]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._request, dict(zip(FIELDS, array("d", bytes(self)), strict=True)))

    def _identity(self) -> tuple[Request, bytes]:
        return self._request, bytes(self)[: FIELDS.index("_flags") * ctypes.sizeof(ctypes.c_double)]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        values = {name: getattr(self, name) for name in _PRINTED}
        parts = [
            f"{name} {value:.7g} {lookup(name).unit}".removesuffix(" 1")
            for name, value in values.items()
            if not isnan(value)
        ]
        parts += [f"region {self.region}"] * (self.region > 0) + list(self.flag_names)
        return f"<State by {self._request.model.title}: {', '.join(parts)}>"


_NAMES = ["temperature", "pressure", "quality", *(n for n in DECLARED if n != "surface_tension")]


@lru_cache(maxsize=_MOST_PLANS)
def _class(request: Request) -> type[State]:
    own: dict[str, Any] = {"_request": request, "__doc__": State.__doc__}
    if request.model.solid:
        # Reading a field that ice lacks has to set the flag, as for any other property.
        lacking = (name for name in FIELDS if name in DECLARED and not DECLARED[name].in_ice)
        own |= {name: property(methodcaller("__getattr__", name)) for name in lacking}
    return type("State", (State,), own)


def _restore(request: Request, fields: dict[str, float]) -> State:
    return _class(request).from_buffer_copy(array("d", [fields[name] for name in FIELDS]))


_plans: dict[tuple[Any, ...], tuple[Callable[..., Any], type[State], OneState]] = {}


def state(
    *,
    temperature: Values | None = None,
    pressure: Values | None = None,
    enthalpy: Values | None = None,
    entropy: Values | None = None,
    density: Values | None = None,
    quality: Values | None = None,
    specific_volume: Values | None = None,
    internal_energy: Values | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    dielectric: DielectricName = "archer-wang",
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
) -> State:
    """One state of water from two inputs, with its properties as plain floats in SI.

    It takes about a microsecond in a loop of plain numbers. For arrays, `states` is quicker still.
    An input is a number in SI, a text such as "10 barg" or a pint quantity.

    Args:
        temperature: In K.
        pressure: In Pa.
        enthalpy: In J/kg.
        entropy: In J/(kg K).
        density: In kg/m³.
        quality: The vapour's share of the mass, from 0 to 1.
        specific_volume: In m³/kg.
        internal_energy: In J/kg.
        fluid: "water", which is the default, or "heavy-water" (also "D2O").
        model: The formulation, by default IF97 for water and IAPWS-2017 for heavy water.
        phase: The side on the saturation line, and the metastable state beyond it; or "ice".
        dielectric: The formulation of the dielectric constant and its slopes.
        dead_state, wavelength: Of `exergy`, in K and Pa, and of `refractive_index`, in m.

    Returns:
        The same values and flags as `states`. A state outside the range is NaN and flagged.

    Raises:
        InputError: If the inputs are not a pair that fixes a state, or one is not a single number.

    Example:
        >>> steam = st.state(pressure=3e6, temperature=300)
        >>> round(steam.enthalpy, 3), steam.region
        (115331.273, 1)
        >>> round(st.state(pressure="10 barg", quality=1).temperature, 4)
        457.2731
    """
    # In the order of INPUTS
    given = (
        temperature,
        pressure,
        enthalpy,
        entropy,
        density,
        quality,
        specific_volume,
        internal_energy,
    )
    key = (
        temperature is None,
        pressure is None,
        enthalpy is None,
        entropy is None,
        density is None,
        quality is None,
        specific_volume is None,
        internal_energy is None,
        fluid,
        model,
        phase,
        dielectric,
        None if dead_state is None else read_dead_state(dead_state),
        None if wavelength is None else read_wavelength(wavelength),
    )
    try:
        pick, kind, kernel = _plans[key]
    except (KeyError, TypeError):
        if len(_plans) >= _MOST_PLANS:
            _plans.clear()
        chosen = choices.read_model(model, fluid)
        pick, kind, kernel = _plans[key] = _plan(given, chosen, phase, dielectric, *key[-2:])
    a, b = pick(given)
    if type(a) is not float:
        a = _number(kernel.names[0], a, kind)
    if type(b) is not float:
        b = _number(kernel.names[1], b, kind)
    result = kind()
    ask(result, 0, a, b, kernel.question)
    kernel.run(byref(result))
    return result


def _plan(
    given: tuple[Any, ...],
    model: Model,
    phase: str | None,
    dielectric: str,
    dead_state: Any,
    wavelength: Any,
) -> tuple[Callable[..., Any], type[State], OneState]:
    names = [name for name, value in zip(INPUTS, given, strict=True) if value is not None]
    choices.check_inputs(names)
    request = choices.request((), names, model, phase, dielectric, dead_state, wavelength)
    kernel = OneState(request, names)
    return (
        itemgetter(*map(INPUTS.index, kernel.names)),
        _class(replace(request, phase=None)),
        kernel,
    )


def _number(name: str, value: Any, kind: type[State]) -> float:
    if isinstance(value, float) or type(value) is int:
        return float(value)
    if type(value).__module__ == "numpy" and value.size == 1 and value.dtype.kind in "fiu":
        return float(value.item())
    from steamtables.datasets.inputs import read as read_input

    given = read_input(name, value, kind._request.model.fluid.molar_mass)
    if given.array.size != 1:
        raise InputError(
            f"state takes one {name}, not {given.array.size}. For several, use states()."
        )
    return float(given.unit.to_si(given.array.values.astype(float)).item())
