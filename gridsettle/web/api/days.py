"""Operating days, their meter findings and the scheduler, for programs."""

from datetime import date, datetime
from typing import Literal

from fastapi import Response
from pydantic import BaseModel

from engine.local_time import ONE_DAY, Days
from gridsettle.operations.arguments import to_days
from gridsettle.operations.days.inputs import inputs_on
from gridsettle.operations.days.states import Almanac, DayState, State, state_on
from gridsettle.web import cycle_work
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes(tag="days")


class OperatingDay(BaseModel):
    """`next_run` is a kind of run, and `next_run_on` the date on which the scheduler makes it, if it has one."""

    operating_day: date
    state: State
    has_input: bool
    last_run: str | None
    next_run: str | None
    next_run_on: date | None
    changed: list[str]
    failure: str


class DayInput(BaseModel):
    """One that has not come is `missing` if it always must, or if it came in the week before."""

    input: str
    title: str
    state: Literal["missing", "arrived", "none"]
    files: int
    received_at: datetime | None
    if_missing: str


class DayDate(BaseModel):
    event: str
    title: str
    date: date
    rule: str


class OperatingDayInFull(OperatingDay):
    inputs: list[DayInput]
    timeline: list[DayDate]


class MeterFlag(BaseModel):
    """A finding on one interval. `meter` is the input, and `id` the resource or meter point."""

    customer: str | None
    meter: str
    id: str
    interval_start: datetime
    interval_end: datetime
    finding: str
    check: str
    value: Exact | None
    unit: str
    detail: str


class NewRuling(Body):
    """`at` and `through` are times such as 18:05. Without them, it is on the whole day."""

    ruling: Literal["accept", "reject"]
    meter: Text
    id: Text
    reason: Text
    at: Text | None = None
    through: Text | None = None


class RulingMade(BaseModel):
    readings: int


class SchedulerItem(BaseModel):
    state: str
    job: str
    due: datetime | None
    attempts: int
    detail: str


@routes.get("/days", SETTLEMENT)
def list_days(visit: Visiting, paging: Paging, first: Day | None = None, last: Day | None = None) -> Page[OperatingDay]:
    """Each day's state. `last` is by default the latest day with input, and `first` the start of its month."""
    tariff, almanac = visit.tariff, Almanac(visit.site, visit.tariff)
    last = last or max(almanac.latest_day(), first or date.min)
    asked = to_days(first or last.replace(day=1), last)
    start = max(asked.first, tariff.first_day)
    total = max(0, (min(asked.last, tariff.last_day) - start).days + 1)
    before, through = (min(total, count) for count in (paging.offset, paging.offset + paging.limit))
    states = almanac.states(Days(start + before * ONE_DAY, start + (through - 1) * ONE_DAY))
    return paging.holding((OperatingDay.model_validate(_fields(visit, each)) for each in states), total)


@routes.get("/days/{day}", SETTLEMENT)
def get_day(visit: Visiting, day: Day) -> OperatingDayInFull:
    """A day's state, which inputs have come for it, and its dates."""
    state = _fields(visit, state_on(visit.site, visit.tariff, day))
    tables = {"inputs": inputs_on(visit.site, visit.tariff, day), "timeline": visit.workspace.timeline(day)}
    return OperatingDayInFull.model_validate(state | {name: table.to_dicts() for name, table in tables.items()})


@routes.get("/days/{day}/meter-flags", SETTLEMENT)
def list_meter_flags(visit: Visiting, paging: Paging, day: Day, customer: str = "") -> Page[MeterFlag]:
    """Readings that are missing, late, flagged, rejected, accepted or estimated, as input and rules stand."""
    return paging.of(visit.workspace.meters.report(day, customer=customer or None), MeterFlag)


@routes.post("/days/{day}/meter-rulings", SETTLEMENT, status_code=201)
def add_meter_ruling(visit: Visiting, day: Day, body: NewRuling) -> RulingMade:
    """Reject readings, so that they are estimated, or accept them."""
    rule = visit.workspace.meters.accept if body.ruling == "accept" else visit.workspace.meters.reject
    count = rule(body.meter, body.id, day, reason=body.reason, at=body.at, through=body.through)
    visit.detail = f"{body.ruling} {body.meter} of {body.id}"
    return RulingMade(readings=count)


@routes.get("/status", SETTLEMENT)
def list_scheduler_status(visit: Visiting, paging: Paging) -> Page[SchedulerItem]:
    """Jobs that have failed, are waiting or are due; refused files; changed days; and open deadlines."""
    return paging.of(cycle_work.status_of(visit), SchedulerItem)


@routes.post("/passes", SETTLEMENT, status_code=202)
def start_scheduler_pass(visit: Visiting, response: Response) -> JobStatus:
    """Do all that is due, as one pass of the scheduler does. The job's result lists its `jobs`."""
    return accepted(visit, response, *cycle_work.doing_what_is_due(visit))


def _fields(visit: Visit, state: DayState) -> dict[str, object]:
    return vars(state) | {"failure": cycle_work.for_reading(visit, state.failure)}
