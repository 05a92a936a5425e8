"""Where a table's bytes come from: a file, a compressed file, or a pipe."""

from __future__ import annotations

import bz2
import gzip
import lzma
import os
import re
import shutil
import stat
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any
from zipfile import BadZipFile, ZipFile

from steamtables.errors import BuildError, InputError

ZIP = b"PK\x03\x04"
COMPRESSORS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_MARKS = {b"\x1f\x8b": ".gz", b"BZh": ".bz2", b"\xfd7zX": ".xz"}


@dataclass(frozen=True)
class Source:
    path: Path
    name: str
    """How messages refer to it."""
    member: str | None = None
    """The table's name inside a zip archive."""
    _files: list[IO[bytes]] = field(default_factory=list, init=False, compare=False, repr=False)

    @property
    def share_read(self) -> float:
        """How far the latest reading has come in the file, packed or not."""
        if not self._files or (file := self._files[-1]).closed:
            return 0.0
        return file.tell() / max(1, file.tell(), os.fstat(file.fileno()).st_size)

    @contextmanager
    def open(self) -> Iterator[Any]:
        """The bytes, unpacked."""
        start = first_bytes(self.path)
        packer = next((COMPRESSORS[s] for m, s in _MARKS.items() if start.startswith(m)), None)
        try:
            with ExitStack() as stack:
                self._files[:] = [file := stack.enter_context(self.path.open("rb"))]
                if self.member is None:
                    yield stack.enter_context(packer.open(file, "rb")) if packer else file
                else:
                    archive = stack.enter_context(ZipFile(file))
                    yield stack.enter_context(archive.open(self.member))
        except (OSError, EOFError, RuntimeError, BadZipFile, zlib.error, lzma.LZMAError) as error:
            raise InputError(
                f"{self.name}: cannot be read to its end: {error}. Copy or unpack it again."
            ) from None


@contextmanager
def source_at(path: Path) -> Iterator[Source]:
    """A pipe, or "-" for standard input, is first copied, as a table is read more than once."""
    if str(path) != "-" and not path.is_fifo():
        yield Source(path, str(path))
        return
    with ExitStack() as stack:
        if str(path) != "-":
            name, stream = str(path), stack.enter_context(path.open("rb"))
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("'-' reads standard input, and nothing is piped in. Name a file.")
        else:
            name, stream = "standard input", sys.stdin.buffer  # type: ignore[assignment]
        try:
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), "input")
            with copy.open("wb") as file:
                shutil.copyfileobj(stream, file)
        except OSError as error:
            raise BuildError(
                f"could not copy {name} to the temporary folder: {error.strerror or error}. "
                "Free some space there, or name another folder in TMPDIR."
            ) from error
        yield Source(copy, name)


def check_redirection(path: Path, output: Path | None) -> None:
    """Refuse an output that the shell's < or >> makes the same file as the input.

    `path` is "-" for standard input, and `output` is None for standard output.
    """
    piped = str(path) == "-"
    if not piped and output is not None:
        return
    read, written = _status(sys.stdin if piped else path), _status(output or sys.stdout)
    if read and written and stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
        raise InputError(
            f"{output or 'standard output'} is the input, which is never overwritten. "
            "Choose another name."
        )


def _status(file: Path | IO[str] | None) -> os.stat_result | None:
    """None for a path that does not exist, or a stream that is closed or lies in memory."""
    with suppress(OSError, ValueError):
        if file is not None:
            return file.stat() if isinstance(file, Path) else os.fstat(file.fileno())
    return None


def scheme_of(path: Path) -> str | None:
    """s3:// for s3:/bucket, which is what a Path makes of a URL."""
    first = path.parts[0] if path.parts else ""
    return f"{first}//" if re.fullmatch(r"[A-Za-z][\w+.:-]+:", first) else None


def check_no_url(path: Path) -> None:
    if (scheme := scheme_of(path)) and not path.exists():
        raise InputError(
            f"{scheme} is a URL, and an input needs a local path. Copy it to this machine first."
        )


def first_bytes(path: Path) -> bytes:
    check_no_url(path)
    try:
        if path.exists() and not path.is_file():
            kind = "a folder" if path.is_dir() else "a pipe or device"
            raise InputError(f"{path}: this is {kind}. Name a file.")
        with path.open("rb") as file:
            return file.read(4)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from None
