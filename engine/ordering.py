"""Sorting a long table by several columns.

Polars compares ids as text, row against row. Ranking each column's few values, and sorting one integer made of the
ranks, is several times faster.
"""

from collections.abc import Sequence
from math import gcd, prod

import polars as pl

from engine.columns import is_short, positions, quotients
from engine.keyed import ByCode, distinct
from engine.numbers import integers as whole


def in_order(table: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """By columns of ids or times. Rows that tie keep their order."""
    if table.is_empty() or is_short(table) or any(table[name].has_nulls() for name in by):
        return table.sort(by, maintain_order=True)
    order = order_of([ranks_of(table[name]) for name in by])
    return pl.DataFrame([column.rechunk()[order] for column in table])  # picking from many chunks is slow


def order_of(ranked: Sequence[tuple[pl.Series, int]]) -> pl.Series:
    """The positions of the rows, sorted by these `ranks_of` their columns. Rows that tie keep their order."""
    columns = [ranks.alias(str(place)) for place, (ranks, _) in enumerate(ranked)]
    length = len(columns[0])
    rows, row_bound = pl.LazyFrame([*columns, positions(length).alias("#row")]), 1 << length.bit_length()
    if whole.width_for(prod(count for _, count in ranked) * row_bound) != pl.Int64:
        return rows.sort(pl.all()).collect()["#row"].rechunk()
    key = pl.lit(0, pl.Int64)
    for place, (_, count) in enumerate(ranked):
        key = key * count + pl.nth(place)
    # The row's own position rides in the key, since sorting values is quicker than finding their order.
    keys = rows.select(key * row_bound + pl.col("#row")).collect(engine="streaming").to_series()
    return (keys.sort().cast(pl.UInt32, wrap_numerical=True) & (row_bound - 1)).rechunk()


def ranks_of(column: pl.Series) -> tuple[pl.Series, int]:
    """Numbers from zero that sort as the values do, and a bound on them."""
    if column.dtype == pl.Categorical:
        members = distinct(column).sort()
        return ByCode(members, positions(len(members)))[column].alias(column.name), len(members)
    numbers = column.to_physical()
    first, *others = numbers.unique().sort()
    step = gcd(*(each - first for each in others)) or 1
    return quotients(numbers - first, step), (max(others, default=first) - first) // step + 1
