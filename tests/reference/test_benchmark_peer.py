"""The benchmark's inputs can be settled, and its hand-written peers get the reference's answer."""

from collections import Counter
from datetime import date
from importlib import import_module

import polars as pl
import pytest

from benchmarks import make_day, polars_peer
from benchmarks.same_lines import differences
from tests.reference.eim import Settlement

DAY, GENERATORS = date(2025, 6, 3), ["GEN_1", "GEN_2", "GEN_3"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("day")
    make_day.write_lists(path, GENERATORS)
    make_day.write_series(path, DAY, GENERATORS)
    return path


@pytest.fixture(scope="module")
def reference(folder):
    return Settlement(folder, DAY).lines


def test_the_one_charge_script_equals_the_reference(folder, reference):
    expected = Counter()
    for (charge_type, customer, _, _), cents in reference.items():
        if charge_type == "64750":
            expected[customer] += cents
    assert dict(polars_peer.totals(folder).iter_rows()) == dict(expected)


def test_the_whole_day_script_equals_the_reference(folder, reference, monkeypatch):
    monkeypatch.syspath_prepend(make_day.__file__.removesuffix("make_day.py"))
    lines = import_module("polars_day").lines(folder).filter(pl.col("cents") != 0)
    rows = lines.select("charge_type", "customer", pl.col("interval_start").dt.epoch("s"), "item", "cents").rows()
    assert sorted(rows) == sorted((*key, cents) for key, cents in reference.items())


def test_the_comparison_sees_a_cent_a_blank_and_a_lost_line():
    ours = pl.DataFrame({"item": pl.Series(["A", "B"], dtype=pl.Categorical), "cents": [1, 2]})
    assert differences(ours, ours.cast({"item": pl.Enum(["B", "A"])})) == []
    for wrong in (3, None):
        (found,) = differences(ours, ours.with_columns(cents=pl.Series([1, wrong])))
        assert found == f"cents differs in 1 lines. For ('B', 2) the script has {wrong}."
    assert differences(ours, ours.head(1))
