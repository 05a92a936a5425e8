import textwrap
from pathlib import Path

import dask
import pytest
from hypothesis import settings

from steamtables.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return ROOT


@pytest.fixture(scope="session")
def reference_data():
    """The folder of measured and independently computed data, which is not distributed."""
    folder = ROOT.parent / "shared"
    if not (folder / "water").is_dir():
        pytest.skip("the reference data sets are not beside this checkout")
    return folder


@pytest.fixture
def flagged():
    """Where a Dataset has a flag, found by its CF attributes as a user would."""

    def flagged(dataset, meaning):
        attributes = dataset["flags"].attrs
        bit = attributes["flag_masks"][attributes["flag_meanings"].split().index(meaning)]
        return (dataset["flags"].values & bit) != 0

    return flagged


@pytest.fixture
def interpreted(monkeypatch):
    """For results that are compared bit for bit: compiling on the way would change last digits."""
    monkeypatch.setenv("STEAMTABLES_COMPILE", "never")


@pytest.fixture
def no_compute():
    """A context in which any dask computation fails the test."""

    def refuse(*args, **kwargs):
        raise AssertionError("dask computed something")

    return lambda: dask.config.set(scheduler=refuse)


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Run the command line in a scratch folder; gives the exit status, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return command


@pytest.fixture
def recipe(tmp_path):
    """Save a recipe's text; gives its path."""

    def recipe(text, name="table.toml"):
        (tmp_path / name).write_text(textwrap.dedent(text), encoding="utf-8")
        return tmp_path / name

    return recipe
