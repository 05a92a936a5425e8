"""Starting or joining a dask cluster for the length of a command."""

from __future__ import annotations

import logging
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

import dask

from steamtables.errors import BuildError, InputError
from steamtables.output.stored.cluster import TIMEOUT_KEY, WORKER_TIMEOUT_KEY

if TYPE_CHECKING:
    from distributed import Client, LocalCluster

_LOOPBACK = "127.0.0.1"
_CLOSING_SECONDS = 2

_ALLOCATOR = {"MALLOC_MMAP_THRESHOLD_": 2**25, "MALLOC_TOP_PAD_": 2**26}
"""dask has glibc hand every freed array back to the system, which slows a chunk threefold."""


@contextmanager
def connected(workers: int | None, scheduler: str | None, timeout: float) -> Iterator[None]:
    """With neither workers nor a scheduler, the work stays on the threads of this process."""
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            # A batch system ends a job with SIGTERM, which deserves the clean-up of Ctrl-C.
            previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGTERM, previous)
        if workers or scheduler:
            from distributed import Client

            settings = {TIMEOUT_KEY: timeout, WORKER_TIMEOUT_KEY: timeout}
            stack.enter_context(
                dask.config.set(settings | {"distributed.comm.timeouts.connect": timeout})
            )
            if scheduler:
                client = _join(scheduler, timeout)
            else:
                client = Client(
                    stack.enter_context(local_cluster(workers or 1)), direct_to_workers=True
                )
                client.run(_ignore_ctrl_c)
            stack.callback(_leave, client)
        yield


def local_cluster(workers: int) -> LocalCluster:
    """Processes of one thread each, with every port on loopback."""
    from distributed import LocalCluster

    dask.config.set({f"distributed.nanny.pre-spawn-environ.{k}": v for k, v in _ALLOCATOR.items()})
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host=_LOOPBACK,
        dashboard_address=f"{_LOOPBACK}:0",
        worker_dashboard_address=f"{_LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )


def _ignore_ctrl_c() -> None:
    """It reaches the whole process group, but stopping the workers is the client's job."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _join(scheduler: str, timeout: float) -> Client:
    import json

    from distributed import Client

    # Our own message says what went wrong, without the tracebacks of every retry.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    deadline, address = time.monotonic() + timeout, scheduler
    if scheduler.endswith(".json") or Path(scheduler).is_file():
        # A scheduler that is starting may not have written its file yet.
        while True:
            try:
                address = json.loads(Path(scheduler).read_text())["address"]
                break
            except (OSError, ValueError, KeyError, TypeError):
                if time.monotonic() > deadline:
                    raise BuildError(
                        f"{scheduler} did not name a scheduler within {timeout:g} s. "
                        "Start one with `dask scheduler --scheduler-file`."
                    ) from None
                time.sleep(0.2)
    try:
        return Client(address, timeout=max(1.0, deadline - time.monotonic()))
    except (ValueError, TypeError) as error:
        raise InputError(
            f"cannot use the scheduler address {address!r}: {error}. It looks like tcp://HOST:8786."
        ) from None
    except (OSError, RuntimeError) as error:
        raise BuildError(
            f"could not reach the scheduler at {address} within {timeout:g} s "
            f"({str(error) or 'no answer'}). Check the address, and that it is running."
        ) from None


def _leave(client: Client) -> None:
    with suppress(Exception):
        client.close(timeout=_CLOSING_SECONDS)
