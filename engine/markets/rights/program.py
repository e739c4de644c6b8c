"""The auction as a linear program whose matrix is worked out only where it is asked for.

Maximise `value @ mw`, with `0 <= mw <= size` and `loads(mw) <= limit`. A column is a lot of equal bids, and has a leg
in each of its periods. A row is one direction of one flowgate in one period. Each period has its forward rows first.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Flags, Integers

MW_TOLERANCE = 1e-7
PRICE_TOLERANCE = 1e-7
_CELLS_AT_ONCE = 1 << 16  # few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Legs:
    """One period's PUFs, and the columns that have a leg in it."""

    pufs: Floats
    column: Integers
    source: Integers
    sink: Integers
    sells: Flags
    nets: bool  # whether selling a counterflow right uses capacity up, as it does day-ahead

    def only(self, chosen: Flags | Integers | slice) -> "Legs":
        return Legs(
            self.pufs, self.column[chosen], self.source[chosen], self.sink[chosen], self.sells[chosen], self.nets
        )

    def signed(self, rows: Integers) -> Floats:
        """The PUFs in the direction of each of this period's rows."""
        reverse, gate = np.divmod(rows, self.pufs.shape[1])
        signed = self.pufs.take(gate, axis=1)
        signed *= 1.0 - 2 * reverse
        return signed

    def use(self, signed: Floats) -> Floats:
        """What 1 MW of each leg takes from each of those rows."""
        flows: Floats = signed.take(self.source, axis=0)
        flows -= signed.take(self.sink, axis=0)
        freed = flows[self.sells]
        np.maximum(flows, 0, out=flows)
        flows[self.sells] = -freed if self.nets else -freed.clip(min=0)
        return flows

    def batches(self, width: int) -> Iterator["Legs"]:
        count = max(1, _CELLS_AT_ONCE // max(1, width))
        return (self.only(slice(start, start + count)) for start in range(0, len(self.column), count))

    def loads(self, mw: Floats) -> Floats:
        awarded = self.only(mw[self.column] != 0)
        forward = sum(
            (mw[part.column] @ part.use(self.pufs) for part in awarded.batches(self.pufs.shape[1])), start=0.0
        )
        # What a leg takes forward less what it takes in reverse is its plain flow, or twice that where it nets.
        moved = mw[awarded.column] * np.where(awarded.sells, -2 if self.nets else -1, 1)
        points = len(self.pufs)
        net = (np.bincount(awarded.source, moved, points) - np.bincount(awarded.sink, moved, points)) @ self.pufs
        return np.concatenate([forward + 0 * net, forward - net])


@dataclass(frozen=True, eq=False)
class Program:
    value: Floats  # per MW over all of a column's periods; negative for a sale at a positive price
    size: Floats
    sells: Flags
    limit: Floats
    periods: tuple[Legs, ...]

    @cached_property
    def starts(self) -> Integers:
        """Where each period's rows begin, and where the last end."""
        return np.cumsum([0, *(2 * legs.pufs.shape[1] for legs in self.periods)])

    def only(self, columns: Integers) -> "Program":
        """These columns, numbered afresh."""
        position = np.full(len(self.value), -1)
        position[columns] = np.arange(len(columns))
        kept = (legs.only(position[legs.column] >= 0) for legs in self.periods)
        periods = tuple(replace(legs, column=position[legs.column]) for legs in kept)
        return Program(self.value[columns], self.size[columns], self.sells[columns], self.limit, periods)

    def by_period(self, rows: Integers) -> Iterator[tuple[Legs, slice, Floats]]:
        """For rows in rising order: each period's legs, its part of the rows, and its PUFs in their directions."""
        edges = np.searchsorted(rows, self.starts)
        for legs, start, first, last in zip(self.periods, self.starts, edges, edges[1:], strict=False):
            if last > first:
                yield legs, slice(first, last), legs.signed(rows[first:last] - start)

    def loads(self, mw: Floats) -> Floats:
        return np.concatenate([legs.loads(mw) for legs in self.periods])

    def costs(self, prices: Floats) -> Floats:
        """What 1 MW of each column costs at these shadow prices."""
        rows, costs = np.flatnonzero(prices), np.zeros(len(self.value))
        for legs, own, signed in self.by_period(rows):
            charged = prices[rows[own]]
            for part in legs.batches(len(charged)):
                costs[part.column] += part.use(signed) @ charged
        return costs

    def matrix(self, rows: Integers) -> Any:
        """These rows, which must be in rising order, as a sparse matrix."""
        from scipy.sparse import csr_array

        counts = np.zeros(len(rows) + 1, dtype=np.int64)
        values, columns = [np.zeros(0)], [np.zeros(0, dtype=np.int64)]
        for legs, own, signed in self.by_period(rows):
            legs = legs.only(np.argsort(legs.column))
            dense = np.ascontiguousarray(legs.use(signed).T)
            used = dense != 0
            counts[1:][own] = used.sum(axis=1)
            values.append(dense[used])
            columns.append(np.broadcast_to(legs.column, dense.shape)[used])
        parts = np.concatenate(values), np.concatenate(columns), counts.cumsum()
        return csr_array(parts, shape=(len(rows), len(self.value)))
