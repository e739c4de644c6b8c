"""What one invoice says, as a table or as a document for its customer."""

from collections import Counter
from datetime import date
from itertools import takewhile

import polars as pl
from sqlmodel import Session, col, func, select

from adapters.documents.model import ChargeTotal, InvoiceDocument, InvoicedStatement, Issuer, OtherLine
from adapters.documents.wording import code_order
from gridsettle.operations.billing.charges import charges_of
from gridsettle.operations.billing.invoices import InvoiceRecord, invoice_id, required_invoice
from gridsettle.operations.billing.reports import MONEY, TEXT, table
from gridsettle.operations.customers import customers_of
from gridsettle.operations.site import Site
from gridsettle.store.ledger_tables import AllocationRow, InterestRow, InvoicedRow, TransferRow
from gridsettle.store.statements import StatementRecord
from gridsettle.store.tables import RunRow


def invoice_lines(site: Site, reference: str) -> pl.DataFrame:
    with site.database.reading() as session:
        invoice = required_invoice(session, reference)
        rows = [("statement", each.id, each.cents) for each in _statements(session, invoice)]
        rows += [("interest", invoice_id(number), cents) for number, cents in _interest(session, invoice)]
    lines = ((invoice.id, invoice.customer, *row) for row in rows)
    return table(lines, invoice=TEXT, customer=TEXT, kind=TEXT, reference=TEXT, amount=MONEY)


def invoice_document(site: Site, reference: str) -> InvoiceDocument:
    tariff = site.tariff()
    with site.database.reading() as session:
        invoice = required_invoice(session, reference)
        statements, interest = _statements(session, invoice), _interest(session, invoice)
        charges: Counter[str] = Counter()
        for each in charges_of(session, statements).values():
            charges.update(each)
        paid = _paid_earlier(session, invoice)
    titles = {code: rule.title for rules in (tariff.charge_types, tariff.adjustments) for code, rule in rules.items()}
    return InvoiceDocument(
        number=invoice.id,
        operator=Issuer(**site.settings.operator.model_dump()),
        customer_id=invoice.customer,
        customer_name=str(customers_of(site, tariff).get(invoice.customer, {}).get("name") or ""),
        issued_on=invoice.day,
        due_on=invoice.due_on,
        statements=tuple(InvoicedStatement(each.id, each.day, each.run, each.cents) for each in statements),
        charge_totals=tuple(
            ChargeTotal(code, titles.get(code, ""), charges[code])
            for code in sorted(charges, key=code_order)
            if charges[code]
        ),
        other_lines=tuple(OtherLine(f"Interest on {invoice_id(number)}", cents) for number, cents in interest),
        net_cents=invoice.cents,
        paid_cents=paid,
    )


def days_billed(session: Session, invoice: InvoiceRecord) -> frozenset[date]:
    """The operating days of its statements, and of the invoices on which it bills interest."""
    earlier = (required_invoice(session, invoice_id(number)) for number, _ in _interest(session, invoice))
    own = frozenset(each.day for each in _statements(session, invoice))
    return own.union(*(days_billed(session, each) for each in earlier))


def _statements(session: Session, invoice: InvoiceRecord) -> list[StatementRecord]:
    query = select(RunRow, InvoicedRow.cents).join(InvoicedRow).where(InvoicedRow.invoice == invoice.number)
    return [
        StatementRecord(run.id, run.day, run.name, invoice.customer, run.settled_at, cents)
        for run, cents in session.exec(query.order_by(col(RunRow.day), col(RunRow.id)))
    ]


def _interest(session: Session, invoice: InvoiceRecord) -> list[tuple[int, int]]:
    """By the customer's own invoice, so that a payee is not told who paid late."""
    own = col(InterestRow.own_invoice)
    query = select(own, func.sum(InterestRow.cents)).where(InterestRow.invoice == invoice.number)
    return [(number, int(cents)) for number, cents in session.exec(query.group_by(own).order_by(own))]


def _paid_earlier(session: Session, invoice: InvoiceRecord) -> int:
    """What was set against it as it was issued, so that a later copy reads as the first did.

    An older payment can reach it afterwards too, but only once a reversal, which is newer, has opened it again.
    """
    query = select(AllocationRow.cents, TransferRow.recorded_at).join(TransferRow)
    rows = session.exec(query.where(AllocationRow.invoice == invoice.number).order_by(col(AllocationRow.id))).all()
    return sum(cents for cents, _ in takewhile(lambda row: row[1] < invoice.issued_at, rows))
