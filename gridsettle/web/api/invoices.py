"""Invoices, balances, ageing and the ledger, for programs."""

from datetime import date
from typing import Literal

from fastapi import Response
from pydantic import BaseModel

from engine.numbers.decimals import to_dollars
from gridsettle.operations.billing.books import Status
from gridsettle.operations.billing.documents import invoice_document
from gridsettle.operations.billing.ledger import Account
from gridsettle.operations.billing.reports import invoice_table
from gridsettle.web import billing_work
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.listings import page_of
from gridsettle.web.api.shapes import FILE, Day, Exact, Page, Paging
from gridsettle.web.books import books_of, own_invoice
from gridsettle.web.downloads import download
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="invoices")


class Invoice(BaseModel):
    """`amount` is `statements` plus `interest`, and is owed by the customer if positive."""

    invoice: str
    customer: str
    issued: date
    due: date
    statements: Exact
    interest: Exact
    amount: Exact
    open: Exact
    status: Literal["due", "overdue", "to pay out", "closed"]


class InvoiceLine(BaseModel):
    """`reference` is a statement's id, or for interest the invoice that bore it."""

    kind: Literal["statement", "interest"]
    reference: str
    amount: Exact


class InvoiceCharge(BaseModel):
    charge_type: str
    title: str
    amount: Exact


class InvoicePayment(BaseModel):
    """The part of a payment, draw, payout or reversal that was set against the invoice."""

    date: date
    kind: str
    reference: str
    amount: Exact


class InvoiceInFull(Invoice):
    lines: list[InvoiceLine]
    charges: list[InvoiceCharge]
    payments: list[InvoicePayment]


class CustomerBalance(BaseModel):
    """`overdue` is part of `owing`, and `unapplied` is what was paid over. None is negative."""

    customer: str
    owing: Exact
    overdue: Exact
    to_pay_out: Exact
    unapplied: Exact
    collateral: Exact


class AgedInvoice(BaseModel):
    """`interest` has accrued and is not yet billed. It is null where the tariff lacks a rate."""

    customer: str
    invoice: str
    due: date
    days_overdue: int
    band: str
    amount: Exact
    interest: Exact | None


class LedgerPosting(BaseModel):
    entry: int
    date: date
    kind: str
    reference: str
    account: str
    customer: str
    debit: Exact
    credit: Exact


@routes.get("/invoices", CUSTOMER | SETTLEMENT)
def list_invoices(
    visit: Visiting,
    paging: Paging,
    customer: str = "",
    status: Status | None = None,
    first: Day | None = None,
    last: Day | None = None,
) -> Page[Invoice]:
    """Those issued from `first` through `last`, oldest first. The status `open` takes in all but the closed."""
    return page_of(books_of(visit, customer).invoices(status, first, last), paging, Invoice)


@routes.post("/invoices", SETTLEMENT, status_code=202)
def issue_invoices(visit: Visiting, response: Response) -> JobStatus:
    """Invoice every statement that is on no invoice, and any interest. The job's result lists the `invoices`."""
    return accepted(visit, response, *billing_work.issuing(visit))


@routes.get("/invoices/{invoice}", CUSTOMER | SETTLEMENT)
def get_invoice(visit: Visiting, invoice: str) -> InvoiceInFull:
    """An invoice with its lines, its totals by charge type, and what has been paid on it."""
    record = own_invoice(visit, invoice)
    charges = invoice_document(visit.site, invoice).charge_totals
    return InvoiceInFull.model_validate(
        {
            **invoice_table([record], visit.today).row(0, named=True),
            "lines": visit.workspace.billing.invoice(invoice).to_dicts(),
            "charges": [
                InvoiceCharge(charge_type=each.code, title=each.title, amount=to_dollars(each.cents))
                for each in charges
            ],
            "payments": books_of(visit).applied_to(record).to_dicts(),
        }
    )


@routes.get("/invoices/{invoice}/document", CUSTOMER | SETTLEMENT, response_class=Response, responses=FILE)
def get_invoice_document(visit: Visiting, invoice: str, format: Literal["pdf", "xlsx", "xml"] = "pdf") -> Response:
    """An invoice as it is sent."""
    return download(visit.workspace.billing.document(own_invoice(visit, invoice).id, format), f"{invoice}.{format}")


@routes.get("/balances", CUSTOMER | SETTLEMENT)
def list_balances(visit: Visiting, paging: Paging, customer: str = "") -> Page[CustomerBalance]:
    """Where each customer stands that has any entry in the ledger."""
    return paging.of(books_of(visit, customer).accounts(), CustomerBalance)


@routes.get("/ageing", CUSTOMER | SETTLEMENT)
def list_ageing(visit: Visiting, paging: Paging, customer: str = "") -> Page[AgedInvoice]:
    """The open invoices, how late each is, and its interest so far."""
    return paging.of(books_of(visit, customer).ageing(), AgedInvoice)


@routes.get("/ledger", SETTLEMENT)
def list_ledger_postings(
    visit: Visiting,
    paging: Paging,
    customer: str = "",
    account: Account | None = None,
    first: Day | None = None,
    last: Day | None = None,
) -> Page[LedgerPosting]:
    """Every posting, in order."""
    return page_of(books_of(visit, customer).postings(account, first, last), paging, LedgerPosting)
