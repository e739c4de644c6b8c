"""Which intervals a stage clears and when, and which rows came too late for it."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from fractions import Fraction

import polars as pl

from engine.evaluation.blame import require
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.nodes import Node
from engine.grains import HOUR, Grain
from engine.intake.pieces import Piece, Shelf
from engine.local_time import Days
from engine.markets.dispatch.terms import StageTerms
from engine.tariff.values import parse_instant


def intervals_of(terms: StageTerms, evaluator: Evaluator, day: date) -> Frame:
    """Those for which the stage's `when` holds."""
    frame = whole_day(evaluator, day, terms.grain)
    return frame.take(require(evaluator, terms.when, frame).series.arg_true())


def has_results(terms: StageTerms, shelf: Shelf, day: date) -> bool:
    return any(shelf(series.name, day) for series in terms.fills)


def times(node: Node, evaluator: Evaluator, frame: Frame) -> pl.Series:
    return require(evaluator, node, frame).numbers.scaled(Fraction(3600)).floor().whole_numbers()


class Closed:
    """A shelf without the rows that were received at or after the close of their hour."""

    def __init__(
        self, terms: StageTerms, evaluator: Evaluator, day: date, shelf: Shelf, received: Mapping[int, int]
    ) -> None:
        """`received` has each import's time, by its number."""
        self._shelf, self._day = shelf, day
        self._kept: dict[str, list[Piece]] = {}
        self.late: Counter[tuple[str, int]] = Counter()  # rows, by file and hour
        self.late_imports: set[int] = set()
        self.has_timely = False
        if not terms.closes:
            return
        hours = whole_day(evaluator, day, HOUR)
        closes = dict(zip(hours.rows["t"], times(terms.closes, evaluator, hours), strict=True))
        for name in terms.takes:
            column = evaluator.tariff.lists[name].event_time if name in evaluator.tariff.lists else ""
            pieces = (self._timely(piece, column, closes, received[piece.origin.order]) for piece in shelf(name, day))
            self._kept[name] = [piece for piece in pieces if piece]

    def __call__(self, table: str, day: date | None) -> list[Piece]:
        return self._kept[table] if day == self._day and table in self._kept else list(self._shelf(table, day))

    def _timely(self, piece: Piece, column: str, closes: Mapping[int, int], received: int) -> Piece | None:
        rows = piece.read()
        at = instants(rows[column]) if column else rows["t"]
        hour = at - at % HOUR.seconds
        late = (hour.replace_strict(closes, default=None, return_dtype=pl.Int64) <= received).fill_null(False)
        self.late.update((piece.origin.file, each) for each in hour.filter(late))
        if late.any():
            self.late_imports.add(piece.origin.order)
        if late.all():
            return None
        self.has_timely = True
        return replace(piece, read=rows.filter(~late).clone)


def whole_day(evaluator: Evaluator, day: date, grain: Grain) -> Frame:
    local_time, days = evaluator.tariff.local_time, Days(day, day)
    return Frame(local_time, days, grain, pl.DataFrame([local_time.starts(grain, days).alias("t")]))


def instants(texts: pl.Series) -> pl.Series:
    """Null where a text is no time."""
    return texts.replace_strict({text: _instant(text) for text in texts.unique()}, return_dtype=pl.Int64).cast(pl.Int64)


def _instant(text: str) -> int | None:
    with suppress(ValueError):  # the row is rejected later, with this as its reason
        return parse_instant(text)
    return None
