"""The calendar of operating days, and one day's work."""

import re
from calendar import Calendar
from collections import Counter
from datetime import date

import polars as pl
from fastapi import Response

from engine.local_time import ONE_DAY, Days
from engine.problems import refuse
from gridsettle.operations.arguments import to_day
from gridsettle.operations.days.inputs import inputs_on
from gridsettle.operations.days.runs import runs_between
from gridsettle.operations.days.states import Almanac, State, state_on
from gridsettle.web import cycle_work
from gridsettle.web.downloads import download
from gridsettle.web.pages.runs import RUN_FIGURES, RUN_TABLE
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visit, Visiting

routes = Routes()

STATES: dict[State, tuple[str, str]] = {  # with a tone, and what each means
    "no data": ("quiet", "No input has come, and no run is due."),
    "data arriving": ("plain", "Some input has come, and the first run's date has not."),
    "unscheduled": ("quiet", "Some input has come, but the scheduler does not look after this day."),
    "due": ("warn", "A run is due today."),
    "late": ("bad", "A run's date has passed."),
    "failed": ("bad", "The scheduler tried the run that is due, and could not make it."),
    "settled": ("good", "The latest run waits for an invoice."),
    "invoiced": ("good", "The latest run is on invoices."),
    "changed": ("warn", "Something has changed that only a resettlement can bill."),
}


@routes.get("/days", SETTLEMENT, menu=Menu("Work", "Operating days", 10))
def calendar(visit: Visiting, month: str = "") -> Response:
    almanac = Almanac(visit.site, visit.tariff)
    if month and not re.fullmatch(r"[0-9]{4}-(0[1-9]|1[0-2])", month):
        raise refuse(f"{month} is not a month like 2024-06")
    first = to_day(f"{month}-01") if month else almanac.latest_day().replace(day=1)
    following = (first + 31 * ONE_DAY).replace(day=1)
    states = {each.operating_day: each for each in almanac.states(Days(first, following - ONE_DAY))}
    return visit.page(
        "cycle/calendar.html",
        month=first,
        previous=first - ONE_DAY,
        following=following,
        today=almanac.today,
        weeks=Calendar().monthdatescalendar(first.year, first.month),
        states=states,
        counts=Counter(each.state for each in states.values()),
        meanings=STATES,
        elsewhere={each: count for each, count in almanac.due_by_month().items() if each != first},
    )


@routes.get("/days/{day}", SETTLEMENT)
def operating_day(visit: Visiting, day: str) -> Response:
    return _day_page(visit, to_day(day))


@routes.post("/days/{day}/runs", SETTLEMENT)
def settle(visit: Visiting, day: str) -> Response:
    start = cycle_work.rehearsing if visit.posted("trial") else cycle_work.settling
    with visit.trying():
        return visit.follow(*start(visit, to_day(day), visit.posted("run")))
    return _day_page(visit, to_day(day))


@routes.get("/days/{day}/input", SETTLEMENT)
def day_input(visit: Visiting, day: str) -> Response:
    state = state_on(visit.site, visit.tariff, to_day(day))
    inputs = inputs_on(visit.site, visit.tariff, state.operating_day)
    headings = {"received_at": "Last received", "if_missing": "What a run does without it"}
    shown = inputs.select("input", "state", "received_at", "if_missing", "title")
    table = Table(visit, shown, "Input", "The tariff has no input.", headings=headings, badges=["state"])
    return visit.page("cycle/day_input.html", state=state, meanings=STATES, table=table)


@routes.get("/days/{day}/dates.ics", SETTLEMENT)
def day_dates(visit: Visiting, day: str) -> Response:
    return download(visit.workspace.timeline_ics(day), f"dates-{to_day(day)}.ics")


def _day_page(visit: Visit, day: date) -> Response:
    state, inputs = state_on(visit.site, visit.tariff, day), inputs_on(visit.site, visit.tariff, day)
    runs = Table(
        visit,
        runs_between(visit.site, day, day).rows().select(*RUN_FIGURES, pl.exclude(RUN_FIGURES)),
        "Runs",
        "This day has not been settled.",
        name="runs",
        hide=["operating_day"],
        **RUN_TABLE,
    )
    return visit.page(
        "cycle/day.html",
        state=state,
        meanings=STATES,
        failure=cycle_work.for_reading(visit, state.failure),
        runs=runs,
        kinds={name: kind.title for name, kind in visit.tariff.runs.items()},
        arrived=len(inputs.filter(state="arrived")),
        missing=inputs.filter(pl.col("state") == "missing").to_dicts(),
        timeline=visit.workspace.timeline(day).to_dicts(),
    )
