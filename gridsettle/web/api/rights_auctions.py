"""Auctions of transmission rights, for programs."""

from datetime import date, datetime

from fastapi import Response
from pydantic import BaseModel, StrictBool

from gridsettle.operations.rights import showing
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Exact, Item, Page, Paging, Window
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="rights auctions")

_ONE = "/rights/auctions/{auction}/{day}"
_DAYS_AFTER = 31


class RightsSitting(BaseModel):
    """`state` is `coming`, `open`, `closed` or `cleared`. It sells a product `by` the month, day or hour."""

    auction: str
    title: str
    day: date
    state: str
    opens_at: datetime
    closes_at: datetime
    runs_at: datetime
    sells_from: date
    sells_through: date
    by: str


class RightsAward(BaseModel):
    """One bid in one product. A price is USD per MW for the product, and a positive amount is owed."""

    bid: str
    product: str | None
    customer: str
    side: str
    right: str | None
    source: str | None
    sink: str | None
    bid_mw: Exact | None
    bid_price: Exact | None
    mw: Exact
    price: Exact | None
    amount: Exact
    rounding: Exact | None = None
    status: str


class RightsRejection(BaseModel):
    """`kind` is `bid` or `retained right`."""

    id: str
    kind: str
    customer: str | None
    reason: str


class RightsRelease(BaseModel):
    right: str
    product: str
    customer: str
    amount: Exact
    rounding: Exact | None = None


class RightsAfc(BaseModel):
    """In MW, before any award. Here and in the prices, a figure that the rules do not post is null for a customer."""

    product: str
    flowgate: str
    forward: Exact | None = None
    reverse: Exact | None = None


class RightsFlowgatePrice(BaseModel):
    product: str
    flowgate: str
    direction: str
    afc: Exact | None = None
    released_mw: Exact | None = None
    awarded_mw: Exact | None = None
    price: Exact | None = None


class RightsPointPrice(BaseModel):
    product: str
    point: str
    price: Exact | None = None


class RightsPricing(BaseModel):
    """`factor` is the flow of 1 MW on the flowgate, and `price` is what that costs."""

    product: str
    flowgate: str
    direction: str
    factor: Exact
    shadow_price: Exact
    price: Exact


class RightsVerdict(BaseModel):
    reasons: list[str]
    pricing: list[RightsPricing]


class RightsClearing(Body):
    dry_run: StrictBool = False


@routes.get("/rights/auctions", IN_THE_MARKET)
def list_rights_auctions(
    visit: Visiting, paging: Paging, first: Day | None = None, last: Day | None = None
) -> Page[RightsSitting]:
    """The calendar, by default for a month from today."""
    days = finding.days_around(visit.today, 0, _DAYS_AFTER, first, last)
    return paging.of(showing.calendar(visit.site, days), RightsSitting)


@routes.post(f"{_ONE}/open", SETTLEMENT, status_code=202)
def open_auction_of_rights(visit: Visiting, response: Response, auction: str, day: Day) -> JobStatus:
    """Post an auction's AFC and PUFs as they stand now."""
    return accepted(visit, response, *work.open_rights(visit, auction, day))


@routes.post(f"{_ONE}/clear", SETTLEMENT, status_code=202)
def clear_auction_of_rights(
    visit: Visiting, response: Response, auction: str, day: Day, body: RightsClearing
) -> JobStatus:
    """Clear an auction whose bids have closed. Its awards are final. A dry run stores nothing, at any time."""
    return accepted(visit, response, *work.clear_rights(visit, auction, day, body.dry_run))


@routes.get(f"{_ONE}/awards", IN_THE_MARKET)
def list_rights_awards(paging: Paging, auction: str, day: Day, customer: str | None = None) -> Page[RightsAward]:
    """What each bid won."""
    return _page(paging, auction, day, "awards", RightsAward, customer)


@routes.get(f"{_ONE}/rejections", IN_THE_MARKET)
def list_rights_rejections(
    paging: Paging, auction: str, day: Day, customer: str | None = None
) -> Page[RightsRejection]:
    """The bids and retained rights that were rejected, with their reasons."""
    return _page(paging, auction, day, "rejections", RightsRejection, customer)


@routes.get(f"{_ONE}/releases", IN_THE_MARKET)
def list_rights_releases(paging: Paging, auction: str, day: Day, customer: str | None = None) -> Page[RightsRelease]:
    """What released flexibility is paid."""
    return _page(paging, auction, day, "releases", RightsRelease, customer)


@routes.get(f"{_ONE}/afc", IN_THE_MARKET)
def list_rights_afc(paging: Paging, auction: str, day: Day) -> Page[RightsAfc]:
    """Available flowgate capacity, once the auction is open."""
    return _page(paging, auction, day, "afc", RightsAfc)


@routes.get(f"{_ONE}/flowgate-prices", IN_THE_MARKET)
def list_rights_flowgate_prices(paging: Paging, auction: str, day: Day) -> Page[RightsFlowgatePrice]:
    """Each flowgate's shadow price, and the MW awarded on it."""
    return _page(paging, auction, day, "flowgate_prices", RightsFlowgatePrice)


@routes.get(f"{_ONE}/point-prices", IN_THE_MARKET)
def list_rights_point_prices(paging: Paging, auction: str, day: Day) -> Page[RightsPointPrice]:
    """The prices at the scheduling points."""
    return _page(paging, auction, day, "point_prices", RightsPointPrice)


@routes.get(f"{_ONE}/why", IN_THE_MARKET)
def explain_rights_bid(visit: Visiting, auction: str, day: Day, bid: str) -> RightsVerdict:
    """Why a bid won, lost or was rejected, and which flowgates priced it."""
    why = finding.found("bid", finding.rights_auction(visit, auction, day).why(bid, visit.scope()))
    return RightsVerdict.model_validate({"reasons": why.lines, "pricing": why.pricing.to_dicts()})


def _page(
    paging: Window, auction: str, day: date, name: str, model: type[Item], customer: str | None = None
) -> Page[Item]:
    held = finding.rights_auction(paging.visit, auction, day)
    finding.found("result", name if name in held.tables else None)
    return paging.of(held.table(name, paging.visit.scope(customer)), model)
