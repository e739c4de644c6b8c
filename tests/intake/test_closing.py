"""A base schedule closes 57 minutes before its hour. GEN_A keeps 12 MW, and each MW more costs it $40 an hour."""

from datetime import datetime

import pytest

from tests.intake.area import at, eide, whole_day

USUAL = 1460


def schedule(stamp, number=1, mw=13):
    return {
        f"{number}.xml": eide("M-7", "13:00", 60, [mw, mw], unit="MW", method="PutSchedule", stamp=stamp, number=number)
    }


@pytest.mark.parametrize(("stamp", "hours"), [("19:03:00", 2), ("19:03:01", 1), ("20:03:00", 1), ("20:03:01", 0)])
def test_a_message_moves_only_the_hours_that_were_open_when_it_was_sent(loaded, stamp, hours):
    notices = loaded.take(schedule(f"2024-06-03T{stamp}Z", mw=15)).notices
    assert loaded.imbalance() == USUAL + 120 * hours
    assert [f"for {2 - hours} of its values" in each for each in notices] == [True] * (hours < 2)


def test_a_late_message_does_not_beat_a_timely_one(loaded):
    loaded.take(schedule("2024-06-03T15:00:00Z", mw=15) | schedule("2024-06-03T23:00:00Z", 2, mw=18))
    assert loaded.imbalance() == USUAL + 240


def test_a_late_message_counts_where_nothing_else_gives_a_value(empty):
    files = whole_day()
    rows = files["generation_base_schedule.csv"].splitlines(keepends=True)
    files["generation_base_schedule.csv"] = "".join(row for row in rows if "T13" not in row and "T14" not in row)
    empty.take(files | schedule("2024-06-05T00:00:00Z", mw=15))
    assert empty.imbalance() == USUAL + 240


@pytest.mark.parametrize(("clock", "more"), [("12:03", 120), ("12:04", 0)])
def test_a_submission_in_a_case_is_stored_as_an_import(loaded, clock, more):
    fields = {"resource": "GEN_A", "starts": datetime.fromisoformat(at("13:00")), "mw": 15}
    now = loaded.at(f"2024-06-03T{clock}")
    now.cases.open("base-schedule", fields, role="customer", customer="ALDER")
    assert loaded.imbalance() == USUAL + more
    assert now.report("compliance", "2024-06-03", "2024-06-07")["minutes_late"].to_list() == ([] if more else [1])
    assert now.report("compliance", "2024-06-03", customer="BIRCH").is_empty()
