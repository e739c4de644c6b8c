"""Keeping one process's threads from deadlocking on an SQLite file that has no write-ahead log.

A commit there waits for the readers, and meanwhile lets in no new one from its own process. A job that opens a second
reader before it closes its first would wait for that commit, and the commit for it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Condition, Lock
from weakref import WeakValueDictionary


class Readers:
    def __init__(self) -> None:
        self._count, self._changed = 0, Condition()

    @contextmanager
    def one_more(self) -> Iterator[None]:
        with self._changed:
            self._count += 1
        try:
            yield
        finally:
            with self._changed:
                self._count -= 1
                self._changed.notify_all()

    @contextmanager
    def none(self, wait_seconds: float) -> Iterator[None]:
        """New readers may come while this waits, but not during the block."""
        with self._changed:
            self._changed.wait_for(lambda: not self._count, wait_seconds)
            yield


_of_file: WeakValueDictionary[Path, Readers] = WeakValueDictionary()
_lock = Lock()


def readers_of(path: Path) -> Readers:
    with _lock:
        return _of_file.setdefault(path.resolve(), Readers())
