"""Replacing an output so that its name never shows a partial file, whatever happens."""

from __future__ import annotations

import errno
import os
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from steamtables.errors import BuildError, InputError
from steamtables.output import syncing
from steamtables.reading.byte_streams import scheme_of

_PAUSES = (0.05, 0.2, 0.75, 2.0)
"""Seconds before each further attempt at a rename."""


def check_local(folder: Path) -> None:
    if scheme := scheme_of(folder):
        raise InputError(
            f"{scheme} is a URL, and this output needs a local path. "
            "`build --out` takes a URL, and so does st.write, as text."
        )


def check_folder(folder: Path) -> None:
    """Refuse a folder that cannot be made or written in, and leave no trace."""
    check_local(folder)
    try:
        existing = next(place for place in (folder, *folder.absolute().parents) if place.exists())
        if not existing.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, f"{existing} is a file")
        # On Windows, tempfile answers a refusal by trying two billion other names.
        (probe := existing / f".steamtables-{uuid.uuid4().hex}").touch()
        with suppress(OSError):
            probe.unlink()
    except OSError as error:
        failure = BuildError if error.errno in (errno.ENOSPC, errno.EDQUOT) else InputError
        raise failure(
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
    made = [folder for folder in path.absolute().parents if not folder.exists()]
    path.parent.mkdir(parents=True, exist_ok=True)
    for folder in made if syncing.wanted() else ():
        syncing.sync(folder.parent)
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
        cure = _cure_for_full_disk(path) if error.errno == errno.ENOSPC else ""
        raise BuildError(f"could not write {path}: {error.strerror or error}.{cure}") from error


def _cure_for_full_disk(path: Path) -> str:
    """Some outputs wait in the temporary folder, and the error does not say which disk is full."""
    with suppress(OSError):
        if os.stat(folder := tempfile.gettempdir()).st_dev != path.parent.stat().st_dev:
            return f" Free some space there, or in the temporary folder {folder}."
    return " Free some space, or choose another folder."


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A place to write, which takes the name `path` once the block has run to its end."""
    check_file(path)
    with claiming(path):
        partial = beside(path, "partial")
        partial.unlink(missing_ok=True)
        try:
            yield partial
        except BaseException:
            with suppress(OSError):
                partial.unlink()
            raise
        publish(partial, path, os.replace)


def publish(finished: Path, path: Path, rename: Callable[[Path, Path], object]) -> None:
    """Give a finished file or folder its name, with the permissions of the one it replaces."""
    if syncing.wanted():
        syncing.sync_all(finished)
    with suppress(OSError):
        if path.is_dir() == finished.is_dir():
            shutil.copymode(path, finished)
    try:
        patiently(rename, finished, path)
    except OSError as error:
        raise _kept(finished, path, error.strerror or str(error)) from error
    if syncing.wanted():
        syncing.sync(path.parent)


def patiently(rename: Callable[[Path, Path], object], source: Path, target: Path) -> None:
    """Windows renames nothing that is open, and a virus scanner opens every fresh file."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            rename(source, target)
            return
        time.sleep(pause)
    rename(source, target)


def _kept(finished: Path, path: Path, reason: str) -> BuildError:
    """Move a finished output whose name is in use to a free one. Gives the error that says so."""
    names = (path.with_name(f"{path.stem}-{number}{path.suffix}") for number in count(2))
    free = next(name for name in names if not os.path.lexists(name))
    try:
        finished.rename(free)
    except OSError:
        where = f"{finished}, until the next build of it"
    else:
        where = str(free)
        if syncing.wanted():
            syncing.sync(free.parent)
    return BuildError(
        f"could not replace {path} ({reason}). The finished output is kept as {where}. "
        "Close whatever uses the name, and rename it."
    )
