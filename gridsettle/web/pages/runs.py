"""Runs, why two of them differ, and the days that a resettlement would change."""

from collections.abc import Callable, Mapping
from typing import Any

import polars as pl
from fastapi import Response
from pydantic import JsonValue

from gridsettle.operations.arguments import to_day
from gridsettle.operations.changes import repeatable_kind, touched_days
from gridsettle.operations.comparing.diffing import pair_of_runs
from gridsettle.operations.days.runs import runs_between, totals_between
from gridsettle.web import charts, cycle_work
from gridsettle.web.links import link
from gridsettle.web.long_lists import DayOrBlank, long_table
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.tables import ROWS, Table
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()

_TEXT, _MONEY = pl.String(), pl.Decimal(38, 2)
RUN_FIGURES = ("operating_day", "run", "amount", "total")
RUN_TABLE: dict[str, Any] = {
    "headings": {"previous_run": "Compare with", "settled_at": "Settled", "amount": "Billed"},
    "links": {
        "operating_day": lambda row: link("/days", row["operating_day"]),
        "run": lambda row: link("/statements", day=row["operating_day"]),
        "previous_run": lambda row: link(
            "/days", row["operating_day"], "differences", from_run=row["previous_run"], to_run=row["run"]
        ),
    },
}


@routes.get("/runs", SETTLEMENT, menu=Menu("Work", "Runs", 12))
def runs(visit: Visiting, first: DayOrBlank = None, last: DayOrBlank = None) -> Response:
    empty = "No run is of these days." if first or last else "No day has been settled. Choose one in the calendar."
    table = long_table(
        visit, runs_between(visit.site, first, last), "Runs", empty, leading=RUN_FIGURES, most=ROWS, **RUN_TABLE
    )
    return visit.page("cycle/runs.html", table=table, first=first, last=last)


@routes.get("/days/{day}/differences", SETTLEMENT)
def differences(visit: Visiting, day: str, from_run: str = "", to_run: str = "") -> Response:
    when, context = to_day(day), dict[str, Any]()
    with visit.trying():
        earlier, later = pair_of_runs(visit.site, when, from_run or None, to_run or None)
        from_run, to_run, found = earlier.name, later.name, totals_between(visit.site, earlier, later)
        context["table"] = Table(
            visit,
            found.select("customer", "charge_type", "amount", "previous", "current"),
            "Totals that differ",
            "Every customer's totals are the same in both runs.",
            headings={"previous": from_run.capitalize(), "current": to_run.capitalize(), "amount": "Difference"},
            links={"customer": lambda row: link("/statements", when, to_run, row["customer"])},
            totals=["previous", "current", "amount"],
        )
        context["charts"] = _charts(found, "customer", "charge_type")
    names = {name: name for name in runs_between(visit.site, when, when).rows()["run"]}
    return visit.page("cycle/differences.html", day=when, from_run=from_run, to_run=to_run, names=names, **context)


@routes.post("/days/{day}/differences", SETTLEMENT)
def find_causes(visit: Visiting, day: str) -> Response:
    runs = (visit.posted(name) or None for name in ("from_run", "to_run"))
    return visit.done(link("/runs/causes", visit.start(*cycle_work.finding_causes(visit, to_day(day), *runs))))


@routes.get("/runs/causes/{job}", SETTLEMENT)
def causes(visit: Visiting, job: str) -> Response:
    def page(data: Mapping[str, JsonValue]) -> Response:
        texts = dict.fromkeys(("kind", "cause", "change", "customer", "charge_type"), _TEXT)
        found = cycle_work.from_json(data["causes"], {"step": pl.Int64(), **texts, "amount": _MONEY})
        amount = pl.col("amount")
        # The net alone would hide a cause that only moves money between customers.
        sums = {"rises": amount.filter(amount > 0).sum(), "falls": amount.filter(amount < 0).sum(), "net": amount.sum()}
        steps = found.group_by("step", "kind", "cause", "change", maintain_order=True).agg(**sums)
        empty = "The runs have the same input, rules and adjustments."
        moves = Table(
            visit,
            found.drop_nulls("customer").drop("kind", "change"),
            "What each cause moves",
            "No cause moves any total.",
            links={"customer": lambda row: link("/statements", data["operating_day"], data["to_run"], row["customer"])},
            totals=["amount"],
        )
        table = Table(visit, steps, "Causes", empty, name="causes", totals=list(sums), badges=["kind"])
        return visit.page("cycle/causes.html", data=data, table=table, moves=moves)

    return _result(visit, job, cycle_work.CAUSES_VIEW, page)


@routes.get("/changes", SETTLEMENT, menu=Menu("Work", "Changed days", 14, when=repeatable_kind))
def changed_days(visit: Visiting) -> Response:
    rows = [(day, "; ".join(reasons)) for day, reasons in touched_days(visit.site, visit.tariff).items()]
    found = pl.DataFrame(rows, {"operating_day": pl.Date(), "changed": _TEXT}, orient="row")
    empty = "Nothing has changed for any day that only a resettlement can mend."
    table = Table(visit, found, "Changed days", empty, links={"operating_day": _day_link})
    return visit.page("cycle/changes.html", table=table, checked=False)


@routes.post("/changes", SETTLEMENT)
def recheck(visit: Visiting) -> Response:
    return visit.done(link("/changes", visit.start(*cycle_work.rechecking(visit))))


@routes.get("/changes/{job}", SETTLEMENT)
def rechecked_days(visit: Visiting, job: str) -> Response:
    def page(data: Mapping[str, JsonValue]) -> Response:
        schema = {"operating_day": pl.Date(), "last_run": _TEXT, "changed": _TEXT, "amount": _MONEY, "problem": _TEXT}
        found = cycle_work.from_json(data["changes"], schema)
        empty = "A resettlement would change no day."
        table = Table(visit, found, "Changed days", empty, links={"operating_day": _day_link}, totals=["amount"])
        return visit.page("cycle/changes.html", table=table, checked=True)

    return _result(visit, job, cycle_work.CHANGES_VIEW, page)


def _result(visit: Visit, id_: str, view: str, page: Callable[[Mapping[str, JsonValue]], Response]) -> Response:
    """The job's progress or its failure, until it has a result of this kind."""
    job = visit.job(id_)
    return page(job.outcome.data) if job.outcome and job.outcome.view == view else visit.page("job.html", job=job)


def _day_link(row: Row) -> str:
    return link("/days", row["operating_day"])


def _charts(found: pl.DataFrame, *columns: str) -> dict[str, charts.Chart | None]:
    sums = {name: found.group_by(name).agg(pl.sum("amount")).sort(name) for name in columns}
    return {
        name: charts.largest((key, amount, None) for key, amount in each.iter_rows()) for name, each in sums.items()
    }
