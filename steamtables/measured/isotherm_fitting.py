"""What the fits of p-ρ-T and of sound-speed isotherms share: options, doubts and the Dataset."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import flag_output, warn
from steamtables.datasets.inputs import read
from steamtables.errors import InputError
from steamtables.gas.fitting.leading_terms import HIGHEST_ORDER, LOWEST_ORDER, Limit, TooFewPoints
from steamtables.gas.fitting.linear import ALARMING
from steamtables.measured.grouping import FitWarning, Group, coordinate_name
from steamtables.measured.results import Labeller, padded
from steamtables.numerics import Mask
from steamtables.option_names import option
from steamtables.quantities import Quantity
from steamtables.reading.measurements import Measurements

_MOLAR_MASS = Quantity("molar_mass", "M", "molar mass", "kg/mol", "g/mol")

RANGE_REDUCED, TRUNCATED, OUTLIER, EXCESS_SCATTER, NOT_IDEAL = 1, 2, 4, 8, 16
MEANINGS = {
    RANGE_REDUCED: "range_reduced",
    TRUNCATED: "limited_by_truncation",
    OUTLIER: "outlier",
    EXCESS_SCATTER: "scatter_exceeds_uncertainty",
    NOT_IDEAL: "not_ideal_at_zero_density",
}


@dataclass(frozen=True)
class Fitted:
    group: Group
    temperature: float
    limit: Limit
    flags: int


def check_order(order: Any) -> None:
    whole = isinstance(order, int | np.integer) and LOWEST_ORDER <= order <= HIGHEST_ORDER
    if order is not None and not whole:
        raise InputError(
            f"order is the highest power in the series, from {LOWEST_ORDER} to {HIGHEST_ORDER}, "
            f"not {order!r}. Leave it out to have it chosen."
        )


def read_ceiling(name: str, value: Any, molar_mass: float | None = None) -> float:
    """An upper limit in SI units, or infinity. One that equals a point's value keeps the point."""
    if value is None:
        return np.inf
    given = read(name, value, molar_mass)
    ceiling = given.unit.to_si(given.array.values)
    if ceiling.ndim or not ceiling > 0:
        raise InputError(f"{name} must be one value above zero, not {value!r}.")
    return float(ceiling) * (1 + 1e-12)


def stated_molar_mass(molar_mass: Any) -> float | None:
    if molar_mass is None:
        return None
    given = read(_MOLAR_MASS, molar_mass, None)
    mass = given.unit.to_si(given.array.values)
    if mass.ndim or not 1e-3 <= mass <= 1.5:
        raise InputError(f"the molar mass is in kg/mol, as 0.028 for N2, not {molar_mass!r}.")
    return float(mass)


class Unfit(InputError):
    """An isotherm gives no coefficients, though others of its table may."""


@dataclass
class Skipped:
    """The isotherms that are left out of a fit, each with the reason."""

    found: Measurements
    reasons: list[tuple[Group, Unfit]] = field(default_factory=list)

    @contextmanager
    def if_unfit(self, group: Group) -> Iterator[None]:
        try:
            yield
        except Unfit as reason:
            self.reasons.append((group, reason))

    def report(self, fitted: int) -> None:
        """One warning for all; or, if no isotherm is left, the error of the longest."""
        if not self.reasons:
            return
        reason = max(self.reasons, key=lambda pair: pair[0].members.size)[1]
        if not fitted:
            raise InputError(str(reason))
        groups, temperature = [group for group, _ in self.reasons], self.found.values["temperature"]
        listed = ", ".join(f"{temperature[group.members].mean():.2f}" for group in groups)
        points = sum(group.members.size for group in groups)
        note = (
            f"skipped {len(groups)} of {len(groups) + fitted} isotherms, at {listed} K, "
            f"with {points} point{'s' * (points > 1)}"
        )
        self.found.notes.append(note)
        warn(f"{reason} The fit {note}.", FitWarning)


@contextmanager
def enough_points(
    found: Measurements, group: Group, variable: str, allowed: Mask
) -> Iterator[None]:
    try:
        yield
    except TooFewPoints as lack:
        cure = (
            f"Add points, lower {option('order')}, or raise {option('tolerance')} if the "
            "temperature scatters."
        )
        if not allowed.all():
            cure = (
                f"The highest density or pressure leaves out {np.sum(~allowed)} of its "
                f"{allowed.size}: raise it, or check its unit. Bare numbers are mol/m³ and Pa."
            )
        raise Unfit(
            f"{group.place(found)}: {group.described(found)} has too few points: {lack.distinct} "
            f"of different {variable} in the range, and the fit needs {lack.needed}. {cure}"
        ) from None


def doubts(found: Measurements, group: Group, limit: Limit, allowed: int) -> int:
    """The flags of an isotherm. Those that point at a fault in the data are also warnings."""
    flags = RANGE_REDUCED * (limit.used.sum() < allowed) | TRUNCATED * (
        limit.truncation is not None
    )
    if (worst := limit.outlier()) is not None:
        flags |= OUTLIER
        warn(
            f"{found.name}, row {found.rows[group.members[worst]]}: this point lies far off "
            f"{group.described(found)}. It was kept; check it.",
            FitWarning,
        )
    if limit.fit.scatter_exceeds(ALARMING):
        flags |= EXCESS_SCATTER
    return int(flags)


def isotherm_dataset(
    found: Measurements,
    fits: Sequence[Fitted],
    label: Labeller,
    results: Mapping[str, xr.Variable],
    points: Mapping[str, xr.Variable],
    attributes: Mapping[str, Any],
) -> xr.Dataset:
    limits = [fit.limit for fit in fits]
    flags = flag_output(MEANINGS)
    counts = {
        "order": ([limit.order for limit in limits], "order", "highest power in the series"),
        "points_used": ([limit.used.sum() for limit in limits], "used", "points fitted"),
        "points_given": ([limit.used.size for limit in limits], "given", "points measured"),
    }
    variables = {
        **results,
        **{name: label.count(*count) for name, count in counts.items()},
        "flags": xr.Variable("isotherm", np.array([f.flags for f in fits], "i2"), flags.attributes),
    }

    grid, square = ("isotherm", "point"), ("isotherm", "power", "other_power")
    scales = [f.samples.x[f.used].max() ** np.arange(f.samples.first, f.order + 1) for f in limits]
    series = "in powers of the density or pressure over the highest one fitted"
    coordinates: dict[str, Any] = {
        "isotherm": np.arange(1, len(fits) + 1, dtype=np.int32),
        "row": (grid, padded([found.rows[f.group.members].astype("i4") for f in fits], -1)),
        **points,
        "used": (grid, padded([limit.used for limit in limits], False)),
        "power": np.arange(limits[0].samples.first, max(f.order for f in limits) + 1, dtype="i4"),
        "series_coefficient": (
            square[:2],
            padded([f.coefficients * s for f, s in zip(limits, scales, strict=True)], 0.0),
            {"comment": series},
        ),
        "series_covariance": (
            square,
            padded([f.covariance * np.outer(s, s) for f, s in zip(limits, scales, strict=True)], 0),
            {"comment": series},
        ),
    }
    for heading in fits[0].group.labels:
        name = coordinate_name(heading, [*variables, *coordinates, *grid, *square])
        values = np.array([fit.group.labels[heading] for fit in fits])
        coordinates[name] = xr.Variable("isotherm", values, {"symbol": name.replace("_", " ")})
    temperatures = np.round([fit.temperature for fit in fits], 10)
    coordinates["temperature"] = label.quantity("temperature", temperatures, decimals=3)
    return xr.Dataset(variables, coordinates, {**attributes, "table_rows": "isotherm"})
