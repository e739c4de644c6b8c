"""The tariff's reports, for programs."""

from datetime import date, datetime

import polars as pl
import polars.selectors as cs
from pydantic import BaseModel, RootModel

from engine.reports.tables import units_of
from gridsettle.operations.arguments import to_day
from gridsettle.web.api.shapes import Page, Paging
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.tariff_reports import offered, offered_report, report_on
from gridsettle.web.visit import Visiting

routes = Routes(tag="reports")


class TariffReport(BaseModel):
    """`units` has the unit of each column of numbers."""

    report: str
    title: str
    units: dict[str, str]


class ReportRow(RootModel[dict[str, str | bool | datetime | None]]):
    """By column. Numbers are decimal strings."""


@routes.get("/reports", CUSTOMER | SETTLEMENT)
def list_reports(visit: Visiting, paging: Paging) -> Page[TariffReport]:
    """The reports that the tariff defines."""
    found = [TariffReport(report=name, title=rule.title, units=units_of(rule)) for name, rule in offered(visit).items()]
    return paging.holding(paging.part(found), len(found))


@routes.get("/reports/{name}", CUSTOMER | SETTLEMENT)
def get_report(visit: Visiting, paging: Paging, name: str, day: date, customer: str = "") -> Page[ReportRow]:
    """One day of a report, as input and rules stand. A customer gets only the rows and columns that it may see."""
    found = report_on(visit, offered_report(visit, name), to_day(day), customer)
    rows = found.slice(paging.offset, paging.limit).with_columns(cs.numeric().cast(pl.String))
    return paging.holding(map(ReportRow, rows.to_dicts()), len(found))
