"""One sitting of a stage: what it admits, and then its auction or the passes of its dispatch."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import cast

import polars as pl

from engine.evaluation.frame import Frame
from engine.intake.holdings import Holdings
from engine.intake.pieces import Origin, Piece, Shelf, shelve
from engine.markets.auction import Cleared, clear_day
from engine.markets.dispatch.admission import admit
from engine.markets.dispatch.clearing import BLOCK_KEY, Lines, Redispatched, plain_table, redispatch
from engine.markets.dispatch.terms import POINTS, Redispatch, StageTerms
from engine.markets.dispatch.wording import notices_of_rejections
from engine.markets.results import result_pieces
from engine.metering.metered import Metered
from engine.tariff.model import Tariff

_MOST_PASSES = 8


@dataclass(frozen=True, eq=False)
class Sitting:
    cleared: Redispatched | Cleared
    admitted: dict[str, pl.DataFrame]  # each input, as a plain table
    rejected: pl.DataFrame  # the rows that were not admitted
    notices: tuple[str, ...]

    @property
    def series(self) -> dict[str, pl.DataFrame]:
        return self.cleared.series | self.admitted


def sit(terms: StageTerms, tariff: Tariff, shelf: Shelf, intervals: Frame, lines: Lines | None) -> Sitting:
    """Only an auction can do without `lines`, and it then admits no points."""
    day, work = intervals.days.last, terms.work
    admissions = [each for each in terms.admits if lines or each.of != POINTS]
    admitted = admit(admissions, Metered(Holdings(tariff, shelf)), intervals, lines.points if lines else ())
    shelf = _in_place(tariff, shelf, admitted.series, day)
    cleared: Redispatched | Cleared
    if isinstance(work, Redispatch):
        cleared = _passes(work, tariff, shelf, intervals, cast(Lines, lines))
        notices = cleared.notices
    else:
        evaluator = Metered(Holdings(tariff, shelf))
        cleared = clear_day(work.required_on(day).rule, evaluator, day, starts=intervals.rows["t"])
        notices = cleared.notices(tariff.local_time)
    rejections = notices_of_rejections(admitted.rejected, tariff.local_time)
    return Sitting(cleared, admitted.series, admitted.rejected, (*rejections, *notices))


def _passes(terms: Redispatch, tariff: Tariff, shelf: Shelf, intervals: Frame, lines: Lines) -> Redispatched:
    """The first pass takes every trial as zero, so that a block which cannot flow never weighs on the rest.

    A fill-or-kill block that no longer fits once it weighs on the rest stays out, or it would come and go for ever.
    """
    trials = {each.name: each.trial for each in terms.blocks if each.trial}
    killed = pl.DataFrame(schema={"kind": pl.String, "id": pl.String, "t": pl.Int64})
    tried = killed.with_columns(fill_or_kill=False, value=Decimal(0)).clear()
    step = Decimal(terms.step.numerator) / terms.step.denominator
    for _ in range(_MOST_PASSES):
        tables = {
            series.name: plain_table(
                series, tried.filter(kind=kind).rename({"id": series.type.dimensions[0]}), tariff.local_time
            )
            for kind, series in trials.items()
        }
        evaluator = Metered(Holdings(tariff, _in_place(tariff, shelf, tables, intervals.days.last)))
        found = redispatch(terms, evaluator, intervals, lines, killed)
        won = found.won.filter(pl.col("kind").is_in(list(trials)))
        both = pl.concat([won, tried.with_columns(-pl.col("value").cast(won["value"].dtype))])
        moved = both.group_by(BLOCK_KEY).agg(pl.sum("value")).filter(pl.col("value").abs() > step)
        if moved.is_empty():
            return found
        killed = pl.concat([killed, tried.filter("fill_or_kill").join(won, on=BLOCK_KEY, how="anti").select(BLOCK_KEY)])
        tried = won
    name, t = moved.sort("t", "id").select("id", "t").row(0)
    note = (
        f"The award of {name} at {tariff.local_time.show(t)} still changes after {_MOST_PASSES} passes. The last one "
        "stands, and what depends on that award follows the pass before."
    )
    return replace(found, notices=(*found.notices, note))


def _in_place(tariff: Tariff, shelf: Shelf, tables: Mapping[str, pl.DataFrame], day: date) -> Shelf:
    """The shelf with these tables in place of all that it has of their inputs for the day."""

    def others(table: str, its: date | None) -> list[Piece]:
        return [] if its == day and table in tables else list(shelf(table, its))

    pieces = (
        result_pieces(tariff, others, name, rows, day, Origin(name, 0)) for name, rows in tables.items() if len(rows)
    )
    return shelve((piece for each in pieces for piece in each), others)
