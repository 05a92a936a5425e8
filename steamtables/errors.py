"""The errors and warnings that users meet."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The request cannot be right. The message names the cause and the cure."""


class BuildError(RuntimeError):
    """A sound request failed on the way, for a reason such as a full disk."""


class RangeWarning(UserWarning):
    """A request lies wholly outside the range of its formulation."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> InputError:
    """The error for a name that is not among `choices`, with the nearest one that is."""
    known = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(name).lower(), known, n=1)
    message = f"unknown {kind} {name!r}."
    if nearest:
        message += f" Did you mean {known[nearest[0]]!r}?"
    if not nearest or len(known) <= 24:
        message += f" Choose from: {', '.join(known.values())}."
    return InputError(message)
