"""Adding up millions of stored lines by item and period."""

import polars as pl

from engine.numbers import integers as whole
from engine.tables import taken

LEAST_LINES = 500_000  # fewer are not worth importing NumPy for


def condensed(lines: pl.DataFrame, seconds: int) -> pl.DataFrame:
    """Lines with the same cents and marks for each customer, item and period of so many seconds, and mostly fewer.

    A statement's lines go by time and then by item, so a group's are far apart. Polars would hash each, where NumPy
    adds it to its place in an array.
    """
    if len(lines) < LEAST_LINES or lines["item"].dtype != pl.Categorical or lines["item"].has_nulls():
        return lines
    import numpy as np

    period = lines["interval_start"].to_physical().to_numpy() // (seconds * 10**6)
    period -= period.min()
    slot = lines["item"].to_physical().to_numpy().astype(np.int64)
    slot *= int(period.max()) + 1
    slot += period
    size = int(slot.max()) + 1
    if size > 4 * len(lines) + 100_000 or whole.bound(lines["cents"]) * len(lines) >= 2**63:
        return lines
    row = np.full(size, -1, np.int32)
    row[slot] = np.arange(len(lines), dtype=np.int32)
    lengths = lines["customer"].rle().struct.field("len").to_numpy()
    customer = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    if not np.array_equal(customer[row][slot], customer):  # an item has lines of two customers
        return lines
    cents, used = np.zeros(size, np.int64), np.flatnonzero(row >= 0)
    np.add.at(cents, slot, lines["cents"].to_numpy())
    sums = taken(lines, pl.Series(row[used], dtype=pl.UInt32)).with_columns(cents=pl.Series(cents[used]))
    return sums.vstack(lines.filter(pl.col("marks") != "").with_columns(cents=pl.lit(0, pl.Int64)))
