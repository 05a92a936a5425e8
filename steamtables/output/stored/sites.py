"""Where a Zarr store grows under a hidden name, and how it takes its own: in a folder or a bucket.

The hidden name holds the fingerprint of the Dataset, so that a worker that outlives its build
cannot write into another one.
"""

from __future__ import annotations

import glob
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from steamtables.errors import BuildError
from steamtables.output import syncing
from steamtables.output.remote import Remote
from steamtables.output.replacing import beside, check_local, claiming, patiently, publish
from steamtables.output.stored.streaming import each

GROUP_FILES = (".zattrs", ".zmetadata", ".zgroup")
"""In the order of writing. The last makes a store one that can be opened."""
_MARKS = (".zgroup", "zarr.json")


@dataclass(frozen=True)
class Folder:
    """Files by key, as `Remote` has them."""

    path: Path
    synced: bool = False

    def read(self, key: str) -> bytes | None:
        try:
            return (self.path / key).read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None

    def write(self, key: str, data: Any) -> None:
        # A chunk may be written twice at once, by a worker that was given up and by its stand-in.
        draft = self._with_folder(f"{key}.{uuid.uuid4().hex}.partial")
        draft.write_bytes(data)
        if self.synced:
            syncing.sync(draft)
        patiently(os.replace, draft, self.path / key)

    def put(self, key: str, file: Path) -> None:
        patiently(os.replace, file, self._with_folder(key))

    def copy(self, key: str, other: Folder) -> None:
        """As a hard link where there are such: no file of a store is ever changed in place."""
        try:
            os.link(self.path / key, other._with_folder(key))
        except OSError:
            other.write(key, self.read(key))

    def listing(self) -> list[str]:
        keys: list[str] = []
        for folder, _, names in os.walk(self.path):
            prefix = "".join(f"{part}/" for part in Path(folder).relative_to(self.path).parts)
            keys += (prefix + name for name in names)
        return keys

    def remove(self, keys: Iterable[str]) -> None:
        for key in keys:
            (self.path / key).unlink(missing_ok=True)
            if "/" in key:
                with suppress(OSError):
                    (self.path / key).parent.rmdir()

    def _with_folder(self, key: str) -> Path:
        if not self.path.is_dir():
            raise BuildError(
                f"a worker cannot see {self.path.parent}. Zarr needs a file system that all "
                "workers share, or an object store; netCDF does not."
            )
        file = self.path / key
        for folder in reversed(Path(key).parents[:-1]):
            (self.path / folder).mkdir(exist_ok=True)
        return file


Files: TypeAlias = Folder | Remote


class FolderSite:
    """A link is followed, so that the store stays on the disk that it points to."""

    def __init__(self, path: Path) -> None:
        check_local(path.parent)
        self.path = path.resolve()
        self.output = Folder(self.path)

    @contextmanager
    def claimed(self) -> Iterator[Path]:
        """Gives a name for a scratch folder."""
        with claiming(self.path):
            self._settle()
            shutil.rmtree(scratch := beside(self.path, "labels"), ignore_errors=True)
            try:
                yield scratch
            finally:
                shutil.rmtree(scratch, ignore_errors=True)

    def holds_something_else(self) -> bool:
        if not self.path.exists() or any((self.path / mark).exists() for mark in _MARKS):
            return False
        return self.path.is_file() or any(self.path.iterdir())

    def begun(self) -> list[str]:
        pattern = f".{glob.escape(self.path.name)}.{'[0-9a-f]' * 16}.partial"
        return sorted(store.name.split(".")[-2] for store in self.path.parent.glob(pattern))

    def discard(self, fingerprint: str) -> None:
        shutil.rmtree(self._draft(fingerprint))

    def draft(self, fingerprint: str) -> Folder:
        self._draft(fingerprint).mkdir(exist_ok=True)
        return Folder(self._draft(fingerprint))

    def publish(self, fingerprint: str) -> None:
        try:
            publish(self._draft(fingerprint), self.path, self._swap)
        finally:
            self._settle()

    def _draft(self, fingerprint: str) -> Path:
        return beside(self.path, f"{fingerprint}.partial")

    def _swap(self, draft: Path, path: Path) -> None:
        """A folder cannot be replaced in one step. The old one steps aside whole, and goes last."""
        if self.holds_something_else():
            raise FileExistsError("something that is not a Zarr store has taken it")
        if path.exists():
            path.rename(beside(path, "old"))
        draft.rename(path)

    def _settle(self) -> None:
        old = beside(self.path, "old")
        if old.exists() and not self.path.exists():
            patiently(os.rename, old, self.path)
        elif old.is_symlink():
            old.unlink()
        elif old.exists():
            # If a reader holds a file of it, the next build tries again.
            shutil.rmtree(old, ignore_errors=True)


class BucketSite:
    """Nothing can be renamed, so a whole draft is copied, and stays until the copy is whole too."""

    def __init__(self, output: Remote) -> None:
        self.output = output
        self._drafts = output.parent / f".{output.name}.partial"

    @contextmanager
    def claimed(self) -> Iterator[Path]:
        """There is no lock to take. A copy that was cut short is made again first."""
        self.output.parent.check_writable()
        for fingerprint in self._whole_drafts():
            self.publish(fingerprint)
        with tempfile.TemporaryDirectory(prefix="steamtables-") as scratch:
            yield Path(scratch, "labels")

    def holds_something_else(self) -> bool:
        if any(self.output.read(mark) is not None for mark in _MARKS):
            return False
        return bool(self.output.listing()) and not self._whole_drafts()

    def begun(self) -> list[str]:
        return sorted({key.partition("/")[0] for key in self._drafts.listing()})

    def discard(self, fingerprint: str) -> None:
        _clear(self.draft(fingerprint))

    def draft(self, fingerprint: str) -> Remote:
        return self._drafts / fingerprint

    def publish(self, fingerprint: str) -> None:
        draft = self.draft(fingerprint)
        try:
            keys = draft.listing()
            _clear(self.output)
            copy_all(draft, [key for key in keys if not _is_metadata(key)], self.output)
            copy_all(draft, [key for key in keys if _is_metadata(key) and "/" in key], self.output)
            for key in GROUP_FILES:
                draft.copy(key, self.output)
        except BuildError as error:
            raise BuildError(
                f"{error} The finished store is kept as {draft}, and the next build of "
                f"{self.output.name} puts it in place."
            ) from None
        _clear(draft)

    def _whole_drafts(self) -> list[str]:
        """One that lacks any of the group's files is still being written, or being deleted."""
        return [name for name in self.begun() if all(map(self.draft(name).read, GROUP_FILES))]


def site_of(path: Path | Remote) -> FolderSite | BucketSite:
    return FolderSite(path) if isinstance(path, Path) else BucketSite(path)


def _is_metadata(key: str) -> bool:
    return key.rpartition("/")[2] in (".zarray", *GROUP_FILES, *_MARKS)


def _clear(store: Remote) -> None:
    """What lets it be opened goes first, so that no reader takes the rest for a whole store."""
    keys = store.listing()
    for first in (".zmetadata", *_MARKS):
        store.remove([first] if first in keys else [])
    store.remove(filter(_is_metadata, keys))
    store.remove(key for key in keys if not _is_metadata(key))


def copy_all(source: Files, keys: list[str], target: Any) -> None:
    """`target` is of the same kind as `source`."""
    for _ in each(partial(source.copy, other=target), keys, waits=True):
        pass
