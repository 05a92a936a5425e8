"""One state as plain floats, and a list of such states as a Dataset."""

from steamtables.single_state.function import state as state
from steamtables.single_state.result import State as State
from steamtables.single_state.result import _restore as _restore  # Pickles name it by this path.
