"""Invoices, transfers and the ledger as tables."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import polars as pl
from sqlmodel import Session, col, select

from engine.billing.ageing import band
from engine.billing.interest import NoRate
from engine.billing.terms import Terms
from engine.numbers.decimals import dollars
from gridsettle.operations.billing.interest import unbilled_interest
from gridsettle.operations.billing.invoices import InvoiceRecord, invoice_id, invoices_of
from gridsettle.operations.billing.ledger import Account, balances
from gridsettle.store.ledger_tables import AllocationRow, CycleRow, EntryRow, PostingRow, TransferRow

TEXT, DAY, COUNT, MONEY = pl.String(), pl.Date(), pl.Int64(), pl.Int128()


def table(rows: Iterable[Sequence[Any]], **columns: pl.DataType) -> pl.DataFrame:
    """Money is given in cents, and comes out in dollars."""
    frame = pl.DataFrame([tuple(row) for row in rows], columns, orient="row")
    return frame.with_columns(dollars(frame[name]) for name, kind in columns.items() if kind == MONEY)


def status(invoice: InvoiceRecord, today: date) -> str:
    if invoice.open_cents > 0:
        return "overdue" if today > invoice.due else "due"
    return "to pay out" if invoice.open_cents else "closed"


def invoice_table(invoices: Iterable[InvoiceRecord], today: date) -> pl.DataFrame:
    rows = (
        (
            *(each.id, each.customer, each.day, each.due_on),
            *(each.cents - each.interest_cents, each.interest_cents, each.cents, each.open_cents, status(each, today)),
        )
        for each in invoices
    )
    money = dict.fromkeys(("statements", "interest", "amount", "open"), MONEY)
    return table(rows, invoice=TEXT, customer=TEXT, issued=DAY, due=DAY, **money, status=TEXT)


def transfer_table(session: Session, *conditions: Any) -> pl.DataFrame:
    touched: dict[int, list[str]] = defaultdict(list)
    allocations = select(AllocationRow.transfer_id, AllocationRow.invoice).join(TransferRow).where(*conditions)
    for transfer_id, number in session.exec(allocations.distinct().order_by(col(AllocationRow.invoice))):
        touched[transfer_id].append(invoice_id(number))
    rows = []
    for each in session.exec(select(TransferRow).where(*conditions).order_by(col(TransferRow.id))).all():
        reference = session.get_one(TransferRow, each.undoes).reference if each.undoes else each.reference
        rows.append(
            (each.day, each.customer, each.kind, reference, each.cents, " ".join(touched[each.id]), each.reason)
        )
    return table(rows, date=DAY, customer=TEXT, kind=TEXT, reference=TEXT, amount=MONEY, invoices=TEXT, reason=TEXT)


def ageing_table(session: Session, today: date, terms: Terms, *conditions: Any) -> pl.DataFrame:
    rows = []
    found = invoices_of(
        session, CycleRow.day <= today, *conditions, only_open=True, counting=AllocationRow.day <= today
    )
    for each in sorted(found, key=lambda invoice: invoice.customer):
        late = max(0, (today - each.due_on).days)
        try:
            interest = unbilled_interest(session, each, today, terms) if each.cents > 0 and late else 0
        except NoRate:
            interest = None
        rows.append(
            (
                each.customer,
                each.id,
                each.due_on,
                late,
                band(late, terms.ageing_limits(today)),
                each.open_cents,
                interest,
            )
        )
    return table(
        rows, customer=TEXT, invoice=TEXT, due=DAY, days_overdue=COUNT, band=TEXT, amount=MONEY, interest=MONEY
    )


def ledger_table(session: Session, *conditions: Any) -> pl.DataFrame:
    query = select(EntryRow, PostingRow).join(PostingRow).where(*conditions)
    rows = (
        (
            *(entry.number, entry.day, entry.kind, entry.reference),
            *(posting.account, posting.customer, max(0, posting.cents), max(0, -posting.cents)),
        )
        for entry, posting in session.exec(query.order_by(col(PostingRow.entry), col(PostingRow.line)))
    )
    texts = dict.fromkeys(("kind", "reference", "account", "customer"), TEXT)
    return table(rows, entry=COUNT, date=DAY, **texts, debit=MONEY, credit=MONEY)


def balance_table(session: Session, customer: str | None) -> pl.DataFrame:
    found = sorted(balances(session, customer).items())
    rows = (
        (account.value, whose, cents)
        for account in Account
        for (its, whose), cents in found
        if its == account and cents
    )
    return table(rows, account=TEXT, customer=TEXT, amount=MONEY)


def collateral_table(session: Session) -> pl.DataFrame:
    found = sorted(balances(session).items())
    rows = ((customer, -cents) for (account, customer), cents in found if account == Account.COLLATERAL)
    return table(rows, customer=TEXT, amount=MONEY)
