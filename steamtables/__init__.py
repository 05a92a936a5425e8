"""Tables of water, steam and gas virial coefficients, as labelled xarray Datasets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from steamtables.errors import BuildError, InputError, RangeWarning
from steamtables.version import __version__

if TYPE_CHECKING:
    from steamtables.datasets.water.functions import grid, saturation, states
    from steamtables.output.writing import write
    from steamtables.recipe.loading import build

# Imported on first use, so that the command line can answer --help without xarray.
_HOMES = {
    "build": "recipe.loading",
    "grid": "datasets.water.functions",
    "saturation": "datasets.water.functions",
    "states": "datasets.water.functions",
    "write": "output.writing",
}

__all__ = [
    "BuildError",
    "InputError",
    "RangeWarning",
    "__version__",
    "build",
    "grid",
    "saturation",
    "states",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
