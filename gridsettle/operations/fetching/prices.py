"""Downloading the prices that are needed, and importing those that are new."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from adapters.oasis.layouts import catalogue
from adapters.oasis.queries import Query, queries_for
from adapters.oasis.replies import ErrorReply, suffix_of
from engine.intake.holdings import Holdings
from engine.local_time import Days
from engine.problems import Problem, Refusal, refuse
from engine.tariff.model import Tariff
from gridsettle.operations.fetching.asking import Server
from gridsettle.operations.fetching.needs import Need, needs_on, routes
from gridsettle.operations.fetching.vetting import gaps, vet
from gridsettle.operations.importing import import_files
from gridsettle.operations.site import Site
from gridsettle.results import Imported, Progress
from gridsettle.store.inputs import StoredShelf

_NOTHING = Imported(number=None, files=(), unchanged=(), days=(), notices=())


@dataclass
class Outcome:
    """Each failure and note comes with the days that it bears on."""

    imported: Imported = _NOTHING
    unchanged: list[str] = field(default_factory=list)
    failures: list[tuple[Collection[date], Problem]] = field(default_factory=list)
    notes: list[tuple[Collection[date], str]] = field(default_factory=list)


def fetch(site: Site, days: Days, progress: Progress) -> Imported:
    """If a query fails, what the others brought is imported before the refusal is raised."""
    tariff = site.tariff()
    server, known = Server(site, tariff.local_time), catalogue().queries
    if not routes(tariff):
        hint = f"An input names one with `fed_by`. They are {', '.join(known)}."
        raise refuse(f"no input of {tariff.name} is fed by a report that can be downloaded", hint=hint)
    holdings = standing_holdings(site, tariff)
    needs = [need for day in days.each() for need in needs_on(day, holdings)]
    if not needs:
        raise refuse(f"the workspace's lists name no node on {days}", hint="Import the lists first.")
    outcome = download(site, tariff, server, needs, progress)
    named = {rule.kind for series in tariff.inputs.values() for rule in series.fed_by}
    notices = [
        *outcome.imported.notices,
        *(note for _, note in outcome.notes),
        *(
            f"{kind} is not by node, so it is not downloaded"
            for kind in sorted(named & catalogue().reports.keys() - {*known})
        ),
    ]
    imported = replace(
        outcome.imported, unchanged=(*outcome.unchanged, *outcome.imported.unchanged), notices=tuple(notices)
    )
    problems = [problem for _, problem in outcome.failures]
    if problems and imported.number:
        problems.append(Problem(f"the other replies were kept, as import {imported.number}"))
    if problems or not (imported.files or imported.unchanged):
        raise Refusal(*problems, *map(Problem, notices))
    return imported


def standing_holdings(site: Site, tariff: Tariff) -> Holdings:
    return Holdings(tariff, StoredShelf.standing(site.database, site.objects))


def download(site: Site, tariff: Tariff, server: Server, needs: Sequence[Need], progress: Progress) -> Outcome:
    outcome, files = Outcome(), []
    # Reports take turns, so that one which the server cannot give does not make it seem to be down.
    queries = sorted(_queries(needs, tariff), key=lambda query: (query.days.first, query.batch, query.report))
    with TemporaryDirectory(prefix="gridsettle-") as folder:
        for done, query in enumerate(queries):
            progress(f"Downloading {query.report} for {query.days}", done, len(queries))
            its = [need for need in needs if _is_for(query, need)]
            days = {need.day for need in its}
            try:
                reply = server.ask(query)
                if isinstance(reply, ErrorReply):
                    outcome.notes.append((days, f"{query}: {reply}"))
                    continue
                name = query.file_stem + suffix_of(reply)
                vetted = vet(site, tariff, query, name, reply)
            except Refusal as refusal:
                outcome.failures.extend((days, problem) for problem in refusal.problems)
                continue
            outcome.notes.extend(gaps(its, vetted.feeds, tariff.local_time))
            if vetted.replaced:
                outcome.notes.append((days, f"{name} changes {vetted.replaced:,} of the prices imported before"))
            if vetted.is_news:
                files.append(Path(folder, name))
                files[-1].write_bytes(reply)
            else:
                outcome.unchanged.append(name)
        if files:
            outcome.imported = import_files(site, files, None, progress)
    return outcome


def _queries(needs: Sequence[Need], tariff: Tariff) -> Iterator[Query]:
    wanted: dict[str, dict[date, set[str]]] = defaultdict(lambda: defaultdict(set))
    for need in needs:
        wanted[need.report][need.day].add(need.node)
    choosy = {rule.kind for series, rule in routes(tariff) if series.only_for is not None}
    for report, by_day in wanted.items():
        parts = [by_day]
        if report in choosy:  # such an input refuses a price for a day on which it is not for that node
            parts = list(_unbroken(by_day))
        for part in parts:
            yield from queries_for(report, part, tariff.local_time)


def _unbroken(by_day: dict[date, set[str]]) -> Iterator[dict[date, set[str]]]:
    """Each run of days that follow one another and have the same nodes."""
    for _, run in groupby(enumerate(sorted(by_day)), lambda each: (each[1].toordinal() - each[0], by_day[each[1]])):
        yield {day: by_day[day] for _, day in run}


def _is_for(query: Query, need: Need) -> bool:
    return need.report == query.report and query.days.first <= need.day <= query.days.last and need.node in query.nodes
