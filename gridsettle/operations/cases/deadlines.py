"""The deadlines of open cases, for the scheduler."""

from datetime import datetime
from functools import partial
from typing import Any

import polars as pl
from sqlmodel import col

from engine.protocol.case import case_id
from engine.protocol.casework import Casework
from gridsettle.operations.cases.records import load_case, running_after, standing
from gridsettle.operations.cases.registry import StoredRegistry
from gridsettle.operations.jobs import Job
from gridsettle.operations.site import Site
from gridsettle.operations.wall_clock import zone_of
from gridsettle.store.case_tables import StepRow


def due_jobs(site: Site, now: datetime) -> list[Job]:
    """One for each deadline that has passed and not fired. Firing one can start another, so ask again afterwards."""
    passed = [row for row in _running(site, col(StepRow.next_due) <= now) if row[-1] <= now]
    zone = zone_of(site) if passed else None
    return [
        Job(f"deadline {case} {name} {due.astimezone(zone).isoformat()}", due, partial(_fire, site, case, due))
        for case, _, name, due in passed
    ]


def upcoming(site: Site) -> pl.DataFrame:
    """Every deadline that is running, soonest first. `due` is the first instant that is too late."""
    schema = {**dict.fromkeys(("case", "protocol", "deadline"), pl.String()), "due": pl.Datetime("us", "UTC")}
    return pl.DataFrame(_running(site, col(StepRow.next_due).is_not(None)), schema, orient="row")


def _running(site: Site, condition: Any) -> list[tuple[str, str, str, datetime]]:
    with site.database.reading() as session:
        rows = [
            (case_id(case.number), case.protocol, name, due)
            for case, step in standing(session, condition)
            for name, due in running_after(step).items()
        ]
    return sorted(rows, key=lambda row: row[-1])


def _fire(site: Site, reference: str, due: datetime) -> str:
    with site.database.writing() as session:
        before = load_case(session, site, reference)
        after = Casework(StoredRegistry(site, session), due).catch_up(before)
    if not (fired := [step.trigger for step in after.steps[len(before.steps) :]]):
        return f"{reference} had nothing left to fire"
    return f"{reference} passed {', '.join(fired)}, and is {after.state}"
