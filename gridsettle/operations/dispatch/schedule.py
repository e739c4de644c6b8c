"""The stages that are due."""

from collections.abc import Iterator
from datetime import date, datetime
from functools import partial

from engine.intake.holdings import Holdings
from engine.markets.dispatch.terms import Stage
from engine.markets.dispatch.timing import has_results, times
from engine.metering.metered import Metered
from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.auctions.schedule import days_received
from gridsettle.operations.dispatch import lateness
from gridsettle.operations.dispatch.holding import hold, pending
from gridsettle.operations.dispatch.networks import base_case_for
from gridsettle.operations.dispatch.records import clearings
from gridsettle.operations.jobs import Job
from gridsettle.operations.scheduling.inbox import has_waiting
from gridsettle.operations.site import Site
from gridsettle.store.auction_tables import BY_HAND
from gridsettle.store.auctions import auctions_of
from gridsettle.store.inputs import StoredShelf

_FIRST_RANK = -100  # stages that are due together go in the order of the rules, and before everything else


def due_jobs(site: Site, tariff: Tariff, now: datetime) -> Iterator[Job]:
    """A day is dispatched if it has a network and what the stage needs, unless its results were imported.

    After a pause, a stage has many intervals to clear. It is then due no sooner than those before it, which it reads.
    """
    latest: dict[date, datetime] = {}
    for rank, stage in enumerate(tariff.stages.values(), _FIRST_RANK):
        for day in _days(site, tariff, stage):
            terms = stage.required_on(day).rule
            with site.database.reading() as session:
                earlier, has_network = clearings(session, tariff, stage.name, day), base_case_for(session, day)
                parts = sum(each.round != BY_HAND for each in auctions_of(session, None, stage.name, day))
            yield from lateness.due_jobs(site, tariff, stage, day, earlier)
            if not has_network or (earlier and tariff.timekeeper.day_of(earlier[-1].closed_at) > day):
                continue
            shelf = StoredShelf.standing(site.database, site.objects)
            if not earlier and has_results(terms, shelf, day):
                continue
            evaluator, due = Metered(Holdings(tariff, shelf)), tariff.timekeeper.start_of(day)
            try:
                if not len(frame := pending(terms, evaluator, day, earlier, now)):
                    continue
                due = tariff.local_time.moment(times(terms.clears, evaluator, frame)[-1])
            except Refusal:  # the job meets the same refusal, and reports it
                pass
            if not any(has_waiting(site, table, due) for table in terms.takes):
                due = latest[day] = max(due, latest.get(day, due))
                name = f"dispatch {stage.name} {day} part {parts + 1}"
                yield Job(name, due, partial(_hold, site, tariff, stage, day), rank)


def _days(site: Site, tariff: Tariff, stage: Stage) -> list[date]:
    settings = site.settings.scheduler
    first, last = (
        max(settings.first_day or date.min, tariff.first_day),
        min(settings.last_day or date.max, tariff.last_day),
    )
    with site.database.reading() as session:
        return sorted(
            day
            for version in stage.versions
            for day in days_received(session, list(version.rule.needs))
            if max(first, version.first) <= day <= min(last, version.last)
        )


def _hold(site: Site, tariff: Tariff, stage: Stage, day: date) -> str:
    row, notices = hold(site, tariff, stage, day, by_hand=False)
    return " ".join([f"cleared as auction {row.number}.", *notices]) if row else ""
