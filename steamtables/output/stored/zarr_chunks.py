"""The chunks of a Zarr store of format 2: writing them, their checksums, and a journal of those.

A stored chunk is its values in C order, filled up to the full shape, and perhaps compressed. It is
written here and not by zarr, which copies it several times and does not tell what bytes it stored.
"""

from __future__ import annotations

import json
import re
import time
import uuid
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import google_crc32c
import numcodecs
import numpy as np

from steamtables.output.stored.chunks import Index, Pieces
from steamtables.output.stored.sites import Files

JOURNAL = ".unfinished"


def key_of(name: Hashable, block: Index) -> str:
    return f"{name}/{'.'.join(map(str, block)) or 0}"


def write(files: Files, arrays: Mapping[Hashable, Any], pieces: Pieces) -> int:
    """Store one chunk of all variables, each as its `.zarray` says. Gives their CRC-32C."""
    checksum = 0
    for name, (region, values) in pieces.items():
        array = arrays[name]
        shape = tuple(array["chunks"])
        if values.shape != shape:
            whole = np.full(shape, _fill(array), array["dtype"])
            whole[tuple(map(slice, values.shape))] = values
            values = whole
        data: Any = np.ascontiguousarray(values, array["dtype"]).reshape(-1)
        if array["compressor"]:
            data = numcodecs.get_codec(array["compressor"]).encode(data)
        data = np.frombuffer(data, np.uint8)
        block = tuple(part.start // size for part, size in zip(region, shape, strict=True))
        files.write(key_of(name, block), data)
        checksum = google_crc32c.extend(checksum, data)
    return checksum


def _fill(array: Mapping[str, Any]) -> Any:
    fill = array["fill_value"]
    return float(fill) if isinstance(fill, str) else fill or 0


def intact(files: Files, chunk: tuple[Index, Sequence[str], int]) -> Index | None:
    """The index of a chunk, if its files have the checksum that was noted."""
    index, keys, noted = chunk
    checksum = 0
    for key in keys:
        if not (data := files.read(key)):
            return None
        checksum = google_crc32c.extend(checksum, data)
    return index if checksum == noted else None


class Journal:
    """The checksums of finished chunks. An object cannot grow, so each page is a file."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._page: list[str] = []
        self._began = self._due = time.monotonic()

    def read(self) -> dict[Index, int]:
        pages = sorted(key for key in self._files.listing() if key.startswith(f"{JOURNAL}/"))
        text = b"\n".join(self._files.read(page) or b"" for page in pages)
        # A power cut can leave anything in a page.
        lines = re.findall(rb"^\[([\d, ]*)\] ([0-9a-f]{8})$", text, re.M)
        return {tuple(map(int, re.findall(rb"\d+", i))): int(crc, 16) for i, crc in lines}

    def note(self, checksums: Mapping[Index, int]) -> None:
        self._page += [f"{json.dumps(index)} {crc:08x}\n" for index, crc in checksums.items()]
        if (now := time.monotonic()) >= self._due:
            self.close()
            # A kill then costs a second or a fiftieth of the work, and the pages stay few.
            self._due = now + max(1, (now - self._began) / 50)

    def close(self) -> None:
        if self._page:
            name = f"{JOURNAL}/{time.time_ns()}-{uuid.uuid4().hex[:8]}"
            self._files.write(name, "".join(self._page).encode())
            self._page = []
