from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return ROOT


@pytest.fixture(scope="session")
def reference_data():
    """The folder of measured and independently computed data, which is not distributed."""
    folder = ROOT.parent / "shared"
    if not (folder / "water").is_dir():
        pytest.skip("the reference data sets are not beside this checkout")
    return folder
