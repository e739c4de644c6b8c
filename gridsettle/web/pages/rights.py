"""The registry of transmission rights: holdings, transfers, history, credit and monitoring."""

from datetime import datetime
from typing import Any

import polars as pl
from fastapi import Response

from engine.grains import MONTH
from engine.local_time import period_of
from engine.markets.reconfiguration.terms import terms_on
from engine.wording import heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.rights import monitoring, networks, registering, trades
from gridsettle.operations.wall_clock import in_local_time
from gridsettle.web.links import link
from gridsettle.web.markets import finding
from gridsettle.web.markets.finding import IN_THE_MARKET
from gridsettle.web.markets.showing import ACTION, Results, whose_column
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()

_DAYS_AHEAD = 31  # in which to look for the first day that a transfer can still be for
_HEADINGS = {
    **{name: f"{heading(name)} MW" for name in ("tradable", "traded", "over_traded")},
    **{name: f"{heading(name)} MWh" for name in ("bought", "sold", "transferred_in", "transferred_out")},
    "share_percent": "Share %",
    "resold_percent": "Resold %",
    "recorded_at": "Recorded",
    "new_right": "Buyer's right",
    "resold": "Resold MWh",
    "paid": "Paid $",
    "received": "Received $",
}


@routes.get(
    "/rights", IN_THE_MARKET, menu=Menu("Markets", "Transmission rights", 40, when=lambda its: its.rights_markets)
)
def rights(visit: Visiting, day: str = "", customer: str = "") -> Response:
    if not visit.tariff.rights_markets:
        table = Table(visit, pl.DataFrame(), "Rights", "This tariff has no registry of transmission rights.")
        return visit.page("list.html", title="Transmission rights", lead="", table=table)
    on, hide = to_day(day) if day else visit.today, whose_column(visit, customer)
    rows = finding.holdings(visit, on, customer)

    def transfer(row: Row) -> str:
        return link("/rights/transfers", customer=row["customer"], right=row["right"]) + "#new"

    held = _table(
        visit,
        rows.with_columns(pl.when(pl.col("tradable") > 0).then(pl.lit("Transfer")).alias(ACTION)),
        f"Held on {on}",
        "No right is held on this day. Rights are bought in auctions, received by transfer, or listed by the operator.",
        links={"right": _history, ACTION: transfer},
        hide=[*hide, *(() if (rows["over_traded"] > 0).any() else ["over_traded"])],
    )
    coming = trades.starting_after(visit.site, on, visit.scope(customer))
    later = _table(
        visit, coming, "Starting later, as first registered", "", name="later", links={"right": _history}, hide=hide
    )
    return visit.page("markets/holdings.html", held=held, later=later, day=on, customer=customer)


@routes.get("/rights/transfers", IN_THE_MARKET)
def transfers(visit: Visiting, customer: str = "", right: str = "") -> Response:
    finding.found("market", visit.tariff.rights_markets or None)
    rows = trades.transfers(visit.site, visit.scope(customer))
    table = _table(visit, rows, "Transfers", "No transfer has been registered.")
    terms, timekeeper, now = terms_on(visit.tariff, visit.today), visit.tariff.timekeeper, visit.site.clock()
    closes = {
        day: terms.registration.closes(day, timekeeper)
        for day in finding.days_around(visit.today, 0, _DAYS_AHEAD, None, None).each()
    }
    earliest = next(((day, at) for day, at in closes.items() if now < at), None)
    return visit.page(
        "markets/transfers.html", table=table, customer=customer, right=right, earliest=earliest, step=terms.step
    )


@routes.post("/rights/transfers", IN_THE_MARKET)
def register_transfer(visit: Visiting) -> Response:
    right, buyer, mw, first, last, hours, reference = (
        visit.posted(name).strip() for name in ("right", "buyer", "mw", "first", "last", "hours", "reference")
    )
    with visit.trying():
        seller, block = visit.customer(visit.posted("customer")), registering.to_block(first, last, hours)
        registering.transfer(visit.site, right, seller, buyer, mw, block, reference, for_operator=visit.is_staff)
        return visit.done(
            "/rights/transfers", f"{mw} MW of {right} in {block} are transferred from {seller} to {buyer}."
        )
    return transfers(visit)


@routes.get("/rights/history", IN_THE_MARKET)
def rights_history(visit: Visiting, right: str = "", customer: str = "") -> Response:
    table = _table(
        visit,
        finding.history(visit, right, customer),
        f"Changes to {right}" if right else "Changes",
        "The registry has no entry yet.",
        links={} if right else {"right": _history},
        hide=[*whose_column(visit, customer), *(["right"] if right else ["source", "sink"])],
    )
    return visit.page("markets/history.html", table=table, right=right, customer=customer)


@routes.get("/rights/credit", IN_THE_MARKET)
def rights_credit(visit: Visiting) -> Response:
    rows = finding.credit_of(visit, None)
    headings = {name: f"{name.capitalize()} $" for name in rows.columns[1:]}
    table = Table(visit, rows, "Credit", "No customer is listed today.", headings=headings)
    return visit.page("markets/credit.html", table=table, own=rows.row(0, named=True) if len(rows) == 1 else None)


@routes.get("/rights/monitoring", SETTLEMENT)
def rights_monitoring(visit: Visiting, first: str = "", last: str = "") -> Response:
    month = period_of(MONTH, visit.today)
    days = finding.days_around(month.first, 0, (month.last - month.first).days, first, last)
    shares, traded = monitoring.concentration(visit.site, days), monitoring.patterns(visit.site, days)
    cases = in_local_time(visit.site, networks.list_base_cases(visit.site))
    return visit.page(
        "markets/monitoring.html",
        days=days,
        shares=_table(
            visit, shares, "Concentration", "No right from the registry is held on these days.", name="shares"
        ),
        traded=_table(visit, traded, "Trading patterns", "Nothing was traded for these days.", name="traded"),
        cases=_table(visit, cases, "Base cases", "There is no base case, so no auction can be opened.", name="cases"),
    )


def _history(row: Row) -> str:
    return link("/rights/history", right=row["right"])


def _table(visit: Visit, rows: pl.DataFrame, caption: str, empty: str, **more: Any) -> Table:
    return Results(visit, rows, caption, empty, headings=_HEADINGS, shown={"recorded_at": _day}, **more)


def _day(moment: datetime) -> str:
    return str(moment.date())
