"""Published check values, recomputed.

Each module of `sources` has a tuple `SOURCES`, and is found by its place there.
"""

from importlib import import_module
from pkgutil import iter_modules

from steamtables.verification import sources
from steamtables.verification.checks import Source


def all_sources() -> list[Source]:
    modules = (
        import_module(f"{sources.__name__}.{m.name}") for m in iter_modules(sources.__path__)
    )
    return [source for module in modules for source in module.SOURCES]
