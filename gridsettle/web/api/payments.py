"""Payments, payouts and collateral, for programs."""

from datetime import date
from typing import Literal

import polars as pl
from fastapi import Response, UploadFile
from pydantic import BaseModel

from gridsettle.operations.billing.payments import Recorded
from gridsettle.operations.billing.transfers import Kind
from gridsettle.operations.billing.wording import in_words
from gridsettle.web import billing_work
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.api.unknown_names import refuse_unknown
from gridsettle.web.books import books_of, moved_collateral, without_reasons
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes(tag="payments")


class MoneyMoved(BaseModel):
    """`amount` is positive, and `kind` gives its direction. Only staff get a reversal's `reason`."""

    date: date
    customer: str
    kind: str
    reference: str
    amount: Exact
    invoices: list[str]
    reason: str


class PayoutsMade(BaseModel):
    """The payouts, and any draws of collateral that went before them."""

    items: list[MoneyMoved]


class PaymentNamed(Body):
    """A reference is unique for its customer."""

    customer: Text
    reference: Text


class NewPayment(PaymentNamed):
    """It pays `invoice`, and then the longest due. `date` is the day it came, by default today."""

    amount: Text
    invoice: Text | None = None
    date: Day | None = None


class NewReversal(PaymentNamed):
    reason: Text


class CollateralMovement(PaymentNamed):
    kind: Literal["deposit", "return", "draw"]
    amount: Text
    date: Day | None = None


class MoneyRecorded(BaseModel):
    """`new` is false if it was on record already. `owing`, `unapplied` and `collateral` are as they now stand."""

    new: bool
    amount: Exact
    invoices: list[str]
    owing: Exact
    unapplied: Exact
    collateral: Exact
    notices: list[str]


@routes.get("/payments", CUSTOMER | SETTLEMENT)
def list_payments(
    visit: Visiting,
    paging: Paging,
    customer: str = "",
    kind: Kind | None = None,
    first: Day | None = None,
    last: Day | None = None,
) -> Page[MoneyMoved]:
    """All money that has moved, in the order in which it was recorded: payments, payouts and collateral."""
    listing = books_of(visit, customer).transfers(kind, first, last)
    return paging.holding(_moved(without_reasons(visit, listing.rows(paging.offset, paging.limit))), listing.count)


@routes.post("/payments", SETTLEMENT)
def record_payment(visit: Visiting, body: NewPayment) -> MoneyRecorded:
    """Record a receipt. The same one again records nothing more."""
    recorded = visit.workspace.billing.record_payment(
        body.customer, body.amount, reference=body.reference, invoice=body.invoice, on=body.date
    )
    return _recorded(visit, recorded, "Received", body)


@routes.post("/payments/files", SETTLEMENT, uploads=True, status_code=202)
def record_payment_file(visit: Visiting, response: Response, file: UploadFile) -> JobStatus:
    """Record a table of receipts, all or none: `customer, amount, reference`, and optionally `invoice` and `date`."""
    refuse_unknown(visit.form, ["file"], "field")
    return accepted(visit, response, *billing_work.importing_payments(visit, file))


@routes.post("/payments/reversals", SETTLEMENT)
def reverse_payment(visit: Visiting, body: NewReversal) -> MoneyRecorded:
    """Undo a payment or a draw, by a new entry."""
    recorded = visit.workspace.billing.reverse_payment(body.customer, body.reference, reason=body.reason)
    return _recorded(visit, recorded, "Reversed", body)


@routes.post("/payments/refunds", SETTLEMENT)
def refund_payment(visit: Visiting, body: PaymentNamed) -> MoneyRecorded:
    """Send back the part of a payment that no invoice has used."""
    return _recorded(visit, visit.workspace.billing.refund_payment(body.customer, body.reference), "Refunded", body)


@routes.post("/collateral", SETTLEMENT)
def move_collateral(visit: Visiting, body: CollateralMovement) -> MoneyRecorded:
    """Record cash posted or given back, or draw on it to pay overdue invoices."""
    recorded = moved_collateral(visit, Kind(body.kind), body.customer, body.amount, body.reference, body.date)
    return _recorded(visit, recorded, f"A {body.kind} of", body)


@routes.post("/payouts", SETTLEMENT)
def make_payouts(visit: Visiting) -> PayoutsMade:
    """Pay the payees whose day has come, and repay those who were cut."""
    return PayoutsMade(items=_moved(visit.workspace.billing.pay_out()))


def _moved(transfers: pl.DataFrame) -> list[MoneyMoved]:
    return [MoneyMoved.model_validate(row | {"invoices": row["invoices"].split()}) for row in transfers.to_dicts()]


def _recorded(visit: Visit, recorded: Recorded, verb: str, body: PaymentNamed) -> MoneyRecorded:
    visit.detail = in_words(recorded, verb, body.customer)
    return MoneyRecorded.model_validate(vars(recorded))
