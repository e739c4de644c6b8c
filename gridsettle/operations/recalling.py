"""Stored runs, and their statements."""

from datetime import date

import polars as pl

from engine.problems import did_you_mean, refuse
from gridsettle.operations.replaying import Replay
from gridsettle.operations.site import Site
from gridsettle.statement import Figures, Statement, Tables
from gridsettle.store.runs import runs_of, stored_lines, stored_totals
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


def _chosen(runs: list[RunRow], day: date, name: str | None) -> RunRow:
    if not runs:
        raise refuse(f"{day} has not been settled", hint=f"Run: gridsettle settle {day}")
    if matches := [run for run in runs if name in (None, run.name, run.kind)]:
        return matches[-1]
    raise refuse(f"{day} has no run {name}", hint=did_you_mean(str(name), [run.name for run in runs]))
