"""Clearing a stage in a workspace. Its results, settlement input, postings and notices are stored together."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime

from sqlmodel import Session, col

from adapters.tables import csv_bytes
from engine.evaluation.frame import Frame
from engine.intake.holdings import Holdings
from engine.intake.pieces import Shelf
from engine.markets.dispatch.clearing import Lines, Redispatched
from engine.markets.dispatch.sitting import Sitting, sit
from engine.markets.dispatch.terms import POINTS, Redispatch, Stage, StageTerms
from engine.markets.dispatch.timing import Closed, has_results, intervals_of, times
from engine.metering.metered import Metered
from engine.problems import refuse
from engine.tariff.model import Tariff
from gridsettle.operations.auctions import posting
from gridsettle.operations.auctions.clearing import as_input, times_received, with_files, without_results
from gridsettle.operations.dispatch.networks import base_case_for, lines_for
from gridsettle.operations.dispatch.records import clearings, is_provisional, stage_named
from gridsettle.operations.dispatch.telling import announce
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND, DISPATCH, RESERVES, AuctionRow
from gridsettle.store.auctions import add_postings, auctions_of, has_tables, next_number, put_tables
from gridsettle.store.inputs import StoredShelf, add_import, last_import, standing_files, withdraw_files
from gridsettle.store.runs import put_rules
from gridsettle.store.tables import FileRow


def run_by_hand(site: Site, day: date, name: str | None) -> Iterator[str]:
    """Every stage that has its input, in order, or the one that is named."""
    tariff = site.tariff()
    if not tariff.first_day <= day <= tariff.last_day:
        raise refuse(f"{tariff.name} is not in force on {day}")
    stages = (
        [each for each in tariff.stages.values() if each.version_on(day)]
        if name is None
        else [stage_named(tariff, name)]
    )
    shelf = StoredShelf.standing(site.database, site.objects)
    ready = [each for each in stages if any(shelf(table, day) for table in each.required_on(day).rule.needs)]
    if not ready:
        needs = dict.fromkeys(table for each in stages for table in each.required_on(day).rule.needs)
        raise refuse(f"there is nothing to clear for {day}", hint=f"Import one of {', '.join(needs)}." if needs else "")
    for stage in stages:
        with site.database.reading() as session:
            earlier = clearings(session, tariff, stage.name, day)
        if stage in ready and not (name or earlier) and has_results(stage.required_on(day).rule, shelf, day):
            yield f"{stage.name}: passed over, since its results were imported."
            continue
        row, notices = hold(site, tariff, stage, day, by_hand=True) if stage in ready else (None, [])
        if row:
            yield f"{stage.name}: auction {row.number}."
            yield from (f"  {line}" for line in (*notices, *posting.post_or_say(site, row)))
        elif _withdraw_results(site, earlier):
            yield f"{stage.name}: no interval has its input any more, so its earlier results are withdrawn."
        elif stage in ready:
            yield f"{stage.name}: no interval has its input."


def _withdraw_results(site: Site, earlier: Sequence[AuctionRow]) -> bool:
    """Whether any still stood."""
    with site.database.writing() as session:
        standing = standing_files(session, col(FileRow.import_number).in_({each.import_number for each in earlier}))
        withdraw_files(session, standing, site.clock())
    return bool(standing)


def pending(terms: StageTerms, evaluator: Metered, day: date, earlier: Sequence[AuctionRow], now: datetime) -> Frame:
    """The intervals that are due, after the last that was cleared."""
    frame = intervals_of(terms, evaluator, day)
    done = int(earlier[-1].closed_at.timestamp()) if earlier else 0
    return frame.take(
        ((frame.rows["t"] >= done) & (times(terms.clears, evaluator, frame) <= int(now.timestamp()))).arg_true()
    )


def hold(site: Site, tariff: Tariff, stage: Stage, day: date, *, by_hand: bool) -> tuple[AuctionRow | None, list[str]]:
    """By hand the day is cleared anew, with all that was received. Otherwise what has fallen due since is, and added.

    By hand, a day of which nothing is due yet is cleared whole, but provisionally.
    """
    terms = stage.required_on(day).rule
    with site.database.writing() as session:
        now, earlier = site.clock(), clearings(session, tariff, stage.name, day)
        ours = {each.import_number for each in earlier if each.import_number}
        whole = StoredShelf.standing(site.database, site.objects)
        shelf = without_results(whole, terms.own_inputs, day, ours)
        evaluator = Metered(Holdings(tariff, shelf))
        due = pending(terms, evaluator, day, [] if by_hand else earlier, now)
        wanted = intervals_of(terms, evaluator, day) if by_hand else due
        if not len(intervals := due if len(due) else wanted):
            return None, []
        end = due.rows["t"][-1] + terms.grain.seconds if len(due) else tariff.local_time.start(day)
        closed_at = tariff.local_time.moment(end)
        taken, notices = (shelf, []) if by_hand else _closed(session, terms, evaluator, shelf, intervals)
        sitting = sit(terms, tariff, taken, intervals, _lines(session, site, terms, day))
        cleared, notices = sitting.cleared, [*notices, *sitting.notices]
        if len(due) < len(wanted):
            notices.append(_still_to_come(terms, evaluator, wanted, len(due)))
        if anew := by_hand or any(is_provisional(tariff, each) for each in earlier):
            standing = standing_files(session, col(FileRow.import_number).in_(ours))
            alike = standing and [each.closed_at for each in earlier] == [closed_at]
            if alike and has_tables(site.objects, earlier[0], cleared.tables) and _admitted(site, standing, sitting):
                return earlier[0], ["Nothing has changed.", *notices]
            withdraw_files(session, standing, now)
        number, below = next_number(session), shelf if anew else whole
        files = as_input(tariff, below, sitting.series, day, f"auction-{number}", last_import(session) + 1)
        row = AuctionRow(
            number=number,
            kind=DISPATCH if isinstance(cleared, Redispatched) else RESERVES,
            market=stage.name,
            day=day,
            round=BY_HAND if by_hand else 1 + (earlier[-1].round if earlier else 0),
            closed_at=closed_at,
            cleared_at=now,
            rules_digest=put_rules(site.objects, tariff.files),
            tables=put_tables(site.objects, cleared.tables),
            import_number=add_import(session, site.objects, now, files),
            short=cleared.is_short,
        )
        session.add(row)
        session.flush()
        after = Metered(Holdings(tariff, with_files(files, below)))
        add_postings(session, site.objects, row, posting.written(site, after, row, intervals.rows["t"]))
        if terms.notify:
            announce(session, tariff, stage, row, sitting, intervals.rows["t"], notices)
    return row, notices


def _still_to_come(terms: StageTerms, evaluator: Metered, wanted: Frame, due: int) -> str:
    when = wanted.local_time.show(times(terms.clears, evaluator, wanted)[due])
    if due:
        return f"Intervals that are not due yet are left to the scheduler, from {when}."
    return f"This is provisional. The scheduler clears it again from {when}."


def _closed(
    session: Session, terms: StageTerms, evaluator: Metered, shelf: Shelf, intervals: Frame
) -> tuple[Shelf, list[str]]:
    day = intervals.days.last
    received = times_received(session, [piece for table in terms.takes for piece in shelf(table, day)])
    closed = Closed(terms, evaluator, day, shelf, {number: int(at.timestamp()) for number, at in received.items()})
    # A day that was loaded after the fact is not cleared as empty. One that is under way must not stop for a late row.
    if closed.late and not closed.has_timely and not _is_under_way(session, terms, evaluator, intervals):
        hint = f"To clear with them: gridsettle dispatch run {day}"
        raise refuse(f"all of {' and '.join(terms.takes)} for {day} came after the close", hint=hint)
    hours = {t - t % 3600 for t in intervals.rows["t"]}
    files = sorted({file for file, hour in closed.late if hour in hours})
    return closed, [f"{file}: rows that came after the close are left out." for file in files]


def _is_under_way(session: Session, terms: StageTerms, evaluator: Metered, intervals: Frame) -> bool:
    """Whether any stage of the day was cleared before these intervals closed."""
    closes = times(terms.closes, evaluator, intervals)[-1] if terms.closes else 0
    return any(each.cleared_at.timestamp() < closes for each in auctions_of(session, day=intervals.days.last))


def _lines(session: Session, site: Site, terms: StageTerms, day: date) -> Lines | None:
    """An auction reads the network only for its points, and can be held with none."""
    wants_points = any(each.of == POINTS for each in terms.admits) and base_case_for(session, day)
    return lines_for(session, site, day) if isinstance(terms.work, Redispatch) or wants_points else None


def _admitted(site: Site, standing: Sequence[FileRow], sitting: Sitting) -> bool:
    """Whether the files that stand hold just what the sitting admitted."""
    stored = {each.read_as: site.objects.get(each.digest) for each in standing if each.read_as in sitting.admitted}
    return stored == {name: csv_bytes(rows) for name, rows in sitting.admitted.items()}
