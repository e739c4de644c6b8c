"""Working out a long frame's lines on several cores, since Polars does a step on one column on one core."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

import polars as pl

from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.formula.types import Kind
from engine.numbers.exact import Exact
from engine.problems import Refusal
from engine.settlement.lines import Lines

LEAST_ROWS = 500_000
MOST_SLICES = 4  # each works out again any total that they share


def in_slices(work: Callable[[Frame], Lines], frame: Frame) -> Lines:
    """The same as `work(frame)`."""
    count = min(len(frame) // LEAST_ROWS, pl.thread_pool_size(), MOST_SLICES)
    if count > 1:
        # A refusal is met again on the whole frame, where it can count and name all that is missing.
        with suppress(Refusal), ThreadPoolExecutor(count) as pool:
            return _joined(list(pool.map(work, frame.slices(count))))
    return work(frame)


def _joined(slices: Sequence[Lines]) -> Lines:
    quantities = Column.stack(Kind.NUMBER, [Column(each.quantities, each.marks) for each in slices])
    prices = [each.prices for each in slices if each.prices is not None]
    return replace(
        slices[0],
        frame=slices[0].frame.with_rows(pl.concat(each.frame.rows for each in slices)),
        customers=pl.concat(each.customers for each in slices),
        cents=pl.concat(each.cents for each in slices),
        quantities=quantities.numbers,
        prices=Exact.stack(prices) if prices else None,
        marks=quantities.marks,
    )
