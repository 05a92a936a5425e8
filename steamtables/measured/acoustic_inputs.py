"""The checked inputs of Tada's inversion, and their uncertainties."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from steamtables.datasets.assembly import warn
from steamtables.datasets.inputs import read
from steamtables.errors import InputError, unknown
from steamtables.gas import acoustic_inversion as tada
from steamtables.gas.acoustic import MONATOMIC
from steamtables.gas.acoustic_inversion import AcousticInversion, Propagation
from steamtables.gas.gases import GASES, MONATOMIC_GASES, formula_of
from steamtables.gas.parameter_checks import is_number
from steamtables.measured.as_gas import FittedSeries
from steamtables.measured.grouping import FitWarning
from steamtables.numerics import Array
from steamtables.quantities import lookup

_ORDERS = {"second": (tada.SECOND_ROOT, 0.1), "third": (tada.THIRD_ROOT, 1e-4)}
"""With the size in SI units that no gas reaches, and that a value in cm³/mol would exceed."""
_SINGULAR, _NEARLY_SINGULAR = 1e-3, 0.1
_WHY_MONATOMIC = (
    "Tada's formulas need cp/cv of the ideal gas to be 5/3 at every temperature, as it is only "
    f"for atoms ({', '.join(MONATOMIC_GASES)})."
)


def read_inversion(
    series: Mapping[str, Any], known: Mapping[str, Any], uncertainties: Any, gas: Any
) -> tuple[AcousticInversion, Propagation]:
    """`series` and `known` have the keys "second" and "third"; the latter may be None in both."""
    if (series["third"] is None) != (known["third"] is None):
        raise InputError("C needs both third and known_third. Give both, or neither for B alone.")
    orders = [order for order in _ORDERS if order == "second" or series[order] is not None]
    fits = {o: series[o] for o in orders if isinstance(series[o], xr.Dataset)}
    fitted = {o: FittedSeries.of(fit, f"{o}_acoustic_virial") for o, fit in fits.items()}
    name = _monatomic(gas, list(fits.values()))
    molar_mass = GASES[name].molar_mass if name in GASES else None
    lows, highs = zip((0.0, np.inf), *(f.temperature_range for f in fitted.values()), strict=True)

    fields: dict[str, Any] = {"fitted_range": (max(lows), min(highs)), "name": name}
    for order in orders:
        terms = fitted[order].terms if order in fitted else _terms(order, series[order])
        values = _by_temperature(f"known_{order}", known[order], f"{order}_virial", molar_mass)
        _check_known(order, terms, values, fields["fitted_range"])
        fields |= {f"{order}_acoustic": terms, f"known_{order}": values}
    inversion = AcousticInversion(**fields)

    steps = list(_known_steps(inversion, uncertainties, orders))
    for order, fit in fitted.items():
        steps += [(f"{order}_acoustic", step) for step in _independent_steps(fit.covariance)]
    pairs = ((_moved(inversion, key, step), _moved(inversion, key, -step)) for key, step in steps)
    return inversion, Propagation(tuple(pairs))


def _monatomic(gas: Any, fits: list[xr.Dataset]) -> str | None:
    for fit in fits:
        if (ratio := fit.attrs.get("heat_capacity_ratio", MONATOMIC)) < 0.98 * MONATOMIC:
            raise InputError(
                f"the speeds of sound give cp/cv = {ratio:.4g}, so the gas is not monatomic. "
                + _WHY_MONATOMIC
            )
    names = [name for name in (gas, *(fit.attrs.get("gas") for fit in fits)) if name is not None]
    formulas = {formula_of(name) if isinstance(name, str) else None: name for name in names}
    for formula, name in formulas.items():
        if formula is None:
            raise InputError(
                f"{name!r} is not known to be monatomic. {_WHY_MONATOMIC} For another atom, "
                "leave gas out."
            )
        if formula not in MONATOMIC_GASES:
            raise InputError(f"{name} is not monatomic. {_WHY_MONATOMIC}")
    if len(formulas) > 1:
        raise InputError(f"the inputs belong to {' and '.join(formulas.values())}. Use one gas.")
    return next(iter(formulas), None)


def _terms(keyword: str, terms: Any) -> dict[float, float]:
    items = [*terms, *terms.values()] if isinstance(terms, Mapping) else []
    if not items or not all(map(is_number, items)):
        raise InputError(
            f"{keyword} must give coefficients by exponent, as in {{0: 6.7e-5, -1: -0.017}}, or be "
            f"a result of fit_series; not {terms!r:.60}."
        )
    return {float(exponent): float(coefficient) for exponent, coefficient in terms.items()}


def _number(keyword: str, quantity: str, value: Any, molar_mass: float | None = None) -> float:
    given = read(quantity, value, molar_mass)
    number = given.unit.to_si(given.array.values)
    if number.ndim or not np.isfinite(number):
        raise InputError(f"{keyword} needs single finite numbers, not {value!r:.60}.")
    return float(number)


def _by_temperature(
    keyword: str, given: Any, quantity: str, molar_mass: float | None
) -> dict[float, float]:
    values = {
        _number(keyword, "temperature", at): _number(keyword, quantity, value, molar_mass)
        for at, value in (given.items() if isinstance(given, Mapping) else ())
    }
    if len(values) != 2 or min(values) <= 0:
        raise InputError(
            f"{keyword} must give values at exactly two temperatures above 0 K, as in "
            f"{{150: ..., 300: ...}}; not {given!r:.60}."
        )
    return values


def _check_known(
    order: str,
    terms: Mapping[float, float],
    known: Mapping[float, float],
    span: tuple[float, float],
) -> None:
    (root, largest), (low, high) = _ORDERS[order], sorted(known)
    unit = lookup(f"{order}_virial").unit
    with np.errstate(all="ignore"):
        acoustic = [sum(c * np.float64(t) ** n for n, c in terms.items()) for t in known]
    for keyword, values in ((f"known_{order}", list(known.values())), (order, acoustic)):
        if not (size := np.abs(values).max()) < largest:
            raise InputError(
                f"{keyword} reaches {size:.4g} {unit}, which no gas does. Bare numbers are SI: "
                "multiply cm³/mol by 1e-6, and cm⁶/mol² by 1e-12."
            )
    if low < span[0] or high > span[1]:
        raise InputError(
            f"known_{order} must lie where the series were fitted, from {span[0]:.4g} to "
            f"{span[1]:.4g} K. Choose temperatures there."
        )
    separation, ratio = tada.separation(root, low, high), tada.singular_ratio(root)
    reason = (
        f"two temperatures that are equal, or in the ratio {ratio:.6g} or a power of it, fix only "
        f"one of the two constants. A ratio near {ratio**0.5:.2g} is best."
    )
    if separation < _SINGULAR:
        raise InputError(f"known_{order}: {low:g} and {high:g} K are a singular pair: {reason}")
    if separation < _NEARLY_SINGULAR:
        warn(
            f"known_{order}: {low:g} and {high:g} K are nearly a singular pair, which magnifies "
            f"errors {1 / separation:.0f} times: {reason}",
            FitWarning,
        )


def _known_steps(
    inversion: AcousticInversion, uncertainties: Any, orders: list[str]
) -> Iterator[tuple[str, Array]]:
    """For each known value, its field and a move of one standard deviation."""
    keys = [f"known_{order}" for order in orders]
    if not isinstance(uncertainties, Mapping | None):
        raise InputError('uncertainties must look like {"known_second": 1e-7}.')
    for key, given in (uncertainties or {}).items():
        if key not in keys:
            raise unknown("key in uncertainties:", key, keys)
        known, keyword = getattr(inversion, key), f"the uncertainty of {key}"
        each = given if isinstance(given, Mapping) else dict.fromkeys(known, given)
        quantity = f"{key.removeprefix('known_')}_virial"
        values = _by_temperature(keyword, each, quantity, inversion.molar_mass)
        if values.keys() != known.keys() or min(values.values()) < 0:
            raise InputError(f"{keyword} must be zero or more, at the same two temperatures.")
        yield from ((key, step) for step in np.diag([values[t] for t in known]))


def _independent_steps(covariance: Array) -> Array:
    """Moves of the coefficients whose outer products sum to their covariance."""
    errors = np.sqrt(np.diag(covariance))
    if not errors.all():
        return np.diag(errors)
    variances, directions = np.linalg.eigh(covariance / np.outer(errors, errors))
    return (directions * np.sqrt(np.maximum(variances, 0))).T * errors


def _moved(inversion: AcousticInversion, key: str, step: Array) -> AcousticInversion:
    values = getattr(inversion, key)
    moved: Any = dict(zip(values, np.add(list(values.values()), step).tolist(), strict=True))
    return replace(inversion, **{key: moved})
