"""Miscellaneous adjustments, and calls for a day to be settled again."""

from datetime import date

import polars as pl
from sqlmodel import Session, col, select

from engine.numbers.decimals import to_dollars
from engine.problems import did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.arguments import to_reference
from gridsettle.operations.customers import check_customer
from gridsettle.operations.site import Site
from gridsettle.store.cycle_tables import AdjustmentRow, PlacementRow, RequestRow
from gridsettle.store.runs import runs_of
from gridsettle.store.statements import statement_id
from gridsettle.store.tables import RunRow

MOST_CENTS = 10**15


def add_adjustment(
    session: Session,
    site: Site,
    tariff: Tariff,
    customer: str,
    cents: int,
    reason: str,
    *,
    charge_type: str | None = None,
    reference: str = "",
    day: date | None = None,
) -> int:
    """Put an amount on the customer's next statement, or on that of `day`. Returns the adjustment's number."""
    if not tariff.adjustments:
        raise refuse(f"{tariff.name} has no code for adjustments", hint="Add a section `adjustments`, or include one.")
    code = charge_type or next(iter(tariff.adjustments))
    if code not in tariff.adjustments:
        raise refuse(f"{code} is not a code for adjustments", hint=did_you_mean(code, tariff.adjustments))
    if not reason.strip() or "\0" in reason:
        raise refuse("an adjustment needs a reason, in plain text")
    if not 0 < abs(cents) < MOST_CENTS:
        raise refuse("an adjustment must be at least a cent, and under ten trillion dollars")
    if day and not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")
    check_customer(site, tariff, customer)
    row = AdjustmentRow(
        made_at=site.clock(),
        customer=customer,
        charge_type=code,
        cents=cents,
        reason=reason.strip(),
        reference=reference,
        day=day,
    )
    session.add(row)
    session.flush()
    return row.id


def request_resettlement(session: Session, site: Site, day: date, reason: str) -> None:
    """List a settled day as changed, so that it is settled again under the input and rules that then stand."""
    if not runs_of(session, day):
        raise refuse(f"{day} has not been settled, so it cannot be resettled")
    session.add(RequestRow(made_at=site.clock(), day=day, reason=reason))


def adjust(
    site: Site, customer: str, cents: int, reason: str, day: date | None, charge_type: str | None, reference: str
) -> int:
    """A reference that the customer's adjustments have already gives the earlier one's number."""
    tariff, reference = site.tariff(), to_reference(reference) if reference else ""
    with site.database.writing() as session:
        query = select(AdjustmentRow).where(AdjustmentRow.customer == customer, AdjustmentRow.reference == reference)
        if not (earlier := session.exec(query).all() if reference else ()):
            return add_adjustment(
                session, site, tariff, customer, cents, reason, charge_type=charge_type, reference=reference, day=day
            )
        for each in earlier:
            if (each.cents, each.day, each.charge_type) == (cents, day, charge_type or each.charge_type):
                return each.id
        raise refuse(
            f"{reference} is the reference of {customer}'s adjustment {earlier[0].id}, which differs from this one",
            hint="Give this one a reference of its own.",
        )


def list_adjustments(site: Site) -> pl.DataFrame:
    query = select(AdjustmentRow, RunRow).select_from(AdjustmentRow).outerjoin(PlacementRow).outerjoin(RunRow)
    with site.database.reading() as session:
        rows = [
            (
                each.id,
                each.made_at,
                each.customer,
                each.charge_type,
                to_dollars(each.cents),
                each.day,
                statement_id(run.day, run.name, each.customer) if run else "",
                each.reference,
                each.reason,
            )
            for each, run in session.exec(query.order_by(col(AdjustmentRow.id)))
        ]
    schema = {
        "adjustment": pl.Int64(),
        "made_at": pl.Datetime("us", "UTC"),
        **dict.fromkeys(("customer", "charge_type"), pl.String()),
        "amount": pl.Decimal(38, 2),
        "for_day": pl.Date(),
        **dict.fromkeys(("statement", "reference", "reason"), pl.String()),
    }
    return pl.DataFrame(rows, schema, orient="row")
