"""Rules that have passed the full check are built only as they are needed, and that changes no result."""

import shutil
from weakref import WeakValueDictionary

import pytest

import gridsettle
from engine.lazy import LazyMapping
from engine.tariff.loader import load_tariff
from engine.tariff.readers import BUILT
from engine.tariff.reopening import reopen_tariff
from engine.tariff.rule_files import RULE_FOLDERS
from gridsettle.operations import rule_sources
from gridsettle.operations.site import Site
from tests.engine.small_tariff import BASE
from tests.intake.area import DAY, TARIFF, USUAL, amounts, refusal

PROTOCOL = f"protocols/{TARIFF}/extra.yaml"
FAULTY = "protocols:\n  extra: {title: Extra, colour: red}\n"


@pytest.fixture(autouse=True)
def as_a_new_process(monkeypatch):
    monkeypatch.setattr(rule_sources, "_whole", WeakValueDictionary())


def test_a_reopened_tariff_has_the_same_rules_whichever_are_asked_for_first():
    texts = rule_sources.read_yaml_files(rule_sources.shipped_folder(), *RULE_FOLDERS)
    whole, reopened = rule_sources.checked_tariff(TARIFF, texts), reopen_tariff(TARIFF, texts)
    for section in reversed(BUILT):
        mine, theirs = (
            [(name, type(rule), getattr(rule, "type", None)) for name, rule in getattr(each, section).items()]
            for each in (reopened, whole)
        )
        assert mine == theirs
    assert (dict(reopened.uses), reopened.files, reopened.dimensions) == (whole.uses, whole.files, whole.dimensions)


def test_a_fault_in_a_reopened_tariff_is_refused_when_its_section_is_asked_for():
    texts = BASE | {"rules/t/more.yaml": "determinants:\n  twice: {title: T, source: S, formula: 2 * metre}\n"}
    tariff = reopen_tariff("t", texts)
    assert (tariff.inputs["meter"].title, list(tariff.determinants)) == ("Meter", ["twice"])
    assert "unknown name metre" in refusal(load_tariff, "t", texts)
    for _ in range(2):
        assert refusal(tariff.determinants.get, "twice") == refusal(load_tariff, "t", texts)


def test_a_day_settles_the_same_under_rules_that_passed_before(loaded):
    assert not isinstance(Site(loaded.path).tariff().protocols, dict)
    assert amounts(loaded.settled()) == USUAL


def test_an_edit_is_checked_whole_and_a_failure_is_not_remembered(loaded):
    (loaded.path / PROTOCOL).write_text(FAULTY)
    for _ in range(2):
        assert "unknown key colour" in refusal(loaded.workspace.settle, DAY)


def test_another_engine_checks_the_rules_again(loaded, monkeypatch):
    monkeypatch.setattr("gridsettle.store.passed_rules._engine_stamp", lambda: "another")
    assert isinstance(Site(loaded.path).tariff().protocols, dict)


def test_check_trusts_no_record(loaded):
    (loaded.path / PROTOCOL).write_text(FAULTY)
    Site(loaded.path).passed_rules.add(TARIFF, rule_sources.read_yaml_files(loaded.path, *RULE_FOLDERS))
    assert "unknown key colour" in refusal(loaded.workspace.check)


def test_the_record_may_be_gone_or_impossible_to_write(loaded):
    shutil.rmtree(record := loaded.path / "store/passed-rules")
    record.write_text("in the way")
    assert amounts(loaded.settled()) == USUAL


def test_a_new_workspace_has_had_its_rules_checked(tmp_path):
    site = Site(gridsettle.init(tmp_path, tariff=TARIFF).path)
    assert site.passed_rules.has(TARIFF, rule_sources.read_yaml_files(tmp_path, *RULE_FOLDERS))


def test_a_replay_explains_the_same_whether_or_not_its_rules_are_on_record(loaded):
    def replayed():
        statement = loaded.workspace.statement(DAY)
        return type(statement._settlement().tariff.charge_types), str(statement.explain("ALDER", "64770"))

    loaded.settled()
    reopened = replayed()
    shutil.rmtree(loaded.path / "store/passed-rules")
    assert (reopened[0], replayed()) == (LazyMapping, (dict, reopened[1]))
