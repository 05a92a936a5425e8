"""Zarr, written by the workers in parallel, and resumable.

A store grows under a hidden name that holds the fingerprint of its Dataset. Until its last chunk
is written, the files that make it a Zarr group wait in a subfolder, so nothing can open it. A
journal there lists the chunks that are complete in every variable.
"""

from __future__ import annotations

import glob
import hashlib
import json
import os
import shutil
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path

import numcodecs
import xarray as xr
import zarr
from dask.base import tokenize

from steamtables.errors import BuildError, InputError
from steamtables.output.replacing import beside, claiming
from steamtables.output.stored.chunks import ChunkPlan, Index, Pieces
from steamtables.output.stored.streaming import run
from steamtables.version import __version__

_GROUP_FILES = (".zattrs", ".zmetadata", ".zgroup")
_PENDING, _JOURNAL = ".unfinished", "journal"
_FINGERPRINT = "steamtables_fingerprint"


def save(
    dataset: xr.Dataset, path: Path, progress: Callable[[int, int], None], resume: bool
) -> None:
    dataset, path = _evenly_chunked(dataset), path.absolute()
    plan, fingerprint = ChunkPlan(dataset), _fingerprint(dataset)
    store = beside(path, f"{fingerprint}.partial")
    with claiming(path):
        _settle_swap(path)
        check(dataset, path, resume)
        indices = plan.indices()
        if resume and path.exists() and not _unfinished(path):
            if all(_on_disk(path, plan, index) for index in indices):
                return
            _reopen(path, store, indices)
        for other in _unfinished(path):
            if not resume or other != store or not (store / _PENDING / _JOURNAL).exists():
                shutil.rmtree(other)
        if not store.exists():
            _begin(dataset, plan, store, fingerprint)

        journal = store / _PENDING / _JOURNAL
        # A line that a kill cut short has no end, and counts for nothing.
        listed = set(journal.read_text().split("\n")[:-1])
        missing = [i for i in indices if str(i) not in listed or not _on_disk(store, plan, i)]
        jobs = plan.jobs(missing, then=partial(_write_chunk, str(store)))
        with journal.open("a", buffering=1) as log, closing(run(jobs)) as results:
            log.write("\n")
            for done, (index, _) in enumerate(results, len(indices) - len(missing) + 1):
                log.write(f"{index}\n")
                progress(done, len(indices))
        _finish(store, path)


def check(dataset: xr.Dataset, path: Path, resume: bool) -> None:
    """Refuse to replace what is not a Zarr store, or to resume one of another Dataset."""
    marks = (path / name for name in (".zgroup", "zarr.json"))
    if (
        path.exists()
        and not any(map(Path.exists, marks))
        and (path.is_file() or any(path.iterdir()))
    ):
        raise InputError(f"{path} exists and is not a Zarr store. Move it, or choose another name.")
    if not resume:
        return
    begun = [
        store.name.split(".")[-2] for store in _unfinished(path) if (store / _PENDING).exists()
    ]
    if not begun and path.exists():
        metadata = path / ".zmetadata"
        begun = [json.loads(metadata.read_text()).get(_FINGERPRINT) if metadata.exists() else ""]
    if begun and _fingerprint(_evenly_chunked(dataset)) not in begun:
        raise InputError(
            f"cannot resume {path}: it was begun from another recipe, with other chunks or by "
            "another version of steamtables. Build without --resume to start again."
        )


def _unfinished(path: Path) -> list[Path]:
    return sorted(path.parent.glob(f".{glob.escape(path.name)}.{'[0-9a-f]' * 16}.partial"))


def _evenly_chunked(dataset: xr.Dataset) -> xr.Dataset:
    """Zarr's chunks are all of one size, and are stored as they are computed."""
    sizes = {d: max(chunks) for d, chunks in ChunkPlan(dataset).chunks.items()}
    even = dataset.unify_chunks().copy()
    for name in ChunkPlan(even).variables:
        variable = even.variables[name]
        variable.data = variable.data.rechunk(tuple(sizes[d] for d in variable.dims))
        variable.encoding = {}
    even.encoding = dataset.encoding
    return even


def _fingerprint(dataset: xr.Dataset) -> str:
    identity = f"{__version__} {dataset.encoding.get('compression', 0)} {tokenize(dataset)}"
    return hashlib.sha256(identity.encode()).hexdigest()[:16]


def _begin(dataset: xr.Dataset, plan: ChunkPlan, store: Path, fingerprint: str) -> None:
    """Write the labels and all metadata. The journal comes last, and says that they are whole."""
    pending = store / _PENDING
    level = int(dataset.encoding.get("compression", 0))
    compressors = [numcodecs.Blosc("zstd", level, numcodecs.Blosc.SHUFFLE)] if level else None
    skeleton = dataset.assign(
        {n: dataset[n].variable.compute() for n in dataset.data_vars if n not in plan.variables}
    )
    skeleton = skeleton.assign_coords(
        {
            n: dataset[n].variable.compute()
            for n in dataset.coords
            if n not in plan.variables and dataset[n].chunks
        }
    )
    encoding = {name: {"compressors": compressors} for name in plan.variables}
    skeleton.to_zarr(pending, zarr_format=2, consolidated=True, compute=False, encoding=encoding)
    metadata = pending / ".zmetadata"
    metadata.write_text(json.dumps(json.loads(metadata.read_text()) | {_FINGERPRINT: fingerprint}))
    for array in [entry for entry in pending.iterdir() if entry.is_dir()]:
        array.rename(store / array.name)
    (pending / _JOURNAL).touch()


def _reopen(path: Path, store: Path, indices: list[Index]) -> None:
    """Take back a finished store that has lost some chunks."""
    path.rename(store)
    (store / _PENDING).mkdir(exist_ok=True)
    for name in _GROUP_FILES:
        (store / name).rename(store / _PENDING / name)
    (store / _PENDING / _JOURNAL).write_text("".join(f"{index}\n" for index in indices))


def _on_disk(store: Path, plan: ChunkPlan, index: Index) -> bool:
    blocks = plan.blocks(index).items()
    files = (store / str(name) / (".".join(map(str, block)) or "0") for name, block in blocks)
    return all(file.exists() and file.stat().st_size for file in files)


def _write_chunk(store: str, pieces: Pieces) -> None:
    """Runs on a worker."""
    if not os.path.isdir(store):
        raise BuildError(
            f"a worker cannot see {Path(store).parent}. Zarr needs a file system that all workers "
            "share; netCDF does not."
        )
    for name, (region, values) in pieces.items():
        array = zarr.open_array(os.path.join(store, str(name)), mode="r+", zarr_format=2)
        array.with_config({"write_empty_chunks": True})[region] = values.astype(
            array.dtype, copy=False
        )


def _finish(store: Path, path: Path) -> None:
    for leftover in store.glob("*/*.partial"):
        leftover.unlink(missing_ok=True)
    for name in _GROUP_FILES:
        shutil.copyfile(store / _PENDING / name, store / name)
    shutil.rmtree(store / _PENDING)
    # A folder cannot be replaced in one step. The old one steps aside whole, and goes last.
    if path.exists():
        path.rename(beside(path, "old"))
    try:
        store.rename(path)
    finally:
        _settle_swap(path)


def _settle_swap(path: Path) -> None:
    if (old := beside(path, "old")).exists():
        if path.exists():
            shutil.rmtree(old)
        else:
            old.rename(path)
