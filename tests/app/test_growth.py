"""What a day's run asks of the database must not grow with the days stored. benchmarks/recall.py times it."""

import re
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime

from sqlalchemy import Engine, event

from gridsettle.operations.settling import settle
from gridsettle.operations.site import Site
from gridsettle.results import no_progress
from tests.intake.area import DAY

DAILY = {"imports", "files", "pieces", "runs", "pins", "totals", "notices"}  # tables that every day adds to


def test_settling_and_explaining_walk_no_table_that_grows_daily(loaded):
    asked = {}

    def note(_connection, _cursor, statement, values, *_):
        if statement.startswith("SELECT"):
            asked[statement] = values

    event.listen(Engine, "before_cursor_execute", note)
    try:
        settle(Site(loaded.path), date.fromisoformat(DAY), None, no_progress, cut_off=datetime(2100, 1, 1, tzinfo=UTC))
        loaded.workspace.statement(DAY).explain("ALDER", "64750")
    finally:
        event.remove(Engine, "before_cursor_execute", note)
    with closing(sqlite3.connect(loaded.path / "store/gridsettle.sqlite")) as database:
        steps = [row[3] for each in asked.items() for row in database.execute(f"EXPLAIN QUERY PLAN {each[0]}", each[1])]
    assert any(step.startswith("SEARCH pieces") for step in steps)
    assert not DAILY & {found[1] for step in steps if (found := re.match(r"SCAN ([a-z]+)", step))}
