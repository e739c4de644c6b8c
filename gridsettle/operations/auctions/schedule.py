"""The rounds and postings that are due."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial

from sqlmodel import Session, col, select

from engine.markets.rules import Market, Terms
from engine.tariff.model import Tariff
from gridsettle.operations.auctions import clearing, posting
from gridsettle.operations.jobs import Job
from gridsettle.operations.scheduling.inbox import has_waiting
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import RESERVES, AuctionRow
from gridsettle.store.auctions import auctions_of
from gridsettle.store.tables import FileRow, ImportRow, PieceRow, WithdrawalRow

Received = dict[date, list[datetime]]


def due_jobs(site: Site, tariff: Tariff, now: datetime) -> Iterator[Job]:
    for auction in posting.unposted(site):
        yield Job(f"post auction {auction.number}", auction.cleared_at, partial(_post, site, auction), rank=-1)
    for market in tariff.markets.values():
        for day, number, closes in list(_rounds(site, tariff, market, now)):
            if not has_waiting(site, market.required_on(day).rule.offers.name, closes):
                name = f"auction {market.name} {day} round {number}"
                yield Job(name, closes, partial(_hold, site, tariff, market, day, number), rank=-1)


def _rounds(site: Site, tariff: Tariff, market: Market, now: datetime) -> Iterator[tuple[date, int, datetime]]:
    """A day is auctioned if it has offers. So is one that has other input and has not begun, to call for some."""
    settings, timekeeper = site.settings.scheduler, tariff.timekeeper
    first, last = (
        max(settings.first_day or date.min, tariff.first_day),
        min(settings.last_day or date.max, tariff.last_day),
    )
    daily = [name for name, series in tariff.inputs.items() if not series.type.grain.months]
    with site.database.reading() as session:
        latest = {each.day: each for each in auctions_of(session, RESERVES, market.name)}
        coming = days_received(session, daily, timekeeper.day_of(now))
        for version in market.versions:
            terms: Terms = version.rule
            offers = days_received(session, [terms.offers.name])
            results = days_received(session, [each.series.name for each in terms.results])
            for day in sorted({*offers, *coming}):
                if not max(first, version.first) <= day <= min(last, version.last):
                    continue
                held = latest.get(day)
                if day in results and not held:  # they were cleared elsewhere, and imported
                    continue
                for number, each in enumerate(terms.rounds, 1):
                    closes = each.closes(day, timekeeper)
                    if closes <= now and _is_wanted(number, closes, held, offers.get(day, [])):
                        yield day, number, closes
                        break


def _is_wanted(number: int, closes: datetime, held: AuctionRow | None, offers: list[datetime]) -> bool:
    if held is None or number == 1:
        return number == 1 and (held is None or held.closed_at < closes)
    return held.short and any(held.closed_at <= received < closes for received in offers)


def days_received(session: Session, tables: list[str], after: date = date.min) -> Received:
    query = select(col(PieceRow.day), col(ImportRow.received_at)).select_from(PieceRow).join(FileRow).join(ImportRow)
    standing = col(PieceRow.file_id).not_in(select(WithdrawalRow.file_id))
    found: Received = {}
    for day, at in session.exec(query.where(col(PieceRow.table_name).in_(tables), col(PieceRow.day) > after, standing)):
        if day:
            found.setdefault(day, []).append(at)
    return found


def _hold(site: Site, tariff: Tariff, market: Market, day: date, number: int) -> str:
    auction, notices = clearing.hold(site, tariff, market, day, number)
    return " ".join([f"cleared as auction {auction.number}.", *notices])


def _post(site: Site, auction: AuctionRow) -> str:
    return ", ".join(path.name for path in posting.post(site, auction))
