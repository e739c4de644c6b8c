"""The notices of a cleared stage."""

import polars as pl
from sqlmodel import Session

from engine.markets.auction import Cleared
from engine.markets.dispatch.clearing import Redispatched
from engine.markets.dispatch.sitting import Sitting
from engine.markets.dispatch.terms import Redispatch, Stage
from engine.markets.dispatch.wording import rejections
from engine.tariff.model import Tariff
from gridsettle.auction import Auction
from gridsettle.operations.auctions import announcing
from gridsettle.operations.dispatch.records import is_provisional
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.store.auction_tables import AuctionRow

_REJECTED = "{id} was rejected: {rejection}."


def tell_of_rejected_rows(session: Session, stage: Stage, row: AuctionRow, sitting: Sitting) -> None:
    subject = f"{stage.title} for {row.day}: rows that were rejected"
    for (customer,), own in sitting.rejected.sort("customer", maintain_order=True).group_by(
        "customer", maintain_order=True
    ):
        text = "\n".join(announcing.listed(_REJECTED, rejections(own)))
        notify(session, row.cleared_at, str(customer), subject, text, f"auction {row.number}")


def announce(
    session: Session, tariff: Tariff, stage: Stage, row: AuctionRow, cleared: Redispatched | Cleared, notices: list[str]
) -> None:
    """Each customer is told only of its own. After a day's first clearing, it is told only of rejections, hourly."""
    work, reference = stage.required_on(row.day).rule.work, f"auction {row.number}"
    if not isinstance(work, Redispatch):
        shown = Auction(stage.name, cleared.tables, tariff.local_time, row.number, row.day)
        announcing.announce(session, row.cleared_at, work, shown, None)
        return
    subject = f"{stage.title} for {row.day}{' (provisional)' * is_provisional(tariff, row)}"
    for (customer,), own in (
        cleared.tables["blocks"].drop_nulls("customer").sort("customer").group_by("customer", maintain_order=True)
    ):
        rejected = list(announcing.listed(_REJECTED, rejections(own)))
        starts_an_hour = (own["t"] % 3600 == 0).any() or own["t"].has_nulls()
        if row.round <= 1 or (rejected and starts_an_hour):
            won = own.filter(pl.col("accepted") != 0)["id"].n_unique()
            count = f"Of your {own['id'].n_unique():,} schedules and bids, {won:,} were accepted in whole or part."
            notify(
                session,
                row.cleared_at,
                str(customer),
                f"{subject}: your results",
                "\n".join([count, *rejected]),
                reference,
            )
    if notices and (row.round <= 1 or row.short):
        notify(
            session,
            row.cleared_at,
            OPERATOR,
            f"{subject}: {'a shortage' if row.short else 'notes'}",
            "\n".join(notices),
            reference,
        )
