"""Stored runs: their statements, and replaying them from what they pinned."""

from datetime import date

import polars as pl

from engine.intake.holdings import Holdings
from engine.problems import Problem, Problems, Refusal, did_you_mean, refuse
from engine.settlement.run import Settlement
from engine.settlement.statements import lines_table, totals_of
from gridsettle.operations.billing import audit
from gridsettle.operations.reckoning import same_lines
from gridsettle.operations.replaying import Replay, differs
from gridsettle.operations.rule_sources import checked_tariff
from gridsettle.operations.site import Site
from gridsettle.results import Progress, Verified
from gridsettle.statement import Figures, Statement, Tables
from gridsettle.store.adjustments import carried, with_adjustments
from gridsettle.store.inputs import StoredShelf
from gridsettle.store.references import named_digests
from gridsettle.store.runs import runs_of, stored_lines, stored_rules, stored_totals
from gridsettle.store.tables import RunRow


def statement(site: Site, day: date, name: str | None, customer: str | None) -> Statement:
    return Statement(day, *stored_figures(site, day, name), customer)


def stored_figures(site: Site, day: date, name: str | None) -> tuple[str, Figures]:
    """With the run's own name."""
    with site.database.reading() as session:
        runs = runs_of(session, day)
        run = _chosen(runs, day, name)
        previous = runs[run.sequence - 2] if run.sequence > 1 else None
        totals = stored_totals(session, run), stored_totals(session, previous) if previous else None

    replay = Replay(site, run, totals[0])

    def lines(customer: str | None) -> Tables:
        before = stored_lines(site.objects, previous, customer) if previous else None
        return stored_lines(site.objects, run, customer), before

    figures = Figures(lambda: totals, lines, lambda: replay.settlement, replay, site.settings.operator, run.settled_at)
    return run.name, figures


def list_runs(site: Site) -> pl.DataFrame:
    with site.database.reading() as session:
        rows = [(run.day, run.name, run.settled_at) for run in runs_of(session)]
    schema = {"operating_day": pl.Date(), "run": pl.String(), "settled_at": pl.Datetime("us", "UTC")}
    return pl.DataFrame(rows, schema, orient="row")


def verify(site: Site, progress: Progress) -> Verified:
    """Check every stored file against its name, and every run against a replay."""
    problems = Problems()
    with site.database.reading() as session:
        runs = runs_of(session)
        digests = named_digests(session)
    problems.found.extend(Problem(f"the database is damaged: {fault}") for fault in site.database.damage())
    problems.found.extend(audit.faults(site))
    for done, digest in enumerate(sorted(digests)):
        progress("Checking stored files", done, len(digests))
        with problems.gathering():
            site.objects.get(digest)
    for done, run in enumerate(runs):
        progress(f"Replaying {run.day} {run.name}", done, len(runs))
        with problems.gathering():
            lines = stored_lines(site.objects, run)
            with site.database.reading() as session:
                adjustments = carried(session, run.day, run.sequence)
                if not totals_of(lines).equals(stored_totals(session, run)):
                    problems.add(f"the totals of the {run.name} run of {run.day} are not the sums of its lines")
            again = _replay(site, run)
            replayed = with_adjustments(
                lines_table(again.settle(), again), adjustments, run.day, again.tariff.local_time
            )
            if not same_lines(replayed, lines):
                raise Refusal(differs(run))
    problems.raise_any()
    return Verified(files=len(digests), runs=len(runs))


def _chosen(runs: list[RunRow], day: date, name: str | None) -> RunRow:
    if not runs:
        raise refuse(f"{day} has not been settled", hint=f"Run: gridsettle settle {day}")
    if matches := [run for run in runs if name in (None, run.name, run.kind)]:
        return matches[-1]
    raise refuse(f"{day} has no run {name}", hint=did_you_mean(str(name), [run.name for run in runs]))


def _replay(site: Site, run: RunRow) -> Settlement:
    tariff = checked_tariff(run.tariff, stored_rules(site.objects, run))
    return Settlement(Holdings(tariff, StoredShelf.pinned(site.database, site.objects, run.id)), run.day, run.kind)
