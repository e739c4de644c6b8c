"""The stages of a nodal market, for programs."""

from datetime import datetime

from fastapi import Response
from pydantic import BaseModel

from gridsettle.operations.dispatch import showing
from gridsettle.web.api.jobs import JobStatus, accepted
from gridsettle.web.api.shapes import Body, Day, Exact, Page, Paging, Text
from gridsettle.web.markets import finding, work
from gridsettle.web.markets.finding import IN_THE_MARKET, Hour
from gridsettle.web.markets.paging import Cells, cells_of, page_of
from gridsettle.web.routes import SETTLEMENT, Routes
from gridsettle.web.visit import Visiting

routes = Routes(tag="dispatch")


class DispatchStage(BaseModel):
    """The results of one that `is_auction` are under `/auctions`, with the stage as the market."""

    stage: str
    title: str
    is_auction: bool
    state: str
    cleared_until: datetime | None
    cleared_at: datetime | None


class DispatchBlock(BaseModel):
    """A schedule or bid in one interval. `price` is the cost of a MWh, so that of a bid to pay is below zero."""

    kind: str
    id: str
    customer: str | None
    interval_start: datetime | None
    source: str | None
    sink: str | None
    mw: Exact | None
    price: Exact | None
    accepted: Exact | None
    rejection: str | None


class BindingFlowgate(BaseModel):
    interval_start: datetime
    flowgate: str
    flow: Exact
    limit: Exact
    shadow_price: Exact
    overload: Exact


class DispatchInterval(BaseModel):
    """`energy_price` is at the reference bus. A surplus is a `shortage` below zero."""

    interval_start: datetime
    energy_price: Exact
    shortage: Exact
    priced: bool


class DispatchRun(Body):
    day: Day
    stage: Text | None = None


@routes.post("/dispatch", SETTLEMENT, status_code=202)
def run_dispatch_stages(visit: Visiting, response: Response, body: DispatchRun) -> JobStatus:
    """Clear one stage now, or each that has its input. The results replace any earlier ones, and are posted."""
    return accepted(visit, response, *work.run_dispatch(visit, body.day, body.stage))


@routes.get("/dispatch/{day}/stages", IN_THE_MARKET)
def list_dispatch_stages(visit: Visiting, paging: Paging, day: Day) -> Page[DispatchStage]:
    """A day's stages, in the order in which they clear."""
    return paging.of(showing.stages_on(visit.site, day, visit.is_staff), DispatchStage)


@routes.get("/dispatch/{day}/stages/{stage}/blocks", IN_THE_MARKET)
def list_dispatch_blocks(
    visit: Visiting, paging: Paging, day: Day, stage: str, customer: str | None = None, hour: Hour = None
) -> Page[DispatchBlock]:
    """Schedules and bids, with the MW accepted or the reason for a rejection."""
    held = finding.cleared_stage(visit, day, stage)
    return page_of(paging, held.table("blocks", visit.scope(customer), hour), held.shown, DispatchBlock)


@routes.get("/dispatch/{day}/stages/{stage}/flowgates", SETTLEMENT)
def list_binding_flowgates(visit: Visiting, paging: Paging, day: Day, stage: str) -> Page[BindingFlowgate]:
    """The flowgates that bind, with their shadow prices."""
    held = finding.cleared_stage(visit, day, stage)
    return page_of(paging, held.table("flowgates"), held.shown, BindingFlowgate)


@routes.get("/dispatch/{day}/stages/{stage}/intervals", SETTLEMENT)
def list_dispatch_intervals(visit: Visiting, paging: Paging, day: Day, stage: str) -> Page[DispatchInterval]:
    """Each interval's price at the reference bus, and any shortage."""
    held = finding.cleared_stage(visit, day, stage)
    return page_of(paging, held.table("intervals"), held.shown, DispatchInterval)


@routes.get("/dispatch/{day}/reports/{report}", IN_THE_MARKET)
def list_dispatch_report(
    visit: Visiting, paging: Paging, day: Day, report: str, customer: str | None = None
) -> Page[Cells]:
    """One of the tariff's reports, such as its nodal prices. A customer gets its own rows and the public ones."""
    return cells_of(paging, finding.report_rows(visit, day, report, customer))
