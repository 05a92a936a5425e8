"""When to compile: once the interpreter has cost, or is about to cost, a good part of the wait."""

from __future__ import annotations

import ctypes
import os
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Any

from steamtables.errors import CompilerWarning, unknown
from steamtables.kernels.compiler import cache
from steamtables.numerics.formula import Formula

NUMPY_SECONDS = 5e-7
"""About what a formula costs for each state until it is compiled."""

_MODES = ("auto", "always", "never")
_LOADING_SECONDS = 0.02
"""Work that takes the interpreter less is not worth the import of llvmlite."""
_SILENT_SECONDS = 3.0

_lock = threading.RLock()
_compiler = threading.Lock()
"""Held by the thread that compiles, which goes on when Ctrl-C ends the wait for it."""
_failures: list[Exception] = []
_forked_while_busy = False


def _after_fork() -> None:
    """A child lacks the threads that would release the locks of numba and LLVM, and ours."""
    global _lock, _forked_while_busy
    _forked_while_busy |= _compiler.locked() or not _lock.acquire(blocking=False)
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def _mode() -> str:
    mode = os.environ.get("STEAMTABLES_COMPILE") or "auto"
    if mode not in _MODES:
        raise unknown("value of STEAMTABLES_COMPILE:", mode, _MODES)
    return "never" if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0") else mode


class Kernel:
    """A function that may be had as machine code.

    Args:
        key: Tells it from all other kernels.
        translate: Gives the name of its entry point and its LLVM modules.
        prototype: The ctypes type of that function.
        patience: The seconds of interpreted work from which compiling pays.
    """

    def __init__(
        self,
        key: str,
        translate: Callable[[], tuple[str, Sequence[str]]],
        prototype: Any,
        patience: float,
    ) -> None:
        self.key, self.translate, self.prototype = key, translate, prototype
        self.patience = patience
        self.spent = 0.0
        """The seconds that the interpreter has taken so far. Callers add to it."""
        self._function: Any = None
        self._looked = False

    def compiled(self, ahead: float = 0.0) -> Any:
        """The machine code, or None if it does not pay with `ahead` seconds of work to come."""
        if (mode := _mode()) == "never":
            return None
        cost = float("inf") if mode == "always" else self.spent + ahead
        worth_loading = cost > _LOADING_SECONDS and not self._looked
        if self._function is None and not _failures and (worth_loading or cost > self.patience):
            with _lock:
                if self._function is None and not _failures:
                    self._obtain(may_compile=cost > self.patience)
        return self._function

    def _obtain(self, may_compile: bool) -> None:
        self._looked = True
        try:
            if _forked_while_busy:
                raise RuntimeError("this process was forked while another thread was compiling")
            from steamtables.kernels.compiler import machine

            code = cache.read(self.key)
            if code is None and may_compile:
                code = self._compile()
            if code is not None:
                self._function = self.prototype(machine.load(code))
        except Exception as error:
            # Whatever is wrong with the compiler, the interpreter gives the same results.
            if may_compile:
                _failures.append(error)
                message = f"steamtables cannot compile its kernels: {error}."
                warnings.warn(f"{message} Results are the same, but slow.", CompilerWarning, 2)

    def _compile(self) -> bytes:
        from steamtables.kernels.compiler import machine

        def work() -> None:
            try:
                with _compiler, cache.turn(self.key):
                    if (code := cache.read(self.key)) is None:
                        code = machine.assemble(*self.translate())
                        cache.check_sources()
                        cache.write(self.key, code)
                outcome.set_result(code)
            except BaseException as error:
                outcome.set_exception(error)

        # In the compiler's own thread, Ctrl-C would be swallowed or leave it in disorder.
        outcome: Future[bytes] = Future()
        threading.Thread(target=work, daemon=True).start()
        if not wait([outcome], _SILENT_SECONDS).done and sys.stderr:
            note = "steamtables: compiling for this machine, which takes some seconds and is kept."
            print(note, file=sys.stderr, flush=True)
        return outcome.result()


def procedure(
    key: str,
    function: Callable[..., None],
    records: Sequence[Any],
    kinds: Sequence[str],
    patience: float,
    brief: bool = False,
) -> Kernel:
    """The kernel of code for one state. `records` are its first arguments, `kinds` type the rest.

    A kind is "int64", "float64" or a pointer such as "int32*".
    A `brief` one saves time by keeping the GIL, and by taking only what `ctypes.byref` gives.
    """

    def translate() -> tuple[str, Sequence[str]]:
        from steamtables.kernels.compiler import procedures

        return procedures.translate(function, records, kinds)

    plain: dict[str, Any] = {"int64": ctypes.c_int64, "float64": ctypes.c_double}
    arguments = [plain.get(kind, ctypes.c_void_p) for kind in kinds]
    prototype = ctypes.PYFUNCTYPE(None) if brief else ctypes.CFUNCTYPE(None, *arguments)
    return Kernel(f"{function.__name__} {key}", translate, prototype, patience)


def loop(key: str, formula: Formula, patience: float = 0.05) -> Kernel:
    """The kernel of a formula over some states of a block, as `formulas.loop` describes it."""

    def translate() -> tuple[str, Sequence[str]]:
        from steamtables.kernels.compiler import formulas

        return "loop", [
            formulas.DECLARATIONS + "\n" + formulas.loop("loop", formulas.record(formula)[0])
        ]

    whole, pointer = ctypes.c_int64, ctypes.c_void_p
    prototype = ctypes.CFUNCTYPE(None, whole, pointer, pointer, whole, pointer, whole)
    return Kernel(f"loop {key}", translate, prototype, patience)
