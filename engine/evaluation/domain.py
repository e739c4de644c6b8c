"""Which keys a formula must be evaluated for.

Most combinations of customers, tags and codes are zero by construction. Finding the rest from ids alone, before
intervals multiply them, keeps the work in proportion to the data.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import polars as pl

from engine.columns import flags, is_short, nulls, or_else, true_at, zeros
from engine.evaluation.blame import require
from engine.evaluation.frame import Frame
from engine.evaluation.reach import periods_reached
from engine.evaluation.totals import IGNORE_ZEROS, periods_within
from engine.formula.nodes import (
    Arrived,
    AsOf,
    At,
    Balance,
    Billed,
    Choice,
    Constant,
    Derived,
    Member,
    Node,
    Operation,
    Reading,
    Total,
    Where,
)
from engine.formula.types import Kind
from engine.grains import TIMELESS
from engine.keyed import all_at, distinct, no_rows
from engine.local_time import Days, period_of
from engine.problems import refuse
from engine.tables import joined, kept, selected, sorted_rows, stacked, unique_rows, without
from engine.tariff.model import CUSTOMER, PAYER

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator

# A value is zero (or "no") unless its key matches a row of one of the tables. Each has some of the dimensions, and a
# column `t` of zeros so that a table with none of them still has rows.
Support = list[pl.DataFrame]

_ANYWHERE = pl.DataFrame({"t": [0]})
_ZERO_IF_ALL_ARE = ("+", "-", "negative", "abs", "min", "max", "same", "any")


class Domain:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator, self._tariff = evaluator, evaluator.tariff
        self._supports: dict[tuple[Node, Days], Support] = {}
        self._frames: dict[tuple[Node | None, tuple[str, ...], Days], pl.DataFrame] = {}
        self._everyone: dict[tuple[tuple[str, ...], Days], Frame] = {}  # kept for the determinants that they remember

    def frame(
        self, node: Node | None, dimensions: Sequence[str], days: Days, known: Mapping[str, pl.Series] | None = None
    ) -> Frame:
        """A timeless frame of the keys for which the node may not be zero; all keys if there is no node.

        `known` gives the members that matter, for dimensions that no dated list rules on.
        """
        key = node, tuple(dimensions), days
        if all(map(self._is_dated, known or ())):  # then it is the same for whoever asks
            if key not in self._frames:
                self._frames[key] = self._rows(*key, {})
            return Frame(self._tariff.local_time, days, TIMELESS, self._frames[key])
        return Frame(self._tariff.local_time, days, TIMELESS, self._rows(*key, known or {}))

    def _rows(
        self, node: Node | None, dimensions: Sequence[str], days: Days, known: Mapping[str, pl.Series]
    ) -> pl.DataFrame:
        tables = []
        for table in self._support(node, days) if node else [_ANYWHERE]:
            table = self.in_force(table, days)
            for name in dimensions:
                if name not in table:
                    table = joined(table, self._members(name, days, known).to_frame(name), on=())
            tables.append(selected(table, (*dimensions, "t")))
        if not tables:
            return no_rows(dimensions)
        return all_at(self._in_order(stacked(tables), dimensions, days), self._tariff.local_time.start(days.first))

    def _in_order(self, keys: pl.DataFrame, dimensions: Sequence[str], days: Days) -> pl.DataFrame:
        """Each key once. A standing list is in order already, which saves sorting text."""
        if len(dimensions) == 1 and not is_short(keys) and self._is_dated(name := dimensions[0]):
            roster = self._evaluator.holdings.roster(name, days)
            places, is_daily = (
                roster.find(keys[name]),
                self._tariff.lists[self._tariff.dimensions[name].list_name].daily,
            )
            if not is_daily and not places.has_nulls():
                named = zeros(len(roster.rows), pl.UInt8).scatter(places, 1) > 0
                return roster.rows["id"].filter(named).to_frame(name)
        return sorted_rows(unique_rows(keys), (*dimensions, "t"))

    def in_force(self, keys: pl.DataFrame, days: Days) -> pl.DataFrame:
        """The keys whose ids are on their lists on these days."""
        for name in keys.columns:
            if self._is_dated(name):
                places = self._evaluator.holdings.roster(name, days).find(keys[name])
                keys = kept(keys, ~nulls(places)) if places.has_nulls() else keys
        return keys

    def group_keys(self, node: Total, members: Frame) -> list[pl.Series]:
        """The group of each member. One that has none must not slip out of the total unnoticed."""
        with self._evaluator.recording(None):
            keys = [require(self._evaluator, key, members).series.alias(name) for name, key in node.groups]
        for (name, key), found in zip(node.groups, keys, strict=True):
            if self._is_dated(name) and not isinstance(key, Member):
                strays = true_at(nulls(self._evaluator.holdings.roster(name, members.days).find(found)))
                if len(strays) and len(strays := strays.filter(self._count(node, members.take(strays)))):
                    who = members.describe(strays[0], key.type.dimensions, TIMELESS)
                    fault = f"{found[strays[0]]}, which is not on its list" if found[strays[0]] else "blank"
                    raise refuse(f"{key.text} {who} is {fault}", key.place, "Its values would count toward no one.")
        return keys

    def _count(self, node: Total, members: Frame) -> pl.Series:
        """Whether each member may count toward the total in any interval of its days."""
        counts = node.operand.condition if isinstance(node.operand, Where) else None
        if counts is None:
            return flags(True, len(members))
        frame = Frame.over(members.local_time, members.days, node.operand.type.grain, members.rows)
        with self._evaluator.recording(None):
            each = self._evaluator.evaluate(counts, frame).series.fill_null(True)
        return each.reshape((len(members), -1)).arr.any()

    def _is_dated(self, name: str) -> bool:
        dimension = self._tariff.dimensions.get(name)
        return bool(dimension and dimension.list_name and not self._tariff.lists[dimension.list_name].event_time)

    def _is_open(self, name: str) -> bool:
        dimension = self._tariff.dimensions.get(name)
        return bool(dimension and not dimension.list_name and not dimension.members)

    def _members(self, name: str, days: Days, known: Mapping[str, pl.Series]) -> pl.Series:
        if name in known and not self._is_dated(name):
            return distinct(known[name])
        return self._evaluator.holdings.members(CUSTOMER if name == PAYER else name, days)

    def _support(self, node: Node, days: Days) -> Support:
        if (node, days) not in self._supports:
            with self._evaluator.recording(None):
                tables = [table for table in self._find_support(node, days) if not table.is_empty()]
            self._supports[node, days] = [_ANYWHERE] if any(table.width == 1 for table in tables) else tables
        return self._supports[node, days]

    def _find_support(self, node: Node, days: Days) -> Support:
        own_days = days if node.type.grain == TIMELESS else period_of(node.type.grain, days.last)
        match node:
            case Constant():
                return [_ANYWHERE] if node.value else []
            case Node() if node.type.kind is Kind.TRUTH and node.type.grain == TIMELESS:
                return self._where(node, days, wanted=True)
            case Reading() | Arrived():
                series = self._tariff.inputs[node.name]
                seen = [self._evaluator.readings(series, own_days).keys]
                meter = self._tariff.meters.get(node.name)
                if meter and meter.computation and isinstance(node, Reading):
                    seen += self._support(meter.computation.applies, days)
                if series.missing_is_zero or isinstance(node, Arrived):
                    return seen
                return seen + self._support(series.required_for, days) if series.required_for else [_ANYWHERE]
            case Billed():
                return [self._evaluator.billed(node.name, own_days).keys]
            case Derived() if version := self._tariff.determinants[node.name].version_on(days.last):
                return self._support(version.rule, days)
            case Operation(operator="*"):
                return _both(*(self._support(operand, days) for operand in node.operands))
            case Operation(operator="round") | Operation(operator="/"):
                return self._support(node.operands[0], days)
            case Operation() if node.operator in _ZERO_IF_ALL_ARE:
                return [table for operand in node.operands for table in self._support(operand, days)]
            case Choice():
                timeless = node.condition.type.grain == TIMELESS
                unless = self._where(node.condition, days, wanted=False) if timeless else [_ANYWHERE]
                branches = ((self._support(node.condition, days), node.then), (unless, node.otherwise))
                return [table for when, then in branches if when for table in _both(when, self._support(then, days))]
            case At():
                return [_without(table, node) for table in self._support(node.operand, days)]
            case Total(window=None) if node.operator in IGNORE_ZEROS:
                return [self._groups(node, period) for period in periods_within(node, own_days, self._evaluator)]
            case AsOf() | Balance() | Total() if any(map(self._is_open, node.type.dimensions)):
                return [self._named_then(node, days)]
        return [_ANYWHERE]

    def _named_then(self, node: AsOf | Balance | Total, days: Days) -> pl.DataFrame:
        """A key that only another day's data names must not slip out of a value that looks at that day."""
        names = [name for name in node.type.dimensions if self._is_open(name)]
        periods = {days, *periods_reached(node, days, self._evaluator)}
        return unique_rows(all_at(stacked(self.frame(None, names, period).rows for period in periods), 0))

    def _where(self, condition: Node, days: Days, *, wanted: bool) -> Support:
        dimensions = condition.type.dimensions
        if not all(self._is_dated(name) or self._tariff.dimensions[name].members for name in dimensions):
            return [_ANYWHERE]  # there is no telling who might be asked about
        everyone = self._everyone.setdefault((tuple(dimensions), days), self.frame(None, dimensions, days))
        matches = self._evaluator.evaluate(condition, everyone).series == wanted
        rows = all_at(kept(everyone.rows, or_else(matches, True)), 0)
        return [] if rows.is_empty() else [rows]

    def _groups(self, node: Total, days: Days) -> pl.DataFrame:
        members = self.frame(node.operand, node.operand.type.dimensions, days)
        return unique_rows(all_at(pl.DataFrame([*self.group_keys(node, members), members.rows["t"]]), 0))


def _both(left: Support, right: Support) -> Support:
    return [
        one if one.equals(other) else joined(one, other, on=[name for name in one.columns if name in other])
        for one in left
        for other in right
    ]


def _without(table: pl.DataFrame, node: At) -> pl.DataFrame:
    if node.dimension in table and isinstance(node.key, Constant):
        table = kept(table, table[node.dimension] == node.key.value)
    return unique_rows(without(table, node.dimension))
