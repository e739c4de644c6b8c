"""From lots to awards and shadow prices, still as the solver's floats."""

from dataclasses import dataclass, replace

import numpy as np

from engine.markets.network.factors import Floats
from engine.markets.rights.closed import closed_rows, closing_prices
from engine.markets.rights.fixed import Flags, Integers
from engine.markets.rights.lots import Lots
from engine.markets.rights.optimum import optimum
from engine.markets.rights.program import MW_TOLERANCE, Program
from engine.markets.rights.steps import costs_little, in_steps
from engine.markets.rights.ties import fullest_awards, lowest_prices

_SAME_FACTOR = 1e-11
_MOST_TRIMS = 5


@dataclass(frozen=True, eq=False)
class Clearing:
    steps: Integers  # awarded, for each row of the valid bids
    unrounded_mw: Floats  # likewise, before rounding
    loads: Floats  # of the awards, for each row of the program
    shadow_prices: tuple[Floats, ...]  # for each period: forward and reverse, by flowgate
    held_back: Flags  # for each row of the valid bids: a day-ahead offer that whole steps did not let in whole
    left_out: Flags  # likewise: an offer that was kept out of the auction


def clearing_of(lots: Lots, step: float) -> Clearing:
    """A lot whose size in the program is zero is left out."""
    whole = lots.program
    mw, steps, prices = 0 * whole.size, 0 * lots.steps, 0 * whole.limit
    is_held_back = np.zeros(len(mw), dtype=bool)
    for program, columns, rows in lots.apart():
        mw[columns], steps[columns], prices[rows], is_held_back[columns] = _cleared_in_steps(program, step)
    unrounded = (mw / lots.steps)[lots.lot_of_bid] * lots.steps_of_bid
    by_period = tuple(part.reshape(2, -1) for part in np.split(prices, whole.starts[1:-1]))
    loads, lot = whole.loads(steps.astype(float) * step), lots.lot_of_bid[lots.bid_of_row]
    flags = is_held_back[lot], whole.size[lot] == 0
    return Clearing(lots.by_row(steps), unrounded[lots.bid_of_row], loads, by_period, *flags)


def _cleared_in_steps(program: Program, step: float) -> tuple[Floats, Integers, Floats, Flags]:
    """Day-ahead, the optimum can need sales that offset one another more exactly than whole steps can.

    Its prices would then pay sellers for AFC that nobody buys. So those offers are held to what fits, and the auction
    is cleared again. An offer that still does not fit is left out, and with no offers left rounding always succeeds.
    """
    size, trims = program.size.copy(), 0
    while True:
        mw, steps, entrants = 0 * size, np.zeros(len(size), dtype=np.int64), np.flatnonzero(size)
        part = replace(program, size=size).only(entrants) if trims or not size.all() else program
        mw[entrants], steps[entrants], prices = _cleared(part, step)
        misfits = program.sells & (np.abs(mw - steps * step) > MW_TOLERANCE)
        if not misfits.any() or costs_little(program, mw, steps, step):
            return mw, steps, prices, size < program.size
        trims += 1
        size[misfits] = np.minimum(steps, np.floor(mw / step))[misfits] * step if trims <= _MOST_TRIMS else 0


def _cleared(program: Program, step: float) -> tuple[Floats, Integers, Floats]:
    mw, steps, prices = 0 * program.size, np.zeros(len(program.size), dtype=np.int64), 0 * program.limit
    repeated = _repeated_rows(program)
    closed = closed_rows(program) & ~repeated
    is_shut_out = program.costs(closed.astype(float)) > 0
    if len(entrants := np.flatnonzero(~is_shut_out)):
        part = program.only(entrants)
        lean = replace(part, limit=np.where(closed | repeated, _beyond_reach(part), part.limit))
        best = fullest_awards(lean, optimum(lean))
        prices = lowest_prices(lean, best)
        mw[entrants], steps[entrants] = best.mw, in_steps(part, best, step)
    if is_shut_out.any():
        prices = prices + closing_prices(program.only(np.flatnonzero(is_shut_out)), closed, prices)
    return mw, steps, prices


def _repeated_rows(program: Program) -> Flags:
    """Rows that an earlier or tighter one stands for, as twin circuits and lines in series do for each other."""
    repeated = np.zeros(len(program.limit), dtype=bool)
    for legs, start, end in zip(program.periods, program.starts, program.starts[1:], strict=False):
        marks = np.cos(np.arange(len(legs.pufs))) @ legs.pufs
        marks, limit = np.round(np.concatenate([marks, -marks]), 8), program.limit[start:end]
        order = np.lexsort((np.round(limit / MW_TOLERANCE * 10), marks))
        is_new = np.diff(marks[order], prepend=-np.inf) != 0
        rows, leaders = order[~is_new], order[is_new][is_new.cumsum() - 1][~is_new]
        repeated[start + rows] = (np.abs(legs.signed(rows) - legs.signed(leaders)) < _SAME_FACTOR).all(axis=0)
    return repeated


def _beyond_reach(program: Program) -> float:
    """A limit that no awards could come near."""
    return float(1 + 4 * program.size.sum() * max(np.abs(legs.pufs).max(initial=0) for legs in program.periods))
