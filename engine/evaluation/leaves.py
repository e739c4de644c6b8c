"""Evaluating what a formula names: inputs, parameters, attributes, determinants and other charges."""

from __future__ import annotations

from typing import TYPE_CHECKING

import polars as pl

from engine.columns import flags, or_else, positions, true_at, zeros
from engine.evaluation import meter_gaps
from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.nodes import Arrived, Attribute, Billed, Constant, Derived, Member, Node, Reading, SentLate, Setting
from engine.formula.types import Kind
from engine.intake.readings import Readings
from engine.keyed import Index, ids

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator


def constant(node: Constant, frame: Frame, evaluator: Evaluator) -> Column:
    return Column.constant(node.type.kind, node.value, len(frame))


def member(node: Member, frame: Frame, evaluator: Evaluator) -> Column:
    return Column(frame.rows[node.name])


def attribute(node: Attribute, frame: Frame, evaluator: Evaluator) -> Column:
    members = evaluator.evaluate(node.member, frame)
    roster = evaluator.holdings.roster(node.member.type.refers_to, frame.days)
    return Column(roster.attributes[node.name]).gather(roster.find(members.series)).marked_like(members)


def reading(node: Reading, frame: Frame, evaluator: Evaluator) -> Column:
    series = evaluator.tariff.inputs[node.name]
    readings = evaluator.readings(series, frame.days_of(node.type.grain))
    places = _find(readings, node, frame)
    marks = None if readings.spread is None else evaluator.marks.on(readings.spread, f"{node.name} spread evenly")
    found = Column(readings.values, marks).gather(places)
    if not found.has_nulls():
        return found
    absent = found.is_null()
    if meter := evaluator.tariff.meters.get(node.name):
        found, absent = meter_gaps.filled(meter, found, frame, evaluator)
    if series.missing_is_zero:
        return Column(found.numbers.zero_where(absent), found.marks)
    if series.required_for:
        gaps = true_at(absent)
        required = or_else(evaluator.evaluate(series.required_for, frame.take(gaps)).series, True)
        optional = flags(False, len(frame)).scatter(gaps, ~required)
        found = Column(found.numbers.zero_where(optional), found.marks)
    if not series.fallback:
        return found
    gaps = true_at(found.is_null())
    standby = evaluator.evaluate(series.fallback, frame.take(gaps))
    mark = Column(standby.data, evaluator.marks.on(~standby.is_null(), f"{node.name} from its fallback"))
    return Column.assemble(Kind.NUMBER, len(frame), [(positions(len(frame)), found), (gaps, standby.marked_like(mark))])


def arrived(node: Arrived, frame: Frame, evaluator: Evaluator) -> Column:
    readings = evaluator.readings(evaluator.tariff.inputs[node.name], frame.days_of(node.type.grain))
    return Column(~readings.values.gather(_find(readings, node, frame)).is_null())


def sent_late(node: SentLate, frame: Frame, evaluator: Evaluator) -> Column:
    times = evaluator.holdings.sent_late(evaluator.tariff.inputs[node.name], frame.days_of(node.type.grain))
    return Column(times.values).gather(_find(times, node, frame))


def setting(node: Setting, frame: Frame, evaluator: Evaluator) -> Column:
    parameter = evaluator.tariff.parameters[node.name]
    values = parameter.required_on(frame.days.last).rule
    table = Column.of(node.type.kind, list(values.by_key.values()))
    if values.placeholder:
        everywhere = flags(True, len(table))
        table = Column(table.data, evaluator.marks.on(everywhere, f"{node.name} is a placeholder"))
    if parameter.required_on(frame.days.last).first > max(frame.days.first, evaluator.tariff.first_day):
        changed = evaluator.marks.on(flags(True, len(table)), f"{node.name} as on the period's last day")
        table = table.marked_like(Column(table.data, changed))
    if not node.type.dimensions:
        return table.gather(zeros(len(frame), pl.UInt32))
    keys = [ids([key[place] for key in values.by_key], name) for place, name in enumerate(node.type.dimensions)]
    return table.gather(Index(pl.DataFrame(keys)).find(frame.rows))


def derived(node: Derived, frame: Frame, evaluator: Evaluator) -> Column:
    if node.name not in frame.remembered:
        formula = evaluator.tariff.determinants[node.name].required_on(frame.days.last).rule
        frame.remembered[node.name] = evaluator.kept(
            formula, node.type.dimensions, frame, lambda: evaluator.evaluate(formula, frame)
        )
    result: Column = frame.remembered[node.name]
    return result


def billed(node: Billed, frame: Frame, evaluator: Evaluator) -> Column:
    readings = evaluator.billed(node.name, frame.days_of(node.type.grain))
    found = Column(readings.values, readings.marks).gather(_find(readings, node, frame))
    return Column(found.numbers.zero_where(found.is_null()), found.marks)


def _find(readings: Readings, node: Node, frame: Frame) -> pl.Series:
    if frame.grid and node.type.grain.seconds:
        return frame.grid.on_rows(readings.find(frame.grid.keys, frame.grid.times))
    return readings.find(frame.keys(node.type.dimensions, node.type.grain))
