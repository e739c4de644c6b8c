"""From an address to the results that the visitor may see. What is hidden from it is not found."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Annotated, TypeVar

import polars as pl
from fastapi import Path, Query

from engine.local_time import Days
from gridsettle.operations.arguments import to_day, to_days
from gridsettle.operations.auctions import posted
from gridsettle.operations.auctions import showing as of_reserves
from gridsettle.operations.audience import Whose, discreetly
from gridsettle.operations.dispatch import showing as of_dispatch
from gridsettle.operations.rights import credit, views
from gridsettle.operations.rights import showing as of_rights
from gridsettle.web.faults import NotFound
from gridsettle.web.routes import CUSTOMER, SETTLEMENT
from gridsettle.web.visit import Visit

IN_THE_MARKET = CUSTOMER | SETTLEMENT
Found = TypeVar("Found")
Number = Annotated[int, Path(ge=1, lt=2**31)]
Clearing = Annotated[
    int | None, Query(description="The number of one clearing. The default is the result that stands.")
]
Hour = Annotated[int | None, Query(description="The hour's place in the day, from 1 to 23, 24 or 25.")]


def found(what: str, it: Found | None) -> Found:
    if it is None:
        raise NotFound(what)
    return it


def reserve_auction(visit: Visit, market: str, day: date | str, number: int | None = None) -> of_reserves.Showing:
    return found("auction", of_reserves.showing(visit.site, market, to_day(day), visit.is_staff, number))


def rights_auction(visit: Visit, auction: str, day: date | str) -> of_rights.Showing:
    return found("auction", of_rights.showing(visit.site, auction, to_day(day), visit.is_staff))


def cleared_stage(visit: Visit, day: date | str, stage: str) -> of_dispatch.Dispatched:
    return found("dispatch", of_dispatch.dispatched(visit.site, stage, to_day(day), visit.is_staff))


def report_rows(visit: Visit, day: date | str, report: str, customer: str | None) -> pl.DataFrame:
    found("report", visit.tariff.reports.get(report) if visit.tariff.stages else None)
    return of_dispatch.day_report(visit.site, report, to_day(day), visit.scope(customer))


def posting(visit: Visit, number: int, template: str) -> posted.Posted:
    return found("posting", posted.posting_of(visit.site, number, template))


def holdings(visit: Visit, day: date, customer: str | None) -> pl.DataFrame:
    return _of_the_registry(visit, customer, lambda whose: views.holdings_on(visit.site, day, whose))


def history(visit: Visit, right: str | None, customer: str | None) -> pl.DataFrame:
    rows = _of_the_registry(visit, customer, lambda whose: views.history(visit.site, right or None, whose))
    if right and rows.is_empty():
        raise NotFound("right")
    return rows.reverse()


def credit_of(visit: Visit, customer: str | None) -> pl.DataFrame:
    return _of_the_registry(visit, customer, lambda _: visit.own(credit.credit_now(visit.site), customer))


def days_around(day: date, before: int, after: int, first: date | str | None, last: date | str | None) -> Days:
    """An end that is not given follows from the other, or else from the day."""
    length = timedelta(before + after)
    start = to_day(first) if first else to_day(last) - length if last else day - timedelta(before)
    return to_days(start, last or start + length)


def _of_the_registry(visit: Visit, customer: str | None, read: Callable[[Whose], pl.DataFrame]) -> pl.DataFrame:
    found("market", visit.tariff.rights_markets or None)
    whose = visit.scope(customer)
    with discreetly(visit.is_staff, "the registry"):
        return read(whose)
