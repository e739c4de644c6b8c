"""Each of these once failed. They are too narrow for a random story to be sure of meeting them."""

import errno
import os
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from itertools import count
from threading import Event

import pytest
from sqlalchemy import text

import gridsettle
from engine.problems import Problem
from gridsettle.operations import folders
from gridsettle.operations.notices import notify
from gridsettle.operations.scheduling import inbox
from gridsettle.operations.site import Site
from gridsettle.store import database as databases
from gridsettle.store.database import Database, Unavailable
from tests.simulation.places import make_workspace
from tests.simulation.simulation import START

NOTICES = text("SELECT count(*) FROM notices")
TAKEN = "customer,interval_start,value\n{},2025-02-03T00:00-08:00,{}\n"


def site_in(folder, url=""):
    site = Site(make_workspace(folder / "workspace", url), START)
    (folder / "customers.csv").write_text("customer,name\nALDER,Alder\n")
    (folder / "energy_price.csv").write_text("interval_start,value\n2025-02-03T00:00-08:00,10\n")
    gridsettle.Workspace(site.root, now=START).import_files(folder.glob("*.csv"))
    return site


@pytest.fixture
def site(tmp_path, monkeypatch):
    """On SQLite with its rollback journal, where a deadlock shows in seconds."""
    monkeypatch.setattr(databases._sqlite, "__defaults__", (3,))
    return site_in(tmp_path)


def run_due(site, days=0):
    return gridsettle.Workspace(site.root, now=START + timedelta(days=days)).run_due()


def test_a_reader_within_a_reader_gets_past_a_writer_on_another_thread(site):
    written = Event()

    def write():
        with Site(site.root).database.writing() as session:
            notify(session, START, "ALDER", "Hello", "")
            written.set()

    with ThreadPoolExecutor(1) as pool:
        with site.database.reading() as session:
            assert session.exec(NOTICES).one() == (0,)
            writing = pool.submit(write)
            assert written.wait(60)
            time.sleep(0.2)  # for it to reach its commit
            assert site.database.rows(NOTICES) == [(0,)]
        writing.result()
    assert site.database.rows(NOTICES) == [(1,)]


def test_a_large_write_does_not_lock_out_its_own_reader(site):
    with site.database.writing() as session:
        notify(session, START, "ALDER", "Hello", "long " * 1_000_000)
        assert site.database.rows(NOTICES) == [(0,)]


def test_a_commit_that_fails_leaves_no_lock_behind(site):
    with closing(sqlite3.connect(site.database.path, timeout=0, isolation_level=None)) as other:
        other.executescript("BEGIN; SELECT * FROM notices;")
        with pytest.raises(Unavailable, match="locked"), site.database.writing() as session:
            session.exec(text("PRAGMA busy_timeout = 0"))
            notify(session, START, "ALDER", "Hello", "")
        other.executescript("BEGIN EXCLUSIVE; COMMIT;")  # which first ends its read
    with site.database.reading() as session:
        assert session.exec(NOTICES).one() == (0,)


@pytest.mark.parametrize(("customer", "goes_to"), [("ALDER", "imported"), ("NOBODY", "refused")])
def test_a_read_that_fails_once_decides_nothing_about_a_file(site, monkeypatch, customer, goes_to):
    rows, calls = Database.rows, count(1)

    def failing(*arguments, **values):
        if next(calls) == 1:
            raise Unavailable(Problem("the connection was lost"))
        return rows(*arguments, **values)

    monkeypatch.setattr(Database, "rows", failing)
    (site.root / "inbox/energy_taken.csv").write_text(TAKEN.format(customer, 1))
    with pytest.raises(OSError, match="the connection was lost"):
        run_due(site)
    run_due(site)
    assert [path.parent.parent.name for path in site.root.rglob("energy_taken.csv")] == [goes_to]


def test_a_correction_still_wins_when_a_crash_is_followed_by_an_earlier_clock(site, monkeypatch):
    (site.root / "inbox/energy_taken.csv").write_text(TAKEN.format("ALDER", 1))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(inbox, "import_files", interrupt)
        run_due(site, days=1)
    (site.root / "inbox/energy_taken.csv").write_text(TAKEN.format("ALDER", 2))
    run_due(site)
    assert gridsettle.Workspace(site.root).settle("2025-02-03").amount == 20


def test_a_scheduler_whose_lock_is_lost_does_no_more(tmp_path, database):
    if not database:
        pytest.skip("SQLite's lock goes only with its process")
    site = site_in(tmp_path, database)
    (site.root / "inbox/energy_taken.csv").write_text(TAKEN.format("ALDER", 1))
    own = "database = (SELECT oid FROM pg_database WHERE datname = current_database())"
    cut = text(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_locks WHERE locktype = 'advisory' AND {own}")
    workspace = gridsettle.Workspace(site.root, now=START + timedelta(days=30))
    with pytest.raises(Unavailable):
        workspace.run_due(report=lambda _: site.database.rows(cut))
    assert workspace.runs().is_empty()


def test_two_writers_of_one_file_do_not_share_a_draft(tmp_path, monkeypatch):
    path, fsync, turns = tmp_path / "posting.csv", os.fsync, count()

    def meanwhile(descriptor):
        if not next(turns):
            folders.write_whole(path, b"the other's")
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", meanwhile)
    folders.write_whole(path, b"mine")
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"posting.csv": b"mine"}
    assert next(turns) == 4  # each file, and then its folder


@pytest.mark.parametrize("cause", [errno.ENOSPC, errno.EXDEV])
def test_a_move_on_a_full_disk_leaves_no_part_of_a_file(tmp_path, monkeypatch, cause):
    def failing(number):
        def fail(*_):
            raise OSError(number, os.strerror(number))

        return fail

    (path := tmp_path / "old").write_text("whole")
    monkeypatch.setattr(os, "rename", failing(cause))
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(os, "fsync", failing(errno.ENOSPC))
        folders.move_whole(path, tmp_path / "new")
    assert list(tmp_path.iterdir()) == [path]
    monkeypatch.setattr(os, "rename", failing(errno.EXDEV))
    folders.move_whole(path, tmp_path / "new")
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"new": "whole"}


def interrupt(*_):
    raise KeyboardInterrupt
