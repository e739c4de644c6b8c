"""Money that has moved, and recording or undoing a payment."""

from fastapi import Response

from engine.numbers.decimals import to_dollars
from engine.problems import refuse
from gridsettle.operations.billing.payments import Recorded
from gridsettle.operations.billing.transfers import Kind
from gridsettle.operations.billing.wording import in_words
from gridsettle.web import billing_work
from gridsettle.web.books import books_of, needless
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.long_lists import DayOrBlank, OrBlank, long_table
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()


@routes.get("/payments", CUSTOMER | SETTLEMENT, menu=Menu("Billing", "Payments", 25))
def payments(
    visit: Visiting, customer: str = "", kind: OrBlank[Kind] = None, first: DayOrBlank = None, last: DayOrBlank = None
) -> Response:
    def entry(row: Row) -> str | None:
        return link("/payments/entry", customer=row["customer"], reference=row["reference"]) if visit.is_staff else None

    books = books_of(visit, customer)
    table = long_table(
        visit,
        books.transfers(kind, first, last),
        "Payments",
        "No entry is like that." if kind or first or last else "No money has moved yet.",
        leading=["date", "customer", "amount"],
        links={"reference": entry, "invoices": _sole_invoice},
        hide=needless(visit) + ([] if visit.is_staff else ["reason"]),
        totals=["amount"] if kind else [],  # the kinds go in different directions
        badges=["kind"],
    )
    return visit.page(
        "billing/payments.html",
        table=table,
        account=books.accounts().drop("customer").sum().row(0, named=True),
        kinds={each.value: each.value.capitalize() for each in Kind},
        customer=customer,
        kind=kind,
        first=first,
        last=last,
    )


@routes.get("/payments/new", SETTLEMENT)
def payment_form(visit: Visiting, invoice: str = "") -> Response:
    found = books_of(visit).invoice(invoice)
    cents = max(0, found.open_cents) if found else 0
    given = {"customer": found.customer if found else "", "amount": to_dollars(cents) if cents else ""}
    return visit.page("billing/payment_form.html", invoice=invoice, **given)


@routes.post("/payments/new", SETTLEMENT)
def record_payment(visit: Visiting) -> Response:
    with visit.trying():
        customer, invoice = visit.customer(visit.posted("customer")), visit.posted("invoice").strip() or None
        amount, reference, on = map(visit.posted, ("amount", "reference", "date"))
        recorded = visit.workspace.billing.record_payment(
            customer, amount, reference=reference, invoice=invoice, on=on or None
        )
        return confirmed(visit, "/payments", recorded, "Received", customer)
    return payment_form(visit)


@routes.post("/payments/file", SETTLEMENT, uploads=True)
def record_payment_file(visit: Visiting) -> Response:
    with visit.trying():
        return visit.follow(*billing_work.importing_payments(visit, visit.form.get("file")))
    return payment_form(visit)


@routes.get("/payments/entry", SETTLEMENT)
def payment(visit: Visiting, customer: str = "", reference: str = "") -> Response:
    books = books_of(visit)
    if (found := books.transfer(customer, reference)).is_empty():
        raise NotFound("payment")
    entry, *undone = found.to_dicts()
    return visit.page("billing/payment.html", entry=entry, undone=undone, left=books.left_of(customer, reference))


@routes.post("/payments/entry", SETTLEMENT)
def undo_payment(visit: Visiting) -> Response:
    billing, (customer, reference, step) = visit.workspace.billing, map(visit.posted, ("customer", "reference", "step"))
    with visit.trying():
        if step == "reverse":
            recorded = billing.reverse_payment(customer, reference, reason=visit.posted("reason"))
            return confirmed(visit, "/payments", recorded, "Reversed", customer)
        if step == "refund":
            return confirmed(visit, "/payments", billing.refund_payment(customer, reference), "Refunded", customer)
        raise refuse("say whether to reverse or refund the payment")
    return payment(visit, customer, reference)


def confirmed(visit: Visit, address: str, recorded: Recorded, verb: str, customer: str) -> Response:
    return visit.done(address, " ".join([in_words(recorded, verb, customer), *recorded.notices]))


def _sole_invoice(row: Row) -> str | None:
    return None if " " in row["invoices"] else link("/invoices", row["invoices"])
