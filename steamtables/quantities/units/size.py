"""The size of a unit in SI. pint supplies it, and is imported only when a unit is not SI."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from steamtables.errors import InputError
from steamtables.quantities import unit_grammar
from steamtables.quantities.record import UNIT_SYSTEMS, Quantity
from steamtables.quantities.unit_grammar import Factors
from steamtables.quantities.units import spellings
from steamtables.quantities.units.unit import Unit

_FRACTIONS = ("percent", "permille", "ppm")
_BY_VOLUME = re.compile(r"(?i)vol|void|\bv ?/ ?v\b|\bv ?%|% ?v\b|\bpp[mb]v\b")
_WEIGHTS = {"kg": "kgf", "g": "gf", "lb": "lbf", "t": "force_metric_ton"}
_IN_PINT = {"degC": "delta_degC", "degF": "delta_degF"}
_FROM_PINT = {
    "delta_degree_Celsius": "degC",
    "delta_degree_Fahrenheit": "degF",
    "degree_Celsius": "degC",
    "degree_Fahrenheit": "degF",
    "degree_Rankine": "degR",
    "international_calorie": "cal",
    "international_british_thermal_unit": "Btu",
    "british_thermal_unit": "Btu",
}


class _Misfit(Exception):
    """One way of reading the words gives no unit of the quantity. The argument says why."""


def sized(text: str, quantity: Quantity, molar_mass: float | None) -> Unit:
    """The unit that a text names, without regard to the zero of a pressure.

    Its words are read as engineers use them, or failing that as pint has them.
    """
    if quantity.unit == "K" and not quantity.difference and re.match("(?i)delta|[Δ∆]", text):
        raise InputError(
            f"{text!r} is a temperature difference, which fixes no {quantity.name}. "
            "Use 'K', 'degC' or 'degF'."
        )
    if quantity.name.removesuffix("_uncertainty") == "quality" and _is_by_volume(text, quantity):
        raise InputError(
            f"{text!r} is a fraction by volume, but the quality is the vapour's share of the mass, "
            "which is far smaller. Give that, or give the density of the mixture as the input."
        )
    everyday = partial(spellings.symbol_of, quantity=quantity, shouted=text.isupper())
    readings: list[tuple[str, Callable[[str], str | None]]] = [
        (spellings.in_single_words(text), everyday),
        (text, spellings.exact_symbol_of),
    ]
    if "_" in text and readings[0][0] == text.replace("_", " "):
        readings.reverse()  # pint's own names have underscores.
    problems = []
    for words, symbol_of in readings:
        try:
            return _unit(_symbols(words, symbol_of, quantity), quantity, molar_mass)
        except _Misfit as misfit:
            problems.append(str(misfit).format(text=repr(text), name=quantity.name))
    usual = ", ".join(dict.fromkeys(quantity.unit_in(system) for system in UNIT_SYSTEMS))
    if quantity.unit == "Pa":
        usual += ", and with another zero barg, psig and 'mmHg vacuum'"
    elif quantity.unit == "1":
        usual += " and %"
    raise InputError(f"{problems[0]} Units of {quantity.name} include {usual}.")


def _is_by_volume(text: str, quantity: Quantity) -> bool:
    """Whether it says so, or is a ratio such as m3/m3, whose words would cancel."""
    if _BY_VOLUME.search(text):
        return True
    first = re.split(r"[/ *·]|\.(?!\d)", spellings.in_single_words(text).lstrip("("))[0]
    try:
        factors = _symbols(first, spellings.symbol_of, quantity)
        return bool(_in_base_units(factors).check("[volume]"))
    except _Misfit:
        return False


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _symbols(text: str, symbol_of: Callable[[str], str | None], quantity: Quantity) -> Factors:
    if (words := unit_grammar.parse(text)) is None:
        raise _Misfit("cannot read the unit {text}.")
    known = {word: symbol_of(word) for word, _ in words}
    spellings.refuse_ambiguous(known, [s for s in known.values() if s], quantity)
    factors = [
        (symbol, power * inner)
        for word, power in words
        for symbol, inner in _parts(known[word] or _from_pint(word))
    ]
    if quantity.implied_unit and any(power % 1 for _, power in factors):
        factors += [(symbol, -power) for symbol, power in _parts(quantity.implied_unit)]
    return unit_grammar.collected(factors)


def _parts(symbols: str) -> Factors:
    return unit_grammar.parse(symbols) or []


def _from_pint(word: str) -> str:
    """The full name of a unit that only pint knows. UDUNITS has other uses for its short ones."""
    from pint import PintError

    try:
        name = str(_registry().get_name(word))
        root = _registry().get_root_units(name)[1]
    except (PintError, ValueError):
        raise _Misfit("unknown unit {text}.") from None
    if root.dimensionless or re.search("radian|count|bit", str(root)):
        raise _Misfit("{text} holds an angle or a pure number, so it is no unit of {name}.")
    if "th" not in word:
        name = name.replace("thermochemical_", "")
    elif name.endswith("calorie") and "thermochemical" not in name:
        name = name.replace("calorie", "thermochemical_calorie")
    return _FROM_PINT.get(name) or spellings.exact_symbol_of(name) or name


def _in_base_units(factors: Factors) -> Any:
    """One of the unit as a pint quantity, with a temperature taken as an interval."""
    from pint import PintError

    one = _registry().Quantity(1.0)
    try:
        for symbol, power in factors:
            # Steam tables use the International Table calorie and Btu; pint's plain ones are not.
            name = re.sub("(?<!_)calorie$", "cal", _IN_PINT.get(symbol, symbol))
            name += "_it" if re.search("(?<!pas)cal$|(?<!_)Btu$", name) else ""
            one = one * _registry().Quantity(1.0, name) ** power
        one = one.to_base_units()
    except (PintError, ValueError):
        raise _Misfit("unknown unit {text}.") from None
    except (OverflowError, ZeroDivisionError):
        raise _Misfit("cannot read the unit {text}.") from None
    if not 0 < one.magnitude < math.inf:
        raise _Misfit("cannot read the unit {text}.")
    return one


def _unit(factors: Factors, quantity: Quantity, molar_mass: float | None) -> Unit:
    si = _parts(quantity.unit)
    # A per cent stands only for the 1 of a fraction or of a unit such as 1/K.
    if any(symbol in _FRACTIONS for symbol, _ in factors):
        above = [power for symbol, power in factors if power > 0 or symbol in _FRACTIONS]
        if above != [1] or any(power > 0 and symbol not in _FRACTIONS for symbol, power in si):
            raise _Misfit("{text} is not a unit of {name}.")
    if quantity.unit == "K" and len(factors) != 1:
        raise _Misfit("{text} is not a unit of {name}.")
    if quantity.unit == "Pa" and sorted(power for _, power in factors) == [-2, 1]:
        factors = [(_WEIGHTS.get(symbol, symbol), power) for symbol, power in factors]  # kg/cm²

    ratio = _in_base_units(factors) / _in_base_units(si)
    spelled = unit_grammar.spell(factors)
    moles = ratio.dimensionality.get("[substance]", 0)
    if moles and (ratio * _registry().Quantity(1.0, "kg/mol") ** moles).dimensionless:
        if not {"kg", "mol"} & {symbol for symbol, _ in si}:
            raise _Misfit("{text} is not a unit of {name}.")
        if molar_mass is None:
            raise InputError(
                f"the unit {spelled!r} of {quantity.name} needs a molar mass, and there is none."
            )
        ratio = ratio * _registry().Quantity(molar_mass, "kg/mol") ** moles
    if not ratio.dimensionless:
        raise _Misfit("{text} is not a unit of {name}.")
    scale = float(ratio.magnitude)
    # pint's products leave a factor such as 1000 off by a bit or two.
    if abs((decimal := float(f"{scale:.11e}")) / scale - 1) < 1e-15:
        scale = decimal
    offset = 0.0
    if quantity.unit == "K" and spelled in ("degC", "degF"):
        offset = _registry().Quantity(0.0, spelled).m_as("K")
    return Unit(spelled, scale, offset, molar=bool(moles) and "mol" not in quantity.unit)
