import pytest
from argon2 import PasswordHasher

from tests.intake.area import DAY, Area, whole_day
from tests.web.drafting import FEATURE, SCENARIO, approve_as_they_stand
from tests.web.office import Office


@pytest.fixture(scope="session", autouse=True)
def quick_hashes():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gridsettle.operations.accounts.passwords.HASHER", PasswordHasher(1, 8, 1))
        yield


@pytest.fixture(scope="session")
def settled_original(tmp_path_factory):
    area = Area(tmp_path_factory.mktemp("settled"))
    area.at("2024-06-04T09:00").import_files(area.write(whole_day()))
    area.at("2024-06-17T09:00").settle(DAY)
    return area


@pytest.fixture
def area(tmp_path, settled_original):
    """The day has had its first run."""
    return Area(tmp_path, settled_original)


@pytest.fixture
def office(area):
    made = Office(area.path, now="2024-06-18T09:00")
    yield made
    made.portal.jobs.close()


@pytest.fixture(scope="session")
def approved_original(tmp_path_factory, settled_original):
    return approve_as_they_stand(Area(tmp_path_factory.mktemp("approved"), settled_original))


@pytest.fixture
def desk(tmp_path, approved_original):
    """An office with approval on, whose rules were published as CASE-000001. `reviewer` is tariff staff too."""
    area = Area(tmp_path, approved_original)
    (area.path / FEATURE).write_text(SCENARIO)
    made = Office(area.path, now="2024-06-18T09:00")
    made.add("reviewer", ["tariff"])
    made.area = area
    yield made
    made.portal.jobs.close()


@pytest.fixture(scope="session")
def unchanged(tmp_path_factory, settled_original):
    """An office that is shared by the tests that change nothing in it."""
    return Office(Area(tmp_path_factory.mktemp("unchanged"), settled_original).path, now="2024-06-18T09:00")
