"""The registry of transmission rights, for programs."""

from datetime import date, datetime

import polars as pl
from pydantic import BaseModel

from gridsettle.operations.arguments import to_days
from gridsettle.operations.rights import monitoring, registering, trades
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.markets import finding
from gridsettle.web.markets.finding import IN_THE_MARKET
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="rights")


class RightHeld(BaseModel):
    """In MW, for hours in which its figures are the same. `tradable` can still be sold or transferred."""

    customer: str
    right: str
    kind: str
    source: str | None
    sink: str | None
    hours: str
    mw: Exact
    tradable: Exact
    traded: Exact
    over_traded: Exact


class RightChange(BaseModel):
    """An entry of the registry, or a row that `listed` an existing right."""

    recorded_at: datetime
    right: str
    customer: str | None
    event: str
    source: str | None
    sink: str | None
    first_day: str | None
    last_day: str | None
    hours: str
    mw: Exact | None
    detail: str


class RightTransfer(BaseModel):
    """`right` is the seller's, and `new_right` the buyer's."""

    recorded_at: datetime
    seller: str
    right: str
    buyer: str
    new_right: str
    source: str
    sink: str
    first_day: date
    last_day: date
    hours: str
    mw: Exact
    reference: str


class NewRightTransfer(Body):
    """A user with one customer may leave out `seller`. `hours` is `all`, `peak`, `off_peak`, or like `HE7-22`."""

    right: Text
    seller: Text | None = None
    buyer: Text
    mw: Text
    first_day: Day
    last_day: Day
    hours: Text = "all"
    reference: Text = ""


class RightsCredit(BaseModel):
    """In dollars. `available` is what the customer could bid now."""

    customer: str
    limit: Exact | None
    collateral: Exact
    unpaid: Exact
    unbilled: Exact
    available: Exact


class RightsShare(BaseModel):
    """`sink` is `(all)` for the whole registry. `hhi` is the sink's Herfindahl-Hirschman index."""

    sink: str
    customer: str
    mwh: Exact
    share_percent: Exact
    hhi: int


class RightsPattern(BaseModel):
    """In MWh, but for `paid` and `received`, which are dollars."""

    customer: str
    bought: Exact
    sold: Exact
    transferred_in: Exact
    transferred_out: Exact
    resold: Exact
    resold_percent: Exact | None
    paid: Exact
    received: Exact


@routes.get("/rights/holdings", IN_THE_MARKET)
def list_rights_held(
    visit: Visiting, paging: Paging, day: Day | None = None, customer: str | None = None
) -> Page[RightHeld]:
    """The rights that are held on a day, by default today."""
    return paging.of(finding.holdings(visit, day or visit.today, customer), RightHeld)


@routes.get("/rights/history", IN_THE_MARKET)
def list_right_changes(
    visit: Visiting, paging: Paging, right: str | None = None, customer: str | None = None
) -> Page[RightChange]:
    """Every change to a right, or to all of them, newest first."""
    rows = finding.history(visit, right, customer)
    return paging.of(rows.with_columns(pl.col("first_day", "last_day").replace("", None)), RightChange)


@routes.get("/rights/transfers", IN_THE_MARKET)
def list_right_transfers(visit: Visiting, paging: Paging, customer: str | None = None) -> Page[RightTransfer]:
    """The transfers that were made or received, newest first."""
    return paging.of(trades.transfers(visit.site, visit.scope(customer)), RightTransfer)


@routes.post("/rights/transfers", IN_THE_MARKET, status_code=201)
def transfer_right(visit: Visiting, body: NewRightTransfer) -> RightTransfer:
    """Register a bilateral trade as its seller. It takes effect at once. With a `reference`, a retry is harmless."""
    seller, block = visit.customer(body.seller), registering.to_block(body.first_day, body.last_day, body.hours)
    new = registering.transfer(
        visit.site, body.right, seller, body.buyer, body.mw, block, body.reference, for_operator=visit.is_staff
    )
    visit.detail = f"{body.mw} MW of {body.right} in {block}, from {seller} to {body.buyer}"
    return RightTransfer.model_validate(trades.transfers(visit.site, [seller]).filter(new_right=new).row(0, named=True))


@routes.get("/rights/credit", IN_THE_MARKET)
def list_rights_credit(visit: Visiting, paging: Paging, customer: str | None = None) -> Page[RightsCredit]:
    """What each customer could bid now."""
    return paging.of(finding.credit_of(visit, customer), RightsCredit)


@routes.get("/rights/concentration", SETTLEMENT)
def list_rights_concentration(visit: Visiting, paging: Paging, first: Day, last: Day) -> Page[RightsShare]:
    """Each holder's share of the rights for some days, in all and into each sink."""
    return paging.of(monitoring.concentration(visit.site, to_days(first, last)), RightsShare)


@routes.get("/rights/patterns", SETTLEMENT)
def list_rights_patterns(visit: Visiting, paging: Paging, first: Day, last: Day) -> Page[RightsPattern]:
    """What each customer bought, sold, transferred and resold for some days."""
    return paging.of(monitoring.patterns(visit.site, to_days(first, last)), RightsPattern)
