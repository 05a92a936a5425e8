"""A Dataset as every simulator needs it: a full rectangle in SI, with a note on what it is."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from steamtables import quantities
from steamtables.datasets.water.fluids import unit_in
from steamtables.errors import InputError
from steamtables.numerics import Array


@dataclass(frozen=True)
class Rectangle:
    dataset: xr.Dataset
    """With both axes rising in SI."""
    axes: dict[str, Array]
    """The one that varies slowest comes first."""
    reader: str

    @property
    def properties(self) -> list[str]:
        variables = self.dataset.data_vars.items()
        return [str(n) for n, v in variables if v.ndim == 2 and quantities.find(str(n))]

    def require(self, names: Iterable[str]) -> None:
        if lacking := [name for name in names if name not in self.properties]:
            raise InputError(
                f"{self.reader} needs {', '.join(lacking)}, which the table lacks. "
                "Add to its properties."
            )

    def values(self, name: str) -> Array:
        values = _in_si(self.dataset.transpose(*self.axes), name)
        if count := np.count_nonzero(~np.isfinite(values)):
            raise InputError(
                f"{name} is NaN at {count:,} of {values.size:,} nodes, and {self.reader} needs a "
                "number at each. Make the table with lookup_table, or narrow its ranges."
            )
        return values

    def comment(self, mark: str, names: Collection[str]) -> str:
        """Lines that each begin with `mark`, whatever the attributes hold."""
        lines = (part for line in self._notes(names) for part in line.splitlines())
        printable = ("".join(c if c.isprintable() else " " for c in line) for line in lines)
        # To some parsers, a backslash at its end carries a comment on to the next line.
        return "".join(f"{mark} {line}".rstrip("\\ ") + "\n" for line in printable)

    def _notes(self, names: Collection[str]) -> Iterator[str]:
        attributes = self.dataset.attrs
        yield from (str(attributes[key]) for key in ("title", "summary") if key in attributes)
        for key in ("source", "fluid", "references", "reference_state", "requested_phase"):
            if key in attributes:
                yield f"{key.replace('_', ' ').capitalize()}: {attributes[key]}"
        for name, nodes in self.axes.items():
            unit = quantities.lookup(name).unit
            yield f"Range of {name}: {nodes[0]:.10g} to {nodes[-1]:.10g} {unit}, {nodes.size} nodes"
        # Attributes outlive a selection or an interpolation, and the measurement does not.
        size = np.prod([nodes.size for nodes in self.axes.values()])
        whole = attributes.get("interpolation_nodes") == size
        yield "Units, and the largest measured error of bilinear interpolation:"
        for name in names:
            own, error = self.dataset[name].attrs, "not measured"
            if whole and "interpolation_error" in own:
                base = "span" if "interpolation_span" in own else "value"
                error = f"{own['interpolation_error']:.3g} of the {base}"
            yield f"  {name} [{quantities.lookup(name).unit}]: {error}"
        if whole and "requested_phase" in attributes:
            yield "The errors hold where that phase is stable. Other nodes only continue it."


def rectangle(dataset: xr.Dataset, reader: str, *pairs: tuple[str, str]) -> Rectangle:
    """`pairs` are the axes that the reader takes. Without any, it takes the table's own."""
    own = tuple(map(str, next((v.dims for v in dataset.values() if v.ndim == 2), ())))
    pair = next((pair for pair in pairs if set(pair) == set(own)), () if pairs else own)
    labelled = all(name in dataset.coords and quantities.find(name) for name in own)
    if len(dataset.dims) != 2 or not pair or not labelled:
        wanted = ", or ".join(" and ".join(pair) for pair in pairs) or "two inputs"
        raise InputError(
            f"{reader} reads a table over {wanted}, and this one is over "
            f"{' and '.join(map(str, dataset.dims)) or 'nothing'}. Make one with lookup_table."
        )
    dataset = dataset.isel({name: np.argsort(_in_si(dataset, name)) for name in pair})
    axes = {name: _with_round_ends(_in_si(dataset, name)) for name in pair}
    for name, nodes in axes.items():
        if nodes.size < 2 or not (np.isfinite(nodes).all() and (np.diff(nodes) > 0).all()):
            raise InputError(f"{reader} needs two or more values of {name}, each of them once.")
    return Rectangle(dataset, axes, reader)


def numbers(values: Array, separator: str = " ") -> str:
    """With all their digits, since simulators take differences of them."""
    return separator.join(map(repr, values.tolist()))


def _in_si(dataset: xr.Dataset, name: str) -> Array:
    return unit_in(dataset, name).to_si(dataset[name].values.astype(float))


def _with_round_ends(nodes: Array) -> Array:
    """Without the rounding of a change of units, which would put a state at an end outside."""
    ends = [0, -1][: nodes.size]
    rounded = np.array([float(f"{end:.12g}") for end in nodes[ends]])
    nodes = nodes.copy()
    nodes[ends] = np.where(np.isclose(rounded, nodes[ends], 1e-13, 0), rounded, nodes[ends])
    return nodes
