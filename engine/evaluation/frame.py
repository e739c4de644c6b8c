"""The rows that a formula is evaluated on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from engine.columns import positions, quotients
from engine.grains import TIMELESS, Grain
from engine.keyed import Index, all_at, show_key
from engine.local_time import Days, LocalTime, period_of
from engine.numbers import integers as whole
from engine.tables import selected, taken, without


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
    remembered: dict[object, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def over(cls, local_time: LocalTime, days: Days, grain: Grain, keys: pl.DataFrame) -> "Frame":
        """Every interval of the days, for each key. `keys` has a column `t`, which is ignored."""
        times = local_time.starts(grain, days)
        key = quotients(positions(len(keys) * len(times)), len(times))
        repeated = times[positions(len(key)) % len(times)]
        return cls(local_time, days, grain, pl.DataFrame([*(ids[key] for ids in without(keys, "t")), repeated]))

    def __len__(self) -> int:
        return self.rows.height

    def with_rows(self, rows: pl.DataFrame) -> "Frame":
        return Frame(self.local_time, self.days, self.grain, rows)

    def take(self, places: pl.Series) -> "Frame":
        return self.with_rows(taken(self.rows, places))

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
            if dimensions and not grain.seconds and grain != self.grain:  # every row has the same time
                distinct, back = Index(selected(self.rows, dimensions)).slots()
                distinct = all_at(distinct, self.local_time.start(self.days_of(grain).first))
            else:
                distinct, back = Index(self.keys(dimensions, grain), grain.seconds or 1).slots()
            self.remembered[key] = Frame(self.local_time, self.days_of(grain), grain, distinct), back
        projection: tuple[Frame, pl.Series] = self.remembered[key]
        return projection

    def describe(self, place: int, dimensions: Sequence[str], grain: Grain) -> str:
        """One row in words, as in "resource GEN_1 at 2024-06-03 14:00 PDT"."""
        row = self.rows.row(place, named=True)
        when = self.local_time.show(row["t"], grain) if grain != TIMELESS else str(self.days.last)
        who = show_key(row, dimensions)
        return f"{f'for {who} ' if who else ''}{'at' if grain.seconds else 'in' if grain.months else 'on'} {when}"
