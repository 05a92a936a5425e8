"""The command line. Commands import the heavy libraries when they run, so that --help is quick."""

from steamtables.cli.app import main

__all__ = ["main"]
