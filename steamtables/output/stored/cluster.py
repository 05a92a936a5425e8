"""Running jobs on dask.distributed, and noticing in good time when the cluster fails."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

import cloudpickle
import dask

from steamtables.errors import BuildError
from steamtables.output.stored.chunks import Task, active_scheduler
from steamtables.version import __version__

if TYPE_CHECKING:
    from distributed import Client, Future

TIMEOUT_KEY = "steamtables.timeout"
"""The dask setting for the seconds that a scheduler may take to answer."""
WORKER_TIMEOUT_KEY = "steamtables.worker-timeout"
"""And for the seconds to wait while there is no worker. By default there is no limit."""
DEFAULT_TIMEOUT = 30.0

_PULSE = 1.0


def active_client() -> Client | None:
    """The Client that dask itself would use now."""
    if "distributed" not in sys.modules:
        return None
    owner = getattr(active_scheduler(), "__self__", None)
    return owner if isinstance(owner, sys.modules["distributed"].Client) else None


def _remote_call(task: Task) -> Callable[[list[Any]], tuple[str | None, str, Any]]:
    """A function that travels by value, so that it runs where this package is not installed.

    The task is no argument of it, since dask logs those on failure and it may hold credentials.
    """
    expected, payload = __version__, cloudpickle.dumps(task)

    def steamtables_chunk(known: list[Any]) -> tuple[str | None, str, Any]:
        import importlib
        import pickle

        worker = importlib.import_module("distributed").get_worker().address
        try:
            version = importlib.import_module("steamtables").__version__
        except (ImportError, AttributeError):
            return None, worker, None
        return version, worker, pickle.loads(payload)(known) if version == expected else None

    return steamtables_chunk


def _check_version(version: str | None, worker: str) -> None:
    if version != __version__:
        has = f"has steamtables {version}" if version else "does not have steamtables installed"
        raise BuildError(f"{worker} {has}. Install version {__version__} on every worker.")


class Cluster:
    """Tasks go to the workers as bytes, so that the scheduler needs nothing but dask."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.address = client.scheduler.address if client.scheduler else "its address"
        self.timeout = float(dask.config.get(TIMEOUT_KEY, DEFAULT_TIMEOUT))
        self.threads = self.width = 1
        self._running: set[Future] = set()
        self._finished: SimpleQueue[Future | None] = SimpleQueue()
        self._results: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        self._had_workers = self._checked = time.monotonic()
        self._check_health()
        # A download from a silent scheduler never returns, so it must not hold up the exit.
        threading.Thread(target=self._download, name="steamtables-download", daemon=True).start()

    def submit(self, task: Task) -> None:
        from distributed import futures_of

        # The chunks of a persisted Dataset are on the workers already.
        known = task.take_out(futures_of)
        try:
            future = self.client.submit(_remote_call(task), known, pure=False)
        except Exception:
            self._check_health()
            raise
        self._running.add(future)
        future.add_done_callback(self._finished.put)

    def take(self) -> Any:
        from distributed import KilledWorker

        while True:
            if time.monotonic() - self._checked >= _PULSE:
                self._check_health()
            with suppress(Empty):
                result, error = self._results.get(timeout=_PULSE)
                break
        if isinstance(error, KilledWorker):
            raise BuildError(
                "one chunk killed every worker that tried it, most likely for want of memory. "
                "Use smaller chunks."
            ) from error
        if isinstance(error, CancelledError):
            raise self._lost() from error
        if error:
            # A download can break before the client has noticed that its scheduler is gone.
            self._check_health()
            raise error
        version, worker, value = result
        _check_version(version, f"the worker at {worker}")
        return value

    def close(self) -> None:
        self._finished.put(None)
        for future in list(self._running):
            future.release()

    def _download(self) -> None:
        while (future := self._finished.get()) is not None:
            try:
                self._results.put((future.result(), None))
            except BaseException as error:
                self._results.put((None, error))
            self._running.discard(future)
            future.release()

    def _check_health(self) -> None:
        threads = sum(self._ask(lambda: self.client.scheduler.ncores()).values())
        # One task waits behind each that runs, so that no worker idles during a round trip.
        self.threads, self.width = max(1, threads), max(2, 2 * threads)
        self._checked = time.monotonic()
        if threads:
            self._had_workers = self._checked
        patience = dask.config.get(WORKER_TIMEOUT_KEY, None)
        if patience is not None and self._checked - self._had_workers > patience:
            raise BuildError(
                f"the scheduler at {self.address} has had no worker for {patience:g} s. "
                "Start some, or allow more time with --timeout."
            )

    def _ask(self, question: Callable[[], Any]) -> Any:
        async def ask() -> Any:
            return await question()

        if self.client.status != "running":
            raise self._lost()
        try:
            return self.client.sync(ask, callback_timeout=self.timeout)
        except (OSError, AttributeError, RuntimeError, CancelledError) as error:
            raise self._lost() from error

    def _lost(self) -> BuildError:
        return BuildError(
            f"the scheduler at {self.address} went away, "
            f"or gave no answer within {self.timeout:g} s."
        )
