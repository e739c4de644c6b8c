"""The rows that a formula is evaluated on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from engine.columns import nulls, positions, tiled, true_at, zeros
from engine.evaluation.grid import Grid
from engine.grains import TIMELESS, Grain
from engine.keyed import Index, all_at, show_key
from engine.local_time import Days, LocalTime, period_of
from engine.numbers import integers as whole
from engine.tables import selected, taken, with_columns, without

WORTH_PROJECTING = 50_000  # rows


@dataclass(frozen=True, eq=False)
class Frame:
    """Keys and intervals within one operating day, or one month or year.

    That is what lets attributes, parameters and versions be resolved once for all the rows. A timeless frame has
    days too, and its `t` is their start.
    """

    local_time: LocalTime
    days: Days
    grain: Grain
    rows: pl.DataFrame
    grid: Grid | None = field(default=None, repr=False)  # kept only by long frames of intervals within a day
    remembered: dict[object, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def over(cls, local_time: LocalTime, days: Days, grain: Grain, keys: pl.DataFrame) -> "Frame":
        """Every interval of the days, for each key. `keys` has a column `t`, which is ignored."""
        grid = Grid(keys, local_time.starts(grain, days))
        rows = pl.DataFrame([*(ids[grid.key_of_row] for ids in without(keys, "t")), tiled(grid.times, len(keys))])
        return cls(local_time, days, grain, rows, grid if grain.seconds and len(rows) > WORTH_PROJECTING else None)

    def __len__(self) -> int:
        return self.rows.height

    def with_rows(self, rows: pl.DataFrame, grid: Grid | None = None) -> "Frame":
        return Frame(self.local_time, self.days, self.grain, rows, grid)

    def with_ids(self, ids: pl.Series, grain: Grain) -> "Frame":
        """With a new or changed dimension, whose ids are the values of a formula of this grain."""
        grid = self.grid.with_ids(ids) if self.grid and not grain.seconds else None
        return self.with_rows(with_columns(self.rows, ids), grid)

    def take(self, places: pl.Series) -> "Frame":
        return self.with_rows(taken(self.rows, places), self.grid and self.grid.take(places))

    def slices(self, count: int) -> list["Frame"]:
        """At most so many frames of about one length, which have these rows between them, in order."""
        if self.grid is None or self.grid.cells is not None:
            return list(map(self.with_rows, self.rows.iter_slices(-(-len(self) // count))))
        keys, times = -(-len(self.grid.keys) // count), self.grid.times
        grids = (Grid(some, times) for some in self.grid.keys.iter_slices(keys))
        return list(map(self.with_rows, self.rows.iter_slices(keys * len(times)), grids))

    def days_of(self, grain: Grain) -> Days:
        return self.days if grain == TIMELESS else period_of(grain, self.days.last)

    def keys(self, dimensions: Sequence[str], grain: Grain) -> pl.DataFrame:
        """Each row's key, for an `Index` of a series of these dimensions and this grain, no finer than its own."""
        t = self.rows["t"]
        if not grain.seconds and grain != self.grain:
            t = whole.filled(self.local_time.start(self.days_of(grain).first), len(self))
        return pl.DataFrame([*(self.rows[name] for name in dimensions), t.alias("t")])

    def project(self, dimensions: Sequence[str], grain: Grain) -> tuple["Frame", pl.Series]:
        """The distinct keys in such a series, and the position of each row's among them."""
        key = (frozenset(dimensions), grain)
        if key not in self.remembered:
            distinct, back = self._slots(dimensions, grain)
            self.remembered[key] = Frame(self.local_time, self.days_of(grain), grain, distinct), back
        projection: tuple[Frame, pl.Series] = self.remembered[key]
        return projection

    def describe(self, place: int, dimensions: Sequence[str], grain: Grain) -> str:
        """One row in words, as in "resource GEN_1 at 2024-06-03 14:00 PDT"."""
        row = self.rows.row(place, named=True)
        when = self.local_time.show(row["t"], grain) if grain != TIMELESS else str(self.days.last)
        who = show_key(row, dimensions)
        return f"{f'for {who} ' if who else ''}{'at' if grain.seconds else 'in' if grain.months else 'on'} {when}"

    def _slots(self, dimensions: Sequence[str], grain: Grain) -> tuple[pl.DataFrame, pl.Series]:
        if self.grid and not grain.seconds:
            firsts = self.grid.first_rows
            distinct, back = self.with_rows(taken(self.rows, firsts.drop_nulls()))._slots(dimensions, grain)
            if back.equals(positions(len(firsts))):
                return distinct, self.grid.key_of_row
            return distinct, zeros(len(firsts), pl.UInt32).scatter(true_at(~nulls(firsts)), back)[self.grid.key_of_row]
        if dimensions and not grain.seconds and grain != self.grain:  # every row has the same time
            distinct, back = Index(selected(self.rows, dimensions)).slots()
            return all_at(distinct, self.local_time.start(self.days_of(grain).first)), back
        return Index(self.keys(dimensions, grain), grain.seconds or 1).slots()
