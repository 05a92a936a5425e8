import numpy as np
import pytest


@pytest.fixture
def drawn():
    """The x and y of a figure's lines of one kind, by label, or in order where they have none."""

    def drawn(figure, kind, panel=0):
        lines = [line for line in figure.axes[panel].lines if line.get_gid() == kind]
        labels = [line.get_label() for line in lines]
        keys = [k if label[:1] in ("", "_") else label for k, label in enumerate(labels)]
        return {
            key: np.array(line.get_data(), float) for key, line in zip(keys, lines, strict=True)
        }

    return drawn
