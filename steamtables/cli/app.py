"""The commands, and the one place where errors become messages and exit statuses."""

from __future__ import annotations

import atexit
import errno
import gc
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from steamtables.cli.build import build
from steamtables.cli.console import (
    discard_results,
    flush_results,
    spell_out_missing_characters,
    takes_more_results,
    tell,
)
from steamtables.cli.fit import fit
from steamtables.cli.listing import list_things
from steamtables.cli.new import new
from steamtables.cli.plot import plot
from steamtables.cli.repeated_options import StrictCommand
from steamtables.cli.state import state
from steamtables.cli.states import states
from steamtables.cli.verify import verify
from steamtables.errors import BuildError, InputError
from steamtables.option_names import speaking
from steamtables.version import __version__

FAILED, BAD_INPUT = 1, 2
_NOT_WRITTEN = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command(cls=StrictCommand)(build)
app.command("list")(list_things)
app.command()(new)
app.command(cls=StrictCommand)(state)
app.command(cls=StrictCommand)(states)
app.command(cls=StrictCommand)(fit)
app.command()(verify)
app.add_typer(plot, name="plot")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"steamtables {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Tables of water, steam and gas virial coefficients.

    Exit status: 0 done, 1 failed, 2 bad input.
    """


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    tell(f"warning: {message}")


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Searching the libraries' objects for garbage would take a third of the time to start."""
    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def _printing() -> Iterator[None]:
    """A failure to write standard output is an error, and a closed pipe ends the command quietly.

    An output file reports its own failures, which leaves those of temporary files.
    """
    try:
        try:
            yield
        finally:
            flush_results()
    except BrokenPipeError:
        discard_results()
        sys.exit(FAILED)
    except OSError as error:
        if error.errno not in _NOT_WRITTEN:
            raise
        if not takes_more_results():
            discard_results()
            place = "to standard output"
        else:
            place = error.filename or "in the temporary folder, which TMPDIR names"
        raise BuildError(f"could not write {place}: {error.strerror}.") from error


@_collecting_seldom()
def main(arguments: list[str] | None = None) -> None:
    spell_out_missing_characters()
    with warnings.catch_warnings(), speaking("command"):
        warnings.showwarning = _show_warning
        try:
            with _printing():
                app(arguments, prog_name="steamtables")
        except (InputError, BuildError) as error:
            tell(f"error: {error}")
            sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
        except MemoryError:
            tell(
                "error: out of memory. Use smaller chunks, or a format that is streamed (nc, zarr)."
            )
            sys.exit(FAILED)
