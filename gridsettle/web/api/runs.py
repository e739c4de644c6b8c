"""Runs, their differences, changed days and adjustments, for programs."""

from datetime import date, datetime

import polars as pl
from fastapi import Response
from pydantic import BaseModel, StrictBool

from gridsettle.operations.changes import touched_days
from gridsettle.operations.comparing.diffing import pair_of_runs
from gridsettle.operations.days.runs import runs_between, totals_between
from gridsettle.web import cycle_work
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.listings import page_of
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes(tag="runs")


class StoredRun(BaseModel):
    """`total` is over all customers. `amount` is what the run bills: that, less the total of the run before."""

    operating_day: date
    run: str
    previous_run: str | None
    settled_at: datetime
    total: Exact
    amount: Exact
    invoiced: bool


class NewRun(Body):
    """`run` is a kind, by default the tariff's first."""

    operating_day: Day
    run: Text | None = None
    dry_run: StrictBool = False


class RunPair(Body):
    """The default is the day's latest run, from the one before it."""

    operating_day: Day
    from_run: Text | None = None
    to_run: Text | None = None


class RunDifference(BaseModel):
    from_run: str
    to_run: str
    customer: str
    charge_type: str
    previous: Exact
    current: Exact
    amount: Exact


class ChangedDay(BaseModel):
    operating_day: date
    changed: list[str]


class Adjustment(BaseModel):
    """`statement` is null until a run carries it. `reference` is what caused it, such as a case."""

    adjustment: int
    made_at: datetime
    customer: str
    charge_type: str
    amount: Exact
    for_day: date | None
    statement: str | None
    reference: str
    reason: str


class NewAdjustment(Body):
    """Without `for_day`, it goes on the next run of any day. The customer sees the reason."""

    customer: Text
    amount: Text
    reason: Text
    for_day: Day | None = None
    charge_type: Text | None = None


@routes.get("/runs", SETTLEMENT)
def list_runs(visit: Visiting, paging: Paging, first: Day | None = None, last: Day | None = None) -> Page[StoredRun]:
    """The runs of the operating days from `first` through `last`, in order."""
    return page_of(runs_between(visit.site, first, last), paging, StoredRun)


@routes.post("/runs", SETTLEMENT, status_code=202)
def start_run(visit: Visiting, response: Response, body: NewRun) -> JobStatus:
    """Settle a day. The job's result has `run`, `new`, `lines` and `amount`.

    A dry run stores nothing. Its result has `lines`, `amount`, and the `absent` inputs that it did without.
    """
    start = cycle_work.rehearsing if body.dry_run else cycle_work.settling
    return accepted(visit, response, *start(visit, body.operating_day, body.run))


@routes.get("/differences", SETTLEMENT)
def list_differences(
    visit: Visiting, paging: Paging, day: Day, from_run: str | None = None, to_run: str | None = None
) -> Page[RunDifference]:
    """The totals that differ between two runs: by default the day's latest, from the one before it."""
    earlier, later = pair_of_runs(visit.site, day, from_run, to_run)
    found = totals_between(visit.site, earlier, later)
    return paging.of(found.with_columns(from_run=pl.lit(earlier.name), to_run=pl.lit(later.name)), RunDifference)


@routes.post("/differences", SETTLEMENT, status_code=202)
def find_causes_of_differences(visit: Visiting, response: Response, body: RunPair) -> JobStatus:
    """Find the dollars due to each input, rule and adjustment. The job's result lists the `causes`."""
    day = body.operating_day
    return accepted(visit, response, *cycle_work.finding_causes(visit, day, body.from_run, body.to_run))


@routes.get("/changes", SETTLEMENT)
def list_changed_days(visit: Visiting, paging: Paging) -> Page[ChangedDay]:
    """The days that a resettlement may change, with the reasons."""
    found = [ChangedDay(operating_day=day, changed=why) for day, why in touched_days(visit.site, visit.tariff).items()]
    return paging.holding(paging.part(found), len(found))


@routes.post("/changes", SETTLEMENT, status_code=202)
def recheck_changed_days(visit: Visiting, response: Response) -> JobStatus:
    """Find which of them it would change, and by how much. The job's result lists the `changes`."""
    return accepted(visit, response, *cycle_work.rechecking(visit))


@routes.get("/adjustments", CUSTOMER | SETTLEMENT)
def list_adjustments(visit: Visiting, paging: Paging, customer: str = "") -> Page[Adjustment]:
    """Amounts that no formula gives, oldest first."""
    return paging.of(visit.own(_adjustments(visit), customer), Adjustment)


@routes.post("/adjustments", SETTLEMENT, status_code=201)
def add_adjustment(visit: Visiting, body: NewAdjustment) -> Adjustment:
    """Put an amount on a customer's next statement. Send an idempotency key, or a repeat is billed too."""
    workspace = visit.workspace
    number = workspace.adjust(body.customer, body.amount, body.reason, day=body.for_day, charge_type=body.charge_type)
    visit.detail = f"Adjustment {number} for {body.customer}"
    return Adjustment.model_validate(_adjustments(visit).filter(adjustment=number).row(0, named=True))


def _adjustments(visit: Visit) -> pl.DataFrame:
    return visit.workspace.adjustments().with_columns(pl.col("statement").replace("", None))
