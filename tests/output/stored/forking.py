"""`python -m module` as a real process, without its second of importing other people's libraries.

A server imports those once, and forks for each command. It never imports steamtables, and a command
ends as an interpreter does, with its exit handlers.
"""

import gc
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

LIBRARIES = "dask.array dask.cli distributed netCDF4 pint pydantic typer xarray zarr"


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.005)


class Server(subprocess.Popen):
    def __init__(self, folder):
        self.folder = folder
        super().__init__(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": ""},
        )

    def start(self, arguments, cwd, environment, file_size=None):
        notes = tempfile.mkdtemp(dir=self.folder)
        request = [notes, arguments, str(cwd), environment, file_size]
        print(json.dumps(request), file=self.stdin, flush=True)
        return Forked(int(self.stdout.readline()), Path(notes))


class Forked:
    """A process that leads a session of its own."""

    def __init__(self, pid, notes):
        self.pid, self.notes = pid, notes

    def poll(self):
        status = self.notes / "status"
        return int(status.read_text()) if status.exists() else None

    def send_signal(self, number):
        os.kill(self.pid, number)

    def wait(self):
        """The exit status and the standard error."""
        wait_for(lambda: self.poll() is not None, 120)
        return self.poll(), (self.notes / "stderr").read_text("utf-8")


def _serve():
    """Returns only in a forked process, with what that is to run."""
    for library in LIBRARIES.split():
        import_module(library)
    gc.freeze()
    for line in sys.stdin:
        notes, *request = json.loads(line)
        if os.fork():
            continue
        if not (pid := os.fork()):
            return Path(notes), *request
        # This process stays behind to note how its child ends.
        status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        Path(notes, "ending").write_text(str(status))
        Path(notes, "ending").rename(Path(notes, "status"))
        os._exit(0)
    sys.exit()


def _run(notes, arguments, cwd, environment, file_size):
    import resource

    import dask

    os.setsid()
    os.dup2(os.open(notes / "stderr", os.O_WRONLY | os.O_CREAT), 2)
    print(os.getpid(), flush=True)
    for descriptor in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    # A shell's background job ignores Ctrl-C, and would pass that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if file_size:
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size))
    os.chdir(cwd)
    os.environ.update(environment)
    dask.config.refresh()
    sys.path[:0] = [cwd, environment["PYTHONPATH"]]
    sys.argv = arguments
    runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    _run(*_serve())
