"""Then: the value of a determinant, or of any formula."""

from collections.abc import Iterator, Mapping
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
from engine.problems import Place
from engine.settlement.wording import show_value
from engine.tariff.model import Value
from engine.tariff.values import parse_value
from engine.units import parse_quantity
from gridsettle.scenarios.failure import written_at
from gridsettle.scenarios.literals import parse_key, plain
from gridsettle.scenarios.periods import PERIOD, Clock, Span
from gridsettle.scenarios.rows import Row
from gridsettle.scenarios.steps.wording import worded
from gridsettle.scenarios.story import Story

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
