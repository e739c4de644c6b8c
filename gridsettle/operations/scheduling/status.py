"""What needs attention, and what is coming."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

import polars as pl

from engine.numbers.decimals import show_money
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.cases.deadlines import upcoming
from gridsettle.operations.changes import touched_days
from gridsettle.operations.recognising import eide_profiles, import_profiles
from gridsettle.operations.scheduling.due import days_with_input, due_jobs, due_runs
from gridsettle.operations.scheduling.inbox import refused_files, waiting_import
from gridsettle.operations.scheduling.passes import failures
from gridsettle.operations.scheduling.sending import sending_jobs
from gridsettle.operations.site import Site
from gridsettle.store import adjustments

Row = tuple[str, str, datetime | None, int, str]
_ORDER = ("failed", "refused", "waiting", "due", "changed", "unbilled", "upcoming")


def status(site: Site) -> pl.DataFrame:
    rows: list[Row] = [("refused", path, when, 1, reason) for path, when, reason in refused_files(site)]
    zone = "UTC"
    try:
        tariff = site.tariff()
    except Refusal as refusal:
        rows.append(("failed", "every job, until the rules are mended", None, 0, str(refusal)))
    else:
        zone = tariff.local_time.zone.key
        rows += [*_inbox(site, tariff), *_jobs(site, tariff), *_unbilled(site)]
    schema = {"state": pl.String(), "job": pl.String(), "due": pl.Datetime("us", zone), "attempts": pl.Int64()}
    rows.sort(key=lambda row: _ORDER.index(row[0]))
    return pl.DataFrame(rows, {**schema, "detail": pl.String()}, orient="row")


def _inbox(site: Site, tariff: Tariff) -> Iterator[Row]:
    if job := waiting_import(site):
        yield "due", job, None, 0, ""
        try:
            eide_profiles(site.root)
            import_profiles(site.root, tariff)
        except Refusal as refusal:
            yield "failed", "every job, until the profiles are mended", None, 0, str(refusal)


def _unbilled(site: Site) -> Iterator[Row]:
    with site.database.reading() as session:
        waiting = adjustments.waiting(session)
    for each in waiting:
        detail = f"{show_money(each.cents)} for {each.customer} waits for the next run of {each.day or 'any day'}"
        yield "unbilled", f"adjustment {each.id}", None, 0, detail


def _jobs(site: Site, tariff: Tariff) -> Iterator[Row]:
    now, failed = site.clock(), failures(site)
    for job in (*due_jobs(site, tariff, now, failed), *sending_jobs(site, tariff)):
        last = failed.get(job.name)
        yield ("failed", job.name, job.due, last.number, last.outcome) if last else ("due", job.name, job.due, 0, "")
    with_input = days_with_input(site, tariff)
    empty = {day: planned for day, _, planned in reversed(list(due_runs(site, tariff, now))) if day not in with_input}
    for _, run in groupby(enumerate(sorted(empty)), key=lambda each: each[1].toordinal() - each[0]):
        days = [day for _, day in run]
        span = "..".join(map(str, dict.fromkeys((days[0], days[-1]))))
        yield "waiting", f"settle {span}", tariff.timekeeper.start_of(empty[days[0]]), 0, "no input has arrived"
    for day, reasons in touched_days(site, tariff).items():
        yield "changed", f"recheck {day}", None, 0, "; ".join(reasons)
    for case in upcoming(site).iter_rows(named=True):
        if case["due"] > now:
            yield "upcoming", f"{case['deadline']} of {case['case']}", case["due"], 0, case["protocol"]
