"""On seeded random days, the product agrees with the reference in every line."""

from collections import Counter
from types import SimpleNamespace

import pytest

import gridsettle
from tests.reference.eim import ASSIGNED_CODES, IMBALANCE_CODES, Settlement
from tests.reference.random_day import write_random_day

pytestmark = pytest.mark.long

SEEDS = range(25)
DIRECT_CHARGE_TYPES = {*IMBALANCE_CODES, *ASSIGNED_CODES, "EIM1T"}


def product_lines(folder, day, submitted):
    parameters = {"loads_submit_base_schedules": "yes"} if submitted else None
    detail = gridsettle.calc([folder], tariff="wapa-dsw-eim", day=day, parameters=parameters).detail()
    lines = {}
    for row in detail.iter_rows(named=True):
        key = row["charge_type"], row["customer"], int(row["interval_start"].timestamp()), row["item"]
        assert key not in lines, f"{key} has two lines"
        lines[key] = row["amount"] * 100
    return {key: cents for key, cents in lines.items() if cents}


@pytest.fixture(scope="module", params=SEEDS, ids="seed {}".format)
def settled(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("day")
    day, submitted = write_random_day(folder, request.param)
    reference = Settlement(folder, day, submitted)
    return SimpleNamespace(seed=request.param, reference=reference, lines=product_lines(folder, day, submitted))


def first_differences(found, expected):
    """A few (key, found, expected), as pytest takes minutes to show how two large dicts differ."""
    pairs = ((key, found.get(key), expected.get(key)) for key in sorted(found | expected))
    return [(key, one, other) for key, one, other in pairs if one != other][:10]


def test_every_line_equals_the_reference(settled):
    assert first_differences(settled.lines, settled.reference.lines) == []


def test_the_lines_of_each_pool_sum_to_the_pool(settled):
    passed_on = Counter()
    for (charge_type, _, start, _), cents in settled.lines.items():
        if charge_type not in DIRECT_CHARGE_TYPES:
            passed_on[charge_type, start] += cents
    assert first_differences(dict(passed_on), settled.reference.pools) == []


def test_the_order_of_rows_never_matters(settled, tmp_path):
    day, submitted = write_random_day(tmp_path, settled.seed, shuffle_seed=settled.seed + 1)
    assert first_differences(product_lines(tmp_path, day, submitted), settled.lines) == []


@pytest.mark.parametrize("seed", SEEDS[:7])
def test_the_steps_for_long_columns_give_the_same_lines(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("engine.columns.SHORT", 0)
    day, submitted = write_random_day(tmp_path, seed)
    assert first_differences(product_lines(tmp_path, day, submitted), Settlement(tmp_path, day, submitted).lines) == []


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_the_threads_of_a_large_day_give_the_same_lines(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("engine.settlement.run.LARGE_DAY", 0)
    monkeypatch.setattr("gridsettle.operations.reading_ahead.WORTH_A_THREAD", 0)
    day, submitted = write_random_day(tmp_path, seed)
    assert first_differences(product_lines(tmp_path, day, submitted), Settlement(tmp_path, day, submitted).lines) == []
