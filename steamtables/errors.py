"""The errors and warnings that users meet."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_FILLERS = ("specific", "dynamic", "of")
"""Words that leave the meaning of a name as it is."""


class InputError(ValueError):
    """The request cannot be right. It is a ValueError whose message names the cause and the cure.

    Example:
        >>> try:
        ...     st.saturation(temperature=300, model="if79")
        ... except st.InputError as error:
        ...     print(error)
        unknown model 'if79'. ...
    """


class BuildError(RuntimeError):
    """A sound request failed on the way, for a reason such as a full disk. It is a RuntimeError.

    Example:
        >>> try:
        ...     path = st.write(st.build("saturation-pressure"), "saturation.nc")
        ... except st.BuildError as error:
        ...     print("not written:", error)
    """


class RangeWarning(UserWarning):
    """A request lies wholly outside the range of its formulation.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings(action="ignore", category=st.RangeWarning):
        ...     st.states(temperature=25, pressure=1e5).density.item()  # 25 K, not 25 °C
        nan
    """


class UnitWarning(UserWarning):
    """Bare numbers were taken as SI, although they seem to be in another unit.

    Example:
        >>> st.states(pressure=([10, 20], "bar"), quality=1).temperature.size  # No warning.
        2
    """


class DataWarning(UserWarning):
    """A table disagrees with what is computed from it, or a part of it needs a second look.

    Example:
        >>> import pandas as pd, warnings
        >>> log = pd.DataFrame({"T [degC]": [250], "p [bar]": [10], "phase": ["liquid"]})
        >>> with warnings.catch_warnings(record=True, action="always") as caught:
        ...     result = st.annotate(log)
        >>> caught[0].category is st.DataWarning
        True
    """


class CompilerWarning(UserWarning):
    """The kernels cannot be compiled here, so large requests are slow. The results are the same.

    Example:
        >>> import warnings
        >>> with warnings.catch_warnings(action="error", category=st.CompilerWarning):
        ...     table = st.build("steam-si").compute()  # Fails rather than crawls.
    """


def unknown(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among `choices`, with the nearest one that is."""
    known = list({choice.lower(): choice for choice in choices}.values())
    message = f"unknown {kind} {name!r}."
    if meant := nearest(name, known):
        message += f" Did you mean {meant!r}?"
    if not meant or len(known) <= 24:
        message += f" Choose from: {', '.join(known)}."
    return InputError(message)


def nearest(name: object, choices: Iterable[str]) -> str | None:
    """The choice of which `name` is a misspelling or a short form, if there is one."""
    known = {choice.lower(): choice for choice in choices}
    typed = str(name).lower()
    close = get_close_matches(typed, known, n=5)
    return next((known[choice] for choice in close if _could_mean(typed, choice)), None)


def _could_mean(typed: str, choice: str) -> bool:
    """Whether each word that was typed is one of the choice's, misspelled or cut short.

    A further word makes another thing: saturation_temperature is not temperature. In a name with
    underscores so does a missing one, while a heading or a recipe's name may be given in part.
    """
    ours, theirs = (re.findall(r"[^\W_]+", text) for text in (typed, choice))
    in_part = "_" not in choice
    if get_close_matches("".join(ours), ["".join(theirs)], cutoff=0.92 if in_part else 1.0):
        return True
    ours, theirs = ([word for word in words if word not in _FILLERS] for words in (ours, theirs))
    whole = len(ours) >= len(theirs)
    if not ours or len(ours) > len(theirs) or not (whole or in_part):
        return False
    for word in ours:
        matches = [t for t in theirs if word == t or (len(word) > 2 and t.startswith(word))]
        if whole:
            matches += get_close_matches(word, theirs, cutoff=0.72)
        if not matches:
            return False
        theirs.remove(min(matches, key=lambda match: match != word))
    return True
