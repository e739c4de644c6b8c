"""The steps that only a large day takes, on a small one."""

import errno
from datetime import UTC, datetime
from decimal import Decimal

import polars as pl
import pytest

from engine.settlement.listing import LINE_COLUMNS, Listing
from gridsettle.store.folder import Folder
from tests.intake.area import USUAL, amounts, series

START, END = (datetime(2024, 6, 3, hour, tzinfo=UTC) for hour in (7, 8))


def test_a_large_day_is_stored_explained_and_verified_alike(listed, monkeypatch):
    monkeypatch.setattr("gridsettle.operations.filing.WORTH_A_THREAD", 1000)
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

    def failing(folder, name, content):
        if content == files["rtd_price.csv"].encode():
            raise OSError(errno.ENOSPC, "No space left on device")
        write(folder, name, content)

    monkeypatch.setattr("gridsettle.operations.filing.WORTH_A_THREAD", 1000)
    monkeypatch.setattr(Folder, "write", failing)
    with pytest.raises(OSError, match="No space"):
        listed.take(files)
    assert set(listed.workspace.imports()["import"]) == {1}


@pytest.mark.usefixtures("either_length")
@pytest.mark.parametrize("size", ["999999999.999999999", "1000000000", "9" * 29])
def test_packed_lines_keep_every_digit(size):
    def line(customer, quantity, marks):
        return customer, "1", "", "", START, END, "direct", quantity, "MWh", None, "", marks, 1

    rows = [line("B", Decimal(f"-{size}"), "estimated"), line("C", None, ""), line("A", Decimal("1e-9"), "")]
    listing = Listing([]).plus(pl.DataFrame(rows[:1], LINE_COLUMNS, orient="row"))
    listing = listing.plus(pl.DataFrame(rows[1:], LINE_COLUMNS, orient="row"))
    assert listing.packed().collect().cast(LINE_COLUMNS).rows() == listing.table().rows() == [rows[2], *rows[:2]]
