"""When the scheduler runs the watches, and on which days."""

from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from functools import partial

from sqlmodel import col, or_, select

from engine.grains import TIMELESS
from engine.local_time import ONE_DAY
from engine.tariff.model import Tariff
from engine.tariff.values import parse_instant
from gridsettle.operations.cases.watching import watch_day
from gridsettle.operations.jobs import Job
from gridsettle.operations.site import Site
from gridsettle.store.cycle_tables import AttemptRow
from gridsettle.store.tables import FileRow, ImportRow, PieceRow

_JOB = "watch import "
_STAYS_FRESH = timedelta(days=2)  # time alone can make a row due: its interval ends, or its grace does


def due_jobs(site: Site, tariff: Tariff, now: datetime) -> list[Job]:
    """One job after each import that a watch reads, and one an hour while such input is fresh."""
    reads = {name for watch in tariff.watches.values() for name in watch.reads}
    dated = [name for name in reads if name in tariff.inputs or tariff.lists[name].event_time]
    if not (watched := {*dated, *_read_at_present(tariff)}):
        return []
    query = select(PieceRow, ImportRow).select_from(PieceRow).join(FileRow).join(ImportRow)
    query = query.where(col(PieceRow.table_name).in_(watched))
    with site.database.reading() as session:
        done = select(AttemptRow).where(col(AttemptRow.job).startswith(_JOB), col(AttemptRow.succeeded))
        last = session.exec(done.order_by(col(AttemptRow.job).desc()).limit(1)).first()
        seen = int(last.job.removeprefix(_JOB).split()[0]) if last else 0
        recent = date.min
        if last:
            since = last.ended_at - _STAYS_FRESH
            recent = tariff.timekeeper.day_of(since)
            fresh = col(ImportRow.received_at) > since, col(PieceRow.day) >= recent
            query = query.where(or_(col(ImportRow.number) > seen, *fresh))
        pieces = session.exec(query).all()
    if not pieces:
        return []
    hour = now.astimezone(UTC).replace(minute=0, second=0, microsecond=0)
    name = f"{_JOB}{max(seen, *(each.number for _, each in pieces)):08} {hour:%Y-%m-%dT%HZ}"
    if last and name <= last.job:
        return []
    # It goes before a run that is due in the same pass, which its cases may affect.
    due = min(hour, *(each.received_at for _, each in pieces))
    # Time alone changes nothing on an old day, so an import of months of history is looked at only once.
    earliest = [(piece, date.min if each.number > seen else recent) for piece, each in pieces]
    return [Job(name, due, partial(_watch, site, tariff, earliest), rank=-1)]


def _watch(site: Site, tariff: Tariff, pieces: list[tuple[PieceRow, date]]) -> str:
    """Each piece comes with the first of its days that matters.

    A formula may read across midnight, so the days on both sides are looked at too.
    """
    touched = {day for piece, earliest in pieces for day in _days_of(site, tariff, piece) if day >= earliest}
    settings, today = site.settings.scheduler, tariff.timekeeper.day_of(site.clock())
    present = {today} if _read_at_present(tariff) & {piece.table_name for piece, _ in pieces} else set()
    first, last = (
        max(tariff.first_day, settings.first_day or date.min),
        min(tariff.last_day, settings.last_day or today),
    )
    days = sorted({day + step * ONE_DAY for day in touched for step in (-1, 0, 1)} | present)
    return "\n".join(line for day in days if first <= day <= min(last, today) for line in watch_day(site, tariff, day))


def _read_at_present(tariff: Tariff) -> set[str]:
    return {name for watch in tariff.watches.values() if watch.grain == TIMELESS for name in watch.reads}


def _days_of(site: Site, tariff: Tariff, piece: PieceRow) -> set[date]:
    if piece.day or piece.table_name in tariff.inputs or not tariff.lists[piece.table_name].event_time:
        return {piece.day} if piece.day else set()
    rows, column, days = site.objects.get_table(piece.digest), tariff.lists[piece.table_name].event_time, set()
    for text in rows[column].drop_nulls() if column in rows else ():
        with suppress(ValueError):  # the rules have changed since, and whatever reads the list will say so
            days.add(tariff.local_time.moment(parse_instant(text)).date())
    return days
