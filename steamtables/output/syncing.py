"""Making what was written outlast a power cut."""

from __future__ import annotations

import errno
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from steamtables.errors import unknown

_CHOICES = ("always", "never")
_AT_ONCE = 16
"""A file system commits the files that wait together in one go."""


def wanted() -> bool:
    choice = os.environ.get("STEAMTABLES_SYNC", "").lower() or "always"
    if choice not in _CHOICES:
        raise unknown("value of STEAMTABLES_SYNC:", choice, _CHOICES)
    return choice == "always"


def sync(path: Path) -> None:
    """A file's bytes, or the names in a folder."""
    folder = path.is_dir()
    try:
        # Windows flushes only what is open for writing, and opens no folder.
        descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
    except PermissionError:
        if folder:
            return
        raise
    try:
        os.fsync(descriptor)
        if sys.platform == "darwin":
            import fcntl

            # There fsync leaves the bytes in the drive's own cache.
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
    except OSError as error:
        # Some network and FUSE file systems offer no syncing.
        if error.errno not in (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS, errno.ENOTTY):
            raise
    finally:
        os.close(descriptor)


def sync_all(path: Path) -> None:
    """A file, or a folder with everything in it."""
    if path.is_dir():
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            list(pool.map(sync, path.rglob("*")))
    sync(path)
