"""The workspaces of a simulation, and their records as plain SQL reads them."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import psycopg

from gridsettle.operations.settings import SETTINGS_FILE
from gridsettle.operations.site import DATABASE, create_site

SQLITE, WAL, POSTGRESQL = "sqlite", "sqlite-wal", "postgresql"
_TARIFF = Path(__file__).with_name("tariff")


def make_workspace(folder, url):
    own = {path.relative_to(_TARIFF).as_posix(): path.read_text() for path in _TARIFF.rglob("*.yaml")}
    create_site(folder, "small", url, own)
    shutil.rmtree(folder / "features")
    with (folder / SETTINGS_FILE).open("a") as settings:
        settings.write("[scheduler]\nquiet_seconds = 0\n")
    return folder


@dataclass(frozen=True)
class Place:
    folder: Path
    url: str = ""

    def records(self):
        """Every table's rows, alike from either database."""
        if self.url:
            connection, tables = (
                psycopg.connect(self.url),
                "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
            )
        else:
            connection, tables = self._sqlite(), "SELECT name FROM sqlite_master WHERE type = 'table'"
        found = {}
        with closing(connection):
            for (table,) in connection.execute(tables).fetchall():
                cursor = connection.execute(f"SELECT * FROM {table} ORDER BY 1")
                names = [column[0] for column in cursor.description]
                found[table] = [dict(zip(names, map(_plain, row), strict=True)) for row in cursor]
        return found

    def use_write_ahead_log(self):
        with closing(self._sqlite()) as connection:
            connection.execute("PRAGMA journal_mode = WAL")

    def copy(self, folder, server):
        """While no clerk is at work."""
        shutil.copytree(self.folder, folder, ignore=shutil.ignore_patterns("*-shm"))
        if not self.url:
            return Place(folder)
        url, settings = server.new_database(like=self.url), folder / SETTINGS_FILE
        settings.write_text(settings.read_text().replace(self.url, url))
        return Place(folder, url)

    def discard(self, server):
        if self.folder.exists():
            shutil.rmtree(self.folder)
        if self.url:
            server.drop(self.url)

    def _sqlite(self):
        return sqlite3.connect(self.folder / DATABASE)


def _plain(value):
    if isinstance(value, datetime):
        return value.isoformat(" ", "microseconds")
    return value.isoformat() if isinstance(value, date) else value
