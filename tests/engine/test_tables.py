"""Steps on short tables plan no query. Each must give what Polars gives."""

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal, assert_series_equal

from engine.columns import nulls, or_else, quotients, true_at
from engine.keyed import ByCode, distinct, ids
from engine.tables import joined, kept, sorted_rows, unique_rows, with_columns

pytestmark = pytest.mark.usefixtures("either_length")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)
names = st.sampled_from(["", "B", "a", "b", "B10", "B9", "É", "😀", "\uff21", None])
rows = st.lists(st.tuples(names, st.integers(-2, 2)), max_size=12)


def table(rows, *columns):
    members, numbers = ([row[place] for row in rows] for place in (0, 1))
    return pl.DataFrame([ids(members, columns[0]), pl.Series(columns[1], numbers, dtype=pl.Int64)])


@seeded
@given(rows)
def test_unique_and_sorted_rows(rows):
    given = table(rows, "id", "t")
    assert_frame_equal(sorted_rows(given, ["id", "t"]), given.sort("id", "t"))
    assert_frame_equal(unique_rows(given), given.unique(), check_row_order=False)
    assert_series_equal(distinct(given["id"]), given["id"].unique(maintain_order=True))


@seeded
@given(rows, rows)
def test_joins(mine, theirs):
    left, in_order = table(mine, "id", "t"), {"maintain_order": "left_right"}
    for columns, on in (("id", "n"), ["id"]), (("id", "t"), ["id", "t"]):
        right = table(theirs, *columns)
        assert_frame_equal(joined(left, right, on), left.join(right, on=on, **in_order))
    right = table(theirs, "other", "n")
    assert_frame_equal(joined(left, right, ()), left.join(right, how="cross", **in_order))


@seeded
@given(rows)
def test_choosing_rows_and_replacing_columns(rows):
    given = table(rows, "id", "t")
    chosen = given["id"] != "a"
    assert true_at(chosen).to_list() == chosen.arg_true().to_list()
    assert nulls(chosen).to_list() == chosen.is_null().to_list()
    assert or_else(chosen, True).to_list() == chosen.fill_null(True).to_list()
    assert_frame_equal(kept(given, chosen), given.filter(chosen))
    assert_series_equal(quotients(given["t"], 2), given["t"] // 2)
    columns = chosen, given["t"].alias("n")
    assert_frame_equal(with_columns(given, *columns), given.with_columns(*columns))


@seeded
@given(st.dictionaries(names.filter(lambda name: name is not None), st.integers(0, 9)), st.lists(names))
def test_looking_up_ids(values, wanted):
    found = ByCode(ids(values), pl.Series(list(values.values()), dtype=pl.Int64))[ids(wanted)]
    assert found.to_list() == [values.get(name) for name in wanted]
