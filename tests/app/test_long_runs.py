"""The steps that only a large day takes, on a small one."""

import errno
from datetime import UTC, datetime
from decimal import Decimal

import polars as pl
import pytest

from engine.settlement.listing import LINE_COLUMNS, Listing
from gridsettle.store import folder
from gridsettle.store.folder import Folder
from tests.intake.area import METER, USUAL, amounts, at, series, table

START, END = (datetime(2024, 6, 3, hour, tzinfo=UTC) for hour in (7, 8))


def test_a_large_day_is_stored_explained_and_verified_alike(listed, monkeypatch):
    monkeypatch.setattr("gridsettle.operations.filing.WORTH_A_THREAD", 1000)
    monkeypatch.setattr("engine.abreast.LEAST_ROWS", 0)
    listed.take(series())
    monkeypatch.setattr("engine.columns.SHORT", 0)
    monkeypatch.setattr("gridsettle.store.objects._LARGE", 0)
    statement = listed.settled()
    assert amounts(statement) == USUAL
    assert statement.detail().filter(item="GEN_A").select("quantity", "price", "unit", "amount").rows() == [
        (Decimal("0.5"), 40, "MWh", 20)
    ]
    assert "$20.00" in str(statement.explain("ALDER", "64750", item="GEN_A"))
    assert listed.workspace.verify().runs == 1


def test_a_large_file_that_cannot_be_written_fails_its_import(listed, monkeypatch):
    files, write = series(), Folder.write

    def failing(home, name, content):
        if content == files["rtd_price.csv"].encode():
            raise OSError(errno.ENOSPC, "No space left on device")
        write(home, name, content)

    monkeypatch.setattr("gridsettle.operations.filing.WORTH_A_THREAD", 1000)
    monkeypatch.setattr(Folder, "write", failing)
    with pytest.raises(OSError, match="No space"):
        listed.take(files)
    assert set(listed.workspace.imports()["import"]) == {1}


def test_faults_in_ids_and_times_are_told_alike_when_checked_side_by_side(listed, monkeypatch):
    files = {"load_meter.csv": table(METER, "NOBODY,2024-06-03T10:07-07:00,x", "NO_ONE,2024-06-31T10:00-07:00,1")}
    in_turn = listed.refused(files)
    assert "unknown resource NO_ONE" in in_turn
    monkeypatch.setattr("engine.abreast.LEAST_ROWS", 0)
    assert listed.refused(files) == in_turn


@pytest.fixture
def written(monkeypatch):
    """The name and content of each file that is synced, when any table counts as large."""
    calls, synced = [], folder._synced

    def noting(path, content):
        calls.append((path.name, content))
        return synced(path, content)

    monkeypatch.setattr("gridsettle.operations.reading_ahead.WORTH_A_THREAD", 1)
    monkeypatch.setattr(folder, "_synced", noting)
    return calls


def drafts_in(area):
    return list(area.path.glob("store/objects/**/.*"))


def test_a_file_written_ahead_is_written_once_and_not_for_a_dry_run_or_a_repeat(listed, written):
    files = {"rtd_price.csv": (text := series()["rtd_price.csv"])}
    for dry_run in (True, False, False):
        listed.take(files, dry_run=dry_run)
    assert [name for name, content in written if content == text.encode()] == ["draft"]
    assert (listed.workspace.verify().runs, drafts_in(listed)) == (0, [])


def test_a_file_written_ahead_is_not_kept_if_it_is_refused(listed, written):
    assert "unknown resource" in listed.refused({"load_meter.csv": table(METER, f"NOBODY,{at('10:00')},1")})
    assert ([name for name, _ in written], drafts_in(listed)) == (["draft"], [])


def test_a_file_that_cannot_be_synced_ahead_is_written_again(tmp_path, monkeypatch, written):
    faults = [OSError(errno.EIO, "Input/output error")]

    def failing_once(_descriptor):
        if faults:
            raise faults.pop()

    monkeypatch.setattr("os.fsync", failing_once)
    with (home := Folder(tmp_path)).expecting(content := b"text"):
        home.write("ab/abc", content)
    assert ([name for name, _ in written], home.names(), home.read("ab/abc")) == (["draft", "abc"], ["ab/abc"], content)


@pytest.mark.usefixtures("either_length")
@pytest.mark.parametrize("size", ["999999999.999999999", "1000000000", "9" * 29])
def test_packed_lines_keep_every_digit(size):
    def line(customer, quantity, marks):
        return customer, "1", "", "", START, END, "direct", quantity, "MWh", None, "", marks, 1

    rows = [line("B", Decimal(f"-{size}"), "estimated"), line("C", None, ""), line("A", Decimal("1e-9"), "")]
    listing = Listing([]).plus(pl.DataFrame(rows[:1], LINE_COLUMNS, orient="row"))
    listing = listing.plus(pl.DataFrame(rows[1:], LINE_COLUMNS, orient="row"))
    assert listing.packed().collect().cast(LINE_COLUMNS).rows() == listing.table().rows() == [rows[2], *rows[:2]]
