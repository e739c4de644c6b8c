"""Finding a stage, and those of its clearings that stand."""

from datetime import date

from sqlmodel import Session

from engine.markets.dispatch.terms import Stage
from engine.problems import did_you_mean, refuse
from engine.tariff.model import Tariff
from gridsettle.store.auction_tables import BY_HAND, DISPATCH, RESERVES, AuctionRow
from gridsettle.store.auctions import auctions_of


def stage_named(tariff: Tariff, name: str) -> Stage:
    if name not in tariff.stages:
        raise refuse(f"{tariff.name} has no stage {name}", hint=did_you_mean(name, tariff.stages, list_up_to=20))
    return tariff.stages[name]


def clearings(session: Session, tariff: Tariff, stage: str, day: date) -> list[AuctionRow]:
    """Those that stand."""
    return standing_of(
        tariff, [its for its in auctions_of(session, None, stage, day) if its.kind in (DISPATCH, RESERVES)]
    )


def standing_of(tariff: Tariff, rows: list[AuctionRow]) -> list[AuctionRow]:
    """Of a stage's day, the last clearing by hand and all after it. A provisional one stands only until the next."""
    rows = rows[max((place for place, each in enumerate(rows) if each.round == BY_HAND), default=0) :]
    return rows[1:] if len(rows) > 1 and is_provisional(tariff, rows[0]) else rows


def is_provisional(tariff: Tariff, row: AuctionRow) -> bool:
    """It was made by hand before anything was due, and so closes none of its day."""
    return row.closed_at <= tariff.timekeeper.start_of(row.day)
