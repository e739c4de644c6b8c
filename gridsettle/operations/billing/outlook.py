"""What issuing invoices or paying out would take up, for staff to see before they do it."""

from datetime import date

import polars as pl

from gridsettle.operations.billing.issuing import NOT_INVOICED
from gridsettle.operations.billing.payouts import rounds_waiting
from gridsettle.operations.billing.reports import COUNT, DAY, MONEY, TEXT, table
from gridsettle.operations.site import Site
from gridsettle.store.statements import statements_of
from gridsettle.store.tables import RunRow


def to_invoice(site: Site) -> pl.DataFrame:
    """Each customer's statements that are on no invoice."""
    with site.database.reading() as session:
        found = statements_of(session, NOT_INVOICED, RunRow.settled_at <= site.clock())
    statements = table(((each.customer, each.day, each.cents) for each in found), customer=TEXT, day=DAY, amount=MONEY)
    days = {"first_day": pl.min("day"), "last_day": pl.max("day")}
    return statements.group_by("customer").agg(statements=pl.len(), **days, amount=pl.sum("amount")).sort("customer")


def to_pay_out(site: Site, today: date) -> pl.DataFrame:
    """Each cycle whose payout day has come, or whose payees can be repaid. `unpaid` is before any draw."""
    with site.database.reading() as session:
        rows = [
            (
                *(each.cycle.day, each.cycle.payout_day, "repayment" if each.earlier else "payout", len(each.payees)),
                *(-sum(payee.open_cents for payee in each.payees), each.shortfall_cents),
            )
            for each in rounds_waiting(session, today)
        ]
    return table(rows, invoiced=DAY, payout_day=DAY, kind=TEXT, payees=COUNT, owed=MONEY, unpaid=MONEY)
