"""Results go to standard output; progress and messages go to standard error."""

from __future__ import annotations

import codecs
import io
import os
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress

_PATIENCE = 0.5
"""Seconds of work before a progress bar appears."""
_LOG_INTERVAL = 5.0
"""Seconds between lines of progress where standard error is not a terminal."""
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "°": "deg", "·": "*", "×": "x", "∂": "d", "′": "'", "μ": "u"}
)


def spell_out_missing_characters() -> None:
    """A legacy code page lacks ³ and the Greek letters, which become 3 and their names."""
    codecs.register_error("spelled", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spelled")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    plain = unicodedata.normalize("NFKD", character).translate(_SIGNS)
    name = unicodedata.name(plain[0], "")
    if name.startswith("GREEK"):
        plain = name.split()[-1].title() if "CAPITAL" in name else name.split()[-1].lower()
    text = plain.encode("ascii", "ignore") or character.encode("ascii", "backslashreplace")
    return text.decode(), error.start + 1


def flush_results() -> None:
    """Standard output holds text back, so only this shows whether it could be written."""
    if sys.stdout is not None:
        sys.stdout.flush()


def takes_more_results() -> bool:
    """Whether a line end can still be written. An error does not say which file it came from."""
    try:
        print(flush=True)
    except OSError:
        return False
    return True


def discard_results() -> None:
    """Drop what standard output still holds, which Python would try again to write at exit."""
    with suppress(OSError, ValueError, AttributeError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), sys.stdout.fileno())


def tell(message: str) -> None:
    flush_results()
    print(message, file=sys.stderr, flush=True)


def print_rows(rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> None:
    """Print aligned columns, never wrapped or cut, so that they can be searched and piped."""
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = (
            t.rjust(widths[k]) if k in right else t.ljust(widths[k]) for k, t in enumerate(row)
        )
        print("  ".join(cells).rstrip())


@contextmanager
def progress(label: str, unit: str = "chunks") -> Iterator[Callable[[int, int], None]]:
    """A function to call with the parts done and the parts there are."""
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True)
    task = bar.add_task(escape(label))
    due = time.monotonic() + _PATIENCE

    def advance(done: int, total: int) -> None:
        nonlocal due
        bar.update(task, completed=done, total=total)
        if time.monotonic() < due or done == total:
            return
        if bar.console.is_terminal:
            bar.start()
        else:
            tell(f"{label}: {done:,} of {total:,} {unit}")
            due = time.monotonic() + _LOG_INTERVAL

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
