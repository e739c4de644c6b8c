"""Clearing an auction in a workspace. Its results, settlement input, postings and notices are stored together."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

import polars as pl
from sqlmodel import Session, col, select

from adapters.tables import csv_bytes
from engine.intake.daily_lists import Closing
from engine.intake.holdings import Holdings
from engine.intake.pieces import Origin, Piece, Shelf, shelve
from engine.local_time import Days
from engine.markets.auction import CELL, clear_day
from engine.markets.held_rights import held_series
from engine.markets.reconfiguration.hours import Hours
from engine.markets.reconfiguration.terms import terms_in_force
from engine.markets.results import result_pieces
from engine.markets.rules import Market, Terms
from engine.metering.metered import Metered
from engine.problems import refuse
from engine.tariff.model import Input, Tariff
from gridsettle.auction import Auction
from gridsettle.operations.auctions import announcing, posting, records
from gridsettle.operations.rights.entries import entries_in
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND, RESERVES, AuctionRow
from gridsettle.store.auctions import add_postings, auctions_of, has_tables, next_number, put_tables, stored_tables
from gridsettle.store.inputs import MadeFile, StoredShelf, add_import, last_import, standing_files, withdraw_files
from gridsettle.store.runs import put_rules
from gridsettle.store.tables import FileRow, ImportRow


def run_by_hand(site: Site, day: date, name: str | None) -> Auction:
    tariff = site.tariff()
    if (market := records.market_named(tariff, name)).name in tariff.stages:
        hint = f"Clear it with: gridsettle dispatch run {day} --stage {market.name}"
        raise refuse(f"{market.name} is a stage of the dispatch", hint=hint)
    row, notices = hold(site, tariff, market, day, BY_HAND)
    return records.recall(site, row, (*notices, *posting.post_or_say(site, row)))


def hold(site: Site, tariff: Tariff, market: Market, day: date, number: int) -> tuple[AuctionRow, tuple[str, ...]]:
    """Clear one of the day's rounds, counted from 1, or BY_HAND. One that is on record already is not held again."""
    terms = market.required_on(day).rule
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")
    with site.database.writing() as session:
        now, earlier = site.clock(), auctions_of(session, RESERVES, market.name, day)
        closes = terms.rounds[number - 1].closes(day, tariff.timekeeper) if number else now
        if number and earlier and earlier[-1].closed_at >= closes:
            return earlier[-1], ()
        ours = {each.import_number for each in earlier if each.import_number}
        read = (terms.registry.traded, terms.registry.acquired) if terms.registry else ()
        filled = (*(result.series for result in terms.results), *read)
        shelf = without_results(StoredShelf.standing(site.database, site.objects), filled, day, ours)
        first = [each for each in earlier if each.round <= 1][-1] if number > 1 else None
        offers = shelf(terms.offers.name, day)
        closing = _closing(session, tariff, offers, closes, first) if number else Closing()
        if len(closing.barred) == len({piece.origin.order for piece in offers}) and (not number or offers):
            cause = f"all the offers for {day} came after the close" if offers else f"there are no offers for {day}"
            raise refuse(cause, hint=f"To clear with them: gridsettle auction run {day}" if offers else "Import them.")
        called = stored_tables(site.objects, first)["needs"].filter(pl.col("shortfall") > 0) if first else None
        auction, order = next_number(session), last_import(session) + 1
        files = as_input(tariff, shelf, _held(session, tariff, shelf, terms, day), day, f"auction-{auction}", order)
        evaluator = Metered(Holdings(tariff, with_files(files, shelf), closing))
        cleared = clear_day(terms, evaluator, day, None if called is None else called.select(CELL).unique())
        cleared.check_for_needs(str(day))
        standing = standing_files(session, col(FileRow.import_number).in_(ours))
        if not number and standing and has_tables(site.objects, earlier[-1], cleared.tables):
            return earlier[-1], (f"Nothing has changed since auction {earlier[-1].number}.",)
        withdraw_files(session, standing, now)
        files += as_input(tariff, shelf, cleared.series, day, f"auction-{auction}", order)
        row = AuctionRow(
            number=auction,
            kind=RESERVES,
            market=market.name,
            day=day,
            round=number,
            closed_at=closes,
            cleared_at=now,
            rules_digest=put_rules(site.objects, tariff.files),
            tables=put_tables(site.objects, cleared.tables),
            import_number=add_import(session, site.objects, now, files),
            short=cleared.is_short,
        )
        session.add(row)
        session.flush()
        after = Holdings(tariff, with_files(files, shelf), closing)
        add_postings(session, site.objects, row, posting.written(site, Metered(after), row))
        shown = Auction(market.name, cleared.tables, tariff.local_time, auction, day)
        later = [each.closes(day, tariff.timekeeper) for each in terms.rounds[1:]]
        announcing.announce(session, now, market, shown, next((each for each in later if each > now), None))
    return row, cleared.notices(tariff.local_time)


def without_results(shelf: Shelf, filled: Sequence[Input], day: date, ours: set[int]) -> Shelf:
    """The shelf as it would be had the day not been cleared before."""
    for series in filled:
        if others := [piece for piece in shelf(series.name, day) if piece.origin.order not in ours]:
            origin = others[0].origin
            cause = f"{series.name} for {day} has been imported, and the auction's would be mixed with it"
            raise refuse(cause, origin.place(0), f"Withdraw it first. It is in import {origin.order}.")
    return lambda table, its: [piece for piece in shelf(table, its) if piece.origin.order not in ours]


def _held(session: Session, tariff: Tariff, shelf: Shelf, terms: Terms, day: date) -> dict[str, pl.DataFrame]:
    if not terms.registry or not (rights := terms_in_force(tariff, day)):
        return {}
    days, existing = Days(day, day), Holdings(tariff, shelf).whole_list(rights.lists.existing).rows["id"]
    hours = Hours(tariff.local_time, rights.peak, days)
    return held_series(terms.registry, hours, set(existing), entries_in(session, days))


def with_files(files: Sequence[MadeFile], shelf: Shelf) -> Shelf:
    return shelve([piece for file in files for piece in file.pieces], shelf)


def _closing(
    session: Session, tariff: Tariff, offers: Sequence[Piece], closes: datetime, first: AuctionRow | None
) -> Closing:
    received = times_received(session, offers)
    # A clearing by hand takes what came in its own instant, and a round does not.
    taken = 0 if first is None or first.round else first.import_number or 0
    adding = {number for number, at in received.items() if first and at >= first.closed_at and number >= taken}
    return Closing(too_late(tariff, received, closes), frozenset(adding))


def times_received(session: Session, pieces: Sequence[Piece]) -> dict[int, datetime]:
    """By the number of each one's import."""
    query = select(ImportRow).where(col(ImportRow.number).in_({piece.origin.order for piece in pieces}))
    return {each.number: each.received_at for each in session.exec(query)}


def too_late(tariff: Tariff, received: Mapping[int, datetime], closes: datetime) -> dict[int, str]:
    reason = f"it came after the close, at {tariff.local_time.show(int(closes.timestamp()))}"
    return {number: reason for number, at in received.items() if at >= closes}


def as_input(
    tariff: Tariff, shelf: Shelf, series: Mapping[str, pl.DataFrame], day: date, folder: str, order: int
) -> list[MadeFile]:
    files = []
    for name, rows in series.items():
        origin = Origin(f"{folder}/{name}.csv", order)
        files.append(
            MadeFile(origin.file, name, csv_bytes(rows), result_pieces(tariff, shelf, name, rows, day, origin))
        )
    return files
