"""Working out a report or posting for one day."""

from datetime import date
from fractions import Fraction

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.explanation.privacy import Viewer
from engine.formula.nodes import Node
from engine.formula.template import Template
from engine.formula.types import Kind
from engine.grains import TIMELESS
from engine.local_time import period_of
from engine.numbers.decimals import to_decimals, without_zeros
from engine.reports.rules import Report

PLACES = 6


def whole_report(report: Report, evaluator: Evaluator, day: date, customer: str | None = None) -> pl.DataFrame:
    """Its own rows, and then those of each report that adds to it. They have none of its keys but those they share."""
    own = report_table(report, evaluator, day, customer)
    added = (each for each in evaluator.tariff.reports.values() if each.adds_to == report.name)
    tables = [report_table(each, evaluator, day, customer) for each in added]
    shared = (table.select(name for name in own.columns if name in table) for table in tables if len(table))
    return pl.concat([own, *shared], how="diagonal_relaxed")


def report_table(report: Report, evaluator: Evaluator, day: date, customer: str | None = None) -> pl.DataFrame:
    """A row for each key and interval. A customer gets its own rows, without the columns that it may not see."""
    days, viewer = period_of(report.grain, day), Viewer(evaluator.holdings, customer)
    keys = evaluator.domain.frame(report.where, report.dimensions, days)
    keys = keys.take(viewer.owns(report.dimensions, keys).arg_true())
    frame = Frame.over(keys.local_time, days, report.grain, keys.rows)
    frame = frame.take(require(evaluator, report.where, frame).series.arg_true())
    shown = {
        name: parts
        for name, parts in report.columns.items()
        if all(viewer.sees(part, frame).all() for part in parts if isinstance(part, Node))
    }
    if not shown:
        frame = frame.with_rows(frame.rows.clear())
    start = [] if report.grain == TIMELESS else [frame.local_time.moments(frame.rows["t"]).alias("interval_start")]
    names = [frame.rows[name].cast(pl.String) for name in report.dimensions]
    columns = [_column(parts, evaluator, frame, name in report.optional).alias(name) for name, parts in shown.items()]
    table = pl.DataFrame([*names, *start, *columns])
    order = [each.name for each in (*start, *names)]
    return table.sort(order) if order else table


def units_of(report: Report) -> dict[str, str]:
    nodes = {name: parts[0] for name, parts in report.columns.items() if isinstance(parts[0], Node)}
    return {name: node.type.unit.symbol for name, node in nodes.items() if node.type.kind is Kind.NUMBER}


def _column(parts: Template, evaluator: Evaluator, frame: Frame, optional: bool) -> pl.Series:
    """One formula alone keeps its kind. Anything else is text."""
    values = [
        _values(part, evaluator, frame, optional)
        if isinstance(part, Node)
        else pl.repeat(part, len(frame), dtype=pl.String, eager=True)
        for part in parts or ("",)
    ]
    if len(values) == 1:
        return values[0]
    return pl.select(pl.concat_str(*map(_as_text, values))).to_series()


def _values(node: Node, evaluator: Evaluator, frame: Frame, optional: bool) -> pl.Series:
    column = evaluator.evaluate(node, frame) if optional else require(evaluator, node, frame)
    if node.type.kind is Kind.NUMBER:
        return to_decimals(column.numbers.scaled(1 / node.type.unit.size), PLACES)
    if node.type.kind is Kind.TIME:
        return frame.local_time.moments(column.numbers.scaled(Fraction(3600)).whole_numbers())
    return column.series.cast(pl.String) if node.type.kind is Kind.TEXT else column.series


def _as_text(values: pl.Series) -> pl.Expr:
    if values.dtype.is_decimal():
        return without_zeros(pl.lit(values))
    if values.dtype == pl.Boolean:
        return pl.lit(values.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String))
    return pl.lit(values.dt.to_string("%Y-%m-%d %H:%M %Z") if values.dtype.is_temporal() else values)
