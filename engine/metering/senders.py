"""Whether a message's sender may submit the readings in it."""

from collections.abc import Iterable, Iterator
from datetime import date

import polars as pl

from engine.columns import flags
from engine.evaluation.evaluator import Evaluator
from engine.evaluation.frame import Frame
from engine.grains import TIMELESS
from engine.intake.faults import MOST_OF_A_KIND
from engine.intake.holdings import Holdings
from engine.intake.pieces import Piece
from engine.local_time import Days
from engine.metering.rules import Meter
from engine.problems import Problem, Refusal, at_most


def check_senders(pieces: Iterable[Piece], holdings: Holdings) -> None:
    """Refuse readings from a sender that their meter's rule does not allow. A plain table has no sender."""
    evaluator = Evaluator(holdings)
    if problems := [problem for piece in pieces if piece.origin.sender for problem in _unallowed(piece, evaluator)]:
        raise Refusal(*at_most(problems[:MOST_OF_A_KIND], len(problems), "a sender may not submit in"))


def may_send(meter: Meter, keys: pl.DataFrame, sender: pl.Expr, day: date, evaluator: Evaluator) -> pl.Series:
    """For each row of `keys`, whether the meter's rule allows its sender."""
    if not meter.senders:
        return flags(True, len(keys))
    local_time = evaluator.tariff.local_time
    dimension = next(name for name in meter.senders.type.dimensions if name != meter.dimension)
    start = pl.lit(local_time.start(day), pl.Int64)
    rows = keys.select(meter.dimension, sender.cast(pl.Categorical).alias(dimension), t=start)
    return evaluator.evaluate(meter.senders, Frame(local_time, Days(day, day), TIMELESS, rows)).series.fill_null(False)


def _unallowed(piece: Piece, evaluator: Evaluator) -> Iterator[Problem]:
    meter, sender = evaluator.tariff.meters.get(piece.table), piece.origin.sender
    if not (meter and meter.senders and piece.day):
        return
    keys = piece.read().group_by(meter.dimension).agg(pl.col("#line").min()).sort("#line")
    allowed = may_send(meter, keys, pl.lit(sender), piece.day, evaluator)
    rule = meter.senders.place.file_and_line if meter.senders.place else "the meter's rule"
    for key, line in keys.filter(~allowed).iter_rows():
        cause = f"{sender} may not submit {meter.name} for {meter.dimension} {key} on {piece.day}"
        yield Problem(cause, piece.origin.place(line), f"Each of its owners must have named that sender. See {rule}.")
