"""When values were sent for intervals that had closed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import polars as pl

from engine.intake.feed import Request
from engine.intake.grid import closing_time
from engine.intake.pieces import Piece
from engine.intake.readings import Readings, resolve
from engine.intake.tag_history import APPROVED, REQUEST
from engine.keyed import no_rows
from engine.local_time import Days, LocalTime
from engine.numbers.exact import Exact
from engine.tariff.model import Input

_SENT = "#sent"


def late_times(series: Input, days: Days, pieces: Sequence[Piece], local_time: LocalTime) -> Readings:
    """For each key and interval, when the first late message or request for it was sent. Times are in hours."""
    key, closes = (*series.type.dimensions, "t"), closing_time(series, cast(int, series.closes_seconds))
    tables = [piece.read() for piece in pieces]
    plain = [(piece, rows) for piece, rows in zip(pieces, tables, strict=True) if APPROVED not in rows]
    found = [
        no_rows(series.type.dimensions).with_columns(pl.lit(0, pl.Int64).alias(_SENT)),
        *_late_messages(series, days, plain, closes, local_time),
        *(_late_requests(series, rows, closes, local_time.span(days)) for rows in tables if APPROVED in rows),
    ]
    first = pl.concat(each.select(*key, _SENT) for each in found).group_by(key).agg(pl.col(_SENT).min())
    return Readings(first.select(key), Exact(first[_SENT], 3600), series.type.grain)


def _late_messages(
    series: Input, days: Days, plain: Sequence[tuple[Piece, pl.DataFrame]], closes: pl.Expr, local_time: LocalTime
) -> Iterator[pl.DataFrame]:
    """Senders often repeat a whole day to change its last hours, so a value that was on record in time is not late.

    A table that is imported after a message does not excuse it.
    """
    timely, late = [], []
    for piece, rows in plain:
        missed = rows.select(closes < pl.lit(piece.origin.issued, pl.Int64)).to_series().fill_null(False)
        if missed.any():
            late.append(replace(piece, read=rows.filter(missed).clone))
        if not missed.all():
            timely.append(replace(piece, read=rows.filter(~missed).clone))
    on_record: dict[int, Readings] = {}  # by how many pieces count, which only grows with the number of the import
    for piece in late:
        counted = [each for each in timely if each.origin.issued is not None or each.origin.order <= piece.origin.order]
        if len(counted) not in on_record:
            on_record[len(counted)] = resolve(series, days, counted, local_time)
        before, sent = on_record[len(counted)], resolve(series, days, [piece], local_time)
        repeats = (sent.values - before.values.gather(before.find(sent.rows))).is_zero().fill_null(False)
        yield sent.rows.filter(~repeats).with_columns(pl.lit(piece.origin.issued, pl.Int64).alias(_SENT))


def _late_requests(series: Input, rows: pl.DataFrame, closes: pl.Expr, span: tuple[int, int]) -> pl.DataFrame:
    """A limit is a curtailment, which is not the doing of the tag's author."""
    step, t = series.type.grain.seconds, pl.col("t")
    start, end = pl.max_horizontal(t - t % step, span[0]), pl.min_horizontal(t + pl.col("seconds"), span[1])
    blocks = rows.filter(pl.col(REQUEST) != Request.LIMIT, start < end)
    intervals = blocks.with_columns(t=pl.int_ranges(start, end, step)).explode("t")
    return intervals.filter(closes < pl.col(APPROVED)).with_columns(pl.col(APPROVED).cast(pl.Int64).alias(_SENT))
