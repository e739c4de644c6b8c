"""The notices that follow an auction. Each customer is told only of its own offers and obligation."""

from collections.abc import Iterable
from datetime import datetime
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


def announce(
    session: Session,
    now: datetime,
    market: Market,
    auction: "Auction",
    reopens: datetime | None,
    *,
    offers_too: bool = True,
) -> None:
    """`reopens` is when the next round closes, if there is one. Without `offers_too`, only a shortfall is news."""

    def tell(recipient: str, subject: str, *lines: str) -> None:
        notify(session, now, recipient, f"{subject} for {auction.day}", "\n".join(lines), f"auction {auction.number}")

    offers = auction.offers() if offers_too else auction.offers().clear()
    for (customer,), own in offers.sort("customer").group_by("customer", maintain_order=True):
        faulty = own.filter(outcome="rejected").unique([*_HANDED_IN, "reason"], keep="first", maintain_order=True)
        rejected = listed("{offer} was rejected: {reason}", faulty)
        if customer:
            winners = own.filter(pl.col("award") > 0).sort("interval_start")
            won = listed(f"{{offer}} won {{award}} MW of {_WHERE}", winners)
            count = f"{winners.n_unique(_HANDED_IN):,} of your {own.n_unique(_HANDED_IN):,} offers won."
            tell(str(customer), f"{market.title}: your results", count, *rejected, *won)
        else:
            tell(OPERATOR, f"{market.title}: offers that are no customer's", *rejected)
    if len(short := auction.prices().filter(pl.col("shortfall") > 0)):
        tell(OPERATOR, f"{market.title}: a shortfall", *listed(f"{{shortfall}} MW of {_WHERE}", short))
    until = f"More offers are taken until {reopens:%Y-%m-%d %H:%M %Z}." if reopens else "Please offer more."
    for (customer,), own in auction.calls().group_by("customer", maintain_order=True):
        gaps = listed(f"{{gap}} MW below an obligation of {{obligation}} MW of {_WHERE}", own)
        tell(str(customer), f"{market.title}: a call for more offers", f"Offers fell short. {until} Yours were:", *gaps)


def listed(line: str, rows: pl.DataFrame) -> Iterable[str]:
    yield from (line.format_map(row) for row in rows.head(MOST_LINES).rows(named=True))
    if len(rows) > MOST_LINES:
        yield f"and {len(rows) - MOST_LINES:,} more."
