"""A clock for the work that grows with the number of states. It stops for what is done once."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from time import thread_time


class _Stopped(threading.local):
    seconds = 0.0


_stopped = _Stopped()


def working_seconds() -> float:
    return thread_time() - _stopped.seconds


@contextmanager
def preparing() -> Iterator[None]:
    began = working_seconds()
    try:
        yield
    finally:
        _stopped.seconds += working_seconds() - began
