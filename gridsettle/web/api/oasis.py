"""OASIS postings, for programs that are signed in. Anyone can download the same files from `/oasis`."""

from datetime import date, datetime

from fastapi import Response
from pydantic import BaseModel

from gridsettle.operations.auctions import posted
from gridsettle.web.api.shapes import Day, Page, Paging
from gridsettle.web.markets import finding
from gridsettle.web.markets.finding import Number
from gridsettle.web.markets.paging import Cells, cells_of
from gridsettle.web.markets.postings import MEDIA_TYPE, as_file
from gridsettle.web.routes import SIGNED_IN, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="oasis")


class OasisPosting(BaseModel):
    """`number` is its auction's, and its POSTING_REF. `state` is `current`, `provisional` or `replaced`."""

    number: int
    template: str
    day: date
    market: str
    title: str
    state: str
    posted_at: datetime


@routes.get("/oasis/postings", SIGNED_IN)
def list_oasis_postings(
    visit: Visiting, paging: Paging, day: Day | None = None, template: str | None = None
) -> Page[OasisPosting]:
    """A day's postings, oldest first. The default is the last day that has any."""
    on = day or posted.nearest_days(visit.site)[0]
    found = [each for each in (posted.postings_on(visit.site, on) if on else ()) if template in (None, each.template)]
    own = paging.part(found)
    return paging.holding((OasisPosting.model_validate(vars(each)) for each in own), len(found))


@routes.get("/oasis/postings/{number}/{template}/rows", SIGNED_IN)
def list_oasis_rows(visit: Visiting, paging: Paging, number: Number, template: str) -> Page[Cells]:
    """A posting's rows, under the template's names for its columns."""
    return cells_of(paging, posted.rows_of(visit.site, finding.posting(visit, number, template)))


@routes.get(
    "/oasis/postings/{number}/{template}/file",
    SIGNED_IN,
    response_class=Response,
    responses={200: {"description": "The template file.", "content": {MEDIA_TYPE: {}}}},
)
def get_oasis_file(visit: Visiting, number: Number, template: str) -> Response:
    """A posting as it was made."""
    posting = finding.posting(visit, number, template)
    return as_file(visit, [posting], posting.file_name)
