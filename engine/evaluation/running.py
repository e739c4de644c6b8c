"""Evaluating running sums: along an order for a waterfall, and along time for a balance."""

from __future__ import annotations

from datetime import date
from typing import TYPE_CHECKING, NamedTuple, cast

import polars as pl

from engine.columns import positions
from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.nodes import Ahead, Balance, Node
from engine.formula.types import Kind
from engine.grains import TIMELESS
from engine.keyed import Index
from engine.numbers.exact import Exact
from engine.problems import refuse

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator


class _Steps(NamedTuple):
    """For each row, the function `x -> min(max(x + change, floor), cap)`."""

    change: Column
    floor: Exact | None = None
    cap: Exact | None = None

    def clamp(self, values: Exact) -> Exact:
        values = values if self.floor is None else values.greater(self.floor)
        return values if self.cap is None else values.lesser(self.cap)


def _run(steps: _Steps, place_in_group: pl.Series) -> Column:
    """The result of each group's steps so far, from zero. Rows are sorted by group.

    Two such steps in a row are again one such step, so doubling the reach takes log(n) passes over whole columns.
    """
    reach, here = 1, positions(len(place_in_group))
    while reach <= cast(int, place_in_group.max() or 0):
        has_earlier = place_in_group >= reach
        earlier = here - has_earlier.cast(pl.UInt32) * reach
        own, before = steps.change, steps.change.gather(earlier)
        floor, cap = (
            None if bound is None else steps.clamp(bound.gather(earlier) + own.numbers).choose(has_earlier, bound)
            for bound in (steps.floor, steps.cap)
        )
        change = Column(own.numbers + before.numbers.zero_where(~has_earlier)).marked_like(own, before)
        steps, reach = _Steps(change, floor, cap), reach * 2
    return Column(steps.clamp(steps.change.numbers), steps.change.marks)


def ahead(node: Ahead, frame: Frame, evaluator: Evaluator) -> Column:
    return evaluator.kept(node, node.type.dimensions, frame, lambda: _ahead(node, frame, evaluator))


def _ahead(node: Ahead, frame: Frame, evaluator: Evaluator) -> Column:
    dimensions, grain = node.type.dimensions, node.type.grain
    target, back = frame.project(dimensions, grain)
    known = {name: pl.concat([target.rows[name], evaluator.holdings.members(name, target.days)]) for name in dimensions}
    members = evaluator.domain.frame(None, dimensions, target.days, known)
    everyone = target.with_rows(members.rows.drop("t").join(target.rows.select("t").unique(), how="cross"))
    with evaluator.recording(None):
        room = evaluator.evaluate(node.operand, everyone)
    if (negative := room.numbers.signs() < 0).any():
        where = everyone.describe(negative.arg_true()[0], dimensions, grain)
        raise refuse(f"a waterfall's room cannot be negative, but it is {where}", node.operand.place)
    # A member with no room takes nothing wherever it stands, so it needs no group or turn.
    queued = (~room.numbers.is_zero()).arg_true()
    queue, room = everyone.take(queued), room.gather(queued)
    if not len(queue):
        return Column(Exact.constant(0, len(frame)))
    groups, order = (
        [evaluator.evaluate(key, queue).ranks().alias(f"#{label}{place}") for place, key in enumerate(keys)]
        for label, keys in (("group", node.groups), ("order", node.order))
    )
    group, ranks = ["t", *(key.name for key in groups)], [key.name for key in order]
    table = queue.rows.with_columns(*groups, *order).with_row_index("#").sort(*group, *ranks, *dimensions)
    # A member whose turn is unknown leaves everyone's in doubt.
    in_doubt = pl.any_horizontal(pl.col(*group, *ranks).is_null()).any().over(group)
    table = table.with_columns(
        pl.int_range(pl.len()).over(group).alias("#place"), pl.when(~in_doubt).then("#").alias("#known")
    )
    ordered = room.gather(table["#known"])
    through = _run(_Steps(ordered), table["#place"])
    places = Index(table.select(*dimensions, "t"), grain.seconds or 1).find(target.rows)
    # Explanations and blame follow what is asked of the operand: the room that is missing, or that is ahead of one row.
    shown = room.is_null().arg_true()
    if shown.is_empty() and len(target) == 1 and (own := places[0]) is not None:
        shown = table["#"][own - table["#place"][own] : own]
    evaluator.evaluate(node.operand, queue.take(shown))
    before = Column(through.numbers - ordered.numbers, through.marks).gather(places)
    return Column(before.numbers.zero_where(places.is_null()), before.marks).gather(back)


def balance(node: Balance, frame: Frame, evaluator: Evaluator) -> Column:
    local_time, dimensions, grain = frame.local_time, node.type.dimensions, node.type.grain
    target, back = frame.project(dimensions, grain)
    restarts = None if isinstance(node.start, date) else node.start
    if isinstance(node.start, date):
        opening = local_time.start(node.start)
    else:
        opening = cast(int, local_time.bounds(node.start, target.rows["t"])[0].min())
        opening = max(opening, local_time.start(evaluator.tariff.first_day))
    end = cast(int, target.rows["t"].max()) + local_time.step(grain, target.days)
    keys = target.project(dimensions, TIMELESS)[0].rows
    frames = []
    for days in local_time.periods(grain, opening, end):
        period = Frame.over(local_time, days, grain, evaluator.domain.in_force(keys, days))
        step = local_time.step(grain, days)
        frames.append(period.with_rows(period.rows.filter(pl.col("t") < end, pl.col("t") + step > opening)))
    if not frames:  # it has not started yet
        return Column(Exact.constant(0, len(frame)))
    table = pl.concat([period.rows for period in frames]).with_row_index("#")
    lap = local_time.bounds(restarts, table["t"])[0] if restarts else pl.lit(0)
    table = table.with_columns(lap.alias("#lap")).sort(*dimensions, "t")

    def along(part: Node) -> Column:
        return Column.stack(Kind.NUMBER, [evaluator.evaluate(part, period) for period in frames]).gather(table["#"])

    floor, cap = (along(bound).numbers if bound else None for bound in (node.floor, node.cap))
    if floor is not None and cap is not None and ((cap - floor).signs() < 0).any():
        raise refuse("this balance's cap is below its floor", node.place)
    place_in_group = table.select(pl.int_range(pl.len()).over(*dimensions, "#lap")).to_series()
    balances = _run(_Steps(along(node.operand), floor, cap), place_in_group)
    places = Index(table.select(*dimensions, "t"), grain.seconds or 1).find(target.rows)
    return balances.gather(places.gather(back))
