"""Keeping a workspace's queries apart, whichever process makes them."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from time import sleep, time

from engine.problems import Place, refuse

LOCK, LAST_QUERY = "oasis.lock", "oasis.last-query"
_WAIT_SECONDS = 2 * 3600  # for another process's turn


@contextmanager
def taking_turn(folder: Path, pause_seconds: float) -> Iterator[None]:
    """Wait until so long after the last query ended. This is the server's time, so a set clock does not apply."""
    with _locked(folder / LOCK):
        record = folder / LAST_QUERY
        try:
            waited = time() - float(record.read_text(encoding="ascii"))
        except FileNotFoundError:
            waited = pause_seconds
        except ValueError:
            waited = 0
        if waited < pause_seconds:
            sleep(pause_seconds - max(waited, 0))  # the clock may have been put back
        record.write_text(repr(time()), encoding="ascii")  # in case this process is killed
        try:
            yield
        finally:
            record.write_text(repr(time()), encoding="ascii")


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and a crash frees it."""
    try:
        with closing(sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)) as connection:
            connection.execute("BEGIN IMMEDIATE")
            yield
    except sqlite3.Error as error:
        hint = "If no download is running, the file can be deleted."
        raise refuse(f"the lock on downloads cannot be taken: {error}", Place(str(path)), hint) from None
