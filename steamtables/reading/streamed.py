"""Tables whose columns have types, a DataFrame at a time: Parquet, and a Dataset laid flat."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property, reduce
from importlib import import_module
from itertools import product
from math import prod
from operator import or_
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from steamtables.datasets.missing_values import RANGE_ATTRIBUTES, masked
from steamtables.errors import InputError
from steamtables.numerics import Array, Mask
from steamtables.reading.byte_streams import Source
from steamtables.reading.cells import (
    Block,
    FrameGrid,
    Piece,
    Row,
    cells_at,
    descriptions_of,
    heading_of,
)

PARQUET = b"PAR1"
TIME_ZONE = "time_zone"
"""The attribute that names the zone of times which are stored in UTC."""
COLUMN_ORDER = "column_order"
"""The global attribute that lists the variables which were the columns of a table."""
FRAME_CELLS = 500_000


@dataclass(frozen=True)
class Columns(Block):
    frame: pd.DataFrame

    def __len__(self) -> int:
        return len(self.frame)

    def column(self, index: int) -> list[Any]:
        return objects_of(self.frame.iloc[:, index])

    def numbers(self, index: int) -> Array | None:
        """None unless that is the column's type."""
        cells = self.frame.iloc[:, index]
        if cells.dtype.kind not in "fiu":
            return None
        single = cells.dtype.kind == "f" and cells.dtype.itemsize == 4
        return cells.to_numpy(np.float32 if single else float, na_value=np.nan)

    def row(self, k: int) -> Row:
        return Row(self.first + k, self._rows[k])

    def __getitem__(self, k: Any) -> Any:
        """A few rows, without making an object of every cell."""
        places = range(len(self))[k]
        if isinstance(places, int):
            return self[places : places + 1][0]
        return list(Columns(self.first + places.start, self.frame.iloc[k]))

    @cached_property
    def _rows(self) -> list[tuple[Any, ...]]:
        return list(zip(*(objects_of(cells) for _, cells in self.frame.items()), strict=True))


@dataclass(frozen=True, kw_only=True)
class StreamedGrid(FrameGrid):
    """`frame` has the columns, and no rows."""

    frames: Callable[[], Iterator[pd.DataFrame]]
    length: int
    schema: Any = None
    """That of a Parquet file."""

    def width(self, row: int) -> int:
        return self.frame.shape[1]

    def rows(self) -> Generator[Row, None, None]:
        for piece in self.pieces(0):
            for start in range(0, len(piece), 200):
                yield from piece[start : start + 200]

    def pieces(self, first: int) -> Generator[Piece, None, None]:
        """`first` is the number of the first row of data."""
        yield list(super().rows())
        number = 0
        for frame in self.frames():
            if head := max(0, first - number):
                yield list(Columns(number, frame.iloc[:head]))
            if len(frame) > head:
                yield Columns(number + head, frame.iloc[head:])
            number += len(frame)


def distinct_cells(index: int, rows: Sequence[Row]) -> tuple[Array, list[Any]]:
    """For each row, the place of its cell among the column's distinct cells; and those."""
    if isinstance(rows, Columns):
        with suppress(TypeError, NotImplementedError):  # Lists and mappings have no hash.
            places, cells = pd.factorize(rows.frame.iloc[:, index], use_na_sentinel=False)
            return places, objects_of(pd.Series(cells))
    seen: dict[Any, int] = {}
    own = (cell if isinstance(cell, Hashable) else str(cell) for cell in cells_at(index, rows))
    return np.array([seen.setdefault(cell, len(seen)) for cell in own], int), list(seen)


def objects_of(cells: pd.Series) -> list[Any]:
    """None for an empty cell. A period, a list, a UUID or a time beyond Python's dates is text."""
    if cells.dtype in (np.float64, np.int64):
        return [cell if cell == cell else None for cell in cells.tolist()]
    kind = getattr(cells.dtype, "pyarrow_dtype", None)
    if getattr(kind, "extension_name", "").startswith("pandas."):
        return [None if pd.isna(cell) else str(cell) for cell in _arrow(cells).to_pandas()]
    if getattr(kind, "num_fields", 0) or hasattr(kind, "storage_type"):
        return [None if cell is None else str(cell) for cell in _arrow(cells).to_pylist()]
    texts = {}
    if cells.dtype.kind == "f":
        # Arrow does not count NaN as empty. By way of text, the float32 0.1 stays 0.1.
        values = cells.to_numpy(f"f{cells.dtype.itemsize}", na_value=np.nan)
        cells = pd.Series(values if values.itemsize == 8 else values.astype(str).astype(float))
    elif cells.dtype.kind == "M":
        times, zone = utc_times(cells)
        # In another zone, or rounded by a spreadsheet, the last day of 9999 is in the next year.
        if (far := outside(times, "0001-01-02", "9999-12-31")).any():
            texts = dict(zip(np.flatnonzero(far), iso_texts(times[far], zone), strict=True))
            cells = cells.mask(far)
    objects = cells.astype(object).where(cells.notna(), None).tolist()
    for k, text in texts.items():
        objects[k] = text
    return objects


def utc_times(cells: pd.Series) -> tuple[Array, str | None]:
    """As NumPy's, in their own unit, and the name of their zone if they have one."""
    if isinstance(cells.dtype, pd.ArrowDtype):
        return _arrow(cells).to_numpy(), getattr(cells.dtype.pyarrow_dtype, "tz", None)
    if cells.dt.tz is None:
        return cells.to_numpy(), None
    return cells.dt.tz_convert(None).to_numpy(), str(cells.dt.tz)


def outside(times: Array, first: str, end: str) -> Mask:
    days = times.astype("M8[D]")
    return (days < np.datetime64(first)) | (days >= np.datetime64(end))


def iso_texts(times: Array, zone: str | None) -> Array:
    """Of any year. With a zone they are in UTC, and say so. A gap is empty."""
    texts = np.datetime_as_string(times, timezone="UTC" if zone else "naive")
    return np.where(np.isnat(times), "", np.char.replace(texts, "T", " ")).astype(object)


def _arrow(cells: Any) -> Any:
    return cells.array.__arrow_array__()


def pyarrow(name: object) -> Any:
    try:
        import_module("pyarrow.parquet")
    except ImportError:
        raise InputError(
            f"{name}: Parquet needs the package pyarrow. In the folder of steamtables, run "
            'pip install ".[parquet]", or anywhere pip install pyarrow.'
        ) from None
    return import_module("pyarrow")


def parquet_grid(source: Source) -> StreamedGrid:
    arrow = pyarrow(source.name)
    # Until pandas has made its own types known to Arrow, periods are read as bare numbers.
    arrow.array(pd.array([], "period[D]"))

    def damaged(error: Exception) -> InputError:
        return InputError(f"{source.name}: cannot be read as Parquet: {error} Copy it again.")

    def dtype_of(kind: Any) -> pd.ArrowDtype:
        """pandas cannot work with Arrow's views."""
        plain = {"string_view": arrow.large_string(), "binary_view": arrow.large_binary()}
        return pd.ArrowDtype(plain.get(str(kind), kind))

    def as_frame(table: Any) -> pd.DataFrame:
        return table.replace_schema_metadata().to_pandas(types_mapper=dtype_of)

    def frames() -> Iterator[pd.DataFrame]:
        try:
            with arrow.parquet.ParquetFile(source.path, buffer_size=2**16) as file:
                yield from map(as_frame, file.iter_batches(max(1, FRAME_CELLS // len(schema))))
        except (arrow.ArrowException, OSError) as error:
            raise damaged(error) from None

    try:
        with arrow.parquet.ParquetFile(source.path) as file:
            schema, length = file.schema_arrow, file.metadata.num_rows
    except (arrow.ArrowException, OSError) as error:
        raise damaged(error) from None
    if not schema.names:
        raise InputError(f"{source.name}: it has no columns. Add the data.")
    for field in schema:
        if (zone := getattr(field.type, "tz", None)) and not _zone_named(zone):
            raise InputError(
                f"{source.name}: column {field.name!r} has the unknown time zone {zone!r}. "
                "Save it in another, or update the package tzdata."
            )
    empty = as_frame(schema.empty_table())
    return StreamedGrid(source.name, empty, frames=frames, length=length, schema=schema)


def flat_grid(
    name: str, variables: Mapping[str, xr.Variable], sizes: Mapping[Hashable, int]
) -> StreamedGrid:
    """A row for each point of `sizes`, on some or all of whose dimensions the variables lie."""
    headed = {heading_of(key, variable): variable for key, variable in variables.items()}
    chunks = contiguous_chunks(sizes, max(1, FRAME_CELLS // len(headed)))

    def frames() -> Iterator[pd.DataFrame]:
        for corner in product(*(range(0, size, chunks[d]) for d, size in sizes.items())):
            part = {
                d: slice(start, min(start + chunks[d], sizes[d]))
                for d, start in zip(sizes, corner, strict=True)
            }
            shape = {d: cut.stop - cut.start for d, cut in part.items()}
            yield pd.DataFrame(
                {h: _flat(v.isel(part, missing_dims="ignore"), shape) for h, v in headed.items()}
            )

    return StreamedGrid(
        name,
        pd.DataFrame(columns=list(headed)),
        descriptions=descriptions_of(headed),
        frames=frames,
        length=prod(sizes.values()),
    )


def contiguous_chunks(sizes: Mapping[Hashable, int], room: int) -> dict[Hashable, int]:
    """Chunks of at most `room` values that lie in one piece in a file."""
    chunks = {}
    for dimension in reversed(list(sizes)):
        chunks[dimension] = max(1, min(sizes[dimension], room))
        room //= chunks[dimension]
    return chunks


def has_long_gaps(variable: xr.Variable) -> bool:
    """Plain 64-bit integers with a fill value, which masking with NaN would round."""
    others = {"scale_factor", "add_offset", "missing_value", "_Unsigned", *RANGE_ATTRIBUTES}
    return (
        variable.dtype.str[1:] in ("i8", "u8")
        and "_FillValue" in variable.attrs
        and others.isdisjoint(variable.attrs)
        and " since " not in str(variable.attrs.get("units"))
    )


def _flag_words(codes: Array, attributes: Mapping[str, Any]) -> Array:
    """Bit fields by their CF attributes. A code that those do not explain stays a number."""
    masks = np.ravel(attributes["flag_masks"])
    states = np.ravel(attributes.get("flag_values", masks))
    meanings = str(attributes.get("flag_meanings", "")).split()
    if not len(masks) == len(states) == len(meanings) or masks.dtype.kind not in "iu":
        return codes
    fields = list(zip(masks.tolist(), states.tolist(), meanings, strict=True))

    def words(code: int) -> str:
        held = [field for field in fields if code & field[0] == field[1]]
        explained = reduce(or_, (state for _, state, _ in held), 0) == code
        return " ".join(meaning for _, _, meaning in held) if explained else str(code)

    distinct, places = np.unique(codes, return_inverse=True)
    return np.array([words(int(c)) if np.isfinite(c) else "" for c in distinct], object)[places]


def _zone_named(name: object) -> tzinfo | None:
    with suppress(LookupError, ValueError, OSError):
        return pd.Timestamp(0, tz=name).tz if isinstance(name, str) else None
    return None


def _zone_of(times: xr.Variable) -> tzinfo | None:
    """Another program's `time_zone` may be any word. CF puts an offset in the units."""
    if zone := _zone_named(times.attrs.get(TIME_ZONE)):
        return zone
    with suppress(ValueError):
        epoch = pd.Timestamp(str(times.encoding.get("units")).partition(" since ")[2])
        return epoch.tz if epoch.utcoffset() else None
    return None


def _flat(variable: xr.Variable, shape: Mapping[Hashable, int]) -> Any:
    if has_long_gaps(variable):
        whole = variable.to_base_variable().set_dims(shape).values.ravel()
        whole = whole.astype(whole.dtype.newbyteorder("="))
        return pd.arrays.IntegerArray(whole, whole == variable.attrs["_FillValue"])
    values = masked(variable.to_base_variable().load()).set_dims(shape).values.ravel()
    if values.dtype.kind in "fiu" and "flag_masks" in variable.attrs:
        return _flag_words(values, variable.attrs)
    if values.dtype.kind == "M" and (zone := _zone_of(variable)):
        return pd.DatetimeIndex(values, tz="UTC").tz_convert(zone)
    return values if values.dtype.kind in "fiubMmU" else np.array(list(map(_text, values)), object)


def _text(cell: Any) -> str:
    """xarray puts NaN for the fill value of text."""
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    return "" if isinstance(cell, float) and np.isnan(cell) else str(cell)
