"""The notices that follow an auction. Each customer is told only of its own offers and obligation."""

from collections.abc import Iterable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING

import polars as pl
from sqlmodel import Session

from engine.markets.rules import Market
from gridsettle.operations.notices import OPERATOR, notify

if TYPE_CHECKING:  # every import needs `listed`, and none needs the solver
    from gridsettle.auction import Auction

MOST_LINES = 50
_HANDED_IN = ("offer", "file", "line")  # an offer has a row for each interval that it stands in
_WHERE = "{product} in {region} at {interval_start:%H:%M %Z}"


def announce(session: Session, now: datetime, market: Market, auction: "Auction", reopens: datetime | None) -> None:
    """`reopens` is when the next round closes, if there is one."""
    tell = partial(_tell, session, now, market, auction)
    for (customer,), own in auction.offers().sort("customer").group_by("customer", maintain_order=True):
        faulty = own.filter(outcome="rejected").unique([*_HANDED_IN, "reason"], keep="first", maintain_order=True)
        rejected = listed("{offer} was rejected: {reason}", faulty)
        if customer:
            winners = own.filter(pl.col("award") > 0).sort("interval_start")
            won = listed(f"{{offer}} won {{award}} MW of {_WHERE}", winners)
            count = f"{winners.n_unique(_HANDED_IN):,} of your {own.n_unique(_HANDED_IN):,} offers won."
            tell(str(customer), "your results", count, *rejected, *won)
        else:
            tell(OPERATOR, "offers that are no customer's", *rejected)
    announce_shortfall(session, now, market, auction, reopens)


def announce_shortfall(
    session: Session, now: datetime, market: Market, auction: "Auction", reopens: datetime | None
) -> None:
    tell = partial(_tell, session, now, market, auction)
    if len(short := auction.prices().filter(pl.col("shortfall") > 0)):
        tell(OPERATOR, "a shortfall", *listed(f"{{shortfall}} MW of {_WHERE}", short))
    until = f"More offers are taken until {reopens:%Y-%m-%d %H:%M %Z}." if reopens else "Please offer more."
    for (customer,), own in auction.calls().group_by("customer", maintain_order=True):
        gaps = listed(f"{{gap}} MW below an obligation of {{obligation}} MW of {_WHERE}", own)
        tell(str(customer), "a call for more offers", f"Offers fell short. {until} Yours were:", *gaps)


def _tell(
    session: Session, now: datetime, market: Market, auction: "Auction", recipient: str, about: str, *lines: str
) -> None:
    subject = f"{market.title}: {about} for {auction.day}"
    notify(session, now, recipient, subject, "\n".join(lines), f"auction {auction.number}")


def listed(line: str, rows: pl.DataFrame) -> Iterable[str]:
    yield from (line.format_map(row) for row in rows.head(MOST_LINES).rows(named=True))
    if len(rows) > MOST_LINES:
        yield f"and {len(rows) - MOST_LINES:,} more."
