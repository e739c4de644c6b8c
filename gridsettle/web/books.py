"""The books, as pages and the API both reach them."""

from datetime import date

import polars as pl

from engine.problems import refuse
from gridsettle.operations.arguments import to_day
from gridsettle.operations.billing.books import Books
from gridsettle.operations.billing.invoices import InvoiceRecord
from gridsettle.operations.billing.payments import Recorded, check_account
from gridsettle.operations.billing.transfers import Kind
from gridsettle.web.faults import NotFound
from gridsettle.web.visit import Visit


def books_of(visit: Visit, customer: str | None = None) -> Books:
    """A misspelt id must not look like an empty account."""
    if customer and visit.is_staff:
        check_account(visit.site, visit.tariff, customer)
    return Books(visit.site, visit.scope(customer))


def own_invoice(visit: Visit, number: str) -> InvoiceRecord:
    if not (invoice := books_of(visit).invoice(number)):
        raise NotFound("invoice")
    return invoice


def without_reasons(visit: Visit, transfers: pl.DataFrame) -> pl.DataFrame:
    """The reason for a reversal is blanked for customers, since it may say whose money it really was."""
    return transfers if visit.is_staff else transfers.with_columns(reason=pl.lit(""))


def needless(visit: Visit) -> list[str]:
    """The columns that a user with one customer can do without."""
    return [] if visit.is_staff or len(visit.scope() or ()) > 1 else ["customer"]


def moved_collateral(
    visit: Visit, kind: Kind, customer: str, amount: str, reference: str, on: date | str | None
) -> Recorded:
    billing = visit.workspace.billing
    if kind is not Kind.DRAW:
        move = billing.deposit_collateral if kind is Kind.DEPOSIT else billing.return_collateral
        return move(customer, amount, reference=reference, on=on)
    if on and to_day(on) != visit.today:
        raise refuse("a draw is made today, so it takes no other date")
    return billing.draw_collateral(customer, amount, reference=reference)
