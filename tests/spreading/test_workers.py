"""`--workers`, and ranges of days from Python."""

import socket
import sys
import weakref

import dask.config
import psutil
import pytest
from typer.testing import CliRunner

from engine.settlement.run import Settlement
from gridsettle.cli.commands import app
from gridsettle.cli.terminal import note
from gridsettle.operations.spreading.clusters import existing_cluster
from tests.intake.area import DAY, refusal
from tests.spreading.week import DAYS, NOW

NEXT_DAY = "2024-06-04"


def listening():
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = (each for process in processes for each in process.net_connections())
    return {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}


def run(area, *words):
    result = CliRunner().invoke(app, ["-w", str(area.path), "--now", NOW.isoformat(), *words], catch_exceptions=False)
    return result.exit_code, result.stdout, result.stderr


def test_local_workers_print_and_store_the_same_and_listen_only_on_loopback(tmp_path, serial, monkeypatch):
    spread = serial.copy(tmp_path / "spread")
    monkeypatch.setattr("gridsettle.cli.terminal.QUIET_SECONDS", 3600)
    for week in (serial, spread):
        week.workspace.adjust("ALDER", "7.00", "For the next statement")
    days = f"{DAYS[-3]}..{DAYS[-1]}"
    expected = run(serial, "settle", days)
    before, seen = listening(), set()
    monkeypatch.setattr("gridsettle.cli.commands.note", lambda notices: (note(notices), seen.update(listening())))
    assert run(spread, "settle", days, "--workers", "2") == expected
    assert (expected[0], expected[1].splitlines()[0]) == (1, f"{DAYS[-3]} initial: 54 lines, $5,167.00 billed.")
    assert (spread.records(), spread.digests()) == (serial.records(), serial.digests())
    assert {each.ip for each in seen - before} == {"127.0.0.1"}
    assert listening() <= before


def test_no_day_stays_in_memory_while_the_next_is_settled(serial, monkeypatch):
    made, alive, start = weakref.WeakValueDictionary(), [], Settlement.__init__

    def counted(run, *arguments):
        alive.append(len(made))
        made[id(run)] = run
        start(run, *arguments)

    monkeypatch.setattr(Settlement, "__init__", counted)
    monkeypatch.setattr("gridsettle.operations.spreading.memory.WORK_SECONDS", 0)
    serial.settle(days=DAYS[:3])
    assert alive == [0, 0, 0]
    made.clear()
    serial.workspace.whatif(*DAYS[1:3])
    assert alive[3:] == [0, 0]


def test_a_refused_day_is_raised_once_the_others_are_settled(loaded):
    message = refusal(loaded.workspace.settle_days, "2024-06-02", NEXT_DAY)
    assert [line for line in message.splitlines() if "was not settled" in line] == [
        f"{day} was not settled" for day in ("2024-06-02", NEXT_DAY)
    ]
    assert [(str(each.day), each.new) for each in loaded.workspace.settle_days(DAY, DAY)] == [(DAY, False)]


@pytest.mark.parametrize(
    ("spread", "message"),
    [
        ({"workers": 0}, "a whole number from 1, not 0"),
        ({"workers": "2"}, "a whole number from 1, not '2'"),
        ({"workers": 2, "cluster": "nowhere"}, "not both"),
        ({"cluster": "nowhere"}, "a cluster needs a workspace on PostgreSQL"),
    ],
)
def test_what_is_refused(originals, spread, message):
    assert message in refusal(originals[2].workspace.settle_days, DAY, DAY, **spread)


@pytest.mark.parametrize("verb", ["settle", "whatif"])
@pytest.mark.parametrize("words", ["--workers 0", "--workers 2 --cluster nowhere"])
def test_wrong_usage(originals, verb, words):
    assert run(originals[2], verb, DAY, *words.split())[:2] == (2, "")


def test_only_workers_need_dask(loaded, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert loaded.workspace.settle_days(DAY, DAY)[0].amount == 4920
    for verb in ("settle", "whatif"):
        assert "pip install distributed" in refusal(run, loaded, verb, DAY, "--workers", "2")


def test_a_cluster_that_is_down():
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        closed.bind(("127.0.0.1", 0))
        for protocol in ("tcp", "tls"):
            address = f"{protocol}://127.0.0.1:{closed.getsockname()[1]}"
            assert f"the cluster at {address} cannot be reached" in refusal(existing_cluster(address).__enter__)
