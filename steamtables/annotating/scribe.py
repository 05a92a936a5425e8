"""Writing text to a file. For a long one, a second process types out the numbers and writes them.

Threads would take turns, as both halves of the work hold the interpreter. `multiprocessing` would
run the caller's script again.
"""

from __future__ import annotations

import importlib
import os
import pickle
import subprocess
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

SHORT = 3
"""So many passages are written sooner than a process starts."""
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as scribe; scribe.serve()"


def write(passages: Iterable[object], path: Path, encoding: str, packer: str) -> None:
    """Each passage as `str` gives it. `packer` is the module whose `open` is used."""
    passages = iter(passages)
    first = list(islice(passages, SHORT + 1))
    helper = _started() if len(first) > SHORT and (os.cpu_count() or 1) > 1 else None
    passages = chain(iter(first), passages)
    del first
    if helper is None:
        _write(passages, path, encoding, packer)
        return
    assert helper.stdin and helper.stdout
    with ThreadPoolExecutor(1) as sender, helper.stdout:
        try:
            with suppress(BrokenPipeError):
                sent = sender.submit(helper.stdin.write, pickle.dumps((path, encoding, packer)))
                for message in map(pickle.dumps, chain(passages, [None])):
                    sent.result()
                    sent = sender.submit(helper.stdin.write, message)
                sent.result()
                helper.stdin.flush()
            answer = helper.stdout.read()
        finally:
            helper.kill()
            helper.wait()
            with suppress(OSError):
                helper.stdin.close()
    if not answer:
        raise OSError("the process that wrote it was stopped")
    if error := pickle.loads(answer):
        raise error


def serve() -> None:
    def received() -> Iterator[object]:
        while (message := pickle.load(sys.stdin.buffer)) is not None:
            yield message

    outcome = None
    try:
        where = pickle.load(sys.stdin.buffer)
        _write(received(), *where)
    except Exception as error:
        outcome = error
    sys.stdout.buffer.write(pickle.dumps(outcome))


def _started() -> subprocess.Popen[bytes] | None:
    if not sys.executable or getattr(sys, "frozen", False):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _PROGRAM, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return None


def _write(passages: Iterable[object], path: Path, encoding: str, packer: str) -> None:
    opener = importlib.import_module(packer).open
    with opener(path, "wt", encoding=encoding, errors="surrogateescape", newline="") as file:
        file.writelines(map(str, passages))
