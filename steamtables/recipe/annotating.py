"""`annotate`, which may take its set-up from a recipe."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

import pandas as pd
import xarray as xr

from steamtables.annotating.functions import annotated, read_annotation
from steamtables.arguments import (
    DeadState,
    DielectricName,
    FluidName,
    ModelName,
    PhaseName,
    Values,
)
from steamtables.errors import unknown
from steamtables.quantities import INPUTS, input_name
from steamtables.quantities.units import Units
from steamtables.single_state.lists import holds_states, keywords_of


def annotate(
    data: pd.DataFrame | xr.Dataset | str | os.PathLike[str] | Sequence[Any],
    *,
    output: str | os.PathLike[str] | None = None,
    recipe: str | os.PathLike[str] | None = None,
    properties: str | Iterable[str] | None = None,
    units: Units = None,
    columns: Mapping[str, Any] | None = None,
    column_units: Mapping[str, Any] | None = None,
    inputs: Sequence[str] | None = None,
    fluid: FluidName | None = None,
    model: ModelName | None = None,
    phase: PhaseName | None = None,
    saturated: Literal["liquid", "vapour", "vapor"] | None = None,
    uncertainties: Mapping[str, Any] | None = None,
    dielectric: DielectricName | None = None,
    dead_state: DeadState | None = None,
    wavelength: Values | None = None,
    ambient: Values | None = None,
    ambient_column: str | None = None,
    prefix: str | None = None,
    region: bool | None = None,
    flags: bool | None = None,
    compare: bool | None = None,
    all_rows: bool | None = None,
    missing: Sequence[str | float] | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    summary: Callable[[str], None] | None = None,
    progress: Callable[[int, int], None] | None = None,
    **constants: Any,
) -> Any:
    """A table of states with the properties of water added. The table itself is never changed.

    Columns are found by their headings, which give their units too: "p [barg]", "T (°C)".

    Args:
        data: A DataFrame, a Dataset, a list of states, or the path of a text file, a workbook,
            Parquet, netCDF or Zarr.
        output: A file to write, whose suffix chooses the format. "-" is standard output.
        recipe: A recipe of the kind "annotate". Any other keyword but None overrides its key.
        properties, units, fluid, model, phase, dielectric, dead_state, wavelength: As for `grid`.
        columns: Headings or numbers from 1, by quantity: {"pressure": "PT-7"}. A name before a dot
            makes a measuring point, as in {"main.pressure": "PT-7"}. Another point's result, such
            as "main_entropy", may stand for a heading.
        column_units: By quantity, where the heading lacks the unit or has a wrong one.
        inputs: The two quantities that fix the state. By default, the best pair that a row has.
        saturated: "vapour" takes dry saturated steam wherever T is at or below the saturation
            temperature, and "liquid" takes boiling water wherever it is at or above it.
        uncertainties: One standard deviation of an input, such as "0.5 K", or its column's heading.
        ambient: The zero of a gauge pressure, by default 101.325 kPa. A bare number is in Pa.
        ambient_column: A barometer's column, as that zero for each row.
        prefix: Begins the names of the new columns.
        region, flags: False leaves that column out.
        compare: False passes over the table's own phases and properties.
        all_rows: True takes a file's rows that are labelled Total, Peak and the like as states.
        missing: Further words or numbers that stand for an empty cell.
        decimal, encoding, sheet: Of a file that leaves them open.
        summary: Called with a text that tells what was read and how it went, as `print` may be.
            Without it, the doubts in that text are a `DataWarning`.
        progress: Called with the per cent of a file that are done, and 100.
        **constants: Inputs that are the same in every row, as in `quality=1`. For a measuring
            point, `drum={"quality": 1}`; that may also hold its own `phase`, `saturated`, `fluid`,
            `model`, `inputs` and further `properties`.

    Returns:
        A new DataFrame, with headings such as "enthalpy [kJ/kg]" and flags in words. For a Dataset,
        netCDF or Zarr, a new Dataset, which is lazy if its inputs are. With `output`, its path.

    Raises:
        InputError: If the table leaves a column or a unit open, names another fluid, or has a word
            among its numbers; or if a quantity is given twice.
        BuildError: If `output` cannot be written.

    Warns:
        DataWarning: If the table's own phases or properties disagree with the results.
        UnitWarning: If numbers without a unit are odd in SI.
        RangeWarning: If every state is out of range.

    Example:
        >>> import pandas as pd
        >>> log = pd.DataFrame({"p [barg]": [27.76], "T [°C]": [539.92]})
        >>> st.annotate(log, properties=["enthalpy"], units="engineering", flags=False).round(2)
           p [barg]  T [°C]  enthalpy [kJ/kg]  region
        0     27.76  539.92           3548.04       2
    """
    names, arguments = annotate.__kwdefaults__ or {}, locals()
    keywords = {
        name: arguments[name]
        for name in names
        if name not in ("output", "recipe", "summary", "progress") and arguments[name] is not None
    }
    for name, value in constants.items():
        if not (isinstance(value, Mapping) or "." in name or input_name(name) in INPUTS):
            raise unknown("keyword", name, [*INPUTS, *names])
    keywords |= constants
    if recipe is not None:
        from steamtables.recipe.loading import load_set_up

        keywords = load_set_up(recipe).overridden_by(keywords)
    if holds_states(data):
        keywords = keywords_of(data) | keywords
    job = read_annotation(keywords)
    result, tally = annotated(data, job, output, progress or (lambda done, total: None))
    if summary:
        summary(tally.summary())
    tally.warn(summarised=summary is not None)
    return result
