"""A scenario's stated values, as the plain tables that an import would bring."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from engine.grains import TIMELESS
from engine.intake.batch import take_in
from engine.intake.pieces import Shelf, Table, shelve
from engine.problems import did_you_mean
from engine.tariff.model import Input, Tariff
from engine.units import MONEY, parse_quantity
from gridsettle.scenarios.failure import written_at
from gridsettle.scenarios.literals import parse_key, plain
from gridsettle.scenarios.periods import Clock, Span
from gridsettle.scenarios.rows import Row, tables_of


def input_tables(stated: Sequence[Row], tariff: Tariff, clock: Clock) -> list[list[Table]]:
    """The tables of each import. A key that is stated again goes in a later one, so that its later value wins."""
    imports: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    seen: Counter[tuple[str, ...]] = Counter()
    for row in stated:
        with written_at(row.line):
            if not (series := tariff.inputs.get(row["input"])):
                raise ValueError(f"there is no input {row['input']}. {did_you_mean(row['input'], tariff.inputs)}")
            key = parse_key(row["for"], series.type.dimensions, series.name)
            cells = {**key, **_value(row["value"], series)}
            readings = [replace(row, cells=cells | times) for times in _times(row["when"], series, clock)]
        imports[seen[series.name, *key.values()]][series.name] += readings
        seen[series.name, *key.values()] += 1
    return [[table for name, rows in each.items() for table in tables_of(name, rows)] for each in imports.values()]


def message_tables(stated: Sequence[Row], tariff: Tariff, clock: Clock) -> list[list[Table]]:
    """The same for the rows of one message, each of which says when it was `sent`."""
    with written_at(stated[0].line - 2):  # the step, above its table's heading
        issued = clock.instant(stated[0]["sent"])
    return [[replace(table, issued=issued) for table in tables] for tables in input_tables(stated, tariff, clock)]


def take_all_in(tariff: Tariff, lists: Sequence[Table], imports: Sequence[Sequence[Table]]) -> Shelf:
    shelf = shelve([])
    batches = [[*lists, *(imports[0] if imports else ())], *imports[1:]]
    # Explanations cite any import after number 1, which would mean nothing to a scenario's reader.
    for order, tables in enumerate(batches, 2 - len(batches)):
        shelf = shelve([piece for pieces in take_in(tariff, shelf, tables, order).pieces for piece in pieces], shelf)
    return shelf


def _value(text: str, series: Input) -> dict[str, str]:
    text = plain(text)
    unit = parse_quantity(text, series.type.unit)[1].spelling
    return {"value": re.sub(rf"\s*{re.escape(unit)}$", "", text), "unit": unit}


def _times(period: str, series: Input, clock: Clock) -> list[dict[str, str]]:
    spans = clock.spans(period)
    if series.type.grain == TIMELESS:
        if spans:
            raise ValueError(f'{series.name} does not change with time, so state it "at all times"')
        return [{}]
    if not spans:
        raise ValueError(f"{series.name} has a value for each {series.type.grain}, so name a period")
    readings = [reading for span in spans for reading in _readings(span, series, clock)]
    moment = clock.local_time.moment
    return [
        {"interval_start": moment(start).isoformat(), "interval_end": moment(end).isoformat()}
        for start, end in readings
    ]


def _readings(span: Span, series: Input, clock: Clock) -> list[Span]:
    own = series.type
    whole, first = clock.widened(span, own.grain), clock.widened(Span(span.start, span.start), own.grain)
    if span.start == span.end:
        return [first]
    if span != whole and not (own.flows and whole == first):
        raise ValueError(f"{series.name} has one value for each {own.grain}, so its period must be whole ones")
    if whole == first:
        return [span]
    if own.flows and own.unit == MONEY and series.missing_is_zero:
        return [first]  # as on a bill, where an amount for a longer period is stamped at one interval in it
    if own.grain.seconds:
        return [span]
    if own.flows:
        raise ValueError(f"{series.name} cannot be spread, so state it for each {own.grain}")
    return [Span(*clock.local_time.span(days)) for days in clock.local_time.periods(own.grain, *span)]
