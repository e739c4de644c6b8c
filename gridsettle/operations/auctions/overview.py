"""Each day's auctions of reserves, and how far they have got."""

from collections.abc import Sequence
from datetime import date, datetime

import polars as pl
from sqlmodel import Session, col, select

from engine.formula.types import Visible
from engine.local_time import ONE_DAY, Days
from engine.markets.rules import Market
from engine.tariff.model import Tariff
from gridsettle.operations.dispatch.records import is_provisional, standing_of
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import RESERVES, AuctionRow
from gridsettle.store.tables import PieceRow, WithdrawalRow

_LOOK_AHEAD = 31  # days
_MOMENT = pl.Datetime("us", "UTC")
_SCHEMA = {
    "day": pl.Date(),
    "market": pl.String(),
    "title": pl.String(),
    "state": pl.String(),
    "closes_at": _MOMENT,
    "auction": pl.Int64(),
    "cleared_at": _MOMENT,
}


def auction_days(site: Site, days: Days, for_operator: bool) -> pl.DataFrame:
    """Newest first. Only the operator learns that a day which is not cleared has offers."""
    tariff, now, rows = site.tariff(), site.clock(), []
    with site.database.reading() as session:
        for name, market in tariff.markets.items():
            if not (for_operator or is_announced(tariff, name)):
                continue
            held = _held(session, name, days)
            states = {
                day: _state(tariff, its, for_operator or "shortfalls" in public_results(market, day))
                for day, its in held.items()
            }
            if name not in tariff.stages:
                coming = [day for day in [_next_day(tariff, market, now)] if day]
                offered, imported = _received(session, market) if for_operator else (set(), set())
                for day in (day for day in {*coming, *offered} - held.keys() if days.first <= day <= days.last):
                    closes = _closes(tariff, market, day)
                    states[day] = "imported" if day in imported else "open" if closes and now < closes else "due"
            for day, state in states.items():
                last = (held[day][-1].number, held[day][-1].cleared_at) if day in held else (None, None)
                rows.append((day, name, market.title, state, _closes(tariff, market, day), *last))
    table = pl.DataFrame(rows, _SCHEMA, orient="row").sort("day", "market", descending=[True, False])
    return table.with_columns(pl.col("closes_at", "cleared_at").dt.convert_time_zone(tariff.local_time.zone.key))


def latest_day(site: Site, *kinds: str) -> date | None:
    """Of those that have been cleared."""
    query = select(col(AuctionRow.day)).where(col(AuctionRow.kind).in_(kinds)).order_by(col(AuctionRow.day).desc())
    with site.database.reading() as session:
        return session.exec(query.limit(1)).first()


def days_with(session: Session, tables: Sequence[str]) -> set[date]:
    """The days for which any of these inputs or lists stands."""
    stands = col(PieceRow.file_id).not_in(select(WithdrawalRow.file_id))
    query = select(col(PieceRow.day)).where(col(PieceRow.table_name).in_(tables), stands).distinct()
    return {day for day in session.exec(query) if day}


def state_of(tariff: Tariff, standing: Sequence[AuctionRow], may_know_shortage: bool) -> str:
    if standing[-1].market in tariff.stages and is_provisional(tariff, standing[-1]):
        return "provisional"
    return "short" if may_know_shortage and any(row.short for row in standing) else "cleared"


def is_announced(tariff: Tariff, market: str, day: date | None = None) -> bool:
    """Whether customers are told of its results. A stage with `notify: no` is the operator's own."""
    if not (stage := tariff.stages.get(market)):
        return True
    return any(each.rule.notify for each in stage.versions if day is None or each.first <= day <= each.last)


def public_results(market: Market, day: date) -> set[str]:
    """The kinds of result, such as `prices`, that the market puts in a public input."""
    results = version.rule.results if (version := market.version_on(day)) else ()
    return {each.of for each in results if each.series.type.visible is Visible.PUBLIC}


def _held(session: Session, market: str, days: Days) -> dict[date, list[AuctionRow]]:
    query = select(AuctionRow).where(AuctionRow.kind == RESERVES, AuctionRow.market == market)
    found: dict[date, list[AuctionRow]] = {}
    for row in session.exec(query.where(col(AuctionRow.day).between(*days)).order_by(col(AuctionRow.number))):
        found.setdefault(row.day, []).append(row)
    return found


def _state(tariff: Tariff, rows: list[AuctionRow], may_know_shortage: bool) -> str:
    return state_of(
        tariff, standing_of(tariff, rows) if rows[-1].market in tariff.stages else rows[-1:], may_know_shortage
    )


def _received(session: Session, market: Market) -> tuple[set[date], set[date]]:
    """The days that have offers, and those that have results."""
    offers = [each.rule.offers.name for each in market.versions]
    results = [its.series.name for each in market.versions for its in each.rule.results]
    return days_with(session, offers), days_with(session, results)


def _closes(tariff: Tariff, market: Market, day: date) -> datetime | None:
    version = market.version_on(day)
    return version.rule.rounds[0].closes(day, tariff.timekeeper) if version and version.rule.rounds else None


def _next_day(tariff: Tariff, market: Market, now: datetime) -> date | None:
    """The first that still takes offers."""
    coming = (tariff.timekeeper.day_of(now) + ONE_DAY * count for count in range(_LOOK_AHEAD))
    in_force = (day for day in coming if tariff.first_day <= day <= tariff.last_day)
    return next((day for day in in_force if (closes := _closes(tariff, market, day)) and now < closes), None)
