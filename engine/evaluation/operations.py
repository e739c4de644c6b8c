"""Evaluating arithmetic, comparisons, choices and look-ups."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any, cast

import polars as pl

from engine.columns import positions, true_at
from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.nodes import At, Choice, Constant, Fallback, Length, Node, Operation
from engine.numbers.exact import Exact
from engine.problems import refuse

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator

_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _product(left: Exact, right: Exact) -> Exact:
    """Zero times a missing value is zero: a price is needed only where there is a quantity."""
    product = left * right
    return product.zero_where(left.is_zero() | right.is_zero()) if product.has_nulls() else product


_ARITHMETIC: dict[str, Callable[..., Exact]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": _product,
    "/": operator.truediv,
    "negative": operator.neg,
    "abs": abs,
    "min": lambda *values: reduce(Exact.lesser, values),
    "max": lambda *values: reduce(Exact.greater, values),
    "round": lambda value, step: (value / step).rounded() * step,
}


def operation(node: Operation, frame: Frame, evaluator: Evaluator) -> Column:
    if node.operator in ("*", "/") and (factor := _same_on_all_rows(node.operands[1], frame)):
        operand = evaluator.evaluate(node.operands[0], frame)
        return Column(operand.numbers.scaled(factor if node.operator == "*" else 1 / factor), operand.marks)
    operands = [evaluator.evaluate(operand, frame) for operand in node.operands]
    if node.operator == "/" and (by_zero := operands[1].numbers.is_zero() & ~operands[0].is_null()).any():
        divisor = node.operands[1]
        where = frame.describe(by_zero.arg_true()[0], node.type.dimensions, node.type.grain)
        raise refuse(f"division by zero {where}", node.place, f"Guard it, as in ... where {divisor.text} != 0.")
    return Column(_apply(node.operator, operands)).marked_like(*operands)


def _apply(name: str, operands: list[Column]) -> Exact | pl.Series:
    first = operands[0]
    if name in _ARITHMETIC:
        return _ARITHMETIC[name](*(operand.numbers for operand in operands))
    if name in _COMPARISONS:
        if isinstance(first.data, Exact):
            return cast(pl.Series, _COMPARISONS[name]((first.numbers - operands[1].numbers).signs(), 0))
        return cast(pl.Series, _COMPARISONS[name](first.series, operands[1].series))
    if name == "any":
        return reduce(operator.or_, (operand.series for operand in operands))
    if name == "exists":
        is_text = isinstance(first.data, pl.Series) and first.data.dtype == pl.Categorical
        return (first.series != "").fill_null(False) if is_text else ~first.is_null()
    return first.data


def _same_on_all_rows(node: Node, frame: Frame) -> Fraction | None:
    if isinstance(node, Constant):
        return cast(Fraction, node.value)
    if isinstance(node, Length):
        return Fraction(frame.local_time.step(node.type.grain, frame.days), 3600)
    if isinstance(node, Operation) and node.operator == "/":
        above, below = (_same_on_all_rows(operand, frame) for operand in node.operands)
        return above / below if above and below else None
    return None


def choice(node: Choice, frame: Frame, evaluator: Evaluator) -> Column:
    condition = evaluator.evaluate(node.condition, frame)
    parts = []
    for branch, chosen in ((node.then, condition.series), (node.otherwise, ~condition.series)):
        if (count := chosen.sum()) == len(frame):
            return evaluator.evaluate(branch, frame).marked_like(condition)
        if count:
            places = true_at(chosen)
            parts.append((places, evaluator.evaluate(branch, frame.take(places))))
    return Column.assemble(node.type.kind, len(frame), parts).marked_like(condition)


def fallback(node: Fallback, frame: Frame, evaluator: Evaluator) -> Column:
    first = evaluator.evaluate(node.first, frame)
    gaps = true_at(first.is_null())
    if gaps.is_empty():
        return first
    second = evaluator.evaluate(node.second, frame.take(gaps))
    mark = Column(second.data, evaluator.marks.on(~second.is_null(), f"{node.first.text} from its fallback"))
    return Column.assemble(
        node.type.kind, len(frame), [(positions(len(frame)), first), (gaps, second.marked_like(mark))]
    )


def at(node: At, frame: Frame, evaluator: Evaluator) -> Column:
    key = evaluator.evaluate(node.key, frame)
    there = frame.with_ids(key.series.alias(node.dimension), node.key.type.grain)
    if not key.series.has_nulls():
        return evaluator.evaluate(node.operand, there).marked_like(key)
    known = key.series.is_not_null().arg_true()
    found = evaluator.evaluate(node.operand, there.take(known))
    return Column.assemble(node.type.kind, len(frame), [(known, found)]).marked_like(key)
