"""`State`: the properties of one state, as attributes."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable
from dataclasses import make_dataclass, replace
from functools import lru_cache
from math import isnan, nan
from operator import attrgetter, methodcaller
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NoReturn

import numpy as np

from steamtables.datasets.water import model_uncertainty, solvent
from steamtables.datasets.water.fluids import not_offered, offers
from steamtables.errors import InputError
from steamtables.kernels import arrays
from steamtables.kernels.single import FIELDS, read
from steamtables.quantities import in_groups, lookup, property_name, unknown_quantity
from steamtables.quantities.derived import BOUNDED, bounded_by, derivative_name
from steamtables.quantities.units import UnitChoice, Units
from steamtables.water import flags
from steamtables.water.declaration import DECLARED
from steamtables.water.properties import declaration
from steamtables.water.request import Request

MOST_KINDS = 1024
USUAL = ("temperature", "pressure", "quality", *in_groups("default"))
"""The properties that come with a state."""

_ALL = (*USUAL, *in_groups("derived", "transport", "solutions"))
_OF_SOLUTIONS = frozenset(in_groups("solutions")) - {"dielectric_constant"}
_WARNED: set[tuple[type, str]] = set()
_OF_THE_LINE = in_groups("saturation only")
_NAMES = tuple(dict.fromkeys([*USUAL, *DECLARED, *_OF_THE_LINE]))
_LABELS = ("phase", "region", "fluid", "model", "flags", "flag_names")
_PRINTED = ("temperature", "pressure", "density", "enthalpy", "entropy", "quality")


class _Layout(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_double) for name in FIELDS)


Floats: Any = type(
    "Floats", (ctypes.c_double * len(FIELDS),), {name: getattr(_Layout, name) for name in FIELDS}
)
"""What the kernel writes. It is an array, which ctypes passes fastest, with named fields."""

# pandas makes a row of a dataclass, and NumPy keeps one whole.
_Row: Any = make_dataclass(
    "Row",
    [(name, object) for name in (*USUAL, *_LABELS)],
    namespace={"__slots__": ()},
    init=False,
    repr=False,
    eq=False,
)


class _ModelName(str):
    """dask takes a dataclass apart and calls its class with the fields. This one has the rest."""

    floats: Any

    def __deepcopy__(self, memo: object) -> str:
        return str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _model_name, (str(self), tuple(self.floats))


def _model_name(name: str, floats: Iterable[float]) -> str:
    carrier = _ModelName(name)
    carrier.floats = tuple(floats)
    return carrier


class State(_Row):
    """One state, as `state` gives it. Every property of `states` is an attribute: a float in SI.

    A usual symbol or synonym, such as `h` or `dynamic_viscosity`, does as well as the name. A
    partial derivative goes by its variable's name, as in `d_enthalpy_d_pressure_at_temperature`.
    A property that the state lacks is NaN, and `flags` says why.

    `phase` is "liquid", "vapour", "wet", "supercritical", "ice" or None. `as_dict(units=...)` gives
    the values in other units. A list of states goes wherever a table does.

    Example:
        >>> steam = st.state(pressure="10 bar", quality=0.5)
        >>> round(steam.temperature, 2), steam.phase, steam.region, steam.flag_names
        (453.04, 'wet', 4, ('two_phase',))
        >>> round(steam.as_dict(units="engineering")["temperature"], 2)
        179.89
    """

    __slots__ = ("__weakref__", "_floats")
    _request: ClassVar[Request]
    _inputs: ClassVar[tuple[str, ...]]
    _sided: ClassVar[bool]
    """Whether the caller chose the phase."""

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
        enthalpy_of_vaporisation: float
        entropy_of_vaporisation: float
        surface_tension: float

    def __init__(self, *values: Any, **fields: Any) -> None:
        models = [value for value in (*values, *fields.values()) if isinstance(value, _ModelName)]
        if not models:
            raise TypeError("a State is made by state(), from two inputs.")
        self._floats = Floats(*models[0].floats)
        for name in fields.keys() & USUAL:
            if not np.array_equal(fields[name], getattr(self._floats, name), equal_nan=True):
                raise TypeError(
                    f"a state cannot be changed. For another {name}, call state() again."
                )

    @property
    def phase(self) -> Literal["liquid", "vapour", "wet", "supercritical", "ice"] | None:
        """The phase in words, or None where there is no state.

        Saturated liquid is "liquid", and dry saturated steam "vapour". A state is "supercritical"
        above both the critical temperature and the critical pressure, and at the critical point.
        """
        model, floats = self._request.model, self._floats
        if not floats._branch:
            return None
        if model.solid:
            return "ice"
        if self.flags & flags.TWO_PHASE:
            return "wet"
        if "quality" in self._inputs and floats.quality in (0, 1):
            return "vapour" if floats.quality else "liquid"
        if self.flags & flags.CRITICAL:
            return "supercritical"
        if floats.temperature > model.critical_temperature:
            return "supercritical" if floats.pressure > model.critical_pressure else "vapour"
        # The critical density parts the two, even where they are metastable.
        return "liquid" if floats.density > model.equation.critical_density else "vapour"

    @property
    def fluid(self) -> str:
        return self._request.model.fluid.name

    @property
    def model(self) -> str:
        return _model_name(self._request.model.name, self._floats)

    @property
    def region(self) -> int:
        """The IAPWS-IF97 region, or 0 outside IF97 and for heavy water."""
        return int(self._floats._region)

    @property
    def flags(self) -> int:
        """The sum of the flags' bits, as `states` gives it for the properties read so far."""
        return int(self._floats._flags)

    @property
    def flag_names(self) -> tuple[str, ...]:
        return tuple(name for bit, name in flags.MEANINGS.items() if self.flags & bit)

    def as_dict(
        self, units: Units = None, properties: str | Iterable[str] | None = None
    ) -> dict[str, Any]:
        """The properties by name, then `phase`, `region`, `fluid`, `model` and the flags.

        Args:
            units: As for `grid`, and by default SI.
            properties: Names in place of the usual ones, or "all".
        """
        fluid = self._request.model.fluid
        choice = UnitChoice(units, fluid.molar_mass)
        everything = isinstance(properties, str) and properties == "all"
        if isinstance(properties, str):
            every = (name for name in _ALL if offers(fluid, name))
            properties = every if everything else [properties]
        if properties is None:
            values = {name: getattr(self._floats, name) for name in USUAL}
        else:
            source = self
            if everything:  # Whoever asks for all means no solution, and needs no warning.
                source = object.__new__(class_of(self._request, self._inputs, True))
                source._floats = self._floats
            try:
                values = {name: getattr(source, name) for name in map(_name_of, properties)}
            except AttributeError as error:
                raise InputError(str(error)) from None
        converted = {name: choice[name].from_si(value) for name, value in values.items()}
        labels = {name: getattr(self, name) for name in _LABELS}
        return converted | labels | {"model": self._request.model.name}

    def __getattr__(self, word: str) -> Any:
        if word.startswith("_"):
            raise AttributeError(f"a state has no {word!r}", name=word, obj=self)
        try:
            name = _name_of(word)
        except InputError as error:
            raise AttributeError(f"a state has no {word!r}: {error}") from None
        return self._compute(name) if name == word else getattr(self, name)

    def _compute(self, name: str) -> float:
        request, declared = self._request, declaration(name)
        if not offers(request.model.fluid, name):
            raise AttributeError(str(not_offered(name, request.model.fluid)))
        if name in _OF_THE_LINE:
            return self._of_the_line(name)
        if not declared:
            return float(model_uncertainty.bound(request.model, name, self._as_array))
        value = read(request, name, self._floats)
        if name in _OF_SOLUTIONS and not self._sided and self.phase == "vapour":
            self._warn_of_steam(name)
        if (
            (declared.limited or request.model.solid)
            and isnan(value)
            and not self.flags & flags.NO_PLAIN_PHASE
        ):
            self._floats._flags = self.flags | flags.PROPERTY_OUT_OF_RANGE
        return value

    def _warn_of_steam(self, name: str) -> None:
        """Once for each kind of state and property, so that loops lose nothing."""
        if (type(self), name) in _WARNED:
            return
        request = replace(self._request, properties=(name,))
        if not solvent.at_risk(request, self._inputs):
            return
        _WARNED.add((type(self), name))
        if advice := solvent.advice(
            request, np.array([self.temperature]), np.array([self.pressure])
        ):
            from steamtables.datasets.assembly import warn

            warn(advice, UserWarning)

    def _of_the_line(self, name: str) -> float:
        """Off the line, it would differ between the state's pressure and its temperature."""
        if self.phase is None:
            return nan
        if self.phase == "ice":
            raise AttributeError(
                f"ice has no {name}. Its latent heats are in sublimation() and melting()."
            )
        if not self.flags & (flags.ON_SATURATION | flags.TWO_PHASE | flags.CRITICAL):
            raise AttributeError(
                f"{name} belongs to the saturation line, and this state is off it. Use "
                f"state(pressure=..., quality=1).{name}, the same with temperature=, or "
                "saturation()."
            )
        given = "pressure" if "pressure" in self._inputs else "temperature"
        request = replace(self._request, properties=(name,))
        return float(
            arrays.saturation(request, given, np.array([getattr(self, given)]))[name].flat[0]
        )

    def _as_array(self, name: str) -> Any:
        return np.asarray(getattr(self, name))

    def __dir__(self) -> list[str]:
        fluid = self._request.model.fluid
        bounds = [f"{n}_model_uncertainty" for n in BOUNDED if n not in _OF_THE_LINE]
        return [*(name for name in (*_NAMES, *bounds) if offers(fluid, name)), *_LABELS, "as_dict"]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._request, dict(zip(FIELDS, self._floats, strict=True)), self._inputs)

    def _identity(self) -> tuple[Request, bytes]:
        end = FIELDS.index("_flags") * ctypes.sizeof(ctypes.c_double)
        return self._request, bytes(self._floats)[:end]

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
        if self.region:
            parts.append(f"region {self.region}")
        return f"<State by {self._request.model.title}: {', '.join([*parts, *self.flag_names])}>"


@lru_cache(maxsize=MOST_KINDS)
def _name_of(word: str) -> str:
    """The property that a name, a symbol, a synonym or a derivative's notation stands for."""
    name = derivative_name(word) or property_name(word, _NAMES)
    if name in _NAMES or declaration(name) or bounded_by(name):
        return name
    raise unknown_quantity("property", word, _NAMES)


def _attribute(name: str, getter: Callable[[State], float]) -> property:
    def refuse(state: State, value: Any) -> NoReturn:
        raise AttributeError(f"a state cannot be changed. For another {name}, call state() again.")

    return property(getter, refuse, doc=lookup(name).long_name)


@lru_cache(maxsize=MOST_KINDS)
def class_of(request: Request, inputs: tuple[str, ...], sided: bool) -> type[State]:
    """What all states of a kind share is in their class, so that each holds its floats alone."""
    written = set(USUAL)
    if request.model.solid:
        # Reading a field that ice lacks has to set the flag, as for any other property.
        written -= {name for name, declared in DECLARED.items() if not declared.in_ice}
    own: dict[str, Any] = {"__slots__": (), "__doc__": State.__doc__}
    for name in _NAMES:
        getter = (
            attrgetter(f"_floats.{name}") if name in written else methodcaller("_compute", name)
        )
        own[name] = _attribute(name, getter)
    return type("State", (State,), own | {"_request": request, "_inputs": inputs, "_sided": sided})


def _restore(request: Request, fields: dict[str, float], inputs: tuple[str, ...] = ()) -> State:
    state = object.__new__(class_of(request, inputs, True))
    state._floats = Floats(*(fields[name] for name in FIELDS))
    return state
