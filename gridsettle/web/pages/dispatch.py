"""The stages of a nodal market, and the tariff's reports of their day."""

from datetime import timedelta

import polars as pl
from fastapi import Response

from engine.reports.tables import units_of
from engine.wording import heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.audience import in_hour
from gridsettle.operations.dispatch import showing
from gridsettle.web.faults import NotFound
from gridsettle.web.links import link
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET
from gridsettle.web.markets.showing import Results, blank_columns, by_hour, clock, tone, whose_column
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()

# The label and the empty state of each. A customer sees the first alone.
_VIEWS = {
    "blocks": ("Schedules and bids", "No schedule or bid fits this choice."),
    "flowgates": ("Binding flowgates", "No flowgate was at its limit then."),
    "intervals": ("Intervals", "No interval was cleared then."),
}
_HEADINGS = {
    **{name: f"{name.capitalize()} MW" for name in ("accepted", "flow", "limit", "overload", "shortage")},
    "interval_start": "From",
    "source": "Injects at",
    "sink": "Withdraws at",
    "price": "Cost $/MWh",
    "shadow_price": "Shadow price $/MWh",
    "energy_price": "At the reference bus $/MWh",
    "priced": "Set by a bid",
    "rejection": "Rejected because",
}


@routes.get("/dispatch", IN_THE_MARKET, menu=Menu("Markets", "Dispatch", 30, when=lambda its: its.stages))
def dispatch(visit: Visiting) -> Response:
    table = Results(
        visit,
        showing.dispatch_days(visit.site, visit.is_staff),
        "Days",
        "No day has been dispatched yet." if visit.tariff.stages else "This tariff has no nodal market to dispatch.",
        headings={"day": "Operating day", "stages": "Stages that have cleared", "cleared_at": "Last cleared"},
        links={"day": lambda row: link("/dispatch", row["day"])},
    )
    return visit.page("markets/dispatch.html", table=table, stages=_titles(visit))


@routes.post("/dispatch", SETTLEMENT)
def run_dispatch(visit: Visiting) -> Response:
    with visit.trying():
        return visit.follow(*work.run_dispatch(visit, visit.posted("day"), visit.posted("stage")))
    return dispatch(visit)


@routes.get("/dispatch/{day}", IN_THE_MARKET)
def dispatch_day(visit: Visiting, day: str) -> Response:
    finding.found("market", visit.tariff.stages or None)
    on = to_day(day)

    def results(row: Row) -> str | None:
        if not row["cleared_at"]:
            return None
        return (
            link("/auctions", row["stage"], on) if row["is_auction"] else link("/dispatch", on, "stages", row["stage"])
        )

    table = Results(
        visit,
        showing.stages_on(visit.site, on, visit.is_staff),
        "Stages",
        "No stage is in force on this day.",
        headings={"title": "Stage", "cleared_until": "Intervals cleared until", "cleared_at": "Last cleared"},
        links={"title": results},
        hide=["stage", "is_auction"],
        badges=["state"],
    )
    reports = {name: each.title for name, each in visit.tariff.reports.items() if not each.adds_to}
    around = {"earlier": on - timedelta(1), "later": on + timedelta(1)}
    return visit.page(
        "markets/dispatch_day.html", day=on, table=table, stages=_titles(visit), reports=reports, **around
    )


@routes.get("/dispatch/{day}/stages/{stage}", IN_THE_MARKET)
def dispatch_stage(visit: Visiting, day: str, stage: str, view: str = "blocks", customer: str = "") -> Response:
    held = finding.cleared_stage(visit, day, stage)
    if view not in (views := list(_VIEWS) if visit.is_staff else ["blocks"]):
        raise NotFound
    whose = visit.scope(customer) if view == "blocks" else None
    narrowed = by_hour(visit, held.local_time, held.day, lambda hour: held.table(view, whose, hour))
    rows = held.shown(narrowed.rows).sort("interval_start", maintain_order=True)
    table = Results(
        visit,
        rows,
        *_VIEWS[view],
        headings=_HEADINGS,
        shown={"interval_start": clock, "kind": heading},
        hide=[*whose_column(visit, customer), *blank_columns(rows)],
    )
    here = link("/dispatch", held.day, "stages", stage)
    tabs = {_VIEWS[name][0]: link(here, view=name, hour=narrowed.hour) for name in views}
    rejected = rows["rejection"].count() if view == "blocks" else 0
    chosen = {"view": view, "customer": customer, "narrowed": narrowed, "rejected": rejected}
    return visit.page("markets/stage.html", held=held, table=table, tabs=tabs, tone=tone, **chosen)


@routes.get("/dispatch/{day}/reports/{report}", IN_THE_MARKET)
def dispatch_report(visit: Visiting, day: str, report: str, customer: str = "") -> Response:
    rows, on, local_time = finding.report_rows(visit, day, report, customer), to_day(day), visit.tariff.local_time
    rule, narrowed = visit.tariff.reports[report], None
    if rule.grain.seconds:
        whole = rows.lazy().with_columns(t=pl.col("interval_start").dt.epoch("s"))
        narrowed = by_hour(visit, local_time, on, lambda hour: whole.filter(in_hour(local_time, on, hour)))
        rows = narrowed.rows.select(rows.columns)
    units = {name: f"{heading(name)} {unit.replace('USD', '$')}".strip() for name, unit in units_of(rule).items()}
    table = Results(
        visit,
        rows,
        rule.title,
        "There is nothing to show: the market has not cleared, or none of this is yours."
        if visit.scope(customer)
        else "There is nothing to show until the market has cleared.",
        headings={"interval_start": "From", **units},
        shown={"interval_start": clock} if narrowed else {},
    )
    return visit.page("markets/report.html", day=on, table=table, narrowed=narrowed, customer=customer)


def _titles(visit: Visit) -> dict[str, str]:
    return {name: stage.title for name, stage in visit.tariff.stages.items()}
