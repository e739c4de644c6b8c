"""Adding up millions of stored lines by item and period."""

from typing import cast

import polars as pl

from engine.numbers import integers as whole
from engine.tables import taken

LEAST_LINES = 500_000  # fewer are not worth importing NumPy for
_BATCH = 2**15  # lines, whose steps stay in the processor's cache


def condensed(lines: pl.DataFrame, seconds: int) -> pl.DataFrame:
    """Lines with the same cents and marks for each customer, item and period of so many seconds, and mostly fewer.

    A statement's lines go by time and then by item, so a group's are far apart. Polars would hash each, where NumPy
    adds it to its place in an array.
    """
    if len(lines) < LEAST_LINES or lines["item"].dtype != pl.Categorical or lines["item"].has_nulls():
        return lines
    import numpy as np

    step, times = seconds * 10**6, lines["interval_start"].to_physical()
    columns = pl.DataFrame([lines["item"].to_physical(), times, lines["cents"]])
    opening = cast(int, times.min()) // step
    periods = cast(int, times.max()) // step - opening + 1
    size = (cast(int, columns["item"].max()) + 1) * periods
    if size > 4 * len(lines) + 100_000 or whole.bound(lines["cents"]) * len(lines) >= 2**63:
        return lines
    sums, first, last = np.zeros(size, np.int64), np.full(size, len(lines)), np.full(size, -1)
    for start in range(0, len(lines), _BATCH):
        item, t, cents = (column.to_numpy() for column in columns.slice(start, _BATCH))
        slot, row = item * np.int64(periods) + (t // step - opening), np.arange(start, start + len(t))
        np.add.at(sums, slot, cents)
        np.minimum.at(first, slot, row)
        np.maximum.at(last, slot, row)
    used = np.flatnonzero(last >= 0)
    ends = lines["customer"].rle().struct.field("len").cum_sum().to_numpy()
    if (last[used] >= ends[np.searchsorted(ends, first[used], "right")]).any():  # an item's lines go to two customers
        return lines
    found = taken(lines.drop("cents"), pl.Series(first[used], dtype=pl.UInt32)).with_columns(cents=sums[used])
    marked = lines.filter(pl.col("marks") != "").with_columns(cents=pl.lit(0, pl.Int64))
    return found.select(lines.columns).vstack(marked)
