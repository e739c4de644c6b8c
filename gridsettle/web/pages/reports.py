"""The reports that the tariff defines."""

from typing import Any

from fastapi import Response

from engine.reports.tables import units_of
from engine.wording import heading
from gridsettle.operations.arguments import to_day
from gridsettle.operations.days.states import Almanac
from gridsettle.web.routes import CUSTOMER, SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_reports import offered, offered_report, report_on
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/reports", CUSTOMER | SETTLEMENT, menu=Menu("Data", "Reports", 60, when=lambda its: its.reports))
def reports(visit: Visiting) -> Response:
    return visit.page("cycle/reports.html", reports=offered(visit).values())


@routes.get("/reports/{name}", CUSTOMER | SETTLEMENT)
def report(visit: Visiting, name: str, day: str = "", customer: str = "") -> Response:
    rule, context = offered_report(visit, name), dict[str, Any]()
    when = to_day(day) if day else Almanac(visit.site, visit.tariff).latest_day()
    own = visit.scope(customer)
    customer = own[0] if own else ""
    with visit.trying():
        context["table"] = Table(
            visit,
            report_on(visit, rule, when, customer),
            f"{heading(name)} {when}",
            f"The report has no rows for {when}{'' if visit.is_staff else ' that you may see'}.",
            headings={column: f"{heading(column)} ({unit})" for column, unit in units_of(rule).items() if unit},
        )
    return visit.page("cycle/report.html", report=rule, day=when, customer=customer, **context)
