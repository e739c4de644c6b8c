"""Customers' weights in pools."""

import polars as pl

from engine.columns import positions
from engine.evaluation.blame import require
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.grain_rules import own_keys, summed
from engine.formula.nodes import Node
from engine.grains import Grain
from engine.keyed import Index
from engine.local_time import Days
from engine.problems import Refusal
from engine.tables import joined, sorted_rows, with_columns, without
from engine.tariff.model import CUSTOMER, PoolPart


def weight_per(weight: Node, grain: Grain) -> Node:
    """A weight is summed over the pool's period."""
    finer = weight.type.grain != grain and weight.type.grain.within(grain)
    return summed(weight, own_keys(weight.type.dimensions), grain) if finer else weight


class Weights:
    """Many charge types share a method, so its weights are worked out once for the whole day."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator
        self._nodes: dict[tuple[Node, Grain], Node] = {}
        self._whole_days: dict[tuple[Node, Days], tuple[Index, Column] | None] = {}

    def in_pools(self, part: PoolPart, weight: Node, pools: Frame) -> tuple[Frame, pl.Series, Column]:
        """A row for each customer that may have weight in each pool, its pool's position, and its weight."""
        node = self._nodes.setdefault((weight, part.grain), weight_per(weight, part.grain))
        within = [name for name in part.dimensions if name in node.type.dimensions]
        known = {name: pools.rows[name] for name in within}
        members = self.evaluator.domain.frame(node, (CUSTOMER, *within), pools.days, known).rows
        numbered = with_columns(pools.rows, positions(len(pools)).alias("#pool"))
        rows = sorted_rows(joined(numbered, without(members, "t"), on=within), ("#pool", CUSTOMER))
        frame = pools.with_rows(without(rows, "#pool"))
        if not within and node.type.grain == part.grain and (whole_day := self._whole_day(node, pools.days)):
            index, values = whole_day
            found = values.gather(index.find(frame.rows))
            if not found.has_nulls():
                return frame, rows["#pool"], found
        return frame, rows["#pool"], require(self.evaluator, node, frame)

    def _whole_day(self, node: Node, days: Days) -> tuple[Index, Column] | None:
        if (node, days) not in self._whole_days:
            keys, grain = self.evaluator.domain.frame(node, (CUSTOMER,), days), node.type.grain
            try:
                frame = Frame.over(keys.local_time, days, grain, keys.rows)
                found = Index(frame.rows, grain.seconds or 1), self.evaluator.evaluate(node, frame)
            except Refusal:  # it may lie in an hour that has no pool; if not, it is met again on the pools' own rows
                found = None
            self._whole_days[node, days] = found
        return self._whole_days[node, days]
