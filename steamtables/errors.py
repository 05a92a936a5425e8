"""The errors and warnings that users meet."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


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
    known = {choice.lower(): choice for choice in choices}
    typed = str(name).lower()
    nearest = [c for c in get_close_matches(typed, known, n=5) if _could_mean(typed, c)]
    message = f"unknown {kind} {name!r}."
    if nearest:
        message += f" Did you mean {known[nearest[0]]!r}?"
    if not nearest or len(known) <= 24:
        message += f" Choose from: {', '.join(known.values())}."
    return InputError(message)


def _could_mean(typed: str, choice: str) -> bool:
    """Whether each word that was typed is one of the choice's, misspelled or cut short.

    A further word makes another thing: saturation_temperature is not temperature.
    """
    ours, theirs = (re.findall(r"[^\W_]+", text) for text in (typed, choice))
    if get_close_matches("".join(ours), ["".join(theirs)], cutoff=0.92):
        return True
    ours = [word for word in ours if word not in ("specific", "dynamic", "of")]
    return all(
        any(word == t or (len(word) > 2 and t.startswith(word)) for t in theirs)
        or (len(ours) >= len(theirs) - theirs.count("of") and _misspelled(word, theirs))
        for word in ours
    )


def _misspelled(word: str, words: list[str]) -> bool:
    return bool(get_close_matches(word, words, cutoff=0.72))
