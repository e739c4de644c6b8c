"""What a user has been told, and what falls due."""

from typing import Any

import polars as pl
from fastapi import Response

from gridsettle.operations import coming
from gridsettle.operations.cases.inboxes import notices_for
from gridsettle.operations.cases.records import case_number
from gridsettle.web import figures
from gridsettle.web.cases import PARTIES, party_of
from gridsettle.web.links import link, to_bill
from gridsettle.web.routes import Menu, Routes
from gridsettle.web.tables import ROWS, Table, page_asked
from gridsettle.web.visit import Row, Visit, Visiting

routes = Routes()


@routes.get("/notices", PARTIES, menu=Menu("Work", "Notices", 50))
def notices(visit: Visiting, customer: str = "") -> Response:
    found, total = notices_for(party_of(visit), customer, (page_asked(visit) - 1) * ROWS, ROWS)
    table = notice_table(visit, found, total=total)
    return visit.page("notices.html", table=table, customer=customer)


def notice_table(visit: Visit, found: pl.DataFrame, **options: Any) -> Table:
    own_cases = set(party_of(visit).cases()["case"]) if any(map(case_number, found["reference"])) else set()

    def address(row: Row) -> str | None:
        reference = row["reference"]
        return link("/cases", reference) if reference in own_cases else to_bill(reference)

    return Table(
        visit,
        found.select("made_at", "recipient", "subject", "text", "reference"),
        **{"caption": "Notices", **options},
        empty="There are no notices. They tell of statements, invoices, awards and the steps of cases.",
        headings={"made_at": "Sent", "recipient": "To"},
        links={"subject": address},
        hide=["reference", *(["recipient"] if len(visit.scope() or ()) < 2 else [])],
    )


@routes.get("/deadlines", PARTIES, menu=Menu("Work", "Deadlines", 40))
def deadlines(visit: Visiting) -> Response:
    first, last = pl.col("first_day"), pl.col("last_day")
    days = pl.when(first == last).then(first.cast(pl.String)).otherwise(pl.format("{} to {}", first, last))
    ahead = Table(
        visit,
        coming.dates_ahead(visit.tariff, visit.today).select("date", "event", operating_days=days),
        "The tariff's timeline in the coming week",
        "The timeline has no date in the coming week.",
        name="timeline",
        shown={"date": lambda day: f"{day:%a} {day}"},
    )
    return visit.page(
        "deadlines.html", table=deadline_table(visit, coming.Outstanding(party_of(visit)).deadlines()), ahead=ahead
    )


def deadline_table(visit: Visit, found: pl.DataFrame, **options: Any) -> Table:
    status = pl.when("overdue").then(pl.lit("overdue")).otherwise(pl.lit("open"))
    return Table(
        visit,
        found.with_columns(status=status),
        **{"caption": "Cases and invoices", **options},
        empty="Nothing is due: no deadline is running in a case, and no invoice is open.",
        links={"reference": lambda row: to_bill(row["reference"]) or link("/cases", row["reference"])},
        shown={"due": figures.deadline},
        hide=["overdue", *(["customer"] if visit.for_one_customer else [])],
        badges=["status"],
    )
