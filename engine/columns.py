"""Plain Polars columns, made the cheap way.

Most methods of a Series plan a query, even `is_null` and `gather`. That costs as much as Python does on a thousand
rows, and a day takes thousands of steps. Indexing, `filter`, `scatter`, `cast` and most operators plan none.
"""

from collections.abc import Sized

import polars as pl

SHORT, _LONG = 1_000, 10_000  # rows
_NULL, _ZERO, _FLAGS = pl.Series([None], dtype=pl.UInt32), pl.Series([0]), pl.Series([False, True])


def is_short(rows: Sized) -> bool:
    """Whether planning a query would cost more than the work itself."""
    return len(rows) < SHORT


def positions(length: int) -> pl.Series:
    return pl.int_range(length, dtype=pl.UInt32, eager=True)


def nowhere(length: int) -> pl.Series:
    """Positions that are all null."""
    return _NULL.new_from_index(0, length)


def zeros(length: int, dtype: type[pl.DataType] | pl.DataType = pl.Int64) -> pl.Series:
    return _ZERO.cast(dtype).new_from_index(0, length)


def flags(value: bool, length: int) -> pl.Series:
    return _FLAGS.new_from_index(int(value), length)


def tiled(column: pl.Series, times: int) -> pl.Series:
    """The whole column, so many times over."""
    if is_short(range(len(column) * times)):
        return column[positions(len(column) * times) % len(column)]
    return column.reshape((1, len(column))).new_from_index(0, times).reshape((-1,))


def picked(column: pl.Series, places: pl.Series) -> pl.Series:
    """`column[places]`, without the work if they are a stretch of it, or if its truths are all the same."""
    if is_short(places) or places.is_empty() or places.has_nulls():
        return column[places]
    if column.dtype == pl.Boolean and not column.has_nulls() and column.sum() in (0, len(column)):
        return flags(column[0], len(places))
    if places[-1] - places[0] == len(places) - 1 and (places[1:] > places[:-1]).all():
        return column.slice(places[0], len(places))
    return column[places]


def true_at(truths: pl.Series) -> pl.Series:
    """The positions of the true values."""
    return positions(len(truths)).filter(truths) if is_short(truths) else truths.arg_true()


def nulls(column: pl.Series) -> pl.Series:
    """Whether each value is null."""
    if column.null_count() in (0, len(column)):
        return flags(column.has_nulls(), len(column))
    if is_short(column):
        return pl.Series([value is None for value in column.to_list()], dtype=pl.Boolean)
    return column.is_null()


def or_else(truths: pl.Series, unknown: bool) -> pl.Series:
    """With `unknown` in place of each null."""
    return truths.fill_null(unknown) if truths.has_nulls() else truths


def quotients(column: pl.Series, divisor: int) -> pl.Series:
    """Each integer divided by a positive one, rounded down."""
    if divisor == 1:
        return column
    if not is_short(column) or column.has_nulls():
        return column // divisor
    return pl.Series(column.name, [value // divisor for value in column.to_list()], dtype=column.dtype)


def run_ends(column: pl.Series) -> pl.Series | None:
    """Where each run of equal values ends, if the column is long and mostly runs, as sorted ids are."""
    if len(column) < _LONG or column.has_nulls():
        return None
    codes = column.to_physical()
    ends = (codes[1:] != codes[:-1]).append(pl.Series([True]))
    return ends.rechunk().arg_true() if ends.sum() * 4 < len(column) else None
