import gc
import os
import uuid
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import make_url


def pytest_configure(config):
    gc.set_threshold(200_000)  # as the command line sets it
    config.addinivalue_line("markers", "long: takes so long that it should start first")


def pytest_collection_modifyitems(items):
    """A long file that started last would leave the other cores idle."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))
    gc.freeze()  # or each full collection would walk every module and test


@pytest.fixture(scope="module", params=["as short", "as long"])
def either_length(request):
    """Short columns take shortcuts, so small examples must also be run the way that long ones are."""
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "as long":
            patch.setattr("engine.columns.SHORT", 0)
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and public samples, which the repository does not hold."""
    folder = os.environ.get("GRIDSETTLE_SHARED")
    if not folder:
        pytest.skip("set GRIDSETTLE_SHARED to the folder of reference cases and samples")
    return Path(folder)


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    """What to pass to `gridsettle.init` as `database`: None for SQLite, or the URL of a new PostgreSQL database."""
    if request.param == "sqlite":
        yield None
        return
    server = os.environ.get("GRIDSETTLE_TEST_POSTGRES")
    if not server:
        pytest.skip("needs a PostgreSQL server: run the tests through scripts/with-postgres.sh")
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield make_url(server).set(database=name).render_as_string(hide_password=False)
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
