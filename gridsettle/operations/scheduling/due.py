"""Everything that is due, worked out from the rules and the store."""

from collections.abc import Collection, Iterator
from datetime import date, datetime
from functools import partial

from sqlmodel import col, select

from engine.local_time import Days
from engine.problems import Problem, Refusal
from engine.tariff.model import Tariff
from engine.wording import show_dollars
from gridsettle.operations.auctions.schedule import due_jobs as auction_jobs
from gridsettle.operations.billing import schedule as billing
from gridsettle.operations.cases.deadlines import due_jobs as deadline_jobs
from gridsettle.operations.cases.watch_schedule import due_jobs as watch_jobs
from gridsettle.operations.changes import touched_days
from gridsettle.operations.dispatch.schedule import due_jobs as dispatch_jobs
from gridsettle.operations.fetching import schedule as fetching
from gridsettle.operations.jobs import Job
from gridsettle.operations.rights.schedule import due_jobs as rights_jobs
from gridsettle.operations.settling import settle
from gridsettle.operations.site import Site
from gridsettle.operations.timelines import cut_off
from gridsettle.results import no_progress
from gridsettle.store.tables import FileRow, ImportRow, PieceRow, RunRow, WithdrawalRow


def due_jobs(site: Site, tariff: Tariff, now: datetime, failed: Collection[str]) -> list[Job]:
    """In the order in which they fell due. `failed` names the jobs that have been tried before."""
    with_input = days_with_input(site, tariff)
    runs = [
        _run_job(site, tariff, day, kind, planned, run_job_name(day, kind), failed)
        for day, kind, planned in due_runs(site, tariff, now)
        if day in with_input
    ]
    others = [
        *_resettlements(site, tariff, now, failed),
        *auction_jobs(site, tariff, now),
        *dispatch_jobs(site, tariff, now),
        *rights_jobs(site, tariff, now),
        *deadline_jobs(site, now),
        *watch_jobs(site, tariff, now),
        *fetching.due_jobs(site, tariff, now, scheduled_days(site, tariff, now), due_runs(site, tariff, now)),
        *billing.due_jobs(site, tariff, now),
    ]
    return sorted([*runs, *others], key=lambda job: (job.due, job.rank, job.name))


def run_job_name(day: date, kind: str) -> str:
    return f"settle {day} {kind}"


def days_with_input(site: Site, tariff: Tariff) -> set[date]:
    daily = [name for name, series in tariff.inputs.items() if not series.type.grain.months]
    standing = col(PieceRow.file_id).not_in(select(WithdrawalRow.file_id))
    query = select(col(PieceRow.day)).where(col(PieceRow.table_name).in_(daily), standing).distinct()
    with site.database.reading() as session:
        return {day for day in session.exec(query) if day}


def scheduled_days(site: Site, tariff: Tariff, now: datetime) -> Days:
    """The operating days that the scheduler looks after, up to today."""
    settings, today = site.settings.scheduler, tariff.timekeeper.day_of(now)
    first = settings.first_day or min(days_with_input(site, tariff), default=date.max)
    return Days(max(first, tariff.first_day), min(today, tariff.last_day, settings.last_day or today))


def due_runs(site: Site, tariff: Tariff, now: datetime) -> Iterator[tuple[date, str, date]]:
    """Each operating day and kind of run whose date has come and that has not been made, with that date."""
    today, kinds = tariff.timekeeper.day_of(now), list(tariff.runs)
    reached: dict[date, int] = {}
    with site.database.reading() as session:
        for day, kind in session.exec(select(col(RunRow.day), col(RunRow.kind))):
            reached[day] = max(reached.get(day, 0), kinds.index(kind) + 1 if kind in kinds else 0)
    for day in scheduled_days(site, tariff, now).each():
        for kind in kinds[reached.get(day, 0) :]:
            on = tariff.runs[kind].on
            if on and (planned := on.date_for(day, tariff.timekeeper)) and planned <= today:
                yield day, kind, planned


def _resettlements(site: Site, tariff: Tariff, now: datetime, failed: Collection[str]) -> Iterator[Job]:
    timekeeper = tariff.timekeeper
    for kind, rule in tariff.runs.items():
        if rule.changed_days:
            planned = timekeeper.latest(rule.changed_days, timekeeper.day_of(now))
            for day in touched_days(site, tariff, timekeeper.start_of(planned), cut_off(tariff, kind, planned)):
                yield _run_job(site, tariff, day, kind, planned, f"settle {day} {kind} of {planned}", failed)


def _run_job(
    site: Site, tariff: Tariff, day: date, kind: str, planned: date, name: str, failed: Collection[str]
) -> Job:
    # A run that could not be made on its date is a later run, and has a later cut-off.
    run_date = max(planned, tariff.timekeeper.day_of(site.clock())) if name in failed else planned
    return Job(name, tariff.timekeeper.start_of(planned), partial(_settle, site, tariff, day, kind, run_date))


def _settle(site: Site, tariff: Tariff, day: date, kind: str, run_date: date) -> str:
    too_late = cut_off(tariff, kind, run_date)
    try:
        settled = settle(site, day, kind, no_progress, cut_off=too_late, unless_made=True)
    except Refusal as refusal:
        if too_late and _has_late_meters(site, tariff, day, too_late):
            cause = "meter data that came after the cut-off was left out"
            hint = f"A later retry will take it. To take it now: gridsettle settle {day} --run {kind}"
            raise Refusal(*refusal.problems, Problem(cause, hint=hint)) from None
        raise
    billed = f"{show_dollars(settled.amount)} billed{'' if settled.run == kind else f' in {settled.run}'}"
    outcome = billed if settled.new else "nothing to bill"
    return f"{outcome}. {' '.join(settled.notices)}" if settled.notices else outcome


def _has_late_meters(site: Site, tariff: Tariff, day: date, too_late: datetime) -> bool:
    query = (
        select(PieceRow.id).join(FileRow).join(ImportRow).where(ImportRow.received_at >= too_late, PieceRow.day == day)
    )
    with site.database.reading() as session:
        return bool(session.exec(query.where(col(PieceRow.table_name).in_(tariff.meters)).limit(1)).first())
