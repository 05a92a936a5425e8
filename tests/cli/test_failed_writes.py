"""A full disk, a closed pipe, and an output that the shell makes the same file as the input."""

import errno
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

LOG = "T [K],p [bar]\n300,1\n"
FULL = Path("/dev/full")
needs_full_device = pytest.mark.skipif(not FULL.exists(), reason="there is no /dev/full")


def run(*arguments, **streams):
    program = [sys.executable, "-c", "from steamtables.cli import main; main()", *arguments]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(program, stderr=subprocess.PIPE, text=True, env=buffered, **streams)
    return done.returncode, done.stderr


@needs_full_device
@pytest.mark.parametrize("arguments", [["--version"], ["--help"], ["states", "-"]])
def test_a_full_standard_output_is_an_error_of_one_line(arguments):
    with FULL.open("w") as full:
        status, message = run(*arguments, stdout=full, input=LOG)
    assert status == 1
    assert message == "error: could not write to standard output: No space left on device.\n"


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe otherwise")
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as closed:
        assert run("--version", stdout=closed) == (1, "")


@needs_full_device
@pytest.mark.parametrize("output", ["out.xlsx", "out.parquet", "out.nc"])
def test_a_full_temporary_file_is_an_error_of_one_line(command, monkeypatch, output):
    pytest.importorskip("pyarrow")
    Path("log.csv").write_text(LOG)
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: FULL.open("w+b"))
    status, _, message = command("states", "log.csv", "-o", output)
    assert (status, message.count("\n")) == (1, 1)
    assert re.search(f"could not write ({output}|in the temporary folder.*): No space", message)
    assert os.listdir() == ["log.csv"]


def test_a_pipe_that_cannot_be_copied_blames_the_temporary_folder(command, monkeypatch):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("log.csv").write_text(LOG)
    with open("log.csv") as log:
        monkeypatch.setattr(sys, "stdin", log)
        monkeypatch.setattr(tempfile, "TemporaryDirectory", full)
        status, _, message = command("states", "-")
    assert status == 1
    assert "standard input to the temporary folder: No space" in message


@pytest.mark.parametrize(
    "arguments",
    [("states", "-", "-o", "log.csv"), ("states", "log.csv"), ("states", "-"), ("fit", "log.csv")],
)
def test_a_redirection_never_changes_the_input(command, monkeypatch, arguments):
    Path("log.csv").write_text(LOG)
    with open("log.csv") as read, open("log.csv", "a") as appended, monkeypatch.context() as shell:
        shell.setattr(sys, "stdin", read)
        shell.setattr(sys, "stdout", appended)
        status, _, message = command(*arguments)
    assert status == 2
    assert "is the input, which is never overwritten" in message
    assert Path("log.csv").read_text() == LOG
