"""Auctions of reserves, for programs."""

from datetime import date, datetime

from fastapi import Response
from pydantic import BaseModel, Field

from engine.local_time import EARLIEST, LATEST
from gridsettle.operations.arguments import to_days
from gridsettle.operations.auctions import overview
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET, Clearing, Hour
from gridsettle.web.markets.paging import page_of
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="auctions")


class ReserveAuction(BaseModel):
    """`state` is `open`, `due`, `cleared`, `short`, `provisional` or `imported`. `number` is its latest clearing."""

    day: date
    market: str
    title: str
    state: str
    closes_at: datetime | None
    number: int | None = Field(validation_alias="auction")
    cleared_at: datetime | None


class ReservePrice(BaseModel):
    """In MW and USD/MWh. A figure that you may not see is null, and so is the price of a product with no winner."""

    interval_start: datetime
    region: str
    product: str
    clearing_price: Exact | None = None
    requirement: Exact | None = None
    short: bool | None = None
    offered: Exact | None = None
    awarded: Exact | None = None
    shortfall: Exact | None = None


class ReserveOffer(BaseModel):
    """In MW and USD/MWh. `outcome` is `won`, `partly won`, `lost` or `rejected`."""

    offer: str
    customer: str | None
    resource: str | None
    region: str | None
    product: str | None
    interval_start: datetime | None
    mw: Exact | None
    price: Exact | None
    award: Exact
    clearing_price: Exact | None = None
    outcome: str
    reason: str


class ReserveCall(BaseModel):
    """`gap` is the MW by which the customer's offers are below its obligation."""

    customer: str
    interval_start: datetime
    region: str
    product: str
    obligation: Exact
    gap: Exact


class ReserveClearing(Body):
    day: Day
    market: Text | None = None


@routes.get("/auctions", IN_THE_MARKET)
def list_reserve_auctions(
    visit: Visiting, paging: Paging, first: Day | None = None, last: Day | None = None
) -> Page[ReserveAuction]:
    """Each operating day's auctions of reserves, newest first."""
    days = to_days(first or EARLIEST, last or LATEST)
    return paging.of(overview.auction_days(visit.site, days, visit.is_staff), ReserveAuction)


@routes.post("/auctions", SETTLEMENT, status_code=202)
def clear_reserve_auction(visit: Visiting, response: Response, body: ReserveClearing) -> JobStatus:
    """Clear a day now, with every offer received. The results replace any earlier ones, and are posted."""
    return accepted(visit, response, *work.clear_reserves(visit, body.day, body.market))


@routes.get("/auctions/{market}/{day}/prices", IN_THE_MARKET)
def list_reserve_prices(
    visit: Visiting, paging: Paging, market: str, day: Day, number: Clearing = None
) -> Page[ReservePrice]:
    """Each requirement and its clearing price. Totals and the size of a shortfall are for staff."""
    return paging.of(finding.reserve_auction(visit, market, day, number).prices(), ReservePrice)


@routes.get("/auctions/{market}/{day}/offers", IN_THE_MARKET)
def list_reserve_offers(
    visit: Visiting,
    paging: Paging,
    market: str,
    day: Day,
    number: Clearing = None,
    customer: str | None = None,
    hour: Hour = None,
    offer: str | None = None,
) -> Page[ReserveOffer]:
    """Offers, each with its award and why it won, lost or was rejected."""
    held = finding.reserve_auction(visit, market, day, number)
    return page_of(paging, held.offers(visit.scope(customer), hour, offer), held.explained, ReserveOffer)


@routes.get("/auctions/{market}/{day}/calls", IN_THE_MARKET)
def list_reserve_calls(
    visit: Visiting, paging: Paging, market: str, day: Day, number: Clearing = None, customer: str | None = None
) -> Page[ReserveCall]:
    """The calls for more offers that followed a shortfall."""
    return paging.of(finding.reserve_auction(visit, market, day, number).calls(visit.scope(customer)), ReserveCall)
