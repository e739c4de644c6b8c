"""Explaining from one customer's lines and readings alone."""

import sqlite3
from contextlib import closing
from datetime import date

import pytest

from engine.intake.excerpts import Excerpt
from gridsettle.statement import Statement
from tests.app.two_ways import both_ways, compare_replays
from tests.intake.area import BILL, DAY, METER, RESOURCES, Area, at, refusal, starts, table, whole_day

RESIDUAL = """title: Residual
source: A test
passes_on: 64750
versions:
  - {from: 2023-04-05, method: metered, every: hour, pool: 'operator_charge at "64750" - sum(amount("64750"))'}
"""


@pytest.fixture(scope="module")
def area(tmp_path_factory, originals):
    """BIRCH has a generator with a gap and a rejected reading. ALDER's has a correction of another length."""
    area = Area(tmp_path_factory.mktemp("replayed"), originals[0])
    (area.path / "charge_types/wapa-dsw-eim/64750-residual.yaml").write_text(RESIDUAL)
    files = whole_day(DAY)
    files["resources-b.csv"] = table(RESOURCES, "GEN/B,BIRCH,generator,HUB,no,,,")
    files["generation_meter-b.csv"] = table(METER, *(f"GEN/B,{t},2" for t in starts(5) if "T09:10" not in t))
    files["generation_base_schedule-b.csv"] = table(METER, *(f"GEN/B,{t},12" for t in starts(60)))
    files["operator_charge.csv"] += table(BILL, f"64750,{at('09:00')},500").partition("\n")[2]
    area.take(files)
    ends = f"{at('03:00')},{at('03:15')}"
    area.take({"generation_meter.csv": table("resource,interval_start,interval_end,value", f"GEN_A,{ends},6")})
    area.workspace.meters.reject("generation_meter", "GEN/B", DAY, at="11:00", reason="A test")
    area.settled()
    return area


@pytest.fixture(autouse=True)
def every_input_is_long(monkeypatch):
    monkeypatch.setattr("engine.intake.excerpts.LONG", 0)
    monkeypatch.setattr("engine.settlement.condensing.LEAST_LINES", 1)


def test_gaps_rulings_and_corrections_are_explained_as_by_a_whole_replay(area):
    assert compare_replays(area.path, DAY, with_determinants=True) == {"64750", "64750-residual", "64770"}
    narrow, whole = (
        Statement(date.fromisoformat(DAY), "", each) for each in both_ways(area.path, date.fromisoformat(DAY))
    )
    for customer, code, clock, words in (
        ("ALDER", "64750", "03:05", "spread evenly"),
        ("BIRCH", "64750", "09:10", "a straight line between"),
        ("BIRCH", "64750", "11:00", "A ruling by staff"),
        ("ALDER", "64750-residual", "09:00", "generation_meter estimated"),  # a mark on BIRCH's stored line
    ):
        found = narrow.explain(customer, code, at=clock)
        assert found == whole.explain(customer, code, at=clock)
        assert words in str(found)


def test_only_the_customer_s_lines_and_generators_are_worked_out(area):
    figures, _ = both_ways(area.path, date.fromisoformat(DAY))
    run = figures.worked("ALDER", ["64750", "64750-residual"], lambda run: run)
    assert {payer for lines in run.lines("64750", run.day) for payer in lines.customers} == {"ALDER"}
    days = run.lines("64750", run.day)[0].frame.days
    generators, loads = (run.readings(run.tariff.inputs[name], days) for name in ("generation_meter", "load_meter"))
    assert (set(generators.rows["resource"]), set(generators.keys["resource"])) == ({"GEN_A"}, {"GEN_A", "GEN/B"})
    assert not isinstance(loads, Excerpt)  # a load's schedule is its share of all loads


def test_a_replay_that_misses_the_stored_total_explains_nothing(area, tmp_path):
    edited = Area(tmp_path, area)
    with closing(sqlite3.connect(edited.path / "store/gridsettle.sqlite")) as database, database:
        database.execute("UPDATE totals SET cents = cents + 1 WHERE customer = 'ALDER' AND charge_type = '64750'")
    statement = edited.workspace.statement(DAY, customer="ALDER")
    assert "does not give its stored lines" in refusal(statement.explain, "ALDER", "64750")
    assert "does not give its stored lines" in refusal(statement.document, "xlsx")
