"""Compiled code on disk, in the user's cache folder.

A file's name covers all that its code depends on, so an edit, an upgrade or another processor
finds no file rather than a stale one. A file that is damaged is compiled again.
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parents[2]
_COMPILED_FOLDERS = ("kernels", "numerics", "water")
_DIGEST = hashlib.sha256().digest_size
_UNUSED_SECONDS = 30 * 86400
_LONGEST_WAIT = 180.0
"""In seconds. Then the process that holds the lock is taken to hang."""


def _stamps() -> dict[str, int]:
    """When each source file was last changed."""
    paths = (
        os.path.join(folder, name)
        for top in _COMPILED_FOLDERS
        for folder, _, names in os.walk(_PACKAGE / top)
        for name in names
        if name.endswith(".py")
    )
    return {path: os.stat(path).st_mtime_ns for path in sorted(paths)}


_IMPORTED = _stamps()


def check_sources() -> None:
    if not _IMPORTED or _stamps() != _IMPORTED:
        raise RuntimeError("its source files are missing, or have changed since they were imported")


@cache
def _folder() -> Path:
    import platformdirs

    from steamtables.kernels.compiler import machine

    check_sources()
    digest = hashlib.sha256(repr(machine.processor()).encode())
    for path in _IMPORTED:
        digest.update(Path(path).read_bytes())
    for library in ("numba", "llvmlite"):
        if (spec := importlib.util.find_spec(library)) is None or spec.origin is None:
            raise ImportError(f"No module named {library!r}")
        with suppress(OSError):
            digest.update(Path(spec.origin).with_name("_version.py").read_bytes())
    top = os.environ.get("STEAMTABLES_CACHE") or platformdirs.user_cache_dir("steamtables", False)
    return Path(top) / f"kernels-{digest.hexdigest()[:20]}"


def _path(key: str) -> Path:
    return _folder() / f"{hashlib.sha256(key.encode()).hexdigest()[:20]}.o"


def read(key: str) -> bytes | None:
    path = _path(key)
    try:
        content = path.read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        os.utime(path.parent)
    code = content[_DIGEST:]
    return code if hashlib.sha256(code).digest() == content[:_DIGEST] else None


def write(key: str, code: bytes) -> None:
    """Keep the code if the folder allows, and remove that of versions which are no longer used."""
    path = _path(key)
    with suppress(OSError):
        partial = path.with_suffix(f".{os.urandom(4).hex()}.part")
        partial.write_bytes(hashlib.sha256(code).digest() + code)
        partial.replace(path)
        for other in path.parent.parent.glob("kernels-" + "[0-9a-f]" * 20):
            if other.stat().st_mtime < time.time() - _UNUSED_SECONDS:
                shutil.rmtree(other)


@contextmanager
def turn(key: str) -> Iterator[None]:
    """Let one process compile while the others wait for its file. Without a folder, each does."""
    from filelock import FileLock

    path = _path(key)
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_suffix(".lock"), timeout=_LONGEST_WAIT))
        yield
