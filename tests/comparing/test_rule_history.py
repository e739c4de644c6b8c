import re
import shlex
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

import gridsettle
from gridsettle.operations.rule_history import proposing
from gridsettle.operations.rule_sources import shipped_folder
from tests.comparing.conftest import FEE, NEXT_DAY, RATE, add_fee, rows, run
from tests.intake.area import DAY, TARIFF, Area, amounts, refusal, series, whole_day
from tests.test_docs import blocks

PROTOCOL = "protocols/common/rule_changes.yaml"
FIRST, SECOND = "CASE-000001", "CASE-000002"
PAGE = "docs/rule-changes.md"


def require_approval(path):
    with (path / "gridsettle.toml").open("a") as settings:
        settings.write("\n[rules]\napproval = true\n")


def publish(area, now, reason="A fee"):
    rules = area.at(now).rules
    case = rules.propose(reason, by="author-1").id
    rules.approve(case, by="reviewer-1")
    return rules.publish(case, by="author-1")


@pytest.fixture
def passing(monkeypatch):
    """Scenarios run in a process of their own, which the tests that are about them wait for."""
    monkeypatch.setattr(proposing, "_scenarios", lambda *_: ("", {"scenarios_passed": "1", "scenarios_failed": "0"}))


def test_the_walk_through_works_as_written(settled):
    """On the tiny area's June, for the page's July."""
    page = (Path(__file__).parents[2] / PAGE).read_text(encoding="utf-8")
    files = re.findall(r"```(?:yaml|gherkin)\n# (\S+)\n(.*?)```", page, re.DOTALL)
    assert len(files) == 3
    for name, text in files:
        (settled.path / name).write_text(text)
    with (settled.path / "gridsettle.toml").open("a") as settings:
        settings.write(blocks(PAGE, "toml")[0])
    commands = "".join(blocks(PAGE, "sh")[1:]).replace("2025-07-01..2025-07-31", "2024-06-01..2024-06-30")
    commands = commands.replace("impact.html", str(settled.folder / "impact.html")).replace(SECOND, FIRST)
    said = {}
    for words in (shlex.split(line, comments=True)[1:] for line in commands.splitlines()):
        result = run(settled, *words)
        assert result.exit_code == 0, words
        said.setdefault(" ".join(words[: 1 + (words[0] == "rules")]), result.stdout)
    # Two days of 720 and 1,680 MWh, at five cents.
    for command in ("whatif", "rules propose", "rules impact"):
        assert re.search(r"BIRCH +METER-FEE .* 168\.00\n.*\nALDER +METER-FEE .* 72\.00\n", said[command])
    assert "Scenarios passed: 2." in said["rules propose"]
    assert "+price: meter_fee_rate" in said["rules show"]
    assert "It changes no settled day." in said["rules publish"]
    assert "charge_types METER-FEE from 2025-09-01: added" in said["rules history"]
    settled.take(series("2025-08-30", "2025-09-01"))
    assert ("ALDER", "METER-FEE") not in amounts(settled.settled("2025-08-30"))
    assert amounts(settled.settled("2025-09-01"))["ALDER", "METER-FEE"] == "36.00"


def test_a_failing_scenario_or_a_fault_stops_a_change(settled):
    add_fee(settled)
    (settled.path / "features/fee.feature").write_text(
        f'Feature: Fee\n  Scenario: Wrong\n    Given the tariff "{TARIFF}" on {DAY}\n'
        '    When charge type "FEE" is settled\n    Then "C01" is charged $1.00\n'
    )
    result = run(settled, "rules", "propose", "--by", "author-1", "--reason", "A fee")
    assert (result.exit_code, "FAILED  Wrong" in result.stdout) == (1, True)
    assert "in the state failed" in refusal(settled.workspace.rules.publish, FIRST, by="author-1")
    settled.edit(FEE, "fee_rate", "fee_rat")
    before = settled.stored()
    assert "Did you mean fee_rate?" in refusal(settled.workspace.rules.propose, "A fee", by="author-1")
    assert settled.stored() == before


def test_with_approval_on_runs_use_only_what_a_second_person_approved(tmp_path, database, passing):
    area = Area(tmp_path, database=database)
    area.take(whole_day(DAY, NEXT_DAY))
    require_approval(area.path)
    add_fee(area)
    workspace = area.at("2024-07-01T09:00")
    assert "allows only approved rules" in refusal(workspace.settle, DAY)
    assert workspace.rules.propose("A fee", by="Author-1").state == "assessed"
    area.edit(RATE, "0.10", "9.00")  # after the proposal, so nobody has seen it
    assert "condition cleared is not met" in refusal(workspace.rules.publish, FIRST, by="author-1")
    assert "condition second_person is not met" in refusal(workspace.rules.approve, FIRST, by=" AUTHOR-1 ")
    workspace.rules.approve(FIRST, by="reviewer-1")
    assert "allows only approved rules" in refusal(workspace.settle, DAY)
    workspace.rules.publish(FIRST, by="operator-1")
    workspace.settle(DAY)
    assert amounts(workspace.statement(DAY))["ALDER", "FEE"] == "72.00"
    assert "these rules are a draft" in workspace.check().notices[-1]
    assert rows(workspace.rules.status(), "rule", "change") == [("fee_rate", "value: 0.10 USD/MWh → 9.00 USD/MWh")]
    area.edit(FEE, "method", "methd")
    assert "unknown key methd" in refusal(workspace.check)
    assert workspace.settle(NEXT_DAY).amount == 4920 + 240
    assert rows(
        workspace.rules.history("FEE"), "at", "author", "reviewer", "publisher", "reason", "change", "from"
    ) == [("2024-07-01 09:00:00-07:00", "author-1", "reviewer-1", "operator-1", "A fee", "added", "2024-01-01")]
    assert workspace.verify().runs == 2


def test_a_backdated_change_lists_its_days_and_has_them_resettled(settled, passing):
    settled.at("2024-08-21").settle(NEXT_DAY, "final")
    require_approval(settled.path)
    add_fee(settled, since=NEXT_DAY)
    rules = settled.at("2024-09-02").rules
    assert rules.propose("A fee", by="author-1").fields["days_backdated"] == "1"
    assert rows(rules.impact(FIRST).totals().filter(charge_type="FEE"), "amount") == [("72.00",), ("168.00",)]
    assert "Publish it first" in refusal(rules.backdated, FIRST, resettle=True)
    rules.approve(FIRST, by="reviewer-1")
    said = run(settled, "rules", "publish", FIRST, "--by", "author-1").stdout
    assert re.findall(r"^(2024\S+) +(\w+) +(\S+)", said, re.MULTILINE) == [(NEXT_DAY, "final", "240.00")]
    assert f"gridsettle rules backdated {FIRST} --resettle" in said
    workspace = gridsettle.Workspace(settled.path)
    assert workspace.changes().is_empty()
    for _ in range(2):
        workspace.rules.backdated(FIRST, resettle=True)
    assert rows(workspace.changes(), "operating_day", "changed", "amount") == [
        (NEXT_DAY, f"Rule change {FIRST}", "240.00")
    ]
    assert workspace.settle(NEXT_DAY, "resettlement").amount == 240
    assert workspace.rules.backdated(FIRST).is_empty()


def test_a_draft_cannot_ease_its_own_approval_or_undo_another_change(settled, passing):
    require_approval(settled.path)
    publish(settled, "2024-07-01", "The rules as they stand")
    rules = settled.at("2024-07-02").rules
    assert "nothing to propose" in refusal(rules.propose, "Again", by="author-1")
    settled.edit(PROTOCOL, "holds: reviewer != author", "holds: yes")
    rules.propose("Less work", by="author-1")
    assert "second_person is not met" in refusal(rules.approve, SECOND, by="author-1")
    rules.approve(SECOND, by="reviewer-1")
    shutil.copy(shipped_folder() / PROTOCOL, settled.path / PROTOCOL)
    add_fee(settled, since="2024-09-01")
    later = publish(settled, "2024-07-02").id
    assert f"{later} was published after {SECOND}" in refusal(rules.publish, SECOND, by="author-1")
    assert rules.withdraw(SECOND, by="author-1").state == "withdrawn"
    assert rows(rules.history("rule-change", unpublished=True), "case", "state") == [(SECOND, "withdrawn")]
    assert rules.history("rule-change").is_empty()
    assert "Did you mean fee_rate?" in refusal(rules.history, "fee_rat")
    settled.edit(PROTOCOL, "record_check:", "checked_out:")
    assert "must have an event record_check" in refusal(settled.workspace.check)


def test_with_approval_off_one_person_can_publish_and_other_edits_are_still_shown(settled, passing):
    add_fee(settled)
    rules = settled.at("2024-07-01").rules
    rules.publish(rules.propose("A fee", by="author-1").id, by="author-1")
    settled.edit(RATE, "0.10", "0.20")
    assert settled.at("2024-07-02").settle(DAY, "final").amount == 480
    assert rows(rules.history("fee_rate"), "state", "author", "reason", "change") == [
        ("published", "author-1", "A fee", "added"),
        ("unrecorded", None, f"First used by the final run of {DAY}", "value: 0.10 USD/MWh → 0.20 USD/MWh"),
    ]
    require_approval(settled.path)
    assert "allows only approved rules" in refusal(settled.at("2024-07-03").settle, NEXT_DAY, "final")
    rules.propose("A higher fee", by="author-1")
    assert "includes earlier changes to FEE, which some stored runs lack" in rules.impact(SECOND).notices[0]


def test_days_that_cannot_be_settled_need_the_reviewers_word(settled, passing):
    add_fee(settled, since="2024-09-01")
    (settled.path / f"rules/{TARIFF}/new.yaml").write_text(
        "inputs:\n  uplift: {title: Uplift, unit: USD/MWh, every: day}\n"
    )
    settled.edit(FEE, "fee_rate", "uplift")
    rules = settled.workspace.rules
    assert rules.propose("A fee", by="author-1").fields["days_refused"] == "2"
    assert f"{DAY}..{NEXT_DAY} cannot be settled under these rules" in rules.impact(FIRST).notices
    assert "refusals_answered is not met" in refusal(rules.approve, FIRST, by="reviewer-1")
    assert rules.approve(FIRST, "Uplift is posted from September", by="reviewer-1").state == "approved"
    assert rules.reject(FIRST, "Too soon", by="reviewer-2").closed


def test_the_steps_cannot_be_sent_by_hand_and_their_files_are_verified(settled, passing):
    workspace, before = settled.workspace, set(settled.stored())
    opening = {"author": "author-1", "reason": "A fee"}
    assert "gridsettle rules propose" in refusal(workspace.cases.open, "rule-change", opening, role="author")
    assert "needs a reason" in refusal(workspace.rules.propose, " ", by="author-1")
    assert "cannot be a person's id" in refusal(workspace.rules.propose, "A fee", by="")
    assert "has been settled" in refusal(workspace.rules.propose, "A fee", by="author-1", first="2024-01-01")
    assert "there is no rule change" in refusal(workspace.rules.approve, FIRST, by="reviewer-1")
    workspace.rules.propose("A fee", by="author-1")
    forged = {"reviewer": "AUTHOR-1"}
    assert "gridsettle rules approve" in refusal(workspace.cases.advance, FIRST, "approve", forged, role="reviewer")
    (evidence,) = set(settled.stored()) - before
    evidence.unlink()
    assert "this stored file is missing" in refusal(workspace.verify)


def test_a_workspace_from_before_the_protocol_can_switch_approval_on(tmp_path, passing):
    with ZipFile(Path(__file__).parents[1] / "app/workspace-format-1.zip") as archive:
        archive.extractall(tmp_path)
    require_approval(tmp_path)
    workspace = gridsettle.Workspace(tmp_path)
    assert workspace.verify().runs == 2
    workspace.rules.propose("The rules as they stand", by="author-1")
    workspace.rules.approve(FIRST, by="reviewer-1")
    workspace.rules.publish(FIRST, by="author-1")
    assert not workspace.settle(DAY, "final").new
