"""Replacing an output so that its name never shows a partial file, whatever happens."""

from __future__ import annotations

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from steamtables.errors import BuildError, InputError


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made or written in, and leave no trace."""
    try:
        existing = next(place for place in (folder, *folder.absolute().parents) if place.exists())
        if not existing.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, f"{existing} is a file")
        with tempfile.TemporaryFile(dir=existing):
            pass
    except OSError as error:
        raise InputError(
            f"cannot write in {folder}: {error.strerror}. Choose another folder."
        ) from None


def check_file(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder. Choose another name.")


def beside(path: Path, suffix: str) -> Path:
    """A hidden neighbour of an output, on the same file system."""
    return path.with_name(f".{path.name}.{suffix}")


@contextmanager
def claiming(path: Path) -> Iterator[None]:
    """Be the only writer of `path`. The system frees the claim if this process is killed."""
    check_folder(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(beside(path, "lock"), timeout=0)
    try:
        with lock:
            try:
                yield
            finally:
                with suppress(OSError):
                    os.unlink(lock.lock_file)
    except Timeout:
        raise BuildError(
            f"another build is writing {path}. Wait for it, or choose another output."
        ) from None
    except OSError as error:
        raise BuildError(f"could not write {path}: {error.strerror or error}.") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write, which takes the name `path` once the block has run to its end."""
    check_file(path)
    with claiming(path):
        partial = beside(path, "partial")
        partial.unlink(missing_ok=True)
        try:
            yield partial
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)
