"""The scheduler's downloads: when a day has ended, and again before each of its runs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from functools import cached_property, partial

from sqlmodel import col, select

from adapters.oasis.queries import stretches
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.problems import Problem, Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.fetching.asking import Server
from gridsettle.operations.fetching.needs import Need, is_required, needs_on, routes, unmet
from gridsettle.operations.fetching.prices import Outcome, download, standing_holdings
from gridsettle.operations.jobs import Job
from gridsettle.operations.site import Site
from gridsettle.results import no_progress
from gridsettle.store.cycle_tables import AttemptRow
from gridsettle.store.tables import RunRow

_JOB = "fetch prices "
_BEFORE_RUNS = -1


def due_jobs(
    site: Site, tariff: Tariff, now: datetime, days: Days, runs: Iterable[tuple[date, str, date]]
) -> Iterator[Job]:
    """`days` are those that the scheduler looks after, and `runs` their day, kind and date, of each run that is due."""
    if not site.settings.oasis.base or not routes(tariff):
        return
    timekeeper, holdings, fetched = tariff.timekeeper, standing_holdings(site, tariff), _successes(site)
    with site.database.reading() as session:
        settled = set(session.exec(select(col(RunRow.day)).distinct()))
    coming: dict[date, dict[str, datetime]] = defaultdict(dict)
    for day, kind, planned in runs:
        coming[day][kind] = timekeeper.start_of(planned)
    work = _Round(site, tariff)
    for day in days.each():
        ended, its, before = timekeeper.end_of(day), coming[day], fetched.get(day, [])
        if now < ended or (day in settled and not its):
            continue
        if its and not any(at >= max(its.values()) for at in before):
            name, due, whole = f"{_JOB}{day} before {list(its)[-1]}", min(its.values()), True
        elif day not in settled:
            name, due, whole = f"{_JOB}{day}{f' ({len(before) + 1})' * bool(before)}", ended, False
        else:
            continue
        if work.plan(day, holdings, whole=whole, again=bool(before)):
            yield Job(name, due, partial(work.do, day, settled=day in settled), _BEFORE_RUNS)


def _successes(site: Site) -> Mapping[date, list[datetime]]:
    query = select(col(AttemptRow.job), col(AttemptRow.ended_at)).where(col(AttemptRow.succeeded))
    found: dict[date, list[datetime]] = defaultdict(list)
    with site.database.reading() as session:
        for job, ended_at in session.exec(query.where(col(AttemptRow.job).startswith(_JOB))):
            found[date.fromisoformat(job.removeprefix(_JOB).split()[0])].append(ended_at)
    return found


class _Round:
    """Each day is a job of its own, but days that are due together share their queries."""

    def __init__(self, site: Site, tariff: Tariff) -> None:
        self._site, self._tariff = site, tariff
        self._waiting: dict[date, list[Need]] = {}
        self._done: dict[date, Outcome] = {}

    @cached_property
    def _server(self) -> Server:
        return Server(self._site, self._tariff.local_time)

    def plan(self, day: date, holdings: Holdings, *, whole: bool, again: bool) -> bool:
        """Whether there is anything to download. A price that the rules can do without is not asked for again."""
        try:
            needs = needs_on(day, holdings)
            if not whole:
                needs = [need for need in unmet(needs, holdings) if not again or is_required(need, self._tariff)]
        except Refusal as refusal:  # it is this job's failure, and must not keep others from being found
            self._done[day] = Outcome(failures=[([day], problem) for problem in refusal.problems])
            return True
        if needs:
            self._waiting[day] = needs
        return bool(needs)

    def do(self, day: date, *, settled: bool) -> str:
        if day not in self._done:
            stretch = stretches([each for each in self._waiting if each >= day], self._tariff.local_time)[0]
            days = [each for each in stretch.each() if each in self._waiting and each not in self._done]
            needs = [need for each in days for need in self._waiting[each]]
            self._done |= dict.fromkeys(days, download(self._site, self._tariff, self._server, needs, no_progress))
        outcome = self._done[day]
        notes = [note for days, note in outcome.notes if day in days]
        problems = [problem for days, problem in outcome.failures if day in days]
        if not problems and not settled:
            problems = self._still_lacking(day)
        if problems:
            raise Refusal(*problems, *map(Problem, notes))
        imported = outcome.imported
        return "; ".join([f"import {imported.number}" if day in imported.days else "nothing new", *notes])

    def _still_lacking(self, day: date) -> list[Problem]:
        required = [need for need in self._waiting[day] if is_required(need, self._tariff)]
        nodes: dict[str, list[str]] = defaultdict(list)
        for need in unmet(required, standing_holdings(self._site, self._tariff)):
            nodes[need.input].append(need.node)
        return [Problem(f"{name} still lacks prices for {', '.join(its)} on {day}") for name, its in nodes.items()]
