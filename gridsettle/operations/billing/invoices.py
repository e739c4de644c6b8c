"""Stored invoices, and how much of each is still open."""

import re
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, select

from engine.problems import refuse
from gridsettle.store.ledger_tables import AllocationRow, CycleRow, InvoiceRow


@dataclass(frozen=True)
class InvoiceRecord:
    number: int
    cycle_id: int
    customer: str
    issued_at: datetime
    day: date
    due: date
    payout_day: date
    cents: int
    fee_cents: int
    interest_cents: int
    open_cents: int  # still to be paid by the customer or, below zero, to it

    @property
    def id(self) -> str:
        return invoice_id(self.number)

    @property
    def due_on(self) -> date:
        """The day for paying it, whichever side pays."""
        return self.payout_day if self.cents < 0 else self.due


def invoice_id(number: int) -> str:
    return f"INV-{number:06}"


def left_open(counting: Any = True) -> ColumnElement[int]:
    """The open cents of an `InvoiceRow`."""
    allocated = select(func.coalesce(func.sum(AllocationRow.cents), 0)).where(
        AllocationRow.invoice == InvoiceRow.number, counting
    )
    return col(InvoiceRow.cents) - allocated.scalar_subquery()


def invoices_of(
    session: Session, *conditions: Any, only_open: bool = False, counting: Any = True
) -> list[InvoiceRecord]:
    """Those that meet the conditions on `InvoiceRow` and `CycleRow`, in order.

    `counting` is a condition on `AllocationRow`, for seeing them as they stood earlier.
    """
    left = left_open(counting)
    query = select(InvoiceRow, CycleRow, left).join(CycleRow).where(*conditions).order_by(col(InvoiceRow.number))
    return [
        InvoiceRecord(**row.model_dump(), **cycle.model_dump(exclude={"id"}), open_cents=int(cents))
        for row, cycle, cents in session.exec(query.where(left != 0) if only_open else query)
    ]


def find_invoice(session: Session, reference: str) -> InvoiceRecord | None:
    if not (match := re.fullmatch(r"INV-([0-9]{6,9})", reference)):
        return None
    return next(
        (each for each in invoices_of(session, InvoiceRow.number == int(match[1])) if each.id == reference), None
    )


def required_invoice(session: Session, reference: str) -> InvoiceRecord:
    if invoice := find_invoice(session, reference):
        return invoice
    last = last_number(session)
    hint = f"The latest is {invoice_id(last)}." if last else "None has been issued."
    raise refuse(f"there is no invoice {reference}", hint=hint)


def last_number(session: Session) -> int:
    return session.exec(select(func.max(InvoiceRow.number))).one() or 0
