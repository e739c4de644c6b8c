"""Integer columns that cannot overflow.

Polars wraps silently, so each operation bounds its result from the data and picks the width first: 64 bits, 128 bits,
or, past that, digits held as text and worked on by Python. The last is slow, and only extreme inputs reach it.

Measuring a long column costs as much as adding two. So a caller may give a `limit`, which the size of no operand and no
result exceeds.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any, cast

import polars as pl

from engine.columns import is_short, positions, quotients, run_ends, zeros

Integers = pl.Series | int  # a lone int stands for a column of equal values
UNKNOWN = 2**63  # any limit from here up says nothing, so the data is measured
_BLOCK = 16  # rows


def width_for(size: int) -> type[pl.DataType]:
    return pl.Int64 if size < 2**63 else pl.Int128 if size < 2**127 else pl.String


def is_wide(column: Integers) -> bool:
    return column.dtype == pl.String if isinstance(column, pl.Series) else abs(column) >= 2**127


def bound(column: Integers) -> int:
    """The size of the largest value."""
    if isinstance(column, int):
        return abs(column)
    if is_wide(column):
        return max((abs(value) for value in to_python(column) if value), default=0)
    return max(abs(cast(int, column.min() or 0)), abs(cast(int, column.max() or 0)))


def to_python(column: pl.Series) -> list[int | None]:
    values = column.to_list()
    return [None if value is None else int(value) for value in values] if is_wide(column) else values


def from_python(values: Sequence[int | None]) -> pl.Series:
    width = width_for(max((abs(value) for value in values if value), default=0))
    if width == pl.Int64:
        return pl.Series(values, dtype=pl.Int64)
    return pl.Series([None if value is None else str(value) for value in values], dtype=pl.String).cast(width)


def filled(column: Integers, length: int) -> pl.Series:
    if isinstance(column, pl.Series):
        return column
    one = pl.Series([column], dtype=pl.Int64) if abs(column) < 2**63 else from_python([column])
    return one.new_from_index(0, length)


def narrowed(column: pl.Series) -> pl.Series:
    return column if column.dtype == pl.Int64 else column.cast(width_for(bound(column)))


def alike(columns: Sequence[pl.Series]) -> list[pl.Series]:
    """The columns at one width."""
    widths = {column.dtype for column in columns}
    width = pl.String if pl.String() in widths else pl.Int128 if pl.Int128() in widths else pl.Int64
    return [column.cast(width) for column in columns]


def plus(left: Integers, right: Integers, limit: int = UNKNOWN) -> Integers:
    return _apply(operator.add, left, right, operator.add, limit)


def minus(left: Integers, right: Integers, limit: int = UNKNOWN) -> Integers:
    return _apply(operator.sub, left, right, operator.add, limit)


def times(left: Integers, right: Integers, limit: int = UNKNOWN) -> Integers:
    if isinstance(right, int) and right == 1:
        return left
    return _apply(operator.mul, left, right, operator.mul, limit)


def floor_divide(left: Integers, right: Integers) -> Integers:
    return _apply(operator.floordiv, left, right, max, UNKNOWN)


def nearest(column: pl.Series, divisor: int, limit: int = UNKNOWN) -> pl.Series | None:
    """The quotients by a positive divisor, a half going away from zero. None unless every step fits 64 bits."""
    if column.dtype != pl.Int64 or (limit + divisor >= 2**63 and bound(column) + divisor >= 2**63):
        return None
    up, down = divisor // 2, (divisor - 1) // 2
    if is_short(column):
        return quotients(column + filled(down, 1).zip_with(column < zeros(1), filled(up, 1)), divisor)
    # In one query the steps share a buffer, and fresh memory costs more than the arithmetic.
    value = pl.first()
    half = pl.when(value < 0).then(pl.lit(down, pl.Int64)).otherwise(pl.lit(up, pl.Int64))
    return column.to_frame().select((half + value) // divisor).to_series().alias(column.name)


def signs(column: pl.Series) -> pl.Series:
    """-1, 0 or 1 for each value."""
    if is_wide(column):
        return from_python([None if value is None else (value > 0) - (value < 0) for value in to_python(column)])
    if is_short(column):
        zero = zeros(1, column.dtype)
        return (column > zero).cast(pl.Int64) - (column < zero).cast(pl.Int64)
    return column.sign().cast(pl.Int64)


def sum_by(column: pl.Series, groups: pl.Series, count: int) -> pl.Series:
    """The sum of each group numbered below `count`: zero if it is empty, null if it holds a null."""
    if len(column) == count and not is_short(column) and groups.equals(positions(count)):  # a row to each group
        return narrowed(column)
    width = width_for(bound(column) * max(1, len(column)))
    if width == pl.String or (is_short(column) and is_short(range(count))):
        totals: list[int | None] = [0] * count
        for group, value in zip(groups.to_list(), to_python(column), strict=True):
            total = totals[group]
            totals[group] = None if value is None or total is None else total + value
        return from_python(totals)
    terms = pl.DataFrame({"group": groups, "value": column.cast(width)})
    if not column.has_nulls() and (ends := run_ends(groups)) is not None:
        terms = pl.DataFrame({"group": groups[ends], "value": sum_runs(terms["value"], ends)})
    sums = terms.group_by("group").agg(pl.col("value").sum())
    result = zeros(count, width).scatter(sums["group"], sums["value"])
    if column.has_nulls():
        result.scatter(groups.filter(column.is_null()).unique().sort(), None)
    return narrowed(result)


def sum_runs(column: pl.Series, ends: pl.Series) -> pl.Series:
    """The column must be wide enough for its own total."""
    through = _totals_through(column, ends) if len(ends) * _BLOCK * 4 < len(column) else column.cum_sum()[ends]
    return through - through.shift(fill_value=0)


def _totals_through(column: pl.Series, ends: pl.Series) -> pl.Series:
    """Polars adds up blocks several times as fast as it keeps a running total."""
    blocks = column.head(len(column) // _BLOCK * _BLOCK).reshape((-1, _BLOCK)).arr.sum()
    before = zeros(1, column.dtype).append(blocks.cum_sum())[ends // _BLOCK]
    places = (positions(_BLOCK).reshape((1, _BLOCK)) + ends // _BLOCK * _BLOCK).reshape((-1,))
    last = ends[positions(len(places)) // _BLOCK]
    rest = column[places.zip_with(places <= last, last)].zip_with(places <= last, zeros(1, column.dtype))
    return before + rest.reshape((-1, _BLOCK)).arr.sum()


def _apply(
    operation: Callable[[Any, Any], Any], left: Integers, right: Integers, size: Callable[[int, int], int], limit: int
) -> Integers:
    if isinstance(left, int) and isinstance(right, int):
        return cast(int, operation(left, right))
    if limit >= UNKNOWN:
        sizes = bound(left), bound(right)
        limit = max(*sizes, size(*sizes))
    width = width_for(limit)
    if width == pl.String:
        pairs = zip(_each(left), _each(right), strict=False)
        return from_python([None if a is None or b is None else operation(a, b) for a, b in pairs])
    return cast(pl.Series, operation(filled(left, 1).cast(width), filled(right, 1).cast(width)))


def _each(column: Integers) -> Iterable[int | None]:
    return repeat(column) if isinstance(column, int) else to_python(column)
