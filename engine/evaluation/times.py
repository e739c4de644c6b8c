"""Evaluating times, calendars, and values at other times."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

import polars as pl

from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.nodes import AsOf, CalendarShift, ClockPart, During, Edge, Length, Node, Present
from engine.formula.types import Kind
from engine.grains import DAY
from engine.local_time import EARLIEST, LATEST, Days, period_of
from engine.numbers.exact import Exact
from engine.problems import refuse

if TYPE_CHECKING:
    from engine.evaluation.evaluator import Evaluator


def instants(node: Node, frame: Frame, evaluator: Evaluator) -> pl.Series:
    """A time-valued node in whole seconds."""
    seconds = evaluator.evaluate(node, frame).numbers.scaled(Fraction(3600)).floor()
    first, last = (Exact.constant(edge, len(frame)) for edge in frame.local_time.span(Days(EARLIEST, LATEST)))
    if (((seconds - first).signs() < 0) | ((seconds - last).signs() >= 0)).any():
        raise refuse(f"{node.text} is not between {EARLIEST.year} and {LATEST.year}", node.place)
    return seconds.whole_numbers()


def present(node: Present, frame: Frame, evaluator: Evaluator) -> Column:
    hours = None if evaluator.now is None else Fraction(int(evaluator.now.timestamp()), 3600)
    return Column.constant(Kind.TIME, hours, len(frame))


def length(node: Length, frame: Frame, evaluator: Evaluator) -> Column:
    return Column.constant(Kind.NUMBER, Fraction(frame.local_time.step(node.type.grain, frame.days), 3600), len(frame))


def edge(node: Edge, frame: Frame, evaluator: Evaluator) -> Column:
    times = instants(node.instant, frame, evaluator) if node.instant else frame.rows["t"]
    return Column(Exact(frame.local_time.bounds(node.grain, times)[node.end], 3600))


def calendar_shift(node: CalendarShift, frame: Frame, evaluator: Evaluator) -> Column:
    local = frame.local_time.moments(instants(node.instant, frame, evaluator)).dt.replace_time_zone(None)
    moved = local.dt.offset_by(f"{node.months}mo").dt.offset_by(f"{node.days}d")
    zoned = moved.dt.replace_time_zone(frame.local_time.zone.key, ambiguous="earliest", non_existent="null")
    return Column(Exact(zoned.dt.epoch("s"), 3600))


def as_of(node: AsOf, frame: Frame, evaluator: Evaluator) -> Column:
    local_time, grain = frame.local_time, node.operand.type.grain
    times = instants(node.instant, frame, evaluator)
    period = grain if grain.months else DAY
    periods = local_time.bounds(period, times)[0]
    starts = local_time.bounds(grain, times)[0] if grain.seconds else periods
    rows = frame.rows.with_columns(starts.alias("t"))
    parts = []
    for start in periods.drop_nulls().unique().sort():
        places = (periods == start).arg_true()
        days = period_of(period, local_time.moment(start).date())
        parts.append((places, evaluator.evaluate(node.operand, Frame(local_time, days, grain, rows[places]))))
    return Column.assemble(node.type.kind, len(frame), parts)


def during(node: During, frame: Frame, evaluator: Evaluator) -> Column:
    calendar = evaluator.tariff.calendars[node.name]
    hours = frame.local_time.moments(frame.rows["t"]).dt.hour() + 1
    return Column(hours.is_in(list(calendar.hours_ending)) & calendar.has_day(frame.days.last))


def clock_part(node: ClockPart, frame: Frame, evaluator: Evaluator) -> Column:
    clock = frame.local_time.moments(frame.rows["t"]).dt
    parts = {
        "hour_ending": lambda: clock.hour() + 1,
        "day_of_month": clock.day,
        "month_number": clock.month,
        "year_number": clock.year,
    }
    return Column(Exact(parts[node.name]().cast(pl.Int64)))
