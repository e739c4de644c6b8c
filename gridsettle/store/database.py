"""Opening the database, bringing it up to date, and transactions on it."""

import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, Executable, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.util import LRUCache
from sqlmodel import Session

from engine.problems import Place, Problem, Refusal, refuse
from gridsettle.store.failure import Unavailable as Unavailable
from gridsettle.store.readers import readers_of
from gridsettle.store.schema import revision_of, revisions, upgrade

WAIT_SECONDS = 600  # for another command's write, which may be a large import
_WRITERS, _SCHEDULERS = 7_001, 7_002  # keys of PostgreSQL advisory locks
_QUERIES_KEPT = 500
_NO_LIMIT = -1  # on connections: a thread that holds one may need a second, so threads must not wait for each other's
_SQLITE_WRITER = (
    "PRAGMA foreign_keys = ON",
    "PRAGMA synchronous = EXTRA",  # or a power cut just after a commit could bring its journal back, and undo it
    "PRAGMA cache_spill = OFF",  # or a large write would lock out its own job's readers before it commits
)


class CannotOpen(Refusal, Unavailable):
    """No job has begun, so this can be a refusal too."""


class Database:
    """The SQLite file at `path`, or else the PostgreSQL database at `url`. `fill` makes a new one's tables."""

    def __init__(
        self, path: Path, url: str = "", *, create: bool = False, fill: Callable[[Connection], None] = upgrade
    ) -> None:
        self.path, self.is_sqlite = path, not url
        if self.is_sqlite and not create and not path.is_file():
            raise refuse("the workspace's database is missing", Place(str(path)), "Restore it from a backup.")
        self._engine = _postgresql(url) if url else _sqlite(path)
        self._place = Place(self._engine.url.set(drivername="postgresql").render_as_string() if url else str(path))
        self._readers = readers_of(path)
        try:
            self._create(fill) if create else self._migrate()
        except Unavailable as error:
            raise CannotOpen(*error.args) from None

    @contextmanager
    def reading(self) -> Iterator[Session]:
        """A session that sees the database as it was when first read."""
        with self._transaction(write=False) as connection, Session(connection, expire_on_commit=False) as session:
            yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """A session that no other writer overlaps. Its changes are stored whole, or not at all."""
        with self._transaction(write=True) as connection, Session(connection, expire_on_commit=False) as session:
            yield session
            session.flush()

    def rows(self, query: Executable, **values: object) -> Sequence[Any]:
        """The result of one query, which is consistent in itself and so needs no session."""
        with self._readers.one_more(), self._connection(self._engine) as connection:
            return connection.execute(query, values).all()

    @contextmanager
    def sole_scheduler(self) -> Iterator[Callable[[], object]]:
        """Wait until no other scheduler is at work. The lock goes with its connection, so a crash frees it.

        So does a restart of the server. This gives a check that ends the block if the lock has gone.
        """
        engine = (
            _sqlite(self.path.with_name("scheduler.lock"), wait_seconds=24 * 3600) if self.is_sqlite else self._engine
        )
        with self._connection(engine) as connection:
            connection.exec_driver_sql(
                "BEGIN IMMEDIATE" if self.is_sqlite else f"SELECT pg_advisory_xact_lock({_SCHEDULERS})"
            )
            yield lambda: connection.exec_driver_sql("SELECT 1").all()

    def let_readers_overlap(self) -> None:
        """SQLite's write-ahead log, under which no reader waits for a writer. The file keeps the setting."""
        if self.is_sqlite:
            with self._connection(self._engine) as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")

    def damage(self) -> list[str]:
        """What SQLite finds wrong with its own file. A PostgreSQL server looks after its own."""
        if not self.is_sqlite:
            return []
        with self._transaction(write=False) as connection:
            faults = [row[0] for row in connection.exec_driver_sql("PRAGMA integrity_check") if row[0] != "ok"]
            orphans = connection.exec_driver_sql("PRAGMA foreign_key_check")
            return [*faults, *dict.fromkeys(f"a row of {row[0]} names none in {row[2]}" for row in orphans)]

    @contextmanager
    def _connection(self, engine: Engine) -> Iterator[Connection]:
        try:
            with engine.connect() as connection:
                try:
                    yield connection
                except DBAPIError:
                    connection.invalidate()  # after a failed commit it would go back to the pool with its locks
                    raise
        except DBAPIError as error:
            cause = f"the database cannot be used: {str(error.orig).splitlines()[0]}"
            raise Unavailable(Problem(cause, self._place)) from None

    @contextmanager
    def _transaction(self, *, write: bool) -> Iterator[Connection]:
        if self.is_sqlite:
            begin = [*_SQLITE_WRITER, "BEGIN IMMEDIATE"] if write else ["BEGIN"]
        elif write:
            begin = [f"SET LOCAL lock_timeout = '{WAIT_SECONDS}s'", f"SELECT pg_advisory_xact_lock({_WRITERS})"]
        else:
            begin = ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"]
        with nullcontext() if write else self._readers.one_more(), self._connection(self._engine) as connection:
            for statement in begin:
                connection.exec_driver_sql(statement)
            yield connection
            waits = write and self.is_sqlite and connection.exec_driver_sql("PRAGMA journal_mode").scalar() != "wal"
            with self._readers.none(WAIT_SECONDS) if waits else nullcontext():
                connection.commit()

    def _create(self, fill: Callable[[Connection], None]) -> None:
        with self._transaction(write=True) as connection:
            if revision_of(connection):
                raise refuse("this database holds a workspace already", self._place, "Give each workspace its own.")
            fill(connection)

    def _migrate(self) -> None:
        with self._transaction(write=False) as connection:
            current, known = revision_of(connection), revisions()
        if not current:
            raise refuse("the workspace's database is empty", self._place, "Restore it from a backup.")
        if current not in known:
            raise refuse("a newer gridsettle made this workspace", self._place, "Upgrade gridsettle.")
        if current != known[-1]:
            with self._transaction(write=True) as connection:
                upgrade(connection)


def _sqlite(path: Path, wait_seconds: int = WAIT_SECONDS) -> Engine:
    # The driver's own transaction handling would commit in the middle of a migration, so BEGIN is issued by hand.
    options = {"timeout": wait_seconds, "isolation_level": None}
    url, model = URL.create("sqlite", database=str(path)), _sqlite_model()
    pool = create_engine(url, connect_args=options, max_overflow=_NO_LIMIT).pool
    return _closed_when_dropped(Engine(pool, model.dialect, url, execution_options=model.get_execution_options()))


@cache
def _sqlite_model() -> Engine:
    """Compiling a query costs more than running it, so all SQLite files share one dialect and what it has compiled."""
    engine = create_engine("sqlite://", execution_options={"compiled_cache": LRUCache(_QUERIES_KEPT)})
    engine.connect().close()  # which shows the dialect what this SQLite can do
    engine.dispose()
    return engine


def _postgresql(url: str) -> Engine:
    try:
        parsed = make_url(url)
        if parsed.get_backend_name() not in ("postgresql", "postgres"):
            raise ValueError
        engine = create_engine(parsed.set(drivername="postgresql+psycopg"), pool_pre_ping=True, max_overflow=_NO_LIMIT)
    except (ArgumentError, ValueError):
        raise refuse("the database must be a URL like postgresql://user@host/name") from None
    except ImportError:
        raise refuse("PostgreSQL needs a driver", hint="Install it with: pip install 'psycopg[binary]'") from None
    return _closed_when_dropped(engine)


def _closed_when_dropped(engine: Engine) -> Engine:
    weakref.finalize(engine, engine.pool.dispose)
    return engine
