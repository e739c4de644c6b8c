import operator
from decimal import Decimal
from fractions import Fraction
from math import floor

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.numbers.decimals import parse_numbers, show_money, show_number, to_decimals
from engine.numbers.exact import Exact

pytestmark = pytest.mark.usefixtures("either_length")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)
edges = [0, 1, 2**62, 2**63 - 1, 2**63, 2**64, 2**126, 2**127 - 1, 2**127, 10**50]
numerators = st.integers(-1000, 1000) | st.sampled_from(edges + [-edge for edge in edges]) | st.integers()
fractions = st.builds(Fraction, numerators, st.sampled_from([1, 2, 3, 12, 1000, 10**18, 2**70 + 1]) | st.integers(1))
pairs = st.lists(st.tuples(fractions, fractions), max_size=6)


def half_away(value):
    return floor(abs(value) + Fraction(1, 2)) * (1 if value > 0 else -1)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
@seeded
@given(pairs)
def test_arithmetic_and_rounding_equal_fractions_at_every_width(operation, rows):
    result = operation(Exact.of([a for a, _ in rows]), Exact.of([b for _, b in rows]))
    wanted = [None if operation is operator.truediv and not b else operation(a, b) for a, b in rows]
    assert result.fractions() == wanted
    assert result.rounded().fractions() == [None if value is None else half_away(value) for value in wanted]
    assert result.floor().fractions() == [None if value is None else floor(value) for value in wanted]


@pytest.mark.parametrize("size", [3, 2**20, 2**21, 2**31, 2**32 - 1, 2**61, 2**62, 2**63 - 1])
def test_a_limit_that_is_carried_through_steps_never_lets_one_wrap(size):
    def steps(a, b, scaled):
        mixed = scaled((a - b) * a + b, Fraction(-7, 2))
        return [a + a + a, a - b - b, mixed, mixed * b, (a - a) * mixed * a, scaled(scaled(a, 0), 2**70) + b]

    rows = [(size, -size), (-size, 1), (0, size)]
    places = pl.Series([0, 1, 2, 0], dtype=pl.UInt32)
    a, b = (
        Exact(pl.Series(column), 3 + 2 * place).gather(places) for place, column in enumerate(zip(*rows, strict=True))
    )
    wanted = [steps(Fraction(rows[row][0], 3), Fraction(rows[row][1], 5), operator.mul) for row in places]
    found = steps(a, b, lambda values, factor: values.scaled(Fraction(factor)))
    for result, values in zip(found, zip(*wanted, strict=True), strict=True):
        assert result.fractions() == list(values)
        assert result.rounded().fractions() == list(map(half_away, values))


@pytest.mark.parametrize("places", [[1, 2, 3], [0, 2, 1, 3], [1, 1, 3], [1, None, 3], []])
def test_places_that_only_seem_to_be_a_stretch(places):
    found = Exact(pl.Series([10, 11, 12, 13])).gather(pl.Series(places, dtype=pl.UInt32))
    assert found.fractions() == [None if place is None else 10 + place for place in places]


@pytest.mark.parametrize("groups", [[0, 1, 2], [2, 0, 1]])
@pytest.mark.parametrize("size", [5, 2**100, 2**200])
def test_sums_of_one_row_each(groups, size):
    values = [Fraction(size, 3), None, Fraction(-1, 3)]
    sums = Exact.of(values).sum_by(pl.Series(groups, dtype=pl.UInt32), 3)
    assert sums.fractions() == [values[groups.index(group)] for group in range(3)]


@seeded
@given(pairs)
def test_lesser_greater_and_sign_equal_fractions(rows):
    left, right = Exact.of([a for a, _ in rows]), Exact.of([b for _, b in rows])
    assert left.lesser(right).fractions() == [min(row) for row in rows]
    assert left.greater(right).fractions() == [max(row) for row in rows]
    assert abs(-left).fractions() == [abs(a) for a, _ in rows]


@seeded
@given(st.lists(st.tuples(st.integers(0, 2), fractions | st.none()), max_size=40))
def test_group_sums_equal_fractions(rows):
    groups = pl.Series([group for group, _ in rows], dtype=pl.UInt32)
    terms = [[value for group, value in rows if group == wanted] for wanted in range(4)]
    sums = Exact.of([value for _, value in rows]).sum_by(groups, 4)
    assert sums.fractions() == [None if None in each else sum(each) for each in terms]


@seeded
@given(st.lists(st.decimals(-(10**15), 10**15, places=3) | st.decimals(-1, 1, places=20), max_size=8))
def test_text_is_read_to_its_last_digit(values):
    texts = pl.Series([str(value) for value in values], dtype=pl.String)
    assert parse_numbers(texts).fractions() == [Fraction(value) for value in values]


@pytest.mark.parametrize("longest", ["7", "9" * 19, "-" + "9" * 19 + "." + "9" * 19, "0." + "0" * 18 + "1"])
def test_plain_decimals_are_read_exactly(longest):
    texts = ["0", "-0", "+5", "007", "-0.5", "1.250", "+0.001", longest]
    assert parse_numbers(pl.Series(texts, dtype=pl.String)).fractions() == [Fraction(text) for text in texts]


def test_text_that_is_no_number_is_missing():
    texts = ["1.5", "", None, "NaN", "inf", "1,000", "1_000", "1/2", "1e999", "٣", "2.5e-3", ".5", "+4."]
    wanted = [Fraction(3, 2), *[None] * 9, Fraction(1, 400), Fraction(1, 2), 4]
    assert parse_numbers(pl.Series(texts)).fractions() == wanted


def test_numbers_are_shown_exactly():
    values = Exact.of([Fraction(1, 200), Fraction(-1, 200), Fraction(2, 3), None])
    assert to_decimals(values, 2).to_list() == [Decimal("0.01"), Decimal("-0.01"), Decimal("0.67"), None]
    assert [show_number(value) for value in (Fraction(1200), Fraction(-5, 4), Fraction(2, 3), Fraction(0))] == [
        "1,200",
        "-1.25",
        "0.666666…",
        "0",
    ]
    assert show_money(-123405) == "-$1,234.05"


@pytest.mark.parametrize("size", [1, 2**62, 2**126])
def test_runs_are_summed_without_overflow_or_not_at_all(size):
    sums = Exact.of([Fraction(size, 3)] * 5).sum_runs(pl.Series([2, 4], dtype=pl.UInt32))
    assert (sums and sums.fractions()) == ([size, Fraction(2 * size, 3)] if size < 2**126 else None)
