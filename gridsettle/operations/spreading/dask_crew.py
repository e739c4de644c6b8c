"""Handing days to Dask's workers, and taking their results in order."""

import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from datetime import date
from itertools import islice
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, Future, KilledWorker

from engine.problems import Problem, Refusal, refuse
from gridsettle.operations.site import Whereabouts
from gridsettle.operations.spreading.errands import own_version, run_errand

Result = TypeVar("Result")

_PATIENCE = 1  # seconds between reports of progress


def days_in_hand(threads: int) -> int:
    """More than the workers can take at once, so that one slow day does not leave the others idle."""
    return 3 * max(1, threads)


class Crew:
    def __init__(self, client: Client, where: Whereabouts) -> None:
        self._client, self._where, self._version = client, where, own_version()

    def in_order(
        self,
        work: Callable[..., Result],
        days: Iterable[tuple[date, tuple[object, ...]]],
        waiting: Callable[[str], None],
    ) -> Generator[Result, None, None]:
        """`work(site, *arguments)` for each day. It may be run twice, so it must store no record.

        Only a few days are in hand at a time, however many there are. `waiting` hears who is at work.
        """
        remaining, in_hand = iter(days), deque[tuple[date, Future[Any]]]()
        try:
            while True:
                threads = self._client.nthreads()
                room = max(0, days_in_hand(sum(threads.values())) - len(in_hand))
                in_hand.extend((day, self._submit(work, day, given)) for day, given in islice(remaining, room))
                if not in_hand:
                    return
                waiting(f"on {len(threads)} worker{'s' * (len(threads) > 1)}" if threads else "once a worker joins")
                if _ends_soon(in_hand[0][1]):
                    yield _result(*in_hand.popleft())
        except (CancelledError, OSError):
            raise refuse("the cluster's scheduler was lost", hint="Once it is back, run the command again.") from None
        finally:
            for _, future in in_hand:
                future.release()

    def _submit(self, work: Callable[..., object], day: date, arguments: tuple[object, ...]) -> Future[Any]:
        errand = pickle.dumps((self._where, work, arguments))
        key = f"gridsettle-{day}-{uuid4().hex}"
        return self._client.submit(run_errand, self._version, errand, key=key, priority=-day.toordinal())


def _ends_soon(future: Future[Any]) -> bool:
    try:
        future.exception(timeout=_PATIENCE)
    except TimeoutError:
        return False
    return True


def _result(day: date, future: Future[Any]) -> Any:
    try:
        return future.result()
    except KilledWorker:
        cause = f"each worker that took {day} died"
        raise refuse(cause, hint="They may lack memory. Give each more, or run fewer on a machine.") from None
    except (Refusal, OSError) as error:
        if future.status != "error":  # it is this process's own
            raise
        problems = error.problems if isinstance(error, Refusal) else (Problem(str(error)),)
        raise Refusal(*problems, Problem(f"a worker could not take {day}, so the work stops there")) from None
    finally:
        future.release()
