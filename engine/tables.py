"""Steps on whole tables that plan no query where they can help it. `engine.columns` says why."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce

import polars as pl

from engine.columns import is_short, true_at


def selected(table: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
    return pl.DataFrame([table.get_column(name) for name in names])


def without(table: pl.DataFrame, *names: str) -> pl.DataFrame:
    return selected(table, (name for name in table.columns if name not in names))


def with_columns(table: pl.DataFrame, *columns: pl.Series) -> pl.DataFrame:
    """Each is as long as the table, and takes the place of any column of its name."""
    return pl.DataFrame(list({column.name: column for column in (*table.get_columns(), *columns)}.values()))


def taken(table: pl.DataFrame, places: pl.Series) -> pl.DataFrame:
    return pl.DataFrame([column[places] for column in table.get_columns()])


def kept(table: pl.DataFrame, chosen: pl.Series) -> pl.DataFrame:
    """The rows where `chosen` is true."""
    return taken(table, true_at(chosen)) if is_short(table) else table.filter(chosen)


def stacked(tables: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """One or more tables with the same columns."""
    return reduce(pl.DataFrame.vstack, tables)


def unique_rows(table: pl.DataFrame) -> pl.DataFrame:
    """In no particular order."""
    if not is_short(table):
        return table.unique()
    return _at(table, {row: place for place, row in enumerate(table.rows())}.values())


def sorted_rows(table: pl.DataFrame, by: Sequence[str]) -> pl.DataFrame:
    """By columns of ids, integers or dates. Rows that tie come in no particular order."""
    if not is_short(table) or any(table.get_column(name).has_nulls() for name in by):
        return table.sort(by)
    return _at(table, sorted(range(len(table)), key=selected(table, by).rows().__getitem__))


def joined(left: pl.DataFrame, right: pl.DataFrame, on: Sequence[str]) -> pl.DataFrame:
    """Each pair of rows that agree on these columns, which are all that the tables share. A null agrees with nothing.

    The pairs are in the order of the left rows, and then of the right.
    """
    if not is_short(range(max(1, len(left)) * max(1, len(right)))):
        return left.join(right, on=on or None, how="inner" if on else "cross", maintain_order="left_right")
    places = defaultdict(list)
    for place, key in enumerate(_keys(right, on)):
        if None not in key:
            places[key].append(place)
    matches = [places.get(key, ()) for key in _keys(left, on)]
    mine = _at(left, (place for place, its in enumerate(matches) for _ in its))
    return with_columns(mine, *_at(without(right, *on), (place for its in matches for place in its)))


def _keys(table: pl.DataFrame, names: Sequence[str]) -> list[tuple[object, ...]]:
    return selected(table, names).rows() if names else [()] * len(table)


def _at(table: pl.DataFrame, places: Iterable[int]) -> pl.DataFrame:
    chosen = list(places)
    return table if chosen == list(range(len(table))) else taken(table, pl.Series(chosen, dtype=pl.UInt32))
