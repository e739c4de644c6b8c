"""The requests of e-Tags, and the schedule that they make at an input's cut-off.

A request is kept as it came, under each input that it feeds and each day that it can touch. Schedules are worked out
when they are read, so requests may come in any import and any order, and a withdrawal needs nothing undone.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, cast

import polars as pl

from engine.grains import DAY, HOUR
from engine.intake.feed import Request
from engine.intake.pieces import Origin, Piece, layout_of
from engine.keyed import ids
from engine.local_time import Days, LocalTime
from engine.numbers.decimals import show_number
from engine.numbers.exact import Exact
from engine.problems import refuse
from engine.tables import with_columns
from engine.tariff.model import Input
from engine.tariff.schema import TAG_FEED, FeedRule
from engine.tariff.values import parse_ramps

APPROVED, REQUEST = "#approved", "#request"
REACH = HOUR.seconds // 2  # of the longest ramp, either side of its step


class _Block(NamedTuple):
    """In the order in which one overrides another."""

    approved: int
    order: int
    request: int
    start: int
    end: int
    mw: Fraction
    piece: int
    line: int


class _Stretch(NamedTuple):
    start: int
    end: int
    mw: Fraction
    latest: _Block | None  # of the requests that count for it


def tag_rule(series: Input) -> FeedRule | None:
    return next((rule for rule in series.fed_by if rule.kind == TAG_FEED), None)


def request_pieces(
    series: Input, rows: pl.DataFrame, values: Exact, origin: Origin, local_time: LocalTime
) -> Iterator[Piece]:
    """`rows` have the input's dimension, `t`, `seconds`, `#line`, APPROVED and REQUEST."""
    rows = with_columns(rows.with_columns(pl.lit(False).alias("#spread")), *values.columns())
    firsts, ends = rows["t"] - REACH, rows["t"] + rows["seconds"] + REACH
    spans = set(zip(firsts, ends, strict=True))
    for days in sorted({days for span in spans for days in local_time.periods(DAY, *span)}):
        start, end = local_time.span(days)
        yield Piece(series.name, days.last, layout_of(series), origin, rows.filter(firsts < end, ends > start).clone)


@dataclass(frozen=True)
class Scheduling:
    """One input on one day. `whole` is the input itself, or the one whose shape it holds."""

    series: Input
    whole: Input
    days: Days
    local_time: LocalTime

    def pieces(self, filed: Sequence[Piece], of_whole: Sequence[Piece], listed: Collection[str] | None) -> list[Piece]:
        """The pieces, with a schedule in place of the requests. Each value cites the latest request behind it."""
        tables = [piece.read() for piece in filed]
        plain = [piece for piece, rows in zip(filed, tables, strict=True) if APPROVED not in rows]
        (dimension,), (start, end) = self.series.type.dimensions, self.local_time.span(self.days)
        blocks: dict[str, list[_Block]] = defaultdict(list)
        for place, rows in enumerate(tables):
            if APPROVED in rows:
                cells = rows.select(dimension, APPROVED, REQUEST, "t", "seconds", "#line").iter_rows()
                levels = cast(list[Fraction], Exact.from_columns(rows).fractions())
                for (tag, approved, request, t, seconds, line), mw in zip(cells, levels, strict=True):
                    order = filed[place].origin.order
                    blocks[tag].append(_Block(approved, order, request, t, t + seconds, mw, place, line))
        if not blocks:
            return plain
        corrected = self._corrected(of_whole) if self.whole is not self.series else {}
        found: dict[int, list[tuple[str, int, int, Fraction]]] = defaultdict(list)
        for tag, its in blocks.items():
            # A ramp does not make a tag a member of its list on the day before it starts, or after it ends.
            if listed is None or tag in listed or any(each.start < end and each.end > start for each in its):
                for t, mw, source in self._values(self._stretches(tag, sorted(its), filed)):
                    if corrected.get((tag, t - t % self.whole.type.grain.seconds), 0) <= source.order:
                        found[source.piece].append((tag, t, source.line, mw))
        return [*plain, *(self._piece(filed[place], rows) for place, rows in sorted(found.items()))]

    def _corrected(self, of_whole: Sequence[Piece]) -> dict[tuple[str, int], int]:
        """The last import in which a table gave each value of the whole. A value from a table has no shape."""
        step = self.whole.type.grain.seconds
        return {
            (tag, t - t % step): piece.origin.order
            for piece in sorted(of_whole, key=lambda piece: piece.origin.order)
            if APPROVED not in (rows := piece.read())
            for tag, t in rows.select(*self.whole.type.dimensions, "t").iter_rows()
        }

    def _stretches(self, tag: str, blocks: list[_Block], filed: Sequence[Piece]) -> list[_Stretch]:
        """The level before ramps. A request counts for each interval that had not closed when it was approved."""
        start, end = self.local_time.span(self.days)
        first, last, step, lead = start - REACH, end + REACH, self.whole.type.grain.seconds, self.whole.closes_seconds
        edges = {first, last, *(edge for each in blocks for edge in (each.start, each.end))}
        if lead is not None:
            edges |= {each.approved + lead + -(each.approved + lead) % step for each in blocks}
        stretches = []
        for begin, until in pairwise(sorted(edge for edge in edges if first <= edge <= last)):
            counted = [
                each
                for each in blocks
                if each.start <= begin < each.end and (lead is None or each.approved + lead <= begin - begin % step)
            ]
            level, limit = (
                self._in_force(tag, [each for each in counted if (each.request == Request.LIMIT) == wanted], filed)
                for wanted in (False, True)
            )
            mw = min(level.mw, (limit or level).mw) if level else Fraction(0)
            stretches.append(_Stretch(begin, until, mw, max(level, limit or level) if level else None))
        return stretches

    def _in_force(self, tag: str, blocks: list[_Block], filed: Sequence[Piece]) -> _Block | None:
        for other in blocks[:-1]:
            if other[:3] == (last := blocks[-1])[:3] and other.mw != last.mw:
                cause = (
                    f"{tag} has two levels at {self.local_time.show(max(last.start, other.start))} that were approved"
                    f" at the same time: {show_number(last.mw)} MW here, and {show_number(other.mw)} at"
                    f" {filed[other.piece].origin.place(other.line)}"
                )
                raise refuse(cause, filed[last.piece].origin.place(last.line))
        return blocks[-1] if blocks else None

    def _values(self, stretches: list[_Stretch]) -> Iterator[tuple[int, Fraction, _Block]]:
        """Each interval's mean MW, or for a shape, how far that is from the mean of the longer interval."""
        step, longer = self.series.type.grain.seconds, self.whole.type.grain.seconds
        own = self._means(stretches, step)
        if self.whole is self.series:
            yield from ((t, mw, source) for t, (mw, source) in own.items())
            return
        for start, (mean, source) in self._means(stretches, longer).items():
            for t in range(start, start + longer, step):
                if departure := (own[t][0] if t in own else 0) - mean:
                    yield t, departure, source

    def _means(self, stretches: list[_Stretch], step: int) -> dict[int, tuple[Fraction, _Block]]:
        start, end = self.local_time.span(self.days)
        means: dict[int, tuple[Fraction, _Block]] = {}

        def add(t: int, mw: Fraction, source: _Block) -> None:
            if start <= t < end:
                means[t] = (means[t][0] + mw, max(means[t][1], source)) if t in means else (mw, source)

        for each in stretches:
            for t in range(each.start - each.start % step, each.end, step) if each.latest else ():
                seconds = min(each.end, t + step) - max(each.start, t)
                add(t, each.mw if seconds == step else each.mw * seconds / step, cast(_Block, each.latest))
        ramps = parse_ramps(cast(FeedRule, tag_rule(self.whole)).ramps)
        for before, after in pairwise(stretches):
            at, rise = after.start, after.mw - before.mw
            width = next((seconds for every, seconds in ramps if at % every == 0), 0)
            if rise and width:
                source, first = max(filter(None, (before.latest, after.latest))), at - (width + 1) // 2
                for t in range(first - first % step, at + (width + 1) // 2, step):
                    add(t, rise * (_ahead(t + step - at, width) - _ahead(t - at, width)) / step, source)
        return dict(sorted(means.items()))

    def _piece(self, requests: Piece, rows: list[tuple[str, int, int, Fraction]]) -> Piece:
        tags, starts, lines, levels = zip(*rows, strict=True)
        table = pl.DataFrame([ids(tags, self.series.type.dimensions[0]), pl.Series("t", starts, dtype=pl.Int64)])
        table = table.with_columns(
            pl.lit(self.series.type.grain.seconds, pl.Int64).alias("seconds"),
            pl.lit(False).alias("#spread"),
            pl.Series("#line", lines, dtype=pl.UInt32),
            *Exact.of(levels).on_one_denominator().columns(),
        )
        return Piece(requests.table, requests.day, requests.layout, requests.origin, table.clone)


def _ahead(since: int, width: int) -> Fraction:
    """The MW-seconds by which a straight ramp of 1 MW, centred on a step, is ahead of the step so long after it."""
    return max(Fraction(width, 2) - abs(since), Fraction(0)) ** 2 / (2 * width)
