"""The choice among optima: which awards, where several have the same value, and which prices, where several clear."""

from collections.abc import Callable

import numpy as np

from engine.markets import glop
from engine.markets.network.factors import Floats
from engine.markets.rights.fixed import Flags, Integers
from engine.markets.rights.optimum import Optimum
from engine.markets.rights.program import MW_TOLERANCE, PRICE_TOLERANCE, Program

_SECOND = 1e-4  # the weight of an aim that only breaks ties in the first
_AT_ONCE = 100


def fullest_awards(program: Program, best: Optimum) -> Optimum:
    """Of the awards with the greatest value, those that buy the most MW, and sell no more than that needs."""
    tied = np.flatnonzero(np.abs(best.surplus) <= PRICE_TOLERANCE)
    priced = best.prices > 0
    if len(tied) <= np.count_nonzero(best.prices > PRICE_TOLERANCE) and _inside(program, best.mw)[tied].all():
        return best
    part, mw = program.only(tied), best.mw[tied]
    gains, room = np.where(part.sells, -_SECOND, 1.0), np.where(priced, 0, (program.limit - best.loads).clip(min=0))

    def solve(rows: Integers) -> Floats:
        limits = np.where(priced[rows], 0, -np.inf), room[rows]
        return glop.maximise(gains, (-mw, part.size - mw), part.matrix(rows), limits).values

    change = lazily(solve, lambda change: (part.loads(change) - room) / MW_TOLERANCE, priced)
    awarded = best.mw.copy()
    awarded[tied] += change
    return Optimum(awarded, best.prices, best.loads + part.loads(change), best.surplus)


def lowest_prices(program: Program, best: Optimum) -> Floats:
    """Of the shadow prices that clear, those at which buyers pay least, and of those the ones with the least sum."""
    full = np.flatnonzero((best.prices > 0) | (best.loads >= program.limit - MW_TOLERANCE))
    inside = _inside(program, best.mw)
    # At a vertex the columns between their bounds are independent, and each pins one price down.
    if not best.prices.any() or np.count_nonzero(inside) == len(full):
        return best.prices
    bought = program.loads(np.where(program.sells, 0, best.mw))[full].clip(min=0)
    # How far each column's cost may move before it would want another award.
    least = np.where(inside, 0, np.where(best.mw > MW_TOLERANCE, -np.inf, best.surplus.clip(max=0)))
    most = np.where(inside, 0, np.where(best.mw > MW_TOLERANCE, best.surplus.clip(min=0), np.inf))
    bounds = -best.prices[full], np.full(len(full), np.inf)

    def solve(columns: Integers) -> Floats:
        change, uses = np.zeros(len(program.limit)), program.only(columns).matrix(full).T
        change[full] = glop.maximise(-(bought + _SECOND), bounds, uses, (least[columns], most[columns])).values
        return change

    def excess(change: Floats) -> Floats:
        moved = program.costs(change)
        return np.maximum(least - moved, moved - most) / PRICE_TOLERANCE

    near = inside.copy()
    near[np.argsort(np.abs(best.surplus), kind="stable")[: np.count_nonzero(inside) + _AT_ONCE]] = True
    return (best.prices + lazily(solve, excess, near)).clip(min=0)


def _inside(program: Program, mw: Floats) -> Flags:
    return (mw > MW_TOLERANCE) & (mw < program.size - MW_TOLERANCE)


def lazily(solve: Callable[[Integers], Floats], excess: Callable[[Floats], Floats], held: Flags) -> Floats:
    """Solve with the held constraints, and take in others whose excess is over 1 until there are none."""
    held = held.copy()
    while True:
        answer = solve(np.flatnonzero(held))
        over = np.where(held, 0, excess(answer))
        if not len(broken := np.flatnonzero(over > 1)):
            return answer
        held[broken[np.argsort(-over[broken], kind="stable")[: max(_AT_ONCE, np.count_nonzero(held))]]] = True
