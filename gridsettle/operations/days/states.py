"""How far each operating day has come. It is read from records alone, so a month of it is quick."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

from sqlmodel import col, func, select

from engine.local_time import Days
from engine.problems import refuse
from engine.tariff.model import Tariff
from gridsettle.operations.billing.issuing import NOT_INVOICED
from gridsettle.operations.changes import touched_days
from gridsettle.operations.scheduling.due import days_with_input, due_runs, run_job_name, scheduled_days
from gridsettle.operations.scheduling.passes import failures
from gridsettle.operations.site import Site
from gridsettle.store.tables import RunRow

State = Literal["no data", "data arriving", "unscheduled", "due", "late", "failed", "settled", "invoiced", "changed"]


@dataclass(frozen=True)
class DayState:
    operating_day: date
    state: State
    has_input: bool
    last_run: str | None
    next_run: str | None  # a kind
    next_run_on: date | None  # if the scheduler makes it on a date of its own
    changed: list[str]  # since the last run, if only a resettlement can bill it
    failure: str  # of the scheduler's last attempt at the run that is due


class Almanac:
    def __init__(self, site: Site, tariff: Tariff) -> None:
        self._site, self._tariff, self._now = site, tariff, site.clock()
        self.today = tariff.timekeeper.day_of(self._now)
        self._with_input = days_with_input(site, tariff)

    def latest_day(self) -> date:
        """The last with input or a run, up to today. Today if there is none."""
        with self._site.database.reading() as session:
            settled = session.exec(select(func.max(RunRow.day))).one()
        return max((day for day in (*self._with_input, settled) if day and day <= self.today), default=self.today)

    def due_by_month(self) -> dict[date, int]:
        """How many days wait for a run whose date has come, by the first of their month."""
        return dict(Counter(day.replace(day=1) for day in self._due))

    def states(self, days: Days) -> list[DayState]:
        """Of those on which the tariff is in force."""
        site, tariff = self._site, self._tariff
        query = select(RunRow, NOT_INVOICED).where(col(RunRow.day).between(days.first, days.last))
        with site.database.reading() as session:
            latest = {run.day: (run, new) for run, new in session.exec(query.order_by(col(RunRow.sequence)))}
        touched, failed = touched_days(site, tariff, among=days), failures(site)
        states = []
        for day in Days(max(days.first, tariff.first_day), min(days.last, tariff.last_day)).each():
            run, uninvoiced = latest.get(day, (None, True))
            kind, planned = self._due.get(day) or self._next(day, run)
            attempt = failed.get(run_job_name(day, kind)) if kind and day in self._due else None
            state: State
            if planned and day in self._due:
                state = "failed" if attempt else "late" if planned < self.today else "due"
            elif run:
                state = "changed" if day in touched else "settled" if uninvoiced else "invoiced"
            else:
                state = "no data" if day not in self._with_input else "data arriving" if planned else "unscheduled"
            known = day in self._with_input, run.name if run else None, kind, planned, touched.get(day, [])
            states.append(DayState(day, state, *known, attempt.outcome if attempt else ""))
        return states

    @cached_property
    def _due(self) -> dict[date, tuple[str, date]]:
        found: dict[date, tuple[str, date]] = {}
        for day, kind, planned in due_runs(self._site, self._tariff, self._now):
            found.setdefault(day, (kind, planned))
        return found

    @cached_property
    def _scheduled(self) -> Days:
        first = scheduled_days(self._site, self._tariff, self._now).first
        return Days(first, self._site.settings.scheduler.last_day or date.max)

    def _next(self, day: date, last: RunRow | None) -> tuple[str | None, date | None]:
        kinds = list(self._tariff.runs)
        if last and last.kind in kinds:
            kinds = kinds[kinds.index(last.kind) + (not self._tariff.runs[last.kind].numbered) :]
        if not kinds:
            return None, None
        on = self._tariff.runs[kinds[0]].on if self._scheduled.first <= day <= self._scheduled.last else None
        return kinds[0], on.date_for(day, self._tariff.timekeeper) if on else None


def state_on(site: Site, tariff: Tariff, day: date) -> DayState:
    if not (found := Almanac(site, tariff).states(Days(day, day))):
        raise refuse(f"{tariff.name} is not in force on {day}")
    return found[0]
