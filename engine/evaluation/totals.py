"""Evaluating sums, means, counts and the like, over dimensions and time."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

import polars as pl

from engine.columns import flags, is_short, nowhere, nulls, or_else, positions, true_at
from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.evaluation.times import instants
from engine.formula.nodes import Member, Total, Where
from engine.local_time import Days
from engine.numbers import integers as whole
from engine.numbers.exact import Exact
from engine.tables import joined, kept, selected, taken, with_columns, without

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator

IGNORE_ZEROS = ("sum", "count", "any")


def total(node: Total, frame: Frame, evaluator: Evaluator) -> Column:
    target, back = frame.project(node.type.dimensions, node.type.grain)
    return evaluator.kept(node, node.type.dimensions, target, lambda: _total(node, target, evaluator)).gather(back)


def _total(node: Total, target: Frame, evaluator: Evaluator) -> Column:
    unknown = flags(False, len(target))
    if node.window:
        start, end = (instants(edge, target, evaluator) for edge in node.window)
        unknown = nulls(start) | nulls(end)
    else:
        start = target.rows["t"]
        end = start + target.local_time.step(target.grain, target.days)
    labels = (target.rows[name].alias(f"#{name}.") for name, _ in node.groups)
    wanted = pl.DataFrame([*labels, positions(len(target)).alias("#group"), start.alias("#start"), end.alias("#end")])
    wanted = kept(wanted, ~unknown) if unknown.any() else wanted
    groups, terms = [nowhere(0)], []
    for source, group in _terms(node, target, wanted, evaluator):
        if isinstance(node.operand, Where) and node.operator not in IGNORE_ZEROS:
            with evaluator.recording(None):
                counted = true_at(or_else(evaluator.evaluate(node.operand.condition, source).series, True))
            source, group = source.take(counted), group[counted]
        groups.append(group)
        terms.append(evaluator.evaluate(node.operand, source))
    values, group = Column.stack(node.operand.type.kind, terms), pl.concat(groups, rechunk=True)
    result = Column(_combine(node.operator, values, group, len(target)), values.marks_by(group, len(target)))
    return result.gather(positions(len(target)).set(unknown, None)) if unknown.any() else result


def periods_within(node: Total, days: Days, evaluator: Evaluator) -> list[Days]:
    """The days, or longer periods, that hold the operand's rows for one period of a total that has no window."""
    tariff, grain = evaluator.tariff, node.operand.type.grain
    if grain == node.type.grain or days.first == days.last:
        return [days]
    periods = tariff.local_time.periods(grain, *tariff.local_time.span(days))
    return [period for period in periods if period.last >= tariff.first_day and period.first <= tariff.last_day]


def _terms(node: Total, target: Frame, wanted: pl.DataFrame, evaluator: Evaluator) -> Iterator[tuple[Frame, pl.Series]]:
    """The operand's rows, a period at a time, with the target row that each counts toward."""
    local_time, operand = target.local_time, node.operand.type
    known = {name: target.rows[name] for name, key in node.groups if isinstance(key, Member)}
    if wanted.is_empty():
        return
    if node.window:
        reach = cast(int, wanted["#start"].min()), cast(int, wanted["#end"].max())
        periods = list(local_time.periods(operand.grain, *reach))
    else:
        periods = periods_within(node, target.days, evaluator)
    for days in periods:
        (first, last), step = local_time.span(days), local_time.step(operand.grain, days)
        if (spans := _within(wanted, first, last, step)).is_empty():
            continue
        chosen = node.operand.condition if isinstance(node.operand, Where) else None
        sparse = node.operand if node.operator in IGNORE_ZEROS else chosen
        members = evaluator.domain.frame(sparse, operand.dimensions, days, known=known)
        labels = [label.alias(f"#{label.name}.") for label in evaluator.domain.group_keys(node, members)]
        keyed = with_columns(without(members.rows, "t"), *labels)
        pairs = joined(spans, keyed, on=[label.name for label in labels]) if keyed.width else spans
        if pairs.is_empty() or (operand.grain == target.grain and not node.window):
            rows = with_columns(selected(pairs, (*operand.dimensions, "#group")), pairs["#start"].alias("t"))
        else:
            rows = _each_interval(selected(pairs, (*operand.dimensions, "#group", "#start", "#end")), step)
        yield Frame(local_time, days, operand.grain, without(rows, "#group")), rows["#group"]


def _within(spans: pl.DataFrame, first: int, last: int, step: int) -> pl.DataFrame:
    """The spans cut to one period, but for the empty ones. The intervals that count are those that start in a span."""
    start, end = spans["#start"], spans["#end"]
    firsts, lasts, steps = (whole.filled(each, len(spans)) for each in (first, last, step))
    start, end = start.zip_with(start > firsts, firsts), end.zip_with(end < lasts, lasts)
    start = start + (steps - (start - firsts) % steps) % steps
    return kept(with_columns(spans, start, end), start < end)


def _each_interval(spans: pl.DataFrame, step: int) -> pl.DataFrame:
    """A row for each interval of each span, with its `t` in place of `#start` and `#end`."""
    start, end, rest = spans["#start"], spans["#end"], without(spans, "#start", "#end")
    if not is_short(spans) or not is_short(range(int((end - start).sum()) // step)):
        return spans.select(*rest.columns, t=pl.int_ranges("#start", "#end", step)).explode("t")
    times = [range(*edges, step) for edges in zip(start.to_list(), end.to_list(), strict=True)]
    places = pl.Series([place for place, its in enumerate(times) for _ in its], dtype=pl.UInt32)
    return with_columns(taken(rest, places), pl.Series("t", [t for its in times for t in its], dtype=pl.Int64))


def _combine(operator: str, values: Column, group: pl.Series, count: int) -> Exact | pl.Series:
    if operator == "sum":
        return values.numbers.sum_by(group, count)
    if operator == "mean":
        return values.numbers.sum_by(group, count) / Exact.constant(1, len(group)).sum_by(group, count)
    if operator in ("count", "any", "all"):
        hits = Exact((~values.series if operator == "all" else values.series).cast(pl.Int64)).sum_by(group, count)
        return hits if operator == "count" else hits.signs() == int(operator == "any")
    table = pl.DataFrame({"group": group, "place": positions(len(group))})
    if operator in ("min", "max"):
        # A missing term sorts first, so that it is the one picked.
        table = table.with_columns(rank=values.ranks()).sort("rank", descending=operator == "max", maintain_order=True)
    picked = table.unique("group", keep="last" if operator == "last" else "first")
    return values.data.gather(nowhere(count).scatter(picked["group"], picked["place"]))
