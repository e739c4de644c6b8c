"""Editing the draft in the portal."""

from datetime import datetime

import gridsettle
from gridsettle.operations.accounts import users
from gridsettle.operations.accounts.audit import COMMAND_LINE
from gridsettle.operations.site import Site
from tests.intake.area import DAY, TARIFF, USUAL, ZONE, amounts
from tests.web.drafting import (
    CHARGE,
    LINE,
    MISSPELT,
    NEW,
    OLD,
    configure,
    edit,
    editor_of,
    marked_lines,
    press,
    text_in,
)
from tests.web.office import PASSWORD, Office


def test_a_fault_is_shown_at_its_line_and_the_edit_can_be_discarded(desk):
    person, before = desk.person("tariff"), (desk.path / CHARGE).read_text()
    page = edit(person, CHARGE, OLD, MISSPELT)
    assert marked_lines(page) == [LINE]
    assert "Did you mean lap_price?" in page.text
    assert person.open("/draft").link(f"{CHARGE}, line {LINE}") == f"{editor_of(CHARGE)}#L{LINE}"
    assert person.open("/draft/files").table("Rule files")[0]["State"] == "Faulty"
    assert "Mend the draft" in person.open("/draft/send").text
    check = desk.program("tariff").json("/draft")
    assert [(each["file"], each["line"]) for each in check["problems"]] == [(CHARGE, LINE)]
    assert check["files"] == {CHARGE: "changed"}
    assert page.table("Difference from the rules in force")[-2:] == [
        {"Was": "15", "Now": "", "Line": f"\N{MINUS SIGN} {OLD}"},
        {"Was": "", "Now": "15", "Line": f"+ {MISSPELT}"},
    ]
    assert "Nothing differs from the rules in force" in press(person, page, "Discard the edit").text
    assert (desk.path / CHARGE).read_text() == before


def test_a_file_can_be_made_and_another_removed_and_both_undone(desk):
    person, name = desk.person("tariff"), f"rules/{TARIFF}/fees.yaml"
    page = person.open(f"/draft/new?folder=rules/{TARIFF}&name=fees")
    text = "\n# </textarea><b>é\nparameters:\n  fee: {title: Fee, source: Order 1, value: 2 USD}\n"
    made = press(person, page, "Save and check", text=text.replace("\n", "\r\n"))
    assert text_in(made) == (desk.path / name).read_bytes().decode() == text
    assert "exists already" in person.open(f"/draft/new?folder=rules/{TARIFF}&name=fees", 422).text
    press(person, person.open(editor_of(CHARGE)), "Remove the file from the draft")
    assert desk.program("tariff").json("/draft")["files"] == {CHARGE: "removed", name: "added"}
    for each in (name, CHARGE):
        press(person, person.open(editor_of(each)), "Discard the edit")
    assert desk.program("tariff").json("/draft")["files"] == {}


def test_the_second_of_two_editors_is_stopped_and_keeps_what_was_typed(desk):
    first, second = desk.person("tariff"), desk.person("reviewer")
    stale = second.open(editor_of(CHARGE))
    edited = edit(first, CHARGE, OLD, NEW)
    typed = text_in(stale) + "# Mine\n"
    refused = press(second, stale, "Save and check", 422, text=typed)
    assert "was changed after you opened it" in refused.text
    assert text_in(refused) == typed
    assert f"\N{MINUS SIGN} {NEW}" in refused.text
    press(second, stale, "Remove the file from the draft", 422)
    assert NEW in (desk.path / CHARGE).read_text()
    press(second, refused, "Replace the saved version")
    press(first, edited, "Discard the edit", 422)
    assert (desk.path / CHARGE).read_text() == typed


def test_only_the_workspaces_own_rule_files_are_within_reach(desk, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (outside / "private.yaml").write_text("# unseen\n")
    (desk.path / "rules/common/linked.yaml").symlink_to(outside / "private.yaml")
    (desk.path / "rules/common/folder").symlink_to(outside)
    person = desk.person("tariff")
    for name in (
        "gridsettle.toml",
        str(outside / "private.yaml"),
        "rules/common/../../../outside/private.yaml",
        "rules/common/linked.yaml",
        "rules/common/folder/private.yaml",
        "rules/common/folder/new.yaml",
        "rules/common/code.py",
        "rules/common/.hidden.yaml",
        "rules/other/tariff.yaml",
        f"rules/common/{'x' * 300}.yaml",
        "features/../gridsettle.feature",
        "features/../../outside/new.feature",
    ):
        person.open(editor_of(name), 404)
        for action in ("/file", "/remove"):
            person.submit(editor_of(name).replace("/file", action, 1), {"text": "", "seen": "absent"}, status=404)
    assert {path.name: path.read_text() for path in outside.iterdir()} == {"private.yaml": "# unseen\n"}
    assert not any(word in person.open("/draft/files").text for word in ("linked", "private"))
    assert "unseen" not in person.open("/draft").text


def test_a_file_that_cannot_be_written_keeps_the_text(desk):
    person = desk.person("tariff")
    page = press(person, person.open(editor_of(f"{CHARGE}/inner.yaml")), "Save and check", 422, text="# Mine")
    assert "cannot be written" in page.text
    assert text_in(page) == "# Mine"


def test_the_editor_still_opens_if_the_check_itself_fails(desk, monkeypatch):
    monkeypatch.setattr("gridsettle.operations.checking.check", lambda _: 1 / 0)
    page = desk.person("tariff").open(editor_of(CHARGE))
    assert "failed while checking the draft" in page.text
    assert OLD in text_in(page)


def test_without_approval_the_rules_can_be_read_but_not_edited(office):
    person, before = office.person("tariff"), (office.path / CHARGE).read_text()
    assert "approval = true" in person.open("/draft").text
    page = person.open(editor_of(CHARGE))
    assert page.root.xpath("//textarea/@readonly")
    fields = {"text": "# Mine", "seen": page.root.xpath("//*[@name='seen']/@value")[0]}
    assert "while approval is off" in person.submit(editor_of(CHARGE), fields, status=422).text
    person.submit(f"/draft/remove?file={CHARGE}", fields, status=422)
    assert (office.path / CHARGE).read_text() == before


def test_a_process_that_started_before_approval_was_turned_on_does_not_settle_the_draft(desk):
    settings = desk.path / "gridsettle.toml"
    settings.write_text(settings.read_text().replace("[rules]\napproval = true", ""))
    scheduler = gridsettle.Workspace(desk.path, now=datetime(2024, 10, 1, tzinfo=ZONE))
    configure(desk.path, "[rules]\napproval = true")
    edit(desk.person("tariff"), CHARGE, OLD, NEW)
    scheduler.settle(DAY, "final")
    assert amounts(scheduler.statement(DAY, "final"), "current") == USUAL


def test_the_impact_is_by_customer_and_charge_type_and_stores_nothing(desk):
    person = desk.person("tariff")
    edit(person, CHARGE, OLD, NEW)
    form = person.open("/draft/impact")
    page = press(person, form, "Work out the impact")
    assert [list(row.values()) for row in page.table("By customer")] == [
        ["BIRCH", "3,430.00", "3,766.00", "336.00"],
        ["ALDER", "1,490.00", "1,634.00", "144.00"],
    ]
    assert [(row["Charge type"], row["Difference"]) for row in page.table("By charge type")] == [("64750", "480.00")]
    assert len(desk.area.workspace.runs()) == 1
    desk.person("reviewer").open(page.address, 404)
    assert "is before" in press(person, form, "Work out the impact", 422, last="2024-01-01").text
    assert "has been settled" in press(person, form, "Work out the impact", first="2024-01-01", last="").text


def test_a_change_still_to_come_is_tried_as_if_in_force(desk):
    fee = "title: Fee\nsource: Order 1\nfrom: 2024-09-01\nmethod: direct\nevery: day\n"
    (desk.path / f"charge_types/{TARIFF}/FEE.yaml").write_text(f"{fee}quantity: metered_demand\nprice: 0.05 USD/MWh\n")
    program = desk.program("tariff")
    result = program.finished(program.post("/draft/impact", json={}))["result"]
    # 720 and 1,680 MWh at five cents
    assert [(each["customer"], each["amount"]) for each in result["by_both"]] == [
        ("BIRCH", "84.00"),
        ("ALDER", "36.00"),
    ]
    assert (result["paid_more"], result["paid_less"], result["days"]) == ("120.00", "0.00", [DAY])


def test_the_pages_work_on_an_empty_workspace_with_no_rules_in_force(tmp_path):
    gridsettle.init(tmp_path / "empty", tariff="bpa-reserves")
    users.add_user(Site(tmp_path / "empty"), COMMAND_LINE, "tariff", ["tariff"], (), PASSWORD)
    configure(tmp_path / "empty", "[rules]\napproval = true")
    person = Office(tmp_path / "empty").person("tariff")
    assert "No approved rules are in force" in person.open("/draft").text
    assert "No day has been settled yet" in person.open("/draft/impact").text
    assert "Nothing is waiting" in person.open("/proposals").text
    for address in ("/draft/files", "/draft/send", "/proposals/history", "/scenarios"):
        person.open(address)
