"""A real scheduler and two worker processes on loopback, against the same work done without them."""

import json
import os
import signal
import subprocess
import sys
import time
from datetime import date
from pathlib import Path
from uuid import uuid4

import dask.config
import pytest
from distributed import Client

import gridsettle
from gridsettle.operations.site import Site
from gridsettle.operations.spreading import clusters, dask_crew
from gridsettle.store.objects import Objects
from tests.intake.area import refusal
from tests.spreading.s3 import BUCKET
from tests.spreading.week import DAYS, NOW, RULES, Week, billed

pytestmark = [pytest.mark.long, pytest.mark.parametrize("database", ["postgresql"], indirect=True)]

ON_LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
QUIET = {  # an idle cluster would otherwise use more CPU than the tests do
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "1s",
    "DASK_DISTRIBUTED__ADMIN__SYSTEM_MONITOR__INTERVAL": "10s",
    "DASK_DISTRIBUTED__WORKER__MEMORY__MONITOR_INTERVAL": "10s",
}
SETTLED = DAYS[1:-1]


class Cluster:
    def __init__(self, folder):
        self.folder, self.bait, self.processes, self.workers = folder, folder / "bait", [], []

    def start(self):
        card = self.folder / "scheduler.json"
        self.scheduler = self.run("scheduler", "--port", "0", "--scheduler-file", card)
        deadline = time.monotonic() + 120
        while not (card.exists() and card.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.1)
        self.address = json.loads(card.read_text())["address"]

    def run(self, role, *words):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *ON_LOOPBACK, *map(str, words)]
        own = {"TRAP_BAIT": str(self.bait), "DASK_TEMPORARY_DIRECTORY": str(self.folder), **QUIET}
        self.processes.append(subprocess.Popen(command, env=os.environ | own, cwd=self.folder))
        return self.processes[-1]

    def hire(self, count):
        options = "--no-nanny", "--nthreads", "1", "--preload", Path(__file__).with_name("trap.py")
        self.workers = [each for each in self.workers if each.poll() is None]
        self.workers += [self.run("worker", self.address, *options) for _ in range(count - len(self.workers))]
        with Client(self.address) as client:
            client.wait_for_workers(count, timeout=120)

    def killed(self):
        return sum(each.poll() == -signal.SIGKILL for each in self.workers)


@pytest.fixture(scope="module")
def running(tmp_path_factory, s3):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    try:
        cluster.start()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()


@pytest.fixture
def cluster(database, running):
    running.hire(2)
    return running


@pytest.fixture
def week(tmp_path, database, s3):
    return Week(tmp_path / "spread", database, f"s3://{BUCKET}/{uuid4().hex}")


def test_whatif_gives_the_same_and_stores_nothing(cluster, tmp_path, database):
    week, shown = Week(tmp_path, database, tmp_path / "shared"), []
    week.settle(days=SETTLED[:2])
    week.correct(SETTLED[1])
    before, rate = (week.records(), week.digests()), {"standby_rate": "0.15 USD/MWh"}
    expected = week.workspace.whatif(DAYS[0], DAYS[-1], parameters=rate)
    watched = gridsettle.Workspace(week.path, now=NOW, progress=lambda *step: shown.append(step))
    impact = watched.whatif(DAYS[0], DAYS[-1], parameters=rate, cluster=cluster.address)
    assert impact.summary()["amount"].sum() == 2 * 120
    assert impact.summary().equals(expected.summary())
    assert (impact.days, impact.changes, impact.notices) == (expected.days, expected.changes, expected.notices)
    assert (week.records(), week.digests()) == before
    assert (f"Resettling {SETTLED[0]} on 2 workers", 0, 2) in shown
    assert shown[-1][1:] == (1, 2)


def test_a_worker_is_killed_and_every_record_is_as_without_workers(cluster, week, serial):
    def story(area, **spread):
        area.workspace.adjust("ALDER", "7.00", "For the next statement")
        area.workspace.adjust("BIRCH", "-2.00", "For one day", day=DAYS[3])
        told = [area.settle(**spread), area.settle("final", SETTLED[:4], **spread)]
        area.correct(DAYS[2])
        area.workspace.adjust("BIRCH", "0.05", "Enough for a resettlement")
        return [*told, area.settle("final", SETTLED[:2], **spread), area.settle("resettlement", SETTLED, **spread)]

    expected = story(serial)
    assert list(map(billed, expected)) == [
        ["refused", "5167.00", "5160.00", "5158.00", "5160.00", "5160.00", "refused"],
        ["0.00"] * 4,
        ["same", "refused"],
        ["0.05", "200.00", "1.00", "same", "refused"],
    ]
    assert "The load is heavy." in expected[0][1].notices[0]
    cluster.bait.touch()
    assert story(week, cluster=cluster.address) == expected
    assert cluster.killed() == 1
    assert week.records() == serial.records()
    spare = set(week.digests()) ^ set(serial.digests())  # June 3, as it would be had June 2 taken the adjustment
    assert [Site(week.path).objects.get_table(each)["cents"].sum() for each in spare] == [516_000]


def test_what_changes_while_days_are_worked_ahead_is_counted(running, week, serial, monkeypatch):
    """Each change is made once the workers have finished the days that it affects."""
    begun, submit = [], dask_crew.Crew._submit

    def finished(crew, work, day, arguments):
        (future := submit(crew, work, day, arguments)).exception()
        begun.append(str(day))
        return future

    def story(area, **spread):
        changes = {
            DAYS[0]: lambda: area.correct(DAYS[5]),  # which June 3 does not read
            DAYS[1]: lambda: area.correct(DAYS[2]),
            DAYS[2]: lambda: area.edit(RULES, "0.10", "0.20"),
            DAYS[3]: lambda: area.workspace.adjust("ALDER", "3.00", "Meanwhile", day=DAYS[4]),
            DAYS[4]: lambda: area.workspace.settle(DAYS[5]),
        }
        return area.settle(days=DAYS[:6], after=lambda day: changes.get(day, lambda: None)(), **spread)

    running.hire(1)
    monkeypatch.setattr(dask_crew.Crew, "_submit", finished)
    monkeypatch.setattr(dask_crew, "days_in_hand", lambda _threads: 2)
    expected = story(serial)
    assert billed(expected) == ["refused", "5160.00", "5360.00", "5402.00", "5403.00", "same"]
    assert story(week, cluster=running.address) == expected
    assert week.records() == serial.records()
    assert [begun.count(day) for day in DAYS[1:3]] == [1, 2]  # only a change that a day reads undoes its work


def test_what_stops_a_cluster_is_said_and_records_nothing(running, week, monkeypatch):
    def stopped(address=running.address):
        return refusal(week.workspace.settle_days, *SETTLED[:2], cluster=address)

    running.hire(1)
    assert "must be like tls://host:8786" in stopped("127.0.0.1")
    for module, who in ((clusters, "the worker at tcp://127.0.0.1"), (dask_crew, "a worker has gridsettle")):
        with monkeypatch.context() as patch:
            patch.setattr(module, "own_version", lambda: "99.0")
            assert who in (message := stopped())
            assert "but this is 99.0" in message
    with monkeypatch.context() as patch:
        patch.setattr(Objects, "has", lambda *_: False)
        assert f"stored the lines of {SETTLED[0]} where this machine cannot find them" in stopped()
    week.edit("gridsettle.toml", Site(week.path).settings.objects, str(week.folder / "unmounted"))
    week.workspace = gridsettle.Workspace(week.path)
    assert "unmounted: the folder of stored files is missing" in (message := stopped())
    assert f"a worker could not take {SETTLED[0]}" in message
    assert week.workspace.runs().is_empty()


def test_a_lost_scheduler_leaves_the_days_that_were_recorded(running, week):
    """It ends the cluster, so it comes last."""
    running.hire(1)
    with dask.config.set({"distributed.comm.timeouts.connect": "2s"}):
        lose = {"after": lambda _: (running.scheduler.kill(), running.scheduler.wait())}
        assert "scheduler was lost" in refusal(week.settle, days=SETTLED, cluster=running.address, **lose)
    assert week.workspace.runs()["operating_day"].to_list() == [date.fromisoformat(SETTLED[0])]
