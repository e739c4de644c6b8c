import os

import pytest

from tests.app.conftest import command, printed
from tests.intake.conftest import empty, loaded, originals
from tests.spreading.s3 import serving
from tests.spreading.week import Week

__all__ = ["command", "empty", "loaded", "originals", "printed"]


@pytest.fixture(scope="session")
def first_week(tmp_path_factory):
    return Week(tmp_path_factory.mktemp("week"))


@pytest.fixture
def serial(tmp_path, first_week):
    """On SQLite and a folder, to be settled without workers."""
    return first_week.copy(tmp_path / "serial")


@pytest.fixture(scope="module")
def s3():
    with serving() as server, pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("AWS_")]:
            patch.delenv(name)
        for name, value in server.environment.items():
            patch.setenv(name, value)
        yield server
