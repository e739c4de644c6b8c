"""The words and figures that every form of a document shares."""

import re
from datetime import date
from decimal import Decimal

import polars as pl
import polars.selectors as cs

from adapters.documents.model import CustomerStatement, InvoiceDocument, Issuer, StatementDocument
from engine.numbers.decimals import show_money

NOT_A_REQUEST = "This statement is not a request for payment. Its amount will be on an invoice."
NOT_A_STATEMENT = "This is a calculation, not a statement. It bills nothing, and is not a request for payment."
DIFFERENCE = "Current is the total under this run, and previous under the run before. Only the difference is billed."
SIGNS = "Amounts are in US dollars. Those in parentheses are owed to the customer; the others, by the customer."
SHARED_MARKS = "A share of a pool is marked if any customer's weight in that pool is."
EARLIER_INVOICES = "Any earlier invoice that is unpaid is still due, and is not included."

_NONE_DUE = "No payment is due on this invoice"
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Without the characters that XML, and so XLSX, cannot hold."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def to_cents(dollars: Decimal) -> int:
    above, below = dollars.as_integer_ratio()
    return above * 100 // below


def with_times_as_text(table: pl.DataFrame) -> pl.DataFrame:
    """With its offset, a time in the hour that the clocks repeat is still one instant."""
    return table.with_columns(map(_as_text, table.select(cs.datetime())))


def _as_text(times: pl.Series) -> pl.Series:
    few = times.unique()  # every line has one of a few hundred
    return times.replace_strict(few, few.dt.to_string("%Y-%m-%dT%H:%M:%S%:z"), return_dtype=pl.String).cast(pl.String)


def code_order(code: str) -> list[str]:
    """Digits sort as numbers, so that 900 comes before 1000."""
    return [part.zfill(20) if part.isdigit() else part for part in re.findall(r"[0-9]+|[^0-9]+", code)]


def party(customer_id: str, name: str) -> str:
    return f"{name} ({customer_id})" if name and name != customer_id else customer_id


def statement_title(document: StatementDocument) -> str:
    if document.issued_at is None:
        return "Calculation"
    return "Settlement statement" if document.for_customer else "Settlement statements"


def caveat(document: StatementDocument) -> str:
    return NOT_A_STATEMENT if document.issued_at is None else NOT_A_REQUEST


def statement_facts(document: StatementDocument, section: CustomerStatement | None) -> list[tuple[str, str | date]]:
    facts: list[tuple[str, str | date]] = [("Statement", section.id)] if section and section.id else []
    facts.append(("Operating day", document.day))
    if document.issued_at:
        facts += [("Run", document.run), ("Issue date", document.issued_at.date())]
    return [*facts, ("Tariff", document.tariff)]


def statement_outcome(document: StatementDocument, section: CustomerStatement | None) -> str:
    """Who owes whom: one customer, or else all of them together."""
    cents, operator = (section or document).billed.amount, _called(document.operator)
    customer = (section.customer_name or section.customer_id) if section else "the customers together"
    opening = "On this statement" if section else "On these statements"
    opening = opening if document.issued_at else "By this calculation"
    if not cents:
        return f"{opening}, nothing is owed either way{'' if section else ' on balance'}."
    debtor, creditor = (customer, operator) if cents > 0 else (operator, customer)
    verb = "would owe" if document.issued_at is None else "owes" if section or cents < 0 else "owe"
    return f"{opening}, {debtor} {verb} {creditor} {show_money(abs(cents))}."


def invoice_facts(document: InvoiceDocument) -> list[tuple[str, str | date]]:
    facts: list[tuple[str, str | date]] = [("Invoice number", document.number), ("Issue date", document.issued_on)]
    if document.due_cents:
        facts.append(("Due date" if document.net_cents > 0 else "Payout date", document.due_on))
    return facts


def invoice_outcome(document: InvoiceDocument) -> str:
    customer, operator = document.customer_name or document.customer_id, _called(document.operator)
    amount = show_money(abs(document.due_cents))
    if document.due_cents > 0:
        return f"{customer} owes {operator} {amount}, due by {document.due_on}."
    if document.net_cents < 0:
        return f"{_NONE_DUE}: {operator} owes {customer} {amount}, to be paid out on {document.due_on}."
    if document.paid_cents:
        return f"{_NONE_DUE}: {show_money(document.paid_cents)} that was paid earlier covers it."
    return f"{_NONE_DUE}."


def invoice_totals(document: InvoiceDocument) -> list[tuple[str, int]]:
    """The last is what changes hands."""
    last = "Net owed to the customer" if document.net_cents < 0 else "Net amount due", document.due_cents
    if not document.paid_cents:
        return [last]
    return [("Invoice total", document.net_cents), ("Paid earlier", -document.paid_cents), last]


def payment_instructions(document: InvoiceDocument) -> str:
    """A customer who owes nothing is not told how to pay."""
    return document.operator.payment_instructions if document.due_cents > 0 else ""


def _called(operator: Issuer) -> str:
    return operator.name or "the operator"
