import pytest

from tests.output.stored.forking import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("forked")) as server:
        yield server
