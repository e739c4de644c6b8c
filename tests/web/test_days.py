"""The calendar, a day's work and the scheduler. The area's day is first due on 2024-06-17, and bills $4,920."""

import re

import pytest

from gridsettle.operations.accounts import users
from gridsettle.operations.accounts.audit import COMMAND_LINE
from gridsettle.operations.site import Site
from tests.intake.area import DAY, METER, PRICE, TARIFF, Area, at, series, table
from tests.web.office import PASSWORD, Office

NEXT = "2024-06-04"


@pytest.fixture
def staff(office):
    return office.person("settlement")


@pytest.fixture
def api(office):
    return office.program("settlement")


def without(name, files):
    return {each: text for each, text in files.items() if each != name}


def cell(page, day):
    return " ".join(page.root.xpath("//table//a[@href=$href]", href=f"/days/{day}")[0].text_content().split())


def test_a_days_state_follows_its_input_runs_and_invoices(office, area, staff, api):
    area.at("2024-06-07T09:00").import_files(area.write(series("2024-06-06")))
    page = staff.open("/days")
    assert [cell(page, f"2024-06-0{day}") for day in range(2, 7)] == [
        "Sun 2 No data",
        "Mon 3 Settled Initial",
        "Tue 4 Due Initial, no data",
        "Wed 5 No data",
        "Thu 6 Data arriving Initial on Jun 21",  # ten business days, past Juneteenth
    ]
    area.at("2024-06-17T10:00").billing.issue()
    office.now = "2024-07-01T09:00"
    days = api.json("/days", first="2024-06-02", last="2024-06-30", limit=3, offset=1)
    assert [(each["operating_day"], each["state"]) for each in days["items"]] == [
        (DAY, "invoiced"),
        (NEXT, "late"),
        ("2024-06-05", "late"),
    ]
    assert days["total"] == 29
    assert api.json("/days", first="2024-06-02", last="2024-06-30", offset=10**9)["items"] == []
    assert staff.open("/days?month=2024-07").link("June 2024 (13)") == "/days?month=2024-06"  # the 4th to the 16th


def test_missing_input_is_named_before_a_run_and_by_it(area, staff, api):
    area.take(without("rtd_price.csv", series(NEXT)))
    page = staff.open(f"/days/{NEXT}")
    assert "rtd_price" in page.text.partition("Missing data")[2]
    inputs = {row["Input"]: row for row in staff.open(f"/days/{NEXT}/input").table("Input")}
    assert [inputs[name]["State"] for name in ("rtd_price", "load_meter", "tag_final")] == [
        "Missing",
        "Arrived",
        "None",
    ]
    assert inputs["tag_final"]["What a run does without it"].endswith(
        "stops if tag_base has rows. A gap counts as zero."
    )
    assert "rtd_price is missing" in staff.submit(*page.form("Settle")).text
    assert "rtd_price is missing" in staff.submit(*staff.open("/status").form("Do what is due")).text
    failed = api.json(f"/days/{NEXT}")
    assert (failed["state"], failed["inputs"][0]["input"]) == ("failed", "rtd_price")
    assert "rtd_price is missing" in staff.open(f"/days/{NEXT}").text
    (row,) = staff.open("/status?state=failed").table("Status")
    assert row["Job or file"] == f"settle {NEXT} initial"


def test_a_trial_stores_nothing_and_a_run_links_to_its_statements(area, staff):
    area.take(series(NEXT))
    page = staff.open(f"/days/{NEXT}")
    tried = staff.submit(*page.form("Try without storing"))
    assert "would bill $4,920.00" in tried.text
    assert re.search(r"Nothing has come for [^.]*tag_final[^.]*\. A gap counts as zero", tried.text)
    assert len(area.workspace.runs()) == 1
    done = staff.submit(*page.form("Settle"))
    assert "bills $4,920.00" in done.text
    assert done.link("Statements") == f"/statements?day={NEXT}"
    assert [(row["Operating day"], row["Billed"]) for row in staff.open("/runs").table("Runs")] == [
        (NEXT, "4,920.00"),
        (DAY, "4,920.00"),
    ]
    assert "no kind of run last" in staff.submit(f"/days/{NEXT}/runs", {"run": "last"}, status=422).text


def test_the_difference_between_runs_is_put_down_to_its_causes(area, staff, api):
    assert "no run before" in staff.open(f"/days/{DAY}/differences", 422).text
    area.take({"rtd_price.csv": table(PRICE, f"HUB,{at('18:05')},50")})  # 0.5 MWh at $10 more
    staff.submit("/adjustments/new", {"customer": "BIRCH", "amount": "-7.25", "reason": "Waived"})
    job = api.finished(api.post("/runs", json={"operating_day": DAY, "run": "final"}))
    assert (job["result"]["run"], job["result"]["amount"]) == ("final", "-2.25")
    last = api.json("/runs")["items"][-1]
    assert (last["previous_run"], last["total"], last["amount"]) == ("initial", "4917.75", "-2.25")
    moved = [(each["customer"], each["amount"]) for each in api.json("/differences", day=DAY)["items"]]
    assert moved == [("ALDER", "5.00"), ("BIRCH", "-7.25")]
    page = staff.submit(*staff.open(f"/days/{DAY}/differences").form("Find the causes"))
    assert [(row["Kind"], row["Cause"], row["Rises"], row["Net"]) for row in page.table("Causes")] == [
        ("Input", "rtd_price", "5.00", "5.00"),
        ("Adjustment", "1", "0.00", "\N{MINUS SIGN}7.25"),
    ]
    assert "2,1,BIRCH,MISC-ADJ,-7.25" in staff.get(f"{page.address}?csv=rows").text


def test_a_changed_day_is_listed_and_rechecked(area, staff, api):
    area.workspace.settle(DAY, "final")
    area.take({"rtd_price.csv": table(PRICE, f"HUB,{at('18:05')},50")})
    assert cell(staff.open("/days"), DAY) == "Mon 3 Changed Final"
    assert api.json("/changes")["items"] == [{"operating_day": DAY, "changed": ["rtd_price"]}]
    (row,) = staff.submit(*staff.open("/changes").form("Recheck")).table("Changed days")
    assert (row["Operating day"], row["Last run"], row["Amount"]) == (DAY, "final", "5.00")
    assert staff.open(f"/days/{DAY}").form("Settle")[1]["run"] == "resettlement"


def test_staff_rule_on_a_flagged_reading(area, staff, api):
    area.take({"load_meter.csv": table(METER, *(f"LOAD_A,{at(clock)},-1" for clock in ("10:00", "11:00")))})

    def findings():
        rows = staff.open(f"/days/{DAY}/meters?customer=ALDER").table("Findings")
        return {row["Finding"]: (row["From"], row["Through"], row["Total"]) for row in rows if row["Meter"] == "LOAD_A"}

    assert findings() == {"Rejected": ("10:00", "11:00", "\N{MINUS SIGN}2"), "Estimated": ("10:00", "11:00", "60")}
    address, fields = staff.open(staff.open(f"/days/{DAY}/meters").link("LOAD_A")).form("Accept")
    assert "needs a reason" in staff.submit(address, fields, status=422).text
    done = staff.submit(address, fields | {"reason": "<b>Confirmed</b>"})
    assert "Accepted 2 readings of LOAD_A" in done.text
    assert "<b>Confirmed</b>" in done.text
    assert set(findings()) == {"Flagged", "Accepted"}
    ruling = {"ruling": "reject", "meter": "load_meter", "id": "LOAD_B", "at": "03:00", "reason": "Under test"}
    assert api.post(f"/days/{DAY}/meter-rulings", json=ruling).json() == {"readings": 1}
    flags = api.json(f"/days/{DAY}/meter-flags", customer="BIRCH")["items"]
    assert [(each["finding"], float(each["value"])) for each in flags] == [("rejected", 70), ("estimated", 70)]


def test_a_customer_sees_its_own_adjustments_and_a_double_click_adds_one(office, staff, api):
    address, fields = staff.open("/adjustments/new").form("Add the adjustment")
    fields |= {"customer": "ALDER", "amount": "12.50", "reason": "Meter test"}
    assert "dollars and cents" in staff.submit(address, fields | {"amount": "12.505"}, status=422).text
    staff.submit(address, fields)
    staff.submit(address, fields)
    made = api.post("/adjustments", json={"customer": "BIRCH", "amount": "-3", "reason": "Private"}).json()
    assert (made["adjustment"], made["amount"]) == (2, "-3.00")
    alder = office.person("alder")
    assert [(row["Amount"], row["Reason"]) for row in alder.open("/adjustments").table("Adjustments")] == [
        ("12.50", "Meter test")
    ]
    alder.open("/adjustments?customer=BIRCH", 404)
    assert [each["customer"] for each in office.program("birch").json("/adjustments")["items"]] == ["BIRCH"]
    assert office.program("agent").json("/adjustments")["total"] == 2


REPORTS = """
reports:
  loads:
    title: Loads
    source: A test
    by: [resource]
    every: hour
    where: resource.kind == "load"
    columns: {load: load_meter}
  area:
    title: The area's load
    source: A test
    every: hour
    columns: {load: sum(load_meter)}
"""


def test_a_customer_gets_only_its_own_rows_of_a_report(office, area, staff):
    (area.path / "rules" / TARIFF / "test_reports.yaml").write_text(REPORTS)
    assert len(staff.open("/reports/loads").table(f"Loads {DAY}")) == 48
    alder = office.person("alder")
    rows = alder.open("/reports/loads").table(f"Loads {DAY}")
    assert {(row["Resource"], row["Load (MWh)"]) for row in rows} == {("LOAD_A", "30")}
    alder.open("/reports/loads?customer=BIRCH", 404)
    birch = office.program("birch")
    assert birch.json("/reports/loads", day=DAY, limit=1)["items"] == [
        {"resource": "LOAD_B", "interval_start": "2024-06-03T00:00:00-07:00", "load": "70"}
    ]
    assert birch.get("/reports/loads", params={"day": DAY, "customer": "ALDER"}).status_code == 404
    assert "LOAD_" in staff.open("/reports/area?day=2024-01-03", 422).text
    assert "LOAD_" not in alder.open("/reports/area?day=2024-01-03", 422).text


def test_status_survives_broken_rules_and_keeps_the_servers_paths(area, staff):
    (area.path / "rules" / TARIFF / "broken.yaml").write_text("inputs: [")
    page = staff.open("/status")
    assert "until the rules are mended" in page.text
    assert str(area.path) not in page.text


def test_an_empty_workspace_says_so_on_every_page(tmp_path):
    path = Area(tmp_path).path
    users.add_user(Site(path), COMMAND_LINE, "settlement", ["settlement"], (), PASSWORD)
    staff = Office(path, now="2024-06-18T09:00").person("settlement")
    pages = {
        "/days": "30 days. No input has come",
        f"/days/{DAY}": "No input has come for this day",
        f"/days/{DAY}/meters": "No reading is missing",
        "/runs": "No day has been settled",
        "/invoices": "No invoice has been issued",
        "/payments/collateral": "No collateral is held",
        "/ledger/balances": "Every balance is zero",
    }
    assert [address for address, words in pages.items() if words not in staff.open(address).text] == []
