"""What a stage fixes before it clears: the network's points, its own intervals, and the sound rows of an input."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import polars as pl

from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.formula.types import CUSTOMER
from engine.markets.dispatch.blocks import MOST_MW, MW_PLACES
from engine.markets.dispatch.clearing import plain_table
from engine.markets.dispatch.terms import INTERVALS, Admission
from engine.numbers.decimals import show_number, to_decimals
from engine.numbers.exact import Exact
from engine.tariff.model import Input

_REJECTED = {"kind": pl.String(), "id": pl.String(), CUSTOMER: pl.String(), "t": pl.Int64(), "rejection": pl.String()}


@dataclass(frozen=True, eq=False)
class Admitted:
    series: dict[str, pl.DataFrame]  # each input, as a plain table
    rejected: pl.DataFrame


def admit(admissions: Sequence[Admission], evaluator: Evaluator, intervals: Frame, points: Sequence[str]) -> Admitted:
    series, rejected = {}, [pl.DataFrame(schema=_REJECTED)]
    for each in admissions:
        if isinstance(each.of, Input):
            rows = handed_in(each, each.of, evaluator, intervals)
            rejected.append(rows.drop_nulls("rejection").select(*_REJECTED))
            rows = rows.filter(pl.col("rejection").is_null())
        elif each.of == INTERVALS:
            rows = intervals.rows.select("t", value=Decimal(1))
        else:
            rows = pl.Series(each.series.type.dimensions[0], points, pl.String).to_frame()
            start = intervals.local_time.start(intervals.days.last)
            rows = rows.with_columns(t=pl.lit(start, pl.Int64), value=Decimal(1))
        series[each.series.name] = plain_table(each.series, rows, intervals.local_time)
    return Admitted(series, pl.concat(rejected))


def handed_in(admission: Admission, given: Input, evaluator: Evaluator, intervals: Frame) -> pl.DataFrame:
    """Each row in each of these intervals, with an `id` in words. A `rejection` is null on one that is sound."""
    readings, names, days = evaluator.holdings.series(given, intervals.days), given.type.dimensions, intervals.days
    times = intervals.rows.select("t", (pl.col("t") - pl.col("t") % given.type.grain.seconds).alias("#start"))
    held = readings.rows.select(*names, pl.col("t").alias("#start")).with_row_index("#").join(times, on="#start")
    frame, mw = intervals.with_rows(held.select(*names, "t")), readings.values.gather(held["#"])
    beyond = ((abs(mw) - Exact.constant(MOST_MW, len(frame))).signs() > 0).fill_null(False)
    verdicts = [(evaluator.evaluate(check.holds, frame).series, check.title) for check in admission.checks]
    faults = [
        (
            evaluator.holdings.roster(CUSTOMER, days).find(frame.rows[CUSTOMER]).is_null(),
            f"it has no customer on {days}",
        ),
        (mw.is_null(), "it is for only part of its interval"),
        *((~verdict, title) for verdict, title in verdicts),
        (beyond, f"it is beyond {show_number(MOST_MW)} MW"),
        *((verdict.is_null(), f"a check lacks data: {title}") for verdict, title in verdicts),
    ]
    rows = frame.rows.with_columns(
        pl.col(*names).cast(pl.String),
        kind=pl.lit(given.name),
        value=to_decimals(Exact.constant(0, len(frame)).choose(beyond, mw), 2 * MW_PLACES),
        rejection=pl.coalesce(pl.when(faulty).then(pl.lit(why)) for faulty, why in faults),
    )
    return rows.with_columns(id=pl.format("{} of {}", "kind", pl.concat_str(names, separator=", "))).sort("t", *names)
