"""From the draft to publication, by pages and by the API."""

from tests.intake.area import DAY, amounts
from tests.web.drafting import CHARGE, NEW, OLD, press, scenarios_taken_as_read

CASE = "CASE-000002"


def test_a_program_takes_a_change_to_publication_and_later_edits_are_no_part_of_it(desk):
    author, reviewer = desk.program("tariff"), desk.program("reviewer")
    desk.area.edit(CHARGE, OLD, NEW)
    asked = {"reason": "<b>Order 7</b>", "version": author.json("/draft")["version"]}
    with scenarios_taken_as_read():
        proposed = author.finished(author.post("/proposals", json=asked))
    assert proposed["result"] == {"case": CASE, "state": "assessed"}
    desk.area.edit(CHARGE, "1.1 *", "9 *")
    assert "edited after" in author.finished(author.post("/proposals", json=asked))["problems"][0]["cause"]

    analyst = desk.program("analyst")
    assert [each["case"] for each in analyst.json("/proposals")["items"]] == [CASE, "CASE-000001"]
    assert f"+        {NEW}" in analyst.json(f"/proposals/{CASE}")["edits"]
    assert analyst.json(f"/proposals/{CASE}/impact")["paid_more"] == "480.00"
    page = desk.person("analyst").open(f"/proposals/{CASE}")
    assert "<b>Order 7</b>" in page.text
    assert not page.root.xpath("//main//button")

    decision, publication = f"/proposals/{CASE}/decision", f"/proposals/{CASE}/publication"
    for program, path, body, cause in (
        (author, publication, None, "has been approved"),
        (author, decision, {"decision": "approve"}, "The reviewer is not the author"),
        (reviewer, decision, {"decision": "approve", "by": "another"}, "by"),
        (reviewer, decision, {"decision": "reject"}, "comment"),
        (reviewer, decision, {"decision": "withdraw"}, "withdrawn by its author"),
        (author, decision, {"decision": "publish"}, "decision"),
    ):
        refused = program.post(path, json=body)
        assert (refused.status_code, cause in refused.text) == (422, True), refused.text
    assert reviewer.post(decision, json={"decision": "approve"}).json()["fields"]["reviewer"] == "reviewer"
    assert author.post(publication).json()["state"] == "published"

    (change,) = analyst.json("/rule-history", rule="64750")["items"]
    assert (change["author"], change["reviewer"], change["first_day"]) == ("tariff", "reviewer", "2023-04-05")
    (day,) = author.finished(author.post(f"/proposals/{CASE}/backdated", json={}))["result"]["days"]
    assert (day["operating_day"], day["amount"]) == (DAY, "480.00")
    person = desk.person("tariff")
    listed = press(person, person.open(f"/proposals/{CASE}"), "Resettle them")
    assert [(row["Operating day"], row["Net"]) for row in listed.table("Settled days")] == [(DAY, "480.00")]
    assert person.open("/proposals/history").table("Published changes")[0]["Rule"] == "64750"
    later = desk.area.at("2024-10-01")
    later.settle(DAY, "final")
    assert {key: amount for key, amount in amounts(later.statement(DAY, "final")).items() if amount != "0.00"} == {
        ("ALDER", "64750"): "144.00",
        ("BIRCH", "64750"): "336.00",
    }


def test_a_failing_scenario_closes_the_proposal_and_is_shown_in_it(desk):
    person = desk.person("tariff")
    desk.area.edit(CHARGE, OLD, NEW)
    form = person.open("/draft/send")
    assert "needs a reason" in press(person, form, "Send for approval", 422, reason=" ").text
    with scenarios_taken_as_read(failed=2):
        page = person.open(press(person, form, "Send for approval", reason="Order 7").link(f"Open {CASE}"))
    assert "1 passed, 2 failed" in page.root.xpath("//details[@open]/pre")[0].text
    assert not page.root.xpath("//main//button")
    assert [row["State"] for row in person.open("/proposals").table("Closed")] == ["Failed", "Published"]


def test_a_proposal_takes_the_tariffs_own_events_and_is_withdrawn_once_overtaken(desk):
    desk.area.edit(CHARGE, OLD, NEW)
    author, reviewer = desk.person("tariff"), desk.person("reviewer")
    with scenarios_taken_as_read():
        for reason in ("Order 7", "Order 7, again"):
            press(author, author.open("/draft/send"), "Send for approval", reason=reason)
    typed = {"field-comment": "No objection", "field-reviewer": "another"}
    page = press(reviewer, reviewer.open(f"/proposals/{CASE}"), "Record: Legal review", **typed)
    assert "Legal review by reviewer" in page.text
    assert "No objection" in page.text
    for event in ("record_impact", "nothing"):
        reviewer.submit(f"/proposals/{CASE}", {"event": event}, status=422)
    refused = author.submit(f"/proposals/{CASE}", {"event": "approve", "comment": "Mine"}, status=422)
    assert refused.form("Withdraw")[1]["comment"] == "Mine"
    for button in ("Approve", "Publish"):
        press(reviewer, reviewer.open("/proposals/CASE-000003"), button)
    overtaken = reviewer.open(f"/proposals/{CASE}")
    assert "CASE-000003 was published after this" in overtaken.text
    assert "approve" not in overtaken.root.xpath("//button/@value")
    assert "Withdrawn by tariff" in press(author, refused, "Withdraw").text


def test_a_first_draft_cannot_let_its_author_approve_it(office, area):
    area.edit("protocols/common/rule_changes.yaml", "reviewer != author", "exists(reviewer)")
    author = office.program("tariff")
    with scenarios_taken_as_read():
        author.finished(author.post("/proposals", json={"reason": "Mine", "version": author.json("/draft")["version"]}))
    refused = author.post("/proposals/CASE-000001/decision", json={"decision": "approve"})
    assert "someone other than its author" in refused.json()["problems"][0]["cause"]
