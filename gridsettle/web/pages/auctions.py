"""Auctions of reserves: each day's state, its prices and awards, and why an offer won or lost."""

from typing import Any

import polars as pl
from fastapi import Response

from gridsettle.operations.auctions import overview
from gridsettle.operations.auctions.showing import Showing
from gridsettle.store.auction_tables import RESERVES
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET, Clearing
from gridsettle.web.markets.showing import Results, by_hour, clock, tone, whose_column
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes()

_DAYS_BEFORE, _DAYS_AFTER = 31, 31
_OUTCOMES = ("won", "partly won", "lost", "rejected")
_VIEWS = {"prices": "Prices", "offers": "Offers and awards", "shortages": "Shortages"}
_HEADINGS = {
    **{
        name: f"{name.capitalize()} MW"
        for name in ("requirement", "offered", "awarded", "shortfall", "obligation", "gap")
    },
    "interval_start": "From",
    "mw": "Offered MW",
    "award": "Awarded MW",
    "price": "Price $/MWh",
    "clearing_price": "Cleared at $/MWh",
}


@routes.get("/auctions", IN_THE_MARKET, menu=Menu("Markets", "Reserve auctions", 20, when=lambda its: its.markets))
def auctions(visit: Visiting, first: str = "", last: str = "") -> Response:
    latest = min(overview.latest_day(visit.site, RESERVES) or visit.today, visit.today)
    days = finding.days_around(visit.today, (visit.today - latest).days + _DAYS_BEFORE, _DAYS_AFTER, first, last)
    markets = {name: market.title for name, market in visit.tariff.markets.items()}
    rows = overview.auction_days(visit.site, days, visit.is_staff)
    table = Results(
        visit,
        rows,
        "Auctions",
        "No auction is for these days. One is listed once it has been cleared."
        if markets
        else "This tariff auctions no reserves.",
        headings={"day": "Operating day", "title": "Market", "closes_at": "Offers close", "auction": "Number"},
        links={"day": lambda row: link("/auctions", row["market"], row["day"]) if row["auction"] else None},
        shown={"auction": str},
        hide=["market", *(() if rows["closes_at"].count() else ["closes_at"])],
        badges=["state"],
    )
    due = rows.filter(state="due")["day"]
    return visit.page("markets/auctions.html", table=table, days=days, markets=markets, due=due[0] if len(due) else "")


@routes.post("/auctions", SETTLEMENT)
def clear_auction(visit: Visiting) -> Response:
    with visit.trying():
        return visit.follow(*work.clear_reserves(visit, visit.posted("day"), visit.posted("market")))
    return auctions(visit)


@routes.get("/auctions/{market}/{day}", IN_THE_MARKET)
def auction(
    visit: Visiting,
    market: str,
    day: str,
    view: str = "",
    number: Clearing = None,
    customer: str = "",
    outcome: str = "",
) -> Response:
    held = finding.reserve_auction(visit, market, day, number)
    views = {name: label for name, label in _VIEWS.items() if name != "prices" or "clearing_price" not in held.hidden}
    if (view := view or next(iter(views))) not in views:
        raise NotFound
    parts = (
        _prices(visit, held)
        if view == "prices"
        else _offers(visit, held, customer, outcome, number)
        if view == "offers"
        else _shortages(visit, held, customer)
    )
    here = link("/auctions", market, held.day)
    tabs = {label: link(here, view=name, number=number, customer=customer) for name, label in views.items()}
    chosen = {"view": view, "number": number, "customer": customer, "outcome": outcome}
    return visit.page(
        "markets/auction.html", held=held, here=here, tabs=tabs, tab=views[view], tone=tone, **chosen, **parts
    )


@routes.get("/auctions/{market}/{day}/offer", IN_THE_MARKET)
def offer(visit: Visiting, market: str, day: str, id: str = "", number: Clearing = None) -> Response:
    held = finding.reserve_auction(visit, market, day, number)
    if (rows := held.offers(visit.scope(), offer=id).collect()).is_empty():
        raise NotFound("offer")
    back = link("/auctions", market, held.day, view="offers", number=number)
    return visit.page(
        "markets/offer.html", held=held, id=id, rows=held.explained(rows).to_dicts(), back=back, tone=tone
    )


def _prices(visit: Visit, held: Showing) -> dict[str, Any]:
    narrowed = by_hour(visit, held.local_time, held.day, lambda hour: held.prices(hour).lazy())
    hide = [] if "short" in narrowed.rows and not visit.is_staff and narrowed.rows["short"].any() else ["short"]
    table = _table(visit, narrowed.rows, "Prices", "Nothing was required then.", hide=hide)
    return {"table": table, "narrowed": narrowed}


def _offers(visit: Visit, held: Showing, customer: str, outcome: str, number: int | None) -> dict[str, Any]:
    whose = visit.scope(customer)
    narrowed = by_hour(visit, held.local_time, held.day, lambda hour: held.offers(whose, hour))
    rows = held.explained(narrowed.rows).sort("interval_start", "offer")
    counts = {each: (rows["outcome"] == each).sum() for each in _OUTCOMES}
    page = link("/auctions", held.rows[-1].market, held.day, "offer")
    # Those that did not win in full are shown with their reasons, in place of figures that say little.
    unwanted = ["reason"] if outcome in ("", "won") else ["region", "clearing_price", "outcome"]
    table = _table(
        visit,
        rows.filter(outcome=outcome) if outcome else rows,
        "Offers and awards",
        "No offer fits this choice."
        if len(rows) or narrowed.hour or visit.is_staff
        else "You made no offer in this auction.",
        hide=["file", "line", "resource", *unwanted, *whose_column(visit, customer)],
        links={"offer": lambda row: link(page, id=row["offer"], number=number)},
        badges=["outcome"],
    )
    return {"table": table, "narrowed": narrowed, "counts": counts}


def _shortages(visit: Visit, held: Showing, customer: str) -> dict[str, Any]:
    nobody = "Nobody was called on" if visit.is_staff and not customer else "No call was made"
    calls = held.calls(visit.scope(customer))
    empty = f"{nobody} for more offers. In a shortage, a customer is called on if its offers are below its obligation."
    parts = {
        "calls": _table(visit, calls, "Calls for more offers", empty, name="calls", hide=whose_column(visit, customer))
    }
    if "short" not in held.hidden:
        short = held.prices().filter(pl.col("short"))
        parts["table"] = _table(
            visit, short, "Requirements that were not met", "Offers met every requirement.", hide=["short"]
        )
    return parts


def _table(visit: Visit, rows: pl.DataFrame, caption: str, empty: str, **more: Any) -> Results:
    return Results(visit, rows, caption, empty, headings=_HEADINGS, shown={"interval_start": clock}, **more)
