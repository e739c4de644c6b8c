"""One query: its limits, pauses, retries and errors."""

import sqlite3
from contextlib import closing, suppress
from datetime import date, timedelta
from threading import Event

import pytest

from adapters.oasis import download
from adapters.oasis.queries import Query, queries_for
from engine.local_time import Days, LocalTime
from gridsettle.operations.fetching import pacing
from gridsettle.operations.fetching.asking import Server
from gridsettle.operations.site import Site
from tests.fetching.mirror import THROTTLE, Mirror, error
from tests.intake.area import ZONE, refusal

PACIFIC = LocalTime(ZONE)
QUERY = Query("PRC_LMP", Days(date(2024, 6, 3), date(2024, 6, 3)), ("HUB", "A&B C"), 1)


@pytest.fixture
def server(tmp_path, mirror):
    def made(more="", base=mirror.base):
        (tmp_path / "store").mkdir(exist_ok=True)
        (tmp_path / "gridsettle.toml").write_text(f'format = 1\ntariff = "any"\n[oasis]\nbase = "{base}"\n{more}')
        return Server(Site(tmp_path), PACIFIC)

    return made


def test_a_query_is_spelt_as_oasis_wants(server, mirror):
    server("versions = { PRC_LMP = 12 }", base=f"{mirror.base}/").ask(QUERY)
    assert mirror.paths == {"/oasisapi/SingleZip"}
    assert mirror.queries == [
        {
            "queryname": "PRC_LMP",
            "startdatetime": "20240603T07:00-0000",
            "enddatetime": "20240604T07:00-0000",
            "version": "12",
            "market_run_id": "DAM",
            "node": "HUB,A&B C",
            "resultformat": "6",
        }
    ]


@pytest.mark.parametrize(
    ("first", "spans"),
    [
        (date(2024, 6, 1), ["2024-06-01..2024-06-30", "2024-07-01"]),
        (date(2024, 11, 1), ["2024-11-01..2024-11-29", "2024-11-30..2024-12-01"]),  # 30 days would be 721 hours
    ],
)
def test_a_query_has_at_most_30_days_and_10_nodes(first, spans):
    nodes = [f"N{number:02}" for number in range(11)]
    queries = queries_for("PRC_LMP", {first + timedelta(days=n): nodes for n in range(31)}, PACIFIC)
    expected = [(span, some) for span in spans for some in (nodes[:10], nodes[10:])]
    assert [(str(query.days), list(query.nodes)) for query in queries] == expected


def test_the_pause_holds_between_commands(server, clock):
    server().ask(QUERY)
    clock.now += 2
    server().ask(QUERY)
    clock.now += 5
    server().ask(QUERY)
    clock.now -= 3600
    server().ask(QUERY)
    server("pause_seconds = 0.5").ask(QUERY)
    assert clock.sleeps == [3, 5, 0.5]


def test_no_other_process_can_ask_during_a_turn(tmp_path):
    with closing(sqlite3.connect(tmp_path / pacing.LOCK, timeout=0)) as other:
        with pacing.taking_turn(tmp_path, 5), pytest.raises(sqlite3.OperationalError, match="locked"):
            other.execute("BEGIN IMMEDIATE")
        other.execute("BEGIN IMMEDIATE")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (429, "asked too often (status 429)"),
        (THROTTLE, "asked too often"),
        (b"<!DOCTYPE html><html>Back soon</html>", "a web page"),
        (503, "status 503"),
        (error(1015, "Still working"), "OASIS error 1015: Still working"),
        (lambda handler: None, "the connection failed"),
        (lambda handler: handler.answer(b"PK", Content_Length=100), "cut short"),
        (b"", "cut short"),
    ],
    ids=["429", "throttle page", "other page", "503", "1015", "dropped", "cut short", "empty"],
)
def test_a_passing_fault_is_retried_with_back_off_and_a_bound(server, mirror, clock, reply, cause):
    mirror.script = [reply] * 5
    message = refusal(server().ask, QUERY)
    assert cause in message
    assert "after 4 attempts" in message
    assert (len(mirror.queries), clock.sleeps) == (4, [10, 20, 40])
    assert server().ask(QUERY).startswith(b"PK")


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (error(1020, "Bad version"), "OASIS error 1020: Bad version\n  Name another under [oasis]"),
        (error(1017), "Ask for 10 nodes or fewer"),
        (404, "status 404\n  Check base"),
        (lambda handler: handler.answer(b"PK", Content_Length=10**12), "larger than 100,000,000 bytes"),
    ],
    ids=["1020", "1017", "404", "huge"],
)
def test_a_lasting_fault_is_not_retried(server, mirror, reply, cause):
    mirror.script = [reply]
    assert cause in refusal(server().ask, QUERY)
    assert len(mirror.queries) == 1


def test_a_reply_of_unstated_length_is_bounded(server, mirror, monkeypatch):
    monkeypatch.setattr(download, "MOST_BYTES", 100)
    mirror.script = [lambda handler: handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + b"x" * 101)]
    assert "larger than 100 bytes" in refusal(server().ask, QUERY)


def test_a_reply_that_never_ends_is_cut_off(server, mirror):
    def trickle(handler):
        with suppress(OSError):
            handler.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
            while not Event().wait(0.002):
                handler.wfile.write(b"x")

    mirror.script = [trickle]
    assert "took more than 0.05 seconds" in refusal(server("timeout_seconds = 0.05\nattempts = 1").ask, QUERY)


def test_a_redirect_is_not_followed(server, mirror):
    elsewhere = Mirror()
    mirror.script = [lambda handler: handler.answer(b"", 302, Location=f"{elsewhere.base}/SingleZip?a=b")]
    message = refusal(server().ask, QUERY)
    elsewhere.stop()
    assert f"redirects to {elsewhere.base}/SingleZip," in message
    assert elsewhere.queries == []


def test_a_server_that_is_down_is_soon_left_alone(server, mirror):
    mirror.script, one = [500] * 9, server("attempts = 2")
    messages = [refusal(one.ask, QUERY) for _ in range(3)]
    assert messages[2] == "the remaining queries were not made, since the server answered with status 500"
    assert len(mirror.queries) == 4


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"base": ""}, "downloading is off"),
        ({"base": "file:///prices"}, "oasis.base"),
        ({"more": "versions = { PRC_LPM = 1 }"}, "Did you mean PRC_LMP?"),
        ({"more": 'duns = "12345"'}, "oasis.duns"),
        ({"more": 'provider_code = "A\\n"'}, "oasis.provider_code"),
    ],
)
def test_bad_settings_are_refused(server, settings, cause):
    assert cause in refusal(server, **settings)


def test_caisos_own_errors_are_understood(server, mirror, shared):
    names = ("http_429_body.html", "err_1000.xml", "err_1020_INVALID_REQUEST.zip")
    mirror.script = [(shared / "samples/oasis/errors" / name).read_bytes() for name in names]
    assert str(server().ask(QUERY)) == "OASIS error 1000: No data returned for the specified selection"
    assert "OASIS error 1020: Version parameter is missing or is invalid" in refusal(server().ask, QUERY)
