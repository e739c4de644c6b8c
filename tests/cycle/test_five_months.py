"""March to July 2025, driven only by the inbox, the scheduler, payments and disputes.

The two loads always total 100 MWh against a base schedule of 90, so each owes $2 for every MWh that it meters. ALDER
usually meters 30. CEDAR's generator beats its schedule by 1.2 MWh an hour at $40. The operator bills $100 a day by
load, and $1,000 a month by load.
"""

from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import polars as pl
import pytest

from engine.local_time import Days
from tests.cycle.conftest import new_area
from tests.intake.area import BILL, METER, PRICE, RESOURCES, at, starts, table

pytestmark = pytest.mark.long

FIRST, LAST = date(2025, 3, 1), date(2025, 7, 31)
DOWN = Days(date(2025, 4, 19), date(2025, 5, 6))
LATE_DAY, LATE_ARRIVAL = date(2025, 3, 26), date(2025, 4, 15)  # after its initial run, and before its final one
CORRECTED_DAY, CORRECTION_ARRIVAL = date(2025, 3, 12), date(2025, 7, 1)  # after its final run, and March's
SHORT_INVOICED, REST_PAID = date(2025, 5, 19), date(2025, 6, 26)

LISTS = {
    "customers.csv": table("customer,name,kind", *(f"{name},{name},customer" for name in ("ALDER", "BIRCH", "CEDAR"))),
    "resources.csv": table(
        RESOURCES, "LOAD_A,ALDER,load,LAP,no,,,", "LOAD_B,BIRCH,load,LAP,no,,,", "GEN_C,CEDAR,generator,HUB,no,,,"
    ),
}
FACTS = {"determinant": "load_meter", "reasons": "Too high", "remedy": "A credit", "supporting_data": "Our meter"}


def loads(days, alder=30):
    hours = [start for day in days for start in starts(60, str(day))]
    return table(METER, *(f"LOAD_A,{t},{alder}" for t in hours), *(f"LOAD_B,{t},{100 - alder}" for t in hours))


def files_for(days):
    hours, fives = ([start for day in days for start in starts(minutes, str(day))] for minutes in (60, 5))
    monthly = [f"4575,{at('00:00', day)},1000" for day in days if (day + timedelta(days=1)).day == 1]
    return {
        "load_meter.csv": loads([day for day in days if day != LATE_DAY]),
        "load_base_schedule.csv": table("interval_start,value", *(f"{t},90" for t in hours)),
        "generation_meter.csv": table(METER, *(f"GEN_C,{t},1.1" for t in fives)),
        "generation_base_schedule.csv": table(METER, *(f"GEN_C,{t},12" for t in hours)),
        "lap_price.csv": table(PRICE, *(f"LAP,{t},20" for t in hours)),
        "rtd_price.csv": table(PRICE, *(f"HUB,{t},40" for t in fives)),
        "operator_charge.csv": table(BILL, *(f"64770,{at('10:00', day)},100" for day in days), *monthly),
    }


def arrivals(today):
    if today == FIRST:
        return LISTS
    if today.weekday() == 0:
        return files_for(list(Days(max(FIRST, today - timedelta(days=7)), today - timedelta(days=1)).each()))
    if today in (LATE_ARRIVAL, CORRECTION_ARRIVAL):
        return {"load_meter.csv": loads([LATE_DAY if today == LATE_ARRIVAL else CORRECTED_DAY], alder=40)}
    return {}


def dispute(cases, customer, day):
    fields = {"operating_day": day, "bill": f"{day}/initial/{customer}", "interval": at("10:00", day)}
    cases.open("billing-dispute", fields | FACTS | {"charge_type": "64750"}, role="customer", customer=customer)


def argue(cases, today):
    granted, arbitrated = [*cases.list()["case"], None, None][:2]
    match str(today):
        case "2025-03-20":
            dispute(cases, "ALDER", "2025-03-03")
            dispute(cases, "BIRCH", "2025-03-04")
        case "2025-04-02":
            cases.advance(granted, "grant", {"credit": "25", "resolution": "A test load"}, role="operator")
            cases.advance(arbitrated, "deny", {"resolution": "The meter is right"}, role="operator")
        case "2025-04-10":
            cases.advance(
                arbitrated, "request_arbitration", {"ground": "meter_data"}, role="customer", customer="BIRCH"
            )
        case "2025-06-10":
            award = {"decision": "The meter is right", "prevailing": "operator", "costs": "500"}
            cases.advance(arbitrated, "award", award, role="arbitrator")


def pay(billing, today):
    """Everyone pays on the day of the invoice, but for BIRCH once."""
    for invoice in billing.invoices().filter(pl.col("open") > 0).rows(named=True):
        is_short = (invoice["customer"], invoice["issued"]) == ("BIRCH", SHORT_INVOICED) and today < REST_PAID
        amount = invoice["open"] - (11_000 if is_short else 0)
        if amount > 0:
            reference = f"{invoice['invoice']} {today}"
            billing.record_payment(invoice["customer"], amount, reference=reference, invoice=invoice["invoice"])


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    area = new_area(tmp_path_factory.mktemp("five-months"))
    for code in ("64700", "5024"):  # these have no lines here, and would only cost time
        (area.path / f"charge_types/wapa-dsw-eim/{code}.yaml").unlink()
    assertions = area.path / "rules/wapa-dsw-eim/assertions.yaml"
    assertions.write_text(assertions.read_text().split("  # passed_on looks only")[0])
    for today in Days(FIRST, LAST).each():
        for name, text in arrivals(today).items():
            (area.path / "inbox" / f"{name[:-4]}-{today}.csv").write_text(text)
        if DOWN.first <= today <= DOWN.last or (today.weekday() >= 5 and today != FIRST):
            continue
        workspace = area.at(f"{today}T06:00")
        attempts = workspace.run_due()
        # The meters that landed during the downtime count as late, and those days are estimated.
        assert [done for done in attempts if not done.succeeded] == []
        if today == date(2025, 3, 3):
            workspace.billing.deposit_collateral("BIRCH", "1000", reference="Deposit")
        argue(workspace.cases, today)
        pay(workspace.billing, today)
    workspace.billing.issue()
    return workspace


def latest_totals(workspace):
    totals = Counter()
    for day in workspace.runs()["operating_day"].unique():
        for customer, code, amount in (
            workspace.statement(day).summary().select("customer", "charge_type", "current").rows()
        ):
            totals[customer, code] += amount
    return totals


def test_every_customer_was_invoiced_exactly_its_latest_totals(workspace):
    totals = latest_totals(workspace)
    invoiced = dict(workspace.billing.invoices().group_by("customer").agg(pl.col("statements").sum()).rows())
    assert invoiced == {
        name: sum(amount for (whose, _), amount in totals.items() if whose == name) for name in invoiced
    }
    # July 17 is the last day with a statement by July 31. March 9 has 23 hours.
    days = 31 + 30 + 31 + 30 + 17
    hours = days * 24 - 1
    march = Decimal("306.46")  # $1,000 x (743 x 30 + 48 x 10) / 74,300
    assert dict(totals) == {
        ("ALDER", "64750"): 2 * (30 * hours + 10 * 48),
        ("BIRCH", "64750"): 2 * (70 * hours - 10 * 48),
        ("CEDAR", "64750"): -48 * hours,
        ("ALDER", "64770"): 30 * days + 20,
        ("BIRCH", "64770"): 70 * days - 20,
        ("ALDER", "4575"): march + 3 * 300,
        ("BIRCH", "4575"): 1000 - march + 3 * 700,
        ("ALDER", "MISC-ADJ"): -25,
        ("BIRCH", "ADR-COST"): 500,
    }


def test_the_ledger_balances_and_invoice_numbers_have_no_gaps(workspace):
    entries = workspace.billing.ledger().group_by("entry").agg(pl.col("debit", "credit").sum())
    assert len(entries) > 100
    assert entries.filter(pl.col("debit") != pl.col("credit")).is_empty()
    numbers = workspace.billing.invoices()["invoice"].to_list()
    assert numbers == [f"INV-{number:06}" for number in range(1, len(numbers) + 1)]


def test_late_meters_were_estimated_and_then_billed(workspace):
    initial = workspace.statement(LATE_DAY, "initial", customer="ALDER").detail().filter(charge_type="64750")
    assert initial["marks"].str.contains("estimated").all()
    final = workspace.statement(LATE_DAY, "final", customer="ALDER").detail().filter(charge_type="64750")
    assert (final["amount"].sum(), final["marks"].str.contains("estimated").any()) == (2 * 10 * 24, False)


def test_the_correction_resettled_its_day_and_the_months_end(workspace):
    resettled = workspace.runs().filter(run="resettlement-1")
    assert resettled["operating_day"].to_list() == [CORRECTED_DAY, date(2025, 3, 31)]
    assert workspace.changes().is_empty()


def test_the_downtime_was_caught_up_in_order(workspace):
    runs = workspace.runs().filter(run="initial").sort("operating_day")
    assert runs["settled_at"].is_sorted()
    assert (runs["settled_at"].dt.date() == DOWN.last + timedelta(days=1)).sum() > 15


def test_the_disputes_ran_their_course(workspace):
    assert workspace.cases.list().select("customer", "state").rows() == [("ALDER", "closed"), ("BIRCH", "arbitrated")]


def test_the_short_payment_drew_collateral_cut_the_payee_and_bore_interest(workspace):
    invoices = workspace.billing.invoices()
    cut = invoices.filter(customer="CEDAR", issued=SHORT_INVOICED).row(0, named=True)
    assert workspace.billing.collateral().filter(pl.col("amount") != 0).is_empty()
    assert cut["open"] == 0
    # $11,000 was due on May 27. Collateral paid $1,000 a day later, and the rest came after 30 days, at 7.55%.
    interest = Decimal(1_000 + 10_000 * 30) * Decimal("0.0755") / 365
    assert invoices.filter(customer="BIRCH")["interest"].sum() == round(interest, 2)
    assert invoices.filter(customer="CEDAR")["interest"].sum() < 0
