"""The tariff's reports, as a user may see them."""

from datetime import date

import polars as pl

from engine.formula.types import Visible
from engine.local_time import Days
from engine.problems import Refusal, refuse
from engine.reports.rules import Report
from gridsettle.operations.reporting import report
from gridsettle.web.faults import NotFound
from gridsettle.web.visit import Visit


def offered(visit: Visit) -> dict[str, Report]:
    """A customer is not offered one whose every column is the operator's."""
    return {
        name: rule
        for name, rule in sorted(visit.tariff.reports.items())
        if visit.is_staff or any(each.visible is not Visible.OPERATOR for each in rule.column_types.values())
    }


def offered_report(visit: Visit, name: str) -> Report:
    if not (rule := offered(visit).get(name)):
        raise NotFound("report")
    return rule


def report_on(visit: Visit, rule: Report, day: date, customer: str | None) -> pl.DataFrame:
    """One day at a time, since a market's day can be millions of rows."""
    if visit.is_staff:
        return report(visit.site, rule.name, Days(day, day), customer or None)
    viewer = visit.customer(customer)
    try:
        return report(visit.site, rule.name, Days(day, day), viewer)
    except Refusal:  # whose words may name anyone's resources
        hint = "The input that it needs may not have come yet. The operator's staff can see what is missing."
        raise refuse(f"this report cannot be worked out for {day}", hint=hint) from None
