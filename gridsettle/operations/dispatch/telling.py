"""The notices of a cleared stage."""

import polars as pl
from sqlmodel import Session

from engine.grains import HOUR
from engine.markets.dispatch.sitting import Sitting
from engine.markets.dispatch.terms import Redispatch, Stage
from engine.markets.dispatch.wording import rejections
from engine.tariff.model import Tariff
from gridsettle.auction import Auction
from gridsettle.operations.auctions import announcing
from gridsettle.operations.dispatch.records import is_provisional
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.store.auction_tables import AuctionRow


def announce(
    session: Session,
    tariff: Tariff,
    stage: Stage,
    row: AuctionRow,
    sitting: Sitting,
    starts: pl.Series,
    notices: list[str],
) -> None:
    """Each customer is told only of its own, and at most hourly. `starts` has the intervals that were cleared.

    After a day's first dispatch, it is told only of rejections.
    """
    work, tables, is_first = stage.required_on(row.day).rule.work, sitting.cleared.tables, row.round <= 1
    is_news = is_first or (starts % HOUR.seconds == 0).any()
    subject = f"{stage.title} for {row.day}"

    def tell(recipient: str, about: str, *lines: str) -> None:
        notify(session, row.cleared_at, recipient, about, "\n".join(lines), f"auction {row.number}")

    if isinstance(work, Redispatch):
        about = subject + " (provisional)" * is_provisional(tariff, row)
        for customer, own in _by_customer(tables["blocks"]) if is_news else ():
            if (rejected := _rejected(own)) or is_first:
                won = own.filter(pl.col("accepted") != 0)["id"].n_unique()
                count = f"Of your {own['id'].n_unique():,} schedules and bids, {won:,} were accepted in whole or part."
                tell(customer, f"{about}: your results", count, *rejected)
        if notices and (is_first or row.short):
            tell(OPERATOR, f"{about}: {'a shortage' if row.short else 'notes'}", *notices)
    else:
        shown = Auction(stage.name, tables, tariff.local_time, row.number, row.day)
        tell_of = announcing.announce if is_news else announcing.announce_shortfall
        tell_of(session, row.cleared_at, work, shown, None)
    for customer, own in _by_customer(sitting.rejected) if is_news else ():
        tell(customer, f"{subject}: rows that were rejected", *_rejected(own))


def _by_customer(rows: pl.DataFrame) -> list[tuple[str, pl.DataFrame]]:
    ordered = rows.drop_nulls("customer").sort("customer", maintain_order=True)
    return [(str(customer), own) for (customer,), own in ordered.group_by("customer", maintain_order=True)]


def _rejected(rows: pl.DataFrame) -> list[str]:
    return list(announcing.listed("{id} was rejected: {rejection}.", rejections(rows)))
