"""An invoice as XML, to `schemas/invoice.xsd`."""

from adapters.documents import wording
from adapters.documents.model import InvoiceDocument
from adapters.documents.xml_tree import add, add_operator, root, to_bytes
from engine.numbers.decimals import to_dollars


def render(document: InvoiceDocument) -> bytes:
    invoice = root("Invoice", number=document.number, issued=document.issued_on, currency="USD")
    add_operator(invoice, document.operator)
    add(invoice, "Customer", id=document.customer_id, name=document.customer_name)
    for each in document.statements:
        add(invoice, "Statement", id=each.id, operatingDay=each.day, run=each.run, amount=to_dollars(each.cents))
    for charge in document.charge_totals:
        add(invoice, "ChargeTotal", code=charge.code, title=charge.title, amount=to_dollars(charge.cents))
    for line in document.other_lines:
        add(invoice, "OtherLine", line.text, amount=to_dollars(line.cents))
    if document.paid_cents:
        add(invoice, "PaidEarlier", amount=to_dollars(-document.paid_cents))
    net = document.due_cents
    due, payout = document.due_on if net > 0 else None, document.due_on if net < 0 else None
    add(invoice, "Net", wording.invoice_outcome(document), amount=to_dollars(net), due=due, payout=payout)
    if instructions := wording.payment_instructions(document):
        add(invoice, "PaymentInstructions", instructions)
    return to_bytes(invoice)
