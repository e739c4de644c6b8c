"""The notices that follow a rights auction. Each customer is told only of its own bids."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction

import polars as pl
from sqlmodel import Session

from engine.markets.reconfiguration.inventory import to_mw
from engine.markets.reconfiguration.timetable import Sitting
from engine.numbers.decimals import show_money, show_number
from gridsettle.operations.auctions.announcing import listed
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.rights.entries import Change


def announce(
    session: Session,
    now: datetime,
    sitting: Sitting,
    number: int,
    tables: Mapping[str, pl.DataFrame],
    trades: Sequence[tuple[Change, str]],
) -> None:
    """`trades` has each change to the registry, with its right."""

    def tell(recipient: str, subject: str, *lines: str) -> None:
        notify(
            session,
            now,
            recipient,
            f"{sitting.title} of {sitting.day}: {subject}",
            "\n".join(lines),
            f"auction {number}",
        )

    told = [(change.entry.customer, _told(change, right)) for change, right in trades]
    won = pl.DataFrame(told, {"customer": pl.String, "text": pl.String}, orient="row")
    awards, releases, rejections = (tables[name] for name in ("awards", "releases", "rejections"))
    known = {*awards["customer"], *releases["customer"], *rejections.filter("at_clearing")["customer"]}
    rejected = "{kind} {id} was rejected: {reason}"
    for customer in sorted({*known, *rejections["customer"]} - {"", None}):
        own = [table.filter(customer=customer) for table in (awards, releases, won, rejections)]
        cents = int(sum(table["amount"].sum() for table in own[:2]) * 100)
        lines = [f"{len(own[2]):,} of your {own[0]['bid'].n_unique():,} bids won."]
        lines += [f"You {'owe' if cents > 0 else 'are owed'} {show_money(abs(cents))}."] * bool(cents)
        tell(customer, "your results", *lines, *listed(rejected, own[3]), *listed("{text}", own[2]))
    if len(stray := rejections.filter(pl.col("customer").fill_null("") == "")):
        tell(OPERATOR, "bids that are no customer's", *listed(rejected, stray))
    if len(short := tables["revenue"].filter(pl.col("net_revenue") < 0)):
        in_all = f"Over all products it is {show_money(int(tables['revenue']['net_revenue'].sum() * 100))}."
        tell(OPERATOR, "a deficit", *listed("Net revenue is {net_revenue} USD in {period}.", short), in_all)


def _told(change: Change, right: str) -> str:
    entry, mw = change.entry, show_number(abs(Fraction(to_mw(change.entry.units))))
    what = f"{mw} MW from {entry.source} to {entry.sink} in {entry.block}"
    return f"{change.counterpart} {change.event} {what}: right {right}."
