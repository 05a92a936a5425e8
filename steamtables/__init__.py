"""Tables of water, steam and gas virial coefficients, as labelled xarray Datasets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from steamtables.errors import BuildError, InputError, RangeWarning
from steamtables.version import __version__

if TYPE_CHECKING:
    from steamtables.datasets.virial.functions import virial
    from steamtables.datasets.water.functions import grid, saturation, states
    from steamtables.gas.gases import Gas
    from steamtables.gas.potentials import (
        HardSphere,
        Kihara,
        LennardJones,
        PairPotential,
        SquareWell,
        Stockmayer,
    )
    from steamtables.gas.series import VirialSeries
    from steamtables.output.writing import write
    from steamtables.recipe.loading import build

# Imported on first use, so that the command line can answer --help without xarray.
_HOMES = {
    "Gas": "gas.gases",
    "HardSphere": "gas.potentials",
    "Kihara": "gas.potentials",
    "LennardJones": "gas.potentials",
    "PairPotential": "gas.potentials",
    "SquareWell": "gas.potentials",
    "Stockmayer": "gas.potentials",
    "VirialSeries": "gas.series",
    "build": "recipe.loading",
    "grid": "datasets.water.functions",
    "saturation": "datasets.water.functions",
    "states": "datasets.water.functions",
    "virial": "datasets.virial.functions",
    "write": "output.writing",
}

__all__ = [
    "BuildError",
    "Gas",
    "HardSphere",
    "InputError",
    "Kihara",
    "LennardJones",
    "PairPotential",
    "RangeWarning",
    "SquareWell",
    "Stockmayer",
    "VirialSeries",
    "__version__",
    "build",
    "grid",
    "saturation",
    "states",
    "virial",
    "write",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
