"""The tariff's reports, for programs."""

from pydantic import BaseModel

from engine.reports.tables import units_of
from gridsettle.web.api.shapes import Day, Page, Paging
from gridsettle.web.markets.paging import Cells, cells_of
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Routes
from gridsettle.web.tariff_reports import offered, offered_report, report_on
from gridsettle.web.visit import Visiting

routes = Routes(tag="reports")


class TariffReport(BaseModel):
    """`units` has the unit of each column of numbers."""

    report: str
    title: str
    units: dict[str, str]


@routes.get("/reports", CUSTOMER | SETTLEMENT)
def list_reports(visit: Visiting, paging: Paging) -> Page[TariffReport]:
    """The reports that the tariff defines."""
    found = [TariffReport(report=name, title=rule.title, units=units_of(rule)) for name, rule in offered(visit).items()]
    return paging.holding(paging.part(found), len(found))


@routes.get("/reports/{name}", CUSTOMER | SETTLEMENT)
def list_report_rows(visit: Visiting, paging: Paging, name: str, day: Day, customer: str = "") -> Page[Cells]:
    """One day of a report, as input and rules stand. A customer gets only the rows and columns that it may see."""
    return cells_of(paging, report_on(visit, offered_report(visit, name), day, customer))
