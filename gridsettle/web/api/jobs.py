"""Jobs, for programs."""

from datetime import datetime

from fastapi import Response
from pydantic import BaseModel, JsonValue

from gridsettle.web.api.shapes import Page, Paging
from gridsettle.web.faults import Fault
from gridsettle.web.jobs import Job, Outcome, State, Work
from gridsettle.web.links import link
from gridsettle.web.routes import API, SIGNED_IN, Routes
from gridsettle.web.visit import Visit, Visiting

routes = Routes(tag="jobs")


class JobStatus(BaseModel):
    """Ask again until `state` is neither `waiting` nor `running`."""

    id: str
    title: str
    state: State
    started_at: datetime
    ended_at: datetime | None
    step: str
    done: int
    total: int
    summary: str
    notices: list[str]
    problems: list[Fault]
    result: dict[str, JsonValue]


def accepted(visit: Visit, response: Response, title: str, work: Work) -> JobStatus:
    """The answer of a route, with the status 202, that starts a job."""
    id_ = visit.start(title, work)
    response.headers["Location"] = link(f"{API}/jobs", id_)
    return get_job(visit, id_)


@routes.get("/jobs", SIGNED_IN)
def list_jobs(visit: Visiting, paging: Paging) -> Page[JobStatus]:
    """Your latest jobs, newest first."""
    jobs = visit.portal.jobs.of(visit.site, visit.name)
    return paging.holding(map(_status, paging.part(jobs)), len(jobs))


@routes.get("/jobs/{job}", SIGNED_IN)
def get_job(visit: Visiting, job: str) -> JobStatus:
    """A job of yours, with its progress or its result."""
    return _status(visit.job(job))


def _status(job: Job) -> JobStatus:
    end = job.outcome or Outcome(summary="")
    ended = {"summary": end.summary, "notices": end.notes, "problems": end.problems, "result": end.data}
    return JobStatus.model_validate(vars(job) | ended)
