"""Cases in a workspace. Dates are counted by hand; June 19 and July 4, 2024 are holidays."""

import json
import shutil
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from sqlalchemy import insert
from sqlmodel import func, select
from typer.testing import CliRunner

import gridsettle
from gridsettle.cli.commands import app
from gridsettle.operations.cases.deadlines import due_jobs, upcoming
from gridsettle.operations.notices import list_notices
from gridsettle.operations.site import Site
from gridsettle.store.case_tables import CaseRow, StepRow
from gridsettle.store.cycle_tables import AdjustmentRow, NoticeRow, RequestRow

SMALL = Path(__file__).with_name("small_tariff.yaml")
HEAD = """
title: A small tariff
time_zone: America/Los_Angeles
include:
  - rules/common/calendars.yaml
  - rules/common/adjustments.yaml
  - protocols/common/timeline.yaml
  - protocols/common/runs.yaml
  - protocols/common/billing.yaml
  - protocols/common/disputes.yaml
  - protocols/common/rights_disputes.yaml
"""
FACTS = {
    "operating_day": date(2024, 6, 3),
    "bill": "2024-06-03/initial/C01",
    "interval": "2024-06-03T00:00-07:00",
    "charge_type": "FEE",
    "determinant": "The fee",
    "reasons": "We had left {customer}",
    "remedy": "A credit",
    "supporting_data": "Our letter",
}
RIGHT = {"right": "R1", "effective": "2024-06-04", "reasons": "Low", "remedy": "More", "supporting_data": "Annex"}
CUSTOMER, STAFF = {"role": "customer", "customer": "C01"}, {"role": "operator"}


def pacific(text):
    return datetime.fromisoformat(f"{text}-07:00")


class Office:
    def __init__(self, root):
        self.root = root

    def at(self, time):
        return gridsettle.Workspace(self.root, now=pacific(time))

    def site(self, time="2025-01-01T00:00"):
        return Site(self.root, pacific(time))

    def rows(self, table):
        with self.site().database.reading() as session:
            return session.exec(select(table)).all()

    def dispute(self):
        return self.at("2024-06-18T09:00").cases.open("billing-dispute", FACTS, **CUSTOMER)

    def edit(self, path, old, new):
        text = (self.root / path).read_text()
        assert old in text
        (self.root / path).write_text(text.replace(old, new))


@pytest.fixture
def office(tmp_path, database):
    """A workspace whose own rules are swapped for a daily fee of $10, with June 3 settled on June 17."""
    root = tmp_path / "office"
    gridsettle.init(root, tariff="wapa-dsw-eim", database=database)
    for folder in ("rules", "charge_types", "protocols"):
        shutil.rmtree(root / folder / "wapa-dsw-eim")
    (root / "rules/wapa-dsw-eim").mkdir()
    (root / "rules/wapa-dsw-eim/tariff.yaml").write_text(HEAD)
    shutil.copyfile(SMALL, root / "rules/wapa-dsw-eim/small.yaml")
    (tmp_path / "customers.csv").write_text("customer,name\nC01,One\nC02,Two\n")
    (tmp_path / "transmission_rights.csv").write_text('right,customer,certified,note\nR1,C01,100,"-old, ""firm"""\n')
    made = Office(root)
    workspace = made.at("2024-06-17T08:00")
    workspace.import_files(tmp_path.glob("*.csv"))
    workspace.settle("2024-06-03")
    return made


def amounts(workspace, day, customer="C01"):
    return dict(workspace.statement(day, customer=customer).summary().select("charge_type", "amount").rows())


def test_a_granted_dispute_and_its_arbitration_reach_the_next_statement(office):
    case = office.dispute()
    assert (case.id, case.state) == ("CASE-000001", "received")
    assert case.deadlines == {"status_due": pacific("2024-06-29T00:00"), "resolution_due": pacific("2024-08-02T00:00")}
    later = office.at("2024-06-20T09:00")
    later.cases.advance(case.id, "grant", {"credit": Decimal("4.07"), "resolution": "In part"}, **STAFF)
    later.cases.advance(case.id, "request_arbitration", {"ground": "calculation"}, **CUSTOMER)
    award = {"decision": "No more", "prevailing": "operator", "costs": 300, "resettlement": True}
    assert later.cases.advance(case.id, "award", award, role="arbitrator").closed
    later.settle("2024-06-04")
    assert amounts(later, "2024-06-04") == {"FEE": 10, "MISC-ADJ": Decimal("-4.07"), "ADR-COST": 300}
    assert [row.day for row in office.rows(RequestRow)] == [date(2024, 6, 3)]
    assert later.cases.show(case.id).fields["reasons"] == "We had left {customer}"
    assert later.cases.list().select("case", "state").rows() == [(case.id, "arbitrated")]
    assert later.cases.list(only_open=True).is_empty()
    assert later.cases.list(customer="C02").is_empty()
    with pytest.raises(gridsettle.Refusal, match="C02 has no case"):
        later.cases.show(case.id, customer="C02")


def test_an_invoice_can_be_disputed_by_its_own_customer(office):
    workspace = office.at("2024-06-24T08:00")
    workspace.billing.issue()
    case = workspace.cases.open("billing-dispute", {"bill": "INV-000001"}, **CUSTOMER)
    assert case.deadlines == {"submission_due": pacific("2024-07-10T00:00")}
    with pytest.raises(gridsettle.Refusal, match="C01 has no statement or invoice INV-000002"):
        workspace.cases.open("billing-dispute", {"bill": "INV-000002"}, **CUSTOMER)
    with pytest.raises(gridsettle.Refusal, match="INV-000001 is for 2024-06-03;"):
        workspace.cases.advance(case.id, "submit", {"operating_day": "2024-06-04"}, **CUSTOMER)
    assert workspace.cases.advance(case.id, "submit", FACTS | {"bill": "INV-000001"}, **CUSTOMER).state == "received"


def test_what_is_refused_stores_nothing_and_uses_no_number(office):
    cases, notices = office.at("2024-06-18T09:00").cases, len(office.rows(NoticeRow))
    for fields, message in [
        ({"bill": "2024-06-03/initial/C02"}, "C01 has no statement"),
        ({"operating_day": "June"}, "not a day"),
        ({"charge_type": "FEES"}, "Did you mean FEE"),
        ({"reason": "x"}, "Did you mean reasons"),
        ({"reasons": "a\0b"}, "plain text"),
        ({"reasons": 1.5}, "cannot be a float"),
    ]:
        with pytest.raises(gridsettle.Refusal, match=message):
            cases.open("billing-dispute", FACTS | fields, **CUSTOMER)
    with pytest.raises(gridsettle.Refusal, match="condition same_day"):
        cases.open("billing-dispute", FACTS | {"operating_day": "2024-06-04"}, **CUSTOMER)
    assert not office.rows(CaseRow) and len(office.rows(NoticeRow)) == notices
    # June 4 has no run, so the award's resettlement fails after its credit has been made.
    office.edit("protocols/common/disputes.yaml", "{resettle: operating_day,", "{resettle: operating_day + 24 h,")
    case = cases.open("billing-dispute", FACTS, **CUSTOMER)
    assert case.id == "CASE-000001"
    cases.advance(case.id, "deny", {"resolution": "No"}, **STAFF)
    cases.advance(case.id, "request_arbitration", {"ground": "price"}, **CUSTOMER)
    award = {"decision": "Yes", "prevailing": "customer", "costs": 1, "further_credit": 5, "resettlement": True}
    with pytest.raises(gridsettle.Refusal, match="has not been settled"):
        cases.advance(case.id, "award", award, role="arbitrator")
    assert not office.rows(AdjustmentRow) and len(office.rows(StepRow)) == 3


def test_overdue_deadlines_fire_before_an_event_and_are_dated_when_due(office):
    case = office.at("2024-09-01T12:00").cases.advance(office.dispute().id, "deny", {"resolution": "No"}, **STAFF)
    assert [(step.name, step.at) for step in case.history[1:]] == [
        ("status_due", pacific("2024-06-29T00:00")),
        ("resolution_due", pacific("2024-08-02T00:00")),
        ("deny", pacific("2024-09-01T12:00")),
    ]
    with pytest.raises(gridsettle.Refusal, match="cannot take one before that"):
        office.at("2024-08-31T12:00").cases.advance(case.id, "request_arbitration", {"ground": "price"}, **CUSTOMER)


def test_a_deadline_job_fires_once(office):
    office.dispute()
    site = office.site()
    assert upcoming(site)["deadline"].to_list() == ["status_due", "resolution_due"]
    assert due_jobs(site, pacific("2024-06-28T23:59:59")) == []
    assert len(due_jobs(site, pacific("2024-06-29T00:00"))) == 1
    first, second = due_jobs(site, site.clock())
    first.do()
    assert [job.name for job in due_jobs(site, site.clock())] == [second.name]
    for job in (second, first, second):
        job.do()
    assert list_notices(site, "C01")["text"].to_list()[-3:] == [
        "C01 disputes FEE for 2024-06-03 on 2024-06-03/initial/C01. A status is due by the end of 2024-06-28, and a"
        " resolution by the end of 2024-08-01. The amount in dispute must still be paid.",
        "A status was due by the end of 2024-06-28.",
        "A resolution was due by the end of 2024-08-01.",
    ]
    assert upcoming(site).is_empty()


def test_closed_cases_make_no_jobs_and_load_no_rules(office):
    site, then, numbers = office.site(), pacific("2024-01-01T00:00"), range(1, 2001)
    case = {"protocol": "gone", "customer": "", "opened_at": then, "parent": "", "tariff": "", "rules_digest": ""}
    step = {"happened_at": then, "recorded_at": then, "entered": True, **dict.fromkeys(("name", "role", "state"), "")}
    steps = [
        {**step, "case_number": number, "sequence": sequence, "closed": not due, "next_due": due}
        | {"details": "{}", "running": f'{{"late": "{then.isoformat()}"}}' if due else "{}"}
        for number in numbers
        for sequence, due in ((1, then), (2, None))
    ]
    with site.database.writing() as session:
        session.exec(insert(CaseRow), params=[{**case, "number": number} for number in numbers])
        session.exec(insert(StepRow), params=steps[:-1])
        assert session.exec(select(func.count()).select_from(StepRow)).one() == 3999
    assert [job.name.split()[1] for job in due_jobs(site, site.clock())] == ["CASE-002000"]


def test_a_case_keeps_the_rules_that_it_began_under(office):
    old = office.dispute()
    office.edit("protocols/common/disputes.yaml", "within: 10 business days", "within: 2 days")
    new, cases = office.dispute(), office.at("2024-06-20T09:00").cases
    dues = [cases.advance(case.id, "deny", {"resolution": "No"}, **STAFF).deadlines for case in (old, new)]
    assert dues == [{"request_due": pacific("2024-07-06T00:00")}, {"request_due": pacific("2024-06-23T00:00")}]


def test_a_corrected_right_is_an_import_that_settlement_reads_and_staff_can_withdraw(office):
    workspace = office.at("2024-06-18T09:00")
    case = workspace.cases.open("certification-dispute", RIGHT, **CUSTOMER)
    workspace.cases.advance(case.id, "grant", {"corrected": "120500 kW", "resolution": "Agreed"}, **STAFF)
    file, digest = workspace.imports().select("file", "sha256").row(-1)
    assert file == "transmission_rights-CASE-000001.csv"
    assert office.site().objects.get(digest).decode().splitlines() == [
        "right,customer,certified,note,from,to",
        'R1,C01,100,"-old, ""firm""",,2024-06-03',
        'R1,C01,120.5,"-old, ""firm""",2024-06-04,',
    ]

    def held(time):
        return office.at(time).cases.assess("large-holder", customer="C01").criteria[0].figure

    assert [held("2024-06-03T12:00"), held("2024-06-04T12:00")] == ["100 MW", "120.5 MW"]
    workspace.verify()
    workspace.withdraw(2)
    assert held("2024-06-04T12:00") == "100 MW"


@pytest.mark.parametrize("database", [None])
def test_the_commands(office):
    def run(*words):
        result = CliRunner().invoke(app, ["-w", str(office.root), "--now", "2024-06-18T09:00-07:00", "case", *words])
        return result.exit_code, result.output

    opening = ("open", "billing-dispute", "--as", "customer", "--customer", "C01")
    assert run(*opening, "reasons")[0] == 2
    assert "it lacks operating_day, bill, interval" in run(*opening, "reasons=a=b")[1]
    rest = (f"{name}={value}" for name, value in FACTS.items() if name != "reasons")
    assert (
        "status_due runs until the end of 2024-06-28" in run("advance", "CASE-000001", "submit", *opening[2:], *rest)[1]
    )
    assert "reasons: a=b" in run("show", "CASE-000001")[1]
    shown = json.loads(run("show", "CASE-000001", "--format", "json")[1])
    assert [step["state"] for step in shown["history"]] == ["returned", "received"]
    assert "CASE-000001,billing-dispute,C01" in run("list", "--open", "--format", "csv")[1]
    assert "large-holder" in run("protocols")[1]
    assert "Credit to the customer (USD; required)" in run("protocols", "billing-dispute")[1]
    assert "large,failed,100 MW" in run("assess", "large-holder", "--customer", "C01", "--format", "csv")[1]


@pytest.mark.parametrize("database", [None])
def test_tables_are_on_the_tariffs_clock_and_own_up_to_a_passed_deadline(office):
    def run(time, *words):
        return " ".join(CliRunner().invoke(app, ["-w", str(office.root), "--now", time, *words]).output.split())

    office.dispute()
    office.at("2024-06-18T09:00").adjust("C01", 1, "A fee")
    before, after = "2024-06-28T23:59-07:00", "2024-06-29T00:00-07:00"
    assert "2024-06-18 09:00 PDT received no status_due the end of 2024-06-28 no" in run(before, "case", "list")
    assert "the end of 2024-06-28 yes" in run(after, "case", "list")
    assert "status_due passed at the end of 2024-06-28. resolution_due runs" in run(
        after, "case", "show", "CASE-000001"
    )
    status = run(after, "status")
    assert "status_due 2024-06-29T00:00:00-07:00" in status and "due by the end of 2024-08-01" in status
    for command in ("runs", "imports", "notices"):
        assert "2024-06-17 08:00 PDT" in run(after, command)
    assert "2024-06-18T09:00:00-07:00" in run(after, "adjustment", "list", "--format", "csv")
    with pytest.raises(gridsettle.Refusal, match="unknown customer C09"):
        office.at("2024-06-18T09:00").cases.list(customer="C09")
    office.edit("rules/wapa-dsw-eim/tariff.yaml", "time_zone:", "zone:")
    assert "2024-06-17 15:00 UTC" in run(after, "runs")


def test_opening_a_case_again_with_its_reference_records_nothing_more(office):
    cases = office.at("2024-06-18T09:00").cases
    first = cases.open("billing-dispute", FACTS, **CUSTOMER, reference="L-1")
    cases.advance(first.id, "grant", {"credit": "4.07", "resolution": "In part"}, **STAFF)
    before = [len(office.rows(table)) for table in (CaseRow, StepRow, NoticeRow)]
    fields = (f"{name}={value}" for name, value in reversed(FACTS.items()))
    words = ["-w", str(office.root), "case", "open", "billing-dispute", "--as", "customer", "--customer", "C01"]
    assert CliRunner().invoke(app, [*words, "--reference", " L-1", *fields]).stdout.startswith(first.id)
    with pytest.raises(gridsettle.Refusal, match="L-1 is the reference of CASE-000001, which differs"):
        cases.open("billing-dispute", {**FACTS, "reasons": "Others"}, **CUSTOMER, reference="L-1")
    assert [len(office.rows(table)) for table in (CaseRow, StepRow, NoticeRow)] == before

    with pytest.raises(gridsettle.Refusal, match="C02 has no statement"):  # which leaves C02's reference free
        cases.open("billing-dispute", FACTS, role="customer", customer="C02", reference="L-1")
    own = {"bill": "2024-06-03/initial/C02"}
    assert cases.open("billing-dispute", own, role="customer", customer="C02", reference="L-1").id == "CASE-000002"
