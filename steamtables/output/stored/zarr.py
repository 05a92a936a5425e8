"""Zarr, written by the workers in parallel, and resumable.

A store grows as a draft without any metadata, so nothing can open it. A journal there has the
checksum of each chunk that is complete in every variable. When all are, the metadata is written,
with those checksums, and the draft takes the name of the output.
"""

from __future__ import annotations

import hashlib
import json
import re
import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import dask.array as da
import numcodecs
import xarray as xr
from dask.base import tokenize
from zarr.storage import LocalStore

from steamtables.errors import BuildError, InputError
from steamtables.option_names import option
from steamtables.output import syncing
from steamtables.output.remote import Remote
from steamtables.output.stored import zarr_chunks
from steamtables.output.stored.chunks import ChunkPlan, Index
from steamtables.output.stored.cluster import active_client
from steamtables.output.stored.sites import GROUP_FILES, Files, Folder, copy_all, site_of
from steamtables.output.stored.storable import storable
from steamtables.output.stored.streaming import computed, each
from steamtables.output.stored.zarr_chunks import JOURNAL, Journal
from steamtables.version import __version__

_FINGERPRINT, _CHECKSUMS = "steamtables_fingerprint", "steamtables_crc32c"


def save(
    dataset: xr.Dataset, path: Path | Remote, progress: Callable[[int, int], None], resume: bool
) -> None:
    given, dataset, site = dataset, _evenly_chunked(storable(dataset)), site_of(path)
    plan, fingerprint = ChunkPlan(dataset), _fingerprint(dataset)
    with site.claimed() as scratch:
        check(given, path, resume)
        metadata = _lay_out(dataset, plan, scratch)
        labels, noted = Folder(scratch), {}
        if resume and fingerprint in site.begun():
            draft = site.draft(fingerprint)
            noted = _checksums(draft, plan) | Journal(draft).read()
        for other in site.begun():
            if not noted or other != fingerprint:
                site.discard(other)
        if noted:
            sound = _verified(draft, plan, noted)
            draft.remove(reversed(metadata))
        elif resume and _record(site.output).get(_FINGERPRINT) == fingerprint:
            sound = _verified(site.output, plan, _checksums(site.output, plan))
            whole = {key: labels.read(key) for key in labels.listing()} | metadata
            del whole[".zmetadata"]
            same = all(site.output.read(key) == content for key, content in whole.items())
            if same and len(sound) == len(plan.indices()):
                return
            # The output stays where it is until its repaired copy is whole.
            keys = [key for index in sound for key in _keys(plan, index)]
            copy_all(site.output, keys, site.draft(fingerprint))
        else:
            sound = {}

        draft = site.draft(fingerprint)
        expected = labels.listing()
        for key in expected:
            draft.put(key, scratch / key)
        shutil.rmtree(scratch)
        checksums = _fill(draft, plan, metadata, sound, progress)
        expected += [key for index in plan.indices() for key in _keys(plan, index)]
        _seal(draft, expected, metadata, {_FINGERPRINT: fingerprint, _CHECKSUMS: checksums})
        site.publish(fingerprint)


def check(dataset: xr.Dataset, path: Path | Remote, resume: bool) -> None:
    """Refuse to replace what is not a Zarr store, or to resume one of another Dataset."""
    site = site_of(path)
    if site.holds_something_else():
        raise InputError(f"{path} exists and is not a Zarr store. Move it, or choose another name.")
    if not resume:
        return
    begun = site.begun()
    if not begun and any(site.output.read(mark) for mark in (".zgroup", "zarr.json")):
        begun = [_record(site.output).get(_FINGERPRINT, "")]
    if begun and _fingerprint(_evenly_chunked(storable(dataset))) not in begun:
        raise InputError(
            f"cannot resume {path}: it was begun from another recipe, with other chunks or by "
            "another version of steamtables, and is left as it is. Resume it with the recipe and "
            f"version that began it, or leave out {option('resume', True)} to compute all of it "
            "again."
        )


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


def _lay_out(dataset: xr.Dataset, plan: ChunkPlan, folder: Path) -> dict[str, bytes]:
    """Write what is not lazy into `folder`. Gives all metadata, in the order to store it in."""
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
    encoding = {
        name: {"compressors": compressors, "chunks": variable.data.chunksize}
        for name, variable in plan.variables.items()
    }
    # Stand-ins of one chunk each spare xarray a graph of every chunk, which it would never run.
    for name, variable in plan.variables.items():
        blank = da.empty(variable.shape, dtype=variable.dtype, chunks=-1)
        skeleton[name] = variable.copy(deep=False, data=blank)
    # Given as text, a path with # or ? would be read as a URL.
    store: Any = LocalStore(folder)
    skeleton.to_zarr(
        store, zarr_format=2, consolidated=True, compute=False, encoding=encoding, safe_chunks=False
    )
    files = Folder(folder)
    keys = [*(key for key in files.listing() if re.search(r"/\.z\w+$", key)), *GROUP_FILES]
    metadata = {key: (folder / key).read_bytes() for key in keys}
    files.remove(keys)
    return metadata


def _fill(
    draft: Files,
    plan: ChunkPlan,
    metadata: dict[str, bytes],
    sound: dict[Index, int],
    progress: Callable[[int, int], None],
) -> str:
    """Write the chunks that are not `sound`. Gives the checksums of all, as the store has them."""
    indices, checksums, journal = plan.indices(), dict(sound), Journal(draft)
    arrays = {name: json.loads(metadata[f"{name}/.zarray"]) for name in plan.variables}
    if isinstance(draft, Folder) and active_client():
        # This machine cannot flush what waits in the memory of another.
        draft = replace(draft, synced=syncing.wanted())
    missing = [index for index in indices if index not in sound]
    try:
        journal.note(sound)
        with closing(computed(plan, missing, partial(zarr_chunks.write, draft, arrays))) as results:
            for index, checksum in results:
                checksums[index] = checksum
                journal.note({index: checksum})
                progress(len(checksums), len(indices))
    finally:
        with suppress(OSError, BuildError):
            journal.close()
    return "".join(f"{checksums[index]:08x}" for index in indices)


def _seal(
    draft: Files, expected: list[str], metadata: dict[str, bytes], record: dict[str, str]
) -> None:
    """Make a draft a store that opens."""
    present, needed = set(draft.listing()), set(expected)
    if lost := needed - present:
        raise BuildError(
            f"{len(lost):,} files that were written are not there, such as {min(lost)}. Either "
            "another build is writing the same output, or the workers see another store."
        )
    pages = {key for key in present if key.startswith(f"{JOURNAL}/")}
    draft.remove(present - needed - pages)
    consolidated = json.dumps(json.loads(metadata[".zmetadata"]) | record).encode()
    *first, last = (metadata | {".zmetadata": consolidated}).items()
    for key, content in first:
        draft.write(key, content)
    draft.remove(pages)
    draft.write(*last)


def _keys(plan: ChunkPlan, index: Index) -> list[str]:
    return [zarr_chunks.key_of(name, block) for name, block in plan.blocks(index).items()]


def _record(store: Files) -> dict[str, Any]:
    try:
        return json.loads(store.read(".zmetadata") or "{}")
    except ValueError:
        return {}


def _checksums(store: Files, plan: ChunkPlan) -> dict[Index, int]:
    noted = re.findall("[0-9a-f]{8}", _record(store).get(_CHECKSUMS, ""))
    return {index: int(crc, 16) for index, crc in zip(plan.indices(), noted, strict=False)}


def _verified(store: Files, plan: ChunkPlan, noted: dict[Index, int]) -> dict[Index, int]:
    """The chunks that are still as they were written. The workers read them."""
    chunks = [(i, _keys(plan, i), noted[i]) for i in plan.indices() if i in noted]
    found = each(partial(zarr_chunks.intact, store), chunks)
    return {index: noted[index] for index in found if index is not None}
