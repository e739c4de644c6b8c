import shutil
from datetime import UTC, datetime

import pytest

import gridsettle
from gridsettle.authoring.new_tariff import new_tariff
from tests.app.conftest import printed

__all__ = ["printed"]

NOW = datetime(2024, 5, 20, 12, tzinfo=UTC)


@pytest.fixture(scope="session")
def first_drafts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drafts")
    new_tariff(folder / "own", "own", title=None, first_day=None, database="", now=NOW)
    gridsettle.init(folder / "eim", tariff="wapa-dsw-eim")
    return folder


@pytest.fixture
def own(first_drafts, tmp_path):
    """A new tariff, in force from 2024-06-01."""
    return gridsettle.Workspace(shutil.copytree(first_drafts / "own", tmp_path / "own"), now=NOW)


@pytest.fixture
def eim(first_drafts, tmp_path):
    return gridsettle.Workspace(shutil.copytree(first_drafts / "eim", tmp_path / "eim"), now=NOW)
