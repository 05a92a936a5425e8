"""The variables to add to a Dataset, whether it is in memory, lazy or stored."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.annotating.annotation import Annotation
from steamtables.annotating.binding import BoundPoint, first_point, sought
from steamtables.annotating.point_tally import PointTally
from steamtables.annotating.run import Run
from steamtables.annotating.tally import Tally
from steamtables.datasets.frames import Frame
from steamtables.datasets.inputs import Input
from steamtables.datasets.mapping import Output, map_chunks
from steamtables.datasets.missing_values import masked
from steamtables.errors import InputError
from steamtables.numerics import Array
from steamtables.option_names import about_point
from steamtables.quantities.units import Unit
from steamtables.reading.cells import FrameGrid, descriptions_of, heading_of
from steamtables.reading.composition_columns import fraction_in
from steamtables.reading.fluid_column import FLUID_HEADING, fluid_held
from steamtables.reading.header_search import find_header
from steamtables.reading.headings import Column, remarks
from steamtables.reading.numbers import NumberReader
from steamtables.reading.phase_column import PHASE, phase_code
from steamtables.reading.pressure_zero import check_sign

Sizes: TypeAlias = dict[Hashable, int]
_IN_SI = " in SI"


class Variables:
    def __init__(
        self, source: str, dataset: xr.Dataset, job: Annotation, taken: Iterable[Hashable]
    ) -> None:
        """`taken` are the names that no result may have."""
        if "steamtables_version" in dataset.attrs:
            ice = "ice" if dataset.attrs.get("requested_phase") == "ice" else None
            job = job.with_defaults(dataset.attrs.get("inputs", "").split(), ice)
        if held := fluid_held(dataset):
            job = job.of_fluid(source, held)
        self.job, self._source, offered = job, source, _offered(dataset)
        self._variables = list(offered.values())
        first_row = [_first_value(v) if fraction_in(h) else 0 for h, v in offered.items()]
        frame = pd.DataFrame([first_row], columns=list(offered))
        searched = first_point(job)
        with about_point(searched.name):
            grid = FrameGrid(source, frame, descriptions=_descriptions(dataset, offered))
            self._header = find_header([grid], *sought(job))
        self.sizes: dict[str, Sizes] = {}
        """By point, the dimensions that its inputs span."""
        self.run = Run(job, self._header, searched, map(str, taken), "state", self._on_dimensions)
        self.run.check_attributes(dataset.attrs)
        for bound in self.run.points:
            for column in bound.calculation.columns.values():
                if not bound.point.name:
                    self.run.check_attributes(self._variables[column.index].attrs)
        for check in self.run.fluid_checks:
            for name, variable in dataset.variables.items():
                if variable.dtype.kind in "OUST" and FLUID_HEADING.fullmatch(str(name)):
                    words = map(_text, pd.unique(variable.values.ravel()))
                    check.names(f"its variable {name!r}", str(name), words)

    def _on_dimensions(self, bound: BoundPoint) -> BoundPoint:
        """A variable that has further dimensions is not of these states."""
        calculation = bound.calculation
        spans = [dict(self._variables[c.index].sizes) for c in calculation.columns.values()]
        spans += [self.sizes[point] for point, _ in bound.results.values()]
        sizes = {
            d: size for span in sorted(spans, key=len, reverse=True) for d, size in span.items()
        }
        if not all(sizes.values()):
            raise InputError(f"{self._source}: its variables hold no values. Add the data.")
        self.sizes[bound.point.name] = sizes
        foreign = {
            name
            for name, known in calculation.known.items()
            if not set(self._variables[known.column.index].dims) <= set(sizes)
        }
        known = {name: k for name, k in calculation.known.items() if name not in foreign}
        compared = [name for name in calculation.compared if name in known]
        pairs = [pair for pair in calculation.pairs if foreign.isdisjoint(pair)]
        return replace(
            bound, calculation=replace(calculation, known=known, compared=compared, pairs=pairs)
        )

    def added(
        self,
        chunks_for: Callable[[Sizes, Mapping[Hashable, int]], Sizes] | None = None,
        tallied: bool = True,
    ) -> xr.Dataset:
        """Lazy if the inputs are, or if `chunks_for` cuts the states by the stored chunks.

        Unless such chunks are `tallied` in this process, each warns of its own disagreements.
        """
        run, results = self.run, dict[str, dict[Hashable, xr.Variable]]()
        chunks: Sizes = {}
        for bound in run.points:
            name, calculation = bound.point.name, bound.calculation
            like, sizes = self._widest(bound), self.sizes[name]
            if chunks_for:
                chunks = chunks_for(sizes, like.encoding.get("preferred_chunks", {})) | chunks
            columns = calculation.all_columns
            arrays = {key: self._read(column, chunks) for key, column in columns.items()}
            arrays |= {
                key: results[p][result + _IN_SI] for key, (p, result) in bound.results.items()
            }
            if "pressure" in calculation.columns and columns["pressure"].unit.vacuum:
                with about_point(name):
                    check_sign(self._header, columns["pressure"], arrays["pressure"].data)
            positions = {
                f"position {k}": xr.Variable([d], np.arange(sizes[d])) for k, d in enumerate(sizes)
            }
            inputs = [
                Input(k, xr.DataArray(v), Unit("1"), True) for k, v in (arrays | positions).items()
            ]
            at_once = all(array.chunks is None for array in arrays.values())
            tally = run.tally.points[name] if tallied or at_once else None
            run.tally.points[name].deferred = tally is None
            kernel = _Kernel(bound, self._source, [*map(str, sizes)], tally)
            outputs = {**bound.outputs, **{n + _IN_SI: Output({}) for n in calculation.passed_on}}
            own_chunks = {d: chunks[d] for d in sizes} if chunks_for else None
            found = map_chunks(kernel, Frame(inputs, list(sizes)), outputs, own_chunks)
            results[name] = {key: xr.Variable(*parts) for key, parts in found.items()}
            for result in bound.outputs:
                results[name][result].attrs = self._labels(bound, result, like)
            run.tally.notes += remarks(calculation.columns.values())
        run.tally.notes += run.fluid_notes
        return xr.Dataset({name: results[p][result] for (p, result), name in run.names.items()})

    def _widest(self, bound: BoundPoint) -> xr.Variable:
        given = [self._variables[column.index] for column in bound.calculation.columns.values()]
        return max(given, key=lambda variable: variable.ndim, default=xr.Variable((), 0))

    def _read(self, column: Column, chunks: Sizes) -> xr.Variable:
        variable = self._variables[column.index].to_base_variable()
        if chunks:
            variable = variable.chunk({d: chunks[d] for d in variable.dims})
        if column.name == PHASE:
            codes = np.ravel(variable.attrs.get("flag_values", ())).tolist()
            meanings = dict(
                zip(codes, str(variable.attrs.get("flag_meanings")).split(), strict=False)
            )
            return xr.apply_ufunc(
                partial(_phase_codes, meanings),
                variable,
                dask="parallelized",
                output_dtypes=[float],
            )
        if variable.dtype.kind not in "fiu":
            raise InputError(f"{self._source}: {column.heading!r} holds text, and not numbers.")
        unfilled = NumberReader(None, ".", self.job.hints.missing).without_fills
        return xr.Variable(variable.dims, unfilled(masked(variable).data))

    def _labels(self, bound: BoundPoint, result: str, like: xr.Variable) -> dict[str, Any]:
        """With what the Dataset's own attributes will not say."""
        labels, about = self.run.labels(bound.point.name, result), bound.attributes
        if bound.outputs[result].unit:
            labels["fluid"] = about["fluid"]
            labels["source"] = f"{about['source']}, {about['formulation']}"
        if "coordinates" in like.encoding:
            labels["coordinates"] = like.encoding["coordinates"]
        return labels


@dataclass(frozen=True)
class _Kernel:
    """A point's calculation on a chunk, which also has the positions along each dimension."""

    bound: BoundPoint
    source: str
    dimensions: list[str]
    tally: PointTally | None
    uses_blas = False

    def __call__(self, inputs: dict[str, Array]) -> dict[str, Array]:
        shape = np.broadcast_shapes(*map(np.shape, inputs.values()))
        corner = [int(inputs.pop(f"position {k}").flat[0]) for k in range(len(self.dimensions))]
        values = {name: np.broadcast_to(array, shape).ravel() for name, array in inputs.items()}
        outcome = self.bound.calculation(values, int(np.prod(shape)))
        tally = self.tally or PointTally(self.bound, "state")
        tally.add(tuple(corner), values, outcome, partial(self._place, corner, shape))
        if self.tally is None:
            Tally(self.source, "state", {self.bound.point.name: tally}).warn(False, whole=False)
        results = {name: array.reshape(shape) for name, array in outcome.results.items()}
        return results | {name + _IN_SI: results[name] for name in self.bound.calculation.passed_on}

    def _place(self, corner: list[int], shape: tuple[int, ...], k: int) -> str:
        indices = zip(self.dimensions, corner, np.unravel_index(k, shape), strict=True)
        return ", ".join(f"{d}[{start + index}]" for d, start, index in indices) or "the one state"


def _offered(dataset: xr.Dataset) -> dict[str, xr.Variable]:
    """By heading, the variables of numbers or of phases. An axis x is a place, not a quality."""
    return {
        heading_of(str(name), variable): variable
        for name, variable in dataset.variables.items()
        if (variable.dtype.kind in "fiu" and not (name in ("x", "X") and name in dataset.coords))
        or (variable.dtype.kind in "OUST" and PHASE in str(name).lower())
    }


def _descriptions(dataset: xr.Dataset, offered: Mapping[str, xr.Variable]) -> dict[str, list[str]]:
    """With any unit that the Dataset's own attribute `units` gives a variable."""
    descriptions, stated = descriptions_of(offered), dataset.attrs.get("units")
    for name, unit in stated.items() if isinstance(stated, Mapping) else ():
        if name in dataset.variables:
            descriptions.get(heading_of(name, dataset.variables[name]), []).append(f"[{unit}]")
    return descriptions


def _first_value(variable: xr.Variable) -> Any:
    return variable[(0,) * variable.ndim].values.item() if variable.size else 0


def _text(cell: Any) -> Any:
    return cell.decode(errors="replace") if isinstance(cell, bytes) else cell


def _phase_codes(meanings: Mapping[Any, str], words: Array) -> Array:
    """`meanings` are the words for any numbers among them."""
    places, distinct = pd.factorize(words.ravel(), use_na_sentinel=False)
    return np.array([phase_code(meanings.get(word, _text(word))) for word in distinct], float)[
        places
    ].reshape(words.shape)
