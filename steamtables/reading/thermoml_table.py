"""Those tables of a ThermoML record that a fit can use, joined into one."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from steamtables.errors import InputError
from steamtables.gas.source import GAS_CONSTANT
from steamtables.numerics import Array
from steamtables.quantities import lookup
from steamtables.reading.cells import FrameGrid, Row
from steamtables.reading.needs import Needs
from steamtables.reading.thermoml import Block, read_record

_STATE = {"temperature", "pressure", "density", "compressibility_factor"}
_HEADINGS = {"density": ("density", "mol/m3"), "mass_density": ("density", "kg/m3")}
_GAS_LIKE = (0.5, 2.0)
"""Where Z or M w²/(R T) of a gas lies at the lowest pressure of a table."""


@dataclass(frozen=True, kw_only=True)
class RecordGrid(FrameGrid):
    """Row n is the file's nth NumValues."""

    citation: str
    molar_masses: dict[str, float]
    notes: list[str]

    def rows(self) -> Generator[Row, None, None]:
        for row in super().rows():
            yield row if row.number < 0 else row._replace(number=int(self.frame.index[row.number]))


def record_grid(path: Path, needs: Needs, encoding: str | None) -> RecordGrid:
    record = read_record(path, encoding)
    relevant = [(b, names) for b in record.blocks if (names := _offer(b, needs.sets))]
    for block, names in relevant:
        block.unusable = block.unusable or _not_a_gas(block, names)
    usable = [(block, names) for block, names in relevant if not block.unusable]
    if not usable:
        wanted = ", or ".join(" and ".join(names) for names in needs.sets)
        held = "; ".join(map(_described, record.blocks[:20])) or "no tables"
        raise InputError(f"{path}: no table of a gas has {wanted}. The record has: {held}.")

    # The three ways to give a state are one kind of data. Of other kinds, the first is taken.
    best = min((names for _, names in usable), key=lambda names: _rank(names, needs))
    kind = [(block, names) for block, names in usable if names == best or _are_states(names, best)]
    if any(names != best for _, names in kind):
        for block, _ in kind:
            _as_densities(block)
        best = ("temperature", "pressure", "density")
    blocks = [block for block, _ in kind if not block.unusable]
    frame = pd.concat([_frame(block, best, needs) for block in blocks])

    compounds = {c.name: c.molar_mass for block in blocks for c in block.compounds}
    fractions = [f"x_{name}" for name in compounds]
    frame[fractions] = frame[fractions].fillna(0.0)
    if all(len(block.compounds) == 1 for block in blocks):
        frame = frame.drop(columns=fractions)
    if frame["gas"].nunique() == len(blocks):
        frame = frame.drop(columns="data set")
    return RecordGrid(
        str(path),
        frame.dropna(axis="columns", how="all"),
        citation=record.citation,
        molar_masses={name: mass for name, mass in compounds.items() if mass},
        notes=[
            f"table {b.number} passed over, as it is {b.unusable}"
            for b, _ in relevant
            if b.unusable
        ],
    )


def _offer(block: Block, sets: Sequence[Sequence[str]]) -> tuple[str, ...] | None:
    """The first of the sets that the block has, with its own kind of density."""
    density = "density" if "density" in block.values else "mass_density"
    for names in sets:
        own = tuple(density if name == "density" else name for name in names)
        if all(name in block.values and np.isfinite(block.values[name]).any() for name in own):
            return own
    return None


def _plain(names: Sequence[str]) -> list[str]:
    return [name.removeprefix("mass_") for name in names]


def _rank(names: Sequence[str], needs: Needs) -> int:
    return [list(each) for each in needs.sets].index(_plain(names))


def _are_states(one: Sequence[str], other: Sequence[str]) -> bool:
    return {*_plain(one), *_plain(other)} <= _STATE


def _described(block: Block) -> str:
    gases = " + ".join(compound.name for compound in block.compounds)
    why = f" ({block.unusable})" if block.unusable else ""
    return f"{' and '.join(map(repr, block.titles))} of {gases}{why}"


def _molar_density(block: Block) -> Array:
    values = block.values
    if "density" in values:
        return values["density"]
    if "mass_density" in values:
        return values["mass_density"] / block.molar_mass
    rt = GAS_CONSTANT * values["temperature"]
    return values["pressure"] / (values["compressibility_factor"] * rt)


def _not_a_gas(block: Block, names: Sequence[str]) -> str:
    """Records often call a gas "Liquid", so the numbers decide."""
    values = block.values
    if block.phase.startswith(("Gas", "Fluid")) or "pressure" not in names:
        return ""
    rt = GAS_CONSTANT * values["temperature"]
    with np.errstate(all="ignore"):
        if "speed_of_sound" in names:
            ratio = block.molar_mass * values["speed_of_sound"] ** 2 / rt
        else:
            ratio = values["pressure"] / (_molar_density(block) * rt)
    thinnest = ratio[np.nanargmin(values["pressure"])]
    return "of a condensed phase" if thinnest < _GAS_LIKE[0] or thinnest > _GAS_LIKE[1] else ""


def _as_densities(block: Block) -> None:
    """Give the block pressure and molar density. Z hands its relative uncertainty on."""
    values, errors, z = block.values, block.uncertainties, "compressibility_factor"
    with np.errstate(all="ignore"):
        density = _molar_density(block)
        if np.isnan(density).all():
            block.unusable = "per mass, with an unknown molar mass"
        if "density" not in values:
            origin = "mass_density" if "mass_density" in values else z
            values["density"] = density
            errors["density"] = density * errors.get(origin, np.nan) / values[origin]
        if "pressure" not in values:
            values["pressure"] = values[z] * density * GAS_CONSTANT * values["temperature"]
            errors["pressure"] = values["pressure"] * errors.get(z, np.nan) / values[z]


def _frame(block: Block, names: Sequence[str], needs: Needs) -> pd.DataFrame:
    columns: dict[str, object] = {
        "gas": " + ".join(compound.name for compound in block.compounds),
        "data set": block.number,
        **{f"x_{c.name}": x for c, x in zip(block.compounds, block.fractions, strict=True)},
    }
    for name in names:
        quantity, unit = _HEADINGS.get(name) or (name, lookup(name).unit)
        columns[f"{quantity} [{unit}]"] = block.values[name]
        if f"{quantity}_uncertainty" in needs.optional and name in block.uncertainties:
            columns[f"{quantity}_uncertainty [{unit}]"] = block.uncertainties[name]
    # Where a table has several properties, a row need not give them all.
    absent = np.isnan([block.values[name] for name in names]).any(axis=0) & (len(block.titles) > 1)
    return pd.DataFrame(columns, index=block.rows)[~absent]
