"""A day's missing, flagged and estimated meter data, and staff's rulings on it."""

from datetime import date, datetime
from typing import Any

import polars as pl
from fastapi import Response

from engine.metering.findings import FINDINGS
from engine.problems import refuse
from engine.wording import counted, heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.days.states import state_on
from gridsettle.operations.metering.folding import folded
from gridsettle.web.links import link
from gridsettle.web.pages.days import STATES
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()


@routes.get("/days/{day}/meters", SETTLEMENT)
def day_meters(visit: Visiting, day: str, customer: str = "", finding: str = "") -> Response:
    state, context = state_on(visit.site, visit.tariff, to_day(day)), dict[str, Any]()
    with visit.trying():
        found = folded(visit.workspace.meters.report(day, customer=customer or None))
        context["counts"] = dict(found.group_by("finding").agg(pl.sum("intervals")).iter_rows())
        context["table"] = _findings(visit, state.operating_day, found.filter(finding=finding) if finding else found)
    return visit.page(
        "cycle/day_meters.html",
        state=state,
        meanings=STATES,
        customer=customer,
        finding=finding,
        findings={each: heading(each) for each in FINDINGS},
        may_rule=bool(_ruled(visit)),
        **context,
    )


@routes.get("/days/{day}/ruling", SETTLEMENT)
def ruling_form(visit: Visiting, day: str) -> Response:
    return visit.page("cycle/ruling.html", day=to_day(day), meters=_ruled(visit), asked=visit.request.query_params)


@routes.post("/days/{day}/ruling", SETTLEMENT)
def make_ruling(visit: Visiting, day: str) -> Response:
    meters = visit.workspace.meters
    with visit.trying():
        if not (rule := {"accept": meters.accept, "reject": meters.reject}.get(ruling := visit.posted("ruling"))):
            raise refuse("say whether to accept or reject the readings")
        member, at, through = (visit.posted(name).strip() for name in ("id", "at", "through"))
        span = {"at": at or None, "through": through or None}
        count = rule(visit.posted("meter"), member, day, reason=visit.posted("reason"), **span)
        said = f"{ruling.title()}ed {counted(count, 'reading')} of {member} on {day}."
        return visit.done(link("/days", to_day(day), "meters"), said)
    return ruling_form(visit, day)


def _ruled(visit: Visit) -> dict[str, str]:
    return {name: visit.tariff.inputs[name].title for name, meter in visit.tariff.meters.items() if meter.rulings}


def _findings(visit: Visit, day: date, found: pl.DataFrame) -> Table:
    ruled = _ruled(visit)

    def to_rule(row: Row) -> str | None:
        if row["meter"] not in ruled or row["finding"] in ("missing", "estimated"):
            return None
        span = {"at": _clock(row["start"]), "through": _clock(row["last"])}
        return link("/days", day, "ruling", meter=row["meter"], id=row["id"], **span)

    return Table(
        visit,
        found.select("id", "finding", pl.exclude("id", "finding")),
        "Findings",
        "No reading is missing, late, flagged, rejected or estimated.",
        headings={"start": "From", "last": "Through", "id": "Meter", "meter": "Input"},
        links={"id": to_rule},
        shown={"start": _clock, "last": _clock},
        hide=["check"],
        badges=["finding"],
    )


def _clock(moment: datetime) -> str:
    """With its offset in the hour that comes twice."""
    twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
    return moment.isoformat(timespec="minutes")[len("2024-06-03T") :] if twice else f"{moment:%H:%M}"
