"""An impact, as a program gets it and as a page shows it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import polars as pl
from pydantic import BaseModel

from gridsettle.impact import Impact
from gridsettle.operations.comparing.whatif import show_days
from gridsettle.web import charts
from gridsettle.web.api.shapes import Exact
from gridsettle.web.tables import Table
from gridsettle.web.visit import Visit

_MONEY = ("previous", "current", "amount")
_HEADINGS = {"previous": "As settled", "current": "With the change", "amount": "Difference"}
_NOTHING = Decimal("0.00")


class Moved(BaseModel):
    """`amount` is `current`, under the new rules, less the stored `previous`. A null key stands for all."""

    customer: str | None = None
    charge_type: str | None = None
    title: str | None = None
    previous: Exact
    current: Exact
    amount: Exact


class ImpactReport(BaseModel):
    """Totals over the stored `days`. Each list has only what moves. `notices` name what is left out."""

    days: list[date]
    changes: list[str]
    notices: list[str]
    paid_more: Exact
    paid_less: Exact
    by_customer: list[Moved]
    by_charge_type: list[Moved]
    by_both: list[Moved]


def report_of(impact: Impact) -> ImpactReport:
    totals = impact.totals().with_columns(moves=pl.col("amount") != 0)

    def by(*keys: str) -> list[Moved]:
        """With those whose moves cancel, as in a pool that is shared otherwise."""
        sums = totals.group_by(keys).agg(pl.col(_MONEY).sum(), pl.col("moves").any()).filter("moves")
        return [Moved.model_validate(row) for row in sums.sort(-pl.col("amount"), *keys).to_dicts()]

    customers = by("customer")
    return ImpactReport(
        days=list(impact.days),
        changes=list(impact.changes),
        notices=list(impact.notices),
        paid_more=sum((each.amount for each in customers if each.amount > 0), _NOTHING),
        paid_less=sum((-each.amount for each in customers if each.amount < 0), _NOTHING),
        by_customer=customers,
        by_charge_type=by("charge_type", "title"),
        by_both=by("customer", "charge_type", "title"),
    )


def shown(visit: Visit, report: ImpactReport) -> dict[str, Any]:
    """The context of rules/impact_report.html."""

    def table(name: str, caption: str, rows: Sequence[Moved], *keys: str, totals: Sequence[str] = ("amount",)) -> Table:
        schema = {**dict.fromkeys(keys, pl.String()), **dict.fromkeys(_MONEY, pl.Decimal(38, 2))}
        frame = pl.DataFrame([[getattr(row, key) for key in schema] for row in rows], schema, orient="row")
        return Table(visit, frame, caption, "No amount changes.", name, _HEADINGS, totals=totals)

    return {
        "impact": report,
        "days": show_days(report.days),
        "customer_chart": charts.largest((str(its.customer), its.amount, None) for its in report.by_customer),
        "charge_chart": charts.largest(
            (f"{its.charge_type} {its.title}", its.amount, None) for its in report.by_charge_type
        ),
        "by_customer": table("customers", "By customer", report.by_customer, "customer"),
        "by_charge_type": table("charges", "By charge type", report.by_charge_type, "charge_type", "title"),
        "by_both": table("both", "By customer and charge type", report.by_both, "customer", "charge_type", "title"),
    }
