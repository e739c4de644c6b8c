"""Pools: an amount shared among customers by weight, to the cent."""

from collections.abc import Iterator

import polars as pl

from engine.columns import true_at
from engine.evaluation.blame import MOST_KEYS, require
from engine.evaluation.column import Column
from engine.evaluation.frame import Frame
from engine.local_time import Days
from engine.numbers.decimals import show_money
from engine.numbers.exact import Exact
from engine.problems import Problem, Refusal, at_most
from engine.settlement.lines import Lines, to_cents
from engine.settlement.weights import Weights
from engine.tariff.model import CUSTOMER, PoolPart


def share(cents: pl.Series, pool: pl.Series, weights: Exact, customers: pl.Series) -> pl.Series:
    """Each row's cents from its pool: the floor of its share, and the cents left over to the largest remainders."""
    signed = Exact(cents).gather(pool)
    totals = weights.sum_by(pool, len(cents)).gather(pool)
    scaled = abs(signed) * weights
    floors = (scaled / totals).floor()
    left_over = abs(signed) - floors.sum_by(pool, len(cents)).gather(pool)
    table = pl.DataFrame(
        {"pool": pool, "remainder": (scaled - floors * totals).ranks(), "customer": customers.cast(pl.String)}
    )
    table = table.with_row_index().sort("pool", "remainder", "customer", descending=[False, True, False])
    turn = table.with_columns(turn=pl.int_range(pl.len()).over("pool")).sort("index")["turn"]
    return (floors.whole_numbers() + (turn < left_over.whole_numbers())) * signed.signs()


def pool_lines(code: str, part: PoolPart, days: Days, weights: Weights) -> list[Lines]:
    evaluator = weights.evaluator
    keys = evaluator.domain.frame(part.pool, part.dimensions, days)
    if not len(keys):
        return []
    pools = Frame.over(keys.local_time, days, part.grain, keys.rows)
    size = require(evaluator, part.pool, pools)
    return list(_shared(code, part, pools, to_cents(size.numbers, part), size, weights))


def _shared(
    code: str, part: PoolPart, pools: Frame, cents: pl.Series, size: Column, source: Weights
) -> Iterator[Lines]:
    evaluator, method, spare = source.evaluator, part.method, part.fallback
    waiting = true_at(cents != 0)
    while len(waiting):
        pools, cents, size = pools.take(waiting), cents[waiting], size.gather(waiting)
        weighting = evaluator.tariff.methods[method].required_on(pools.days.last).rule
        frame, pool, weights = source.in_pools(part, weighting.weight, pools)
        signs = weights.numbers.signs()
        sound = _any_in(signs > 0, pool, len(pools)) & ~_any_in(signs < 0, pool, len(pools))
        kept = true_at(sound[pool] & (signs > 0))
        if len(kept):
            paying, its = frame.take(kept), weights.gather(kept)
            # Every share depends on every weight, so a mark on any of them is on all.
            marked = Column(size.data, weights.marks_by(pool, len(pools))).marked_like(size)
            if method != part.method:
                marked = marked.marked_like(
                    Column(size.data, evaluator.marks.on(sound, f"shared by the fallback {method}"))
                )
            shares = share(cents, pool[kept], its.numbers, paying.rows[CUSTOMER])
            marks = marked.gather(pool[kept]).marks
            yield Lines(code, part, paying, paying.rows[CUSTOMER], shares, its.numbers, None, marks, method)
        waiting = true_at(~sound)
        following = spare or weighting.fallback
        if len(waiting) and not following:
            owing = pl.DataFrame({"pool": pool, CUSTOMER: frame.rows[CUSTOMER]}).filter(signs < 0)
            raise Refusal(*_unshared(code, part, method, weighting.weight.text, pools, cents, waiting, owing))
        method, spare = following, ""


def _any_in(truths: pl.Series, pool: pl.Series, count: int) -> pl.Series:
    return Exact(truths.cast(pl.Int64)).sum_by(pool, count).signs() > 0


def _unshared(
    code: str,
    part: PoolPart,
    method: str,
    weight: str,
    pools: Frame,
    cents: pl.Series,
    waiting: pl.Series,
    negative: pl.DataFrame,
) -> list[Problem]:
    shown = []
    for place in waiting.head(MOST_KEYS):
        names = ", ".join(negative.filter(pool=place)[CUSTOMER])
        reason = (
            f"the weight of {names} under the method {method} is negative"
            if names
            else f"every customer's weight under the method {method} is zero"
        )
        cause = f"{code} has {show_money(cents[place])} to share {pools.describe(place, part.dimensions, part.grain)}"
        shown.append(Problem(f"{cause}, but {reason}", part.place))
    shown[-1] = Problem(shown[-1].cause, part.place, f"The weight is {weight}. Check its inputs, or name a `fallback`.")
    return at_most(shown, len(waiting), f"{code} cannot be shared in")
