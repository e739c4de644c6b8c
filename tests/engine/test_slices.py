"""A long frame is worked out in slices, and along its grid. Here every frame counts as long."""

from datetime import date

import polars as pl
import pytest

import gridsettle
from benchmarks import make_day
from tests.reference.eim import Settlement

DAY, GENERATORS = date(2025, 6, 3), ["GEN_1", "GEN_2", "GEN_3", "GEN_4"]


def calc(folder):
    return gridsettle.calc(folder, tariff="wapa-dsw-eim", day=DAY, only=["64750", "64700"])


def slice_everything(monkeypatch):
    monkeypatch.setattr("engine.settlement.slices.LEAST_ROWS", 1)
    monkeypatch.setattr("engine.evaluation.frame.WORTH_PROJECTING", 0)
    monkeypatch.setattr("engine.evaluation.evaluator.WORTH_PROJECTING", 0)
    monkeypatch.setattr(pl, "thread_pool_size", lambda: 3)


def drop_rows(path, *starts):
    path.write_text("".join(row for row in path.read_text().splitlines(True) if not row.startswith(starts)))


@pytest.fixture
def folder(tmp_path):
    make_day.write_lists(tmp_path, GENERATORS)
    make_day.write_series(tmp_path, DAY, GENERATORS)
    return tmp_path


def test_slices_give_the_reference_lines(folder, monkeypatch):
    slice_everything(monkeypatch)
    lines = calc(folder).detail().filter(pl.col("amount") != 0)
    found = lines.select("charge_type", "customer", pl.col("interval_start").dt.epoch("s"), "item", "amount").rows()
    wanted = [(*key, cents) for key, cents in Settlement(folder, DAY).lines.items() if key[0] in ("64750", "64700")]
    assert sorted((*key, amount * 100) for *key, amount in found) == sorted(wanted)


def test_a_generator_with_no_line_needs_no_price(folder, monkeypatch):
    for name in ("generation_meter", "generation_base_schedule"):
        rows, path = pl.read_csv(folder / f"{name}.csv", infer_schema=False), folder / f"{name}.csv"
        rows.with_columns(value=pl.when(resource="GEN_2").then(pl.lit("0")).otherwise("value")).write_csv(path)
    resources = pl.read_csv(folder / "resources.csv", infer_schema=False)
    moved = pl.when(resource="GEN_2").then(pl.lit("UNPRICED")).otherwise("node")
    resources.with_columns(node=moved).write_csv(folder / "resources.csv")
    whole = calc(folder).detail()
    slice_everything(monkeypatch)
    assert calc(folder).detail().equals(whole)
    assert set(GENERATORS) - set(whole["item"]) == {"GEN_2"}


def test_a_mark_in_one_slice_stays_on_its_line(folder, monkeypatch):
    drop_rows(folder / "generation_meter.csv", "GEN_4,2025-06-03T12:00")
    whole = calc(folder).detail()
    slice_everything(monkeypatch)
    assert calc(folder).detail().equals(whole)
    assert whole.filter(marks="generation_meter estimated")["item"].to_list() == ["GEN_4"]


def test_a_refusal_names_what_every_slice_lacks(folder, monkeypatch):
    drop_rows(folder / "generation_base_schedule.csv", "GEN_1,2025-06-03T01", "GEN_4,2025-06-03T23")
    slice_everything(monkeypatch)
    with pytest.raises(gridsettle.Refusal, match=r"(?s)GEN_1.*GEN_4"):
        calc(folder)
