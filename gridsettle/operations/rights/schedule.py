"""The rights auctions that are due to open or to clear."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial

from sqlmodel import col, select

from engine.local_time import ONE_DAY
from engine.markets.reconfiguration.terms import sittings_on, terms_on
from engine.markets.reconfiguration.timetable import Sitting
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.schedule import days_received
from gridsettle.operations.jobs import Job
from gridsettle.operations.scheduling.inbox import has_waiting
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import OPENING, RIGHTS, AuctionRow
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.rights_tables import BaseCaseRow

LOOK_AHEAD = 92  # days; no auction can open earlier than this before it is held


def due_jobs(site: Site, tariff: Tariff, now: datetime) -> Iterator[Job]:
    """Auctions open once there is a base case, and one is cleared if anything was handed in for it."""
    lists = [version.rule.lists for market in tariff.rights_markets.values() for version in market.versions]
    if not lists:
        return
    settings, today = site.settings.scheduler, tariff.timekeeper.day_of(now)
    with site.database.reading() as session:
        query = select(col(AuctionRow.market), col(AuctionRow.day), col(AuctionRow.round))
        done = {
            (name, day, number == OPENING) for name, day, number in session.exec(query.where(AuctionRow.kind == RIGHTS))
        }
        with_bids = days_received(session, [name for its in lists for name in (its.bids, its.retained)])
        has_network = session.exec(select(BaseCaseRow.number).limit(1)).first() is not None
    coming = [today + ONE_DAY * count for count in range(LOOK_AHEAD + 1)] if has_network else []
    for day in sorted({*with_bids, *coming}):
        if not (settings.first_day or date.min) <= day <= (settings.last_day or date.max):
            continue
        for sitting in sittings_on(tariff, day):
            name = f"auction {sitting.name} {day}"
            if (sitting.name, day, False) in done:
                continue
            if has_network and sitting.opens <= now < sitting.closes and (sitting.name, day, True) not in done:
                yield Job(f"open {name}", sitting.opens, partial(_open, site, tariff, sitting), rank=-1)
            if max(sitting.runs, sitting.closes) <= now and day in with_bids and _is_ready(site, tariff, sitting):
                yield Job(name, sitting.runs, partial(_clear, site, tariff, sitting), rank=-2)


def _is_ready(site: Site, tariff: Tariff, sitting: Sitting) -> bool:
    lists, shelf = terms_on(tariff, sitting.day).lists, StoredShelf.standing(site.database, site.objects)
    names = lists.bids, lists.retained
    pieces = (piece for name in names for piece in shelf(name, sitting.day))
    has_bids = any(sitting.name in piece.read()["auction"] for piece in pieces)
    return has_bids and not any(has_waiting(site, name, sitting.closes) for name in names)


def _open(site: Site, tariff: Tariff, sitting: Sitting) -> str:
    from gridsettle.operations.rights.holding import open_auction  # most passes need no solver

    return f"AFC and PUFs are ready to post, as auction {open_auction(site, tariff, sitting, again=False).number}."


def _clear(site: Site, tariff: Tariff, sitting: Sitting) -> str:
    from gridsettle.operations.rights.holding import clear_auction

    return f"cleared as auction {clear_auction(site, tariff, sitting, by_hand=False)[0].number}."
