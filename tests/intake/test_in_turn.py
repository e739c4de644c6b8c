"""An import that is too much to hold is read a file at a time, and comes to the same."""

import errno
import gc
import io
import os
import sqlite3
import weakref
from contextlib import closing
from zipfile import ZipFile

import pytest

from gridsettle.operations import reading
from gridsettle.operations.reading_ahead import is_too_much
from gridsettle.store.spool import Spool, spool_in
from tests.intake.area import BILL, DAY, METER, TAG, USUAL, Area, amounts, at, eide, lists, series, table

RECORDS = (
    "SELECT * FROM files",
    "SELECT id, file_id, table_name, day, layout, member, issued FROM pieces",
)


def files():
    """The lists sort after the readings that need them, and one is inside a zip."""
    with ZipFile(zipped := io.BytesIO(), "w") as archive:
        archive.writestr("resources.csv", lists()["resources.csv"])
    message = eide("M-7", "03:00", 5, [1])
    return {
        **{name: text for name, text in lists().items() if name != "resources.csv"},
        **series(DAY, "2024-06-04"),
        "generation_meter-again.csv": series(DAY, "2024-06-04")["generation_meter.csv"],
        "message.xml": message,
        "message-retry.xml": message + "\n",
        "operator_charge-2.csv": table(f"{BILL},note", *[f"64770,{at('10:00')},100,twice"] * 2),
        "tag_fmm.csv": table(TAG),
        "z.zip": zipped.getvalue(),
    }


def records(area):
    with closing(sqlite3.connect(area.path / "store/gridsettle.sqlite")) as connection:
        return [connection.execute(query).fetchall() for query in RECORDS]


@pytest.fixture
def in_turn(monkeypatch):
    return lambda: monkeypatch.setattr("gridsettle.operations.importing.is_too_much", lambda _: True)


def test_one_large_file_or_a_few_small_ones_are_held_together():
    assert not any(map(is_too_much, ([], [10**9, 10**8, 10**8], [10**4] * 100)))
    assert is_too_much([10**7] * 10)


def test_the_same_is_stored_and_said(empty, tmp_path, originals, in_turn):
    folder, other = empty.write(files()), Area(tmp_path / "other", originals[0])
    at_once = other.workspace.import_files(folder)
    in_turn()
    assert empty.workspace.import_files(folder) == at_once
    assert at_once.unchanged == ("generation_meter.csv", "message.xml")
    assert records(empty) == records(other)
    assert amounts(empty.settled()) == USUAL


def test_faults_across_files_are_all_named_and_nothing_is_stored(listed, in_turn):
    faulty = {
        "generation_meter-1.csv": table(METER, f"GEN_A,{at('18:05')},1"),
        "generation_meter-2.csv": table(METER, f"GEN_A,{at('18:05')},2", f"GEN_X,{at('18:05')},2"),
        "rtd_price.csv": "",
    }
    at_once = listed.refused(faulty)
    in_turn()
    assert listed.refused(faulty) == at_once
    assert all(cause in at_once for cause in ("is empty", "GEN_X", "has two values"))


def test_a_file_is_let_go_before_the_next_is_read(listed, in_turn, monkeypatch):
    parse, tables, held = reading.Reader.parse, [], []

    def watched(reader, name, content):
        held.append(sum(each() is not None for each in tables))
        source = parse(reader, name, content)
        tables.extend(map(weakref.ref, source.contents))
        return source

    monkeypatch.setattr(reading.Reader, "parse", watched)
    in_turn()
    gc.disable()  # the command line seldom collects cycles
    try:
        listed.take(series())
    finally:
        gc.enable()
    assert held == [0] * len(series())


def test_files_wait_elsewhere_if_the_workspace_has_no_store_folder(tmp_path):
    with spool_in(tmp_path / "store") as spool:
        first = spool.keep(b"one")
        assert first() == b"one"
        assert (spool.keep(b"three")(), first()) == (b"three", b"one")


def test_a_full_disk_is_named_by_its_folder(tmp_path):
    class Full(io.BytesIO):
        def write(self, _):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.raises(OSError, match="No space left") as raised:
        Spool(Full(), tmp_path).keep(b"one")
    assert raised.value.filename == str(tmp_path)
