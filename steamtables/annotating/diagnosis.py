"""The likeliest cause of a disagreement with the table: the one change that would end it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from steamtables.annotating.calculation import Calculation
from steamtables.annotating.comparison import OF_THE_SIDE
from steamtables.annotating.known_columns import TOLERANCES, Known
from steamtables.annotating.points import T_AND_P, takes_phase
from steamtables.datasets.water.choices import read_model
from steamtables.datasets.water.fluids import offers
from steamtables.numerics import Array
from steamtables.option_names import constant, option
from steamtables.quantities import UNIT_SYSTEMS, lookup
from steamtables.quantities.units import Unit, as_gauge, resolve
from steamtables.reading.needs import AMBIENT
from steamtables.reading.phase_column import PHASE, WET
from steamtables.water.model import PHASES
from steamtables.water.models import FLUIDS

_MORE_UNITS = {
    "pressure": ("bar", "kPa", "mbar", "barg", "kPag", "MPag", "psig"),
    "enthalpy": ("kcal/kg",),
    "density": ("g/cm^3", "mol/m^3"),
    "specific_volume": ("L/kg",),
    "viscosity": ("mPa s",),
    "thermal_conductivity": ("mW/(m K)",),
    "quality": ("%",),
}
"""Beside those of the unit systems."""
_SHARE = 0.9
"""Of the sample's rows, so many must agree. A log has some wild readings."""


def cure(calculation: Calculation, sample: Mapping[str, Array], names: Collection[str]) -> str:
    """`sample` has rows that disagree in the quantities `names`, and some that agree."""
    calculation = replace(calculation, passed_on=())
    otherwise = f"If the table's values are not of this state, give {option('compare', False)}."
    if set(names) <= set(OF_THE_SIDE):
        return " ".join([*_cures_for_the_side(calculation, sample, names), otherwise])
    scores = [(_score(other, sample), text) for text, other in _alternatives(calculation, names)]
    score, advice = min(scores, key=lambda scored: scored[0], default=(np.inf, ""))
    if score <= 1:
        return f"They agree with {advice}."
    if _differ_by_a_constant(calculation, sample, names):
        return (
            "The difference is the same in every row, so the table counts from another reference "
            "state. Differences between states are not affected."
        )
    if "quality" in calculation.constants and set(names) <= T_AND_P:
        return (
            "They are taken as saturated, as the constant quality says. If that is meant, give "
            f"{option('compare', False)}. To keep rows that are superheated, give "
            f"{option('saturated', 'vapour')} in its place."
        )
    return f"Check the units, the zero of the pressure and the fluid. {otherwise}"


def _cures_for_the_side(
    calculation: Calculation, sample: Mapping[str, Array], names: Collection[str]
) -> Iterator[str]:
    """Many changes would give the right phase, so each is named with its condition."""
    if set(calculation.pairs[0]) == T_AND_P:
        is_wet = PHASE in names and (sample[PHASE] == WET).any()
        if "quality" in names:
            pair = option("inputs", ["pressure", "quality"])
            yield f"If the table's quality holds, give {pair}."
        elif is_wet:
            yield "Wet steam needs its quality or its enthalpy as an input."
        for advice, other in () if is_wet else _saturated(calculation):
            if other.saturated is not None and _score(other, sample) <= 1:
                yield f"If those rows are saturated, give {advice}."
    pressure = calculation.columns.get("pressure")
    if pressure and pressure.unit.ambient is None and not pressure.unit.absolute:
        gauge = as_gauge(pressure.unit, None)
        columns = {**calculation.columns, "pressure": replace(pressure, unit=gauge)}
        if _score(replace(calculation, columns=columns), sample) <= 1:
            unit = option("column_units", {"pressure": gauge.wording})
            yield f"If the pressure is a gauge's, give {unit}."
    yield "Check the units and the fluid too."


def _saturated(calculation: Calculation) -> Iterator[tuple[str, Calculation]]:
    """For states from T and p, the calculations that put some or all on the saturation line."""
    stable = replace(calculation, request=replace(calculation.request, phase=None))
    for quality, side in enumerate(PHASES):
        yield option("saturated", side), replace(stable, saturated=quality)
    for quality in (0, 1):
        on_line = replace(
            stable,
            pairs=[("pressure", "quality")],
            constants={**calculation.constants, "quality": (quality, Unit("1"))},
            saturated=None,
        )
        yield constant("quality", "x", quality), on_line


def _score(calculation: Calculation, sample: Mapping[str, Array]) -> float:
    """Up to 1, the table agrees. A state that is out of range does not."""
    size = len(next(iter(sample.values())))
    misfits = np.fmax.reduce(list(calculation(sample, size).misfits.values()))
    return float(np.quantile(np.nan_to_num(misfits, nan=1e9), _SHARE, method="higher"))


def _alternatives(
    calculation: Calculation, names: Collection[str]
) -> Iterator[tuple[str, Calculation]]:
    """Changed calculations, with the option that would choose each."""
    request = calculation.request
    for name in calculation.pairs[0]:
        for text, unit in _other_units(calculation, name):
            if name in calculation.constants:
                value = calculation.constants[name][0]
                advice = constant(name, name, f"{value:.10g} {text}")
                other = replace(
                    calculation, constants={**calculation.constants, name: (value, unit)}
                )
            elif name in calculation.columns:
                advice = option("column_units", {name: text})
                column = replace(calculation.columns[name], unit=unit)
                other = replace(calculation, columns={**calculation.columns, name: column})
            else:
                continue
            yield advice, other
    if request.model.solid:
        return
    for fluid in FLUIDS.values():
        if fluid is not request.model.fluid and all(offers(fluid, n) for n in calculation.known):
            other_fluid = replace(
                request, properties=(), model_name=read_model(None, fluid.name).name
            )
            yield option("fluid", fluid.name), replace(calculation, request=other_fluid)
    if set(calculation.pairs[0]) == T_AND_P:
        yield from _saturated(calculation)
    if takes_phase(calculation.pairs[0]):
        for side in PHASES:
            sided = replace(request, phase=side)
            yield option("phase", side), replace(calculation, request=sided, saturated=None)
    for name in set(names) - set(OF_THE_SIDE):
        for text, unit in _other_units(calculation, name):
            known = Known(replace(calculation.known[name].column, unit=unit), (unit,))
            other = replace(calculation, known={**calculation.known, name: known})
            yield option("column_units", {name: text}), other


def _other_units(calculation: Calculation, name: str) -> Iterator[tuple[str, Unit]]:
    quantity, molar_mass = lookup(name), calculation.request.model.fluid.molar_mass
    texts = [*map(quantity.unit_in, UNIT_SYSTEMS), *_MORE_UNITS.get(name, ())]
    for text in dict.fromkeys(texts):
        unit = resolve(text, quantity, molar_mass)
        if name == "pressure" and unit.ambient is None:
            text = f"{text} absolute"
        if name != "pressure" or unit.ambient is not None or AMBIENT not in calculation.columns:
            yield text, unit


def _differ_by_a_constant(
    calculation: Calculation, sample: Mapping[str, Array], names: Collection[str]
) -> bool:
    size = len(next(iter(sample.values())))
    ours = calculation(sample, size).results
    for name in names:
        if name in OF_THE_SIDE or not lookup(name).arbitrary_zero:
            return False
        gaps = calculation.known[name].units[0].to_si(sample[name]) - ours[name]
        own, gaps = ours[name][np.isfinite(gaps)], gaps[np.isfinite(gaps)]
        tolerance = TOLERANCES[name][0]
        if gaps.size < 2 or np.ptp(gaps) > tolerance or np.ptp(own) < 10 * tolerance:
            return False
    return True
