"""Saving a chart."""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text

from steamtables.charts.options import are_numbers, format_named
from steamtables.errors import InputError
from steamtables.output.replacing import replacing

_MOST_PIXELS = 10**8
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def save_chart(figure: Figure, path: str | os.PathLike[str], *, dpi: float = 200) -> Path:
    """Save a figure. The file appears under its name only when it is complete.

    Args:
        figure: From one of the `plot_` functions, or any other Matplotlib figure.
        path: Its suffix picks the format: .png, .svg or .pdf.
        dpi: Pixels per inch of a PNG, and of a fine map's cells in SVG and PDF.

    Returns:
        The path.

    Raises:
        InputError: For another suffix, or a `dpi` that is too low or too high for the size.

    Example:
        >>> figure = st.plot_lines(st.virial("Ar", range(150, 501, 10)), "second_virial")
        >>> st.save_chart(figure, "argon.svg").name
        'argon.svg'
    """
    if not isinstance(figure, Figure):
        raise InputError(
            f"save_chart takes a figure and then a path, not a {type(figure).__name__}."
        )
    path = Path(path).expanduser()
    suffix = format_named(path.suffix)
    finest = int((_MOST_PIXELS / figure.get_size_inches().prod()) ** 0.5)
    if not (are_numbers([dpi]) and 30 <= dpi <= finest):
        raise InputError(f"dpi must be from 30 to {finest} for a chart of this size, not {dpi!r}.")
    # Journals ask for TrueType (42), as which Matplotlib cannot embed every fallback font.
    fallback = any(len(text.get_fontfamily()) > 1 for text in figure.findobj(Text))
    settings: Any = {"pdf.fonttype": 3 if fallback else 42, "svg.hashsalt": "steamtables"}
    with replacing(path) as partial, rc_context(settings), warnings.catch_warnings():
        # The font to install was named when the text was written.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(partial, format=suffix, dpi=dpi, metadata=_UNDATED.get(suffix))
    return path
