"""What a gas Dataset says about itself, and the warning when none of it is in range."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import provenance, warn
from steamtables.datasets.frames import Frame
from steamtables.datasets.virial.chunk import Request
from steamtables.errors import RangeWarning
from steamtables.gas import flags
from steamtables.gas.dilute import NEEDS, Need
from steamtables.gas.gases import COMMON_NAMES, known_name
from steamtables.numerics import within
from steamtables.water.models import REFERENCE_STATE


def attributes(request: Request, names: Collection[str]) -> dict[str, Any]:
    substances = [c for mixture in request.mixtures for c in mixture.components]
    gases = list(dict.fromkeys(str(s.name) for s in substances))
    methods = list(dict.fromkeys(s.method for s in substances))
    needs = _needs(names)
    # A formula may have isomers, so the title says which gas it was taken for.
    meant = {str(s.name): known_name(s.constants) or str(s.name) for s in substances}
    spoken = [COMMON_NAMES.get(gas, gas) for gas in meant.values()]
    subject = (" + " if request.fractions else ", ").join(spoken) if len(gases) < 6 else "gases"
    described = provenance(
        f"Virial coefficients of {subject}",
        gas=", ".join(gases),
        method=", ".join(methods),
        references=_references(request, needs, len(gases) > 1),
    )
    if len(gases) == 1 and substances[0].molar_mass:
        described["molar_mass"] = substances[0].molar_mass
    if any(name.endswith("_uncertainty") for name in names):
        described["uncertainty_basis"] = _uncertainty_basis(request)
    if Need.REFERENCE_STATE in needs:
        described["reference_state"] = REFERENCE_STATE
    return described


def _needs(names: Collection[str]) -> Need:
    needs = Need.NOTHING
    for name in names:
        needs |= NEEDS.get(name, Need.B)
    return needs


def _references(request: Request, needs: Need, several: bool) -> str:
    """One line for each source, after the gases or methods that it serves."""
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for mixture in request.mixtures:
        for part in mixture.components:
            user = str(part.name) if several or len(request.mixtures) == 1 else part.method
            if needs & Need.COEFFICIENTS and part.source is not None:
                users[part.reference][user] = None
            wanted = needs & (Need.HEAT_CAPACITY | Need.REFERENCE_STATE)
            if wanted and Need.HEAT_CAPACITY not in request.given:
                if part.heat_capacity:
                    users[f"ideal gas by {part.ideal_reference}"][user] = None
                elif part.monatomic:
                    users["ideal gas of atoms, with cp0 = 5R/2"][user] = None
        for pair, source in mixture.unlike.items():
            user = " with ".join(str(mixture.components[i].name) for i in pair)
            users[source.reference][user] = None
    lines = [f"{', '.join(names)}: {reference}" for reference, names in users.items()]
    pairs = [pair for m in request.mixtures if m.has(3) for pair in m.unlike.values()]
    if not all(pair.triplets for pair in pairs):
        lines.append("C of unlike molecules: the rule of Orentlicher and Prausnitz")
    if Need.PRESSURE in needs and not all(m.has(3) for m in request.mixtures):
        lines.append("Where a method has no C, the series ends after B")
    return "\n".join(lines)


def _uncertainty_basis(request: Request) -> str:
    """One line for each basis, after the gases and pairs whose uncertainties rest on it."""
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for mixture in request.mixtures:
        for (i, j), part in mixture.pairs.items():
            one, other = (mixture.components[k].name for k in (i, j))
            user = f"{one} by {part.method}" if i == j else f"{one} with {other}"
            uncertainty = (part.triplets or [part])[0].uncertainty
            users[uncertainty.basis if uncertainty else "none, so NaN"][user] = None
    return "\n".join(f"{', '.join(names)}: {basis}" for basis, names in users.items())


def warn_if_outside(
    dataset: xr.Dataset, frame: Frame, request: Request, names: Collection[str]
) -> None:
    """A lazy result is judged by its temperatures if they are in memory, and is not computed."""
    lows, highs = zip(*(mixture.temperature_range for mixture in request.mixtures), strict=True)
    low, high = min(lows), max(highs)
    if dataset["flags"].chunks is None:
        codes = dataset["flags"].values
        outside = codes & flags.OUT_OF_RANGE
        if not outside.any() or not (outside | codes & flags.MISSING_INPUT).all():
            return
    else:
        given = next((i for i in frame.inputs if i.name == "temperature"), None)
        if given is None or given.array.chunks is not None or Need.B not in _needs(names):
            return
        values = given.unit.to_si(np.asarray(given.array.values, dtype=float))
        if np.isnan(values).all() or within(values, low, high).any():
            return
    if not any(given.name == "temperature" for given in frame.inputs):
        warn("the method has no Boyle temperature, or no such multiple of it.", RangeWarning)
        return
    span = f"from {low:.6g} K" if math.isinf(high) else f"{low:.6g} to {high:.6g} K"
    span = f" (B: {span})" if low else ""
    warn(
        f"every state lies outside the range of the method{span}. Check the units: bare numbers "
        "are SI, and the likely mistake is degrees Celsius taken as kelvin, or a gauge pressure "
        "taken as absolute.",
        RangeWarning,
    )
