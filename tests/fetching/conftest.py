import pytest

import gridsettle
from gridsettle.operations.fetching import pacing
from tests.app.conftest import printed
from tests.fetching.mirror import Clock, Mirror
from tests.intake.conftest import empty, listed, originals

__all__ = ["empty", "listed", "originals", "printed"]


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(pacing, "time", lambda: clock.now)
    monkeypatch.setattr(pacing, "sleep", clock.sleep)
    return clock


@pytest.fixture
def mirror():
    mirror = Mirror()
    yield mirror
    mirror.stop()


def connect(area, mirror, more=""):
    with (area.path / "gridsettle.toml").open("a") as settings:
        settings.write(f'[oasis]\nbase = "{mirror.base}"\n{more}\n')
    area.workspace = gridsettle.Workspace(area.path)
    return area


@pytest.fixture
def area(listed, mirror):
    """Its lists name the nodes HUB and LAP."""
    return connect(listed, mirror)
