"""Offers, bids, schedules and the rest of what customers send, as JSON rows."""

from datetime import datetime
from typing import Annotated

from pydantic import BaseModel, Field, StrictBool

from engine.intake.owners import sent_by_owners
from gridsettle.authoring.blanks import about_columns
from gridsettle.operations.submitting.sending import send_rows
from gridsettle.operations.submitting.standing import Holder, quantity_of, withdraw_rows
from gridsettle.web.api.shapes import Body, Day, Page, Paging, Text
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.uploading import Receipt, receipt_of, sendable
from gridsettle.web.visit import Visiting

routes = Routes(tag="submissions")


class Sendable(BaseModel):
    """`columns` says what each column holds."""

    name: str
    title: str
    columns: dict[str, str]
    can_withdraw: bool


class StandingRow(BaseModel):
    """`cells` can be sent again as they are. From `closes_at` on, the row cannot be changed."""

    cells: dict[str, str]
    closes_at: datetime | None
    open: bool


class Submission(Body):
    rows: Annotated[list[dict[Text, Text]], Field(min_length=1)]
    customer: Text | None = None
    dry_run: StrictBool = False


class RowWithdrawal(Body):
    day: Day
    ids: Annotated[list[Text], Field(min_length=1)]
    customer: Text | None = None


@routes.get("/submissions", CUSTOMER | SETTLEMENT)
def list_sendable(visit: Visiting, paging: Paging) -> Page[Sendable]:
    """The lists and inputs that customers may send under the tariff."""
    tariff = visit.tariff
    found = [
        Sendable(
            name=name,
            title=table.title,
            columns=about_columns(tariff, name),
            can_withdraw=quantity_of(tariff.lists.get(name)) is not None,
        )
        for name, table in sent_by_owners(tariff).items()
    ]
    return paging.holding(paging.part(found), len(found))


@routes.get("/submissions/{name}", CUSTOMER | SETTLEMENT)
def list_standing_rows(
    visit: Visiting, paging: Paging, name: str, day: Day, customer: str | None = None
) -> Page[StandingRow]:
    """One customer's rows that stand for a day."""
    sendable(visit, name)
    holder = Holder(visit.site, [visit.customer(customer)])
    rows, total = holder.rows(name, day, paging.offset, paging.limit)
    found = (StandingRow(cells=row.cells, closes_at=holder.moment(row.close), open=holder.is_open(row)) for row in rows)
    return paging.holding(found, total)


@routes.post("/submissions/{name}", CUSTOMER | SETTLEMENT, uploads=True)
def submit_rows(visit: Visiting, name: str, body: Submission) -> Receipt:
    """Send rows, all or none, with every value as text. A problem's `line` is the number of its row, from 1."""
    sendable(visit, name)
    sent = send_rows(visit.site, visit.name, visit.customer(body.customer), name, body.rows, dry_run=body.dry_run)
    visit.detail = f"import {sent.imported.number}" if sent.imported.number else "nothing stored"
    return receipt_of(sent)


@routes.post("/submissions/{name}/withdraw", CUSTOMER | SETTLEMENT)
def withdraw_submitted_rows(visit: Visiting, name: str, body: RowWithdrawal) -> Receipt:
    """Withdraw offers or bids that have not closed. Each then stands with 0 MW."""
    sendable(visit, name)
    return receipt_of(withdraw_rows(visit.site, visit.name, visit.customer(body.customer), name, body.day, body.ids))
