"""One pass of the scheduler: do everything that is due, and record each attempt."""

from collections.abc import Callable, Generator, Iterable
from datetime import timedelta
from hashlib import sha256

from sqlmodel import col, func, select

from engine.problems import Refusal
from engine.tariff.model import Tariff
from gridsettle.operations.jobs import Job
from gridsettle.operations.notices import OPERATOR, notify
from gridsettle.operations.scheduling.due import due_jobs
from gridsettle.operations.scheduling.inbox import import_inbox
from gridsettle.operations.scheduling.sending import sending_jobs
from gridsettle.operations.site import Site
from gridsettle.results import JobDone
from gridsettle.store.cycle_tables import AttemptRow
from gridsettle.store.inputs import last_import
from gridsettle.store.rights_tables import BaseCaseRow
from gridsettle.store.tables import WithdrawalRow

LONGEST_OUTCOME = 4000  # characters kept


def run_due(site: Site, stopping: Callable[[], bool] = lambda: False) -> Generator[JobDone, None, None]:
    """A second scheduler waits here for the first, and then finds its jobs done."""
    with site.database.sole_scheduler() as check_lock:

        def must_stop() -> bool:
            check_lock()
            return stopping()

        tariff = site.tariff()
        for done in import_inbox(site, tariff):
            yield done
            check_lock()
        tried: set[str] = set()
        progressed = True
        while progressed and not must_stop():  # one job can make another due, as an invoice does a payout
            jobs = due_jobs(site, tariff, site.clock(), failures(site))
            progressed = yield from _attempt_all(site, tariff, jobs, tried, must_stop)
        yield from _attempt_all(site, tariff, sending_jobs(site, tariff), tried, must_stop)


def failures(site: Site) -> dict[str, AttemptRow]:
    """The last attempt at each job that has not succeeded."""
    succeeded = select(AttemptRow.job).where(col(AttemptRow.succeeded))
    query = select(AttemptRow).where(col(AttemptRow.job).not_in(succeeded)).order_by(col(AttemptRow.number))
    with site.database.reading() as session:
        return {attempt.job: attempt for attempt in session.exec(query)}


def _attempt_all(
    site: Site, tariff: Tariff, jobs: Iterable[Job], tried: set[str], stopping: Callable[[], bool]
) -> Generator[JobDone, None, bool]:
    """Returns whether any succeeded."""
    failed, circumstances, progressed = failures(site), _circumstances(site, tariff), False
    pause = timedelta(minutes=site.settings.scheduler.retry_minutes)
    for job in jobs:
        last = failed.get(job.name)
        resting = last and last.circumstances == circumstances and last.ended_at <= site.clock() < last.ended_at + pause
        if job.name not in tried and not resting and not stopping():
            tried.add(job.name)
            done = _attempt(site, job, circumstances)
            progressed |= done.succeeded
            if done.outcome or not done.succeeded:
                yield done
    return progressed


def _attempt(site: Site, job: Job, circumstances: str) -> JobDone:
    try:
        succeeded, outcome = True, job.do()
    except (Refusal, OSError) as error:
        succeeded, outcome = False, str(error)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a fault in one day's work, even a panic in Polars, must not hold up the others
        succeeded, outcome = False, f"gridsettle failed unexpectedly: {type(error).__name__}: {error}"
    outcome = outcome.replace("\0", "?")[:LONGEST_OUTCOME]
    with site.database.writing() as session:
        number = 1 + (session.exec(select(func.max(AttemptRow.number)).where(AttemptRow.job == job.name)).one() or 0)
        session.add(
            AttemptRow(
                job=job.name,
                number=number,
                due_at=job.due,
                ended_at=site.clock(),
                succeeded=succeeded,
                outcome=outcome,
                circumstances=circumstances,
            )
        )
        if not succeeded and number == 1 and job.tell_of_failure:
            notify(session, site.clock(), OPERATOR, f"A scheduled job failed: {job.name}", outcome, job.name)
    return JobDone(job=job.name, succeeded=succeeded, outcome=outcome)


def _circumstances(site: Site, tariff: Tariff) -> str:
    with site.database.reading() as session:
        counts = [session.exec(select(func.count()).select_from(each)).one() for each in (WithdrawalRow, BaseCaseRow)]
        state = last_import(session), counts, sorted(tariff.files.items()), site.settings
    return sha256(repr(state).encode()).hexdigest()[:16]
