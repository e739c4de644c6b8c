"""Running each folder of scenarios once, whichever of the workers asks for it."""

import fcntl
import io
import json
import os
import re
from pathlib import Path

import pytest

from gridsettle.operations.rule_sources import SHARED, read_tariff, tariff_names
from gridsettle.scenarios.coverage import coverage_of
from gridsettle.scenarios.runner import run_features

REPO = Path(__file__).parents[2]
TARIFFS = tariff_names(REPO)
# A new tariff or folder falls into one half or the other by itself. The shared folder is first, as both halves need it.
FOLDERS = sorted(f"features/{path.name}" for path in (REPO / "features").iterdir() if path.name != SHARED)
HALVES = [f"features/{SHARED}", *FOLDERS[0::2]], [*FOLDERS[1::2], "tests/scenarios/language"]


def reached_by(folder, tmp_path_factory):
    """Fails unless every scenario passes and can be explained."""
    base = tmp_path_factory.getbasetemp()
    kept = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / f"{Path(folder).name}.scenarios"
    with kept.open("a+", encoding="utf-8") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        if not kept.stat().st_size:
            outcome = run_features(REPO, [REPO / folder], out=(out := io.StringIO()), explain=True)
            json.dump([outcome.failed, out.getvalue(), sorted(outcome.reached)], file)
        file.seek(0)
        failed, report, reached = json.load(file)
    if failed:
        pytest.fail("".join(re.findall(r"^FAILED.*?(?=^\S)", report, re.MULTILINE | re.DOTALL)), pytrace=False)
    # The engine's name for a step of a formula that it has no words for.
    assert "this value" not in report
    return set(reached)


def check_folder(folder, tmp_path_factory):
    """A tariff's own scenarios and the shared ones, which are what its workspace gets, must leave no gap."""
    reached = reached_by(folder, tmp_path_factory)
    assert reached
    if (name := Path(folder).name) in TARIFFS:
        coverage = coverage_of(read_tariff(REPO, name), reached | reached_by(f"features/{SHARED}", tmp_path_factory))
        if coverage.gaps:
            pytest.fail(str(coverage), pytrace=False)
