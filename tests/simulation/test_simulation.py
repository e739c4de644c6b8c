"""The quick set. `make simulate` runs the long one."""

import os

import pytest

from tests.simulation.places import POSTGRESQL, SQLITE, WAL
from tests.simulation.server import Server
from tests.simulation.steps import FULL, KILL, RESTART, RIVAL
from tests.simulation.stories import every_step, random_story


@pytest.fixture
def server(storage):
    if storage != POSTGRESQL:
        yield None
        return
    if not os.environ.get("GRIDSETTLE_TEST_POSTGRES"):  # which says that one is installed; that one is left alone
        pytest.skip("needs a PostgreSQL server: run the tests through scripts/with-postgres.sh")
    with Server() as own:
        yield own


@pytest.mark.parametrize(("storage", "seed"), [(WAL, 1), (POSTGRESQL, 1)])
def test_a_random_story(tmp_path, storage, server, seed):
    tally = random_story(tmp_path, storage, server, seed, length=12)
    assert sum(tally[kind] for kind in (KILL, FULL, RIVAL, RESTART)) >= 5, "most faults miss the steps that they aim at"


def test_a_kill_before_and_after_each_commit_and_at_each_file_of_an_import_or_a_run(tmp_path):
    struck = ("figures", "settle", "invoice", "grant", "pay", "pay_out")
    tally = every_step(tmp_path, SQLITE, None, KILL, ("rename", "commit", "committed"), only=struck)
    assert tally[KILL] == 2 * len(struck) + 4 + 2  # two files and their rows; a run's rules and lines
