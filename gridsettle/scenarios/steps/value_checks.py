"""Then: the value of a determinant or of any formula, and the rows of a report."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import cast

import polars as pl

from engine.evaluation.frame import Frame
from engine.explanation.formulas import FormulaExplainer
from engine.explanation.privacy import Viewer
from engine.formula.nodes import Node
from engine.formula.types import Kind, Type
from engine.grains import DAY, TIMELESS
from engine.intake.members import member_check
from engine.keyed import ids
from engine.problems import Place, did_you_mean
from engine.reports.rules import Report
from engine.reports.tables import whole_report
from engine.settlement.wording import show_value
from engine.tariff.model import Value
from engine.tariff.values import parse_value
from engine.units import parse_quantity
from gridsettle.scenarios.failure import Failure, written_at
from gridsettle.scenarios.literals import parse_key, plain
from gridsettle.scenarios.periods import PERIOD, Clock, Span
from gridsettle.scenarios.rows import Row
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story

_MOST_ROWS_SHOWN = 20

Reading = tuple[Value | None, Frame, int]  # a value, and the row that it is for


@worded(
    "then",
    rf'the value of "(?P<formula>.+?)"(?: for "(?P<key>[^"]+)")?(?: (?P<period>{PERIOD}))? is (?P<value>.+)',
    'the value of "FORMULA" is 5 MWh',
    'the value of "FORMULA" for "KEY" in hour ending 14 is 5 MWh',
)
def value_is(story: Story, formula: str, key: str | None, period: str | None, value: str) -> None:
    cells = {"formula": formula, "for": key or "", "when": period or "", "value": value}
    _check(story, Row(story.file, story.step.line_number, cells))


@worded("then", r"the values are:", "the values are:")
def values_are(story: Story) -> None:
    for row in story.table(["formula", "value"], ["for", "when"]):
        _check(story, row)


@worded(
    "then",
    rf'the report "(?P<name>[^"]+)"(?: (?P<period>{PERIOD}))? (?:(?P<table>shows:)|is empty)',
    'the report "NAME" shows:',
    'the report "NAME" at 14:05 shows:',
    'the report "NAME" is empty',
)
def report_shows(story: Story, name: str, period: str | None, table: str | None) -> None:
    run, clock = story.run, story.clock
    if not (report := run.tariff.reports.get(name)):
        raise Failure(f"there is no report {name}. {did_you_mean(name, run.tariff.reports)}".strip())
    types = _column_types(report)
    rows = story.table([], list(types)) if table else []
    columns = list(rows[0].cells if rows else types)
    expected: Counter[tuple[Value | None, ...]] = Counter()
    for row in rows:
        with written_at(row.line):
            expected[tuple(_expected(row[column], types[column], clock) for column in columns)] += 1
    found = whole_report(report, run, story.day)
    if period:
        found = found.filter(_within(period, report, story))
    actual = Counter(tuple(_cell(row[column], types[column]) for column in columns) for row in found.rows(named=True))

    def shown(some: Counter[tuple[Value | None, ...]]) -> str:
        lines = [
            " | ".join(
                show_value(value, types[column], clock.local_time) for column, value in zip(columns, row, strict=True)
            )
            for row in some.elements()
        ]
        more = [f"and {len(lines) - _MOST_ROWS_SHOWN:,} more"] * (len(lines) > _MOST_ROWS_SHOWN)
        return "\n".join([*lines[:_MOST_ROWS_SHOWN], *more]) or "no other row"

    def explanation() -> str:
        return f"{report.title}\n{' | '.join(columns)}\n{shown(actual) if actual else 'no rows'}"

    story.check(expected == actual, shown(expected - actual), shown(actual - expected), explanation)


def _column_types(report: Report) -> dict[str, Type]:
    types = dict.fromkeys(report.dimensions, Type(kind=Kind.TEXT))
    if report.grain != TIMELESS:
        types["interval_start"] = Type(kind=Kind.TIME)
    return types | report.column_types


def _within(period: str, report: Report, story: Story) -> pl.Expr:
    """Whether a row of the report is in the period. One that the report does not reach would pass as empty."""
    clock = story.clock
    with written_at():
        spans = clock.spans(period)
    if report.grain == TIMELESS or not spans:
        raise Failure(f'the report {report.name} has no rows "{period}". Leave the period out.')
    spans = [clock.widened(span, report.grain) for span in spans]
    reach = clock.widened(clock.whole(DAY, story.day), report.grain)
    if any(span.start < reach.start or span.end > reach.end for span in spans):
        raise Failure(f'the report is for {story.day}, so it has no rows "{period}"')
    start = pl.col("interval_start").dt.epoch("s")
    return pl.any_horizontal(start.is_between(span.start, span.end, closed="left") for span in spans)


def _cell(value: Decimal | datetime | str | bool | None, its: Type) -> Value | None:
    if isinstance(value, datetime):
        return Fraction(int(value.timestamp()), 3600)
    return Fraction(value) * its.unit.size if isinstance(value, Decimal) else value


def _check(story: Story, row: Row) -> None:
    run, clock = story.run, story.clock
    with written_at(row.line):
        node = story.rules.formula(row["formula"], Place(row.file, row.line))
        key = parse_key(row["for"], node.type.dimensions, row["formula"])
        for dimension, member in key.items():
            member_check(dimension, run.holdings)(member)
        expected = _expected(row["value"], node.type, clock)
        found = [each for span in _spans(row["when"], node, clock) for each in _values(story, node, key, span)]
    actual, frame, place = next((each for each in found if each[0] != expected), found[0])
    shown = show_value(actual, node.type, clock.local_time)
    story.check(actual == expected, row["value"], shown, partial(_explanation, story, node, frame, place), row.line)


def _expected(text: str, wanted: Type, clock: Clock) -> Value | None:
    if text == "missing":
        return None
    if wanted.kind is Kind.TIME:
        return Fraction(clock.instant(text), 3600)
    if wanted.kind is Kind.NUMBER:
        return parse_quantity(plain(text), None if wanted.any_unit else wanted.unit)[0]
    return parse_value(text.strip('"'), wanted)


def _spans(period: str, node: Node, clock: Clock) -> list[Span]:
    own = node.type
    spans = clock.spans(period) if period else []
    if not spans:
        return [clock.widened(clock.whole(DAY, clock.day), own.grain)]
    if own.flows and any(span.start < span.end and span != clock.widened(span, own.grain) for span in spans):
        raise ValueError(f'{node.text} is an amount for a whole {own.grain}, so it has none "{period}"')
    return [clock.widened(span, own.grain) for span in spans]


def _values(story: Story, node: Node, key: Mapping[str, str], span: Span) -> list[Reading]:
    """As in a Given step, MWh and USD are a total for the span, and anything else holds all through it."""
    found = [
        (value, frame, place)
        for frame in _frames(story.clock, node.type, key, span)
        for place, value in enumerate(story.run.evaluate(node, frame).values())
    ]
    gaps = [each for each in found if each[0] is None]
    if not node.type.flows or gaps:
        return gaps[:1] if node.type.flows else found
    _, frame, place = max(found, key=lambda each: abs(cast(Fraction, each[0])))
    return [(sum((cast(Fraction, value) for value, _, _ in found), Fraction()), frame, place)]


def _frames(clock: Clock, own: Type, key: Mapping[str, str], span: Span) -> Iterator[Frame]:
    keys = pl.DataFrame([*(ids([member], name) for name, member in key.items()), pl.Series("t", [0])])
    for days in clock.local_time.periods(own.grain, *span):
        frame = Frame.over(clock.local_time, days, own.grain, keys)
        yield frame.with_rows(frame.rows.filter(pl.col("t").is_between(span.start, span.end, closed="left")))


def _explanation(story: Story, node: Node, frame: Frame, place: int) -> str:
    run, one = story.run, frame.take(pl.Series([place]))
    keys = one.rows.row(0, named=True)
    context = {**keys, "t": one.local_time.show(keys["t"], one.grain)}
    label = " · ".join(context[name] for name in [*node.type.dimensions, "t"][: None if one.grain != TIMELESS else -1])
    explainer = FormulaExplainer(run, Viewer(run.holdings, None), full=False)
    return str(explainer.role(label or "value", node, one, context))
