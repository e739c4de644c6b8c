import io
import re
from pathlib import Path

import pytest

from gridsettle.scenarios.runner import run_features

pytestmark = pytest.mark.long

REPO = Path(__file__).parents[2]


@pytest.mark.parametrize("folder", ["features", "tests/scenarios/language"])
def test_every_scenario_passes_and_can_be_explained(folder):
    out = io.StringIO()
    outcome = run_features(REPO, [REPO / folder], out=out, explain=True)
    failures = re.findall(r"^FAILED.*?(?=^\S)", out.getvalue(), re.MULTILINE | re.DOTALL)
    if outcome.failed:
        pytest.fail("".join(failures), pytrace=False)
    # The engine's name for a step of a formula that it has no words for.
    assert "this value" not in out.getvalue()
