"""Issuing a cycle's invoices."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

import polars as pl
from sqlmodel import Session, col, func, select

from engine.billing.terms import Terms
from engine.numbers.decimals import show_money
from engine.wording import counted
from gridsettle.operations.billing.charges import charges_of
from gridsettle.operations.billing.interest import InterestLine, interest_to_bill
from gridsettle.operations.billing.invoices import InvoiceRecord, invoice_id, invoices_of, last_number
from gridsettle.operations.billing.ledger import Account, post
from gridsettle.operations.billing.reports import invoice_table
from gridsettle.operations.billing.transfers import apply_overpayments, arrears
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import CycleRow, InterestRow, InvoicedRow, InvoiceRow
from gridsettle.store.statements import StatementRecord, statements_of
from gridsettle.store.tables import RunRow

NOT_INVOICED = ~select(InvoicedRow.run_id).where(InvoicedRow.run_id == RunRow.id).exists()  # a condition on runs


@dataclass(frozen=True, kw_only=True, eq=False)
class Issued:
    invoices: pl.DataFrame  # the new ones
    notices: tuple[str, ...]


def has_cycle(session: Session, first: date, last: date) -> bool:
    return session.exec(select(CycleRow.id).where(CycleRow.day >= first, CycleRow.day <= last)).first() is not None


def issue(site: Site, terms: Terms, scheduled: date | None = None) -> Issued:
    """Invoice every statement that is on no invoice. For a scheduled day this happens once, even if there is none."""
    with site.database.writing() as session:
        now = site.clock()
        today = terms.tariff.timekeeper.day_of(now)
        if scheduled and has_cycle(session, scheduled, today):
            return Issued(invoices=invoice_table([], today), notices=())
        due = terms.due(today)
        cycle = CycleRow(issued_at=now, day=today, due=due, payout_day=terms.payout_day(today, due))
        statements = statements_of(session, NOT_INVOICED, RunRow.settled_at <= now)
        interest, warnings = interest_to_bill(session, today, terms)
        invoices = []
        if statements or interest or scheduled:
            invoices = _store(session, cycle, statements, interest, terms)
            if warnings:
                notify(session, now, OPERATOR, "Interest deferred", "\n".join(warnings))
        later = select(func.count(col(RunRow.id))).where(NOT_INVOICED, RunRow.settled_at > now)
        if session.exec(later).one():
            warnings.append(f"Statements settled after {now.isoformat(timespec='minutes')} wait for a later invoice.")
        return Issued(invoices=invoice_table(invoices, today), notices=tuple(warnings))


def _store(
    session: Session, cycle: CycleRow, statements: list[StatementRecord], interest: list[InterestLine], terms: Terms
) -> list[InvoiceRecord]:
    session.add(cycle)
    session.flush()
    customers = sorted({each.customer for each in statements} | {line.own.customer for line in interest})
    rows = {
        customer: InvoiceRow(
            number=number, cycle_id=cycle.id, customer=customer, cents=0, fee_cents=0, interest_cents=0
        )
        for number, customer in enumerate(customers, last_number(session) + 1)
    }
    charges, counts = charges_of(session, statements), Counter(each.customer for each in statements)
    lines: list[InvoicedRow | InterestRow] = []
    for statement in statements:
        row, fees = rows[statement.customer], terms.own_fees(statement.day)
        row.cents += statement.cents
        row.fee_cents += sum(cents for code, cents in charges[statement].items() if code in fees)
        lines.append(
            InvoicedRow(run_id=statement.run_id, customer=row.customer, invoice=row.number, cents=statement.cents)
        )
    for line in interest:
        row = rows[line.own.customer]
        row.cents += line.cents
        row.interest_cents += line.cents
        lines.append(
            InterestRow(
                invoice=row.number, late_invoice=line.late.number, own_invoice=line.own.number, cents=line.cents
            )
        )
    session.add_all(rows.values())
    session.flush()
    session.add_all(lines)
    for row in rows.values():
        post(session, cycle.issued_at, cycle.day, "invoice", invoice_id(row.number), row.customer, invoice_legs(row))
    apply_overpayments(session, cycle.issued_at, cycle.day)
    invoices = invoices_of(session, InvoiceRow.cycle_id == cycle.id)
    for each in invoices:
        text = _text(each, counts[each.customer])
        if overdue := arrears(session, each.customer, cycle.day):
            text += f" Apart from this invoice, {overdue}."
        notify(session, cycle.issued_at, each.customer, f"Invoice {each.id}", text, each.id)
    return invoices


def invoice_legs(invoice: InvoiceRow | InvoiceRecord) -> dict[Account, int]:
    return {
        Account.RECEIVABLE if invoice.cents > 0 else Account.PAYABLE: invoice.cents,
        Account.CLEARING: invoice.fee_cents + invoice.interest_cents - invoice.cents,
        Account.FEES: -invoice.fee_cents,
        Account.INTEREST: -invoice.interest_cents,
    }


def _text(invoice: InvoiceRecord, statements: int) -> str:
    parts = [counted(statements, "statement")] if statements else []
    parts += [f"{show_money(invoice.interest_cents)} of interest"] if invoice.interest_cents or not parts else []
    text = f"{invoice.id} of {invoice.day} is for {' and '.join(parts)}, and comes to {show_money(invoice.cents)}."
    if invoice.cents < 0:
        return f"{text} {show_money(-invoice.cents)} is to be paid to you on {invoice.payout_day}."
    if paid := invoice.cents - invoice.open_cents:
        text += f" {show_money(paid)} that you paid earlier is set against it."
    if not invoice.open_cents:
        return f"{text} Nothing is due on it."
    return f"{text} {show_money(invoice.open_cents)} is due by {invoice.due}, whether or not any of it is disputed."
