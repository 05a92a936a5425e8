"""An annotated table as Parquet. A Parquet file keeps its types and its metadata."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.annotating.new_cells import Additions, holds_flags, words_by_code
from steamtables.annotating.typed_frames import frames
from steamtables.reading.streamed import objects_of


def save(additions: Additions, path: Path, arrow: Any) -> None:
    original, writer = getattr(additions.table.grid, "schema", None), None
    with ExitStack() as stack:
        for own, added in frames(additions):
            columns = [_own(own.iloc[:, k], arrow) for k in range(own.shape[1])]
            columns += [_column(array, arrow) for array in added]
            if writer is None:
                names = [*own.columns, *additions.headings]
                fields = [arrow.field(n, c.type) for n, c in zip(names, columns, strict=True)]
                if original is not None:
                    fields[: len(original)] = original
                schema = arrow.schema(fields, original and original.metadata)
                # Looking for repeats among computed numbers costs time and finds none.
                repeating = [f.name for f in fields if not arrow.types.is_floating(f.type)]
                writer = arrow.parquet.ParquetWriter(path, schema, use_dictionary=repeating)
                stack.enter_context(writer)
            writer.write_table(arrow.Table.from_arrays(columns, schema=schema))


def _own(cells: pd.Series, arrow: Any) -> Any:
    """A column of a DataFrame that has both numbers and words becomes text."""
    try:
        return arrow.array(cells, from_pandas=True)
    except arrow.ArrowException:
        return arrow.array([None if cell is None else str(cell) for cell in objects_of(cells)])


def _column(array: xr.DataArray, arrow: Any) -> Any:
    if not holds_flags(array):
        return arrow.array(array.values, from_pandas=True)
    words = words_by_code(array)
    return arrow.array(list(words.values())).take(np.searchsorted(list(words), array.values))
