"""An invoice as a PDF."""

from adapters.documents import wording
from adapters.documents.model import InvoiceDocument
from adapters.documents.pdf_pages import SMALL, Pages
from adapters.documents.pdf_tables import Field, money, table
from engine.numbers.decimals import show_money
from engine.wording import counted

_AMOUNT = Field("Amount", figures=True)


def render(document: InvoiceDocument) -> bytes:
    title = f"Invoice {document.number}"
    pages = Pages(f"{title} · {wording.party(document.customer_id, document.customer_name)}")
    addressee = ["Customer", *filter(None, [document.customer_name]), document.customer_id]
    pages.letterhead(document.operator, "Invoice", addressee, wording.invoice_facts(document))
    label = "Amount to be paid to you" if document.net_cents < 0 else "Amount due"
    pages.banner(
        label, show_money(abs(document.due_cents)), wording.invoice_outcome(document), wording.EARLIER_INVOICES
    )
    if instructions := wording.payment_instructions(document):
        pages.heading("How to pay")
        pages.paragraph(instructions)
    _summary(pages, document)
    _breakdown(pages, document)
    return pages.to_bytes(title, document.operator.name)


def _summary(pages: Pages, document: InvoiceDocument) -> None:
    rows = [(line.text, money(line.cents)) for line in document.other_lines]
    if count := len(document.statements):
        first, last = (edge(each.day for each in document.statements) for edge in (min, max))
        days = f"operating day {first}" if first == last else f"operating days {first} to {last}"
        text = f"{counted(count, 'settlement statement')}, for {days}"
        rows.insert(0, (text, money(sum(each.cents for each in document.statements))))
    pages.heading("Summary", keep=55)
    totals = [(label, money(cents)) for label, cents in wording.invoice_totals(document)]
    table(pages, "Summary", [Field("Description", stretches=True), _AMOUNT], rows, totals)
    pages.paragraph(wording.SIGNS, SMALL)


def _breakdown(pages: Pages, document: InvoiceDocument) -> None:
    by_charge = [Field("Charge type"), Field("Title", stretches=True), _AMOUNT]
    by_statement = [Field("Statement", stretches=True), Field("Operating day"), Field("Run"), _AMOUNT]
    for caption, fields, rows in (
        (
            "Totals by charge type",
            by_charge,
            [([each.code, each.title], each.cents) for each in document.charge_totals],
        ),
        (
            "Statements",
            by_statement,
            [([each.id, str(each.day), each.run], each.cents) for each in document.statements],
        ),
    ):
        if rows:
            pages.heading(caption, keep=55)
            total = ["Total", *[""] * (len(fields) - 2), money(sum(cents for _, cents in rows))]
            table(pages, caption, fields, [[*texts, money(cents)] for texts, cents in rows], [total])
