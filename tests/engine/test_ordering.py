import random
from datetime import UTC, datetime, timedelta

import polars as pl
import pytest

from engine.ordering import in_order

pytestmark = pytest.mark.usefixtures("either_length")
NOON = datetime(2025, 6, 3, 12, tzinfo=UTC)
COLUMNS = {"id": pl.Categorical, "time": pl.Datetime("us", "UTC"), "other": pl.Categorical, "row": pl.Int64}


@pytest.mark.parametrize("seconds", [[0], [-600, 0, 300, 3600], [0, 1e-6, 2e11]], ids=["one", "even", "past 64 bits"])
def test_rows_come_in_the_order_of_their_text_and_time(seconds):
    choose = random.Random(1).choice
    names = ["b", "", "B", "a10", "a9", "é"]
    rows = [(choose(names), NOON + timedelta(seconds=choose(seconds)), choose(names), row) for row in range(200)]
    table = pl.concat([pl.DataFrame(part, COLUMNS, orient="row") for part in (rows[:70], rows[70:])])
    assert in_order(table, ["id", "time", "other"]).rows() == sorted(rows)
    assert in_order(table.clear(), ["id", "time"]).is_empty()
