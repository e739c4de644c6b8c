"""Tables keyed by ids and time. Ids are Categorical, and the column `t` is an interval's start."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, reduce
from operator import and_
from typing import cast

import polars as pl

from engine.columns import is_short, nowhere, positions, quotients, run_ends, tiled, zeros
from engine.tables import selected, taken, with_columns

_UNKNOWN = 2**32 - 1


def ids(values: Iterable[str | None] | pl.Series, name: str = "") -> pl.Series:
    column = values if isinstance(values, pl.Series) else pl.Series(list(values), dtype=pl.String)
    return column.cast(pl.Categorical).alias(name)


def distinct(column: pl.Series) -> pl.Series:
    """In order of appearance."""
    if is_short(column) and column.dtype == pl.Categorical:
        return ids(dict.fromkeys(column.to_list()), column.name)
    ends = run_ends(column)
    return (column if ends is None else column[ends]).unique(maintain_order=True)


class ByCode:
    """A value for each of some ids, looked up by the number that Polars keeps for the id."""

    def __init__(self, members: pl.Series, values: pl.Series) -> None:
        self._members = members  # Polars frees the numbers once no column uses them
        self._values = values

    @cached_property
    def _table(self) -> pl.Series:
        codes = self._members.to_physical()
        return self._values[nowhere(cast(int, codes.max() or 0) + 1).scatter(codes, positions(len(codes)))]

    @cached_property
    def _places(self) -> dict[str, int]:
        return {member: place for place, member in enumerate(self._members.to_list())}

    def __getitem__(self, members: pl.Series) -> pl.Series:
        if is_short(members) and is_short(self._members):
            return self._values[pl.Series(list(map(self._places.get, members.to_list())), dtype=pl.UInt32)]
        codes, table = members.to_physical(), self._table
        if (short := cast(int, codes.max() or 0) + 1 - len(table)) > 0:
            table = self._table = table.extend_constant(None, short).rechunk()
        # Picking from a column with nulls is three times slower, and mostly every id is known.
        worth_trying = table.dtype == pl.UInt32 and len(codes) > 10 * len(table)
        if worth_trying and (found := table.fill_null(_UNKNOWN)[codes]).max() != _UNKNOWN:
            return found
        return table[codes]


def no_rows(dimensions: Sequence[str]) -> pl.DataFrame:
    return pl.DataFrame([*(ids((), name) for name in dimensions), zeros(0).alias("t")])


def all_at(keys: pl.DataFrame, t: int) -> pl.DataFrame:
    """The keys with this `t` on every row."""
    return with_columns(keys, pl.Series("t", [t], dtype=pl.Int64).new_from_index(0, len(keys)))


def show_key(row: Mapping[str, object], dimensions: Sequence[str]) -> str:
    return ", ".join(f"{name} {row[name]}" for name in dimensions)


class Index:
    """Finds rows by key.

    A day's keys nearly fill the grid of their ids and intervals, so a key becomes a slot in an array. That is several
    times faster than the join that sparse keys fall back on.
    """

    def __init__(self, keys: pl.DataFrame, step: int = 1) -> None:
        """Times within one `step` of seconds, an even part of an hour, are the same key."""
        self._keys, self._step = keys, step
        self._offsets: dict[str, ByCode] = {}
        self._rows: pl.Series | None = None
        if keys.is_empty():
            return
        first, last = _range(keys["t"]) if "t" in keys else (0, 0)
        self._first, self._last = first - first % step, last - last % step + step - 1
        size = (self._last - self._first) // step + 1
        for column in reversed([column for column in keys if column.name != "t"]):
            members = distinct(column)
            size, stride = size * len(members), size
            if column.has_nulls() or not _is_dense(size, keys):
                return
            self._offsets[column.name] = ByCode(members, positions(len(members)) * stride)
        if _is_dense(size, keys) and self._last - self._first < 2**32:
            self._own = self._slots(keys)
            self._in_order = size == len(keys) and (self._own[1:] > self._own[:-1]).all()
            if self._in_order:
                self._rows = self._own
            elif (ends := run_ends(self._own)) is not None:
                self._rows = nowhere(size).scatter(self._own[ends], ends)
            else:
                self._rows = nowhere(size).scatter(self._own, positions(len(keys)))

    @property
    def is_unique(self) -> bool:
        if self._rows is None:
            return len(self._keys) == len(self.distinct)
        return len(self._keys) == len(self._rows) - self._rows.null_count()

    @cached_property
    def examples(self) -> pl.Series:
        """The position of one row with each distinct key."""
        if self._rows is None and self._by_one_id:
            return positions(len(self._keys))
        if self._rows is None:
            return self._floored(self._keys).with_row_index("#").unique(self._keys.columns, maintain_order=True)["#"]
        return self._rows.drop_nulls() if self._rows.has_nulls() else self._rows

    @cached_property
    def distinct(self) -> pl.DataFrame:
        return self._floored(taken(self._keys, self.examples))

    def slots(self) -> tuple[pl.DataFrame, pl.Series]:
        """The distinct keys, and for each row the position of its key among them."""
        if self._rows is None and self.is_unique:
            return self.distinct, positions(len(self._keys))
        if self._rows is None:
            return self.distinct, self._joined(self.distinct, self._keys)
        if not self._rows.has_nulls():
            return self.distinct, self._own
        return self.distinct, (self._rows.is_not_null().cum_sum() - 1)[self._own]

    def find(self, wanted: pl.DataFrame, times: pl.Series | None = None) -> pl.Series:
        """The position of each wanted key, or null. With `times`, of each key's ids at each of those in turn."""
        if self._keys.is_empty() or wanted.is_empty():
            return nowhere(len(wanted) * (1 if times is None else len(times)))
        if times is not None:
            return self._find_each(wanted, times)
        if self._rows is None and self._by_one_id:
            places = self._by_one_id.find(wanted)
            same = (self._keys[name][places] == wanted[name] for name in self._keys.columns if name != "t")
            return places.set(~reduce(and_, same).fill_null(False), None)
        if self._rows is None:
            return self._joined(self._keys, wanted)
        return self._slots(wanted) if self._in_order else self._rows[self._slots(wanted)]

    def _find_each(self, wanted: pl.DataFrame, times: pl.Series) -> pl.Series:
        if self._rows is None:
            key = quotients(positions(len(wanted) * len(times)), len(times))
            named = selected(wanted, (name for name in self._keys.columns if name != "t"))
            return self.find(pl.DataFrame([*(column[key] for column in named), tiled(times.alias("t"), len(wanted))]))
        by_key = self._steps(times).reshape((1, len(times))) + self._slots(all_at(wanted, self._first))
        slots = by_key.reshape((-1,))
        return slots if self._in_order else self._rows[slots]

    @cached_property
    def _by_one_id(self) -> "Index | None":
        """Keys look sparse when one id decides the others, as a resource does its customer. That id is then enough."""
        names = [name for name in self._keys.columns if name != "t"]
        if len(names) < 2 or any(self._keys[name].has_nulls() for name in names):
            return None
        deciding = max(names, key=lambda name: len(distinct(self._keys[name])))
        index = Index(self._keys.drop(name for name in names if name != deciding), self._step)
        return index if index._rows is not None and index.is_unique else None

    def _slots(self, keys: pl.DataFrame) -> pl.Series:
        parts = [offsets[keys[name]] for name, offsets in self._offsets.items()]
        if "t" in self._keys:
            parts.append(self._steps(keys["t"]))
        return sum(parts[1:], parts[0])

    def _steps(self, times: pl.Series) -> pl.Series:
        """Since the first time, or null if outside the times that the keys span."""
        first, last = _range(times)
        if first < self._first or last > self._last:
            times = times.set(~times.is_between(self._first, self._last), None)
        # Both wrap at 32 bits, which leaves the difference right and halves the memory touched.
        since = times.cast(pl.UInt32, wrap_numerical=True) - pl.Series([self._first % 2**32], dtype=pl.UInt32)
        return quotients(since, self._step)

    def _joined(self, keys: pl.DataFrame, wanted: pl.DataFrame) -> pl.Series:
        numbered, names = self._floored(keys).with_row_index("#"), keys.columns
        wanted = self._floored(wanted.select(names))
        return wanted.join(numbered, on=names, how="left", maintain_order="left", nulls_equal=True)["#"]

    def _floored(self, keys: pl.DataFrame) -> pl.DataFrame:
        return with_columns(keys, keys["t"] - keys["t"] % self._step) if self._step > 1 and "t" in keys else keys


def _range(times: pl.Series) -> tuple[int, int]:
    return cast(int, times.min()), cast(int, times.max())


def _is_dense(slots: int, keys: pl.DataFrame) -> bool:
    return slots <= 4 * len(keys) + 100_000
