"""Settling a range of days. Whoever calculates them, this process records them, one at a time and in order."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING

from engine.local_time import Days
from engine.problems import Problem, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.preparing import Prepared, known_kind
from gridsettle.operations.settling import record, settle
from gridsettle.operations.site import Site
from gridsettle.operations.spreading.ahead import Ahead, still_holds, work_ahead
from gridsettle.operations.spreading.crews import Spread, crew_for
from gridsettle.operations.spreading.memory import free_past_days
from gridsettle.results import Progress, Settled

if TYPE_CHECKING:
    from gridsettle.operations.spreading.dask_crew import Crew

Outcome = Settled | Refusal


class DaysRefused(Refusal):
    """Every day was tried, and some were refused."""


def settle_days(
    site: Site,
    days: Days,
    kind: str | None,
    spread: Spread,
    progress: Progress,
    report: Callable[[date, Outcome], None],
) -> list[Settled]:
    left, settled, problems = deque(days.each()), [], list[Problem]()
    total = len(left)

    def show(what: str, done: int = 0, steps: int = 1) -> None:
        progress(what, *((total - len(left), total) if total > 1 else (done, steps)))

    with crew_for(site, spread, total, progress) as crew:
        while left:
            for outcome in _by_crew(site, crew, list(left), kind, show) if crew else [_here(site, left[0], kind, show)]:
                day = left.popleft()
                if isinstance(outcome, Refusal):
                    problems += [*outcome.problems, Problem(f"{day} was not settled")]
                else:
                    settled.append(outcome)
                report(day, outcome)
                if left:
                    free_past_days()
    if problems:
        raise DaysRefused(*problems)
    return settled


def _here(site: Site, day: date, kind: str | None, progress: Progress) -> Outcome:
    try:
        return settle(site, day, kind, progress)
    except Refusal as refusal:
        return Refusal(*refusal.problems)  # without its traceback, which would keep the day's tables in memory


def _by_crew(
    site: Site, crew: "Crew", days: list[date], kind: str | None, show: Callable[[str], None]
) -> Iterator[Outcome]:
    """The outcomes of the first days, up to one whose work was overtaken by a change. The rest must be begun again.

    The first day is begun at its turn, just as without workers, so changes cannot hold the range up for ever.
    """
    try:
        tariff = site.tariff()
        kind = known_kind(tariff, kind)
    except Refusal as refusal:
        yield refusal
        return
    tasks = ((day, (tariff.name, dict(tariff.files), day, kind, day == days[0])) for day in days)
    with closing(crew.in_order(work_ahead, tasks, lambda who: show(f"Settling {day} {who}"))) as results:
        for day in days:
            ahead = next(results)
            if day != days[0] and not _holds(site, tariff, day, kind, ahead):
                return
            outcome = ahead.outcome if isinstance(ahead.outcome, Refusal) else _record(site, tariff, ahead.outcome)
            if outcome is None:
                return
            yield outcome


def _holds(site: Site, tariff: Tariff, day: date, kind: str, ahead: Ahead) -> bool:
    try:
        same_rules = site.tariff().files == tariff.files
    except Refusal:
        return False
    return same_rules and still_holds(site, day, ahead, numbered=tariff.runs[kind].numbered)


def _record(site: Site, tariff: Tariff, prepared: Prepared) -> Settled | None:
    if prepared.new and not site.objects.has(prepared.new.lines_digest):
        hint = "Every machine must have the same folder of stored files at the same path, and not a copy."
        raise refuse(f"a worker stored the lines of {prepared.day} where this machine cannot find them", hint=hint)
    return record(site, tariff, prepared)
