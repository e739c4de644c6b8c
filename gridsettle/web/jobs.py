"""Long work, done in the background while its progress is shown."""

import secrets
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from threading import Event, Lock
from typing import Literal

from pydantic import BaseModel, Field, JsonValue
from sqlmodel import col, select

from engine.problems import Refusal
from gridsettle.operations.accounts import audit
from gridsettle.operations.site import Site
from gridsettle.results import Progress
from gridsettle.store.portal_tables import PortalJobRow
from gridsettle.web.faults import Fault, faults_of

WORKERS = 2
PATIENCE_SECONDS = 1  # work that ends this soon is answered at once
_LISTED = 200

State = Literal["waiting", "running", "succeeded", "failed", "interrupted"]


class Outcome(BaseModel):
    """How a job ended. It is stored, so later releases must go on reading it."""

    summary: str
    succeeded: bool = True
    notes: list[str] = Field(default_factory=list)
    problems: list[Fault] = Field(default_factory=list)
    report: str = ""  # text whose layout matters
    links: dict[str, str] = Field(default_factory=dict)  # pages to go to next, by label
    data: dict[str, JsonValue] = Field(default_factory=dict)  # for programs, and for the view
    view: str = ""  # a template that shows the data


Work = Callable[[Progress], Outcome]
_Queue = deque[tuple[Callable[[], None], Event]]


@dataclass(frozen=True)
class Job:
    id: str
    title: str
    started_at: datetime
    state: State = "waiting"
    step: str = ""
    done: int = 0
    total: int = 0
    ended_at: datetime | None = None
    outcome: Outcome | None = None

    @property
    def unfinished(self) -> bool:
        return self.state in ("waiting", "running")


class Jobs:
    """Progress lives in memory. A job with no outcome that is not here was cut short when a server stopped."""

    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(WORKERS, thread_name_prefix="job")
        self._live: dict[str, Job] = {}
        self._queues: dict[str, _Queue] = {}  # by user, with the running job first
        self._lock = Lock()

    def start(self, site: Site, actor: audit.Actor, title: str, work: Work) -> str:
        job = Job(secrets.token_hex(8), title, datetime.now(UTC))
        with site.database.writing() as session:
            session.add(PortalJobRow(id=job.id, user_name=actor.name, title=title, started_at=job.started_at))
        self._live[job.id] = job
        ended = Event()
        with self._lock:
            own = self._queues.setdefault(actor.name, deque())
            own.append((partial(self._run, site, actor, job, work), ended))
            if len(own) == 1:
                self._pool.submit(self._take_turn, own)
        ended.wait(PATIENCE_SECONDS)
        return job.id

    def of(self, site: Site, user: str, id_: str | None = None) -> list[Job]:
        """The user's latest, newest first, or just the one."""
        live = dict(self._live)  # taken first, since a job leaves it only once its outcome is stored
        only = [] if id_ is None else [PortalJobRow.id == id_]
        query = select(PortalJobRow).where(PortalJobRow.user_name == user, *only)
        with site.database.reading() as session:
            rows = session.exec(query.order_by(col(PortalJobRow.started_at).desc()).limit(_LISTED)).all()
        return [_job(row, live.get(row.id) or self._live.get(row.id)) for row in rows]

    def count(self) -> int:
        return sum(job.unfinished for job in list(self._live.values()))

    def close(self) -> None:
        """Lets the running jobs end. Those that were waiting are left as interrupted."""
        self._pool.shutdown(cancel_futures=True)

    def _take_turn(self, own: _Queue) -> None:
        """A user's jobs run one at a time, in order, and each goes behind those of others who are waiting."""
        run, ended = own[0]
        try:
            run()
        finally:
            ended.set()
            with self._lock, suppress(RuntimeError):  # of a pool that has been closed
                own.popleft()
                if own:
                    self._pool.submit(self._take_turn, own)

    def _run(self, site: Site, actor: audit.Actor, job: Job, work: Work) -> None:
        def progress(step: str, done: int, total: int) -> None:
            self._live[job.id] = replace(job, state="running", step=step, done=done, total=total)

        progress("Starting", 0, 0)
        try:
            outcome = work(progress)
        except BaseException as error:  # a panic inside Polars is not an Exception
            summary = "It was refused." if isinstance(error, Refusal) else "It failed."
            outcome = Outcome(summary=summary, succeeded=False, problems=faults_of(error, site.root)[1])
        now = datetime.now(UTC)
        self._live[job.id] = _ended(job, now, outcome)
        with suppress(Refusal, OSError):  # with the store out of use, the outcome stays in memory
            with site.database.writing() as session:
                session.get_one(PortalJobRow, job.id).sqlmodel_update(
                    {"ended_at": now, "outcome": outcome.model_dump_json()}
                )
                result = audit.DONE if outcome.succeeded else audit.REFUSED
                audit.record(session, actor, "job", f"{job.title}: {outcome.summary}", result)
            del self._live[job.id]


def _job(row: PortalJobRow, live: Job | None) -> Job:
    job = Job(row.id, row.title, row.started_at, "interrupted")
    return _ended(job, row.ended_at, Outcome.model_validate_json(row.outcome)) if row.outcome else live or job


def _ended(job: Job, at: datetime | None, outcome: Outcome) -> Job:
    return replace(job, state="succeeded" if outcome.succeeded else "failed", ended_at=at, outcome=outcome)
