"""An invoice as a workbook."""

import polars as pl

from adapters.documents import wording
from adapters.documents.model import InvoiceDocument
from adapters.documents.xlsx_book import Book, Cell, money_table
from engine.numbers.decimals import to_dollars


def render(document: InvoiceDocument) -> bytes:
    book = Book(f"Invoice {document.number}", document.operator.name, document.issued_on)
    facts: list[tuple[str, Cell]] = [
        ("From", document.operator.name),
        ("Address", document.operator.address),
        ("Customer", wording.party(document.customer_id, document.customer_name)),
        *wording.invoice_facts(document),
        *((label, to_dollars(cents)) for label, cents in wording.invoice_totals(document)),
        ("In words", wording.invoice_outcome(document)),
        ("Earlier invoices", wording.EARLIER_INVOICES),
        ("How to pay", wording.payment_instructions(document)),
        ("Amounts", wording.SIGNS),
    ]
    book.cover("Invoice", "Invoice", facts)
    statements = [(each.id, str(each.day), each.run, to_dollars(each.cents)) for each in document.statements]
    charges = [(each.code, each.title, to_dollars(each.cents)) for each in document.charge_totals]
    others = [(each.text, to_dollars(each.cents)) for each in document.other_lines]
    dated = money_table(("statement", "operating_day", "run"), ["amount"], statements)
    for name, table in (
        ("Statements", dated.with_columns(pl.col("operating_day").str.to_date("%Y-%m-%d"))),
        ("Charge types", money_table(("charge_type", "title"), ["amount"], charges)),
        ("Other lines", money_table(["description"], ["amount"], others)),
    ):
        book.table(name, table, ["Total", *[None] * (table.width - 2), table.select(pl.sum("amount")).item()])
    return book.to_bytes()
