"""Auctions of transmission rights: the calendar, results, and why a bid won or lost."""

import polars as pl
from fastapi import Response

from gridsettle.operations.rights import showing
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET
from gridsettle.web.markets.showing import Results, tone, whose_column
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes()

_DAYS_BEFORE, _DAYS_AFTER = 3, 14
# The label and the empty state of each.
_VIEWS = {
    "awards": ("Awards", "No bid took part."),
    "rejections": ("Rejections", "Nothing was rejected."),
    "releases": ("Releases", "No flexibility was released."),
    "retained": ("Retained", "No flexibility was released, so no range was retained."),
    "flowgate_prices": ("Flowgates", "The base case has no flowgate."),
    "point_prices": ("Point prices", "The base case has no scheduling point."),
    "totals": ("Totals", "Nothing was traded."),
    "afc": ("AFC", "The base case has no flowgate."),
}
_HEADINGS = {
    **{
        name: f"{name.replace('_', ' ').capitalize()} $"
        for name in ("amount", "rounding", "purchases", "sales", "releases", "net_revenue")
    },
    "bid_price": "Bid $/MW",
    "price": "Price $/MW",
    "shadow_price": "Shadow price $/MW",
    "mw": "Won MW",
    "forward": "Forward MW",
    "reverse": "Reverse MW",
    "afc": "AFC MW",
    "factor": "Flow of 1 MW",
}


@routes.get("/rights/auctions", IN_THE_MARKET)
def rights_calendar(visit: Visiting, first: str = "", last: str = "") -> Response:
    finding.found("market", visit.tariff.rights_markets or None)
    days = finding.days_around(visit.today, _DAYS_BEFORE, _DAYS_AFTER, first, last)
    rows = showing.calendar(visit.site, days)
    table = Results(
        visit,
        rows.select("auction", "day", "title", "state", "closes_at", "runs_at", "sells_from", "sells_through", "by"),
        "Auctions",
        "No auction is held on these days.",
        headings={"day": "Held on", "title": "Auction", "closes_at": "Bids close", "runs_at": "Clears", "by": "By the"},
        links={"title": lambda row: link("/rights/auctions", row["auction"], row["day"])},
        shown={"runs_at": lambda at: f"{at:%H:%M %Z}"},
        hide=["auction"],
        badges=["state"],
    )
    return visit.page("markets/calendar.html", table=table, days=days, upcoming=showing.next_of_each_kind(visit.site))


@routes.get("/rights/auctions/{auction}/{day}", IN_THE_MARKET)
def rights_auction(visit: Visiting, auction: str, day: str, view: str = "", customer: str = "") -> Response:
    held = finding.rights_auction(visit, auction, day)
    views = [
        name
        for name in _VIEWS
        if name in held.tables and (held.sitting.day_ahead or name not in ("releases", "retained"))
    ]
    if view and view not in views:
        raise NotFound
    here, view, table = link("/rights/auctions", auction, held.sitting.day), view or next(iter(views), ""), None
    if view:
        rows = held.table(view, visit.scope(customer))
        unused = ["rounding"] if "rounding" in rows and not (rows["rounding"] != 0).any() else []
        bid = link(here, "bid")
        table = Results(
            visit,
            rows,
            *_VIEWS[view],
            headings=_HEADINGS,
            links={
                "bid": lambda row: link(bid, id=row["bid"]),
                "id": lambda row: link(bid, id=row["id"]) if row["kind"] == "bid" else None,
            },
            hide=[*whose_column(visit, customer), *unused, *(["right"] if view == "awards" else [])],
            totals=["amount", "rounding", "purchases", "sales", "releases", "net_revenue"],
            badges=["status"],
        )
    tabs = {_VIEWS[name][0]: link(here, view=name, customer=customer) for name in views}
    chosen = {"view": view, "customer": customer, "is_owned": view in showing.OWNED}
    return visit.page("markets/rights_auction.html", held=held, here=here, table=table, tabs=tabs, tone=tone, **chosen)


@routes.get("/rights/auctions/{auction}/{day}/bid", IN_THE_MARKET)
def rights_bid(visit: Visiting, auction: str, day: str, id: str = "") -> Response:
    held = finding.rights_auction(visit, auction, day)
    why = finding.found("bid", held.why(id, visit.scope()))
    rows = why.awards.drop("bid").with_columns(pl.col("right").replace("", None))
    awards = Results(
        visit,
        rows,
        "Its products",
        "",
        "awards",
        _HEADINGS,
        hide=[] if rows["right"].count() else ["right"],
        totals=["amount"],
        badges=["status"],
    )
    pricing = Results(visit, why.pricing, "The flowgates that priced it", "", "pricing", _HEADINGS)
    return visit.page("markets/bid.html", held=held, id=id, lines=why.lines, awards=awards, pricing=pricing)


@routes.post("/rights/auctions/{auction}/{day}/open", SETTLEMENT)
def open_rights_auction(visit: Visiting, auction: str, day: str) -> Response:
    return visit.follow(*work.open_rights(visit, auction, day))


@routes.post("/rights/auctions/{auction}/{day}/clear", SETTLEMENT)
def clear_rights_auction(visit: Visiting, auction: str, day: str) -> Response:
    return visit.follow(*work.clear_rights(visit, auction, day, dry_run=bool(visit.posted("dry_run"))))
