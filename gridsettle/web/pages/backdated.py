"""The settled days that a proposal changes, and asking for their resettlement."""

from typing import Any, cast

import polars as pl
from fastapi import Response

from gridsettle.web.links import link
from gridsettle.web.routes import TARIFF, Routes
from gridsettle.web.tables import Table
from gridsettle.web.tariff_desk import proposals, work
from gridsettle.web.visit import Visiting

routes = Routes()
_MONEY = ("paid_more", "paid_less", "amount")


@routes.post("/proposals/{case}/backdated", TARIFF)
def find_backdated(visit: Visiting, case: str) -> Response:
    resettle = bool(visit.posted("resettle"))
    job = visit.start(*work.finding_backdated(visit.site, proposals.named(visit, case).id, resettle=resettle))
    return visit.done(link("/proposals", case, "backdated", job=job))


@routes.get("/proposals/{case}/backdated", TARIFF)
def backdated_days(visit: Visiting, case: str, job: str = "") -> Response:
    outcome = (found := visit.job(job)).outcome
    if not outcome or outcome.view != work.BACKDATED_VIEW or outcome.data["case"] != case:
        return visit.page("job.html", job=found)
    schema = dict.fromkeys(("operating_day", "last_run", *_MONEY, "problem"), pl.String())
    days = pl.DataFrame(cast(Any, outcome.data["days"]), schema).with_columns(pl.col(_MONEY).cast(pl.Decimal(38, 2)))
    table = Table(
        visit,
        days,
        "Settled days",
        "Every settled day already has the amounts that these rules give.",
        headings={"amount": "Net"},
        hide=[] if any(days["problem"]) else ["problem"],
        totals=_MONEY,
    )
    return visit.page("rules/backdated.html", case=case, summary=outcome.summary, table=table)
