"""What the scheduler has failed at, waits for, and has still to do."""

import re
from collections import Counter

import polars as pl
from fastapi import Response

from gridsettle.web import cycle_work
from gridsettle.web.links import link
from gridsettle.web.routes import SETTLEMENT, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.visit import Row, Visiting

routes = Routes()

_PAGES = {"unbilled": "/adjustments", "upcoming": "/deadlines"}


@routes.get("/status", SETTLEMENT, menu=Menu("Work", "Scheduler", 16))
def status(visit: Visiting, state: str = "") -> Response:
    found = cycle_work.status_of(visit)
    table = Table(
        visit,
        found.filter(pl.col("state") == state) if state else found,
        "Status",
        "Nothing is in this state." if state else "Nothing has failed, and nothing is due.",
        headings={"job": "Job or file", "due": "When"},
        links={"job": _page_of},
        shown={"attempts": lambda count: f"{count:,}" if count else ""},
        badges=["state"],
    )
    return visit.page("cycle/status.html", table=table, counts=Counter(found["state"]), state=state)


@routes.post("/status", SETTLEMENT)
def do_what_is_due(visit: Visiting) -> Response:
    return visit.follow(*cycle_work.doing_what_is_due(visit))


def _page_of(row: Row) -> str | None:
    day = re.match(r"(?:settle|recheck) ([0-9]{4}-[0-9]{2}-[0-9]{2})", row["job"])
    return link("/days", day[1]) if day else _PAGES.get(row["state"])
