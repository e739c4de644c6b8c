"""The scheduler as a long-running process."""

import logging
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from threading import Event

from apscheduler.schedulers.background import BackgroundScheduler

Pass = Callable[[Callable[[], bool]], None]  # it is given a way to ask whether to stop


def keep_running(one_pass: Pass, wake_seconds: int) -> None:
    """Until Ctrl-C or SIGTERM."""
    stop = Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    with waking(one_pass, wake_seconds):
        stop.wait()


@contextmanager
def waking(one_pass: Pass, wake_seconds: int) -> Iterator[None]:
    """Passes are made in the background until the block ends, which lets the job in hand finish.

    APScheduler only wakes us. It skips late jobs and cannot share its store, so it is told nothing of what is due.
    """
    stop = Event()
    logging.getLogger("apscheduler").setLevel(logging.ERROR)  # it warns of each wake-up during a long pass
    scheduler = BackgroundScheduler(timezone=UTC)
    options = {"max_instances": 1, "coalesce": True, "misfire_grace_time": None, "next_run_time": datetime.now(UTC)}
    scheduler.add_job(one_pass, "interval", [stop.is_set], seconds=wake_seconds, **options)
    scheduler.start()
    try:
        yield
    finally:
        stop.set()
        scheduler.shutdown()
