"""Tables of water, steam and gas virial coefficients, as labelled xarray Datasets."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from steamtables.errors import BuildError, InputError, RangeWarning
from steamtables.version import __version__

if TYPE_CHECKING:
    from steamtables.charts.diagrams import plot_diagram
    from steamtables.charts.options import ChartWarning
    from steamtables.charts.saving import save_chart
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
    from steamtables.measured.acoustic import from_acoustic
    from steamtables.measured.as_gas import source_of
    from steamtables.measured.grouping import FitWarning
    from steamtables.measured.isotherms import fit_isotherms
    from steamtables.measured.potential import fit_potential
    from steamtables.measured.results import points_of
    from steamtables.measured.series import fit_series
    from steamtables.measured.sound import fit_sound_speeds
    from steamtables.output.writing import write
    from steamtables.recipe.loading import build
    from steamtables.recipe.plotting import plot_fit, plot_lines, plot_map

# Imported on first use, so that the command line can answer --help without xarray.
_HOMES = {
    "ChartWarning": "charts.options",
    "FitWarning": "measured.grouping",
    "Gas": "gas.gases",
    "HardSphere": "gas.potentials",
    "Kihara": "gas.potentials",
    "LennardJones": "gas.potentials",
    "PairPotential": "gas.potentials",
    "SquareWell": "gas.potentials",
    "Stockmayer": "gas.potentials",
    "VirialSeries": "gas.series",
    "build": "recipe.loading",
    "fit_isotherms": "measured.isotherms",
    "fit_potential": "measured.potential",
    "fit_series": "measured.series",
    "fit_sound_speeds": "measured.sound",
    "from_acoustic": "measured.acoustic",
    "grid": "datasets.water.functions",
    "plot_diagram": "charts.diagrams",
    "plot_fit": "recipe.plotting",
    "plot_lines": "recipe.plotting",
    "plot_map": "recipe.plotting",
    "points_of": "measured.results",
    "saturation": "datasets.water.functions",
    "save_chart": "charts.saving",
    "source_of": "measured.as_gas",
    "states": "datasets.water.functions",
    "virial": "datasets.virial.functions",
    "write": "output.writing",
}

__all__ = [
    "BuildError",
    "ChartWarning",
    "FitWarning",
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
    "fit_isotherms",
    "fit_potential",
    "fit_series",
    "fit_sound_speeds",
    "from_acoustic",
    "grid",
    "plot_diagram",
    "plot_fit",
    "plot_lines",
    "plot_map",
    "points_of",
    "saturation",
    "save_chart",
    "source_of",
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
