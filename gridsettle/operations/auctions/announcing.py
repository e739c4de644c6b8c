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
_WHERE = "{product} in {region} at {interval_start:%H:%M %Z}"


def announce(session: Session, now: datetime, market: Market, auction: "Auction", reopens: datetime | None) -> None:
    """`reopens` is when the next round closes, if there is one."""

    def tell(recipient: str, subject: str, *lines: str) -> None:
        notify(session, now, recipient, f"{subject} for {auction.day}", "\n".join(lines), f"auction {auction.number}")

    offers = auction.offers()
    for (customer,), own in offers.sort("customer").group_by("customer", maintain_order=True):
        rejected = listed("{offer} was rejected: {reason}", own.filter(outcome="rejected"))
        if customer:
            won = listed(
                f"{{offer}} won {{award}} MW of {_WHERE}", own.filter(pl.col("award") > 0).sort("interval_start")
            )
            count = f"{(own['award'] > 0).sum():,} of your {len(own):,} offers won."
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
