"""Opening and clearing a rights auction in a workspace. All that follows from one is stored together."""

from collections.abc import Mapping

import polars as pl
from sqlmodel import Session

from engine.evaluation.evaluator import Evaluator
from engine.intake.daily_lists import Closing
from engine.intake.holdings import Holdings
from engine.markets.reconfiguration import outcome, public
from engine.markets.reconfiguration.assembly import Assembled, Assembly
from engine.markets.reconfiguration.releases import released
from engine.markets.reconfiguration.terms import terms_on
from engine.markets.reconfiguration.timetable import Sitting
from engine.markets.rights import Result, prepare, run_auction
from engine.problems import refuse
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.clearing import as_input, times_received, too_late
from gridsettle.operations.auctions.posting import as_posted, check_postings
from gridsettle.operations.rights import announcing
from gridsettle.operations.rights.credit import credit_table
from gridsettle.operations.rights.entries import Change, Event, entries_in, record
from gridsettle.operations.rights.networks import filed_cases
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND, OPENING, RIGHTS, AuctionRow
from gridsettle.store.auctions import add_postings, auctions_of, cleared_rights, next_number, put_tables
from gridsettle.store.inputs import StoredShelf, add_import, last_import
from gridsettle.store.runs import put_rules

ON_SCHEDULE = 1


def assembly_of(session: Session, site: Site, tariff: Tariff, sitting: Sitting) -> tuple[Assembly, Evaluator]:
    """Bids count only if they came before the close."""
    terms, shelf = terms_on(tariff, sitting.day), StoredShelf.standing(site.database, site.objects)
    handed_in = [piece for name in (terms.lists.bids, terms.lists.retained) for piece in shelf(name, sitting.day)]
    closing = Closing(too_late(tariff, times_received(session, handed_in), sitting.closes))
    evaluator = Evaluator(Holdings(tariff, shelf, closing))
    filed = filed_cases(session, site)
    return Assembly(sitting, evaluator, entries_in(session, sitting.sells), filed), evaluator


def open_auction(site: Site, tariff: Tariff, sitting: Sitting, *, again: bool) -> AuctionRow:
    """Work out AFC and PUFs as they stand, and make their postings."""
    with site.database.writing() as session:
        earlier = auctions_of(session, RIGHTS, sitting.name, sitting.day)
        if earlier and not again:
            return earlier[-1]
        if any(row.round != OPENING for row in earlier):
            raise refuse(f"{sitting} has been cleared")
        assembly, _ = assembly_of(session, site, tariff, sitting)
        market = prepare(assembly.before_bids())
        tables = outcome.opening_tables(assembly, market)
        row = _add_row(session, site, tariff, sitting, OPENING, tables, None)
        _add_postings(
            session,
            site,
            tariff,
            row,
            assembly,
            public.at_opening(sitting, tables, market, assembly.grid.points),
        )
    return row


def try_out(site: Site, tariff: Tariff, sitting: Sitting) -> outcome.Tables:
    with site.database.reading() as session:
        if cleared_rights(session, sitting.name, sitting.day):
            raise refuse(
                f"{sitting} has been cleared", hint=f"See: gridsettle rights results {sitting.name} {sitting.day}"
            )
        assembly, evaluator = assembly_of(session, site, tariff, sitting)
        return outcome.result_tables(assembly, *_solve(session, site, assembly, evaluator))


def clear_auction(site: Site, tariff: Tariff, sitting: Sitting, *, by_hand: bool) -> tuple[AuctionRow, bool]:
    """Its row, and whether that is new. Awards are final, so an auction is cleared once."""
    with site.database.writing() as session:
        if row := cleared_rights(session, sitting.name, sitting.day):
            return row, False
        if (now := site.clock()) < sitting.closes:
            cause = f"{sitting} takes bids until {sitting.closes:%Y-%m-%d %H:%M %Z}"
            raise refuse(cause, hint="To see how it would clear now, add --dry-run.")
        assembly, evaluator = assembly_of(session, site, tariff, sitting)
        assembled, result = _solve(session, site, assembly, evaluator)
        if by_hand and assembled.bids.is_empty() and not assembled.retentions.by_holder:
            late = assembled.rejections.filter(pl.col("kind") == "bid")
            why = f" Bid {late['id'][0]} is rejected: {late['reason'][0]}." if len(late) else ""
            raise refuse(f"{sitting} has no bids", hint=f"To clear a past auction's, import them with --now.{why}")
        tables = outcome.result_tables(assembly, assembled, result)
        posted = dict(public.at_clearing(tables))
        if not auctions_of(session, RIGHTS, sitting.name, sitting.day):  # it was never opened
            opening = public.at_opening(sitting, tables, result.market, assembly.grid.points)
            posted |= {name: opening[name] for name in ("afc", "pufs")}
        series = outcome.settlement_input(
            tariff, assembly.terms, sitting.name, sitting.day, tables["awards"], tables["releases"]
        )
        shelf, folder = StoredShelf.standing(site.database, site.objects), f"auction-{next_number(session)}"
        files = as_input(tariff, shelf, series, sitting.day, folder, last_import(session) + 1)
        imported = add_import(session, site.objects, now, files) if files else None
        row = _add_row(session, site, tariff, sitting, BY_HAND if by_hand else ON_SCHEDULE, tables, imported)
        trades = [
            Change(Event.SOLD if entry.right else Event.BOUGHT, entry, bid)
            for bid, entry in outcome.trades(sitting, assembled, result)
        ]
        reference = f"{sitting.name} {sitting.day}"
        rights = record(session, now, trades, reference, row.number)
        releases = [Change(Event.RELEASED, entry) for entry in released(assembly, assembled.auction, result.market)]
        unsold = [Change(Event.UNSOLD, entry, bid) for bid, entry in outcome.unsold(assembly, assembled, result)]
        record(session, now, [*unsold, *releases], reference, row.number)
        _add_postings(session, site, tariff, row, assembly, posted)
        announcing.announce(session, now, sitting, row.number, tables, list(zip(trades, rights, strict=True)))
    return row, True


def _solve(session: Session, site: Site, assembly: Assembly, evaluator: Evaluator) -> tuple[Assembled, Result]:
    credit = credit_table(session, site, evaluator, assembly.sitting.day)
    assembled = assembly.with_bids(
        {customer: int(usd * 100) for customer, usd in credit["customer", "available"].rows()}
    )
    return assembled, run_auction(assembled.auction)


def _add_row(
    session: Session,
    site: Site,
    tariff: Tariff,
    sitting: Sitting,
    number: int,
    tables: Mapping[str, pl.DataFrame],
    imported: int | None,
) -> AuctionRow:
    row = AuctionRow(
        number=next_number(session),
        kind=RIGHTS,
        market=sitting.name,
        day=sitting.day,
        round=number,
        closed_at=sitting.closes,
        cleared_at=site.clock(),
        rules_digest=put_rules(site.objects, tariff.files),
        tables=put_tables(site.objects, tables),
        import_number=imported,
        short=False,
    )
    session.add(row)
    session.flush()
    return row


def _add_postings(
    session: Session, site: Site, tariff: Tariff, row: AuctionRow, assembly: Assembly, tables: public.Tables
) -> None:
    check_postings(tariff)
    postings = public.postings_of(assembly.terms, assembly.sitting, tables)
    files = {template: as_posted(site, tariff, row, template, parts) for template, parts in postings.items()}
    add_postings(session, site.objects, row, files)
