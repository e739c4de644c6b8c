"""Notices and deadlines, for programs."""

from datetime import datetime

from pydantic import BaseModel

from gridsettle.operations.cases.inboxes import notices_for
from gridsettle.operations.coming import Outstanding
from gridsettle.web.api.shapes import Page, Paging
from gridsettle.web.cases import PARTIES, party_of
from gridsettle.web.routes import Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="notices and deadlines")


class Notice(BaseModel):
    notice: int
    made_at: datetime
    recipient: str
    reference: str
    subject: str
    text: str


class Deadline(BaseModel):
    """`due` is the first instant that is too late. `reference` is a case or an invoice."""

    due: datetime
    deadline: str
    reference: str
    customer: str | None
    about: str
    overdue: bool


@routes.get("/notices", PARTIES)
def list_notices(visit: Visiting, paging: Paging, customer: str = "") -> Page[Notice]:
    """Your notices, newest first. Staff get the operator's, unless they name a customer."""
    found, total = notices_for(party_of(visit), customer, paging.offset, paging.limit)
    return paging.holding(map(Notice.model_validate, found.to_dicts()), total)


@routes.get("/deadlines", PARTIES)
def list_deadlines(visit: Visiting, paging: Paging) -> Page[Deadline]:
    """What falls due in your cases and on your invoices, soonest first."""
    return paging.of(Outstanding(party_of(visit)).deadlines(), Deadline)
