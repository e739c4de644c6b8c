"""Inside a clerk's process: noticing each step of a job, and striking one of them with a fault.

Files are watched through Python's audit events and the database through SQLAlchemy's, so a write that gridsettle
gains later is a step too.
"""

import errno
import os
import resource
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

import psycopg
from sqlalchemy import Engine, event
from sqlalchemy.engine.default import DefaultDialect

from gridsettle.store.database import Database

KILL, FULL, RESTART, RIVAL, JUMP = "kill", "full disk", "database restart", "second writer", "clock jump"
FILE_STEPS = ("open", "sync", "rename")  # each just before it is done, as are all but "committed"
WRITE_STEPS = (*FILE_STEPS, "begin", "change", "commit", "committed")
STEPS = (*WRITE_STEPS, "read")


@dataclass(frozen=True)
class Fault:
    kind: str
    steps: tuple[str, ...]
    nth: int  # of those steps, from 1
    size: int = 0  # for a full disk, the bytes that a file may still have; for a jump, hours


class Watch:
    def __init__(self, pipe):
        self._pipe, self._locks = pipe, []
        self._fault = self._site = None
        self._count, self._full = 0, False
        self._install()

    @contextmanager
    def over(self, site, fault):
        self._site, self._fault, self._count = site, fault, 0
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        try:
            yield
        finally:
            self._fault, self._full = None, False
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)

    def _step(self, step):
        fault = self._fault
        if fault and step in fault.steps and threading.current_thread() is threading.main_thread():
            self._count += 1
            if self._count == fault.nth:
                self._strike(fault, step)
        if self._full and step == "rename" and not fault.size:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def _strike(self, fault, step):
        self._pipe.send(("struck", (step, set(self._locks))))
        if fault.kind == KILL:
            os._exit(9)
        if fault.kind == FULL:  # the kernel then cuts writes short and fails them, SQLite's among them
            self._full = True
            resource.setrlimit(resource.RLIMIT_FSIZE, (fault.size, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))
        elif fault.kind == JUMP:
            self._site._now += timedelta(hours=fault.size)
        else:
            self._pipe.recv()
            if fault.kind == RESTART and step == "committed":
                raise psycopg.OperationalError("the server went down before its answer to COMMIT came")

    def _database_step(self, step, dialect):
        self._step(step)
        if self._full and step != "read" and dialect.name == "postgresql":
            raise psycopg.errors.DiskFull("could not extend file: No space left on device")

    def _install(self):
        fsync, do_commit = os.fsync, DefaultDialect.do_commit
        transaction, sole_scheduler = Database._transaction, Database.sole_scheduler

        def audited(name, details):
            opens = name == "open" and details[2] & (os.O_WRONLY | os.O_RDWR) and not isinstance(details[0], int)
            if (opens or name in ("os.rename", "os.link")) and "__pycache__" not in str(details[0]):
                self._step("open" if opens else "rename")

        def synced(descriptor):
            self._step("sync")
            fsync(descriptor)

        def executed(_cursor, statement, *rest):
            verb = statement.split()[0]
            if verb in ("SELECT", "INSERT", "UPDATE", "DELETE"):
                self._database_step("read" if verb == "SELECT" else "change", rest[-1].dialect)

        def committed(dialect, connection):
            if writes := self._locks[-1:] == ["writer"]:
                self._database_step("commit", dialect)
            do_commit(dialect, connection)
            if writes:
                self._step("committed")

        def watched_transaction(database, *, write):
            if write:
                self._step("begin")
            return self._holding("writer" if write else "reader", transaction(database, write=write))

        sys.addaudithook(audited)
        for name in ("do_execute", "do_executemany", "do_execute_no_params"):
            event.listen(Engine, name, executed)
        os.fsync, DefaultDialect.do_commit = synced, committed
        Database._transaction = watched_transaction
        Database.sole_scheduler = lambda database: self._holding("scheduler", sole_scheduler(database))

    @contextmanager
    def _holding(self, lock, block):
        """The simulation is told first, so that it can wake another clerk who has the lock."""
        if lock != "reader":
            self._pipe.send(("wants", lock))
        outer = self._locks
        try:
            with block as value:
                self._locks = [*outer, lock]
                yield value
        finally:
            self._locks = outer  # only now, since the block commits as it ends
