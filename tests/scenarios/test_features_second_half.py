import pytest

from tests.scenarios.shipped import HALVES, check_folder

pytestmark = pytest.mark.long


@pytest.mark.parametrize("folder", HALVES[1])
def test_every_scenario_passes_and_nothing_is_left_unreached(folder, tmp_path_factory):
    check_folder(folder, tmp_path_factory)
