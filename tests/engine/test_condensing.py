"""Condensed lines must come to the same cents and marks for each customer, item and hour."""

import polars as pl
import pytest

from engine.settlement.condensing import condensed

SCHEMA = {"customer": pl.String, "item": pl.Categorical, "interval_start": pl.Int64, "marks": pl.Categorical}


@pytest.fixture(autouse=True)
def every_record_is_long(monkeypatch):
    monkeypatch.setattr("engine.settlement.condensing.LEAST_LINES", 1)


def hours(*lines):
    rows = [(customer, item, minute * 60 * 10**6, marks, cents) for customer, item, minute, marks, cents in lines]
    found = condensed(pl.DataFrame(rows, {**SCHEMA, "cents": pl.Int64}, orient="row"), 3600)
    sums = {}
    for customer, item, start, marks, cents in found.rows():
        total, seen = sums.get(key := (customer, item, start // (3600 * 10**6)), (0, ""))
        sums[key] = total + cents, seen or marks
    return len(found), sums


def test_an_item_s_lines_in_an_hour_become_one_and_keep_their_marks():
    lines = [("A", "G", 0, "", 1), ("A", "H", 0, "", 20), ("A", "G", 5, "estimated", 300), ("A", "G", 55, "", 4000)]
    count, sums = hours(*lines, ("A", "G", 60, "", 5), ("A", "G", 65, "", -5))
    assert sums == {("A", "G", 0): (4301, "estimated"), ("A", "H", 0): (20, ""), ("A", "G", 1): (0, "")}
    assert count == 4


def test_two_customers_lines_of_one_item_stay_apart():
    assert hours(("A", "G", 0, "", 1), ("B", "G", 5, "", 2))[1] == {("A", "G", 0): (1, ""), ("B", "G", 0): (2, "")}


def test_a_sum_does_not_wrap():
    assert hours(("A", "G", 0, "", 2**62), ("A", "G", 5, "", 2**62))[1] == {("A", "G", 0): (2**63, "")}
