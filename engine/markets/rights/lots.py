"""Valid bids as the columns of linear programs. Nothing here depends on the order of rows, or on a bid's id."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from engine.markets.rights.fixed import Flags, Integers
from engine.markets.rights.market import Market
from engine.markets.rights.program import Legs, Program
from engine.numbers.exact import Exact
from engine.settlement.pools import share


@dataclass(frozen=True, eq=False)
class Lots:
    """Bids with the same side, path, periods and price are one lot, and one column of `program`."""

    program: Program
    steps: Integers  # of each lot
    lot_of_bid: Integers  # bids are numbered in order of id
    steps_of_bid: Integers
    bid_of_row: Integers  # for each row of the market's valid bids

    def by_row(self, awarded: Integers) -> Integers:
        """Each lot's steps shared pro rata. Odd steps go to the largest remainders, and on a tie to the lower id."""
        shared = np.where((awarded == self.steps)[self.lot_of_bid], self.steps_of_bid, awarded[self.lot_of_bid])
        is_split = (awarded > 0) & (awarded < self.steps) & (np.bincount(self.lot_of_bid, minlength=len(awarded)) > 1)
        bids = np.flatnonzero(is_split[self.lot_of_bid])
        if len(bids):
            lots, pool = np.unique(self.lot_of_bid[bids], return_inverse=True)
            weights = Exact(pl.Series(self.steps_of_bid[bids]))
            in_order = pl.Series(bids).cast(pl.String).str.zfill(len(str(bids.max())))
            shared[bids] = share(pl.Series(awarded[lots]), pl.Series(pool, dtype=pl.UInt32), weights, in_order)
        return shared[self.bid_of_row]

    def without(self, rows: Flags) -> "Lots":
        """With nothing to award in the lots of these rows."""
        size = self.program.size.copy()
        size[self.lot_of_bid[self.bid_of_row[rows]]] = 0
        return replace(self, program=replace(self.program, size=size))

    def apart(self) -> Iterator[tuple[Program, Integers, Integers]]:
        """A program for each set of periods that strips tie together, with its columns and rows in the whole."""
        whole = self.program
        group = np.arange(len(whole.periods))
        earliest = np.full(len(whole.value), len(group))
        for stage, legs in enumerate(whole.periods):
            earliest[legs.column] = np.minimum(earliest[legs.column], stage)
            group[np.isin(group, group[np.unique(earliest[legs.column])])] = stage
        for label in np.unique(group[earliest]):
            stages, columns = np.flatnonzero(group == label), np.flatnonzero(group[earliest] == label)
            rows = np.concatenate([np.arange(*whole.starts[stage : stage + 2]) for stage in stages])
            periods = tuple(whole.periods[stage] for stage in stages)
            yield Program(whole.value, whole.size, whole.sells, whole.limit[rows], periods).only(columns), columns, rows


def lots_of(market: Market, valid: pl.DataFrame) -> Lots:
    """`valid` is in order of bid and period."""
    stage, source, sink, steps, units = (
        valid[name].to_numpy().astype(np.int64) for name in ("stage", "source_at", "sink_at", "steps", "units")
    )
    sells, bid_of_row = (valid["side"] == "sell").to_numpy(), valid["bid"].rle_id().to_numpy().astype(np.int64)
    first = np.flatnonzero(np.diff(bid_of_row, prepend=-1))
    price = np.add.reduceat(units, first)
    keys = np.stack([price, sells[first], sink[first], source[first], _period_sets(stage, first)])
    order = np.lexsort(keys)
    is_new = np.diff(keys[:, order], prepend=-1).any(axis=0)
    lot_of_bid = np.empty_like(order)
    lot_of_bid[order] = is_new.cumsum() - 1
    leaders = order[is_new]
    lot_steps = np.add.reduceat(steps[first][order], np.flatnonzero(is_new))

    is_leader = np.zeros(len(first), dtype=bool)
    is_leader[leaders] = True
    rows = np.flatnonzero(is_leader[bid_of_row])
    rows = rows[np.argsort(lot_of_bid[bid_of_row[rows]], kind="stable")]
    settings, periods = market.settings, []
    for number, capacity in enumerate(market.capacities):
        own = rows[stage[rows] == number]
        ends = source[own], sink[own]
        periods.append(
            Legs(capacity.factors.values, lot_of_bid[bid_of_row[own]], *ends, sells[own], settings.day_ahead)
        )
    lot_sells = sells[first][leaders]
    program = Program(
        np.where(lot_sells, -1, 1) * price[leaders] / 10**settings.price_places,
        lot_steps * float(settings.step_mw),
        lot_sells,
        np.concatenate([capacity.for_sale.ravel() for capacity in market.capacities]),
        tuple(periods),
    )
    return Lots(program, lot_steps, lot_of_bid, steps[first], bid_of_row)


def _period_sets(stage: Integers, first: Integers) -> Integers:
    """A number for each bid that stands for the periods that it names."""
    numbers, ends = stage[first], np.append(first[1:], len(stage))
    strips = np.flatnonzero(ends - first > 1)
    named = [stage[first[bid] : ends[bid]].tobytes() for bid in strips]
    rank = {periods: number for number, periods in enumerate(sorted(set(named)), stage.max(initial=0) + 1)}
    numbers[strips] = [rank[periods] for periods in named]
    return numbers
