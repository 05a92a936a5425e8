"""Whether outputs will fit on their disk."""

from __future__ import annotations

import glob
import shutil
from collections.abc import Sequence
from pathlib import Path

import xarray as xr

from steamtables.errors import InputError
from steamtables.output.formats import format_named
from steamtables.output.printed.layout import cell_count

_BYTES_PER_CELL = 16
_COMPRESSED = 0.5
"""Lossless compression seldom takes floats below this share of their size."""


def expected_bytes(dataset: xr.Dataset, path: Path) -> int:
    """Exact but for headers for arrays that are not compressed, and otherwise an estimate."""
    if format_named(path.suffix).kind != "arrays":
        return cell_count(dataset) * _BYTES_PER_CELL
    return int(dataset.nbytes * (_COMPRESSED if dataset.encoding.get("compression") else 1))


def check_space(outputs: Sequence[tuple[xr.Dataset, Path]], resume: bool = False) -> None:
    """Refuse outputs of one folder that cannot fit. Old files stay until new ones are whole."""
    folder = outputs[0][1].absolute().parent
    free = shutil.disk_usage(
        next(place for place in (folder, *folder.parents) if place.exists())
    ).free
    need = sum(expected_bytes(dataset, path) for dataset, path in outputs)
    if need > free:
        # What an interrupted build left is either resumed or removed.
        for _, path in outputs:
            begun = list(folder.glob(f".{glob.escape(path.name)}*.partial"))
            finished = [path] if resume and not begun and path.is_dir() else []
            need -= sum(map(_size, begun + finished))
    if need > free:
        raise InputError(
            f"the output needs {human_bytes(need)}, and the disk of {outputs[0][1].parent} has "
            f"{human_bytes(free)} free. Choose another folder or fewer properties, "
            'or set dtype = "float32".'
        )


def human_bytes(count: float) -> str:
    units = ("B", "kB", "MB", "GB", "TB", "PB")
    power = min((len(str(int(count))) - 1) // 3, len(units) - 1)
    return f"{count / 1000**power:.4g} {units[power]}"


def _size(path: Path) -> int:
    return sum(f.stat().st_size for f in (path, *path.rglob("*")) if f.is_file())
