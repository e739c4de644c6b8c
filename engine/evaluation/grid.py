"""How a long frame's rows lie among its keys and intervals.

What depends on the key alone, or on the time alone, can then be worked out once for each, and spread over the rows.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from engine.columns import positions, quotients


@dataclass(frozen=True, eq=False)
class Grid:
    """A cell for each key at each time, key by key. The frame's rows are its `cells`, in order, or else all of them."""

    keys: pl.DataFrame  # with a column `t`, which is ignored
    times: pl.Series
    cells: pl.Series | None = None

    @cached_property
    def key_of_row(self) -> pl.Series:
        return quotients(positions(self._size) if self.cells is None else self.cells, len(self.times))

    @cached_property
    def first_rows(self) -> pl.Series:
        """Of each key, or null if it has no row."""
        edges = positions(len(self.keys) + 1) * len(self.times)
        if self.cells is None:
            return edges[:-1]
        rows = self.cells.search_sorted(edges, "left")
        return rows[:-1].set(rows[:-1] == rows[1:], None)

    def on_rows(self, by_cell: pl.Series) -> pl.Series:
        return by_cell if self.cells is None else by_cell[self.cells]

    def take(self, places: pl.Series) -> "Grid | None":
        """None if the rows would be out of order, or too few to be worth the cells."""
        if len(places) * 2 < self._size or places.has_nulls() or not places.is_sorted():
            return None
        return replace(self, cells=places.cast(pl.UInt32) if self.cells is None else self.cells[places])

    def with_ids(self, by_row: pl.Series) -> "Grid":
        """With a new or changed dimension, whose id is the same on all the rows of a key."""
        return replace(self, keys=self.keys.with_columns(by_row[self.first_rows]))

    @property
    def _size(self) -> int:
        return len(self.keys) * len(self.times)
