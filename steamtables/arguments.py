"""The types of the public functions' arguments. It imports nothing heavy."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, TypeVar, cast, get_args

ModelName: TypeAlias = Literal["if97", "iapws95", "hill90", "iapws17"]
FluidName: TypeAlias = Literal["water", "H2O", "heavy-water", "D2O"]
PhaseName: TypeAlias = Literal["liquid", "vapour", "vapor", "ice"]
DielectricName: TypeAlias = Literal["archer-wang", "iapws", "johnson-norton", "bradley-pitzer"]
UnitSystem: TypeAlias = Literal["si", "engineering", "us", "molar"]
Spacing: TypeAlias = Literal["even", "free"]
Paper: TypeAlias = Literal["a4", "letter"]
DiagramKind: TypeAlias = Literal["ts", "mollier", "ph", "regions", "phases"]
Scale: TypeAlias = Literal["linear", "log", "even"]
Form: TypeAlias = Literal["leiden", "berlin"]
PotentialName: TypeAlias = Literal["lennard-jones", "square-well", "kihara", "stockmayer"]
PotentialQuantity: TypeAlias = Literal["second_virial", "second_acoustic_virial", "speed_of_sound"]
SeriesQuantity: TypeAlias = Literal[
    "second_virial", "third_virial", "second_acoustic_virial", "third_acoustic_virial"
]
Family: TypeAlias = Literal[
    "nonpolar", "ketone", "aldehyde", "nitrile", "ether", "ester",
    "alkyl-halide", "mercaptan", "sulfide", "alkanol", "methanol", "water",
]  # fmt: skip
MethodName: TypeAlias = Literal[
    "default", "tsonopoulos", "pitzer-curl", "abbott", "redlich-kwong", "reference-fit", "jaeger",
    "ab-initio", "bwr", "tang-toennies", "hfd-b", PotentialName,
    "iapws95", "yamada", "hgk", "le-fevre", "keenan", "ifc67", "harvey-lemmon", "if97", "woolley",
]  # fmt: skip


class SupportsArray(Protocol):
    """An array of NumPy, xarray, pandas, dask or any other library."""

    def __array__(self) -> Any: ...


class PintQuantity(Protocol):
    @property
    def magnitude(self) -> Any: ...


Values: TypeAlias = float | str | Sequence[Any] | SupportsArray | PintQuantity
"""Bare numbers in SI, texts such as "3 MPa", an array that may carry its own unit, or a pair of
values and their unit such as ([10, 20], "bar")."""


class DeadState(TypedDict, total=False):
    """The surroundings from which exergy counts."""

    temperature: Values
    pressure: Values


class Inputs(TypedDict, total=False):
    """The quantities of which two fix a state of water."""

    temperature: Values | None
    pressure: Values | None
    enthalpy: Values | None
    entropy: Values | None
    density: Values | None
    quality: Values | None
    specific_volume: Values | None
    internal_energy: Values | None


class FileOptions(TypedDict, total=False):
    """What a user's table may leave open."""

    columns: Mapping[str, str | int]
    column_units: Mapping[str, str]
    decimal: Literal[".", ","] | None
    encoding: str | None
    sheet: str | None
    missing: Sequence[str] | None
    ambient_column: str | None
    all_rows: bool


class ChartOptions(TypedDict, total=False):
    """What every chart takes."""

    title: str | None
    note: str | None
    x_label: str | None
    y_label: str | None
    x_limits: Sequence[float] | None
    y_limits: Sequence[float] | None
    x_scale: Scale | None
    y_scale: Scale | None
    size: Sequence[float] | None


class DiagramOptions(ChartOptions, FileOptions, total=False):
    """A diagram is a chart that may read a table of states."""


Function = TypeVar("Function", bound=Callable[..., Any])


def keywords_only(function: Function) -> Function:
    """Answer an argument without a keyword, or with a symbol for one, with the likely call."""
    is_strict = not function.__code__.co_flags & inspect.CO_VARKEYWORDS

    @wraps(function)
    def checked(*unnamed: Any, **keywords: Any) -> Any:
        for symbol, name in (("T", "temperature"), ("p", "pressure")) if is_strict else ():
            if symbol in keywords:
                raise TypeError(f"{function.__name__}() takes {name}= in place of {symbol}=.")
        if not unnamed:
            return function(**keywords)
        raise TypeError(
            f'{function.__name__}() takes its inputs by name, as in pressure=([10, 20], "bar"). '
            "To add properties to a DataFrame, a Dataset or a file, use st.annotate(df)."
        )

    return cast(Function, checked)


def spelled_out(function: Function) -> Function:
    """Show `**keywords: Unpack[...]` key by key in `help`, `inspect.signature` and notebooks.

    The function still gets one dict in the caller's order, which named parameters would lose.
    """
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    if named[0].name == "_unnamed":
        named = [parameter.replace(kind=rest.KEYWORD_ONLY) for parameter in named[1:]]
    (keys,) = get_args(inspect.get_annotations(function, eval_str=True)[rest.name])
    added = []
    for name, kind in keys.__annotations__.items():
        text = kind.__forward_arg__
        nothing: object = None if text.endswith("None") else {}
        added.append(inspect.Parameter(name, rest.KEYWORD_ONLY, default=nothing, annotation=text))
    # Inputs are what a call is about, so they come before the options.
    parameters = added + named if keys is Inputs else named + added
    vars(function)["__signature__"] = signature.replace(parameters=parameters)
    return function
