"""Money that moves: storing it once, and setting it against invoices."""

import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from enum import StrEnum

from sqlmodel import Session, col, func, select

from engine.numbers.decimals import show_money
from engine.problems import refuse
from gridsettle.operations.arguments import to_reference
from gridsettle.operations.billing.invoices import InvoiceRecord, invoice_id, invoices_of
from gridsettle.operations.billing.ledger import Account, post
from gridsettle.store.ledger_tables import AllocationRow, InvoiceRow, TransferRow


class Kind(StrEnum):
    PAYMENT = "payment"
    REVERSAL = "reversal"
    REFUND = "refund"
    DEPOSIT = "deposit"
    RETURN = "return"
    DRAW = "draw"
    PAYOUT = "payout"


def checked_reference(reference: str) -> str:
    reference = to_reference(reference)
    if re.fullmatch(r"INV-[0-9]+/(draw|payout-[0-9]+)", reference):
        raise refuse(f"references like {reference} are kept for payouts", hint="Use the bank's reference.")
    return reference


def find_transfer(session: Session, customer: str, reference: str) -> TransferRow | None:
    query = select(TransferRow).where(TransferRow.customer == customer, TransferRow.reference == reference)
    return session.exec(query).first()


def undoing(session: Session, transfer: TransferRow) -> TransferRow | None:
    """Its reversal or refund."""
    return session.exec(select(TransferRow).where(TransferRow.undoes == transfer.id)).first()


def recorded_before(session: Session, wanted: TransferRow, *, dated: bool) -> TransferRow | None:
    """The transfer that this one repeats. A retry that gives no date may come on a later day."""
    if not (earlier := find_transfer(session, wanted.customer, wanted.reference or "")):
        return None
    compared = ("kind", "cents", "invoice", *(["day"] if dated else []))
    if any(getattr(earlier, name) != getattr(wanted, name) for name in compared):
        meant = f" for {invoice_id(earlier.invoice)}" if earlier.invoice else ""
        raise refuse(
            f"{earlier.reference} is already {earlier.customer}'s {earlier.kind}"
            f" of {show_money(earlier.cents)} on {earlier.day}{meant}",
            hint="Give this one a reference of its own.",
        )
    return earlier


def add_transfer(session: Session, transfer: TransferRow) -> TransferRow:
    session.add(transfer)
    session.flush()
    return transfer


def post_transfer(session: Session, transfer: TransferRow, legs: Mapping[Account, int], reference: str = "") -> None:
    reference = transfer.reference or reference
    post(session, transfer.recorded_at, transfer.day, transfer.kind, reference, transfer.customer, legs)


def owing(session: Session, customer: str) -> list[InvoiceRecord]:
    """The invoices that the customer has still to pay, the longest due first."""
    found = invoices_of(session, InvoiceRow.customer == customer, InvoiceRow.cents > 0, only_open=True)
    return sorted(found, key=lambda invoice: invoice.due)


def arrears(session: Session, customer: str, today: date) -> str:
    """What the customer has overdue, in words. Blank if nothing is."""
    if not (late := [invoice for invoice in owing(session, customer) if invoice.due < today]):
        return ""
    cents = sum(invoice.open_cents for invoice in late)
    return f"{show_money(cents)} is overdue on {', '.join(invoice.id for invoice in late)}"


def allocate(session: Session, transfer: TransferRow, cents: int, invoices: Iterable[InvoiceRecord]) -> int:
    """Set up to so much against the invoices in turn, but first the one it was meant for. Returns how much."""
    left = cents
    for invoice in sorted(invoices, key=lambda each: each.number != transfer.invoice):
        if part := min(left, invoice.open_cents):
            day = max(transfer.day, invoice.day)
            session.add(AllocationRow(transfer_id=transfer.id, invoice=invoice.number, day=day, cents=part))
            left -= part
    return cents - left


def allocations_of(session: Session, transfer: TransferRow) -> list[AllocationRow]:
    query = select(AllocationRow).where(AllocationRow.transfer_id == transfer.id)
    return list(session.exec(query.order_by(col(AllocationRow.id))))


def unapplied_payments(session: Session, customer: str | None = None) -> list[tuple[TransferRow, int]]:
    """Each payment that stands and is not used up, with what is left of it."""
    used = select(func.coalesce(func.sum(AllocationRow.cents), 0)).where(AllocationRow.transfer_id == TransferRow.id)
    left = col(TransferRow.cents) - used.scalar_subquery()
    query = select(TransferRow, left).where(TransferRow.kind == Kind.PAYMENT.value, left > 0)
    query = query if customer is None else query.where(TransferRow.customer == customer)
    undone = set(session.exec(select(TransferRow.undoes).where(col(TransferRow.undoes).is_not(None))))
    return [
        (row, int(cents)) for row, cents in session.exec(query.order_by(col(TransferRow.id))) if row.id not in undone
    ]


def apply_overpayments(session: Session, now: datetime, today: date, customer: str | None = None) -> None:
    """Set what customers have paid over against whatever they now owe."""
    for payment, left in unapplied_payments(session, customer):
        cents = allocate(session, payment, left, owing(session, payment.customer))
        legs = {Account.UNAPPLIED: cents, Account.RECEIVABLE: -cents}
        post(session, now, today, "application", payment.reference or "", payment.customer, legs)
