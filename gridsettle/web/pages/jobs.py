"""A job's progress and its outcome."""

import polars as pl
from fastapi import Response

from gridsettle.operations.wall_clock import in_local_time
from gridsettle.web.links import link
from gridsettle.web.routes import ANALYST, CUSTOMER, SETTLEMENT, SIGNED_IN, TARIFF, Menu, Routes
from gridsettle.web.tables import Table
from gridsettle.web.uploading import findings_table
from gridsettle.web.visit import Visiting

routes = Routes()


@routes.get("/jobs", SIGNED_IN, menu=Menu("Work", "Jobs", 90, only_for=CUSTOMER | SETTLEMENT | TARIFF | ANALYST))
def jobs(visit: Visiting) -> Response:
    found = visit.portal.jobs.of(visit.site, visit.name)
    rows = [(job.id, job.title, job.started_at, job.state, job.outcome and job.outcome.summary) for job in found]
    text = pl.String()
    schema = {"id": text, "job": text, "started": pl.Datetime("us", "UTC"), "state": text, "outcome": text}
    table = Table(
        visit,
        in_local_time(visit.site, pl.DataFrame(rows, schema, orient="row")),
        "Jobs",
        "You have started no jobs. Uploads, settlements and other long work are listed here.",
        links={"job": lambda row: link("/jobs", row["id"])},
        hide=["id"],
        badges=["state"],
    )
    return visit.page("list.html", title="Jobs", lead="The long work that you have started, newest first.", table=table)


@routes.get("/jobs/{job}", SIGNED_IN)
def job(visit: Visiting, job: str) -> Response:
    found = visit.job(job)
    return visit.page("job.html", job=found, findings=found.outcome and findings_table(visit, found.outcome))
