import pytest

from tests.intake.area import DAY, TARIFF
from tests.web.disputing import CASE, FACTS, causes, disputed, sent

PAGE = f"/cases/{CASE}"
VISITS = """
protocols:
  site-visit:
    title: Visit to a meter
    source: A test
    roles:
      customer: {title: The customer}
      inspector: {title: The inspector}
    fields:
      resource: {title: Where, refers_to: resource}
      arrival: {title: Arrival, type: time}
      sealed: {title: Seal intact, type: yes/no}
      drift: {title: Drift, unit: "%"}
    states:
      booked: {title: Booked}
      visited: {title: Visited, final: yes}
    events:
      book: {title: Book, by: customer, opens: yes, needs: [resource, arrival], to: booked}
      report: {title: Report the visit, by: inspector, in: booked, needs: sealed, takes: drift, to: visited}
    deadlines:
      report_due:
        title: The report
        after: book
        within: 1 day
        in: booked
        effects:
          - {notify: customer, text: The report is late.}
"""


@pytest.fixture
def visits(area):
    (area.path / "protocols" / TARIFF / "visits.yaml").write_text(VISITS)


def book(person, resource="GEN_A", arrival="2024-06-20T10:00", status=200):
    address, fields = person.open(person.open("/cases/new").link("Visit to a meter")).form("Submit")
    return person.submit(address, fields | {"field.resource": resource, "field.arrival": arrival}, status=status)


def in_arbitration(office):
    disputed(office)
    sent(office, "settlement", "deny", resolution="The meter is right.").raise_for_status()
    sent(office, "alder", "request_arbitration", ground="meter_data").raise_for_status()


def test_a_new_protocol_gets_its_forms_and_buttons_with_no_new_page(office, visits):
    page = book(office.person("alder"))
    assert "Arrival 2024-06-20 10:00 PDT" in page.text and "Report the visit" not in page.text
    staff = office.person("settlement")
    form = staff.open(staff.open(PAGE).link("Report the visit"))
    assert form.root.xpath("//select[@name='field.sealed']/option/@value") == ["", "yes", "no"]
    address, fields = form.form("Submit")
    done = staff.submit(address, fields | {"field.sealed": "yes", "field.drift": "0.2"})
    assert "by the inspector · Visited" in done.text and "Drift 0.2 %" in done.text


def test_a_customer_can_name_only_what_is_its_own_and_learns_nothing_of_the_rest(office, visits):
    birch = office.person("birch")
    assert birch.open("/cases/new?protocol=site-visit").root.xpath("//datalist/option/@value") == ["LOAD_B"]
    for resource in ("GEN_A", "GEN_Z"):
        page = book(birch, resource, status=422)
        assert f"BIRCH has no resource {resource}." in page.text
        assert page.form("Submit")[1]["field.resource"] == resource


def test_a_time_in_the_repeated_hour_is_asked_for_again_with_its_offset(office, visits):
    alder = office.person("alder")
    refused = book(alder, arrival="2024-11-03T01:30", status=422)
    assert "comes twice" in refused.text
    assert refused.root.xpath("//input[@name='field.arrival']/@type") == ["text"]
    assert "01:30 PST" in book(alder, arrival="2024-11-03T01:30-08:00").text


def test_the_queue_is_in_order_of_deadline(office, visits):
    disputed(office)
    book(office.person("birch"), "LOAD_B")
    rows = office.person("settlement").open("/cases").table("Cases")
    # Seven business days from Tuesday 18 June, with no holiday in the tariff's calendar but Juneteenth.
    assert [(row["Customer"], row["Due"]) for row in rows] == [
        ("BIRCH", "End of 2024-06-19"),
        ("ALDER", "End of 2024-06-28"),
    ]
    assert [each["reference"] for each in office.program("birch").json("/deadlines")["items"]] == ["CASE-000002"]
    assert [each["case"] for each in office.program("settlement").json("/disputes")["items"]] == [CASE]


def test_the_week_ahead_has_the_timelines_dates(office):
    rows = office.person("alder").open("/deadlines").table("The tariff's timeline in the coming week")
    assert {"Date": "Tue 2024-06-18", "Event": "Meter data due", "Operating days": "2024-06-16"} in rows
    assert {row["Date"][4:] for row in rows} == {f"2024-06-{day}" for day in range(18, 25)}


def test_a_returned_dispute_comes_back_filled_in(office):
    assert disputed(office, remedy="")["state"] == "returned"
    alder = office.person("alder")
    address, fields = alder.open(f"{PAGE}?event=submit").form("Submit")
    assert (fields["field.reasons"], fields["field.interval"]) == (FACTS["reasons"], f"{DAY}T18:05")
    assert f"{CASE}: Received." in alder.submit(address, fields | {"field.remedy": "Credit it."}).text


def test_a_customer_has_nothing_of_anothers_case(office):
    disputed(office)
    birch = office.program("birch")
    assert birch.get(PAGE).text == birch.get("/cases/CASE-000009").text
    assert sent(office, "birch", "withdraw").status_code == 404
    assert birch.json("/cases", customer="ALDER")["total"] == birch.json("/notices", customer="ALDER")["total"] == 0
    assert birch.post("/disputes", json={"customer": "ALDER", "fields": FACTS}).status_code == 404
    assert causes(birch.post("/disputes", json={"fields": FACTS})) == [
        f"bill: BIRCH has no statement or invoice {FACTS['bill']}"
    ]


def test_nobody_sends_another_roles_event(office):
    in_arbitration(office)
    for user in ("alder", "settlement"):
        refused = sent(office, user, "post_arbitration_status", status="open")
        assert causes(refused) == [f"{CASE} has no event post_arbitration_status that you can send"]
    assert (
        office.program("settlement")
        .post("/cases", json={"protocol": "billing-dispute", "customer": "ALDER"})
        .status_code
        == 404
    )
    assert office.program("settlement").post("/cases", json={"protocol": "rule-change"}).status_code == 404


def test_an_arbitrator_has_a_case_only_while_it_is_assigned_to_them(office):
    in_arbitration(office)
    office.add("second", ["arbitrator"])
    arbitrator, staff = office.program("arbitrator"), office.person("settlement")

    def sees():
        totals = [arbitrator.json(path)["total"] for path in ("/cases", "/notices", "/deadlines")]
        return totals, arbitrator.get(PAGE).status_code

    assert sees() == ([0, 0, 0], 404) and "none is assigned" in staff.open(PAGE).text
    staff.submit(f"{PAGE}/arbitrator", {"arbitrator": "arbitrator"})
    assert sees() == ([1, 1, 2], 200)
    assert sent(office, "arbitrator", "post_arbitration_status", status="open").json()["state"] == "in_arbitration"
    assert "Decided by the arbitrator" in office.person("arbitrator").open(f"{PAGE}?event=award").text
    assert "not an active arbitrator" in staff.submit(f"{PAGE}/arbitrator", {"arbitrator": "birch"}, status=422).text
    staff.submit(f"{PAGE}/arbitrator", {"arbitrator": "second"})
    assert sees() == ([0, 0, 0], 404)


def test_users_text_stays_text(office):
    attack = "<script>alert(1)</script> {{ 7*7 }} =cmd|x"
    disputed(office, reasons=attack)
    sent(office, "alder", "add_information", information=attack).raise_for_status()
    for address in (PAGE, "/notices", "/"):
        page = office.person("settlement").open(address)
        assert attack in page.text and not page.root.xpath("//main//script")


def test_a_form_for_a_case_that_has_moved_on_keeps_what_was_typed(office):
    disputed(office)
    staff = office.person("settlement")
    address, fields = staff.open(f"{PAGE}?event=deny").form("Submit")
    sent(office, "alder", "withdraw").raise_for_status()
    page = staff.submit(address, fields | {"field.resolution": "A long argument."}, status=422)
    assert "cannot be sent now" in page.text and page.form("Submit")[1]["field.resolution"] == "A long argument."


def test_only_free_text_can_be_filled_from_a_line(area):
    area.edit(
        "protocols/common/disputes.yaml", "{title: Operating day, type: day}", "{title: Day, type: day, from_line: yes}"
    )
    with pytest.raises(Exception, match="only a field of free text can have from_line"):
        area.workspace.check()
