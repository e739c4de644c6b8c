"""Choosing which terms of a total to show, and summing up the rest."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from engine.columns import zeros
from engine.evaluation.column import Column
from engine.evaluation.evaluator import Call
from engine.evaluation.frame import Frame
from engine.explanation.naming import GATHERING, HIDDEN, NAMED, Context, in_context, written
from engine.explanation.tree import Explanation, size_of
from engine.formula import nodes
from engine.formula.nodes import Node
from engine.formula.types import Kind, Visible
from engine.settlement.wording import show_value

if TYPE_CHECKING:
    from engine.explanation.formulas import FormulaExplainer


FEW_TERMS = 3
_LONG_TERM = 12  # steps; the terms of a sum that follow such a term are not opened


def terms(explainer: FormulaExplainer, node: Node, frame: Frame, context: Context) -> tuple[Explanation, ...]:
    """The largest of the rows that the node brings together, and what the rest come to."""
    operand = node.operand if isinstance(node, GATHERING) else node
    calls = [call for call in explainer.evaluator.calls(node, frame) if call.node is operand and len(call.frame)]
    edges = node.window or () if isinstance(node, nodes.Total) else ()
    bounds = [explainer.role(word, edge, frame, context) for word, edge in zip(("from", "until"), edges, strict=False)]
    if not calls:
        return tuple(bounds)
    values = Column.stack(operand.type.kind, [call.result for call in calls])
    rows = pl.concat(_candidates(explainer, call, place) for place, call in enumerate(calls)).with_row_index()
    hidden = not rows["visible"].all()
    rows = rows.filter("visible")
    is_secret = explainer.viewer.customer is not None and operand.type.visible is Visible.OPERATOR
    adds = isinstance(node, nodes.Total) and node.operator == "sum" and not is_secret
    if is_secret:  # even their order by size would tell something
        rows = rows.with_columns(size=0)
    elif operand.type.kind is Kind.NUMBER:
        numbers = values.numbers.gather(rows["index"])
        direction = {"min": -numbers, "max": numbers}.get(getattr(node, "operator", ""), abs(numbers))
        rows = rows.with_columns(size=direction.ranks())
        rows = rows.filter(~numbers.is_zero()) if adds else rows
    else:
        rows = rows.with_columns(size=values.ranks().gather(rows["index"]))
    limit = len(rows) if explainer.full or len(rows) <= FEW_TERMS + 1 else FEW_TERMS
    rows = rows.sort("size", descending=True, maintain_order=True)
    if operand.type.grain != node.type.grain:  # so that the first of the finer intervals is named too
        context = {**context, "t": context.get("t", "").split(" ")[0]}
    steps: list[Explanation] = []
    for call, row in rows.head(limit).sort("index").select("call", "row").iter_rows():
        is_open = explainer.full or all(size_of(each) <= _LONG_TERM for each in steps)
        step = (_term if is_open else _figure)(explainer, operand, calls[call].frame.take(pl.Series([row])), context)
        repeats = steps and step.formula and (step.formula, step.source) == (steps[0].formula, steps[0].source)
        steps.append(replace(step, formula="", source="") if repeats else step)
    if rest := len(rows) - limit:
        total = values.numbers.gather(rows["index"].tail(rest)).sum_by(zeros(rest, pl.UInt32), 1) if adds else None
        together = "" if total is None else show_value(total.fractions()[0], operand.type, frame.local_time)
        steps.append(Explanation(f"{rest:,} more", together))
    if hidden:
        steps.append(Explanation("rows that are not this customer's are not shown"))
    return (*bounds, *steps)


def _candidates(explainer: FormulaExplainer, call: Call, place: int) -> pl.DataFrame:
    visible = explainer.viewer.sees(call.node, call.frame)
    if call.node.type.visible is Visible.PUBLIC and not isinstance(call.node, nodes.Reading):
        visible = explainer.viewer.owns(call.node.type.dimensions, call.frame)
    elif explainer.viewer.has_owner(call.node) and not isinstance(call.node, NAMED + GATHERING):
        # The row is the viewer's even if its value draws on another's. Its parts are judged one by one.
        visible = explainer.viewer.owns(call.node.type.dimensions, call.frame)
    return pl.DataFrame({"visible": visible}).with_row_index("row").with_columns(call=place)


def _term(explainer: FormulaExplainer, node: Node, frame: Frame, context: Context) -> Explanation:
    if isinstance(node, NAMED + GATHERING):
        return explainer.step(node, frame, context)
    value, (news, inner) = explainer.value(node, frame), in_context(node, frame, context)
    steps = explainer.operands(node, frame, inner)
    value = value if explainer.viewer.sees(node, frame)[0] else HIDDEN
    if len(steps) == 1 and steps[0].value == value:
        return replace(steps[0], label=" · ".join([steps[0].label, *news]))
    return Explanation(" · ".join(news) or written(node).text, value, steps=steps)


def _figure(explainer: FormulaExplainer, node: Node, frame: Frame, context: Context) -> Explanation:
    """A term with its value alone."""
    label = " · ".join(in_context(node, frame, context)[0]) or written(node).text
    return Explanation(label, explainer.value(node, frame) if explainer.viewer.sees(node, frame)[0] else HIDDEN)
